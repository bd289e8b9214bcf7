//! Network simplex for integer programs over differences of variables.
//!
//! After Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993),
//! section 2.3. Every step keeps the values feasible, so a run can stop when its budget is spent.
//! Two departures make it faster and steadier. An absolute difference is one arc with two slopes,
//! not an extra variable and two arcs. The basis is a forest, not a spanning tree, so whatever
//! gains nothing by moving stays where it started.

mod feasible;
mod forest;
mod sieve;
#[cfg(test)]
mod tests;

use super::Budget;
use feasible::LongestPaths;
pub(crate) use feasible::Region;
use forest::Forest;

/// The slope of a constraint: steeper than any sum of weights.
const WALL: i64 = i64::MAX / 4;

/// A convex cost on the excess `x[to] - x[from] - gap`, with one slope below zero and one above.
#[derive(Debug, Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    gap: i64,
    below: i64,
    above: i64,
}

impl Arc {
    fn excess(&self, values: &[i64]) -> i64 {
        values[self.to as usize] - values[self.from as usize] - self.gap
    }
}

/// Constraints and costs on differences. Weights are not negative.
#[derive(Debug, Clone, Default)]
pub(crate) struct Program {
    variables: usize,
    arcs: Vec<Arc>,
}

/// The constraints contradict each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Infeasible;

/// What to do where several values cost the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ties {
    Stay,
    /// Stand midway between terms that pull equally hard.
    Centre,
}

impl Program {
    pub(crate) fn new(variables: usize) -> Self {
        Self { variables, arcs: Vec::new() }
    }

    pub(crate) fn add_variable(&mut self) -> usize {
        self.variables += 1;
        self.variables - 1
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// Variables and terms together. One pass over the program costs about this much work.
    pub(crate) fn size(&self) -> usize {
        self.variables + self.arcs.len()
    }

    /// Demands `x[right] - x[left] >= gap`.
    pub(crate) fn separate(&mut self, left: usize, right: usize, gap: i64) {
        self.pull(left, right, gap, 0);
    }

    /// Demands `x[right] - x[left] >= gap`, and charges `weight` for each unit beyond.
    pub(crate) fn pull(&mut self, left: usize, right: usize, gap: i64, weight: i64) {
        self.add(left, right, gap, -WALL, weight);
    }

    /// Charges `weight * |x[b] - x[a] - offset|`.
    pub(crate) fn align(&mut self, a: usize, b: usize, offset: i64, weight: i64) {
        self.prefer(a, b, offset, weight, weight);
    }

    /// Charges `short` for each unit by which `x[b] - x[a]` is below `offset`, and `long` above.
    pub(crate) fn prefer(&mut self, a: usize, b: usize, offset: i64, short: i64, long: i64) {
        if a != b && short + long > 0 {
            self.add(a, b, offset, -short, long);
        }
    }

    fn add(&mut self, from: usize, to: usize, gap: i64, below: i64, above: i64) {
        let (from, to) = (from as u32, to as u32);
        self.arcs.push(Arc { from, to, gap, below, above });
    }

    /// The least feasible values that are nowhere below `floor`, which has one for each variable.
    pub(crate) fn least_values(&self, floor: Vec<i64>) -> Result<Vec<i64>, Infeasible> {
        if self.arcs.iter().all(|arc| arc.below != -WALL || arc.excess(&floor) >= 0) {
            return Ok(floor);
        }
        // From the least on, so that few are raised twice where constraints form cycles.
        let mut starts: Vec<u32> = (0..self.variables as u32).collect();
        starts.sort_by_cached_key(|&variable| floor[variable as usize]);
        LongestPaths::rightwards(self, starts).raise(floor)
    }

    /// What feasible values cost.
    pub(crate) fn cost(&self, values: &[i64]) -> i128 {
        let cost = |arc: &Arc| {
            let excess = arc.excess(values);
            i128::from(excess) * i128::from(if excess < 0 { arc.below } else { arc.above })
        };
        self.arcs.iter().map(cost).sum()
    }

    /// Raises `start` until it is feasible, then lowers the cost until it is least or `budget`
    /// is spent. A unit of work is a look at one arc or variable, a few nanoseconds.
    pub(crate) fn solve(
        &self,
        start: Vec<i64>,
        budget: Budget,
        ties: Ties,
    ) -> Result<Vec<i64>, Infeasible> {
        let values = self.least_values(start)?;
        let incidence = Incidence::of(self);
        let mut forest = Forest::of_tight_arcs(&self.arcs, &incidence, values);
        forest.optimise(budget.left());
        if ties == Ties::Centre {
            forest.centre_ties(budget.left() / 2);
        }
        Ok(forest.into_values())
    }
}

/// For each variable, its arcs and their other ends.
struct Incidence(super::Buckets<(u32, u32)>);

impl Incidence {
    fn of(program: &Program) -> Self {
        let ends = program.arcs.iter().zip(0..).flat_map(|(arc, index)| {
            [(arc.from as usize, (arc.to, index)), (arc.to as usize, (arc.from, index))]
        });
        Self(super::Buckets::new(program.variables, ends))
    }

    fn at(&self, variable: u32) -> &[(u32, u32)] {
        &self.0[variable as usize]
    }
}
