//! Writes the nudged drawing into the routing.

use super::drawing::{Drawing, Var};
use super::label_boxes::Owner;
use crate::geometry::{Point, Rect, Size, simplify};
use crate::model::{Boxes, ClusterId, Label, Route, Routing};
use crate::route::ortho::plane::{X, Y, dim_of, points, rect};
use crate::route::ortho::route::{HEAD, OrthoRoute, TAIL};

/// A node that is no larger than this beyond its size has only been rounded.
const ROUNDING: f64 = 0.2;

pub(super) fn export(drawing: &Drawing, Routing { boxes, routes: drawn, .. }: &mut Routing) {
    let structure = drawing.input.structure;
    if drawing.boxes_move() {
        export_boxes(drawing, boxes);
    }

    for route in &drawing.routes {
        drawn[route.edge] = Some(Route::from_polyline(&corners(drawing, route, boxes)));
    }
    for (edge, route) in structure.edges.iter().zip(drawn) {
        route.get_or_insert_with(|| {
            let [tail, head] = [edge.tail.node, edge.head.node].map(|node| boxes.nodes[node]);
            Route::from_polyline(&unseen_corners(tail, head))
        });
    }
    for label_box in &drawing.label_boxes {
        let label = match label_box.owner {
            Owner::Cluster(body, _) => Label::Cluster(ClusterId::from(body - boxes.nodes.len())),
            Owner::Node(node, _) => Label::Node(node),
            Owner::Edge(position) => {
                Label::Edge(drawing.routes[position.route].edge, position.role)
            }
        };
        boxes.labels.set(label, rect(label_box.block(drawing)).center());
    }
}

fn export_boxes(drawing: &Drawing, boxes: &mut Boxes) {
    for (node, placed) in boxes.nodes.iter_mut().enumerate() {
        let nudged = rect(drawing.block(node));
        let keep = |new: f64, old: f64| if new > old + ROUNDING { new } else { old };
        let size =
            Size::new(keep(nudged.width(), placed.width()), keep(nudged.height(), placed.height()));
        *placed = Rect::from_center_size(nudged.center(), size);
    }
    for (index, placed) in boxes.clusters.iter_mut_enumerated() {
        *placed = rect(drawing.block(drawing.input.body_of(index)));
    }
}

/// The route from border to border, or on to the cell or centre at which the author ends it.
fn corners(drawing: &Drawing, route: &OrthoRoute<Var>, boxes: &Boxes) -> Vec<Point> {
    let mut coords: Vec<f64> =
        (0..route.coords.len()).map(|index| points(drawing.coord(route, index))).collect();
    for end in [TAIL, HEAD] {
        let (node_side, attributes) = (route.sides[end], drawing.input.end(route.edge, end));
        let cluster = drawing.input.cluster_of(node_side.body);
        let body =
            cluster.map_or_else(|| boxes.nodes.raw[node_side.body], |index| boxes.clusters[index]);
        let depth = match drawing.candidate(route, end) {
            Some(candidate) if attributes.port.cell.is_some() => points(candidate.depth),
            Some(_) if !attributes.candidates.is_empty() => 0.0,
            _ if attributes.clip || cluster.is_some() => 0.0,
            _ => [body.width(), body.height()][dim_of(node_side.side)] / 2.0,
        };
        let outward = node_side.side.outward().get_coord(node_side.side.axis());
        coords[route.inward(end, 0)] = node_side.side.of(body) - outward * depth;
    }
    let exact = OrthoRoute { edge: route.edge, sides: route.sides, coords };
    let corners = || exact.corners().map(|corner| Point::new(corner[X], corner[Y]));
    // Among boxes that overlap, a route may have had no room at all.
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
