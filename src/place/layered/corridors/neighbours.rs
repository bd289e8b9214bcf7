//! Finds the edges between which each edge must stay.
//!
//! These are GLEE's blocking nodes, as far as they are dummy nodes: two that lie in one layer block
//! each other unless their edges cross just above or below.

use std::cmp::Ordering;

use super::waypoints::Waypoints;
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::Role;
use crate::solve::Buckets;

/// How many edges are looked at in search of a neighbour that is not crossed.
const MOST_SKIPPED: usize = 8;

/// Sets the neighbours of all waypoints. Returns those at which segments leave, and those at which
/// they arrive: layer after layer, from left to right.
pub(super) fn link(coordinates: &Coordinates, waypoints: &mut Waypoints) -> [Vec<usize>; 2] {
    let Coordinates { hierarchy, order, .. } = coordinates;
    let (segments, vertices) = (&hierarchy.segments, &hierarchy.vertices);
    // A segment's end 0 is the upper one, and 1 the lower.
    let vertex =
        |segment: usize, end: usize| [segments[segment].upper, segments[segment].lower][end];
    let compare = |a: usize, b: usize, end: usize| {
        let [a, b] = [a, b].map(|segment| {
            let offsets = [segments[segment].upper_offset, segments[segment].lower_offset];
            (order.place[vertex(segment, end)], offsets[end])
        });
        a.partial_cmp(&b).unwrap_or(Ordering::Equal)
    };
    let cross = |a: usize, b: usize| compare(a, b, 0) as i8 * (compare(a, b, 1) as i8) < 0;
    // For each vertex that a single edge passes: the segment below it, and that above.
    let mut passing = vec![[None; 2]; vertices.len()];
    for (segment, end) in (0..segments.len()).flat_map(|segment| [(segment, 0), (segment, 1)]) {
        if matches!(vertices[vertex(segment, end)].role, Role::Dummy | Role::Label) {
            passing[vertex(segment, end)][end] = Some(segment);
        }
    }
    let cross_near = |a: usize, b: usize| {
        (0..2).any(|end| passing[a][end].zip(passing[b][end]).is_some_and(|(a, b)| cross(a, b)))
    };

    let first = 2 * segments.len();
    for layer in 0..hierarchy.layers() {
        let is_passed = |&&v: &&usize| vertices[v].role != Role::Node && !hierarchy.is_border(v);
        let row: Vec<_> = order.layers[layer].iter().filter(is_passed).map(|v| first + v).collect();
        link_row(waypoints, &row, |a, b| cross_near(a - first, b - first));
    }
    [0, 1].map(|end| {
        let of_edges = (0..segments.len()).map(|segment| (vertex(segment, end), 2 * segment + end));
        let of_edges = of_edges.filter(|&(vertex, _)| !hierarchy.is_border(vertex));
        let mut at_vertex = Buckets::new(vertices.len(), of_edges);
        let mut rows = Vec::with_capacity(segments.len());
        for layer in 0..hierarchy.layers() {
            let start = rows.len();
            for &vertex in &order.layers[layer] {
                at_vertex[vertex].sort_by(|a, b| {
                    compare(a / 2, b / 2, end).then(compare(a / 2, b / 2, 1 - end))
                });
                rows.extend_from_slice(&at_vertex[vertex]);
            }
            link_row(waypoints, &rows[start..], |a, b| {
                cross(a / 2, b / 2) || cross_near(vertex(a / 2, end), vertex(b / 2, end))
            });
        }
        rows
    })
}

fn link_row(waypoints: &mut Waypoints, row: &[usize], cross: impl Fn(usize, usize) -> bool) {
    for (index, &waypoint) in row.iter().enumerate() {
        let blocks = |&&other: &&usize| !cross(waypoint, other);
        let left = row[..index].iter().rev().take(MOST_SKIPPED).find(blocks);
        let right = row[index + 1..].iter().take(MOST_SKIPPED).find(blocks);
        waypoints.all[waypoint].neighbours = [left, right].map(|other| Some(*other? as u32));
    }
}
