//! What the `grid` and `partition` engines share: all but the placing of one connected graph.
//!
//! Nodes cover whole cells of a lattice. An engine places each connected piece of each cluster;
//! the pieces are packed and nested, and the cells turned into coordinates.

mod candidates;
mod compact;
mod coordinates;
mod estimate;
mod graph;
mod moves;
mod orient;
mod pattern;
mod raster;
mod refine;
#[cfg(test)]
mod tests;
mod trees;
mod usage;
mod zones;

pub(super) use compact::{compact, expand};
pub(super) use graph::ItemGraph;
pub(super) use orient::orient;
pub(super) use raster::{Cell, Patch, Raster, UNIT, per_axis};
pub(super) use refine::{Schedule, refine};
pub(super) use zones::Zones;

use super::components;
use super::nesting::{self, Level};
use crate::geometry::{Point, Size};
use crate::model::options::Options;
use crate::model::structure::Structure;
use crate::model::{Freedom, Placement};
use crate::random::seeded;
use crate::solve::{Buckets, Budget};
use graph::Edge;
use raster::Span;

/// The temperature at which a clustered graph is refined once all its edges can be seen together.
const CLUSTER_TEMPERATURE: f64 = 1.5;

/// What an engine decides.
#[derive(Clone, Copy)]
pub(super) struct Method {
    /// Cells that do not overlap for a connected graph of two items or more, within some work.
    pub place: fn(&ItemGraph, Budget, &Options) -> Vec<Cell>,
    /// The work to spend on each node and edge, when there are this many of them.
    pub rate: fn(f64) -> f64,
}

pub(super) fn place(structure: &Structure, whole_size: usize, method: Method) -> Placement {
    let top_rate = (method.rate)(whole_size as f64);
    let sizes = structure.nodes.iter().map(|node| node.size);
    let (spans, cell_aspect) = graph::measure(sizes, structure.options.node_gap);
    let placer = Placer { structure, method, top_rate, cell_aspect };
    let boxes = coordinates::assign(structure, &placer.place_nodes(&spans));
    Placement::unguided(structure, boxes, Freedom::Growable)
}

struct Placer<'a> {
    structure: &'a Structure,
    method: Method,
    /// That of the whole graph, so that many small pieces take no longer than one large one.
    top_rate: f64,
    cell_aspect: f64,
}

impl Placer<'_> {
    fn place_nodes(&self, spans: &[Span]) -> Vec<Patch> {
        let structure = self.structure;
        let sizes: Vec<Size> = spans.iter().copied().map(size_of).collect();
        let rects = nesting::nest(
            structure,
            &sizes,
            |_, contents| contents,
            |level| self.place_level(level),
        );
        // All corners lie whole cells apart.
        let offsets = rects.iter().map(|rect| rect.origin() - rects[0].origin());
        let cells: Vec<Cell> = offsets.map(|by| cell_of(by.x, by.y)).collect();
        let patches: Vec<Patch> = Patch::each(&cells, spans).collect();
        if structure.clusters.is_empty() {
            return patches;
        }
        let edges = structure.edges.iter().map(|edge| {
            Edge::of(structure, edge, [edge.tail.node.index(), edge.head.node.index()])
        });
        let graph = ItemGraph::new(spans.to_vec(), edges, self.cell_aspect);
        let schedule = Schedule { temperature: CLUSTER_TEMPERATURE, work: self.work(&graph) };
        let (zones, mut random) =
            (Zones::new(structure, &patches), seeded(structure.options.seed, 0));
        Patch::each(&refine(&graph, &zones, cells, schedule, &mut random).cells, spans).collect()
    }

    fn work(&self, graph: &ItemGraph) -> Budget {
        let size = (graph.len() + graph.edges.len()) as f64;
        let rate = (self.method.rate)(size).min(self.top_rate);
        Budget::of((size * rate * self.structure.options.effort) as u64)
    }

    /// The centres of a level's items, in cells: each connected piece is placed, and the pieces packed.
    fn place_level(&self, level: &Level) -> Vec<Point> {
        let Self { structure, cell_aspect, .. } = *self;
        let ends: Vec<_> = level.edges.iter().map(|edge| (edge.tail, edge.head)).collect();
        let leaving =
            Buckets::new(level.items.len(), ends.iter().map(|ends| ends.0).zip(0_usize..));
        let aspect = structure.options.aspect / cell_aspect;
        components::place_apart(&level.sizes, &ends, 0.0, aspect, |members, _| {
            let local = |item| members.partition_point(|&member| member < item);
            let edges = members.iter().flat_map(|&item| &leaving[item]).map(|&at| level.edges[at]);
            let edges = edges.map(|e| {
                Edge::of(structure, &structure.edges[e.edge], [e.tail, e.head].map(local))
            });
            let sizes = members.iter().map(|&item| level.sizes[item]);
            let spans = sizes.map(|size| cell_of(size.width, size.height)).collect();
            let graph = ItemGraph::new(spans, edges, cell_aspect);
            let cells = match graph.len() {
                1 => vec![[0, 0]],
                _ => (self.method.place)(&graph, self.work(&graph), &structure.options),
            };
            let centre = |patch: Patch| size_of(per_axis(|axis| patch.twice_middle(axis))) / 2.0;
            Patch::each(&cells, &graph.spans)
                .map(|patch| centre(patch).to_vec2().to_point())
                .collect()
        })
    }
}

fn size_of([columns, rows]: Span) -> Size {
    Size::new(f64::from(columns), f64::from(rows))
}

fn cell_of(x: f64, y: f64) -> Cell {
    [x.round() as i32, y.round() as i32]
}
