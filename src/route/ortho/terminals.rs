//! The places at which each edge may meet its boxes (section 2, "Port Assignment").
//!
//! The paper assigns every port before routing. Here only the author's ports and those of nets are
//! fixed first. All others follow from the routes and their order.

use rustc_hash::FxHashMap;

use super::candidates::{self, Candidate};
use super::input::Input;
use super::plane::{self, Coord, POINT, STEP, Span, dim_of, fixed, sign_of};
use super::route::{HEAD, NodeSide, OrthoRoute, TAIL};
use crate::geometry::{Side, Vec2};
use crate::model::structure::End;
use crate::model::{Boxes, EdgeId, Id, PerEdge};

/// A given route that misses its port by no more is simply moved there.
const SLIGHT_MISS: Coord = 3 * POINT;

/// One end of an edge.
#[derive(Debug, Clone)]
pub(super) struct Terminal {
    pub body: usize,
    /// None leaves the end free to take any place.
    pub candidates: Vec<Candidate>,
    /// Ends with the same number meet in one point if they take the same side.
    pub trunk: Option<usize>,
}

impl Terminal {
    pub(super) fn candidate_on(&self, side: Side) -> Option<Candidate> {
        self.candidates.iter().copied().find(|candidate| candidate.side == side)
    }
}

impl Input<'_> {
    pub(super) fn find_terminals(&self, boxes: &Boxes) -> PerEdge<[Terminal; 2]> {
        let mut trunks = FxHashMap::default();
        let mut terminal = |end: &End| {
            if let Some(cluster) = end.cluster {
                return Terminal {
                    body: self.body_of(cluster),
                    candidates: Vec::new(),
                    trunk: None,
                };
            }
            let candidates =
                candidates::of(&self.structure.nodes[end.node], boxes.nodes[end.node], end.port);
            let key = match candidates.is_empty() {
                false => Some((end.node, Ok(end.port.key()))),
                true => end.shared.map(|group| (end.node, Err(group))),
            };
            let next = trunks.len();
            Terminal {
                body: end.node.index(),
                candidates,
                trunk: key.map(|key| *trunks.entry(key).or_insert(next)),
            }
        };
        let edges = self.structure.edges.iter();
        edges.map(|edge| [terminal(&edge.tail), terminal(&edge.head)]).collect()
    }

    /// Where a candidate lies along its side.
    pub(super) fn place_of(&self, body: usize, candidate: Candidate) -> Coord {
        self.bodies[body][1 - dim_of(candidate.side)].middle() + candidate.offset
    }

    /// Fixed ports the ends of each `samehead` or `sametail` group to one side: that of a route which the
    /// group has already, else the side that faces the other ends. Groups divide a side evenly.
    pub(super) fn assign_net_ports(&mut self, given: &[OrthoRoute]) {
        let mut members: Vec<(usize, EdgeId, usize)> = Vec::new();
        for (edge, terminals) in self.terminals.iter_enumerated() {
            for (end, terminal) in terminals.iter().enumerate() {
                let trunk = terminal.trunk.filter(|_| terminal.candidates.is_empty());
                members.extend(trunk.map(|trunk| (trunk, edge, end)));
            }
        }
        members.sort_unstable();
        let centre = |body: usize| plane::rect(self.bodies[body]).center();
        let mut groups = Vec::new();
        for group in members.chunk_by(|a, b| a.0 == b.0) {
            let body = self.terminals[group[0].1][group[0].2].body;
            let ways = group
                .iter()
                .map(|&(_, edge, end)| centre(self.terminals[edge][1 - end].body) - centre(body));
            let way: Vec2 = ways.sum();
            let taken = group.iter().find_map(|&(_, edge, end)| {
                let found = given.binary_search_by_key(&edge, |route| route.edge).ok()?;
                Some(given[found].sides[end].side)
            });
            let side = taken.unwrap_or(Side::towards(way));
            let lean = fixed([way.y, way.x][dim_of(side)] / group.len() as f64);
            groups.push((body, side, lean, group));
        }
        groups.sort_unstable();
        for on_side in groups.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            for (place, &(body, side, _, group)) in (1..).zip(on_side) {
                let length = self.bodies[body][1 - dim_of(side)].length();
                let offset = length / (on_side.len() as Coord + 1) * place - length / 2;
                let (offset, port_range) =
                    (offset / STEP * STEP, self.port_range(body, side).length());
                let range = Span::around(0, port_range / 2).union(Span::around(offset, 0));
                let candidate = Candidate { side, offset, range, is_firm: false, depth: 0 };
                for &(_, edge, end) in group {
                    self.terminals[edge][end].candidates = vec![candidate];
                }
            }
        }
    }

    /// Adds a jog along the box wherever a given route misses a fixed port.
    /// `None` if it leaves through the wrong side.
    pub(super) fn fit_to_ports(&self, mut route: OrthoRoute) -> Option<OrthoRoute> {
        let mut is_straight_from_port = false;
        for terminal in &self.terminals[route.edge] {
            let side = route.sides[TAIL].side;
            if !terminal.candidates.is_empty() {
                let place = self.place_of(terminal.body, terminal.candidate_on(side)?);
                let miss = (place - route.port(TAIL)).abs();
                let turns_back = route.coords.len() > 4 && (place - route.coords[3]).abs() <= miss;
                let NodeSide { body, side: far_side } = route.sides[HEAD];
                let falls_off =
                    route.is_straight() && !self.port_range(body, far_side).contains(place);
                if miss <= SLIGHT_MISS && !is_straight_from_port && !turns_back && !falls_off {
                    route.coords[1] = place;
                } else if miss > 0 {
                    let room = (route.coords[2] - route.coords[0]).abs() / STEP / 3 * STEP;
                    let beside = route.coords[0] + sign_of(side) * room.clamp(STEP, self.gap);
                    route.coords.splice(1..1, [place, beside]);
                }
                is_straight_from_port = route.is_straight();
            }
            route.reverse();
        }
        Some(route)
    }
}
