//! The springs of a diagram: one for each edge, and others that hold clusters together.

use super::springs::{Spring, Springs};
use crate::geometry::{POINTS_PER_INCH, Size};
use crate::model::structure::{Edge, Structure};
use crate::model::{NodeId, PerCluster, PerNode};

/// How much of an edge should show between its nodes, apart from arrowheads.
const BARE_LENGTH: f64 = 32.0;
/// Stiffer or slacker springs than these only make the descent worse.
const WEIGHTS: (f64, f64) = (0.05, 1000.0);

/// The nodes keep their indices. After them comes a hub for each cluster, to which its members are
/// tied. A connected part gives a connected graph.
pub(super) fn springs(part: &Structure, footprints: &[Size]) -> Springs {
    let radii: PerNode<f64> = footprints.iter().map(|&size| radius(size)).collect();
    let cluster_radii = cluster_radii(part, &radii);
    let edges = part.edges.iter().map(|edge| {
        let (tail, head) = (edge.tail.node, edge.head.node);
        let natural = || {
            let between_nodes = radii[tail] + radii[head] + visible_length(edge);
            between_nodes.max(POINTS_PER_INCH) + way_out(part, &cluster_radii, tail, head)
        };
        let spring = Spring {
            other: head.index(),
            length: edge.ideal_length.unwrap_or_else(natural).max(1.0),
            weight: edge.weight.clamp(WEIGHTS.0, WEIGHTS.1),
        };
        (tail.index(), spring)
    });
    let owners = part.nodes.iter().map(|node| node.cluster);
    let owners = owners.chain(part.clusters.iter().map(|cluster| cluster.parent));
    let ties = owners.enumerate().filter_map(|(member, owner)| {
        let spring = Spring {
            other: radii.len() + owner?.index(),
            length: 0.6 * cluster_radii[owner?],
            weight: 1.0,
        };
        Some((member, spring))
    });
    Springs::new(radii.len() + cluster_radii.len(), edges.chain(ties))
}

/// How far a box reaches in a typical direction.
fn radius(size: Size) -> f64 {
    0.35 * size.max_side() + 0.15 * size.min_side()
}

fn visible_length(edge: &Edge) -> f64 {
    let labels = [edge.label, edge.tail.label, edge.head.label];
    let room = labels.into_iter().flatten().map(|size| 1.5 * radius(size));
    BARE_LENGTH + edge.tail.arrow_length + edge.head.arrow_length + room.sum::<f64>()
}

/// The radius of a disc with room for each cluster's contents.
fn cluster_radii(part: &Structure, radii: &PerNode<f64>) -> PerCluster<f64> {
    let room = |radius: f64| 1.15 * (radius + BARE_LENGTH / 2.0) * (radius + BARE_LENGTH / 2.0);
    // The square of its own radius, and what it adds to that of the cluster around it.
    let squares = part.cluster_bounds(
        |node| (0.0, room(radii[node])),
        |a, b| (0.0, a.1 + b.1),
        |cluster, (_, square)| (square, room(square.sqrt() + part.clusters[cluster].margin)),
    );
    squares.into_iter().map(|(square, _)| f64::sqrt(square)).collect()
}

/// What an edge needs beyond its own length to leave the clusters that hold only one of its ends.
fn way_out(part: &Structure, cluster_radii: &PerCluster<f64>, tail: NodeId, head: NodeId) -> f64 {
    let mut ends = [tail, head].map(|node| (part.nodes[node].cluster, 0.0));
    while ends[0].0 != ends[1].0 {
        // Of two different clusters, the later cannot enclose the earlier.
        let inner = usize::from(ends[1].0 > ends[0].0);
        if let Some(cluster) = ends[inner].0 {
            ends[inner] = (part.clusters[cluster].parent, cluster_radii[cluster]);
        }
    }
    0.6 * (ends[0].1 + ends[1].1)
}
