//! Wraps a long flow into columns that stand side by side, as text wraps into lines.
//!
//! Every column runs with the flow. The edges that a cut severs leave the foot of one column,
//! go back up the gutter, and enter the head of the next, in lanes that add no crossing.

mod cuts;

pub(crate) use cuts::Columns;

use crate::model::options::{EdgeStyle, Options};

/// Where the edges between two columns run.
#[derive(Clone, Copy)]
pub(crate) struct Lanes {
    /// From one lane to the next.
    pitch: f64,
    /// From a column's side or foot to the nearest lane.
    clearance: f64,
}

/// What an arrowhead usually adds to the clearance.
const ARROW_ROOM: f64 = 10.0;

impl Lanes {
    pub(crate) fn of(options: &Options) -> Self {
        let pitch = if options.edge_style == EdgeStyle::Ortho { options.edge_gap } else { 6.0 };
        Self { pitch, clearance: (0.75 * options.node_gap).max(pitch).max(10.0) }
    }

    /// How far from a column the lane with this index lies.
    pub(crate) fn offset(self, lane: usize) -> f64 {
        self.clearance + self.pitch * lane as f64
    }

    /// How far beyond a column so many lanes reach.
    pub(crate) fn depth(self, count: usize) -> f64 {
        count.checked_sub(1).map_or(0.0, |last| self.offset(last))
    }

    /// The distance between two columns with so many lanes between them.
    pub(crate) fn gutter(self, count: usize) -> f64 {
        self.depth(count.max(1)) + self.clearance
    }
}
