//! Places a block of four items or fewer exactly, by branch and bound (section 3.2).
//!
//! The paper first places the items that have neighbours outside the block and then the rest, and
//! so overlooks the edges among the former. We minimise the length of all edges at once.

use super::regions::twice_distance;
use crate::place::lattice::{Cell, ItemGraph, Patch, UNIT};

pub(super) const MOST_ITEMS: usize = 4;
/// A larger region is split further, which spreads its items evenly.
pub(super) const MOST_CELLS: usize = 9;

/// A cell of `region` for each item. `homes` has the region of every item of the graph.
pub(super) fn place(
    graph: &ItemGraph,
    items: &[usize],
    region: Patch,
    homes: &[Patch],
) -> Vec<Cell> {
    let mut search = Search {
        spots: region.cells().map(|at| Patch { at, span: UNIT }).collect(),
        count: items.len(),
        best: (i64::MAX, [0; MOST_ITEMS]),
        ..Search::default()
    };
    for (index, &item) in items.iter().enumerate() {
        for neighbour in &graph.neighbours[item] {
            let weight = graph.edges[neighbour.edge].weight;
            if let Some(other) = items.iter().position(|&other| other == neighbour.item) {
                search.weights[index][other] = weight;
            } else {
                for (cost, &spot) in search.primary[index].iter_mut().zip(&search.spots) {
                    *cost += weight * twice_distance(spot, homes[neighbour.item]);
                }
            }
        }
        // Only what a spot costs beyond the best counts, which tightens the bound.
        let costs = &mut search.primary[index][..search.spots.len()];
        let least = costs.iter().copied().min().unwrap_or(0);
        costs.iter_mut().for_each(|cost| *cost -= least);
    }
    search.extend(0, 0, [0; MOST_ITEMS]);
    let chosen = &search.best.1[..items.len()];
    chosen.iter().map(|&spot| search.spots[spot].at).collect()
}

#[derive(Default)]
struct Search {
    spots: Vec<Patch>,
    count: usize,
    /// For each item and spot, the length of its edges that leave the block.
    primary: [[i64; MOST_CELLS]; MOST_ITEMS],
    weights: [[i64; MOST_ITEMS]; MOST_ITEMS],
    best: (i64, [usize; MOST_ITEMS]),
}

impl Search {
    /// Tries every spot for `item`, after the spots `chosen` for the items before it.
    fn extend(&mut self, item: usize, cost: i64, mut chosen: [usize; MOST_ITEMS]) {
        if item == self.count {
            self.best = (cost, chosen);
            return;
        }
        for spot in 0..self.spots.len() {
            if chosen[..item].contains(&spot) {
                continue;
            }
            chosen[item] = spot;
            // No edge is shorter than one cell, which is 2 here.
            let secondary =
                (chosen[..item].iter().zip(self.weights[item])).map(|(&other, weight)| {
                    weight * (twice_distance(self.spots[spot], self.spots[other]) - 2)
                });
            let cost = cost + self.primary[item][spot] + secondary.sum::<i64>();
            if cost < self.best.0 {
                self.extend(item + 1, cost, chosen);
            }
        }
    }
}
