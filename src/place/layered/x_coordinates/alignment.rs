//! A good first x for every vertex, in linear time.
//!
//! Brandes and Köpf, "Fast and Simple Horizontal Coordinate Assignment" (2001): four alignments
//! with median neighbours, each compacted, then averaged. Conflicts are settled by aligning
//! borders first, then the middles of long edges, then the rest. Blocks are placed by longest
//! paths over the whole block graph, which avoids both flaws of the paper's classes that Brandes,
//! Walter and Zink found (2020).

use crate::parallel;
use crate::place::layered::depth_first::DepthFirst;
use crate::place::layered::hierarchy::{Hierarchy, Role};
use crate::place::layered::order::Order;
use crate::solve::Buckets;

/// A vertex's neighbour on one side, and how far to its right the vertex lies when aligned.
type Neighbour = (usize, i64);

/// Returns an x for each vertex.
/// `gaps` has each vertex's least distance from the one before it.
pub(super) fn balanced(hierarchy: &Hierarchy, order: &Order, gaps: &[i64]) -> Vec<i64> {
    let count = hierarchy.vertices.len();
    let neighbours = [true, false].map(|upwards| {
        let neighbours = hierarchy.segments.iter().map(|s| {
            if upwards {
                (s.lower, (s.upper, super::offset(s)))
            } else {
                (s.upper, (s.lower, -super::offset(s)))
            }
        });
        let mut neighbours = Buckets::new(count, neighbours);
        (0..count).for_each(|vertex| {
            neighbours[vertex].sort_by_key(|neighbour| order.place[neighbour.0])
        });
        neighbours
    });
    let inner_up = inner_alignments(hierarchy, order, &neighbours[0]);
    let mut inner_down = vec![None; count];
    for (lower, neighbour) in inner_up.iter().enumerate() {
        if let Some((upper, _)) = *neighbour {
            inner_down[upper] = Some((lower, 0));
        }
    }

    let corners = [(true, false), (true, true), (false, false), (false, true)];
    average(parallel::map(hierarchy.is_large(), corners, |(upwards, mirrored)| {
        let view = View { order, layers: hierarchy.layers(), upwards, mirrored };
        let neighbours = &neighbours[usize::from(!upwards)];
        let mut aligned = if upwards { inner_up.clone() } else { inner_down.clone() };
        for layer in view.layers() {
            view.align(layer, &mut aligned, |vertex| medians(&neighbours[vertex], mirrored));
        }
        (mirrored, view.compact(&aligned, gaps))
    }))
}

/// Aligns borders and inner segments, which join two dummy nodes. Gives the upper neighbour of each
/// vertex that is aligned.
fn inner_alignments(
    hierarchy: &Hierarchy,
    order: &Order,
    neighbours: &Buckets<Neighbour>,
) -> Vec<Option<Neighbour>> {
    let view = View { order, layers: hierarchy.layers(), upwards: true, mirrored: false };
    let is_dummy = |vertex: usize| hierarchy.vertices[vertex].role != Role::Node;
    let mut aligned = vec![None; hierarchy.vertices.len()];
    for layer in view.layers() {
        view.align(layer, &mut aligned, |vertex| {
            neighbours[vertex].iter().copied().filter(move |_| hierarchy.is_border(vertex))
        });
        view.align(layer, &mut aligned, |vertex| {
            neighbours[vertex]
                .iter()
                .copied()
                .filter(move |neighbour| is_dummy(vertex) && is_dummy(neighbour.0))
        });
    }
    aligned
}

fn medians(neighbours: &[Neighbour], mirrored: bool) -> impl Iterator<Item = Neighbour> {
    let (low, high) = (neighbours.len().saturating_sub(1) / 2, neighbours.len() / 2);
    let choices = if mirrored { [high, low] } else { [low, high] };
    choices.into_iter().filter_map(|index| neighbours.get(index).copied())
}

/// The layers, seen from one of the four corners.
struct View<'a> {
    order: &'a Order,
    layers: usize,
    /// Vertices align with those above them.
    upwards: bool,
    mirrored: bool,
}

impl<'a> View<'a> {
    fn layers(&self) -> impl Iterator<Item = &'a [usize]> {
        let layer = |step: usize| {
            if self.upwards { step } else { self.layers - 1 - step }
        };
        (0..self.layers).map(move |step| &self.order.layers[layer(step)])
    }

    /// Aligns each vertex with the first of its `choices` that crosses no alignment.
    fn align<I: Iterator<Item = Neighbour>>(
        &self,
        layer: &[usize],
        aligned: &mut [Option<Neighbour>],
        choices: impl Fn(usize) -> I,
    ) {
        let sign = if self.mirrored { -1 } else { 1 };
        let place = |neighbour: Neighbour| sign * self.order.place[neighbour.0] as i64;
        let vertex = |step: usize| layer[if self.mirrored { layer.len() - 1 - step } else { step }];
        let (mut taken, mut next_aligned) = (i64::MIN, 0);
        for step in 0..layer.len() {
            next_aligned = (next_aligned.max(step)..layer.len())
                .find(|&later| aligned[vertex(later)].is_some())
                .unwrap_or(layer.len());
            if next_aligned > step {
                let limit = (next_aligned < layer.len())
                    .then(|| aligned[vertex(next_aligned)])
                    .flatten()
                    .map_or(i64::MAX, place);
                aligned[vertex(step)] = choices(vertex(step))
                    .find(|&neighbour| taken < place(neighbour) && place(neighbour) < limit);
            }
            taken = aligned[vertex(step)].map_or(taken, place);
        }
    }

    /// Packs the blocks towards the view's side, then moves each up to its successors.
    fn compact(&self, aligned: &[Option<Neighbour>], gaps: &[i64]) -> Vec<i64> {
        let sign = if self.mirrored { -1 } else { 1 };
        let mut block = vec![(0, 0); aligned.len()];
        let mut blocks = 0;
        for &vertex in self.layers().flatten() {
            block[vertex] = aligned[vertex]
                .map_or((blocks, 0), |(other, by)| (block[other].0, block[other].1 + by));
            blocks += usize::from(aligned[vertex].is_none());
        }
        let pairs = self.layers().flat_map(|layer| layer.windows(2)).map(|pair| {
            let ((left, left_shift), (right, right_shift)) = (block[pair[0]], block[pair[1]]);
            let gap = gaps[pair[1]] + left_shift - right_shift;
            if self.mirrored { (right, (left, gap)) } else { (left, (right, gap)) }
        });
        let pairs: Vec<_> = pairs.collect();
        let next = Buckets::new(blocks, pairs.iter().copied());
        let successors = Buckets::new(blocks, pairs.iter().map(|&(from, (to, _))| (from, to)));
        let last_first = DepthFirst::from_roots(blocks, &successors, 0..blocks).postorder;
        let mut x = vec![0; blocks];
        for &from in last_first.iter().rev() {
            next[from].iter().for_each(|&(to, gap)| x[to] = x[to].max(x[from] + gap));
        }
        for &from in &last_first {
            x[from] = next[from].iter().map(|&(to, gap)| x[to] - gap).min().unwrap_or(x[from]);
        }
        block.into_iter().map(|(block, shift)| sign * x[block] + shift).collect()
    }
}

/// Lines four layouts up with the narrowest, and takes the mean of each vertex's two middle values.
fn average(layouts: Vec<(bool, Vec<i64>)>) -> Vec<i64> {
    let range =
        |x: &[i64]| (x.iter().copied().min().unwrap_or(0), x.iter().copied().max().unwrap_or(0));
    let ranges: Vec<(i64, i64)> = layouts.iter().map(|(_, x)| range(x)).collect();
    let (least, most) =
        ranges.iter().copied().min_by_key(|(least, most)| most - least).unwrap_or_default();
    let shifts: Vec<i64> = layouts
        .iter()
        .zip(ranges)
        .map(|((mirrored, _), range)| if *mirrored { most - range.1 } else { least - range.0 })
        .collect();
    let middle = |vertex: usize| {
        let mut values = [0, 1, 2, 3].map(|index| layouts[index].1[vertex] + shifts[index]);
        values.sort_unstable();
        (values[1] + values[2]).div_euclid(2)
    };
    (0..layouts[0].1.len()).map(middle).collect()
}
