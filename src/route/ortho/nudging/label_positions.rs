//! Chooses the place of each title and edge label: where it has least to push aside.

use super::drawing::{Drawing, Var};
use super::label_boxes::{
    CLEARANCE, LabelBox, LabelPosition, MARGIN, Owner, end_of, is_bracket, margin,
};
use crate::geometry::Size;
use crate::model::LabelRole;
use crate::model::structure::Title;
use crate::route::ortho::input::TITLE_PADDING;
use crate::route::ortho::plane::{
    self, Block, Coord, Dim, POINT, Span, X, Y, fixed, pair, points, sign_of,
};
use crate::route::ortho::route::TAIL;
use crate::solve::BoxIndex;

/// Gives every title and edge label a label box, if boxes may move. Returns whether there was any.
pub(super) fn attach(drawing: &mut Drawing) -> bool {
    let structure = drawing.input.structure;
    let mut labels = Vec::new();
    for (number, route) in drawing.routes.iter().enumerate() {
        let edge = &structure.edges[route.edge];
        let near_end = |label: Option<Size>| label.filter(|_| edge.end_label_offset.is_none());
        let all = [
            (LabelRole::Tail, near_end(edge.tail.label)),
            (LabelRole::Head, near_end(edge.head.label)),
            (LabelRole::Middle, edge.label),
            (LabelRole::External, edge.xlabel),
        ];
        labels.extend(
            all.into_iter().filter_map(|(role, size)| Some((number, role, fixed_size(size?)))),
        );
    }
    let has_titles = structure.clusters.iter().any(|cluster| cluster.title.is_some());
    if !drawing.boxes_move() || (labels.is_empty() && !has_titles) {
        return false;
    }
    let mut surroundings = Surroundings::of(drawing);
    for (index, cluster) in structure.clusters.iter_enumerated() {
        if let Some(title) = cluster.title {
            let label_box = surroundings.title(drawing, drawing.input.body_of(index), title);
            drawing.label_boxes.push(label_box);
        }
    }
    labels.sort_by_key(|&(_, role, _)| end_of(role).is_none());
    for (route, role, size) in labels {
        let label_box = surroundings.label(drawing, route, role, size);
        drawing.label_boxes.extend(label_box);
    }
    true
}

/// What a label box would have to push aside.
struct Surroundings {
    /// Each with its variable, if it is a segment.
    things: Vec<(Block, Option<(Dim, Var)>)>,
    index: BoxIndex<usize>,
}

impl Surroundings {
    /// Costs are points of pushing.
    const DISTURBANCE: f64 = 12.0;
    /// For pushing a segment sideways, which may take two more bends.
    const WEDGE: f64 = 30.0;
    /// For standing by a trunk, where it is not clear which edge is meant.
    const AMBIGUITY: f64 = 300.0;

    fn of(drawing: &Drawing) -> Self {
        let mut things: Vec<_> =
            (0..drawing.sizes.len()).map(|node| (drawing.block(node), None)).collect();
        for block in
            (drawing.sizes.len()..drawing.input.bodies.len()).map(|body| drawing.block(body))
        {
            for dim in [X, Y] {
                let borders = [block[dim].low, block[dim].high].map(|at| Span::around(at, 0));
                things.extend(borders.map(|border| (pair(dim, border, block[1 - dim]), None)));
            }
        }
        for route in &drawing.routes {
            let var = |index: usize| Some((route.dim(index), route.coords[index]));
            things
                .extend(route.segments().map(|index| (drawing.segment(route, index), var(index))));
        }
        Self { index: plane::index_of(things.iter().map(|thing| thing.0)), things }
    }

    fn claim(&mut self, block: Block) {
        self.index.insert(plane::rect(block), self.things.len());
        self.things.push((block, None));
    }

    /// A title goes between the edges that cross its border: where it fits best and nearest.
    fn title(&mut self, drawing: &mut Drawing, body: usize, title: Title) -> LabelBox {
        let (cluster, sign) = (drawing.block(body), sign_of(title.side));
        let size = fixed_size(title.size - Size::new(2.0, 2.0) * TITLE_PADDING);
        let border = cluster[Y].end(title.side);
        let line = Span::between(border - sign * 2, border - sign * 3);
        let crossing =
            self.index.touching(plane::rect([cluster[X], line])).map(|&thing| self.things[thing]);
        let crossing = crossing
            .filter(|(block, var)| matches!(var, Some((X, _))) && block[Y].contains(line.low));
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
        LabelBox::new(drawing, [Span::around(middle, 1), line], size, Owner::Cluster(body, title))
    }

    fn label(
        &mut self,
        drawing: &mut Drawing,
        number: usize,
        role: LabelRole,
        size: [Coord; 2],
    ) -> Option<LabelBox> {
        let route = &drawing.routes[number];
        let lengths = route
            .segments()
            .map(|index| drawing.segment(route, index)[1 - route.dim(index)].length());
        let whole: Coord = lengths.clone().sum();
        let (mut best, mut passed) = (None::<(f64, LabelPosition, Block, Coord)>, 0);
        for (index, length) in route.segments().zip(lengths) {
            let from_middle = points((passed + length / 2 - whole / 2).abs());
            passed += length;
            for (position, block, along, cost) in
                self.candidates(drawing, number, index, role, size)
            {
                let cost = cost + from_middle / 10.0;
                if best.is_none_or(|(least, ..)| cost < least) {
                    best = Some((cost, position, block, along));
                }
            }
        }
        let (_, position, block, along) = best?;
        self.claim(block);
        let (at, sign) =
            (drawing.at[position.dim][position.var], if position.high { 1 } else { -1 });
        // No two tiny boxes may coincide.
        let along = Span::around(along + 4 * (1 + drawing.label_boxes.len() as Coord % 4096), 1);
        let seed = pair(position.dim, Span::between(at + 2 * sign, at + 3 * sign), along);
        Some(LabelBox::new(drawing, seed, size, Owner::Edge(position)))
    }

    /// The places beside one segment: each with its box, its point on the segment and its cost.
    fn candidates(
        &self,
        drawing: &Drawing,
        number: usize,
        index: usize,
        role: LabelRole,
        size: [Coord; 2],
    ) -> Vec<(LabelPosition, Block, Coord, f64)> {
        let route = &drawing.routes[number];
        let (dim, var) = (route.dim(index), route.coords[index]);
        let [first, last] = drawing.ends(route, index);
        let span = drawing.span(1 - dim, [first, last]);
        let needed = size[1 - dim] + margin(drawing, route, first) + margin(drawing, route, last);
        let spare = (span.length() - needed).max(0);
        let mut lacking = points((needed - span.length()).max(0));
        let (mut sides, middle) = (vec![true, false], span.middle());
        let places = match end_of(role) {
            Some(end) if index == route.inward(end, 1) => {
                let start = drawing.coord(route, route.inward(end, 0));
                let reach = (CLEARANCE + size[1 - dim] / 2).min(span.length() / 4);
                vec![start + (middle - start).signum() * reach]
            }
            Some(_) => Vec::new(),
            _ if is_bracket(route) && index == route.inward(TAIL, 2) => {
                (lacking, sides) = (0.0, vec![sign_of(route.sides[TAIL].side) > 0]);
                vec![middle]
            }
            _ if is_bracket(route) => Vec::new(),
            _ if spare < size[1 - dim] / 2 => vec![middle],
            _ => [0, -1, 1, -2, 2].map(|quarters| middle + spare * quarters / 4).to_vec(),
        };
        let mut candidates = Vec::new();
        for along in places {
            for &high in &sides {
                let position = LabelPosition { route: number, role, dim, var, high };
                let sign = if high { 1 } else { -1 };
                let near = drawing.at[dim][var] + sign * position.clearance();
                let across = Span::between(near, near + sign * size[dim]);
                let block = pair(dim, across, Span::around(along, size[1 - dim] / 2));
                let off_middle = points((along - middle).abs()) / 20.0;
                candidates.push((
                    position,
                    block,
                    along,
                    lacking + off_middle + self.resistance(position, block),
                ));
            }
        }
        candidates
    }

    fn resistance(&self, position: LabelPosition, block: Block) -> f64 {
        let padded = block.map(|span| span.widened(MARGIN - POINT / 4));
        let near =
            self.index.touching(plane::rect(padded)).take(64).map(|&thing| self.things[thing]);
        let costs = near.map(|(other, var)| {
            let push = |dim: Dim| {
                (padded[dim].high - other[dim].low).min(other[dim].high - padded[dim].low)
            };
            match var {
                Some(var) if var == (position.dim, position.var) => Self::AMBIGUITY,
                Some((dim, _)) if dim == position.dim => Self::WEDGE + points(push(dim)),
                _ => Self::DISTURBANCE + points(push(X).min(push(Y))),
            }
        });
        costs.sum()
    }
}

fn fixed_size(size: Size) -> [Coord; 2] {
    [size.width, size.height].map(|length| fixed(length).max(POINT))
}
