//! Chooses the place of each title and edge label: where it has least to push aside.

use super::frame::{Frame, Rail};
use super::tags::{Berth, CLEARANCE, MARGIN, Owner, Role, Tag, is_bracket, margin};
use crate::geometry::Size;
use crate::model::structure::Title;
use crate::route::ortho::plane::{
    self, Block, BlockIndex, Coord, Dim, POINT, Span, X, Y, fixed, pair, points, sign_of,
};
use crate::route::ortho::site::TITLE_PADDING;
use crate::route::ortho::wire::{HEAD, TAIL};

/// Gives every title and edge label a tag, if boxes may move. Returns whether there was any.
pub(super) fn attach(frame: &mut Frame) -> bool {
    let structure = frame.site.structure;
    let mut labels = Vec::new();
    for (number, wire) in frame.wires.iter().enumerate() {
        let edge = &structure.edges[wire.edge];
        let near_end = |label: Option<Size>| label.filter(|_| edge.end_label_offset.is_none());
        let all = [
            (Role::End(TAIL), near_end(edge.tail.label)),
            (Role::End(HEAD), near_end(edge.head.label)),
            (Role::Label, edge.label),
            (Role::Xlabel, edge.xlabel),
        ];
        labels.extend(
            all.into_iter().filter_map(|(role, size)| Some((number, role, fixed_size(size?)))),
        );
    }
    let has_titles = structure.clusters.iter().any(|cluster| cluster.title.is_some());
    if !frame.is_full() || (labels.is_empty() && !has_titles) {
        return false;
    }
    let mut surroundings = Surroundings::of(frame);
    for (index, cluster) in structure.clusters.iter().enumerate() {
        if let Some(title) = cluster.title {
            let tag = surroundings.title(frame, structure.nodes.len() + index, title);
            frame.tags.push(tag);
        }
    }
    labels.sort_by_key(|&(_, role, _)| !matches!(role, Role::End(_)));
    for (wire, role, size) in labels {
        let tag = surroundings.label(frame, wire, role, size);
        frame.tags.extend(tag);
    }
    true
}

/// What a tag would have to push aside.
struct Surroundings {
    /// Each with its rail, if it is a segment.
    things: Vec<(Block, Option<(Dim, Rail)>)>,
    index: BlockIndex,
}

impl Surroundings {
    /// Costs are points of pushing.
    const DISTURBANCE: f64 = 12.0;
    /// For pushing a segment sideways, which may take two more bends.
    const WEDGE: f64 = 30.0;
    /// For standing by a trunk, where it is not clear which edge is meant.
    const AMBIGUITY: f64 = 300.0;

    fn of(frame: &Frame) -> Self {
        let mut things: Vec<_> =
            (0..frame.sizes.len()).map(|node| (frame.block(node), None)).collect();
        for block in (frame.sizes.len()..frame.site.bodies.len()).map(|body| frame.block(body)) {
            for dim in [X, Y] {
                let borders = [block[dim].low, block[dim].high].map(|at| Span::around(at, 0));
                things.extend(borders.map(|border| (pair(dim, border, block[1 - dim]), None)));
            }
        }
        for wire in &frame.wires {
            let rail = |index: usize| Some((wire.dim(index), wire.stops[index]));
            things.extend(wire.segments().map(|index| (frame.segment(wire, index), rail(index))));
        }
        Self { index: BlockIndex::new(things.iter().map(|thing| thing.0)), things }
    }

    fn claim(&mut self, block: Block) {
        self.index.insert(self.things.len(), block);
        self.things.push((block, None));
    }

    /// A title goes between the edges that cross its border: where it fits best and nearest.
    fn title(&mut self, frame: &mut Frame, body: usize, title: Title) -> Tag {
        let (cluster, sign) = (frame.block(body), sign_of(title.side));
        let size = fixed_size(title.size - Size::new(2.0, 2.0) * TITLE_PADDING);
        let border = cluster[Y].end(title.side);
        let line = Span::between(border - sign * 2, border - sign * 3);
        let crossing = self.index.touching([cluster[X], line]).map(|thing| self.things[thing]);
        let crossing = crossing
            .filter(|(block, rail)| matches!(rail, Some((X, _))) && block[Y].contains(line.low));
        let mut cuts: Vec<Coord> = crossing.map(|(block, _)| block[X].low).collect();
        cuts.extend([cluster[X].low, cluster[X].high]);
        cuts.sort_unstable();
        let wanted = fixed(title.centre_in(plane::rect(cluster)).x);
        let spaces = cuts.windows(2).map(|cuts| Span::between(cuts[0], cuts[1]));
        let space = spaces.min_by_key(|space| {
            let lacking = (size[X] + 2 * MARGIN - space.length()).max(0);
            (lacking / POINT, (space.nearest(wanted) - wanted).abs())
        });
        let middle = space.unwrap_or(cluster[X]).middle();
        self.claim([
            Span::around(middle, size[X] / 2),
            Span::between(border, border - sign * size[Y]),
        ]);
        Tag::new(frame, [Span::around(middle, 1), line], size, Owner::Cluster(body, title))
    }

    fn label(
        &mut self,
        frame: &mut Frame,
        number: usize,
        role: Role,
        size: [Coord; 2],
    ) -> Option<Tag> {
        let wire = &frame.wires[number];
        let lengths =
            wire.segments().map(|index| frame.segment(wire, index)[1 - wire.dim(index)].length());
        let whole: Coord = lengths.clone().sum();
        let (mut best, mut passed) = (None::<(f64, Berth, Block, Coord)>, 0);
        for (index, length) in wire.segments().zip(lengths) {
            let from_middle = points((passed + length / 2 - whole / 2).abs());
            passed += length;
            for (berth, block, along, cost) in self.candidates(frame, number, index, role, size) {
                let cost = cost + from_middle / 10.0;
                if best.is_none_or(|(least, ..)| cost < least) {
                    best = Some((cost, berth, block, along));
                }
            }
        }
        let (_, berth, block, along) = best?;
        self.claim(block);
        let (at, sign) = (frame.at[berth.dim][berth.rail], if berth.high { 1 } else { -1 });
        // No two specks may coincide.
        let along = Span::around(along + 4 * (1 + frame.tags.len() as Coord % 4096), 1);
        let speck = pair(berth.dim, Span::between(at + 2 * sign, at + 3 * sign), along);
        Some(Tag::new(frame, speck, size, Owner::Wire(berth)))
    }

    /// The places beside one segment: each with its box, its point on the segment and its cost.
    fn candidates(
        &self,
        frame: &Frame,
        number: usize,
        index: usize,
        role: Role,
        size: [Coord; 2],
    ) -> Vec<(Berth, Block, Coord, f64)> {
        let wire = &frame.wires[number];
        let (dim, rail) = (wire.dim(index), wire.stops[index]);
        let [first, last] = frame.ends(wire, index);
        let span = frame.span(1 - dim, [first, last]);
        let needed = size[1 - dim] + margin(frame, wire, first) + margin(frame, wire, last);
        let spare = (span.length() - needed).max(0);
        let mut lacking = points((needed - span.length()).max(0));
        let (mut sides, middle) = (vec![true, false], span.middle());
        let places = match role {
            Role::End(end) if index == wire.inward(end, 1) => {
                let start = frame.stop(wire, wire.inward(end, 0));
                let reach = (CLEARANCE + size[1 - dim] / 2).min(span.length() / 4);
                vec![start + (middle - start).signum() * reach]
            }
            Role::End(_) => Vec::new(),
            _ if is_bracket(wire) && index == wire.inward(TAIL, 2) => {
                (lacking, sides) = (0.0, vec![sign_of(wire.docks[TAIL].side) > 0]);
                vec![middle]
            }
            _ if is_bracket(wire) => Vec::new(),
            _ if spare < size[1 - dim] / 2 => vec![middle],
            _ => [0, -1, 1, -2, 2].map(|quarters| middle + spare * quarters / 4).to_vec(),
        };
        let mut candidates = Vec::new();
        for along in places {
            for &high in &sides {
                let berth = Berth { wire: number, role, dim, rail, high };
                let sign = if high { 1 } else { -1 };
                let near = frame.at[dim][rail] + sign * berth.clearance();
                let across = Span::between(near, near + sign * size[dim]);
                let block = pair(dim, across, Span::around(along, size[1 - dim] / 2));
                let off_middle = points((along - middle).abs()) / 20.0;
                candidates.push((
                    berth,
                    block,
                    along,
                    lacking + off_middle + self.resistance(berth, block),
                ));
            }
        }
        candidates
    }

    fn resistance(&self, berth: Berth, block: Block) -> f64 {
        let padded = block.map(|span| span.widened(MARGIN - POINT / 4));
        let near = self.index.touching(padded).take(64).map(|thing| self.things[thing]);
        let costs = near.map(|(other, rail)| {
            let push = |dim: Dim| {
                (padded[dim].high - other[dim].low).min(other[dim].high - padded[dim].low)
            };
            match rail {
                Some(rail) if rail == (berth.dim, berth.rail) => Self::AMBIGUITY,
                Some((dim, _)) if dim == berth.dim => Self::WEDGE + points(push(dim)),
                _ => Self::DISTURBANCE + points(push(X).min(push(Y))),
            }
        });
        costs.sum()
    }
}

fn fixed_size(size: Size) -> [Coord; 2] {
    [size.width, size.height].map(|length| fixed(length).max(POINT))
}
