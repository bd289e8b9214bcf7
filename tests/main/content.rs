//! What a drawing shows: text, links, images and the page.

use serde_json::Value;

use crate::common::{bounds, command, finish, json, object, run, svg};

/// The text, left end, right end and baseline of each run in a node's label.
fn runs(node: &Value) -> Vec<(&str, f64, f64, f64)> {
    let operations = node["_ldraw_"].as_array().unwrap().iter();
    let texts = operations.filter(|operation| operation["op"] == "T");
    texts
        .map(|text| {
            let [x, y, width] = [&text["pt"][0], &text["pt"][1], &text["width"]]
                .map(|number| number.as_f64().unwrap());
            let left = match text["align"].as_str() {
                Some("l") => x,
                Some("r") => x - width,
                _ => x - width / 2.0,
            };
            (text["text"].as_str().unwrap(), left, left + width, y)
        })
        .collect()
}

#[test]
fn full_width_characters_and_joined_emoji_take_one_em() {
    let cases = [
        ("明日の天気は晴れです", 10.0),
        ("오늘날씨맑음", 6.0),
        ("🍎🍎🍎🍎", 4.0),
        ("👨‍🍳👨‍🍳👨‍🍳👨‍🍳", 4.0),
    ];
    for (text, ems) in cases {
        let graph = json(&[], format!("graph {{ a [shape=box, label=\"{text}\"] }}"));
        let width = bounds(object(&graph, "a")).width();
        assert!((width - (14.0 * ems + 16.0)).abs() < 0.1, "{text} is {width} wide");
    }
}

#[test]
fn text_stays_in_its_box_whatever_font_the_viewer_finds() {
    for font in ["Verdana", "monospace", "Helvetica-Bold", "Never Installed"] {
        let input = format!(
            "graph {{ a [shape=box, margin=0.03, fontname=\"{font}\", label=\"Weekly maintenance window\"] }}"
        );
        let graph = json(&[], &input);
        let node = object(&graph, "a");
        let (_, left, right, _) = runs(node)[0];
        assert!(bounds(node).x0 < left && right < bounds(node).x1, "{font}");
        let drawing = svg(&[], &input);
        let length = drawing.split("textLength=\"").nth(1).and_then(|rest| rest.split('"').next());
        assert!((length.unwrap().parse::<f64>().unwrap() - (right - left)).abs() < 0.1);
    }
}

#[test]
fn html_runs_follow_one_another_on_one_baseline() {
    let input = r#"graph { a [shape=box, label=<Turn the <font color="blue">cold</font> <b>tap</b> <i>off</i>, please>] }"#;
    let graph = json(&[], input);
    let runs = runs(object(&graph, "a"));
    let text: String = runs.iter().map(|run| run.0).collect();
    assert_eq!(text, "Turn the cold tap off, please");
    for pair in runs.windows(2) {
        assert!((pair[0].2 - pair[1].1).abs() < 0.05 && pair[0].3 == pair[1].3, "{pair:?}");
    }
}

#[test]
fn a_cluster_a_point_and_a_table_are_drawn_together() {
    let input = r#"digraph {
        rankdir=LR; begin [shape=point]
        subgraph cluster_k { label=Kitchen; style=filled; fillcolor=wheat; chop -> fry [label=onions] }
        dish [shape=plain, label=<<table><tr><td>mild</td><td port="hot">spicy</td></tr></table>>]
        begin -> chop; fry -> dish:hot
    }"#;
    let drawing = svg(&[], input);
    for wanted in [">Kitchen<", "fill=\"wheat\"", ">onions<", ">mild<", ">spicy<", "rx=\"1.8\""] {
        assert!(drawing.contains(wanted), "{wanted}");
    }
}

#[test]
fn links_take_names_and_fall_back_on_the_label_for_a_tooltip() {
    let input = r#"digraph G {
        a [URL="\G/\N.html", label="Start here", id="n_\N", class="first"]
        a -> b [edgeURL="\T-\H", tooltip="\E", headlabel=h, headURL="end"]
    }"#;
    let drawing = svg(&[], input);
    for wanted in [
        "href=\"G/a.html\"",
        "title=\"Start here\"",
        "id=\"n_a\"",
        "node first",
        "href=\"a-b\"",
        "href=\"end\"",
    ] {
        assert!(drawing.replace("&#45;", "-").contains(wanted), "{wanted} in {drawing}");
    }
}

#[test]
fn safe_mode_drops_script_links_and_stylesheets() {
    let input = r#"digraph { stylesheet="look.css"
        a [URL=" JavaScript:one()"]; b [URL="java&#9;script:two()"]; c [URL="data:text/html,three"]
        d [label=<<table><tr><td href="javascript:four()">x</td></tr></table>>]
        e [URL="pages/a:b.html"]; f [URL="https://example.org/"]
    }"#;
    let (open, safe) = (svg(&[], input), svg(&["--safe"], input));
    for risky in ["look.css", "one()", "two()", "three", "four()"] {
        assert!(open.contains(risky) && !safe.contains(risky), "{risky}");
    }
    assert!(safe.contains("pages/a:b.html") && safe.contains("https://example.org/"));
}

#[test]
fn images_size_their_nodes_unless_no_file_may_be_read() {
    let folder = tempfile::tempdir().unwrap();
    let pictures = folder.path().join("pictures");
    std::fs::create_dir(&pictures).unwrap();
    let logo = r#"<svg xmlns="http://www.w3.org/2000/svg" width="2in" height="100pt"/>"#;
    std::fs::write(pictures.join("logo.svg"), logo).unwrap();
    // The header of a GIF of 200 by 100 pixels.
    std::fs::write(pictures.join("icon.gif"), b"GIF89a\xc8\0\x64\0\0\0\0;").unwrap();
    let input = r#"graph { imagepath=pictures; node [shape=plain, label=""]
        a [image="logo.svg"]; b [label=<<img src="icon.gif"/>>]; c [image="absent.png"] }"#;
    let draw = |flags: &[&str]| {
        let run = finish(command(flags).current_dir(folder.path()), input);
        let warnings = run.stderr.lines().count();
        let graph: Value = serde_json::from_str(&run.text()).unwrap();
        let size = |name| bounds(object(&graph, name)).size().round();
        (warnings, ["a", "b"].map(|name| (size(name).width, size(name).height)))
    };
    assert_eq!(draw(&["-Tjson"]), (1, [(146.0, 102.0), (150.0, 75.0)]));
    assert_eq!(draw(&["-Tjson", "--safe"]), (3, [(1.0, 1.0); 2]));
}

#[test]
fn size_pad_and_rotate_set_the_page() {
    let cases = [
        ("pad=0", (144, 72)),
        ("pad=0.5", (216, 144)),
        ("pad=0; size=\"1,5\"", (72, 36)),
        ("pad=0; size=\"4,4\"", (144, 72)),
        ("pad=0; size=\"4,4!\"", (288, 144)),
        ("pad=0; rotate=90", (72, 144)),
        ("viewport=\"50,40,2\"", (50, 40)),
    ];
    for (settings, (width, height)) in cases {
        let drawing = svg(&[], format!("graph {{ {settings}; a [shape=box, width=2, height=1] }}"));
        assert!(
            drawing.contains(&format!("<svg width=\"{width}pt\" height=\"{height}pt\"")),
            "{settings}"
        );
    }
}

#[test]
fn outputorder_decides_what_lies_on_top() {
    let titles = |order: &str| {
        let drawing = svg(&[], format!("digraph {{ outputorder={order}; a -> b -> c }}"));
        let groups = drawing.split("class=\"").skip(2);
        groups.map(|group| group[..1].to_owned()).collect::<String>()
    };
    assert_eq!(
        ["breadthfirst", "nodesfirst", "edgesfirst"].map(titles),
        ["nnene", "nnnee", "eennn"]
    );
}

#[test]
fn a_broken_html_label_fails_the_run() {
    let run = run(&["-Tsvg"], "graph {\n  a [label=<<b>bold>]\n}");
    assert_eq!((run.code, run.stdout.len()), (1, 0));
    assert!(run.stderr.contains(":2:13") && run.stderr.contains("</B>"), "{}", run.stderr);
}
