//! The cheapest path for one edge, given the others (section 2, "Edge Routing").
//!
//! A* after Wybrow, Marriott and Stuckey, "Orthogonal Connector Routing" (2009). The paper takes
//! a shortest path between fixed ports. Here a state is a lane of a link, the cost counts length,
//! bends, crossings and crowding, and every door of a node is a start or a goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lanes::{Exit, Hop, Lanes};
use super::mesh::{Mesh, NONE, Vertex};
use super::prices::{
    BORDER, CRAMMED_PORT, Care, Cost, EXCESS_PORT, NEIGHBOUR_PORT, Request, TRESPASS, cost_of,
    least_way,
};
use crate::geometry::Side;
use crate::model::Freedom;
use crate::route::ortho::plane::{Coord, dim_of};
use crate::route::ortho::site::{Site, Terminal};
use crate::route::ortho::wire::Dock;

#[derive(Clone, Copy)]
struct Step {
    hop: Hop,
    cost: Cost,
    parent: u32,
    /// An earlier step on the same link in the same direction.
    rival: u32,
    settled: bool,
    arrives: bool,
}

/// A search ran out of patience.
pub(super) struct GaveUp;

pub(super) struct Search<'a> {
    site: &'a Site<'a>,
    mesh: &'a Mesh,
    pub lanes: Lanes,
    /// How many ports each dock has.
    pub ports: Vec<u32>,
    /// Steps taken by all searches so far.
    pub work: u64,
    steps: Vec<Step>,
    /// For each vertex and heading, the latest step. Entries of earlier searches are stale.
    latest: Vec<u32>,
    queue: BinaryHeap<Reverse<(Cost, Reverse<u32>)>>,
    /// The least that arriving can cost in the current search.
    cheapest_door: Cost,
}

impl<'a> Search<'a> {
    pub(super) fn new(site: &'a Site<'a>, mesh: &'a Mesh) -> Self {
        Self {
            site,
            mesh,
            lanes: Lanes::new(mesh, site.terminals.len()),
            ports: vec![0; 4 * site.bodies.len()],
            work: 0,
            steps: Vec::new(),
            latest: vec![0; 4 * mesh.vertices.len()],
            queue: BinaryHeap::new(),
            cheapest_door: 0,
        }
    }

    /// The best path, if there is any below the ceiling.
    pub(super) fn run(&mut self, request: &Request) -> Result<Option<Vec<Hop>>, GaveUp> {
        self.steps.clear();
        self.queue.clear();
        let docks = Side::ALL.map(|side| Dock { body: request.to.body, side });
        let crowding = docks.map(|dock| self.crowding(request.to, dock));
        self.cheapest_door = crowding.into_iter().min().unwrap_or(0);
        self.leave_doors(request);
        for _ in 0..request.patience {
            let Some(Reverse((_, Reverse(index)))) = self.queue.pop() else {
                return Ok(None);
            };
            self.work += 1;
            let step = &mut self.steps[index as usize];
            if step.arrives {
                return Ok(Some(self.path_to(index)));
            } else if !std::mem::replace(&mut step.settled, true) {
                self.go_on(request, index);
            }
        }
        Err(GaveUp)
    }

    /// What a path that is not in the lanes would cost now, and how many others it would cross.
    pub(super) fn price(&mut self, request: &Request, path: &[Hop]) -> (Cost, u32) {
        let door = |vertex: &Vertex, terminal| self.door_cost(terminal, vertex).unwrap_or(0);
        let mut cost = door(&self.mesh.vertices[path[0].from as usize], request.from)
            + door(self.end_of(path[path.len() - 1]), request.to);
        cost += request.turn(None, path[0].heading);
        let (mut hop, mut crossings) = (path[0], 0);
        for &next in &path[1..] {
            let exit = self.exits(request, hop)[next.heading as usize];
            cost += self.hop_cost(hop) + self.toll(request, hop);
            cost += request.turn(Some(hop.heading), next.heading);
            crossings += u32::from(exit.crossings);
            hop = Hop { slot: exit.slot, ..next };
        }
        let crossed = Cost::from(crossings) * request.care.crossing();
        (cost + self.hop_cost(hop) + crossed, crossings)
    }

    /// Gives a path that was found elsewhere the slots in which it crosses fewest others.
    pub(super) fn choose_slots(&mut self, request: &Request, path: &mut [Hop]) {
        let first = self.mesh.link(path[0].from, path[0].heading);
        let lanes = first.map_or(0, |link| self.lanes.on(link).len() as u8);
        if lanes > 0 {
            let best = (0..=lanes).min_by_key(|&slot| {
                path[0].slot = slot;
                self.price(request, path).1
            });
            path[0].slot = best.unwrap_or(0);
        }
        for index in 1..path.len() {
            path[index].slot =
                self.exits(request, path[index - 1])[path[index].heading as usize].slot;
        }
    }

    pub(super) fn end_of(&self, hop: Hop) -> &'a Vertex {
        let vertices = &self.mesh.vertices;
        &vertices[vertices[hop.from as usize].next[hop.heading as usize] as usize]
    }

    fn leave_doors(&mut self, request: &Request) {
        for &from in &self.mesh.doors[request.from.body] {
            let door = &self.mesh.vertices[from as usize];
            let (Some(dock), Some(cost)) = (door.dock(), self.door_cost(request.from, door)) else {
                continue;
            };
            let Some(link) = self.mesh.link(from, dock.side) else {
                continue;
            };
            let cost = cost + request.turn(None, dock.side);
            let lanes = u8::from(request.care.sees_lanes()) * self.lanes.on(link).len() as u8;
            for slot in 0..=lanes {
                let heading = dock.side;
                self.offer(request, Hop { from, heading, slot }, cost, NONE);
            }
        }
    }

    fn exits(&mut self, request: &Request, hop: Hop) -> [Exit; 4] {
        let trunks = [request.from.trunk, request.to.trunk];
        match (request.care, trunks) {
            (Care::Blind, _) => [Exit::default(); 4],

            (_, [None, None]) => self.lanes.exits(self.mesh, hop, |_| true),
            _ => self.lanes.exits(self.mesh, hop, |other| {
                let ends = &self.site.terminals[other as usize];
                !ends.iter().any(|end| end.trunk.is_some() && trunks.contains(&end.trunk))
            }),
        }
    }

    fn go_on(&mut self, request: &Request, index: u32) {
        let Step { hop, cost, .. } = self.steps[index as usize];
        let from = self.mesh.vertices[hop.from as usize].next[hop.heading as usize];
        let exits = self.exits(request, hop);
        for heading in [1, 3, 0].map(|quarters| hop.heading.turned(quarters)) {
            if self.mesh.vertices[from as usize].next[heading as usize] != NONE {
                let Exit { slot, crossings } = exits[heading as usize];
                let cost = cost
                    + request.turn(Some(hop.heading), heading)
                    + Cost::from(crossings) * request.care.crossing();
                self.offer(request, Hop { from, heading, slot }, cost, index);
            }
        }
    }

    /// Queues a step, unless it leads nowhere or another on its link is at least as good.
    fn offer(&mut self, request: &Request, hop: Hop, before: Cost, parent: u32) {
        let end = self.end_of(hop);
        let is_goal =
            |dock: Dock| dock.body == request.to.body && dock.side == hop.heading.opposite();
        let arrives = end.dock().is_some_and(is_goal);
        let (last, remaining, distance) = if arrives {
            let Some(door) = self.door_cost(request.to, end) else {
                return;
            };
            (door, 0, 0)
        } else if end.dock().is_some() && end.next[hop.heading as usize] == NONE {
            return;
        } else {
            let (distance, bends) =
                least_way(end.at, hop.heading, self.site.bodies[request.to.body]);
            let remaining = distance + bends * request.bend + self.cheapest_door;
            (self.toll(request, hop), remaining, distance)
        };
        let cost = before + self.hop_cost(hop) + last;
        if cost + remaining >= request.ceiling {
            return;
        }
        let key = 4 * hop.from as usize + hop.heading as usize;
        let is_current = |step: &Step| (step.hop.from, step.hop.heading) == (hop.from, hop.heading);
        let latest = self.latest[key];
        let rival = match self.steps.get(latest as usize) {
            Some(step) if is_current(step) => latest,
            _ => NONE,
        };
        let mut next = rival;
        while let Some(other) = self.steps.get_mut(next as usize) {
            let change = Cost::from(other.hop.slot.abs_diff(hop.slot)) * request.care.crossing();
            if other.cost + change <= cost || (other.settled && change == 0) {
                return;
            }
            other.settled |= cost + change <= other.cost;
            next = other.rival;
        }
        let index = self.steps.len() as u32;
        self.latest[key] = index;
        self.steps.push(Step { hop, cost, parent, rival, settled: false, arrives });
        let promise = cost + remaining + (request.care.haste() - 1) * distance;
        self.queue.push(Reverse((promise, Reverse(index))));
    }

    /// Length, which counts for more on a line that is full.
    fn hop_cost(&self, hop: Hop) -> Cost {
        let (start, end) = (&self.mesh.vertices[hop.from as usize], self.end_of(hop));
        let dim = dim_of(hop.heading);
        let length = (cost_of(end.at[dim]) - cost_of(start.at[dim])).abs();
        let load = self.mesh.link(hop.from, hop.heading).map_or(0, |link| self.lanes.load(link));
        let excess = (load + 1).saturating_sub(end.capacity[dim].into()).min(4);
        let eighths = if self.site.freedom == Freedom::Fixed { 2 } else { 1 };
        length + length * Cost::from(excess) * eighths / 8
    }

    /// The price of passing a cluster's border at the end of a hop.
    fn toll(&self, request: &Request, hop: Hop) -> Cost {
        let end = self.mesh.vertices[hop.from as usize].next[hop.heading as usize] as usize;
        let Some(dock) = self.mesh.vertices[end].dock() else {
            return 0;
        };
        let structure = self.site.structure;
        let edge = &structure.edges[request.edge];
        let is_foreign = |cluster: usize| {
            !structure.holds(cluster, edge.tail.node) && !structure.holds(cluster, edge.head.node)
        };
        let enters = dock.side != hop.heading;
        let returns = dock.body == request.from.body;
        if enters && (returns || self.site.cluster_of(dock.body).is_some_and(is_foreign)) {
            TRESPASS
        } else {
            BORDER
        }
    }

    /// The price of ending at a vertex, if the terminal allows it.
    fn door_cost(&self, terminal: &Terminal, door: &Vertex) -> Option<Cost> {
        let dock = door.dock()?;
        let at = door.at[1 - dim_of(dock.side)];
        if terminal.pins.is_empty() {
            let frontage = self.site.frontage(dock.body, dock.side);
            // A port off the middle must not pay for itself by the length that it saves.
            let off_middle = cost_of((at - frontage.middle()).abs()) * 5 / 4;
            let cost = off_middle + self.crowding(terminal, dock);
            frontage.contains(at).then_some(cost)
        } else {
            let pin = terminal.pin_on(dock.side)?;
            (self.site.place_of(dock.body, pin) == at).then(|| cost_of(pin.depth))
        }
    }

    fn crowding(&self, terminal: &Terminal, dock: Dock) -> Cost {
        let ports = Cost::from(self.ports[dock.index()]);
        if ports == 0 || !terminal.pins.is_empty() {
            return 0;
        }
        let frontage = self.site.frontage(dock.body, dock.side).length();
        let excess = |pitch: Coord| (ports - frontage / pitch).clamp(0, 4);
        let grows = self.site.grows.get(dock.body) != Some(&false);
        let crammed = if grows { 0 } else { excess(self.site.gap / 2).min(2) };
        ports.min(16) * NEIGHBOUR_PORT
            + excess(self.site.gap) * EXCESS_PORT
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
