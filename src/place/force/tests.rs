//! What the force engine promises beyond the checker's rules.

use crate::check::metrics::Metrics;
use crate::geometry::Point;
use crate::model::Layout;
use crate::testing::{Family, checked};

fn distance(layout: &Layout, a: usize, b: usize) -> f64 {
    layout.nodes.raw[a].center().distance(layout.nodes.raw[b].center())
}

#[test]
fn every_family_is_drawn_soundly_small_and_large() {
    for family in Family::ALL {
        checked(&family.dot(40, 1), "-Kneato -Gsplines=true");
    }
    for family in [Family::Star, Family::Clusters] {
        checked(&family.dot(520, 1), "-Ksfdp");
    }
}

#[test]
fn grids_and_trees_have_next_to_no_crossings() {
    for (family, nodes) in [(Family::Grid, 100), (Family::Tree, 60), (Family::Grid, 600)] {
        let (structure, layout) = checked(&family.dot(nodes, 2), "-Kneato");
        let crossings = Metrics::of(&structure, &layout).crossings;
        assert!(crossings <= nodes / 50, "{family:?} {nodes}: {crossings}");
    }
}

#[test]
fn len_is_the_length_of_an_edge() {
    let dot = "graph { a -- b [len=3]; b -- c [len=4]; c -- a [len=5] }";
    let (_, layout) = checked(dot, "-Kneato");
    for (a, b, inches) in [(0, 1, 3.0), (1, 2, 4.0), (2, 0, 5.0)] {
        assert!((distance(&layout, a, b) / 72.0 - inches).abs() < 0.05);
    }
}

#[test]
fn a_heavy_edge_keeps_its_length_at_the_cost_of_others() {
    let error = |weight: u32| {
        let edges = format!("a -- b [weight={weight}]; a -- {{c d}}; b -- {{c d}}; c -- d");
        let (_, layout) = checked(&format!("graph {{ edge [len=4]; {edges} }}"), "-Kneato");
        (distance(&layout, 0, 1) - 288.0).abs()
    };
    assert!(error(100) < error(1) / 5.0);
}

#[test]
fn pins_stay_and_others_keep_off_them() {
    let dot = r#"graph {
        a [pos="0,0!"]; b [pos="4,0!"]; c [pos="1,3" pin=true]; d [pos="0,0"]
        a -- e -- b; a -- d; f -- g
    }"#;
    let (_, layout) = checked(dot, "-Kneato");
    let from_a =
        |node: usize| (layout.nodes.raw[node].center() - layout.nodes.raw[0].center()).to_point();
    assert!(from_a(1).distance(Point::new(288.0, 0.0)) < 1e-6);
    assert!(from_a(2).distance(Point::new(72.0, 216.0)) < 1e-6);
    assert!(from_a(4).distance(Point::new(144.0, 0.0)) < 60.0);
    assert!(crate::solve::box_gap(layout.nodes.raw[0], layout.nodes.raw[3]) > 7.0);
}

#[test]
fn start_picks_the_drawing() {
    let dot = Family::Sparse.dot(30, 1);
    let drawn = |flags| checked(&dot, flags).1;
    assert_eq!(drawn("-Kneato -Gstart=2"), drawn("-Kneato -Gstart=2"));
    assert_ne!(drawn("-Kneato -Gstart=2"), drawn("-Kneato -Gstart=3"));
}

#[test]
fn ratio_shapes_the_drawing() {
    let (_, layout) = checked(&Family::Tree.dot(20, 1), "-Kneato -Gratio=2");
    assert!((layout.bounds.height() / layout.bounds.width() - 2.0).abs() < 0.05);
}
