//! Narrows the gaps that do not fit between fixed boxes.
//!
//! All gaps on an overfull chain shrink by the same factor, round after round, and a chain drops
//! out as soon as it fits. So one narrow place does not cramp its surroundings.

use super::frame::Rail;
use super::terms::{Gap, Terms};
use crate::route::ortho::plane::{Coord, HAIR};

const FAR: Coord = Coord::MAX / 4;
/// For this many rounds the wider gaps, which hold arrowheads, are spared.
const ARROW_ROUNDS: usize = 10;
/// After this many rounds gaps shrink in large steps, since they are beyond looking good.
const FINE_ROUNDS: usize = 24;

/// Makes the program feasible, and its start too. Returns whether a gap fell below `edge_gap`.
pub(super) fn fit(terms: &mut Terms, edge_gap: Coord) -> bool {
    let mut gaps = std::mem::take(&mut terms.gaps);
    gaps.sort_by_cached_key(|gap| terms.place_in_order(gap.low as Rail));
    let mut cramped = false;
    for round in 0.. {
        let [earliest, latest] = limits(terms, &gaps);
        let mut fits = true;
        for gap in &mut gaps {
            if gap.least > 0 && earliest[gap.low as Rail] + gap.least > latest[gap.high as Rail] {
                let was_wide = gap.least >= edge_gap;
                gap.least = match round {
                    _ if gap.least < HAIR => 0,
                    ..ARROW_ROUNDS if gap.least > edge_gap => gap.least,
                    ..FINE_ROUNDS => gap.least - gap.least / 12,
                    _ => gap.least / 2,
                };
                cramped |= was_wide && gap.least < edge_gap;
                fits = false;
            }
        }
        if fits {
            for (rail, start) in terms.start.iter_mut().enumerate() {
                *start = (*start).min(latest[rail]).max(earliest[rail]);
            }
            break;
        }
    }
    terms.gaps = gaps;
    cramped
}

/// The least and the greatest coordinate that each rail can have. `gaps` are in order.
fn limits(terms: &Terms, gaps: &[Gap]) -> [Vec<Coord>; 2] {
    let rails = || terms.start.iter().zip(&terms.fixed);
    let [mut earliest, mut latest]: [Vec<Coord>; 2] = [-FAR, FAR]
        .map(|free| rails().map(|(&at, &fixed)| if fixed { at } else { free }).collect());
    for gap in gaps.iter().filter(|gap| !terms.fixed[gap.high as Rail]) {
        let least = earliest[gap.low as Rail] + gap.least;
        earliest[gap.high as Rail] = earliest[gap.high as Rail].max(least);
    }
    for gap in gaps.iter().rev().filter(|gap| !terms.fixed[gap.low as Rail]) {
        let most = latest[gap.high as Rail] - gap.least;
        latest[gap.low as Rail] = latest[gap.low as Rail].min(most);
    }
    [earliest, latest]
}
