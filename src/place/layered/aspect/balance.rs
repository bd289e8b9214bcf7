//! Spreads a layer's nodes evenly among the edges that pass it.
//!
//! GLEE's balancing of virtual and original nodes: whichever kind is rarer in a layer separates
//! the other into groups, and a separator swaps with its neighbour if that evens out its two
//! groups and adds no crossing. Unlike the paper's, a swap takes along the stretch over which the
//! two vertices' edges run side by side, since it would otherwise always cross them.

use crate::model::structure::Structure;
use crate::place::layered::hierarchy::{Hierarchy, Role};
use crate::place::layered::order::Order;
use crate::solve::{Buckets, Budget};

/// The budget: a flat sum, and a figure for each vertex.
const WORK: (f64, f64) = (1e5, 30.0);

pub(super) fn balance(structure: &Structure, hierarchy: &Hierarchy, order: &mut Order) {
    if structure.nodes.iter().any(|node| node.ordering.is_some()) {
        return;
    }
    let segments = hierarchy.segments.iter();
    let count = hierarchy.vertices.len();
    let mut balancer = Balancer {
        hierarchy,
        order,
        neighbours: [
            Buckets::new(count, segments.clone().map(|s| (s.lower, (s.upper, s.upper_offset)))),
            Buckets::new(count, segments.map(|s| (s.upper, (s.lower, s.lower_offset)))),
        ],
        budget: Budget::linear(WORK.0, WORK.1, count),
    };
    // An edge within a layer would cross what moves in between its ends.
    let mut open = vec![true; hierarchy.layers()];
    for &edge in &hierarchy.flat_edges {
        open[hierarchy.vertices[structure.edges[edge].tail.node.index()].layer] = false;
    }
    let mut moved = true;
    while std::mem::take(&mut moved) && !balancer.budget.is_spent() {
        for layer in (0..hierarchy.layers()).rev().filter(|&layer| open[layer]) {
            moved |= balancer.even_out(layer);
        }
    }
}

struct Balancer<'a> {
    hierarchy: &'a Hierarchy,
    order: &'a mut Order,
    /// Above and below each vertex: where its segments end, as a vertex and an offset from it.
    neighbours: [Buckets<(usize, f64)>; 2],
    budget: Budget,
}

impl Balancer<'_> {
    /// Returns whether anything moved.
    fn even_out(&mut self, layer: usize) -> bool {
        let row = &self.order.layers[layer];
        let is_node = |place: usize| self.hierarchy.vertices[row[place]].role == Role::Node;
        let nodes_separate =
            2 * (0..row.len()).filter(|&place| is_node(place)).count() <= row.len();
        let inner =
            (0..row.len()).filter(|&place| is_node(place) == nodes_separate).map(|place| place + 1);
        // Places count from 1 here, between a separator before the layer and one after it.
        let mut separators: Vec<usize> =
            [0].into_iter().chain(inner).chain([row.len() + 1]).collect();
        self.budget.spend(row.len() as u64);
        let mut moved = false;
        let indices = 1..separators.len() - 1;
        for index in indices.clone().rev().chain(indices) {
            loop {
                let here = separators[index];
                let (left, right) = (here - separators[index - 1], separators[index + 1] - here);
                let to = if left > right { here - 1 } else { here + 1 };
                if left.abs_diff(right) < 2 || !self.swap(layer, here.min(to) - 1) {
                    break;
                }
                (separators[index], moved) = (to, true);
            }
        }
        moved
    }

    /// Swaps the vertex at a place with the next, if that adds no crossing.
    fn swap(&mut self, layer: usize, place: usize) -> bool {
        let pair = [place, place + 1].map(|place| self.order.layers[layer][place]);
        let [a, b] = pair.map(|vertex| self.hierarchy.vertices[vertex]);
        if a.cluster != b.cluster || pair.iter().any(|&vertex| self.hierarchy.is_border(vertex)) {
            return false;
        }
        let (mut pairs, mut added) = (vec![pair], 0);
        for side in 0..2 {
            let mut last = pair;
            while let Some(next) = self.side_by_side(last, side) {
                pairs.push(next);
                last = next;
            }
            let [left, right] = last.map(|vertex| &self.neighbours[side][vertex]);
            let end = |&(vertex, offset): &(usize, f64)| (self.order.place[vertex], offset);
            for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (end(a), end(b)))) {
                added += i64::from(a < b) - i64::from(a > b);
            }
            self.budget.spend((pairs.len() + left.len() * right.len()) as u64);
        }
        for &[left, right] in pairs.iter().filter(|_| added <= 0) {
            let layer = &mut self.order.layers[self.hierarchy.vertices[left].layer];
            layer.swap(self.order.place[left], self.order.place[right]);
            self.order.place.swap(left, right);
        }
        added <= 0
    }

    /// The dummy nodes next to each other to which the only edges of two vertices lead on one side.
    fn side_by_side(&self, pair: [usize; 2], side: usize) -> Option<[usize; 2]> {
        let [&[(left, _)], &[(right, _)]] = pair.map(|vertex| &self.neighbours[side][vertex])
        else {
            return None;
        };
        let passes = |vertex: usize| {
            matches!(self.hierarchy.vertices[vertex].role, Role::Dummy | Role::Label)
        };
        (passes(left) && passes(right) && self.order.place[left] + 1 == self.order.place[right])
            .then_some([left, right])
    }
}
