//! What an edge costs by its shape alone: its length, its bend and its direction.
//!
//! Costs count from the least that the edge can have. So a placement from which some items are
//! lifted costs little less than the best that they can make of it, and a hopeless move ends early.

use super::graph::{Edge, ItemGraph, UNIT_WEIGHT};
use super::raster::{Patch, per_axis};
use super::usage::STEP;

/// Tuned on the rome and zoo graphs.
const BEND: i64 = STEP;

/// Twice the way from the middle of an edge's first end to that of its second, in cells.
pub(super) type Offset = [f32; 2];

#[inline]
pub(super) fn twice_middle(patch: Patch) -> [f32; 2] {
    per_axis(|axis| patch.twice_middle(axis) as f32)
}

/// In single precision and without branches, so that several offsets are priced at once.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tariff {
    /// Up to this offset along each axis, the ends share a row or column.
    level: [f32; 2],
    /// For an eighth of a cell along each axis.
    stride: [f32; 2],
    /// For each axis, if the second end lies before, level with or after the first.
    directions: [[f32; 3]; 2],
    bend: f32,
    least: f32,
}

impl Tariff {
    pub(super) fn of(graph: &ItemGraph, edge: &Edge) -> Self {
        let (skew, eighth) = (graph.cell_aspect.sqrt(), (STEP / 8 / UNIT_WEIGHT) as f64);
        let [first, second] = edge.ends.map(|end| graph.spans[end]);
        let quarters = |count: u8| (i64::from(count) * BEND / 4) as f32;
        let tariff = Self {
            level: per_axis(|axis| (first[axis] + second[axis] - 2) as f32),
            stride: [eighth * skew, eighth / skew].map(|by| by.round() as f32 * edge.weight as f32),
            directions: edge.direction_costs.map(|costs| costs.map(quarters)),
            bend: (i64::from(edge.lines) * BEND) as f32,
            least: 0.0,
        };
        let [xs, ys] = tariff.level.map(|level| [-level - 2.0, 0.0, level + 2.0]);
        let adjacent = xs.into_iter().flat_map(|x| ys.map(|y| [x, y])).filter(|&at| at != [0.0; 2]);
        Self { least: adjacent.map(|at| tariff.price(at)).fold(f32::MAX, f32::min), ..tariff }
    }

    /// Length is mostly that between the borders of the ends, and a little that between their
    /// middles, which lines up items of different sizes.
    #[inline(always)]
    pub(super) fn price(self, offset: Offset) -> f32 {
        let along = |axis: usize| {
            let [before, level, after] = self.directions[axis];
            let (far, direction) =
                (offset[axis].abs(), if offset[axis] > 0.0 { after } else { before });
            let gap = far - self.level[axis];
            let apart = self.stride[axis] * 3.0 * gap + direction;
            (gap > 0.0, self.stride[axis] * far + if gap > 0.0 { apart } else { level })
        };
        let ((is_across, across), (is_up, up)) = (along(0), along(1));
        across + up + if is_across & is_up { self.bend } else { 0.0 } - self.least
    }
}
