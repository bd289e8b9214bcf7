//! Labels are placed, near their edges, and clear of nodes, edges and each other.

use super::{Checker, Fault, Kind, collide, encloses};
use crate::geometry::{Rect, Size, segment_enters};
use crate::model::options::Keep;
use crate::model::{EdgeId, Fallback, Label, LabelRole};
use crate::solve::close_pairs;

/// How far an edge's `label` may stand from it.
const LABEL_REACH: f64 = 24.0;
/// The rim of a label's box that holds no ink; a title's box has padding too.
const RIM: Size = Size::new(1.0, 1.0);
const TITLE_RIM: Size = Size::new(7.0, 4.5);

impl Checker<'_> {
    pub(super) fn labels(&mut self) {
        let (structure, layout) = (self.structure, self.layout);
        let mut placed: Vec<(Label, Rect)> = Vec::new();
        for (label, _) in structure.labels() {
            let shows = match label {
                Label::Edge(edge, _) => {
                    structure.edges[edge].visible && layout.routes[edge].is_some()
                }
                Label::Node(node) => structure.nodes[node].visible,
                Label::Cluster(_) | Label::Graph => true,
            };
            match (label, layout.labels.rect(structure, label)) {
                _ if !shows => {}
                (_, None) => self.report(Kind::Label, format!("{label:?} is missing")),
                (Label::Edge(edge, LabelRole::Middle), Some(rect)) if self.is_stray(rect, edge) => {
                    self.report(Kind::Label, format!("{label:?} is far from its edge"));
                }
                (Label::Cluster(cluster), Some(rect))
                    if !self.rules.tiled && !encloses(layout.clusters[cluster], rect) =>
                {
                    self.report(Kind::Label, format!("cluster {cluster} does not hold its title"));
                }
                (_, Some(rect)) => {
                    let rim = if label.is_title() { TITLE_RIM } else { RIM };
                    placed.push((label, rect.inflate(-rim.width, -rim.height).abs()));
                }
            }
        }
        if self.rules.labels_clear {
            placed.retain(|&(label, _)| !self.is_dictated(label));
            let mut crowded = self.covered_boxes(&placed);
            crowded.extend(self.struck_labels(&placed));
            let told = layout.fallbacks.iter().map(|fallback| match *fallback {
                Fallback::CrowdedLabels { labels } => labels,
                _ => 0,
            });
            self.report_beyond(told.sum(), crowded);
        }
    }

    /// Reports the labels that always have room kept for them, and returns the others.
    fn covered_boxes(&mut self, labels: &[(Label, Rect)]) -> Vec<(Label, Fault)> {
        let mut minor = Vec::new();
        let nodes = self.layout.nodes.iter_enumerated();
        let nodes: Vec<_> = nodes.filter(|&(node, _)| self.structure.nodes[node].visible).collect();
        let boxes =
            labels.iter().map(|&(_, rect)| rect).chain(nodes.iter().map(|&(_, &rect)| rect));
        let boxes: Vec<Rect> = boxes.collect();
        let is_main = |label: Label| matches!(label, Label::Edge(_, LabelRole::Middle));
        close_pairs(&boxes, 0.0, |a, b| {
            let Some(&(label, _)) = labels.get(a).filter(|_| collide(boxes[a], boxes[b])) else {
                return;
            };
            let (has_room, covered) = match labels.get(b) {
                Some(&(other, _)) => (is_main(label) && is_main(other), format!("{other:?}")),
                // Nodes on titles are a fault of their cluster.
                None if label.is_title() => return,
                None => (is_main(label), format!("node {}", nodes[b - labels.len()].0)),
            };
            let detail = format!("{label:?} covers {covered}");
            if has_room {
                self.report(Kind::Label, detail);
            } else {
                minor.push((label, Fault { kind: Kind::MinorLabel, detail }));
            }
        });
        minor
    }

    fn struck_labels(&self, labels: &[(Label, Rect)]) -> Vec<(Label, Fault)> {
        let (segments, mut struck) = (&self.segments, Vec::new());
        let boxes = labels.iter().map(|&(_, rect)| rect).chain(segments.iter().map(|s| s.bounds()));
        close_pairs(&boxes.collect::<Vec<_>>(), 0.0, |a, b| {
            let piece = b.checked_sub(labels.len()).map(|index| segments[index]);
            if let (Some(&(label, rect)), Some(piece)) = (labels.get(a), piece)
                && !matches!(label, Label::Edge(own, _) if own == piece.edge)
                && segment_enters(piece.from, piece.to, rect)
            {
                let detail = format!("{} strikes {label:?}", self.edge_name(piece.edge));
                struck.push((label, Fault { kind: Kind::Struck, detail }));
            }
        });
        struck
    }

    /// Whether `labelangle` or `labeldistance` says where a label stands.
    fn is_dictated(&self, label: Label) -> bool {
        matches!(label, Label::Edge(edge, LabelRole::Tail | LabelRole::Head)
            if self.structure.edges[edge].end_label_offset.is_some())
    }

    fn is_stray(&self, label: Rect, edge: EdgeId) -> bool {
        let first = self.segments.partition_point(|piece| piece.edge < edge);
        let own = self.segments[first..].iter().take_while(|s| s.edge == edge);
        let nearest = own.map(|piece| piece.distance_to(label)).reduce(f64::min);
        self.structure.options.keep != Keep::PositionsAndRoutes
            && nearest.is_some_and(|distance| distance > LABEL_REACH)
    }
}
