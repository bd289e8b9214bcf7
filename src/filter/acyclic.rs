//! `acyclic`: breaks every cycle by turning edges round.

use petgraph::visit::DfsPostOrder;
use rustc_hash::FxHashSet;

use super::{arcs, remove_edges, search_order};
use crate::graph::{Edge, Graph};

/// Reverses the back edges of a depth-first search, and counts them. Loops stay.
/// In a strict graph, an edge whose reverse is already there is dropped.
pub fn reverse_back_edges(graph: &mut Graph) -> usize {
    let finished = finishing_times(graph);
    let is_back = |edge: &Edge| finished[edge.tail] < finished[edge.head];
    let count = graph.edges.iter().filter(|edge| is_back(edge)).count();
    if graph.strict {
        let pairs: FxHashSet<_> = graph.edges.iter().map(|edge| (edge.tail, edge.head)).collect();
        let repeats = |edge: &Edge| is_back(edge) && pairs.contains(&(edge.head, edge.tail));
        remove_edges(graph, &graph.edges.iter().map(repeats).collect::<Vec<_>>());
    }
    graph.edges.iter_mut().filter(|edge| is_back(edge)).for_each(reverse);
    count
}

fn finishing_times(graph: &Graph) -> Vec<usize> {
    let arcs = arcs(graph, &search_order(graph));
    let (mut search, mut times, mut clock) =
        (DfsPostOrder::empty(&arcs), vec![0; graph.nodes.len()], 0);
    for root in arcs.node_indices() {
        search.move_to(root);
        while let Some(node) = search.next(&arcs) {
            times[node.index()] = clock;
            clock += 1;
        }
    }
    times
}

/// Ports stay with their nodes. All other attributes stay as they are, as in Graphviz.
fn reverse(edge: &mut Edge) {
    std::mem::swap(&mut edge.tail, &mut edge.head);
    let ports = ["tailport", "headport"].map(|name| edge.attributes.get(name).cloned());
    for (name, port) in ["headport", "tailport"].into_iter().zip(ports) {
        match port {
            Some(port) => edge.attributes.set(name, port),
            None => edge.attributes.remove(name),
        }
    }
}
