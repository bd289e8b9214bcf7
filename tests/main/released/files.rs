//! The files in `tests/data/0.1.0` open whole. That version wrote them from its samples, with
//! `-Tdot` and `-Tgraphml`; they are never written again.

use std::collections::BTreeMap;
use std::fs;

use orthodot::{Graph, Reader};
use serde_json::Value;

use crate::common::{numbers, run};

/// Each sample with its nodes, edges and clusters.
const SAMPLES: [(&str, [usize; 3]); 8] = [
    ("compiler", [14, 17, 2]),
    ("orchard", [5, 5, 1]),
    ("schema", [5, 5, 0]),
    ("services", [18, 24, 0]),
    ("styles", [8, 7, 0]),
    ("tramways", [12, 14, 0]),
    ("trie", [9, 8, 0]),
    ("turnstile", [5, 8, 0]),
];

/// For each, how far it may be from what the file says. Files are rounded to 0.01 pt.
const GEOMETRY: [(&str, f64); 9] = [
    ("pos", 0.05),
    ("bb", 0.05),
    ("rects", 0.05),
    ("lp", 0.05),
    ("xlp", 0.05),
    ("head_lp", 0.05),
    ("tail_lp", 0.05),
    ("width", 0.001),
    ("height", 0.001),
];

fn read(sample: &str, extension: &str) -> (String, Graph) {
    let path = format!("{}/tests/data/0.1.0/{sample}.{extension}", env!("CARGO_MANIFEST_DIR"));
    let text = fs::read_to_string(&path).unwrap();
    let document = Reader::new().read(&path, text.as_bytes());
    assert_eq!(document.warnings, [""; 0], "{path}");
    (text, document.into_result().unwrap().remove(0))
}

/// Every object with its attributes. GraphML has the author's `width` and `height`, DOT the drawn.
fn contents(graph: &Graph) -> Vec<(String, BTreeMap<&str, &str>)> {
    let mut objects = vec![(format!("{:?}", graph.name()), graph.attributes().collect())];
    objects.extend(graph.nodes().map(|node| {
        let is_size = |name| name == "width" || name == "height";
        (node.name().to_owned(), node.attributes().filter(|&(name, _)| !is_size(name)).collect())
    }));
    objects.extend(graph.edges().map(|edge| {
        (format!("{} to {}", edge.tail().name(), edge.head().name()), edge.attributes().collect())
    }));
    let mut pending: Vec<_> = graph.subgraphs().collect();
    while let Some(subgraph) = pending.pop() {
        let members: Vec<_> = subgraph.nodes().map(|node| node.name()).collect();
        let is_cluster = subgraph.name().is_some_and(|name| name.starts_with("cluster"));
        let attributes = subgraph.attributes().filter(|&(name, _)| is_cluster || name == "rank");
        objects.push((format!("{:?} of {members:?}", subgraph.name()), attributes.collect()));
        pending.extend(subgraph.subgraphs());
    }
    objects
}

#[test]
fn both_formats_give_every_object_and_attribute() {
    for (sample, counts) in SAMPLES {
        let [(text, dot), (_, graphml)] = ["gv", "graphml"].map(|kind| read(sample, kind));
        let objects = contents(&dot);
        let clusters = objects.iter().filter(|(name, _)| name.starts_with("Some(\"cluster"));
        assert_eq!([dot.nodes().len(), dot.edges().len(), clusters.count()], counts, "{sample}");
        // What is written again has every setting of the file, so the reader lost none.
        let written = dot.to_dot();
        for setting in text.split(['[', ']', ' ', '\n']).filter(|word| word.contains('=')) {
            assert!(written.contains(setting.trim_end_matches(',')), "{sample}: {setting}");
        }
        assert_eq!(contents(&graphml), objects, "{sample}");
    }
}

/// The clusters, nodes and edges.
fn objects(flags: &[&str], text: &str) -> Vec<Value> {
    let done = run(flags, text);
    assert_eq!(done.stderr, "");
    let graph: Value = serde_json::from_str(&done.text()).unwrap();
    let all = ["objects", "edges"].into_iter().flat_map(|key| graph[key].as_array().unwrap());
    all.filter(|object| object.get("pos").is_some() || is_cluster(object)).cloned().collect()
}

fn is_cluster(object: &Value) -> bool {
    object["name"].as_str().is_some_and(|name| name.starts_with("cluster"))
}

#[test]
fn both_formats_are_drawn_again_as_they_were() {
    for (sample, counts) in SAMPLES {
        let stated = objects(&["-Tdot_json"], &read(sample, "gv").0);
        for extension in ["gv", "graphml"] {
            let drawn = objects(&["-n2", "-Tjson"], &read(sample, extension).0);
            assert_eq!([stated.len(), drawn.len()], [counts.iter().sum::<usize>(); 2], "{sample}");
            for (stated, drawn) in stated.iter().zip(&drawn) {
                assert_same(stated, drawn);
            }
        }
    }
}

fn assert_same(stated: &Value, drawn: &Value) {
    if stated["label"].as_str().is_some_and(|label| !["", "\\N"].contains(&label)) {
        let shows_text = drawn["_ldraw_"].to_string().contains("\"text\"");
        assert!(shows_text && stated["label"] == drawn["label"], "{drawn}");
    }
    for (name, tolerance) in GEOMETRY {
        if let Some(expected) = stated.get(name).map(numbers) {
            let found = numbers(&drawn[name]);
            let is_close = expected.iter().zip(&found).all(|(a, b)| (a - b).abs() <= tolerance);
            assert!(is_close && expected.len() == found.len(), "{name} {found:?} of {stated}");
        }
    }
}
