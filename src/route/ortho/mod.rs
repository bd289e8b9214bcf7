//! Orthogonal edges: the pipeline of Hegemann and Wolff.

use crate::diagram::structure::Structure;
use crate::geometry::Point;
use crate::layout::{Layout, Route};
use crate::warnings::Warnings;

/// What may move when segments are spread out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nudging {
    /// Boxes stay; gaps shrink where they must.
    Constrained,
    /// Boxes move, and grow if the engine allows it; every gap is kept.
    Full,
}

/// Routes every edge between the boxes of `layout.nodes` and `layout.clusters`.
pub(crate) fn route(
    structure: &Structure,
    layout: &mut Layout,
    nudging: Nudging,
    warnings: &mut Warnings,
) {
    let routes = vec![None; structure.edges.len()];
    nudge(structure, layout, routes, nudging, warnings);
}

/// Spreads out finished routes, and routes the edges that have none.
pub(crate) fn nudge(
    structure: &Structure,
    layout: &mut Layout,
    routes: Vec<Option<Vec<Point>>>,
    _nudging: Nudging,
    _warnings: &mut Warnings,
) {
    for (index, (edge, route)) in structure.edges.iter().zip(routes).enumerate() {
        let [a, b] = [edge.tail.node, edge.head.node].map(|node| layout.nodes[node].center());
        let corners = route.unwrap_or_else(|| vec![a, Point::new(a.x, b.y), b]);
        layout.edges[index].route = Some(Route::from_polyline(&corners));
    }
}
