//! Routes with one bend, which need no search.
//!
//! Each port of a long table has a line of its own, so a search from one passes the lines of all
//! the others. Where the budget does not allow that, the plain way is tried first.

use crate::model::EdgeId;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{Block, Span, border, dim_of, index_of, pair, rect};
use crate::route::ortho::plane::{side_at, sign_of};
use crate::route::ortho::route::{HEAD, NodeSide, OrthoRoute, TAIL};
use crate::solve::BoxIndex;

pub(super) struct Patterns<'a> {
    input: &'a Input<'a>,
    /// The bodies, and then the titles.
    obstacles: BoxIndex<usize>,
}

impl<'a> Patterns<'a> {
    pub(super) fn new(input: &'a Input<'a>) -> Self {
        let titles = input.titles.iter().map(|&(_, title)| title);
        Self { input, obstacles: index_of(input.bodies.iter().copied().chain(titles)) }
    }

    /// Straight out of a port and round one corner to a free end, if nothing is in the way.
    pub(super) fn route(&self, edge: EdgeId) -> Option<OrthoRoute> {
        let (input, terminals) = (self.input, &self.input.terminals[edge]);
        let free = [TAIL, HEAD].into_iter().find(|&end| terminals[end].candidates.is_empty())?;
        let (from, to) = (terminals[1 - free].body, terminals[free].body);
        let mut route = terminals[1 - free].candidates.iter().find_map(|&port| {
            let (dim, goal) = (dim_of(port.side), input.bodies[to]);
            let (start, place) =
                (border(input.bodies[from], port.side), input.place_of(from, port));
            let side = side_at(1 - dim, place > goal[1 - dim].middle());
            let (bend, end) = (goal[dim].middle(), border(goal, side));
            let segments = [
                pair(dim, Span::between(start, bend), Span::around(place, 0)),
                pair(dim, Span::around(bend, 0), Span::between(place, end)),
            ];
            let fits = (bend - start) * sign_of(port.side) > input.gap
                && (place - end) * sign_of(side) > input.gap
                && segments.into_iter().all(|segment| self.is_clear(edge, segment));
            let sides = [NodeSide { body: from, side: port.side }, NodeSide { body: to, side }];
            fits.then(|| OrthoRoute { edge, sides, coords: vec![start, place, bend, end] })
        })?;
        if free == TAIL {
            route.reverse();
        }
        Some(route)
    }

    /// Whether a segment touches only its edge's ends and the clusters around them.
    fn is_clear(&self, edge: EdgeId, segment: Block) -> bool {
        let input = self.input;
        let holds_end = |cluster| {
            [TAIL, HEAD]
                .iter()
                .any(|&end| input.structure.holds(cluster, input.end(edge, end).node))
        };
        self.obstacles.touching(rect(segment)).all(|&body| {
            input.bodies_of(edge).contains(&body)
                || (body < input.bodies.len() && input.cluster_of(body).is_some_and(holds_end))
        })
    }
}
