//! Placement for orthogonal edges between layers.
//!
//! After Sander, "Layout of Directed Hypergraphs with Orthogonal Hyperedges" (2003), an edge runs
//! along the flow through its vertices and steps aside in a slot between two layers, and edges that
//! share a trunk share their slot. As in Rüegg et al., "Size- and Port-Aware Horizontal Node
//! Coordinate Assignment" (2015), x coordinates line up ports, which may slide along their side.
//! Beyond both, parents stand over the middle of their children, and the outer edges of a node may
//! use its flanks, which saves a bend.
//!
//! In comes an ordered hierarchy. Out come planned routes with the crossings of that order, and
//! with room for their labels. Loops, edges within a layer, those whose ports face away and those
//! that must go round a cluster are left to the router.

mod alignment;
mod bars;
mod bends;
mod flanks;
mod forks;
mod guides;
mod jogs;
mod labels;
mod ports;
mod program;
mod slots;
#[cfg(test)]
mod tests;
mod trunks;
mod wiring;

use self::program::Solver;
use self::wiring::Wiring;
use super::Settings;
use super::coordinates::Coordinates;
use super::hierarchy::Hierarchy;
use super::order::Order;
use crate::model::structure::Structure;
use crate::model::{EdgeId, Placement};

/// From a node to the first bend of its edge.
const STUB: f64 = 18.0;
/// Each of the two stages solves its program again until nothing changes, or until it has solved
/// for so many links in all. It has at least and at most so many rounds.
const LINKS_PER_STAGE: usize = 30_000;
const ROUNDS: (usize, usize) = (3, 24);
/// The same for the local search that follows.
const LINKS_IN_TRIALS: f64 = 10_000.0;

pub(super) fn place(
    structure: &Structure,
    hierarchy: &mut Hierarchy,
    order: &Order,
    settings: Settings,
    unplanned: &[EdgeId],
) -> Placement {
    labels::turn_outwards(structure, hierarchy, order);
    let hierarchy = &*hierarchy;
    let mut coordinates = Coordinates::new(structure, hierarchy, order, settings, 0.0);
    let mut wiring = Wiring::new(&coordinates, unplanned);
    let mut forks = forks::find(&mut wiring);
    trunks::merge_forks(&mut wiring, &forks);
    alignment::mark_main_lines(&mut wiring);
    flanks::use_tips(&mut wiring);
    trunks::merge_crowded(&mut wiring, true);
    alignment::choose(&mut wiring, &forks);

    let rounds = (LINKS_PER_STAGE / wiring.links.len().max(1)).clamp(ROUNDS.0, ROUNDS.1);
    let mut solver = Solver::new(&coordinates, settings);
    forks::centre(&wiring, &mut forks);
    for _ in 0..rounds {
        solver.solve(&mut wiring, &forks);
        if !forks::centre(&wiring, &mut forks) {
            break;
        }
    }
    // So far every free end lay in the middle of its face. Now each gets its own place.
    for round in 0..=rounds {
        let mut changed = round == 0;
        changed |= flanks::give_up_bent(&mut wiring);
        changed |= round + 1 < rounds && flanks::take(&mut wiring);
        changed |= trunks::merge_crowded(&mut wiring, false);
        ports::spread(&mut wiring);
        if round > 0 {
            changed |= jogs::mend(&mut wiring, &mut solver.clearances);
            changed |= forks::centre(&wiring, &mut forks);
        }
        if !changed {
            break;
        }
        solver.solve(&mut wiring, &forks);
    }

    let trials = LINKS_IN_TRIALS * settings.effort.min(4.0) / wiring.links.len().max(1) as f64;
    bends::save(&mut wiring, &solver, &forks, trials as usize);
    coordinates.xs.anchors.copy_from_slice(&wiring.x[..hierarchy.vertices.len()]);
    let levels = slots::assign(&wiring, &mut coordinates.ys);
    guides::placement(&wiring, &coordinates, &levels)
}
