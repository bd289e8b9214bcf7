//! The routing graph (section 2, "Routing Graph Construction"): a vertex wherever two lines meet
//! or a line ends on a node. Its edges are called links, to tell them from the diagram's.

use std::collections::BTreeSet;

use super::channels::FreeSpace;
use super::lines::{Kind, Line};
use crate::geometry::Side;
use crate::model::EdgeId;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{Coord, Dim, X, Y, dim_of, pair, side_at, sign_of};
use crate::route::ortho::route::{NodeSide, OrthoRoute};
use crate::solve::Buckets;

pub(super) const NONE: u32 = u32::MAX;

/// Beyond this many vertices for each box, and a fixed allowance, lines are cut short.
const VERTICES_PER_BOX: usize = 60;
const FREE_VERTICES: usize = 400_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Vertex {
    pub at: [Coord; 2],
    /// The neighbour on each side.
    pub next: [u32; 4],
    /// The [`NodeSide::index`] of the border on which it lies.
    node_side: u32,
    /// Of the line that runs along each dimension.
    pub capacity: [u16; 2],
}

impl Vertex {
    pub(super) fn node_side(&self) -> Option<NodeSide> {
        (self.node_side != NONE).then(|| NodeSide {
            body: self.node_side as usize / 4,
            side: Side::ALL[self.node_side as usize % 4],
        })
    }
}

#[derive(Default)]
pub(super) struct RoutingGraph {
    pub vertices: Vec<Vertex>,

    /// For each body, the vertices on its border.
    pub port_vertices: Buckets<u32>,
}

impl RoutingGraph {
    /// A routing graph on which `edges` can be routed, and on which the `given` routes lie.
    pub(super) fn new(input: &Input, edges: &[EdgeId], given: &[OrthoRoute]) -> Self {
        let space = FreeSpace::new(input);
        let lines = |short: bool| [X, Y].map(|dim| space.lines(dim, edges, given, short));
        let most = FREE_VERTICES + VERTICES_PER_BOX * input.bodies.len();
        let mut graph = Self::of_lines(&lines(false), most)
            .or_else(|| Self::of_lines(&lines(true), usize::MAX))
            .unwrap_or_default();
        let port_vertices = graph.vertices.iter().zip(0..);
        let port_vertices =
            port_vertices.filter_map(|(vertex, index)| Some((vertex.node_side()?.body, index)));
        graph.port_vertices = Buckets::new(input.bodies.len(), port_vertices);
        graph
    }

    /// The link that leaves a vertex through a side, as a number below twice the vertices.
    pub(super) fn link(&self, vertex: u32, side: Side) -> Option<usize> {
        let next = self.vertices[vertex as usize].next[side as usize];
        let lower = if sign_of(side) > 0 { vertex } else { next };
        (next != NONE).then(|| 2 * lower as usize + dim_of(side))
    }

    /// Sweeps from left to right. Gives up at `most` vertices.
    fn of_lines([columns, rows]: &[Vec<Line>; 2], most: usize) -> Option<Self> {
        let mut graph = Self::default();
        let mut waiting: Vec<usize> = (0..rows.len()).collect();
        waiting.sort_by_key(|&row| std::cmp::Reverse(rows[row].span.low));
        let mut row_ends: Vec<u32> = rows.iter().map(|row| graph.begin(Y, row)).collect();
        let (mut open, mut passed) = (BTreeSet::new(), Vec::new());
        for column in columns {
            while let Some(row) = waiting.pop_if(|row| rows[*row].span.low <= column.at) {
                open.insert(row);
            }
            let first = rows.partition_point(|row| row.at < column.span.low);
            let mut column_end = graph.begin(X, column);
            for &index in open.range(first..) {
                let row = &rows[index];
                if row.at > column.span.high {
                    break;
                } else if row.span.high < column.at {
                    passed.push(index);
                } else if is_track(row) || is_track(column) {
                    let vertex = graph.add_meeting(column, row);
                    graph.continue_line(X, column, &mut column_end, vertex);
                    graph.continue_line(Y, row, &mut row_ends[index], vertex);
                }
            }
            graph.finish(X, column, column_end);
            for row in passed.drain(..) {
                open.remove(&row);
            }
            if graph.vertices.len() > most {
                return None;
            }
        }
        for (row, end) in rows.iter().zip(row_ends) {
            graph.finish(Y, row, end);
        }
        Some(graph)
    }

    fn add(&mut self, at: [Coord; 2], node_side: Option<NodeSide>) -> u32 {
        self.vertices.push(Vertex {
            at,
            next: [NONE; 4],
            node_side: node_side.map_or(NONE, |node_side| node_side.index() as u32),
            capacity: [u16::MAX; 2],
        });
        self.vertices.len() as u32 - 1
    }

    fn add_meeting(&mut self, column: &Line, row: &Line) -> u32 {
        let node_side = match column.kind.min(row.kind) {
            Kind::Border(node_side) => Some(node_side),
            _ => None,
        };
        self.add([column.at, row.at], node_side)
    }

    fn begin(&mut self, dim: Dim, line: &Line) -> u32 {
        match line.kind {
            Kind::Track([node_side @ Some(_), _]) => {
                self.add(pair(dim, line.at, line.span.low), node_side)
            }
            _ => NONE,
        }
    }

    fn finish(&mut self, dim: Dim, line: &Line, mut last: u32) {
        if let Kind::Track([_, node_side @ Some(_)]) = line.kind {
            let vertex = self.add(pair(dim, line.at, line.span.high), node_side);
            self.continue_line(dim, line, &mut last, vertex);
        }
    }

    fn continue_line(&mut self, dim: Dim, line: &Line, last: &mut u32, vertex: u32) {
        if is_track(line) && *last != NONE {
            self.vertices[*last as usize].next[side_at(1 - dim, true) as usize] = vertex;
            self.vertices[vertex as usize].next[side_at(1 - dim, false) as usize] = *last;
        }
        self.vertices[vertex as usize].capacity[1 - dim] = line.capacity;
        *last = vertex;
    }
}

fn is_track(line: &Line) -> bool {
    matches!(line.kind, Kind::Track(_))
}
