//! The `grid` engine: Freivalds and Glagolevs, "Graph Compact Orthogonal Layout Algorithm" (2014).
//!
//! The paper anneals for short edges. Here its placement is then refined for bends and crossings,
//! and the best of several tries is kept. One of the tries starts from `partition`'s placement.
//! Constants that are not the paper's were tuned on the rome and zoo graphs.

mod anneal;
mod occupancy;
mod start;
#[cfg(test)]
mod tests;

use std::cmp::min_by_key;

use super::lattice::{self, Cell, ItemGraph, Method, Refined, Schedule};
use super::partition;
use crate::model::Placement;
use crate::model::options::{GridStart, Options};
use crate::model::structure::Structure;
use crate::parallel;
use crate::random::{Random, seeded};
use crate::solve::Budget;
use anneal::Cooling;

/// The first temperature of the refinement, for each try and then for the best.
const TEMPERATURE: [f64; 2] = [2.4, 1.3];
/// At the usual effort. Each refinement gets the share of the work that one of them would.
const TRIES: f64 = 6.0;
/// Tries end once no more items have an obstructed edge than those of two crossings,
const FEW_OBSTRUCTED: usize = 8;
/// but a graph of fewer items than this gets at least two pairs of them.
const SMALL: usize = 30;

pub(super) fn place(structure: &Structure, whole_size: usize) -> Placement {
    lattice::place(structure, whole_size, Method { place: place_cells, rate })
}

/// It rises while the whole is a few milliseconds, and falls to a constant for large graphs.
fn rate(size: f64) -> f64 {
    (40.0 * (size + 310.0)).min(4000.0 + 2e6 / size)
}

/// Everything is done in pairs, one for each of two cores, whatever the number of threads.
fn place_cells(graph: &ItemGraph, work: Budget, options: &Options) -> Vec<Cell> {
    let pairs = (TRIES * options.effort.sqrt() / 2.0).max(1.0) as u64;
    let (is_long, work) = (lattice::is_long(work), work.divided(2 * pairs as usize));
    let better = |pair: u64, attempt: &(dyn Fn(u64, &mut Random) -> Refined + Sync)| {
        let attempt = |number: u64| attempt(number, &mut seeded(options.seed, number));
        let (a, b) = parallel::join(is_long, || attempt(2 * pair), || attempt(2 * pair + 1));
        min_by_key(a, b, |placed| placed.cost)
    };
    let afresh = |number: u64, random: &mut Random| {
        let cells = first_cells(graph, options, number, random);
        lattice::refine(graph, cells, Schedule { temperature: TEMPERATURE[0], work }, random)
    };
    let mut best = better(0, &afresh);
    // An author who asks for more effort gets it.
    let least_pairs = if graph.len() < SMALL { 2 } else { options.effort.sqrt() as u64 };
    for pair in 1..pairs {
        let obstructed = || lattice::obstructed(graph, &best.cells);
        if pair >= least_pairs && obstructed() <= FEW_OBSTRUCTED {
            break;
        }
        best = min_by_key(best, better(pair, &afresh), |placed| placed.cost);
    }
    let schedule = Schedule { temperature: TEMPERATURE[1], work };
    better(pairs, &|_, random| lattice::refine(graph, best.cells.clone(), schedule, random)).cells
}

/// The placement from which the try of this number is refined.
fn first_cells(
    graph: &ItemGraph,
    options: &Options,
    number: u64,
    random: &mut Random,
) -> Vec<Cell> {
    let cells = match (number, options.grid_start) {
        // Forces draw a long chain or a spidery tree out, where bisection folds it.
        (1, GridStart::Force) => partition::bisect(graph, options, random),
        // A tight end suits meshes. A loose one leaves trees the room to untangle.
        _ => shorten_edges(graph, options, if number % 4 < 2 { 1.0 } else { 2.0 }, random),
    };
    let unrolled = matches!(number % 4, 0 | 3).then(|| lattice::unroll(graph, &cells));
    unrolled.flatten().unwrap_or(cells)
}

/// Algorithm 1 of the paper, whose γ ends at `last_looseness`.
fn shorten_edges(
    graph: &ItemGraph,
    options: &Options,
    last_looseness: f64,
    random: &mut Random,
) -> Vec<Cell> {
    let cooling = Cooling::new(options.grid_start, graph.len(), last_looseness);
    let unit = graph.shrunk();
    let mut cells = start::place(&unit, options.grid_start, random);
    anneal::at_unit_size(&unit, &mut cells, cooling, random);
    lattice::orient(graph, &mut cells, options.aspect);
    anneal::at_real_size(graph, &mut cells, cooling, random);
    cells
}
