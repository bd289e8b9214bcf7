//! Borders: a cluster has a left and a right one on every layer that it spans.

use std::ops::RangeInclusive;

use super::{Hierarchy, PLAIN_TOLL, Role, Segment};
use crate::geometry::{Rect, Size, Vec2};
use crate::model::structure::Structure;
use crate::place::layered::frame::Frame;

/// An edge through a cluster crosses two borders, which is worse than crossing one edge.
const BORDER_TOLL: u16 = PLAIN_TOLL - 1;

#[derive(Debug, Clone, Copy)]
pub(in crate::place::layered) struct Span {
    pub first: usize,
    pub last: usize,
    /// The size of the title, and the direction of the border along which it stands.
    pub title: Option<(Size, Vec2)>,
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

pub(super) fn add_borders(hierarchy: &mut Hierarchy, structure: &Structure, frame: Frame) {
    let empty = structure.clusters.iter().map(|cluster| Span {
        first: usize::MAX,
        last: 0,
        title: cluster
            .title
            .map(|title| (frame.size(title.size), frame.vector(title.side.outward()))),
        margin: cluster.margin,
        first_border: 0,
    });
    let mut spans: Vec<Span> = empty.collect();
    let cover = |span: &mut Span, first: usize, last: usize| {
        (span.first, span.last) = (span.first.min(first), span.last.max(last));
    };
    for (node, vertex) in structure.nodes.iter().zip(&hierarchy.vertices) {
        if let Some(cluster) = node.cluster {
            cover(&mut spans[cluster], vertex.layer, vertex.layer);
        }
    }
    for (index, cluster) in structure.clusters.iter().enumerate().rev() {
        if let (Some(parent), Span { first, last, .. }) = (cluster.parent, spans[index]) {
            cover(&mut spans[parent], first, last);
        }
    }
    for (cluster, span) in spans.iter_mut().enumerate() {
        span.first_border = hierarchy.vertices.len();
        for layer in span.layers() {
            for role in [Role::LeftBorder, Role::RightBorder] {
                let lower = hierarchy.add_vertex(role, layer, Some(cluster), Rect::ZERO);
                if layer > span.first {
                    hierarchy.segments.push(Segment {
                        upper: lower - 2,
                        lower,
                        upper_offset: 0.0,
                        lower_offset: 0.0,
                        pull: 0.0,
                        toll: BORDER_TOLL,
                    });
                }
            }
        }
    }
    hierarchy.spans = spans;
}
