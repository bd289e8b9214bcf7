//! The routes of a net arrive as one line, a trunk.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::Drawing;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{EPSILON, STEP, X, Y};
use crate::route::ortho::route::{HEAD, OrthoRoute, TAIL};

/// The routes of a net share their last segment, the stem. If they look alike and have no other
/// trunk, they share the bar before it too, where it lies on one line.
pub(super) fn merge(drawing: &mut Drawing) {
    let mut same = drawing.at.each_ref().map(|at| UnionFind::new(at.len()));
    let mut first_at = FxHashMap::default();
    let mut claimed = FxHashSet::default();
    for end in [HEAD, TAIL] {
        for route in &drawing.routes {
            let Some(net) = drawing.input.terminals[route.edge][end].net else {
                continue;
            };
            let (port, bar) = (route.inward(end, 1), route.inward(end, 2));
            let key = (route.sides[end], net, None);
            let stem = *first_at.entry(key).or_insert(route.coords[port]);
            same[route.dim(port)].union(stem, route.coords[port]);
            let own = (route.dim(bar), route.coords[bar]);
            if route.coords.len() > 4 && !route.is_loop() && !claimed.contains(&own) {
                let look = drawing.input.structure.edges[route.edge].look;
                let line = drawing.coord(route, bar).div_euclid(STEP);
                let key = (key.0, key.1, Some((end, look, line)));
                let shared = *first_at.entry(key).or_insert(own.1);
                if same[own.0].union(shared, own.1) {
                    claimed.extend([own, (own.0, shared)]);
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
