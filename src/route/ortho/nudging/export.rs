//! Writes the nudged drawing into the routing.

use super::frame::{Frame, Rail};
use super::tags::{Owner, Role};
use crate::geometry::{Point, Rect, Size, simplify};
use crate::model::{Boxes, Label, LabelRole, Route, Routing};
use crate::route::ortho::plane::{X, Y, dim_of, points, rect};
use crate::route::ortho::wire::{HEAD, TAIL, Wire};

/// A node that is no larger than this beyond its size has only been rounded.
const ROUNDING: f64 = 0.2;

pub(super) fn export(frame: &Frame, Routing { boxes, routes, .. }: &mut Routing) {
    let structure = frame.site.structure;
    if frame.is_full() {
        export_boxes(frame, boxes);
    }

    for wire in &frame.wires {
        routes[wire.edge] = Some(Route::from_polyline(&corners(frame, wire, boxes)));
    }
    for (edge, route) in structure.edges.iter().zip(routes) {
        route.get_or_insert_with(|| {
            let [tail, head] = [edge.tail.node, edge.head.node].map(|node| boxes.nodes[node]);
            Route::from_polyline(&unseen_corners(tail, head))
        });
    }
    for tag in &frame.tags {
        let label = match tag.owner {
            Owner::Cluster(body, _) => Label::Cluster(body - boxes.nodes.len()),
            Owner::Wire(berth) => Label::Edge(
                frame.wires[berth.wire].edge,
                match berth.role {
                    Role::Label => LabelRole::Middle,
                    Role::Xlabel => LabelRole::External,
                    Role::End(TAIL) => LabelRole::Tail,
                    Role::End(_) => LabelRole::Head,
                },
            ),
        };
        boxes.labels.set(label, rect(tag.block(frame)).center());
    }
}

fn export_boxes(frame: &Frame, boxes: &mut Boxes) {
    for (node, placed) in boxes.nodes.iter_mut().enumerate() {
        let nudged = rect(frame.block(node));
        let keep = |new: f64, old: f64| if new > old + ROUNDING { new } else { old };
        let size =
            Size::new(keep(nudged.width(), placed.width()), keep(nudged.height(), placed.height()));
        *placed = Rect::from_center_size(nudged.center(), size);
    }
    for (index, placed) in boxes.clusters.iter_mut().enumerate() {
        *placed = rect(frame.block(boxes.nodes.len() + index));
    }
}

/// The wire from border to border, or on to the pin or the centre at which the author ends it.
fn corners(frame: &Frame, wire: &Wire<Rail>, boxes: &Boxes) -> Vec<Point> {
    let mut stops: Vec<f64> =
        (0..wire.stops.len()).map(|index| points(frame.stop(wire, index))).collect();
    for end in [TAIL, HEAD] {
        let (dock, attributes) = (wire.docks[end], frame.site.end(wire.edge, end));
        let cluster = frame.site.cluster_of(dock.body);
        let body = cluster.map_or_else(|| boxes.nodes[dock.body], |index| boxes.clusters[index]);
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
