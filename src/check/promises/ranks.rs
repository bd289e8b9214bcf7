//! The rules of layered drawings: `rank`, `minlen` and the direction of flow.
//!
//! Where an author's wishes can contradict each other, the engine may drop any, so they go unchecked.

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;

use super::{Checker, Kind, SLACK};
use crate::model::structure::{Edge, RankKind, RankSet};
use crate::model::{NodeId, PerNode};
use crate::solve::connected_components;

impl Checker<'_> {
    pub(super) fn ranks(&mut self) {
        let structure = self.structure;
        let flow = structure.options.flow.outward();
        let centres = self.layout.nodes.iter().map(|rect| rect.center().to_vec2());
        let depths: PerNode<f64> = centres.map(|centre| centre.dot(flow)).collect();
        for set in structure.rank_sets.iter().filter(|s| s.kind == RankKind::Same) {
            let apart = |pair: &[NodeId]| (depths[pair[0]] - depths[pair[1]]).abs() > SLACK;
            if set.nodes.windows(2).any(apart) {
                self.report(Kind::Rank, format!("nodes {:?} share no rank", set.nodes));
            }
        }

        let sets = structure.rank_sets.iter();
        let extremes: Vec<&RankSet> =
            (sets.clone()).filter(|set| sign(set) != 0.0 && !set.nodes.is_empty()).collect();
        let within = sets.flat_map(|set| set.nodes.windows(2).map(|pair| (pair[0], pair[1])));
        let between = extremes.iter().flat_map(|a| {
            let alike = |b: &&&RankSet| (sign(a), a.cluster) == (sign(b), b.cluster);
            extremes.iter().filter(alike).map(|b| (a.nodes[0], b.nodes[0]))
        });
        let (rank_of, _) = connected_components(
            depths.len(),
            within.chain(between).map(|(a, b)| (a.index(), b.index())),
        );
        let rank_of: PerNode<usize> = rank_of.into();
        let agree = |a: &RankSet, b: &RankSet| {
            a.cluster == b.cluster
                && (sign(a) == sign(b) || rank_of[a.nodes[0]] != rank_of[b.nodes[0]])
        };
        if extremes.iter().all(|a| extremes.iter().all(|b| agree(a, b))) {
            extremes.iter().for_each(|set| self.extreme(set, &depths));
            self.edge_lengths(&rank_of, &depths, extremes.is_empty());
        }
    }

    fn extreme(&mut self, set: &RankSet, depths: &PerNode<f64>) {
        let in_scope = |&node: &NodeId| set.cluster.is_none_or(|c| self.structure.holds(c, node));
        let beyond = |&node: &NodeId| {
            let passes = |&member: &NodeId| sign(set) * (depths[node] - depths[member]) > SLACK;
            set.nodes.iter().any(passes)
        };
        if let Some(node) = depths.keys().filter(in_scope).find(beyond) {
            self.report(Kind::Rank, format!("node {node} lies beyond {set:?}"));
        }
    }

    fn edge_lengths(&mut self, rank_of: &PerNode<usize>, depths: &PerNode<f64>, check_flow: bool) {
        let structure = self.structure;
        let ranks = |edge: &Edge| (rank_of[edge.tail.node] as u32, rank_of[edge.head.node] as u32);
        // Clusters that are ranked as blocks may leave the edges between them short.
        let across = structure.options.ranks_across_clusters;
        let cluster = |node: NodeId| structure.nodes[node].cluster;
        let binds = |edge: &Edge| {
            edge.constraint
                && ranks(edge).0 != ranks(edge).1
                && (across || cluster(edge.tail.node) == cluster(edge.head.node))
        };
        let arcs = structure.edges.iter().filter(|edge| edge.constraint).map(ranks);
        let arcs = arcs.filter(|(tail, head)| tail != head);
        let forward = check_flow && toposort(&DiGraph::<(), ()>::from_edges(arcs), None).is_ok();
        for (index, edge) in structure.edges.iter_enumerated() {
            let span = depths[edge.head.node] - depths[edge.tail.node];
            let span = if forward { span } else { span.abs() };
            let least = f64::from(edge.min_length) * structure.options.rank_gap;
            if binds(edge) && span < least - 1.0 {
                let name = self.edge_name(index);
                self.report(Kind::Rank, format!("{name} spans {span:.1}, not {least:.1}"));
            }
        }
    }
}

/// The direction, along the flow, in which a set lies outermost; 0 for `rank=same`.
fn sign(set: &RankSet) -> f64 {
    match set.kind {
        RankKind::Same => 0.0,
        RankKind::Min | RankKind::Source => -1.0,
        RankKind::Max | RankKind::Sink => 1.0,
    }
}
