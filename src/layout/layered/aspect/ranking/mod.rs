//! Rankings under a bound on the width of layers.
//!
//! Every one obeys `rank` and `minlen`, and turns no edge of a directed graph that the ordinary
//! ranking does not turn.

mod anneal;
mod demote;
mod loads;
mod schedule;

pub(super) use anneal::anneal;
pub(super) use demote::demote;
pub(super) use schedule::schedule;

use super::profile::{self, Widths};
use crate::diagram::structure::{Edge, End, Port, Structure};
use crate::layout::components;
use crate::layout::layered::hierarchy::Hierarchy;
use crate::layout::layered::rank::Demands;
use crate::solve::Buckets;

/// A rank for each task.
pub(super) type Ranks = Vec<i64>;

/// An edge, or a rule that comes from `rank`, seen from one of its ends.
#[derive(Debug, Clone, Copy, Default)]
struct Link {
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

impl Link {
    fn allows(&self, own: i64, other: i64) -> bool {
        (other - own) * self.ahead >= self.length
            || self.turns && (other - own).abs() >= self.length.max(1)
    }
}

/// The graph as a scheduler sees it. A task is the nodes that must share a rank.
pub(super) struct Tasks<'a> {
    structure: &'a Structure,
    task_of: Vec<usize>,
    widths: Vec<i64>,
    /// The cluster of one of each task's nodes.
    clusters: Vec<Option<usize>>,
    links: Buckets<Link>,
    /// All tasks, such that every link leads to a later one.
    sequence: Vec<usize>,
    /// How wide each cluster is in the ordinary ranking.
    cluster_widths: Vec<f64>,
    pub ordinary: Ranks,
}

impl<'a> Tasks<'a> {
    /// `ranks` and `hierarchy` are the ordinary ones.
    pub(super) fn new(structure: &'a Structure, ranks: &[usize], hierarchy: &Hierarchy) -> Self {
        let demands = Demands::of(structure);
        let mut class_ranks = vec![0; demands.classes];
        for (&class, &rank) in demands.class_of.iter().zip(ranks) {
            class_ranks[class] = rank as i64;
        }
        // `minlen=0` asks for nodes side by side, so they stay so.
        let flat = demands
            .arcs
            .iter()
            .filter(|arc| class_ranks[arc.from] == class_ranks[arc.to]);
        let (merged, count) =
            components::label(demands.classes, flat.map(|arc| (arc.from, arc.to)));
        let mut tasks = Self {
            structure,
            task_of: demands
                .class_of
                .iter()
                .map(|&class| merged[class])
                .collect(),
            widths: vec![0; count],
            clusters: vec![None; count],
            links: Buckets::default(),
            sequence: (0..count).collect(),
            cluster_widths: Widths::of(structure, hierarchy).clusters,
            ordinary: vec![0; count],
        };
        for (node, &task) in tasks.task_of.iter().enumerate() {
            tasks.widths[task] +=
                (hierarchy.vertices[node].extent.width() + structure.options.node_gap) as i64;
            tasks.clusters[task] = tasks.clusters[task].or(structure.nodes[node].cluster);
            tasks.ordinary[task] = ranks[node] as i64;
        }
        tasks.link(&demands, &merged);
        tasks
    }

    fn link(&mut self, demands: &Demands, task_of_class: &[usize]) {
        let structure = self.structure;
        let mut tiers = vec![0; self.len()];
        for extreme in &demands.extremes {
            tiers[task_of_class[extreme.class]] = if extreme.first { -1 } else { 1 };
        }
        let place = |task: usize| (self.ordinary[task], tiers[task], task);
        self.sequence.sort_by_key(|&task| place(task));

        let turns = !structure.options.directed && !structure.edges.iter().any(shows_direction);
        let width = profile::passage(structure) as i64;
        let lightest = demands
            .arcs
            .iter()
            .map(|arc| arc.weight)
            .filter(|&weight| weight > 0)
            .min()
            .unwrap_or(1);
        let edges = demands.arcs.iter().map(|arc| {
            let weight = (arc.weight as f64 / lightest as f64).max(0.25);
            let link = Link {
                other: task_of_class[arc.to],
                ahead: 1,
                length: arc.length,
                weight,
                width,
                turns,
            };
            (task_of_class[arc.from], link)
        });
        let mut forwards: Vec<(usize, Link)> = edges.collect();
        for extreme in &demands.extremes {
            let in_scope = |&node: &usize| {
                extreme
                    .scope
                    .is_none_or(|scope| structure.holds(scope, node))
            };
            for node in (0..structure.nodes.len()).filter(in_scope) {
                let (own, other) = (task_of_class[extreme.class], self.task_of[node]);
                let (from, to) = if extreme.first {
                    (own, other)
                } else {
                    (other, own)
                };
                let length = i64::from(extreme.alone && self.ordinary[from] < self.ordinary[to]);
                forwards.push((
                    from,
                    Link {
                        other: to,
                        ahead: 1,
                        length,
                        ..Link::default()
                    },
                ));
            }
        }
        // What the ordinary ranking had to disobey stays disobeyed.
        forwards.retain(|(from, link)| place(*from) < place(link.other));
        let both_ways = forwards.iter().flat_map(|&(from, link)| {
            [
                (from, link),
                (
                    link.other,
                    Link {
                        other: from,
                        ahead: -1,
                        ..link
                    },
                ),
            ]
        });
        self.links = Buckets::new(self.len(), both_ways);
    }

    pub(super) fn len(&self) -> usize {
        self.widths.len()
    }

    pub(super) fn widest(&self) -> f64 {
        self.widths.iter().copied().max().unwrap_or(0) as f64
    }

    /// The links to later tasks if `ahead` is 1, to earlier ones if it is -1.
    fn towards(&self, task: usize, ahead: i64) -> impl Iterator<Item = &Link> + Clone {
        self.links[task]
            .iter()
            .filter(move |link| link.ahead == ahead)
    }

    /// For each task, how many ranks must follow its own if no edge turns.
    fn levels(&self) -> Vec<i64> {
        let mut levels = vec![0; self.len()];
        for &task in self.sequence.iter().rev() {
            levels[task] = self
                .towards(task, 1)
                .map(|link| levels[link.other] + link.length)
                .max()
                .unwrap_or(0);
        }
        levels
    }

    /// The rank of each node, without the empty ranks that nothing asks for.
    pub(super) fn of_nodes(&self, ranks: &[i64]) -> Vec<usize> {
        let mut needed = vec![false; height(ranks) as usize];
        for (task, &rank) in ranks.iter().enumerate() {
            let reach = |link: &Link| {
                if ranks[link.other] > rank {
                    link.length
                } else {
                    0
                }
            };
            let reach = self.links[task].iter().map(reach).fold(1, i64::max);
            needed[rank as usize..][..reach as usize].fill(true);
        }
        let number = |count: &mut usize, needed: bool| {
            Some(std::mem::replace(count, *count + usize::from(needed)))
        };
        let numbers: Vec<usize> = needed.into_iter().scan(0, number).collect();
        self.task_of
            .iter()
            .map(|&task| numbers[ranks[task] as usize])
            .collect()
    }

    /// Deals out the ranks of leaves that could stand in for each other, so that each rank's are
    /// spread evenly over the order in which they were written.
    pub(super) fn stagger_leaves(&self, ranks: &mut [i64]) {
        let kind = |task: usize| match self.links[task] {
            [link] => Some((
                link.other,
                link.ahead,
                link.length,
                self.clusters[task],
                self.widths[task] / ALIKE_WITHIN,
            )),
            _ => None,
        };
        let mut leaves: Vec<usize> = (0..self.len())
            .filter(|&task| kind(task).is_some())
            .collect();
        leaves.sort_by_key(|&leaf| kind(leaf));
        for alike in leaves.chunk_by(|&a, &b| kind(a) == kind(b)) {
            let mut taken: Ranks = alike.iter().map(|&leaf| ranks[leaf]).collect();
            taken.sort_unstable();
            let mut slots: Vec<(f64, i64)> = (taken.chunk_by(|a, b| a == b))
                .flat_map(|rank| {
                    (0..rank.len()).map(|index| ((index as f64 + 0.5) / rank.len() as f64, rank[0]))
                })
                .collect();
            if super::knob("STAG", 1.0) > 0.0 {
                slots.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
            alike
                .iter()
                .zip(slots)
                .for_each(|(&leaf, (_, rank))| ranks[leaf] = rank);
        }
    }
}

/// Leaves whose widths differ by less than about this may change places.
const ALIKE_WITHIN: i64 = 18;

pub(super) fn height(ranks: &[i64]) -> i64 {
    ranks.iter().max().map_or(0, |last| last + 1)
}

fn shows_direction(edge: &Edge) -> bool {
    let marked = |end: &End| end.arrow_length > 0.0 || end.port != Port::default();
    marked(&edge.tail) || marked(&edge.head)
}
