//! Divides a region among a graph's items (sections 3.1 and 3.3).
//!
//! Every item gets a cell of its own, whatever its size. Blocks are split breadth first, so that
//! what is known of the neighbours outside a block is as fine as the block itself.

use super::block::{Balance, Block};
use super::{leaf, multilevel};
use crate::place::lattice::{Cell, ItemGraph, Patch, UNIT, per_axis};
use crate::random::Random;

/// Cells for each item. The spare ones let edges pass, and cuts be uneven.
const ROOM: f64 = 2.4;
/// The share of a block by which a cut may miss the middle.
const SLACK: f64 = 0.08;
/// The first blocks of a generation are cut before their neighbours are, so all are cut again.
const VISITS: usize = 2;

/// A region of about the page's shape. The paper rounds each side up to a power of two, which can
/// quadruple the area; we split odd lengths unevenly instead.
pub(super) fn estimate(graph: &ItemGraph, aspect: f64) -> Patch {
    let cells = ROOM * graph.len() as f64;
    let columns = (cells * aspect / graph.cell_aspect).sqrt().clamp(1.0, cells).round();
    Patch { at: [0, 0], span: [columns as i32, (cells / columns).ceil() as i32] }
}

/// Blocks of up to `exact` items are placed by [`leaf::place`].
pub(super) fn divide(
    graph: &ItemGraph,
    region: Patch,
    exact: usize,
    random: &mut Random,
) -> Vec<Cell> {
    let mut division =
        Division { graph, homes: vec![region; graph.len()], local: vec![0; graph.len()] };
    let mut generation: Vec<(Patch, Vec<usize>)> = vec![(region, (0..graph.len()).collect())];
    while !generation.is_empty() {
        let (leaves, blocks): (Vec<_>, Vec<_>) = (generation.into_iter())
            .partition(|(region, items)| items.len() <= exact && region.area() <= leaf::MOST_CELLS);
        let mut halves = Vec::new();
        for _ in 0..VISITS {
            let split =
                |(region, items): &(Patch, Vec<usize>)| division.split(*region, items, random);
            halves = blocks.iter().flat_map(split).collect();
            for (region, items) in &leaves {
                division.settle(*region, items);
            }
        }
        halves.retain(|(_, items): &(Patch, Vec<usize>)| !items.is_empty());
        generation = halves;
    }
    division.homes.into_iter().map(|home| home.at).collect()
}

struct Division<'a> {
    graph: &'a ItemGraph,
    /// The smallest region so far of each item.
    homes: Vec<Patch>,
    local: Vec<u32>,
}

impl Division<'_> {
    /// Steps 1 to 3: cuts a block and its region, and gives each part a half.
    fn split(
        &mut self,
        region: Patch,
        items: &[usize],
        random: &mut Random,
    ) -> [(Patch, Vec<usize>); 2] {
        // Cutting the longer side alternates, as the paper does, once a region is about square.
        let axis = usize::from(region.span[1] > region.span[0]);
        let mut halves = region.split(axis, region.span[axis] / 2);
        let block = Block::of(self.graph, items, &self.homes, halves, &mut self.local);
        let sides = multilevel::bisect(&block, balance(items.len(), halves), random);
        let mut parts = [Vec::new(), Vec::new()];
        for (&item, side) in items.iter().zip(sides) {
            parts[usize::from(side)].push(item);
        }
        let [low, high] = region.split(axis, halves[1].span[axis]);
        let distance = |halves: [Patch; 2]| -> i64 {
            let placed = parts.iter().zip(halves);
            placed.map(|(part, half)| self.outside_distance(part, half, region)).sum()
        };
        if distance([high, low]) < distance(halves) {
            halves = [high, low];
        }
        for (part, half) in parts.iter().zip(halves) {
            part.iter().for_each(|&item| self.homes[item] = half);
        }
        let [first, second] = parts;
        [(halves[0], first), (halves[1], second)]
    }

    /// The distance from some items, were they in `half`, to their neighbours outside `region`.
    fn outside_distance(&self, items: &[usize], half: Patch, region: Patch) -> i64 {
        let neighbours = items.iter().flat_map(|&item| &self.graph.neighbours[item]);
        neighbours
            .filter(|neighbour| !region.holds(self.homes[neighbour.item]))
            .map(|neighbour| {
                self.graph.edges[neighbour.edge].weight
                    * twice_distance(half, self.homes[neighbour.item])
            })
            .sum()
    }

    fn settle(&mut self, region: Patch, items: &[usize]) {
        for (&item, at) in items.iter().zip(leaf::place(self.graph, items, region, &self.homes)) {
            self.homes[item] = Patch { at, span: UNIT };
        }
    }
}

/// How many items the second half may get: about its share, and no more than fit either half.
fn balance(items: usize, halves: [Patch; 2]) -> Balance {
    let [first, second] = halves.map(Patch::area);
    let share = (items * second) as f64 / (first + second) as f64;
    let slack = SLACK * items as f64;
    Balance {
        least: ((share - slack).floor() as usize).max(items.saturating_sub(first)) as i64,
        most: ((share + slack).ceil() as usize).min(second).min(items) as i64,
    }
}

/// Twice the distance between the middles of two regions, along the axes as edges will run.
#[inline]
pub(super) fn twice_distance(a: Patch, b: Patch) -> i64 {
    let [dx, dy] = per_axis(|axis| (a.twice_middle(axis) - b.twice_middle(axis)).abs());
    i64::from(dx + dy)
}
