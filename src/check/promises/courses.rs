//! What edges pass on their way: nodes, clusters and each other.

use super::ends::END_SLACK;
use super::{Checker, Kind, SLACK};
use crate::check::metrics::{Segment, may_merge};
use crate::geometry::{Rect, Vec2, segment_enters, stretch_inside};
use crate::model::structure::{Edge, Outline};
use crate::model::{NodeId, PerNode};
use crate::solve::close_pairs;

/// Lines that are closer than this look like one.
const MERGED: f64 = 1.5;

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

    /// For each node, how far apart its edges can stay if they all take its shorter side.
    fn pitches(&self) -> PerNode<f64> {
        let mut ends: PerNode<f64> = vec![0.0; self.structure.nodes.len()].into();
        for end in self.structure.edges.iter().flat_map(|edge| [&edge.tail, &edge.head]) {
            ends[end.node] += 1.0;
        }
        let pitch = |(node, ends): (NodeId, f64)| {
            let node = &self.structure.nodes[node];
            if self.rules.nodes_may_grow && !node.fixed_size {
                f64::INFINITY
            } else {
                node.size.min_side() / ends
            }
        };
        ends.into_iter_enumerated().map(pitch).collect()
    }

    /// The edges of a node that is too small for them crowd, and below 3 points each they may merge.
    fn gap_between(&mut self, one: &Segment, two: &Segment, pitches: &PerNode<f64>) {
        let Some((gap, promised)) = one.parallel_gap(two).zip(self.rules.edge_gap) else { return };
        let [a, b] = [one.edge, two.edge].map(|edge| &self.structure.edges[edge]);
        let ends = |edge: &Edge| [edge.tail.node, edge.head.node];
        let common = ends(a).into_iter().filter(|node| ends(b).contains(node));
        let pitch = common.map(|node| pitches[node]).fold(f64::INFINITY, f64::min);
        let kind = if one.edge == two.edge || may_merge(self.structure, a, b) {
            return;
        } else if gap < MERGED.min(promised) - 0.01 && pitch >= 2.0 * MERGED {
            Kind::Merged
        } else if gap < promised - SLACK && pitch >= 2.0 * promised {
            Kind::EdgeGap
        } else {
            return;
        };
        let [one, two] = [one.edge, two.edge].map(|edge| self.edge_name(edge));
        self.report(kind, format!("{one} runs {gap:.1} from {two}"));
    }

    fn gap_to_node(&mut self, piece: &Segment, node: NodeId) {
        let edge = &self.structure.edges[piece.edge];
        let is_foreign =
            self.structure.nodes[node].visible && ![edge.tail.node, edge.head.node].contains(&node);
        let gap = piece.distance_to(self.layout.nodes[node]);
        if self.rules.edges_avoid_nodes && self.pierces(piece, node) {
            self.report(
                Kind::Through,
                format!("{} runs through node {node}", self.edge_name(piece.edge)),
            );
        } else if is_foreign
            && self.rules.edge_gap.is_some_and(|promised| gap < promised / 2.0_f64.sqrt() - SLACK)
        {
            // Gaps are kept along each axis, so past a corner the distance may be less.
            self.report(
                Kind::EdgeGap,
                format!("{} runs {gap:.1} from node {node}", self.edge_name(piece.edge)),
            );
        }
    }

    pub(super) fn trespasses(&mut self) {
        let (structure, segments) = (self.structure, self.segments.clone());
        let shown = structure
            .clusters
            .iter_enumerated()
            .filter(|(_, cluster)| cluster.visible && self.rules.edges_avoid_nodes);
        for (cluster, _) in shown {
            let inside = self.layout.clusters[cluster].inflate(-END_SLACK, -END_SLACK);
            for piece in
                segments.iter().filter(|piece| segment_enters(piece.from, piece.to, inside))
            {
                let edge = &structure.edges[piece.edge];
                if !structure.holds(cluster, edge.tail.node)
                    && !structure.holds(cluster, edge.head.node)
                {
                    self.report(
                        Kind::Trespass,
                        format!("{} enters cluster {cluster}", self.edge_name(piece.edge)),
                    );
                }
            }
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
