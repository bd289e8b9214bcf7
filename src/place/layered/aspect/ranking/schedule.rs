//! Fills one layer after another, each up to a width.
//!
//! Coffman and Graham, "Optimal Scheduling for Two-Processor Systems" (1972), as GLEE's A(w).
//! Departures: no task comes earlier than in the ordinary ranking, so that a loose bound gives
//! that ranking back. Passing edges count towards the width, which the paper found worse, because
//! our layers are then pressed together and edges are what remains. A cluster claims its width
//! when its first node is placed, and holds it until its last is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Ranks, Tasks};
use crate::model::PerCluster;

/// However many edges pass a layer, nodes get this share of the bound.
const NODES_SHARE: f64 = 0.25;
/// A layer is full once this many tasks have failed to fit.
const PATIENCE: usize = 32;

pub(in super::super) fn schedule(tasks: &Tasks, bound: f64) -> Ranks {
    let labels = labels(tasks);
    let mut waits_for: Vec<usize> =
        (0..tasks.len()).map(|task| tasks.towards(task, -1).count()).collect();
    let mut ranks = tasks.ordinary.clone();
    let sources = (0..tasks.len()).filter(|&task| waits_for[task] == 0);
    let mut released: BinaryHeap<_> = sources.map(|task| Reverse((ranks[task], task))).collect();
    let mut ready = BinaryHeap::new();
    let (mut room, mut passing, mut rank) = (Room::new(tasks, bound), 0, 0);
    let edges = |task: usize, ahead: i64| {
        tasks.towards(task, ahead).map(|dependency| dependency.width).sum::<i64>()
    };
    while !(ready.is_empty() && released.is_empty()) {
        let (mut refused, mut placed) = (Vec::new(), Vec::new());
        while refused.len() < PATIENCE {
            while let Some(&Reverse((_, task))) = released.peek().filter(|next| next.0.0 <= rank) {
                released.pop();
                ready.push((labels[task], task));
            }
            let Some((label, task)) = ready.pop() else {
                break;
            };
            let still_passing = passing - edges(task, -1);
            let free = (bound - still_passing as f64).max(bound * NODES_SHARE);
            if !room.admit(task, if placed.is_empty() { f64::INFINITY } else { free }) {
                refused.push((label, task));
                continue;
            }
            (ranks[task], passing) = (rank, still_passing);
            placed.push(task);
            for dependency in tasks.towards(task, 1) {
                ranks[dependency.other] = ranks[dependency.other].max(rank + dependency.length);
                waits_for[dependency.other] -= 1;
                if waits_for[dependency.other] == 0 {
                    released.push(Reverse((ranks[dependency.other], dependency.other)));
                }
            }
        }
        ready.extend(refused);
        passing += placed.iter().map(|&task| edges(task, 1)).sum::<i64>();
        room.next_layer(&placed);
        rank += 1;
    }
    ranks
}

/// The higher its label, the sooner a task is placed. Labels grow from the sinks up, and compare
/// the labels of successors, highest first. Only successors on the next level count: that leaves
/// out the transitive edges, as the method demands, without a search for them.
fn labels(tasks: &Tasks) -> Vec<usize> {
    let levels = tasks.levels();
    let mut by_level: Vec<usize> = (0..tasks.len()).rev().collect();
    by_level.sort_by_cached_key(|&task| levels[task]);
    let (mut labels, mut next) = (vec![0; tasks.len()], 0..);
    for level in by_level.chunk_by_mut(|&a, &b| levels[a] == levels[b]) {
        level.sort_by_cached_key(|&task| {
            let tight = tasks
                .towards(task, 1)
                .filter(|dependency| levels[dependency.other] + dependency.length == levels[task]);
            let mut successors: Vec<usize> =
                tight.map(|dependency| labels[dependency.other]).collect();
            successors.sort_unstable_by_key(|&label| Reverse(label));
            successors
        });
        level.iter().zip(&mut next).for_each(|(&task, label)| labels[task] = label);
    }
    labels
}

/// What nodes and clusters take of the current layer.
struct Room<'a> {
    tasks: &'a Tasks<'a>,
    bound: f64,
    /// Outside all clusters.
    used: f64,
    claims: PerCluster<Claim>,
}

#[derive(Clone, Copy, Default)]
struct Claim {
    /// 0 until the cluster's first task is placed.
    width: f64,
    used: f64,
    /// Its tasks that are in no finished layer yet.
    left: usize,
}

impl<'a> Room<'a> {
    fn new(tasks: &'a Tasks, bound: f64) -> Self {
        let mut claims: PerCluster<_> =
            vec![Claim::default(); tasks.structure.clusters.len()].into();
        let around = tasks.clusters.iter().flat_map(|&cluster| tasks.structure.enclosing(cluster));
        around.for_each(|cluster| claims[cluster].left += 1);
        Self { tasks, bound, used: 0.0, claims }
    }

    /// Takes a task in, unless that makes the layer wider than it is and wider than `free`.
    fn admit(&mut self, task: usize, free: f64) -> bool {
        let mut more = self.tasks.widths[task] as f64;
        let mut changed = Vec::new();
        for cluster in self.tasks.structure.enclosing(self.tasks.clusters[task]) {
            let old = self.claims[cluster];
            let used = old.used + more;
            let width = self.tasks.cluster_widths[cluster].min(self.bound).max(old.width).max(used);
            changed.push((cluster, Claim { width, used, ..old }));
            more = width - old.width;
        }
        let fits = more == 0.0 || self.used + more <= free;
        if fits {
            self.used += more;
            changed.into_iter().for_each(|(cluster, claim)| self.claims[cluster] = claim);
        }
        fits
    }

    fn next_layer(&mut self, placed: &[usize]) {
        let structure = self.tasks.structure;
        for &task in placed {
            structure
                .enclosing(self.tasks.clusters[task])
                .for_each(|cluster| self.claims[cluster].left -= 1);
        }
        self.used = 0.0;
        for (index, cluster) in structure.clusters.iter_enumerated() {
            let claim = &mut self.claims[index];
            claim.used = 0.0;
            let held = if claim.left > 0 { claim.width } else { 0.0 };
            *cluster.parent.map_or(&mut self.used, |parent| &mut self.claims[parent].used) += held;
        }
    }
}
