//! The simple graph that gets a shape. Parallel edges share a bundle and are drawn side by side;
//! loops are left to the router, and invisible edges take no room.

use rustc_hash::FxHashMap;

use crate::model::EdgeId;
use crate::model::structure::{End, Structure};

/// All edges between two nodes.
#[derive(Debug, Clone)]
pub(super) struct Bundle {
    /// The tail and head of the first edge, as vertices: each node is the vertex of its index.
    pub ends: [usize; 2],
    pub edges: Vec<EdgeId>,
}

impl Bundle {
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

pub(super) fn bundles_of(structure: &Structure) -> Vec<Bundle> {
    let mut bundles: Vec<Bundle> = Vec::new();
    let mut bundle_between = FxHashMap::default();
    let edges = structure.edges.iter_enumerated();
    for (index, edge) in edges.filter(|(_, edge)| edge.visible && !edge.is_loop()) {
        let ends = [edge.tail.node.index(), edge.head.node.index()];
        let bundle = *bundle_between.entry(unordered(ends)).or_insert(bundles.len());
        if bundle == bundles.len() {
            let edges = Vec::new();
            bundles.push(Bundle { ends, edges });
        }
        bundles[bundle].edges.push(index);
    }
    bundles
}

pub(super) fn unordered([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}
