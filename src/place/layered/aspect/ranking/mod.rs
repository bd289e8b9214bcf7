//! Rankings under a bound on the width of layers.
//!
//! Every one obeys `rank` and `minlen`, and turns no edge of a directed graph that the ordinary
//! ranking does not turn.

mod anneal;
mod demote;
mod schedule;
mod state;

pub(super) use anneal::anneal;
pub(super) use demote::demote;
pub(super) use schedule::schedule;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::profile::{self, Widths};
use crate::model::structure::{Edge, End, Port, Structure};
use crate::model::{ClusterId, NodeId, PerCluster, PerNode};
use crate::place::layered::hierarchy::Hierarchy;
use crate::place::layered::rank::Constraints;
use crate::solve::Buckets;
use crate::solve::connected_components;
use crate::sort::SortByNumber;

/// Leaves whose widths differ by less than about this may change places.
const ALIKE_WITHIN: i64 = 18;
/// Even an edge of weight 0 takes room as it grows longer.
const LEAST_WEIGHT: f64 = 0.25;

/// A rank for each task.
pub(super) type Ranks = Vec<i64>;

/// An edge, or a rule that comes from `rank`, seen from one of its ends.
#[derive(Debug, Clone, Copy, Default)]
struct Dependency {
    other: usize,
    /// 1 if the other end comes later, else -1.
    ahead: i64,
    /// The least number of ranks between the ends.
    length: i64,
    weight: f64,
    /// What it adds to the width of a layer that it passes. 0 for a rule.
    width: i64,
    /// It may run against the flow.
    turns: bool,
}

impl Dependency {
    fn allows(&self, own: i64, other: i64) -> bool {
        (other - own) * self.ahead >= self.length
            || self.turns && (other - own).abs() >= self.length.max(1)
    }
}

/// The graph as Coffman and Graham's scheduler sees it. A task is the nodes that must share a rank.
pub(super) struct Tasks<'a> {
    structure: &'a Structure,
    task_of: PerNode<usize>,
    widths: Vec<i64>,
    /// The cluster of one of each task's nodes.
    clusters: Vec<Option<ClusterId>>,
    dependencies: Buckets<Dependency>,
    /// All tasks, such that every dependency leads to a later one.
    sequence: Vec<usize>,
    /// How wide each cluster is in the ordinary ranking.
    cluster_widths: PerCluster<f64>,
    pub ordinary: Ranks,
}

impl<'a> Tasks<'a> {
    /// `ranks` and `hierarchy` are the ordinary ones.
    pub(super) fn new(
        structure: &'a Structure,
        ranks: &PerNode<usize>,
        hierarchy: &Hierarchy,
    ) -> Self {
        let constraints = Constraints::of(structure);
        let mut class_ranks = vec![0; constraints.classes];
        for (&class, &rank) in constraints.class_of.iter().zip(ranks) {
            class_ranks[class] = rank as i64;
        }
        let mut dependencies = class_dependencies(structure, &constraints, &class_ranks);
        let groups = tied_classes(&dependencies, &class_ranks);
        let ties = groups.iter().flat_map(|group| group.iter().map(|&class| (group[0], class)));
        let (task_of_class, count) = connected_components(constraints.classes, ties);
        for (from, dependency) in &mut dependencies {
            (*from, dependency.other) = (task_of_class[*from], task_of_class[dependency.other]);
        }
        let both_ways = dependencies
            .iter()
            .filter(|(from, dependency)| *from != dependency.other)
            .flat_map(|&(from, dependency)| {
                [
                    (from, dependency),
                    (dependency.other, Dependency { other: from, ahead: -1, ..dependency }),
                ]
            });
        let mut tasks = Self {
            structure,
            task_of: constraints.class_of.iter().map(|&class| task_of_class[class]).collect(),
            widths: vec![0; count],
            clusters: vec![None; count],
            dependencies: Buckets::new(count, both_ways),
            sequence: groups.iter().map(|group| task_of_class[group[0]]).collect(),
            cluster_widths: Widths::of(structure, hierarchy).clusters,
            ordinary: vec![0; count],
        };
        for (node, &task) in tasks.task_of.iter_enumerated() {
            let width =
                hierarchy.vertices[node.index()].extent.width() + structure.options.node_gap;
            tasks.widths[task] += width.ceil() as i64;
            tasks.clusters[task] = tasks.clusters[task].or(structure.nodes[node].cluster);
            tasks.ordinary[task] = ranks[node] as i64;
        }
        tasks
    }

    pub(super) fn len(&self) -> usize {
        self.widths.len()
    }

    pub(super) fn widest(&self) -> f64 {
        self.widths.iter().copied().max().unwrap_or(0) as f64
    }

    /// The dependencies to later tasks if `ahead` is 1, to earlier ones if it is -1.
    fn towards(&self, task: usize, ahead: i64) -> impl Iterator<Item = &Dependency> + Clone {
        self.dependencies[task].iter().filter(move |dependency| dependency.ahead == ahead)
    }

    /// For each task, how many ranks must follow its own if no edge turns.
    fn levels(&self) -> Vec<i64> {
        let mut levels = vec![0; self.len()];
        for &task in self.sequence.iter().rev() {
            levels[task] = self
                .towards(task, 1)
                .map(|dependency| levels[dependency.other] + dependency.length)
                .max()
                .unwrap_or(0);
        }
        levels
    }

    /// The rank of each node, without the empty ranks that nothing asks for.
    pub(super) fn of_nodes(&self, ranks: &[i64]) -> PerNode<usize> {
        let mut needed = vec![false; height(ranks) as usize];
        for (task, &rank) in ranks.iter().enumerate() {
            let reach = |dependency: &Dependency| {
                if ranks[dependency.other] > rank { dependency.length } else { 0 }
            };
            let reach = self.dependencies[task].iter().map(reach).fold(1, i64::max);
            needed[rank as usize..][..reach as usize].fill(true);
        }
        let number = |count: &mut usize, needed: bool| {
            Some(std::mem::replace(count, *count + usize::from(needed)))
        };
        let numbers: Vec<usize> = needed.into_iter().scan(0, number).collect();
        self.task_of.iter().map(|&task| numbers[ranks[task] as usize]).collect()
    }

    /// Deals out the ranks of leaves that could stand in for each other, so that each rank's are
    /// spread evenly over the order in which they were written.
    pub(super) fn stagger_leaves(&self, ranks: &mut [i64]) {
        let kind = |task: usize| match self.dependencies[task] {
            [dependency] => Some((
                dependency.other,
                dependency.ahead,
                dependency.length,
                self.clusters[task],
                self.widths[task] / ALIKE_WITHIN,
            )),
            _ => None,
        };
        let mut leaves: Vec<usize> = (0..self.len()).filter(|&task| kind(task).is_some()).collect();
        leaves.sort_by_key(|&leaf| kind(leaf));
        for alike in leaves.chunk_by(|&a, &b| kind(a) == kind(b)) {
            let mut taken: Ranks = alike.iter().map(|&leaf| ranks[leaf]).collect();
            taken.sort_unstable();
            let mut slots: Vec<(f64, i64)> = (taken.chunk_by(|a, b| a == b))
                .flat_map(|rank| {
                    (0..rank.len()).map(|index| ((index as f64 + 0.5) / rank.len() as f64, rank[0]))
                })
                .collect();
            slots.sort_by_number(|slot| slot.0);
            alike.iter().zip(slots).for_each(|(&leaf, (_, rank))| ranks[leaf] = rank);
        }
    }
}

pub(super) fn height(ranks: &[i64]) -> i64 {
    ranks.iter().max().map_or(0, |last| last + 1)
}

/// The dependencies from each class of the ordinary ranking, which has these `ranks`, to later ones.
fn class_dependencies(
    structure: &Structure,
    constraints: &Constraints,
    ranks: &[i64],
) -> Vec<(usize, Dependency)> {
    let turns = !structure.options.directed && !structure.edges.iter().any(shows_direction);
    let width = profile::passage(structure) as i64;
    let arcs = constraints.arcs_within(ranks);
    let weights = arcs.iter().map(|arc| arc.weight);
    let lightest = weights.filter(|&weight| weight > 0).min().unwrap_or(1);
    let edges = arcs.iter().map(|arc| {
        let weight = (arc.weight as f64 / lightest as f64).max(LEAST_WEIGHT);
        (arc.from, Dependency { other: arc.to, ahead: 1, length: arc.length, weight, width, turns })
    });
    let mut dependencies: Vec<(usize, Dependency)> = edges.collect();
    for extreme in &constraints.extremes {
        let in_scope =
            |&node: &NodeId| extreme.scope.is_none_or(|scope| structure.holds(scope, node));
        for node in structure.nodes.keys().filter(in_scope) {
            let (own, other) = (extreme.class, constraints.class_of[node]);
            let (from, other) = if extreme.first { (own, other) } else { (other, own) };
            let length = i64::from(extreme.alone && ranks[from] < ranks[other]);
            dependencies
                .push((from, Dependency { other, ahead: 1, length, ..Dependency::default() }));
        }
    }
    // What the ordinary ranking had to disobey stays disobeyed.
    dependencies.retain(|&(from, dependency)| ranks[from] <= ranks[dependency.other]);
    dependencies
}

/// The groups of classes that must go on sharing a rank, such that dependencies lead to later groups.
/// They are held by rules that form a cycle, or by `minlen=0`, which asks for nodes side by side.
fn tied_classes(dependencies: &[(usize, Dependency)], ranks: &[i64]) -> Vec<Vec<usize>> {
    let mut level = DiGraph::<(), (), usize>::default();
    for _ in ranks {
        level.add_node(());
    }
    for &(from, dependency) in
        dependencies.iter().filter(|(from, dependency)| ranks[*from] == ranks[dependency.other])
    {
        let back = (dependency.width > 0).then_some((dependency.other, from));
        level.extend_with_edges(back.into_iter().chain([(from, dependency.other)]));
    }
    let cycles = kosaraju_scc(&level).into_iter().rev();
    let mut groups: Vec<Vec<usize>> =
        cycles.map(|cycle| cycle.iter().map(|&class| NodeIndex::index(class)).collect()).collect();
    groups.sort_by_cached_key(|group| ranks[group[0]]);
    groups
}

fn shows_direction(edge: &Edge) -> bool {
    let marked = |end: &End| end.arrow_length > 0.0 || end.port != Port::default();
    marked(&edge.tail) || marked(&edge.head)
}
