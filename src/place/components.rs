//! The unconnected parts of a graph, and where they lie when packed.

use super::array;
use super::pack::{pack, pack_in_order};
use crate::geometry::{Point, Rect, Size, Vec2, union_of};
use crate::model::options::{EdgeStyle, Engine, Options};
use crate::model::structure::{RankSet, Structure};
use crate::model::{ClusterId, EdgeId, NodeId, PerCluster, PerEdge, PerNode};
use crate::solve::connected_components;

/// A connected component, together with all that shares a top-level cluster with it.
pub(crate) struct Part {
    /// It has no title, and keeps the order of the whole.
    pub structure: Structure,
    /// The index in the whole of each of its nodes.
    pub nodes: PerNode<NodeId>,
    pub edges: PerEdge<EdgeId>,
    pub clusters: PerCluster<ClusterId>,
}

impl Part {
    /// The `sortv` of its first cluster, or else the greatest of its nodes'.
    fn sort_value(&self) -> u32 {
        let of_nodes = || self.structure.nodes.iter().map(|node| node.sort_value).max();
        self.structure
            .clusters
            .first()
            .map(|cluster| cluster.sort_value)
            .or_else(of_nodes)
            .unwrap_or(0)
    }
}

/// Whether the graph is all one part.
pub(crate) fn is_connected(structure: &Structure) -> bool {
    label_parts(structure).1 == 1
}

/// The parts, in the order of their first nodes.
pub(crate) fn split(structure: &Structure) -> Vec<Part> {
    let (part_of, count) = label_parts(structure);
    extract(structure, &part_of, count)
}

/// The room between packed parts.
pub(crate) fn gap(options: &Options) -> f64 {
    let between_edges = if options.edge_style == EdgeStyle::Ortho { options.edge_gap } else { 0.0 };
    options.pack.unwrap_or(0.0).max(options.node_gap).max(between_edges)
}

/// How far to move each part, which has this extent, for them all to lie packed.
pub(crate) fn packing(parts: &[(&Part, Rect)], options: &Options) -> Vec<Vec2> {
    let sizes = parts.iter().map(|(_, extent)| extent.size());
    let corners = match options.array {
        Some(mode) => {
            let values = parts.iter().map(|(part, _)| part.sort_value());
            array::pack(&sizes.zip(values).collect::<Vec<_>>(), gap(options), mode)
        }
        None if matches!(
            options.engine,
            Engine::Grid | Engine::Partition | Engine::SketchOrtho
        ) =>
        {
            pack_in_order(&sizes.collect::<Vec<_>>(), gap(options), options.aspect)
        }
        None => pack(&sizes.collect::<Vec<_>>(), gap(options), options.aspect),
    };
    corners.into_iter().zip(parts).map(|(corner, (_, extent))| corner - extent.origin()).collect()
}

/// Centres for boxes of these `sizes`. `place` gets each connected component, as its members and
/// the links between them by their places among the members. The components are then packed.
pub(crate) fn place_apart(
    sizes: &[Size],
    links: &[(usize, usize)],
    gap: f64,
    aspect: f64,
    mut place: impl FnMut(&[usize], &[(usize, usize)]) -> Vec<Point>,
) -> Vec<Point> {
    let (component_of, count) = connected_components(sizes.len(), links.iter().copied());
    let mut members = vec![Vec::new(); count];
    let mut local = Vec::new();
    for (index, &component) in component_of.iter().enumerate() {
        local.push(members[component].len());
        members[component].push(index);
    }
    let mut inner_links = vec![Vec::new(); count];
    for &(a, b) in links {
        inner_links[component_of[a]].push((local[a], local[b]));
    }
    let (mut placed, mut extents) = (Vec::new(), Vec::new());
    for (members, links) in members.iter().zip(&inner_links) {
        let centres = place(members, links);
        let boxes = members.iter().zip(&centres);
        let boxes = boxes.map(|(&member, &centre)| Rect::from_center_size(centre, sizes[member]));
        extents.push(union_of(boxes).unwrap_or_default());
        placed.push(centres);
    }
    let extent_sizes: Vec<Size> = extents.iter().map(Rect::size).collect();
    let corners = pack(&extent_sizes, gap, aspect);
    (component_of.into_iter().zip(local))
        .map(|(part, index)| corners[part] + (placed[part][index] - extents[part].origin()))
        .collect()
}

/// The part of each node and then of each cluster, and how many parts there are.
fn label_parts(structure: &Structure) -> (Vec<usize>, usize) {
    let first_cluster = structure.nodes.len();
    let edges = structure.edges.iter().map(|e| (e.tail.node.index(), e.head.node.index()));
    let owners = structure.nodes.iter().map(|node| node.cluster);
    let owners = owners.chain(structure.clusters.iter().map(|cluster| cluster.parent));
    let nesting = owners
        .enumerate()
        .filter_map(|(member, owner)| Some((member, first_cluster + owner?.index())));
    connected_components(first_cluster + structure.clusters.len(), edges.chain(nesting))
}

fn extract(structure: &Structure, part_of: &[usize], count: usize) -> Vec<Part> {
    let (node_parts, cluster_parts) = part_of.split_at(structure.nodes.len());
    let part_of_node = |node: NodeId| node_parts[node.index()];
    let empty = || Part {
        structure: Structure {
            options: Options { root: None, stretch: None, ..structure.options.clone() },
            ..Structure::default()
        },
        nodes: PerNode::new(),
        edges: PerEdge::new(),
        clusters: PerCluster::new(),
    };
    let mut parts: Vec<Part> = std::iter::repeat_with(empty).take(count).collect();

    let mut local_cluster: PerCluster<ClusterId> = PerCluster::new();
    for (id, cluster) in structure.clusters.iter_enumerated() {
        let (part, mut cluster) = (&mut parts[cluster_parts[id.index()]], cluster.clone());
        cluster.parent = cluster.parent.map(|parent| local_cluster[parent]);
        local_cluster.push(part.clusters.next_key());
        part.clusters.push(id);
        part.structure.clusters.push(cluster);
    }
    let localise = |cluster: Option<ClusterId>| cluster.map(|cluster| local_cluster[cluster]);

    let mut local_node: PerNode<NodeId> = PerNode::new();
    for (id, node) in structure.nodes.iter_enumerated() {
        let (part, mut node) = (&mut parts[part_of_node(id)], node.clone());
        node.cluster = localise(node.cluster);
        local_node.push(part.nodes.next_key());
        part.nodes.push(id);
        part.structure.nodes.push(node);
    }
    for (id, edge) in structure.edges.iter_enumerated() {
        let (part, mut edge) = (&mut parts[part_of_node(edge.tail.node)], edge.clone());
        for end in [&mut edge.tail, &mut edge.head] {
            end.node = local_node[end.node];
            end.cluster = localise(end.cluster);
        }
        part.edges.push(id);
        part.structure.edges.push(edge);
    }
    for set in &structure.rank_sets {
        let mut members = set.nodes.clone();
        members.sort_by_cached_key(|&node| part_of_node(node));
        for share in members.chunk_by(|&a, &b| part_of_node(a) == part_of_node(b)) {
            let part = part_of_node(share[0]);
            parts[part].structure.rank_sets.push(RankSet {
                kind: set.kind,
                nodes: share.iter().map(|&node| local_node[node]).collect(),
                cluster: localise(set.cluster.filter(|&c| cluster_parts[c.index()] == part)),
            });
        }
    }
    if let Some(root) = structure.options.root {
        parts[part_of_node(root)].structure.options.root = Some(local_node[root]);
    }
    parts
}
