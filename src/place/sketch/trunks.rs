//! Parts the lines of a sketch that share a trunk, so that they are not taken to cross.

use crate::geometry::{Point, Vec2};
use crate::model::Net;

/// How far apart the lines are set, in points.
const LANE: f64 = 0.01;
/// Lengths are compared in steps of this many points.
const STEP: f64 = 0.5;

/// Each route comes with the net at its start. It moves sideways by its place among those of its
/// net, the first to turn off being outermost.
pub(super) fn part<'a>(routes: impl Iterator<Item = (Net, &'a mut Vec<Point>)>) {
    let mut routes: Vec<_> = routes.map(|(net, route)| (net, course(route), route)).collect();
    routes.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    for trunk in routes.chunk_by_mut(|a, b| a.0 == b.0) {
        for (lane, (.., route)) in (0..).map(f64::from).zip(trunk) {
            let left = |leg: &[Point]| (leg[1] - leg[0]).normalize().turn_90();
            let lefts: Vec<Vec2> = route.windows(2).map(left).collect();
            for (index, point) in route.iter_mut().enumerate() {
                let beside = &lefts[index.saturating_sub(1)..lefts.len().min(index + 1)];
                *point += beside.iter().copied().sum::<Vec2>() * LANE * lane;
            }
        }
    }
}

/// A key that sorts routes from one point from right to left: the turn after each leg, and how late
/// it comes.
fn course(route: &[Point]) -> Vec<(i64, i64)> {
    let turns = route.windows(3).map(|corner| {
        let (leg, next) = (corner[1] - corner[0], corner[2] - corner[1]);
        let turn = leg.cross(next).signum() as i64;
        (turn, -turn * (leg.hypot() / STEP).round() as i64)
    });
    turns.chain([(0, 0)]).collect()
}
