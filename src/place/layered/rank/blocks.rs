//! Ranks each cluster on its own, from the innermost outwards, and places it as a rigid block.
//!
//! This is what authors expect of `dot`: clusters that exchange edges stand side by side as lanes.
//! An edge into or out of a block is a soft constraint, since the blocks may not allow all to run forwards.

use super::constraints::{Arc, Constraints, Extreme};
use super::{ACYCLIC, WORK, normalise};
use crate::model::structure::Structure;
use crate::model::{ClusterId, PerCluster};
use crate::solve::simplex::{Program, Ties};
use crate::solve::{Budget, connected_components};

/// How many times more an edge between blocks costs for each rank that it is too short than for
/// each that it is too long. Measured on `dot`.
const SHORTFALL: i64 = 10;
/// Weights are multiplied by this, which leaves room for small terms that only settle ties.
const TIE_SCALE: i64 = 4096;
const TIE_LEVELS: i64 = 512;

/// What is ranked together: the graph or a cluster, without the insides of its clusters.
#[derive(Default, Clone)]
struct Scope {
    /// Its variables are its classes, and then its clusters.
    classes: Vec<usize>,
    clusters: Vec<ClusterId>,
    arcs: Vec<Arc>,
    between_blocks: Vec<Arc>,
    bounded: Vec<(Extreme, usize)>,
}

/// A class or a cluster within its scope.
#[derive(Default, Clone, Copy)]
struct Member {
    variable: usize,
    /// Counted from the scope's first rank, once that is ranked.
    rank: i64,
}

struct Blocks<'a> {
    structure: &'a Structure,
    homes: &'a [Option<ClusterId>],
    classes: Vec<Member>,
    clusters: PerCluster<Member>,
}

impl Constraints {
    /// Clusters are blocks, unless the author asks for `newrank` or a rank set reaches into one.
    pub(super) fn find_blocks(&mut self, structure: &Structure) {
        if structure.options.ranks_across_clusters {
            return;
        }
        let mut homes = vec![None; self.classes];
        let members = || structure.nodes.iter().zip(&self.class_of);
        members().for_each(|(node, &class)| homes[class] = node.cluster);
        if members().all(|(node, &class)| homes[class] == node.cluster)
            && self.extremes.iter().all(|extreme| homes[extreme.class] == extreme.scope)
        {
            self.between_blocks =
                self.arcs.extract_if(.., |arc| homes[arc.from] != homes[arc.to]).collect();
            self.homes = Some(homes);
        }
    }

    /// All arcs, with those between blocks turned and shortened to what these `ranks` grant them.
    pub(in crate::place::layered) fn arcs_within(&self, ranks: &[i64]) -> Vec<Arc> {
        let granted = self.between_blocks.iter().map(|&arc| {
            let span = ranks[arc.to] - ranks[arc.from];
            let (from, to) = if span < 0 { (arc.to, arc.from) } else { (arc.from, arc.to) };
            Arc { from, to, length: arc.length.min(span.abs()), ..arc }
        });
        self.arcs.iter().copied().chain(granted).collect()
    }

    /// The rank of each class. `homes` has the innermost cluster of each.
    pub(super) fn ranks_of_blocks(
        &self,
        structure: &Structure,
        homes: &[Option<ClusterId>],
    ) -> Vec<i64> {
        let mut blocks = Blocks {
            structure,
            homes,
            classes: vec![Member::default(); self.classes],
            clusters: vec![Member::default(); structure.clusters.len()].into(),
        };
        let scopes = self.scopes(structure, homes);
        let ids = structure.clusters.keys().rev().map(Some).chain([None]);
        ids.for_each(|id| blocks.rank(id, &scopes[index_of(id)]));
        (0..self.classes)
            .map(|class| blocks.within(None, class))
            .map(|(block, rank)| block.rank + rank)
            .collect()
    }

    fn scopes(&self, structure: &Structure, homes: &[Option<ClusterId>]) -> Vec<Scope> {
        let mut scopes = vec![Scope::default(); structure.clusters.len() + 1];
        for class in self.in_order_of_discovery() {
            scopes[index_of(homes[class])].classes.push(class);
        }
        for (id, cluster) in structure.clusters.iter_enumerated() {
            scopes[index_of(cluster.parent)].clusters.push(id);
        }
        for &arc in &self.arcs {
            scopes[index_of(homes[arc.from])].arcs.push(arc);
        }
        for &arc in &self.between_blocks {
            let scope = structure.around_both(homes[arc.from], homes[arc.to]);
            scopes[index_of(scope)].between_blocks.push(arc);
        }
        for bound in self.bounded_by_extremes(structure) {
            scopes[index_of(bound.0.scope)].bounded.push(bound);
        }
        scopes
    }
}

fn index_of(scope: Option<ClusterId>) -> usize {
    scope.map_or(0, |cluster| cluster.index() + 1)
}

impl Blocks<'_> {
    /// The member of a scope that is or holds a class, and how many ranks down in it that lies.
    fn within(&self, scope: Option<ClusterId>, class: usize) -> (Member, i64) {
        let around = self.structure.enclosing(self.homes[class]);
        around
            .take_while(|&cluster| Some(cluster) != scope)
            .fold((self.classes[class], 0), |(inner, rank), cluster| {
                (self.clusters[cluster], rank + inner.rank)
            })
    }

    /// The same demand, between the variables of a scope.
    fn lifted(&self, scope: Option<ClusterId>, arc: Arc) -> Arc {
        let [(from, above), (to, below)] = [arc.from, arc.to].map(|end| self.within(scope, end));
        Arc { from: from.variable, to: to.variable, length: arc.length + above - below, ..arc }
    }

    fn rank(&mut self, id: Option<ClusterId>, scope: &Scope) {
        let count = scope.classes.len() + scope.clusters.len();
        let mut variables = 0..count;
        for (&class, variable) in scope.classes.iter().zip(&mut variables) {
            self.classes[class].variable = variable;
        }
        for (&cluster, variable) in scope.clusters.iter().zip(variables) {
            self.clusters[cluster].variable = variable;
        }
        let ranks = self.solve(id, scope, count);
        for &class in &scope.classes {
            self.classes[class].rank = ranks[self.classes[class].variable];
        }
        for &cluster in &scope.clusters {
            self.clusters[cluster].rank = ranks[self.clusters[cluster].variable];
        }
    }

    /// The rank of each of a scope's `count` variables. Every component starts at 0 if it may.
    fn solve(&self, id: Option<ClusterId>, scope: &Scope, count: usize) -> Vec<i64> {
        let [arcs, mut soft] = [&scope.arcs, &scope.between_blocks].map(|arcs| {
            let scaled =
                |&arc: &Arc| Arc { weight: arc.weight * TIE_SCALE, ..self.lifted(id, arc) };
            arcs.iter().map(scaled).collect::<Vec<_>>()
        });
        let mut program = Program::new(count);
        arcs.iter().for_each(|arc| program.pull(arc.from, arc.to, arc.length, arc.weight));
        let mut start = vec![0; count];
        for arc in &soft {
            start[arc.to] = start[arc.to].max(arc.length);
            start[arc.from] = start[arc.from].max(-arc.length);
        }
        let start = program.least_values(start).expect(ACYCLIC);
        // Of the soft arcs round a cycle, those are kept that lack least, and then the first.
        soft.sort_by_key(|arc| (arc.length - start[arc.to] + start[arc.from]).max(0));
        let short = |arc: &Arc| SHORTFALL * arc.weight + TIE_LEVELS;
        for (arc, place) in soft.iter().zip(0..) {
            let short = short(arc) - place.min(TIE_LEVELS - 1);
            program.prefer(arc.from, arc.to, arc.length, short, arc.weight.max(1));
        }
        // Extremes may contradict each other or the edges, so they are soft constraints.
        let steep = 1 + arcs.iter().chain(&soft).map(short).sum::<i64>();
        for &(extreme, class) in &scope.bounded {
            let (from, to) = extreme.arc_with(class);
            let arc = self.lifted(id, Arc { from, to, length: extreme.alone.into(), weight: 0 });
            program.prefer(arc.from, arc.to, arc.length, steep, 0);
        }

        let links = arcs.iter().chain(&soft).map(|arc| (arc.from, arc.to));
        let (part_of, _) = connected_components(count, links);
        let budget = Budget::linear(WORK.0, WORK.1, program.size());
        let solve = |start| program.solve(start, budget, Ties::Stay).expect(ACYCLIC);
        let mut ranks = solve(start);
        normalise(&mut ranks, count, |variable| part_of[variable]);
        if !scope.bounded.is_empty() {
            ranks = solve(ranks);
            normalise(&mut ranks, count, |_| 0);
        }
        ranks
    }
}
