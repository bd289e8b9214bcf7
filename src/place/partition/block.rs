//! A part of the graph that is to be cut in two.

use super::regions::twice_distance;
use crate::place::lattice::{ItemGraph, Patch};
use crate::solve::Buckets;

/// Keeps the cost of a bundle of parallel edges in range.
const MOST_COST: i64 = 1000;

/// How much weight the second side of a cut may have.
#[derive(Debug, Clone, Copy)]
pub(super) struct Balance {
    pub least: i64,
    pub most: i64,
}

impl Balance {
    /// How far a weight lies outside.
    pub(super) fn excess(self, weight: i64) -> i64 {
        (self.least - weight).max(weight - self.most).max(0)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Adjacent {
    pub other: u32,
    /// What it costs to cut.
    pub cost: i32,
}

#[derive(Debug, Clone)]
pub(super) struct Block {
    /// How many items each vertex stands for.
    pub weights: Vec<i64>,
    /// How much more each vertex costs on the second side than on the first.
    pub biases: Vec<i64>,
    pub adjacent: Buckets<Adjacent>,
}

impl Block {
    /// The items of one region. Edges that leave it draw their items towards the nearer half:
    /// terminal propagation (Dunlop and Kernighan 1985), which the paper lacks.
    /// `local` is scratch space with an entry for each item of the graph.
    pub(super) fn of(
        graph: &ItemGraph,
        items: &[usize],
        homes: &[Patch],
        halves: [Patch; 2],
        local: &mut [u32],
    ) -> Self {
        (0..).zip(items).for_each(|(vertex, &item)| local[item] = vertex);
        let region = halves[0].union(halves[1]);
        let across = twice_distance(halves[0], halves[1]);
        let mut biases = vec![0; items.len()];
        let mut adjacent = Vec::new();
        for (vertex, &item) in items.iter().enumerate() {
            for neighbour in &graph.neighbours[item] {
                let (cost, far) =
                    (graph.edges[neighbour.edge].weight.min(MOST_COST), homes[neighbour.item]);
                if region.holds(far) {
                    let (other, cost) = (local[neighbour.item], cost as i32);
                    adjacent.push((vertex, Adjacent { other, cost }));
                } else {
                    let further = twice_distance(halves[1], far) - twice_distance(halves[0], far);
                    biases[vertex] += cost * further / across;
                }
            }
        }
        Self {
            weights: vec![1; items.len()],
            biases,
            adjacent: Buckets::new(items.len(), adjacent.iter().copied()),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.weights.len()
    }

    /// The block in which the vertices of each of `count` groups are one.
    pub(super) fn merged(&self, group_of: &[u32], count: usize) -> Self {
        let members = (0_u32..).zip(group_of).map(|(vertex, &group)| (group as usize, vertex));
        let members = Buckets::new(count, members);
        let (mut weights, mut biases) = (vec![0; count], vec![0; count]);
        let mut adjacent: Vec<(usize, Adjacent)> = Vec::with_capacity(self.adjacent.all().len());
        // The latest edge to each group.
        let mut slots = vec![usize::MAX; count];
        for group in 0..count {
            for vertex in members[group].iter().map(|&vertex| vertex as usize) {
                weights[group] += self.weights[vertex];
                biases[group] += self.biases[vertex];
                for edge in &self.adjacent[vertex] {
                    let other = group_of[edge.other as usize];
                    match adjacent.get_mut(slots[other as usize]) {
                        _ if other as usize == group => {}
                        Some((from, known)) if *from == group => {
                            known.cost = known.cost.saturating_add(edge.cost);
                        }
                        _ => {
                            slots[other as usize] = adjacent.len();
                            adjacent.push((group, Adjacent { other, ..*edge }));
                        }
                    }
                }
            }
        }
        Self { weights, biases, adjacent: Buckets::new(count, adjacent.iter().copied()) }
    }
}
