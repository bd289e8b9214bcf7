//! Turns a placement, to which forces give no direction of its own.

use super::springs::Springs;
use crate::geometry::{Point, Vec2, angle_of, direction, rotated};
use crate::model::options::EdgeStyle;

/// How far springs must agree on two directions at right angles, for a graph to count as a grid.
const GRID_LIKE: f64 = 0.5;

/// Lays the longest axis level. A grid or an orthogonal drawing is then turned by up to 45 degrees,
/// to bring its springs near to the axes.
pub(super) fn upright(springs: &Springs, points: &mut [Point], style: EdgeStyle) {
    let middle = mean(points.iter().copied());
    let doubled = points.iter().map(|&p| rotated(p - middle, p - middle));
    turn(points, -angle_of(doubled.sum()) / 2.0);

    let ways = springs.all().map(|(n, s)| points[s.other] - points[n]);
    let quadrupled: Vec2 = ways.map(|way| direction(4.0 * angle_of(way))).sum();
    if style == EdgeStyle::Ortho || quadrupled.hypot() > GRID_LIKE * springs.all().count() as f64 {
        turn(points, -angle_of(quadrupled) / 4.0);
    }
}

/// Turns the points so that the edges between them run as near to the axes as they can.
pub(crate) fn align_with_axes(points: &mut [Point], edges: impl Iterator<Item = (usize, usize)>) {
    // Four times an angle is the same for all four directions of the axes.
    let quadrupled = edges.map(|(a, b)| direction(4.0 * angle_of(points[b] - points[a]))).sum();
    turn(points, -angle_of(quadrupled) / 4.0);
}

/// Moves, turns and perhaps mirrors the points so that some come nearest to their given positions.
pub(super) fn towards(given: &[(usize, Point)], points: &mut [Point]) {
    let from = mean(given.iter().map(|&(node, _)| points[node]));
    let to = mean(given.iter().map(|&(_, position)| position));
    let offset =
        |point: Point, mirror: f64| Vec2::new(point.x - from.x, mirror * (point.y - from.y));
    let agreement = |mirror: f64| -> Vec2 {
        let pairs = given.iter().map(|&(n, at)| (offset(points[n], mirror), at - to));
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
