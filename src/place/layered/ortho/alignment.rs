//! Chooses the links whose vertices stand in one column.
//!
//! As in Brandes and Köpf's method, a vertex is in line with at most one above and one below, and
//! such links do not cross. Between each two layers they are a matching of greatest weight.

use std::cmp::Reverse;

use super::forks::Fork;
use super::wiring::{Course, LOWER, UPPER, Wiring};
use crate::place::layered::hierarchy::Role;
use crate::solve::Buckets;

// All were tuned on the docs and the callers' files.
/// What it is worth to have straight: the middle of a long edge, an edge to the next rank, and the
/// end of a long edge, which has the flanks as well.
const INNER: f64 = 6.0;
const SHORT: f64 = 3.0;
const LONG_END: f64 = 1.5;
/// Factors for a main line or the middle of a fork, and for an edge against the flow.
const MAIN: f64 = 6.0;
const BACKWARD: f64 = 0.6;
/// An invisible edge was written for nothing but where it puts its nodes.
const INVISIBLE: f64 = 3.0;
/// A link that starts this far from upright is worth half.
const HALVING_STEP: f64 = 200.0;
/// A cluster's border is always straight.
const BORDER: f64 = 1e9;

/// For each node, how far edges with the flow lead from their `end` there: the most layers, and
/// the most nodes.
pub(super) fn chain_lengths(wiring: &Wiring, end: usize) -> Vec<(usize, usize)> {
    let layer = |node: usize| wiring.hierarchy.vertices[node].layer;
    let mut wires: Vec<_> = wiring.wires.iter().filter(|wire| !wire.path.reversed).collect();
    wires.sort_by_key(|wire| layer(wire.node(end)));
    if end == UPPER {
        wires.reverse();
    }
    let mut lengths = vec![(0, 0); wiring.faces.len()];
    for wire in wires {
        let (own, beyond) = (lengths[wire.node(end)], lengths[wire.node(1 - end)]);
        lengths[wire.node(end)] = (own.0.max(beyond.0 + wire.links.len()), own.1.max(beyond.1 + 1));
    }
    lengths
}

/// The main line leaves a diamond by the branch that leads farthest. Of several, it is the first
/// written, unless another passes clearly more nodes.
pub(super) fn mark_main_lines(wiring: &mut Wiring) {
    let lengths = chain_lengths(wiring, UPPER);
    for node in (0..wiring.faces.len()).filter(|&node| wiring.is_diamond(node)).collect::<Vec<_>>()
    {
        let branches = wiring.fans[UPPER][node].iter().map(|&link| wiring.links[link].wire);
        let main = branches.filter(|&wire| !wiring.wires[wire].path.reversed).min_by_key(|&wire| {
            let (wire, link) = (&wiring.wires[wire], wiring.wires[wire].links.start);
            let (layers, nodes) = lengths[wire.node(LOWER)];
            let weight = Reverse(wiring.links[link].weight as u64);
            (weight, Reverse(layers + wire.links.len()), nodes + 2 < lengths[node].1, wire.id)
        });
        main.into_iter().for_each(|wire| wiring.wires[wire].is_main = true);
    }
}

/// What it is worth to have a link's vertices in line.
pub(super) fn worth(wiring: &Wiring, index: usize) -> f64 {
    let (link, wire) = (&wiring.links[index], wiring.wire_of(index));
    let vertex = |index: usize| &wiring.hierarchy.vertices[index];
    let half_rank = |end: usize| wiring.hierarchy.half_ranks[vertex(wire.node(end)).layer];
    let base = match link.vertices.map(|index| vertex(index).role == Role::Node) {
        [false, false] => INNER,
        _ if half_rank(LOWER) - half_rank(UPPER) <= 2 || wire.links.len() == 1 => SHORT,
        _ => LONG_END,
    };
    // A chain is the only way between its nodes, and goes on beyond them.
    let chain = [UPPER, LOWER].map(|end| {
        let [own, beyond] = [end, 1 - end].map(|face| wiring.fans[face][wire.node(end)].len());
        f64::from(u8::from(own == 1)) / 2.0 + f64::from(u8::from(beyond > 0)) / 4.0
    });
    let factor = match (wire.is_main, wire.path.reversed) {
        (true, _) => MAIN,
        _ if !wire.edge.visible => INVISIBLE,
        (_, true) => BACKWARD,
        _ => 1.0,
    };
    base * (1.0 + chain[0] + chain[1]) * factor * link.weight.clamp(0.25, 100.0)
}

/// A link or a piece of a border, by the places of its vertices.
#[derive(Clone, Copy, Default)]
struct Pair {
    places: [usize; 2],
    worth: f64,
    link: Option<usize>,
}

pub(super) fn choose(wiring: &mut Wiring, forks: &[Fork]) {
    let mut worths: Vec<f64> = (0..wiring.links.len()).map(|link| worth(wiring, link)).collect();
    for fork in forks.iter().filter(|fork| !fork.is_steered) {
        for &link in &wiring.fans[fork.end][fork.node] {
            worths[link] *= if fork.middle() == Some(link) { MAIN } else { 0.0 };
        }
    }
    for port in wiring.ports.iter().filter(|port| port.hand().is_some()) {
        worths[port.links[0]] = 0.0;
    }
    let (hierarchy, order) = (wiring.hierarchy, wiring.order);
    let pair = |vertices: [usize; 2], worth: f64, link: Option<usize>| {
        let places = vertices.map(|vertex| order.place[vertex]);
        (hierarchy.vertices[vertices[UPPER]].layer, Pair { places, worth, link })
    };
    let links = (0..worths.len()).filter(|&link| worths[link] > 0.0).map(|link| {
        let nearness = 1.0 / (1.0 + wiring.step(link).abs() / HALVING_STEP);
        pair(wiring.links[link].vertices, worths[link] * nearness, Some(link))
    });
    let borders = hierarchy.segments.iter().filter(|segment| hierarchy.is_border(segment.upper));
    let borders = borders.map(|segment| pair([segment.upper, segment.lower], BORDER, None));
    let mut gaps = Buckets::new(hierarchy.layers(), links.chain(borders));
    for layer in 1..hierarchy.layers() {
        let chosen = heaviest_matching(&mut gaps[layer - 1], order.layers[layer].len());
        for link in chosen.into_iter().filter_map(|pair| pair.link) {
            wiring.links[link].alignment = Some(worths[link] / SHORT);
            wiring.links[link].course = Course::Straight;
        }
    }
}

/// The heaviest of `pairs` whose places both rise, by a Fenwick tree over the `width` lower places.
fn heaviest_matching(pairs: &mut [Pair], width: usize) -> Vec<Pair> {
    pairs.sort_by_key(|pair| (pair.places[UPPER], Reverse(pair.places[LOWER])));
    let mut tree = vec![(0.0, None); width + 1];
    let best_before = |tree: &[(f64, Option<usize>)], place: usize| {
        let covering = std::iter::successors(Some(place), |&at| (at > 0).then(|| at & (at - 1)));
        covering
            .map(|at| tree[at])
            .fold((0.0, None), |best, it| if it.0 > best.0 { it } else { best })
    };
    let mut previous = Vec::with_capacity(pairs.len());
    for (index, pair) in pairs.iter().enumerate() {
        let (sum, before) = best_before(&tree, pair.places[LOWER]);
        previous.push(before);
        let mut at = pair.places[LOWER] + 1;
        while at <= width {
            if sum + pair.worth > tree[at].0 {
                tree[at] = (sum + pair.worth, Some(index));
            }
            at += at & at.wrapping_neg();
        }
    }
    let chosen = std::iter::successors(best_before(&tree, width).1, |&index| previous[index]);
    chosen.map(|index| pairs[index]).collect()
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    use super::*;

    #[test]
    fn the_matching_is_as_heavy_as_any() {
        let mut random = crate::random::seeded(1, 0);
        let rises = |pairs: &[Pair]| {
            let apart = |a: &Pair, b: &Pair| (0..2).all(|end| a.places[end] < b.places[end]);
            (0..pairs.len())
                .all(|i| pairs[..i].iter().all(|it| apart(it, &pairs[i]) || apart(&pairs[i], it)))
        };
        let sum = |pairs: &[Pair]| pairs.iter().map(|pair| pair.worth).sum::<f64>();
        for _ in 0..100 {
            let mut pairs = [(); 8].map(|()| Pair {
                places: [(); 2].map(|()| random.random_range(0..5_u32) as usize),
                worth: f64::from(random.random_range(1..9)),
                link: None,
            });
            let subset = |bits: u32| (0..8).filter(move |i| bits >> i & 1 == 1).map(|i| pairs[i]);
            let subsets = (0..256).map(|bits| subset(bits).collect::<Vec<_>>());
            let most = subsets.filter(|it| rises(it)).map(|it| sum(&it)).fold(0.0, f64::max);
            let found = heaviest_matching(&mut pairs, 5);
            assert!(rises(&found) && sum(&found) == most);
        }
    }
}
