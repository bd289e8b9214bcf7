//! What the force, radial and circular engines and given positions share: once nodes have their
//! centres, clusters are framed and edges are drawn in the style that the author asks for.

use super::nesting::{self, Item, Level};
use super::{Layout, components, overlap, stretch};
use crate::diagram::options::{EdgeStyle, Overlap};
use crate::diagram::structure::Structure;
use crate::geometry::{Point, Rect, Size, extent_of};
use crate::route::ortho::{self, Nudging};
use crate::route::spline::{around, direct};
use crate::solve::Buckets;
use crate::warnings::Warnings;

/// The room that each node takes up: its box and its curved loops.
pub(super) fn footprints(structure: &Structure) -> Vec<Size> {
    match structure.options.edge_style {
        EdgeStyle::Ortho => structure.nodes.iter().map(|node| node.size).collect(),
        _ => direct::sizes_with_loops(structure),
    }
}

/// The sizes that must not overlap, for boxes to keep `sep` and to let edges pass.
pub(super) fn padded(structure: &Structure, sizes: &[Size]) -> Vec<Size> {
    let options = &structure.options;
    let passage = match options.edge_style {
        EdgeStyle::Ortho => options.node_gap.max(3.0 * options.edge_gap),
        EdgeStyle::Spline | EdgeStyle::Polyline => around::PASSAGE + 2.0,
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

/// Nodes at their centres, and clusters around their footprints.
pub(super) fn framed(structure: &Structure, centres: &[Point], footprints: &[Size]) -> Layout {
    let mut layout = Layout::from_centres(structure, centres);
    let boxes = centres.iter().zip(footprints);
    let boxes = boxes.map(|(&centre, &size)| Rect::from_center_size(centre, size));
    let nodes = std::mem::replace(&mut layout.nodes, boxes.collect());
    nesting::fit_clusters(structure, &mut layout);
    layout.nodes = nodes;
    layout
}

/// Places each level of clusters with `place`, and draws the edges.
pub(super) fn draft_by_levels(
    structure: &Structure,
    footprints: &[Size],
    warnings: &mut Warnings,
    place: impl FnMut(&Level) -> Vec<Point>,
) -> Layout {
    let boxes = nesting::nest(structure, footprints, nesting::frame, place);
    let mut centres: Vec<Point> = boxes.iter().map(Rect::center).collect();
    if let Some(ratio) = structure.options.stretch {
        let size = framed(structure, &centres, footprints).extent(structure).size();
        let by = stretch::factors(ratio, size, extent_of(centres.iter().copied()).size());
        let stretched = |centre: &mut Point| *centre = Point::new(centre.x * by.x, centre.y * by.y);
        centres.iter_mut().for_each(stretched);
    }
    let mut layout = framed(structure, &centres, footprints);
    let nudging = match structure.options.overlap {
        Some(Overlap::Allow) => Nudging::Constrained,
        _ => Nudging::Full,
    };
    route(structure, &mut layout, nudging, warnings);
    layout
}

pub(super) fn route(
    structure: &Structure,
    layout: &mut Layout,
    nudging: Nudging,
    warnings: &mut Warnings,
) {
    match structure.options.edge_style {
        EdgeStyle::Ortho => ortho::route(structure, layout, nudging, warnings),
        EdgeStyle::Spline | EdgeStyle::Polyline => around::route(structure, layout),
        EdgeStyle::Line | EdgeStyle::Curved | EdgeStyle::None => direct::route(structure, layout),
    }
}

/// A connected simple graph of discs, each around a node or a cluster.
pub(super) struct Discs {
    pub radii: Vec<f64>,
    /// In the order of the edges.
    pub neighbours: Buckets<usize>,
    /// The author's `root`.
    pub root: Option<usize>,
}

/// Drafts a graph with a placement that knows only [`Discs`]. Each component of each cluster is
/// placed on its own.
pub(super) fn draft_as_discs(
    structure: &Structure,
    warnings: &mut Warnings,
    place: impl Fn(&Discs) -> Vec<Point> + Sync,
) -> Layout {
    components::lay_out_apart(structure, warnings, |part, warnings| {
        let options = &part.options;
        draft_by_levels(part, &footprints(part), warnings, |level| {
            let links: Vec<_> = level.links.iter().map(|l| (l.tail, l.head)).collect();
            let room = padded(part, &level.sizes);
            let gap = components::gap(options);
            components::place_apart(&room, &links, gap, options.aspect, |members, links| {
                let is_root = |&member: &usize| match level.items[member] {
                    Item::Node(node) => options.root == Some(node),
                    Item::Cluster(cluster) => options.root.is_some_and(|r| part.holds(cluster, r)),
                };
                let radius = |&member: &usize| room[member].to_vec2().hypot() / 2.0;
                let mut centres = place(&Discs {
                    radii: members.iter().map(radius).collect(),
                    neighbours: neighbours(members.len(), links),
                    root: members.iter().position(is_root),
                });
                let sizes: Vec<Size> = members.iter().map(|&m| level.sizes[m]).collect();
                separate(part, &mut centres, &sizes);
                centres
            })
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
