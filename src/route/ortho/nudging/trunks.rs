//! The routes of a net arrive as one line, a trunk.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::Drawing;
use crate::model::NetKind;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{EPSILON, STEP, X, Y};
use crate::route::ortho::route::{HEAD, OrthoRoute, TAIL};

/// The routes of a net share their last segment, the stem. If they look alike and have no other
/// trunk, they share the bar before it too, where it lies on one line. A fan goes on sharing for as
/// long as its routes keep to the same lines.
pub(super) fn merge(drawing: &mut Drawing) {
    let mut same = drawing.at.each_ref().map(|at| UnionFind::new(at.len()));
    let (mut stems, mut branches) = (FxHashMap::default(), FxHashMap::default());
    let mut claimed = FxHashSet::default();
    for end in [HEAD, TAIL] {
        for route in &drawing.routes {
            let terminals = &drawing.input.terminals[route.edge];
            let Some(net) = terminals[end].net else {
                continue;
            };
            let port = route.inward(end, 1);
            let mut shared = *stems.entry((route.sides[end], net)).or_insert(route.coords[port]);
            same[route.dim(port)].union(shared, route.coords[port]);
            // The segment at the other end is shared only if that end may take any place.
            let last =
                route.coords.len() - 2 - usize::from(!terminals[1 - end].candidates.is_empty());
            let deepest = match net.kind {
                _ if route.is_loop() => 1,
                NetKind::Fan => last,
                _ => (route.coords.len() - 3).min(2),
            };
            // An engine plans two looks on one line only where they head different ways.
            let look = drawing.input.structure.edges[route.edge].look;
            let look = (!drawing.input.is_planned(route.edge)).then_some(look);
            for index in (2..=deepest).map(|depth| route.inward(end, depth)) {
                let (dim, var) = (route.dim(index), route.coords[index]);
                if claimed.contains(&(dim, var)) {
                    break;
                }
                let line = drawing.coord(route, index).div_euclid(STEP);
                shared = *branches.entry((dim, shared, end, look, line)).or_insert(var);
                if same[dim].union(shared, var) {
                    claimed.extend([(dim, var), (dim, shared)]);
                }
            }
        }
    }
    for dim in [X, Y] {
        drawing.rename(dim, &mut same[dim]);
    }
}

/// A straight route from one trunk to another would put both on one variable, where routes that
/// have nothing in common could overlap. It gets a jog, which nudging takes out again if it can.
pub(super) fn part(input: &Input, routes: &mut [OrthoRoute]) {
    let stem = |route: &OrthoRoute, end: usize| {
        Some((route.sides[end], input.terminals[route.edge][end].net?))
    };
    let mut sharers = FxHashMap::<_, usize>::default();
    for stem in routes.iter().flat_map(|route| [stem(route, TAIL), stem(route, HEAD)]).flatten() {
        *sharers.entry(stem).or_default() += 1;
    }
    for (route, number) in routes.iter_mut().zip(0..) {
        let is_shared = |end: usize| stem(route, end).is_some_and(|stem| sharers[&stem] > 1);
        if let [from, at, to] = route.coords[..]
            && is_shared(TAIL)
            && is_shared(HEAD)
        {
            let middle = from.midpoint(to) + STEP / 4 + number % 4096 * EPSILON;
            route.coords = vec![from, at, middle, at + EPSILON / 2, to];
        }
    }
}
