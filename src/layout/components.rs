//! Draws the unconnected parts of a graph one by one, and packs them.

use crate::geometry::{Affine, Rect};
use crate::model::options::Options;
use crate::model::structure::Structure;
use crate::model::{Label, Routing};
use crate::parallel;
use crate::place::components::{self, Part};

/// Threads pay for themselves from this many nodes outside the largest part.
const PARALLEL_FROM: usize = 400;

pub(super) fn draw_and_pack(
    structure: &Structure,
    draw: impl Fn(&Structure) -> Routing + Sync,
) -> Routing {
    if components::is_connected(structure) {
        return draw(structure);
    }
    let parts = components::split(structure);
    let mut drawn = draw_each(&parts, draw);
    pack(&parts, &mut drawn, &structure.options);
    merge(structure, &parts, drawn)
}

pub(super) fn draw_each(
    parts: &[Part],
    draw: impl Fn(&Structure) -> Routing + Sync,
) -> Vec<Routing> {
    let sizes = parts.iter().map(|part| part.nodes.len());
    let is_large = sizes.clone().sum::<usize>() - sizes.max().unwrap_or(0) >= PARALLEL_FROM;
    parallel::map(is_large, parts, |part| draw(&part.structure))
}

/// Moves the drawings of the parts so that they fill a page of the shape that `options` name.
pub(super) fn pack(parts: &[Part], drawn: &mut [Routing], options: &Options) {
    let extents: Vec<(&Part, Rect)> = parts
        .iter()
        .zip(&*drawn)
        .map(|(part, drawn)| (part, drawn.extent(&part.structure)))
        .collect();
    for (drawn, shift) in drawn.iter_mut().zip(components::packing(&extents, options)) {
        drawn.transform(Affine::translate(shift));
    }
}

/// One drawing of the whole, with every part where it lies now.
pub(super) fn merge(structure: &Structure, parts: &[Part], drawn: Vec<Routing>) -> Routing {
    let mut whole = Routing::unplaced(structure);
    for (part, Routing { boxes, routes, fallbacks, .. }) in parts.iter().zip(drawn) {
        for (&node, rect) in part.nodes.iter().zip(boxes.nodes) {
            whole.boxes.nodes[node] = rect;
        }
        for (&cluster, rect) in part.clusters.iter().zip(boxes.clusters) {
            whole.boxes.clusters[cluster] = rect;
        }
        for (&edge, route) in part.edges.iter().zip(routes) {
            whole.routes[edge] = route;
        }
        for (label, centre) in boxes.labels.iter() {
            let label = match label {
                Label::Cluster(cluster) => Label::Cluster(part.clusters[cluster]),
                Label::Edge(edge, role) => Label::Edge(part.edges[edge], role),
                Label::Node(node) => Label::Node(part.nodes[node]),
                Label::Graph => Label::Graph,
            };
            whole.boxes.labels.set(label, centre);
        }
        whole.fallbacks.extend(fallbacks);
    }
    whole
}
