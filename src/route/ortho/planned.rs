//! The ends of routes that the engine has planned.

use rustc_hash::FxHashMap;

use super::candidates::Candidate;
use super::input::Input;
use super::plane::{Coord, Span, dim_of, fixed_point};
use super::route::{HEAD, NodeSide, OrthoRoute, TAIL};
use crate::model::{EdgeId, Guide, Label, LabelRole};

impl Input<'_> {
    pub(super) fn is_planned(&self, edge: EdgeId) -> bool {
        matches!(self.guides[edge], Guide::Planned(_))
    }

    /// The centre of the room that was kept for a label of a planned route.
    pub(super) fn planned_label(&self, edge: EdgeId, role: LabelRole) -> Option<[Coord; 2]> {
        self.labels.get(Label::Edge(edge, role)).filter(|_| self.is_planned(edge)).map(fixed_point)
    }

    /// Gives each planned end at a node its net, and its place as its only candidate. The other ends
    /// of that net meet it there, if they take its side.
    pub(super) fn pin_planned_ends(&mut self, routes: &[OrthoRoute]) {
        let mut places = FxHashMap::default();
        for route in routes {
            let Guide::Planned(plan) = &self.guides[route.edge] else { continue };
            for end in [TAIL, HEAD] {
                let NodeSide { body, side } = route.sides[end];
                if self.cluster_of(body).is_some() {
                    continue;
                }
                let offset = route.port(end) - self.bodies[body][1 - dim_of(side)].middle();
                let reach = self.port_range(body, side).length() / 2;
                let range = Span::around(0, reach.max(offset.abs()));
                let free = Candidate { side, offset, range, is_firm: false, depth: 0 };
                let terminal = &mut self.terminals[route.edge][end];
                if terminal.candidates.is_empty() {
                    terminal.candidates = vec![free];
                } else if let Some(named) = terminal.candidate_on(side) {
                    let range = named.range.union(Span::around(offset, 0));
                    terminal.candidates = vec![Candidate { offset, range, ..named }];
                }
                terminal.net = plan.nets[end];
                if let Some((net, place)) = terminal.net.zip(terminal.candidate_on(side)) {
                    places.entry(net).or_insert(place);
                }
            }
        }
        for (guide, terminals) in self.guides.iter().zip(&mut self.terminals) {
            for terminal in terminals.iter_mut().filter(|_| !matches!(guide, Guide::Planned(_))) {
                let Some(&place) = terminal.net.and_then(|net| places.get(&net)) else { continue };
                if terminal.candidates.is_empty() {
                    terminal.candidates.push(place);
                }
                let on_side = terminal.candidates.iter_mut().filter(|own| own.side == place.side);
                on_side.for_each(|own| *own = place);
            }
        }
    }
}
