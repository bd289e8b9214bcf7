//! Fits Béziers into the corners of a polyline.
//!
//! Nachmanson, Robertson and Lee, "Drawing Graphs with GLEE" (2007), section 4, step 3. The curve
//! is tangent to the polyline wherever it leaves it. Unlike the paper, the first and the last
//! corner may use the whole of their outer leg, which no other corner needs.

use super::Point;

/// A parabola from a point on one leg to a point on the next, drawn towards their common `apex`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Corner {
    pub from: Point,
    pub apex: Point,
    pub to: Point,
}

impl Corner {
    pub(crate) fn at(self, share: f64) -> Point {
        self.from.lerp(self.apex, share).lerp(self.apex.lerp(self.to, share), share)
    }

    /// Where it passes a height, if its y only grows.
    pub(crate) fn x_at(self, y: f64) -> f64 {
        let Self { from, apex, to } = self;
        let (lead, bend) = (apex.y - from.y, from.y - 2.0 * apex.y + to.y);
        self.at((y - from.y) / (lead + (lead * lead + bend * (y - from.y)).max(0.0).sqrt())).x
    }

    /// The corner that keeps these shares of its two legs.
    pub(crate) fn shrunk(self, before: f64, after: f64) -> Self {
        Self { from: self.apex.lerp(self.from, before), to: self.apex.lerp(self.to, after), ..self }
    }

    pub(crate) fn shorter_leg(self) -> f64 {
        self.apex.distance(self.from).min(self.apex.distance(self.to))
    }

    /// The corner with neither leg longer than `reach`.
    pub(crate) fn within(self, reach: f64) -> Self {
        let share = |end: Point| (reach / self.apex.distance(end)).min(1.0);
        self.shrunk(share(self.from), share(self.to))
    }

    /// Halves the corner, its longer leg first, until it `fits` or is too small to matter.
    pub(crate) fn shrunk_until(mut self, mut fits: impl FnMut(Self) -> bool) -> Self {
        loop {
            let (before, after) = (self.apex.distance(self.from), self.apex.distance(self.to));
            if !(2.0..f64::INFINITY).contains(&before.max(after)) || fits(self) {
                return self;
            }
            let share = |own: f64, other: f64| if 2.0 * own < other { 1.0 } else { 0.5 };
            self = self.shrunk(share(before, after), share(after, before));
        }
    }
}

/// The widest corner at each inner point of a polyline.
pub(crate) fn widest_corners(polyline: &[Point]) -> impl Iterator<Item = Corner> {
    let share = |is_outer: bool| if is_outer { 1.0 } else { 0.5 };
    polyline.windows(3).enumerate().map(move |(index, points)| {
        let whole = Corner { from: points[0], apex: points[1], to: points[2] };
        whole.shrunk(share(index == 0), share(index + 3 == polyline.len()))
    })
}

/// The 3k + 1 points of a smooth curve along a polyline. `cut` is given the index of each inner
/// point and the widest corner there, and returns the corner to use.
pub(crate) fn round_corners(
    polyline: &[Point],
    mut cut: impl FnMut(usize, Corner) -> Corner,
) -> Vec<Point> {
    let (Some(&first), Some(&last)) = (polyline.first(), polyline.last()) else {
        return Vec::new();
    };
    let mut curve = Vec::with_capacity(6 * polyline.len() - 2);
    curve.push(first);
    for (index, widest) in (1..).zip(widest_corners(polyline)) {
        let Corner { from, apex, to } = cut(index, widest);
        line_to(&mut curve, from);
        curve.extend([from.lerp(apex, 2.0 / 3.0), to.lerp(apex, 2.0 / 3.0), to]);
    }
    line_to(&mut curve, last);
    if curve.len() == 1 && first != last {
        curve.extend([first, last, last]);
    }
    curve
}

fn line_to(curve: &mut Vec<Point>, to: Point) {
    let from = curve[curve.len() - 1];
    if from.distance_squared(to) > 1e-6 {
        curve.extend([from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to]);
    }
}
