//! Graphviz's attributes for `neato`, `fdp` and `twopi`.

use orthodot::{Drawing, Engine, Keep, Options, Position};

fn drawn(dot: &str, engine: Engine) -> Drawing {
    Drawing::new(dot.parse().unwrap(), &Options::new().engine(engine)).unwrap()
}

fn centre(drawing: &Drawing, name: &str) -> Position {
    drawing.nodes().find(|node| node.name == name).unwrap().bounds.center
}

fn distance(drawing: &Drawing, a: &str, b: &str) -> f64 {
    let [a, b] = [a, b].map(|name| centre(drawing, name));
    (a.x - b.x).hypot(a.y - b.y)
}

#[test]
fn an_edge_to_a_clusters_name_ends_on_its_border() {
    let drawing = drawn(
        "graph { subgraph cluster_home { label=home; tv -- router; laptop -- router }
         subgraph cluster_office { label=office; desk -- printer }
         cluster_home -- cluster_office; phone -- cluster_office }",
        Engine::Force,
    );
    assert_eq!(drawing.to_svg().matches("class=\"node\"").count(), 6);
    let mut ends = 0;
    for edge in drawing.edges() {
        for (name, at) in [(edge.tail, edge.curve[0]), (edge.head, *edge.curve.last().unwrap())] {
            if let Some(cluster) = drawing.clusters().find(|cluster| cluster.name == Some(name)) {
                let border = cluster.bounds;
                let beyond = ((at.x - border.center.x).abs() - border.width / 2.0)
                    .max((at.y - border.center.y).abs() - border.height / 2.0);
                assert!(beyond.abs() < 1.0, "{name}: {beyond}");
                ends += 1;
            }
        }
    }
    assert_eq!(ends, 3);
}

#[test]
fn in_a_hierarchy_every_edge_points_down() {
    let drawing = drawn(
        "digraph { mode=hier; base -> {shape text}; shape -> {round square}; round -> {disc ring};
         text -> {title caption}; square -> caption }",
        Engine::Force,
    );
    assert!(
        drawing
            .edges()
            .all(|edge| centre(&drawing, edge.head).y < centre(&drawing, edge.tail).y - 36.0)
    );
}

#[test]
fn rings_have_the_listed_distances() {
    let drawing = drawn(
        r#"graph { root=core; ranksep="1:2:0.5"; node [shape=circle, width=.3, fixedsize=true];
         core -- {a b c}; a -- {a1 a2 a3}; b -- {b1 b2}; c -- {c1 c2 c3}; a1 -- x; b2 -- y; c3 -- z }"#,
        Engine::Radial,
    );
    for (node, radius) in [("b", 72.0), ("c2", 216.0), ("z", 252.0)] {
        assert!((distance(&drawing, "core", node) / radius - 1.0).abs() < 0.05, "{node}");
    }
}

#[test]
fn scale_spreads_nodes_and_normalize_turns_the_first_edge() {
    for engine in [Engine::Force, Engine::Radial, Engine::Circular] {
        let with = |attribute: &str| {
            drawn(&format!("graph {{ overlap=true {attribute} a -- b -- c -- d -- a }}"), engine)
        };
        let ratio = distance(&with("scale=3"), "a", "b") / distance(&with("scale=1"), "a", "b");
        assert!((ratio - 3.0).abs() < 0.01, "{engine:?}");
        let turned = with("normalize=90");
        let (a, b) = (centre(&turned, "a"), centre(&turned, "b"));
        assert!((a.x - b.x).abs() < 0.01 && b.y > a.y, "{engine:?}");
    }
}

#[test]
fn notranslate_leaves_given_positions_where_they_are() {
    let dot = r#"graph { notranslate=true a [pos="-300,50"] b [pos="400,-70"] a -- b }"#;
    let drawing =
        Drawing::new(dot.parse().unwrap(), &Options::new().keep(Keep::Positions)).unwrap();
    let (a, bounds) = (centre(&drawing, "a"), drawing.bounds());
    assert_eq!((a.x, a.y, bounds.center.x, bounds.width), (-300.0, 50.0, 50.0, 754.0));
}

#[test]
fn clusters_are_packed_in_one_column_as_written() {
    let drawing = drawn(
        r#"digraph { packmode="array_i1"; subgraph cluster_a {label="step 1"; {rank=same; a1 -> a2}}
         subgraph cluster_b {b1} subgraph cluster_c {label="step 3"; c1} subgraph cluster_d {d1} }"#,
        Engine::Dot,
    );
    let boxes: Vec<_> = drawing.clusters().map(|cluster| cluster.bounds).collect();
    assert!(
        boxes
            .windows(2)
            .all(|pair| pair[0].center.y - pair[1].center.y
                > pair[0].height.midpoint(pair[1].height))
    );
}
