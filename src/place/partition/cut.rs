//! Improves a cut by the passes of Fiduccia and Mattheyses (1982).
//!
//! A pass moves each vertex at most once, the best gain first even when it is a loss, and keeps the
//! best prefix of its moves. Exact balance would forbid every move, so a pass may overstep it by
//! one vertex, and prefixes rank by their balance before their cost.

use super::block::{Balance, Block};
use super::gains::Gains;

const MOST_PASSES: usize = 6;

/// Lower is better: how far the balance is missed, then the cost.
pub(super) type Score = (i64, i64);

/// The working space of the passes.
pub(super) struct Cutter {
    /// For the vertices on each side.
    buckets: [Gains; 2],
    gains: Vec<i64>,
    locked: Vec<bool>,
    moves: Vec<usize>,
}

impl Cutter {
    pub(super) fn new() -> Self {
        Self {
            buckets: [Gains::new(), Gains::new()],
            gains: Vec::new(),
            locked: Vec::new(),
            moves: Vec::new(),
        }
    }

    /// `sides` is true for the second side. With unit weights, the result is balanced.
    pub(super) fn improve(&mut self, block: &Block, balance: Balance, sides: &mut [bool]) -> Score {
        let mut score = Score::default();
        for _ in 0..MOST_PASSES {
            score = self.pass(block, balance, sides);
            if self.moves.is_empty() {
                break;
            }
        }
        score
    }

    fn pass(&mut self, block: &Block, balance: Balance, sides: &mut [bool]) -> Score {
        let (mut weight, mut cost) = self.start_pass(block, sides);
        let (mut best, mut kept) = ((balance.excess(weight), cost), 0);
        // Long runs of losses seldom pay.
        let patience = 8 + block.len().isqrt() * 3;
        while self.moves.len() < kept + patience {
            let Some(vertex) = self.choose(balance, weight) else {
                break;
            };
            cost -= self.gains[vertex];
            weight += if sides[vertex] { -1 } else { 1 } * block.weights[vertex];
            self.shift(block, vertex, sides);
            if (balance.excess(weight), cost) < best {
                (best, kept) = ((balance.excess(weight), cost), self.moves.len());
            }
        }
        for vertex in self.moves.drain(kept..) {
            sides[vertex] = !sides[vertex];
        }
        best
    }

    /// Files every vertex. Returns the weight of the second side, and the cost.
    fn start_pass(&mut self, block: &Block, sides: &[bool]) -> (i64, i64) {
        self.buckets.iter_mut().for_each(Gains::clear);
        self.moves.clear();
        self.gains.clear();
        self.locked.clear();
        self.locked.resize(block.len(), false);
        let (mut weight, mut cost) = (0, 0);
        for (vertex, &side) in sides.iter().enumerate() {
            let (mut cut, mut uncut) = (0, 0);
            for edge in &block.adjacent[vertex] {
                let is_cut = sides[edge.other as usize] != side;
                *(if is_cut { &mut cut } else { &mut uncut }) += i64::from(edge.cost);
            }
            let bias = block.biases[vertex];
            if side {
                weight += block.weights[vertex];
                cost += cut + bias;
            }
            let gain = cut - uncut + if side { bias } else { -bias };
            self.gains.push(gain);
            self.buckets[usize::from(side)].file(vertex, gain);
        }
        (weight, cost)
    }

    /// The best vertex of a side that is not too light already.
    fn choose(&mut self, balance: Balance, weight: i64) -> Option<usize> {
        let may_give = [weight <= balance.most, weight >= balance.least];
        let is_current = |vertex: usize, gain| !self.locked[vertex] && self.gains[vertex] == gain;
        (self.buckets.iter_mut().zip(may_give))
            .filter_map(|(bucket, may)| may.then(|| bucket.best(is_current))?)
            .max_by_key(|&vertex| self.gains[vertex])
    }

    fn shift(&mut self, block: &Block, vertex: usize, sides: &mut [bool]) {
        sides[vertex] = !sides[vertex];
        self.locked[vertex] = true;
        self.moves.push(vertex);
        for edge in &block.adjacent[vertex] {
            let other = edge.other as usize;
            if !self.locked[other] {
                let sign = if sides[other] == sides[vertex] { -2 } else { 2 };
                self.gains[other] += sign * i64::from(edge.cost);
                self.buckets[usize::from(sides[other])].file(other, self.gains[other]);
            }
        }
    }
}
