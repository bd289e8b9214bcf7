//! A ranking that keeps count of what its moves cost, and can take them back.

use std::ops::RangeInclusive;

use super::{Dependency, Ranks, Tasks};
use crate::model::{ClusterId, PerCluster};

/// How much worse a ranking has become.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Change {
    /// Weighted ranks that edges span.
    pub length: f64,
    /// Weighted edges that run against the flow.
    pub turned: f64,
    /// See [`State::excess`].
    pub excess: f64,
}

pub(super) struct State<'a> {
    tasks: &'a Tasks<'a>,
    pub ranks: Ranks,
    /// The width of each layer's nodes and passing edges.
    widths: Vec<i64>,
    bound: f64,
    /// The ranks in which each task may stand.
    ranges: Vec<RangeInclusive<i64>>,
    /// Since the last commit: each task that has moved by one rank, and which way.
    steps: Vec<(usize, i64)>,
    pub change: Change,
    pub work: u64,
    pushed: Vec<usize>,
}

impl<'a> State<'a> {
    /// Tasks will stay above `height`, and within the ranks that their cluster has now.
    pub(super) fn new(tasks: &'a Tasks, ranks: Ranks, height: i64, bound: f64) -> Self {
        let mut widths = vec![0; height as usize + 1];
        let mut spans: PerCluster<_> = vec![(i64::MAX, 0); tasks.structure.clusters.len()].into();
        for (task, &rank) in ranks.iter().enumerate() {
            let mut cover = |from: i64, to: i64, width: i64| {
                widths[from as usize] += width;
                widths[to as usize] -= width;
            };
            cover(rank, rank + 1, tasks.widths[task]);
            for dependency in
                tasks.dependencies[task].iter().filter(|dependency| ranks[dependency.other] > rank)
            {
                cover(rank + 1, ranks[dependency.other], dependency.width);
            }
            if let Some(cluster) = tasks.clusters[task] {
                spans[cluster] = (spans[cluster].0.min(rank), spans[cluster].1.max(rank));
            }
        }
        (1..widths.len()).for_each(|layer| widths[layer] += widths[layer - 1]);
        let span = |cluster: &Option<ClusterId>| {
            cluster.map_or(0..=height - 1, |c| spans[c].0..=spans[c].1)
        };
        Self {
            tasks,
            ranks,
            widths,
            bound,
            ranges: tasks.clusters.iter().map(span).collect(),
            steps: Vec::new(),
            change: Change::default(),
            work: 0,
            pushed: Vec::new(),
        }
    }

    /// By how much a layer is too wide. It grows faster than the width, so that layers even out.
    fn excess(&self, layer: usize) -> f64 {
        let over = (self.widths[layer] as f64 - self.bound).max(0.0);
        over * (1.0 + 4.0 * over / self.bound)
    }

    fn widen(&mut self, layer: i64, by: i64) {
        self.change.excess -= self.excess(layer as usize);
        self.widths[layer as usize] += by;
        self.change.excess += self.excess(layer as usize);
    }

    fn step(&mut self, task: usize, way: i64) {
        let (from, dependencies) = (self.ranks[task], &self.tasks.dependencies[task]);
        let (mut left, mut reached) = (-self.tasks.widths[task], self.tasks.widths[task]);
        for dependency in dependencies {
            let distance = (self.ranks[dependency.other] - from) * way;
            self.change.length += if distance > 0 { -dependency.weight } else { dependency.weight };
            match distance {
                ..0 => left += dependency.width,
                0 | 1 => {
                    self.change.turned += 0.5 * (way * dependency.ahead) as f64 * dependency.weight
                }
                _ => reached -= dependency.width,
            }
        }
        self.widen(from, left);
        self.widen(from + way, reached);
        self.ranks[task] += way;
        self.work += 4 + dependencies.len() as u64;
    }

    /// Moves a task by one rank, with all that it pushes ahead of it, if those are no more than `most`.
    pub(super) fn push(&mut self, task: usize, way: i64, most: usize) -> bool {
        let mut pushed = std::mem::take(&mut self.pushed);
        pushed.clear();
        pushed.push(task);
        let mut next = 0;
        while let Some(&task) = pushed.get(next) {
            let rank = self.ranks[task];
            if pushed.len() > most || !self.ranges[task].contains(&(rank + way)) {
                break;
            }
            for dependency in &self.tasks.dependencies[task] {
                let blocks = !dependency.allows(rank + way, self.ranks[dependency.other]);
                if blocks && pushed.len() <= most && !pushed.contains(&dependency.other) {
                    pushed.push(dependency.other);
                }
            }
            self.work += 1 + self.tasks.dependencies[task].len() as u64;
            next += 1;
        }
        let free = next == pushed.len();
        for &task in pushed.iter().filter(|_| free) {
            self.step(task, way);
            self.steps.push((task, way));
        }
        self.pushed = pushed;
        free
    }

    /// Moves one task by some ranks, if its dependencies allow it there.
    pub(super) fn hop(&mut self, task: usize, by: i64) -> bool {
        let to = self.ranks[task] + by;
        let allows = |dependency: &Dependency| dependency.allows(to, self.ranks[dependency.other]);
        let free =
            self.ranges[task].contains(&to) && self.tasks.dependencies[task].iter().all(allows);
        self.work += 2;
        for _ in (0..by.abs()).filter(|_| free) {
            self.step(task, by.signum());
            self.steps.push((task, by.signum()));
        }
        free
    }

    pub(super) fn commit(&mut self) {
        self.steps.clear();
        self.change = Change::default();
    }

    pub(super) fn undo(&mut self) {
        while let Some((task, way)) = self.steps.pop() {
            self.step(task, -way);
        }
        self.commit();
    }
}
