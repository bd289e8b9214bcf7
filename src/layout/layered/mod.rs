//! The layered engine. So far it only stacks the nodes in input order.

use super::{Layout, Route};
use crate::diagram::structure::Structure;
use crate::geometry::Point;
use crate::warnings::Warnings;

pub(super) fn draft(structure: &Structure, _: &mut Warnings) -> Layout {
    let mut top = 0.0;
    let mut centres = Vec::new();
    for node in &structure.nodes {
        centres.push(Point::new(0.0, top - node.size.height / 2.0));
        top -= node.size.height + structure.options.rank_gap;
    }
    let mut layout = Layout::from_centres(structure, &centres);
    for (placed, edge) in layout.edges.iter_mut().zip(&structure.edges) {
        placed.route = Some(Route::from_polyline(&[
            centres[edge.tail.node],
            centres[edge.head.node],
        ]));
    }
    layout
}
