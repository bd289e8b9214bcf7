//! Brings stretched nodes back to their sizes.
//!
//! What stands between the edges of one side, such as a label, can hold their ports farther apart
//! than the node is wide. The paper lets the node grow. Where it may not, or not so far, the ports
//! that are out of reach get a jog each, nested so that none cross.

use std::cell::LazyCell;
use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::{Drawing, Var, var_of, vars_of};
use super::objects;
use super::ports::{Port, SidePorts, is_crowded};
use crate::model::NodeId;
use crate::route::ortho::plane::{Coord, EPSILON, POINT, STEP, Span, sign_of};
use crate::route::ortho::route::{HEAD, NodeSide, TAIL};

/// Returns whether any jog was added, or any side has a new middle.
pub(super) fn restore_sizes(drawing: &mut Drawing, sides: &SidePorts) -> bool {
    if !drawing.boxes_move() {
        return false;
    }
    let dim = sides.dim;
    let mut jogs: FxHashMap<(NodeSide, Var), [Var; 2]> = FxHashMap::default();
    let mut has_grown = false;
    let trunks = crowded_trunks(drawing, sides);
    for node in 0..drawing.sizes.len() {
        let (span, size) = (drawing.span(dim, vars_of(node)), drawing.sizes[node][dim]);
        let ports = sides.of(node);
        let needed = size - drawing.stretches[node][dim];
        let allowed = if drawing.input.stretches(NodeId::from(node)) { 2 * needed } else { size };
        if (size + POINT..=allowed).contains(&span.length()) && !ports.iter().any(Port::is_fixed) {
            let kept = span.length() / (2 * STEP) * 2 * STEP;
            (drawing.sizes[node][dim], drawing.stretches[node][dim]) = (kept, kept - needed);
            has_grown = true;
            continue;
        }
        let strays = |port: &Port| {
            let miss = (drawing.at[dim][port.var] - span.low - port.ideal).abs();
            (port.is_fixed() && miss > 0) || (port.is_tip && miss > POINT)
        };
        if span.length() <= allowed && !ports.iter().any(strays) {
            continue;
        }
        let low = match drawing.input.policy.ranks_follow(dim) {
            true => drawing.at[dim][drawing.rank_lines[node]] - size / 2,
            false => best_place(drawing, sides, ports, span, size),
        };
        let span = Span::between(low, low + size);
        drawing.at[dim][2 * node..][..2].copy_from_slice(&[span.low, span.high]);
        for side in ports.chunk_by(|a, b| a.node_side == b.node_side) {
            let places = within_reach(&drawing.at[dim], side, span);
            for (index, (port, place)) in side.iter().zip(places).enumerate() {
                let now = drawing.at[dim][port.var];
                let is_trunk = trunks.contains(&(port.node_side, port.var));
                if place != now || is_trunk {
                    let depth = match place.cmp(&now) {
                        Ordering::Greater => index + 1,
                        Ordering::Less => side.len() - index,
                        Ordering::Equal => {
                            drawing.at[dim][port.var] -= 1;
                            side.len() + index + 1
                        }
                    };
                    let base = drawing.at[1 - dim][var_of(port.node_side)];
                    let beside = base + sign_of(port.node_side.side) * depth as Coord * EPSILON;
                    let vars = [drawing.add_var(dim, place), drawing.add_var(1 - dim, beside)];
                    drawing.parted[dim].extend(is_trunk.then_some(vars[0]));
                    jogs.insert((port.node_side, port.var), vars);
                }
            }
        }
    }
    if jogs.is_empty() {
        return has_grown;
    }
    for route in &mut drawing.routes {
        for _ in [TAIL, HEAD] {
            if let Some(&vars) = jogs.get(&(route.sides[TAIL], route.port(TAIL))) {
                route.coords.splice(1..1, vars);
            }
            route.reverse();
        }
    }
    true
}

/// The ports on crowded sides whose line also carries edges that end elsewhere. These keep
/// `edgesep` from its neighbours, so it needs a jog even where it is in its place.
fn crowded_trunks(drawing: &Drawing, sides: &SidePorts) -> FxHashSet<(NodeSide, Var)> {
    let on_var = LazyCell::new(|| objects::segments(drawing, sides));
    let crowded = sides.iter().filter(|side| is_crowded(side, drawing.input.gap));
    let ports = crowded.flatten().map(|port| (port.node_side, port.var));
    ports.filter(|&(side, var)| on_var[var].is_some_and(|it| !it.belongs_to(side))).collect()
}

/// The low end at which a node of this size, within `stretched`, leaves most ports alone.
fn best_place(
    drawing: &Drawing,
    sides: &SidePorts,
    ports: &[Port],
    stretched: Span,
    size: Coord,
) -> Coord {
    let at = &drawing.at[sides.dim];
    let lows = Span::between(stretched.low, stretched.high - size);
    let sample = ports.iter().step_by(ports.len() / 8 + 1);
    let candidates = sample.map(|port| lows.nearest(at[port.var] - port.ideal));
    let moved = |&low: &Coord| {
        let sides = ports.chunk_by(|a, b| a.node_side == b.node_side);
        let places = sides.flat_map(|side| within_reach(at, side, Span::between(low, low + size)));
        let count = places.zip(ports).filter(|(place, port)| *place != at[port.var]).count();
        (count, (low - lows.middle()).abs())
    };
    let candidates = candidates.chain([lows.low, lows.middle(), lows.high]);
    candidates.min_by_key(moved).unwrap_or(lows.low)
}

/// The places nearest to the present ones at which the ports of a side fit on `span`.
fn within_reach(at: &[Coord], side: &[Port], span: Span) -> Vec<Coord> {
    let fixed = |port: &Port| (port.is_fixed() || port.is_tip).then_some(span.low + port.ideal);
    let mut least = span.low;
    let mut places = Vec::with_capacity(side.len());
    for port in side {
        least = fixed(port).unwrap_or(least + port.room_below);
        places.push(fixed(port).unwrap_or(at[port.var].max(least)));
    }
    let mut most = span.high - side[side.len() - 1].room_to_corner;
    for (port, place) in side.iter().zip(&mut places).rev() {
        *place = fixed(port).unwrap_or(most.min(*place));
        most = *place - port.room_below;
    }
    places
}
