//! Evens out a ranking within a height and a width, by simulated annealing.
//!
//! This goes past the paper, whose bound cannot make a drawing lower. Edges that show no direction
//! may turn against the flow at a price, as in Rüegg et al., "A Generalization of the Directed
//! Graph Layering Problem" (2016).

use rand::RngExt;

use super::state::State;
use super::{Dependency, Ranks, Tasks};
use crate::solve::Budget;

use crate::random::seeded;

// The constants were tuned on the north, rome and zoo graphs.
/// Prices, where an edge costs 1 for each rank that it spans: of an edge that turns, and of a
/// node too many in a layer.
const TURN: f64 = 3.0;
const EXCESS: f64 = 2.0;
const FIRST_TEMPERATURE: f64 = 0.8;
const EPSILON: f64 = 1e-9;
const STAGES: u64 = 12;
const MOST_PUSHED: usize = 12;
const LONGEST_HOP: i64 = 4;

/// `None` if no ranking of that `height` is found. A unit of work is about one dependency looked at.
pub(in super::super) fn anneal(
    tasks: &Tasks,
    start: &[i64],
    height: i64,
    bound: f64,
    budget: Budget,
) -> Option<Ranks> {
    let mut state = State::new(tasks, squash(tasks, start, height)?, height, bound);
    let mut random = seeded(tasks.structure.options.seed, height as u64);
    let node_width = tasks.widths.iter().sum::<i64>() as f64 / tasks.len() as f64;

    for stage in 1..=STAGES {
        let temperature = FIRST_TEMPERATURE * (STAGES - stage) as f64 / STAGES as f64;
        while state.work < budget.left() * stage / STAGES {
            let task = random.random_range(0..tasks.len());
            let way = if random.random() { 1 } else { -1 };
            state.work += 2;
            let moved = match random.random_range(-1..=LONGEST_HOP) {
                ..=1 => state.push(task, way, MOST_PUSHED),
                ranks => state.hop(task, way * ranks),
            };
            let change = state.change;
            let cost = change.length + TURN * change.turned + EXCESS * change.excess / node_width;
            let mut tolerated = || -temperature * libm::log(1.0 - random.random::<f64>());
            if moved && (cost < -EPSILON || cost < tolerated() - EPSILON) {
                state.commit();
            } else {
                state.undo();
            }
        }
    }
    Some(state.ranks)
}

/// A ranking within `height` that is close to `start`.
fn squash(tasks: &Tasks, start: &[i64], height: i64) -> Option<Ranks> {
    let old_height = super::height(start);
    if old_height <= height {
        return Some(start.to_vec());
    }
    let levels = tasks.levels();
    if super::height(&levels) <= height
        && tasks.dependencies.all().iter().all(|dependency| !dependency.turns)
    {
        return Some(
            start.iter().zip(levels).map(|(&rank, level)| rank.min(height - 1 - level)).collect(),
        );
    }
    let mut ranks = vec![None; tasks.len()];
    let mut sequence = tasks.sequence.clone();
    sequence.sort_by_cached_key(|&task| start[task]);
    for task in sequence {
        let wanted = start[task].min(height - 1);
        let nearest = (0..height).flat_map(|distance| [wanted - distance, wanted + distance]);
        let allowed = |&rank: &i64| {
            let allows = |dependency: &Dependency| {
                ranks[dependency.other].is_none_or(|other| dependency.allows(rank, other))
            };
            (0..height).contains(&rank) && tasks.dependencies[task].iter().all(allows)
        };
        ranks[task] = Some(nearest.into_iter().find(allowed)?);
    }
    ranks.into_iter().collect()
}
