//! Gives each node a rank.
//!
//! Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993), section 2.
//! Edges span at least their `minlen`, those that close a cycle run backwards, and their weighted
//! length is least. Clusters are ranked as blocks, or together with the rest where `newrank` or a
//! rank set that crosses their borders asks for that.

mod balance;
mod blocks;
mod constraints;
mod cycles;

pub(super) use self::constraints::Constraints;
use crate::model::structure::Structure;
use crate::model::{ClusterId, PerNode};
use crate::solve::simplex::{Program, Ties};
use crate::solve::{Budget, connected_components};

/// The weight of a cluster's height, where an ordinary edge has 4. Tuned on the callers' files.
const CLUSTER_WEIGHT: i64 = 18;
/// The simplex's budget: a flat sum, and a figure for each term.
const WORK: (f64, f64) = (4e6, 300.0);
const ACYCLIC: &str = "hard constraints have no cycle";

pub(crate) fn rank(structure: &Structure) -> PerNode<usize> {
    let constraints = Constraints::of(structure);
    let mut ranks = match &constraints.homes {
        Some(homes) => constraints.ranks_of_blocks(structure, homes),
        None => constraints.ranks_across_clusters(structure),
    };
    constraints.balance(structure, &mut ranks);
    constraints.class_of.iter().map(|&class| ranks[class] as usize).collect()
}

impl Constraints {
    /// The rank of each class. Every component starts at rank 0 if it may.
    fn ranks_across_clusters(&self, structure: &Structure) -> Vec<i64> {
        let (program, part_of) = self.program(structure);
        let budget = Budget::linear(WORK.0, WORK.1, program.size());
        let solve = |start| program.solve(start, budget, Ties::Stay).expect(ACYCLIC);
        let mut ranks = solve(vec![0; program.variables()]);
        normalise(&mut ranks, self.classes, |variable| part_of[variable]);
        if self.extremes.iter().any(|extreme| extreme.scope.is_none()) {
            ranks = solve(ranks);
            normalise(&mut ranks, self.classes, |_| 0);
        }
        ranks.truncate(self.classes);
        ranks
    }

    /// Variables are the classes, then a top and a bottom for each cluster. Also returns the
    /// connected part of each.
    fn program(&self, structure: &Structure) -> (Program, Vec<usize>) {
        let top = |cluster: ClusterId| self.classes + 2 * cluster.index();
        let mut program = Program::new(self.classes + 2 * structure.clusters.len());
        let mut connections = Vec::new();
        for arc in &self.arcs {
            program.pull(arc.from, arc.to, arc.length, arc.weight);
            connections.push((arc.from, arc.to));
        }
        let nodes = structure.nodes.iter().zip(&self.class_of);
        let members = nodes.map(|(node, &class)| (node.cluster, class, class));
        let children = structure
            .clusters
            .iter_enumerated()
            .map(|(index, c)| (c.parent, top(index), top(index) + 1));
        for (cluster, first, last) in members.chain(children) {
            if let Some(cluster) = cluster {
                program.separate(top(cluster), first, 0);
                program.separate(last, top(cluster) + 1, 0);
                connections.extend([(top(cluster), first), (last, top(cluster) + 1)]);
            }
        }
        for cluster in structure.clusters.keys() {
            program.pull(top(cluster), top(cluster) + 1, 0, CLUSTER_WEIGHT);
        }

        // Extremes may contradict each other or the edges, so they are soft constraints.
        let steep = 1
            + self.arcs.iter().map(|arc| arc.weight).sum::<i64>()
            + CLUSTER_WEIGHT * structure.clusters.len() as i64;
        for (extreme, class) in self.bounded_by_extremes(structure) {
            let (from, to) = extreme.arc_with(class);
            program.prefer(from, to, i64::from(extreme.alone), steep, 0);
        }
        let (part_of, _) = connected_components(program.variables(), connections);
        (program, part_of)
    }
}

/// Shifts each part so that its first class has rank 0.
fn normalise(ranks: &mut [i64], classes: usize, part_of: impl Fn(usize) -> usize) {
    let mut least = vec![i64::MAX; ranks.len()];
    for (class, &rank) in ranks[..classes].iter().enumerate() {
        least[part_of(class)] = least[part_of(class)].min(rank);
    }
    for (variable, rank) in ranks.iter_mut().enumerate() {
        *rank = rank.saturating_sub(least[part_of(variable)]);
    }
}
