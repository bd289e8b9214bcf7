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

use super::lattice::{self, Cell, ItemGraph, Method, Schedule};
use super::partition;
use crate::model::Placement;
use crate::model::options::{GridStart, Options};
use crate::model::structure::Structure;
use crate::parallel;
use crate::random::{Random, seeded};
use crate::solve::Budget;
use anneal::Cooling;

/// Threads pay for themselves from this many items.
const PARALLEL_FROM: usize = 60;
/// The first temperature of the refinement, for each try and then for the best.
const TEMPERATURE: [f64; 2] = [1.8, 1.0];

pub(super) fn place(structure: &Structure, whole_size: usize) -> Placement {
    lattice::place(structure, whole_size, Method { place: place_cells, rate })
}

/// Quadratic work while that is a few milliseconds, and linear beyond.
fn rate(size: f64) -> f64 {
    (200.0 * (size + 40.0)).min(5000.0 + 8e6 / size)
}

fn place_cells(graph: &ItemGraph, work: Budget, options: &Options) -> Vec<Cell> {
    let refine = |cells: Vec<Cell>, temperature: f64, work: Budget, random: &mut Random| {
        lattice::refine(graph, cells, Schedule { temperature, work }, random)
    };
    let tries = (4.0 * options.effort.sqrt()).max(2.0) as u64;
    let attempt = |number: u64| {
        let random = &mut seeded(options.seed, number);
        let cells = match (number, options.grid_start) {
            // Forces draw a long chain or a spidery tree out, where bisection folds it.
            (3, GridStart::Force) => partition::bisect(graph, options, random),
            // A tight end suits meshes. A loose one leaves trees the room to untangle.
            _ => shorten_edges(graph, options, 1.0 + (number % 2) as f64, random),
        };
        let unrolled = matches!(number, 1 | 2).then(|| lattice::unroll(graph, &cells)).flatten();
        refine(unrolled.unwrap_or(cells), TEMPERATURE[0], work.divided(2 * tries as usize), random)
    };
    let placements = parallel::map(graph.len() >= PARALLEL_FROM, 0..tries, attempt);
    let best = placements.into_iter().min_by_key(|placed| placed.cost);
    let cells = best.map_or_else(Vec::new, |best| best.cells);
    refine(cells, TEMPERATURE[1], work.divided(2), &mut seeded(options.seed, tries)).cells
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
