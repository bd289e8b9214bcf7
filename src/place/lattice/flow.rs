//! Unrolls a placement along the direction that `rankdir` or ports ask of most edges.
//!
//! Both papers place undirected graphs, and annealing can turn a few edges round but not a whole
//! branch. So items are moved downstream of their predecessors. Across the flow they follow a
//! spanning tree, whose branches keep the order that they had.

use super::compact::compact;
use super::graph::ItemGraph;
use super::raster::{Cell, Patch, UNIT};

/// The mean bias of the edges, in quarters of a bend, from which a graph has a flow.
const LEAST_BIAS: i64 = 8;
/// An unrolled placement may have this many cells for each that an item covers.
const MOST_ROOM: usize = 40;

/// `None` if the connected graph has no flow, or would take too much room.
pub(crate) fn unroll(graph: &ItemGraph, cells: &[Cell]) -> Option<Vec<Cell>> {
    let bias = |axis: usize| graph.edges.iter().map(|edge| edge.bias(axis).abs()).sum::<i64>();
    let axis = usize::from(bias(1) > bias(0));
    if bias(axis) < LEAST_BIAS * graph.edges.len() as i64 {
        return None;
    }
    let steps = steps(graph, cells, axis);
    let lanes = lanes(graph, cells, 1 - axis);
    let cell = |(step, lane)| if axis == 0 { [step, lane] } else { [lane, step] };
    let mut cells: Vec<Cell> = steps.into_iter().zip(lanes).map(cell).collect();
    compact(graph, &vec![UNIT; graph.len()], &mut cells, 1 - axis, 1.0, 0.0);
    let widest = graph.spans.iter().map(|span| span[axis]).max().unwrap_or(1);
    cells.iter_mut().for_each(|cell| cell[axis] *= widest);
    if !graph.is_uniform() {
        compact(graph, &graph.spans, &mut cells, 1 - axis, 1.0, 1.0);
    }
    let covered: usize = Patch::each(&cells, &graph.spans).map(Patch::area).sum();
    let room = Patch::around(Patch::each(&cells, &graph.spans)).area();
    (room <= MOST_ROOM * covered).then_some(cells)
}

/// How far along `axis` each item stands: after its predecessors, unless they close a cycle.
fn steps(graph: &ItemGraph, cells: &[Cell], axis: usize) -> Vec<i32> {
    let towards = |item: usize, sign: i64| {
        graph.neighbours[item].iter().filter_map(move |neighbour| {
            let edge = &graph.edges[neighbour.edge];
            let bias = if edge.ends[0] == item { edge.bias(axis) } else { -edge.bias(axis) };
            (bias.signum() == sign).then_some(neighbour.item)
        })
    };
    let mut roots: Vec<usize> = (0..graph.len()).collect();
    roots.sort_by_cached_key(|&item| (towards(item, -1).next().is_some(), cells[item][axis]));
    // Depth first: an item is finished after all its successors but those that close a cycle.
    let (mut finished, mut is_seen) = (Vec::new(), vec![false; graph.len()]);
    let mut pending: Vec<(usize, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
    while let Some((item, is_done)) = pending.pop() {
        if is_done {
            finished.push(item);
        } else if !std::mem::replace(&mut is_seen[item], true) {
            pending.push((item, true));
            pending.extend(towards(item, 1).map(|next| (next, false)));
        }
    }
    let mut steps = vec![-1; graph.len()];
    for &item in finished.iter().rev() {
        steps[item] = towards(item, -1).map(|before| steps[before] + 1).max().unwrap_or(0);
    }
    // An item with more edges ahead than behind moves up to its nearest successor.
    for &item in &finished {
        if towards(item, 1).count() > towards(item, -1).count() {
            let ahead = towards(item, 1).map(|next| steps[next] - 1);
            steps[item] = ahead.filter(|&step| step >= steps[item]).min().unwrap_or(steps[item]);
        }
    }
    steps
}

/// A line of its own along `axis` for each item, amid its branches of a breadth-first tree.
fn lanes(graph: &ItemGraph, cells: &[Cell], axis: usize) -> Vec<i32> {
    let root = (0..graph.len()).max_by_key(|&item| graph.neighbours[item].len()).unwrap_or(0);
    let (mut order, mut is_seen) = (vec![root], vec![false; graph.len()]);
    let mut branches = vec![0..0; graph.len()];
    is_seen[root] = true;
    let mut next = 0;
    while let Some(&item) = order.get(next) {
        next += 1;
        let first = order.len();
        let neighbours = graph.neighbours[item].iter().map(|neighbour| neighbour.item);
        order.extend(neighbours.filter(|&other| !std::mem::replace(&mut is_seen[other], true)));
        order[first..].sort_by_key(|&other| cells[other][axis]);
        branches[item] = first..order.len();
    }
    let (mut lanes, mut lane) = (vec![0; graph.len()], 0);
    let mut pending = vec![(root, false)];
    while let Some((item, is_due)) = pending.pop() {
        if is_due {
            (lanes[item], lane) = (lane, lane + 1);
            continue;
        }
        let (before, after) = order[branches[item].clone()].split_at(branches[item].len() / 2);
        pending.extend(after.iter().rev().map(|&branch| (branch, false)));
        pending.push((item, true));
        pending.extend(before.iter().rev().map(|&branch| (branch, false)));
    }
    lanes
}
