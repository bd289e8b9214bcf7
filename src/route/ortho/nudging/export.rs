//! Writes the nudged drawing back into the layout.

use super::frame::{Frame, Rail};
use super::tags::{Owner, Role};
use crate::geometry::{Point, Rect, Size, simplify};
use crate::layout::{EdgeLayout, Layout, Route};
use crate::route::ortho::plane::{X, Y, dim_of, points, rect};
use crate::route::ortho::wire::{HEAD, TAIL, Wire};

/// A node that is no larger than this beyond its size has only been rounded.
const ROUNDING: f64 = 0.2;

pub(super) fn export(frame: &Frame, layout: &mut Layout) {
    let structure = frame.site.structure;
    if frame.is_full() {
        export_boxes(frame, layout);
    }
    layout.edges.fill(EdgeLayout::default());
    for wire in &frame.wires {
        layout.edges[wire.edge].route = Some(Route::from_polyline(&corners(frame, wire, layout)));
    }
    for (edge, placed) in structure.edges.iter().zip(&mut layout.edges) {
        placed.route.get_or_insert_with(|| {
            let [tail, head] = [edge.tail.node, edge.head.node].map(|node| layout.nodes[node]);
            Route::from_polyline(&unseen_corners(tail, head))
        });
    }
    for tag in &frame.tags {
        let centre = Some(rect(tag.block(frame)).center());
        match tag.owner {
            Owner::Cluster(body, _) => layout.clusters[body - layout.nodes.len()].title = centre,
            Owner::Wire(berth) => {
                let placed = &mut layout.edges[frame.wires[berth.wire].edge];
                *match berth.role {
                    Role::Label => &mut placed.label,
                    Role::Xlabel => &mut placed.xlabel,
                    Role::End(TAIL) => &mut placed.tail_label,
                    Role::End(_) => &mut placed.head_label,
                } = centre;
            }
        }
    }
}

fn export_boxes(frame: &Frame, layout: &mut Layout) {
    for (node, placed) in layout.nodes.iter_mut().enumerate() {
        let nudged = rect(frame.block(node));
        let keep = |new: f64, old: f64| if new > old + ROUNDING { new } else { old };
        let size =
            Size::new(keep(nudged.width(), placed.width()), keep(nudged.height(), placed.height()));
        *placed = Rect::from_center_size(nudged.center(), size);
    }
    for (index, placed) in layout.clusters.iter_mut().enumerate() {
        placed.rect = rect(frame.block(layout.nodes.len() + index));
    }
}

/// The wire from border to border, or on to the pin or the centre at which the author ends it.
fn corners(frame: &Frame, wire: &Wire<Rail>, layout: &Layout) -> Vec<Point> {
    let mut stops: Vec<f64> =
        (0..wire.stops.len()).map(|index| points(frame.stop(wire, index))).collect();
    for end in [TAIL, HEAD] {
        let (dock, attributes) = (wire.docks[end], frame.site.end(wire.edge, end));
        let cluster = frame.site.cluster_of(dock.body);
        let body =
            cluster.map_or_else(|| layout.nodes[dock.body], |index| layout.clusters[index].rect);
        let depth = match frame.pin(wire, end) {
            Some(pin) if attributes.port.cell.is_some() => points(pin.depth),
            Some(_) => 0.0,
            None if attributes.clip || cluster.is_some() => 0.0,
            None => [body.width(), body.height()][dim_of(dock.side)] / 2.0,
        };
        let outward = dock.side.outward().get_coord(dock.side.axis());
        stops[wire.inward(end, 0)] = dock.side.of(body) - outward * depth;
    }
    let exact = Wire { edge: wire.edge, docks: wire.docks, stops };
    let corners = || exact.corners().map(|corner| Point::new(corner[X], corner[Y]));
    // Among boxes that overlap, a wire may have had no room at all.
    Some(simplify(corners())).filter(|kept| kept.len() > 1).unwrap_or_else(|| corners().collect())
}

/// A route for an invisible edge, which heeds nothing.
fn unseen_corners(tail: Rect, head: Rect) -> Vec<Point> {
    let (from, to) = (tail.center(), head.center());
    if from.distance(to) < 1.0 {
        return vec![Point::new(from.x, tail.y0), Point::new(from.x, tail.y1)];
    }
    simplify([from, Point::new(from.x, to.y), to])
}
