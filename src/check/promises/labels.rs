//! Labels are placed, near their edges, and clear of nodes and of each other.

use super::{Checker, Kind, collide};
use crate::geometry::Rect;
use crate::model::options::Keep;
use crate::model::{Label, LabelRole};
use crate::solve::close_pairs;

/// How far an edge's `label` may stand from it.
const LABEL_REACH: f64 = 24.0;

impl Checker<'_> {
    pub(super) fn labels(&mut self) {
        self.titles_and_xlabels();
        let (structure, layout) = (self.structure, self.layout);
        let mut clear: Vec<(Rect, String)> = Vec::new();
        for (index, (edge, route)) in structure.edges.iter().zip(&layout.routes).enumerate() {
            if !edge.visible || route.is_none() {
                continue;
            }
            for (which, size, role) in [
                ("label", edge.label, LabelRole::Middle),
                ("xlabel", edge.xlabel, LabelRole::External),
                ("taillabel", edge.tail.label, LabelRole::Tail),
                ("headlabel", edge.head.label, LabelRole::Head),
            ] {
                let Some(size) = size else { continue };
                let centre = layout.labels.get(Label::Edge(index, role));
                let name = format!("the {which} of {}", self.edge_name(index));
                let Some(rect) = centre.map(|centre| Rect::from_center_size(centre, size)) else {
                    self.report(Kind::Label, format!("{name} is missing"));
                    continue;
                };
                let is_main = which == "label";
                if is_main && self.is_stray(rect, index) {
                    self.report(Kind::Label, format!("{name} is far from it"));
                }
                if self.rules.labels_clear && (is_main || self.rules.minor_labels_clear) {
                    clear.push((rect, name));
                }
            }
        }
        let label_count = clear.len();
        let nodes = layout.nodes.iter().enumerate();
        let nodes = nodes.filter(|&(node, _)| structure.nodes[node].visible);
        clear.extend(nodes.map(|(node, &rect)| (rect, format!("node {node}"))));
        let (boxes, names): (Vec<Rect>, Vec<String>) = clear.into_iter().unzip();
        close_pairs(&boxes, 0.0, |a, b| {
            if a < label_count && collide(boxes[a].inflate(-1.0, -1.0), boxes[b]) {
                self.report(Kind::Label, format!("{} covers {}", names[a], names[b]));
            }
        });
    }

    fn is_stray(&self, label: Rect, edge: usize) -> bool {
        let first = self.segments.partition_point(|piece| piece.edge < edge);
        let own = self.segments[first..].iter().take_while(|s| s.edge == edge);
        let nearest = own.map(|piece| piece.distance_to(label)).reduce(f64::min);
        self.structure.options.keep != Keep::PositionsAndRoutes
            && nearest.is_some_and(|distance| distance > LABEL_REACH)
    }

    fn titles_and_xlabels(&mut self) {
        let (structure, layout) = (self.structure, self.layout);
        if structure.title.is_some() && layout.labels.get(Label::Graph).is_none() {
            self.report(Kind::Label, "the graph's title is missing".into());
        }
        for (index, node) in structure.nodes.iter_enumerated() {
            if node.visible
                && node.xlabel.is_some()
                && layout.labels.get(Label::Node(index)).is_none()
            {
                self.report(Kind::Label, format!("node {index} lacks its xlabel"));
            }
        }
        for (index, placed) in layout.clusters.iter().enumerate() {
            let Some(title) = structure.clusters[index].title else {
                continue;
            };
            let rect = layout
                .labels
                .get(Label::Cluster(index))
                .map(|at| Rect::from_center_size(at, title.size));
            if !rect.is_some_and(|rect| super::encloses(*placed, rect)) {
                self.report(Kind::Label, format!("cluster {index} does not hold its title"));
            }
        }
    }
}
