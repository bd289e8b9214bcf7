//! A start for the simplex in which boxes already have their sizes and ranks are level.
//!
//! On a large drawing the budget ends long before the optimum, so what matters most must hold
//! from the outset. Rails are pushed up in order until every gap is kept. A rail that is firmly
//! tied to one that has moved follows it, but only a few times, since not all ties can hold.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frame::Rail;
use super::terms::Terms;
use super::wishes::{GROWTH, RIGID};
use crate::route::ortho::plane::Coord;
use crate::solve::Buckets;

const MOST_LIFTS: u8 = 6;

/// Another rail lies at least this far above the one that has the arc.
#[derive(Clone, Copy, Default)]
struct Arc {
    to: Rail,
    least: Coord,
    is_tie: bool,
}

pub(super) fn firm_start(terms: &Terms) -> Vec<Coord> {
    let arc = |from: Rail, to: Rail, least: Coord, is_tie: bool| (from, Arc { to, least, is_tie });
    let gaps =
        terms.gaps.iter().map(|gap| arc(gap.low as Rail, gap.high as Rail, gap.least, false));
    let sizes = terms.gaps.iter().filter(|gap| gap.weight >= GROWTH);
    let sizes = sizes.map(|gap| arc(gap.high as Rail, gap.low as Rail, -gap.least, true));
    let firm = terms.wishes.iter().filter(|wish| wish.prices[0] >= RIGID);
    let firm = firm.flat_map(|wish| {
        [arc(wish.from, wish.to, wish.offset, true), arc(wish.to, wish.from, -wish.offset, true)]
    });
    let count = terms.start.len();
    let arcs = Buckets::new(count, gaps.chain(sizes).chain(firm));
    let mut values = terms.start.clone();
    let (mut lifts, mut queued) = (vec![0; count], vec![true; count]);
    let mut queue: BinaryHeap<_> =
        (0..count).map(|rail| Reverse(terms.place_in_order(rail))).collect();
    let mut visits_left = 3 * usize::from(MOST_LIFTS) * count;
    while let Some(Reverse((_, rail))) = queue.pop() {
        queued[rail] = false;
        visits_left = visits_left.saturating_sub(1);
        for arc in &arcs[rail] {
            let leads_back =
                arc.is_tie && terms.place_in_order(arc.to) < terms.place_in_order(rail);
            let is_spent = leads_back && (lifts[arc.to] == MOST_LIFTS || visits_left == 0);
            if values[arc.to] < values[rail] + arc.least && !is_spent {
                values[arc.to] = values[rail] + arc.least;
                lifts[arc.to] += u8::from(leads_back);
                if !std::mem::replace(&mut queued[arc.to], true) {
                    queue.push(Reverse(terms.place_in_order(arc.to)));
                }
            }
        }
    }
    values
}
