//! The simple graph that gets a shape. Parallel edges share a link and are drawn side by side;
//! loops are left to the router, and invisible edges take no room.

use rustc_hash::FxHashMap;

use crate::model::structure::{End, Structure};
use crate::model::{EdgeId, Id};

/// All edges between two nodes.
#[derive(Debug, Clone)]
pub(super) struct Link {
    /// The tail and head of the first edge, as vertices: each node is the vertex of its index.
    pub ends: [usize; 2],
    pub edges: Vec<EdgeId>,
}

impl Link {
    /// The ends that its edges have at one of its nodes.
    pub(super) fn ends_at<'a>(
        &self,
        structure: &'a Structure,
        node: usize,
    ) -> impl Iterator<Item = &'a End> {
        let edges = self.edges.iter().map(|&edge| &structure.edges[edge]);
        let ends = edges.flat_map(|edge| [&edge.tail, &edge.head]);
        ends.filter(move |end| end.node.index() == node)
    }
}

pub(super) fn links_of(structure: &Structure) -> Vec<Link> {
    let mut links: Vec<Link> = Vec::new();
    let mut link_between = FxHashMap::default();
    let edges = structure.edges.iter_enumerated();
    for (index, edge) in edges.filter(|(_, edge)| edge.visible && !edge.is_loop()) {
        let ends = [edge.tail.node.index(), edge.head.node.index()];
        let link = *link_between.entry(unordered(ends)).or_insert(links.len());
        if link == links.len() {
            let edges = Vec::new();
            links.push(Link { ends, edges });
        }
        links[link].edges.push(index);
    }
    links
}

pub(super) fn unordered([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}
