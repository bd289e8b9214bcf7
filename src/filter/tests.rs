//! The filters against brute force, on seeded graphs.

use rand::RngExt;

use super::{Components, reduce_transitively, reverse_back_edges};
use crate::graph::Graph;

fn random_graph(seed: u64, is_acyclic: bool) -> Graph {
    let mut random = crate::random::seeded(seed, 0);
    let (mut graph, count) = (Graph::directed(), random.random_range(2..12_u32));
    for _ in 0..random.random_range(1..3 * count) {
        let [tail, head] = [(); 2].map(|()| random.random_range(0..count));
        if !is_acyclic || tail < head {
            graph.add_edge(&tail.to_string(), &head.to_string());
        }
    }
    graph
}

/// Whether a path leads from one node to another, without loops and the edge `left_out`.
fn closure(graph: &Graph, left_out: Option<usize>) -> Vec<Vec<bool>> {
    let count = graph.nodes.len();
    let mut reaches = vec![vec![false; count]; count];
    for (index, edge) in graph.edges.iter().enumerate() {
        reaches[edge.tail][edge.head] |= edge.tail != edge.head && Some(index) != left_out;
    }
    for via in 0..count {
        for (from, to) in (0..count * count).map(|pair| (pair / count, pair % count)) {
            reaches[from][to] |= reaches[from][via] && reaches[via][to];
        }
    }
    reaches
}

fn has_cycle(graph: &Graph) -> bool {
    closure(graph, None).iter().enumerate().any(|(node, reaches)| reaches[node])
}

#[test]
fn a_reduction_keeps_every_path_and_without_cycles_needs_every_edge() {
    for seed in 0..400 {
        let mut graph = random_graph(seed, seed % 2 == 0);
        let (paths, edges) = (closure(&graph, None), graph.edges.len());
        let reduction = reduce_transitively(&mut graph);
        assert_eq!(closure(&graph, None), paths, "seed {seed}");
        assert_eq!(graph.edges.len() + reduction.removed.len(), edges);
        assert_eq!(reduction.on_cycle.is_some(), has_cycle(&graph), "seed {seed}");
        if seed % 2 == 0 {
            assert!((0..graph.edges.len()).all(|edge| closure(&graph, Some(edge)) != paths));
        }
    }
}

#[test]
fn reversal_leaves_no_cycle_and_changes_nothing_without_one() {
    for seed in 0..400 {
        let mut graph = random_graph(seed, seed % 2 == 0);
        let had_cycle = has_cycle(&graph);
        assert_eq!(reverse_back_edges(&mut graph) > 0, had_cycle, "seed {seed}");
        assert!(!has_cycle(&graph), "seed {seed}");
    }
}

#[test]
fn components_are_connected_and_share_out_the_graph() {
    let edges = |graph: &Graph| -> Vec<String> {
        graph.edges().map(|edge| [edge.tail().name(), edge.head().name()].join(" ")).collect()
    };
    for seed in 0..200 {
        let graph = random_graph(seed, true);
        let components = Components::of(&graph, false);
        let (mut nodes, mut found, mut expected) = (0, Vec::new(), edges(&graph));
        for index in 0..components.sizes().len() {
            let mut part = components.extract(index, true, true);
            nodes += part.nodes.len();
            found.extend(edges(&part));
            for edge in part.edges.clone() {
                part.push_edge(edge.head, edge.tail, edge.attributes);
            }
            assert!(!closure(&part, None)[0].contains(&false), "seed {seed}");
        }
        found.sort();
        expected.sort();
        assert_eq!((nodes, found), (graph.nodes.len(), expected));
    }
}
