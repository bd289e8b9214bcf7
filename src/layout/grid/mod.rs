//! The `grid` engine: Freivalds and Glagolevs, "Graph Compact Orthogonal Layout Algorithm" (2014).
//!
//! The paper anneals for short edges. Here its placement is then refined for bends and crossings,
//! and the best of several tries is kept.

mod anneal;
mod floor;
mod start;

use rayon::prelude::*;

use super::Layout;
use super::lattice::{self, Cell, Net, Placement, Placer, Schedule, Zones, knob};
use crate::diagram::options::Options;
use crate::diagram::structure::Structure;
use crate::random::{Random, seeded};
use crate::warnings::Warnings;
use anneal::Cooling;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    lattice::draft(structure, warnings, Placer { place, work })
}

fn place(net: &Net, options: &Options) -> Vec<Cell> {
    let tries = knob("TRIES", 3.0) as u64;
    let tries = if net.len() > 300 { 1 } else { tries };
    let work = work(net, options);
    let zones = Zones::default();
    let attempt = |attempt: u64| {
        let mut random = seeded(options.seed, attempt);
        let cells = shorten_edges(net, options, &mut random);
        let schedule = Schedule {
            heat: knob("HEAT", 1.5),
            work: (work as f64 * knob("SHARE", 0.6)) as u64 / tries,
        };
        lattice::refine(net, &zones, cells, schedule, &mut random)
    };
    let placements: Vec<Placement> = if net.len() > 100000 {
        (0..tries).into_par_iter().map(attempt).collect()
    } else {
        (0..tries).map(attempt).collect()
    };
    let best = placements
        .into_iter()
        .min_by_key(|placement| placement.cost);
    let cells = best.map_or_else(Vec::new, |best| best.cells);
    let schedule = Schedule {
        heat: knob("HEAT2", 0.8),
        work: (work as f64 * (1.0 - knob("SHARE", 0.6))) as u64,
    };
    let best = lattice::refine(
        net,
        &zones,
        cells,
        schedule,
        &mut seeded(options.seed, tries),
    );
    if knob("SHOW", 0.0) > 0.0 {
        eprintln!("cost {}", best.cost / 128);
    }
    best.cells
}

/// Algorithm 1 of the paper.
fn shorten_edges(net: &Net, options: &Options, random: &mut Random) -> Vec<Cell> {
    let cooling = Cooling::after(options.grid_start, net.len());
    let unit = net.shrunk();
    let mut cells = start::place(&unit, options.grid_start, random);
    anneal::at_unit_size(&unit, &mut cells, cooling, random);
    lattice::orient(net, &mut cells);
    anneal::at_real_size(net, &mut cells, cooling, random);
    cells
}

fn work(net: &Net, options: &Options) -> u64 {
    let size = (net.len() + net.wires.len()) as f64;
    ((size * size).min(30_000.0 + 20.0 * size) * knob("WORK", 250.0) * options.effort) as u64
}
