//! Where nodes, clusters and labels lie.

use super::structure::Structure;
use super::{Label, LabelCentres, PerCluster, PerNode};
use crate::geometry::{Affine, Point, Rect, union_of};

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Boxes {
    pub nodes: PerNode<Rect>,
    pub clusters: PerCluster<Rect>,
    /// The labels for which room is kept.
    pub labels: LabelCentres,
}

impl Boxes {
    /// Nodes at their own sizes around the given centres, and nothing else placed.
    pub(crate) fn from_centres(structure: &Structure, centres: &[Point]) -> Self {
        let nodes = structure.nodes.iter().zip(centres);
        Self {
            nodes: nodes.map(|(node, &at)| Rect::from_center_size(at, node.size)).collect(),
            clusters: vec![Rect::ZERO; structure.clusters.len()].into(),
            labels: LabelCentres::default(),
        }
    }

    /// Moves, mirrors or turns them all.
    pub(crate) fn transform(&mut self, by: Affine) {
        for rect in self.nodes.iter_mut().chain(&mut self.clusters) {
            *rect = by.transform_rect_bbox(*rect);
        }
        self.labels.transform(by);
    }

    /// The box around them all.
    pub(crate) fn extent(&self, structure: &Structure) -> Rect {
        let labels = self.labels.rects(structure).filter(|&(label, _)| label != Label::Graph);
        let shapes = self.nodes.iter().chain(&self.clusters).copied();
        let reaches = (structure.clusters.iter().zip(&self.clusters))
            .filter_map(|(cluster, rect)| Some(cluster.stored_reach? + rect.center().to_vec2()));
        union_of(shapes.chain(reaches).chain(labels.map(|(_, rect)| rect))).unwrap_or_default()
    }
}
