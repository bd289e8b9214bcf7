//! The ports of each side: their order, the gaps between them, and where they would look best.

use super::frame::{Frame, Rail, rail_of};
use crate::model::structure::Outline;
use crate::route::ortho::plane::{self, Coord, Dim, HAIR, POINT, STEP, Span, X, Y, dim_of};
use crate::route::ortho::wire::{Dock, HEAD, TAIL};

/// The line that shows between an arrowhead and the next bend or crossing.
const ARROW_SHAFT: Coord = 5 * POINT;
/// How far a pin oversteps its play, sooner than let two edges look like one.
const LAST_PLAY: Coord = POINT;

/// Lengths are from the low end of the side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Port {
    pub dock: Dock,
    pub rail: Rail,
    pub pin: Option<Hold>,
    pub straight: bool,
    pub ideal: Coord,
    /// The least distance from the port or the corner below, and to the corner above.
    pub room_below: Coord,
    pub room_to_corner: Coord,
}

/// A [`Pin`](crate::route::ortho::pins::Pin) on a side that may have grown.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hold {
    pub home: Coord,
    play: Span,
    is_firm: bool,
}

impl Port {
    pub(super) fn is_pinned(&self) -> bool {
        self.pin.is_some()
    }
}

/// What one pass needs to know about the sides of all bodies.
pub(super) struct Docks {
    pub dim: Dim,
    /// The ports that slide in this dimension, side after side and in order.
    ports: Vec<Port>,
    /// For the rail of each body's border, how far segments stay from it.
    pub clearances: Vec<Coord>,
}

impl Docks {
    pub(super) fn new(frame: &Frame, dim: Dim) -> Self {
        let site = frame.site;
        let mut clearances = vec![site.gap; 2 * site.bodies.len()];
        for wire in &frame.wires {
            for end in [TAIL, HEAD].into_iter().filter(|&end| dim_of(wire.docks[end].side) == dim) {
                let arrow = plane::fixed(site.end(wire.edge, end).arrow_length);
                let clearance = &mut clearances[rail_of(wire.docks[end])];
                *clearance = (*clearance).max(if arrow > 0 { arrow + ARROW_SHAFT } else { 0 });
            }
        }
        let mut ports = ports(frame, dim);
        for side in ports.chunk_by_mut(|a, b| a.dock == b.dock) {
            arrange(frame, dim, side);
        }
        Self { dim, ports, clearances }
    }

    pub(super) fn sides(&self) -> impl Iterator<Item = &[Port]> {
        self.ports.chunk_by(|a, b| a.dock == b.dock)
    }

    /// The ports of the two opposite sides of each body that has any.
    pub(super) fn of(&self, body: usize) -> &[Port] {
        let start = self.ports.partition_point(|port| port.dock.body < body);
        let end = self.ports.partition_point(|port| port.dock.body <= body);
        &self.ports[start..end]
    }
}

fn length_of(frame: &Frame, dim: Dim, body: usize) -> Coord {
    match frame.sizes.get(body) {
        Some(size) => size[dim],
        None if frame.is_full() => Coord::MAX / 4,
        None => frame.site.bodies[body][dim].length(),
    }
}

fn ports(frame: &Frame, dim: Dim) -> Vec<Port> {
    let mut ports = Vec::new();
    for wire in &frame.wires {
        for end in [TAIL, HEAD].into_iter().filter(|&end| dim_of(wire.docks[end].side) != dim) {
            let (dock, pin) = (wire.docks[end], frame.pin(wire, end));
            let (length, given) = (length_of(frame, dim, dock.body), frame.site.bodies[dock.body]);
            let growth = length as f64 / given[dim].length() as f64;
            let place = |offset: Coord| length / 2 + (offset as f64 * growth) as Coord;
            ports.push(Port {
                dock,
                rail: wire.port(end),
                pin: pin.map(|pin| Hold {
                    home: place(pin.offset),
                    play: Span::between(place(pin.play.low), place(pin.play.high)),
                    is_firm: pin.is_firm,
                }),
                straight: wire.is_straight(),
                ideal: pin.map_or(0, |pin| place(pin.offset)),
                room_below: 0,
                room_to_corner: 0,
            });
        }
    }
    ports.sort_unstable_by_key(|port| {
        (port.dock, frame.at[dim][port.rail], port.rail, !port.is_pinned())
    });
    ports.dedup_by_key(|port| (port.dock, port.rail));
    ports
}

/// Divides a side among its ports. The free ones between two pins share the room there.
fn arrange(frame: &Frame, dim: Dim, ports: &mut [Port]) {
    let (body, gap) = (ports[0].dock.body, frame.site.gap);
    let length = length_of(frame, dim, body);
    let usual = frame.site.corner_room(body, dim, length);
    let spare = length - gap * (ports.len() as Coord - 1);
    let least_corner = (usual - length / 10).max(usual / 2);
    let corner = (spare / 2).clamp(least_corner, usual);
    let frontage = Span::between(least_corner, length - least_corner);
    let least_pitch = make_way(ports, frontage, gap);
    let mut below = None;
    for run in ports.split_inclusive_mut(Port::is_pinned) {
        let above = run.last().filter(|port| port.is_pinned()).map(|port| port.ideal);
        let free = run.len() - usize::from(above.is_some());
        let needed = free as Coord * least_pitch;
        let low = below.unwrap_or(above.map_or(corner, |above| corner.min(above - needed)));
        let last = length - corner;
        let high = above.unwrap_or(below.map_or(last, |below| last.max(below + needed)));
        let intervals = run.len() as Coord - Coord::from(below.is_none());
        let pitch = ((high - low) / intervals.max(1)).clamp(HAIR, gap);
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

/// Moves pins, as little as it can and within their play, until all ports fit at a pitch.
/// Returns that pitch, which is the less the more crowded the side is.
fn make_way(ports: &mut [Port], frontage: Span, gap: Coord) -> Coord {
    if !ports.iter().any(Port::is_pinned) {
        return gap;
    }
    let limits_at = |pitch: Coord| {
        let play = |pin: Hold| match pitch {
            _ if pin.is_firm && pitch > gap / 3 => Span::around(pin.home, 0),
            _ if pitch > gap / 5 => pin.play,
            _ => pin.play.widened(LAST_PLAY.min(frontage.length() / 16)),
        };
        pushed(ports.iter().map(|port| port.pin.map_or(frontage, play)).collect(), pitch)
    };
    let mut pitch = gap * 2 / 3;
    let mut limits = limits_at(pitch);
    while pitch > HAIR && limits.iter().any(|limit| limit.length() < 0) {
        pitch -= pitch / 8;
        limits = limits_at(pitch);
    }
    let wishes = ports.iter().zip(limits).map(|(port, limit)| match port.is_pinned() {
        true => Span::around(limit.nearest(port.ideal), 0),
        false => limit,
    });
    let places = pushed(wishes.collect(), pitch);
    for (port, place) in ports.iter_mut().zip(places).filter(|(port, _)| port.is_pinned()) {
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
pub(super) fn grow_for_ports(frame: &mut Frame) {
    if !frame.site.grows.contains(&true) {
        return;
    }
    let site = frame.site;
    for dim in [X, Y] {
        for side in ports(frame, dim).chunk_by(|a, b| a.dock == b.dock) {
            let node = side[0].dock.body;
            if frame.site.grows.get(node) != Some(&true) {
                continue;
            }
            let given = site.bodies[node].map(Span::length);
            // A dot grows only so far that its edges can be told apart.
            // It needs twice that if a pin may have all the others on one side.
            let thirds = 1 + Coord::from(side.iter().any(Port::is_pinned));
            let pitch = if given[dim] < site.gap { site.gap * thirds / 3 } else { site.gap };
            let spanned = pitch * (side.len() as Coord - 1);
            let is_box = matches!(site.structure.nodes[node].outline, Outline::Box);
            let needed = if is_box { spanned + pitch * 2 / 3 } else { spanned * 5 / 4 };
            let needed = (needed / (2 * STEP) + 1) * 2 * STEP;
            let size = &mut frame.sizes[node];
            size[dim] = size[dim].max(needed);
            if site.is_regular(node) {
                size[1 - dim] = size[dim];
            }
        }
    }
}
