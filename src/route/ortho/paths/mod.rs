//! Finds the way of every edge between the boxes.
//!
//! Short edges go first. In place of the paper's crossing reduction, which splices paths that
//! cross twice, each edge is then taken out and routed again while that lowers its cost.
//! The wires that come out share lines; none enters a node, nor a foreign cluster if there is a
//! way around it.

mod fallback;
mod lanes;
mod lines;
mod mesh;
mod prices;
mod search;

use lanes::Hop;
use mesh::Mesh;
use prices::{BEND, Care, Cost, RANKED_BEND, Request};
use search::{GaveUp, Search};

use super::plane::{Coord, X, Y, dim_of, side_at};
use super::site::Site;
use super::wire::{Dock, HEAD, TAIL, Wire};

/// Steps of careful search: for any graph, and for each edge.
const FREE_WORK: f64 = 800_000.0;
const WORK_PER_EDGE: f64 = 60.0;
/// Routes between ranks are good to begin with, and get this share of the steps.
const RANKED_SHARE: f64 = 0.5;
/// A blind search that takes longer has met a goal that is walled in.
const BLIND_PATIENCE: u64 = 300_000;
const ROUNDS: usize = 3;
/// Given wires that are more than this together stay as they are, and new ones do not see them.
const MOST_GIVEN_STOPS: f64 = 2_500.0;

/// Adds a wire for each of `edges`. Between ranks, the given `wires` may be rerouted too.
pub(super) fn find(site: &Site, mut edges: Vec<usize>, wires: &mut Vec<Wire>) {
    let stops: usize = wires.iter().map(|wire| wire.stops.len()).sum();
    let heeds_given = stops as f64 <= MOST_GIVEN_STOPS * site.structure.options.effort;
    if edges.is_empty() && !(heeds_given && site.ranked.is_some()) {
        return;
    }
    let mut given = if heeds_given { std::mem::take(wires) } else { Vec::new() };
    given.sort_by_cached_key(|wire| difficulty(site, wire.edge));
    edges.sort_by_cached_key(|&edge| difficulty(site, edge));
    let all: Vec<usize> = given.iter().map(|wire| wire.edge).chain(edges.iter().copied()).collect();
    let mesh = Mesh::new(site, &all, &given);
    let mut router = Router::new(site, &mesh, &all, wires);
    let mut paths: Vec<(usize, Vec<Hop>)> = Vec::with_capacity(all.len());
    for wire in given {
        // The wires of a trunk would lose their common bar.
        let shares = [TAIL, HEAD].iter().any(|&end| site.end(wire.edge, end).shared.is_some());
        match router.adopt(&wire) {
            Some(path) if site.ranked.is_some() && !shares => paths.push((wire.edge, path)),
            _ => wires.push(wire),
        }
    }
    for (done, &edge) in edges.iter().enumerate() {
        paths.push((edge, router.route(edge, edges.len() - done)));
    }
    let count = paths.len();
    for _ in 0..ROUNDS {
        for (done, (edge, path)) in paths.iter_mut().enumerate() {
            router.reroute(*edge, path, count - done);
        }
    }
    for (edge, path) in &paths {
        wires.push(router.wire(*edge, path).unwrap_or_else(|| fallback::wire(site, *edge)));
    }
}

/// Orders edges by the distance between their boxes, those that can run straight somewhat earlier.
fn difficulty(site: &Site, edge: usize) -> Coord {
    let [tail, head] = site.bodies_of(edge).map(|body| site.bodies[body]);
    let apart = [X, Y].map(|dim| (-tail[dim].overlap(head[dim]).length()).max(0));
    let bend = if apart.contains(&0) { 0 } else { 4 * site.gap };
    apart[X] + apart[Y] + bend
}

struct Router<'a> {
    site: &'a Site<'a>,
    mesh: &'a Mesh,
    search: Search<'a>,
    degrees: Vec<u32>,
    /// Whether an edge's path came from a search that saw the other paths.
    ordered: Vec<bool>,
    /// How often a path has been laid anew, and how often by the time each edge was last searched.
    changes: usize,
    searched_at: Vec<usize>,
    budget: u64,
}

impl<'a> Router<'a> {
    fn new(site: &'a Site<'a>, mesh: &'a Mesh, edges: &[usize], given: &[Wire]) -> Self {
        let mut search = Search::new(site, mesh);
        for dock in given.iter().flat_map(|wire| wire.docks) {
            search.ports[dock.index()] += 1;
        }
        let mut degrees = vec![0; site.bodies.len()];
        for body in edges.iter().flat_map(|&edge| site.bodies_of(edge)) {
            degrees[body] += 1;
        }
        let share = site.ranked.map_or(1.0, |_| RANKED_SHARE);
        let work = share * (FREE_WORK + WORK_PER_EDGE * edges.len() as f64);
        Self {
            site,
            mesh,
            search,
            degrees,
            ordered: vec![false; site.terminals.len()],
            changes: 1,
            searched_at: vec![0; site.terminals.len()],
            budget: (work * site.structure.options.effort) as u64,
        }
    }

    /// The end from which an edge is searched: the quieter one, which has fewer lanes to try.
    fn start(&self, edge: usize) -> usize {
        let [tail, head] = self.site.bodies_of(edge).map(|body| self.degrees[body]);
        if head < tail { HEAD } else { TAIL }
    }

    fn request(&self, edge: usize, care: Care, patience: u64) -> Request<'a> {
        let (terminals, start) = (&self.site.terminals[edge], self.start(edge));
        let backward = self.site.ranked.and_then(|dim| {
            let [from, to] =
                [start, 1 - start].map(|end| self.site.bodies[terminals[end].body][dim]);
            (from.overlap(to).length() < 0).then(|| side_at(dim, from.low > to.low))
        });
        Request {
            backward,
            bend: self.site.ranked.map_or(BEND, |_| RANKED_BEND),
            from: &terminals[start],
            to: &terminals[1 - start],
            edge,
            care,
            ceiling: Cost::MAX,
            patience,
        }
    }

    fn spare_work(&self) -> u64 {
        self.budget.saturating_sub(self.search.work)
    }

    /// Routes an edge as carefully as its share of the budget allows. Empty if there is no way.
    fn route(&mut self, edge: usize, waiting: usize) -> Vec<Hop> {
        let share = self.spare_work() / waiting as u64;
        let attempts =
            [(Care::Exact, 2 * share), (Care::Quick, 4 * share), (Care::Blind, BLIND_PATIENCE)];
        for (care, patience) in attempts {
            if let Ok(Some(path)) = self.search.run(&self.request(edge, care, patience)) {
                self.ordered[edge] = care.sees_lanes();
                self.lay(edge, &path);
                return path;
            }
        }
        Vec::new()
    }

    /// Lays a given wire on the mesh.
    fn adopt(&mut self, wire: &Wire) -> Option<Vec<Hop>> {
        let mut wire = wire.clone();
        if self.start(wire.edge) == HEAD {
            wire.reverse();
        }
        let mut path =
            trace(self.mesh, &wire).filter(|path| self.docks(path) == Some(wire.docks))?;
        let request = self.request(wire.edge, Care::Exact, 0);
        self.search.choose_slots(&request, &mut path);
        self.ordered[wire.edge] = true;
        self.lay(wire.edge, &path);
        Some(path)
    }

    /// Replaces a path by a cheaper one, if there can be one and it is found in time.
    fn reroute(&mut self, edge: usize, path: &mut Vec<Hop>, waiting: usize) {
        let share = self.spare_work() / waiting as u64;
        if path.len() < 2 || share < path.len() as u64 || self.searched_at[edge] == self.changes {
            return;
        }
        self.lift(edge, path);
        let mut request = self.request(edge, Care::Exact, 2 * share);
        let (cost, crossings) = self.search.price(&request, path);
        request.ceiling = cost;
        let is_perfect = crossings == 0 && path.iter().all(|hop| hop.heading == path[0].heading);
        let better = match if is_perfect { Ok(None) } else { self.search.run(&request) } {
            Ok(found) => found,
            Err(GaveUp) => {
                let found = self.search.run(&self.request(edge, Care::Quick, 2 * share));
                found.ok().flatten().filter(|other| self.search.price(&request, other).0 < cost)
            }
        };
        if let Some(better) = better {
            (*path, self.ordered[edge]) = (better, true);
            self.changes += 1;
        }
        self.searched_at[edge] = self.changes;
        self.lay(edge, path);
    }

    fn docks(&self, path: &[Hop]) -> Option<[Dock; 2]> {
        let first = self.mesh.vertices[path.first()?.from as usize].dock()?;
        Some([first, self.search.end_of(*path.last()?).dock()?])
    }

    fn lay(&mut self, edge: usize, path: &[Hop]) {
        self.search.lanes.add(self.mesh, edge, path, self.ordered[edge]);
        for dock in self.docks(path).into_iter().flatten() {
            self.search.ports[dock.index()] += 1;
        }
    }

    fn lift(&mut self, edge: usize, path: &mut [Hop]) {
        self.search.lanes.remove(self.mesh, edge, path);
        for dock in self.docks(path).into_iter().flatten() {
            self.search.ports[dock.index()] -= 1;
        }
    }

    fn wire(&self, edge: usize, path: &[Hop]) -> Option<Wire> {
        let docks = self.docks(path)?;
        let at = |hop: &Hop| self.mesh.vertices[hop.from as usize].at;
        let (first, last) = (path[0], path[path.len() - 1]);
        let runs = path.chunk_by(|a, b| a.heading == b.heading);
        let mut stops = vec![at(&first)[dim_of(first.heading)]];
        stops.extend(runs.map(|run| at(&run[0])[1 - dim_of(run[0].heading)]));
        stops.push(self.search.end_of(last).at[dim_of(last.heading)]);
        let mut wire = Wire { edge, docks, stops };
        if self.start(edge) == HEAD {
            wire.reverse();
        }
        Some(wire)
    }
}

/// The links under a wire, if they are all there.
fn trace(mesh: &Mesh, wire: &Wire) -> Option<Vec<Hop>> {
    let vertex = |index: u32| mesh.vertices.get(index as usize);
    let (dock, start) = (wire.docks[TAIL], wire.corners().next()?);
    let is_door = |&&door: &&u32| {
        vertex(door).is_some_and(|door| (door.dock(), door.at) == (Some(dock), start))
    };
    let mut from = *mesh.doors[dock.body].iter().find(is_door)?;
    let mut path = Vec::new();
    for index in wire.segments() {
        let (dim, end) = (wire.dim(index + 1), wire.stops[index + 1]);
        let heading = side_at(dim, end > wire.stops[index - 1]);
        while vertex(from)?.at[dim] != end {
            path.push(Hop { from, heading, slot: 0 });
            from = vertex(from)?.next[heading as usize];
        }
    }
    Some(path)
}
