//! Nodes and clusters as convex obstacles: boxes with their corners cut as far as the outline allows.

use kurbo::ParamCurve;

use crate::geometry::{CubicBez, Point, Rect, Vec2};
use crate::model::Boxes;
use crate::model::structure::{Outline, Structure};
use crate::solve::{BoxIndex, pieces};

/// No edge comes closer to an obstacle than this.
pub(super) const LEAST_CLEARANCE: f64 = 3.0;

/// The points within eight half-planes, which are listed counterclockwise.
pub(super) struct Octagon {
    centre: Point,
    /// A unit normal, and how far the obstacle reaches that way.
    sides: [(Vec2, f64); 8],
}

impl Octagon {
    fn around(outline: &Outline, rect: Rect) -> Self {
        let (width, height) = (rect.width().max(1.0), rect.height().max(1.0));
        // Steeper diagonals would meet far beyond the ends of a slim box.
        let slope = (width / height).clamp(0.4, 2.5);
        let ways = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
        let sides = ways.map(|(x, y)| {
            let normal = Vec2::new(x.into(), f64::from(y) * slope).normalize();
            let scaled = Vec2::new(normal.x * width, normal.y * height);
            let reach = match outline {
                Outline::Box => (scaled.x.abs() + scaled.y.abs()) / 2.0,
                Outline::Ellipse => scaled.hypot() / 2.0,
                Outline::Polygon(corners) => {
                    (corners.iter()).map(|corner| corner.to_vec2().dot(scaled)).fold(0.0, f64::max)
                }
            };
            (normal, reach)
        });
        Self { centre: rect.center(), sides }
    }

    /// One of the eight corners, when every side is moved out by `margin`.
    pub(super) fn corner(&self, index: usize, margin: f64) -> Point {
        let ((a, to_a), (b, to_b)) = (self.sides[index], self.sides[(index + 1) % 8]);
        let offset = a.turn_90() * (to_b + margin) - b.turn_90() * (to_a + margin);
        self.centre + offset / a.cross(b)
    }

    /// The share of the way from `from` to `to` at which it first comes too close.
    fn entry(&self, from: Point, to: Point) -> Option<f64> {
        let (mut low, mut high) = (0.0_f64, 1.0_f64);
        for (normal, reach) in self.sides {
            let room = reach + LEAST_CLEARANCE - normal.dot(from - self.centre);
            match normal.dot(to - from) {
                speed if speed > 0.0 => high = high.min(room / speed),
                speed if speed < 0.0 => low = low.max(room / speed),
                _ if room < 0.0 => return None,
                _ => {}
            }
            if low > high {
                return None;
            }
        }
        Some(low)
    }
}

pub(super) struct ConvexObstacles {
    shapes: Vec<Octagon>,
    index: BoxIndex<usize>,
}

impl ConvexObstacles {
    pub(super) fn of(structure: &Structure, boxes: &Boxes) -> Self {
        let nodes = (structure.nodes.iter().zip(&boxes.nodes))
            .filter(|(node, _)| node.visible)
            .map(|(node, &rect)| (&node.outline, rect));
        let clusters = (structure.clusters.iter().zip(&boxes.clusters))
            .filter(|(cluster, _)| cluster.visible)
            .map(|(_, &rect)| (&Outline::Box, rect));
        let (all, margin) = (nodes.chain(clusters), LEAST_CLEARANCE + 1.0);
        Self {
            index: BoxIndex::new(
                all.clone().map(|(_, rect)| rect.inflate(margin, margin)).zip(0..),
            ),
            shapes: all.map(|(outline, rect)| Octagon::around(outline, rect)).collect(),
        }
    }

    /// What stands in the way of an edge: all but that in which it starts or ends.
    pub(super) fn seen_from(&self, ends: [Point; 2]) -> View<'_> {
        let holders = ends.into_iter().flat_map(|end| self.met(end, end));
        View { obstacles: self, ignored: holders.map(|(_, obstacle)| obstacle).collect() }
    }

    fn met(&self, from: Point, to: Point) -> impl Iterator<Item = (f64, usize)> {
        let near = self.index.touching(Rect::from_points(from, to));
        near.filter_map(move |&obstacle| Some((self.shapes[obstacle].entry(from, to)?, obstacle)))
    }
}

/// The obstacles of one edge.
pub(super) struct View<'a> {
    obstacles: &'a ConvexObstacles,
    ignored: Vec<usize>,
}

impl View<'_> {
    pub(super) fn shape(&self, obstacle: usize) -> &Octagon {
        &self.obstacles.shapes[obstacle]
    }

    /// The first obstacle on a straight way.
    pub(super) fn first_hit(&self, from: Point, to: Point) -> Option<usize> {
        pieces(from, to).find_map(|(from, to)| {
            let met = self.obstacles.met(from, to);
            met.filter(|(_, obstacle)| !self.ignored.contains(obstacle))
                .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
                .map(|(_, obstacle)| obstacle)
        })
    }

    pub(super) fn is_free(&self, line: &[Point]) -> bool {
        let free = |leg: &[Point]| self.first_hit(leg[0], leg[1]).is_none();
        line.windows(2).all(free)
    }

    /// A curve may start or end at a port, and so within its own node's clearance.
    pub(super) fn is_free_curve(&self, points: [Point; 4]) -> bool {
        let curve = CubicBez::new(points[0], points[1], points[2], points[3]);
        let line: Vec<Point> = (0..=8).map(|i| curve.eval(f64::from(i) / 8.0)).collect();
        let is_inside = |point: &&Point| self.first_hit(**point, **point).is_some();
        let near = |end: Point| move |point: &&Point| point.distance(end) < 4.0 * LEAST_CLEARANCE;
        let skipped_first = line.iter().take_while(near(line[0])).take_while(is_inside);
        let skipped_last = line.iter().rev().take_while(near(line[8]));
        let kept = skipped_first.count()..line.len() - skipped_last.take_while(is_inside).count();
        line.get(kept).is_none_or(|line| self.is_free(line))
    }
}
