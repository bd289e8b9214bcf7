//! Routes that heed no obstacle, for boxes that overlap or are walled in.

use crate::geometry::Side;
use crate::model::EdgeId;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{STEP, Span, X, Y, border, dim_of, index_of, rect, side_at};
use crate::route::ortho::route::{HEAD, NodeSide, OrthoRoute, TAIL};

pub(super) fn route(input: &Input, edge: EdgeId) -> OrthoRoute {
    let fitted = direct(input, edge).and_then(|route| input.fit_to_ports(route));
    fitted.unwrap_or_else(|| round_both(input, edge))
}

/// Whether any of the routes runs through the inside of a node.
pub(super) fn meet_nodes<'a>(input: &Input, routes: impl Iterator<Item = &'a OrthoRoute>) -> bool {
    let insides = index_of(input.nodes().iter().map(|node| node.map(|span| span.widened(-STEP))));
    let mut segments = routes.flat_map(OrthoRoute::segment_blocks);
    segments.any(|segment| insides.touching(rect(segment)).next().is_some())
}

/// Straight or with one bend, if the boxes lie apart.
fn direct(input: &Input, edge: EdgeId) -> Option<OrthoRoute> {
    let bodies = input.bodies_of(edge);
    let [tail, head] = bodies.map(|body| input.bodies[body]);
    let common = [X, Y].map(|dim| tail[dim].overlap(head[dim]));
    let [mut from, mut to] = [tail, head].map(|block| block.map(Span::middle));
    if let Some(dim) = [X, Y].into_iter().find(|&dim| common[dim].length() > 0) {
        if common[1 - dim].length() >= -4 * STEP {
            return None;
        }
        (from[dim], to[dim]) = (common[dim].middle(), common[dim].middle());
    }
    OrthoRoute::along(edge, [from, to].into_iter(), bodies, &input.bodies)
}

/// Out to a ring around both boxes, along it, and in again. Any two ports can be joined so.
fn round_both(input: &Input, edge: EdgeId) -> OrthoRoute {
    let terminals = &input.terminals[edge];
    let [tail, head] = input.bodies_of(edge).map(|body| input.bodies[body]);
    let ring = [X, Y].map(|dim| tail[dim].union(head[dim]).widened(2 * input.gap));
    let named = terminals.each_ref().map(|terminal| Some(terminal.candidates.first()?.side));
    let side = |end: usize| named[end].or(named[1 - end]).unwrap_or(Side::North);
    let sides = [TAIL, HEAD].map(|end| NodeSide { body: terminals[end].body, side: side(end) });
    let [mut from, mut to] = [TAIL, HEAD].map(|end| {
        let NodeSide { body, side } = sides[end];
        let fixed =
            terminals[end].candidate_on(side).map(|candidate| input.place_of(body, candidate));
        fixed.unwrap_or(input.port_range(body, side).middle())
    });
    let [out, back] = sides.map(|node_side| node_side.side);
    let on_ring = if out == back {
        if from == to {
            *(if named[HEAD].is_none() { &mut to } else { &mut from }) += STEP;
        }
        vec![out]
    } else if out == back.opposite() {
        vec![out, side_at(1 - dim_of(out), true), back]
    } else {
        vec![out, back]
    };
    let mut coords = vec![border(tail, out), from];
    coords.extend(on_ring.into_iter().map(|side| border(ring, side)));
    coords.extend([to, border(head, back)]);
    OrthoRoute { edge, sides, coords }
}
