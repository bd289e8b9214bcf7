//! Orthogonal edges, after Hegemann and Wolff, "A Simple Pipeline for Orthogonal Graph Drawing"
//! (2023), section 2: port assignment (`terminals`), routing graph and edge routing (`paths`),
//! path ordering (`order`) and edge nudging (`nudging`).
//!
//! In come nodes that do not overlap, clusters with their boxes, and any routes that the engine
//! proposes. Out come routes that keep `edgesep` and avoid nodes, or a fallback that says why not.

mod candidates;
mod input;
mod loops;
mod nudging;
mod order;
mod paths;
mod plane;
mod planned;
mod policy;
mod route;
mod terminals;
#[cfg(test)]
mod tests;

use input::Input;
use route::OrthoRoute;

use crate::model::structure::Structure;
use crate::model::{EdgeId, Freedom, Guide, PerEdge, Routing};

/// Spreads out finished routes, which run from on or inside the tail's box to the head's and may
/// share lines. Edges that have none, or one that misses the side of a port, are routed first.
/// Planned routes keep their ports and their shape.
pub(super) fn route(
    structure: &Structure,
    guides: &PerEdge<Guide>,
    freedom: Freedom,
    routing: &mut Routing,
) {
    let mut input = Input::new(structure, &routing.boxes, guides, freedom);
    let mut routes = adopt(&mut input);
    let (loops, others): (Vec<EdgeId>, _) =
        unrouted(&input, &routes).into_iter().partition(|&edge| loops::is_plain(&input, edge));
    routing.fallbacks.extend(paths::find(&input, others, &mut routes));
    order::separate(&mut routes);
    loops::part_ends(&mut input, &loops);
    loops::add(&input, &loops, &mut routes);
    nudging::nudge(&input, routes, routing);
}

/// The given routes that can be kept. Invisible edges take no room, so theirs are not. Nor is one
/// that runs through a cluster before it ends on it.
fn adopt(input: &mut Input) -> Vec<OrthoRoute> {
    let routes = input.guides.iter_enumerated().filter_map(|(edge, guide)| {
        let corners = guide.corners().filter(|_| input.is_routed(edge))?;
        let route = OrthoRoute::from_points(edge, corners, input.bodies_of(edge), &input.bodies)?;
        let mut clusters = route.sides.iter().filter(|end| input.cluster_of(end.body).is_some());
        (!clusters.any(|end| route.enters(input.bodies[end.body]))).then_some(route)
    });
    let routes: Vec<OrthoRoute> = routes.collect();
    input.pin_planned_ends(&routes);
    input.assign_net_ports(&routes);
    let fitted = routes.into_iter().filter_map(|route| input.fit_to_ports(route));
    fitted.collect()
}

fn unrouted(input: &Input, routes: &[OrthoRoute]) -> Vec<EdgeId> {
    let mut lacking: PerEdge<bool> =
        input.guides.keys().map(|edge| input.is_routed(edge)).collect();
    for route in routes {
        lacking[route.edge] = false;
    }
    lacking.keys().filter(|&edge| lacking[edge]).collect()
}
