//! The minimum-cost flow that finds a Kandinsky shape (Brandes et al., sections 3.2, 3.3 and 5).
//!
//! In the paper a unit of flow is a right angle that passes from a vertex to a face, or across an
//! edge as a bend. That network is planar, so its flows are exactly the differences of numbers on
//! its faces, and those numbers are directions. We solve it in this form, with the shared network
//! simplex: every arc of the paper is a convex cost on a difference of two directions.
//!
//! Departures:
//! - The paper lets an end bend for the 0° angle on either side of it, but not for both, which no
//!   flow can express and which makes the problem NP-hard. Here each end is told its [`BendDirection`],
//!   and for given bend directions the optimum is exact and always valid.
//! - The frame of section 4 is one more direction, east, to which sketched ends are tied. Such ties
//!   cross nothing, so we need not stop at the convex hull. They also settle the rotation.
//! - An angle between two right angles is charged for both roundings, by how near each is.

use super::costs::Costs;
use super::embedding::{Embedding, Owner, twin};
use super::shape::Shape;
use super::winding::{Winding, angle, wrap};
use crate::solve::Budget;
use crate::solve::simplex::{Program, Ties};

/// The way an end must turn to make room for a neighbour on its side of the node: 1 is left,
/// -1 right, and 0 marks a node whose ends each have a side of their own.
pub(super) type BendDirection = i64;

/// A variable plus a constant.
#[derive(Debug, Clone, Copy, Default)]
struct Direction {
    variable: usize,
    offset: i64,
}

impl Direction {
    fn plus(self, quarters: i64) -> Self {
        Self { offset: self.offset + quarters, ..self }
    }

    fn value(self, values: &[i64]) -> i64 {
        values[self.variable] + self.offset
    }
}

const EAST: Direction = Direction { variable: 0, offset: 0 };

pub(super) struct Network<'a> {
    embedding: &'a Embedding,
    bend_directions: &'a [BendDirection],
    program: Program,
    start: Vec<i64>,
    /// Each costs its weight for every quarter turn between its two directions.
    charges: Vec<(Direction, Direction, i64)>,
    /// For each dart, where it points as it leaves its vertex.
    leaving: Vec<Direction>,
    /// For each dart that may have a vertex bend, where it points after that bend.
    turned: Vec<Direction>,
    /// For each edge, its directions from the start of its even dart to the end.
    courses: Vec<Vec<Direction>>,
}

impl<'a> Network<'a> {
    /// The search starts from `near`, which need not be valid.
    pub(super) fn new(
        embedding: &'a Embedding,
        winding: &Winding,
        costs: &Costs,
        bend_directions: &'a [BendDirection],
        near: &Shape,
    ) -> Self {
        let mut network = Self {
            embedding,
            bend_directions,
            program: Program::new(1),
            start: vec![0],
            charges: Vec::new(),
            leaving: vec![EAST; embedding.dart_bound()],
            turned: vec![EAST; embedding.dart_bound()],
            courses: vec![Vec::new(); embedding.dart_bound() / 2],
        };
        for vertex in 0..embedding.vertex_bound() {
            network.add_darts(vertex, &near.directions);
        }
        for dart in embedding.edges() {
            network.add_bends(dart, winding, costs, near);
        }
        for dart in embedding.darts().filter(|&dart| embedding.is_node(embedding.origin(dart))) {
            network.add_angle(dart);
        }
        for term in &costs.angles {
            let from = term.from.map_or(EAST, |dart| network.leaving[dart]);
            network.charge_between(from, network.leaving[term.to], term.quarters, term.weight);
        }
        network
    }

    /// The cheapest shape that `budget` finds, and its cost. `None` if the bend directions allow no shape.
    pub(super) fn solve(self, budget: Budget) -> Option<(Shape, i64)> {
        let values = self.program.solve(self.start.clone(), budget, Ties::Stay).ok()?;
        let between = |from: Direction, to: Direction| to.value(&values) - from.value(&values);
        let charges = self.charges.iter();
        let cost = charges.map(|&(from, to, weight)| weight * between(from, to).abs());

        let directions: Vec<i64> = self.leaving.iter().map(|&to| between(EAST, to)).collect();
        let bends = self.courses.iter().map(|course| {
            let turns = course.windows(2).map(|pair| between(pair[0], pair[1]));
            turns.flat_map(Shape::bends_for).collect()
        });
        let mut vertex_bends = vec![0; directions.len()];
        for dart in self.embedding.darts() {
            let next = self.embedding.next(dart);
            if angle(self.embedding, &directions, dart) == 0 {
                match self.bend_directions[next] == 1
                    && between(self.leaving[next], self.turned[next]) > 0
                {
                    true => vertex_bends[next] = 1,
                    false => vertex_bends[dart] = -1,
                }
            }
        }
        let shape = Shape { directions, bends: bends.collect(), vertex_bends };
        Some((shape, cost.sum()))
    }

    fn add_direction(&mut self, start: i64) -> Direction {
        self.start.push(start);
        Direction { variable: self.program.add_variable(), offset: 0 }
    }

    /// The darts of a dummy vertex turn as one, which keeps its angles right.
    fn add_darts(&mut self, vertex: usize, start: &[i64]) {
        let embedding = self.embedding;
        for dart in embedding.around(vertex) {
            self.leaving[dart] = if embedding.is_node(vertex) || embedding.is_first(dart) {
                self.add_direction(start[dart])
            } else {
                let before = embedding.previous(dart);
                self.leaving[before].plus(start[dart] - start[before])
            };
        }
    }

    /// An edge is a row of joints: one for each bend of the sketch, one for each vertex bend,
    /// and at least one that is bound to neither end. The paper's device for a sketched bend is
    /// the cost γ·|turn| + β·|turn − sketched turn|.
    fn add_bends(&mut self, dart: usize, winding: &Winding, costs: &Costs, near: &Shape) {
        let back = twin(dart);
        let (first, last) = (self.leaving[dart], self.leaving[back].plus(winding.windings[dart]));
        if let Owner::Border(_) = self.embedding.owner(dart) {
            // A border that only ever turns inwards is a box.
            self.demand(first, last, 0);
            self.courses[dart / 2] = vec![first, last];
            return;
        }
        let price = &costs.edges[dart / 2];
        let joints = self.joints(dart, winding, &price.sketched);
        let bend_directions = self.bend_directions;
        let own_bend = |end: usize| {
            bend_directions[end] * i64::from(near.first_bend(end) == bend_directions[end])
        };
        let mut course = vec![first];
        for (index, &sketched) in joints[..joints.len() - 1].iter().enumerate() {
            let from = course[index].value(&self.start);
            let start = if index == 0 && self.bend_directions[dart] != 0 {
                from + own_bend(dart)
            } else if index + 2 == joints.len() && self.bend_directions[back] != 0 {
                last.value(&self.start) + own_bend(back)
            } else {
                from + sketched
            };
            course.push(self.add_direction(start));
        }
        course.push(last);
        for (pair, sketched) in course.windows(2).zip(joints) {
            if sketched == 0 {
                self.charge(pair[0], pair[1], price.bend + price.change);
            } else {
                self.charge(pair[0], pair[1], price.bend);
                self.charge(pair[0].plus(sketched), pair[1], price.change);
            }
        }
        self.turned[dart] = course[1];
        self.turned[back] = course[course.len() - 2].plus(-winding.windings[dart]);
        self.courses[dart / 2] = course;
    }

    /// The sketched turn at each joint. An end's joint takes over a sketched bend that goes its way.
    fn joints(&self, dart: usize, winding: &Winding, mut sketched: &[i64]) -> Vec<i64> {
        let (at_start, at_end) = (self.bend_directions[dart], -self.bend_directions[twin(dart)]);
        let corner = if at_start == 1 { self.embedding.previous(dart) } else { dart };
        let start_is_crowded = angle(self.embedding, &winding.directions, corner) == 0;
        let is_contested = sketched.len() == 1 && at_start == at_end;
        let (mut first, mut last) = (0, 0);
        if sketched.first() == Some(&at_start) && (start_is_crowded || !is_contested) {
            (first, sketched) = (at_start, &sketched[1..]);
        }
        if sketched.last() == Some(&at_end) {
            (last, sketched) = (at_end, &sketched[..sketched.len() - 1]);
        }
        let middle = if sketched.is_empty() { &[0] } else { sketched };
        let first = (at_start != 0).then_some(first);
        let last = (at_end != 0).then_some(last);
        first.into_iter().chain(middle.iter().copied()).chain(last).collect()
    }

    /// Two neighbours leave on different sides, or one of them turns away from the other (Lemma 1).
    fn add_angle(&mut self, dart: usize) {
        let (next, wrap) = (self.embedding.next(dart), wrap(self.embedding, dart));
        let after = |dart: usize, bend_direction: BendDirection| match self.bend_directions[dart]
            == bend_direction
        {
            true => self.turned[dart],
            false => self.leaving[dart],
        };
        let (right, left) = (after(dart, -1), after(next, 1));
        self.demand(right, left.plus(wrap), 1);
        if self.bend_directions[dart] == -1 || self.bend_directions[next] == 1 {
            self.demand(self.leaving[dart], self.leaving[next].plus(wrap), 0);
        }
    }

    fn demand(&mut self, from: Direction, to: Direction, least: i64) {
        if from.variable != to.variable {
            let gap = least + from.offset - to.offset;
            self.program.separate(from.variable, to.variable, gap);
        }
    }

    fn charge(&mut self, from: Direction, to: Direction, weight: i64) {
        let offset = from.offset - to.offset;
        self.program.align(from.variable, to.variable, offset, weight);
        self.charges.push((from, to, weight));
    }

    /// Shares the weight between the whole turns on either side of `quarters`.
    fn charge_between(&mut self, from: Direction, to: Direction, quarters: f64, weight: i64) {
        let below = quarters.floor();
        let upper_share = ((quarters - below) * weight as f64).round() as i64;
        self.charge(from.plus(below as i64), to, weight - upper_share);
        self.charge(from.plus(below as i64 + 1), to, upper_share);
    }
}
