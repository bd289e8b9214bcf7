//! Cycle removal: Gansner et al. (1993), section 2.1, and for large tangles Eades, Lin and Smyth,
//! "A Fast and Effective Heuristic for the Feedback Arc Set Problem" (1993).

use std::collections::VecDeque;

use petgraph::algo::greedy_feedback_arc_set;
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Constraints;
use crate::model::structure::Structure;
use crate::place::layered::depth_first::DepthFirst;
use crate::solve::Buckets;

/// No author has arranged a graph in which the search turns more arcs than this.
const MOST_TURNED: usize = 150;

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
        let mut known = FxHashSet::default();
        let pairs: Vec<_> = forwards.chain(bounds).filter(|&pair| known.insert(pair)).collect();
        let mut places = search(self.classes, &pairs, roots, !is_newrank);
        // In a tangle the search runs deep, and its path becomes hundreds of ranks.
        let turned = pairs.iter().filter(|&&(from, to)| places[from] > places[to]).count();
        if turned > MOST_TURNED {
            let kept = without_feedback_arcs(&pairs);
            if pairs.len() - kept.len() < turned * 3 / 4 {
                places = search(self.classes, &kept, (0..self.classes).collect(), false);
            }
        }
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

fn without_feedback_arcs(arcs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let graph = DiGraph::<(), (), usize>::from_edges(arcs);
    let feedback: FxHashSet<_> =
        greedy_feedback_arc_set(&graph).map(|arc| arc.id().index()).collect();
    let numbered = arcs.iter().enumerate();
    numbered.filter(|(index, _)| !feedback.contains(index)).map(|(_, &arc)| arc).collect()
}

/// A place for each vertex, such that only the arcs that close a cycle lead to an earlier one.
/// With `skips`, a vertex's last arc is followed next after one that leads back. Without that,
/// one tangled graph in twenty is cut elsewhere than in `dot`.
fn search(count: usize, arcs: &[(usize, usize)], roots: Vec<usize>, skips: bool) -> Vec<usize> {
    let mut next = vec![VecDeque::new(); count];
    arcs.iter().for_each(|&(from, to)| next[from].push_back(to));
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
