//! What an engine hands to the router.

use super::structure::Structure;
use super::{Boxes, Corridor, EdgeId, Fallback, Net, PerEdge, Route};
use crate::geometry::{Axis, Point, Side};

/// The gap between boxes through which a curve without a guide is sure to find a way.
pub(crate) const PASSAGE: f64 = 16.0;

#[derive(Debug, Clone)]
pub(crate) struct Placement {
    pub boxes: Boxes,
    pub guides: PerEdge<Guide>,
    pub freedom: Freedom,
    pub fallbacks: Vec<Fallback>,
}

impl Placement {
    /// Boxes between which every edge may go its own way.
    pub(crate) fn unguided(structure: &Structure, boxes: Boxes, freedom: Freedom) -> Self {
        let guides = vec![Guide::Free; structure.edges.len()].into();
        Self { boxes, guides, freedom, fallbacks: Vec::new() }
    }
}

/// Which way an edge should go.
#[derive(Debug, Clone)]
pub(crate) enum Guide {
    /// The router finds the way.
    Free,
    /// Horizontal and vertical pieces from the tail's box to the head's, which may share lines
    /// with other edges. The orthogonal router spreads them out.
    Polyline(Vec<Point>),
    /// An orthogonal route for which the engine has made room. The router keeps its ports and its
    /// shape, and lengthens it only to make room for something else.
    Planned(Box<Plan>),
    /// The router fits a curve into it, or keeps its spine as a polyline.
    Corridor(Box<Corridor>),
    /// A curved loop, on the side of its node where room is kept for it.
    Loop(Side),
    /// The route of another edge between the same nodes.
    Along(EdgeId),
    /// The route that the input gives, with `-n2`.
    Kept(Route),
}

impl Guide {
    /// Whether the orthogonal router has work to do on the edge.
    pub(crate) fn is_open(&self) -> bool {
        matches!(self, Self::Free | Self::Polyline(_) | Self::Planned(_))
    }

    /// The corners of an orthogonal guide.
    pub(crate) fn corners(&self) -> Option<&[Point]> {
        match self {
            Self::Polyline(corners) => Some(corners),
            Self::Planned(plan) => Some(&plan.corners),
            _ => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Plan {
    /// From inside the tail's box to inside the head's.
    pub corners: Vec<Point>,
    /// At the tail and at the head: the author's net, or one that the engine has formed.
    pub nets: [Option<Net>; 2],
}

/// What the router may still change to make room for edges and labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Freedom {
    /// Nothing: gaps shrink where they must.
    Fixed,
    /// Boxes may move, only apart. Ranks, which follow each other along this axis, stay level.
    Ranked(Axis),
    /// Boxes may move.
    Movable,
    /// Boxes may move, and nodes may grow to fit their ports.
    Growable,
}
