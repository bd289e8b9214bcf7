//! Graphs to graphs: the work of Graphviz's filters.

mod acyclic;
mod components;
mod reduction;
#[cfg(test)]
mod tests;
mod union;

pub use acyclic::reverse_back_edges;
pub use components::Components;
pub use reduction::reduce_transitively;
pub use union::{pack_drawings, unite};

use petgraph::graph::{DiGraph, NodeIndex};

use crate::graph::Graph;

/// The edges in the order in which Graphviz's searches meet them: by tail, head and age.
/// Where there are cycles, that order decides which edges a filter takes.
fn search_order(graph: &Graph) -> Vec<usize> {
    let mut order: Vec<usize> = (0..graph.edges.len()).collect();
    order.sort_by_cached_key(|&edge| (graph.edges[edge].tail, graph.edges[edge].head));
    order
}

/// A copy for petgraph, whose depth-first search takes first the arc that was added first.
fn arcs(graph: &Graph, order: &[usize]) -> DiGraph<(), ()> {
    let mut arcs = DiGraph::with_capacity(graph.nodes.len(), order.len());
    for _ in &graph.nodes {
        arcs.add_node(());
    }
    for edge in order.iter().map(|&edge| &graph.edges[edge]) {
        arcs.add_edge(NodeIndex::new(edge.tail), NodeIndex::new(edge.head), ());
    }
    arcs
}

fn remove_edges(graph: &mut Graph, is_removed: &[bool]) {
    let mut new_index = Vec::with_capacity(is_removed.len());
    for (edge, &removed) in std::mem::take(&mut graph.edges).into_iter().zip(is_removed) {
        new_index.push((!removed).then_some(graph.edges.len()));
        graph.edges.extend((!removed).then_some(edge));
    }
    for subgraph in &mut graph.subgraphs {
        subgraph.edges = subgraph.edges.iter().filter_map(|&edge| new_index[edge]).collect();
    }
    // GraphML's data goes by the old indices. The attributes say the same.
    graph.data = None;
}
