//! The linear program of one pass: separation constraints, which must hold, and soft constraints.
//!
//! Every separation points from an earlier variable to a later one in the present order. So they
//! form no cycle, and can all be kept as long as boxes may move.

use super::drawing::{Drawing, Var};
use super::objective::{Term, Weight};
use super::start::firm_start;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{Coord, Dim, EPSILON, STEP, Span};
use crate::solve::simplex::{Program, Ties};
use crate::solve::{Buckets, Budget};

/// Units of simplex work that any pass gets.
const FREE_WORK: f64 = 1_000_000.0;

/// With fewer separations than this the simplex reaches the optimum from any start.
const MANY_SEPARATIONS: usize = 2_000;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Separation {
    pub low: u32,
    pub high: u32,
    /// It was inferred from the variables' being neighbours, and yields to one that was stated.
    inferred: bool,
    pub least: Coord,
    /// The cost of each unit beyond.
    pub weight: Weight,
}

/// A cost for each unit by which `to - from` is below `offset`, and one for each above.
#[derive(Debug, Clone, Copy)]
pub(super) struct SoftConstraint {
    pub from: Var,
    pub to: Var,
    pub offset: Coord,
    pub weights: [Weight; 2],
}

pub(super) struct Problem {
    pub dim: Dim,
    /// Where the variables are now.
    pub now: Vec<Coord>,
    /// Where the search starts; for fixed variables, where they stay.
    pub start: Vec<Coord>,
    pub fixed: Vec<bool>,
    pub separations: Vec<Separation>,
    pub soft: Vec<SoftConstraint>,
}

impl Problem {
    pub(super) fn new(drawing: &Drawing, dim: Dim) -> Self {
        let now = drawing.at[dim].clone();
        Self {
            dim,
            start: now.clone(),
            fixed: vec![false; now.len()],
            now,
            separations: Vec::new(),
            soft: Vec::new(),
        }
    }

    /// A variable for this pass alone.
    pub(super) fn add_var(&mut self, at: Coord) -> Var {
        self.now.push(at);
        self.start.push(at);
        self.fixed.push(false);
        self.now.len() - 1
    }

    /// Holds a variable within a span where it lies already, whatever gaps must shrink for that.
    pub(super) fn confine(&mut self, var: Var, span: Span) {
        if span.length() == 0 {
            self.fixed[var] = true;
            return;
        }
        let [low, high] = [span.low - STEP, span.high + STEP].map(|at| self.add_var(at));
        self.fixed[low..=high].fill(true);
        self.keep_apart(low, var, 0);
        self.keep_apart(var, high, 0);
    }

    pub(super) fn place_in_order(&self, var: Var) -> (Coord, Var) {
        (self.now[var], var)
    }

    /// Never less than an epsilon, or the next pass would not know the order.
    pub(super) fn keep_apart(&mut self, low: Var, high: Var, least: Coord) {
        self.add([low, high], least.max(EPSILON), 0, false);
    }

    /// Keeps two variables apart, and charges for each unit beyond `least`.
    pub(super) fn pull(&mut self, low: Var, high: Var, least: Coord, term: Term) {
        self.add([low, high], least, term.weight(), false);
    }

    pub(super) fn infer(&mut self, low: Var, high: Var, least: Coord) {
        self.add([low, high], least, 0, true);
    }

    /// Variables that are out of order belong to boxes that overlap, and are left so.
    fn add(&mut self, [low, high]: [Var; 2], least: Coord, weight: Weight, inferred: bool) {
        if self.place_in_order(low) < self.place_in_order(high) {
            let (low, high) = (low as u32, high as u32);
            self.separations.push(Separation { low, high, inferred, least, weight });
        }
    }

    /// Charges for each unit by which `to - from` differs from `offset`.
    pub(super) fn prefer(&mut self, from: Var, to: Var, offset: Coord, term: Term) {
        self.soft.push(SoftConstraint { from, to, offset, weights: [term.weight(); 2] });
    }

    pub(super) fn prefer_at_least(&mut self, from: Var, to: Var, offset: Coord, term: Term) {
        self.soft.push(SoftConstraint { from, to, offset, weights: [term.weight(), 0] });
    }

    /// Leaves one separation for each pair of variables that can move against each other.
    pub(super) fn merge_separations(&mut self) {
        let fixed = &self.fixed;
        self.separations.retain(|gap| !fixed[gap.low as usize] || !fixed[gap.high as usize]);
        let keyed = self.separations.iter().map(|&gap| (gap.low as Var, gap));
        let mut by_low = Buckets::new(fixed.len(), keyed);
        for low in 0..fixed.len() {
            by_low[low].sort_unstable_by_key(|gap| (gap.high, gap.inferred));
        }
        self.separations.copy_from_slice(by_low.all());
        self.separations.dedup_by(|next, gap| {
            let same = (next.low, next.high) == (gap.low, gap.high);
            if same && next.inferred == gap.inferred {
                gap.least = gap.least.max(next.least);
                gap.weight += next.weight;
            }
            same
        });
    }

    /// The coordinates of least cost, if any are feasible. Fixed variables are offsets from an origin.
    pub(super) fn solve(&self, input: &Input) -> Option<Vec<Coord>> {
        let origin = self.start.len();
        let resolve = |var: Var| match self.fixed[var] {
            true => (origin, self.start[var]),
            false => (var, 0),
        };
        let mut program = Program::new(origin + 1);
        for gap in &self.separations {
            let [(low, below), (high, above)] = [gap.low, gap.high].map(|var| resolve(var as Var));
            program.pull(low, high, gap.least + below - above, gap.weight);
        }
        for &SoftConstraint { from, to, offset, weights: [short, long] } in &self.soft {
            let [(from, before), (to, after)] = [from, to].map(resolve);
            program.prefer(from, to, offset + before - after, short, long);
        }

        let budget = Budget::linear(FREE_WORK, input.policy.work_per_term, program.size())
            .times(input.structure.options.effort.max(1.0));
        let is_large = self.separations.len() >= MANY_SEPARATIONS && !self.fixed.contains(&true);
        let mut start = if is_large { firm_start(self) } else { self.start.clone() };
        start.push(0);
        let values = program.solve(start, budget, Ties::Stay).ok()?;
        let value = |(variable, offset): (usize, Coord)| values[variable] + offset - values[origin];
        Some((0..origin).map(resolve).map(value).collect())
    }
}
