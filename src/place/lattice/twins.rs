//! Puts nodes that could change places in the order in which a reader expects them.
//!
//! Twins have the same cluster, the same number of cells and like edges to the same neighbours, so
//! no cost tells them apart. They are sorted by the ports at which they hang, and else as written.

use std::cmp::Reverse;

use super::graph::Edge;
use super::raster::Patch;
use crate::geometry::Vec2;
use crate::model::structure::Structure;
use crate::model::{NodeId, PerEdge, PerNode};
use crate::sort::SortByNumber;

pub(super) fn sort(structure: &Structure, edges: &PerEdge<Edge>, patches: &mut PerNode<Patch>) {
    let mut ties: PerNode<Vec<Edge>> = vec![Vec::new(); patches.len()].into();
    let mut ports: PerNode<Vec2> = vec![Vec2::ZERO; patches.len()].into();
    for (given, edge) in structure.edges.iter().zip(edges).filter(|(given, _)| !given.is_loop()) {
        let [tail, head] = edge.ends;
        let ends =
            [(&given.tail, &given.head, [SELF, head]), (&given.head, &given.tail, [tail, SELF])];
        for (near, far, ends) in ends {
            ties[near.node].push(edge.between(ends));
            ports[near.node] += far.port.cell.unwrap_or_default().center().to_vec2();
        }
    }
    ties.iter_mut().for_each(|ties| ties.sort());
    let spans: PerNode<_> = patches.iter().map(|patch| patch.span).collect();
    let kind = |node: NodeId| (&ties[node], structure.nodes[node].cluster, spans[node]);
    let mut nodes: Vec<NodeId> = patches.keys().collect();
    nodes.sort_by_key(|&node| kind(node));
    for twins in nodes.chunk_by_mut(|&a, &b| kind(a) == kind(b)).filter(|twins| twins.len() > 1) {
        let mut places: Vec<Patch> = twins.iter().map(|&node| patches[node]).collect();
        twins.sort_by_number(|&node| ports[node].x - ports[node].y);
        // Fields side by side are followed column by column, and all else row by row.
        let spread = ports[twins[twins.len() - 1]] - ports[twins[0]];
        if spread.x.abs() > spread.y.abs() {
            places.sort_by_key(|place| place.at);
        } else {
            places.sort_by_key(|place| (Reverse(place.at[1]), place.at[0]));
        }
        twins.iter().zip(places).for_each(|(&node, place)| patches[node] = place);
    }
}

/// Stands for a node itself in its own edges, so that those of twins are equal.
const SELF: usize = usize::MAX;
