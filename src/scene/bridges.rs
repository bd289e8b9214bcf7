//! `bridges=true`: a horizontal line hops over each vertical one that it crosses.

use super::curves::Path;
use crate::geometry::{Point, Rect};
use crate::model::Layout;
use crate::model::structure::Structure;
use crate::solve::BoxIndex;

/// The height of a hop, and how far it begins before a crossing.
const RADIUS: f64 = 3.5;
/// A piece is straight along an axis if it strays from it by less.
const TOLERANCE: f64 = 0.05;

/// The vertical pieces of all visible edges.
pub(super) struct Bridges(BoxIndex<Rect>);

impl Bridges {
    pub(super) fn new(structure: &Structure, layout: &Layout) -> Self {
        let shown = structure.edges.iter().zip(&layout.routes).filter(|(edge, _)| edge.visible);
        let lines: Vec<Vec<Point>> =
            shown.filter_map(|(_, route)| Some(route.as_ref()?.flatten())).collect();
        let pieces = lines
            .iter()
            .flat_map(|line| line.windows(2))
            .map(|leg| Rect::from_points(leg[0], leg[1]));
        Self(BoxIndex::new(
            pieces.filter(|piece| piece.width() < TOLERANCE).map(|piece| (piece, piece)),
        ))
    }

    /// The same Béziers with hops in their horizontal pieces.
    pub(super) fn hopping(&self, points: &[Point]) -> Vec<Point> {
        let mut path = Path::from(points[0]);
        for piece in points.windows(4).step_by(3) {
            let (from, to) = (piece[0], piece[3]);
            let is_level = piece.iter().all(|point| (point.y - from.y).abs() < TOLERANCE);
            let crossings = if is_level { self.crossings(from, to) } else { Vec::new() };
            let ahead = RADIUS.copysign(to.x - from.x);
            // One hop spans the lines that run too close together for a hop each.
            for run in crossings.chunk_by(|a, b| (a - b).abs() < 2.0 * RADIUS) {
                let (first, last, top) = (run[0], run[run.len() - 1], from.y + RADIUS);
                path.line_to(Point::new(first - ahead, from.y));
                path.bend_to(Point::new(first - ahead, top), Point::new(first, top));
                if first != last {
                    path.line_to(Point::new(last, top));
                }
                path.bend_to(Point::new(last + ahead, top), Point::new(last + ahead, from.y));
            }
            if crossings.is_empty() { path.0.extend(&piece[1..]) } else { path.line_to(to) }
        }
        path.0
    }

    /// The x of the crossings of a horizontal piece that have room for a hop, in its order.
    /// A line that ends on it is a junction.
    fn crossings(&self, from: Point, to: Point) -> Vec<f64> {
        let piece = Rect::from_points(from, to);
        let crosses = |other: &&Rect| {
            let has_room = piece.x0 + RADIUS <= other.x0 && other.x0 <= piece.x1 - RADIUS;
            has_room && other.y0 + 1.0 < from.y && from.y < other.y1 - 1.0
        };
        let mut xs: Vec<f64> =
            self.0.touching(piece).filter(crosses).map(|other| other.x0).collect();
        xs.sort_by(|a, b| if from.x < to.x { a.total_cmp(b) } else { b.total_cmp(a) });
        xs
    }
}
