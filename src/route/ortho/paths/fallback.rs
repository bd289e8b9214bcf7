//! Routes that heed no obstacle, for boxes that overlap or are walled in.

use crate::geometry::Side;
use crate::route::ortho::plane::{STEP, Span, X, Y, border, dim_of, side_at};
use crate::route::ortho::site::Site;
use crate::route::ortho::wire::{Dock, HEAD, TAIL, Wire};

pub(super) fn wire(site: &Site, edge: usize) -> Wire {
    let fitted = direct(site, edge).and_then(|wire| site.fit_to_pins(wire));
    fitted.unwrap_or_else(|| round_both(site, edge))
}

/// Straight or with one bend, if the boxes lie apart.
fn direct(site: &Site, edge: usize) -> Option<Wire> {
    let bodies = site.bodies_of(edge);
    let [tail, head] = bodies.map(|body| site.bodies[body]);
    let common = [X, Y].map(|dim| tail[dim].overlap(head[dim]));
    let [mut from, mut to] = [tail, head].map(|block| block.map(Span::middle));
    if let Some(dim) = [X, Y].into_iter().find(|&dim| common[dim].length() > 0) {
        if common[1 - dim].length() >= -4 * STEP {
            return None;
        }
        (from[dim], to[dim]) = (common[dim].middle(), common[dim].middle());
    }
    Wire::along(edge, [from, to].into_iter(), bodies, &site.bodies)
}

/// Out to a ring around both boxes, along it, and in again. Any two ports can be joined so.
fn round_both(site: &Site, edge: usize) -> Wire {
    let terminals = &site.terminals[edge];
    let [tail, head] = site.bodies_of(edge).map(|body| site.bodies[body]);
    let ring = [X, Y].map(|dim| tail[dim].union(head[dim]).widened(2 * site.gap));
    let named = terminals.each_ref().map(|terminal| Some(terminal.pins.first()?.side));
    let side = |end: usize| named[end].or(named[1 - end]).unwrap_or(Side::North);
    let docks = [TAIL, HEAD].map(|end| Dock { body: terminals[end].body, side: side(end) });
    let [mut from, mut to] = [TAIL, HEAD].map(|end| {
        let Dock { body, side } = docks[end];
        let pinned = terminals[end].pin_on(side).map(|pin| site.place_of(body, pin));
        pinned.unwrap_or(site.frontage(body, side).middle())
    });
    let [out, back] = docks.map(|dock| dock.side);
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
    let mut stops = vec![border(tail, out), from];
    stops.extend(on_ring.into_iter().map(|side| border(ring, side)));
    stops.extend([to, border(head, back)]);
    Wire { edge, docks, stops }
}
