//! What the author asks of the ranks, as an acyclic graph over classes of nodes.

use petgraph::unionfind::UnionFind;

use crate::model::structure::{RankKind, Structure};
use crate::model::{ClusterId, NodeId, PerNode};
use crate::solve::{Buckets, connected_components};

/// The simplex takes integers, so weights count in quarters.
const WEIGHT_SCALE: f64 = 4.0;
const HEAVIEST_WEIGHT: f64 = 100_000.0;

/// An edge between two classes, turned so that there is no cycle.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::place::layered) struct Arc {
    pub from: usize,
    pub to: usize,
    pub length: i64,
    pub weight: i64,
}

/// A class that stands first or last in a cluster, or in the graph.
#[derive(Debug, Clone, Copy)]
pub(in crate::place::layered) struct Extreme {
    pub class: usize,
    pub scope: Option<ClusterId>,
    pub first: bool,
    /// Nothing else in the scope shares its rank.
    pub alone: bool,
}

impl Extreme {
    /// This class and another of its scope, the earlier first.
    pub(super) fn arc_with(&self, class: usize) -> (usize, usize) {
        if self.first { (self.class, class) } else { (class, self.class) }
    }
}

/// A class is the nodes that must share one.
pub(in crate::place::layered) struct Constraints {
    pub class_of: PerNode<usize>,
    pub classes: usize,
    pub arcs: Vec<Arc>,
    pub extremes: Vec<Extreme>,
    /// If clusters are ranked as blocks: the innermost cluster of each class.
    pub(super) homes: Option<Vec<Option<ClusterId>>>,
    /// The arcs that enter or leave a block. They may form cycles, and may fall short.
    pub(super) between_blocks: Vec<Arc>,
}

impl Constraints {
    pub(in crate::place::layered) fn of(structure: &Structure) -> Self {
        let (class_of, classes, extremes) = classify(structure);
        let (arcs, between_blocks) = (Vec::new(), Vec::new());
        let mut constraints =
            Self { class_of, classes, arcs, extremes, homes: None, between_blocks };
        constraints.collect_arcs(structure);
        constraints.find_blocks(structure);
        constraints.break_cycles(structure);
        constraints
    }

    /// In the order in which `dot` meets them: by tail, then by head.
    fn collect_arcs(&mut self, structure: &Structure) {
        let extremes = Buckets::new(
            self.classes,
            self.extremes.iter().enumerate().map(|(index, e)| (e.class, index)),
        );
        let outranks = |node: NodeId, other: NodeId, first: bool| {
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
                weight: (edge.weight.clamp(0.0, HEAVIEST_WEIGHT) * WEIGHT_SCALE) as i64,
            }
        });
        self.arcs = arcs.filter(|arc| arc.from != arc.to).collect();
    }

    /// Each extreme, with the class of each node in its scope.
    pub(super) fn bounded_by_extremes(&self, structure: &Structure) -> Vec<(Extreme, usize)> {
        if self.extremes.is_empty() {
            return Vec::new();
        }
        let key = |scope: Option<ClusterId>| scope.map_or(0, |cluster| cluster.index() + 1);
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
}

/// The class of each node, numbered by first node; how many there are; and the extreme ones.
fn classify(structure: &Structure) -> (PerNode<usize>, usize, Vec<Extreme>) {
    let mut sets = UnionFind::new(structure.nodes.len());
    // Until classes are numbered, an extreme names one of its nodes.
    let mut extremes = std::collections::BTreeMap::<(Option<ClusterId>, bool), Extreme>::new();
    for set in &structure.rank_sets {
        let Some(leader) = set.nodes.first().map(|node| node.index()) else {
            continue;
        };
        for &node in &set.nodes {
            sets.union(leader, node.index());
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
    (class_of.into(), classes, extremes)
}
