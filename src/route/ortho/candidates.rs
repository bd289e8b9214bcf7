//! An end's port candidates, in fixed point.

use super::plane::{Coord, POINT, Span, fixed, sign_of};
use crate::geometry::{Side, Size};
use crate::model::PortCandidate;
use crate::model::structure::End;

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

/// The candidates of an end whose node asked for the size `own` and was given the size `placed`.
pub(super) fn of(end: &End, ports: &[PortCandidate], own: Size, placed: Size) -> Vec<Candidate> {
    let convert = |port: &PortCandidate| {
        let (side, along) = (port.side, port.side.turned(1).axis());
        // An outline stretches with its box, and a cell does not.
        let scale = |axis| match end.port.cell {
            Some(_) => 1.0,
            None => placed.get_coord(axis) / own.get_coord(axis).max(1e-6),
        };
        let half = placed.get_coord(along) / 2.0;
        let place = |at: f64| fixed((at * scale(along)).min(half).max(-half));
        let at = port.point.get_coord(along);
        let mut range = Span::between(place(port.range.0), place(port.range.1));
        // An end on the very corner would belong as much to the next cell, or lie beside its node.
        let mut offset = range.nearest(place(at));
        // Edges that cross other cells keep to one side, so that they pass those that oppose them.
        if let Some(cell) = end.port.cell.filter(|_| port.is_firm && port.crosses_cells) {
            let quarter = fixed(cell.size().get_coord(along) / 4.0);
            offset += sign_of(side) * POINT.min(quarter / 2);
            range = Span::between(offset, offset + sign_of(side) * quarter);
        }
        let reach = port.point.to_vec2().dot(side.outward()) * scale(side.axis());
        let depth = fixed(placed.get_coord(side.axis()) / 2.0 - reach).max(0);
        Candidate { side, offset, range, is_firm: port.is_firm, depth }
    };
    ports.iter().map(convert).collect()
}
