//! What a strand may not enter: nodes, labels, titles and the sides of clusters.

use super::line::Line;
use super::strand::Strand;
use crate::geometry::{Point, Rect, Size, Vec2, stretch_inside};
use crate::model::structure::{Outline, Structure};
use crate::model::{Boxes, EdgeId, Label, LabelRole, NodeId};

/// The blank rim of a title's box, and of a label's.
const TITLE_RIM: Size = Size::new(6.0, 3.0);
const LABEL_RIM: Size = Size::new(0.0, 1.0);

/// In widths of the title.
const ROOM_TO_SLIDE: f64 = 4.0;

/// A strand that cuts deeper into a text is not led round it; the labeller moves the text.
const DEEPEST_STRIKE: f64 = 18.0;

pub(super) struct Wall<'a> {
    pub rect: Rect,
    outline: &'a Outline,
    pub kind: WallKind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum WallKind {
    Node(NodeId),
    Label(EdgeId),
    Title,
    /// One side of a cluster.
    Border,
}

impl<'a> Wall<'a> {
    pub(super) fn all(structure: &'a Structure, boxes: &Boxes) -> Vec<Self> {
        let plain = |rect, kind| Self { rect, outline: &Outline::Box, kind };
        let nodes = structure.nodes.iter_enumerated().map(|(id, node)| Self {
            rect: boxes.nodes[id],
            outline: &node.outline,
            kind: WallKind::Node(id),
        });
        let within = |centre: Point, size: Size, rim: Size| {
            Rect::from_center_size(centre, (size - rim * 2.0).max(Size::ZERO))
        };
        let labels = boxes.labels.rects(structure).filter_map(|(label, rect)| match label {
            Label::Edge(edge, LabelRole::Middle) if structure.edges[edge].visible => {
                Some(plain(within(rect.center(), rect.size(), LABEL_RIM), WallKind::Label(edge)))
            }
            _ => None,
        });
        let titles = structure.clusters.iter_enumerated().filter_map(|(id, cluster)| {
            let title = cluster.title?;
            // A title that has no place yet and room to slide makes way for the edges.
            let is_cramped = boxes.clusters[id].width() < ROOM_TO_SLIDE * title.size.width;
            let wanted = is_cramped.then(|| title.centre_in(boxes.clusters[id]));
            let centre = boxes.labels.get(Label::Cluster(id)).or(wanted)?;
            Some(plain(within(centre, title.size, TITLE_RIM), WallKind::Title))
        });
        let clusters = structure.clusters.iter().zip(&boxes.clusters);
        let borders = clusters.filter(|(cluster, _)| cluster.visible).flat_map(|(_, &rect)| {
            let Rect { x0, y0, x1, y1 } = rect;
            [(x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1)].map(
                |(x0, y0, x1, y1)| {
                    plain(Rect { x0, y0, x1, y1 }.inflate(0.5, 0.5), WallKind::Border)
                },
            )
        });
        nodes.chain(labels).chain(titles).chain(borders).collect()
    }

    pub(super) fn moved_to(&self, rect: Rect) -> Self {
        Self { rect, ..*self }
    }

    pub(super) fn belongs_to(&self, strand: &Strand) -> bool {
        match self.kind {
            WallKind::Node(node) => strand.terminal_at(node).is_some(),
            WallKind::Label(edge) => edge == strand.edge,
            WallKind::Title | WallKind::Border => false,
        }
    }

    /// Whether a strand that has not moved yet must keep out. Its own node bars it only on its
    /// way from a port.
    pub(super) fn bars(&self, strand: &Strand) -> bool {
        let own_end = match self.kind {
            WallKind::Node(node) => strand.terminal_at(node),
            _ => None,
        };
        match (own_end, self.kind) {
            (Some(end), _) => strand.ends[end].heading().is_some(),
            (None, WallKind::Node(_)) => true,
            (None, WallKind::Border) => !self.is_hit(&strand.line),
            (None, WallKind::Label(_) | WallKind::Title) => {
                let mut legs = strand.line.legs_near(self.rect);
                legs.all(|(_, from, to)| self.depth_across(from, to) < DEEPEST_STRIKE)
            }
        }
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.kind, WallKind::Label(_) | WallKind::Title)
    }

    /// How far the line through a leg would have to move sideways to miss the wall.
    fn depth_across(&self, from: Point, to: Point) -> f64 {
        let normal = (to - from).turn_90() / from.distance(to).max(1e-9);
        let depth = |towards: Vec2| towards.dot(from.to_vec2()) - self.front(towards);
        depth(normal).min(depth(-normal))
    }

    pub(super) fn is_hit(&self, course: &Line) -> bool {
        course.legs_near(self.rect).any(|(_, from, to)| {
            stretch_inside(from, to, self.rect).is_some_and(|(low, high)| {
                let at = |step| from.lerp(to, low + (high - low) * f64::from(step) / 12.0);
                (1..12).any(|step| self.outline.contains(self.rect, at(step)))
            })
        })
    }

    /// The least of `towards · p` over the wall's points `p`.
    pub(super) fn front(&self, towards: Vec2) -> f64 {
        let scaled = Vec2::new(towards.x * self.rect.width(), towards.y * self.rect.height());
        let reach = match self.outline {
            Outline::Box => (scaled.x.abs() + scaled.y.abs()) / 2.0,
            Outline::Ellipse => scaled.length() / 2.0,
            Outline::Polygon(corners) => {
                corners.iter().map(|corner| -scaled.dot(corner.to_vec2())).fold(0.0, f64::max)
            }
        };
        towards.dot(self.rect.center().to_vec2()) - reach
    }

    /// The direction from a leg to the wall in which they are farthest apart, and that gap.
    /// It is negative if they overlap.
    pub(super) fn separation(&self, from: Point, to: Point) -> (Vec2, f64) {
        let Rect { x0, y0, x1, y1 } = self.rect;
        let inwards = |point: Point| match self.outline {
            Outline::Box => Point::new(point.x.max(x0).min(x1), point.y.max(y0).min(y1)) - point,
            _ => {
                let way = self.rect.center() - point;
                Vec2::new(way.x * (y1 - y0) * (y1 - y0), way.y * (x1 - x0) * (x1 - x0))
            }
        };
        let normal = (to - from).turn_90();
        let mut best = (Vec2::ZERO, f64::NEG_INFINITY);
        for way in [normal, -normal, inwards(from), inwards(to)] {
            let towards = way / way.length();
            let gap =
                self.front(towards) - towards.dot(from.to_vec2()).max(towards.dot(to.to_vec2()));
            if way.hypot2() > 1e-12 && gap > best.1 {
                best = (towards, gap);
            }
        }
        best
    }
}
