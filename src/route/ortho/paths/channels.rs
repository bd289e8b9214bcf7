//! The free space between boxes: the channel beside each side, and how far a line can run.

use std::collections::BTreeSet;

use super::lines::{Kind, Line};
use crate::geometry::Side;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{
    Block, Coord, Dim, POINT, STEP, Span, X, Y, border, index_of, pair, rect, side_at, sign_of,
};
use crate::route::ortho::route::NodeSide;

/// A channel is at most this many times `edgesep` wide; beyond lies open space.
const WIDEST_CHANNEL: Coord = 6;

/// A point through which a line is drawn until it meets obstacles.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub at: Coord,
    pub along: Coord,
}

pub(super) struct FreeSpace<'a> {
    pub input: &'a Input<'a>,
    /// Nodes, clusters and titles.
    blocks: Vec<Block>,
    /// The free width beside each side of each block.
    rooms: Vec<[Coord; 4]>,
    bounds: Block,
}

impl<'a> FreeSpace<'a> {
    pub(super) fn new(input: &'a Input<'a>) -> Self {
        let titles = input.titles.iter().map(|&(_, title)| title);
        let blocks: Vec<Block> = input.bodies.iter().copied().chain(titles).collect();
        let widest = WIDEST_CHANNEL * input.gap.max(4 * POINT);
        let index = index_of(blocks.iter().copied());
        let rooms = blocks.iter().map(|&block| {
            let near = index.touching(rect(block.map(|span| span.widened(widest))));
            // Boxes that pile up on one spot have no channels worth the search.
            room_around(block, near.take(256).map(|&other| blocks[other]), widest)
        });
        let all = |dim: Dim| blocks.iter().map(|block| block[dim]).reduce(Span::union);
        Self {
            input,
            rooms: rooms.collect(),
            bounds: [X, Y].map(|dim| all(dim).unwrap_or_default().widened(widest)),
            blocks,
        }
    }

    /// The free strips beside all sides that face along `dim`, narrowest first.
    pub(super) fn channels(&self, dim: Dim) -> Vec<Block> {
        let mut channels = Vec::with_capacity(2 * self.blocks.len());
        for (block, rooms) in self.blocks.iter().zip(&self.rooms) {
            for side in [false, true].map(|high| side_at(dim, high)) {
                let (near, room) = (border(*block, side), rooms[side as usize]);
                if room >= POINT {
                    let across = Span::between(near, near + sign_of(side) * room);
                    channels.push(pair(dim, across, block[1 - dim]));
                }
            }
        }
        channels.sort_by_cached_key(|channel| channel[dim].length());
        channels
    }

    /// A block with the margin that lines keep from it.
    pub(super) fn keep_out(&self, index: usize) -> Block {
        let margin =
            |side: Side| (self.rooms[index][side as usize] / 4).clamp(STEP, self.input.gap / 2);
        [X, Y].map(|dim| Span {
            low: self.blocks[index][dim].low - margin(side_at(dim, false)),
            high: self.blocks[index][dim].high + margin(side_at(dim, true)),
        })
    }

    /// The longest free line through each seed, by a sweep along `dim`.
    pub(super) fn extend(&self, dim: Dim, seeds: &[Seed]) -> Vec<Line> {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        enum Event {
            Close,
            Seed,
            Open,
        }
        let is_solid = |&index: &usize| {
            index >= self.input.bodies.len() || self.input.cluster_of(index).is_none()
        };
        let mut events = Vec::new();
        for index in (0..self.blocks.len()).filter(is_solid) {
            let span = self.keep_out(index)[dim];
            events.extend([(span.low, Event::Open, index), (span.high, Event::Close, index)]);
        }
        let numbered = seeds.iter().enumerate();
        events.extend(numbered.map(|(index, seed)| (seed.at, Event::Seed, index)));
        events.sort_unstable();
        // The near and far ends of the obstacles that the sweep line cuts.
        let (mut lows, mut highs) = (BTreeSet::new(), BTreeSet::new());
        let mut obstacles = vec![[None; 2]; seeds.len()];
        for (_, event, index) in events {
            if event == Event::Seed {
                let along = seeds[index].along;
                let below = highs.range(..=(along, usize::MAX)).next_back();
                let above = lows.range((along, 0)..).next();
                let begun = lows.range(..(along, 0)).next_back();
                let is_inside =
                    begun.is_some_and(|&(_, block)| self.keep_out(block)[1 - dim].high > along);
                obstacles[index] = match is_inside {
                    true => [Some((along, usize::MAX)); 2],
                    false => [below.copied(), above.copied()],
                };
                continue;
            }
            let span = self.keep_out(index)[1 - dim];
            for (set, key) in [(&mut lows, span.low), (&mut highs, span.high)] {
                if event == Event::Open {
                    set.insert((key, index));
                } else {
                    set.remove(&(key, index));
                }
            }
        }
        let lines = seeds.iter().zip(obstacles);
        lines.map(|(seed, obstacles)| self.line_between(dim, seed.at, obstacles)).collect()
    }

    /// The line between two obstacles, each given by its coordinate and block. It runs on to the
    /// border of a node that it meets head on.
    fn line_between(&self, dim: Dim, at: Coord, obstacles: [Option<(Coord, usize)>; 2]) -> Line {
        let [(low, below), (high, above)] = [0, 1].map(|end| {
            let side = side_at(1 - dim, end == 0);
            match obstacles[end] {
                None => (border(self.bounds, side.opposite()), None),
                Some((_, body))
                    if self.input.nodes().get(body).is_some_and(|node| node[dim].contains(at)) =>
                {
                    (border(self.blocks[body], side), Some(NodeSide { body, side }))
                }
                Some((limit, _)) => (limit, None),
            }
        });
        Line::track(at, Span { low, high }, [below, above])
    }

    /// Cuts lines off after they have passed some rows of boxes. An even sample stays long.
    pub(super) fn shorten(&self, dim: Dim, seeds: &[Seed], lines: &mut [Line]) {
        let mut rows: Vec<Coord> = self.blocks.iter().map(|b| b[1 - dim].middle()).collect();
        rows.sort_unstable();
        let reach = rows.len().isqrt().max(1);
        let mut order: Vec<usize> = (0..seeds.len()).collect();
        order.sort_by_cached_key(|&index| seeds[index].at);
        for &index in order.chunks(reach).flat_map(|chunk| &chunk[1..]) {
            let (line, along) = (&mut lines[index], seeds[index].along);
            let row = rows.partition_point(|&row| row < along);
            let near = Span::between(
                rows[row.saturating_sub(reach)],
                rows[(row + reach).min(rows.len() - 1)],
            );
            let near = near.union(Span::around(along, 0)).widened(WIDEST_CHANNEL * self.input.gap);
            if let Kind::Track([below, above]) = &mut line.kind {
                *below = below.filter(|_| near.low <= line.span.low);
                *above = above.filter(|_| near.high >= line.span.high);
            }
            line.span = line.span.overlap(near);
        }
    }
}

/// Each neighbour limits the side from which it is farthest, so the rooms form a free drawing.
fn room_around(block: Block, near: impl Iterator<Item = Block>, widest: Coord) -> [Coord; 4] {
    let mut rooms = [widest; 4];
    let mut limit = |side: Side, room: Coord| rooms[side as usize] = rooms[side as usize].min(room);
    for other in near.filter(|&other| other != block) {
        let apart = [X, Y].map(|dim| -block[dim].overlap(other[dim]).length());
        let dim = usize::from(apart[Y] > apart[X]);
        if apart[dim] >= 0 {
            limit(side_at(dim, other[dim].low > block[dim].low), apart[dim]);
        } else if [X, Y].map(|dim| block[dim].overlap(other[dim])) == block {
            for side in Side::ALL {
                limit(side, (border(other, side) - border(block, side)).abs());
            }
        }
    }
    rooms
}
