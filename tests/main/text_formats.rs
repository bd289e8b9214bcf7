//! The exact text of each format, for a graph that brings its own layout.
//!
//! After a deliberate change, `UPDATE_SNAPSHOTS=1 cargo test` rewrites the expected files.

use std::path::Path;
use std::{env, fs};

use crate::common::{json, numbers, object, run};

const PLACED: &str = r#"digraph shop {
    subgraph cluster_back { bb="0,0,106,72"; store }
    till [shape=circle, pos="53,140", URL="till.html", style=filled, fillcolor="gold:white"]
    store [shape=record, label="<in> in|out", width=1.25, pos="53,26"]
    till -> store:in [label="\T asks", lp="80,92", style=dashed, arrowhead=odot, pos="e,30,44 46,118 42,98 38,74 33,54"]
}"#;

#[test]
fn each_format_has_its_exact_text() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots/formats");
    for format in ["svg", "dot", "xdot", "json", "dot_json", "plain-ext", "cmapx", "imap_np", "fig"]
    {
        let written = run(&["-n2", "-T", format], PLACED)
            .text()
            .replace(env!("CARGO_PKG_VERSION"), "VERSION");
        let path = folder.join(format!("shop.{format}"));
        if env::var_os("UPDATE_SNAPSHOTS").is_some() {
            fs::write(&path, &written).unwrap();
        }
        assert_eq!(written, fs::read_to_string(path).unwrap(), "{format}");
    }
}

#[test]
fn positioned_dot_redraws_as_it_was() {
    let source = "digraph { label=Top; subgraph cluster { label=In; a -> b [label=x] } {rank=same; c; d} b -> c -> d -> a }";
    let (first, again) = (json(&[], source), json(&["-n2"], run(&[], source).text()));
    for (name, attribute) in [("cluster", "bb"), ("cluster", "lp"), ("a", "pos"), ("d", "pos")] {
        let [was, is] = [&first, &again].map(|graph| numbers(&object(graph, name)[attribute]));
        assert!(was.iter().zip(is).all(|(a, b)| (a - b).abs() < 0.1), "{attribute} of {name}");
    }
    assert_eq!(first["edges"][3]["pos"], again["edges"][3]["pos"]);
}

#[test]
fn positioned_dot_has_nothing_stale_and_no_engine_that_graphviz_lacks() {
    let output = run(
        &[],
        r#"digraph { layout=grid; a [xlp="1,1", _draw_="e 1 1 1 1"]; a -> b [lp="1,1"] }"#,
    )
    .text();
    assert!(["layout", "lp", "_draw_"].iter().all(|name| !output.contains(name)), "{output}");
    assert!(run(&[], "graph { layout=neato; a }").text().contains("layout=neato"));
}

#[test]
fn unnamed_graphs_get_maps_of_different_names() {
    let first_line = |source| run(&["-Tcmapx"], source).text().lines().next().unwrap().to_owned();
    assert_ne!(first_line("graph { a [URL=a] }"), first_line("graph { b [URL=b] }"));
}
