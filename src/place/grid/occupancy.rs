//! Which item covers each cell, and the search for a free place (section 3.2).

use crate::place::lattice::{Cell, ItemGraph, Patch, Raster, per_axis};

pub(super) struct Occupancy<'a> {
    graph: &'a ItemGraph,
    occupants: Raster<Option<u32>>,
    /// Where each item stands, if it does.
    places: Vec<Option<Cell>>,
}

impl<'a> Occupancy<'a> {
    pub(super) fn empty(graph: &'a ItemGraph, bounds: Patch) -> Self {
        Self { graph, occupants: Raster::new(bounds, None), places: vec![None; graph.len()] }
    }

    /// Every item in its place, with `margin` free cells around them.
    pub(super) fn new(graph: &'a ItemGraph, cells: &[Cell], margin: i32) -> Self {
        let bounds = Patch::around(Patch::each(cells, &graph.spans));
        let mut occupancy = Self::empty(graph, bounds.grown(margin));
        for (item, &at) in cells.iter().enumerate() {
            occupancy.put(item, at);
        }
        occupancy
    }

    /// The places of the items that stand.
    pub(super) fn cells(&self) -> Vec<Cell> {
        self.places.iter().flatten().copied().collect()
    }

    #[inline]
    pub(super) fn patch(&self, item: usize) -> Option<Patch> {
        self.places[item].map(|at| self.patch_at(item, at))
    }

    #[inline]
    pub(super) fn occupant(&self, cell: Cell) -> Option<usize> {
        Some((*self.occupants.get(cell)?)? as usize)
    }

    #[inline]
    pub(super) fn put(&mut self, item: usize, at: Cell) {
        self.places[item] = Some(at);
        let patch = self.patch_at(item, at);
        self.occupants.update(patch, |cell| *cell = Some(item as u32));
    }

    #[inline]
    pub(super) fn lift(&mut self, item: usize) {
        if let Some(patch) = self.patch(item) {
            self.occupants.update(patch, |cell| *cell = None);
        }
        self.places[item] = None;
    }

    #[inline]
    pub(super) fn fits(&self, item: usize, at: Cell) -> bool {
        self.occupants.all(self.patch_at(item, at), Option::is_none)
    }

    /// The length of an item's edges to those that stand, if it stood at a cell.
    pub(super) fn length(&self, item: usize, at: Cell) -> f32 {
        let own = self.patch_at(item, at);
        let lengths = self.graph.neighbours[item].iter().filter_map(|neighbour| {
            Some(
                self.graph.edges[neighbour.edge].weight as f32
                    * distance(own, self.patch(neighbour.item)?),
            )
        });
        lengths.sum()
    }

    /// Finds the free place nearest to `target`, then the best that is at most one step further.
    pub(super) fn best_near(&self, item: usize, target: Cell, reach: i32) -> Option<Cell> {
        let [x, y] = self.occupants.bounds().nearest(target);
        let mut best: Option<(f32, Cell)> = None;
        for radius in 0..=reach {
            let is_last = best.is_some();
            let mut offer = |at: Cell| {
                if self.fits(item, at) {
                    let length = self.length(item, at);
                    if best.is_none_or(|(least, _)| length < least) {
                        best = Some((length, at));
                    }
                }
            };
            for dx in -radius..=radius {
                let dy = radius - dx.abs();
                offer([x + dx, y + dy]);
                if dy > 0 {
                    offer([x + dx, y - dy]);
                }
            }
            if is_last {
                break;
            }
        }
        best.map(|(_, at)| at)
    }

    #[inline]
    fn patch_at(&self, item: usize, at: Cell) -> Patch {
        let span = self.graph.spans[item];
        Patch { at, span }
    }
}

/// Equation 2. The paper measures between the borders of the cells, so that a diagonal neighbour
/// is as near as one in line; we measure between the middles of the nearest cells.
#[inline]
fn distance(a: Patch, b: Patch) -> f32 {
    let [from, to] = a.facing(b);
    let [dx, dy] = per_axis(|axis| (to[axis] - from[axis]) as f32);
    let [across, down] = per_axis(|axis| {
        let offset = (a.twice_middle(axis) - b.twice_middle(axis)).abs();
        offset as f32 / (2 * (a.span[axis] + b.span[axis])) as f32
    });
    (dx * dx + dy * dy).sqrt() + across.min(down) / 20.0
}
