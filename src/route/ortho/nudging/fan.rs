//! Brings stretched nodes back to their sizes.
//!
//! What stands between the edges of one side, such as a label, can hold their ports farther apart
//! than the node is wide. The paper lets the node grow. Where it may not, or not so far, the ports
//! that are out of reach get a jog each, nested so that none cross.

use rustc_hash::FxHashMap;

use super::docks::{Docks, Port};
use super::frame::{Frame, Rail, rail_of, rails_of};
use crate::route::ortho::plane::{Coord, HAIR, Span, sign_of};
use crate::route::ortho::wire::{Dock, HEAD, TAIL};

/// Returns whether any jog was added.
pub(super) fn restore_sizes(frame: &mut Frame, docks: &Docks) -> bool {
    if !frame.is_full() {
        return false;
    }
    let dim = docks.dim;
    let mut jogs: FxHashMap<(Dock, Rail), [Rail; 2]> = FxHashMap::default();
    for node in 0..frame.sizes.len() {
        let (span, size) = (frame.span(dim, rails_of(node)), frame.sizes[node][dim]);
        let ports = docks.of(node);
        let strays =
            |port: &Port| port.is_pinned() && frame.at[dim][port.rail] != span.low + port.ideal;
        let allowed = if frame.site.stretches(node) { 2 * size } else { size };
        if span.length() <= allowed && !ports.iter().any(strays) {
            continue;
        }
        let low = match frame.site.ranked == Some(dim) {
            true => frame.at[dim][frame.rank_lines[node]] - size / 2,
            false => best_place(frame, docks, ports, span, size),
        };
        let span = Span::between(low, low + size);
        frame.at[dim][2 * node..][..2].copy_from_slice(&[span.low, span.high]);
        for side in ports.chunk_by(|a, b| a.dock == b.dock) {
            let places = within_reach(&frame.at[dim], side, span);
            for (index, (port, place)) in side.iter().zip(places).enumerate() {
                let now = frame.at[dim][port.rail];
                if place != now {
                    let depth = if place > now { index + 1 } else { side.len() - index };
                    let base = frame.at[1 - dim][rail_of(port.dock)];
                    let beside = base + sign_of(port.dock.side) * depth as Coord * HAIR;
                    let rails = [frame.add_rail(dim, place), frame.add_rail(1 - dim, beside)];
                    jogs.insert((port.dock, port.rail), rails);
                }
            }
        }
    }
    if jogs.is_empty() {
        return false;
    }
    for wire in &mut frame.wires {
        for _ in [TAIL, HEAD] {
            if let Some(&rails) = jogs.get(&(wire.docks[TAIL], wire.port(TAIL))) {
                wire.stops.splice(1..1, rails);
            }
            wire.reverse();
        }
    }
    true
}

/// The low end at which a node of this size, within `stretched`, leaves most ports alone.
fn best_place(frame: &Frame, docks: &Docks, ports: &[Port], stretched: Span, size: Coord) -> Coord {
    let at = &frame.at[docks.dim];
    let lows = Span::between(stretched.low, stretched.high - size);
    let sample = ports.iter().step_by(ports.len() / 8 + 1);
    let candidates = sample.map(|port| lows.nearest(at[port.rail] - port.ideal));
    let moved = |&low: &Coord| {
        let sides = ports.chunk_by(|a, b| a.dock == b.dock);
        let places = sides.flat_map(|side| within_reach(at, side, Span::between(low, low + size)));
        let count = places.zip(ports).filter(|(place, port)| *place != at[port.rail]).count();
        (count, (low - lows.middle()).abs())
    };
    let candidates = candidates.chain([lows.low, lows.middle(), lows.high]);
    candidates.min_by_key(moved).unwrap_or(lows.low)
}

/// The places nearest to the present ones at which the ports of a side fit on `span`.
fn within_reach(at: &[Coord], side: &[Port], span: Span) -> Vec<Coord> {
    let pinned = |port: &Port| port.is_pinned().then_some(span.low + port.ideal);
    let mut least = span.low;
    let mut places = Vec::with_capacity(side.len());
    for port in side {
        least = pinned(port).unwrap_or(least + port.room_below);
        places.push(pinned(port).unwrap_or(at[port.rail].max(least)));
    }
    let mut most = span.high - side[side.len() - 1].room_to_corner;
    for (port, place) in side.iter().zip(&mut places).rev() {
        *place = pinned(port).unwrap_or(most.min(*place));
        most = *place - port.room_below;
    }
    places
}
