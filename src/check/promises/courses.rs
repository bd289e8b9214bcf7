//! What edges pass on their way: nodes, clusters and each other.

use super::ends::END_SLACK;
use super::{Checker, Fault, Kind, SLACK};
use crate::check::metrics::{Segment, may_merge};
use crate::geometry::{Rect, Vec2, segment_enters, stretch_inside};
use crate::model::structure::{Edge, End, Outline, Port};
use crate::model::{ClusterId, Fallback, NodeId, PerNode};
use crate::solve::close_pairs;

/// Lines that are closer than this look like one.
const MERGED: f64 = 1.5;

#[derive(Clone, Copy)]
struct Pitch {
    even: f64,
    /// Named ports or trunks say where its edges end, or it is a dot, which stays small.
    is_dictated: bool,
}

impl Checker<'_> {
    pub(super) fn courses(&mut self) {
        let segments = self.segments.clone();
        for piece in segments.iter().filter(|piece| self.rules.orthogonal && piece.axis().is_none())
        {
            let (name, Segment { from, to, .. }) = (self.edge_name(piece.edge), piece);
            self.report(Kind::Slanted, format!("{name} runs from {from:.1} to {to:.1}"));
        }
        let nodes = &self.layout.nodes;
        let boxes: Vec<Rect> =
            nodes.iter().copied().chain(segments.iter().map(Segment::bounds)).collect();
        let segment = |index: usize| Some(&segments[index.checked_sub(nodes.len())?]);
        let pitches = self.pitches();
        close_pairs(&boxes, self.rules.edge_gap.unwrap_or(0.0), |a, b| {
            match (segment(a), segment(b)) {
                (Some(one), Some(two)) => self.gap_between(one, two, &pitches),
                (None, Some(piece)) => self.gap_to_node(piece, a.into()),
                _ => {}
            }
        });
    }

    /// For each node, how far apart it can keep the edges that meet it, if they all take its
    /// shorter side.
    fn pitches(&self) -> PerNode<Pitch> {
        let mut ends: PerNode<(f64, bool)> = vec![(0.0, false); self.structure.nodes.len()].into();
        for end in self.structure.edges.iter().flat_map(|edge| [&edge.tail, &edge.head]) {
            ends[end.node].0 += 1.0;
            ends[end.node].1 |= end.port != Port::default() || end.net.is_some();
        }
        let pitch = |(node, (ends, has_ports)): (NodeId, (f64, bool))| {
            let node = &self.structure.nodes[node];
            let is_dot = node.size.min_side() < self.structure.options.edge_gap;
            let grows = self.rules.nodes_may_grow && !node.fixed_size;
            let even = if grows { f64::INFINITY } else { node.size.min_side() / ends };
            Pitch { even, is_dictated: has_ports || is_dot }
        };
        ends.into_iter_enumerated().map(pitch).collect()
    }

    /// Edges come closer than `edgesep` only on their last segments into one node, which is too
    /// small for them or has fixed ports. Below 3 points for each edge they may even merge.
    fn gap_between(&mut self, one: &Segment, two: &Segment, pitches: &PerNode<Pitch>) {
        let Some((gap, promised)) = one.parallel_gap(two).zip(self.rules.edge_gap) else { return };
        let [a, b] = [one.edge, two.edge].map(|edge| &self.structure.edges[edge]);
        let ends = |edge: &Edge| [edge.tail.node, edge.head.node];
        let common = || ends(a).into_iter().filter(|node| ends(b).contains(node));
        let is_crowded = |node: NodeId| {
            let Pitch { even, is_dictated } = pitches[node];
            (is_dictated || even < 2.0 * promised)
                && self.ends_at(one, node)
                && self.ends_at(two, node)
        };
        let kind = if one.edge == two.edge || may_merge(self.structure, a, b) {
            return;
        } else if gap < MERGED.min(promised) - 0.01
            && common().all(|node| pitches[node].even >= 2.0 * MERGED)
        {
            Kind::Merged
        } else if gap < promised - SLACK && !common().any(is_crowded) {
            Kind::EdgeGap
        } else {
            return;
        };
        let [one, two] = [one.edge, two.edge].map(|edge| self.edge_name(edge));
        self.report(kind, format!("{one} runs {gap:.1} from {two}"));
    }

    fn ends_at(&self, piece: &Segment, node: NodeId) -> bool {
        piece.distance_to(self.layout.nodes[node]) < SLACK
    }

    fn gap_to_node(&mut self, piece: &Segment, node: NodeId) {
        let edge = &self.structure.edges[piece.edge];
        // A cluster at which the edge ends may have no margin.
        let is_at = |end: &End| {
            end.node == node || end.cluster.is_some_and(|it| self.structure.holds(it, node))
        };
        let is_foreign =
            self.structure.nodes[node].visible && !is_at(&edge.tail) && !is_at(&edge.head);
        let gap = piece.distance_to(self.layout.nodes[node]);
        // At its own node, and between components, an edge is as near as `nodesep` lets it be.
        let promised = self.rules.edge_gap.map(|it| it.min(self.structure.options.node_gap));
        if self.rules.edges_avoid_nodes && self.pierces(piece, node) {
            self.report(
                Kind::Through,
                format!("{} runs through node {node}", self.edge_name(piece.edge)),
            );
        } else if is_foreign
            && promised.is_some_and(|promised| gap < promised / 2.0_f64.sqrt() - SLACK)
        {
            // Gaps are kept along each axis, so past a corner the distance may be less.
            self.report(
                Kind::EdgeGap,
                format!("{} runs {gap:.1} from node {node}", self.edge_name(piece.edge)),
            );
        }
    }

    /// Edges enter foreign clusters only where the user is told of it, and are told of only then.
    pub(super) fn trespasses(&mut self) {
        let (structure, layout, mut found) = (self.structure, self.layout, Vec::new());
        let (mut told, mut round_the_drawing, mut touches) = (0, 0, false);
        for fallback in &layout.fallbacks {
            match *fallback {
                Fallback::ThroughClusters { edges } => told += edges,
                Fallback::RoundTheDrawing { edges } => round_the_drawing += edges,
                _ => {}
            }
        }
        let shown =
            |&id: &ClusterId| structure.clusters[id].visible && self.rules.edges_avoid_nodes;
        for cluster in structure.clusters.keys().filter(shown) {
            let rect = layout.clusters[cluster];
            for piece in &self.segments {
                let edge = &structure.edges[piece.edge];
                let enters = |by: f64| segment_enters(piece.from, piece.to, rect.inflate(by, by));
                let is_own = |end: &&End| structure.holds(cluster, end.node);
                if !enters(SLACK) || [&edge.tail, &edge.head].iter().any(is_own) {
                    continue;
                }
                touches = true;
                if enters(-END_SLACK) {
                    let detail = format!("{} enters cluster {cluster}", self.edge_name(piece.edge));
                    found.push((piece.edge, Fault { kind: Kind::Trespass, detail }));
                }
            }
        }
        self.report_beyond(told + round_the_drawing, found);
        if told > 0 && !touches {
            self.report(Kind::Fallback, format!("{told} edges are said to cross clusters"));
        }
    }

    fn pierces(&self, piece: &Segment, index: NodeId) -> bool {
        let (node, rect) = (&self.structure.nodes[index], self.layout.nodes[index]);
        let edge = &self.structure.edges[piece.edge];
        let mut own = [&edge.tail, &edge.head].into_iter().filter(|e| e.node == index);
        let is_own = own.clone().next().is_some();
        let ends_inside = own.any(|end| !end.clip || end.port.cell.is_some());
        if !node.visible || ends_inside || (is_own && !self.rules.orthogonal) {
            return false;
        }
        // On its way out, an edge may graze its own node's polygon.
        let rim = match node.outline {
            Outline::Polygon(_) if is_own => rect.size().to_vec2() * 0.4,
            _ => Vec2::splat(END_SLACK),
        };
        let core = rect.inflate(-rim.x, -rim.y);
        let inside = stretch_inside(piece.from, piece.to, core);
        core.size().min_side() > SLACK
            && inside.is_some_and(|(low, high)| {
                let shares = (1..16).map(|step| low + (high - low) * f64::from(step) / 16.0);
                let mut points = shares.map(|share| piece.from.lerp(piece.to, share));
                points.any(|p| node.outline.contains(core, p) && node.outline.contains(rect, p))
            })
    }
}
