//! The corridor of a flat edge, once its nodes have their places.

use crate::geometry::{Point, Rect, Size, simplify};
use crate::model::Corridor;
use crate::model::structure::{End, Port};
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::flat::{FlatEdge, Shape, boxes_between, visible_ends};
use crate::place::layered::hierarchy::LABEL_GAP;

/// The share of a node within which an edge may aim beside its centre.
const CORE: f64 = 0.6;

/// Also returns the centre of its label.
pub(super) fn corridor(coordinates: &Coordinates, flat: &FlatEdge) -> (Corridor, Option<Point>) {
    let Coordinates { structure, hierarchy, order, .. } = coordinates;
    let edge = &structure.edges[flat.edge];
    let [left, right] = visible_ends(hierarchy, order, edge).map(|end| coordinates.extent(end));
    let centres = flat.nodes.map(|node| coordinates.anchor(node));
    let [mut out, mut back]: [Vec<Point>; 2] =
        [0, 1].map(|end| flat.leads[end].iter().map(|&at| at + centres[end].to_vec2()).collect());
    let (from, to, centre) = (out[out.len() - 1], back[back.len() - 1], centres[0].y);
    let mut boxes = Vec::new();
    let middle = match flat.shape {
        Shape::Direct { shift } => {
            // Edges between the same nodes are parallel lines, as long as they still aim well inside.
            let has_room = |end: &End| {
                end.port == Port::default()
                    && end.clip
                    && end.shared.is_none()
                    && shift.abs() < CORE * coordinates.node(end.node).height() / 2.0
            };
            if has_room(&edge.tail) && has_room(&edge.head) {
                out[0].y += shift;
                back[0].y += shift;
            }
            let third = ((right.x0 - left.x1 - flat.label.width) / 3.0).max(0.0);
            [
                Point::new(left.x1 + third, from.y + shift),
                Point::new(right.x0 - third, to.y + shift),
            ]
        }
        Shape::Arc { y, floor } => {
            let mut spanned = boxes_between(hierarchy, order, flat.nodes);
            if let Some(first) = spanned.next() {
                let last = spanned.next_back().unwrap_or(first);
                let (x0, x1) = (coordinates.extent(first).x0, coordinates.extent(last).x1);
                let row = Rect::new(x0, centre - floor, x1, centre + floor);
                boxes.push(row.inflate(LABEL_GAP, LABEL_GAP));
            }
            let passed = flat.clusters.iter().filter(|_| flat.clears_clusters);
            boxes.extend(passed.map(|&id| coordinates.cluster(id).inflate(LABEL_GAP, LABEL_GAP)));
            // From a port it rises upright, and from a node's centre at a slant.
            let slant = |end: usize, room: f64| match flat.leads[end] == [Point::ORIGIN] {
                true => room.min(y.abs()).min((to.x - from.x) / 3.0),
                false => 0.0,
            };
            [from.x + slant(0, left.x1 - from.x), to.x - slant(1, to.x - right.x0)]
                .map(|x| Point::new(x, centre + y))
        }
    };
    if out.len() > 1 || back.len() > 1 {
        boxes.extend(flat.nodes.map(|node| coordinates.node(node.into()).inflate(-1.0, -1.0)));
    }
    let label = (flat.label != Size::ZERO)
        .then(|| Point::new(left.x1.midpoint(right.x0), centre + flat.label_y().0));
    let corridor = Corridor {
        spine: simplify(out.into_iter().chain(middle).chain(back.into_iter().rev())),
        reversed: edge.tail.node.index() != flat.nodes[0],
        boxes,
        via: label.map(|label| Point::new(label.x, middle[0].y.midpoint(middle[1].y))),
        ..Corridor::default()
    };
    (corridor, label)
}
