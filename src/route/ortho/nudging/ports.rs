//! The ports of each side: their order, the gaps between them, and where they would look best.

use super::drawing::{Drawing, Var, var_of};
use crate::model::NodeId;
use crate::model::structure::Outline;
use crate::route::ortho::plane::{self, Coord, Dim, EPSILON, POINT, STEP, Span, X, Y, dim_of};
use crate::route::ortho::route::{HEAD, NodeSide, TAIL};

/// The line that shows between an arrowhead and the next bend or crossing.
const ARROW_SHAFT: Coord = 5 * POINT;
/// How far a fixed port oversteps its range, sooner than let two edges look like one.
const RANGE_OVERSTEP: Coord = POINT;

/// Lengths are from the low end of the side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Port {
    pub node_side: NodeSide,
    pub var: Var,
    pub candidate: Option<FixedPort>,
    pub straight: bool,
    pub ideal: Coord,
    /// The least distance from the port or the corner below, and to the corner above.
    pub room_below: Coord,
    pub room_to_corner: Coord,
}

/// A [`Candidate`](crate::route::ortho::fixed ports::Fixed port) on a side that may have grown.
#[derive(Debug, Clone, Copy)]
pub(super) struct FixedPort {
    pub preferred: Coord,
    range: Span,
    is_firm: bool,
}

impl Port {
    pub(super) fn is_fixed(&self) -> bool {
        self.candidate.is_some()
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
            arrange(drawing, dim, side);
        }
        Self { dim, ports, clearances }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[Port]> {
        self.ports.chunk_by(|a, b| a.node_side == b.node_side)
    }

    /// The ports of the two opposite sides of each body that has any.
    pub(super) fn of(&self, body: usize) -> &[Port] {
        let start = self.ports.partition_point(|port| port.node_side.body < body);
        let end = self.ports.partition_point(|port| port.node_side.body <= body);
        &self.ports[start..end]
    }
}

fn length_of(drawing: &Drawing, dim: Dim, body: usize) -> Coord {
    match drawing.sizes.get(body) {
        Some(size) => size[dim],
        None if drawing.boxes_move() => Coord::MAX / 4,
        None => drawing.input.bodies[body][dim].length(),
    }
}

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
                candidate: candidate.map(|candidate| FixedPort {
                    preferred: place(candidate.offset),
                    range: Span::between(place(candidate.range.low), place(candidate.range.high)),
                    is_firm: candidate.is_firm,
                }),
                straight: route.is_straight(),
                ideal: candidate.map_or(0, |candidate| place(candidate.offset)),
                room_below: 0,
                room_to_corner: 0,
            });
        }
    }
    ports.sort_unstable_by_key(|port| {
        (port.node_side, drawing.at[dim][port.var], port.var, !port.is_fixed())
    });
    ports.dedup_by_key(|port| (port.node_side, port.var));
    ports
}

/// Divides a side among its ports. The free ones between two fixed ports share the room there.
fn arrange(drawing: &Drawing, dim: Dim, ports: &mut [Port]) {
    let (body, gap) = (ports[0].node_side.body, drawing.input.gap);
    let length = length_of(drawing, dim, body);
    let usual = drawing.input.corner_room(body, dim, length);
    let spare = length - gap * (ports.len() as Coord - 1);
    let least_corner = (usual - length / 10).max(usual / 2);
    let corner = (spare / 2).clamp(least_corner, usual);
    let port_range = Span::between(least_corner, length - least_corner);
    let least_pitch = make_way(ports, port_range, gap);
    let mut below = None;
    for run in ports.split_inclusive_mut(Port::is_fixed) {
        let above = run.last().filter(|port| port.is_fixed()).map(|port| port.ideal);
        let free = run.len() - usize::from(above.is_some());
        let needed = free as Coord * least_pitch;
        let low = below.unwrap_or(above.map_or(corner, |above| corner.min(above - needed)));
        let last = length - corner;
        let high = above.unwrap_or(below.map_or(last, |below| last.max(below + needed)));
        let intervals = run.len() as Coord - Coord::from(below.is_none());
        let pitch = ((high - low) / intervals.max(1)).clamp(EPSILON, gap);
        for (index, port) in run.iter_mut().enumerate() {
            port.room_below = if index == 0 && below.is_none() { low } else { pitch };
            port.room_to_corner = if above.is_some() { 0 } else { length - high };
        }
        let range =
            Span { low: low + below.map_or(0, |_| pitch), high: high - above.map_or(0, |_| pitch) };
        let widest = (length / (free as Coord + 1)).min(2 * gap);
        spread(&mut run[..free], range, pitch, widest);
        below = above;
    }
}

/// Moves fixed ports, as little as it can and within their range, until all ports fit at a pitch.
/// Returns that pitch, which is the less the more crowded the side is.
fn make_way(ports: &mut [Port], port_range: Span, gap: Coord) -> Coord {
    if !ports.iter().any(Port::is_fixed) {
        return gap;
    }
    let limits_at = |pitch: Coord| {
        let range = |candidate: FixedPort| match pitch {
            _ if candidate.is_firm && pitch > gap / 3 => Span::around(candidate.preferred, 0),
            _ if pitch > gap / 5 => candidate.range,
            _ => candidate.range.widened(RANGE_OVERSTEP.min(port_range.length() / 16)),
        };
        pushed(ports.iter().map(|port| port.candidate.map_or(port_range, range)).collect(), pitch)
    };
    let mut pitch = gap * 2 / 3;
    let mut limits = limits_at(pitch);
    while pitch > EPSILON && limits.iter().any(|limit| limit.length() < 0) {
        pitch -= pitch / 8;
        limits = limits_at(pitch);
    }
    let soft = ports.iter().zip(limits).map(|(port, limit)| match port.is_fixed() {
        true => Span::around(limit.nearest(port.ideal), 0),
        false => limit,
    });
    let places = pushed(soft.collect(), pitch);
    for (port, place) in ports.iter_mut().zip(places).filter(|(port, _)| port.is_fixed()) {
        port.ideal = place.middle();
    }
    pitch
}

/// Raises the low ends of spans from the first on, and lowers their high ends from the last on,
/// until each is a pitch beyond its neighbour's.
fn pushed(mut spans: Vec<Span>, pitch: Coord) -> Vec<Span> {
    for index in 1..spans.len() {
        spans[index].low = spans[index].low.max(spans[index - 1].low + pitch);
    }
    for index in (1..spans.len()).rev() {
        spans[index - 1].high = spans[index - 1].high.min(spans[index].high - pitch);
    }
    spans
}

/// Spaces ports evenly, with the straight ones in the middle.
fn spread(ports: &mut [Port], range: Span, pitch: Coord, widest: Coord) {
    let last = ports.len() as Coord - 1;
    let straight =
        || ports.iter().zip(0..).filter(|(port, _)| port.straight).map(|(_, index)| index);
    // In halves of a place.
    let middle: Coord = straight().min().unwrap_or(0) + straight().max().unwrap_or(last);
    let spacing = (range.length() / middle.max(2 * last - middle).max(1)).min(widest).max(pitch);
    let starts = Span::between(range.low, range.high - spacing * last);
    let first = starts.nearest(range.middle() - spacing * middle / 2);
    for (port, index) in ports.iter_mut().zip(0..) {
        port.ideal = first + spacing * index;
    }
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
            // It needs twice that if a fixed port may have all the others on one side.
            let thirds = 1 + Coord::from(side.iter().any(Port::is_fixed));
            let pitch = if given[dim] < input.gap { input.gap * thirds / 3 } else { input.gap };
            let spanned = pitch * (side.len() as Coord - 1);
            let is_box = matches!(input.structure.nodes.raw[node].outline, Outline::Box);
            let needed = if is_box { spanned + pitch * 2 / 3 } else { spanned * 5 / 4 };
            let needed = (needed / (2 * STEP) + 1) * 2 * STEP;
            let size = &mut drawing.sizes[node];
            size[dim] = size[dim].max(needed);
            if input.is_regular(NodeId::from(node)) {
                size[1 - dim] = size[dim];
            }
        }
    }
}
