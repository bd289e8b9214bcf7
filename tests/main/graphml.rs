//! GraphML through the command: drawn as its author saw it, and written for other tools.

use quick_xml::events::Event;
use serde_json::Value;

use crate::common::{bounds, json, numbers, object, run, svg};

const TYPED: &str = include_str!("../data/typed.graphml");
const YED: &str = include_str!("../data/yed.graphml");
const YED_LIVE: &str = include_str!("../data/yed-live.graphml");

fn shown(object: &Value) -> Vec<&str> {
    let operations = object["_ldraw_"].as_array().into_iter().flatten();
    operations.filter_map(|each| each["text"].as_str()).collect()
}

fn graphml(flags: &[&str], input: &str) -> String {
    run(&[flags, &["-Tgraphml"]].concat(), input).text()
}

/// An attribute of every element of this name.
fn attributes(xml: &str, element: &str, name: &str) -> Vec<String> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut values = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) if tag.name().0 == element => {
                values.extend(
                    tag.try_get_attribute(name).unwrap().map(|found| found.value.to_string()),
                );
            }
            Event::Eof => return values,
            _ => {}
        }
    }
}

#[test]
fn every_engine_draws_every_dialect_in_silence() {
    for engine in ["dot", "layered-aspect", "grid", "partition", "sketch-ortho", "neato"] {
        for (input, label) in [(TYPED, "Home farm"), (YED, "rye flour"), (YED_LIVE, "weft")] {
            let drawn = run(&["-K", engine, "-Tsvg"], input);
            assert_eq!(drawn.stderr, "", "{engine}");
            assert!(drawn.text().contains(&format!(">{label}<")));
            assert!(svg(&["-n2"], graphml(&["-K", engine], input)).contains(&format!(">{label}<")));
        }
    }
}

#[test]
fn yed_labels_shapes_and_colours_show_and_ids_do_not() {
    let picture = svg(&[], YED);
    for part in
        [">Mill<", ">Oven<", "<polygon fill=\"#ffcc00\"", "<ellipse fill=\"#99ccff\"", ">slice()<"]
    {
        assert!(picture.contains(part), "{part}");
    }
    assert!(!picture.contains(">n0</text>"));
}

#[test]
fn a_yed_group_is_one_cluster_at_whose_border_its_edge_ends() {
    let graph = json(&[], YED);
    assert_eq!(
        (graph["_subgraph_cnt"].as_u64(), graph["objects"].as_array().unwrap().len()),
        (Some(1), 5)
    );
    let cluster = object(&graph, "cluster_n1");
    assert_eq!(shown(cluster), ["Bakery"]);
    let border = bounds(cluster);
    assert!(border.contains_rect(bounds(object(&graph, "n1::n1"))));
    let pos = numbers(&graph["edges"][1]["pos"]);
    let tip = (pos[2], pos[3]);
    assert!(border.inflate(2.0, 2.0).contains(tip) && !border.inflate(-2.0, -2.0).contains(tip));
}

#[test]
fn stored_positions_and_bends_are_kept() {
    let graph = json(&["-Kneato", "-n2"], YED);
    let [mill, oven] = ["n0", "n1::n0"].map(|name| bounds(object(&graph, name)).center());
    assert!((oven - mill - kurbo::Vec2::new(200.0, -100.0)).hypot() < 0.1);
    let route = numbers(&graph["edges"][0]["pos"]);
    let is_bend = |point: &[f64]| (point[0] - oven.x).abs() + (point[1] - mill.y).abs() < 0.1;
    assert!(route.chunks(2).any(is_bend));
}

#[test]
fn compass_ports_hold_and_a_hyperedge_is_a_junction() {
    let graph = json(&[], TYPED);
    let [silo, barn] = ["silo", "barn"].map(|name| bounds(object(&graph, name)));
    let route = numbers(&graph["edges"][0]["pos"]);
    assert!((route[0] - barn.x0).abs() < 2.0 && (route[2] - silo.x1).abs() < 2.0);
    let junction = &object(&graph, "lane")["_gvid"];
    let edges = graph["edges"].as_array().unwrap().iter();
    assert_eq!(
        edges.filter(|edge| edge["tail"] == *junction || edge["head"] == *junction).count(),
        3
    );
}

#[test]
fn gephi_colours_and_a_fractional_weight() {
    let input = "<graphml><key id='e' for='edge' attr.name='Edge Label'/><graph edgedefault='undirected'>\
        <node id='0'><data key='label'>Weir</data><data key='r'>250</data><data key='g'>128</data><data key='b'>16</data></node>\
        <node id='1'/><edge source='0' target='1'><data key='e'>race</data><data key='weight'>0.25</data></edge></graph></graphml>";
    let graph = json(&[], input);
    assert_eq!([shown(object(&graph, "0")), shown(&graph["edges"][0])], [["Weir"], ["race"]]);
    assert!(graph["edges"][0].get("_hdraw_").is_none());
    assert!(svg(&[], input).contains("fill=\"#fa8010\""));
}

#[test]
fn neo4j_keys_are_undeclared_or_inside_the_graph() {
    let input = "<graphml><graph edgedefault='directed'><key id='n' for='node' attr.name='name'/>\
        <node id='n1' labels=':Town'><data key='labels'>:Town</data><data key='n'>Ely</data></node>\
        <edge source='n1' target='n1' label='TWINNED'/></graph></graphml>";
    let graph = json(&[], input);
    assert_eq!([shown(object(&graph, "n1")), shown(&graph["edges"][0])], [["Ely"], ["TWINNED"]]);
}

#[test]
fn output_is_laid_out_for_yed_and_keeps_data_with_its_types() {
    for written in [graphml(&[], TYPED), graphml(&[], &graphml(&[], TYPED))] {
        let places = ["x", "y"].map(|name| attributes(&written, "y:Geometry", name));
        let places: std::collections::BTreeSet<_> = places[0].iter().zip(&places[1]).collect();
        assert_eq!(places.len(), 7);
        for part in [
            ">Alder &amp; Ash</y:NodeLabel>",
            "attr.name=\"grains\" attr.type=\"long\"",
            "attr.name=\"height\" attr.type=\"double\"",
            "<default>blue</default>",
            ">9000000000</data>",
            "<edge id=\"cart\" source=\"silo\" target=\"barn\" sourceport=\"East\" targetport=\"West\">",
            "<edge source=\"barn\" target=\"farm\" sourceport=\"loft\" directed=\"false\">",
        ] {
            assert!(written.contains(part), "{part}\n{written}");
        }
    }
}

#[test]
fn attributes_of_dot_get_typed_keys() {
    let written = graphml(
        &[],
        "graph { a [sides=5 regular=true id=7]; a -- b [weight=2]; a -- c [weight=0.5] }",
    );
    for (name, kind) in [
        ("sides", "int"),
        ("regular", "boolean"),
        ("id", "string"),
        ("weight", "double"),
        ("x", "double"),
    ] {
        assert!(written.contains(&format!("attr.name=\"{name}\" attr.type=\"{kind}\"")), "{name}");
    }
}

#[test]
fn a_file_that_yed_saved_again_shows_what_was_edited_there() {
    let written =
        graphml(&[], "digraph { a [label=\"old\\l\" shape=hexagon]; a -> b [taillabel=once] }");
    let renumbered =
        written.replace("id=\"orthodot.", "id=\"d").replace("key=\"orthodot.", "key=\"d");
    let renumbered = renumbered.replace("id=\"dot.", "id=\"k").replace("key=\"dot.", "key=\"k");
    let graph = json(&["-n2"], renumbered.replace("old</y:NodeLabel>", "new</y:NodeLabel>"));
    assert_eq!(shown(object(&graph, "a")), ["new"]);
    assert_eq!(object(&graph, "a")["shape"], "hexagon");
    assert_eq!(shown(&graph["edges"][0]), ["once"]);
    assert!(graph["edges"][0].get("_tldraw_").is_none());
}

#[test]
fn text_cannot_break_out() {
    let text = "\"]]></data><node id='x'/>\\\"&\u{1}\"";
    let input = format!(
        "graph {text} {{ subgraph cluster {{ label={text} {text} [label={text} {text}={text}] }} \"\u{1}\" \"\u{2}\" }}"
    );
    let written = graphml(&[], &input);
    assert!(!written.contains(['\u{1}', '\u{2}']));
    assert_eq!(attributes(&written, "node", "id").len(), 4);
    assert_eq!(json(&[], written)["objects"].as_array().unwrap().len(), 4);
}

#[test]
fn labels_of_every_kind_are_written_as_the_text_that_they_show() {
    let input = r#"graph { a [label="\N\n\n&amp;\l"]; b [shape=record label="{x|{y|z}}"]; c [label=<H<sub>2</sub>O>] }"#;
    let written = graphml(&[], input);
    for text in ["a\n\n&amp;", "x\ny | z", "H2O"] {
        assert!(written.contains(&format!(">{text}</data>")), "{text}\n{written}");
    }
}
