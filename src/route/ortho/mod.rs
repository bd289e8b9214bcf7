//! Orthogonal edges, after Hegemann and Wolff, "A Simple Pipeline for Orthogonal Graph Drawing"
//! (2023), section 2.
//!
//! The pipeline is entered with boxes, with boxes and the author's ports, or with finished routes.
//! Nodes must not overlap, and clusters must have their boxes.

mod loops;
mod nudging;
mod order;
mod paths;
mod pins;
mod plane;
mod site;
#[cfg(test)]
mod tests;
mod wire;

use site::Site;
use wire::Wire;

use crate::model::structure::Structure;
use crate::model::{Freedom, Guide, PerEdge, Routing};

/// Spreads out finished routes, which run from on or inside the tail's box to the head's and may
/// share lines. Edges that have none, or one that misses the side of a port, are routed first.
/// Between ranks, a route gives way to one with fewer bends or crossings.
pub(super) fn route(
    structure: &Structure,
    guides: &PerEdge<Guide>,
    freedom: Freedom,
    routing: &mut Routing,
) {
    let mut site = Site::new(structure, &routing.boxes, guides, freedom);
    let mut wires = adopt(&mut site);
    let (loops, others): (Vec<usize>, _) =
        unrouted(&site, &wires).into_iter().partition(|&edge| loops::is_plain(&site, edge));
    paths::find(&site, others, &mut wires);
    order::separate(&mut wires);
    loops::add(&site, &loops, &mut wires);
    nudging::nudge(&site, wires, routing);
}

/// The given routes that can be kept. Invisible edges take no room, so theirs are not.
fn adopt(site: &mut Site) -> Vec<Wire> {
    let wires = site.guides.iter_enumerated().filter_map(|(edge, guide)| match guide {
        Guide::Polyline(corners) if site.is_routed(edge) => {
            Wire::from_points(edge, corners, site.bodies_of(edge), &site.bodies)
        }
        _ => None,
    });
    let wires: Vec<Wire> = wires.collect();
    site.pin_shared_ends(&wires);
    let fitted = wires.into_iter().filter_map(|wire| site.fit_to_pins(wire));
    fitted.collect()
}

fn unrouted(site: &Site, wires: &[Wire]) -> Vec<usize> {
    let mut lacking: Vec<bool> = site.guides.keys().map(|edge| site.is_routed(edge)).collect();
    for wire in wires {
        lacking[wire.edge] = false;
    }
    (0..lacking.len()).filter(|&edge| lacking[edge]).collect()
}
