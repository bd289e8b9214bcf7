//! Béziers and polygons that several kinds of object are made of.

use std::f64::consts::FRAC_PI_2;

use super::Figure;
use crate::diagram::shape::corners;
use crate::geometry::{Point, Rect, Vec2, direction};

/// How far the handles of a Bézier quarter circle reach towards its corner.
const KAPPA: f64 = 0.552_285;

/// The 3k + 1 points of a curve, built piece by piece.
pub(super) struct Path(pub Vec<Point>);

impl Path {
    pub(super) fn from(start: Point) -> Self {
        Self(vec![start])
    }

    fn end(&self) -> Point {
        self.0[self.0.len() - 1]
    }

    pub(super) fn line_to(&mut self, to: Point) {
        let from = self.end();
        if from.distance_squared(to) > 1e-9 {
            self.0.extend([from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to]);
        }
    }

    /// A quarter of an ellipse that cuts the corner at `apex`.
    pub(super) fn bend_to(&mut self, apex: Point, to: Point) {
        self.0.extend([self.end().lerp(apex, KAPPA), to.lerp(apex, KAPPA), to]);
    }

    /// A line to the ellipse in `rect`, and along it between two angles.
    pub(super) fn arc(&mut self, rect: Rect, from: f64, to: f64) {
        let on = |offset: Vec2| corners::stretched((offset / 2.0).to_point(), rect);
        let pieces = ((to - from).abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        let step = (to - from) / pieces;
        let handle = 4.0 / 3.0 * libm::tan(step / 4.0);
        self.line_to(on(direction(from)));
        for piece in 0..pieces as u32 {
            let start = from + step * f64::from(piece);
            let (a, b) = (direction(start), direction(start + step));
            self.0.extend([a + a.turn_90() * handle, b - b.turn_90() * handle, b].map(on));
        }
    }
}

pub(super) fn rounded(corners: &[Point]) -> Figure {
    let cuts: Vec<_> = corners::cut(corners).collect();
    let mut path = Path::from(cuts[cuts.len() - 1][2]);
    for [from, apex, to] in cuts {
        path.line_to(from);
        path.bend_to(apex, to);
    }
    Figure::Bezier(path.0)
}

pub(super) fn boxed(rect: Rect, is_rounded: bool) -> Figure {
    let corners = corners::of_box(rect);
    if is_rounded { rounded(&corners) } else { Figure::Polygon(corners.into()) }
}

/// The points of a line, each moved to its left by `distance` of its index.
pub(super) fn beside(line: &[Point], distance: impl Fn(usize) -> f64) -> Vec<Point> {
    /// Handles can repeat the point that they belong to.
    const REACH: usize = 4;
    let moved = |(index, &point): (usize, &Point)| {
        let away = |other: &Point| {
            (other.distance_squared(point) > 1e-9).then(|| (*other - point) / other.distance(point))
        };
        let before = line[..index].iter().rev().take(REACH).find_map(away).map(|back| -back);
        let after = line[index + 1..].iter().take(REACH).find_map(away);
        let (a, b) = (before.or(after).unwrap_or_default(), after.or(before).unwrap_or_default());
        point + (a + b).turn_90() * distance(index) / (1.0 + a.dot(b)).max(0.5)
    };
    line.iter().enumerate().map(moved).collect()
}

/// The polygon around a line that reaches `reach` of a point's index to each side.
pub(super) fn strip(line: &[Point], reach: impl Fn(usize) -> f64) -> Vec<Point> {
    let mut outline = beside(line, &reach);
    outline.extend(beside(line, |index| -reach(index)).into_iter().rev());
    outline
}
