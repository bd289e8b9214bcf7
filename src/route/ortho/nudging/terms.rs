//! The program of one pass: gaps that must hold between rails, and wishes that have a price.
//!
//! Every gap points from an earlier rail to a later one in the present order. So gaps form no
//! cycle, and can all be kept as long as boxes may move.

use super::frame::{Frame, Rail};
use super::start::firm_start;
use crate::route::ortho::plane::{Coord, Dim, HAIR, STEP, Span};
use crate::route::ortho::site::Site;
use crate::solve::simplex::{Program, Ties};

/// Units of simplex work: for any pass, and for each variable or term.
const FREE_WORK: f64 = 1_000_000.0;
const WORK_PER_TERM: f64 = 70.0;
/// A layered drawing comes with its nodes close to their best places.
const RANKED_WORK_PER_TERM: f64 = 15.0;
/// With fewer gaps than this the simplex reaches the optimum from any start.
const MANY_GAPS: usize = 2_000;

pub(super) type Weight = i64;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Gap {
    pub low: u32,
    pub high: u32,
    /// It was inferred from the rails' being neighbours, and yields to one that was stated.
    inferred: bool,
    pub least: Coord,
    /// The price of each unit beyond.
    pub weight: Weight,
}

/// A price for each unit by which `to - from` is below `offset`, and one for each above.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wish {
    pub from: Rail,
    pub to: Rail,
    pub offset: Coord,
    pub prices: [Weight; 2],
}

pub(super) struct Terms {
    pub dim: Dim,
    /// Where the rails are now.
    pub now: Vec<Coord>,
    /// Where the search starts; for fixed rails, where they stay.
    pub start: Vec<Coord>,
    pub fixed: Vec<bool>,
    pub gaps: Vec<Gap>,
    pub wishes: Vec<Wish>,
}

impl Terms {
    pub(super) fn new(frame: &Frame, dim: Dim) -> Self {
        let now = frame.at[dim].clone();
        Self {
            dim,
            start: now.clone(),
            fixed: vec![false; now.len()],
            now,
            gaps: Vec::new(),
            wishes: Vec::new(),
        }
    }

    /// A rail for this pass alone.
    pub(super) fn add_rail(&mut self, at: Coord) -> Rail {
        self.now.push(at);
        self.start.push(at);
        self.fixed.push(false);
        self.now.len() - 1
    }

    /// Holds a rail within a span where it lies already, whatever gaps must shrink for that.
    pub(super) fn confine(&mut self, rail: Rail, span: Span) {
        if span.length() == 0 {
            self.fixed[rail] = true;
            return;
        }
        let [low, high] = [span.low - STEP, span.high + STEP].map(|at| self.add_rail(at));
        self.fixed[low..=high].fill(true);
        self.keep_apart(low, rail, 0);
        self.keep_apart(rail, high, 0);
    }

    pub(super) fn place_in_order(&self, rail: Rail) -> (Coord, Rail) {
        (self.now[rail], rail)
    }

    /// Never less than a hair, or the next pass would not know the order.
    pub(super) fn keep_apart(&mut self, low: Rail, high: Rail, least: Coord) {
        self.pull(low, high, least.max(HAIR), 0);
    }

    pub(super) fn pull(&mut self, low: Rail, high: Rail, least: Coord, weight: Weight) {
        self.add_gap(low, high, least, weight, false);
    }

    pub(super) fn infer(&mut self, low: Rail, high: Rail, least: Coord) {
        self.add_gap(low, high, least, 0, true);
    }

    /// Rails that are out of order belong to boxes that overlap, and are left so.
    fn add_gap(&mut self, low: Rail, high: Rail, least: Coord, weight: Weight, inferred: bool) {
        if self.place_in_order(low) < self.place_in_order(high) {
            self.gaps.push(Gap { low: low as u32, high: high as u32, inferred, least, weight });
        }
    }

    pub(super) fn wish(&mut self, from: Rail, to: Rail, offset: Coord, prices: [Weight; 2]) {
        self.wishes.push(Wish { from, to, offset, prices });
    }

    /// Leaves one gap for each pair of rails that can move against each other.
    pub(super) fn merge_gaps(&mut self) {
        let fixed = &self.fixed;
        self.gaps.retain(|gap| !fixed[gap.low as usize] || !fixed[gap.high as usize]);
        self.gaps.sort_unstable_by_key(|gap| {
            u64::from(gap.low) << 33 | u64::from(gap.high) << 1 | u64::from(gap.inferred)
        });
        self.gaps.dedup_by(|next, gap| {
            let same = (next.low, next.high) == (gap.low, gap.high);
            if same && next.inferred == gap.inferred {
                gap.least = gap.least.max(next.least);
                gap.weight += next.weight;
            }
            same
        });
    }

    /// The coordinates of least cost. Fixed rails are offsets from one further variable.
    pub(super) fn solve(&self, site: &Site) -> Vec<Coord> {
        let origin = self.start.len();
        let term = |rail: Rail| match self.fixed[rail] {
            true => (origin, self.start[rail]),
            false => (rail, 0),
        };
        let mut program = Program::new(origin + 1);
        for gap in &self.gaps {
            let [(low, below), (high, above)] = [gap.low, gap.high].map(|rail| term(rail as Rail));
            program.pull(low, high, gap.least + below - above, gap.weight);
        }
        for wish in &self.wishes {
            let [(from, before), (to, after)] = [wish.from, wish.to].map(term);
            let [short, long] = wish.prices;
            program.prefer(from, to, wish.offset + before - after, short, long);
        }
        let per_term = site.ranked.map_or(WORK_PER_TERM, |_| RANKED_WORK_PER_TERM);
        let budget =
            (FREE_WORK + per_term * program.size() as f64) * site.structure.options.effort.max(1.0);
        let is_large = self.gaps.len() >= MANY_GAPS && !self.fixed.contains(&true);
        let mut start = if is_large { firm_start(self) } else { self.start.clone() };
        start.push(0);
        let Ok(values) = program.solve(start, crate::solve::Budget::of(budget as u64), Ties::Stay)
        else {
            return self.now.clone();
        };
        let value = |(variable, offset): (usize, Coord)| values[variable] + offset - values[origin];
        (0..origin).map(term).map(value).collect()
    }
}
