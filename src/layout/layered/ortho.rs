//! Orthogonal edges between layers: the variant HYBRID2 of Hegemann and Wolff, section 3.
//!
//! An edge runs along the flow through its vertices, and crosses over midway between two layers.
//! The pipeline's path ordering gives each cross piece its slot, so these routes have the
//! crossings of the layers' order. It then reroutes an edge where that saves bends or crossings,
//! often through the side of a node, and nudges. Loops, edges within a layer and those whose
//! ports face away are left to its router.

use std::borrow::Cow;

use super::exits::Exit;
use super::frame::Frame;
use super::hierarchy::{Hierarchy, Path};
use super::order::Order;
use super::placement::Placement;
use crate::diagram::structure::Structure;
use crate::geometry::{Point, simplify};
use crate::layout::Layout;
use crate::route::ortho::{self, Nudging};
use crate::warnings::Warnings;

pub(super) fn draft(
    structure: &Structure,
    frame: Frame,
    hierarchy: &Hierarchy,
    order: &Order,
    warnings: &mut Warnings,
) -> Layout {
    let one_slot = 2.0 * structure.options.edge_gap;
    let placement = Placement::new(structure, frame, hierarchy, order, one_slot);
    let mut layout = placement.boxes();
    layout.transform(frame.to_drawing());
    let mut routes = vec![None; structure.edges.len()];
    for path in &hierarchy.paths {
        routes[path.edge] = through_slots(&placement, path);
    }
    let mut shown = Cow::Borrowed(structure);
    for &(twin, _) in &hierarchy.twins {
        shown.to_mut().edges[twin].visible = false;
    }
    ortho::nudge(&shown, &mut layout, routes, Nudging::Full, warnings);
    placement.draw_twins(&mut layout);
    layout
}

/// The corners of a path from tail to head, in the drawing's coordinates.
fn through_slots(placement: &Placement, path: &Path) -> Option<Vec<Point>> {
    let Placement { structure, frame, hierarchy, .. } = *placement;
    let [upper, lower] = path.ends(&structure.edges[path.edge]);
    let [start, finish] = [(upper, 1.0), (lower, -1.0)].map(|(end, ahead)| {
        let exit = Exit::along_flow(&structure.nodes[end.node], end.port, frame, ahead, 1.0);
        let faces_ahead = exit.heading.is_none_or(|heading| heading.y * ahead > 0.0);
        faces_ahead.then(|| placement.anchor(end.node) + (exit.point.x, 0.0))
    });
    let (start, finish) = (start?, finish?);
    let mut corners = vec![start];
    let mut x = start.x;
    for segment in hierarchy.steps(path).iter().map(|&step| hierarchy.segments[step]) {
        let bands = &placement.along.bands[hierarchy.vertices[segment.upper].layer..];
        let y = bands[0].bottom.midpoint(bands[1].top);
        corners.push(Point::new(x, y));
        x = match segment.lower == lower.node {
            true => finish.x,
            false => placement.across.x[segment.lower],
        };
        corners.push(Point::new(x, y));
    }
    corners.push(finish);
    if path.reversed {
        corners.reverse();
    }
    let to_drawing = frame.to_drawing();
    Some(simplify(corners.into_iter().map(|corner| to_drawing * corner)))
}
