//! The `sketch-ortho` engine across runs: one drawing as the sketch for the next.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::common::{json, numbers, run};

const ENGINE: &str = "-Ksketch-ortho";

/// A connected graph with hubs, cycles and crossings, and no closing brace.
fn network(seed: usize) -> String {
    let mut state = seed;
    let mut below = |bound: usize| {
        state = (state * 1103 + 12_345) % 65_521;
        state % bound
    };
    let mut edges: Vec<_> = (1..30).map(|node| (below(node), node)).collect();
    edges.extend((8..30).step_by(2).map(|node| (below(node), node)));
    let edges = edges.iter().map(|(a, b)| format!("n{a} -> n{b};"));
    format!("strict digraph {{ node [shape=box]; {}", edges.collect::<String>())
}

/// The compass directions in which each edge runs, by the names of its nodes.
fn courses(graph: &Value) -> BTreeMap<String, Vec<char>> {
    let name = |id: &Value| &graph["objects"][id.as_u64().unwrap() as usize]["name"];
    let course = |edge: &Value| {
        let words = edge["pos"].as_str().unwrap().split(' ');
        let points = words.filter(|word| !word.starts_with(['s', 'e']));
        let points: Vec<_> = points.map(|point| numbers(&point.into())).collect();
        let mut course: Vec<char> = (points.windows(2))
            .filter_map(|step| match (step[1][0] - step[0][0], step[1][1] - step[0][1]) {
                (x, _) if x.abs() > 0.1 => Some(if x > 0.0 { 'e' } else { 'w' }),
                (_, y) if y.abs() > 0.1 => Some(if y > 0.0 { 'n' } else { 's' }),
                _ => None,
            })
            .collect();
        course.dedup();
        (format!("{} {}", name(&edge["tail"]), name(&edge["head"])), course)
    };
    graph["edges"].as_array().unwrap().iter().map(course).collect()
}

#[test]
fn our_own_output_as_a_sketch_keeps_its_shape() {
    let clustered = "subgraph cluster_a { n1 n2 n5 subgraph cluster_b { n7 n9 } }";
    for (seed, extra) in [(1, ""), (2, ""), (3, ""), (4, clustered)] {
        let dot = format!("{} {extra} }}", network(seed));
        let output = run(&[ENGINE, "-Tdot"], &dot).text();
        assert_eq!(courses(&json(&[ENGINE], output)), courses(&json(&[ENGINE], dot)));
    }
}

#[test]
fn old_edges_keep_their_sides_when_a_node_and_two_edges_are_added() {
    let folder = tempfile::tempdir().unwrap();
    for (seed, format) in (1..).zip(["-Tdot", "-Txdot", "-Tdot", "-Tgraphml"]) {
        let (old, file) = (network(seed) + "}", folder.path().join("previous"));
        std::fs::write(&file, run(&[ENGINE, format], &old).text()).unwrap();
        let new = network(seed) + "n3 -> new -> n20 }";
        let before = courses(&json(&[ENGINE], old));
        let after = courses(&json(&[ENGINE, "--sketch", file.to_str().unwrap()], new));
        assert_eq!(after.len(), before.len() + 2);
        let sides = |course: &[char]| (course[0], course[course.len() - 1]);
        let kept = before.iter().filter(|(edge, course)| sides(course) == sides(&after[*edge]));
        let kept = kept.count();
        assert!(10 * kept >= 9 * before.len(), "{format}: {kept} of {}", before.len());
    }
}

#[test]
fn removed_things_go_and_the_rest_stays() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let sketch = r#"graph { a [pos="0,0"] b [pos="0,9"] c [pos="-9,9"] gone [pos="5,5"]
        a -- gone -- b -- a; b -- c }"#;
    std::fs::write(&file, sketch).unwrap();
    let flags = [ENGINE, "--sketch", file.path().to_str().unwrap()];
    let courses = courses(&json(&flags, "graph { a -- b -- c }"));
    assert_eq!(courses.into_values().collect::<Vec<_>>(), [['n'], ['w']]);
}

#[test]
fn costs_are_set_for_the_graph_and_overridden_by_nodes_and_edges() {
    let bends = |attributes: &str| {
        let dot = format!(
            r#"graph {{ {attributes}; o [pos="0,0"] a [pos="9,-1"] b [pos="9,0"] c [pos="9,1"]
            o -- {{ a b c }} }}"#
        );
        let courses = courses(&json(&[ENGINE], dot));
        courses.values().map(|course| course.len() - 1).sum::<usize>()
    };
    assert_eq!(bends("anglecost=0.1"), 0);
    assert_eq!(bends("anglecost=9"), 4);
    assert_eq!(bends("anglecost=9; node [anglecost=0.1]"), 0);
    assert_eq!(bends("anglecost=9; bendcost=99"), 0);
    assert_eq!(bends("anglecost=9; bendchangecost=99"), 0);
    assert_eq!(bends("anglecost=9; bendcost=99; edge [bendcost=1]"), 4);
}

/// The crossings and the bends of a drawing.
fn figures(flags: &[&str], input: &str) -> [u64; 2] {
    let metrics = run(&[flags, &["-Tmetrics"]].concat(), input).text();
    let metrics: Value = serde_json::from_str(&metrics).unwrap();
    ["crossings", "bends"].map(|name| metrics[name].as_u64().unwrap())
}

/// How many different points the arrowheads of a drawing point at.
fn tips(graph: &Value) -> usize {
    let edges = graph["edges"].as_array().unwrap().iter();
    let tips = edges.map(|edge| edge["pos"].as_str().unwrap().split(' ').next().unwrap());
    tips.collect::<BTreeSet<_>>().len()
}

#[test]
fn a_bus_stays_a_bus() {
    let bus = include_str!("../data/tidy-bus.graphml");
    assert_eq!(figures(&[ENGINE], bus), [0, 6]);
    assert_eq!(tips(&json(&[ENGINE], bus)), 1);
}

#[test]
fn a_bus_stays_when_a_node_is_added() {
    let placed = run(&[ENGINE, "-Tdot"], include_str!("../data/tidy-bus.graphml")).text();
    let grown = format!("{} corn -> meal }}", placed.trim_end().trim_end_matches('}'));
    assert_eq!(figures(&[ENGINE], &grown)[0], 0);
    assert_eq!(tips(&json(&[ENGINE], grown)), 2);
}

#[test]
fn an_orthogonal_sketch_gains_no_crossing_and_no_bend() {
    let leaves = (0..5).map(|leaf| {
        let y = 60 * leaf - 120;
        format!(r#"{leaf} [pos="150,{y}"]; hub -- {leaf} [pos="27,{y} 60,{y} 90,{y} 123,{y}"];"#)
    });
    let tall = r#"node [shape=box fixedsize=true]; hub [pos="0,0" height=4]"#;
    let mut sketches = vec![format!("graph {{ {tall}; {} }}", leaves.collect::<String>())];
    for (seed, flag) in (1..).zip(["-Kgrid", "-Kpartition", "-Gsplines=ortho"]) {
        sketches.push(run(&[flag, "-Tdot"], network(seed) + "}").text());
    }
    for sketch in sketches {
        let (before, after) = (figures(&["-n2"], &sketch), figures(&[ENGINE], &sketch));
        assert!(after[0] <= before[0] && after[1] <= before[1], "{before:?} {after:?}\n{sketch}");
    }
}
