//! The routing graph: a vertex wherever two lines meet or a line ends on a node.

use std::collections::BTreeSet;

use super::lines::{Kind, Line, Survey};
use crate::geometry::Side;
use crate::route::ortho::plane::{Coord, Dim, X, Y, dim_of, pair, side_at, sign_of};
use crate::route::ortho::site::Site;
use crate::route::ortho::wire::{Dock, Wire};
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
    /// The [`Dock::index`] of the border on which it lies.
    dock: u32,
    /// Of the line that runs along each dimension.
    pub capacity: [u16; 2],
}

impl Vertex {
    pub(super) fn dock(&self) -> Option<Dock> {
        (self.dock != NONE)
            .then(|| Dock { body: self.dock as usize / 4, side: Side::ALL[self.dock as usize % 4] })
    }
}

#[derive(Default)]
pub(super) struct Mesh {
    pub vertices: Vec<Vertex>,

    /// For each body, the vertices on its border.
    pub doors: Buckets<u32>,
}

impl Mesh {
    /// A mesh on which `edges` can be routed, and on which the `given` wires lie.
    pub(super) fn new(site: &Site, edges: &[usize], given: &[Wire]) -> Self {
        let survey = Survey::new(site);
        let lines = |short: bool| [X, Y].map(|dim| survey.lines(dim, edges, given, short));
        let most = FREE_VERTICES + VERTICES_PER_BOX * site.bodies.len();
        let mut mesh = Self::of_lines(&lines(false), most)
            .or_else(|| Self::of_lines(&lines(true), usize::MAX))
            .unwrap_or_default();
        let doors = mesh.vertices.iter().zip(0..);
        let doors = doors.filter_map(|(vertex, index)| Some((vertex.dock()?.body, index)));
        mesh.doors = Buckets::new(site.bodies.len(), doors);
        mesh
    }

    /// The link that leaves a vertex through a side, as a number below twice the vertices.
    pub(super) fn link(&self, vertex: u32, side: Side) -> Option<usize> {
        let next = self.vertices[vertex as usize].next[side as usize];
        let lower = if sign_of(side) > 0 { vertex } else { next };
        (next != NONE).then(|| 2 * lower as usize + dim_of(side))
    }

    /// Sweeps from left to right. Gives up at `most` vertices.
    fn of_lines([columns, rows]: &[Vec<Line>; 2], most: usize) -> Option<Self> {
        let mut mesh = Self::default();
        let mut waiting: Vec<usize> = (0..rows.len()).collect();
        waiting.sort_by_key(|&row| std::cmp::Reverse(rows[row].span.low));
        let mut row_ends: Vec<u32> = rows.iter().map(|row| mesh.begin(Y, row)).collect();
        let (mut open, mut passed) = (BTreeSet::new(), Vec::new());
        for column in columns {
            while let Some(row) = waiting.pop_if(|row| rows[*row].span.low <= column.at) {
                open.insert(row);
            }
            let first = rows.partition_point(|row| row.at < column.span.low);
            let mut column_end = mesh.begin(X, column);
            for &index in open.range(first..) {
                let row = &rows[index];
                if row.at > column.span.high {
                    break;
                } else if row.span.high < column.at {
                    passed.push(index);
                } else if is_way(row) || is_way(column) {
                    let vertex = mesh.add_meeting(column, row);
                    mesh.continue_line(X, column, &mut column_end, vertex);
                    mesh.continue_line(Y, row, &mut row_ends[index], vertex);
                }
            }
            mesh.finish(X, column, column_end);
            for row in passed.drain(..) {
                open.remove(&row);
            }
            if mesh.vertices.len() > most {
                return None;
            }
        }
        for (row, end) in rows.iter().zip(row_ends) {
            mesh.finish(Y, row, end);
        }
        Some(mesh)
    }

    fn add(&mut self, at: [Coord; 2], dock: Option<Dock>) -> u32 {
        self.vertices.push(Vertex {
            at,
            next: [NONE; 4],
            dock: dock.map_or(NONE, |dock| dock.index() as u32),
            capacity: [u16::MAX; 2],
        });
        self.vertices.len() as u32 - 1
    }

    fn add_meeting(&mut self, column: &Line, row: &Line) -> u32 {
        let dock = match column.kind.min(row.kind) {
            Kind::Border(dock) => Some(dock),
            _ => None,
        };
        self.add([column.at, row.at], dock)
    }

    fn begin(&mut self, dim: Dim, line: &Line) -> u32 {
        match line.kind {
            Kind::Way([dock @ Some(_), _]) => self.add(pair(dim, line.at, line.span.low), dock),
            _ => NONE,
        }
    }

    fn finish(&mut self, dim: Dim, line: &Line, mut last: u32) {
        if let Kind::Way([_, dock @ Some(_)]) = line.kind {
            let vertex = self.add(pair(dim, line.at, line.span.high), dock);
            self.continue_line(dim, line, &mut last, vertex);
        }
    }

    fn continue_line(&mut self, dim: Dim, line: &Line, last: &mut u32, vertex: u32) {
        if is_way(line) && *last != NONE {
            self.vertices[*last as usize].next[side_at(1 - dim, true) as usize] = vertex;
            self.vertices[vertex as usize].next[side_at(1 - dim, false) as usize] = *last;
        }
        self.vertices[vertex as usize].capacity[1 - dim] = line.capacity;
        *last = vertex;
    }
}

fn is_way(line: &Line) -> bool {
    matches!(line.kind, Kind::Way(_))
}
