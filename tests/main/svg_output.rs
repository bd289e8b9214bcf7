//! What browsers and callers need of the SVG, read back with an independent parser.

use std::collections::HashSet;

use kurbo::{Affine, Point, Rect};
use svg::node::Attributes;
use svg::node::element::tag::Type;
use svg::parser::Event;

use crate::common::{json, object, run, svg};

/// The name and attributes of every element.
fn elements(text: &str) -> Vec<(&str, Attributes)> {
    let opened = |event| match event {
        Event::Tag(name, Type::Start | Type::Empty, attributes) => Some((name, attributes)),
        Event::Error(error) => panic!("{error}"),
        _ => None,
    };
    svg::read(text).unwrap().filter_map(opened).collect()
}

fn values(text: &str, attribute: &str) -> Vec<String> {
    let unescaped =
        |value: &svg::node::Value| quick_xml::escape::unescape(value).unwrap().into_owned();
    let all = elements(text);
    all.iter().filter_map(|(_, attributes)| attributes.get(attribute).map(unescaped)).collect()
}

fn numbers_in(text: &str) -> Vec<f64> {
    text.split(['(', ')', ' ']).filter_map(|word| word.parse().ok()).collect()
}

/// The view box, and each ellipse's box under the root's transform.
fn view_and_ellipses(text: &str) -> (Rect, Vec<Rect>) {
    let view = numbers_in(&values(text, "viewBox")[0]);
    let steps = numbers_in(&values(text, "transform")[0]);
    let transform = Affine::scale(steps[0])
        * Affine::rotate(steps[2].to_radians())
        * Affine::translate((steps[3], steps[4]));
    let ellipses =
        elements(text).into_iter().filter(|(name, _)| *name == "ellipse").map(|(_, attributes)| {
            let [x, y, a, b] =
                ["cx", "cy", "rx", "ry"].map(|name| attributes[name].parse::<f64>().unwrap());
            transform
                .transform_rect_bbox(Rect::from_center_size(Point::new(x, y), (2.0 * a, 2.0 * b)))
        });
    (Rect::new(view[0], view[1], view[2], view[3]), ellipses.collect())
}

#[test]
fn nothing_is_clipped_whatever_scales_or_turns_the_page() {
    for setting in
        ["-Gdpi=250", "-Gsize=5,5!", "-Gsize=1,1", "-Grotate=90", "-Gmargin=1", "-Gpad=0.5"]
    {
        let (view, ellipses) =
            view_and_ellipses(&svg(&[setting], "digraph { sow -> reap -> mill -> bake }"));
        let drawn = ellipses.iter().fold(ellipses[0], |all, each| all.union(*each));
        assert!(ellipses.len() == 4 && view.contains_rect(drawn), "{setting}: {drawn} in {view}");
        assert!(drawn.center().distance(view.center()) < 1.0, "{setting}: {drawn} in {view}");
    }
    let (view, _) = view_and_ellipses(&svg(&["-Gsize=5,5!"], "digraph { sow -> reap }"));
    assert_eq!(view.height(), 360.0);
}

#[test]
fn ids_are_unique_and_gradients_do_not_clash_between_files() {
    let filled = |colours| {
        svg(&["-Nstyle=filled", colours], "graph { a [id=x, URL=u]; b [id=x, URL=v]; c [id=x_2] }")
    };
    let (dawn, sea) = (filled("-Nfillcolor=pink:gold"), filled("-Nfillcolor=navy:cyan"));
    let ids = values(&dawn, "id");
    assert_eq!(ids.iter().collect::<HashSet<_>>().len(), ids.len());
    let gradients: Vec<_> =
        values(&sea, "fill").into_iter().filter(|fill| fill.starts_with("url(#")).collect();
    assert_eq!(gradients.len(), 3);
    for reference in gradients {
        let id = reference["url(#".len()..].trim_end_matches(')').to_owned();
        assert!(values(&sea, "id").contains(&id) && !ids.contains(&id));
    }
}

#[test]
fn an_authors_id_beats_a_numbered_one() {
    let drawn = svg(&[], "graph { legend; main [id=node1] }");
    assert!(drawn.contains("<g id=\"node1\" class=\"node\">\n<title>main<"), "{drawn}");
}

#[test]
fn an_ampersand_in_a_link_is_escaped_once() {
    let drawn = svg(
        &[],
        r#"digraph { a [URL="?x=1&y=2"]; b [URL="?x=1&amp;y=2"]; a -> b [href="?x=1&y=2"] }"#,
    );
    assert_eq!(values(&drawn, "xlink:href"), ["?x=1&y=2"; 3]);
}

#[test]
fn text_is_held_to_a_width_that_fits_its_box_in_any_font() {
    for font in ["Verdana", "monospace", "Helvetica-Bold", "Not A Font"] {
        let source = format!(
            "graph {{ a [shape=box, margin=0.03, fontname=\"{font}\", label=\"Wide MMM and thin iii\"] }}"
        );
        let length: f64 = values(&svg(&[], &source), "textLength")[0].parse().unwrap();
        let width = crate::common::bounds(object(&json(&[], &source), "a")).width();
        assert!(length < width && length > width - 10.0, "{font}: {length} in {width}");
    }
}

#[test]
fn callers_find_what_they_search_for() {
    let source = r##"digraph { a [shape=box, label=""]; b [shape=circle, URL="$b.html#top"]; a -> b [color="#00001E"] }"##;
    let drawn = svg(&[], source);
    let lines: Vec<&str> = drawn.lines().skip_while(|line| !line.starts_with("<svg ")).collect();
    let size: Vec<&str> = lines[0].split('"').collect();
    assert_eq!([size[0], size[2]], ["<svg width=", " height="]);
    assert!(
        [size[1], size[3]].iter().all(|side| side.trim_end_matches("pt").parse::<u32>().is_ok())
    );
    assert!(
        lines[1].starts_with(" viewBox=")
            && lines[2].starts_with("<g id=\"graph0\"")
            && lines[3].starts_with("<title>")
    );
    for text in [
        "<title>a</title>\n<polygon ",
        "<a xlink:href=\"$b.html#top\" xlink:title=\"b\">\n<ellipse ",
        "<title>a&#45;&gt;b</title>\n<path fill=\"none\" stroke=\"#00001e\" d=\"M",
    ] {
        assert!(drawn.contains(text), "{text} in {drawn}");
    }
    assert!(values(&drawn, "cy")[0].starts_with('-'));
}

/// Ends a string, tag, comment or section in each format, and then opens an element.
const HOSTILE: &str = r#"'\"/>]]>--></script><b>"#;

fn hostile_graph() -> String {
    let names =
        ["label", "xlabel", "URL", "tooltip", "target", "id", "class", "fontname", "comment"];
    let list = names.map(|name| format!("{name}=\"{HOSTILE}\u{1}\n\"")).join(",");
    format!(
        "digraph \"{HOSTILE}\" {{ graph [{list}, stylesheet=\"?>{HOSTILE}\"]; node [{list}]; edge [{list}]
         subgraph \"cluster{HOSTILE}\" {{ \"{HOSTILE}\" -> b }} }}"
    )
}

#[test]
fn text_stays_text_in_markup() {
    for format in ["-Tsvg", "-Tcmapx", "-Tgraphml"] {
        let output = run(&[format], hostile_graph()).text();
        assert!(
            !output.contains(['\u{1}']) && !output.contains("<b>") && !output.contains("</script"),
            "{output}"
        );
        let mut reader = quick_xml::Reader::from_str(&output);
        loop {
            match reader.read_event().unwrap() {
                quick_xml::events::Event::Eof => break,
                quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag) => {
                    assert!(tag.attributes().all(|attribute| attribute.is_ok()), "{output}");
                }
                _ => {}
            }
        }
    }
}

#[test]
fn text_stays_text_in_data() {
    let name = HOSTILE.replace("\\\"", "\"");
    assert_eq!(object(&json(&[], hostile_graph()), &name)["class"], format!("{name}\u{1}\n"));
    for format in ["-Tdot", "-Txdot"] {
        let again = json(&[], run(&[format], hostile_graph()).text());
        assert_eq!(object(&again, &name)["class"], format!("{name}\u{1}\n"));
    }
    assert_eq!(run(&["-Tplain"], hostile_graph()).text().lines().count(), 5);
    let map = run(&["-Timap"], hostile_graph()).text();
    assert!(map.lines().all(|line| ["base ", "rect ", "poly "].contains(&&line[..5])), "{map}");
}

#[test]
fn safe_drops_scripts_and_style_sheets_and_keeps_other_links() {
    let source = r#"graph { stylesheet="a.css"; a [URL=" JavaScript:go()"]; b [URL="https://example.org/"] }"#;
    assert!(svg(&[], source).contains("a.css") && svg(&[], source).contains("go()"));
    for format in ["-Tsvg", "-Tcmapx", "-Timap"] {
        let output = run(&["--safe", format], source).text();
        assert!(
            !output.contains("a.css") && !output.contains("go()") && output.contains("example.org")
        );
    }
}

#[test]
fn the_compressed_and_inline_forms_hold_the_same_drawing() {
    let source = "graph { a -- b }";
    let packed = run(&["-Tsvgz"], source).stdout;
    assert_eq!(
        std::io::read_to_string(flate2::read::GzDecoder::new(&*packed)).unwrap(),
        svg(&[], source)
    );
    let inline = run(&["-Tsvg_inline"], source).text();
    assert!(inline.starts_with("<svg ") && svg(&[], source).ends_with(&inline));
}

#[test]
fn a_large_drawing_has_every_object_in_order_and_no_id_twice() {
    let node = |index: usize| match index % 200 {
        7 => format!("n{index} [URL=x id=twice];"),
        99 => format!("n{index} [style=filled fillcolor=\"red:blue\"];"),
        _ => format!("n{index};"),
    };
    let text = svg(&[], format!("digraph {{ {} }}", (0..1200).map(node).collect::<String>()));
    let titles = text.lines().filter_map(|line| line.strip_prefix("<title>n"));
    assert!(titles.eq((0..1200).map(|index| format!("{index}</title>"))));
    let ids = values(&text, "id");
    assert_eq!(ids.iter().collect::<HashSet<_>>().len(), ids.len());
    assert_eq!(ids.len(), 1 + 1200 + 6 + 6);
}
