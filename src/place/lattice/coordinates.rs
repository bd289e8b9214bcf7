//! From cells to coordinates: each row and column is as large as what it holds.
//!
//! Nodes in one row or column share their middle, all keep `nodesep`, and the gutters between
//! lines make room for the borders and titles of clusters. Empty lines vanish.

use super::raster::{Patch, per_axis};

use crate::geometry::{Point, Rect, Side};
use crate::model::structure::Structure;
use crate::model::{Boxes, ClusterId, PerCluster};

/// `nodes` do not overlap, and no stranger stands among the members of a cluster.
pub(super) fn assign(structure: &Structure, nodes: &[Patch]) -> Boxes {
    let [columns, rows] = per_axis(|axis| Lines::new(structure, nodes, axis));
    let centres: Vec<Point> = (nodes.iter())
        .map(|&patch| Point::new(columns.middle(patch), rows.middle(patch)))
        .collect();
    let clusters = structure.clusters.keys().map(|cluster| {
        let ([x0, x1], [y0, y1]) = (columns.frame(cluster), rows.frame(cluster));
        Rect::new(x0, y0, x1, y1)
    });
    Boxes { clusters: clusters.collect(), ..Boxes::from_centres(structure, &centres) }
}

/// The columns or the rows.
struct Lines {
    axis: usize,
    first: i32,
    /// Where each line starts and ends.
    extents: Vec<[f64; 2]>,
    /// Each cluster's cells, and how far its border lies before its first line and after its last.
    clusters: PerCluster<(Patch, [f64; 2])>,
}

impl Lines {
    fn new(structure: &Structure, nodes: &[Patch], axis: usize) -> Self {
        let bounds = Patch::around(nodes.iter().copied());
        let mut lines = Self {
            axis,
            first: bounds.at[axis],
            extents: Vec::new(),
            clusters: cluster_insets(structure, nodes, axis),
        };
        let count = bounds.span[axis] as usize;

        // What comes before and after each line.
        let mut gutters = vec![[0.0_f64; 2]; count];
        for &(patch, inset) in &lines.clusters {
            for (side, line) in lines.ends(patch).into_iter().enumerate() {
                gutters[line][side] = gutters[line][side].max(inset[side]);
            }
        }
        let mut gaps = vec![0.0; count];
        for [first, last] in nodes.iter().map(|&patch| lines.ends(patch)) {
            gaps[first..=last].fill(structure.options.node_gap);
        }
        let after = |line: usize| {
            gutters[line][1] + gaps[line] + gutters.get(line + 1).map_or(0.0, |next| next[0])
        };

        let mut lengths = vec![0.0; count];
        for ([first, last], needed) in lines.demands(structure, nodes) {
            let between: f64 = (first..last).map(after).sum();
            let lacking = needed - between - lengths[first..=last].iter().sum::<f64>();
            let share = lacking.max(0.0) / (last - first + 1) as f64;
            lengths[first..=last].iter_mut().for_each(|length| *length += share);
        }
        let mut start = 0.0;
        for (line, length) in lengths.into_iter().enumerate() {
            lines.extents.push([start, start + length]);
            start += length + after(line);
        }
        lines
    }

    /// The runs of lines that nodes and titles cover and the lengths that they need, short runs first.
    fn demands(&self, structure: &Structure, nodes: &[Patch]) -> Vec<([usize; 2], f64)> {
        let sizes = structure.nodes.iter().map(|node| node.size);
        let mut demands: Vec<_> = (nodes.iter().zip(sizes))
            .map(|(&patch, size)| (self.ends(patch), [size.width, size.height][self.axis]))
            .collect();
        for (cluster, &(patch, [before, after])) in structure.clusters.iter().zip(&self.clusters) {
            if let Some(title) = cluster.title.filter(|_| self.axis == 0) {
                demands.push((self.ends(patch), title.size.width - before - after));
            }
        }
        demands.sort_by_cached_key(|([first, last], _)| last - first);
        demands
    }

    /// The first and the last line of a patch.
    fn ends(&self, patch: Patch) -> [usize; 2] {
        [patch.at[self.axis], patch.end(self.axis) - 1].map(|line| (line - self.first) as usize)
    }

    fn extent(&self, patch: Patch) -> [f64; 2] {
        let [first, last] = self.ends(patch);
        [self.extents[first][0], self.extents[last][1]]
    }

    fn middle(&self, patch: Patch) -> f64 {
        let [start, end] = self.extent(patch);
        start.midpoint(end)
    }

    fn frame(&self, cluster: ClusterId) -> [f64; 2] {
        let (patch, [before, after]) = self.clusters[cluster];
        let [start, end] = self.extent(patch);
        [start - before, end + after]
    }
}

/// A cluster's own margin and title, and those of the inner clusters that end on the same line.
fn cluster_insets(
    structure: &Structure,
    nodes: &[Patch],
    axis: usize,
) -> PerCluster<(Patch, [f64; 2])> {
    let border = |patch: Patch| [patch.at[axis], patch.end(axis)];
    let union = |a: (Patch, [f64; 2]), b: (Patch, [f64; 2])| {
        let both = a.0.union(b.0);
        let on_border = |(patch, insets): (Patch, [f64; 2]), side: usize| {
            if border(patch)[side] == border(both)[side] { insets[side] } else { 0.0 }
        };
        (both, [0, 1].map(|side| on_border(a, side).max(on_border(b, side))))
    };
    let wrap = |id: ClusterId, (patch, insets): (Patch, [f64; 2])| {
        let (cluster, sides) =
            (&structure.clusters[id], [[Side::West, Side::East], [Side::South, Side::North]][axis]);
        let band = |side| {
            cluster.title.filter(|title| title.side == side).map_or(0.0, |title| title.size.height)
        };
        (patch, [0, 1].map(|side| insets[side] + (cluster.margin + band(sides[side]))))
    };
    structure.cluster_bounds(|node| (nodes[node.index()], [0.0; 2]), union, wrap)
}
