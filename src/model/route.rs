//! The line of one edge.

use kurbo::{ParamCurve, ParamCurveExtrema};

use crate::geometry::{Affine, CubicBez, Point, Rect, nearest_on_segment, union_of};

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Route {
    /// 3k + 1 Bézier points from tail to head, for straight pieces too.
    pub points: Vec<Point>,
    /// The tip of the arrowhead, which the curve stops short of.
    pub tail_tip: Option<Point>,
    pub head_tip: Option<Point>,
}

impl Route {
    pub(crate) fn from_beziers(points: Vec<Point>) -> Self {
        Self { points, ..Self::default() }
    }

    pub(crate) fn from_polyline(corners: &[Point]) -> Self {
        let pieces = corners.windows(2).flat_map(|pair| {
            let (a, b) = (pair[0], pair[1]);
            [a.lerp(b, 1.0 / 3.0), a.lerp(b, 2.0 / 3.0), b]
        });
        Self::from_beziers(corners.first().copied().into_iter().chain(pieces).collect())
    }

    pub(crate) fn curves(&self) -> impl Iterator<Item = CubicBez> {
        let pieces = self.points.windows(4).step_by(3);
        pieces.map(|p| CubicBez::new(p[0], p[1], p[2], p[3]))
    }

    /// The route as a polyline from tip to tip. Straight pieces stay whole.
    pub(crate) fn flatten(&self) -> Vec<Point> {
        const STEPS: u32 = 8;
        let start = self.tail_tip.into_iter().chain(self.points.first().copied());
        let middle = self.curves().flat_map(|curve| {
            let is_on_chord =
                |p: Point| nearest_on_segment(p, curve.p0, curve.p3).distance_squared(p) < 1e-9;
            let first = if is_on_chord(curve.p1) && is_on_chord(curve.p2) { STEPS } else { 1 };
            (first..STEPS + 1).map(move |step| curve.eval(f64::from(step) / f64::from(STEPS)))
        });
        crate::geometry::simplify(start.chain(middle).chain(self.head_tip))
    }

    pub(crate) fn transform(&mut self, by: Affine) {
        for point in self.points.iter_mut().chain(&mut self.tail_tip).chain(&mut self.head_tip) {
            *point = by * *point;
        }
    }

    /// Whether a box holds its tips and control points, and so all of it.
    pub(crate) fn lies_in(&self, rect: Rect) -> bool {
        self.points.iter().chain(&self.tail_tip).chain(&self.head_tip).all(|&at| rect.contains(at))
    }

    pub(crate) fn bounds(&self) -> Option<Rect> {
        let tips = self.tail_tip.into_iter().chain(self.head_tip);
        let curves = self.curves().map(|curve| curve.bounding_box());
        union_of(curves.chain(tips.map(|tip| Rect::from_points(tip, tip))))
    }
}
