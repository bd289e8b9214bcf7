//! A good first x for every vertex, in linear time.
//!
//! Brandes and Köpf, "Fast and Simple Horizontal Coordinate Assignment" (2001): four alignments
//! with median neighbours, each compacted, then averaged. Conflicts are settled by aligning
//! borders first, then the middles of long edges, then the rest. Blocks are placed by longest
//! paths over the whole block graph, which avoids both flaws of the paper's classes that Brandes,
//! Walter and Zink found (2020).

use crate::place::layered::hierarchy::{Hierarchy, Role};
use crate::place::layered::order::Order;
use crate::place::layered::traverse::Search;
use crate::solve::Buckets;

/// A vertex's neighbour on one side, and how far to its right the vertex lies when aligned.
type Link = (usize, i64);

/// Returns an x for each vertex.
/// `gaps` has each vertex's least distance from the one before it.
pub(super) fn balanced(hierarchy: &Hierarchy, order: &Order, gaps: &[i64]) -> Vec<i64> {
    let count = hierarchy.vertices.len();
    let links = [true, false].map(|upwards| {
        let links = hierarchy.segments.iter().map(|s| {
            if upwards {
                (s.lower, (s.upper, super::offset(s)))
            } else {
                (s.upper, (s.lower, -super::offset(s)))
            }
        });
        let mut links = Buckets::new(count, links);
        (0..count)
            .for_each(|vertex| links[vertex].sort_unstable_by_key(|link| order.place[link.0]));
        links
    });
    let runs_up = runs(hierarchy, order, &links[0]);
    let mut runs_down = vec![None; count];
    for (lower, link) in runs_up.iter().enumerate() {
        if let Some((upper, _)) = *link {
            runs_down[upper] = Some((lower, 0));
        }
    }

    let mut layouts = Vec::new();
    for (upwards, links, runs) in [(true, &links[0], &runs_up), (false, &links[1], &runs_down)] {
        for mirrored in [false, true] {
            let view = View { order, layers: hierarchy.layers(), upwards, mirrored };
            let mut aligned = runs.clone();
            for layer in view.layers() {
                view.align(layer, &mut aligned, |vertex| medians(&links[vertex], mirrored));
            }
            layouts.push((mirrored, view.compact(&aligned, gaps)));
        }
    }
    average(layouts)
}

/// For each vertex of a border or a long edge, the link to the one above if they align.
fn runs(hierarchy: &Hierarchy, order: &Order, links: &Buckets<Link>) -> Vec<Option<Link>> {
    let view = View { order, layers: hierarchy.layers(), upwards: true, mirrored: false };
    let passes = |vertex: usize| hierarchy.vertices[vertex].role != Role::Node;
    let mut aligned = vec![None; hierarchy.vertices.len()];
    for layer in view.layers() {
        view.align(layer, &mut aligned, |vertex| {
            links[vertex].iter().copied().filter(move |_| hierarchy.is_border(vertex))
        });
        view.align(layer, &mut aligned, |vertex| {
            links[vertex].iter().copied().filter(move |link| passes(vertex) && passes(link.0))
        });
    }
    aligned
}

fn medians(links: &[Link], mirrored: bool) -> impl Iterator<Item = Link> {
    let (low, high) = (links.len().saturating_sub(1) / 2, links.len() / 2);
    let choices = if mirrored { [high, low] } else { [low, high] };
    choices.into_iter().filter_map(|index| links.get(index).copied())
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
    fn align<I: Iterator<Item = Link>>(
        &self,
        layer: &[usize],
        aligned: &mut [Option<Link>],
        choices: impl Fn(usize) -> I,
    ) {
        let sign = if self.mirrored { -1 } else { 1 };
        let place = |link: Link| sign * self.order.place[link.0] as i64;
        let vertex = |step: usize| layer[if self.mirrored { layer.len() - 1 - step } else { step }];
        let (mut taken, mut fence) = (i64::MIN, 0);
        for step in 0..layer.len() {
            fence = (fence.max(step)..layer.len())
                .find(|&later| aligned[vertex(later)].is_some())
                .unwrap_or(layer.len());
            if fence > step {
                let limit = (fence < layer.len())
                    .then(|| aligned[vertex(fence)])
                    .flatten()
                    .map_or(i64::MAX, place);
                aligned[vertex(step)] =
                    choices(vertex(step)).find(|&link| taken < place(link) && place(link) < limit);
            }
            taken = aligned[vertex(step)].map_or(taken, place);
        }
    }

    /// Packs the blocks towards the view's side, then draws each that has room up to its next.
    fn compact(&self, aligned: &[Option<Link>], gaps: &[i64]) -> Vec<i64> {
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
        let last_first = Search::from_roots(blocks, &successors, 0..blocks).left;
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
