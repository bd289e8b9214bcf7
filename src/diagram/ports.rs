//! The one rule for the sides and stretches that a port offers, whichever engine or router asks.

use crate::geometry::{Axis, Point, Rect, Side, Vec2, first_failure};
use crate::model::PortCandidate;
use crate::model::structure::{Node, Outline, Port};

/// Besides the sides of its table on which it lies, a cell offers every side of its node that is at
/// most this much farther away than the nearest.
const CELL_TOLERANCE: f64 = 8.0;
/// How far an end stays from the corner of its cell or node.
const OFF_CORNER: f64 = 2.0;

/// The candidates of a port. There are none if it names no place.
pub(crate) fn candidates(node: &Node, port: Port) -> Vec<PortCandidate> {
    if port == Port::default() {
        return Vec::new();
    }
    let rect = Rect::from_center_size(Point::ORIGIN, node.size);
    let faces = |side: &Side| port.compass.is_none_or(|way| way.dot(side.outward()) > 0.0);
    let sides = Side::ALL.into_iter().filter(faces);
    let mut all: Vec<PortCandidate> = sides.map(|side| candidate(node, rect, port, side)).collect();
    let least = all.iter().map(|candidate| candidate.depth).fold(f64::INFINITY, f64::min);
    let is_good = |&PortCandidate { side, point, depth, .. }: &PortCandidate| match port.cell {
        Some(_) => port.rim[side as usize] || depth <= least + CELL_TOLERANCE,
        // From the side, a point on the base of a triangle is grazed and not met.
        None => [-1.0, 1.0].into_iter().all(|sign: f64| {
            let aside = side.turned(1).outward() * sign / 16.0;
            node.outline.contains(rect, point - side.outward() + aside)
        }),
    };
    if all.iter().any(is_good) {
        all.retain(is_good);
    }
    all
}

fn candidate(node: &Node, rect: Rect, port: Port, side: Side) -> PortCandidate {
    let compass = port.compass.unwrap_or(side.outward());
    let point = port_point(node, rect, Port { compass: Some(compass), ..port });
    let along = side.turned(1).axis();
    let (low, high) = port.cell.unwrap_or(rect).get_coords(along);
    let (middle, length) = (low.midpoint(high), high - low);
    let around_middle = |reach: f64| (middle - reach, middle + reach);
    let lean = port.compass.map(|way| way.get_coord(along));
    let range = match (lean, port.cell) {
        (None, _) => (low, high),
        (Some(0.0), Some(_)) => around_middle(length / 5.0),
        (Some(0.0), None) => around_middle(length / 2.0 * middle_share(node, side.axis())),
        // Nearer the corner, a polygon may have fallen away.
        (_, None) if matches!(node.outline, Outline::Polygon(_)) => around_middle(0.0),
        (Some(lean), _) if lean > 0.0 => (middle, high),
        (Some(_), _) => (low, middle),
    };
    let (at, corner) = (point.get_coord(along), OFF_CORNER.min(length / 4.0));
    let off_corner = |at: f64| at.max(low + corner).min(high - corner);
    let depth = (side.of(rect).abs() - point.to_vec2().dot(side.outward())).max(0.0);
    PortCandidate {
        side,
        point,
        range: (off_corner(range.0.min(at)), off_corner(range.1.max(at))),
        depth,
        crosses_cells: port.cell.is_some() && !port.rim[side as usize] && depth > CELL_TOLERANCE,
        is_firm: lean == Some(0.0),
    }
}

/// The share of a side, facing along `axis`, within which an edge still seems to end in its middle.
fn middle_share(node: &Node, axis: Axis) -> f64 {
    /// An ellipse has fallen back from its box by half of this there.
    const FALL: f64 = 5.0;
    const MOST: f64 = 0.4;
    match node.outline {
        Outline::Box => MOST,
        _ => (2.0 * FALL / node.size.get_coord(axis)).sqrt().min(MOST),
    }
}

/// The point that an edge aims at: a compass point on the cell or outline, else their centre.
pub(crate) fn port_point(node: &Node, rect: Rect, port: Port) -> Point {
    let area = port.cell.map_or(rect, |cell| cell + rect.center().to_vec2());
    let Some(compass) = port.compass else {
        return area.center();
    };
    let on_box =
        area.center() + Vec2::new(compass.x * area.width(), compass.y * area.height()) / 2.0;
    if port.cell.is_some() { on_box } else { outline_towards(node, rect, on_box) }
}

/// Where the way from `from`, on or outside the node's box, to its centre meets the outline.
pub(crate) fn outline_towards(node: &Node, rect: Rect, from: Point) -> Point {
    first_point_inside(node, rect, from, rect.center()).unwrap_or(from)
}

/// Where the straight way between two points first enters the outline.
pub(crate) fn first_point_inside(node: &Node, rect: Rect, from: Point, to: Point) -> Option<Point> {
    let outside = |share: f64| !node.outline.contains(rect, from.lerp(to, share));
    if !outside(0.0) {
        return Some(from);
    }
    first_failure(16, from.distance(to), outside).map(|share| from.lerp(to, share))
}
