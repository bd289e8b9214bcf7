//! The shapes of curved edges from a node to itself, and the room that they need.
//!
//! Loops depend on nothing but their node, so they are shaped around the origin. An engine keeps
//! their [`Loops::extent`] free, and the router moves them to the node.

use super::ports::port_point;
use crate::geometry::corners::round_corners;
use crate::geometry::{Axis, Point, Rect, Side, Size, Vec2, extent_of};
use crate::model::structure::{Edge, End, Node, Port, Structure};
use crate::model::{EdgeId, NodeId, Route};

/// How far the first loop stands out from its node, and each further one from the last.
const FIRST_REACH: f64 = 18.0;
const FURTHER_REACH: f64 = 12.0;
/// Between the corners of a loop that leaves and returns in about one place, and how much farther
/// such a loop stands out, to be larger than its arrowhead.
const LEAST_WIDTH: f64 = 28.0;
const NARROW_REACH: f64 = 4.0;
const LABEL_GAP: f64 = 2.0;

/// The loops of one node, nested, with the node's centre at the origin.
#[derive(Debug, Clone)]
pub(crate) struct Loops {
    pub node: NodeId,
    /// Around the node, its loops and their labels.
    pub extent: Rect,
    pub loops: Vec<Loop>,
}

#[derive(Debug, Clone)]
pub(crate) struct Loop {
    pub edge: EdgeId,
    pub route: Route,
    /// The centre of its label.
    pub label: Option<Point>,
}

/// For each node, the size of the box around its centre that holds it and its loops, whether they
/// stand above it or below.
pub(crate) fn sizes_with_loops(structure: &Structure) -> Vec<Size> {
    let mut sizes: Vec<Size> = structure.nodes.iter().map(|node| node.size).collect();
    for side in [Side::North, Side::South] {
        for Loops { node, extent, .. } in Loops::of_all(structure, |_| side) {
            let reach = Size::new(extent.x1.max(-extent.x0), extent.y1.max(-extent.y0));
            sizes[node.index()] = sizes[node.index()].max(reach * 2.0);
        }
    }
    sizes
}

impl Loops {
    /// The loops of every node that has any. Those without ports lie on the node's `side`.
    pub(crate) fn of_all(structure: &Structure, side: impl Fn(NodeId) -> Side) -> Vec<Self> {
        let node_of = |&edge: &EdgeId| structure.edges[edge].tail.node;
        let mut edges: Vec<EdgeId> =
            structure.edges.keys().filter(|&edge| structure.edges[edge].is_loop()).collect();
        edges.sort_by_cached_key(node_of);
        let by_node = edges.chunk_by(|a, b| node_of(a) == node_of(b));
        by_node
            .map(|edges| Self::of(structure, node_of(&edges[0]), edges, side(node_of(&edges[0]))))
            .collect()
    }

    fn of(structure: &Structure, node: NodeId, edges: &[EdgeId], side: Side) -> Self {
        let shape = &structure.nodes[node];
        let rect = Rect::from_center_size(Point::ORIGIN, shape.size);
        let mut all = Self { node, extent: rect, loops: Vec::new() };
        for (index, &edge) in edges.iter().enumerate() {
            let [x1, y1, x0, y0] = Side::ALL.map(|side| {
                let (node, taken) = (side.of(rect).abs(), side.of(all.extent).abs());
                (node + FIRST_REACH).max(taken + FURTHER_REACH)
            });
            let ring = Rect::new(-x0, -y0, x1, y1);
            let details = &structure.edges[edge];
            let (points, side) =
                if details.tail.port == Port::default() && details.head.port == Port::default() {
                    let spread = (index + 1) as f64 / edges.len() as f64;
                    (teardrop(rect, side, side.of(ring).abs(), spread), side)
                } else {
                    between_ports(shape, rect, details, ring, side)
                };
            all.add(edge, points, details.label, side);
        }
        all
    }

    /// Adds a loop, and its label beyond it on `side`.
    fn add(&mut self, edge: EdgeId, points: Vec<Point>, label: Option<Size>, side: Side) {
        let route = Route::from_beziers(points);
        let span = extent_of(route.flatten());
        self.extent = self.extent.union(span);
        let label = label.map(|size| {
            let mut centre = span.center();
            let beyond = side.of(self.extent).abs() + LABEL_GAP + size.get_coord(side.axis()) / 2.0;
            centre.set_coord(side.axis(), beyond * side.outward().get_coord(side.axis()));
            self.extent = self.extent.union(Rect::from_center_size(centre, size));
            centre
        });
        self.loops.push(Loop { edge, route, label });
    }
}

/// From the centre out to `far` and back, as wide as a share `spread` of what the side allows.
/// The proportions were chosen by eye.
fn teardrop(rect: Rect, side: Side, far: f64, spread: f64) -> Vec<Point> {
    let across =
        if side.axis() == Axis::Horizontal { Vec2::new(0.0, 1.0) } else { Vec2::new(-1.0, 0.0) };
    let near = side.of(rect).abs();
    let half_side = side.turned(1).of(rect).abs();
    let width = (half_side * 0.55).clamp(7.0, 14.0) * 0.45
        + spread * (half_side * 0.3 + (far - near) * 0.04).clamp(4.0, 14.0);
    let at = |out: f64, aside: f64| (side.outward() * out + across * aside).to_point();
    let shoulder = near + (far - near) * 0.45;
    let half = |sign: f64| {
        [
            at(shoulder * 0.4, sign * width * 0.55),
            at(shoulder * 0.75, sign * width),
            at(shoulder, sign * width),
            at(shoulder.midpoint(far) + 1.0, sign * width),
            at(far, sign * width * 0.6),
        ]
    };
    let back = half(-1.0).into_iter().rev();
    [Point::ORIGIN]
        .into_iter()
        .chain(half(1.0))
        .chain([at(far, 0.0)])
        .chain(back)
        .chain([Point::ORIGIN])
        .collect()
}

/// Out of one port, round the node along `ring` the short way, and into the other.
/// Also returns a side of the node that the loop passes.
fn between_ports(
    node: &Node,
    rect: Rect,
    edge: &Edge,
    ring: Rect,
    default: Side,
) -> (Vec<Point>, Side) {
    let ends = [&edge.tail, &edge.head];
    let common = preferred_sides(&edge.tail, default).find(|&side| edge.head.may_leave_by(side));
    let named = ends.map(|end| common.or_else(|| preferred_sides(end, default).next()));
    let [from_side, to_side] = [0, 1].map(|end| named[end].or(named[1 - end]).unwrap_or(default));
    let start = |port: Port, side: Side| {
        let compass =
            port.compass.or(port.cell.filter(|_| !port.is_centred).map(|_| side.outward()));
        port_point(node, rect, Port { compass, ..port })
    };
    let (from, to) = (start(edge.tail.port, from_side), start(edge.head.port, to_side));
    let on_ring = |mut point: Point, side: Side| {
        point.set_coord(side.axis(), side.of(ring));
        point
    };
    let (mut out, mut back) = (on_ring(from, from_side), on_ring(to, to_side));
    if out.distance(back) < FIRST_REACH {
        let (middle, heading) = (from.midpoint(to), edge.tail.port.compass.filter(|_| from == to));
        let heading = heading.map_or(from_side.outward(), Vec2::normalize);
        let far = middle + heading * (middle.distance(out.midpoint(back)) + NARROW_REACH);
        // It leaves above where it returns, or else to the right, so that opposite loops mirror each other.
        let (along, order) = (heading.turn_90(), out - back + Vec2::new(1e-6, 1e-3));
        let apart = along * (LEAST_WIDTH / 2.0).copysign(order.dot(along));
        (out, back) = (far + apart, far - apart);
    }
    // Between opposite sides, it passes on the side to which the ports are nearer.
    let lean = from_side.turned(1).outward().dot(from.to_vec2() + to.to_vec2() + default.outward());
    let is_clockwise =
        to_side == from_side.turned(-1) || to_side == from_side.opposite() && lean < 0.0;
    let turn = if is_clockwise { -1 } else { 1 };
    let mut polyline = vec![from, out];
    let (mut side, mut passed) = (from_side, from_side);
    while side != to_side {
        (passed, side) = (side, side.turned(turn));
        polyline.push(on_ring(on_ring(out, passed), side));
    }
    polyline.extend([back, to]);
    let stays_outside = |point: Point| !rect.inflate(2.0, 2.0).contains(point);
    let last = polyline.len() - 2;
    let points = round_corners(&polyline, |index, corner| {
        corner.shrunk_until(|corner| {
            index == 1
                || index == last
                || [0.25, 0.5, 0.75].iter().all(|&share| stays_outside(corner.at(share)))
        })
    });
    (points, passed)
}

/// The sides that an end's port offers, if it names any: `default` and its opposite first.
fn preferred_sides(end: &End, default: Side) -> impl Iterator<Item = Side> {
    let named = end.port.compass.map(Side::towards);
    let across = [default.turned(1), default.turned(-1)];
    let sides = [default, default.opposite()].into_iter().chain(named).chain(across);
    sides.filter(|&side| !end.candidates.is_empty() && end.may_leave_by(side))
}
