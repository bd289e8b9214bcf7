//! Which vertices the author wants to the left of which.

use rustc_hash::FxHashSet;

use crate::model::options::EdgeOrdering;
use crate::model::structure::Structure;
use crate::place::layered::depth_first::DepthFirst;
use crate::place::layered::hierarchy::{Hierarchy, Vertex};
use crate::solve::Buckets;

/// Pairs of a left and a right vertex that lie in the same cluster, where a left border stands for
/// its whole cluster. They have no cycle, and come in topological order of their left vertices.
pub(super) fn precedences(structure: &Structure, hierarchy: &Hierarchy) -> Vec<(usize, usize)> {
    let mut flats = hierarchy.flat_edges.clone();
    flats.sort_unstable();
    let flats = flats.iter().map(|&edge| &structure.edges[edge]);
    let flats = flats
        .filter(|edge| edge.constraint && edge.weight > 0.0)
        .map(|edge| (edge.tail.node.index(), edge.head.node.index()));
    // Edges both ways cancel out.
    let all: FxHashSet<_> = flats.clone().collect();
    let flats = flats.filter(|&(tail, head)| !all.contains(&(head, tail)));
    let wanted = written_order(structure, hierarchy).into_iter().chain(flats);
    let mut pairs: Vec<_> =
        wanted.filter_map(|pair| as_siblings(structure, hierarchy, pair)).collect();
    if !pairs.is_empty() {
        let count = hierarchy.vertices.len();
        // A cycle is entered by the edge that was written first.
        let (next, roots) =
            (Buckets::new(count, pairs.iter().copied()), pairs.iter().map(|pair| pair.0));
        let places = DepthFirst::from_roots(count, &next, roots.chain(0..count)).places();
        pairs.retain(|&(left, right)| places[left] < places[right]);
        pairs.sort_unstable_by_key(|&(left, right)| (places[left], right));
        pairs.dedup();
    }
    pairs
}

/// For `ordering`: the vertices to which a node's edges lead first, each before the next.
/// As in `dot`, it moves no cluster.
fn written_order(structure: &Structure, hierarchy: &Hierarchy) -> Vec<(usize, usize)> {
    let mut firsts = Vec::new();
    for path in &hierarchy.paths {
        let edge = &structure.edges[path.edge];
        for (node, ordering) in
            [(edge.tail.node, EdgeOrdering::Out), (edge.head.node, EdgeOrdering::In)]
        {
            if structure.nodes[node].ordering == Some(ordering) {
                let [top, bottom] = hierarchy.end_segments(path);
                let next = if top.upper == node.index() { top.lower } else { bottom.upper };
                let Vertex { layer, cluster, .. } = hierarchy.vertices[next];
                firsts.push(((node, layer, cluster), path.edge, next));
            }
        }
    }
    firsts.sort_unstable();
    let successive = firsts.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    successive.map(|pair| (pair[0].2, pair[1].2)).collect()
}

/// Replaces each of two vertices by the outermost cluster that holds it and not the other.
fn as_siblings(
    structure: &Structure,
    hierarchy: &Hierarchy,
    (left, right): (usize, usize),
) -> Option<(usize, usize)> {
    let layer = hierarchy.vertices[left].layer;
    let [mut left, mut right] =
        [left, right].map(|vertex| (vertex, hierarchy.vertices[vertex].cluster));
    while left.1 != right.1 {
        let inner = if left.1 > right.1 { &mut left } else { &mut right };
        let cluster = inner.1?;
        *inner = (hierarchy.spans[cluster].borders(layer)[0], structure.clusters[cluster].parent);
    }
    (left.0 != right.0).then_some((left.0, right.0))
}
