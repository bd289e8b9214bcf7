//! One component as `dot` orders it. Unlike the hierarchy it has every rank, and twice as many if
//! any edge has a label; parallel edges are one; and a cluster is a column of vertices until it is
//! opened.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Rows;
use crate::model::ClusterId;
use crate::model::structure::Structure;
use crate::place::layered::hierarchy::{Hierarchy, Path, Role, Segment};
use crate::place::layered::order::problem::Problem;

/// The crossing weight of a cluster's column, and of an edge within a `group`.
const UNCROSSABLE: u16 = 1_000;
/// Limits on the vertices, and on their number times that of the clusters.
pub(super) const MOST_VERTICES: usize = 1_500;
const MOST_OPENINGS: usize = 12_000;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub rank: usize,
    /// The innermost cluster around it.
    pub cluster: Option<ClusterId>,
    stands_for: Option<ClusterId>,
}

struct Column {
    vertices: Range<usize>,
    is_open: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    /// The nodes as written, then columns and dummy nodes.
    pub vertices: Vec<Vertex>,
    pub ranks: usize,
    segments: Vec<Segment>,
    flat_edges: Vec<(usize, usize)>,
    /// Pairs of a left and a right vertex.
    pub precedences: Vec<(usize, usize)>,
    columns: BTreeMap<ClusterId, Column>,
    /// For each vertex of the hierarchy, the one that takes its place here.
    counterparts: FxHashMap<usize, usize>,
}

impl Graph {
    pub(super) fn new(
        structure: &Structure,
        hierarchy: &Hierarchy,
        problem: &Problem,
    ) -> Option<Self> {
        let half_rank = |vertex: usize| hierarchy.half_ranks[hierarchy.vertices[vertex].layer];
        let (top, step) =
            (half_rank(problem.vertices[0]), if hierarchy.has_labels { 1 } else { 2 });
        let rank = |vertex: usize| (half_rank(vertex) - top) / step;
        let ranks = rank(*problem.vertices.last()?) + 1;
        let mut graph = Self { ranks, ..Self::default() };
        for node in problem.nodes.iter().map(|&node| problem.vertices[node as usize]) {
            let cluster = hierarchy.vertices[node].cluster;
            graph.counterparts.insert(node, graph.vertices.len());
            graph.vertices.push(Vertex { rank: rank(node), cluster, stands_for: None });
        }
        let mut merged = FxHashMap::default();
        for path in problem.paths.iter().map(|&path| &hierarchy.paths[path]) {
            graph.add_path(structure, hierarchy, path, rank, &mut merged)?;
        }
        for &border in problem.vertices.iter().filter(|&&vertex| hierarchy.is_border(vertex)) {
            let cluster = hierarchy.vertices[border].cluster?;
            let span = &hierarchy.spans[cluster];
            let [first, last] = [span.first, span.last].map(|layer| rank(span.borders(layer)[0]));
            if !graph.columns.contains_key(&cluster) {
                graph.add_column(cluster, structure.clusters[cluster].parent, first..last + 1)?;
            }
            if hierarchy.vertices[border].role == Role::LeftBorder {
                let vertex = graph.columns[&cluster].vertices.start + rank(border) - first;
                graph.counterparts.insert(border, vertex);
            }
        }
        let counterpart = |vertex: u32| graph.counterparts[&problem.vertices[vertex as usize]];
        let pairs = |pairs: &[(u32, u32)]| -> Vec<_> {
            pairs.iter().map(|&(a, b)| (counterpart(a), counterpart(b))).collect()
        };
        (graph.precedences, graph.flat_edges) =
            (pairs(&problem.precedences), pairs(&problem.flat_edges));
        (graph.vertices.len() * graph.columns.len() <= MOST_OPENINGS).then_some(graph)
    }

    /// `merged` has the segments of the edges so far that others may share.
    fn add_path(
        &mut self,
        structure: &Structure,
        hierarchy: &Hierarchy,
        path: &Path,
        rank: impl Fn(usize) -> usize,
        merged: &mut FxHashMap<[(usize, u64); 2], Range<usize>>,
    ) -> Option<()> {
        let (edge, [top, bottom]) = (&structure.edges[path.edge], hierarchy.end_segments(path));
        let [upper, lower] = [top.upper, bottom.lower].map(|node| self.counterparts[&node]);
        let ends = [(upper, top.upper_offset.to_bits()), (lower, bottom.lower_offset.to_bits())];
        let earlier = merged.get(&ends).filter(|_| edge.label.is_none()).cloned();
        let own = earlier.or_else(|| {
            let cluster =
                structure.around_both(self.vertices[upper].cluster, self.vertices[lower].cluster);
            let between = rank(top.upper) + 1..rank(bottom.lower);
            let dummies = self.add_vertices(between, cluster, None)?;
            let own = self.join([upper].into_iter().chain(dummies).chain([lower]), 0);
            self.segments[own.start].upper_offset = top.upper_offset;
            self.segments[own.end - 1].lower_offset = bottom.lower_offset;
            merged.extend(edge.label.is_none().then(|| (ends, own.clone())));
            Some(own)
        })?;
        let weight = match edge.constraint {
            true if structure.is_within_group(edge) => UNCROSSABLE,
            constraint => constraint.into(),
        };
        for segment in &mut self.segments[own.clone()] {
            segment.crossing_weight = segment.crossing_weight.saturating_add(weight);
        }
        for vertex in hierarchy.segments_of(path).iter().map(|&step| hierarchy.segments[step].lower)
        {
            let segment = &self.segments[own.start + rank(vertex) - rank(top.upper) - 1];
            self.counterparts.entry(vertex).or_insert(segment.lower);
        }
        Some(())
    }

    fn add_column(
        &mut self,
        cluster: ClusterId,
        parent: Option<ClusterId>,
        ranks: Range<usize>,
    ) -> Option<()> {
        let vertices = self.add_vertices(ranks, parent, Some(cluster))?;
        self.join(vertices.clone(), UNCROSSABLE);
        self.columns.insert(cluster, Column { vertices, is_open: false });
        Some(())
    }

    fn add_vertices(
        &mut self,
        ranks: Range<usize>,
        cluster: Option<ClusterId>,
        stands_for: Option<ClusterId>,
    ) -> Option<Range<usize>> {
        let added = self.vertices.len()..self.vertices.len() + ranks.len();
        (added.end <= MOST_VERTICES).then(|| {
            self.vertices.extend(ranks.map(|rank| Vertex { rank, cluster, stands_for }));
            added
        })
    }

    /// Adds a segment from each vertex to the next.
    fn join(&mut self, chain: impl Iterator<Item = usize> + Clone, weight: u16) -> Range<usize> {
        let first = self.segments.len();
        self.segments.extend(chain.clone().zip(chain.skip(1)).map(|(upper, lower)| Segment {
            upper,
            lower,
            crossing_weight: weight,
            ..Segment::default()
        }));
        first..self.segments.len()
    }

    /// Each before those that it holds.
    pub(super) fn clusters(&self) -> Vec<ClusterId> {
        self.columns.keys().copied().collect()
    }

    pub(super) fn open(&mut self, cluster: ClusterId) {
        self.columns.entry(cluster).and_modify(|column| column.is_open = true);
    }

    pub(super) fn stands_for(&self, vertex: usize) -> Option<ClusterId> {
        self.vertices[vertex].stands_for
    }

    /// The column that a vertex is part of, or else the vertex alone.
    pub(super) fn whole(&self, vertex: usize) -> Range<usize> {
        let column = self.stands_for(vertex).map(|cluster| self.columns[&cluster].vertices.clone());
        column.unwrap_or(vertex..vertex + 1)
    }

    /// The vertex of the column of the cluster around a vertex, on its rank, and whether that is open.
    fn around(&self, vertex: usize) -> Option<(usize, bool)> {
        let Column { vertices, is_open } = &self.columns[&self.vertices[vertex].cluster?];
        let down = self.vertices[vertex].rank - self.vertices[vertices.start].rank;
        Some((vertices.start + down, *is_open))
    }

    /// The vertex itself, or what stands for the outermost closed cluster around it.
    pub(super) fn shown(&self, mut vertex: usize) -> usize {
        while let Some((outer, false)) = self.around(vertex) {
            vertex = outer;
        }
        vertex
    }

    /// The segments between the vertices that are shown.
    pub(super) fn segments(&self) -> impl Iterator<Item = Segment> {
        self.segments.iter().filter_map(|&segment| {
            let [upper, lower] = [segment.upper, segment.lower].map(|end| self.shown(end));
            let column = self.stands_for(upper).filter(|&own| Some(own) == self.stands_for(lower));
            let is_hidden = column
                .is_some_and(|cluster| upper != segment.upper || self.columns[&cluster].is_open);
            let offset = |is_own: bool, offset: f64| if is_own { offset } else { 0.0 };
            (!is_hidden).then(|| Segment {
                upper,
                lower,
                upper_offset: offset(upper == segment.upper, segment.upper_offset),
                lower_offset: offset(lower == segment.lower, segment.lower_offset),
                ..segment
            })
        })
    }

    pub(super) fn flat_edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.flat_edges.iter().map(|&(tail, head)| (self.shown(tail), self.shown(head)))
    }

    /// For each of the problem's vertices, its place in `rows`. A cluster has that of its leftmost.
    pub(super) fn keys(&self, problem: &Problem, rows: &Rows) -> Vec<f64> {
        let mut places = vec![f64::INFINITY; self.vertices.len()];
        for (place, &vertex) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            for outer in std::iter::successors(Some(vertex), |&inner| Some(self.around(inner)?.0)) {
                places[outer] = places[outer].min(place as f64);
            }
        }
        let key = |vertex| self.counterparts.get(vertex).map_or(0.0, |&own| places[own]);
        problem.vertices.iter().map(key).collect()
    }
}
