//! Edges that have no dummy nodes go down beside the drawing, the shortest innermost.

use super::ends::{Ends, Lead};
use super::waypoints::INTO_GAP;
use crate::geometry::{Point, simplify};
use crate::model::structure::End;
use crate::model::{Corridor, EdgeId};
use crate::place::layered::coordinates::Coordinates;

const BESIDE_DRAWING: f64 = 18.0;
const BETWEEN_LANES: f64 = 3.0;
const CORNER: f64 = 8.0;

pub(super) fn corridors(coordinates: &Coordinates) -> Vec<(EdgeId, Corridor)> {
    let Coordinates { structure, hierarchy, ys, .. } = coordinates;
    let rights = (0..hierarchy.vertices.len()).map(|vertex| coordinates.extent(vertex).x1);
    let first_lane = rights.fold(f64::MIN, f64::max) + BESIDE_DRAWING;
    let layer = |end: &End| hierarchy.vertices[end.node.index()].layer;
    let mut edges = hierarchy.bypasses.clone();
    edges.sort_by_cached_key(|&id| {
        layer(&structure.edges[id].tail).abs_diff(layer(&structure.edges[id].head))
    });
    let corridor = |(count, id): (usize, EdgeId)| {
        let (tail, head) = (&structure.edges[id].tail, &structure.edges[id].head);
        let reversed = layer(tail) > layer(head);
        let (upper, lower) = if reversed { (head, tail) } else { (tail, head) };
        let lead = |(end, ahead)| Lead::new(coordinates, end, ahead, 1.0);
        let ends = Ends([(upper, 1.0), (lower, -1.0)].map(lead));
        let ([start, end], lane) = (ends.anchors(), first_lane + BETWEEN_LANES * count as f64);
        let [[_, top], [bottom, _]] = [upper, lower].map(|end| ys.margins(layer(end), INTO_GAP));
        let corners = [(start.x, top), (lane, top), (lane, bottom), (end.x, bottom)];
        let spine =
            simplify(ends.around([&[start], &corners.map(Point::from)[..], &[end]].concat()));
        (id, Corridor { spine, reversed, corner_reach: Some(CORNER), ..Corridor::default() })
    };
    edges.into_iter().enumerate().map(corridor).collect()
}
