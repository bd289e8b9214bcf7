//! Narrows the separations that do not fit between fixed boxes.
//!
//! All on an overfull chain shrink by the same factor, round after round, and a chain drops
//! out as soon as it fits. So one narrow place does not cramp its surroundings.

use super::drawing::Var;
use super::problem::{Problem, Separation};
use crate::route::ortho::plane::{Coord, EPSILON};

const FAR: Coord = Coord::MAX / 4;
/// For this many rounds the wider gaps, which hold arrowheads, are spared.
const ARROW_ROUNDS: usize = 10;
/// After this many rounds gaps shrink in large steps, since they are beyond looking good.
const FINE_ROUNDS: usize = 24;

/// Makes the program feasible, and its start too. Returns whether a gap fell below `edge_gap`.
pub(super) fn fit(problem: &mut Problem, edge_gap: Coord) -> bool {
    let mut separations = std::mem::take(&mut problem.separations);
    separations.sort_by_cached_key(|gap| problem.place_in_order(gap.low as Var));
    let mut cramped = false;
    for round in 0.. {
        let [earliest, latest] = limits(problem, &separations);
        let mut fits = true;
        for gap in &mut separations {
            if gap.least > 0 && earliest[gap.low as Var] + gap.least > latest[gap.high as Var] {
                let was_wide = gap.least >= edge_gap;
                gap.least = match round {
                    _ if gap.least < EPSILON => 0,
                    ..ARROW_ROUNDS if gap.least > edge_gap => gap.least,
                    ..FINE_ROUNDS => gap.least - gap.least / 12,
                    _ => gap.least / 2,
                };
                cramped |= was_wide && gap.least < edge_gap;
                fits = false;
            }
        }
        if fits {
            for (var, start) in problem.start.iter_mut().enumerate() {
                *start = (*start).min(latest[var]).max(earliest[var]);
            }
            break;
        }
    }
    problem.separations = separations;
    cramped
}

/// The least and the greatest coordinate that each variable can have. `separations` are in order.
fn limits(problem: &Problem, separations: &[Separation]) -> [Vec<Coord>; 2] {
    let vars = || problem.start.iter().zip(&problem.fixed);
    let [mut earliest, mut latest]: [Vec<Coord>; 2] =
        [-FAR, FAR].map(|free| vars().map(|(&at, &fixed)| if fixed { at } else { free }).collect());
    for gap in separations.iter().filter(|gap| !problem.fixed[gap.high as Var]) {
        let least = earliest[gap.low as Var] + gap.least;
        earliest[gap.high as Var] = earliest[gap.high as Var].max(least);
    }
    for gap in separations.iter().rev().filter(|gap| !problem.fixed[gap.low as Var]) {
        let most = latest[gap.high as Var] - gap.least;
        latest[gap.low as Var] = latest[gap.low as Var].min(most);
    }
    [earliest, latest]
}
