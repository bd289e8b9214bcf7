//! The cost of an arrangement.
//!
//! Crossings are counted with the accumulator tree of Barth, Jünger and Mutzel, "Simple and
//! Efficient Bilayer Cross Counting" (2002), here a Fenwick tree over ports, and with crossing weights.

use super::problem::{Arrangement, CROSSING, DOWN, Problem, Relation, UP};

/// What it costs to disobey a flat edge or `ordering`.
pub(super) const VIOLATION: i64 = 64 * CROSSING;

#[derive(Default)]
pub(super) struct Counter {
    /// For each place in the lower layer, the number of ports to its right.
    ports_beyond: Vec<usize>,
    tree: Vec<i64>,
}

impl Counter {
    pub(super) fn cost(&mut self, problem: &Problem, arrangement: &Arrangement) -> i64 {
        let crossings: i64 =
            (1..problem.layers()).map(|layer| self.above(problem, arrangement, layer)).sum();
        crossings + relation_cost(problem, arrangement)
    }

    /// The crossings between a layer and the one above it.
    fn above(&mut self, problem: &Problem, arrangement: &Arrangement, layer: usize) -> i64 {
        let lower = &arrangement.vertices[problem.layer(layer)];
        self.ports_beyond.resize(lower.len(), 0);
        let mut ports = 0;
        for (beyond, &vertex) in self.ports_beyond.iter_mut().zip(lower).rev() {
            ports += problem.neighbours[UP][vertex as usize]
                .last()
                .map_or(0, |neighbour| usize::from(neighbour.own_port) + 1);
            *beyond = ports;
        }
        self.tree.clear();
        self.tree.resize(ports + 1, 0);
        let mut cost = 0;
        for &vertex in &arrangement.vertices[problem.layer(layer - 1)] {
            for sharing_port in
                problem.neighbours[DOWN][vertex as usize].chunk_by(|a, b| a.own_port == b.own_port)
            {
                // Ports are numbered from the right, so a prefix sum is what ends farther right.
                let ends = sharing_port.iter().map(|neighbour| {
                    let place = arrangement.place[neighbour.other as usize] as usize;
                    (
                        self.ports_beyond[place] - usize::from(neighbour.other_port),
                        i64::from(neighbour.weight),
                    )
                });
                for (port, weight) in ends.clone() {
                    let mut index = port - 1;
                    while index > 0 {
                        cost += weight * self.tree[index];
                        index &= index - 1;
                    }
                }
                for (mut index, weight) in ends {
                    while index <= ports {
                        self.tree[index] += weight;
                        index += index & index.wrapping_neg();
                    }
                }
            }
        }
        cost
    }
}

fn relation_cost(problem: &Problem, arrangement: &Arrangement) -> i64 {
    if problem.relations.all().is_empty() {
        return 0;
    }
    let mut weights_before = vec![0; problem.len()];
    let mut sum = 0;
    for &vertex in &arrangement.vertices {
        weights_before[vertex as usize] = sum;
        sum += i64::from(problem.arc_weights[vertex as usize]);
    }
    let weights_before = &weights_before;
    let of_vertex = |vertex: usize| {
        problem.relations[vertex].iter().map(move |&(other, relation)| {
            let is_ahead = arrangement.place[other as usize] > arrangement.place[vertex];
            match relation {
                Relation::Flat(weight) if is_ahead => {
                    let passed = weights_before[other as usize] - weights_before[vertex];
                    i64::from(weight) * (passed - i64::from(problem.arc_weights[vertex]))
                }
                Relation::Before if !is_ahead => VIOLATION,
                _ => 0,
            }
        })
    };
    (0..problem.len()).flat_map(of_vertex).sum()
}
