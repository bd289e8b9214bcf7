//! Quadratic compaction (Freivalds and Glagolevs, section 3.1).
//!
//! Takes items that do not overlap, and slides them along one axis to the least sum of squared
//! edge lengths. Items that see each other along that axis keep their order, and stay apart by
//! `looseness` (the paper's γ) times their length.

use super::graph::ItemGraph;
use super::raster::{Cell, Span, UNIT};
use crate::solve::separation::{Separation, Spring, contract};
use crate::solve::visible_pairs;

/// `spans` gives the breadth across `axis` that the items have now, and the length that they get.
/// The solver starts from their places times `scale`, since it is slow to find a change of scale.
pub(crate) fn compact(
    graph: &ItemGraph,
    spans: &[Span],
    cells: &mut [Cell],
    axis: usize,
    looseness: f64,
    scale: f64,
) {
    let length = |item: usize| f64::from(spans[item][axis]);
    let visible = visibility(spans, cells, axis);
    let separations: Vec<Separation> = (visible.iter())
        .map(|&(left, right)| Separation { left, right, gap: looseness * length(left) })
        .collect();
    let springs: Vec<Spring> = (graph.edges.iter())
        .map(|edge| {
            let [from, to] = edge.ends;
            Spring { from, to, rest: (length(from) - length(to)) / 2.0, weight: edge.weight as f64 }
        })
        .collect();
    let start: Vec<f64> = cells.iter().map(|cell| scale * f64::from(cell[axis])).collect();
    // Short of the optimum: whole cells hide the rest, and annealing goes on.
    let steps = (cells.len().isqrt() / 2).clamp(6, 30);
    let placed = contract(&start, &springs, &separations, steps);
    for (cell, place) in cells.iter_mut().zip(placed) {
        cell[axis] = place.round() as i32;
    }
    // Rounding at exactly half a cell can go both ways.
    for (left, right) in visible {
        cells[right][axis] = cells[right][axis].max(cells[left][axis] + spans[left][axis]);
    }
}

/// Makes room for items that stand in one cell each to take their real sizes, an axis at a time.
pub(crate) fn expand(graph: &ItemGraph, cells: &mut [Cell], looseness: f64) {
    let widened: Vec<Span> = graph.spans.iter().map(|span| [span[0], UNIT[1]]).collect();
    compact(graph, &widened, cells, 0, looseness, 1.0);
    compact(graph, &graph.spans, cells, 1, looseness, 1.0);
}

/// The pairs that see each other along an axis, in the order of their later items.
fn visibility(spans: &[Span], cells: &[Cell], axis: usize) -> Vec<(usize, usize)> {
    let mut order: Vec<usize> = (0..cells.len()).collect();
    order.sort_by_cached_key(|&item| cells[item][axis]);
    // Mirrored, so that each item's pairs come from low to high.
    let extents = order.iter().map(|&item| {
        let low = i64::from(cells[item][1 - axis]);
        -low - i64::from(spans[item][1 - axis])..-low
    });
    let mut pairs = Vec::with_capacity(cells.len());
    visible_pairs(extents, |earlier, later| pairs.push((order[earlier], order[later])));
    pairs
}
