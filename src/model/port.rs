//! Where on its node an edge may end, and with which other edges it may share its way there.

use super::structure::End;
use crate::geometry::{Point, Side, Vec2};

/// A stretch of one side of a node by which an end may leave. All is relative to the node's centre.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PortCandidate {
    pub side: Side,
    /// Where the edge should end: on the border of its cell, or on the node's outline.
    pub point: Point,
    /// The coordinates along the side to which it may give way, where others need its place.
    pub range: (f64, f64),
    /// From `point` out to the side of the node's box.
    pub depth: f64,
    /// Its cell lies so deep in the node that the edge passes other cells.
    pub crosses_cells: bool,
    /// The author named the middle of this side, so it gives way only if nothing else will do.
    pub is_firm: bool,
}

impl End {
    pub(crate) fn may_leave_by(&self, side: Side) -> bool {
        self.candidates.is_empty() || self.candidates.iter().any(|port| port.side == side)
    }

    /// The candidate that best faces a direction. `None` if the end is free to take any place.
    pub(crate) fn candidate_facing(&self, way: Vec2) -> Option<PortCandidate> {
        let facing = |port: &PortCandidate| port.side.outward().dot(way);
        self.candidates.iter().copied().max_by(|a, b| facing(a).total_cmp(&facing(b)))
    }
}

/// Ends at one node that may share their way: they meet the node in one point, and those that
/// look alike may run on together as a trunk. Ends of one net have equal values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Net {
    pub number: u32,
    pub kind: NetKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum NetKind {
    /// They name the same port.
    Port,
    /// They have the same `sametail` or `samehead`.
    Group,
    /// `concentrate` merges them: they look alike, and all leave the node or all reach it. No edge
    /// is in two fans, since one could then not tell which tail leads to which head.
    Fan,
}
