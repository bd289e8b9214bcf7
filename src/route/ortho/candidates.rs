//! The places at which an edge may meet a port that the author names.

use super::plane::{
    self, Block, Coord, Dim, POINT, STEP, Span, block, border, dim_of, fixed_point, side_at,
    sign_of,
};
use crate::diagram::ports::port_point;
use crate::geometry::{Point, Rect, Side};
use crate::model::structure::{Node, Outline, Port};

/// A cell counts as lying on every side that is at most this much farther than the nearest.
const CELL_TOLERANCE: Coord = 8 * POINT;
/// How far a fixed port stays from the corner of its cell or node.
const OFF_CORNER: Coord = 2 * POINT;

/// A place at which an end may meet its node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Candidate {
    pub side: Side,
    /// Along the side, from its middle.
    pub offset: Coord,
    /// The offsets to which it may give way, where other ports need its place.
    pub range: Span,
    /// It is the middle of a side, and gives way only if nothing else will do.
    pub is_firm: bool,
    /// How far the edge goes on into the node's box.
    pub depth: Coord,
}

/// The fixed ports of a port on a node that lies in `rect`. There are none if the port names no place.
pub(super) fn of(node: &Node, rect: Rect, port: Port) -> Vec<Candidate> {
    if port == Port::default() {
        return Vec::new();
    }
    let target = Target {
        outline: &node.outline,
        body: block(rect),
        cell: port.cell.map(|cell| block(cell + rect.center().to_vec2())),
        point: port_point(node, rect, port),
        port,
    };
    let faces = |side: &Side| port.compass.is_none_or(|way| way.dot(side.outward()) > 0.0);
    let mut candidates: Vec<Candidate> =
        Side::ALL.into_iter().filter(faces).map(|side| target.candidate(side)).collect();
    let least = candidates.iter().map(|candidate| candidate.depth).min().unwrap_or(0);
    let is_good = |candidate: &Candidate| match port.cell {
        Some(_) => candidate.depth <= least + CELL_TOLERANCE,
        // From the side, a point on the base of a triangle is grazed and not met.
        None => [-1.0, 1.0].into_iter().all(|sign: f64| {
            let aside = candidate.side.turned(1).outward() * sign / 16.0;
            node.outline.contains(rect, target.point - candidate.side.outward() + aside)
        }),
    };
    if candidates.iter().any(is_good) {
        candidates.retain(is_good);
    }
    candidates
}

struct Target<'a> {
    outline: &'a Outline,
    body: Block,
    cell: Option<Block>,
    point: Point,
    port: Port,
}

impl Target<'_> {
    fn candidate(&self, side: Side) -> Candidate {
        let (dim, point) = (dim_of(side), fixed_point(self.point));
        let inner = self.cell.map_or(point[dim], |cell| border(cell, side));
        let depth = (sign_of(side) * (border(self.body, side) - inner)).max(0);
        let (along, own) = (self.body[1 - dim], self.cell.unwrap_or(self.body)[1 - dim]);
        let lean = self.port.compass.map(|way| [way.y, way.x][dim]);
        let (middle, mut at) = (own.middle(), point[1 - dim]);
        let range = match (lean, self.cell) {
            (None, _) => own,
            // Edges that cross other cells keep to one side, so that they pass those that oppose them.
            (Some(0.0), Some(_)) if depth > CELL_TOLERANCE => {
                at += sign_of(side) * POINT;
                Span::between(at, at + sign_of(side) * own.length() / 4)
            }
            (Some(0.0), Some(_)) => Span::around(middle, own.length() / 5),
            (Some(0.0), None) => Span::around(middle, near_middle(self.outline, self.body, dim)),
            // Nearer the corner, a polygon may have fallen away.
            (_, None) if matches!(self.outline, Outline::Polygon(_)) => Span::around(middle, 0),
            (Some(lean), _) => Span::between(middle, own.end(side_at(1 - dim, lean > 0.0))),
        };
        let off_corner = own.widened(-OFF_CORNER.min(own.length() / STEP / 4 * STEP));
        let offset = |at: Coord| along.nearest(off_corner.nearest(at)) - along.middle();
        Candidate {
            side,
            offset: offset(at),
            range: Span::between(offset(range.low.min(at)), offset(range.high.max(at))),
            is_firm: lean == Some(0.0),
            depth,
        }
    }
}

/// How far from the middle of a side that faces along `dim` an edge still seems to end there.
fn near_middle(outline: &Outline, node: Block, dim: Dim) -> Coord {
    // An ellipse has fallen back by half of this from its box.
    const FALL: f64 = 5.0;
    let share = match outline {
        Outline::Box => 1.0,
        _ => (FALL / plane::points(node[dim].length() / 2)).sqrt(),
    };
    (node[1 - dim].length() as f64 / 2.0 * share.min(0.4)) as Coord
}
