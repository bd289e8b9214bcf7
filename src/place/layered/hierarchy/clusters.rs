//! Borders: a cluster has a left and a right one on every layer that it spans.

use std::ops::RangeInclusive;

use super::{Hierarchy, ORDINARY_CROSSING_WEIGHT, Role, Segment};
use crate::geometry::{Rect, Size, Vec2};
use crate::model::PerCluster;
use crate::model::structure::Structure;
use crate::place::layered::frame::Frame;

/// An edge through a cluster crosses two borders. A reader takes that for a relation, so it is
/// worse than crossing several edges. The way round crosses more where layers are wide, so their
/// mean width is added. Tuned on the large graphs with clusters.
const BORDER_CROSSING_WEIGHT: u16 = 3 * ORDINARY_CROSSING_WEIGHT;
const HIDDEN_BORDER_CROSSING_WEIGHT: u16 = 1;

#[derive(Debug, Clone, Copy)]
pub(in crate::place::layered) struct Span {
    pub first: usize,
    pub last: usize,
    /// The size of the title, and the direction of the border along which it stands.
    pub title: Option<(Size, Vec2)>,
    /// [`Segment::visible_weight`] of its borders.
    pub visible_weight: u16,
    margin: f64,
    first_border: usize,
}

impl Span {
    pub(in crate::place::layered) fn layers(&self) -> RangeInclusive<usize> {
        self.first..=self.last
    }

    /// The vertices of the left and the right border on a layer.
    pub(in crate::place::layered) fn borders(&self, layer: usize) -> [usize; 2] {
        let left = self.first_border + 2 * (layer - self.first);
        [left, left + 1]
    }

    /// The layer beside which a title across the flow stands.
    pub(in crate::place::layered) fn title_layer(&self) -> Option<usize> {
        let (_, side) = self.title.filter(|(_, side)| side.y != 0.0)?;
        Some(if side.y < 0.0 { self.first } else { self.last })
    }

    /// From the contents to the border in a direction, with the title if it stands there.
    pub(in crate::place::layered) fn padding(&self, towards: Vec2) -> f64 {
        let title = self.title.filter(|&(_, side)| side == towards);
        self.margin + title.map_or(0.0, |(size, side)| size.to_vec2().dot(side).abs())
    }
}

/// The first layer of each cluster, and its last.
pub(super) fn layers(hierarchy: &Hierarchy, structure: &Structure) -> PerCluster<[usize; 2]> {
    structure.cluster_bounds(
        |node| [hierarchy.vertices[node.index()].layer; 2],
        |a, b| [a[0].min(b[0]), a[1].max(b[1])],
        |_, layers| layers,
    )
}

pub(super) fn add_borders(hierarchy: &mut Hierarchy, structure: &Structure, frame: Frame) {
    let layers = layers(hierarchy, structure);
    let for_bundles = (hierarchy.segments.len() / hierarchy.layers().max(1)).min(1_000) as u16;
    let border_weight = BORDER_CROSSING_WEIGHT + for_bundles;
    for (id, cluster) in structure.clusters.iter_enumerated() {
        let title =
            cluster.title.map(|title| (frame.size(title.size), frame.vector(title.side.outward())));
        let ([first, last], first_border) = (layers[id], hierarchy.vertices.len());
        let visible_weight = if cluster.visible { border_weight } else { 0 };
        let span =
            Span { first, last, title, visible_weight, margin: cluster.margin, first_border };
        hierarchy.spans.push(span);
        for layer in span.layers() {
            for role in [Role::LeftBorder, Role::RightBorder] {
                let lower = hierarchy.add_vertex(role, layer, Some(id), Rect::ZERO);
                if layer > span.first {
                    hierarchy.segments.push(Segment {
                        upper: lower - 2,
                        lower,
                        crossing_weight: visible_weight.max(HIDDEN_BORDER_CROSSING_WEIGHT),
                        visible_weight,
                        ..Segment::default()
                    });
                }
            }
        }
    }
}
