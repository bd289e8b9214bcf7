//! Cells, rectangles of cells, and a value for each cell of a rectangle.

use std::ops::{Index, IndexMut};

/// A column and a row. Code that works along either axis indexes it with 0 or 1.
pub(crate) type Cell = [i32; 2];

/// How many columns and rows something covers.
pub(crate) type Span = [i32; 2];

pub(crate) const UNIT: Span = [1, 1];

#[inline]
pub(crate) fn per_axis<T>(mut value: impl FnMut(usize) -> T) -> [T; 2] {
    [value(0), value(1)]
}

/// A rectangle of cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Patch {
    /// Its lowest column and row.
    pub at: Cell,
    pub span: Span,
}

impl Patch {
    /// The patch of each item, from where they stand and what they cover.
    pub(crate) fn each(cells: &[Cell], spans: &[Span]) -> impl Iterator<Item = Self> {
        cells.iter().zip(spans).map(|(&at, &span)| Self { at, span })
    }

    pub(crate) fn around(patches: impl IntoIterator<Item = Self>) -> Self {
        patches.into_iter().reduce(Self::union).unwrap_or_default()
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let at = per_axis(|axis| self.at[axis].min(other.at[axis]));
        let span = per_axis(|axis| self.end(axis).max(other.end(axis)) - at[axis]);
        Self { at, span }
    }

    pub(crate) fn grown(self, by: i32) -> Self {
        Self { at: self.at.map(|low| low - by), span: self.span.map(|length| length + 2 * by) }
    }

    /// One past its last column or row.
    #[inline]
    pub(crate) fn end(self, axis: usize) -> i32 {
        self.at[axis] + self.span[axis]
    }

    /// Twice its middle, which is a whole number.
    #[inline]
    pub(crate) fn twice_middle(self, axis: usize) -> i32 {
        2 * self.at[axis] + self.span[axis]
    }

    #[inline]
    pub(crate) fn area(self) -> usize {
        self.span[0] as usize * self.span[1] as usize
    }

    #[inline]
    pub(crate) fn holds(self, inner: Self) -> bool {
        (0..2).all(|axis| self.at[axis] <= inner.at[axis] && inner.end(axis) <= self.end(axis))
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> + Clone {
        (self.at[1]..self.end(1)).flat_map(move |y| (self.at[0]..self.end(0)).map(move |x| [x, y]))
    }

    /// Its first `length` columns or rows, and the rest.
    pub(crate) fn split(self, axis: usize, length: i32) -> [Self; 2] {
        let [mut low, mut high] = [self; 2];
        low.span[axis] = length;
        high.at[axis] += length;
        high.span[axis] -= length;
        [low, high]
    }

    /// Its mirror image about the middle of `outer`.
    pub(crate) fn mirrored_in(mut self, outer: Self, axis: usize) -> Self {
        self.at[axis] = outer.twice_middle(axis) - self.end(axis);
        self
    }

    /// What is left when a patch that it holds is taken out.
    pub(crate) fn without(self, inner: Option<Self>) -> impl Iterator<Item = Self> {
        let inner = inner.unwrap_or(Self { at: self.at, span: [0, 0] });
        let [left, rest] = self.split(0, inner.at[0] - self.at[0]);
        let [middle, right] = rest.split(0, inner.span[0]);
        let [below, rest] = middle.split(1, inner.at[1] - self.at[1]);
        let [_, above] = rest.split(1, inner.span[1]);
        [left, right, below, above].into_iter().filter(|part| part.area() > 0)
    }

    /// A cell of each patch, as close together as can be and in the middle of what they share.
    #[inline]
    pub(crate) fn facing(self, other: Self) -> [Cell; 2] {
        let between = per_axis(|axis| {
            (self.at[axis].max(other.at[axis]) + self.end(axis).min(other.end(axis)) - 1) >> 1
        });
        [self.nearest(between), other.nearest(between)]
    }

    #[inline]
    pub(crate) fn nearest(self, cell: Cell) -> Cell {
        per_axis(|axis| cell[axis].min(self.end(axis) - 1).max(self.at[axis]))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Raster<T> {
    bounds: Patch,
    values: Vec<T>,
}

impl<T: Clone> Raster<T> {
    pub(crate) fn new(bounds: Patch, value: T) -> Self {
        Self { bounds, values: vec![value; bounds.area()] }
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Patch {
        self.bounds
    }

    /// Whether a patch lies within bounds and all its values pass a test.
    #[inline]
    pub(crate) fn all(&self, patch: Patch, test: impl Fn(&T) -> bool) -> bool {
        if patch.span == UNIT {
            return self.get(patch.at).is_some_and(test);
        }
        self.bounds.holds(patch)
            && (patch.at[1]..patch.end(1)).all(|y| {
                let first = self.offset([patch.at[0], y]);
                (self.values[first..first + patch.span[0] as usize].iter()).all(&test)
            })
    }

    #[inline]
    pub(crate) fn update(&mut self, patch: Patch, mut change: impl FnMut(&mut T)) {
        if patch.span == UNIT {
            return change(&mut self[patch.at]);
        }
        for y in patch.at[1]..patch.end(1) {
            let first = self.offset([patch.at[0], y]);
            (self.values[first..first + patch.span[0] as usize].iter_mut()).for_each(&mut change);
        }
    }

    #[inline]
    pub(crate) fn get(&self, at: Cell) -> Option<&T> {
        let Patch { at: low, span } = self.bounds;
        let is_inside = |axis: usize| ((at[axis] - low[axis]) as u32) < span[axis] as u32;
        (is_inside(0) & is_inside(1)).then(|| &self[at])
    }
}

impl<T> Raster<T> {
    #[inline]
    fn offset(&self, [x, y]: Cell) -> usize {
        let Patch { at, span } = self.bounds;
        (y - at[1]) as usize * span[0] as usize + (x - at[0]) as usize
    }
}

impl<T> Index<Cell> for Raster<T> {
    type Output = T;

    #[inline]
    fn index(&self, cell: Cell) -> &T {
        &self.values[self.offset(cell)]
    }
}

impl<T> IndexMut<Cell> for Raster<T> {
    #[inline]
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        let offset = self.offset(cell);
        &mut self.values[offset]
    }
}
