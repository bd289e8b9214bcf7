//! Divides a node side among its ports, whose order is settled.
//!
//! The paper spaces ports evenly. Here fixed ports come first, and the free ones between two of them
//! share the room there. The pitch, from one port to the next, is `edgesep` where that fits.
//! The fractions were tuned on the north, rome and zoo graphs and the callers' files.

use super::ports::{FixedPort, Port};
use crate::route::ortho::input::{Input, STUB};
use crate::route::ortho::plane::{Coord, Dim, EPSILON, POINT, Span};

/// How far a fixed port oversteps its range, sooner than let two edges look like one.
const RANGE_OVERSTEP: Coord = POINT;

/// Sets the ideal place and the least distances of each port on a side of this `length`.
pub(super) fn arrange(input: &Input, dim: Dim, length: Coord, ports: &mut [Port]) {
    let gap = input.gap;
    // On a crowded side, ports come nearer to the corners before they come nearer to each other.
    let usual = input.corner_room(ports[0].node_side.body, dim, length);
    let spare = length - gap * (ports.len() as Coord - 1);
    let least_corner = least_corner(usual, length);
    let corner = (spare / 2).clamp(least_corner, usual);
    let least_pitch = place_fixed(ports, Span::between(least_corner, length - least_corner), gap);
    // A run is some free ports and the fixed one `above` them. That of the last run lies `below`.
    let mut below = None;
    for run in ports.split_inclusive_mut(Port::is_fixed) {
        let above = run.last().filter(|port| port.is_fixed()).map(|port| port.ideal);
        let free = run.len() - usize::from(above.is_some());
        let (needed, last) = (free as Coord * least_pitch, length - corner);
        let (low, high) = match (below, above) {
            (Some(below), Some(above)) => (below, above),
            (Some(below), None) => (below, last.max(below + needed)),
            (None, Some(above)) => (corner.min(above - needed), above),
            (None, None) => (corner, last),
        };
        let intervals = run.len() as Coord - Coord::from(below.is_none());
        let pitch = ((high - low) / intervals.max(1)).clamp(EPSILON, gap);
        for (index, port) in run.iter_mut().enumerate() {
            port.room_below = if index == 0 && below.is_none() { low } else { pitch };
            port.room_to_corner = if above.is_some() { 0 } else { length - high };
        }
        let [after, before] = [below, above].map(|fixed| fixed.map_or(0, |_| pitch));
        let widest = match run.iter().any(|port| port.of_loop) {
            true => STUB,
            false => (length / (free as Coord + 1)).min(2 * gap),
        };
        let range = Span { low: low + after, high: high - before };
        spread(&mut run[..free], range, pitch, widest, input.policy.has_ranks());
        below = above;
    }
}

/// How near to its corners the ports of a crowded side may come.
pub(super) fn least_corner(usual: Coord, length: Coord) -> Coord {
    (usual - length / 10).max(usual / 2)
}

/// Finds the largest pitch at which all ports fit within their ranges, and returns it. Fixed ports
/// move as little as that pitch allows.
fn place_fixed(ports: &mut [Port], free_range: Span, gap: Coord) -> Coord {
    if !ports.iter().any(Port::is_fixed) {
        return gap;
    }
    let limits_at = |pitch: Coord| {
        let range = |port: FixedPort| match pitch {
            _ if port.is_firm && pitch > gap / 3 => Span::around(port.preferred, 0),
            _ if pitch > gap / 5 => port.range,
            _ => port.range.widened(RANGE_OVERSTEP.min(free_range.length() / 16)),
        };
        pushed(ports.iter().map(|port| port.fixed.map_or(free_range, range)).collect(), pitch)
    };
    let mut pitch = gap;
    let mut limits = limits_at(pitch);
    while pitch > EPSILON && limits.iter().any(|limit| limit.length() < 0) {
        pitch -= pitch / 8;
        limits = limits_at(pitch);
    }
    let wanted = ports.iter().zip(limits).map(|(port, limit)| match port.is_fixed() {
        true => Span::around(limit.nearest(port.ideal), 0),
        false => limit,
    });
    let places = pushed(wanted.collect(), pitch);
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

/// Spaces ports evenly about the middle. To `keep_columns`, the straight ones are in the middle.
fn spread(ports: &mut [Port], range: Span, pitch: Coord, widest: Coord, keep_columns: bool) {
    let last = ports.len() as Coord - 1;
    let straight = || {
        ports
            .iter()
            .zip(0..)
            .filter(|(port, _)| port.straight && keep_columns)
            .map(|(_, index)| index)
    };
    // In halves of a place.
    let middle: Coord = straight().min().unwrap_or(0) + straight().max().unwrap_or(last);
    let spacing = (range.length() / middle.max(2 * last - middle).max(1)).min(widest).max(pitch);
    let starts = Span::between(range.low, range.high - spacing * last);
    let first = starts.nearest(range.middle() - spacing * middle / 2);
    for (port, index) in ports.iter_mut().zip(0..) {
        port.ideal = first + spacing * index;
    }
}
