//! The shape step (Brandes et al., section 3): a side for every end and the bends of every edge.
//!
//! In: an embedding and its costs. Out: a valid shape in the Kandinsky model. The flow is exact
//! once the direction of each end's vertex bend is fixed, so what is left is a search over those
//! directions. They are read off the sketch, and then off the best shape so far, with noise added.

use rand::RngExt;

use super::Planarised;
use super::costs::Costs;
use super::embedding::{Embedding, twin};
use super::network::{BendDirection, Network};
use super::ports::Ports;
use super::shape::Shape;
use super::winding::{Winding, angle};

use crate::random::Random;
use crate::solve::Budget;

// Tuned on the rome and zoo graphs.
/// The search outlasts this many rounds without gain.
const PATIENCE: usize = 2;
/// How far noise may outweigh an end's leaning; a bend counts 1.
const NOISE: f64 = 1.2;
/// All rounds together may handle this many darts, beyond the first two.
const DARTS_FOR_ROUNDS: f64 = 20_000.0;
/// The simplex's work for each dart in one round.
const WORK_FOR_A_DART: f64 = 1_000.0;
/// And its work on top of that, which lets small graphs reach the optimum.
const LEAST_WORK: f64 = 2e6;

pub(super) struct Shaper<'a> {
    pub embedding: &'a Embedding,
    pub costs: Costs,
    winding: Winding,
    /// The nodes that may have several ends on one side.
    pub crowdable: Vec<bool>,
    effort: f64,
}

impl<'a> Shaper<'a> {
    pub(super) fn following_sketch(graph: Planarised<'a>) -> Self {
        let Planarised { structure, embedding, .. } = graph;
        let winding = Winding::of(structure, embedding, None);
        let is_sharp = |dart: usize| angle(embedding, &winding.directions, dart) == 0;
        let is_crowdable =
            |node| embedding.around(node).count() > 2 || embedding.around(node).any(is_sharp);
        Self {
            embedding,
            costs: Costs::with_sketch(graph),
            crowdable: (0..structure.nodes.len()).map(is_crowdable).collect(),
            winding,
            effort: structure.options.effort,
        }
    }

    /// `outside` is a dart of the outer face.
    pub(super) fn for_fewest_bends(graph: Planarised<'a>, outside: Option<usize>) -> Self {
        let Planarised { structure, embedding, .. } = graph;
        let is_crowdable = |node: usize| embedding.around(node).count() > 4;
        Self {
            embedding,
            costs: Costs::without_sketch(graph),
            crowdable: (0..structure.nodes.len()).map(is_crowdable).collect(),
            winding: Winding::of(structure, embedding, outside),
            effort: structure.options.effort,
        }
    }

    /// The sketch's own shape, which is seldom valid.
    pub(super) fn rounded(&self) -> Shape {
        let directions = self.winding.directions.clone();
        let mut bends = vec![Vec::new(); directions.len() / 2];
        for dart in self.embedding.edges() {
            let sketched = &self.costs.edges[dart / 2].sketched;
            let missing = self.winding.turn(&directions, dart) - sketched.iter().sum::<i64>();
            bends[dart / 2].extend(sketched.iter().copied().chain(Shape::bends_for(missing)));
        }
        Shape { vertex_bends: vec![0; directions.len()], directions, bends }
    }

    /// The cheapest shape found from `start`.
    pub(super) fn search(&self, start: &Shape, random: &mut Random) -> Option<Shape> {
        let darts = self.embedding.dart_bound().max(1) as f64;
        let rounds = match self.crowdable.contains(&true) {
            true => 1 + (self.effort * DARTS_FOR_ROUNDS / darts) as usize,
            false => 0,
        };
        let (mut best, mut least) = self.solve(&self.bend_directions(start, None), start)?;
        let mut idle = 0;
        for _ in 0..rounds {
            let (shape, cost) = self.solve(&self.bend_directions(&best, Some(random)), &best)?;
            if cost < least {
                (best, least, idle) = (shape, cost, 0);
            } else if idle == PATIENCE {
                break;
            } else {
                idle += 1;
            }
        }
        Some(best)
    }

    /// Changes a shape so that ends leave through their ports, where a few bends are enough.
    pub(super) fn meet(
        &mut self,
        ports: &Ports,
        shape: Shape,
        random: &mut Random,
    ) -> Option<Shape> {
        if ports.is_empty() {
            return Some(shape);
        }
        for (dart, direction) in ports.nearest_directions(&shape) {
            self.costs.aim(dart, direction);
            self.crowdable[self.embedding.origin(dart)] = true;
        }
        self.search(&shape, random)
    }

    /// The cheapest shape for the given bend directions, and its cost.
    pub(super) fn solve(&self, directions: &[BendDirection], near: &Shape) -> Option<(Shape, i64)> {
        let budget = Budget::linear(LEAST_WORK, WORK_FOR_A_DART, self.embedding.dart_bound());
        Network::new(self.embedding, &self.winding, &self.costs, directions, near)
            .solve(budget.times(self.effort))
            .filter(|(shape, _)| shape.is_valid(self.embedding))
    }

    /// On each side of a node the first ends may bend right and the rest left, which always
    /// leaves a shape possible. The divide goes where it suits the most bends of `shape`.
    fn bend_directions(
        &self,
        shape: &Shape,
        mut random: Option<&mut Random>,
    ) -> Vec<BendDirection> {
        let mut directions = vec![0; self.embedding.dart_bound()];
        for node in (0..self.crowdable.len()).filter(|&node| self.crowdable[node]) {
            for darts in shape.darts_by_side(self.embedding, node) {
                let (mut agreement, mut best) = (0.0, (0.0, 0));
                for (index, &dart) in darts.iter().enumerate() {
                    let centre = (darts.len() - 1) as f64 / 2.0;
                    let noise = match &mut random {
                        Some(random) => random.random_range(-1.0..1.0) * NOISE,
                        None => 1e-3 * (index as f64 - centre),
                    };
                    agreement -= self.leaning(shape, dart) + noise;
                    if agreement > best.0 {
                        best = (agreement, index + 1);
                    }
                }
                for (index, &dart) in darts.iter().enumerate() {
                    directions[dart] = if index < best.1 { -1 } else { 1 };
                }
            }
        }
        directions
    }

    /// How much an end would rather turn left than right.
    fn leaning(&self, shape: &Shape, dart: usize) -> f64 {
        let is_taken = shape.bends[dart / 2].len() == 1 && shape.vertex_bends[twin(dart)] != 0;
        let own_bend = if is_taken { 0 } else { shape.first_bend(dart) };
        let heading = self.embedding.heading(dart);
        let drift = heading.map_or(0.0, |heading| heading - shape.directions[dart] as f64);
        (own_bend + 2 * shape.vertex_bends[dart]) as f64 + drift.clamp(-0.5, 0.5)
    }
}
