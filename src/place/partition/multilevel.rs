//! Cuts a block in two through coarser and coarser copies of it (Karypis and Kumar 1998).
//!
//! The paper runs Fiduccia-Mattheyses on the block itself, which sticks in poor cuts once a block
//! has more than some dozens of vertices. The result is always within the balance.

use rand::RngExt;

use super::block::{Balance, Block};
use super::cut::Cutter;
use crate::random::Random;

/// A block of this many vertices is cut directly.
const COARSEST: usize = 20;
const UNMATCHED: u32 = u32::MAX;

/// For each vertex, whether it goes to the second side.
pub(super) fn bisect(block: &Block, balance: Balance, random: &mut Random) -> Vec<bool> {
    let heaviest = (3 * block.len() / COARSEST).max(2) as i64;
    let mut levels: Vec<(Vec<u32>, Block)> = Vec::new();
    loop {
        let finer = levels.last().map_or(block, |level| &level.1);
        if finer.len() <= COARSEST {
            break;
        }
        let (group_of, count) = pair_up(finer, heaviest, random);
        if count * 10 > finer.len() * 9 {
            break;
        }
        let coarser = finer.merged(&group_of, count);
        levels.push((group_of, coarser));
    }

    let mut cutter = Cutter::new();
    let coarsest = levels.last().map_or(block, |level| &level.1);
    let tries = (block.len() / 6).clamp(1, 6);
    let cuts = (0..tries).map(|attempt| {
        // The first try follows the neighbours outside. The others grow a side from one vertex.
        let follows = |&bias: &i64| attempt == 0 && bias < 0;
        let mut sides: Vec<bool> = coarsest.biases.iter().map(follows).collect();
        if attempt > 0 {
            sides[random.random_range(0..coarsest.len())] = true;
        }
        (cutter.improve(coarsest, balance, &mut sides), sides)
    });
    let mut sides = cuts.min_by_key(|cut| cut.0).unwrap_or_default().1;
    while let Some((group_of, _)) = levels.pop() {
        sides = group_of.iter().map(|&group| sides[group as usize]).collect();
        cutter.improve(levels.last().map_or(block, |level| &level.1), balance, &mut sides);
    }
    sides
}

/// Pairs vertices along their costliest edges, light ones first. Those left over pair with another
/// neighbour of the same vertex, or the leaves of a hub would never merge.
/// Returns the group of each vertex, and how many groups there are.
fn pair_up(block: &Block, heaviest: i64, random: &mut Random) -> (Vec<u32>, usize) {
    let mut group_of = vec![UNMATCHED; block.len()];
    // For each vertex, a neighbour that is alone in its group. The last is for those without edges.
    let mut waiting: Vec<Option<usize>> = vec![None; block.len() + 1];
    let mut count = 0;
    let first = random.random_range(0..block.len());
    for vertex in (first..block.len()).chain(0..first) {
        if group_of[vertex] != UNMATCHED {
            continue;
        }
        let is_light = |other: usize| block.weights[vertex] + block.weights[other] <= heaviest;
        let adjacent = block.adjacent[vertex].iter();
        let partner = (adjacent.map(|edge| (edge.other as usize, edge.cost)))
            .filter(|&(other, _)| group_of[other] == UNMATCHED && is_light(other))
            .max_by_key(|&(other, cost)| (i64::from(cost) << 20) / block.weights[other]);
        if let Some((other, _)) = partner {
            group_of[other] = count;
        } else {
            let hub = block.adjacent[vertex].first();
            let hub = hub.map_or(block.len(), |edge| edge.other as usize);
            if let Some(sibling) = waiting[hub].take().filter(|&other| is_light(other)) {
                group_of[vertex] = group_of[sibling];
                continue;
            }
            waiting[hub] = Some(vertex);
        }
        group_of[vertex] = count;
        count += 1;
    }
    (group_of, count as usize)
}
