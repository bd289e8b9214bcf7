//! Where edges end, and what they pass on the way.

use std::f64::consts::TAU;

use super::{Checker, Kind, SLACK};
use crate::check::metrics::{Segment, may_merge};
use crate::geometry::{Point, Rect, Vec2, direction, nearest_on_segment, stretch_inside};
use crate::model::options::EdgeStyle;
use crate::model::structure::{Edge, End, Outline, Port};
use crate::solve::close_pairs;

/// How far from its place an edge may end, beyond its own width.
const END_SLACK: f64 = 2.0;
/// A node's side that has less than this for each edge is crowded, and edges may share a trunk.
const ROOM_PER_END: f64 = 3.0;

impl Checker<'_> {
    pub(super) fn ends(&mut self) {
        let options = &self.structure.options;
        let edges = self.structure.edges.iter().zip(&self.layout.routes);
        for (index, (edge, route)) in edges.enumerate().filter(|(_, (edge, _))| edge.visible) {
            let Some(route) = route else {
                if options.edge_style != EdgeStyle::None && !options.concentrate {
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

    pub(super) fn courses(&mut self) {
        let segments = self.segments.clone();
        for piece in &segments {
            if self.rules.orthogonal && piece.axis().is_none() {
                let (name, Segment { from, to, .. }) = (self.edge_name(piece.edge), piece);
                self.report(Kind::Slanted, format!("{name} runs from {from:.1} to {to:.1}"));
            }
        }
        let node_count = self.layout.nodes.len();
        let boxes: Vec<Rect> = (self.layout.nodes.iter().copied())
            .chain(segments.iter().map(Segment::bounds))
            .collect();
        let segment = |index: usize| Some(&segments[index.checked_sub(node_count)?]);
        let crowded = self.crowded_nodes();
        let reach = self.rules.edge_gap.unwrap_or(0.0);
        close_pairs(&boxes, reach, |a, b| match (segment(a), segment(b)) {
            (Some(one), Some(two)) if self.run_together(one, two, &crowded) => {
                let [one, two] = [one.edge, two.edge].map(|edge| self.edge_name(edge));
                self.report(Kind::Merged, format!("{one} runs along {two}"));
            }
            (None, Some(piece)) if self.rules.edges_avoid_nodes && self.pierces(piece, a) => {
                let name = self.edge_name(piece.edge);
                self.report(Kind::Through, format!("{name} runs through node {a}"));
            }
            _ => {}
        });
    }

    fn crowded_nodes(&self) -> Vec<bool> {
        let mut needed = vec![0.0; self.structure.nodes.len()];
        for edge in &self.structure.edges {
            needed[edge.tail.node] += ROOM_PER_END;
            needed[edge.head.node] += ROOM_PER_END;
        }
        let nodes = self.structure.nodes.iter().zip(needed);
        nodes
            .map(|(node, needed)| {
                needed > node.size.min_side() && (node.fixed_size || !self.rules.nodes_may_grow)
            })
            .collect()
    }

    fn run_together(&self, one: &Segment, two: &Segment, crowded: &[bool]) -> bool {
        let gaps = one.parallel_gap(two).zip(self.rules.edge_gap);
        let [a, b] = [one.edge, two.edge].map(|edge| &self.structure.edges[edge]);
        let ends = |edge: &Edge| [edge.tail.node, edge.head.node];
        gaps.is_some_and(|(gap, least)| gap < least - 0.01)
            && one.edge != two.edge
            && !may_merge(self.structure, a, b)
            && !ends(a).iter().any(|&n| crowded[n] && ends(b).contains(&n))
    }

    fn pierces(&self, piece: &Segment, index: usize) -> bool {
        let (node, rect) = (&self.structure.nodes[index], self.layout.nodes[index]);
        let edge = &self.structure.edges[piece.edge];
        let mut own = [&edge.tail, &edge.head].into_iter().filter(|e| e.node == index);
        let is_own = own.clone().next().is_some();
        let ends_inside = own.any(|end| !end.clip || end.port.cell.is_some());
        if !node.visible || ends_inside || (is_own && !self.rules.orthogonal) {
            return false;
        }
        // On its way out, an edge may graze its own node's polygon.
        let rim = match node.outline {
            Outline::Polygon(_) if is_own => rect.size().to_vec2() * 0.4,
            _ => Vec2::splat(END_SLACK),
        };
        let core = rect.inflate(-rim.x, -rim.y);
        let inside = stretch_inside(piece.from, piece.to, core);
        core.size().min_side() > SLACK
            && inside.is_some_and(|(low, high)| {
                let shares = (1..16).map(|step| low + (high - low) * f64::from(step) / 16.0);
                let mut points = shares.map(|share| piece.from.lerp(piece.to, share));
                points.any(|p| node.outline.contains(core, p) && node.outline.contains(rect, p))
            })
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
