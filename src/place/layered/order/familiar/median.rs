//! The weighted median heuristic with transposition: Gansner et al. (1993), figures 3-1 to 3-3.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Rows;
use super::graph::Graph;
use crate::model::ClusterId;
use crate::place::layered::depth_first::DepthFirst;
use crate::place::layered::hierarchy::Segment;
use crate::place::layered::order::components::neighbours;
use crate::place::layered::order::count::Counter;
use crate::place::layered::order::problem::{Arrangement, DOWN, Neighbour, Problem, UP};
use crate::place::layered::order::sort::weighted_median;
use crate::solve::Buckets;

/// It gives up after so many sweeps that fail to bring the crossings below this share.
const IDLE_SWEEPS: usize = 8;
const GAIN: f64 = 0.995;

pub(super) struct Heuristic {
    /// Of the vertices that are shown.
    problem: Problem,
    arrangement: Arrangement,
    /// The stretches of the arrangement within which vertices may move, each with its rank.
    runs: Vec<(usize, Range<usize>)>,
    /// Pairs of vertices that may not swap, the first standing first.
    precedences: Vec<(u32, u32)>,
    pinned: FxHashSet<(u32, u32)>,
    /// Rows are held from right to left, as `dot` works on them in a sideways drawing.
    mirrored: bool,
    counter: Counter,
    pub crossings: i64,
}

impl Heuristic {
    pub(super) fn new(graph: &Graph, rows: &Rows, mirrored: bool) -> Self {
        let (mut vertices, mut starts, mut runs) = (Vec::new(), vec![0], Vec::new());
        for (rank, row) in rows.iter().enumerate() {
            let mut from = vertices.len();
            vertices.extend(row);
            if mirrored {
                vertices[from..].reverse();
            }
            let cluster = |&vertex: &usize| graph.vertices[vertex].cluster;
            for run in vertices[from..].chunk_by(|a, b| cluster(a) == cluster(b)) {
                runs.push((rank, from..from + run.len()));
                from += run.len();
            }
            starts.push(vertices.len());
        }
        let mut local = vec![None; graph.vertices.len()];
        (0..).zip(&vertices).for_each(|(own, &vertex)| local[vertex] = Some(own));
        let sign = if mirrored { -1.0 } else { 1.0 };
        let segments: Vec<_> = (graph.segments().filter(|segment| segment.crossing_weight > 0))
            .map(|segment| Segment {
                upper_offset: sign * segment.upper_offset,
                lower_offset: sign * segment.lower_offset,
                ..segment
            })
            .collect();
        let precedences: Vec<_> = (graph.precedences.iter())
            .filter_map(|&(left, right)| local[left].zip(local[right]))
            .collect();
        let count = vertices.len();
        let neighbours =
            neighbours(count, segments.iter().copied(), |vertex| local[vertex].unwrap_or(0));
        let problem = Problem { vertices, starts, neighbours, ..Problem::default() };
        let mut arrangement =
            Arrangement { vertices: (0..count as u32).collect(), place: vec![0; count] };
        (0..rows.len()).for_each(|rank| arrangement.renumber(problem.layer(rank)));
        let pinned = precedences.iter().map(|&(a, b)| if mirrored { (b, a) } else { (a, b) });
        let mut counter = Counter::default();
        Self {
            crossings: counter.cost(&problem, &arrangement),
            pinned: pinned.collect(),
            problem,
            arrangement,
            runs,
            precedences,
            mirrored,
            counter,
        }
    }

    /// Lets only what lies directly in a cluster move.
    pub(super) fn within(mut self, graph: &Graph, cluster: ClusterId) -> Self {
        let first = |run: &Range<usize>| graph.vertices[self.problem.vertices[run.start]];
        self.runs.retain(|(_, run)| first(run).cluster == Some(cluster));
        self
    }

    /// Transposes a fresh start, and then makes it obey the precedences.
    pub(super) fn begin(&mut self) {
        if self.crossings > 0 {
            let pinned = std::mem::take(&mut self.pinned);
            self.transpose(false);
            self.pinned = pinned;
        }
        if !self.precedences.is_empty() {
            self.sort_topologically();
        }
        self.crossings = self.counter.cost(&self.problem, &self.arrangement);
    }

    /// Each vertex that must follow others comes straight after the last of them.
    fn sort_topologically(&mut self) {
        let count = self.problem.len();
        let pairs = self.precedences.iter().map(|&(left, right)| (left as usize, right as usize));
        let (next, followers) = (
            Buckets::new(count, pairs.clone()),
            pairs.map(|pair| pair.1).collect::<FxHashSet<_>>(),
        );
        let mut roots: Vec<usize> =
            self.arrangement.vertices.iter().map(|&vertex| vertex as usize).collect();
        if !self.mirrored {
            roots.reverse();
        }
        // Merged parallel edges can close a cycle of precedences, which no other root leads to.
        roots.sort_by_key(|root| followers.contains(root));
        let places = DepthFirst::from_roots(count, &next, roots).places();
        for (rank, run) in &self.runs {
            let row = &mut self.arrangement.vertices[run.clone()];
            row.sort_by_key(|&vertex| places[vertex as usize]);
            if self.mirrored {
                row.reverse();
            }
            self.arrangement.renumber(self.problem.layer(*rank));
        }
    }

    /// Sweeps down and up, and keeps the last of the best arrangements. Ties are flipped in the
    /// sorting of two sweeps, and in the transposing of the next two.
    pub(super) fn improve(&mut self, sweeps: usize) {
        let (mut best, mut idle) = (self.arrangement.clone(), 0);
        for sweep in 0..sweeps {
            if idle == IDLE_SWEEPS || self.crossings == 0 {
                break;
            }
            let (fixed_side, flips) = ([UP, DOWN][sweep % 2], sweep % 4 < 2);
            for step in 0..self.runs.len() {
                let run = if fixed_side == UP { step } else { self.runs.len() - 1 - step };
                self.sort(self.runs[run].clone(), fixed_side, flips);
            }
            self.transpose(!flips);
            let crossings = self.counter.cost(&self.problem, &self.arrangement);
            idle = if (crossings as f64) < GAIN * self.crossings as f64 { 0 } else { idle + 1 };
            if crossings <= self.crossings {
                self.crossings = crossings;
                best.clone_from(&self.arrangement);
            }
        }
        self.arrangement = best;
    }

    pub(super) fn finish(mut self, sweeps: usize) -> Rows {
        self.improve(sweeps);
        self.transpose(false);
        let row = |rank: usize| {
            let row = self.arrangement.vertices[self.problem.layer(rank)].iter();
            let row = row.map(|&vertex| self.problem.vertices[vertex as usize]);
            if self.mirrored { row.rev().collect() } else { row.collect() }
        };
        (0..self.problem.layers()).map(row).collect()
    }

    /// Where a segment ends on the neighbouring rank.
    fn end(&self, neighbour: &Neighbour) -> u32 {
        self.arrangement.place[neighbour.other as usize] << 8 | u32::from(neighbour.other_port)
    }

    /// Sorts by medians, in passes of exchanges. A vertex without one keeps its place, and none
    /// passes a vertex that it must precede.
    fn sort(&mut self, (rank, run): (usize, Range<usize>), fixed_side: usize, flips: bool) {
        let mut ends = Vec::new();
        let mut movers: Vec<(usize, i64)> = (run.clone())
            .filter_map(|slot| {
                let vertex = self.arrangement.vertices[slot] as usize;
                let neighbours = &self.problem.neighbours[fixed_side][vertex];
                ends.clear();
                ends.extend(neighbours.iter().map(|neighbour| f64::from(self.end(neighbour))));
                (!ends.is_empty()).then(|| (slot, (weighted_median(&mut ends) + 0.01) as i64))
            })
            .collect();
        let row = &mut self.arrangement.vertices;
        for _ in run {
            let mut moved = false;
            for index in 1..movers.len() {
                let [(left, first), (right, second)] = [movers[index - 1], movers[index]];
                let is_pinned = || {
                    row[left + 1..=right]
                        .iter()
                        .any(|&other| self.pinned.contains(&(row[left], other)))
                };
                if (first > second || flips && first == second) && !is_pinned() {
                    row.swap(left, right);
                    (movers[index - 1].1, movers[index].1, moved) = (second, first, true);
                }
            }
            if !moved {
                break;
            }
        }
        self.arrangement.renumber(self.problem.layer(rank));
    }

    /// Swaps neighbours for as long as that saves crossings.
    fn transpose(&mut self, flips: bool) {
        // A rank needs another look only if it or one beside it has changed.
        let mut stale = vec![true; self.problem.layers() + 2];
        let mut gained = true;
        while std::mem::take(&mut gained) {
            for runs in self.runs.chunk_by(|a, b| a.0 == b.0) {
                let rank = runs[0].0;
                if !std::mem::take(&mut stale[rank + 1]) {
                    continue;
                }
                for slot in runs.iter().flat_map(|(_, run)| run.start + 1..run.end) {
                    let [left, right] = [slot - 1, slot].map(|at| self.arrangement.vertices[at]);
                    let [now, swapped] = self.crossings_between(left, right);
                    if (swapped < now || flips && swapped == now && now > 0)
                        && !self.pinned.contains(&(left, right))
                    {
                        self.arrangement.vertices.swap(slot - 1, slot);
                        self.arrangement.place.swap(left as usize, right as usize);
                        stale[rank..rank + 3].fill(true);
                        gained |= swapped < now;
                    }
                }
            }
        }
    }

    /// Among the segments of two vertices: as they stand, and if they swapped.
    fn crossings_between(&self, left: u32, right: u32) -> [i64; 2] {
        let mut crossings = [0; 2];
        for side in &self.problem.neighbours {
            for own in &side[left as usize] {
                for other in &side[right as usize] {
                    let (a, b) = (self.end(own), self.end(other));
                    let weight = i64::from(own.weight) * i64::from(other.weight);
                    crossings[usize::from(a < b)] += if a == b { 0 } else { weight };
                }
            }
        }
        crossings
    }
}
