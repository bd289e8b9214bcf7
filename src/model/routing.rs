//! What the router hands to the labeller.

use super::structure::Structure;
use super::{Boxes, Fallback, PerEdge, Route};
use crate::geometry::{Affine, Rect};

#[derive(Debug, Clone, Default)]
pub(crate) struct Routing {
    pub boxes: Boxes,
    pub routes: PerEdge<Option<Route>>,
    /// Those of the engine and of the router.
    pub fallbacks: Vec<Fallback>,
}

impl Routing {
    pub(crate) fn unrouted(structure: &Structure, boxes: Boxes) -> Self {
        Self { boxes, routes: vec![None; structure.edges.len()].into(), fallbacks: Vec::new() }
    }

    /// Moves, mirrors or turns the whole drawing.
    pub(crate) fn transform(&mut self, by: Affine) {
        self.boxes.transform(by);
        self.routes.iter_mut().flatten().for_each(|route| route.transform(by));
    }

    /// The box around all nodes, clusters, routes and labels.
    pub(crate) fn extent(&self, structure: &Structure) -> Rect {
        let routes = self.routes.iter().flatten().filter_map(Route::bounds);
        routes.fold(self.boxes.extent(structure), |extent, route| extent.union(route))
    }
}
