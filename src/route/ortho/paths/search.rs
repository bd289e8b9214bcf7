//! The cheapest path for one edge, given the others (section 2, "Edge Routing").
//!
//! A* after Wybrow, Marriott and Stuckey, "Orthogonal Connector Routing" (2009). The paper takes
//! a shortest path between fixed ports. Here a state is a lane of a link, the cost counts length,
//! bends, crossings and crowding, and every port candidate of a node is a start or a goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::costs::{
    BORDER, CRAMMED_PORT, Cost, EXCESS_PORT, NEIGHBOUR_PORT, OFF_FAN_EIGHTHS, OFF_TIP, Request,
    SearchMode, TRESPASS, cost_of, least_way, least_way_to_port,
};
use super::graph::{NONE, RoutingGraph, Vertex};
use super::lanes::{Exit, Hop, Lanes};
use crate::geometry::Side;
use crate::model::ClusterId;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{Coord, dim_of};
use crate::route::ortho::route::NodeSide;
use crate::route::ortho::terminals::Terminal;
use crate::solve::Budget;

#[derive(Clone, Copy)]
struct Step {
    hop: Hop,
    cost: Cost,
    parent: u32,
    /// An earlier step on the same link in the same direction.
    same_link: u32,
    settled: bool,
    arrives: bool,
}

/// A search ran out of steps.
pub(super) struct GaveUp;

pub(super) struct Search<'a> {
    input: &'a Input<'a>,
    graph: &'a RoutingGraph,
    pub lanes: Lanes,
    /// How many ports each node side has.
    pub ports: Vec<u32>,
    /// How many ends each body has.
    pub degrees: Vec<u32>,
    /// The steps that are left for all searches.
    pub budget: Budget,
    steps: Vec<Step>,
    /// For each vertex and heading, the latest step. Entries of earlier searches are stale.
    latest: Vec<u32>,
    queue: BinaryHeap<Reverse<(Cost, Reverse<u32>)>>,
    /// The least that arriving can cost in the current search.
    cheapest_port: Cost,
}

impl<'a> Search<'a> {
    pub(super) fn new(input: &'a Input<'a>, graph: &'a RoutingGraph, budget: Budget) -> Self {
        Self {
            input,
            graph,
            lanes: Lanes::new(graph, input.terminals.len()),
            ports: vec![0; 4 * input.bodies.len()],
            degrees: vec![0; input.bodies.len()],
            budget,
            steps: Vec::new(),
            latest: vec![0; 4 * graph.vertices.len()],
            queue: BinaryHeap::new(),
            cheapest_port: 0,
        }
    }

    /// The best path, if there is any below the upper bound.
    pub(super) fn run(&mut self, request: &Request) -> Result<Option<Vec<Hop>>, GaveUp> {
        self.steps.clear();
        self.queue.clear();
        let sides = Side::ALL.map(|side| NodeSide { body: request.to.body, side });
        let crowding = sides.map(|node_side| self.crowding(request.to, node_side));
        self.cheapest_port = crowding.into_iter().min().unwrap_or(0);
        self.leave_ports(request);
        for _ in 0..request.step_limit {
            let Some(Reverse((_, Reverse(index)))) = self.queue.pop() else {
                return Ok(None);
            };
            self.budget.spend(1);
            let step = &mut self.steps[index as usize];
            if step.arrives {
                return Ok(Some(self.path_to(index)));
            } else if !std::mem::replace(&mut step.settled, true) {
                self.expand(request, index);
            }
        }
        Err(GaveUp)
    }

    /// What a path that is not in the lanes would cost now, and how many others it would cross.
    pub(super) fn path_cost(&mut self, request: &Request, path: &[Hop]) -> (Cost, u32) {
        let port =
            |vertex: &Vertex, terminal| self.port_cost(request, terminal, vertex).unwrap_or(0);
        let mut cost = port(&self.graph.vertices[path[0].from as usize], request.from)
            + port(self.end_of(path[path.len() - 1]), request.to);
        cost += request.turn(None, path[0].heading);
        let (mut hop, mut crossings) = (path[0], 0);
        for &next in &path[1..] {
            let exit = self.exits(request, hop)[next.heading as usize];
            cost += self.hop_cost(request, hop) + self.border_cost(request, hop);
            cost += request.turn(Some(hop.heading), next.heading);
            crossings += u32::from(exit.crossings);
            hop = Hop { slot: exit.slot, ..next };
        }
        let crossed = Cost::from(crossings) * request.mode.crossing();
        (cost + self.hop_cost(request, hop) + crossed, crossings)
    }

    /// Gives a path that was found elsewhere the slots in which it crosses fewest others.
    pub(super) fn choose_slots(&mut self, request: &Request, path: &mut [Hop]) {
        let first = self.graph.link(path[0].from, path[0].heading);
        let lanes = first.map_or(0, |link| self.lanes.on(link).len() as u8);
        if lanes > 0 {
            let best = (0..=lanes).min_by_key(|&slot| {
                path[0].slot = slot;
                self.path_cost(request, path).1
            });
            path[0].slot = best.unwrap_or(0);
        }
        for index in 1..path.len() {
            path[index].slot =
                self.exits(request, path[index - 1])[path[index].heading as usize].slot;
        }
    }

    pub(super) fn end_of(&self, hop: Hop) -> &'a Vertex {
        let vertices = &self.graph.vertices;
        &vertices[vertices[hop.from as usize].next[hop.heading as usize] as usize]
    }

    fn leave_ports(&mut self, request: &Request) {
        for &from in &self.graph.port_vertices[request.from.body] {
            let port = &self.graph.vertices[from as usize];
            let (Some(node_side), Some(cost)) =
                (port.node_side(), self.port_cost(request, request.from, port))
            else {
                continue;
            };
            let Some(link) = self.graph.link(from, node_side.side) else {
                continue;
            };
            let cost = cost + request.turn(None, node_side.side);
            let lanes = u8::from(request.mode.sees_lanes()) * self.lanes.on(link).len() as u8;
            for slot in 0..=lanes {
                let heading = node_side.side;
                self.relax(request, Hop { from, heading, slot }, cost, NONE);
            }
        }
    }

    fn exits(&mut self, request: &Request, hop: Hop) -> [Exit; 4] {
        let nets = [request.from.net, request.to.net];
        match (request.mode, nets) {
            (SearchMode::Blind, _) => [Exit::default(); 4],

            (_, [None, None]) => self.lanes.exits(self.graph, hop, |_| true),
            _ => self.lanes.exits(self.graph, hop, |other| {
                let (ends, edges) = (&self.input.terminals[other], &self.input.structure.edges);
                edges[other].look != edges[request.edge].look
                    || !ends.iter().any(|end| end.net.is_some() && nets.contains(&end.net))
            }),
        }
    }

    fn expand(&mut self, request: &Request, index: u32) {
        let Step { hop, cost, .. } = self.steps[index as usize];
        let from = self.graph.vertices[hop.from as usize].next[hop.heading as usize];
        let exits = self.exits(request, hop);
        for heading in [1, 3, 0].map(|quarters| hop.heading.turned(quarters)) {
            if self.graph.vertices[from as usize].next[heading as usize] != NONE {
                let Exit { slot, crossings } = exits[heading as usize];
                let cost = cost
                    + request.turn(Some(hop.heading), heading)
                    + Cost::from(crossings) * request.mode.crossing();
                self.relax(request, Hop { from, heading, slot }, cost, index);
            }
        }
    }

    /// Queues a step, unless it leads nowhere or another on its link is at least as good.
    fn relax(&mut self, request: &Request, hop: Hop, before: Cost, parent: u32) {
        let end = self.end_of(hop);
        let is_goal = |node_side: NodeSide| {
            node_side.body == request.to.body && node_side.side == hop.heading.opposite()
        };
        let arrives = end.node_side().is_some_and(is_goal);
        let (last, remaining, distance) = if arrives {
            let Some(port) = self.port_cost(request, request.to, end) else {
                return;
            };
            (port, 0, 0)
        } else if end.node_side().is_some() && end.next[hop.heading as usize] == NONE {
            return;
        } else {
            let (distance, bends) = self.least_way(request, end.at, hop.heading);
            let remaining = distance + bends * request.bend + self.cheapest_port;
            (self.border_cost(request, hop), remaining, distance)
        };
        let cost = before + self.hop_cost(request, hop) + last;
        if cost + remaining >= request.upper_bound {
            return;
        }
        let key = 4 * hop.from as usize + hop.heading as usize;
        let is_current = |step: &Step| (step.hop.from, step.hop.heading) == (hop.from, hop.heading);
        let latest = self.latest[key];
        let same_link = match self.steps.get(latest as usize) {
            Some(step) if is_current(step) => latest,
            _ => NONE,
        };
        let mut next = same_link;
        while let Some(other) = self.steps.get_mut(next as usize) {
            let change = Cost::from(other.hop.slot.abs_diff(hop.slot)) * request.mode.crossing();
            if other.cost + change <= cost || (other.settled && change == 0) {
                return;
            }
            other.settled |= cost + change <= other.cost;
            next = other.same_link;
        }
        let index = self.steps.len() as u32;
        self.latest[key] = index;
        self.steps.push(Step { hop, cost, parent, same_link, settled: false, arrives });
        let estimate = cost + remaining + (request.mode.heuristic_weight() - 1) * distance;
        self.queue.push(Reverse((estimate, Reverse(index))));
    }

    /// A lower bound on the length and the bends that remain.
    fn least_way(&self, request: &Request, at: [Coord; 2], heading: Side) -> (Cost, Cost) {
        let (body, goal) = (request.to.body, self.input.bodies[request.to.body]);
        let to_ports = request.to.candidates.iter().map(|&port| {
            least_way_to_port(at, heading, goal, (port.side, self.input.place_of(body, port)))
        });
        let nearest = to_ports.min_by_key(|&(distance, bends)| distance + bends * request.bend);
        nearest.unwrap_or_else(|| least_way(at, heading, goal))
    }

    /// Length, which counts for more on a line that is full, and where an edge strays from its fan.
    fn hop_cost(&self, request: &Request, hop: Hop) -> Cost {
        let (start, end) = (&self.graph.vertices[hop.from as usize], self.end_of(hop));
        let dim = dim_of(hop.heading);
        let length = (cost_of(end.at[dim]) - cost_of(start.at[dim])).abs();
        let Some(link) = self.graph.link(hop.from, hop.heading) else { return length };
        let excess = (self.lanes.load(link) + 1).saturating_sub(end.capacity[dim].into()).min(4);
        let eighths = Cost::from(excess) * if self.input.policy.boxes_move { 1 } else { 2 };
        match request.fan {
            Some(fan) if self.lanes.carries(link, fan) => length,
            Some(_) => length * (OFF_FAN_EIGHTHS + eighths) / 8,
            None => length * (8 + eighths) / 8,
        }
    }

    /// The cost of passing a cluster's border at the end of a hop.
    fn border_cost(&self, request: &Request, hop: Hop) -> Cost {
        let end = self.graph.vertices[hop.from as usize].next[hop.heading as usize] as usize;
        let Some(node_side) = self.graph.vertices[end].node_side() else {
            return 0;
        };
        let structure = self.input.structure;
        let edge = &structure.edges[request.edge];
        let is_foreign = |cluster: ClusterId| {
            !structure.holds(cluster, edge.tail.node) && !structure.holds(cluster, edge.head.node)
        };
        let enters = node_side.side != hop.heading;
        let returns = node_side.body == request.from.body;
        if enters && (returns || self.input.cluster_of(node_side.body).is_some_and(is_foreign)) {
            TRESPASS
        } else {
            BORDER
        }
    }

    /// The cost of ending at a vertex, if the terminal allows it.
    fn port_cost(&self, request: &Request, terminal: &Terminal, port: &Vertex) -> Option<Cost> {
        let node_side = port.node_side()?;
        let at = port.at[1 - dim_of(node_side.side)];
        if terminal.candidates.is_empty() {
            let port_range = self.input.port_range(node_side.body, node_side.side);
            // A port off the middle must not pay for itself by the length that it saves.
            let eighths = 2 + request.fan.map_or(8, |_| OFF_FAN_EIGHTHS);
            let off_middle = cost_of((at - port_range.middle()).abs()) * eighths / 8;
            let stays_off_tip = off_middle > 0
                && !self.input.policy.boxes_move
                && self.input.is_diamond(node_side.body);
            let cost = off_middle
                + Cost::from(stays_off_tip) * OFF_TIP
                + self.crowding(terminal, node_side);
            port_range.contains(at).then_some(cost)
        } else {
            let candidate = terminal.candidate_on(node_side.side)?;
            (self.input.place_of(node_side.body, candidate) == at).then(|| cost_of(candidate.depth))
        }
    }

    /// The cost of one more free port on a side.
    fn crowding(&self, terminal: &Terminal, node_side: NodeSide) -> Cost {
        let ports = Cost::from(self.ports[node_side.index()]);
        if ports == 0 || !terminal.candidates.is_empty() {
            return 0;
        }
        let port_range = self.input.port_range(node_side.body, node_side.side).length();
        let excess = |pitch: Coord| (ports - port_range / pitch).clamp(0, 4);
        let grows = self.input.grows.raw.get(node_side.body) != Some(&false);
        let crammed = if grows { 0 } else { excess(self.input.gap / 2).min(2) };
        // A diamond with more ends than tips still fills its tips first, if that is cheap.
        let off_tip = match self.degrees[node_side.body] {
            _ if !self.input.is_diamond(node_side.body) => 0,
            ..=4 => OFF_TIP,
            _ => OFF_TIP / 4,
        };
        off_tip
            + ports.min(16) * NEIGHBOUR_PORT
            + excess(self.input.gap) * EXCESS_PORT
            + crammed * CRAMMED_PORT
    }

    fn path_to(&self, last: u32) -> Vec<Hop> {
        let steps = std::iter::successors(self.steps.get(last as usize), |step| {
            self.steps.get(step.parent as usize)
        });
        let mut path: Vec<Hop> = steps.map(|step| step.hop).collect();
        path.reverse();
        path
    }
}
