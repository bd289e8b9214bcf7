//! What a placement will cost once it is routed, kept up to date as items come and go.
//!
//! Each edge is taken to run straight, or as the cheaper of its two L shapes. Every cell counts the
//! edges that pass it, so bends and crossings cost time in proportion to an edge's length, whatever
//! the size of the graph. An edge that meets an item pays for the detour that it will need.

use super::frames::Frames;
use super::graph::{Edge, ItemGraph, UNIT_WEIGHT};
use super::pattern::Pattern;
use super::raster::{Cell, Patch, Raster, per_axis};
use super::usage::{CellUse, STEP, VACANT};

// Tuned on the rome and zoo graphs.
const BEND: i64 = STEP;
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
    /// The cost of an eighth of a cell along each axis, for a weight of 1.
    stride: [i64; 2],
    /// Of the standing items and the edges between them.
    pub cost: i64,
    /// Roughly, the cells looked at so far.
    pub work: u64,
}

impl<'a> Estimate<'a> {
    pub(super) fn new(graph: &'a ItemGraph, cells: &[Cell]) -> Self {
        let patches: Vec<Patch> = Patch::each(cells, &graph.spans).collect();
        let bounds = Patch::around(patches.iter().copied()).grown(MARGIN);
        let skew = graph.cell_aspect.sqrt();
        let eighth = (STEP / 8 / UNIT_WEIGHT) as f64;
        let mut estimate = Self {
            graph,
            frames: graph.zones.as_ref().map(|zones| Frames::new(graph, zones, bounds)),
            usage: Raster::new(bounds, CellUse::vacant()),
            patches,
            standing: vec![false; graph.len()],
            patterns: vec![Pattern::default(); graph.edges.len()],
            line_use: bounds.span.map(|lines| vec![0; lines as usize]),
            stride: [eighth * skew, eighth / skew].map(|cost| cost.round() as i64),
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

    /// About what [`Self::put`] would add to the cost, unless the item does not fit or that is `limit` or more.
    pub(super) fn price(&mut self, item: usize, at: Cell, limit: i64) -> Option<i64> {
        let span = self.patches[item].span;
        let patch = Patch { at, span };
        let mut price = self.room(item, at)? + LINE * self.unused_lines(patch);
        self.patches[item] = patch;
        let detour = i64::from(self.detour(item));
        self.usage.update(patch, |used| price += detour * used.traffic());
        self.work += 4 + patch.area() as u64;
        let neighbours = self.graph.neighbours[item].iter();
        let neighbours = neighbours.filter(|neighbour| self.standing[neighbour.item]);
        for neighbour in neighbours.clone() {
            self.patterns[neighbour.edge] = self.shape(&self.graph.edges[neighbour.edge]);
            self.work += 4;
            price += self.patterns[neighbour.edge].plain;
        }
        for neighbour in neighbours {
            if price >= limit {
                break;
            }
            let pattern = self.patterns[neighbour.edge];
            self.work += 2 * pattern.steps();
            price += self.cheaper_pattern(neighbour.edge, pattern).1;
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
    fn unused_lines(&self, patch: Patch) -> i64 {
        let unused = per_axis(|axis| {
            let lines = self.line_use[axis][self.lines_of(patch, axis)].iter();
            lines.filter(|&&users| users == 0).count()
        });
        (unused[0] + unused[1]) as i64
    }

    /// A pattern between an edge's ends as they stand. Its length is mostly that between their borders,
    /// and a little that between their middles, which lines up items of different sizes.
    #[inline]
    fn shape(&self, edge: &Edge) -> Pattern {
        let (first, second) = (self.patches[edge.ends[0]], self.patches[edge.ends[1]]);
        let ends = first.facing(second);
        let apart = per_axis(|axis| ends[1][axis] - ends[0][axis]);
        let (mut length, mut quarter_bends) = (0, edge.direction_cost(apart));
        for (axis, apart) in apart.into_iter().enumerate() {
            let middles = first.twice_middle(axis) - second.twice_middle(axis);
            length += self.stride[axis] * i64::from(6 * apart.abs() + middles.abs());
        }
        if apart[0] != 0 && apart[1] != 0 {
            quarter_bends += 4 * i64::from(edge.lines);
        }
        Pattern {
            ends,
            axis: usize::from(apart[0] == 0),
            plain: length * edge.weight + quarter_bends * BEND / 4,
        }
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
        let edge = &self.graph.edges[index];
        let pattern = self.shape(edge);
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
        pattern.walk(|cell, visit| {
            self.cost += i64::from(lines) * self.usage[cell].price(visit);
            self.usage[cell].count(visit, lines);
        });
        if let Some(frames) = &mut self.frames {
            self.cost += frames.trace(index, pattern, sign);
        }
    }
}
