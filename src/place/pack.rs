//! Packs boxes towards a page's shape.
//!
//! Boxes go in from the top left, tallest first, each into the highest free place under a skyline
//! (the bottom-left rule, upside down). Several widths are tried, and the packing that needs the
//! smallest page wins.

use crate::geometry::{Point, Size};
use crate::sort::SortByNumber;

const EPSILON: f64 = 1e-6;
/// Widths to try, as factors on that of a perfect packing; the likeliest come first.
const WIDTH_FACTORS: [f64; 12] = [1.05, 1.15, 1.0, 1.25, 0.9, 1.1, 1.35, 0.8, 1.5, 0.7, 1.7, 2.0];
/// How many boxes all tries together may place, beyond the first try.
const PLACEMENTS: usize = 30_000;
/// Rows in the boxes' order may need a page this many times as large as the tightest packing.
const WORTH_OF_ORDER: f64 = 2.0;

/// The lower left corner of each box. Boxes keep `gap` from each other, equal ones stay in reading
/// order, and width over height of the whole approaches `aspect`.
pub(crate) fn pack(sizes: &[Size], gap: f64, aspect: f64) -> Vec<Point> {
    tightest(sizes, gap, aspect).lower_corners(sizes)
}

/// The same, but in rows that keep the boxes' order, unless those need a much larger page.
pub(crate) fn pack_in_order(sizes: &[Size], gap: f64, aspect: f64) -> Vec<Point> {
    let tight = tightest(sizes, gap, aspect);
    let rows = best_width(sizes, gap, aspect, Packing::in_rows);
    let keeps_order = rows.cost(aspect) <= WORTH_OF_ORDER * tight.cost(aspect);
    if keeps_order { rows } else { tight }.lower_corners(sizes)
}

fn tightest(sizes: &[Size], gap: f64, aspect: f64) -> Packing {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.sort_by_number(|&part| -sizes[part].height);
    best_width(sizes, gap, aspect, |padded, width| Packing::new(padded, &order, width))
}

/// `fill` packs the boxes, each with its gap, into a strip of some width.
fn best_width(
    sizes: &[Size],
    gap: f64,
    aspect: f64,
    fill: impl Fn(&[Size], f64) -> Packing,
) -> Packing {
    let padded: Vec<Size> = sizes.iter().map(|&s| s + Size::new(gap, gap)).collect();
    let area: f64 = padded.iter().map(|size| size.area()).sum();
    let widest = padded.iter().map(|size| size.width).fold(0.0, f64::max);
    let tallest = padded.iter().map(|size| size.height).fold(0.0, f64::max);
    let ideal = (area * aspect).sqrt().max(tallest * aspect).max(widest);
    let tries = 1 + PLACEMENTS / sizes.len().max(1);
    (WIDTH_FACTORS.iter().take(tries))
        .map(|factor| fill(&padded, (ideal * factor).max(widest)))
        .min_by(|a, b| a.cost(aspect).total_cmp(&b.cost(aspect)))
        .unwrap_or_default()
}

#[derive(Default)]
struct Packing {
    /// Upper left corners, with y growing downwards.
    corners: Vec<Point>,
    size: Size,
}

impl Packing {
    fn new(sizes: &[Size], order: &[usize], width: f64) -> Self {
        let mut skyline = Skyline { steps: vec![Point::ZERO], width };
        let mut corners = vec![Point::ZERO; sizes.len()];
        let mut size = Size::ZERO;
        for &index in order {
            let corner = skyline.insert(sizes[index]);
            corners[index] = corner;
            size = size.max(corner.to_vec2().to_size() + sizes[index]);
        }
        Self { corners, size }
    }

    fn in_rows(sizes: &[Size], width: f64) -> Self {
        let (mut packing, mut corner) = (Self::default(), Point::ZERO);
        for &size in sizes {
            if corner.x + size.width > width + EPSILON {
                corner = Point::new(0.0, packing.size.height);
            }
            packing.corners.push(corner);
            packing.size = packing.size.max(corner.to_vec2().to_size() + size);
            corner.x += size.width;
        }
        packing
    }

    /// With y growing upwards.
    fn lower_corners(&self, sizes: &[Size]) -> Vec<Point> {
        let corners = self.corners.iter().zip(sizes);
        corners.map(|(corner, size)| Point::new(corner.x, -corner.y - size.height)).collect()
    }

    /// The area of the page that holds it, and a share of its own, since blank paper is cheap.
    fn cost(&self, aspect: f64) -> f64 {
        let page_width = self.size.width.max(self.size.height * aspect);
        page_width * page_width / aspect + 0.5 * self.size.area()
    }
}

/// The border between the filled and the free part of a strip.
struct Skyline {
    /// From left to right: where each level stretch starts, and its depth.
    steps: Vec<Point>,
    width: f64,
}

impl Skyline {
    fn insert(&mut self, size: Size) -> Point {
        let (mut first, mut depth) = (0, f64::INFINITY);
        for (index, step) in self.steps.iter().enumerate() {
            if index > 0 && step.x + size.width > self.width + EPSILON {
                break;
            }
            if step.y < depth - EPSILON {
                let under = self.steps[index..self.end_of(index, size.width)].iter();
                let deepest = under.map(|step| step.y).fold(0.0, f64::max);
                if deepest < depth - EPSILON {
                    (first, depth) = (index, deepest);
                }
            }
        }
        let (left, end) = (self.steps[first].x, self.end_of(first, size.width));
        let rest = Point::new(left + size.width, self.steps[end - 1].y);
        let next = self.steps.get(end).map_or(self.width, |step| step.x);
        let rest = (rest.x < next - EPSILON).then_some(rest);
        let bottom = Point::new(left, depth + size.height);
        self.steps.splice(first..end, [bottom].into_iter().chain(rest));
        self.steps.dedup_by(|right, left| right.y == left.y);
        Point::new(left, depth)
    }

    /// One past the last step that a box covers when it starts with step `first`.
    fn end_of(&self, first: usize, width: f64) -> usize {
        let right = self.steps[first].x + width - EPSILON;
        let later = self.steps[first + 1..].iter();
        first + 1 + later.take_while(|step| step.x < right).count()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::geometry::{Rect, interiors_meet, union_of};

    fn packed(sizes: &[Size], gap: f64, aspect: f64) -> Vec<Rect> {
        let corners = pack(sizes, gap, aspect).into_iter().zip(sizes);
        corners.map(|(corner, &size)| Rect::from_origin_size(corner, size)).collect()
    }

    #[test]
    fn boxes_keep_their_gap_and_fill_the_page() {
        for (seed, aspect) in [(0, 0.5), (1, 1.0), (2, 3.0)] {
            let mut random = crate::random::seeded(seed, 0);
            let mut side = || random.random_range(0.0..80.0);
            let sizes: Vec<Size> = (0..200).map(|_| Size::new(side(), side())).collect();
            let rects = packed(&sizes, 4.0, aspect);
            for (index, a) in rects.iter().enumerate() {
                let meets = |b: &Rect| interiors_meet(a.inflate(3.99, 3.99), *b);
                assert!(!rects[..index].iter().any(meets));
            }
            let whole = union_of(rects.iter().copied()).unwrap();
            let used: f64 = rects.iter().map(|r| r.inflate(2.0, 2.0).area()).sum();
            assert!(used > 0.8 * whole.area());
            assert!((0.75..1.33).contains(&(whole.width() / whole.height() / aspect)));
        }
    }

    #[test]
    fn rows_keep_the_order_unless_they_waste_the_page() {
        let is_in_order = |sizes: &[Size]| {
            let corners = pack_in_order(sizes, 2.0, 1.0).into_iter().zip(sizes);
            corners.map(|(corner, size)| (-(corner.y + size.height), corner.x)).is_sorted()
        };
        assert!(is_in_order(&[16.0, 20.0, 24.0].map(|height| Size::new(20.0, height)).repeat(6)));
        let poles_and_planks = [Size::new(1.0, 100.0), Size::new(100.0, 1.0)].repeat(9);
        assert!(!is_in_order(&poles_and_planks));
    }

    #[test]
    fn equal_boxes_stand_in_reading_order() {
        let rects = packed(&[Size::new(10.0, 10.0); 4], 0.0, 1.0);
        let corners: Vec<_> = rects.iter().map(|rect| (rect.x0, rect.y1)).collect();
        assert_eq!(corners, [(0., 0.), (10., 0.), (0., -10.), (10., -10.)]);
    }
}
