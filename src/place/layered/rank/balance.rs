//! Balancing: Gansner et al. (1993), section 2.3. It counts the widths of nodes, not their number.

use super::constraints::{Arc, Constraints};
use crate::model::structure::Structure;
use crate::place::layered::frame::Frame;
use crate::solve::Buckets;

/// How many ranks a node that is free to move looks at.
const BALANCE_REACH: i64 = 64;

impl Constraints {
    /// Moves each class that has equal weights in and out to the narrowest rank that it may take.
    pub(super) fn balance(&self, structure: &Structure, ranks: &mut [i64]) {
        let frame = Frame::new(structure.options.flow);
        let mut widths = vec![0.0; self.classes];
        let mut free = vec![true; self.classes];
        for (node, &class) in structure.nodes.iter().zip(&self.class_of) {
            widths[class] += frame.size(node.size).width + structure.options.node_gap;
            free[class] &= node.cluster.is_none();
        }
        self.extremes.iter().for_each(|extreme| free[extreme.class] = false);
        let mut filled = rustc_hash::FxHashMap::<i64, f64>::default();
        for (&rank, width) in ranks.iter().zip(&widths) {
            *filled.entry(rank).or_default() += width;
        }
        let arcs = self.arcs.iter().enumerate();
        let entering = Buckets::new(self.classes, arcs.clone().map(|(index, arc)| (arc.to, index)));
        let leaving = Buckets::new(self.classes, arcs.map(|(index, arc)| (arc.from, index)));
        for class in (0..self.classes).filter(|&class| free[class]) {
            let [above, below] =
                [&entering, &leaving].map(|side| side[class].iter().map(|&index| self.arcs[index]));
            let weight = |arc: Arc| arc.weight;
            let low = above.clone().map(|arc| ranks[arc.from] + arc.length).max();
            let high = below.clone().map(|arc| ranks[arc.to] - arc.length).min();
            let (Some(low), Some(high)) = (low, high) else {
                continue;
            };
            if low < high && above.map(weight).sum::<i64>() == below.map(weight).sum::<i64>() {
                *filled.entry(ranks[class]).or_default() -= widths[class];
                let width_of = |rank: &i64| filled.get(rank).copied().unwrap_or(0.0).round() as i64;
                ranks[class] =
                    (low..=high.min(low + BALANCE_REACH)).min_by_key(width_of).unwrap_or(low);
                *filled.entry(ranks[class]).or_default() += widths[class];
            }
        }
    }
}
