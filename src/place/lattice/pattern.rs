//! The cells through which an edge is taken to run: a straight line or an L.

use super::raster::{Cell, Patch};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Pattern {
    /// A cell of each end.
    pub ends: [Cell; 2],
    /// The axis along which it leaves the first.
    pub axis: usize,
    /// What it costs by its shape alone.
    pub plain: i64,
}

/// How a pattern uses a cell. A heading points away from an end: twice the axis, plus 1 if downwards.
#[derive(Clone, Copy)]
pub(super) enum Visit {
    Straight { axis: usize },
    Leg { heading: usize },
    Corner { headings: [usize; 2] },
}

impl Pattern {
    /// Between the nearest cells of two items. It leaves the first along a row if it can.
    #[inline]
    pub(super) fn between(first: Patch, second: Patch) -> Self {
        let ends = first.facing(second);
        Self { ends, axis: usize::from(ends[0][0] == ends[1][0]), plain: 0 }
    }

    #[inline]
    pub(super) fn is_straight(&self) -> bool {
        let [from, to] = self.ends;
        from[0] == to[0] || from[1] == to[1]
    }

    #[inline]
    pub(super) fn steps(&self) -> u64 {
        let [from, to] = self.ends;
        u64::from(from[0].abs_diff(to[0]) + from[1].abs_diff(to[1]))
    }

    /// Visits every cell between the ends.
    #[inline]
    pub(super) fn walk(&self, mut visit: impl FnMut(Cell, Visit)) {
        let [from, to] = self.ends;
        let mut corner = from;
        corner[self.axis] = to[self.axis];
        if corner == to {
            let axis = self.axis;
            return between(from, to).for_each(|cell| visit(cell, Visit::Straight { axis }));
        }
        let heading = |end: Cell, axis: usize| 2 * axis + usize::from(corner[axis] < end[axis]);
        let headings = [heading(from, self.axis), heading(to, 1 - self.axis)];
        for (end, heading) in self.ends.into_iter().zip(headings) {
            between(end, corner).for_each(|cell| visit(cell, Visit::Leg { heading }));
        }
        visit(corner, Visit::Corner { headings });
    }
}

/// The cells between two of one row or column.
#[inline]
fn between([x, y]: Cell, to: Cell) -> impl Iterator<Item = Cell> {
    let (dx, dy) = (to[0] - x, to[1] - y);
    let (across, down) = (dx.signum(), dy.signum());
    (1..(dx + dy).abs()).map(move |step| [x + step * across, y + step * down])
}
