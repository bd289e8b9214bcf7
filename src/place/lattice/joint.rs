//! Refines the nodes of several clusters together.
//!
//! The edges that leave a cluster pull on its members like any others, and its frame follows them.
//! The constants were tuned on the docs and callers graphs.

use super::graph::ItemGraph;
use super::raster::Cell;
use super::refine::{self, Schedule};
use crate::parallel;
use crate::random::seeded;
use crate::solve::Budget;

/// The first temperature for the placement as it comes, and for one that is spread out.
const TEMPERATURE: [f64; 2] = [1.5, 3.0];
/// Up to this many items, [`MOST_TRIES`] are made. A large graph gets only the first.
const SMALL: usize = 75;
const MOST_TRIES: usize = 4;

/// The best of a few tries, each of which gets `work`.
pub(super) fn refine(graph: &ItemGraph, cells: &[Cell], work: Budget, seed: u64) -> Vec<Cell> {
    let tries = (SMALL * MOST_TRIES / graph.len()).clamp(1, MOST_TRIES) as u64;
    let anneal = |cells: Vec<Cell>, temperature: f64, work: Budget, number: u64| {
        refine::refine(graph, cells, Schedule { temperature, work }, &mut seeded(seed, number))
    };
    let attempt = |number: u64| {
        if number == 0 {
            return anneal(cells.to_vec(), TEMPERATURE[0], work, 0);
        }
        // Packed clusters block each other, so these start with an empty line after each.
        let spread = cells.iter().map(|cell| cell.map(|line| 2 * line)).collect();
        let loose = anneal(spread, TEMPERATURE[1], work.divided(2), number);
        anneal(loose.cells, TEMPERATURE[0], work.divided(2), tries + number)
    };
    let placements = parallel::map(refine::is_long(work), 0..tries, attempt);
    placements.into_iter().min_by_key(|placed| placed.cost).map_or_else(Vec::new, |best| best.cells)
}
