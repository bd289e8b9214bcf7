//! Blocks stand on circles, and outerplanar graphs have no crossings.

use rand::seq::SliceRandom;

use crate::check::metrics::Metrics;
use crate::geometry::Vec2;
use crate::testing::{Family, checked};

fn crossings(dot: &str) -> usize {
    let (structure, layout) = checked(dot, "-Kcirco");
    Metrics::of(&structure, &layout).crossings
}

#[test]
fn a_block_stands_on_a_circle_and_what_hangs_from_it_outside() {
    let dot = "graph { a -- b -- c -- d -- e -- f -- a; b -- e; c -- g -- h -- c; a -- i }";
    let (_, layout) = checked(dot, "-Kcirco");
    let centres: Vec<Vec2> = layout.nodes.iter().map(|n| n.center().to_vec2()).collect();
    let middle = centres[..6].iter().copied().sum::<Vec2>() / 6.0;
    let radii: Vec<f64> = centres.iter().map(|&at| (at - middle).hypot()).collect();
    assert!(radii[..6].iter().all(|r| (r - radii[0]).abs() < 0.01));
    assert!(radii[6..].iter().all(|&r| r > radii[0] + 36.0));
}

#[test]
fn a_ring_with_nested_chords_has_no_crossings_however_it_is_written() {
    for seed in 0..10 {
        let ring = (0..20).map(|node| (node, (node + 1) % 20));
        let chords = (1..9).map(|node| (node, 20 - node));
        let mut edges: Vec<_> = ring.chain(chords).collect();
        edges.shuffle(&mut crate::random::seeded(seed, 0));
        let lines: Vec<_> = edges.iter().map(|(a, b)| format!("{a} -- {b}")).collect();
        assert_eq!(crossings(&format!("graph {{ {} }}", lines.join(";"))), 0);
    }
}

#[test]
fn a_ladder_with_a_twist_has_few_crossings() {
    let rungs: Vec<_> = (0..8).map(|n| format!("{n} -- {}", n + 8)).collect();
    let ring: Vec<_> = (0..=16).map(|n| (n % 16).to_string()).collect();
    let dot = format!("graph {{ {}; {} }}", ring.join(" -- "), rungs.join(";"));
    assert!(crossings(&dot) <= 14, "in the written order there are 28");
}

#[test]
fn trees_have_no_crossings() {
    for seed in 0..10 {
        assert_eq!(crossings(&Family::Tree.dot(80, seed)), 0, "seed {seed}");
    }
}
