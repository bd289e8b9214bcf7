//! What other programs look for in the output, as Graphviz writes it.

use std::fs;

use serde_json::Value;
use tempfile::tempdir;

use crate::common::{bounds, json, numbers, object, run, svg};

const LINKED: &str = r#"digraph { a [URL="a.html"]; a -> b }"#;

#[test]
fn an_attribute_macro_is_a_default_with_a_warning() {
    let done = run(&["-Tcanon"], "digraph { node m = [shape=box]; a }");
    assert!(done.stderr.starts_with("Warning: ") && done.stderr.contains("macros"));
    assert!(done.text().contains("node [shape=box]"));
}

#[test]
fn edge_titles_have_ports() {
    let source = r#"digraph { tray [shape=record, label="<p> rye|<q> oat"];
        tray:p -> oven; tray:q -> oven; oven -> tray:q:e }"#;
    let picture = svg(&[], source).replace("&#45;&gt;", "->");
    for title in ["tray:p->oven", "tray:q->oven", "oven->tray:e"] {
        assert!(picture.contains(&format!("<title>{title}</title>")), "{title}");
    }
}

#[test]
fn plain_text_has_no_entities() {
    let text = run(&["-Tplain"], r#"digraph { a [label="salt &amp; &alpha;"] }"#).text();
    assert!(text.contains(" \"salt & α\" "), "{text}");
}

#[test]
fn web_and_x11_colours_are_known() {
    let done = run(&["-Tsvg"], "digraph { a [color=webgreen]; b [color=x11gray] }");
    assert_eq!(done.stderr, "");
    let picture = done.text();
    assert!(picture.contains("stroke=\"#008000\"") && picture.contains("stroke=\"#bebebe\""));
}

#[test]
fn a_bad_alignment_draws_one_warning() {
    for label in [r#"<td>first<br align="middel"/>second</td>"#, r#"<td valign="middel">x</td>"#] {
        let done =
            run(&["-Tsvg"], format!("digraph {{ a [label=<<table><tr>{label}</tr></table>>] }}"));
        assert!(done.stderr.lines().count() == 1 && done.stderr.contains("\"middel\""), "{done:?}");
        assert!(done.text().contains("<text"));
    }
}

#[test]
fn comments_are_written_and_cannot_break_out() {
    let source = "digraph { comment=g; a [comment=\"n-->\nx\"]; a -> b [comment=e] }";
    let picture = svg(&[], source);
    for comment in ["g", "n&#45;&#45;&gt;&#10;x", "e"] {
        assert!(picture.contains(&format!("\n<!-- {comment} -->\n<g id=")), "{comment}");
    }
    assert!(run(&["-Tfig"], source).text().contains("\n# n--> x\n"));
    #[cfg(feature = "pdf")]
    assert!(run(&["-Tps"], source).text().contains("\n% n--> x\n"));
}

#[test]
fn filepath_is_the_only_place_for_images() {
    let [inside, outside] = [(); 2].map(|()| tempdir().unwrap());
    for (folder, name) in [(&inside, "in.svg"), (&outside, "out.svg")] {
        fs::write(folder.path().join(name), r#"<svg width="9pt" height="9pt"/>"#).unwrap();
    }
    let flag = format!("--filepath={}", inside.path().display());
    let beyond = outside.path().join("out.svg");
    for (name, is_found) in
        [("in.svg", true), ("any/in.svg", true), (beyond.to_str().unwrap(), false)]
    {
        let source = format!("digraph {{ a [image=\"{name}\"] }}");
        assert_eq!(svg(&[&flag], source).contains("<image"), is_found, "{name}");
    }
}

#[test]
fn cmap_is_the_areas_of_cmapx() {
    let full = run(&["-Tcmapx"], LINKED).text();
    let area = full.lines().nth(1).unwrap().replace("/>", ">\n");
    assert!(area.contains("href=\"a.html\""));
    assert_eq!(run(&["-Tcmap"], LINKED).text(), area);
}

#[test]
fn json_has_the_operations_of_xdot_in_graphvizs_order() {
    let source = r#"digraph { a [label="\\ é\"", style=radial, fillcolor="red:blue"]
        a -> b [style=dashed, penwidth=2] }"#;
    let drawn = json(&[], source);
    let letters = |operations: &Value| -> String {
        operations.as_array().unwrap().iter().map(|each| each["op"].as_str().unwrap()).collect()
    };
    let edge = &drawn["edges"][0];
    assert_eq!([letters(&edge["_draw_"]), letters(&edge["_hdraw_"])], ["SScb", "SScCP"]);
    assert_eq!([&edge["_hdraw_"][1]["style"], &drawn["xdotversion"]], ["solid", "1.7"]);
    assert_eq!(object(&drawn, "a")["_ldraw_"][2]["text"], "\\ é\"");

    let as_given = |text: &str| -> Value {
        serde_json::from_str(&run(&["-Txdot_json"], text).text()).unwrap()
    };
    assert_eq!(as_given(&run(&["-Txdot"], source).text()), drawn);
    let bare = as_given(r#"digraph { a; b [_draw_="P 9 1"] }"#);
    assert!(object(&bare, "a").get("pos").is_none() && object(&bare, "b")["_draw_"] == "P 9 1");
}

#[test]
fn our_own_output_keeps_its_sizes() {
    for attributes in [
        "shape=doublecircle",
        "shape=box, peripheries=3",
        "shape=tripleoctagon",
        "shape=triangle, peripheries=4",
        "shape=polygon, skew=0.6, distortion=0.3",
        "shape=hexagon, regular=true, orientation=20",
        "shape=star, peripheries=2",
        "shape=point, peripheries=2",
        "peripheries=2, fixedsize=true",
    ] {
        let source = format!("digraph {{ node [{attributes}]; accept -> frame }}");
        let (first, again) = (json(&[], &source), json(&["-n2"], run(&[], &source).text()));
        for name in ["accept", "frame"] {
            let [was, is] = [&first, &again].map(|graph| bounds(object(graph, name)).size());
            assert!((was - is).to_vec2().hypot() < 0.1, "{attributes}: {was} became {is}");
        }
        let [was, is] = [&first, &again].map(|graph| {
            let tip = numbers(&graph["edges"][0]["pos"]);
            bounds(object(graph, "frame")).center().distance((tip[0], tip[1]).into())
        });
        assert!((was - is).abs() < 0.1, "{attributes}");
    }
}

#[test]
fn an_authors_size_is_still_the_innermost_and_a_longer_label_still_fits() {
    let width = |graph: &str, label: &str| {
        let node = format!("a [shape=doublecircle, pos=\"0,0\", width=1, height=1, label={label}]");
        bounds(object(&json(&["-n2"], format!("graph {{ {graph} {node} }}")), "a")).width().round()
    };
    let laid_out = "bb=\"0,0,72,72\"";
    assert_eq!([width("", "a"), width(laid_out, "a")], [80.0, 72.0]);
    assert!(width(laid_out, "far_too_long_for_an_inch") > 100.0);
}

#[test]
fn the_name_of_a_cluster_under_fdp_is_no_node() {
    let source =
        "graph { subgraph cluster_home { tv -- router } phone -- cluster_home; phone -- mast }";
    let positioned = run(&["-Kfdp"], source).text();
    assert!(!positioned.contains("\tcluster_home ["), "{positioned}");
    for (flag, input) in [("-Kfdp", source), ("-n2", &positioned), ("-n", &positioned)] {
        let plain = run(&[flag, "-Tplain"], input);
        assert_eq!(plain.stderr, "");
        assert_eq!(plain.text().matches("\nnode ").count(), 4);
        let graph = json(&[flag], input);
        assert_eq!(graph["objects"].as_array().unwrap().len(), 5);
        for (edge, head) in [(1, "cluster_home"), (2, "mast")] {
            assert_eq!(graph["edges"][edge]["head"], object(&graph, head)["_gvid"]);
        }
    }
    // To `dot` it is a node, which stays one when the drawing is kept.
    let kept = svg(&["-Kneato", "-n2"], run(&[], source).text());
    assert_eq!(kept.matches("class=\"node\"").count(), 5);
}

#[test]
fn our_own_output_draws_no_warning() {
    let written = run(&[], "digraph { a -> b [label=\"→\", xlabel=\"“so”\"] }").text();
    assert_eq!(run(&["-n2"], written).stderr, "");
}

#[test]
fn a_tables_rules_and_border_come_after_its_cells() {
    let source = r#"graph { a [shape=plain, label=<<table bgcolor="red">
        <tr><td><table cellborder="0"><tr><td bgcolor="blue">x</td></tr></table></td></tr><hr/>
        <tr><td>z</td></tr></table>>] }"#;
    let graph = json(&[], source);
    let operations = object(&graph, "a")["_ldraw_"].as_array().unwrap().iter();
    let letters = operations.filter_map(|each| each["op"].as_str().filter(|op| "PpT".contains(op)));
    assert_eq!(letters.collect::<String>(), "PpPTppTPp");
}
