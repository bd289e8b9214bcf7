//! A polyline of many short legs, in which those near a place are found quickly.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::geometry::{Point, Rect, crossing_point, nearest_on_segment, segment_enters, union_of};
use crate::model::Route;
use crate::solve::pieces;

/// So many legs share a box.
const RUN: usize = 6;

#[derive(Clone)]
pub(super) struct Line {
    points: Vec<Point>,
    /// Around each run of legs.
    runs: Vec<Rect>,
    extent: Rect,
    length: f64,
}

impl Line {
    pub(super) fn new(points: Vec<Point>) -> Self {
        let run = |first: usize| {
            let start = Rect::from_points(points[first], points[first]);
            points[first..].iter().take(RUN + 1).fold(start, |rect, &point| rect.union_pt(point))
        };
        let length = points.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        let runs: Vec<Rect> = (0..points.len() - 1).step_by(RUN).map(run).collect();
        Self { length, extent: union_of(runs.iter().copied()).unwrap_or_default(), runs, points }
    }

    pub(super) fn of(route: &Route) -> Self {
        let mut points = route.flatten();
        points.resize(points.len().max(2), route.points[0]);
        Self::new(points)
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
    fn boxes(&self) -> impl Iterator<Item = Rect> {
        let is_straight = self.points.len() == 2;
        let cut = is_straight.then(|| pieces(self.points[0], self.points[1])).into_iter().flatten();
        let runs = if is_straight { &[] } else { &self.runs[..] };
        cut.map(|(from, to)| Rect::from_points(from, to)).chain(runs.iter().copied())
    }

    /// The points of the runs that touch `area`, and of those between, with the index of the first.
    fn stretch_near(&self, area: Rect) -> (usize, &[Point]) {
        if !touch(self.extent, area) {
            return (0, &[]);
        }
        let (mut first, mut end) = (usize::MAX, 0);
        for (run, &rect) in self.runs.iter().enumerate() {
            (first, end) =
                select_unpredictable(touch(rect, area), (first.min(run), run + 1), (first, end));
        }
        match end {
            0 => (0, &[]),
            _ => (first * RUN, &self.points[first * RUN..self.points.len().min(end * RUN + 1)]),
        }
    }

    /// Whether it may come within `reach` of the other line.
    pub(super) fn is_near(&self, other: &Self, reach: f64) -> bool {
        let meets = |area: Rect| match other.points[..] {
            [from, to] => segment_enters(from, to, area),
            _ => !other.stretch_near(area).1.is_empty(),
        };
        touch(self.extent.inflate(reach, reach), other.extent)
            && self.boxes().any(|rect| meets(rect.inflate(reach, reach)))
    }

    /// Whether it may touch `area`.
    pub(super) fn may_touch(&self, area: Rect) -> bool {
        touch(self.extent, area) && self.boxes().any(|rect| touch(rect, area))
    }

    /// The legs that may touch `area`, each with the index of its first point.
    pub(super) fn legs_near(&self, area: Rect) -> impl Iterator<Item = (usize, Point, Point)> {
        let (first, stretch) = self.stretch_near(area);
        let legs = stretch.windows(2).zip(first..).map(|(leg, index)| (index, leg[0], leg[1]));
        legs.filter(move |&(_, from, to)| leg_touches(from, to, area))
    }

    /// Calls `found` with each point within `reach` of the other line, that line's nearest point,
    /// and the part of it that is within reach.
    pub(super) fn approaches<'a>(
        &self,
        other: &'a Self,
        reach: f64,
        mut found: impl FnMut(usize, Point, &'a [Point]),
    ) {
        let (points, legs_in_reach) = (&other.points, (reach / other.leg()).min(1e3) as usize + 2);
        let mut last_corner = None;
        for (run, rect) in self.runs.iter().enumerate() {
            let (first, stretch) = other.stretch_near(rect.inflate(reach, reach));
            let known = last_corner.take().filter(|at| (first..first + stretch.len()).contains(at));
            if stretch.is_empty() {
                continue;
            }
            let mut corner = known
                .map_or_else(|| nearest_corner(stretch, self.points[run * RUN]), |at| at - first);
            for index in self.run(run) {
                let point = self.points[index];
                corner = nearest_corner_from(stretch, corner, point);
                let (foot, at) = (nearest_beside(stretch, corner, point), first + corner);
                let is_near = foot.distance_squared(point) < reach * reach;
                if is_near {
                    let end = points.len().min(at + legs_in_reach + 1);
                    found(index, foot, &points[at.saturating_sub(legs_in_reach)..end]);
                }
                last_corner = is_near.then_some(at);
            }
        }
    }

    /// Calls `found` wherever the other line crosses this one.
    pub(super) fn crossings(&self, other: &Self, mut found: impl FnMut(Point)) {
        for (run, &rect) in self.runs.iter().enumerate() {
            let (_, stretch) = other.stretch_near(rect);
            self.run(run).for_each(|leg| self.crossings_of_leg(leg, stretch, &mut found));
        }
    }

    /// Calls `found` wherever a polyline crosses one leg of this line.
    pub(super) fn crossings_of_leg(
        &self,
        leg: usize,
        other: &[Point],
        mut found: impl FnMut(Point),
    ) {
        let (a, b) = (self.points[leg], self.points[leg + 1]);
        let is_left = |point: Point| (b - a).cross(point - a) > 0.0;
        let mut was_left = other.first().is_some_and(|&first| is_left(first));
        for theirs in other.windows(2) {
            if std::mem::replace(&mut was_left, is_left(theirs[1])) != was_left {
                crossing_point(a, b, theirs[0], theirs[1]).into_iter().for_each(&mut found);
            }
        }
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

/// As `Rect::overlaps`, but without branches, which would often be guessed wrongly here.
fn touch(a: Rect, b: Rect) -> bool {
    (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1)
}

/// Whether the box around a leg touches `area`.
fn leg_touches(from: Point, to: Point, area: Rect) -> bool {
    let spans = |a: f64, b: f64, least: f64, most: f64| {
        ((a >= least) | (b >= least)) & ((a <= most) | (b <= most))
    };
    spans(from.x, to.x, area.x0, area.x1) & spans(from.y, to.y, area.y0, area.y1)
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

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::seeded;

    #[test]
    fn lines_cross_where_any_two_of_their_legs_do() {
        let (mut random, mut total) = (seeded(1, 0), 0);
        for legs in 1..40 {
            let mut point =
                |at: u32| Point::new(10.0 * f64::from(at), random.random_range(0.0..30.0));
            let [one, other] =
                [legs, 20].map(|legs| Line::new((0..=legs).map(&mut point).collect()));
            let pairs =
                one.points.windows(2).flat_map(|a| other.points.windows(2).map(move |b| (a, b)));
            let all: Vec<Point> =
                pairs.filter_map(|(a, b)| crossing_point(a[0], a[1], b[0], b[1])).collect();
            let mut found = Vec::new();
            one.crossings(&other, |at| found.push(at));
            assert_eq!(found, all);
            total += all.len();
        }
        assert!(total > 100);
    }
}
