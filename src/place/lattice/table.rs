//! From cells to points, as a table is set: each row and column is as large as what it holds.
//!
//! Nodes in one row or column share their middle, all keep `nodesep`, and the gutters between
//! lines make room for the borders and titles of clusters. Empty lines vanish.

use super::raster::{Patch, per_axis};
use super::zones::cluster_patches;
use crate::geometry::{Point, Rect, Side};
use crate::model::Boxes;
use crate::model::structure::{Cluster, Structure};

/// `nodes` do not overlap, and no stranger stands among the members of a cluster.
pub(super) fn set(structure: &Structure, nodes: &[Patch]) -> Boxes {
    let clusters = cluster_patches(structure, nodes);
    let [columns, rows] = per_axis(|axis| Lines::new(structure, nodes, &clusters, axis));
    let centres: Vec<Point> = (nodes.iter())
        .map(|&patch| Point::new(columns.middle(patch), rows.middle(patch)))
        .collect();
    let mut boxes = Boxes::from_centres(structure, &centres);
    for (index, (cluster, &patch)) in boxes.clusters.iter_mut().zip(&clusters).enumerate() {
        let ([x0, x1], [y0, y1]) = (columns.frame(index, patch), rows.frame(index, patch));
        *cluster = Rect::new(x0, y0, x1, y1);
    }
    boxes
}

/// The columns or the rows.
struct Lines {
    axis: usize,
    first: i32,
    /// Where each line starts and ends.
    extents: Vec<[f64; 2]>,
    /// How far each cluster's border lies before its first line and after its last.
    insets: Vec<[f64; 2]>,
}

impl Lines {
    fn new(structure: &Structure, nodes: &[Patch], clusters: &[Patch], axis: usize) -> Self {
        let bounds = Patch::around(nodes.iter().copied());
        let mut lines = Self {
            axis,
            first: bounds.at[axis],
            extents: Vec::new(),
            insets: insets(structure, clusters, axis),
        };
        let count = bounds.span[axis] as usize;

        // What comes before and after each line.
        let mut gutters = vec![[0.0_f64; 2]; count];
        for (&patch, inset) in clusters.iter().zip(&lines.insets) {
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
        for ([first, last], needed) in lines.demands(structure, nodes, clusters) {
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
    fn demands(
        &self,
        structure: &Structure,
        nodes: &[Patch],
        clusters: &[Patch],
    ) -> Vec<([usize; 2], f64)> {
        let sizes = structure.nodes.iter().map(|node| node.size);
        let mut demands: Vec<_> = (nodes.iter().zip(sizes))
            .map(|(&patch, size)| (self.ends(patch), [size.width, size.height][self.axis]))
            .collect();
        for (index, cluster) in structure.clusters.iter().enumerate() {
            if let Some(title) = cluster.title.filter(|_| self.axis == 0) {
                let [before, after] = self.insets[index];
                demands.push((self.ends(clusters[index]), title.size.width - before - after));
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

    fn frame(&self, cluster: usize, patch: Patch) -> [f64; 2] {
        let ([start, end], [before, after]) = (self.extent(patch), self.insets[cluster]);
        [start - before, end + after]
    }
}

/// A cluster's own margin and title, and those of the inner clusters that end on the same line.
fn insets(structure: &Structure, patches: &[Patch], axis: usize) -> Vec<[f64; 2]> {
    let own = |cluster: &Cluster, side: usize| {
        let band = [[Side::West, Side::East], [Side::South, Side::North]][axis][side];
        let title = cluster.title.filter(|title| title.side == band);
        cluster.margin + title.map_or(0.0, |title| title.size.height)
    };
    let border = |cluster: usize| [patches[cluster].at[axis], patches[cluster].end(axis)];
    let mut insets = vec![[0.0_f64; 2]; patches.len()];
    for (index, cluster) in structure.clusters.iter().enumerate().rev() {
        insets[index] = [0, 1].map(|side| insets[index][side] + own(cluster, side));
        if let Some(parent) = cluster.parent {
            insets[parent] = [0, 1].map(|side| {
                let is_shared = border(parent)[side] == border(index)[side];
                insets[parent][side].max(if is_shared { insets[index][side] } else { 0.0 })
            });
        }
    }
    insets
}
