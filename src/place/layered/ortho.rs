//! Orthogonal edges between layers: the variant HYBRID2 of Hegemann and Wolff, section 3.
//!
//! An edge runs along the flow through its vertices, and crosses over midway between two layers.
//! The pipeline's path ordering gives each cross piece its slot, so these routes have the
//! crossings of the layers' order. It then reroutes an edge where that saves bends or crossings,
//! often through the side of a node, and nudges. Loops, edges within a layer and those whose
//! ports face away are left to its router.

use super::Settings;
use super::coordinates::Coordinates;
use super::exits::Exit;
use super::hierarchy::{Hierarchy, Path};
use super::order::Order;
use crate::geometry::{Point, simplify};
use crate::model::structure::Structure;
use crate::model::{Guide, Placement};

pub(super) fn place(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    settings: Settings,
) -> Placement {
    let one_slot = 2.0 * structure.options.edge_gap;
    let coordinates = Coordinates::new(structure, hierarchy, order, settings, one_slot);
    let mut placement = coordinates.unguided();
    placement.boxes.transform(coordinates.frame.to_drawing());
    for path in &hierarchy.paths {
        placement.guides[path.edge] =
            through_slots(&coordinates, path).map_or(Guide::Free, Guide::Polyline);
    }
    placement
}

/// The corners of a path from tail to head, in the drawing's coordinates.
fn through_slots(coordinates: &Coordinates, path: &Path) -> Option<Vec<Point>> {
    let Coordinates { structure, frame, hierarchy, .. } = *coordinates;
    let [upper, lower] = path.ends(&structure.edges[path.edge]);
    let [start, finish] = [(upper, 1.0), (lower, -1.0)].map(|(end, ahead)| {
        let exit = Exit::along_flow(structure, end, frame, ahead, 1.0);
        let faces_ahead = exit.heading.is_none_or(|heading| heading.y * ahead > 0.0);
        faces_ahead.then(|| coordinates.anchor(end.node.index()) + (exit.point.x, 0.0))
    });
    let (start, finish) = (start?, finish?);
    let mut corners = vec![start];
    let mut x = start.x;
    for segment in hierarchy.segments_of(path).iter().map(|&step| hierarchy.segments[step]) {
        let bands = &coordinates.ys.bands[hierarchy.vertices[segment.upper].layer..];
        let y = bands[0].bottom.midpoint(bands[1].top);
        corners.push(Point::new(x, y));
        x = match segment.lower == lower.node.index() {
            true => finish.x,
            false => coordinates.xs.anchors[segment.lower],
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
