//! Turns a placement, to which forces give no direction of its own.

use super::springs::Springs;
use crate::geometry::{Point, Vec2, angle_of, direction, rotated};

/// Lays the longest axis level.
pub(super) fn lengthwise(points: &mut [Point]) {
    let middle = mean(points.iter().copied());
    let doubled = points.iter().map(|&p| rotated(p - middle, p - middle));
    turn(points, -angle_of(doubled.sum()) / 2.0);
}

/// Brings as many springs as it can near to an axis, with the longer side of the drawing level.
pub(super) fn along_axes(springs: &Springs, points: &mut [Point]) {
    lengthwise(points);
    let ways = springs.all().map(|(n, s)| points[s.other] - points[n]);
    let quadrupled = ways.map(|way| direction(4.0 * angle_of(way)));
    turn(points, -angle_of(quadrupled.sum()) / 4.0);
}

/// Moves, turns and perhaps mirrors the points so that some come nearest to their given positions.
pub(super) fn towards(given: &[(usize, Point)], points: &mut [Point]) {
    let from = mean(given.iter().map(|&(node, _)| points[node]));
    let to = mean(given.iter().map(|&(_, position)| position));
    let offset =
        |point: Point, mirror: f64| Vec2::new(point.x - from.x, mirror * (point.y - from.y));
    let agreement = |mirror: f64| -> Vec2 {
        let pairs = given
            .iter()
            .map(|&(n, at)| (offset(points[n], mirror), at - to));
        pairs.map(|(a, b)| Vec2::new(a.dot(b), a.cross(b))).sum()
    };
    let is_mirrored = agreement(-1.0).hypot2() > agreement(1.0).hypot2();
    let mirror = if is_mirrored { -1.0 } else { 1.0 };
    let heading = direction(angle_of(agreement(mirror)));
    for point in points {
        *point = to + rotated(offset(*point, mirror), heading);
    }
}

fn mean(points: impl ExactSizeIterator<Item = Point>) -> Point {
    let count = points.len().max(1) as f64;
    (points.map(Point::to_vec2).sum::<Vec2>() / count).to_point()
}

fn turn(points: &mut [Point], angle: f64) {
    let heading = direction(angle);
    for point in points {
        *point = rotated(point.to_vec2(), heading).to_point();
    }
}
