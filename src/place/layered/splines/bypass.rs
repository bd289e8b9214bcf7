//! Edges that have no vertices in the layers go down beside the drawing.

use super::curve;
use super::ends::{Ends, Lead};
use super::stations::Stations;
use crate::geometry::{Point, simplify};
use crate::model::{Guide, Placement};
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::exits::Exit;

const BESIDE_DRAWING: f64 = 18.0;
const BETWEEN_LANES: f64 = 3.0;
const CORNER: f64 = 8.0;

pub(super) fn draw(coordinates: &Coordinates, stations: &Stations, placement: &mut Placement) {
    let Coordinates { structure, hierarchy, frame, .. } = coordinates;
    if hierarchy.bypasses.is_empty() {
        return;
    }
    let right = (0..hierarchy.vertices.len())
        .map(|vertex| coordinates.extent(vertex).x1)
        .fold(f64::MIN, f64::max);
    let layer = |node: usize| hierarchy.vertices[node].layer;
    let mut edges = hierarchy.bypasses.clone();
    edges.sort_by_cached_key(|&edge| {
        layer(structure.edges[edge].tail.node).abs_diff(layer(structure.edges[edge].head.node))
    });
    for (count, index) in edges.into_iter().enumerate() {
        let edge = &structure.edges[index];
        let reversed = layer(edge.tail.node) > layer(edge.head.node);
        let [upper, lower] =
            if reversed { [&edge.head, &edge.tail] } else { [&edge.tail, &edge.head] };
        let ends = Ends([(upper, 1.0), (lower, -1.0)].map(|(end, ahead)| {
            let exit = Exit::along_flow(&structure.nodes[end.node], end.port, *frame, ahead, 1.0);
            Lead::from_exit(exit, coordinates.anchor(end.node), ahead, 1.0)
        }));
        let ([start, end], lane) =
            (ends.anchors(), right + BESIDE_DRAWING + BETWEEN_LANES * count as f64);
        let (top, bottom) =
            (stations.levels[layer(upper.node)][2], stations.levels[layer(lower.node)][0]);
        let corners =
            [(start.x, top), (lane, top), (lane, bottom), (end.x, bottom)].map(Point::from);
        let line = simplify(ends.around([&[start], &corners[..], &[end]].concat()));
        placement.guides[index] =
            Guide::Kept(curve(structure, &line, reversed, |_, corner| corner.within(CORNER)));
    }
}
