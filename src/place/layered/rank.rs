//! Gives each node a rank.
//!
//! Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993), section 2.
//! Edges span at least their `minlen`, those that close a cycle run backwards, and their weighted
//! length is least. Unlike the paper, clusters are ranked together with the rest, so that
//! `rank=same` may cross their borders.

use petgraph::unionfind::UnionFind;

use super::frame::Frame;
use super::traverse::Search;
use crate::model::structure::{RankKind, Structure};
use crate::solve::Buckets;
use crate::solve::connected_components;
use crate::solve::simplex::{Program, Ties};

/// What an edge of weight 1 pulls with.
const UNIT: f64 = 4.0;
const HEAVIEST_WEIGHT: f64 = 100_000.0;
/// What a cluster's top and bottom pull on each other with.
const CLUSTER_PULL: i64 = 18;
/// The simplex's budget: a flat sum, and a figure for each term.
const WORK: (u64, u64) = (4_000_000, 300);
/// How many ranks a node that is free to move looks at.
const BALANCE_REACH: i64 = 64;

/// An edge between two classes, turned so that there is no cycle.
#[derive(Debug, Clone, Copy)]
pub(super) struct Arc {
    pub from: usize,
    pub to: usize,
    pub length: i64,
    pub weight: i64,
}

/// A class that stands first or last in a cluster, or in the graph.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extreme {
    pub class: usize,
    pub scope: Option<usize>,
    pub first: bool,
    /// Nothing else in the scope shares its rank.
    pub alone: bool,
}

impl Extreme {
    /// This class and another of its scope, the earlier first.
    fn arc_with(&self, class: usize) -> (usize, usize) {
        if self.first { (self.class, class) } else { (class, self.class) }
    }
}

/// What the author demands of the ranks. A class is the nodes that must share one.
pub(super) struct Demands {
    pub class_of: Vec<usize>,
    pub classes: usize,
    pub arcs: Vec<Arc>,
    pub extremes: Vec<Extreme>,
}

pub(crate) fn rank(structure: &Structure) -> Vec<usize> {
    let demands = Demands::of(structure);
    let mut ranks = demands.shortest_ranks(structure);
    demands.balance(structure, &mut ranks);
    demands.class_of.iter().map(|&class| ranks[class] as usize).collect()
}

impl Demands {
    pub(super) fn of(structure: &Structure) -> Self {
        let (class_of, classes, extremes) = classify(structure);
        let mut demands = Self { class_of, classes, arcs: Vec::new(), extremes };
        demands.collect_arcs(structure);
        demands.break_cycles(structure);
        demands
    }

    /// In the order in which `dot` meets them: by tail, then by head.
    fn collect_arcs(&mut self, structure: &Structure) {
        let extremes = Buckets::new(
            self.classes,
            self.extremes.iter().enumerate().map(|(index, e)| (e.class, index)),
        );
        let outranks = |node: usize, other: usize, first: bool| {
            let mut own = extremes[self.class_of[node]].iter().map(|&index| self.extremes[index]);
            own.any(|e| {
                e.first == first && e.scope.is_none_or(|scope| structure.holds(scope, other))
            })
        };
        let mut edges: Vec<_> = structure.edges.iter().filter(|edge| edge.constraint).collect();
        edges.sort_by_cached_key(|edge| (edge.tail.node, edge.head.node));
        let arcs = edges.into_iter().map(|edge| {
            let (tail, head) = (edge.tail.node, edge.head.node);
            let backwards = outranks(head, tail, true) || outranks(tail, head, false);
            let (from, to) = if backwards { (head, tail) } else { (tail, head) };
            Arc {
                from: self.class_of[from],
                to: self.class_of[to],
                length: i64::from(edge.min_length),
                weight: (edge.weight.clamp(0.0, HEAVIEST_WEIGHT) * UNIT) as i64,
            }
        });
        self.arcs = arcs.filter(|arc| arc.from != arc.to).collect();
    }

    /// Turns the arcs that lead back in a depth-first search, which takes its roots as `dot` does.
    /// A way out of a cluster and back to its extreme rank closes a cycle too.
    fn break_cycles(&mut self, structure: &Structure) {
        let mut local = self.bounded_by_extremes(structure);
        local.retain(|(extreme, _)| extreme.scope.is_some());
        let forwards = self.arcs.iter().map(|arc| (arc.from, arc.to));
        let backwards = self.arcs.iter().map(|arc| (arc.to, arc.from));
        let either_way = Buckets::new(self.classes, forwards.clone().chain(backwards));
        let roots = Search::from_roots(self.classes, &either_way, 0..self.classes).entered;
        let next = Buckets::new(
            self.classes,
            forwards.chain(local.iter().map(|(extreme, class)| extreme.arc_with(*class))),
        );
        let places = Search::from_roots(self.classes, &next, roots).places();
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

    /// Each extreme, with the class of each node in its scope.
    fn bounded_by_extremes(&self, structure: &Structure) -> Vec<(Extreme, usize)> {
        if self.extremes.is_empty() {
            return Vec::new();
        }
        let key = |scope: Option<usize>| scope.map_or(0, |cluster| cluster + 1);
        let by_scope =
            self.extremes.iter().enumerate().map(|(index, extreme)| (key(extreme.scope), index));
        let by_scope = &Buckets::new(structure.clusters.len() + 1, by_scope);
        let pairs = structure.nodes.iter().zip(&self.class_of).flat_map(|(node, &class)| {
            let scopes = structure.enclosing(node.cluster).map(Some).chain([None]);
            scopes
                .flat_map(move |scope| &by_scope[key(scope)])
                .map(move |&index| (self.extremes[index], class))
        });
        pairs.collect()
    }

    /// The rank of each class. Every component starts at rank 0 if it may.
    pub(super) fn shortest_ranks(&self, structure: &Structure) -> Vec<i64> {
        let (program, part_of) = self.program(structure);
        let budget = WORK.0 + WORK.1 * program.size() as u64;
        let solve = |start| {
            program
                .solve(start, crate::solve::Budget::of(budget), Ties::Stay)
                .expect("hard constraints have no cycle")
        };
        let mut ranks = solve(vec![0; program.variables()]);
        lift(&mut ranks, self.classes, |variable| part_of[variable]);
        if self.extremes.iter().any(|extreme| extreme.scope.is_none()) {
            ranks = solve(ranks);
            lift(&mut ranks, self.classes, |_| 0);
        }
        ranks.truncate(self.classes);
        ranks
    }

    /// Variables are the classes, then a top and a bottom for each cluster. Also returns the
    /// connected part of each.
    fn program(&self, structure: &Structure) -> (Program, Vec<usize>) {
        let top = |cluster: usize| self.classes + 2 * cluster;
        let mut program = Program::new(top(structure.clusters.len()));
        let mut links = Vec::new();
        for arc in &self.arcs {
            program.pull(arc.from, arc.to, arc.length, arc.weight);
            links.push((arc.from, arc.to));
        }
        let nodes = structure.nodes.iter().zip(&self.class_of);
        let members = nodes.map(|(node, &class)| (node.cluster, class, class));
        let children = structure
            .clusters
            .iter()
            .enumerate()
            .map(|(index, c)| (c.parent, top(index), top(index) + 1));
        for (cluster, first, last) in members.chain(children) {
            if let Some(cluster) = cluster {
                program.separate(top(cluster), first, 0);
                program.separate(last, top(cluster) + 1, 0);
                links.extend([(top(cluster), first), (last, top(cluster) + 1)]);
            }
        }
        for cluster in 0..structure.clusters.len() {
            program.pull(top(cluster), top(cluster) + 1, 0, CLUSTER_PULL);
        }

        // Extremes may contradict each other or the edges, so they are steep costs and not walls.
        let steep = 1
            + self.arcs.iter().map(|arc| arc.weight).sum::<i64>()
            + CLUSTER_PULL * structure.clusters.len() as i64;
        for (extreme, class) in self.bounded_by_extremes(structure) {
            let (from, to) = extreme.arc_with(class);
            program.prefer(from, to, i64::from(extreme.alone), steep, 0);
        }
        let (part_of, _) = connected_components(program.variables(), links);
        (program, part_of)
    }

    /// Moves each class that is pulled equally both ways to the narrowest rank that it may take.
    fn balance(&self, structure: &Structure, ranks: &mut [i64]) {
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

/// The class of each node, numbered by first node; how many there are; and the extreme ones.
fn classify(structure: &Structure) -> (Vec<usize>, usize, Vec<Extreme>) {
    let mut sets = UnionFind::new(structure.nodes.len());
    // Until classes are numbered, an extreme names one of its nodes.
    let mut extremes = std::collections::BTreeMap::<(Option<usize>, bool), Extreme>::new();
    for set in &structure.rank_sets {
        let Some(&leader) = set.nodes.first() else {
            continue;
        };
        for &node in &set.nodes {
            sets.union(leader, node);
        }
        if set.kind != RankKind::Same {
            let (scope, first) =
                (set.cluster, matches!(set.kind, RankKind::Min | RankKind::Source));
            let extreme = extremes.entry((scope, first)).or_insert(Extreme {
                class: leader,
                scope,
                first,
                alone: false,
            });
            extreme.alone |= matches!(set.kind, RankKind::Source | RankKind::Sink);
            sets.union(extreme.class, leader);
        }
    }
    let nodes = structure.nodes.len();
    let (class_of, classes) =
        connected_components(nodes, (0..nodes).map(|node| (node, sets.find_mut(node))));
    let extremes = extremes
        .into_values()
        .map(|extreme| Extreme { class: class_of[extreme.class], ..extreme })
        .collect();
    (class_of, classes, extremes)
}

/// Shifts each part so that its first class has rank 0.
fn lift(ranks: &mut [i64], classes: usize, part_of: impl Fn(usize) -> usize) {
    let mut least = vec![i64::MAX; ranks.len()];
    for (class, &rank) in ranks[..classes].iter().enumerate() {
        least[part_of(class)] = least[part_of(class)].min(rank);
    }
    for (variable, rank) in ranks.iter_mut().enumerate() {
        *rank = rank.saturating_sub(least[part_of(variable)]);
    }
}
