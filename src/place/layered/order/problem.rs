//! One component's ordering problem, in compact arrays. Its vertices are numbered layer by layer.

use std::ops::Range;

use crate::place::layered::hierarchy::ORDINARY_CROSSING_WEIGHT;
use crate::solve::Buckets;

/// Indices into arrays that hold one thing for each neighbouring layer.
pub(super) const UP: usize = 0;
pub(super) const DOWN: usize = 1;

/// What one crossing of two ordinary edges costs.
pub(super) const CROSSING: i64 = ORDINARY_CROSSING_WEIGHT as i64 * ORDINARY_CROSSING_WEIGHT as i64;

/// A segment, seen from one of its ends. A vertex's ports are numbered from the left.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub other: u32,
    /// The crossing weight.
    pub weight: u16,
    pub own_port: u8,
    pub other_port: u8,
}

/// A flat edge or an order constraint between two vertices of one layer, seen from one of them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Relation {
    /// A flat edge, with its crossing weight.
    Flat(u16),
    /// This vertex must stand to the left of the other.
    #[default]
    Before,
    After,
}

#[derive(Default)]
pub(super) struct Problem {
    /// The hierarchy's index of each vertex.
    pub vertices: Vec<usize>,
    /// The first vertex of each layer, and then the number of vertices.
    pub starts: Vec<usize>,
    /// 1 for a left border, -1 for a right one, else 0.
    pub nesting: Vec<i8>,
    /// The left border of the innermost cluster that holds each vertex, or that it borders.
    pub left_border: Vec<Option<u32>>,
    /// For each left border, that of the cluster around it.
    pub outer_border: Vec<Option<u32>>,
    /// Each vertex's neighbours above and below, in the order of its ports and then as written.
    pub neighbours: [Buckets<Neighbour>; 2],
    pub relations: Buckets<(u32, Relation)>,
    /// Pairs of a left and a right vertex: layer by layer, and in topological order.
    pub precedences: Vec<(u32, u32)>,
    /// For each vertex, the crossing weight that a flat edge meets when it passes over it.
    pub arc_weights: Vec<u32>,
    /// The nodes, as written.
    pub nodes: Vec<u32>,
    /// The indices of the hierarchy's paths.
    pub paths: Vec<usize>,
    /// Tails and heads.
    pub flat_edges: Vec<(u32, u32)>,
}

/// A left-to-right order of every layer.
#[derive(Debug, Clone, Default)]
pub(super) struct Arrangement {
    /// The layers one after another.
    pub vertices: Vec<u32>,
    /// The index of each vertex in its layer.
    pub place: Vec<u32>,
}

impl Arrangement {
    /// Brings `place` up to date with a layer's vertices.
    pub(super) fn renumber(&mut self, layer: Range<usize>) {
        for (place, &vertex) in (0..).zip(&self.vertices[layer]) {
            self.place[vertex as usize] = place;
        }
    }
}

impl Problem {
    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    /// Vertices and segments together.
    pub(super) fn size(&self) -> usize {
        self.len() + self.neighbours[DOWN].all().len()
    }

    pub(super) fn layers(&self) -> usize {
        self.starts.len() - 1
    }

    /// A layer's vertices, and equally where they stand in an [`Arrangement`].
    pub(super) fn layer(&self, layer: usize) -> Range<usize> {
        self.starts[layer]..self.starts[layer + 1]
    }

    /// The hierarchy's vertices, as arranged.
    pub(super) fn vertices_in(&self, arrangement: &Arrangement) -> Vec<usize> {
        arrangement.vertices.iter().map(|&vertex| self.vertices[vertex as usize]).collect()
    }
}
