//! Node sizes, overlaps and clusters.

use super::{Checker, Kind, SLACK, collide, encloses};
use crate::geometry::Rect;
use crate::model::{ClusterId, Label, NodeId};
use crate::solve::{box_gap, close_pairs};

/// Square points for `area=1`.
const TILE_AREA: f64 = 1000.0;

impl Checker<'_> {
    pub(super) fn nodes(&mut self) {
        let (nodes, rects) = (&self.structure.nodes, &self.layout.nodes);
        for (index, (node, rect)) in nodes.iter().zip(rects).enumerate() {
            let growth = rect.size() - node.size;
            let may_grow = self.rules.nodes_may_grow && !node.fixed_size;
            let is_resized = match self.rules.tiled {
                true => (rect.area() / node.area - TILE_AREA).abs() > SLACK,
                false => growth.min_side() < -SLACK || (!may_grow && growth.max_side() > SLACK),
            };
            if is_resized {
                self.report(Kind::Resized, format!("node {index} changed by {growth:?}"));
            }
        }
        let Some(gap) = self.rules.node_gap else {
            return;
        };
        close_pairs(&rects.raw, gap, |a, b| {
            let [a, b] = [a, b].map(NodeId::from);
            let apart = box_gap(rects[a], rects[b]);
            let shown = nodes[a].visible && nodes[b].visible;
            if shown && (collide(rects[a], rects[b]) || apart < gap - SLACK) {
                let detail = format!("nodes {a} and {b} are {apart:.1} apart");
                self.report(
                    if collide(rects[a], rects[b]) { Kind::Overlap } else { Kind::NodeGap },
                    detail,
                );
            }
        });
    }

    pub(super) fn clusters(&mut self) {
        let (structure, layout) = (self.structure, self.layout);
        let clusters = layout.clusters.iter().copied();
        let boxes: Vec<Rect> = clusters.chain(layout.nodes.iter().copied()).collect();
        let owners: Vec<Option<ClusterId>> = (structure.clusters.iter().map(|c| c.parent))
            .chain(structure.nodes.iter().map(|node| node.cluster))
            .collect();
        let name = |index: usize| match index.checked_sub(layout.clusters.len()) {
            Some(node) => format!("node {node}"),
            None => format!("cluster {index}"),
        };
        for (index, owner) in owners.iter().enumerate() {
            if let Some(owner) =
                owner.filter(|&owner| !encloses(boxes[owner.index()], boxes[index]))
            {
                let detail = format!("{} is outside cluster {owner}", name(index));
                self.report(Kind::Cluster, detail);
            }
        }
        if self.rules.node_gap.is_none() {
            return;
        }
        close_pairs(&boxes, 0.0, |cluster, other| {
            let cluster = ClusterId::from(cluster);
            let Some(placed) = layout.clusters.get(cluster) else {
                return;
            };
            let title = layout.labels.rect(structure, Label::Cluster(cluster));
            let is_member = structure.enclosing(owners[other]).any(|c| c == cluster);
            let (forbidden, what) = match is_member {
                true => (title.filter(|_| !self.rules.tiled), "the title of cluster"),
                false => (Some(*placed), "cluster"),
            };
            if forbidden.is_some_and(|rect| collide(rect, boxes[other])) {
                let detail = format!("{} overlaps {what} {cluster}", name(other));
                self.report(Kind::Cluster, detail);
            }
        });
    }
}
