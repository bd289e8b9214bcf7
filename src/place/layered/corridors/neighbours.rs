//! Finds the edges between which each edge must stay.
//!
//! These are GLEE's blocking nodes, as far as they are dummy nodes: two that lie in one layer block
//! each other unless their edges cross just above or below.

use crate::place::layered::hierarchy::{Hierarchy, Role, Segment};
use crate::place::layered::order::Order;
use crate::solve::Buckets;

/// How many edges are looked at in search of a neighbour that is not crossed.
const MOST_SKIPPED: usize = 8;

/// The nearest waypoint to the left and to the right whose edge does not cross this one here.
pub(super) type Beside = [Option<u32>; 2];

/// They follow from the order alone, so they can be found while the coordinates are.
pub(crate) struct Neighbours {
    pub(super) of_waypoints: Vec<Beside>,
    /// The waypoints at which segments leave, and those at which they arrive: layer after layer,
    /// from left to right.
    pub(super) rows: [Vec<usize>; 2],
}

/// Where a segment ends above and below, as numbers that grow from left to right.
type Ends = [i64; 2];

/// A waypoint, with the segments of its edge below and above its vertex, where those are known.
type Passage = (usize, [Option<Ends>; 2]);

impl Neighbours {
    pub(in crate::place::layered) fn new(hierarchy: &Hierarchy, order: &Order) -> Self {
        let (segments, vertices) = (&hierarchy.segments, &hierarchy.vertices);
        let at = |vertex: usize, offset: f64| {
            ((order.place[vertex] as i64) << 32) + (64.0 * offset) as i64
        };
        let of_edges = segments.iter().enumerate().filter(|(_, it)| !hierarchy.is_border(it.upper));
        let ends = |it: &Segment| [at(it.upper, it.upper_offset), at(it.lower, it.lower_offset)];
        // For each vertex that a single edge passes: the segment below it, and that above.
        let mut passing = vec![[None; 2]; vertices.len()];
        for (index, segment) in of_edges.clone() {
            for (end, vertex) in [segment.upper, segment.lower].into_iter().enumerate() {
                if matches!(vertices[vertex].role, Role::Dummy | Role::Label) {
                    passing[vertex][end] = Some(index as u32);
                }
            }
        }
        let all_ends: Vec<Ends> = segments.iter().map(ends).collect();
        let through = |vertex: usize| passing[vertex].map(|index| Some(all_ends[index? as usize]));

        let mut of_waypoints = vec![[None; 2]; 2 * segments.len() + vertices.len()];
        let mut row: Vec<Passage> = Vec::new();
        for layer in 0..hierarchy.layers() {
            let is_passed =
                |&&v: &&usize| vertices[v].role != Role::Node && !hierarchy.is_border(v);
            let passed = order.layers[layer].iter().filter(is_passed);
            row.clear();
            row.extend(passed.map(|&vertex| (2 * segments.len() + vertex, through(vertex))));
            link(&row, &mut of_waypoints);
        }
        // A segment's end 0 is the upper one, and 1 the lower.
        let rows = [0, 1].map(|end| {
            let keyed = of_edges.clone().map(|(index, it)| ([it.upper, it.lower][end], index));
            let mut at_vertex = Buckets::new(vertices.len(), keyed);
            let mut rows = Vec::with_capacity(segments.len());
            for layer in 0..hierarchy.layers() {
                row.clear();
                for &vertex in &order.layers[layer] {
                    at_vertex[vertex].sort_by_key(|&at| (all_ends[at][end], all_ends[at][1 - end]));
                    row.extend(at_vertex[vertex].iter().map(|&segment| {
                        let mut near = through(vertex);
                        near[end] = Some(all_ends[segment]);
                        (2 * segment + end, near)
                    }));
                }
                link(&row, &mut of_waypoints);
                rows.extend(row.iter().map(|&(waypoint, _)| waypoint));
            }
            rows
        });
        Self { of_waypoints, rows }
    }
}

fn link(row: &[Passage], of_waypoints: &mut [Beside]) {
    let cross = |a: Ends, b: Ends| (a[0] - b[0]).signum() * (a[1] - b[1]).signum() < 0;
    for (index, (waypoint, own)) in row.iter().enumerate() {
        let blocks = |(_, other): &&Passage| {
            !(0..2).any(|side| own[side].zip(other[side]).is_some_and(|(a, b)| cross(a, b)))
        };
        let left = row[..index].iter().rev().take(MOST_SKIPPED).find(blocks);
        let right = row[index + 1..].iter().take(MOST_SKIPPED).find(blocks);
        of_waypoints[*waypoint] = [left, right].map(|other| Some(other?.0 as u32));
    }
}
