//! A short way between convex obstacles, without a visibility graph.
//!
//! A* over the obstacles' corners. From each corner it looks towards the goal, and then past the
//! two sides of whatever blocks the view, so only obstacles near the way are ever seen.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::obstacles::{LEAST_CLEARANCE, View};
use crate::geometry::Point;
use crate::solve::Budget;

// The weight and the cost were tuned on the north, rome and zoo graphs and the callers' files.
/// Weighted A*: above 1, it expands fewer corners and finds a slightly longer way.
const A_STAR_WEIGHT: f64 = 1.15;
/// What a corner costs, in points of length.
const CORNER_COST: f64 = 3.0;
/// How many steps one search may queue.
const BUDGET: Budget = Budget::of(20_000);
/// How many obstacles are looked past from one point.
const MOST_BLOCKERS: usize = 12;
const TIGHT_CLEARANCE: f64 = LEAST_CLEARANCE + 0.5;

/// An obstacle and one of its corners.
type Corner = (usize, usize);

#[derive(Clone, Copy)]
struct Step {
    point: Point,
    /// `None` at the start and at the goal.
    corner: Option<Corner>,
    previous: Option<usize>,
    cost: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Failure {
    NoWay,
    BudgetSpent,
}

/// A free polyline that turns `clearance` away from obstacles where there is room, and closer if it must.
pub(super) fn short_way(
    view: &View,
    from: Point,
    to: Point,
    clearance: f64,
) -> Result<Vec<Point>, Failure> {
    let way =
        search(view, from, to, clearance).or_else(|_| search(view, from, to, TIGHT_CLEARANCE))?;
    Ok(without_needless_corners(view, &way))
}

fn search(view: &View, from: Point, goal: Point, clearance: f64) -> Result<Vec<Point>, Failure> {
    let mut steps = vec![Step { point: from, corner: None, previous: None, cost: 0.0 }];
    // The bits of non-negative floats sort as the floats do.
    let mut open = BinaryHeap::from([Reverse((0, 0))]);
    let (mut closed, mut budget) = (FxHashSet::default(), BUDGET);
    while let Some(Reverse((_, index))) = open.pop() {
        if budget.is_spent() {
            return Err(Failure::BudgetSpent);
        }
        let step = steps[index];
        if step.point == goal {
            let back = std::iter::successors(Some(index), |&index| steps[index].previous);
            let mut way: Vec<Point> = back.map(|index| steps[index].point).collect();
            way.reverse();
            return Ok(way);
        }
        if !closed.insert(step.corner) {
            continue;
        }
        for (point, corner) in in_sight(view, step, goal, clearance) {
            let cost = step.cost + step.point.distance(point) + CORNER_COST;
            let estimate = cost + A_STAR_WEIGHT * point.distance(goal);
            budget.spend(1);
            open.push(Reverse((estimate.to_bits(), steps.len())));
            steps.push(Step { point, corner, previous: Some(index), cost });
        }
    }
    Err(Failure::NoWay)
}

/// The goal if it can be seen, and else the visible corners by which to pass what hides it.
fn in_sight(view: &View, from: Step, goal: Point, clearance: f64) -> Vec<(Point, Option<Corner>)> {
    let (mut targets, mut seen) = (vec![(goal, None)], Vec::new());
    let mut blockers = Vec::new();
    let mut next = 0;
    while let Some(&(point, corner)) = targets.get(next) {
        next += 1;
        match view.first_hit(from.point, point) {
            None => seen.push((point, corner)),
            Some(blocker) if blockers.len() < MOST_BLOCKERS && !blockers.contains(&blocker) => {
                blockers.push(blocker);
                for corner in flanks(view, blocker, from, clearance) {
                    let place = turning_point(view, (blocker, corner), clearance);
                    targets.push((place, Some((blocker, corner))));
                }
            }
            Some(_) => {}
        }
    }
    seen
}

/// The corners at the left and the right of an obstacle, as seen from a step.
fn flanks(view: &View, obstacle: usize, from: Step, clearance: f64) -> Vec<usize> {
    if let Some((_, own)) = from.corner.filter(|corner| corner.0 == obstacle) {
        return [1, 2, 6, 7].map(|offset| (own + offset) % 8).into();
    }
    let tangent = |margin: f64| -> Vec<usize> {
        let ways: [_; 8] =
            std::array::from_fn(|index| view.shape(obstacle).corner(index, margin) - from.point);
        let faces_away = |side: usize| ways[side % 8].cross(ways[(side + 1) % 8]) > 0.0;
        let turns = |&corner: &usize| faces_away(corner + 7) != faces_away(corner);
        (0..8).filter(turns).collect()
    };
    // From within the clearance there are no tangents to it.
    Some(tangent(clearance))
        .filter(|corners| !corners.is_empty())
        .unwrap_or_else(|| (0..8).collect())
}

/// A point off a corner, with as much of the clearance as the neighbours leave.
fn turning_point(view: &View, (obstacle, corner): Corner, clearance: f64) -> Point {
    let at = |margin: f64| view.shape(obstacle).corner(corner, margin);
    let tight = at(TIGHT_CLEARANCE);
    let has_room = |&margin: &f64| view.is_free(&[tight, at(1.3 * margin)]);
    let margins = [clearance, clearance.midpoint(TIGHT_CLEARANCE)];
    margins.into_iter().find(has_room).map_or(tight, at)
}

fn without_needless_corners(view: &View, way: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for &point in way {
        while let [.., before, _] = kept[..]
            && view.is_free(&[before, point])
        {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}
