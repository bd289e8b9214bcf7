//! Cycle removal: Gansner et al. (1993), section 2.1.

use rustc_hash::FxHashMap;

use super::Constraints;
use crate::model::structure::Structure;
use crate::place::layered::depth_first::DepthFirst;
use crate::solve::Buckets;

impl Constraints {
    /// Turns the arcs that lead back in a depth-first search, which takes its roots as `dot` does.
    /// A way out of a cluster and back to its extreme rank closes a cycle too.
    pub(super) fn break_cycles(&mut self, structure: &Structure) {
        let mut local = self.bounded_by_extremes(structure);
        local.retain(|(extreme, _)| extreme.scope.is_some());
        let roots = if structure.options.ranks_across_clusters {
            self.turn_opposite_arcs();
            (0..self.classes).collect()
        } else {
            self.in_order_of_discovery()
        };
        let forwards = self.arcs.iter().map(|arc| (arc.from, arc.to));
        let next = Buckets::new(
            self.classes,
            forwards.chain(local.iter().map(|(extreme, class)| extreme.arc_with(*class))),
        );
        let places = DepthFirst::from_roots(self.classes, &next, roots).places();
        // An extreme that is out of order moves to just before or after the class that it bounds.
        let mut places: Vec<(usize, i64, usize)> =
            places.into_iter().enumerate().map(|(class, place)| (place, 0, class)).collect();
        for (extreme, class) in local {
            let (from, to) = extreme.arc_with(class);
            if places[from] > places[to] {
                let (place, beside, _) = places[class];
                places[extreme.class] =
                    (place, beside + if extreme.first { -1 } else { 1 }, extreme.class);
            }
        }
        for arc in self.arcs.iter_mut().filter(|arc| places[arc.from] > places[arc.to]) {
            (arc.from, arc.to) = (arc.to, arc.from);
        }
    }

    /// The classes, as a search finds them that follows arcs either way.
    pub(super) fn in_order_of_discovery(&self) -> Vec<usize> {
        let forwards = self.arcs.iter().map(|arc| (arc.from, arc.to));
        let backwards = self.arcs.iter().map(|arc| (arc.to, arc.from));
        let either_way = Buckets::new(self.classes, forwards.chain(backwards));
        DepthFirst::from_roots(self.classes, &either_way, 0..self.classes).preorder
    }

    /// With `newrank`, the first arc between two classes says which way all of them run.
    fn turn_opposite_arcs(&mut self) {
        let mut directions = FxHashMap::default();
        for arc in &mut self.arcs {
            let pair = (arc.from.min(arc.to), arc.from.max(arc.to));
            (arc.from, arc.to) = *directions.entry(pair).or_insert((arc.from, arc.to));
        }
    }
}
