//! Balancing: Gansner et al. (1993), section 2.3, and `TBbalance`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::{Arc, Constraints};
use crate::model::options::RankEnd;
use crate::model::structure::Structure;
use crate::solve::{Buckets, connected_components};

/// How many ranks a node that is free to move looks at.
const BALANCE_REACH: i64 = 64;

impl Constraints {
    /// Moves each class that has equal weights in and out to the emptiest rank of its component that
    /// it may take, or to the end that the author names.
    pub(super) fn balance(&self, structure: &Structure, ranks: &mut [i64]) {
        let links = self.arcs.iter().map(|arc| (arc.from, arc.to));
        let (part_of, parts) = connected_components(self.classes, links);
        let mut bounds = vec![[i64::MAX, i64::MIN]; parts];
        let mut filled = FxHashMap::<(usize, i64), usize>::default();
        for (&part, &rank) in part_of.iter().zip(&*ranks) {
            bounds[part] = [bounds[part][0].min(rank), bounds[part][1].max(rank)];
            *filled.entry((part, rank)).or_default() += 1;
        }
        let arcs = self.arcs.iter().chain(&self.between_blocks).copied();
        let entering = Buckets::new(self.classes, arcs.clone().map(|arc| (arc.to, arc)));
        let leaving = Buckets::new(self.classes, arcs.map(|arc| (arc.from, arc)));
        let mut classes = self.free_classes(structure);
        classes.sort_by_key(|&class| ranks[class]);
        if structure.options.loose_nodes == Some(RankEnd::Last) {
            classes.reverse();
        }
        // A rank that the author has set apart is closed to the rest of its component.
        for extreme in self.extremes.iter().filter(|extreme| extreme.alone) {
            let [first, last] = &mut bounds[part_of[extreme.class]];
            if extreme.first {
                *first = ranks[extreme.class] + 1;
            } else {
                *last = ranks[extreme.class] - 1;
            }
        }
        for class in classes {
            let (above, below, part) = (&entering[class], &leaving[class], part_of[class]);
            let [first, last] = bounds[part];
            let low = above.iter().map(|arc| ranks[arc.from] + arc.length).fold(first, i64::max);
            let high = below.iter().map(|arc| ranks[arc.to] - arc.length).fold(last, i64::min);
            let weight = |arcs: &[Arc]| arcs.iter().map(|arc| arc.weight).sum::<i64>();
            let (is_even, fill) =
                (weight(above) == weight(below), |rank| filled.get(&(part, rank)));
            let rank = match structure.options.loose_nodes {
                _ if !(low..=high).contains(&ranks[class]) => continue,
                Some(RankEnd::First) if is_even || above.is_empty() => low,
                Some(RankEnd::Last) if is_even || below.is_empty() => high,
                None if is_even => (low..=high.min(low + BALANCE_REACH))
                    .min_by_key(|&rank| fill(rank).unwrap_or(&0))
                    .unwrap_or(low),
                _ => continue,
            };
            *filled.entry((part, ranks[class])).or_default() -= 1;
            *filled.entry((part, rank)).or_default() += 1;
            ranks[class] = rank;
        }
    }

    /// The classes that may move. As in `dot`, what stands beside a block stays where it is,
    /// unless the author asks otherwise.
    fn free_classes(&self, structure: &Structure) -> Vec<usize> {
        let mut free = vec![true; self.classes];
        let has_blocks: FxHashSet<_> = structure.clusters.iter().map(|c| c.parent).collect();
        for (node, &class) in structure.nodes.iter().zip(&self.class_of) {
            free[class] &= match self.homes {
                Some(_) => {
                    structure.options.loose_nodes.is_some() || !has_blocks.contains(&node.cluster)
                }
                None => node.cluster.is_none(),
            };
        }
        self.extremes.iter().for_each(|extreme| free[extreme.class] = false);
        self.in_order_of_discovery().into_iter().filter(|&class| free[class]).collect()
    }
}
