//! The `partition` engine: Luo and Miriyala, "A Practical Approach to Static Node Positioning" (1994).
//!
//! The graph and a region are cut in two together, again and again, until a block is small enough
//! to place exactly. Time is about linear. The paper's cost sees only length, so a brief, cool
//! refinement then straightens edges and undoes crossings nearby.
//!
//! A mesh has countless cuts of about the least cost, most of them ragged or slanted, and the parts
//! that they leave do not fit their regions without a twist. So all but a small graph is also cut straight
//! across a drawing by forces, and the better placement is kept.
//! The constants were tuned on the rome and zoo graphs.

mod block;
mod cut;
mod gains;
mod leaf;
mod multilevel;
mod regions;
#[cfg(test)]
mod tests;

use rand::Rng;

use super::lattice::{self, Cell, ForceDrawing, ItemGraph, Method, Schedule};
use crate::model::Placement;
use crate::model::options::Options;
use crate::model::structure::Structure;
use crate::parallel;
use crate::random::{Random, seeded};
use crate::solve::Budget;

/// The first temperature of the refinement.
const TEMPERATURE: f64 = 0.7;
/// From this many items, straight cuts are tried too.
const STRAIGHT_CUTS_FROM: usize = 20;
/// Threads pay for themselves from this many items.
const PARALLEL_FROM: usize = 100;
/// The lengths of an edge, in cells, that they try: a square mesh fills every cell, and others need room.
const EDGE_LENGTHS: [f64; 2] = [1.0, 2.0];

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

/// The placement before refinement.
pub(super) fn bisect(graph: &ItemGraph, options: &Options, random: &mut Random) -> Vec<Cell> {
    let region = regions::estimate(graph, options.aspect);
    let by_least_cuts = |random: &mut Random| {
        at_real_size(graph, regions::divide(graph, region, leaf::MOST_ITEMS, random), options)
    };
    if graph.len() < STRAIGHT_CUTS_FROM {
        return by_least_cuts(random);
    }
    let other = &mut seeded(random.next_u64(), 0);
    let by_straight_cuts = || {
        let drawing = ForceDrawing::of(graph, other);
        EDGE_LENGTHS.map(|length| at_real_size(graph, drawing.cells(length), options))
    };
    let (least, straight) =
        parallel::join(graph.len() >= PARALLEL_FROM, || by_least_cuts(random), by_straight_cuts);
    let placements = std::iter::once(least).chain(straight);
    placements.min_by_key(|cells| lattice::cost(graph, cells)).unwrap_or_default()
}

/// Takes a cell for each item.
fn at_real_size(graph: &ItemGraph, mut cells: Vec<Cell>, options: &Options) -> Vec<Cell> {
    lattice::orient(graph, &mut cells, options.aspect);
    if !graph.is_uniform() {
        // "Space creation and compaction", for which the paper cites an unpublished report.
        lattice::expand(graph, &mut cells, 1.5);
    }
    cells
}
