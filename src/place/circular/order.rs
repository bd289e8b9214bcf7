//! The order of a block's nodes round their circle.
//!
//! Nodes of degree two are taken out and put back between their neighbours, which leaves an
//! outerplanar block without crossings (Six and Tollis 1999). Circular sifting (Baur and Brandes,
//! "Crossing Reduction in Circular Layouts", 2004) then moves each node to its best place.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Block;
use crate::random::seeded;
use crate::solve::Buckets;
use crate::solve::Budget;

/// How many pairs of edges sifting may compare, for each edge of the block.
const WORK_PER_EDGE: usize = 20_000;
/// How many pairs of edge ends all restarts may have together.
const RESTART_WORK: usize = 400_000;
const MOST_RESTARTS: usize = 12;

/// The block's nodes and the one that it hangs from, which comes first.
pub(super) fn round_the_circle(block: &Block, neighbours: &Buckets<usize>) -> Vec<usize> {
    let nodes: Vec<usize> = block.hangs_from.iter().chain(&block.nodes).copied().collect();
    if nodes.len() <= 3 {
        return nodes;
    }
    let local: FxHashMap<usize, usize> = nodes.iter().copied().zip(0..).collect();
    let mut adjacent = vec![Vec::new(); nodes.len()];
    // Each edge is seen from its later end, since the first node may have very many.
    for (index, &node) in nodes.iter().enumerate().skip(1) {
        let within = neighbours[node].iter().filter_map(|other| local.get(other));
        for &earlier in within.filter(|&&other| other < index) {
            adjacent[index].push(earlier);
            adjacent[earlier].push(index);
        }
    }
    let mut ring = best_order(&adjacent);
    let first = ring.iter().position(|&index| index == 0).unwrap_or(0);
    ring.rotate_left(first);
    // Nodes are numbered as they were written, and should read clockwise.
    if ring[1] > ring[ring.len() - 1] {
        ring[1..].reverse();
    }
    ring.into_iter().map(|index| nodes[index]).collect()
}

/// The first order, sifted. A small block is also sifted from random orders.
fn best_order(adjacent: &[Vec<usize>]) -> Vec<usize> {
    let mut best = first_order(adjacent);
    sift(&mut best, adjacent);
    let ends: usize = adjacent.iter().map(Vec::len).sum();
    let random = &mut seeded(0, 0);
    for _ in 0..(RESTART_WORK / (ends * ends)).min(MOST_RESTARTS) {
        let least = crossings(&best, adjacent);
        if least == 0 {
            break;
        }
        let mut trial = best.clone();
        trial.shuffle(random);
        sift(&mut trial, adjacent);
        if crossings(&trial, adjacent) < least {
            best = trial;
        }
    }
    best
}

fn crossings(ring: &[usize], adjacent: &[Vec<usize>]) -> usize {
    let mut places = vec![0; ring.len()];
    (ring.iter().enumerate()).for_each(|(place, &node)| places[node] = place);
    let mut chords = Vec::new();
    for (node, others) in adjacent.iter().enumerate() {
        chords.extend(others.iter().map(|&other| (places[node], places[other])));
    }
    chords.retain(|(from, to)| from < to);
    let crossed =
        |&(a, b): &(usize, usize)| chords.iter().filter(|&&(c, d)| a < c && c < b && b < d).count();
    chords.iter().map(crossed).sum()
}

fn first_order(adjacent: &[Vec<usize>]) -> Vec<usize> {
    let count = adjacent.len();
    let mut links: Vec<BTreeSet<usize>> =
        (adjacent.iter()).map(|others| others.iter().copied().collect()).collect();
    let (mut pending, mut removed): (Vec<usize>, Vec<_>) = ((0..count).collect(), Vec::new());
    while let Some(node) = pending.pop().filter(|_| removed.len() + 3 < count) {
        if let (2, Some(&a), Some(&b)) =
            (links[node].len(), links[node].first(), links[node].last())
        {
            links[node].clear();
            for (end, other) in [(a, b), (b, a)] {
                links[end].remove(&node);
                links[end].insert(other);
                pending.push(end);
            }
            removed.push((node, a, b));
        }
    }

    let core = depth_first(&links);
    let mut next = vec![0; count];
    for (&node, &after) in core.iter().zip(core.iter().cycle().skip(1)) {
        next[node] = after;
    }
    for (node, a, b) in removed.into_iter().rev() {
        let before = if next[b] == a { b } else { a };
        next[node] = std::mem::replace(&mut next[before], node);
    }
    let ring = std::iter::successors(Some(0), |&node| Some(next[node]));
    ring.take(count).collect()
}

/// The linked nodes along long paths: the search goes on to the neighbour with the fewest links.
fn depth_first(links: &[BTreeSet<usize>]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = Vec::from_iter(links.iter().position(|others| !others.is_empty()));
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            order.push(node);
            let from = pending.len();
            pending.extend(&links[node]);
            pending[from..].sort_by_key(|&other| std::cmp::Reverse(links[other].len()));
        }
    }
    order
}

fn sift(ring: &mut [usize], adjacent: &[Vec<usize>]) {
    let count = ring.len();
    let ends: usize = adjacent.iter().map(Vec::len).sum();
    let mut work = Budget::of((WORK_PER_EDGE * (ends / 2).min(2_000)) as u64);
    let mut places = vec![0; count];
    let mut unmoved = 0;
    for node in (0..count).cycle() {
        work.spend((ends * adjacent[node].len()) as u64);
        if work.is_spent() {
            return;
        }
        let own = ring.iter().position(|&other| other == node).unwrap_or(0);
        ring.rotate_left(own);
        (ring.iter().enumerate()).for_each(|(place, &other)| places[other] = place);
        let (mut change, mut best) = (0, (0, 0));
        for (place, &passed) in ring.iter().enumerate().skip(1) {
            // Swapping two neighbours crosses each pair of their edges that was uncrossed, and the reverse.
            let ahead = |&other: &usize| (places[other] + count - place) % count;
            for own_end in adjacent[node].iter().filter(|&&o| o != passed).map(ahead) {
                let others = adjacent[passed].iter().filter(|&&other| other != node);
                change += others.map(|end| own_end.cmp(&ahead(end)) as i64).sum::<i64>();
            }
            best = best.min((change, place));
        }
        ring[..=best.1].rotate_left(1);
        unmoved = if best.1 == 0 { unmoved + 1 } else { 0 };
        if unmoved == count {
            return;
        }
    }
}
