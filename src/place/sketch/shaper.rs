//! The shape step (Brandes et al., section 3): a side for every end and the bends of every piece.
//!
//! In: a map and its costs. Out: a valid shape in the Kandinsky model. The flow is exact once each
//! end has been given the hand to which it may turn, so what is left is a search over hands: they
//! are read off the sketch, and then off the best shape so far, with its free choices redrawn.

use rand::RngExt;

use super::costs::Costs;
use super::links::Link;
use super::map::{Map, twin};
use super::network::{Hand, Network};
use super::ports::Ports;
use super::shape::Shape;
use super::winding::{Winding, angle};
use crate::model::structure::Structure;
use crate::random::Random;

/// The search outlasts this many rounds without gain.
const PATIENCE: usize = 2;
/// How far chance may outweigh an end's leaning; a bend counts 1.
const WHIM: f64 = 1.2;
/// All rounds together may handle this many darts, beyond the first two.
const DARTS_FOR_ROUNDS: f64 = 20_000.0;
/// The simplex's work for each dart in one round.
const WORK_FOR_A_DART: f64 = 1_000.0;
/// And its work on top of that, which lets small graphs reach the optimum.
const LEAST_WORK: f64 = 2e6;

pub(super) struct Shaper<'a> {
    pub map: &'a Map,
    pub costs: Costs,
    winding: Winding,
    /// The nodes that may have several ends on one side.
    pub crowdable: Vec<bool>,
    effort: f64,
}

impl<'a> Shaper<'a> {
    pub(super) fn following_sketch(structure: &Structure, links: &[Link], map: &'a Map) -> Self {
        let winding = Winding::of(structure, map, None);
        let is_sharp = |dart: usize| angle(map, &winding.directions, dart) == 0;
        let is_crowdable = |node| map.around(node).count() > 2 || map.around(node).any(is_sharp);
        Self {
            map,
            costs: Costs::with_sketch(structure, links, map),
            crowdable: (0..structure.nodes.len()).map(is_crowdable).collect(),
            winding,
            effort: structure.options.effort,
        }
    }

    /// `outside` is a dart of the outer face.
    pub(super) fn for_fewest_bends(
        structure: &Structure,
        links: &[Link],
        map: &'a Map,
        outside: Option<usize>,
    ) -> Self {
        let is_crowdable = |node: usize| map.around(node).count() > 4;
        Self {
            map,
            costs: Costs::without_sketch(structure, links, map),
            crowdable: (0..structure.nodes.len()).map(is_crowdable).collect(),
            winding: Winding::of(structure, map, outside),
            effort: structure.options.effort,
        }
    }

    /// The sketch's own shape, which is seldom valid.
    pub(super) fn rounded(&self) -> Shape {
        let directions = self.winding.directions.clone();
        let mut bends = vec![Vec::new(); directions.len() / 2];
        for dart in self.map.pieces() {
            let sketched = &self.costs.pieces[dart / 2].sketched;
            let missing = self.winding.turn(&directions, dart) - sketched.iter().sum::<i64>();
            bends[dart / 2].extend(sketched.iter().copied().chain(Shape::bends_for(missing)));
        }
        Shape { forks: vec![0; directions.len()], directions, bends }
    }

    /// The cheapest shape found from `start`.
    pub(super) fn search(&self, start: &Shape, random: &mut Random) -> Option<Shape> {
        let darts = self.map.dart_bound().max(1) as f64;
        let rounds = match self.crowdable.contains(&true) {
            true => 1 + (self.effort * DARTS_FOR_ROUNDS / darts) as usize,
            false => 0,
        };
        let (mut best, mut least) = self.solve(&self.hands(start, None), start)?;
        let mut idle = 0;
        for _ in 0..rounds {
            let (shape, cost) = self.solve(&self.hands(&best, Some(random)), &best)?;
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
            self.crowdable[self.map.origin(dart)] = true;
        }
        self.search(&shape, random)
    }

    /// The cheapest shape for the given hands, and its cost.
    pub(super) fn solve(&self, hands: &[Hand], near: &Shape) -> Option<(Shape, i64)> {
        let budget = self.effort * (LEAST_WORK + WORK_FOR_A_DART * self.map.dart_bound() as f64);
        Network::new(self.map, &self.winding, &self.costs, hands, near)
            .solve(budget as u64)
            .filter(|(shape, _)| shape.is_valid(self.map))
    }

    /// On each side of a node the first ends get the right hand and the rest the left, which always
    /// leaves a shape possible. The divide goes where it suits the most bends of `shape`.
    fn hands(&self, shape: &Shape, mut random: Option<&mut Random>) -> Vec<Hand> {
        let mut hands = vec![0; self.map.dart_bound()];
        for node in (0..self.crowdable.len()).filter(|&node| self.crowdable[node]) {
            for bundle in shape.bundles(self.map, node) {
                let (mut agreement, mut best) = (0.0, (0.0, 0));
                for (index, &dart) in bundle.iter().enumerate() {
                    let centre = (bundle.len() - 1) as f64 / 2.0;
                    let whim = match &mut random {
                        Some(random) => random.random_range(-1.0..1.0) * WHIM,
                        None => 1e-3 * (index as f64 - centre),
                    };
                    agreement -= self.leaning(shape, dart) + whim;
                    if agreement > best.0 {
                        best = (agreement, index + 1);
                    }
                }
                for (index, &dart) in bundle.iter().enumerate() {
                    hands[dart] = if index < best.1 { -1 } else { 1 };
                }
            }
        }
        hands
    }

    /// How much an end would rather turn left than right.
    fn leaning(&self, shape: &Shape, dart: usize) -> f64 {
        let is_taken = shape.bends[dart / 2].len() == 1 && shape.forks[twin(dart)] != 0;
        let own_bend = if is_taken { 0 } else { shape.first_bend(dart) };
        let heading = self.map.heading(dart);
        let drift = heading.map_or(0.0, |heading| heading - shape.directions[dart] as f64);
        (own_bend + 2 * shape.forks[dart]) as f64 + drift.clamp(-0.5, 0.5)
    }
}
