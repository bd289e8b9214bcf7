//! Saves the last bends by local search.
//!
//! A bend is no linear cost, so the program cannot tell whether a straight link or an end on a flank
//! is worth what it pushes aside. Here each is tried on its own, and kept if the whole is better.

use rustc_hash::FxHashSet;

use super::forks::Fork;
use super::jogs::{is_askew, least_step};
use super::program::{LENGTH, PORT, Solver, width_weight};
use super::wiring::{Course, LOWER, UPPER, Wiring};
use super::{bars, flanks, ports};

// In the units of the program's costs. Tuned on the docs, north and rome.
const BEND: f64 = 600.0;
/// For what the earlier phases have avoided: a jog, a broken column, a lopsided fork or a clash.
const BLEMISH: f64 = 4000.0;
/// A longer step is not worth a trial.
const LONGEST_STEP: f64 = 300.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
    Straighten,
    /// The link's port at this end goes to a flank.
    ToFlank(usize),
}

/// Makes at most `trials` moves, each of which solves the program once.
pub(super) fn save(wiring: &mut Wiring, solver: &Solver, forks: &[Fork], mut trials: usize) {
    if trials == 0 {
        return;
    }
    let (mut least, mut clashes) = (cost(wiring, forks), None);
    let mut tried = FxHashSet::default();
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        let mut bent: Vec<usize> =
            (0..wiring.links.len()).filter(|&it| is_bent(wiring, it)).collect();
        bent.sort_by_key(|&link| wiring.step(link).abs() as u64);
        let moves = [Move::Straighten, Move::ToFlank(UPPER), Move::ToFlank(LOWER)];
        for (link, step) in bent.into_iter().flat_map(|link| moves.map(|step| (link, step))) {
            if trials == 0 || !is_bent(wiring, link) || tried.contains(&(link, step)) {
                continue;
            }
            let known = *clashes.get_or_insert_with(|| bars::clashes(wiring).len());
            let before = (wiring.links.clone(), wiring.ports.clone(), wiring.x.clone());
            if !make(wiring, link, step) {
                continue;
            }
            tried.insert((link, step));
            trials -= 1;
            ports::spread(wiring);
            solver.solve(wiring, forks);
            let cost = cost(wiring, forks);
            if cost < least && bars::clashes(wiring).len() <= known {
                (least, clashes, has_gained) = (cost, None, true);
            } else {
                (wiring.links, wiring.ports, wiring.x) = before;
            }
        }
    }
}

/// The steps of a fork or a trunk are meant.
fn is_bent(wiring: &Wiring, index: usize) -> bool {
    let link = &wiring.links[index];
    let has_trunk = link.ports.iter().flatten().any(|&port| wiring.ports[port].is_shared());
    wiring.wire_of(index).is_planned && !has_trunk && wiring.step(index) != 0.0
}

/// Returns whether the move is possible.
fn make(wiring: &mut Wiring, link: usize, step: Move) -> bool {
    let is_made = match step {
        Move::Straighten => wiring.step(link).abs() < LONGEST_STEP,
        Move::ToFlank(end) => flanks::force(wiring, link, end),
    };
    if is_made {
        wiring.links[link].course = Course::Held;
    }
    is_made
}

fn cost(wiring: &Wiring, forks: &[Fork]) -> f64 {
    let (x, mut bends, mut blemishes, mut cost) = (&wiring.x, 0, 0, 0.0);
    for (index, link) in wiring.links.iter().enumerate() {
        let (step, [upper, lower]) = (wiring.step(index).abs(), link.vertices);
        if step > 0.0 && wiring.wire_of(index).edge.visible {
            bends += 2;
            blemishes += usize::from(step < least_step(wiring));
        }
        let joins_nodes = upper.max(lower) < wiring.faces.len();
        let is_column = link.alignment.is_some() && (joins_nodes || link.weight > 1.0);
        blemishes += usize::from(is_column && x[upper] != x[lower]);
        cost += LENGTH * step;
    }
    for (index, port) in wiring.ports.iter().enumerate().filter(|(_, it)| !it.links.is_empty()) {
        let off = (wiring.at(wiring.port_spot(index)) - x[port.node] - wiring.ideal(index)).abs();
        bends += usize::from(port.hand().is_some());
        cost += off * if port.hand().is_some() { LENGTH } else { PORT };
    }
    blemishes += wiring.wires.iter().filter(|wire| is_askew(wiring, wire)).count();
    blemishes += forks.iter().filter(|fork| fork.is_lopsided(wiring)).count();

    let vertices = wiring.hierarchy.vertices.iter().zip(x);
    let sides = vertices.flat_map(|(vertex, x)| [x + vertex.extent.x0, x + vertex.extent.x1]);
    let width = sides.clone().fold(f64::MIN, f64::max) - sides.fold(f64::MAX, f64::min);
    cost + width_weight(wiring) * width + BEND * bends as f64 + BLEMISH * blemishes as f64
}
