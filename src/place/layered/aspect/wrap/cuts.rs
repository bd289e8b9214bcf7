//! Chooses where to cut a flow: between rows that few edges join, and never through a cluster.
//!
//! For each of several heights, dynamic programming finds the cuts that keep every column within
//! it at the least width and price. The page then picks among the heights.

use super::{ARROW_ROOM, Lanes};
use crate::geometry::{Rect, Size};
use crate::model::structure::{Edge, RankKind, RankSet, Structure};

use crate::place::layered::aspect::page::{AGAINST_FLOW, Page};
use crate::place::layered::aspect::profile::Profile;

/// What it costs to wrap at all.
const WRAPPING: f64 = 0.04;
/// A column ends at one of the last so many cuts within its reach.
const CHOICES: usize = 8;
/// With more places to cut than this, it ends at the very last.
const GREEDY_FROM: usize = 2_000;
/// Each height tried is this share of the one before.
const LOWER: f64 = 0.93;

pub(crate) struct Columns {
    /// The first row of each column but the first.
    pub cuts: Vec<usize>,
    pub size: Size,
    /// For being harder to read than one column.
    pub price: f64,
}

impl Columns {
    /// It may be one column.
    pub(crate) fn best(structure: &Structure, profile: &Profile, page: Page) -> Self {
        let size = profile.size();
        let mut best = Self { cuts: Vec::new(), size, price: 0.0 };
        // A rank that the author wants first or last in the graph would no longer be so.
        let is_extreme = |set: &RankSet| {
            set.cluster.is_none() && !matches!(set.kind, RankKind::Same | RankKind::Min)
        };
        if page.is_too_wide(size) || structure.rank_sets.iter().any(is_extreme) {
            return best;
        }
        let cutter = Cutter::new(structure, profile);
        let mut height = size.height;
        while height > 1.0 {
            height *= LOWER;
            let Some(columns) = cutter.within(height, page.width_for(height)) else {
                break;
            };
            let done =
                page.is_too_wide(columns.size) && columns.size.width > page.around(best.size).width;
            height = height.min(columns.size.height / LOWER - 0.5);
            if columns.cost(page) < best.cost(page) {
                best = columns;
            }
            if done {
                break;
            }
        }
        best
    }

    pub(crate) fn cost(&self, page: Page) -> f64 {
        page.cost(self.size) + self.price
    }
}

struct Cutter<'a> {
    /// The rows between two places at which a column may end.
    blocks: Vec<Block>,
    structure: &'a Structure,
    lanes: Lanes,
}

#[derive(Clone, Copy)]
struct Block {
    first_row: usize,
    rect: Rect,
    /// The visible edges that come from earlier rows.
    entering: usize,
}

impl<'a> Cutter<'a> {
    fn new(structure: &'a Structure, profile: &Profile) -> Self {
        let edges = structure.edges.iter().filter(|edge| edge.visible);
        let rows_of = |edge: &Edge| [&edge.tail, &edge.head].map(|end| profile.row_of[end.node]);
        let entering = spanning(profile.rows.len(), edges.map(rows_of));
        // A cut drops the gap between two rows, which `minlen` may have asked for.
        let spaced = structure.edges.iter().filter(|edge| edge.constraint && edge.min_length > 1);
        let spaced = spaced.map(rows_of).chain(profile.spans.iter().copied());
        let uncut = spanning(profile.rows.len(), spaced);
        // Orthogonal edges move nodes out of line, so a row may reach above those before it.
        let mut tops: Vec<f64> = profile.rows.iter().map(|rect| rect.y0).collect();
        (1..tops.len()).rev().for_each(|row| tops[row - 1] = tops[row - 1].min(tops[row]));
        let mut blocks: Vec<Block> = Vec::new();
        for (row, &rect) in profile.rows.iter().enumerate() {
            match blocks.last_mut() {
                Some(last) if uncut[row] > 0 || last.rect.y1 > tops[row] => {
                    last.rect = last.rect.union(rect)
                }
                _ => blocks.push(Block { first_row: row, rect, entering: entering[row] }),
            }
        }
        Self { blocks, structure, lanes: Lanes::of(&structure.options) }
    }

    fn entering(&self, block: usize) -> usize {
        self.blocks.get(block).map_or(0, |block| block.entering)
    }

    /// What the lanes add above a column that starts with a block.
    fn head(&self, block: usize) -> f64 {
        self.lanes.depth(self.entering(block)) + if block > 0 { ARROW_ROOM } else { 0.0 }
    }

    /// From the top of one block to below the lanes that leave another.
    fn height(&self, first: usize, last: usize) -> f64 {
        self.blocks[last].rect.y1 - self.blocks[first].rect.y0
            + self.lanes.depth(self.entering(last + 1))
    }

    /// Of a cut before a block. An edge is the harder to follow, the thicker its bundle.
    fn price(&self, block: usize) -> f64 {
        let severed = self.entering(block) as f64;
        let bundle = 1.0 + libm::log(severed.max(1.0)) / 2.0;
        AGAINST_FLOW * bundle * severed / self.structure.edges.len().max(1) as f64
    }

    /// The best columns that are no higher than `height`, on a page of about this `width`.
    fn within(&self, height: f64, width: f64) -> Option<Columns> {
        let count = self.blocks.len();
        let most_choices = if count < GREEDY_FROM { CHOICES } else { 1 };
        // For each block: the least cost of all before it, and the start and width of the last column.
        let mut best: Vec<Option<(f64, usize, f64)>> = vec![None; count + 1];
        best[0] = Some((0.0, 0, 0.0));
        for first in 0..count {
            let Some((before, ..)) = best[first] else {
                continue;
            };
            let (room, top) = (
                height - self.head(first).max(self.lanes.clearance + ARROW_ROOM),
                self.blocks[first].rect.y0,
            );
            let reach =
                first + self.blocks[first..].partition_point(|block| block.rect.y1 - top <= room);
            let (mut rect, mut choices) = (self.blocks[first].rect, Vec::new());
            for last in first..reach {
                rect = rect.union(self.blocks[last].rect);
                if self.height(first, last) <= room {
                    choices.push((last + 1, rect.width()));
                }
            }
            for &(next, own) in choices.iter().rev().take(most_choices) {
                let taken =
                    own + if next < count { self.lanes.gutter(self.entering(next)) } else { 0.0 };
                let cost = before + taken / width + self.price(next);
                if best[next].is_none_or(|(least, ..)| cost < least - 1e-9) {
                    best[next] = Some((cost, first, taken));
                }
            }
        }
        let mut columns = Columns { cuts: Vec::new(), size: Size::ZERO, price: WRAPPING };
        let (mut next, mut head) = (count, 0.0_f64);
        while next > 0 {
            let (_, first, taken) = best[next]?;
            columns.size = Size::new(
                columns.size.width + taken,
                columns.size.height.max(self.height(first, next - 1)),
            );
            columns.cuts.extend((first > 0).then_some(self.blocks[first].first_row));
            columns.price += self.price(first);
            (next, head) = (first, head.max(self.head(first)));
        }
        columns.size.height += head;
        columns.cuts.reverse();
        Some(columns)
    }
}

/// For each of `count` rows, how many of the ranges between two rows hold both it and the one before.
fn spanning(count: usize, ranges: impl Iterator<Item = [usize; 2]>) -> Vec<usize> {
    let (mut starting, mut ending) = (vec![0; count], vec![0; count]);
    for [a, b] in ranges {
        starting[a.min(b)] += 1;
        ending[a.max(b)] += 1;
    }
    let before = |open: &mut usize, row: usize| {
        Some(std::mem::replace(open, *open + starting[row] - ending[row]))
    };
    (0..count).scan(0, before).collect()
}
