//! Turns or mirrors a placement to suit the page, the shape of the cells, the ports and the flow.

use super::graph::ItemGraph;
use super::raster::{Cell, Patch, UNIT, per_axis};

/// Every item stands in one cell. `aspect` is the page's.
pub(crate) fn orient(graph: &ItemGraph, cells: &mut [Cell], aspect: f64) {
    let span = Patch::around(cells.iter().map(|&at| Patch { at, span: UNIT })).span;
    // In quarters of a bend.
    let cost = |&symmetry: &i32| {
        let [columns, rows] = turned(span, symmetry).map(|lines| f64::from(lines.abs()));
        let misfit = libm::log(columns / rows * graph.cell_aspect / aspect).abs();
        let costs = graph.edges.iter().map(|edge| {
            let [from, to] = edge.ends.map(|end| turned(cells[end], symmetry));
            let apart = per_axis(|axis| to[axis] - from[axis]);
            let stretch = f64::from(apart[0].abs()) * (graph.cell_aspect - 1.0);
            edge.direction_cost(apart) as f64 + stretch + 1.5 * misfit
        });
        costs.sum::<f64>()
    };
    let best = (0..8).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
    cells.iter_mut().for_each(|cell| *cell = turned(*cell, best));
}

/// The bits of `symmetry` mirror x, mirror y and exchange the two.
fn turned([x, y]: Cell, symmetry: i32) -> Cell {
    let [x, y] = if symmetry & 4 == 0 { [x, y] } else { [y, x] };
    [x * (1 - 2 * (symmetry & 1)), y * (1 - (symmetry & 2))]
}
