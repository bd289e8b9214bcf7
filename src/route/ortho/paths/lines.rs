//! The lines along which edges may run (section 2, "Routing Graph Construction").
//!
//! Every side of a box has a channel, and a line runs through each channel that no line of a
//! narrower channel serves already. So every box has a free ring of lines around it. The paper
//! adds a line for each port; here a side has one, which its ports share, and any line that meets
//! a side is a way in.

use std::collections::BTreeSet;

use crate::geometry::Side;
use crate::model::EdgeId;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{
    Block, Coord, Dim, POINT, STEP, Span, X, Y, border, dim_of, index_of, pair, rect, side_at,
    sign_of,
};
use crate::route::ortho::route::{HEAD, NodeSide, OrthoRoute, TAIL};

/// A channel is at most this many gaps wide; beyond lies open space.
const WIDEST_CHANNEL: Coord = 6;
/// Of a line whose room was not measured.
const USUAL_CAPACITY: u16 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// A cluster's border, which is crossed but not followed.
    Border(NodeSide),

    /// A line to follow, with the nodes at which it ends.
    Track([Option<NodeSide>; 2]),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    pub at: Coord,
    pub kind: Kind,
    pub span: Span,
    /// How many segments fit side by side.
    pub capacity: u16,
}

/// A point through which a line is drawn until it meets obstacles.
#[derive(Clone, Copy)]
struct Seed {
    at: Coord,
    along: Coord,
}

pub(super) struct FreeSpace<'a> {
    input: &'a Input<'a>,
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

    /// The lines that have a fixed coordinate in `dim`, in the order of that coordinate.
    /// With `short`, most of them end near their seeds, so that they cross few others.
    pub(super) fn lines(
        &self,
        dim: Dim,
        edges: &[EdgeId],
        given: &[OrthoRoute],
        short: bool,
    ) -> Vec<Line> {
        let channels = self.channels(dim);
        let middles = channels.iter().map(|channel| Seed {
            at: channel[dim].middle() / STEP * STEP,
            along: channel[1 - dim].middle(),
        });
        let lines_under = self.lines_under(dim, given);
        // An edge that passes ranks may also go straight on, to turn into the side of its node.
        let onward = lines_under.iter().filter(|_| self.input.ranked == Some(1 - dim));
        let onward = onward.map(|line| Seed { at: line.at, along: line.span.middle() });
        let seeds: Vec<Seed> = middles.chain(self.port_seeds(dim, edges)).chain(onward).collect();
        let mut ways = self.extend(dim, &seeds);
        if short {
            self.shorten(dim, &seeds, &mut ways);
        }
        let mut lines = ways.split_off(channels.len());
        lines.extend(self.serve(dim, &channels, ways));
        lines.extend(lines_under);
        lines.retain(|line| line.span.length() > 0);
        lines.sort_unstable_by_key(|line| (line.at, line.span, line.capacity));
        lines.dedup_by(|next, line| join(line, next));
        lines.extend(self.borders(dim));
        lines.sort_unstable();
        lines
    }

    /// The free strips beside all sides that face along `dim`, narrowest first.
    fn channels(&self, dim: Dim) -> Vec<Block> {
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

    /// Keeps the lines of those channels through which no earlier line runs.
    fn serve(&self, dim: Dim, channels: &[Block], lines: Vec<Line>) -> Vec<Line> {
        let cores = channels.iter().map(|channel| {
            let (across, along) = (channel[dim], channel[1 - dim]);
            let core = across.widened(-self.input.gap.min(across.length() / 3));
            pair(dim, core, Span::around(along.middle(), 0))
        });
        let index = index_of(cores);
        let mut served = vec![false; channels.len()];
        let mut kept = Vec::new();
        for (number, mut line) in lines.into_iter().enumerate() {
            if !served[number] {
                let course = pair(dim, Span::around(line.at, 0), line.span);
                index.touching(rect(course)).for_each(|&other| served[other] = true);
                let fitting = channels[number][dim].length() / self.input.gap - 1;
                line.capacity = fitting.clamp(0, 1000) as u16;
                kept.push(line);
            }
        }
        kept
    }

    /// The middles of sides, the author's ports, and the straight ways between facing ends.
    fn port_seeds(&self, dim: Dim, edges: &[EdgeId]) -> Vec<Seed> {
        let input = self.input;
        let sides = [false, true].map(|high| side_at(1 - dim, high));
        let seed = |body: usize, side: Side, at: Coord| Seed {
            at,
            along: border(self.keep_out(body), side),
        };
        let mut seeds = Vec::new();
        let mut seeded = vec![false; input.bodies.len()];
        for &edge in edges {
            for terminal in &input.terminals[edge] {
                let body = terminal.body;
                let candidates =
                    terminal.candidates.iter().filter(|candidate| dim_of(candidate.side) != dim);
                seeds.extend(
                    candidates.map(|&candidate| {
                        seed(body, candidate.side, input.place_of(body, candidate))
                    }),
                );
                if !std::mem::replace(&mut seeded[body], true) {
                    let middle = input.bodies[body][dim].middle();
                    seeds.extend(sides.map(|side| seed(body, side, middle)));
                }
            }
            let ends = input.bodies_of(edge);
            let [from, to] = ends.map(|body| input.port_range(body, sides[0]));
            let common = from.overlap(to);
            if common.length() >= 0
                && !common.contains(from.middle())
                && !common.contains(to.middle())
            {
                let [here, there] = ends.map(|body| input.bodies[body][1 - dim].low);
                let at = common.middle() / STEP * STEP;
                seeds.push(seed(ends[0], sides[usize::from(there > here)], at));
            }
        }
        seeds
    }

    /// A block with the margin that lines keep from it.
    fn keep_out(&self, index: usize) -> Block {
        let margin =
            |side: Side| (self.rooms[index][side as usize] / 4).clamp(STEP, self.input.gap / 2);
        [X, Y].map(|dim| Span {
            low: self.blocks[index][dim].low - margin(side_at(dim, false)),
            high: self.blocks[index][dim].high + margin(side_at(dim, true)),
        })
    }

    /// The longest free line through each seed, by a sweep along `dim`.
    fn extend(&self, dim: Dim, seeds: &[Seed]) -> Vec<Line> {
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
        let (mut lows, mut highs) = (BTreeSet::new(), BTreeSet::new());
        let mut coords = vec![[None; 2]; seeds.len()];
        for (_, event, index) in events {
            if event == Event::Seed {
                let along = seeds[index].along;
                let below = highs.range(..=(along, usize::MAX)).next_back();
                let above = lows.range((along, 0)..).next();
                let begun = lows.range(..(along, 0)).next_back();
                let is_inside =
                    begun.is_some_and(|&(_, block)| self.keep_out(block)[1 - dim].high > along);
                coords[index] = match is_inside {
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
        let lines = seeds.iter().zip(coords);
        lines.map(|(seed, coords)| self.way(dim, seed.at, coords)).collect()
    }

    fn way(&self, dim: Dim, at: Coord, coords: [Option<(Coord, usize)>; 2]) -> Line {
        let [(low, below), (high, above)] = [0, 1].map(|end| {
            let side = side_at(1 - dim, end == 0);
            match coords[end] {
                None => (border(self.bounds, side.opposite()), None),
                Some((_, body))
                    if self.input.nodes().get(body).is_some_and(|node| node[dim].contains(at)) =>
                {
                    (border(self.blocks[body], side), Some(NodeSide { body, side }))
                }
                Some((coord, _)) => (coord, None),
            }
        });
        Line {
            at,
            kind: Kind::Track([below, above]),
            span: Span { low, high },
            capacity: USUAL_CAPACITY,
        }
    }

    /// Cuts lines off after they have passed some rows of boxes. An even sample stays long.
    fn shorten(&self, dim: Dim, seeds: &[Seed], lines: &mut [Line]) {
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

    fn borders(&self, dim: Dim) -> Vec<Line> {
        let clusters = self.input.bodies.iter().enumerate().skip(self.input.nodes().len());
        let borders = clusters.flat_map(|(body, &block)| {
            [false, true].map(|high| side_at(dim, high)).map(|side| Line {
                at: border(block, side),
                kind: Kind::Border(NodeSide { body, side }),
                // A line on a border counts as lying just beyond it, here and in nudging.
                span: Span::between(block[1 - dim].low, block[1 - dim].high - 1),
                capacity: 0,
            })
        });
        borders.collect()
    }

    /// A line under each segment of the given routes.
    fn lines_under(&self, dim: Dim, given: &[OrthoRoute]) -> Vec<Line> {
        let mut lines = Vec::new();
        for route in given {
            for index in route.segments().filter(|&index| route.dim(index) == dim) {
                let mut sides = [TAIL, HEAD].map(|end| {
                    let ends_on_node = |node_side: &NodeSide| {
                        route.inward(end, 1) == index
                            && self.input.cluster_of(node_side.body).is_none()
                    };
                    Some(route.sides[end]).filter(ends_on_node)
                });
                if route.coords[index - 1] > route.coords[index + 1] {
                    sides.reverse();
                }
                lines.push(Line {
                    at: route.coords[index],
                    kind: Kind::Track(sides),
                    span: Span::between(route.coords[index - 1], route.coords[index + 1]),
                    capacity: USUAL_CAPACITY,
                });
            }
        }
        lines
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

/// Lengthens `line` by `next`, which starts no earlier, if the two overlap.
fn join(line: &mut Line, next: &Line) -> bool {
    if line.at != next.at || next.span.low > line.span.high {
        return false;
    }
    if let (Kind::Track([below, above]), Kind::Track([nearer, further])) =
        (&mut line.kind, next.kind)
    {
        if next.span.low == line.span.low {
            *below = below.or(nearer);
        }
        if next.span.high == line.span.high {
            *above = above.or(further);
        } else if next.span.high > line.span.high {
            (*above, line.span.high) = (further, next.span.high);
        }
    }
    line.capacity = line.capacity.min(next.capacity);
    true
}
