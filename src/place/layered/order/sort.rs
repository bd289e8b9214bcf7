//! Sorts a layer by keys, cluster within cluster.
//!
//! After Forster, "Applying Crossing Reduction Strategies to Layered Compound Graphs" (2002).

use std::ops::Range;

use super::problem::{Arrangement, Neighbour, Problem};

/// Keeps the keys of vertices that must follow each other apart.
const EPSILON: f64 = 1e-3;

/// What a vertex is sorted by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    /// Of its neighbours in the layer that is followed.
    Median,
    Barycentre,
    /// Of those in both layers beside it. A vertex that an edge only passes still goes by the one,
    /// so that it carries the place of the edge's far end along.
    BarycentreOfBoth,
}

/// A vertex, or a cluster with all that it holds.
#[derive(Clone)]
struct Item {
    key: f64,
    /// Its vertices, by their places before the sort.
    run: Range<usize>,
    /// For a cluster that the neighbouring layer has too, its place there.
    continues: Option<u32>,
}

pub(super) struct Sorter<'a> {
    problem: &'a Problem,
    /// For each vertex. A left border's stands for its cluster.
    pub keys: Vec<f64>,
    scratch: Vec<f64>,
    items: Vec<Item>,
    vertices: Vec<u32>,
}

impl<'a> Sorter<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            keys: vec![0.0; problem.len()],
            scratch: Vec::new(),
            items: Vec::new(),
            vertices: Vec::new(),
        }
    }

    /// Sorts a layer after that on side `towards`. A cluster goes by the barycentre of all that it holds.
    pub(super) fn follow(
        &mut self,
        arrangement: &mut Arrangement,
        layer: usize,
        towards: usize,
        by: Key,
    ) {
        let problem = self.problem;
        let place = |neighbour: &Neighbour| {
            f64::from(arrangement.place[neighbour.other as usize])
                + f64::from(neighbour.other_port) / 256.0
        };
        let length = |side: usize| {
            let beside = [layer.checked_sub(1), Some(layer + 1)][side];
            beside
                .filter(|&at| at < problem.layers())
                .map_or(1, |at| problem.layer(at).len().max(1))
        };
        let scale = length(towards) as f64 / length(1 - towards) as f64;
        // For each open cluster: its left border, and the sum and count of its neighbours' places.
        let mut around: Vec<(usize, f64, f64)> = Vec::new();
        let (mut key, mut places) = (-1.0, std::mem::take(&mut self.scratch));
        for &vertex in &arrangement.vertices[problem.layer(layer)] {
            let (vertex, nesting) = (vertex as usize, problem.nesting[vertex as usize]);
            let neighbours = &problem.neighbours[towards][vertex];
            // A vertex with no neighbour there follows the one before it.
            key = match neighbours {
                [] => key,
                [only] => place(only),
                _ if by == Key::Median && neighbours.len() > 2 => {
                    places.clear();
                    places.extend(neighbours.iter().map(place));
                    weighted_median(&mut places)
                }
                _ => neighbours.iter().map(place).sum::<f64>() / neighbours.len() as f64,
            };
            let others = &problem.neighbours[1 - towards][vertex];
            if by == Key::BarycentreOfBoth
                && !others.is_empty()
                && [neighbours.len(), others.len()] != [1, 1]
            {
                let sum =
                    key * neighbours.len() as f64 + scale * others.iter().map(place).sum::<f64>();
                key = sum / (neighbours.len() + others.len()) as f64;
            }
            self.keys[vertex] = key;
            if nesting > 0 {
                around.push((vertex, 0.0, 0.0));
            }
            let (mut sum, mut count) = (key * neighbours.len() as f64, neighbours.len() as f64);
            if nesting < 0
                && let Some((left_border, inner_sum, inner_count)) = around.pop()
            {
                (sum, count) = (sum + inner_sum, count + inner_count);
                self.keys[left_border] = if count > 0.0 { sum / count } else { key };
            }
            if let Some(cluster) = around.last_mut() {
                (cluster.1, cluster.2) = (cluster.1 + sum, cluster.2 + count);
            }
        }
        self.scratch = places;
        self.sort(arrangement, layer, towards);
    }

    /// Sorts by `keys`. Clusters keep the order that they have on side `towards`.
    pub(super) fn sort(&mut self, arrangement: &mut Arrangement, layer: usize, towards: usize) {
        let (problem, range) = (self.problem, self.problem.layer(layer));
        self.obey_precedences(range.clone());
        let row = &mut arrangement.vertices[range.clone()];
        let mut left_borders = Vec::new();
        self.items.clear();
        for index in 0..row.len() {
            let vertex = row[index] as usize;
            if problem.nesting[vertex] >= 0 {
                let border = problem.neighbours[towards][vertex]
                    .first()
                    .filter(|_| problem.nesting[vertex] > 0);
                let continues = border.map(|neighbour| arrangement.place[neighbour.other as usize]);
                left_borders.extend((problem.nesting[vertex] > 0).then_some(self.items.len()));
                self.items.push(Item { key: self.keys[vertex], run: index..index + 1, continues });
            } else if let Some(left_border) = left_borders.pop() {
                self.sort_items_from(left_border + 1, row);
                self.items[left_border].run.end = index + 1;
            }
        }
        self.sort_items_from(0, row);
        arrangement.renumber(range);
    }

    /// Sorts the last items, which are siblings, writes them back into `row`, and drops them.
    fn sort_items_from(&mut self, first: usize, row: &mut [u32]) {
        let items = &mut self.items[first..];
        let Some(start) = items.first().map(|item| item.run.start) else {
            return;
        };
        items.sort_by(|a, b| a.key.total_cmp(&b.key));
        let mut continuing: Vec<Item> =
            items.iter().filter(|item| item.continues.is_some()).cloned().collect();
        continuing.sort_by_key(|item| item.continues);
        for (slot, item) in items.iter_mut().filter(|item| item.continues.is_some()).zip(continuing)
        {
            *slot = item;
        }
        self.vertices.clear();
        self.vertices.extend(self.items.drain(first..).flat_map(|item| &row[item.run]));
        row[start..][..self.vertices.len()].copy_from_slice(&self.vertices);
    }

    /// Gives a vertex the mean of the greatest key that must not follow it and the least that must
    /// not precede it. A pair in the wrong order thus meets halfway.
    fn obey_precedences(&mut self, layer: Range<usize>) {
        let all = &self.problem.precedences;
        let [from, to] = [layer.start, layer.end]
            .map(|bound| all.partition_point(|pair| (pair.0 as usize) < bound));
        if from == to {
            return;
        }
        let pairs = all[from..to]
            .iter()
            .map(|&(left, right)| (left as usize - layer.start, right as usize - layer.start));
        let raised = &mut self.keys[layer.clone()];
        raised.clone_into(&mut self.scratch);
        for (left, right) in pairs.clone() {
            raised[right] = raised[right].max(raised[left] + EPSILON);
        }
        for (left, right) in pairs.rev() {
            self.scratch[left] = self.scratch[left].min(self.scratch[right] - EPSILON);
        }
        raised
            .iter_mut()
            .zip(&self.scratch)
            .for_each(|(key, &lowered)| *key = key.midpoint(lowered));
    }
}

/// Between two middle values, it leans to the side where the others lie closer.
pub(super) fn weighted_median(places: &mut [f64]) -> f64 {
    places.sort_unstable_by(f64::total_cmp);
    let middle = places.len() / 2;
    if places.len() % 2 == 1 {
        return places[middle];
    }
    let (left, right) = (
        places[middle - 1] - places[0] + EPSILON,
        places[places.len() - 1] - places[middle] + EPSILON,
    );
    (places[middle - 1] * right + places[middle] * left) / (left + right)
}
