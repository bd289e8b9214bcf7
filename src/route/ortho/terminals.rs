//! The places at which each edge may meet its boxes (section 2, "Port Assignment").
//!
//! The paper assigns every port before routing. Here only the author's ports and those of nets are
//! fixed first. All others follow from the routes and their order.

use std::collections::BTreeMap;

use super::candidates::{self, Candidate};
use super::input::{DOT, Input};
use super::plane::{self, Coord, POINT, STEP, Span, dim_of, fixed, sign_of};
use super::route::{HEAD, NodeSide, OrthoRoute, TAIL};
use crate::diagram::ports;
use crate::geometry::{Side, Vec2};
use crate::model::structure::{End, Node};
use crate::model::{Boxes, EdgeId, Net, NetKind, PerEdge};

/// A given route that misses its port by no more is simply moved there.
const SLIGHT_MISS: Coord = 3 * POINT;

/// One end of an edge.
#[derive(Debug, Clone)]
pub(super) struct Terminal {
    pub body: usize,
    /// With none, the end is free to take any place.
    pub candidates: Vec<Candidate>,
    /// The ends of a net meet in one point if they take the same side.
    pub net: Option<Net>,
}

impl Terminal {
    pub(super) fn candidate_on(&self, side: Side) -> Option<Candidate> {
        self.candidates.iter().copied().find(|candidate| candidate.side == side)
    }
}

impl Input<'_> {
    pub(super) fn find_terminals(&self, boxes: &Boxes) -> PerEdge<[Terminal; 2]> {
        let terminal = |end: &End| match end.cluster {
            Some(cluster) => {
                Terminal { body: self.body_of(cluster), candidates: vec![], net: None }
            }
            None => {
                let (node, placed) =
                    (&self.structure.nodes[end.node], boxes.nodes[end.node].size());
                let candidates = match self.is_speck(end.node) {
                    true => {
                        let node = Node { size: DOT, ..node.clone() };
                        candidates::of(end, &ports::candidates(&node, end.port), DOT, DOT)
                    }
                    false => candidates::of(end, &end.candidates, node.size, placed),
                };
                Terminal { body: end.node.index(), candidates, net: end.net }
            }
        };
        self.structure.edges.iter().map(|edge| [&edge.tail, &edge.head].map(terminal)).collect()
    }

    /// Gives each net that names no port a single candidate. It lies on the side that a `given` route
    /// of the net takes, else on the side that faces the other ends. Nets divide a side evenly.
    pub(super) fn assign_net_ports(&mut self, given: &[OrthoRoute]) {
        let mut nets: BTreeMap<Net, Vec<(EdgeId, usize)>> = BTreeMap::new();
        for (edge, ends) in self.terminals.iter_enumerated() {
            for end in [TAIL, HEAD].into_iter().filter(|&end| ends[end].candidates.is_empty()) {
                if let Some(net) = ends[end].net.filter(|_| self.is_routed(edge)) {
                    nets.entry(net).or_default().push((edge, end));
                }
            }
        }
        // A net of which one edge is left to route has nothing to merge.
        nets.retain(|_, ends| ends.len() > 1);
        let centre =
            |edge: EdgeId, end: usize| plane::rect(self.bodies[self.bodies_of(edge)[end]]).center();
        let mut placed = Vec::new();
        for ends in nets.values() {
            let way: Vec2 =
                ends.iter().map(|&(edge, end)| centre(edge, 1 - end) - centre(edge, end)).sum();
            let taken = ends.iter().find_map(|&(edge, end)| {
                let found = given.binary_search_by_key(&edge, |route| route.edge).ok()?;
                Some(given[found].sides[end].side)
            });
            let (body, side) =
                (self.bodies_of(ends[0].0)[ends[0].1], taken.unwrap_or(Side::towards(way)));
            let lean = fixed([way.y, way.x][dim_of(side)] / ends.len() as f64);
            placed.push((body, side, lean, ends));
        }
        placed.sort_by_key(|&(body, side, lean, _)| (body, side, lean));
        for on_side in placed.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            for (place, &(body, side, _, ends)) in (1..).zip(on_side) {
                let length = self.bodies[body][1 - dim_of(side)].length();
                let offset =
                    (length / (on_side.len() as Coord + 1) * place - length / 2) / STEP * STEP;
                let reach = self.port_range(body, side).length() / 2;
                let range = Span::around(0, reach.max(offset.abs()));
                let candidate = Candidate { side, offset, range, is_firm: false, depth: 0 };
                for &(edge, end) in ends {
                    self.terminals[edge][end].candidates = vec![candidate];
                }
            }
        }
    }

    /// The fan into which an edge merges.
    pub(super) fn fan_of(&self, edge: EdgeId) -> Option<Net> {
        self.terminals[edge].iter().filter_map(|end| end.net).find(|net| net.kind == NetKind::Fan)
    }

    /// Where a candidate lies along its side.
    pub(super) fn place_of(&self, body: usize, candidate: Candidate) -> Coord {
        self.bodies[body][1 - dim_of(candidate.side)].middle() + candidate.offset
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
