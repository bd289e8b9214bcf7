//! Drawings that are read back with `-n` and `-n2`, and measured with `-Tmetrics`.

use serde_json::Value;

use crate::common::{json, numbers, object, run};

const GRAPH: &str = "digraph {
    subgraph cluster_work { label=work; plan -> build -> check }
    idea -> plan; check -> plan [label=again]; check -> ship; idea -> ship; build -> build
}";

fn metrics(flags: &[&str], input: &str) -> Value {
    serde_json::from_str(&run(&[flags, &["-Tmetrics"]].concat(), input).text()).unwrap()
}

fn assert_close(one: &Value, two: &Value) {
    let (one, two) = (numbers(one), numbers(two));
    assert_eq!(one.len(), two.len());
    let close = one.iter().zip(&two).all(|(a, b)| (a - b).abs() < 0.1);
    assert!(close, "{one:?} and {two:?}");
}

#[test]
fn a_positioned_graph_is_drawn_again_as_it_was() {
    let (first, again) = (json(&[], GRAPH), json(&["-n2"], run(&["-Tdot"], GRAPH).text()));
    for (name, attribute) in [("cluster_work", "bb"), ("idea", "pos"), ("check", "pos")] {
        assert_close(&object(&first, name)[attribute], &object(&again, name)[attribute]);
    }
    for edge in 0..7 {
        assert_close(&first["edges"][edge]["pos"], &again["edges"][edge]["pos"]);
    }
}

#[test]
fn given_positions_are_routed_afresh_and_measured() {
    let cross = r#"graph {
        node [shape=box width=1 height=1]
        w [pos="0,200"]; e [pos="400,200"]; s [pos="200,0"]; n [pos="200,400"]
        w -- e [pos="0,0 1,1 2,2 3,3"]; s -- n
    }"#;
    let figures = metrics(&["-n"], cross);
    assert_eq!((&figures["crossings"], &figures["bends"]), (&1.into(), &0.into()));
    assert!((figures["length"].as_f64().unwrap() - 656.0).abs() < 0.1);
    assert_eq!(figures["area"], 472 * 472);
    assert_eq!(figures["aspect_ratio"], 1);

    let corner = r#"graph { a [pos="0,0"]; b [pos="200,200"]; a -- b }"#;
    assert_eq!(metrics(&["-n", "-Gsplines=ortho"], corner)["bends"], 1);
}
