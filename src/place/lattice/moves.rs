//! The moves of the simulated annealing. Each lifts a few items out of the placement and inserts
//! them again greedily (ruin and recreate). A move is undone unless the Metropolis rule accepts it.
//!
//! The rule's random number is drawn first and becomes a limit on the cost, so that a move can
//! stop as soon as it passes that. The constants and odds were tuned on the rome and zoo graphs.

use rand::{Rng, RngExt};

use super::candidates::Candidates;
use super::estimate::{Estimate, Shortlist, State};
use super::graph::ItemGraph;
use super::raster::{Cell, Patch, per_axis};
use super::trees::HangingTrees;
use super::usage::STEP;
use crate::random::Random;

/// How many cells are priced for each insertion.
const CANDIDATES: usize = 8;
/// The most items that slide together.
const LONGEST_SLIDE: usize = 12;
/// An item with more edges is not lifted for a neighbour's sake.
const HUB_DEGREE: usize = 4;
/// The most members of a cluster that moves as a whole, and of one that is built afresh.
const LARGEST_CLUSTER: usize = 48;
const LARGEST_REINSERTED: usize = 8;
pub(super) struct Annealer<'a> {
    pub estimate: Estimate<'a>,
    graph: &'a ItemGraph,
    trees: HangingTrees,
    candidates: Candidates,
    random: &'a mut Random,
    /// Quantiles of the rise in cost that the temperature allows.
    rises: [i64; 32],
    /// The move under way is accepted if it ends below this cost.
    limit: i64,
    /// The items of that move, and where they came from.
    lifted: Vec<(usize, Cell)>,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        graph: &'a ItemGraph,
        estimate: Estimate<'a>,
        random: &'a mut Random,
    ) -> Self {
        let (trees, candidates) = (HangingTrees::of(graph), Candidates::default());
        Self {
            estimate,
            graph,
            trees,
            candidates,
            random,
            rises: [0; 32],
            limit: 0,
            lifted: Vec::new(),
        }
    }

    pub(super) fn set_temperature(&mut self, temperature: f64) {
        let count = self.rises.len() as f64;
        for (index, rise) in self.rises.iter_mut().enumerate() {
            *rise = (-libm::log((index as f64 + 0.5) / count) * temperature * STEP as f64) as i64;
        }
    }

    /// Tries one move that starts at an item.
    pub(super) fn try_move(&mut self, item: usize, state: State) {
        let [kind, quantile, cluster_kind, _] = self.random.next_u32().to_le_bytes();
        self.limit = self.estimate.cost + self.rises[usize::from(quantile) % self.rises.len()];
        self.estimate.work += 8;
        let is_accepted = match kind % 16 {
            _ if self.graph.zones.is_some() && cluster_kind % 8 == 0 => {
                self.move_cluster(item, kind)
            }
            0..5 => self.relocate(item, state),
            5..9 => self.swap(item, state),
            9..11 => self.reinsert_tree(item, state),
            11..13 => self.slide(item),
            13 if state == State::Obstructed => self.reinsert_neighbourhood(item, 24),
            _ => self.reinsert_neighbourhood(item, 5),
        };
        if !is_accepted {
            self.undo();
        }
        self.lifted.clear();
    }

    /// Moves an item to a free cell.
    fn relocate(&mut self, item: usize, state: State) -> bool {
        let cells: [Cell; CANDIDATES] = self.draw(item);
        let shortlist = self.estimate.shortlist(item, cells, self.allowance(&[item], state));
        if shortlist.is_empty() {
            return false;
        }
        self.lift(item);
        self.put_at_best(item, shortlist)
    }

    /// Gives an item the place of another, which takes the place left free or a better one.
    fn swap(&mut self, item: usize, state: State) -> bool {
        let (home, [target]) = (self.estimate.patch(item).at, self.draw(item));
        let Some(other) = self.estimate.occupant(target).filter(|&other| other != item) else {
            return false;
        };
        let plain = self.estimate.plain_prices(item, &[target], other)[0] as i64;
        if plain >= self.allowance(&[item, other], state) {
            return false;
        }
        self.lift(item);
        self.lift(other);
        if self.estimate.price(item, target, plain, self.limit - self.estimate.cost).is_none() {
            return false;
        }
        self.estimate.put(item, target);
        self.insert(other, Some(home))
    }

    /// About the most that the edges of some items may cost after a move. Most moves fail by this
    /// alone, which spares lifting the items and putting them back.
    fn allowance(&self, items: &[usize], state: State) -> i64 {
        if state == State::Obstructed || self.graph.zones.is_some() {
            return i64::MAX;
        }
        let savings = items.iter().map(|&item| self.estimate.plain_saving(item));
        self.limit - self.estimate.cost + savings.sum::<i64>()
    }

    /// Lifts the tree that hangs by an item, and inserts it from its root down.
    fn reinsert_tree(&mut self, root: usize, state: State) -> bool {
        if self.trees.below(root).len() == 1 {
            return self.relocate(root, state);
        }
        (0..self.trees.below(root).len()).for_each(|at| self.lift(self.trees.below(root)[at]));
        (0..self.lifted.len()).all(|at| self.insert(self.lifted[at].0, None))
    }

    /// Lifts up to `most` items, breadth first from one, and inserts them again.
    fn reinsert_neighbourhood(&mut self, centre: usize, most: usize) -> bool {
        let (graph, count) = (self.graph, self.random.random_range(2..=most));
        self.lift(centre);
        let mut next = 0;
        while let Some(&(item, _)) = self.lifted.get(next) {
            next += 1;
            let all = &graph.neighbours[item];
            let (before, after) = all.split_at(self.random.random_range(0..=all.len()));
            for other in after.iter().chain(before).map(|neighbour| neighbour.item) {
                let is_hub = graph.neighbours[other].len() > HUB_DEGREE;
                if self.lifted.len() < count && self.estimate.is_standing(other) && !is_hub {
                    self.lift(other);
                }
            }
        }
        self.insert_all(Some(centre))
    }

    /// Inserts first the lifted items that have the most neighbours in place. With a `centre`, all
    /// others consider the cells that they came from.
    fn insert_all(&mut self, centre: Option<usize>) -> bool {
        let graph = self.graph;
        (0..self.lifted.len()).all(|first| {
            let in_place = |&index: &usize| {
                let all = graph.neighbours[self.lifted[index].0].iter();
                all.filter(|neighbour| self.estimate.is_standing(neighbour.item)).count()
            };
            let chosen = (first..self.lifted.len()).max_by_key(in_place).unwrap_or(first);
            self.estimate.work += (self.lifted.len() - first) as u64;
            self.lifted.swap(first, chosen);
            let (item, home) = self.lifted[first];
            self.insert(item, centre.is_some_and(|centre| centre != item).then_some(home))
        })
    }

    /// Moves an item by one cell. With it go the items in its way, its leaves, and the neighbours
    /// that would fall out of line.
    fn slide(&mut self, item: usize) -> bool {
        let (graph, bits) = (self.graph, self.random.next_u32());
        let (axis, step) = ((bits & 1) as usize, (bits & 2) as i32 - 1);
        let moved = |[x, y]: Cell| if axis == 0 { [x + step, y] } else { [x, y + step] };
        self.lift(item);
        let mut next = 0;
        while let Some(&(item, home)) = self.lifted.get(next) {
            next += 1;
            if self.lifted.len() > LONGEST_SLIDE {
                return false;
            }
            if let Some(other) = self.estimate.occupant(moved(home)) {
                self.lift(other);
            }
            for other in graph.neighbours[item].iter().map(|neighbour| neighbour.item) {
                let is_in_line = self.estimate.patch(other).at[axis] == home[axis];
                let is_leaf = graph.neighbours[other].len() == 1;
                if self.estimate.is_standing(other) && (is_in_line || is_leaf) {
                    self.lift(other);
                }
            }
        }
        self.put_all(|_, home| moved(home))
    }

    /// Moves one of the clusters around an item as a whole.
    fn move_cluster(&mut self, item: usize, kind: u8) -> bool {
        let Some(zones) = &self.graph.zones else { return false };
        let depth = self.random.next_u32().trailing_zeros() as usize;
        let around = zones.around(item).take_while(|&zone| zones.sizes[zone] <= LARGEST_CLUSTER);
        let Some(zone) = around.take(depth + 1).last() else { return false };
        zones.members(zone).into_iter().for_each(|member| self.lift(member));
        let spans = &self.graph.spans;
        let frame = Patch::around(self.lifted.iter().map(|&(item, _)| self.estimate.patch(item)));
        let axis = usize::from(self.random.random::<bool>());
        let mirrored =
            |item: usize, at| Patch { at, span: spans[item] }.mirrored_in(frame, axis).at;
        match kind % 4 {
            0 if self.lifted.len() <= LARGEST_REINSERTED => self.insert_all(None),
            0 | 1 => self.put_all(mirrored),
            _ => {
                // Its neighbours that still stand are those outside, so the item moves towards them.
                let (from, [to]) = (self.estimate.patch(item).at, self.draw(item));
                self.put_all(|_, home| per_axis(|axis| home[axis] + to[axis] - from[axis]))
            }
        }
    }

    /// Puts each lifted item where `moved` says, given the item and where it came from.
    fn put_all(&mut self, moved: impl Fn(usize, Cell) -> Cell) -> bool {
        for &(item, home) in &self.lifted {
            let at = moved(item, home);
            if self.estimate.cost >= self.limit || self.estimate.room(item, at).is_none() {
                return false;
            }
            self.estimate.put(item, at);
        }
        self.estimate.cost < self.limit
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
        self.lifted.iter().for_each(|&(item, home)| self.estimate.put(item, home));
    }

    /// Puts a lifted item in the best of a few cells, `first` among them, if one keeps the limit.
    fn insert(&mut self, item: usize, first: Option<Cell>) -> bool {
        let mut cells: [Cell; CANDIDATES] = self.draw(item);
        cells[0] = first.unwrap_or(cells[0]);
        let shortlist = self.estimate.shortlist(item, cells, self.limit - self.estimate.cost);
        self.put_at_best(item, shortlist)
    }

    fn put_at_best(&mut self, item: usize, shortlist: Shortlist<CANDIDATES>) -> bool {
        let best = self.estimate.cheapest(item, shortlist, self.limit - self.estimate.cost);
        best.inspect(|&at| self.estimate.put(item, at)).is_some()
    }

    fn draw<const COUNT: usize>(&mut self, item: usize) -> [Cell; COUNT] {
        self.estimate.work += 2 + COUNT as u64;
        self.candidates.draw(&self.estimate, item, &self.graph.neighbours[item], self.random)
    }
}
