//! What the `grid` and `partition` engines share: all but the placing of one connected graph.
//!
//! Nodes cover whole cells of a lattice. An engine places each connected piece of each cluster;
//! the pieces are packed and nested, the cells set as a table, and the edges routed.

mod board;
mod compact;
mod net;
mod raster;
mod refine;
mod table;
mod trees;

pub(super) use board::Zones;
pub(super) use compact::{compact, expand};
pub(super) use net::{Net, PULL};
pub(super) use raster::{Cell, Patch, Raster, Span, UNIT, per_axis};
pub(super) use refine::{Placement, Schedule, refine};

use super::nesting::{self, Level};
use super::{Layout, components, pack::pack};
use crate::diagram::options::{EdgeStyle, Options};
use crate::diagram::structure::Structure;
use crate::geometry::{Point, Size};
use crate::random::seeded;
use crate::route::ortho::{self, Nudging};
use crate::route::spline::direct;
use crate::warnings::Warnings;
use net::Wire;

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(format!("K_{name}"))
        .ok()
        .and_then(|v| v.parse().ok())
        .unwrap_or(default)
}

/// How an engine places.
#[derive(Clone, Copy)]
pub(super) struct Placer {
    /// Cells for a connected net of two items or more, so that none overlap.
    pub place: fn(&Net, &Options) -> Vec<Cell>,
    /// The work to spend on a clustered graph once all its edges can be seen together.
    pub work: fn(&Net, &Options) -> u64,
}

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings, placer: Placer) -> Layout {
    components::lay_out_apart(structure, warnings, |part, warnings| {
        let mut layout = table::set(part, &place_nodes(part, placer));
        match part.options.edge_style {
            EdgeStyle::Line => direct::route(part, &mut layout),
            _ => ortho::route(part, &mut layout, Nudging::Full, warnings),
        }
        layout
    })
}

fn place_nodes(structure: &Structure, placer: Placer) -> Vec<Patch> {
    let options = &structure.options;
    let sizes = structure.nodes.iter().map(|node| node.size);
    let (spans, cell_aspect) = net::measure(sizes, options.node_gap);
    let sizes: Vec<Size> = spans.iter().copied().map(size_of).collect();
    let place = |level: &Level| place_level(structure, level, cell_aspect, placer);
    let rects = nesting::nest(structure, &sizes, |_, contents| contents, place);
    // All corners lie whole cells apart.
    let offsets = rects.iter().map(|rect| rect.origin() - rects[0].origin());
    let mut cells: Vec<Cell> = offsets.map(|by| cell_of(by.x, by.y)).collect();
    if !structure.clusters.is_empty() {
        let wires = structure.edges.iter();
        let wires = wires.map(|edge| Wire::of(structure, edge, [edge.tail.node, edge.head.node]));
        let net = Net::new(spans.clone(), wires, cell_aspect);
        let schedule = Schedule {
            heat: 1.5,
            work: (placer.work)(&net, options),
        };
        let zones = zones(structure, &cells, &spans);
        cells = refine(&net, &zones, cells, schedule, &mut seeded(options.seed, 0)).cells;
    }
    Patch::each(&cells, &spans).collect()
}

fn zones(structure: &Structure, cells: &[Cell], spans: &[Span]) -> Zones {
    let zone = |cluster: Option<usize>| cluster.map_or(0, |cluster| cluster as u32 + 1);
    let nodes: Vec<Patch> = Patch::each(cells, spans).collect();
    let parents = structure.clusters.iter().map(|c| zone(c.parent));
    Zones {
        nested: parents
            .zip(table::cluster_patches(structure, &nodes))
            .collect(),
        of_item: structure.nodes.iter().map(|n| zone(n.cluster)).collect(),
    }
}

/// The centres of a level's items, in cells: each connected piece is placed, and the pieces packed.
fn place_level(
    structure: &Structure,
    level: &Level,
    cell_aspect: f64,
    placer: Placer,
) -> Vec<Point> {
    let links = level.links.iter().map(|link| (link.tail, link.head));
    let (piece_of, count) = components::label(level.items.len(), links);
    let mut pieces = vec![(Vec::new(), Vec::new()); count];
    let mut local = Vec::with_capacity(piece_of.len());
    for (&piece, size) in piece_of.iter().zip(&level.sizes) {
        local.push(pieces[piece].0.len());
        pieces[piece].0.push(cell_of(size.width, size.height));
    }
    for link in &level.links {
        let (edge, ends) = (
            &structure.edges[link.edge],
            [local[link.tail], local[link.head]],
        );
        pieces[piece_of[link.tail]]
            .1
            .push(Wire::of(structure, edge, ends));
    }
    let (placed, bounds): (Vec<Vec<Cell>>, Vec<Patch>) = (pieces.into_iter())
        .map(|(spans, wires)| {
            let net = Net::new(spans, wires, cell_aspect);
            let cells = match net.len() {
                1 => vec![[0, 0]],
                _ => (placer.place)(&net, &structure.options),
            };
            let bounds = Patch::around(Patch::each(&cells, &net.spans));
            (cells, bounds)
        })
        .unzip();
    let sizes: Vec<Size> = bounds.iter().map(|patch| size_of(patch.span)).collect();
    let corners = pack(&sizes, 0.0, structure.options.aspect / cell_aspect);
    (piece_of.into_iter().zip(local).zip(&level.sizes))
        .map(|((piece, item), &size)| {
            let offset = per_axis(|axis| placed[piece][item][axis] - bounds[piece].at[axis]);
            corners[piece] + (size_of(offset) + size / 2.0).to_vec2()
        })
        .collect()
}

/// Turns or mirrors a placement of items in one cell each, whichever way suits the shape of the
/// cells, the ports and the flow best.
pub(super) fn orient(net: &Net, cells: &mut [Cell]) {
    let turned = |[x, y]: Cell, symmetry: i32| {
        let [x, y] = if symmetry & 4 == 0 { [x, y] } else { [y, x] };
        [x * (1 - 2 * (symmetry & 1)), y * (1 - (symmetry & 2))]
    };
    let cost = |&symmetry: &i32| -> i64 {
        let costs = net.wires.iter().map(|wire| {
            let [from, to] = wire.ends.map(|end| turned(cells[end], symmetry));
            let apart = per_axis(|axis| to[axis] - from[axis]);
            let awkward = per_axis(|axis| wire.awkward[axis][(apart[axis].signum() + 1) as usize]);
            let length = f64::from(apart[0].abs()) * (net.cell_aspect.min(4.0) - 1.0);
            (length * 2.0) as i64 + i64::from(awkward[0]) + i64::from(awkward[1])
        });
        costs.sum()
    };
    let best = (0..8).min_by_key(cost).unwrap_or(0);
    cells
        .iter_mut()
        .for_each(|cell| *cell = turned(*cell, best));
}

fn size_of([columns, rows]: Span) -> Size {
    Size::new(f64::from(columns), f64::from(rows))
}

fn cell_of(x: f64, y: f64) -> Cell {
    [x.round() as i32, y.round() as i32]
}
