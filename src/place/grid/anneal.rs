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

use super::floor::Floor;
use crate::model::options::GridStart;
use crate::place::lattice::{self, Cell, Net, Patch, per_axis};
use crate::random::Random;

const COLDEST: f64 = 0.2;
/// The paper's γ while items move freely.
pub(super) const LOOSE: f64 = 3.0;
const REACH: i32 = 6;

/// The constants that section 3.3 gives each start. After forces the paper takes 100 rounds from a
/// temperature of 3; with the refinement to follow, a third of that draws as well.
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
            GridStart::Force => (36.0, 1.0, 3),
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

/// The first stage, in which `net` has every item in one cell so that any two can swap.
pub(super) fn at_unit_size(
    net: &Net,
    cells: &mut Vec<Cell>,
    cooling: Cooling,
    random: &mut Random,
) {
    anneal(net, cells, cooling, 0..cooling.rounds / 2, random);
}

/// The second stage, which takes the result of the first.
pub(super) fn at_real_size(
    net: &Net,
    cells: &mut Vec<Cell>,
    cooling: Cooling,
    random: &mut Random,
) {
    if !net.is_uniform() {
        lattice::expand(net, cells, LOOSE);
    }
    anneal(net, cells, cooling, cooling.rounds / 2..cooling.rounds, random);
}

fn anneal(
    net: &Net,
    cells: &mut Vec<Cell>,
    cooling: Cooling,
    rounds: std::ops::Range<usize>,
    random: &mut Random,
) {
    let mut middles = Vec::new();
    let mut spacing = [LOOSE; 2];
    for (turn, first) in rounds.clone().step_by(cooling.compact_every).enumerate() {
        let end = rounds.end.min(first + cooling.compact_every);
        let mut floor = Floor::new(net, cells, 2 + cooling.temperature(first) as i32);
        for temperature in (first..end).map(|round| cooling.temperature(round)) {
            for item in 0..net.len() {
                let Some(home) = floor.patch(item) else {
                    continue;
                };
                let target = per_axis(|axis| {
                    let length = f64::from(home.span[axis]);
                    let noise = random.random_range(-1.0..1.0) * temperature * length;
                    let middle = median(net, &floor, item, axis, &mut middles);
                    (middle - length / 2.0 + noise).round() as i32
                });
                floor.lift(item);
                let at = floor.best_near(item, target, REACH).unwrap_or(home.at);
                floor.put(item, at);
                if at == home.at {
                    swap_with_a_neighbour(&mut floor, item, home);
                }
            }
        }
        *cells = floor.cells();
        let looseness = cooling.looseness(end);
        let scale = looseness / std::mem::replace(&mut spacing[turn % 2], looseness);
        lattice::compact(net, &net.spans, cells, turn % 2, looseness, scale);
    }
}

/// The median of the middles of an item's neighbours. `middles` is scratch space.
fn median(net: &Net, floor: &Floor, item: usize, axis: usize, middles: &mut Vec<i32>) -> f64 {
    let neighbours = net.leads[item].iter().filter_map(|lead| floor.patch(lead.other));
    middles.clear();
    middles.extend(neighbours.map(|patch| patch.twice_middle(axis)));
    middles.sort_unstable();
    f64::from(middles[(middles.len() - 1) / 2] + middles[middles.len() / 2]) / 4.0
}

/// Makes the first swap with an item in an adjacent cell that shortens the wires.
fn swap_with_a_neighbour(floor: &mut Floor, item: usize, home: Patch) {
    let [x, y] = home.at;
    for beside in [[home.end(0), y], [x, home.end(1)], [x - 1, y], [x, y - 1]] {
        let found = floor.occupant(beside);
        let Some((other, there)) = found.and_then(|other| Some((other, floor.patch(other)?.at)))
        else {
            continue;
        };
        floor.lift(item);
        floor.lift(other);
        let before = floor.length(item, home.at) + floor.length(other, there);
        let after = floor.length(item, there) + floor.length(other, home.at);
        if after < before && floor.fits(item, there) {
            floor.put(item, there);
            if floor.fits(other, home.at) {
                return floor.put(other, home.at);
            }
            floor.lift(item);
        }
        floor.put(item, home.at);
        floor.put(other, there);
    }
}
