//! Pulls down the nodes that the schedule placed sooner than their edges need.
//!
//! GLEE's demotion: Nikolov and Tarassov, "Graph Layering by Promotion of Nodes" (2006), run
//! downwards. Edges only get shorter, and layers overstep the bound no more than they did. Unlike
//! the paper's, a node may pass through a full layer on its way to one with room.

use super::state::State;
use super::{Ranks, Tasks, height};
use crate::solve::Budget;

/// How many tasks one may push down ahead of it.
const MOST_PUSHED: usize = 48;
/// How many full layers it may pass.
const MOST_PASSED: usize = 8;
const WORK_PER_TERM: f64 = 100.0;

pub(in super::super) fn demote(tasks: &Tasks, ranks: Ranks, bound: f64) -> Ranks {
    let height = height(&ranks);
    let mut state = State::new(tasks, ranks, height, bound);
    let budget = Budget::linear(0.0, WORK_PER_TERM, tasks.len() + tasks.dependencies.all().len());
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for &task in tasks.sequence.iter().rev() {
            let (mut length, mut passed) = (0.0, 0);
            while passed <= MOST_PASSED
                && state.work < budget.left()
                && state.push(task, 1, MOST_PUSHED)
                && state.change.length < length - 1e-6
            {
                (length, passed) = (state.change.length, passed + 1);
                if state.change.excess < 1e-6 {
                    state.commit();
                    (length, passed, improved) = (0.0, 0, true);
                }
            }
            state.undo();
        }
    }
    state.ranks
}
