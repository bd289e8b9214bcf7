//! Anneals a placement for the drawing that it will give: few crossings, few bends, short edges.
//!
//! Neither paper has this step; their costs see only length. Takes items that do not overlap, and
//! returns a placement that costs no more on the [`Board`].

use rand::{Rng, RngExt};

use super::board::{Board, STEP, Zones};
use super::knob;
use super::net::Net;
use super::raster::{Cell, per_axis};
use super::trees::HangingTrees;
use crate::random::Random;

/// How many temperatures the annealing passes through.
const STAGES: u64 = 32;
const COLDEST: f64 = 0.1;

/// How hard to anneal.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Schedule {
    /// The first temperature, in cell lengths of wire.
    pub heat: f64,
    /// A unit is a look at one cell, a few nanoseconds.
    pub work: u64,
}

#[derive(Debug, Clone)]
pub(crate) struct Placement {
    pub cells: Vec<Cell>,
    pub cost: i64,
}

pub(crate) fn refine(
    net: &Net,
    zones: &Zones,
    cells: Vec<Cell>,
    schedule: Schedule,
    random: &mut Random,
) -> Placement {
    let board = Board::new(net, zones, &cells);
    let mut best = Placement {
        cells,
        cost: board.cost,
    };
    let mut annealer = Annealer {
        net,
        trees: HangingTrees::of(net),
        board,
        random,
        allowances: [0; 32],
        lifted: Vec::new(),
        k: [
            knob("OFFERS", 6.0) as u32,
            knob("PSHIFT", 6.0) as u32,
            knob("PSWAP", 6.0) as u32,
            knob("PTREE", 2.0) as u32,
            knob("PPATCH", 2.0) as u32,
            knob("PSLIDE", 2.0) as u32,
            knob("PATCH", 5.0) as u32,
        ],
    };
    annealer.board.work = 0;
    let mut items = (0..net.len()).cycle();
    for stage in 1..=STAGES {
        let progress = stage as f64 / STAGES as f64;
        annealer.set_temperature(
            schedule.heat + (knob("COLD", COLDEST).min(schedule.heat) - schedule.heat) * progress,
        );
        while annealer.board.work < schedule.work / STAGES * stage {
            annealer.disturb(items.next().unwrap_or(0));
        }
        if annealer.board.cost < best.cost {
            (best.cells, best.cost) = (annealer.board.cells(), annealer.board.cost);
        }
    }
    best
}

struct Annealer<'a> {
    net: &'a Net,
    trees: HangingTrees,
    board: Board<'a>,
    random: &'a mut Random,
    /// Quantiles of the rise in cost that the temperature allows.
    allowances: [i64; 32],
    /// The items of the move under way, and where they came from.
    lifted: Vec<(usize, Cell)>,
    k: [u32; 7],
}

impl Annealer<'_> {
    fn set_temperature(&mut self, temperature: f64) {
        let count = self.allowances.len() as f64;
        for (index, allowance) in self.allowances.iter_mut().enumerate() {
            let quantile = -libm::log((index as f64 + 0.5) / count);
            *allowance = (quantile * temperature * STEP as f64) as i64;
        }
    }

    fn allowance(&mut self) -> i64 {
        self.allowances[self.random.next_u32() as usize % self.allowances.len()]
    }

    /// Tries one move that starts at an item.
    fn disturb(&mut self, item: usize) {
        let limit = self.board.cost + self.allowance();
        self.board.work += 8;
        let k = self.k;
        let r = self
            .random
            .random_range(0..k[1] + k[2] + k[3] + k[4] + k[5]);
        let done = if r < k[1] {
            return self.shift(item);
        } else if r < k[1] + k[2] {
            self.displace(item, limit)
        } else if r < k[1] + k[2] + k[3] {
            self.regrow_tree(item, limit)
        } else if r < k[1] + k[2] + k[3] + k[4] {
            self.rebuild_around(item, limit)
        } else {
            self.slide(item, limit)
        };
        if done.is_none() {
            self.undo();
        }
        self.lifted.clear();
    }

    /// Moves an item to a free cell.
    fn shift(&mut self, item: usize) {
        let (home, before) = (self.board.patch(item).at, self.board.cost);
        self.board.lift(item);
        let limit = before + self.allowance();
        if self.seat(item, None, limit).is_none() {
            self.board.put(item, home);
        }
    }

    /// Gives an item the place of another, which takes the place left free or a better one.
    fn displace(&mut self, item: usize, limit: i64) -> Option<()> {
        let (home, target) = (self.board.patch(item).at, self.propose(item)?);
        let other = self.board.occupant(target).filter(|&other| other != item)?;
        self.lift(item);
        self.lift(other);
        self.put_within(item, target, limit)?;
        self.seat(other, Some(home), limit)
    }

    /// Takes away the tree that hangs by an item, and grows it again from its root.
    fn regrow_tree(&mut self, root: usize, limit: i64) -> Option<()> {
        for index in 0..self.trees.below(root).len() {
            self.lift(self.trees.below(root)[index]);
        }
        for index in 0..self.lifted.len() {
            self.seat(self.lifted[index].0, None, limit)?;
        }
        Some(())
    }

    /// Takes away a short walk through the graph, and seats its items again.
    fn rebuild_around(&mut self, item: usize, limit: i64) -> Option<()> {
        self.lift_walk(item);
        for index in 0..self.lifted.len() {
            let (item, home) = self.lifted[index];
            self.seat(item, (index > 0).then_some(home), limit)?;
        }
        Some(())
    }

    /// Moves an item by one cell, with the items in its way and those that hang by them.
    fn slide(&mut self, item: usize, limit: i64) -> Option<()> {
        let bits = self.random.next_u32();
        let (axis, step) = ((bits & 1) as usize, (bits & 2) as i32 - 1);
        let moved = |mut cell: Cell| {
            cell[axis] += step;
            cell
        };
        self.lift(item);
        let mut next = 0;
        while let Some(&(item, home)) = self.lifted.get(next) {
            next += 1;
            if next > 12 {
                return None;
            }
            if let Some(other) = self.board.occupant(moved(home)) {
                self.lift(other);
            }
            for lead in &self.net.leads[item] {
                if self.board.is_standing(lead.other) {
                    let at = self.board.patch(lead.other).at;
                    let level = at[axis] == home[axis];
                    if level || self.net.leads[lead.other].len() == 1 {
                        self.lift(lead.other);
                    }
                }
            }
        }
        for index in 0..self.lifted.len() {
            let (item, home) = self.lifted[index];
            self.board.fits(item, moved(home)).then_some(())?;
            self.board.put(item, moved(home));
        }
        (self.board.cost < limit).then_some(())
    }

    fn lift_walk(&mut self, mut item: usize) {
        self.lift(item);
        for _ in 0..self.random.random_range(1..=self.k[6]) {
            let leads = &self.net.leads[item];
            if leads.is_empty() {
                return;
            }
            let next = leads[self.random.random_range(0..leads.len())].other;
            if self.board.is_standing(next) && self.net.leads[next].len() <= 4 {
                self.lift(next);
                item = next;
            }
        }
    }

    fn lift(&mut self, item: usize) {
        self.lifted.push((item, self.board.patch(item).at));
        self.board.lift(item);
    }

    fn undo(&mut self) {
        for &(item, _) in &self.lifted {
            if self.board.is_standing(item) {
                self.board.lift(item);
            }
        }
        for &(item, home) in &self.lifted {
            self.board.put(item, home);
        }
    }

    fn put_within(&mut self, item: usize, at: Cell, limit: i64) -> Option<()> {
        self.board.fits(item, at).then_some(())?;
        self.board.price(item, at, limit - self.board.cost)?;
        self.board.put(item, at);
        Some(())
    }

    /// Stands a lifted item at the best of a few cells, if the whole then costs less than `limit`.
    fn seat(&mut self, item: usize, offer: Option<Cell>, limit: i64) -> Option<()> {
        let (mut best, mut room) = (None, limit - self.board.cost);
        let last = self.board.patch(item).at;
        for round in 0..self.k[0] {
            let Some(at) = offer.filter(|_| round == 0).or_else(|| self.propose(item)) else {
                continue;
            };
            if (at != last || offer == Some(at) || self.lifted.len() > 1)
                && self.board.fits(item, at)
                && let Some(price) = self.board.price(item, at, room)
            {
                (best, room) = (Some(at), price);
            }
        }
        self.board.put(item, best?);
        Some(())
    }

    /// A cell that may suit an item: in line with a neighbour or with two, or near where it is.
    fn propose(&mut self, item: usize) -> Option<Cell> {
        self.board.work += 3;
        let [kind, first, second, way, dx, dy, ..] = self.random.next_u64().to_le_bytes();
        let (own, leads) = (self.board.patch(item), &self.net.leads[item]);
        let neighbour = |pick: u8| {
            let lead = leads.get((usize::from(pick) * leads.len()) >> 8)?;
            (self.board.is_standing(lead.other)).then(|| self.board.patch(lead.other))
        };
        let near = |bits: u8| [-2, -1, -1, 0, 0, 1, 1, 2][usize::from(bits % 8)];
        let Some(anchor) = neighbour(first)
            .or_else(|| neighbour(first ^ 128))
            .filter(|_| kind % 8 < 6)
        else {
            return Some([own.at[0] + near(dx), own.at[1] + near(dy)]);
        };
        let mut at = per_axis(|axis| {
            let spare = anchor.span[axis] - own.span[axis];
            anchor.at[axis] + spare.min(0) + ((i32::from([dx, dy][axis]) * (spare.abs() + 1)) >> 8)
        });
        let axis = usize::from(way & 1);
        let clear = [0, 0, 0, 0, 1, 1, 2, 3][usize::from(way >> 5)];
        at[axis] = match neighbour(second) {
            Some(other) if kind % 8 < 2 && other != anchor => other.at[axis],
            _ if way & 2 == 0 => anchor.end(axis) + clear,
            _ => anchor.at[axis] - own.span[axis] - clear,
        };
        if kind >> 5 == 0 {
            at[1 - axis] += near(second);
        }
        Some(at)
    }
}
