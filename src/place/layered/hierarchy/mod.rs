//! The proper layered graph: every segment joins two neighbouring layers.
//!
//! Gansner et al. (1993), section 3, with the cluster borders of Sander, "Layout of Compound
//! Directed Graphs" (1996). Only ranks that hold a node or a trunk's end become layers, and labels get a layer of
//! their own only between ranks that have any.

mod chains;
mod clusters;

use std::ops::Range;

pub(super) use clusters::Span;

use super::frame::Frame;
use crate::diagram::loops::Loops;
use crate::geometry::{Point, Rect, Size};
use crate::model::options::EdgeStyle;
use crate::model::structure::{Edge, End, Structure};
use crate::model::{ClusterId, EdgeId, PerCluster, PerNode};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The node that has the vertex's index.
    Node,
    /// A dummy node: an edge passes.
    Dummy,
    /// A dummy node that edges share under `concentrate`.
    Trunk,
    /// A dummy node with its edge's label beside it.
    Label,
    /// The left border of the vertex's cluster.
    LeftBorder,
    /// The right border.
    RightBorder,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Vertex {
    pub role: Role,
    pub layer: usize,
    pub cluster: Option<ClusterId>,
    /// The room that it takes around its anchor: the centre of a node, or where an edge passes.
    pub extent: Rect,
}

/// A piece of an edge or of a cluster's border.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Segment {
    pub upper: usize,
    pub lower: usize,
    /// How far to the right of each vertex's anchor it ends.
    pub upper_offset: f64,
    pub lower_offset: f64,
    /// The edge weight: what its horizontal length costs.
    pub weight: f64,
    /// A crossing costs the product of the two segments' crossing weights.
    pub crossing_weight: u16,
    /// The same for a reader, who sees neither invisible edges nor what the author favours.
    pub visible_weight: u16,
}

pub(super) const ORDINARY_CROSSING_WEIGHT: u16 = 4;
/// Between an edge and its label.
pub(super) const LABEL_GAP: f64 = 3.0;

/// An edge between two layers.
#[derive(Debug, Clone)]
pub(super) struct Path {
    pub edge: EdgeId,
    /// The tail is the lower end.
    pub reversed: bool,
    path_segments: Range<usize>,
}

impl Path {
    /// The upper end and the lower.
    pub(super) fn ends<'a>(&self, edge: &'a Edge) -> [&'a End; 2] {
        if self.reversed { [&edge.head, &edge.tail] } else { [&edge.tail, &edge.head] }
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Hierarchy {
    /// Nodes come first.
    pub vertices: Vec<Vertex>,
    pub segments: Vec<Segment>,
    /// In the order of their edges' tails, then of their heads.
    pub paths: Vec<Path>,
    /// The segments of one path after another.
    path_segments: Vec<usize>,
    /// The edges between different nodes of one layer.
    pub flat_edges: Vec<EdgeId>,
    /// Parallel edges that are invisible or that `concentrate` merges, each with the edge whose route it takes.
    pub twins: Vec<(EdgeId, EdgeId)>,
    /// Edges so long and so many that they go round the drawing and take no room in its layers.
    pub bypasses: Vec<EdgeId>,
    pub spans: PerCluster<Span>,
    /// Twice the rank of each layer. It is odd for a layer of labels.
    pub half_ranks: Vec<usize>,
    pub has_labels: bool,
}

/// The label that gets a vertex. Authors give orthogonal edges an `xlabel` in place of a label,
/// because Graphviz can place no other there.
fn layered_label(structure: &Structure, edge: &Edge) -> Option<Size> {
    let is_orthogonal = structure.options.edge_style == EdgeStyle::Ortho;
    edge.label.or(edge.xlabel.filter(|_| is_orthogonal && edge.visible))
}

impl Hierarchy {
    /// Whether it has so many segments that threads pay for themselves.
    pub(super) fn is_large(&self) -> bool {
        self.segments.len() >= 1_000
    }

    pub(super) fn build(structure: &Structure, ranks: &PerNode<usize>) -> Self {
        let frame = Frame::new(structure.options.flow);
        let mut hierarchy = Self::default();
        let labelled =
            structure.edges.iter().filter(|edge| layered_label(structure, edge).is_some());
        hierarchy.has_labels = labelled.clone().next().is_some();
        let label_ranks = labelled.map(|edge| ranks[edge.tail.node] + ranks[edge.head.node]);
        hierarchy.half_ranks = ranks.iter().map(|rank| 2 * rank).chain(label_ranks).collect();
        hierarchy.half_ranks.extend(chains::trunk_ranks(structure, ranks).map(|rank| 2 * rank));
        hierarchy.half_ranks.sort_unstable();
        hierarchy.half_ranks.dedup();

        for (node, rank) in structure.nodes.iter().zip(ranks) {
            let extent = Rect::from_center_size(Point::ORIGIN, frame.size(node.size));
            let layer = hierarchy.layer_at(2 * rank);
            hierarchy.add_vertex(Role::Node, layer, node.cluster, extent);
        }
        for loops in Loops::of_all(structure, |_| frame.spare_side()) {
            hierarchy.vertices[loops.node.index()].extent = frame.rect(loops.extent);
        }
        chains::add_edges(&mut hierarchy, structure, frame);
        clusters::add_borders(&mut hierarchy, structure, frame);
        hierarchy
    }

    pub(super) fn layers(&self) -> usize {
        self.half_ranks.len()
    }

    /// The indices of a path's segments, from the upper end down.
    pub(super) fn segments_of(&self, path: &Path) -> &[usize] {
        &self.path_segments[path.path_segments.clone()]
    }

    /// The first segment of a path and the last.
    pub(super) fn end_segments(&self, path: &Path) -> [&Segment; 2] {
        let all = self.segments_of(path);
        [&self.segments[all[0]], &self.segments[all[all.len() - 1]]]
    }

    pub(super) fn is_border(&self, vertex: usize) -> bool {
        matches!(self.vertices[vertex].role, Role::LeftBorder | Role::RightBorder)
    }

    fn layer_at(&self, half_rank: usize) -> usize {
        self.half_ranks.partition_point(|&other| other < half_rank)
    }

    fn add_vertex(
        &mut self,
        role: Role,
        layer: usize,
        cluster: Option<ClusterId>,
        extent: Rect,
    ) -> usize {
        self.vertices.push(Vertex { role, layer, cluster, extent });
        self.vertices.len() - 1
    }
}
