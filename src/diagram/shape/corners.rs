//! The corners of polygons, counterclockwise around the origin.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use super::Polygon;
use crate::geometry::{Point, Rect, Size, Vec2, direction};

/// How far from a corner rounding and other trimmings start, where the sides are long enough.
const CORNER: f64 = 12.0;

impl Polygon {
    pub(super) fn is_box(self) -> bool {
        self.sides == 4
            && self.orientation % 90.0 == 0.0
            && self.distortion == 0.0
            && self.skew == 0.0
    }

    /// A regular polygon with a level base in a circle of diameter 1, then distorted, skewed and turned.
    pub(super) fn corners(self) -> Vec<Point> {
        let half_sector = PI / f64::from(self.sides);
        let widening = libm::hypot(self.distortion.abs() + self.skew.abs(), 1.0);
        let flare = self.distortion * SQRT_2 / libm::cos(half_sector);
        let turn = direction(self.orientation.to_radians());
        let corner = |index: u32| {
            let Vec2 { x, y } = direction(f64::from(2 * index + 3) * half_sector - FRAC_PI_2) / 2.0;
            let x = x * (widening + y * flare) + y * self.skew / 2.0;
            (turn * x + turn.turn_90() * y).to_point()
        };
        (0..self.sides).map(corner).collect()
    }
}

/// From the upper right.
pub(crate) fn of_box(rect: Rect) -> [Point; 4] {
    let Rect { x0, y0, x1, y1 } = rect;
    [(x1, y1), (x0, y1), (x0, y0), (x1, y0)].map(Point::from)
}

pub(crate) fn of_ellipse(rect: Rect, count: u32) -> Vec<Point> {
    let on_circle = |index| (direction(TAU * f64::from(index) / f64::from(count)) / 2.0).to_point();
    (0..count).map(|index| stretched(on_circle(index), rect)).collect()
}

/// A five-pointed star that fills a box of size 1.
pub(super) fn of_star() -> Vec<Point> {
    const INNER_RADIUS: f64 = 0.381_966;
    let (half_width, foot) = (libm::cos(PI / 10.0), libm::cos(PI / 5.0));
    let corner = |index: u32| {
        let radius = if index.is_multiple_of(2) { 1.0 } else { INNER_RADIUS };
        let Vec2 { x, y } = direction(f64::from(2 * index + 1) * PI / 10.0) * radius;
        Point::new(x / half_width / 2.0, (y + foot) / (1.0 + foot) - 0.5)
    };
    (0..10).map(corner).collect()
}

/// Where a point of the box from -0.5 to 0.5 lies in `rect`.
pub(crate) fn stretched(point: Point, rect: Rect) -> Point {
    rect.center() + Vec2::new(point.x * rect.width(), point.y * rect.height())
}

/// The polygon whose sides lie `distance` further out.
pub(crate) fn offset(corners: &[Point], distance: f64) -> Vec<Point> {
    /// Keeps the mitre of a needle-sharp corner finite.
    const LEAST_OPENING: f64 = 0.02;
    let count = corners.len();
    let normal = |from: usize| {
        let side = corners[(from + 1) % count] - corners[from % count];
        -side.turn_90() / side.length().max(1e-9)
    };
    let moved = |index: usize| {
        let (before, after) = (normal(index + count - 1), normal(index));
        corners[index] + (before + after) * distance / (1.0 + before.dot(after)).max(LEAST_OPENING)
    };
    (0..count).map(moved).collect()
}

/// Each corner of a polygon, between the points on its two sides at which its trimming starts.
pub(crate) fn cut(corners: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    let count = corners.len();
    let side = move |index: usize| corners[index].distance(corners[(index + 1) % count]);
    let cut = (0..count).map(|index| side(index) / 3.0).fold(CORNER, f64::min);
    (0..count).map(move |index| {
        let (apex, before) = (corners[index], (index + count - 1) % count);
        let towards = |other: usize, length: f64| apex.lerp(corners[other], cut / length.max(1e-9));
        [towards(before, side(before)), apex, towards((index + 1) % count, side(index))]
    })
}

/// The smallest box around the origin that holds the corners.
pub(super) fn reach(corners: &[Point]) -> Size {
    let sizes = corners.iter().map(|corner| Size::new(corner.x.abs(), corner.y.abs()) * 2.0);
    sizes.fold(Size::ZERO, Size::max)
}

/// The corners as shares of `size`.
pub(super) fn in_unit_box(corners: &[Point], size: Size) -> impl Iterator<Item = Point> {
    let Size { width, height } = size.max(Size::new(1e-9, 1e-9));
    corners.iter().map(move |corner| Point::new(corner.x / width, corner.y / height))
}
