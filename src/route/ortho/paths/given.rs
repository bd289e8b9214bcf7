//! Which of the given routes the search sees, and which of them it may change.

use rustc_hash::FxHashSet;

use crate::model::EdgeId;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{X, Y, index_of, rect};
use crate::route::ortho::route::{NodeSide, OrthoRoute};
use crate::solve::Budget;

/// The routing graph grows with the square of the coordinates of the given routes on it. It holds
/// this many for any graph, and for each edge that is searched.
const FREE_COORDS: f64 = 2_500.0;
const COORDS_PER_EDGE: f64 = 8.0;

/// The edges whose routes share a side of a diamond, though it has a tip for each of its ends.
/// Planned routes and trunks stay as they are.
pub(super) fn off_tips(input: &Input, routes: &[OrthoRoute]) -> FxHashSet<EdgeId> {
    let ends = routes.iter().flat_map(|route| route.sides.map(|side| (side, route.edge)));
    let mut ends: Vec<(NodeSide, EdgeId)> =
        ends.filter(|(side, _)| input.is_diamond(side.body)).collect();
    ends.sort_unstable();
    let diamonds = ends.chunk_by(|a, b| a.0.body == b.0.body).filter(|ends| ends.len() <= 4);
    let sides = diamonds.flat_map(|ends| ends.chunk_by(|a, b| a.0 == b.0));
    let sharers = sides.filter(|ends| ends.len() > 1).flatten().map(|&(_, edge)| edge);
    let is_alone = |edge: EdgeId| input.terminals[edge].iter().all(|end| end.net.is_none());
    sharers.filter(|&edge| !input.is_planned(edge) && is_alone(edge)).collect()
}

/// Takes out as many routes as the routing graph can hold: first those of the `searched` edges,
/// then those that pass between the ends of one, and then the others.
pub(super) fn take_heeded(
    input: &Input,
    searched: &FxHashSet<EdgeId>,
    routes: &mut Vec<OrthoRoute>,
) -> Vec<OrthoRoute> {
    let windows =
        index_of(input.guides.keys().filter(|edge| searched.contains(edge)).map(|edge| {
            let [tail, head] = input.bodies_of(edge).map(|body| input.bodies[body]);
            [X, Y].map(|dim| tail[dim].union(head[dim]).widened(input.node_gap + input.gap))
        }));
    let is_near = |route: &OrthoRoute| {
        route.segment_blocks().any(|segment| windows.touching(rect(segment)).next().is_some())
    };
    routes.sort_by_cached_key(|route| (!searched.contains(&route.edge), !is_near(route)));
    let mut room = Budget::linear(FREE_COORDS, COORDS_PER_EDGE, searched.len())
        .times(input.structure.options.effort);
    let fits = |route: &&OrthoRoute| {
        room.spend(route.coords.len() as u64);
        !room.is_spent()
    };
    let count = routes.iter().take_while(fits).count();
    routes.drain(..count).collect()
}
