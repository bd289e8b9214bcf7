//! Divides a region among a net's items (sections 3.1 and 3.3).
//!
//! Every item gets a cell of its own, whatever its size. Blocks are split breadth first, so that
//! what is known of the neighbours outside a block is as fine as the block itself.

use std::collections::VecDeque;

use super::block::{Balance, Block};
use super::{leaf, multilevel};
use crate::layout::lattice::{Cell, Net, Patch, UNIT, knob, per_axis};
use crate::random::Random;

/// Cells for each item. The spare ones let edges pass, and cuts be uneven.
const ROOM: f64 = 1.8;
/// The share of a block by which a cut may miss the middle.
const SLACK: f64 = 0.08;

/// A region of about the page's shape. The paper rounds each side up to a power of two, which can
/// quadruple the area; we split odd lengths unevenly instead.
pub(super) fn estimate(net: &Net, aspect: f64) -> Patch {
    let cells = knob("ROOM", ROOM) * net.len() as f64;
    let columns = (cells * aspect / net.cell_aspect)
        .sqrt()
        .clamp(1.0, cells)
        .round();
    Patch {
        at: [0, 0],
        span: [columns as i32, (cells / columns).ceil() as i32],
    }
}

/// Blocks of up to `exact` items are placed by [`leaf::place`].
pub(super) fn divide(net: &Net, region: Patch, exact: usize, random: &mut Random) -> Vec<Cell> {
    let mut homes = vec![region; net.len()];
    let mut local = vec![0; net.len()];
    let mut queue = VecDeque::from([(region, (0..net.len()).collect::<Vec<usize>>())]);
    while let Some((region, items)) = queue.pop_front() {
        if items.is_empty() {
            continue;
        }
        if items.len() <= exact && region.area() <= leaf::MOST_CELLS {
            for (&item, at) in items.iter().zip(leaf::place(net, &items, region, &homes)) {
                homes[item] = Patch { at, span: UNIT };
            }
            continue;
        }
        // Cutting the longer side alternates, as the paper does, once a region is about square.
        let axis = usize::from(region.span[1] > region.span[0]);
        let mut halves = region.split(axis, region.span[axis] / 2);
        let block = Block::of(net, &items, &homes, halves, &mut local);
        let sides = multilevel::bisect(&block, balance(items.len(), halves), random);
        let mut blocks = [Vec::new(), Vec::new()];
        for (item, side) in items.into_iter().zip(sides) {
            blocks[usize::from(side)].push(item);
        }
        let [low, high] = region.split(axis, halves[1].span[axis]);
        let outward = |halves: [Patch; 2]| outside_distance(net, &blocks, halves, &homes);
        if outward([high, low]) < outward(halves) {
            halves = [high, low];
        }
        for (half, items) in halves.into_iter().zip(blocks) {
            items.iter().for_each(|&item| homes[item] = half);
            queue.push_back((half, items));
        }
    }
    homes.into_iter().map(|home| home.at).collect()
}

/// How many items the second half may get: about its share, and no more than fit either half.
fn balance(items: usize, halves: [Patch; 2]) -> Balance {
    let [first, second] = halves.map(Patch::area);
    let share = (items * second) as f64 / (first + second) as f64;
    let slack = knob("SLACK", SLACK) * items as f64;
    Balance {
        least: ((share - slack).floor() as usize).max(items.saturating_sub(first)) as i64,
        most: ((share + slack).ceil() as usize).min(second).min(items) as i64,
    }
}

/// Step 3: the distance from two blocks, were they in these halves, to their neighbours elsewhere.
fn outside_distance(
    net: &Net,
    blocks: &[Vec<usize>; 2],
    halves: [Patch; 2],
    homes: &[Patch],
) -> i64 {
    let mut sum = 0;
    for (items, half) in blocks.iter().zip(halves) {
        for &item in items {
            let outside = net.leads[item]
                .iter()
                .filter(|lead| homes[lead.other] != homes[item]);
            for lead in outside {
                sum += net.wires[lead.wire].pull * twice_distance(half, homes[lead.other]);
            }
        }
    }
    sum
}

/// Twice the distance between the middles of two regions, along the axes as edges will run.
#[inline]
pub(super) fn twice_distance(a: Patch, b: Patch) -> i64 {
    let [dx, dy] = per_axis(|axis| (a.twice_middle(axis) - b.twice_middle(axis)).abs());
    i64::from(dx + dy)
}
