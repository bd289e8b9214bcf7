//! The small trees that hang off a graph.

use super::graph::ItemGraph;
use crate::solve::Buckets;

/// A larger tree seldom grows again better than it stood.
const MOST_ITEMS: usize = 12;

pub(super) struct HangingTrees {
    members: Buckets<usize>,
}

impl HangingTrees {
    pub(super) fn of(graph: &ItemGraph) -> Self {
        let mut degrees: Vec<usize> =
            (0..graph.len()).map(|item| graph.neighbours[item].len()).collect();
        let mut peeled: Vec<usize> = (0..graph.len()).filter(|&item| degrees[item] == 1).collect();
        let mut parents = vec![None; graph.len()];
        let mut sizes = vec![1; graph.len()];
        let mut next = 0;
        while let Some(&item) = peeled.get(next) {
            next += 1;
            degrees[item] = 0;
            if let Some(neighbour) =
                graph.neighbours[item].iter().find(|neighbour| degrees[neighbour.item] > 0)
            {
                parents[item] = Some(neighbour.item);
                sizes[neighbour.item] += sizes[item];
                degrees[neighbour.item] -= 1;
                if degrees[neighbour.item] == 1 {
                    peeled.push(neighbour.item);
                }
            }
        }
        let is_root = |&item: &usize| parents[item].is_some() && sizes[item] <= MOST_ITEMS;
        let memberships = peeled.iter().rev().flat_map(|&item| {
            let above = std::iter::successors(Some(item), |&inner| parents[inner]);
            above.take_while(is_root).map(move |root| (root, item))
        });
        Self { members: Buckets::new(graph.len(), memberships) }
    }

    /// An item and all that hangs by it, parents first. Empty if it is not the root of such a tree.
    pub(super) fn below(&self, root: usize) -> &[usize] {
        &self.members[root]
    }
}
