//! Stress, minimised by stochastic gradient descent (Zheng, Pawar and Goodman 2019).
//!
//! Takes a connected graph, and makes the distance between every two points approach that in the
//! graph. Time and memory are quadratic. Unlike the paper, an edge's weight stiffens its term.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::springs::Springs;
use crate::geometry::{Point, Vec2};
use crate::random::Random;

const ROUNDS: u32 = 30;
const ROUGH_ROUNDS: u32 = 12;
/// The share of its error by which the stiffest term moves in the last round.
const LAST_STEP: f64 = 0.03;

struct Term {
    ends: [u32; 2],
    distance: f32,
    weight: f32,
}

/// The terms of a graph's stress.
pub(super) struct Stress {
    terms: Vec<Term>,
    node_count: usize,
    diameter: f64,
    shortest: f64,
    /// 0 keeps every point at its height, and 1 does not.
    freedom_in_y: f64,
    rounds: u32,
}

impl Stress {
    pub(super) fn new(springs: &Springs) -> Self {
        let node_count = springs.node_count();
        let mut terms = Vec::with_capacity(node_count * node_count / 2);
        for node in 0..node_count {
            let first = terms.len();
            let distances = springs.distances_from(node);
            terms.extend((0..node).map(|other| Term {
                ends: [node as u32, other as u32],
                distance: distances[other] as f32,
                weight: (1.0 / (distances[other] * distances[other])) as f32,
            }));
            for spring in springs.at(node).iter().filter(|s| s.other < node) {
                let term = &mut terms[first + spring.other];
                term.distance = spring.length as f32;
                term.weight = (spring.weight / (spring.length * spring.length)) as f32;
            }
        }
        let distances = terms.iter().map(|term| f64::from(term.distance));
        Self {
            diameter: distances.clone().reduce(f64::max).unwrap_or(1.0),
            shortest: distances.reduce(f64::min).unwrap_or(1.0),
            node_count,
            terms,
            freedom_in_y: 1.0,
            rounds: ROUNDS,
        }
    }

    /// The same stress, lowered by moving points sideways only.
    pub(super) fn along_x(self) -> Self {
        Self { freedom_in_y: 0.0, ..self }
    }

    /// The same stress, lowered only as far as another engine needs for its start.
    pub(super) fn rough(self) -> Self {
        Self { rounds: ROUGH_ROUNDS, ..self }
    }

    /// A placement from a random start.
    pub(super) fn place(&mut self, random: &mut Random) -> Vec<Point> {
        let mut points: Vec<Point> =
            (0..self.node_count).map(|_| (jitter(random) * self.diameter).to_point()).collect();
        let pinned = vec![false; self.node_count];
        self.descend(&mut points, &pinned, self.diameter, random);
        points
    }

    /// The weighted sum of the squared errors of all distances.
    pub(super) fn of(&self, points: &[Point]) -> f64 {
        let cost = |term: &Term| {
            let [a, b] = term.ends.map(|end| points[end as usize]);
            let error = a.distance(b) - f64::from(term.distance);
            f64::from(term.weight) * error * error
        };
        self.terms.iter().map(cost).sum()
    }

    /// Improves a placement. At first, terms up to the distance `reach` are met in full, so a small
    /// reach keeps the overall shape.
    pub(super) fn descend(
        &mut self,
        points: &mut [Point],
        pinned: &[bool],
        reach: f64,
        random: &mut Random,
    ) {
        let last = LAST_STEP * self.shortest * self.shortest;
        let mut step = (reach * reach).max(last);
        let decay = libm::pow(last / step, 1.0 / f64::from(self.rounds - 1));
        for _ in 0..self.rounds {
            self.terms.shuffle(random);
            for term in &self.terms {
                let [a, b] = term.ends.map(|end| end as usize);
                let mut apart = points[a] - points[b];
                if apart.hypot2() < 1e-18 {
                    apart = jitter(random) * 1e-3;
                }
                let share = (step * f64::from(term.weight)).min(1.0);
                let shift = apart * (share * (1.0 - f64::from(term.distance) / apart.hypot()));
                let shift = Vec2::new(shift.x, shift.y * self.freedom_in_y);
                match (pinned[a], pinned[b]) {
                    (false, false) => {
                        points[a] -= shift * 0.5;
                        points[b] += shift * 0.5;
                    }
                    (false, true) => points[a] -= shift,
                    (true, false) => points[b] += shift,
                    (true, true) => {}
                }
            }
            step *= decay;
        }
    }
}

/// A random vector in the unit square around the origin.
pub(super) fn jitter(random: &mut Random) -> Vec2 {
    Vec2::new(random.random::<f64>() - 0.5, random.random::<f64>() - 0.5)
}
