//! The ports of each node side, in the order of their routes, and the size that they need.

use super::drawing::{Drawing, Var, var_of};
use super::port_spacing;
use crate::model::NodeId;
use crate::model::structure::Outline;
use crate::route::ortho::plane::{self, Coord, Dim, POINT, STEP, Span, X, Y, dim_of};
use crate::route::ortho::route::{HEAD, NodeSide, TAIL};

/// The line that shows between an arrowhead and the next bend or crossing.
const ARROW_SHAFT: Coord = 5 * POINT;

/// Where routes meet a side. Lengths are from the low end of the side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Port {
    pub node_side: NodeSide,
    pub var: Var,
    pub fixed: Option<FixedPort>,
    pub straight: bool,
    pub of_loop: bool,
    /// It is alone on a side of a diamond, and takes the middle even at the price of a jog.
    pub is_tip: bool,
    /// Where it would look best.
    pub ideal: Coord,
    /// The least distance from the port or the corner below, and to the corner above.
    pub room_below: Coord,
    pub room_to_corner: Coord,
}

/// A port candidate on a side that may have grown.
#[derive(Debug, Clone, Copy)]
pub(super) struct FixedPort {
    pub preferred: Coord,
    pub range: Span,
    pub is_firm: bool,
}

impl Port {
    pub(super) fn is_fixed(&self) -> bool {
        self.fixed.is_some()
    }
}

/// What one pass needs to know about the sides of all bodies.
pub(super) struct SidePorts {
    pub dim: Dim,
    /// The ports that slide in this dimension, side after side and in order.
    ports: Vec<Port>,
    /// For the variable of each body's border, how far segments stay from it.
    pub clearances: Vec<Coord>,
}

impl SidePorts {
    pub(super) fn new(drawing: &Drawing, dim: Dim) -> Self {
        let input = drawing.input;
        let mut clearances = vec![input.gap; 2 * input.bodies.len()];
        for route in &drawing.routes {
            for end in [TAIL, HEAD].into_iter().filter(|&end| dim_of(route.sides[end].side) == dim)
            {
                let arrow = plane::fixed(input.end(route.edge, end).arrow_length);
                let clearance = &mut clearances[var_of(route.sides[end])];
                *clearance = (*clearance).max(if arrow > 0 { arrow + ARROW_SHAFT } else { 0 });
            }
        }
        let mut ports = ports(drawing, dim);
        for side in ports.chunk_by_mut(|a, b| a.node_side == b.node_side) {
            let length = length_of(drawing, dim, side[0].node_side.body);
            port_spacing::arrange(input, dim, length, side);
            if let [lone] = side {
                lone.is_tip = input.is_diamond(lone.node_side.body);
            }
        }
        Self { dim, ports, clearances }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[Port]> {
        self.ports.chunk_by(|a, b| a.node_side == b.node_side)
    }

    pub(super) fn are_crowded(&self, gap: Coord) -> bool {
        self.iter().any(|side| is_crowded(side, gap))
    }

    /// The ports of the two opposite sides of each body that has any.
    pub(super) fn of(&self, body: usize) -> &[Port] {
        let start = self.ports.partition_point(|port| port.node_side.body < body);
        let end = self.ports.partition_point(|port| port.node_side.body <= body);
        &self.ports[start..end]
    }
}

/// Whether a side has no room to keep its ports `gap` apart.
pub(super) fn is_crowded(side: &[Port], gap: Coord) -> bool {
    side[1..].iter().any(|port| port.room_below < gap - POINT / 8)
}

/// The length that a body's sides will have. A cluster that may move grows as far as it must.
fn length_of(drawing: &Drawing, dim: Dim, body: usize) -> Coord {
    match drawing.sizes.get(body) {
        Some(size) => size[dim],
        None if drawing.boxes_move() => Coord::MAX / 4,
        None => drawing.input.bodies[body][dim].length(),
    }
}

/// The ports that slide in `dim`. Routes that share a variable share a port.
fn ports(drawing: &Drawing, dim: Dim) -> Vec<Port> {
    let mut ports = Vec::new();
    for route in &drawing.routes {
        for end in [TAIL, HEAD].into_iter().filter(|&end| dim_of(route.sides[end].side) != dim) {
            let (node_side, candidate) = (route.sides[end], drawing.candidate(route, end));
            let (length, given) =
                (length_of(drawing, dim, node_side.body), drawing.input.bodies[node_side.body]);
            let growth = length as f64 / given[dim].length() as f64;
            let place = |offset: Coord| length / 2 + (offset as f64 * growth) as Coord;
            ports.push(Port {
                node_side,
                var: route.port(end),
                fixed: candidate.map(|candidate| FixedPort {
                    preferred: place(candidate.offset),
                    range: Span::between(place(candidate.range.low), place(candidate.range.high)),
                    is_firm: candidate.is_firm,
                }),
                straight: route.is_straight(),
                of_loop: route.is_loop(),
                is_tip: false,
                ideal: candidate.map_or(0, |candidate| place(candidate.offset)),
                room_below: 0,
                room_to_corner: 0,
            });
        }
    }
    ports.sort_by_key(|port| {
        (port.node_side, drawing.at[dim][port.var], port.var, !port.is_fixed())
    });
    ports.dedup_by_key(|port| (port.node_side, port.var));
    ports
}

/// Enlarges the nodes that may grow until their ports fit. Round nodes stay round.
pub(super) fn grow_for_ports(drawing: &mut Drawing) {
    if !drawing.input.grows.contains(&true) {
        return;
    }
    let input = drawing.input;
    for dim in [X, Y] {
        for side in ports(drawing, dim).chunk_by(|a, b| a.node_side == b.node_side) {
            let node = side[0].node_side.body;
            if drawing.input.grows.raw.get(node) != Some(&true) {
                continue;
            }
            let given = input.bodies[node].map(Span::length);
            // A dot grows only so far that its edges can be told apart.
            // It needs twice that if a fixed port may leave the others only a part of the side.
            let thirds = 1 + Coord::from(side.iter().any(Port::is_fixed));
            let pitch = if given[dim] < input.gap { input.gap * thirds / 3 } else { input.gap };
            // A port in the middle of the side stays there, whichever half the others take.
            let last = side.len() - 1;
            let is_firm = |port: &Port| port.fixed.is_some_and(|fixed| fixed.is_firm);
            let halves = side.iter().position(is_firm).map(|at| 2 * at.max(last - at));
            let spanned = pitch * halves.unwrap_or(last) as Coord;
            let is_box = matches!(input.structure.nodes.raw[node].outline, Outline::Box);
            // Other shapes lose a share of the side at each corner.
            let usual = input.corner_room(node, dim, given[dim]);
            let lost = port_spacing::least_corner(usual, given[dim]) as f64 / given[dim] as f64;
            let needed = match is_box {
                true => spanned + pitch * 2 / 3,
                false => (spanned as f64 / (1.0 - 2.0 * lost).max(0.4)) as Coord,
            };
            let needed = (needed / (2 * STEP) + 1) * 2 * STEP;
            let size = &mut drawing.sizes[node];
            size[dim] = size[dim].max(needed);
            if input.is_regular(NodeId::from(node)) {
                size[1 - dim] = size[dim];
            }
        }
    }
}
