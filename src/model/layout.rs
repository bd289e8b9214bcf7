//! A finished drawing: geometry only.

use super::{
    EdgeId, Fallback, Junction, LabelCentres, PerCluster, PerEdge, PerNode, Route, Routing,
};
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
    /// Around everything. It starts at the origin, but for `notranslate`.
    pub bounds: Rect,
}

impl Layout {
    pub(crate) fn new(routing: Routing, extent: Rect, bounds: Rect) -> Self {
        let Routing { boxes, routes, junctions, fallbacks } = routing;
        let (nodes, clusters, labels) = (boxes.nodes, boxes.clusters, boxes.labels);
        Self { nodes, clusters, routes, junctions, labels, fallbacks, extent, bounds }
    }

    pub(crate) fn junctions_of(&self, edge: EdgeId) -> &[Junction] {
        let later =
            &self.junctions[self.junctions.partition_point(|junction| junction.edge < edge)..];
        &later[..later.partition_point(|junction| junction.edge == edge)]
    }

    /// Each kind of fallback that was taken, once and in alphabetical order.
    pub(crate) fn fallback_names(&self) -> Vec<&'static str> {
        let names: std::collections::BTreeSet<_> =
            self.fallbacks.iter().map(|fallback| fallback.name()).collect();
        names.into_iter().collect()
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
