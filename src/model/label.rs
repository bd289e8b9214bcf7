//! Every text outside a node is a request for room, whatever it belongs to.

use std::collections::BTreeMap;

use super::structure::Structure;
use super::{ClusterId, EdgeId, NodeId};
use crate::geometry::{Affine, Point, Rect, Size};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Label {
    /// A cluster's title.
    Cluster(ClusterId),
    Edge(EdgeId, LabelRole),
    /// A node's `xlabel`.
    Node(NodeId),
    /// The graph's title.
    Graph,
}

/// Which of an edge's labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LabelRole {
    /// `taillabel`.
    Tail,
    /// `headlabel`.
    Head,
    /// `label`.
    Middle,
    /// `xlabel`.
    External,
}

impl LabelRole {
    pub(crate) const ALL: [Self; 4] = [Self::Tail, Self::Head, Self::Middle, Self::External];
}

impl Label {
    pub(crate) fn is_title(self) -> bool {
        matches!(self, Self::Cluster(_) | Self::Graph)
    }
}

impl Structure {
    /// The room that a label asks for, if the author wrote that label.
    pub(crate) fn label_size(&self, label: Label) -> Option<Size> {
        match label {
            Label::Cluster(cluster) => self.clusters[cluster].title.map(|title| title.size),
            Label::Edge(edge, LabelRole::Tail) => self.edges[edge].tail.label,
            Label::Edge(edge, LabelRole::Head) => self.edges[edge].head.label,
            Label::Edge(edge, LabelRole::Middle) => self.edges[edge].label,
            Label::Edge(edge, LabelRole::External) => self.edges[edge].xlabel,
            Label::Node(node) => self.nodes[node].xlabel,
            Label::Graph => self.title.map(|title| title.size),
        }
    }

    /// Every label that the author wrote, in order, with the room that it asks for.
    pub(crate) fn labels(&self) -> impl Iterator<Item = (Label, Size)> {
        let of_edge = |edge| LabelRole::ALL.map(|role| Label::Edge(edge, role));
        (self.clusters.keys().map(Label::Cluster))
            .chain(self.edges.keys().flat_map(of_edge))
            .chain(self.nodes.keys().map(Label::Node))
            .chain([Label::Graph])
            .filter_map(|label| Some((label, self.label_size(label)?)))
    }
}

/// The centres of the labels that have a place.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct LabelCentres(BTreeMap<Label, Point>);

impl LabelCentres {
    pub(crate) fn get(&self, label: Label) -> Option<Point> {
        self.0.get(&label).copied()
    }

    /// `None` takes the label's place away.
    pub(crate) fn set(&mut self, label: Label, centre: impl Into<Option<Point>>) {
        match centre.into() {
            Some(centre) => self.0.insert(label, centre),
            None => self.0.remove(&label),
        };
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Label, Point)> {
        self.0.iter().map(|(&label, &centre)| (label, centre))
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (Label, &mut Point)> {
        self.0.iter_mut().map(|(&label, centre)| (label, centre))
    }

    pub(crate) fn rect(&self, structure: &Structure, label: Label) -> Option<Rect> {
        Some(Rect::from_center_size(self.get(label)?, structure.label_size(label)?))
    }

    pub(crate) fn rects(&self, structure: &Structure) -> impl Iterator<Item = (Label, Rect)> {
        self.iter().filter_map(|(label, centre)| {
            Some((label, Rect::from_center_size(centre, structure.label_size(label)?)))
        })
    }

    /// The boxes of those labels of an edge that have a place.
    pub(crate) fn of_edge(
        &self,
        structure: &Structure,
        edge: EdgeId,
    ) -> impl Iterator<Item = Rect> {
        let roles = LabelRole::ALL.into_iter();
        roles.filter_map(move |role| self.rect(structure, Label::Edge(edge, role)))
    }

    pub(crate) fn transform(&mut self, by: Affine) {
        self.0.values_mut().for_each(|centre| *centre = by * *centre);
    }
}
