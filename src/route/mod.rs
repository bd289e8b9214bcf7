//! Edges, between nodes that have been placed. No router knows which engine placed them.

mod clip;
mod junctions;
mod ortho;
mod spline;

use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{Guide, Placement, Routing};

/// Threads pay for themselves from this many edges.
const PARALLEL_FROM: usize = 300;

/// Gives every edge a route that starts and ends on or inside its nodes.
pub(crate) fn route(structure: &Structure, placement: Placement) -> Routing {
    let Placement { boxes, guides, freedom, fallbacks } = placement;
    let mut routing = Routing { fallbacks, ..Routing::unrouted(structure, boxes) };
    match structure.options.edge_style {
        EdgeStyle::Ortho if !guides.is_empty() && !guides.iter().any(Guide::is_open) => {}
        EdgeStyle::Ortho => ortho::route(structure, &guides, freedom, &mut routing),
        _ => spline::route(structure, &guides, &mut routing),
    }
    let mut followers = Vec::new();
    for (edge, guide) in guides.into_iter_enumerated() {
        match guide {
            Guide::Kept(route) => routing.routes[edge] = Some(route),
            Guide::Along(leader) => followers.push((edge, leader)),
            _ => {}
        }
    }
    for (edge, leader) in followers {
        let mut route = routing.routes[leader].clone();
        if structure.edges[edge].tail.node != structure.edges[leader].tail.node {
            route.iter_mut().for_each(|route| route.points.reverse());
        }
        routing.routes[edge] = route;
    }
    routing
}

/// Ends the routes of a whole drawing on their nodes, and finds where those of a net part.
pub(crate) fn finish(structure: &Structure, routing: Routing) -> Routing {
    let routing = clip::clip(structure, routing);
    Routing { junctions: junctions::find(structure, &routing.routes), ..routing }
}
