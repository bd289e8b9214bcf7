//! The lines along which edges may run (section 2, "Routing Graph Construction").
//!
//! Every side of a box has a channel. A channel gets its centre line as representative, unless that
//! of a narrower channel runs through it. So every box has a free ring of lines around it. The paper
//! adds a line for each port; here a side has one, which its ports share, and any line that meets
//! a side makes a port candidate.

use super::channels::{FreeSpace, Seed};
use crate::geometry::Side;
use crate::model::EdgeId;
use crate::route::ortho::plane::{
    Block, Coord, Dim, STEP, Span, border, dim_of, index_of, pair, rect, side_at,
};
use crate::route::ortho::route::{HEAD, NodeSide, OrthoRoute, TAIL};

/// The capacity of a line whose room was not measured.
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

impl Line {
    pub(super) fn track(at: Coord, span: Span, ends: [Option<NodeSide>; 2]) -> Self {
        Self { at, kind: Kind::Track(ends), span, capacity: USUAL_CAPACITY }
    }
}

impl FreeSpace<'_> {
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
        let seeds: Vec<Seed> = middles.chain(self.port_seeds(dim, edges)).collect();
        let mut tracks = self.extend(dim, &seeds);
        if short {
            self.shorten(dim, &seeds, &mut tracks);
        }
        let mut lines = tracks.split_off(channels.len());
        lines.extend(self.representatives(dim, &channels, tracks));
        lines.extend(self.lines_under(dim, given));
        lines.retain(|line| line.span.length() > 0);
        lines.sort_unstable_by_key(|line| (line.at, line.span, line.capacity));
        lines.dedup_by(|next, line| join(line, next));
        lines.extend(self.borders(dim));
        lines.sort_unstable();
        lines
    }

    /// Keeps the lines of those channels through which no earlier line runs.
    fn representatives(&self, dim: Dim, channels: &[Block], lines: Vec<Line>) -> Vec<Line> {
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
                let span = Span::between(route.coords[index - 1], route.coords[index + 1]);
                lines.push(Line::track(route.coords[index], span, sides));
            }
        }
        lines
    }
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
