//! The small trees that hang off a graph.

use super::net::Net;
use crate::solve::Buckets;

/// A larger tree seldom grows again better than it stood.
const MOST_ITEMS: usize = 12;

pub(super) struct HangingTrees {
    members: Buckets<usize>,
}

impl HangingTrees {
    pub(super) fn of(net: &Net) -> Self {
        let mut degrees: Vec<usize> = (0..net.len()).map(|item| net.leads[item].len()).collect();
        let mut peeled: Vec<usize> = (0..net.len()).filter(|&item| degrees[item] == 1).collect();
        let mut parents = vec![None; net.len()];
        let mut sizes = vec![1; net.len()];
        let mut next = 0;
        while let Some(&item) = peeled.get(next) {
            next += 1;
            degrees[item] = 0;
            if let Some(lead) = net.leads[item].iter().find(|lead| degrees[lead.other] > 0) {
                parents[item] = Some(lead.other);
                sizes[lead.other] += sizes[item];
                degrees[lead.other] -= 1;
                if degrees[lead.other] == 1 {
                    peeled.push(lead.other);
                }
            }
        }
        let is_root = |&item: &usize| parents[item].is_some() && sizes[item] <= MOST_ITEMS;
        let memberships = peeled.iter().rev().flat_map(|&item| {
            let above = std::iter::successors(Some(item), |&inner| parents[inner]);
            above.take_while(is_root).map(move |root| (root, item))
        });
        Self { members: Buckets::new(net.len(), memberships) }
    }

    /// An item and all that hangs by it, parents first. Empty if it is not the root of such a tree.
    pub(super) fn below(&self, root: usize) -> &[usize] {
        &self.members[root]
    }
}
