//! The free space through which an engine sends a curved edge.

use crate::geometry::{Affine, Point, Rect};

/// A polyline that is known to be free, and how far a curve may stray from it.
///
/// It has coordinates of its own, in which an edge between ranks advances along y.
#[derive(Debug, Clone, Default)]
pub(crate) struct Corridor {
    pub to_drawing: Affine,
    /// From port to port, or from centre to centre.
    pub spine: Vec<Point>,
    /// The spine starts at the edge's head.
    pub reversed: bool,
    /// By rising y, wherever the spine advances and is not straight: at each place where it may
    /// turn, and at the upper and lower corners of each box nearby. A curve that passes them all,
    /// and bulges towards no box between its corners, is free. Those that no rounded corner could
    /// miss are left out.
    pub portals: Vec<Portal>,
    /// Where the spine does not advance, as round a node or along a rank, the curve keeps out of
    /// these, and leaves the spine no farther from a corner than `corner_reach`.
    pub boxes: Vec<Rect>,
    pub corner_reach: Option<f64>,
    /// A point of the spine that the curve must pass too, since its label stands there.
    pub via: Option<Point>,
    /// Other edges run along a part of the spine, and their curves must stay one line there.
    pub is_shared: bool,
    /// How far the drawing may grow on each side for the sake of gentler curves.
    pub overhang: f64,
}

/// The range of x within which a curve must pass a height.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Portal {
    pub y: f64,
    pub range: (f64, f64),
    pub kind: PortalKind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum PortalKind {
    /// A node, a label or a cluster lies beyond it.
    Box,
    /// Neighbouring edges lie beyond it, and the spine may have a corner here.
    Waypoint {
        /// Edges stay in order, whatever the range, if all round their corners over this much of y.
        safe_reach: f64,
        /// The spine comes here straight from a port, in the port's direction.
        at_port: bool,
        /// Edges join or leave a trunk here.
        at_trunk: bool,
    },
}
