//! Cycle removal: Gansner et al. (1993), section 2.1.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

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
        let is_newrank = structure.options.ranks_across_clusters;
        let roots = if is_newrank {
            self.turn_opposite_arcs();
            (0..self.classes).collect()
        } else {
            self.in_order_of_discovery()
        };
        let forwards = self.arcs.iter().map(|arc| (arc.from, arc.to));
        let bounds = local.iter().map(|(extreme, class)| extreme.arc_with(*class));
        let mut next = vec![VecDeque::new(); self.classes];
        let mut known = FxHashSet::default();
        for (from, to) in forwards.chain(bounds).filter(|&pair| known.insert(pair)) {
            next[from].push_back(to);
        }
        let places = search(next, roots, !is_newrank);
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

/// A place for each vertex, such that only the arcs that close a cycle lead to an earlier one.
/// With `skips`, a vertex's last arc is followed next after one that leads back. Without that,
/// one tangled graph in twenty is cut elsewhere than in `dot`.
fn search(mut next: Vec<VecDeque<usize>>, roots: Vec<usize>, skips: bool) -> Vec<usize> {
    let (mut places, mut seen) = (vec![None; next.len()], vec![false; next.len()]);
    let (mut free, mut path) = (next.len(), Vec::new());
    for root in roots {
        path.extend((!std::mem::replace(&mut seen[root], true)).then_some(root));
        while let Some(&vertex) = path.last() {
            match next[vertex].pop_front() {
                Some(other) if !std::mem::replace(&mut seen[other], true) => path.push(other),
                Some(other) if skips && places[other].is_none() && !next[vertex].is_empty() => {
                    next[vertex].rotate_right(1);
                }
                Some(_) => {}
                None => {
                    free -= 1;
                    places[vertex] = Some(free);
                    path.pop();
                }
            }
        }
    }
    places.into_iter().flatten().collect()
}
