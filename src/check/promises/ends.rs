//! Where edges end.

use std::f64::consts::TAU;

use super::{Checker, Kind};
use crate::geometry::{Point, Rect, Vec2, direction, nearest_on_segment};
use crate::model::options::EdgeStyle;
use crate::model::structure::{End, Outline, Port};

/// How far from its place an edge may end, beyond its own width.
pub(super) const END_SLACK: f64 = 2.0;

impl Checker<'_> {
    pub(super) fn ends(&mut self) {
        let options = &self.structure.options;
        let edges = self.structure.edges.iter_enumerated().zip(&self.layout.routes);
        for ((index, edge), route) in edges.filter(|((_, edge), _)| edge.visible) {
            let Some(route) = route else {
                if options.edge_style != EdgeStyle::None {
                    self.report(Kind::Loose, format!("{} is missing", self.edge_name(index)));
                }
                continue;
            };
            let first = route.tail_tip.unwrap_or(route.points[0]);
            let last = route.head_tip.unwrap_or(route.points[route.points.len() - 1]);
            for (end, point, which) in [(&edge.tail, first, "tail"), (&edge.head, last, "head")] {
                let slack = END_SLACK + edge.width;
                let kind = if !self.is_attached(end, point, slack) {
                    Kind::Loose
                } else if end.cluster.is_none() && !self.is_at_port(end, point, slack) {
                    Kind::Port
                } else {
                    continue;
                };
                let (name, rect) = (self.edge_name(index), self.layout.nodes[end.node]);
                self.report(kind, format!("{name} has its {which} at {point:.1}, by {rect:.1}"));
            }
        }
    }

    fn is_attached(&self, end: &End, point: Point, slack: f64) -> bool {
        let rect = self.layout.nodes[end.node];
        let overlaps_allowed = self.rules.node_gap.is_none();
        if let Some(cluster) = end.cluster {
            let border = self.layout.clusters[cluster];
            return distance_to_outline(&Outline::Box, border, point) <= slack
                || (overlaps_allowed && border.inflate(slack, slack).contains(point));
        }
        if overlaps_allowed || !end.clip || end.port != Port::default() {
            return rect.inflate(slack, slack).contains(point);
        }
        distance_to_outline(&self.structure.nodes[end.node].outline, rect, point) <= slack
    }

    /// An end may stand on its cell, or on the node's outline in line with it.
    fn is_at_port(&self, end: &End, point: Point, slack: f64) -> bool {
        let (node, rect) = (&self.structure.nodes[end.node], self.layout.nodes[end.node]);
        let growth = (rect.size() - node.size).to_vec2() / 2.0;
        let cell = end.port.cell.map_or(rect, |cell| cell + rect.center().to_vec2());
        let reach = cell.inflate(slack + growth.x, slack + growth.y);
        let in_line =
            (reach.x0..=reach.x1).contains(&point.x) || (reach.y0..=reach.y1).contains(&point.y);
        let Some(compass) = end.port.compass else {
            return in_line;
        };
        // Only a side of a box or an ellipse is sure to be reached; a corner may be cut off.
        let is_side = compass.x == 0.0 || compass.y == 0.0;
        let is_plain = end.port.cell.is_some() || !matches!(node.outline, Outline::Polygon(_));
        let share = if is_side && is_plain { 0.5 } else { 0.0 };
        let offset = point - cell.center();
        let reaches = |sign: f64, offset: f64, length: f64| {
            sign == 0.0 || sign * offset >= share * length - slack - 1.0
        };
        in_line
            && reaches(compass.x, offset.x, cell.width())
            && reaches(compass.y, offset.y, cell.height())
    }
}

fn distance_to_outline(outline: &Outline, rect: Rect, point: Point) -> f64 {
    let corners: Vec<Point> = match outline {
        Outline::Box => {
            [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(Point::from).into()
        }
        Outline::Ellipse => (0..128)
            .map(|step| (direction(TAU * f64::from(step) / 128.0) / 2.0).to_point())
            .collect(),
        Outline::Polygon(corners) => corners.to_vec(),
    };
    let place = |p: &Point| rect.center() + Vec2::new(p.x * rect.width(), p.y * rect.height());
    (corners.iter().zip(corners.iter().cycle().skip(1)))
        .map(|(a, b)| nearest_on_segment(point, place(a), place(b)).distance(point))
        .fold(f64::INFINITY, f64::min)
}
