//! Annealing for short edges (section 3.2, algorithm 1).
//!
//! In each round every item jumps towards the median of its neighbours, off by a random amount
//! that shrinks with the temperature, or else swaps with an item beside it. Every few rounds a
//! compaction moves whole groups. Items never overlap.
//!
//! The paper's lines 15 and 32 test the number of rounds where they mean the current round, and
//! line 33 drops the real sizes, which must stay. Its search for a free place is unbounded, which
//! is quadratic around a hub; ours gives up after [`REACH`] cells.

use rand::RngExt;

use super::occupancy::Occupancy;
use crate::model::options::GridStart;
use crate::place::lattice::{self, Cell, ItemGraph, Patch, per_axis};
use crate::random::Random;

const COLDEST: f64 = 0.2;
/// The paper's γ while items move freely.
pub(super) const LOOSE: f64 = 3.0;
const REACH: i32 = 6;

/// The constants that section 3.3 gives each start. After forces the paper takes 100 rounds from a
/// temperature of 3; with the refinement to follow, an eighth of that draws as well.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cooling {
    rounds: usize,
    hottest: f64,
    compact_every: usize,
    last_looseness: f64,
}

impl Cooling {
    pub(super) fn new(start: GridStart, items: usize, last_looseness: f64) -> Self {
        let side = (items as f64).sqrt();
        let (rounds, hottest, compact_every) = match start {
            GridStart::Random => (90.0 * side, 2.0 * side, 9),
            GridStart::BreadthFirst => (10.0 * side, 0.2 * side, 3),
            GridStart::Force => (12.0, 1.0, 3),
        };
        Self {
            rounds: rounds as usize,
            hottest: hottest.max(COLDEST),
            compact_every,
            last_looseness,
        }
    }

    fn temperature(&self, round: usize) -> f64 {
        self.hottest * libm::pow(COLDEST / self.hottest, round as f64 / self.rounds as f64)
    }

    /// Falls through the second stage, and has its last value for up to three compactions.
    fn looseness(&self, round: usize) -> f64 {
        let still = (3 * self.compact_every).min(self.rounds / 4);
        let left = (self.rounds - round).saturating_sub(still) as f64;
        let share = (left / (self.rounds - self.rounds / 2 - still) as f64).min(1.0);
        self.last_looseness + (LOOSE - self.last_looseness) * share
    }
}

/// The first stage, in which `graph` has every item in one cell so that any two can swap.
pub(super) fn at_unit_size(
    graph: &ItemGraph,
    cells: &mut Vec<Cell>,
    cooling: Cooling,
    random: &mut Random,
) {
    anneal(graph, cells, cooling, 0..cooling.rounds / 2, random);
}

/// The second stage, which takes the result of the first.
pub(super) fn at_real_size(
    graph: &ItemGraph,
    cells: &mut Vec<Cell>,
    cooling: Cooling,
    random: &mut Random,
) {
    if !graph.is_uniform() {
        lattice::expand(graph, cells, LOOSE);
    }
    anneal(graph, cells, cooling, cooling.rounds / 2..cooling.rounds, random);
}

fn anneal(
    graph: &ItemGraph,
    cells: &mut Vec<Cell>,
    cooling: Cooling,
    rounds: std::ops::Range<usize>,
    random: &mut Random,
) {
    let mut middles = Vec::new();
    let mut spacing = [LOOSE; 2];
    for (turn, first) in rounds.clone().step_by(cooling.compact_every).enumerate() {
        let end = rounds.end.min(first + cooling.compact_every);
        let mut occupancy = Occupancy::new(graph, cells, 2 + cooling.temperature(first) as i32);
        for temperature in (first..end).map(|round| cooling.temperature(round)) {
            for item in 0..graph.len() {
                let Some(home) = occupancy.patch(item) else {
                    continue;
                };
                let target = per_axis(|axis| {
                    let length = f64::from(home.span[axis]);
                    let noise = random.random_range(-1.0..1.0) * temperature * length;
                    let middle = median(graph, &occupancy, item, axis, &mut middles);
                    (middle - length / 2.0 + noise).round() as i32
                });
                occupancy.lift(item);
                let at = occupancy.best_near(item, target, REACH).unwrap_or(home.at);
                occupancy.put(item, at);
                if at == home.at {
                    swap_with_a_neighbour(&mut occupancy, item, home);
                }
            }
        }
        *cells = occupancy.cells();
        let looseness = cooling.looseness(end);
        let scale = looseness / std::mem::replace(&mut spacing[turn % 2], looseness);
        lattice::compact(graph, &graph.spans, cells, turn % 2, looseness, scale);
    }
}

/// The median of the middles of an item's neighbours. `middles` is scratch space.
fn median(
    graph: &ItemGraph,
    occupancy: &Occupancy,
    item: usize,
    axis: usize,
    middles: &mut Vec<i32>,
) -> f64 {
    let neighbours =
        graph.neighbours[item].iter().filter_map(|neighbour| occupancy.patch(neighbour.item));
    middles.clear();
    middles.extend(neighbours.map(|patch| patch.twice_middle(axis)));
    middles.sort_unstable();
    f64::from(middles[(middles.len() - 1) / 2] + middles[middles.len() / 2]) / 4.0
}

/// Makes the first swap with an item in an adjacent cell that shortens the edges.
fn swap_with_a_neighbour(occupancy: &mut Occupancy, item: usize, home: Patch) {
    let [x, y] = home.at;
    for beside in [[home.end(0), y], [x, home.end(1)], [x - 1, y], [x, y - 1]] {
        let found = occupancy.occupant(beside);
        let Some((other, there)) =
            found.and_then(|other| Some((other, occupancy.patch(other)?.at)))
        else {
            continue;
        };
        occupancy.lift(item);
        occupancy.lift(other);
        let before = occupancy.length(item, home.at) + occupancy.length(other, there);
        let after = occupancy.length(item, there) + occupancy.length(other, home.at);
        if after < before && occupancy.fits(item, there) {
            occupancy.put(item, there);
            if occupancy.fits(other, home.at) {
                return occupancy.put(other, home.at);
            }
            occupancy.lift(item);
        }
        occupancy.put(item, home.at);
        occupancy.put(other, there);
    }
}
