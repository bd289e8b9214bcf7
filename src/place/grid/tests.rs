use super::*;

use crate::check::metrics::Metrics;
use crate::testing::{Family, checked};

fn metrics(dot: &str, flags: &str) -> Metrics {
    let (structure, layout) = checked(dot, &format!("-Kgrid {flags}"));
    Metrics::of(&structure, &layout)
}

/// Figure 5 of the paper.
#[test]
fn partial_grids_have_no_crossing() {
    for (nodes, start) in [(150, "force"), (25, "bfs"), (25, "random")] {
        let flags = format!("-Ggridstart={start} -Gmclimit=0.1");
        assert_eq!(metrics(&Family::Grid.dot(nodes, 1), &flags).crossings, 0, "{start}");
    }
}

#[test]
fn small_trees_have_no_crossing() {
    for seed in 0..3 {
        assert_eq!(metrics(&Family::Tree.dot(30, seed), "-Gmclimit=0.2").crossings, 0);
    }
}

#[test]
fn a_ring_has_no_bend() {
    let ring = "graph { node [shape=box]; a -- b -- c -- d -- e -- f -- g -- h -- i -- j -- a }";
    assert_eq!(metrics(ring, "").bends, 0);
}

#[test]
fn annealing_alone_gives_short_edges_from_every_start() {
    let graph = ItemGraph::plain(40, &Family::Sparse.edges(40, 1));
    for grid_start in [GridStart::Force, GridStart::BreadthFirst, GridStart::Random] {
        let options = Options { grid_start, ..Options::default() };
        let mut cells = shorten_edges(&graph, &options, 1.0, &mut seeded(1, 0));
        let lengths = graph.edges.iter().map(|edge| {
            let [a, b] = edge.ends.map(|end| cells[end]);
            a[0].abs_diff(b[0]) + a[1].abs_diff(b[1])
        });
        let length = lengths.sum::<u32>() as usize;
        assert!(length < 2 * graph.edges.len(), "{grid_start:?}: {length}");
        cells.sort_unstable();
        cells.dedup();
        assert_eq!(cells.len(), graph.len());
    }
}
