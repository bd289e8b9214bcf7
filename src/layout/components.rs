//! Lays out the unconnected parts of a graph one by one, and packs them.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::Layout;
use super::pack::pack;
use crate::diagram::options::Options;
use crate::diagram::structure::{RankSet, Structure};
use crate::geometry::{Affine, Point, Rect, Size, union_of};
use crate::warnings::Warnings;

/// Threads pay for themselves from this many nodes outside the largest part.
const PARALLEL_FROM: usize = 400;

/// A connected component, together with all that shares a top-level cluster with it.
pub(crate) struct Part {
    /// It has no title, and keeps the order of the whole.
    pub structure: Structure,
    /// The index in the whole of each of its nodes.
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
    pub clusters: Vec<usize>,
}

/// Drafts each [`Part`] with `draft`, and packs the drafts towards the page's shape.
/// A graph without nodes never reaches `draft`.
pub(crate) fn lay_out_apart(
    structure: &Structure,
    warnings: &mut Warnings,
    draft: impl Fn(&Structure, &mut Warnings) -> Layout + Sync,
) -> Layout {
    let (part_of, count) = label_parts(structure);
    if count == 1 {
        return draft(structure, warnings);
    }
    let parts = extract(structure, &part_of, count);
    let mut layouts = draft_each(&parts, warnings, draft);
    arrange(&parts, &mut layouts, &structure.options);
    merge(structure, &parts, layouts)
}

/// The parts, in the order of their first nodes.
pub(crate) fn split(structure: &Structure) -> Vec<Part> {
    let (part_of, count) = label_parts(structure);
    extract(structure, &part_of, count)
}

/// A draft of each part, made in parallel where that pays.
pub(crate) fn draft_each(
    parts: &[Part],
    warnings: &mut Warnings,
    draft: impl Fn(&Structure, &mut Warnings) -> Layout + Sync,
) -> Vec<Layout> {
    let sizes = parts.iter().map(|part| part.nodes.len());
    if sizes.clone().sum::<usize>() - sizes.max().unwrap_or(0) < PARALLEL_FROM {
        return parts.iter().map(|part| draft(&part.structure, warnings)).collect();
    }
    let (layouts, raised): (Vec<Layout>, Vec<Warnings>) = parts
        .par_iter()
        .map(|part| {
            let mut own = Warnings::default();
            (draft(&part.structure, &mut own), own)
        })
        .unzip();
    raised.into_iter().for_each(|own| warnings.absorb(own));
    layouts
}

/// The room between packed parts.
pub(crate) fn gap(options: &Options) -> f64 {
    options.pack.unwrap_or(0.0).max(options.node_gap)
}

/// Moves the parts' layouts so that they lie packed.
pub(crate) fn arrange(parts: &[Part], layouts: &mut [Layout], options: &Options) {
    let drafts = parts.iter().zip(&*layouts);
    let extents: Vec<Rect> = drafts.map(|(part, layout)| layout.extent(&part.structure)).collect();
    let sizes: Vec<Size> = extents.iter().map(Rect::size).collect();
    let corners = pack(&sizes, gap(options), options.aspect);
    for ((layout, extent), corner) in layouts.iter_mut().zip(extents).zip(corners) {
        layout.transform(Affine::translate(corner - extent.origin()));
    }
}

/// One layout of the whole, with every part where it lies now.
pub(crate) fn merge(structure: &Structure, parts: &[Part], layouts: Vec<Layout>) -> Layout {
    fn scatter<T>(values: Vec<T>, indices: &[usize], whole: &mut [T]) {
        for (value, &index) in values.into_iter().zip(indices) {
            whole[index] = value;
        }
    }
    let mut whole = Layout::from_centres(structure, &vec![Point::ZERO; structure.nodes.len()]);
    for (part, layout) in parts.iter().zip(layouts) {
        scatter(layout.nodes, &part.nodes, &mut whole.nodes);
        scatter(layout.node_xlabels, &part.nodes, &mut whole.node_xlabels);
        scatter(layout.edges, &part.edges, &mut whole.edges);
        scatter(layout.clusters, &part.clusters, &mut whole.clusters);
    }
    whole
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
    let (component_of, count) = label(sizes.len(), links.iter().copied());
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

/// The connected component of each of `count` vertices, numbered by first vertex, and how many there are.
pub(crate) fn label(
    count: usize,
    links: impl IntoIterator<Item = (usize, usize)>,
) -> (Vec<usize>, usize) {
    let mut sets = UnionFind::new(count);
    for (a, b) in links {
        sets.union(a, b);
    }
    let mut numbers = vec![None; count];
    let mut found = 0;
    let labels = (0..count)
        .map(|vertex| {
            *numbers[sets.find_mut(vertex)].get_or_insert_with(|| {
                found += 1;
                found - 1
            })
        })
        .collect();
    (labels, found)
}

/// The part of each node and then of each cluster, and how many parts there are.
fn label_parts(structure: &Structure) -> (Vec<usize>, usize) {
    let first_cluster = structure.nodes.len();
    let edges = structure.edges.iter().map(|e| (e.tail.node, e.head.node));
    let owners = structure.nodes.iter().map(|node| node.cluster);
    let owners = owners.chain(structure.clusters.iter().map(|cluster| cluster.parent));
    let nesting =
        owners.enumerate().filter_map(|(member, owner)| Some((member, first_cluster + owner?)));
    label(first_cluster + structure.clusters.len(), edges.chain(nesting))
}

fn extract(structure: &Structure, part_of: &[usize], count: usize) -> Vec<Part> {
    let (node_parts, cluster_parts) = part_of.split_at(structure.nodes.len());
    let empty = || Part {
        structure: Structure {
            options: Options { root: None, stretch: None, ..structure.options.clone() },
            ..Structure::default()
        },
        nodes: Vec::new(),
        edges: Vec::new(),
        clusters: Vec::new(),
    };
    let mut parts: Vec<Part> = std::iter::repeat_with(empty).take(count).collect();

    let mut local_cluster: Vec<usize> = Vec::new();
    for (index, cluster) in structure.clusters.iter().enumerate() {
        let (part, mut cluster) = (&mut parts[cluster_parts[index]], cluster.clone());
        cluster.parent = cluster.parent.map(|parent| local_cluster[parent]);
        local_cluster.push(part.clusters.len());
        part.clusters.push(index);
        part.structure.clusters.push(cluster);
    }
    let localise = |cluster: Option<usize>| cluster.map(|cluster| local_cluster[cluster]);

    let mut local_node = Vec::new();
    for (index, node) in structure.nodes.iter().enumerate() {
        let (part, mut node) = (&mut parts[node_parts[index]], node.clone());
        node.cluster = localise(node.cluster);
        local_node.push(part.nodes.len());
        part.nodes.push(index);
        part.structure.nodes.push(node);
    }
    for (index, edge) in structure.edges.iter().enumerate() {
        let (part, mut edge) = (&mut parts[node_parts[edge.tail.node]], edge.clone());
        for end in [&mut edge.tail, &mut edge.head] {
            end.node = local_node[end.node];
            end.cluster = localise(end.cluster);
        }
        part.edges.push(index);
        part.structure.edges.push(edge);
    }
    for set in &structure.rank_sets {
        let mut members = set.nodes.clone();
        members.sort_by_cached_key(|&node| node_parts[node]);
        for share in members.chunk_by(|&a, &b| node_parts[a] == node_parts[b]) {
            let part = node_parts[share[0]];
            parts[part].structure.rank_sets.push(RankSet {
                kind: set.kind,
                nodes: share.iter().map(|&node| local_node[node]).collect(),
                cluster: localise(set.cluster.filter(|&c| cluster_parts[c] == part)),
            });
        }
    }
    if let Some(root) = structure.options.root {
        parts[node_parts[root]].structure.options.root = Some(local_node[root]);
    }
    parts
}
