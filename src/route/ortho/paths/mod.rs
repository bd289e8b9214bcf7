//! Finds the way of every edge between the boxes.
//!
//! Short edges go first. In place of the paper's crossing reduction, which splices paths that
//! cross twice, each edge is then taken out and routed again while that lowers its cost.
//! The wires that come out share lines; none enters a node, nor a foreign cluster if there is a
//! way around it.

mod lanes;
mod lines;
mod mesh;
mod search;

use lanes::Hop;
use mesh::Mesh;
use search::{Care, Cost, Request, Search};

use super::plane::{Coord, X, Y, dim_of};
use super::site::Site;
use super::wire::{Dock, HEAD, TAIL, Wire};

/// Steps of careful search: for any graph, and for each edge.
const FREE_WORK: f64 = 1_500_000.0;
const WORK_PER_EDGE: f64 = 60.0;
/// A blind search that takes longer has met a goal that is walled in.
const BLIND_PATIENCE: u64 = 300_000;
const ROUNDS: usize = 3;

/// A wire for each of `edges` that has a way, crossing few of the `given` ones.
pub(super) fn find(site: &Site, mut edges: Vec<usize>, given: &[Wire]) -> Vec<Wire> {
    if edges.is_empty() {
        return Vec::new();
    }
    let mesh = Mesh::new(site, &edges, given);
    let mut router = Router::new(site, &mesh, &edges, given);
    edges.sort_by_cached_key(|&edge| difficulty(site, edge));
    let mut paths: Vec<Vec<Hop>> = Vec::with_capacity(edges.len());
    for (done, &edge) in edges.iter().enumerate() {
        paths.push(router.route(edge, edges.len() - done));
    }
    for _ in 0..ROUNDS {
        let mut improved = false;
        for (&edge, path) in edges.iter().zip(&mut paths) {
            improved |= router.reroute(edge, path);
        }
        if !improved {
            break;
        }
    }
    let wires = edges.iter().zip(&paths);
    wires
        .filter_map(|(&edge, path)| router.wire(edge, path).or_else(|| site.direct_wire(edge)))
        .collect()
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
        let work = FREE_WORK + WORK_PER_EDGE * edges.len() as f64;
        Self {
            site,
            mesh,
            search,
            degrees,
            ordered: vec![false; site.terminals.len()],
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
        Request {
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
        let attempts = [
            (Care::Exact, 2 * share),
            (Care::Quick, 4 * share),
            (Care::Blind, BLIND_PATIENCE),
        ];
        for (care, patience) in attempts {
            if let Some(path) = self.search.run(&self.request(edge, care, patience)) {
                self.ordered[edge] = care != Care::Blind;
                self.lay(edge, &path);
                return path;
            }
        }
        Vec::new()
    }

    fn reroute(&mut self, edge: usize, path: &mut Vec<Hop>) -> bool {
        if path.len() < 2 || self.spare_work() == 0 {
            return false;
        }
        self.lift(edge, path);
        let mut request = self.request(edge, Care::Exact, self.spare_work() / 8);
        let (cost, crossings) = self.search.price(&request, path);
        request.ceiling = cost;
        let bends = path.iter().any(|hop| hop.heading != path[0].heading);
        let better = (bends || crossings > 0).then(|| self.search.run(&request));
        let improved = better.flatten().map(|better| *path = better).is_some();
        self.ordered[edge] |= improved;
        self.lay(edge, path);
        improved
    }

    fn docks(&self, path: &[Hop]) -> Option<[Dock; 2]> {
        let first = self.mesh.vertices[path.first()?.from as usize].dock()?;
        Some([first, self.search.end_of(*path.last()?).dock()?])
    }

    fn lay(&mut self, edge: usize, path: &[Hop]) {
        self.search
            .lanes
            .add(self.mesh, edge, path, self.ordered[edge]);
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
