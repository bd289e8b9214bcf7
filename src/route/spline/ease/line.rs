//! A polyline of many short legs, in which those near a place are found quickly.

use crate::geometry::{Point, Rect, crossing_point, nearest_on_segment};
use crate::solve::pieces;

/// So many legs share a box.
const RUN: usize = 6;

pub(super) struct Line {
    points: Vec<Point>,
    /// Around each run of legs.
    runs: Vec<Rect>,
}

impl Line {
    pub(super) fn new(points: Vec<Point>) -> Self {
        let run = |first: usize| {
            let start = Rect::from_points(points[first], points[first]);
            points[first..].iter().take(RUN + 1).fold(start, |rect, &point| rect.union_pt(point))
        };
        Self { runs: (0..points.len() - 1).step_by(RUN).map(run).collect(), points }
    }

    pub(super) fn points(&self) -> &[Point] {
        &self.points
    }

    pub(super) fn length(&self) -> f64 {
        self.points.windows(2).map(|leg| leg[0].distance(leg[1])).sum()
    }

    /// Tight boxes that cover the line.
    pub(super) fn boxes(&self) -> impl Iterator<Item = Rect> {
        let is_straight = self.points.len() == 2;
        let cut = pieces(self.points[0], self.points[1]).filter(move |_| is_straight);
        let runs = self.runs.iter().copied().filter(move |_| !is_straight);
        cut.map(|(from, to)| Rect::from_points(from, to)).chain(runs)
    }

    /// The legs that may touch `area`, each with the index of its first point.
    pub(super) fn legs_near(&self, area: Rect) -> impl Iterator<Item = (usize, Point, Point)> {
        let runs = self.runs.iter().enumerate().filter(move |&(_, &run)| run.overlaps(area));
        let legs =
            runs.flat_map(|(run, _)| run * RUN..(self.points.len() - 1).min((run + 1) * RUN));
        legs.map(|index| (index, self.points[index], self.points[index + 1]))
            .filter(move |&(_, from, to)| Rect::from_points(from, to).overlaps(area))
    }

    /// Calls `found` with each leg of this line that lies within `reach` of the other's boxes.
    pub(super) fn legs_beside(&self, other: &Self, reach: f64, mut found: impl FnMut(usize)) {
        for (run, rect) in self.runs.iter().enumerate() {
            let area = rect.inflate(reach, reach);
            if other.runs.iter().any(|&theirs| theirs.overlaps(area)) {
                (run * RUN..(self.points.len() - 1).min((run + 1) * RUN)).for_each(&mut found);
            }
        }
    }

    /// The nearest point of the line, if that is within `reach`.
    pub(super) fn nearest(&self, point: Point, reach: f64) -> Option<Point> {
        let area = Rect::from_points(point, point).inflate(reach, reach);
        let (mut nearest, mut least) = (None, reach * reach);
        for (_, from, to) in self.legs_near(area) {
            let foot = nearest_on_segment(point, from, to);
            if foot.distance_squared(point) < least {
                (nearest, least) = (Some(foot), foot.distance_squared(point));
            }
        }
        nearest
    }

    /// Where the other line crosses this one.
    pub(super) fn crossings(&self, other: &Self) -> Vec<Point> {
        let mut all = Vec::new();
        self.legs_beside(other, 0.0, |leg| {
            let (a, b) = (self.points[leg], self.points[leg + 1]);
            let theirs = other.legs_near(Rect::from_points(a, b));
            all.extend(theirs.filter_map(|(_, c, d)| crossing_point(a, b, c, d)));
        });
        all
    }

    /// The same course, cut into so many legs of one length.
    pub(super) fn resampled(&self, legs: usize) -> Self {
        let (step, mut ahead) = (self.length() / legs as f64, 0.0);
        let mut points = Vec::with_capacity(legs + 1);
        for leg in self.points.windows(2) {
            let length = leg[0].distance(leg[1]);
            while ahead < length && points.len() < legs {
                points.push(leg[0].lerp(leg[1], ahead / length));
                ahead += step;
            }
            ahead -= length;
        }
        points.resize(legs + 1, self.points[self.points.len() - 1]);
        Self::new(points)
    }
}
