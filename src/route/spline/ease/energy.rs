//! The moves of a strand's points that make it bend least.
//!
//! With its fences, the energy is piecewise quadratic in the moves and its matrix is banded, so a
//! few steps of Newton's method find the minimum in linear time.

use super::line::Line;
use super::strand::{Strand, curvature};
use crate::geometry::Vec2;
use crate::solve::BandedLeastSquares;

// Each weight is given as the length of strand over which it matters as much as bending does.
/// Being taut, as a share of the strand's length and at least this.
const TENSION: (f64, f64) = (0.2, 30.0);
const WANTED_GAP: f64 = 14.0;
const NEEDED_GAP: f64 = 3.0;
/// Points should stay evenly spaced, so they resist sliding along the strand.
const SLIDING: f64 = 40.0;
/// Bending costs double at this radius, and ever more below it.
const TIGHT_RADIUS: f64 = 30.0;
/// How much a bend counts at a port: one that is firm, a cell with an arrowhead, and any other cell.
const AT_FIRM_PORT: f64 = 6.0;
const AT_ARROWHEAD: f64 = 2.0;
const AT_CELL: f64 = 1.2;
const NEWTON_STEPS: usize = 8;
/// A point that is this near to a limit does not call for another step.
const SETTLED: f64 = 0.4;

/// A point has two unknowns, and bending joins three points.
type Energy = BandedLeastSquares<5>;

/// How far a point should move in one direction at most, and how far it may.
pub(super) struct Fence {
    pub point: usize,
    pub towards: Vec2,
    pub wanted: f64,
    pub needed: f64,
}

/// The move of each point of `line`, which is the strand's course in even legs. The ends stay.
pub(super) fn least_bending(strand: &Strand, line: &Line, fences: &[Fence]) -> Vec<Vec2> {
    minimise(&energy(strand, line), fences, line.leg())
}

/// The weight, beside that of bending, of a term that matters over this length.
fn weight(leg: f64, length: f64) -> f64 {
    let ratio = leg / length;
    (ratio * ratio) * (ratio * ratio)
}

fn energy(strand: &Strand, line: &Line) -> Energy {
    const PINNED: f64 = 1e9;
    let (points, leg) = (line.points(), line.leg());
    let (last, mut energy) = (points.len() - 1, Energy::new(2 * points.len()));
    let taut = leg / (TENSION.0 * line.length()).max(TENSION.1);
    for (index, three) in points.windows(3).enumerate() {
        let bend = (three[2] - three[1]) - (three[1] - three[0]);
        let stiffness = 1.0 + (curvature(three) * TIGHT_RADIUS).min(3.0);
        energy.add(2 * index, [1.0, 0.0, -2.0, 0.0, 1.0], -bend.x, stiffness);
        energy.add(2 * index + 1, [1.0, 0.0, -2.0, 0.0, 1.0], -bend.y, stiffness);
        let along = (three[2] - three[0]) / (2.0 * leg);
        energy.add(2 * index + 2, [along.x, along.y], 0.0, weight(leg, SLIDING));
    }
    let mut stretch = |first: usize, wanted: Vec2, weight: f64| {
        let miss = wanted - (points[first + 1] - points[first]);
        energy.add(2 * first, [-1.0, 0.0, 1.0], miss.x, weight);
        energy.add(2 * first + 1, [-1.0, 0.0, 1.0], miss.y, weight);
    };
    (0..last).for_each(|first| stretch(first, Vec2::ZERO, taut * taut));
    for (terminal, first, sign) in [(&strand.ends[0], 0, 1.0), (&strand.ends[1], last - 1, -1.0)] {
        if let Some(heading) = terminal.heading() {
            let firmness = match terminal {
                _ if terminal.is_firm() => AT_FIRM_PORT,
                _ if terminal.end.arrow_length > 0.0 => AT_ARROWHEAD,
                _ => AT_CELL,
            };
            stretch(first, heading * (sign * leg), firmness);
        }
    }
    for unknown in [0, 1, 2 * last, 2 * last + 1] {
        energy.add(unknown, [1.0], 0.0, PINNED);
    }
    energy
}

fn minimise(energy: &Energy, fences: &[Fence], leg: f64) -> Vec<Vec2> {
    let weights = [WANTED_GAP, NEEDED_GAP].map(|length| weight(leg, length));
    let mut pressed: Vec<[bool; 2]> =
        fences.iter().map(|fence| [fence.wanted < 0.0, fence.needed < 0.0]).collect();
    let mut moves: Vec<Vec2> = Vec::new();
    for step in 0..NEWTON_STEPS {
        let mut energy = energy.clone();
        for (fence, pressed) in fences.iter().zip(&pressed) {
            let Fence { point, towards, wanted, needed } = *fence;
            for limit in (0..2).filter(|&limit| pressed[limit]) {
                let most = [wanted, needed][limit];
                energy.add(2 * point, [towards.x, towards.y], most, weights[limit]);
            }
        }
        moves = energy.solve().chunks(2).map(|by| Vec2::new(by[0], by[1])).collect();
        // The method can cycle, so the last steps let go of no fence.
        let (holds_on, mut has_changed) = (step + 3 >= NEWTON_STEPS, false);
        for (fence, pressed) in fences.iter().zip(&mut pressed) {
            let by = moves[fence.point].dot(fence.towards);
            let presses = |limit: f64, pressed: bool| match pressed {
                true => holds_on || by > limit - SETTLED,
                false => by > limit + SETTLED,
            };
            // The soft limit is tried first, since it mostly keeps the point from the hard one.
            let now = [
                presses(fence.wanted, pressed[0]),
                (pressed[0] || pressed[1]) && presses(fence.needed, pressed[1]),
            ];
            has_changed |= std::mem::replace(pressed, now) != now;
        }
        if !has_changed {
            break;
        }
    }
    let last = moves.len() - 1;
    (moves[0], moves[last]) = (Vec2::ZERO, Vec2::ZERO);
    moves
}
