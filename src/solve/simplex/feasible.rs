//! Values that keep a program's constraints, whatever they cost.

use std::collections::VecDeque;

use super::{Arc, Infeasible, Program, WALL};
use crate::solve::Buckets;

/// A program's constraints, arranged for finding several sets of feasible values.
pub(crate) struct Region {
    rightwards: LongestPaths,
    leftwards: LongestPaths,
}

impl Region {
    pub(crate) fn of(program: &Program) -> Self {
        let rightwards = LongestPaths::rightwards(program, 0..program.variables as u32);
        let next = constraints(program).map(|arc| (arc.to as usize, (arc.from, arc.gap)));
        let leftwards = LongestPaths {
            next: Buckets::new(program.variables, next),
            order: rightwards.order.iter().rev().copied().collect(),
        };
        Self { rightwards, leftwards }
    }

    /// The least feasible values that are nowhere below `floor`.
    pub(crate) fn least(&self, floor: Vec<i64>) -> Result<Vec<i64>, Infeasible> {
        self.rightwards.raise(floor)
    }

    /// The greatest feasible values that are nowhere above `ceiling`.
    pub(crate) fn greatest(&self, ceiling: Vec<i64>) -> Result<Vec<i64>, Infeasible> {
        let negated = |values: Vec<i64>| values.into_iter().map(|value| -value).collect();
        self.leftwards.raise(negated(ceiling)).map(negated)
    }

    /// Feasible values near `wanted`: midway between raising them and lowering them.
    pub(crate) fn nearest(&self, wanted: Vec<i64>) -> Result<Vec<i64>, Infeasible> {
        let (raised, lowered) = (self.least(wanted.clone())?, self.greatest(wanted)?);
        Ok(raised.into_iter().zip(lowered).map(|(a, b)| (a + b).div_euclid(2)).collect())
    }
}

fn constraints(program: &Program) -> impl Iterator<Item = &Arc> + Clone {
    program.arcs.iter().filter(|arc| arc.below == -WALL)
}

pub(super) struct LongestPaths {
    /// For each variable, those that must lie beyond it, and how far.
    next: Buckets<(u32, i64)>,
    /// Topological, but for cycles.
    order: Vec<u32>,
}

impl LongestPaths {
    /// The order is the reverse postorder of a search from each of `starts`.
    pub(super) fn rightwards(program: &Program, starts: impl IntoIterator<Item = u32>) -> Self {
        let next = constraints(program).map(|arc| (arc.from as usize, (arc.to, arc.gap)));
        let next = Buckets::new(program.variables, next);
        let mut seen = vec![false; program.variables];
        let (mut order, mut path) = (Vec::with_capacity(program.variables), Vec::new());
        for start in starts {
            if !std::mem::replace(&mut seen[start as usize], true) {
                path.push((start, next[start as usize].iter()));
            }
            while let Some((variable, rest)) = path.last_mut() {
                if let Some(&(other, _)) = rest.find(|&&(other, _)| !seen[other as usize]) {
                    seen[other as usize] = true;
                    path.push((other, next[other as usize].iter()));
                } else {
                    order.push(*variable);
                    path.pop();
                }
            }
        }
        order.reverse();
        Self { next, order }
    }

    /// Label correction, which is one pass where the constraints have no cycle.
    pub(super) fn raise(&self, mut values: Vec<i64>) -> Result<Vec<i64>, Infeasible> {
        let count = self.order.len();
        let mut queue: VecDeque<u32> = self.order.clone().into();
        let (mut queued, mut hops) = (vec![true; count], vec![0_u32; count]);
        while let Some(variable) = queue.pop_front().map(|variable| variable as usize) {
            queued[variable] = false;
            for &(other, gap) in &self.next[variable] {
                let (raised, least) = (other as usize, values[variable] + gap);
                if values[raised] < least {
                    (values[raised], hops[raised]) = (least, hops[variable] + 1);
                    if hops[raised] as usize >= count {
                        return Err(Infeasible);
                    }
                    if !std::mem::replace(&mut queued[raised], true) {
                        queue.push_back(other);
                    }
                }
            }
        }
        Ok(values)
    }
}
