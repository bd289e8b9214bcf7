//! Stored geometry as `pos`: tools keep an edge's bends, and DOT its visible curve and arrow tips.

use std::fmt::Write;

use crate::geometry::{Point, Rect, Vec2};

const ARROW_LENGTH: f64 = 10.0;
/// How far before a bend its rounding starts.
const SMOOTHING: f64 = 10.0;

/// Where a node or group lies, in points with y upwards.
#[derive(Debug, Clone, Copy)]
pub(super) struct Site {
    pub rect: Rect,
    pub shape: &'static str,
}

impl Site {
    fn contains(&self, point: Point) -> bool {
        let offset = point - self.rect.center();
        let x = 2.0 * offset.x.abs() / self.rect.width().max(1e-6);
        let y = 2.0 * offset.y.abs() / self.rect.height().max(1e-6);
        match self.shape {
            "ellipse" => x * x + y * y <= 1.0,
            "diamond" => x + y <= 1.0,
            _ => x.max(y) <= 1.0,
        }
    }

    /// Drops the start of a line, up to where it leaves the outline.
    fn clip(&self, line: &mut Vec<Point>) {
        let Some(exit @ 1..) = line.iter().position(|&point| !self.contains(point)) else {
            return;
        };
        let (mut inside, mut outside) = (line[exit - 1], line[exit]);
        for _ in 0..30 {
            let middle = inside.midpoint(outside);
            *(if self.contains(middle) { &mut inside } else { &mut outside }) = middle;
        }
        line.splice(..exit, [inside]);
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Curve {
    #[default]
    Straight,
    /// Straight, with rounded corners.
    Smoothed,
    ThroughBends,
    NearBends,
}

/// An edge's course, with y upwards.
#[derive(Debug, Clone, Default)]
pub(super) struct Path {
    pub bends: Vec<Point>,
    /// From the centres of the tail and the head.
    pub offsets: [Vec2; 2],
    pub curve: Curve,
}

impl Path {
    /// The corners of the part that shows: two at least.
    pub(super) fn visible(&self, [tail, head]: [Site; 2]) -> Vec<Point> {
        let mut line = vec![tail.rect.center() + self.offsets[0]];
        line.extend(&self.bends);
        line.push(head.rect.center() + self.offsets[1]);
        // An edge between a group and a member starts where it was attached.
        let holds = |outer: Site, inner: Site| {
            outer.rect != inner.rect && outer.rect.contains_rect(inner.rect)
        };
        for (end, other) in [(tail, head), (head, tail)] {
            if !holds(end, other) {
                end.clip(&mut line);
            }
            line.reverse();
        }
        line
    }

    /// Whether it runs wholly inside one of its nodes, as from a group to a member. yEd shows no such edge.
    pub(super) fn is_covered(&self, [tail, head]: [Site; 2]) -> bool {
        let ends = [tail.rect.center() + self.offsets[0], head.rect.center() + self.offsets[1]];
        [tail, head].into_iter().any(|site| {
            // A port on the border is outside.
            let inner = Site { rect: site.rect.inflate(-1.0, -1.0), ..site };
            ends.iter().chain(&self.bends).all(|&point| inner.contains(point))
        })
    }

    /// `line` as an edge's `pos`, stopping short at the ends that have arrowheads.
    pub(super) fn pos(&self, mut line: Vec<Point>, arrows: [bool; 2]) -> String {
        let mut pos = String::new();
        line.dedup_by(|a, b| a.distance(*b) < 0.01);
        line.resize(line.len().max(2), line[0]);
        for (arrow, mark) in arrows.into_iter().zip(['s', 'e']) {
            if arrow {
                let _ = write!(pos, "{mark},{} ", coordinates(line[0]));
                let share = ARROW_LENGTH / line[0].distance(line[1]).max(0.01);
                line[0] = line[0].lerp(line[1], share.min(0.9));
            }
            line.reverse();
        }
        let points: Vec<_> = self.beziers(&line).into_iter().map(coordinates).collect();
        pos + &points.join(" ")
    }

    fn beziers(&self, line: &[Point]) -> Vec<Point> {
        let last = line.len() - 1;
        let mut points = vec![line[0]];
        if self.curve == Curve::NearBends && last > 1 {
            // A quadratic B-spline: each bend is the control point of one piece.
            for index in 1..last {
                let (from, bend, next) = (points[points.len() - 1], line[index], line[index + 1]);
                let to = if index + 1 == last { next } else { bend.midpoint(next) };
                points.extend([from.lerp(bend, 2.0 / 3.0), to.lerp(bend, 2.0 / 3.0), to]);
            }
            return points;
        }
        if self.curve == Curve::Smoothed {
            let straight =
                |from: Point, to| [from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to];
            for corner in line.windows(3) {
                let bend = corner[1];
                let [from, to] = [corner[0], corner[2]]
                    .map(|end| bend.lerp(end, (SMOOTHING / bend.distance(end)).min(0.45)));
                points.extend(straight(points[points.len() - 1], from));
                points.extend([from.lerp(bend, 2.0 / 3.0), to.lerp(bend, 2.0 / 3.0), to]);
            }
            points.extend(straight(points[points.len() - 1], line[last]));
            return points;
        }
        let tangent = |index: usize| line[(index + 1).min(last)] - line[index.saturating_sub(1)];
        for index in 0..last {
            let (from, to) = (line[index], line[index + 1]);
            points.extend(match self.curve {
                Curve::ThroughBends => {
                    [from + tangent(index) / 5.0, to - tangent(index + 1) / 5.0, to]
                }
                _ => [from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to],
            });
        }
        points
    }
}

pub(super) fn rounded(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}

pub(super) fn coordinates(point: Point) -> String {
    format!("{},{}", rounded(point.x), rounded(point.y))
}
