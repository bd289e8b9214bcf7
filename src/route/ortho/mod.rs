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

use crate::diagram::structure::Structure;
use crate::geometry::Point;
use crate::layout::Layout;
use crate::warnings::Warnings;

/// What may move when segments are spread out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nudging {
    /// Boxes stay, and gaps shrink where they must.
    Constrained,
    /// Boxes move, and grow if the engine allows it. Every gap is kept, labels and titles get
    /// room, and room that nothing needs is closed.
    Full,
}

/// Routes every edge between the boxes of `layout.nodes` and `layout.clusters`.
pub(crate) fn route(
    structure: &Structure,
    layout: &mut Layout,
    nudging: Nudging,
    warnings: &mut Warnings,
) {
    let routes = vec![None; structure.edges.len()];
    nudge(structure, layout, routes, nudging, warnings);
}

/// Spreads out finished routes, which run from on or inside the tail's box to the head's and may
/// share lines. Edges that have none, or one that misses the side of a port, are routed first.
/// Between ranks, a route gives way to one with fewer bends or crossings.
pub(crate) fn nudge(
    structure: &Structure,
    layout: &mut Layout,
    routes: Vec<Option<Vec<Point>>>,
    nudging: Nudging,
    warnings: &mut Warnings,
) {
    let mut site = Site::new(structure, layout, nudging);
    let mut wires = adopt(&mut site, routes);
    let (loops, others): (Vec<usize>, _) =
        unrouted(structure, &wires).into_iter().partition(|&edge| loops::is_plain(&site, edge));
    paths::find(&site, others, &mut wires);
    order::separate(&mut wires);
    loops::add(&site, &loops, &mut wires);
    nudging::nudge(&site, wires, layout, warnings);
}

/// The given routes that can be kept. Invisible edges take no room, so theirs are not.
fn adopt(site: &mut Site, routes: Vec<Option<Vec<Point>>>) -> Vec<Wire> {
    let wires = routes.into_iter().enumerate().filter_map(|(edge, route)| {
        let corners = route.filter(|_| site.structure.edges[edge].visible)?;
        Wire::from_points(edge, &corners, site.bodies_of(edge), &site.bodies)
    });
    let wires: Vec<Wire> = wires.collect();
    site.pin_shared_ends(&wires);
    let fitted = wires.into_iter().filter_map(|wire| site.fit_to_pins(wire));
    fitted.collect()
}

fn unrouted(structure: &Structure, wires: &[Wire]) -> Vec<usize> {
    let mut lacking: Vec<bool> = structure.edges.iter().map(|edge| edge.visible).collect();
    for wire in wires {
        lacking[wire.edge] = false;
    }
    (0..lacking.len()).filter(|&edge| lacking[edge]).collect()
}
