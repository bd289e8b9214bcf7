//! Whole-number geometry, in which equal means equal.
//!
//! Input is rounded to a coarse step. The far finer units below it hold order: segments that share
//! a line, and labels that have yet to grow, stand an epsilon apart until nudging opens the gaps.

use crate::geometry::{Axis, Point, Rect, Side};
use crate::solve::BoxIndex;

pub(super) type Coord = i64;

/// An index into pairs of coordinates.
pub(super) type Dim = usize;
pub(super) const X: Dim = 0;
pub(super) const Y: Dim = 1;
pub(super) const AXES: [Axis; 2] = [Axis::Horizontal, Axis::Vertical];

pub(super) const POINT: Coord = 1 << 30;
pub(super) const STEP: Coord = POINT / 32;
/// Too small to see, and large enough to subdivide.
pub(super) const EPSILON: Coord = 64;

/// Rounds to an even number of steps, so that the middle of two results is a whole step.
pub(super) fn fixed(points: f64) -> Coord {
    (points.clamp(-1e8, 1e8) * 16.0).round() as Coord * 2 * STEP
}

pub(super) fn points(coord: Coord) -> f64 {
    coord as f64 / POINT as f64
}

pub(super) fn fixed_point(point: Point) -> [Coord; 2] {
    [fixed(point.x), fixed(point.y)]
}

/// The pair that has `value` in `dim` and `other` in the other dimension.
pub(super) fn pair<T>(dim: Dim, value: T, other: T) -> [T; 2] {
    if dim == X { [value, other] } else { [other, value] }
}

/// The dimension in which one leaves through a side.
pub(super) fn dim_of(side: Side) -> Dim {
    side as usize % 2
}

/// 1 for the sides towards which coordinates grow, else -1.
pub(super) fn sign_of(side: Side) -> Coord {
    match side {
        Side::East | Side::North => 1,
        Side::West | Side::South => -1,
    }
}

pub(super) fn side_at(dim: Dim, high: bool) -> Side {
    Side::ALL[dim + if high { 0 } else { 2 }]
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(super) struct Span {
    pub low: Coord,
    pub high: Coord,
}

impl Span {
    pub(super) fn between(a: Coord, b: Coord) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    pub(super) fn around(middle: Coord, reach: Coord) -> Self {
        Self::between(middle, middle).widened(reach)
    }

    pub(super) fn length(self) -> Coord {
        self.high - self.low
    }

    pub(super) fn middle(self) -> Coord {
        self.low.midpoint(self.high)
    }

    pub(super) fn widened(self, by: Coord) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The common part, whose length is negative by the distance if there is none.
    pub(super) fn overlap(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub(super) fn contains(self, value: Coord) -> bool {
        self.low <= value && value <= self.high
    }

    pub(super) fn nearest(self, value: Coord) -> Coord {
        value.min(self.high).max(self.low)
    }

    pub(super) fn end(self, side: Side) -> Coord {
        if sign_of(side) > 0 { self.high } else { self.low }
    }
}

/// A box, as its span in each dimension.
pub(super) type Block = [Span; 2];

/// Boxes with equal centres keep equal centres.
pub(super) fn block(rect: Rect) -> Block {
    let [x, y] = fixed_point(rect.center());
    let half = |size: f64| fixed(size / 2.0).max(2 * STEP);
    [Span::around(x, half(rect.width())), Span::around(y, half(rect.height()))]
}

pub(super) fn rect([x, y]: Block) -> Rect {
    Rect::new(points(x.low), points(y.low), points(x.high), points(y.high))
}

pub(super) fn border(block: Block, side: Side) -> Coord {
    block[dim_of(side)].end(side)
}

/// Files each box under its place in the list.
pub(super) fn index_of(blocks: impl Iterator<Item = Block>) -> BoxIndex<usize> {
    BoxIndex::new(blocks.map(rect).zip(0..))
}
