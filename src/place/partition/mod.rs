//! The `partition` engine: Luo and Miriyala, "A Practical Approach to Static Node Positioning" (1994).
//!
//! The graph and a region are cut in two together, again and again, until a block is small enough
//! to place exactly. Time is about linear. The paper's cost sees only length, so a brief, cool
//! refinement then straightens edges and undoes crossings nearby.
//! The constants were tuned on the rome and zoo graphs.

mod block;
mod cut;
mod gains;
mod leaf;
mod multilevel;
mod regions;
#[cfg(test)]
mod tests;

use super::lattice::{self, Cell, ItemGraph, Method, Schedule};
use crate::model::Placement;
use crate::model::options::Options;
use crate::model::structure::Structure;
use crate::random::{Random, seeded};
use crate::solve::Budget;

/// The first temperature of the refinement.
const TEMPERATURE: f64 = 0.7;

pub(super) fn place(structure: &Structure, whole_size: usize) -> Placement {
    let rate = |_| 2000.0;
    lattice::place(structure, whole_size, Method { place: place_cells, rate })
}

fn place_cells(graph: &ItemGraph, work: Budget, options: &Options) -> Vec<Cell> {
    let random = &mut seeded(options.seed, 0);
    let cells = bisect(graph, options, random);
    let cells = match lattice::unroll(graph, &cells) {
        Some(unrolled) if lattice::cost(graph, &unrolled) < lattice::cost(graph, &cells) => {
            unrolled
        }
        _ => cells,
    };
    let schedule = Schedule { temperature: TEMPERATURE, work };
    lattice::refine(graph, cells, schedule, random).cells
}

/// The paper's placement.
pub(super) fn bisect(graph: &ItemGraph, options: &Options, random: &mut Random) -> Vec<Cell> {
    let region = regions::estimate(graph, options.aspect);
    let mut cells = regions::divide(graph, region, leaf::MOST_ITEMS, random);
    lattice::orient(graph, &mut cells, options.aspect);
    if !graph.is_uniform() {
        // "Space creation and compaction", for which the paper cites an unpublished report.
        lattice::expand(graph, &mut cells, 1.5);
    }
    cells
}
