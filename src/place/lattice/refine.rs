//! Anneals a placement for the drawing that it will give: few crossings, few bends, short edges.
//!
//! Neither paper has this step; their costs see only length. Takes items that do not overlap, and
//! returns a placement that costs no more by the [`Estimate`].

use super::estimate::{Estimate, State};
use super::graph::ItemGraph;
use super::moves::Annealer;
use super::raster::Cell;
use crate::random::Random;
use crate::solve::Budget;

// Tuned on the rome and zoo graphs.
/// How many temperatures the annealing passes through.
const STAGES: u64 = 32;
const COLDEST: f64 = 0.1;

/// How hard to anneal.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Schedule {
    /// The first temperature, in cell lengths of edge.
    pub temperature: f64,
    /// A unit is a look at one cell, a few nanoseconds.
    pub work: Budget,
}

#[derive(Debug, Clone)]
pub(crate) struct Refined {
    pub cells: Vec<Cell>,
    pub cost: i64,
}

/// Whether refinements of this length pay for starting threads.
pub(crate) fn is_long(work: Budget) -> bool {
    work >= Budget::of(100_000)
}

/// What a placement costs as it stands.
pub(crate) fn cost(graph: &ItemGraph, cells: &[Cell]) -> i64 {
    Estimate::new(graph, cells).cost
}

/// How many items have an edge that meets another edge or an item.
pub(crate) fn obstructed(graph: &ItemGraph, cells: &[Cell]) -> usize {
    let mut estimate = Estimate::new(graph, cells);
    (0..graph.len()).filter(|&item| estimate.state(item) == State::Obstructed).count()
}

pub(crate) fn refine(
    graph: &ItemGraph,
    cells: Vec<Cell>,
    schedule: Schedule,
    random: &mut Random,
) -> Refined {
    let estimate = Estimate::new(graph, &cells);
    let mut best = Refined { cells, cost: estimate.cost };
    let mut annealer = Annealer::new(graph, estimate, random);
    let start = annealer.estimate.work;
    let mut agenda = Vec::new();
    for stage in 1..=STAGES {
        let progress = stage as f64 / STAGES as f64;
        annealer
            .set_temperature(schedule.temperature + (COLDEST - schedule.temperature) * progress);
        while annealer.estimate.work - start < schedule.work.left() / STAGES * stage {
            match agenda.pop() {
                Some((item, state)) => annealer.try_move(item, state),
                None => agenda = sweep(graph, &mut annealer.estimate),
            }
        }
        if annealer.estimate.cost < best.cost {
            (best.cells, best.cost) = (annealer.estimate.cells(), annealer.estimate.cost);
        }
    }
    best
}

/// The items at which the next moves start. Each comes once, and the rarer its state the
/// more often, so that the last crossings of a large drawing get their share of the work.
fn sweep(graph: &ItemGraph, estimate: &mut Estimate) -> Vec<(usize, State)> {
    let states: Vec<State> = (0..graph.len()).map(|item| estimate.state(item)).collect();
    estimate.work += graph.len() as u64;
    let share = |state: State| graph.len() / states.iter().filter(|&&s| s == state).count().max(1);
    let (bent, obstructed) = (share(State::Bent), share(State::Obstructed));
    let turns = |state: State| match state {
        State::Straight => 1,
        State::Bent => (bent / 4).clamp(1, 8),
        State::Obstructed => obstructed.min(256),
    };
    (states.iter().enumerate())
        .flat_map(|(item, &state)| std::iter::repeat_n((item, state), turns(state)))
        .collect()
}
