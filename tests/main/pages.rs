//! `page`, `pagedir` and `center`, and the links of PDF.

#![cfg(feature = "pdf")]

use crate::common::run;

/// Four nodes far apart, for a page each.
const CORNERS: &str = r#"graph { page="4,4"; margin=0.5
    sw [pos="0,0"]; se [pos="300,0"]; nw [pos="0,300", URL="nw.html"]; ne [pos="300,300"] }"#;

fn output(flags: &[&str], source: &str) -> String {
    let done = run(flags, source);
    assert_eq!((done.code, &*done.stderr), (0, ""));
    String::from_utf8_lossy(&done.stdout).into_owned()
}

#[test]
fn a_large_drawing_is_cut_into_pages_of_the_given_size() {
    let source = r#"digraph { page="8.27,11.69"; margin=0.5; node [shape=box, width=2, height=1]
        r -> {a b c d e f g h}; a -> a1 -> a2 }"#;
    let (ps, pdf) = (output(&["-Tps"], source), output(&["-Tpdf"], source));
    assert!(ps.contains("%%Pages: 3\n") && pdf.contains("/Count 3"));
    assert_eq!(ps.matches("/PageSize [595 842]").count(), 3);
    assert_eq!(pdf.matches("/MediaBox [0 0 595 842]").count(), 3);
    assert!(output(&["-Teps"], source).contains("%%Pages: 1\n"));
}

#[test]
fn pagedir_orders_the_pages_and_each_has_its_own_part() {
    for (order, expected) in [("BL", "sw se nw ne"), ("TR", "ne nw se sw"), ("LT", "nw sw ne se")] {
        let ps = output(&["-n", "-Tps", &format!("-Gpagedir={order}")], CORNERS);
        let pages: Vec<_> = ps.split("%%Page: ").skip(1).collect();
        assert_eq!(pages.len(), 4);
        for (page, name) in pages.into_iter().zip(expected.split(' ')) {
            assert!(page.contains(&format!("({name})")) && page.matches(" T\n").count() == 1);
            assert_eq!(page.contains("nw.html"), name == "nw");
        }
    }
}

#[test]
fn center_moves_a_small_drawing_to_the_middle_of_its_page() {
    // The origin of a drawing of 54 by 36 points, which has a pad of 4.
    for (flag, origin) in [("-Gcenter=false", " 40 40]"), ("-Gcenter=true", " 117 126]")] {
        let ps = output(&["-Tps", flag], r#"graph { page="4,4"; a }"#);
        assert!(ps.contains(&format!("{origin} concat")), "{ps}");
    }
}

#[test]
fn a_page_that_cannot_serve_draws_a_warning() {
    for page in ["-Gpage=0.5", "-Gpage=1.001"] {
        let done = run(&["-n", "-Tps", page], CORNERS);
        assert!(
            done.stderr.starts_with("Warning: page is ignored")
                && done.text().contains("%%Pages: 1\n")
        );
    }
}

#[test]
fn a_link_has_its_tooltip() {
    let source = r#"digraph { manual [URL="manual.html", tooltip="opens the manual"] }"#;
    assert!(output(&["-Tpdf"], source).contains("/Contents (opens the manual)"));
}
