//! Finds a path in the routing graph for every edge (section 2, "Edge Routing").
//!
//! Short edges go first. In place of the paper's crossing reduction, which splices paths that
//! cross twice, each edge is then taken out and routed again while that lowers its cost.
//! The routes that come out share lines; none enters a node, nor a foreign cluster if there is a
//! way around it.

mod channels;
mod costs;
mod fallback;
mod given;
mod graph;
mod lanes;
mod lines;
mod pattern;
mod search;

use std::cell::LazyCell;

use costs::{Cost, PER_POINT, Request, SearchMode};
use graph::RoutingGraph;
use lanes::Hop;
use pattern::Patterns;
use search::{GaveUp, Search};

use super::input::Input;
use super::plane::{Coord, X, Y, dim_of, side_at};
use super::route::{HEAD, NodeSide, OrthoRoute, TAIL};
use crate::model::{EdgeId, Fallback, PerEdge};
use crate::solve::Budget;

// The limits were tuned on the north, rome and zoo graphs and the callers' files.
/// Steps of search that heeds crossings: for any graph, and for each edge.
const FREE_WORK: f64 = 800_000.0;
const WORK_PER_EDGE: f64 = 60.0;

/// A blind search that takes longer has met a goal that is walled in.
const BLIND_STEP_LIMIT: u64 = 300_000;
const ROUNDS: usize = 3;

/// Adds a route for each of `edges`, and reroutes the given `routes` that crowd a diamond's tip.
pub(super) fn find(
    input: &Input,
    mut edges: Vec<EdgeId>,
    routes: &mut Vec<OrthoRoute>,
) -> Option<Fallback> {
    let mut searched = given::off_tips(input, routes);
    searched.extend(&edges);
    if searched.is_empty() {
        return None;
    }
    let mut given = given::take_heeded(input, &searched, routes);
    given.sort_by_cached_key(|route| difficulty(input, route.edge));
    edges.sort_by_cached_key(|&edge| difficulty(input, edge));
    let all: Vec<EdgeId> =
        given.iter().map(|route| route.edge).chain(edges.iter().copied()).collect();
    let graph = RoutingGraph::new(input, &all, &given);
    let mut router = Router::new(input, &graph, &all, routes);
    let mut paths: Vec<(EdgeId, Vec<Hop>)> = Vec::with_capacity(all.len());
    for route in given {
        match router.adopt(&route) {
            Some(path) if searched.contains(&route.edge) => paths.push((route.edge, path)),
            _ => routes.push(route),
        }
    }
    let patterns = LazyCell::new(|| Patterns::new(input));
    for (done, &edge) in edges.iter().enumerate() {
        if let Some(path) = router.careful_path(edge, edges.len() - done) {
            paths.push((edge, path));
        } else if let Some(route) = patterns.route(edge) {
            route.sides.iter().for_each(|side| router.search.ports[side.index()] += 1);
            routes.push(route);
        } else {
            let path = router.find_path(edge, SearchMode::Blind, BLIND_STEP_LIMIT);
            paths.push((edge, path.unwrap_or_default()));
        }
    }
    let count = paths.len();
    for _ in 0..ROUNDS {
        for (done, (edge, path)) in paths.iter_mut().enumerate() {
            router.reroute(*edge, path, count - done);
        }
    }
    let mut failed = Vec::new();
    for (edge, path) in &paths {
        let route = router.to_route(*edge, path).unwrap_or_else(|| {
            failed.push(routes.len());
            fallback::route(input, *edge)
        });
        routes.push(route);
    }
    let is_any = !failed.is_empty();
    let failed = failed.into_iter().map(|index| &routes[index]);
    is_any.then(|| Fallback::NoOrthogonalPath { meets_node: fallback::meet_nodes(input, failed) })
}

/// Orders edges by the distance between their boxes, those that can run straight somewhat earlier.
fn difficulty(input: &Input, edge: EdgeId) -> Coord {
    let [tail, head] = input.bodies_of(edge).map(|body| input.bodies[body]);
    let apart = [X, Y].map(|dim| (-tail[dim].overlap(head[dim]).length()).max(0));
    let bend = if apart.contains(&0) { 0 } else { 4 * input.gap };
    apart[X] + apart[Y] + bend
}

struct Router<'a> {
    input: &'a Input<'a>,
    graph: &'a RoutingGraph,
    search: Search<'a>,
    /// Whether an edge's path came from a search that saw the other paths.
    ordered: PerEdge<bool>,
    /// How often a path has been laid anew, and how often by the time each edge was last searched.
    changes: usize,
    searched_at: PerEdge<usize>,
}

impl<'a> Router<'a> {
    fn new(
        input: &'a Input<'a>,
        graph: &'a RoutingGraph,
        edges: &[EdgeId],
        given: &[OrthoRoute],
    ) -> Self {
        let budget = Budget::linear(FREE_WORK, WORK_PER_EDGE, edges.len());
        let effort = input.policy.search_effort * input.structure.options.effort;
        let mut search = Search::new(input, graph, budget.times(effort));
        for node_side in given.iter().flat_map(|route| route.sides) {
            search.ports[node_side.index()] += 1;
        }
        for body in edges.iter().flat_map(|&edge| input.bodies_of(edge)) {
            search.degrees[body] += 1;
        }

        Self {
            input,
            graph,
            search,
            ordered: vec![false; input.terminals.len()].into(),
            changes: 1,
            searched_at: vec![0; input.terminals.len()].into(),
        }
    }

    /// The end from which an edge is searched: that of lower degree, which has fewer lanes to try.
    fn start(&self, edge: EdgeId) -> usize {
        let [tail, head] = self.input.bodies_of(edge).map(|body| self.search.degrees[body]);
        if head < tail { HEAD } else { TAIL }
    }

    fn request(&self, edge: EdgeId, mode: SearchMode, step_limit: u64) -> Request<'a> {
        let (terminals, start) = (&self.input.terminals[edge], self.start(edge));
        let backward = self.input.policy.rank_dim.and_then(|dim| {
            let [from, to] =
                [start, 1 - start].map(|end| self.input.bodies[terminals[end].body][dim]);
            (from.overlap(to).length() < 0).then(|| side_at(dim, from.low > to.low))
        });
        Request {
            backward,
            bend: self.input.policy.bend_length * PER_POINT,
            from: &terminals[start],
            to: &terminals[1 - start],
            edge,
            fan: self.input.fan_of(edge),
            mode,
            upper_bound: Cost::MAX,
            step_limit,
        }
    }

    /// Routes an edge with regard to crossings, if its share of the budget allows.
    fn careful_path(&mut self, edge: EdgeId, waiting: usize) -> Option<Vec<Hop>> {
        let share = self.search.budget.divided(waiting).left();
        self.find_path(edge, SearchMode::Exact, 2 * share)
            .or_else(|| self.find_path(edge, SearchMode::Quick, 4 * share))
    }

    /// Searches for a path, and lays it.
    fn find_path(&mut self, edge: EdgeId, mode: SearchMode, step_limit: u64) -> Option<Vec<Hop>> {
        let path = self.search.run(&self.request(edge, mode, step_limit)).ok()??;
        self.ordered[edge] = mode.sees_lanes();
        self.lay(edge, &path);
        Some(path)
    }

    /// Lays a given route on the routing graph.
    fn adopt(&mut self, route: &OrthoRoute) -> Option<Vec<Hop>> {
        let mut route = route.clone();
        if self.start(route.edge) == HEAD {
            route.reverse();
        }
        let mut path =
            trace(self.graph, &route).filter(|path| self.sides(path) == Some(route.sides))?;
        let request = self.request(route.edge, SearchMode::Exact, 0);
        self.search.choose_slots(&request, &mut path);
        self.ordered[route.edge] = true;
        self.lay(route.edge, &path);
        Some(path)
    }

    /// Replaces a path by a cheaper one, if there can be one and it is found in time.
    fn reroute(&mut self, edge: EdgeId, path: &mut Vec<Hop>, waiting: usize) {
        let share = self.search.budget.divided(waiting).left();
        if path.len() < 2 || share < path.len() as u64 || self.searched_at[edge] == self.changes {
            return;
        }
        self.lift(edge, path);
        let mut request = self.request(edge, SearchMode::Exact, 2 * share);
        let (cost, crossings) = self.search.path_cost(&request, path);
        request.upper_bound = cost;
        let is_perfect = crossings == 0
            && path.iter().all(|hop| hop.heading == path[0].heading)
            && cost < costs::OFF_TIP;
        let better = match if is_perfect { Ok(None) } else { self.search.run(&request) } {
            Ok(found) => found,
            Err(GaveUp) => {
                let found = self.search.run(&self.request(edge, SearchMode::Quick, 2 * share));
                found.ok().flatten().filter(|other| self.search.path_cost(&request, other).0 < cost)
            }
        };
        if let Some(better) = better {
            (*path, self.ordered[edge]) = (better, true);
            self.changes += 1;
        }
        self.searched_at[edge] = self.changes;
        self.lay(edge, path);
    }

    fn sides(&self, path: &[Hop]) -> Option<[NodeSide; 2]> {
        let first = self.graph.vertices[path.first()?.from as usize].node_side()?;
        Some([first, self.search.end_of(*path.last()?).node_side()?])
    }

    fn lay(&mut self, edge: EdgeId, path: &[Hop]) {
        self.search.lanes.add(self.graph, edge, path, self.ordered[edge]);
        self.search.lanes.count_fan(self.graph, self.input.fan_of(edge), path, 1);
        for node_side in self.sides(path).into_iter().flatten() {
            self.search.ports[node_side.index()] += 1;
        }
    }

    fn lift(&mut self, edge: EdgeId, path: &mut [Hop]) {
        self.search.lanes.remove(self.graph, edge, path);
        self.search.lanes.count_fan(self.graph, self.input.fan_of(edge), path, -1);
        for node_side in self.sides(path).into_iter().flatten() {
            self.search.ports[node_side.index()] -= 1;
        }
    }

    fn to_route(&self, edge: EdgeId, path: &[Hop]) -> Option<OrthoRoute> {
        let sides = self.sides(path)?;
        let at = |hop: &Hop| self.graph.vertices[hop.from as usize].at;
        let (first, last) = (path[0], path[path.len() - 1]);
        let runs = path.chunk_by(|a, b| a.heading == b.heading);
        let mut coords = vec![at(&first)[dim_of(first.heading)]];
        coords.extend(runs.map(|run| at(&run[0])[1 - dim_of(run[0].heading)]));
        coords.push(self.search.end_of(last).at[dim_of(last.heading)]);
        let mut route = OrthoRoute { edge, sides, coords };
        if self.start(edge) == HEAD {
            route.reverse();
        }
        Some(route)
    }
}

/// The links under a route, if they are all there.
fn trace(graph: &RoutingGraph, route: &OrthoRoute) -> Option<Vec<Hop>> {
    let vertex = |index: u32| graph.vertices.get(index as usize);
    let (node_side, start) = (route.sides[TAIL], route.corners().next()?);
    let is_port = |&&port: &&u32| {
        vertex(port).is_some_and(|port| (port.node_side(), port.at) == (Some(node_side), start))
    };
    let mut from = *graph.port_vertices[node_side.body].iter().find(is_port)?;
    let mut path = Vec::new();
    for index in route.segments() {
        let (dim, end) = (route.dim(index + 1), route.coords[index + 1]);
        let heading = side_at(dim, end > route.coords[index - 1]);
        while vertex(from)?.at[dim] != end {
            path.push(Hop { from, heading, slot: 0 });
            from = vertex(from)?.next[heading as usize];
        }
    }
    Some(path)
}
