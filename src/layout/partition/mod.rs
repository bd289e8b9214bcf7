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

use super::Layout;
use super::lattice::{self, Cell, Net, Placer, Schedule, Zones, knob};
use crate::diagram::options::Options;
use crate::diagram::structure::Structure;
use crate::random::seeded;
use crate::warnings::Warnings;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    lattice::draft(structure, warnings, Placer { place, work })
}

fn place(net: &Net, options: &Options) -> Vec<Cell> {
    let mut random = seeded(options.seed, 0);
    let region = regions::estimate(net, options.aspect);
    let mut cells = regions::divide(net, region, leaf::MOST_ITEMS, &mut random);
    lattice::orient(net, &mut cells);
    if !net.is_uniform() {
        // The paper's "space creation and compaction", for which it cites an unpublished report.
        lattice::expand(net, &mut cells, 1.0);
    }
    let schedule = Schedule {
        heat: knob("PHEAT", 1.0),
        work: work(net, options),
    };
    lattice::refine(net, &Zones::default(), cells, schedule, &mut random).cells
}

fn work(net: &Net, options: &Options) -> u64 {
    ((net.len() + net.wires.len()) as f64 * knob("PWORK", 2000.0) * options.effort) as u64
}
