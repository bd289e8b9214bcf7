//! The cost of an arrangement.
//!
//! Crossings are counted with the accumulator tree of Barth, Jünger and Mutzel, "Simple and
//! Efficient Bilayer Cross Counting" (2002), here a Fenwick tree over ports, and with tolls.

use super::problem::{Arrangement, Bond, CROSSING, DOWN, Problem, UP};

/// What it costs to disobey a flat edge or `ordering`.
pub(super) const DISOBEDIENCE: i64 = 64 * CROSSING;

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
        crossings + bond_cost(problem, arrangement)
    }

    /// The crossings between a layer and the one above it.
    fn above(&mut self, problem: &Problem, arrangement: &Arrangement, layer: usize) -> i64 {
        let lower = &arrangement.vertices[problem.layer(layer)];
        self.ports_beyond.resize(lower.len(), 0);
        let mut ports = 0;
        for (beyond, &vertex) in self.ports_beyond.iter_mut().zip(lower).rev() {
            ports += problem.links[UP][vertex as usize]
                .last()
                .map_or(0, |link| usize::from(link.own_port) + 1);
            *beyond = ports;
        }
        self.tree.clear();
        self.tree.resize(ports + 1, 0);
        let mut cost = 0;
        for &vertex in &arrangement.vertices[problem.layer(layer - 1)] {
            for sharing_port in
                problem.links[DOWN][vertex as usize].chunk_by(|a, b| a.own_port == b.own_port)
            {
                // Ports are numbered from the right, so a prefix sum is what ends farther right.
                let ends = sharing_port.iter().map(|link| {
                    let place = arrangement.place[link.other as usize] as usize;
                    (self.ports_beyond[place] - usize::from(link.other_port), i64::from(link.toll))
                });
                for (port, toll) in ends.clone() {
                    let mut index = port - 1;
                    while index > 0 {
                        cost += toll * self.tree[index];
                        index &= index - 1;
                    }
                }
                for (mut index, toll) in ends {
                    while index <= ports {
                        self.tree[index] += toll;
                        index += index & index.wrapping_neg();
                    }
                }
            }
        }
        cost
    }
}

fn bond_cost(problem: &Problem, arrangement: &Arrangement) -> i64 {
    if problem.bonds.all().is_empty() {
        return 0;
    }
    let of_vertex = |vertex: usize| {
        problem.bonds[vertex].iter().map(move |&(other, bond)| {
            let ahead =
                i64::from(arrangement.place[other as usize]) - i64::from(arrangement.place[vertex]);
            match bond {
                Bond::Flat(toll) if ahead > 0 => i64::from(toll) * (ahead - 1),
                Bond::Before if ahead < 0 => DISOBEDIENCE,
                _ => 0,
            }
        })
    };
    (0..problem.len()).flat_map(of_vertex).sum()
}
