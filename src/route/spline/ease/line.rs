//! A polyline of many short legs, in which those near a place are found quickly.

use std::ops::Range;

use crate::geometry::{Point, Rect, crossing_point, nearest_on_segment};
use crate::solve::pieces;

/// So many legs share a box.
const RUN: usize = 6;

#[derive(Clone)]
pub(super) struct Line {
    points: Vec<Point>,
    /// Around each run of legs.
    runs: Vec<Rect>,
    length: f64,
}

impl Line {
    pub(super) fn new(points: Vec<Point>) -> Self {
        let run = |first: usize| {
            let start = Rect::from_points(points[first], points[first]);
            points[first..].iter().take(RUN + 1).fold(start, |rect, &point| rect.union_pt(point))
        };
        let length = points.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        Self { length, runs: (0..points.len() - 1).step_by(RUN).map(run).collect(), points }
    }

    pub(super) fn points(&self) -> &[Point] {
        &self.points
    }

    pub(super) fn length(&self) -> f64 {
        self.length
    }

    /// The mean length of a leg.
    pub(super) fn leg(&self) -> f64 {
        self.length / (self.points.len() - 1) as f64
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
        let legs = runs.flat_map(|(run, _)| self.run(run));
        legs.map(|index| (index, self.points[index], self.points[index + 1]))
            .filter(move |&(_, from, to)| Rect::from_points(from, to).overlaps(area))
    }

    /// Calls `found` with each point within `reach` of the other line, and that line's nearest point.
    pub(super) fn approaches(&self, other: &Self, reach: f64, mut found: impl FnMut(usize, Point)) {
        for (run, rect) in self.runs.iter().enumerate() {
            let area = rect.inflate(reach, reach);
            let is_near = |theirs: &Rect| theirs.overlaps(area);
            let Some(first) = other.runs.iter().position(is_near) else { continue };
            let last = other.runs.iter().rposition(is_near).unwrap_or(first);
            let stretch = &other.points[first * RUN..other.points.len().min((last + 1) * RUN + 1)];
            let mut corner = nearest_corner(stretch, self.points[run * RUN]);
            for index in self.run(run) {
                let point = self.points[index];
                corner = nearest_corner_from(stretch, corner, point);
                let foot = nearest_beside(stretch, corner, point);
                if foot.distance_squared(point) < reach * reach {
                    found(index, foot);
                }
            }
        }
    }

    /// Where the other line crosses one leg of this one.
    pub(super) fn crossings_of_leg(&self, leg: usize, other: &Self) -> impl Iterator<Item = Point> {
        let (a, b) = (self.points[leg], self.points[leg + 1]);
        let theirs = other.legs_near(Rect::from_points(a, b));
        theirs.filter_map(move |(_, c, d)| crossing_point(a, b, c, d))
    }

    /// The legs of a run, by their first points.
    fn run(&self, run: usize) -> Range<usize> {
        run * RUN..(self.points.len() - 1).min((run + 1) * RUN)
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

fn nearest_corner(points: &[Point], point: Point) -> usize {
    let (mut corner, mut least) = (0, f64::INFINITY);
    for (index, other) in points.iter().enumerate() {
        let distance = other.distance_squared(point);
        if distance < least {
            (corner, least) = (index, distance);
        }
    }
    corner
}

/// Walks along the polyline for as long as that leads nearer.
fn nearest_corner_from(points: &[Point], mut corner: usize, point: Point) -> usize {
    let mut least = points[corner].distance_squared(point);
    for step in [1, -1] {
        while let Some(next) = points.get(corner.wrapping_add_signed(step))
            && next.distance_squared(point) < least
        {
            (corner, least) = (corner.wrapping_add_signed(step), next.distance_squared(point));
        }
    }
    corner
}

/// The nearest point of the two legs at a corner.
fn nearest_beside(points: &[Point], corner: usize, point: Point) -> Point {
    let is_ahead = |next: &Point| (point - points[corner]).dot(*next - points[corner]) > 0.0;
    let next = points.get(corner + 1).filter(|next| is_ahead(next));
    nearest_on_segment(point, points[corner], *next.unwrap_or(&points[corner.saturating_sub(1)]))
}
