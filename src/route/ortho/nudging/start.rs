//! A start for the simplex in which boxes already have their sizes and ranks are level.
//!
//! On a large drawing the budget ends long before the optimum, so what matters most must hold from
//! the outset. Variables are raised in order until every separation holds. One that is rigidly tied
//! to a raised one follows it, but only a few times, since not all ties can hold.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::drawing::Var;
use super::objective::Term;
use super::problem::Problem;
use crate::route::ortho::plane::Coord;
use crate::solve::Buckets;

const MOST_LIFTS: u8 = 6;

/// Another variable lies at least this far above the one that has the arc.
#[derive(Clone, Copy, Default)]
struct Arc {
    to: Var,
    least: Coord,
    is_tie: bool,
}

pub(super) fn firm_start(problem: &Problem) -> Vec<Coord> {
    let arc = |from: Var, to: Var, least: Coord, is_tie: bool| (from, Arc { to, least, is_tie });
    let separations = problem
        .separations
        .iter()
        .map(|gap| arc(gap.low as Var, gap.high as Var, gap.least, false));
    let sizes = problem.separations.iter().filter(|gap| gap.weight >= Term::Growth.weight());
    let sizes = sizes.map(|gap| arc(gap.high as Var, gap.low as Var, -gap.least, true));
    let firm = problem.soft.iter().filter(|soft| soft.weights[0] >= Term::Rigid.weight());
    let firm = firm.flat_map(|soft| {
        [arc(soft.from, soft.to, soft.offset, true), arc(soft.to, soft.from, -soft.offset, true)]
    });
    let count = problem.start.len();
    let arcs = Buckets::new(count, separations.chain(sizes).chain(firm));
    let mut values = problem.start.clone();
    let (mut lifts, mut queued) = (vec![0; count], vec![true; count]);
    let mut in_order: Vec<Var> = (0..count).collect();
    in_order.sort_by_cached_key(|&var| problem.place_in_order(var));
    let mut places = vec![0; count];
    (0_u32..).zip(&in_order).for_each(|(place, &var)| places[var] = place);
    // Those that are raised after their visit go before all that have had none.
    let (mut again, mut unvisited) = (BinaryHeap::new(), 0..count as u32);
    let mut visits_left = 3 * usize::from(MOST_LIFTS) * count;
    while let Some(place) = again.pop().map(|Reverse(place)| place).or_else(|| unvisited.next()) {
        let var = in_order[place as usize];
        queued[var] = false;
        visits_left = visits_left.saturating_sub(1);
        for arc in &arcs[var] {
            let leads_back = arc.is_tie && places[arc.to] < place;
            let is_spent = leads_back && (lifts[arc.to] == MOST_LIFTS || visits_left == 0);
            if values[arc.to] < values[var] + arc.least && !is_spent {
                values[arc.to] = values[var] + arc.least;
                lifts[arc.to] += u8::from(leads_back);
                if !std::mem::replace(&mut queued[arc.to], true) {
                    again.push(Reverse(places[arc.to]));
                }
            }
        }
    }
    values
}
