//! Places variables on a line so that given pairs keep a least distance, at least quadratic cost.
//!
//! [`project`] is variable placement with separation constraints (Dwyer, Marriott and Stuckey,
//! "Fast node overlap removal", 2005): variables joined by tight constraints move as one block,
//! blocks merge where a constraint is violated and split where a multiplier is negative.
//! [`contract`] minimises squared spring lengths by accelerated gradient projection on top of it.
//!
//! Constraints must not form a cycle. They always hold in the result; the cost is the least
//! possible unless a work limit, linear in the input, ends the search first.

use super::{Buckets, Budget};

const TOLERANCE: f64 = 1e-7;
/// How many visits each variable and constraint may get in one projection.
const VISITS: f64 = 400.0;
const NONE: usize = usize::MAX;

/// Demands `x[right] - x[left] >= gap`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Separation {
    pub left: usize,
    pub right: usize,
    pub gap: f64,
}

/// Costs `weight * (x[to] - x[from] - rest)²`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Spring {
    pub from: usize,
    pub to: usize,
    pub rest: f64,
    pub weight: f64,
}

/// Minimises the sum of `weight * (x - desired)²`. Weights are positive.
pub(crate) fn project(desired: &[f64], weights: &[f64], constraints: &[Separation]) -> Vec<f64> {
    let mut placed = desired.to_vec();
    Blocks::new(weights, constraints).project(desired, &mut placed);
    placed
}

/// Takes up to `steps` steps from `start` towards the least cost of the springs. The steps needed
/// grow with the length of the longest chain of springs. Whatever no spring holds stays near its start.
pub(crate) fn contract(
    start: &[f64],
    springs: &[Spring],
    constraints: &[Separation],
    steps: usize,
) -> Vec<f64> {
    // Twice the diagonal bounds a Laplacian, so a step scaled by it never overshoots.
    let mut stiffness = vec![1e-3; start.len()];
    for spring in springs {
        stiffness[spring.from] += 2.0 * spring.weight;
        stiffness[spring.to] += 2.0 * spring.weight;
    }
    let mut blocks = Blocks::new(&stiffness, constraints);
    let mut placed = start.to_vec();
    blocks.project(start, &mut placed);
    let (mut previous, mut ahead, mut desired) = (placed.clone(), placed.clone(), placed.clone());
    for step in 0..steps {
        desired.copy_from_slice(&ahead);
        for spring in springs {
            let pull = spring.weight * (ahead[spring.to] - ahead[spring.from] - spring.rest);
            desired[spring.from] += pull / stiffness[spring.from];
            desired[spring.to] -= pull / stiffness[spring.to];
        }
        std::mem::swap(&mut previous, &mut placed);
        blocks.project(&desired, &mut placed);
        let momentum = step as f64 / (step as f64 + 3.0);
        let mut moved = 0.0_f64;
        for ((ahead, &now), &before) in ahead.iter_mut().zip(&placed).zip(&previous) {
            moved = moved.max((now - *ahead).abs());
            *ahead = now + momentum * (now - before);
        }
        if moved < 1e-5 {
            break;
        }
    }
    placed
}

/// Variables that move together. It is stored at the index of one of them.
#[derive(Clone, Copy, Default)]
struct Block {
    size: usize,
    weight: f64,
    /// Where offset 0 lies: the weighted mean of what the members desire.
    position: f64,
}

/// A forest of tight constraints, kept from one projection to the next.
struct Blocks<'a> {
    weights: &'a [f64],
    /// Those into a variable come before those out of it.
    constraints: Vec<Separation>,
    tight: Vec<bool>,
    incident: Buckets<usize>,
    blocks: Vec<Block>,
    block_of: Vec<usize>,
    offset: Vec<f64>,
    /// The last block walked: each variable, after its parent, with the constraint to that parent.
    walk: Vec<(usize, usize)>,
    /// For the last block weighed: how hard each variable's subtree pulls to the left.
    pull: Vec<f64>,
    budget: Budget,
}

impl<'a> Blocks<'a> {
    fn new(weights: &'a [f64], constraints: &[Separation]) -> Self {
        let count = weights.len();
        let constraints = in_topological_order(count, constraints);
        let ends = constraints.iter().enumerate();
        let ends = ends.flat_map(|(index, c)| [(c.left, index), (c.right, index)]);
        let incident = Buckets::new(count, ends);
        Self {
            weights,
            tight: vec![false; constraints.len()],
            constraints,
            incident,
            blocks: vec![Block::default(); count],
            block_of: vec![NONE; count],
            offset: vec![0.0; count],
            walk: Vec::new(),
            pull: vec![0.0; count],
            budget: Budget::of(0),
        }
    }

    fn project(&mut self, desired: &[f64], placed: &mut [f64]) {
        self.budget =
            Budget::linear(50.0 * VISITS, VISITS, self.weights.len() + self.constraints.len());
        self.regroup(desired);
        while self.satisfy(desired) && self.regroup(desired) {}
        for (variable, place) in placed.iter_mut().enumerate() {
            *place = self.position(variable);
        }
        for constraint in &self.constraints {
            let least = placed[constraint.left] + constraint.gap;
            placed[constraint.right] = placed[constraint.right].max(least);
        }
    }

    fn position(&self, variable: usize) -> f64 {
        self.blocks[self.block_of[variable]].position + self.offset[variable]
    }

    fn violation(&self, index: usize) -> f64 {
        let Separation { left, right, gap } = self.constraints[index];
        self.position(left) + gap - self.position(right)
    }

    /// Puts every block at its best place, and splits those whose halves would rather part.
    /// Returns whether any did.
    fn regroup(&mut self, desired: &[f64]) -> bool {
        self.block_of.fill(NONE);
        let mut split = false;
        for root in 0..desired.len() {
            if self.block_of[root] != NONE {
                continue;
            }
            self.form_block(root, desired);
            self.weigh(desired);
            let multipliers = self.walk[1..].iter().map(|&step| self.multiplier(step));
            let weakest = multipliers.min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, index)) = weakest.filter(|weakest| weakest.0 < -TOLERANCE) {
                self.tight[index] = false;
                self.form_block(self.constraints[index].left, desired);
                self.form_block(self.constraints[index].right, desired);
                split = true;
            }
        }
        split
    }

    /// Makes violated constraints tight until none is left. Returns false if work ran out.
    fn satisfy(&mut self, desired: &[f64]) -> bool {
        let count = self.constraints.len();
        let mut backwards = false;
        while !self.budget.is_spent() {
            self.budget.spend(count as u64);
            let mut settled = true;
            for step in 0..count {
                // A merge disturbs constraints on both sides, so sweeps alternate.
                let index = if backwards { count - 1 - step } else { step };
                if self.violation(index) > TOLERANCE && !self.budget.is_spent() {
                    settled = false;
                    let Separation { left, right, .. } = self.constraints[index];
                    if self.block_of[left] == self.block_of[right] {
                        self.exchange(index, desired);
                    } else {
                        self.merge(index);
                    }
                }
            }
            if settled {
                return true;
            }
            backwards = !backwards;
        }
        false
    }

    /// Joins the two blocks of a constraint, renumbering the smaller.
    fn merge(&mut self, index: usize) {
        let Separation { left, right, gap } = self.constraints[index];
        let size = |variable: usize| self.blocks[self.block_of[variable]].size;
        let shift = self.offset[left] + gap - self.offset[right];
        let (stays, moves, shift) =
            if size(left) >= size(right) { (left, right, shift) } else { (right, left, -shift) };
        let (home, gone) = (self.block_of[stays], self.blocks[self.block_of[moves]]);
        self.walk_from(moves);
        for &(variable, _) in &self.walk {
            self.block_of[variable] = home;
            self.offset[variable] += shift;
        }
        let block = &mut self.blocks[home];
        block.size += gone.size;
        block.weight += gone.weight;
        block.position += (gone.position - shift - block.position) * gone.weight / block.weight;
        self.tight[index] = true;
    }

    /// Tightens a constraint inside a block, releasing the weakest that holds its ends too close.
    fn exchange(&mut self, index: usize, desired: &[f64]) {
        let Separation { left, right, .. } = self.constraints[index];
        self.walk_from(left);
        self.weigh(desired);
        let mut on_path = right;
        let mut weakest = (f64::INFINITY, NONE);
        for &(variable, via) in self.walk[1..].iter().rev() {
            if variable == on_path {
                on_path = self.other_end(via, variable);
                let candidate = self.multiplier((variable, via));
                if self.constraints[via].right == variable && candidate.0 < weakest.0 {
                    weakest = candidate;
                }
            }
        }
        if let Some(tight) = self.tight.get_mut(weakest.1) {
            *tight = false;
            self.tight[index] = true;
            self.form_block(left, desired);
        }
    }

    fn other_end(&self, index: usize, variable: usize) -> usize {
        self.constraints[index].left + self.constraints[index].right - variable
    }

    fn walk_from(&mut self, root: usize) {
        self.walk.clear();
        self.walk.push((root, NONE));
        let mut next = 0;
        while let Some(&(variable, via)) = self.walk.get(next) {
            next += 1;
            for &index in &self.incident[variable] {
                if self.tight[index] && index != via {
                    self.walk.push((self.other_end(index, variable), index));
                }
            }
        }
        self.budget.spend(next as u64);
    }

    fn form_block(&mut self, root: usize, desired: &[f64]) {
        self.walk_from(root);
        let (mut weight, mut moment) = (0.0, 0.0);
        for &(variable, via) in &self.walk {
            self.offset[variable] = match self.constraints.get(via) {
                None => 0.0,
                Some(tight) if tight.right == variable => self.offset[tight.left] + tight.gap,
                Some(tight) => self.offset[tight.right] - tight.gap,
            };
            self.block_of[variable] = root;
            weight += self.weights[variable];
            moment += self.weights[variable] * (desired[variable] - self.offset[variable]);
        }
        self.blocks[root] = Block { size: self.walk.len(), weight, position: moment / weight };
    }

    fn weigh(&mut self, desired: &[f64]) {
        for &(variable, _) in &self.walk {
            self.pull[variable] =
                self.weights[variable] * (self.position(variable) - desired[variable]);
        }
        for &(variable, via) in self.walk[1..].iter().rev() {
            let parent = self.other_end(via, variable);
            self.pull[parent] += self.pull[variable];
        }
    }

    /// How hard the two sides of a step of the walk press together, and the step's constraint.
    fn multiplier(&self, (variable, via): (usize, usize)) -> (f64, usize) {
        let is_right = self.constraints[via].right == variable;
        let pull = self.pull[variable];
        (if is_right { pull } else { -pull }, via)
    }
}

fn in_topological_order(count: usize, constraints: &[Separation]) -> Vec<Separation> {
    let outgoing =
        Buckets::new(count, constraints.iter().enumerate().map(|(index, c)| (c.left, index)));
    let mut waiting = vec![0_usize; count];
    for constraint in constraints {
        waiting[constraint.right] += 1;
    }
    let mut ready: Vec<usize> = (0..count).filter(|&free| waiting[free] == 0).collect();
    let mut ordered = Vec::with_capacity(constraints.len());
    while let Some(variable) = ready.pop() {
        for &index in &outgoing[variable] {
            let constraint = constraints[index];
            ordered.push(constraint);
            waiting[constraint.right] -= 1;
            if waiting[constraint.right] == 0 {
                ready.push(constraint.right);
            }
        }
    }
    debug_assert_eq!(ordered.len(), constraints.len(), "constraints form a cycle");
    ordered
}

#[cfg(test)]
mod tests;
