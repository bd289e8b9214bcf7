//! Wires that end at one port, or in one `samehead` or `sametail` group, arrive as one line.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::Frame;
use crate::route::ortho::plane::{HAIR, STEP, X, Y};
use crate::route::ortho::site::Site;
use crate::route::ortho::wire::{HEAD, TAIL, Wire};

/// Wires that end at one pin share their last segment. If they look alike and have no other
/// trunk, they share the one before it too, where it lies on one line.
pub(super) fn merge(frame: &mut Frame) {
    let mut same = frame.at.each_ref().map(|at| UnionFind::new(at.len()));
    let mut first_at = FxHashMap::default();
    let mut claimed = FxHashSet::default();
    for end in [HEAD, TAIL] {
        for wire in &frame.wires {
            let Some(trunk) = frame.site.terminals[wire.edge][end].trunk else {
                continue;
            };
            let (port, bar) = (wire.inward(end, 1), wire.inward(end, 2));
            let key = (wire.docks[end], trunk, None);
            let stem = *first_at.entry(key).or_insert(wire.stops[port]);
            same[wire.dim(port)].union(stem, wire.stops[port]);
            let own = (wire.dim(bar), wire.stops[bar]);
            let is_loop = wire.docks[TAIL].body == wire.docks[HEAD].body;
            if wire.stops.len() > 4 && !is_loop && !claimed.contains(&own) {
                let look = frame.site.structure.edges[wire.edge].look;
                let line = frame.stop(wire, bar).div_euclid(STEP);
                let key = (key.0, key.1, Some((end, look, line)));
                let shared = *first_at.entry(key).or_insert(own.1);
                if same[own.0].union(shared, own.1) {
                    claimed.extend([own, (own.0, shared)]);
                }
            }
        }
    }
    for dim in [X, Y] {
        frame.rename(dim, &mut same[dim]);
    }
}

/// A straight wire from one trunk to another would put both on one rail, where wires that have
/// nothing in common could overlap. It gets a jog, which nudging takes out again if it can.
pub(super) fn part(site: &Site, wires: &mut [Wire]) {
    let stem =
        |wire: &Wire, end: usize| Some((wire.docks[end], site.terminals[wire.edge][end].trunk?));
    let mut sharers = FxHashMap::<_, usize>::default();
    for stem in wires.iter().flat_map(|wire| [stem(wire, TAIL), stem(wire, HEAD)]).flatten() {
        *sharers.entry(stem).or_default() += 1;
    }
    for (wire, number) in wires.iter_mut().zip(0..) {
        let is_shared = |end: usize| stem(wire, end).is_some_and(|stem| sharers[&stem] > 1);
        if let [from, at, to] = wire.stops[..]
            && is_shared(TAIL)
            && is_shared(HEAD)
        {
            let middle = from.midpoint(to) + STEP / 4 + number % 4096 * HAIR;
            wire.stops = vec![from, at, middle, at + HAIR / 2, to];
        }
    }
}
