//! Loops that name no two distinct ports.
//!
//! As in the paper, a loop takes neighbouring ports on the least used side. It starts an epsilon
//! wide and high, beyond the other ports, so it crosses nothing; nudging gives it its size.
//! A loop that names one port twice leaves and returns side by side, about that port.

use rustc_hash::FxHashMap;

use super::input::{Input, STUB};
use super::plane::{Coord, EPSILON, POINT, STEP, Span, border, dim_of, sign_of};
use super::route::{HEAD, NodeSide, OrthoRoute, TAIL};
use crate::geometry::Side;
use crate::model::{EdgeId, Net};

/// The width of a loop at a port that is only a point.
const NARROWEST: Coord = 3 * POINT;

/// Whether an edge is such a loop. Others are routed like any edge.
pub(super) fn is_plain(input: &Input, edge: EdgeId) -> bool {
    let [tail, head] = &input.terminals[edge];
    let has_two_ports = !tail.candidates.is_empty()
        && !head.candidates.is_empty()
        && tail.candidates != head.candidates;
    tail.body == head.body && !has_two_ports
}

/// Gives the ends of each loop that names one port twice two places within the port's range.
/// If other edges end there too, the tail stays with them.
pub(super) fn part_ends(input: &mut Input, edges: &[EdgeId]) {
    let mut sharers = FxHashMap::<Net, usize>::default();
    for net in input.terminals.iter().flatten().filter_map(|end| end.net) {
        *sharers.entry(net).or_default() += 1;
    }
    for &edge in edges {
        let [tail, head] = &mut input.terminals[edge];
        if tail.candidates.is_empty() || head.candidates.is_empty() {
            continue;
        }
        let node = input.bodies[tail.body];
        let is_alone = tail.net.is_none_or(|net| sharers[&net] <= 2);
        for (out, back) in tail.candidates.iter_mut().zip(&mut head.candidates) {
            let inward = if out.offset > 0 { -1 } else { 1 };
            if is_alone {
                out.offset = out.range.nearest(out.offset - inward * STUB / 2);
            }
            let reached = back.range.nearest(out.offset + inward * STUB);
            let least = NARROWEST.min(node[1 - dim_of(out.side)].length() / 4);
            back.offset = out.offset + inward * (reached - out.offset).abs().max(least);
            back.range = back.range.union(Span::around(back.offset, 0));
        }
        head.net = None;
    }
}

#[derive(Default)]
struct SideUse {
    ports: usize,
    last_port: Option<Coord>,
    loops: usize,
}

/// Adds a route for each of `edges`. Loops on one side nest.
pub(super) fn add(input: &Input, edges: &[EdgeId], routes: &mut Vec<OrthoRoute>) {
    let mut uses: FxHashMap<usize, [SideUse; 4]> = FxHashMap::default();
    for &edge in edges {
        uses.entry(input.terminals[edge][TAIL].body).or_default();
    }
    for route in routes.iter() {
        for (end, node_side) in route.sides.into_iter().enumerate() {
            if let Some(sides) = uses.get_mut(&node_side.body) {
                let used = &mut sides[node_side.side as usize];
                used.ports += 1;
                let has_room = route.port(end) + input.gap
                    < input.port_range(node_side.body, node_side.side).high;
                used.last_port = used.last_port.max(has_room.then(|| route.port(end)));
            }
        }
    }
    for &edge in edges {
        let body = input.terminals[edge][TAIL].body;
        let sides = uses.entry(body).or_default();
        let candidates = input.terminals[edge].iter().flat_map(|end| &end.candidates);
        let named: Vec<Side> = candidates.map(|candidate| candidate.side).collect();
        let allowed = Side::ALL.into_iter().filter(|side| named.is_empty() || named.contains(side));
        let side = allowed.min_by_key(|&side| {
            let used = &sides[side as usize];
            // The sides across the flow are those that other edges need least.
            let in_flow = side.axis() == input.structure.options.flow.axis();
            (used.ports + 2 * used.loops, in_flow, sign_of(side) < 0)
        });
        let side = side.unwrap_or(Side::East);
        let used = &mut sides[side as usize];
        used.loops += 1;
        routes.push(route(input, edge, NodeSide { body, side }, used));
    }
}

fn route(input: &Input, edge: EdgeId, node_side: NodeSide, used: &SideUse) -> OrthoRoute {
    let block = input.bodies[node_side.body];
    let (base, size) = (border(block, node_side.side), used.loops as Coord * EPSILON);
    let far = base + sign_of(node_side.side) * size;
    let candidates = input.terminals[edge].each_ref().map(|end| end.candidate_on(node_side.side));
    let coords = if let Some(candidate) = candidates[TAIL].or(candidates[HEAD]) {
        let at = input.place_of(node_side.body, candidate);
        let beside = if candidate.offset > 0 { at - size } else { at + STEP / 4 + size };
        match candidates {
            [Some(_), Some(head)] => {
                let back = input.place_of(node_side.body, head);
                let apart = if back > at { size } else { -size };
                vec![base, at - apart, far, back + apart, base]
            }
            [Some(_), None] => vec![base, at, far, beside, base],
            _ => vec![base, beside, far, at, base],
        }
    } else {
        let middle = block[1 - dim_of(node_side.side)].middle();
        let at = used.last_port.unwrap_or(middle) + STEP / 2;
        vec![base, at + size, far, at - size, base]
    };
    OrthoRoute { edge, sides: [node_side; 2], coords }
}
