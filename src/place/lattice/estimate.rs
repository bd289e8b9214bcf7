//! What a placement will cost once it is routed, kept up to date as items come and go.
//!
//! Each edge is taken to run straight, or as the cheaper of its two L shapes. Every cell counts the
//! edges that pass it, so bends and crossings cost time in proportion to an edge's length, whatever
//! the size of the graph. An edge that meets an item pays for the detour that it will need.

use super::frames::Frames;
use super::graph::ItemGraph;
use super::pattern::Pattern;
use super::raster::{Cell, Patch, Raster, per_axis};
use super::tariff::{Tariff, twice_middle};
use super::usage::{CellUse, STEP, VACANT};

// Tuned on the rome and zoo graphs.
/// For getting round an item, and more for its second and third edge, which the detour may cross.
const DETOUR: i64 = 5 * STEP;
const DETOUR_PER_EDGE: i64 = 3 * STEP;
/// For each row and column in use.
const LINE: i64 = STEP;
/// The cells around the first placement into which items may move.
const MARGIN: i32 = 3;

/// The worst state of any edge of an item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Straight,
    Bent,
    Obstructed,
}

/// Cells for one item, with what its edges would cost there by their shapes.
pub(super) struct Shortlist<const COUNT: usize> {
    cells: [Cell; COUNT],
    plain: [f32; COUNT],
    /// A bit for each cell that is worth a closer look.
    hopeful: u32,
}

impl<const COUNT: usize> Shortlist<COUNT> {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.hopeful == 0
    }
}

pub(super) struct Estimate<'a> {
    graph: &'a ItemGraph,
    /// `None` without clusters.
    frames: Option<Frames<'a>>,
    usage: Raster<CellUse>,
    /// Where each item stands. For a lifted one, the last place that it had or considered.
    patches: Vec<Patch>,
    standing: Vec<bool>,
    patterns: Vec<Pattern>,
    /// How many items are in each column and row.
    line_use: [Vec<u32>; 2],
    tariffs: Vec<Tariff>,
    /// Of the standing items and the edges between them.
    pub cost: i64,
    /// Roughly, the cells looked at so far.
    pub work: u64,
}

impl<'a> Estimate<'a> {
    pub(super) fn new(graph: &'a ItemGraph, cells: &[Cell]) -> Self {
        let patches: Vec<Patch> = Patch::each(cells, &graph.spans).collect();
        let bounds = Patch::around(patches.iter().copied()).grown(MARGIN);
        let mut estimate = Self {
            graph,
            frames: graph.zones.as_ref().map(|zones| Frames::new(graph, zones, bounds)),
            usage: Raster::new(bounds, CellUse::vacant()),
            patches,
            standing: vec![false; graph.len()],
            patterns: vec![Pattern::default(); graph.edges.len()],
            line_use: bounds.span.map(|lines| vec![0; lines as usize]),
            tariffs: graph.edges.iter().map(|edge| Tariff::of(graph, edge)).collect(),
            cost: 0,
            work: 0,
        };
        for (item, &cell) in cells.iter().enumerate() {
            estimate.occupy(item, cell);
        }
        for edge in 0..graph.edges.len() {
            estimate.lay(edge);
        }
        estimate
    }

    #[inline]
    pub(super) fn patch(&self, item: usize) -> Patch {
        self.patches[item]
    }

    #[inline]
    pub(super) fn is_standing(&self, item: usize) -> bool {
        self.standing[item]
    }

    pub(super) fn cells(&self) -> Vec<Cell> {
        self.patches.iter().map(|patch| patch.at).collect()
    }

    #[inline]
    pub(super) fn occupant(&self, cell: Cell) -> Option<usize> {
        let occupant = self.usage.get(cell)?.occupant;
        (occupant != VACANT).then_some(occupant as usize)
    }

    #[inline]
    fn is_vacant(&self, cell: Cell) -> bool {
        self.usage.get(cell).is_some_and(|used| used.occupant == VACANT)
    }

    /// If a lifted item has room at a cell, what the frames of its clusters would cost more.
    #[inline]
    pub(super) fn room(&mut self, item: usize, at: Cell) -> Option<i64> {
        let patch = Patch { at, span: self.patches[item].span };
        match &self.frames {
            Some(frames) => frames.price(item, patch, &mut self.work),
            None => self.usage.all(patch, |used| used.occupant == VACANT).then_some(0),
        }
    }

    /// Takes an item and its edges out of the placement.
    pub(super) fn lift(&mut self, item: usize) {
        for neighbour in &self.graph.neighbours[item] {
            if self.standing[neighbour.item] {
                self.trace(neighbour.edge, -1);
            }
        }
        self.standing[item] = false;
        self.mark(item, VACANT, 0);
        if let Some(frames) = &mut self.frames {
            self.cost += frames.lift(item, &mut self.work);
        }
    }

    /// Stands a lifted item where it fits, and lays its edges to the items that stand.
    pub(super) fn put(&mut self, item: usize, at: Cell) {
        self.occupy(item, at);
        for neighbour in &self.graph.neighbours[item] {
            if self.standing[neighbour.item] {
                self.lay(neighbour.edge);
            }
        }
    }

    /// The cells that are vacant, and at which an item's edges cost less than `limit` by their shapes.
    #[inline]
    pub(super) fn shortlist<const COUNT: usize>(
        &mut self,
        item: usize,
        cells: [Cell; COUNT],
        limit: i64,
    ) -> Shortlist<COUNT> {
        let (plain, bound) = (self.plain_prices(item, &cells, item), limit as f32);
        let mut hopeful = 0;
        for index in 0..COUNT {
            hopeful |= u32::from((plain[index] < bound) & self.is_vacant(cells[index])) << index;
        }
        Shortlist { cells, plain, hopeful }
    }

    /// The cell at which [`Self::put`] would add least to the cost, as far as that can be told
    /// beforehand. `None` if the item fits none for less than `limit`.
    #[inline]
    pub(super) fn cheapest<const COUNT: usize>(
        &mut self,
        item: usize,
        Shortlist { cells, plain, mut hopeful }: Shortlist<COUNT>,
        mut limit: i64,
    ) -> Option<Cell> {
        let mut best = None;
        while hopeful != 0 {
            let index = hopeful.trailing_zeros() as usize;
            hopeful &= hopeful - 1;
            if let Some(price) = self.price(item, cells[index], plain[index] as i64, limit) {
                (best, limit) = (Some(cells[index]), price);
            }
        }
        best
    }

    /// The most that lifting an item saves, if its edges meet nothing.
    pub(super) fn plain_saving(&self, item: usize) -> i64 {
        let patch = self.patches[item];
        let edges = self.graph.neighbours[item].iter().map(|other| self.patterns[other.edge].plain);
        edges.sum::<i64>() + LINE * self.lines_with_users(patch, 1)
    }

    /// What an item's edges to those that stand would cost by their shapes alone, at each cell.
    /// One to the `ignored` item does not count.
    #[inline]
    pub(super) fn plain_prices<const COUNT: usize>(
        &mut self,
        item: usize,
        cells: &[Cell; COUNT],
        ignored: usize,
    ) -> [f32; COUNT] {
        let span = self.patches[item].span;
        let (mut xs, mut ys) = ([0.0; COUNT], [0.0; COUNT]);
        for index in 0..COUNT {
            [xs[index], ys[index]] = twice_middle(Patch { at: cells[index], span });
        }
        let mut prices = [0.0; COUNT];
        let neighbours = &self.graph.neighbours[item];
        self.work += (2 + COUNT as u64 / 2) * (1 + neighbours.len() as u64);
        for neighbour in
            neighbours.iter().filter(|other| self.standing[other.item] && other.item != ignored)
        {
            let [x, y] = twice_middle(self.patches[neighbour.item]);
            let (tariff, sign) =
                (self.tariffs[neighbour.edge], if item < neighbour.item { 1.0 } else { -1.0 });
            for index in 0..COUNT {
                prices[index] += tariff.price([sign * (x - xs[index]), sign * (y - ys[index])]);
            }
        }
        prices
    }

    /// Adds to the `plain` price of a cell what the item and its edges would meet there.
    pub(super) fn price(&mut self, item: usize, at: Cell, plain: i64, limit: i64) -> Option<i64> {
        if plain >= limit {
            return None;
        }
        let patch = Patch { at, span: self.patches[item].span };
        let mut price = plain + self.room(item, at)? + LINE * self.lines_with_users(patch, 0);
        let detour = i64::from(self.detour(item));
        self.usage.update(patch, |used| price += detour * used.traffic());
        self.work += 4 + patch.area() as u64;
        for neighbour in &self.graph.neighbours[item] {
            if price >= limit {
                return None;
            }
            if self.standing[neighbour.item] {
                let pattern = Pattern::between(patch, self.patches[neighbour.item]);
                self.work += 2 + 2 * pattern.steps();
                if pattern.steps() > 1 {
                    price += self.cheaper_pattern(neighbour.edge, pattern).1;
                }
            }
        }
        (price < limit).then_some(price)
    }

    /// How well an item's edges run.
    pub(super) fn state(&mut self, item: usize) -> State {
        let mut worst = State::Straight;
        for neighbour in &self.graph.neighbours[item] {
            let pattern = self.patterns[neighbour.edge];
            self.work += 1 + pattern.steps();
            if self.conflicts(neighbour.edge, pattern) > 0 {
                return State::Obstructed;
            } else if !pattern.is_straight() {
                worst = State::Bent;
            }
        }
        worst
    }

    #[inline]
    fn detour(&self, item: usize) -> i32 {
        (DETOUR + DETOUR_PER_EDGE * (self.graph.neighbours[item].len().clamp(1, 3) as i64 - 1))
            as i32
    }

    fn occupy(&mut self, item: usize, at: Cell) {
        self.patches[item].at = at;
        self.standing[item] = true;
        self.mark(item, item as u32, self.detour(item));
        if let Some(frames) = &mut self.frames {
            self.cost += frames.put(item, self.patches[item], &mut self.work);
        }
    }

    fn mark(&mut self, item: usize, occupant: u32, detour: i32) {
        let patch = self.patches[item];
        self.work += 4 + patch.area() as u64;
        self.usage.update(patch, |used| {
            self.cost += i64::from(detour - used.detour) * used.traffic();
            (used.occupant, used.detour) = (occupant, detour);
        });
        for axis in 0..2 {
            let lines = self.lines_of(patch, axis);
            for users in &mut self.line_use[axis][lines] {
                let before = *users;
                *users = if occupant == VACANT { before - 1 } else { before + 1 };
                self.cost += LINE * (i64::from(before == 0) - i64::from(*users == 0));
            }
        }
    }

    #[inline]
    fn lines_of(&self, patch: Patch, axis: usize) -> std::ops::Range<usize> {
        let first = (patch.at[axis] - self.usage.bounds().at[axis]) as usize;
        first..first + patch.span[axis] as usize
    }

    #[inline]
    fn lines_with_users(&self, patch: Patch, users: u32) -> i64 {
        let mut count = 0;
        for axis in 0..2 {
            for &line in &self.line_use[axis][self.lines_of(patch, axis)] {
                count += i64::from(line == users);
            }
        }
        count
    }

    /// The better of a pattern and its mirror image, and what it pays for all that it meets.
    #[inline]
    fn cheaper_pattern(&self, edge: usize, pattern: Pattern) -> (Pattern, i64) {
        let first = (pattern, self.conflicts(edge, pattern));
        if first.1 == 0 || pattern.is_straight() {
            return first;
        }
        let mirrored = Pattern { axis: 1, ..pattern };
        let second = (mirrored, self.conflicts(edge, mirrored));
        if second.1 < first.1 { second } else { first }
    }

    #[inline]
    fn conflicts(&self, edge: usize, pattern: Pattern) -> i64 {
        let mut sum = 0;
        pattern.walk(|cell, visit| sum += self.usage[cell].price(visit));
        let trespass = self.frames.as_ref().map_or(0, |frames| frames.trespass(edge, pattern));
        sum * i64::from(self.graph.edges[edge].lines) + trespass
    }

    fn lay(&mut self, index: usize) {
        let [first, second] = self.graph.edges[index].ends.map(|end| self.patches[end]);
        let [from, to] = [first, second].map(twice_middle);
        let plain = self.tariffs[index].price(per_axis(|axis| to[axis] - from[axis])) as i64;
        let pattern = Pattern { plain, ..Pattern::between(first, second) };
        self.patterns[index] =
            if pattern.is_straight() { pattern } else { self.cheaper_pattern(index, pattern).0 };
        self.work += 4 + pattern.steps();
        self.trace(index, 1);
    }

    /// Adds an edge's pattern to the counts and the cost, or with a `sign` of -1 takes it away.
    fn trace(&mut self, index: usize, sign: i32) {
        let (edge, pattern) = (&self.graph.edges[index], self.patterns[index]);
        let lines = sign * edge.lines;
        self.work += 2 + pattern.steps();
        self.cost += i64::from(sign) * pattern.plain;
        if pattern.steps() == 1 {
            return;
        }
        pattern.walk(|cell, visit| {
            self.cost += i64::from(lines) * self.usage[cell].price(visit);
            self.usage[cell].count(visit, lines);
        });
        if let Some(frames) = &mut self.frames {
            self.cost += frames.trace(index, pattern, sign);
        }
    }
}
