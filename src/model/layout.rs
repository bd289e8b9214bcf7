//! A finished drawing: geometry only.

use super::{Fallback, Junction, LabelCentres, PerCluster, PerEdge, PerNode, Route, Routing};
use crate::geometry::Rect;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Layout {
    pub nodes: PerNode<Rect>,
    pub clusters: PerCluster<Rect>,
    /// `None` with `splines=none`.
    pub routes: PerEdge<Option<Route>>,
    pub junctions: Vec<Junction>,
    /// Every label has its place.
    pub labels: LabelCentres,
    pub fallbacks: Vec<Fallback>,
    /// Around everything but the graph's title.
    pub extent: Rect,
    /// Around everything, from the origin.
    pub bounds: Rect,
}

impl Layout {
    pub(crate) fn new(routing: Routing, extent: Rect, bounds: Rect) -> Self {
        let Routing { boxes, routes, junctions, fallbacks } = routing;
        let (nodes, clusters, labels) = (boxes.nodes, boxes.clusters, boxes.labels);
        Self { nodes, clusters, routes, junctions, labels, fallbacks, extent, bounds }
    }

    /// Nodes around the given centres, and nothing else placed.
    #[cfg(test)]
    pub(crate) fn from_centres(
        structure: &super::structure::Structure,
        centres: &[crate::geometry::Point],
    ) -> Self {
        let boxes = super::Boxes::from_centres(structure, centres);
        let extent = boxes.extent(structure);
        Self::new(Routing::unrouted(structure, boxes), extent, extent)
    }
}
