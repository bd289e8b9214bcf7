//! What the router hands to the labeller.

use super::structure::Structure;
use super::{Boxes, EdgeId, Fallback, PerEdge, Route};
use crate::geometry::{Affine, Point, Rect};

#[derive(Debug, Clone, Default)]
pub(crate) struct Routing {
    pub boxes: Boxes,
    pub routes: PerEdge<Option<Route>>,
    /// In the order of their edges. They are found once the routes are clipped.
    pub junctions: Vec<Junction>,
    /// Those of the engine and of the router.
    pub fallbacks: Vec<Fallback>,
}

/// Where an edge branches off the way that it shares with others of its net.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Junction {
    pub edge: EdgeId,
    /// The shared way lies between here and its tail, or else its head.
    pub at_tail: bool,
    pub at: Point,
    /// The length of that way, without the arrowhead.
    pub shared: f64,
}

impl Routing {
    pub(crate) fn unrouted(structure: &Structure, boxes: Boxes) -> Self {
        Self { boxes, routes: vec![None; structure.edges.len()].into(), ..Self::default() }
    }

    /// Every node at the origin.
    pub(crate) fn unplaced(structure: &Structure) -> Self {
        Self::unrouted(
            structure,
            Boxes::from_centres(structure, &vec![Point::ZERO; structure.nodes.len()]),
        )
    }

    /// Moves, mirrors or turns the whole drawing.
    pub(crate) fn transform(&mut self, by: Affine) {
        self.boxes.transform(by);
        self.junctions.iter_mut().for_each(|junction| junction.at = by * junction.at);
        self.routes.iter_mut().flatten().for_each(|route| route.transform(by));
    }

    /// The box around all nodes, clusters, routes and labels.
    pub(crate) fn extent(&self, structure: &Structure) -> Rect {
        let boxes = self.boxes.extent(structure);
        let beyond = self.routes.iter().flatten().filter(|route| !route.lies_in(boxes));
        beyond.filter_map(Route::bounds).fold(boxes, |extent, route| extent.union(route))
    }
}
