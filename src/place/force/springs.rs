//! The graph as the force methods see it: points joined by springs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::Point;

/// A spring, seen from one of its ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spring {
    pub other: usize,
    pub length: f64,
    pub weight: f64,
}

/// A simple undirected graph. Each node's springs are sorted by their other end.
#[derive(Debug, Clone)]
pub(super) struct Springs {
    starts: Vec<usize>,
    springs: Vec<Spring>,
    equal_lengths: bool,
}

impl Springs {
    /// Drops loops. Of parallel springs, the greatest length and the greatest weight remain.
    pub(super) fn new(count: usize, given: impl IntoIterator<Item = (usize, Spring)>) -> Self {
        let mut ends: Vec<(usize, Spring)> = given
            .into_iter()
            .filter(|(node, spring)| *node != spring.other)
            .flat_map(|(node, spring)| {
                let back = Spring { other: node, ..spring };
                [(node, spring), (spring.other, back)]
            })
            .collect();
        ends.sort_unstable_by_key(|(node, spring)| (*node, spring.other));
        ends.dedup_by(|later, kept| {
            let parallel = (later.0, later.1.other) == (kept.0, kept.1.other);
            if parallel {
                kept.1.length = kept.1.length.max(later.1.length);
                kept.1.weight = kept.1.weight.max(later.1.weight);
            }
            parallel
        });
        Self {
            starts: (0..=count).map(|node| ends.partition_point(|end| end.0 < node)).collect(),
            equal_lengths: ends.iter().all(|end| end.1.length == ends[0].1.length),
            springs: ends.into_iter().map(|end| end.1).collect(),
        }
    }

    /// Springs of length and weight 1.
    pub(super) fn unit(count: usize, edges: &[(usize, usize)]) -> Self {
        let spring = |other| Spring { other, length: 1.0, weight: 1.0 };
        Self::new(count, edges.iter().map(|&(a, b)| (a, spring(b))))
    }

    pub(super) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn at(&self, node: usize) -> &[Spring] {
        &self.springs[self.starts[node]..self.starts[node + 1]]
    }

    /// Each spring once, with its lesser end.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, Spring)> {
        (0..self.node_count()).flat_map(move |node| {
            let later = self.at(node).iter().filter(move |s| s.other > node);
            later.map(move |&spring| (node, spring))
        })
    }

    /// Scales a placement so that the springs have their own length on average.
    pub(super) fn scale_to_fit(&self, points: &mut [Point]) {
        let (mut drawn, mut wanted) = (0.0, 0.0);
        for (node, spring) in self.all() {
            drawn += points[node].distance(points[spring.other]);
            wanted += spring.length;
        }
        if drawn > 0.0 {
            for point in points {
                *point = (point.to_vec2() * (wanted / drawn)).to_point();
            }
        }
    }

    pub(super) fn mean_length(&self) -> f64 {
        match self.springs.len() {
            0 => 1.0,
            count => self.springs.iter().map(|s| s.length).sum::<f64>() / count as f64,
        }
    }

    /// The length of the shortest path to each node; infinite where there is none.
    pub(super) fn distances_from(&self, source: usize) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.node_count()];
        distances[source] = 0.0;
        if self.equal_lengths {
            let mut queue = std::collections::VecDeque::from([source]);
            while let Some(node) = queue.pop_front() {
                self.relax(node, &mut distances, |other, _| queue.push_back(other));
            }
            return distances;
        }
        // The bits of non-negative floats sort as the floats do.
        let mut heap = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((bits, node))) = heap.pop() {
            if bits == distances[node].to_bits() {
                self.relax(node, &mut distances, |other, distance| {
                    heap.push(Reverse((distance.to_bits(), other)));
                });
            }
        }
        distances
    }

    fn relax(&self, node: usize, distances: &mut [f64], mut improved: impl FnMut(usize, f64)) {
        for spring in self.at(node) {
            let distance = distances[node] + spring.length;
            if distance < distances[spring.other] {
                distances[spring.other] = distance;
                improved(spring.other, distance);
            }
        }
    }
}
