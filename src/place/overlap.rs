//! Moves boxes apart until none overlap, keeping the drawing's shape.
//!
//! GTree (Nachmanson, Nocaj, Bereg, Zhang and Holroyd, "Node Overlap Removal by Growing a Tree",
//! 2016) stretches the edges of a minimum spanning tree of the Delaunay graph. It cannot hold a box
//! still, so where some must stay, the others are evicted to the nearest free place instead.

use std::f64::consts::TAU;

use petgraph::unionfind::UnionFind;

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::geometry::{Point, Rect, Size, Vec2, direction, extent_of, union_of};
use crate::solve::{BoxIndex, Buckets, box_gap, close_pairs};
use crate::sort::SortByNumber;

const MOST_ROUNDS: usize = 60;
/// Once there are this many boxes for each overlap, the last overlaps are evicted. In a large
/// drawing, each round that removes one makes another somewhere else.
const BOXES_PER_STRAGGLER: usize = 100;
/// Boxes are moved this much further than they must, so that rounding leaves no overlap.
const SPARE: f64 = 0.02;
/// The share of boxes that may overlap in a placement that is loose enough.
const CROWDED_SHARE: f64 = 0.35;
/// Loosening stops when the drawing has this many times the area of its boxes.
const AIRIEST: f64 = 6.0;
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// Removes all overlaps between boxes of these sizes.
pub(crate) fn remove(centres: &mut [Point], sizes: &[Size]) {
    // A sweep is slow on a heap, and a triangulation on a line.
    let boxes = centres.iter().zip(sizes);
    let extent = union_of(boxes.map(|(&centre, &size)| Rect::from_center_size(centre, size)));
    let is_heap = extent.is_some_and(|extent| 2.0 * extent.area() < total_area(sizes));
    if !is_heap && overlapping(centres, sizes).is_empty() {
        return;
    }
    separate_equal(centres, sizes);
    for _ in 0..MOST_ROUNDS {
        let mut pairs = delaunay_edges(centres);
        // The paper sweeps only when the triangulation is clean, which one stubborn corner delays.
        let crowded = pairs.iter().filter(|&&pair| stretch(centres, sizes, pair) > 1.0);
        if crowded.count() <= centres.len() / 8 {
            let missed = overlapping(centres, sizes);
            if missed.is_empty() {
                return;
            } else if missed.len() <= centres.len() / BOXES_PER_STRAGGLER {
                let mut stays = vec![true; centres.len()];
                missed.iter().for_each(|&(_, later)| stays[later] = false);
                return evict(centres, sizes, &stays);
            }
            pairs.extend(missed);
        }
        grow_tree(centres, sizes, pairs);
    }
    evict(centres, sizes, &vec![false; centres.len()]);
}

/// Removes all overlaps by scaling the positions evenly.
pub(crate) fn scale(centres: &mut [Point], sizes: &[Size]) {
    separate_equal(centres, sizes);
    let pairs = overlapping(centres, sizes).into_iter();
    let factor = pairs.map(|pair| stretch(centres, sizes, pair));
    enlarge(factor.fold(1.0, f64::max), centres);
}

/// Scales a crowded placement, which GTree would distort: until few boxes overlap one of their
/// nearest neighbours, or the drawing is mostly blank.
pub(crate) fn loosen(centres: &mut [Point], sizes: &[Size]) {
    let mut needs = vec![1.0_f64; centres.len()];
    for pair in delaunay_edges(centres) {
        let need = stretch(centres, sizes, pair);
        needs[pair.0] = needs[pair.0].max(need);
        needs[pair.1] = needs[pair.1].max(need);
    }
    needs.sort_by_number(|need| -need);
    let wanted = needs.get((CROWDED_SHARE * needs.len() as f64).ceil() as usize);
    let extent = extent_of(centres.iter().copied());
    let affordable = (AIRIEST * total_area(sizes) / extent.area().max(1.0)).sqrt();
    enlarge(wanted.map_or(1.0, |f| f.min(affordable).max(1.0)), centres);
}

fn total_area(sizes: &[Size]) -> f64 {
    sizes.iter().map(|size| size.area()).sum()
}

fn enlarge(factor: f64, centres: &mut [Point]) {
    for centre in centres {
        *centre = (centre.to_vec2() * factor).to_point();
    }
}

/// Moves each box that is not pinned and overlaps a pinned or an earlier one to a free place nearby.
pub(crate) fn evict(centres: &mut [Point], sizes: &[Size], pinned: &[bool]) {
    let (fixed, loose): (Vec<usize>, Vec<usize>) = (0..centres.len()).partition(|&i| pinned[i]);
    let fixed = fixed.iter().map(|&i| (Rect::from_center_size(centres[i], sizes[i]), ()));
    let mut taken = BoxIndex::new(fixed);
    for index in loose {
        let (home, size) = (centres[index], sizes[index]);
        let inner = (size - Size::new(SPARE, SPARE)).max(Size::ZERO);
        let is_free = |&centre: &Point| {
            taken.touching(Rect::from_center_size(centre, inner)).next().is_none()
        };
        let radii = std::iter::successors(Some(0.0), |radius| Some(radius * 1.1 + 4.0));
        let mut places = radii.take(400).flat_map(|radius| {
            (0..24).map(move |step| home + direction(TAU * f64::from(step) / 24.0) * radius)
        });
        centres[index] = places.find(is_free).unwrap_or(home);
        taken.insert(Rect::from_center_size(centres[index], size), ());
    }
}

/// Spreads boxes with the same centre over a small sunflower, so that each has a way to go.
fn separate_equal(centres: &mut [Point], sizes: &[Size]) {
    let cell = |centre: Point| ((centre.x * 8.0).round() as i64, (centre.y * 8.0).round() as i64);
    let mut order: Vec<_> = centres.iter().map(|&c| cell(c)).zip(0..).collect();
    order.sort_unstable();
    for equal in order.chunk_by(|a, b| a.0 == b.0) {
        for (rank, &(_, index)) in (0_u32..).zip(equal).skip(1) {
            let size: Size = sizes[index];
            let radius = f64::from(rank).sqrt() * (size.min_side() / 4.0 + 0.5);
            centres[index] += direction(f64::from(rank) * GOLDEN_ANGLE) * radius;
        }
    }
}

/// The factor on the distance between two boxes that sets them just apart; 1 if they are.
fn stretch(centres: &[Point], sizes: &[Size], (a, b): (usize, usize)) -> f64 {
    let (apart, needed) = (centres[b] - centres[a], (sizes[a] + sizes[b]) / 2.0);
    if apart.x.abs() >= needed.width || apart.y.abs() >= needed.height {
        return 1.0;
    }
    let factor = |needed: f64, apart: f64| (needed + SPARE) / apart.abs().max(1e-6);
    factor(needed.width, apart.x).min(factor(needed.height, apart.y))
}

fn overlapping(centres: &[Point], sizes: &[Size]) -> Vec<(usize, usize)> {
    let boxes = centres.iter().zip(sizes);
    let boxes: Vec<Rect> = boxes.map(|(&c, &s)| Rect::from_center_size(c, s)).collect();
    let mut pairs = Vec::new();
    close_pairs(&boxes, 0.0, |a, b| {
        if stretch(centres, sizes, (a, b)) > 1.0 {
            pairs.push((a, b));
        }
    });
    pairs
}

/// Section 3 of the paper. The deepest overlaps and the narrowest gaps make the tree; a box moves
/// with its parent, and away from it if the two overlap.
fn grow_tree(centres: &mut [Point], sizes: &[Size], pairs: Vec<(usize, usize)>) {
    let rect = |index: usize| Rect::from_center_size(centres[index], sizes[index]);
    let cost = |(a, b): (usize, usize)| match stretch(centres, sizes, (a, b)) {
        1.0 => box_gap(rect(a), rect(b)),
        factor => (1.0 - factor) * centres[a].distance(centres[b]),
    };
    let mut pairs: Vec<_> = pairs.into_iter().map(|pair| (cost(pair), pair)).collect();
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut sets = UnionFind::new(centres.len());
    pairs.retain(|&(_, (a, b))| sets.union(a, b));
    let arcs = pairs.iter().flat_map(|&(_, (a, b))| [(a, b), (b, a)]);
    let tree = Buckets::new(centres.len(), arcs);

    let mut shifts = vec![Vec2::ZERO; centres.len()];
    let mut pending = vec![(0, 0)];
    while let Some((node, parent)) = pending.pop() {
        for &child in tree[node].iter().filter(|&&child| child != parent) {
            let growth = stretch(centres, sizes, (node, child)) - 1.0;
            shifts[child] = shifts[node] + (centres[child] - centres[node]) * growth;
            pending.push((child, node));
        }
    }
    for (centre, shift) in centres.iter_mut().zip(shifts) {
        *centre += shift;
    }
}

struct Site(Point2<f64>, usize);

impl HasPosition for Site {
    type Scalar = f64;

    #[inline]
    fn position(&self) -> Point2<f64> {
        self.0
    }
}

/// None if a coordinate is too large to triangulate.
fn delaunay_edges(centres: &[Point]) -> Vec<(usize, usize)> {
    let places = centres.iter().map(|at| spade::mitigate_underflow(Point2::new(at.x, at.y)));
    let sites = places.zip(0..).map(|(at, index)| Site(at, index));
    let Ok(triangulation) = DelaunayTriangulation::<Site>::bulk_load(sites.collect()) else {
        return Vec::new();
    };
    let edges = triangulation.undirected_edges();
    edges
        .map(|edge| edge.vertices().map(|vertex| vertex.data().1))
        .map(|[a, b]| (a.min(b), a.max(b)))
        .collect()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// Boxes on a coarse lattice, so that many share a centre or a line.
    fn heap(seed: u64) -> (Vec<Point>, Vec<Size>) {
        let mut random = crate::random::seeded(seed, 0);
        let mut below = |limit: u64| random.random_range(0..limit) as f64;
        (0..5 * seed)
            .map(|_| {
                let centre = Point::new(20.0 * below(seed), 20.0 * below(1 + seed % 5));
                (centre, Size::new(1.0 + below(90), 1.0 + below(40)))
            })
            .unzip()
    }

    fn deepest_overlap(centres: &[Point], sizes: &[Size]) -> f64 {
        let rect = |index: usize| Rect::from_center_size(centres[index], sizes[index]);
        let pairs = (0..centres.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let depths = pairs.map(|(a, b)| rect(a).intersect(rect(b)).size().min_side());
        depths.fold(0.0, f64::max)
    }

    #[test]
    fn no_overlap_is_left() {
        for seed in 0..25 {
            for method in [remove, scale] {
                let (mut centres, sizes) = heap(seed);
                method(&mut centres, &sizes);
                assert!(deepest_overlap(&centres, &sizes) <= SPARE, "seed {seed}");
            }
        }
    }

    #[test]
    fn a_pinned_box_stays_and_the_others_keep_close() {
        let (before, sizes) = heap(9);
        let pinned: Vec<bool> = (0..sizes.len()).map(|index| index == 30).collect();
        let mut centres = before.clone();
        evict(&mut centres, &sizes, &pinned);
        assert_eq!(centres[30], before[30]);
        assert!(deepest_overlap(&centres, &sizes) <= SPARE);
        let spread = extent_of(centres.iter().copied());
        assert!(spread.area() < 3.0 * sizes.iter().map(|size| size.area()).sum::<f64>());
    }
}
