//! What the `grid` and `partition` engines share: all but the placing of one connected graph.
//!
//! Nodes cover whole cells of a lattice. An engine places each connected piece of each cluster;
//! the pieces are nested, refined across clusters and packed, and the cells turned into coordinates.

mod candidates;
mod compact;
mod coordinates;
mod estimate;
mod flow;
mod frames;
mod graph;
mod joint;
mod levels;
mod moves;
mod orient;
mod pattern;
mod raster;
mod refine;
mod snap;
mod tariff;
#[cfg(test)]
mod tests;
mod trees;
mod twins;
mod usage;
mod zones;

pub(super) use compact::{compact, expand};
pub(super) use flow::unroll;
pub(super) use graph::ItemGraph;
pub(super) use orient::orient;
pub(super) use raster::{Cell, Patch, Raster, UNIT, per_axis};
pub(super) use refine::{Refined, Schedule, cost, is_long, obstructed, refine};
pub(super) use snap::{ForceDrawing, ROOM, snap};

use crate::model::options::Options;
use crate::model::structure::Structure;
use crate::model::{Freedom, Placement};
use crate::solve::Budget;

/// What an engine decides.
#[derive(Clone, Copy)]
pub(super) struct Method {
    /// Cells that do not overlap for a connected graph of two items or more, within some work.
    pub place: fn(&ItemGraph, Budget, &Options) -> Vec<Cell>,
    /// The work to spend on each node and edge, when there are this many of them.
    pub rate: fn(f64) -> f64,
}

pub(super) fn place(structure: &Structure, whole_size: usize, method: Method) -> Placement {
    let sizes = structure.nodes.iter().map(|node| node.size);
    let (spans, cell_aspect) = graph::measure(sizes, structure.options.node_gap);
    let edges = graph::Edge::all(structure);
    let mut patches = levels::place(structure, whole_size, method, &edges, &spans, cell_aspect);
    twins::sort(structure, &edges, &mut patches);
    let boxes = coordinates::assign(structure, &patches.raw);
    Placement::unguided(structure, boxes, Freedom::Growable)
}
