//! Arrangements to start from: vertices stand in the order in which a search finds them.

use std::collections::VecDeque;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::problem::{Arrangement, DOWN, Problem, Relation, UP};
use super::sort::Sorter;
use crate::place::layered::depth_first::DepthFirst;
use crate::random::Random;
use crate::solve::Buckets;

pub(super) struct Starts<'a> {
    problem: &'a Problem,
    /// For each vertex: those below it, those above, then those joined by a flat edge.
    neighbours: Buckets<usize>,
}

impl<'a> Starts<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let neighbours = (0..problem.len()).flat_map(|vertex| {
            let adjacent = problem.neighbours[DOWN][vertex]
                .iter()
                .chain(&problem.neighbours[UP][vertex])
                .map(|neighbour| neighbour.other);
            let flats = problem.relations[vertex]
                .iter()
                .filter(|relation| matches!(relation.1, Relation::Flat(_)))
                .map(|relation| relation.0);
            adjacent.chain(flats).map(move |other| (vertex, other as usize))
        });
        Self { problem, neighbours: Buckets::new(problem.len(), neighbours) }
    }

    /// Breadth first `towards` one side, from the vertices that have nothing on the other, all in
    /// the order in which the author wrote them.
    pub(super) fn as_written(&self, towards: usize) -> Arrangement {
        let problem = self.problem;
        let nodes = problem.nodes.iter().map(|&node| node as usize);
        let roots = DepthFirst::from_roots(problem.len(), &self.neighbours, nodes).preorder;
        let mut seen = vec![false; problem.len()];
        let mut found = Vec::with_capacity(problem.len());
        let mut queue = VecDeque::new();
        for root in
            roots.into_iter().filter(|&root| problem.neighbours[1 - towards][root].is_empty())
        {
            queue.push_back(root);
            while let Some(vertex) = queue.pop_front() {
                found.push(vertex);
                let next = problem.neighbours[towards][vertex]
                    .iter()
                    .map(|neighbour| neighbour.other as usize);
                queue.extend(next.filter(|&other| !std::mem::replace(&mut seen[other], true)));
            }
        }
        self.in_order_of(&found)
    }

    /// Depth first, both up and down, with random choices.
    pub(super) fn shuffled(&self, random: &mut Random) -> Arrangement {
        let (count, mut neighbours) = (self.problem.len(), self.neighbours.clone());
        (0..count).for_each(|vertex| neighbours[vertex].shuffle(random));
        let mut roots: Vec<usize> = self.problem.nodes.iter().map(|&node| node as usize).collect();
        roots.shuffle(random);
        let search = DepthFirst::from_roots(count, &neighbours, roots);
        self.in_order_of(if random.random() { &search.preorder } else { &search.postorder })
    }

    /// A cluster stands where the first of its vertices was found. `found` lacks only borders.
    fn in_order_of(&self, found: &[usize]) -> Arrangement {
        let problem = self.problem;
        let mut keys = vec![f64::INFINITY; problem.len()];
        for (time, &vertex) in found.iter().enumerate() {
            keys[vertex] = time as f64;
            let mut around = problem.left_border[vertex];
            while let Some(left_border) =
                around.filter(|&left_border| keys[left_border as usize].is_infinite())
            {
                // The whole cluster takes the key, on every layer.
                for side in [UP, DOWN] {
                    let borders = std::iter::successors(Some(left_border), |&border| {
                        Some(problem.neighbours[side][border as usize].first()?.other)
                    });
                    borders.for_each(|border| keys[border as usize] = time as f64);
                }
                around = problem.outer_border[left_border as usize];
            }
        }
        self.by_keys(keys)
    }

    /// Sorted by a key for each vertex, as far as clusters and precedences allow.
    pub(super) fn by_keys(&self, keys: Vec<f64>) -> Arrangement {
        let (mut sorter, mut arrangement) = (Sorter::new(self.problem), self.nested());
        sorter.keys = keys;
        (0..self.problem.layers()).for_each(|layer| sorter.sort(&mut arrangement, layer, UP));
        arrangement
    }

    /// Any arrangement in which the borders of each layer nest.
    fn nested(&self) -> Arrangement {
        let (problem, count) = (self.problem, self.problem.len());
        let mut vertices: Vec<u32> = (0..count as u32).collect();
        if problem.left_border.iter().any(Option::is_some) {
            // A left border is the parent of all in its cluster, and last of the right border.
            let mut inner: Vec<usize> = (0..count).collect();
            inner.sort_by_key(|&vertex| problem.nesting[vertex] < 0);
            let parent = |vertex: usize| {
                if problem.nesting[vertex] > 0 {
                    problem.outer_border[vertex]
                } else {
                    problem.left_border[vertex]
                }
            };
            let children = Buckets::new(
                count,
                inner.iter().filter_map(|&vertex| Some((parent(vertex)? as usize, vertex))),
            );
            let search = DepthFirst::from_roots(
                count,
                &children,
                (0..count).filter(|&vertex| parent(vertex).is_none()),
            );
            vertices = search.preorder.into_iter().map(|vertex| vertex as u32).collect();
        }
        Arrangement { vertices, place: vec![0; count] }
    }
}
