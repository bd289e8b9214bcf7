//! The metrics step: a column and a row for every point of a skeleton.
//!
//! Faces are cut into rectangles (Tamassia 1987), which makes any positive lengths that close a
//! plane drawing. The cuts are arbitrary, so each axis is then shortened again under only those
//! constraints that the drawing so far shows. Real sizes come afterwards.

use super::skeleton::Skeleton;
use crate::geometry::Side;
use crate::solve::simplex::{Program, Ties};
use crate::solve::{Budget, connected_components, visible_pairs};

/// The simplex's work for each variable and constraint.
const WORK: f64 = 500.0;
/// And its work on top of that, which lets small graphs reach the optimum.
const LEAST_WORK: f64 = 1e6;

/// The coordinates along one axis. Points that segments hold in one column or row share a variable.
struct Variables {
    of_point: Vec<usize>,
    count: usize,
    /// The segments that lead from variable to variable.
    lengths: Program,
}

impl Variables {
    /// The variables that lie one after another towards `forward`.
    fn new(skeleton: &Skeleton, forward: Side) -> Self {
        let points = 0..skeleton.segments.len();
        let across = |point| Some((point, skeleton.segment(point, forward.turned(1))?.to));
        let (of_point, count) =
            connected_components(points.len(), points.clone().filter_map(across));
        let mut lengths = Program::new(count);
        for point in points {
            if let Some(segment) = skeleton.segment(point, forward) {
                lengths.pull(of_point[point], of_point[segment.to], 1, segment.weight);
            }
        }
        Self { of_point, count, lengths }
    }
}

/// For each axis, the place of every point, from 0 up.
pub(super) fn compact(skeleton: &Skeleton, effort: f64) -> Option<[Vec<usize>; 2]> {
    let variables = [Side::East, Side::North].map(|forward| Variables::new(skeleton, forward));
    let mut programs = variables.each_ref().map(|variables| variables.lengths.clone());
    for face in faces(skeleton, &variables) {
        cut_into_rectangles(&face, &mut programs);
    }
    let mut places = [Vec::new(), Vec::new()];
    for (axis, program) in programs.iter().enumerate() {
        places[axis] = shorten(program, vec![0; variables[axis].count], effort)?;
    }
    for axis in [0, 1] {
        let program = visibility_constraints(skeleton, &variables, &places, axis);
        places[axis] = shorten(&program, std::mem::take(&mut places[axis]), effort)?;
    }
    Some([0, 1].map(|axis| {
        let variables = variables[axis].of_point.iter();
        variables.map(|&variable| places[axis][variable] as usize).collect()
    }))
}

fn shorten(program: &Program, start: Vec<i64>, effort: f64) -> Option<Vec<i64>> {
    let budget = Budget::linear(LEAST_WORK, WORK, program.size()).times(effort);
    let values = program.solve(start, budget, Ties::Stay).ok()?;
    let lowest = values.iter().copied().min().unwrap_or(0);
    Some(values.into_iter().map(|at| at - lowest).collect())
}

/// A straight stretch of a face's outline, which has the face on its left.
#[derive(Debug, Clone, Copy)]
struct Wall {
    heading: Side,
    variable: usize,
}

impl Wall {
    fn turns_left_to(self, next: Self) -> bool {
        self.heading.turned(1) == next.heading
    }
}

/// The walls of each face. The tip of a dead end is a wall of no length.
fn faces(skeleton: &Skeleton, variables: &[Variables; 2]) -> Vec<Vec<Wall>> {
    let mut walked = vec![[false; 4]; skeleton.segments.len()];
    let mut faces = Vec::new();
    for (mut point, mut heading) in (0..walked.len()).flat_map(|at| Side::ALL.map(|to| (at, to))) {
        let mut walls = Vec::new();
        while let Some(segment) = skeleton.segment(point, heading)
            && !std::mem::replace(&mut walked[point][heading as usize], true)
        {
            point = segment.to;
            let is_open = |turn: &i32| skeleton.segment(point, heading.turned(*turn)).is_some();
            let turn = [1, 0, -1].into_iter().find(is_open).unwrap_or(-2);
            for _ in 0..turn.abs() {
                heading = heading.turned(turn.signum());
                let variable = variables[1 - heading as usize % 2].of_point[point];
                walls.push(Wall { heading, variable });
            }
        }
        faces.extend((!walls.is_empty()).then_some(walls));
    }
    faces
}

/// Wherever the outline turns right, left and left, the wall before the right turn is carried on
/// to the wall ahead. That cuts off a rectangle, and the rest of that wall must have a length.
fn cut_into_rectangles(walls: &[Wall], programs: &mut [Program; 2]) {
    let mut left = walls.len();
    let mut next: Vec<usize> = (1..=left).map(|index| index % left).collect();
    let mut previous: Vec<usize> = (0..left).map(|index| (index + left - 1) % left).collect();
    let (mut at, mut since_cut) = (0, 0);
    while left > 4 && since_cut < left + 3 {
        let ahead = std::iter::successors(Some(at), |&index| Some(next[index]));
        let mut indices = [0; 5];
        indices.iter_mut().zip(ahead).for_each(|(slot, index)| *slot = index);
        let [carried, b, c, hit, after] = indices.map(|index| walls[index]);
        if carried.turns_left_to(b) || !b.turns_left_to(c) || !c.turns_left_to(hit) {
            (at, since_cut) = (next[at], since_cut + 1);
            continue;
        }
        let (from, to) = match hit.heading {
            Side::East | Side::North => (carried.variable, after.variable),
            Side::West | Side::South => (after.variable, carried.variable),
        };
        if from != to {
            let least = i64::from(hit.turns_left_to(after));
            programs[hit.heading as usize % 2].separate(from, to, least);
        }
        (next[at], previous[indices[3]]) = (indices[3], at);
        (at, since_cut, left) = (previous[previous[at]], 0, left - 2);
    }
}

/// The lengths along an axis, with a unit between any two variables that face each other.
fn visibility_constraints(
    skeleton: &Skeleton,
    variables: &[Variables; 2],
    places: &[Vec<i64>; 2],
    axis: usize,
) -> Program {
    let (own, other) = (&variables[axis], &variables[1 - axis]);
    let mut spans = vec![(i64::MAX, -1); own.count];
    for (point, sides) in skeleton.segments.iter().enumerate() {
        if sides.iter().any(Option::is_some) {
            let across = places[1 - axis][other.of_point[point]];
            let (low, high) = &mut spans[own.of_point[point]];
            (*low, *high) = (across.min(*low), across.max(*high));
        }
    }
    let mut order: Vec<usize> = (0..own.count).collect();
    order.sort_by_cached_key(|&variable| places[axis][variable]);
    // Mirrored, so that each variable's constraints come from low to high.
    let extents = order.iter().map(|&variable| -spans[variable].1..1 - spans[variable].0);
    let mut program = own.lengths.clone();
    visible_pairs(extents, |earlier, later| program.separate(order[earlier], order[later], 1));
    program
}
