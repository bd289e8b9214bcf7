//! What the force, radial and circular engines and given positions share: once nodes have their
//! centres, they are moved apart and clusters are framed around them.

use super::nesting::{self, Item, Level};
use super::{components, overlap, stretch};
use crate::diagram::loops::sizes_with_loops;
use crate::geometry::{Point, Rect, Size, angle_of, direction, extent_of, rotated};
use crate::model::options::{EdgeStyle, Options, Overlap};
use crate::model::structure::Structure;
use crate::model::{Boxes, Freedom, PASSAGE, Placement};
use crate::solve::Buckets;

/// The room that each node takes up: its box and its curved loops.
pub(super) fn footprints(structure: &Structure) -> Vec<Size> {
    match structure.options.edge_style {
        EdgeStyle::Ortho => structure.nodes.iter().map(|node| node.size).collect(),
        _ => sizes_with_loops(structure),
    }
}

/// The sizes that must not overlap, for boxes to keep `sep` and to let edges pass.
pub(super) fn padded(structure: &Structure, sizes: &[Size]) -> Vec<Size> {
    let options = &structure.options;
    let passage = match options.edge_style {
        EdgeStyle::Ortho => options.node_gap.max(3.0 * options.edge_gap),
        EdgeStyle::Spline | EdgeStyle::Polyline => PASSAGE + 2.0,
        EdgeStyle::Line | EdgeStyle::Curved | EdgeStyle::None => 0.0,
    };
    let gap = (options.overlap_margin * 2.0).max(Size::new(passage, passage));
    sizes.iter().map(|&size| size + gap).collect()
}

/// Moves boxes apart in the way that `overlap` names.
pub(super) fn separate(structure: &Structure, centres: &mut [Point], sizes: &[Size]) {
    match structure.options.overlap.unwrap_or(Overlap::Remove) {
        Overlap::Allow => {}
        Overlap::Remove => overlap::remove(centres, &padded(structure, sizes)),
        Overlap::Scale => overlap::scale(centres, &padded(structure, sizes)),
    }
}

/// `normalize` turns a placement about the tail of its first edge, and `scale` spreads it.
/// Overlaps are removed afterwards. Returns whether the author asks for either.
pub(super) fn normalize_and_scale(
    options: &Options,
    centres: &mut [Point],
    first_edge: Option<(usize, usize)>,
) -> bool {
    if let Some((angle, (tail, head))) = options.first_edge_angle.zip(first_edge) {
        let (pivot, turn) =
            (centres[tail], direction(angle - angle_of(centres[head] - centres[tail])));
        centres.iter_mut().for_each(|centre| *centre = rotated(*centre - pivot, turn).to_point());
    }
    if let Some(by) = options.scale {
        centres
            .iter_mut()
            .for_each(|centre| *centre = Point::new(centre.x * by.x, centre.y * by.y));
    }
    options.first_edge_angle.is_some() || options.scale.is_some()
}

/// The indices of the ends of the first edge that leaves the earliest node.
pub(super) fn first_edge(structure: &Structure) -> Option<(usize, usize)> {
    let edges = structure.edges.iter().filter(|edge| !edge.is_loop());
    edges.map(|edge| (edge.tail.node.index(), edge.head.node.index())).min_by_key(|&(tail, _)| tail)
}

/// Nodes at their centres, and clusters around their footprints.
pub(super) fn framed(structure: &Structure, centres: &[Point], footprints: &[Size]) -> Boxes {
    let clusters = structure.cluster_bounds(
        |node| Rect::from_center_size(centres[node.index()], footprints[node.index()]),
        |a, b| a.union(b),
        |cluster, contents| nesting::frame(&structure.clusters[cluster], contents),
    );
    Boxes { clusters, ..Boxes::from_centres(structure, centres) }
}

/// Places each level of clusters with `place`.
pub(super) fn place_by_levels(
    structure: &Structure,
    footprints: &[Size],

    place: impl FnMut(&Level) -> Vec<Point>,
) -> Placement {
    let boxes = nesting::nest(structure, footprints, nesting::frame, place);
    let mut centres: Vec<Point> = boxes.iter().map(Rect::center).collect();
    if let Some(ratio) = structure.options.stretch {
        let size = framed(structure, &centres, footprints).extent(structure).size();
        let by = stretch::factors(ratio, size, extent_of(centres.iter().copied()).size());
        let stretched = |centre: &mut Point| *centre = Point::new(centre.x * by.x, centre.y * by.y);
        centres.iter_mut().for_each(stretched);
    }
    let freedom = match structure.options.overlap {
        Some(Overlap::Allow) => Freedom::Fixed,
        _ => Freedom::Movable,
    };
    Placement::unguided(structure, framed(structure, &centres, footprints), freedom)
}

/// A connected simple graph of discs, each around a node or a cluster.
pub(super) struct Discs {
    pub radii: Vec<f64>,
    /// In the order of the edges.
    pub neighbours: Buckets<usize>,
    /// The author's `root`.
    pub root: Option<usize>,
}

/// Places a graph by a method that knows only [`Discs`]. Each component of each cluster is
/// placed on its own.
pub(super) fn place_as_discs(
    structure: &Structure,

    place: impl Fn(&Discs) -> Vec<Point> + Sync,
) -> Placement {
    let options = &structure.options;
    place_by_levels(structure, &footprints(structure), |level| {
        let links: Vec<_> = level.edges.iter().map(|l| (l.tail, l.head)).collect();
        let room = padded(structure, &level.sizes);
        let gap = components::gap(options);
        components::place_apart(&room, &links, gap, options.aspect, |members, links| {
            let is_root = |&member: &usize| match level.items[member] {
                Item::Node(node) => options.root == Some(node),
                Item::Cluster(cluster) => options.root.is_some_and(|r| structure.holds(cluster, r)),
            };
            let radius = |&member: &usize| room[member].to_vec2().hypot() / 2.0;
            let mut centres = place(&Discs {
                radii: members.iter().map(radius).collect(),
                neighbours: neighbours(members.len(), links),
                root: members.iter().position(is_root),
            });
            let sizes: Vec<Size> = members.iter().map(|&m| level.sizes[m]).collect();
            normalize_and_scale(
                options,
                &mut centres,
                links.iter().copied().min_by_key(|&(tail, _)| tail),
            );
            separate(structure, &mut centres, &sizes);
            centres
        })
    })
}

fn neighbours(count: usize, links: &[(usize, usize)]) -> Buckets<usize> {
    let mut known = rustc_hash::FxHashSet::default();
    let mut links = links.to_vec();
    links.retain(|&(a, b)| known.insert((a.min(b), a.max(b))));
    Buckets::new(count, links.iter().flat_map(|&(a, b)| [(a, b), (b, a)]))
}

/// The angle that a disc takes up, seen from this distance.
pub(super) fn angle_taken(radius: f64, distance: f64) -> f64 {
    2.0 * libm::asin((radius / distance).min(1.0))
}
