//! The `partition` engine: Luo and Miriyala, "A Practical Approach to Static Node Positioning" (1994).
//!
//! The graph and a region are cut in two together, again and again, until a block is small enough
//! to place exactly. Time is about linear. The paper's cost sees only length, so a brief, cool
//! refinement then straightens edges and undoes crossings nearby.

mod block;
mod cut;
mod gains;
mod leaf;
mod multilevel;
mod regions;
#[cfg(test)]
mod tests;

use super::lattice::{self, Cell, Method, Net, Schedule, Zones};
use crate::model::Placement;
use crate::model::options::Options;
use crate::model::structure::Structure;
use crate::random::{Random, seeded};

/// The first temperature of the refinement.
const HEAT: f64 = 0.7;

pub(super) fn place(structure: &Structure, whole_size: usize) -> Placement {
    let rate = |_| 2000.0;
    lattice::place(structure, whole_size, Method { place: place_cells, rate })
}

fn place_cells(net: &Net, work: u64, options: &Options) -> Vec<Cell> {
    let random = &mut seeded(options.seed, 0);
    let cells = bisect(net, options, random);
    let schedule = Schedule { heat: HEAT, work };
    lattice::refine(net, &Zones::default(), cells, schedule, random).cells
}

/// The paper's placement.
pub(super) fn bisect(net: &Net, options: &Options, random: &mut Random) -> Vec<Cell> {
    let region = regions::estimate(net, options.aspect);
    let mut cells = regions::divide(net, region, leaf::MOST_ITEMS, random);
    lattice::orient(net, &mut cells, options.aspect);
    if !net.is_uniform() {
        // "Space creation and compaction", for which the paper cites an unpublished report.
        lattice::expand(net, &mut cells, 1.5);
    }
    cells
}
