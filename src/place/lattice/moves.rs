//! The moves of the refinement. Each lifts a few items, seats them again, and is undone unless the
//! cost falls, or rises by less than the temperature allows.

use rand::{Rng, RngExt};

use super::estimate::{Estimate, STEP, State};
use super::graph::ItemGraph;
use super::raster::{Cell, Patch, per_axis};
use super::trees::HangingTrees;
use crate::random::Random;

/// How many cells a lifted item considers.
const OFFERS: usize = 6;
/// The most items that slide together.
const LONGEST_SLIDE: usize = 12;
/// An item with more edges is not lifted for a neighbour's sake.
const HUB: usize = 4;

pub(super) struct Annealer<'a> {
    pub estimate: Estimate<'a>,
    graph: &'a ItemGraph,
    trees: HangingTrees,
    random: &'a mut Random,
    /// Quantiles of the rise in cost that the temperature allows.
    allowances: [i64; 32],
    /// The items of the move under way, and where they came from.
    lifted: Vec<(usize, Cell)>,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        graph: &'a ItemGraph,
        estimate: Estimate<'a>,
        random: &'a mut Random,
    ) -> Self {
        Self {
            estimate,
            graph,
            trees: HangingTrees::of(graph),
            random,
            allowances: [0; 32],
            lifted: Vec::new(),
        }
    }

    pub(super) fn set_temperature(&mut self, temperature: f64) {
        let count = self.allowances.len() as f64;
        for (index, allowance) in self.allowances.iter_mut().enumerate() {
            let quantile = -libm::log((index as f64 + 0.5) / count);
            *allowance = (quantile * temperature * STEP as f64) as i64;
        }
    }

    /// Tries one move that starts at an item.
    pub(super) fn disturb(&mut self, item: usize, state: State) {
        let [kind, quantile, ..] = self.random.next_u32().to_le_bytes();
        let limit =
            self.estimate.cost + self.allowances[usize::from(quantile) % self.allowances.len()];
        self.estimate.work += 8;
        let done = match kind % 16 {
            0..5 => self.shift(item, limit),
            5..9 => self.displace(item, limit),
            9..11 => self.regrow_tree(item, limit),
            11..13 => self.slide(item, limit),
            13 if state == State::Obstructed => self.rebuild_around(item, 24, limit),
            _ => self.rebuild_around(item, 5, limit),
        };
        if done.is_none() {
            self.undo();
        }
        self.lifted.clear();
    }

    /// Moves an item to a free cell.
    fn shift(&mut self, item: usize, limit: i64) -> Option<()> {
        self.lift(item);
        self.seat(item, None, limit)
    }

    /// Gives an item the place of another, which takes the place left free or a better one.
    fn displace(&mut self, item: usize, limit: i64) -> Option<()> {
        let (home, target) = (self.estimate.patch(item).at, self.propose(item));
        let other = self.estimate.occupant(target).filter(|&other| other != item)?;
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

    /// Takes away the items nearest to one in the graph, and seats them again from the rim inwards.
    fn rebuild_around(&mut self, centre: usize, most: usize, limit: i64) -> Option<()> {
        let count = self.random.random_range(2..=most);
        self.lift(centre);
        let mut next = 0;
        while let Some(&(item, _)) = self.lifted.get(next) {
            next += 1;
            let neighbours = &self.graph.neighbours[item];
            let (before, after) =
                neighbours.split_at(self.random.random_range(0..=neighbours.len()));
            for neighbour in after.iter().chain(before) {
                let is_hub = self.graph.neighbours[neighbour.item].len() > HUB;
                if self.lifted.len() < count && self.estimate.is_standing(neighbour.item) && !is_hub
                {
                    self.lift(neighbour.item);
                }
            }
        }
        for first in 0..self.lifted.len() {
            let footing = |&index: &usize| {
                let neighbours = self.graph.neighbours[self.lifted[index].0].iter();
                neighbours.filter(|neighbour| self.estimate.is_standing(neighbour.item)).count()
            };
            let surest = (first..self.lifted.len()).max_by_key(footing)?;
            self.estimate.work += (self.lifted.len() - first) as u64;
            self.lifted.swap(first, surest);
            let (item, home) = self.lifted[first];
            self.seat(item, (item != centre).then_some(home), limit)?;
        }
        Some(())
    }

    /// Moves an item by one cell. With it go the items in its way, its leaves, and the neighbours
    /// that would fall out of line.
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
            if self.lifted.len() > LONGEST_SLIDE {
                return None;
            }
            if let Some(other) = self.estimate.occupant(moved(home)) {
                self.lift(other);
            }
            for neighbour in &self.graph.neighbours[item] {
                if self.estimate.is_standing(neighbour.item) {
                    let at = self.estimate.patch(neighbour.item).at;
                    let level = at[axis] == home[axis];
                    if level || self.graph.neighbours[neighbour.item].len() == 1 {
                        self.lift(neighbour.item);
                    }
                }
            }
        }
        for index in 0..self.lifted.len() {
            let (item, home) = self.lifted[index];
            self.estimate.fits(item, moved(home)).then_some(())?;
            self.estimate.put(item, moved(home));
        }
        (self.estimate.cost < limit).then_some(())
    }

    fn lift(&mut self, item: usize) {
        self.lifted.push((item, self.estimate.patch(item).at));
        self.estimate.lift(item);
    }

    fn undo(&mut self) {
        for &(item, _) in &self.lifted {
            if self.estimate.is_standing(item) {
                self.estimate.lift(item);
            }
        }
        for &(item, home) in &self.lifted {
            self.estimate.put(item, home);
        }
    }

    fn put_within(&mut self, item: usize, at: Cell, limit: i64) -> Option<()> {
        self.estimate.fits(item, at).then_some(())?;
        self.estimate.price(item, at, limit - self.estimate.cost)?;
        self.estimate.put(item, at);
        Some(())
    }

    /// Stands a lifted item at the best of a few cells, if the whole then costs less than `limit`.
    fn seat(&mut self, item: usize, mut offer: Option<Cell>, limit: i64) -> Option<()> {
        let (mut best, mut room) = (None, limit - self.estimate.cost);
        let home = self.estimate.patch(item).at;
        for _ in 0..OFFERS {
            let at = offer.take().unwrap_or_else(|| self.propose(item));
            let changes_nothing = at == home && self.lifted.len() == 1;
            if !changes_nothing
                && self.estimate.fits(item, at)
                && let Some(price) = self.estimate.price(item, at, room)
            {
                (best, room) = (Some(at), price);
            }
        }
        self.estimate.put(item, best?);
        Some(())
    }

    /// A cell that may suit an item: in line with a neighbour or with two, or near where it is.
    fn propose(&mut self, item: usize) -> Cell {
        self.estimate.work += 3;
        // Each choice takes a byte of one draw.
        let [kind, first, second, side, gap, dx, dy, _] = self.random.next_u64().to_le_bytes();
        let near = |byte: u8| [-2, -1, -1, 0, 0, 1, 1, 2][usize::from(byte % 8)];
        let own = self.estimate.patch(item);
        let anchor = self.neighbour(item, first).or_else(|| self.neighbour(item, first ^ 128));
        let Some(anchor) = anchor.filter(|_| kind % 4 > 0) else {
            return [own.at[0] + near(dx), own.at[1] + near(dy)];
        };
        let mut at = per_axis(|axis| {
            let spare = anchor.span[axis] - own.span[axis];
            anchor.at[axis] + spare.min(0) + i32::from([dx, dy][axis]) * (spare.abs() + 1) / 256
        });
        let axis = usize::from(side % 2);
        let gap = [0, 0, 0, 0, 1, 1, 2, 3][usize::from(gap % 8)];
        at[axis] = match self.neighbour(item, second) {
            Some(other) if kind % 4 == 1 && other != anchor => other.at[axis],
            _ if side < 128 => anchor.end(axis) + gap,
            _ => anchor.at[axis] - own.span[axis] - gap,
        };
        if kind < 48 {
            at[1 - axis] += near(second);
        }
        at
    }

    /// Where the neighbour that a random byte picks stands, if it does.
    fn neighbour(&self, item: usize, pick: u8) -> Option<Patch> {
        let neighbours = &self.graph.neighbours[item];
        let other = neighbours.get(usize::from(pick) * neighbours.len() / 256)?.item;
        self.estimate.is_standing(other).then(|| self.estimate.patch(other))
    }
}
