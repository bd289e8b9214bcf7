//! Pulls down the nodes that the schedule placed sooner than their edges need.
//!
//! GLEE's demotion: Nikolov and Tarassov, "Graph Layering by Promotion of Nodes" (2006), run
//! downwards. Edges only get shorter, and layers overstep the bound no more than they did. Unlike
//! the paper's, a node may pass through a full layer on its way to one with room.

use super::loads::Loads;
use super::{Ranks, Tasks, height};

/// How many tasks one may push down ahead of it.
const MOST_PUSHED: usize = 48;
/// How many full layers it may pass.
const MOST_PASSED: usize = 8;
const WORK_PER_TERM: usize = 100;

pub(in super::super) fn demote(tasks: &Tasks, ranks: Ranks, bound: f64) -> Ranks {
    let height = height(&ranks);
    let mut loads = Loads::new(tasks, ranks, height, bound);
    let budget = WORK_PER_TERM * (tasks.len() + tasks.links.all().len());
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for &task in tasks.sequence.iter().rev() {
            let (mut length, mut passed) = (0.0, 0);
            while passed <= MOST_PASSED
                && loads.work < budget
                && loads.push(task, 1, MOST_PUSHED)
                && loads.change.length < length - 1e-6
            {
                (length, passed) = (loads.change.length, passed + 1);
                if loads.change.excess < 1e-6 {
                    loads.commit();
                    (length, passed, improved) = (0.0, 0, true);
                }
            }
            loads.undo();
        }
    }
    loads.ranks
}
