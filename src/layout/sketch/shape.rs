//! The shape step (Brandes et al., section 3): a side for every end and the bends of every piece.
//!
//! In: a map and its costs. Out: a valid shape in the Kandinsky model. The flow is exact once each
//! end has been given the hand to which it may turn, so what is left is a search over hands: they
//! are read off the sketch, and then off the best shape so far, with its free choices redrawn.

use rand::RngExt;

use super::costs::Costs;
use super::map::{Map, Strand, twin};
use super::network::{Hand, Network};
use super::winding::{Winding, angle};
use crate::geometry::Side;
use crate::random::Random;

/// The search ends after this many rounds without gain.
const PATIENCE: usize = 3;
/// How far chance may outweigh an end's leaning; a bend counts 1.
const WHIM: f64 = 1.2;
/// All rounds together may handle this many darts, beyond the first two.
const DARTS_FOR_ROUNDS: f64 = 20_000.0;
/// The simplex's work for each dart in one round.
const WORK_FOR_A_DART: f64 = 20_000.0;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Shape {
    /// For each dart, in quarter turns from east.
    pub directions: Vec<i64>,
    /// For each piece, along its even dart: 1 turns left and -1 right.
    pub bends: Vec<Vec<i64>>,
    /// For each dart: its first bend if that pays for a 0° angle (a vertex bend), else 0.
    pub forks: Vec<i64>,
}

pub(super) fn side_of(direction: i64) -> Side {
    Side::East.turned((direction % 4) as i32)
}

impl Shape {
    /// The sketch's shape, which is seldom valid.
    pub(super) fn rounded(map: &Map, winding: &Winding, costs: &Costs) -> Self {
        let mut bends = vec![Vec::new(); map.dart_bound() / 2];
        for dart in map.pieces() {
            let sketched = &costs.pieces[dart / 2].sketched;
            let missing = winding.turn(&winding.directions, dart) - sketched.iter().sum::<i64>();
            bends[dart / 2].extend(sketched.iter().copied().chain(Self::bends_for(missing)));
        }
        Self {
            directions: winding.directions.clone(),
            bends,
            forks: vec![0; map.dart_bound()],
        }
    }

    pub(super) fn bends_for(turn: i64) -> impl Iterator<Item = i64> {
        std::iter::repeat_n(turn.signum(), turn.unsigned_abs() as usize)
    }

    pub(super) fn side(&self, dart: usize) -> Side {
        side_of(self.directions[dart])
    }

    /// The way a dart turns first, or 0 if it runs straight.
    fn first_bend(&self, dart: usize) -> i64 {
        let bends = &self.bends[dart / 2];
        match dart % 2 {
            0 => bends.first().copied().unwrap_or(0),
            _ => -bends.last().unwrap_or(&0),
        }
    }

    /// The darts of a vertex, side by side. Those of one side are in counterclockwise order.
    pub(super) fn bundles(&self, map: &Map, vertex: usize) -> Vec<Vec<usize>> {
        let mut darts: Vec<usize> = map.around(vertex).collect();
        let is_apart = |dart: usize| angle(map, &self.directions, dart) > 0;
        let start = darts.iter().position(|&dart| is_apart(map.previous(dart)));
        darts.rotate_left(start.unwrap_or(0));
        let bundles = darts.split_inclusive(|&dart| is_apart(dart));
        bundles.map(<[usize]>::to_vec).collect()
    }

    /// Whether a drawing has this shape: faces close, each 0° angle has a bend of its own,
    /// strands go straight through junctions, and borders are boxes.
    pub(super) fn is_valid(&self, map: &Map) -> bool {
        let angle = |dart: usize| angle(map, &self.directions, dart);
        let turn = |dart: usize| {
            let along_even: i64 = self.bends[dart / 2].iter().sum();
            if dart % 2 == 0 {
                along_even
            } else {
                -along_even
            }
        };
        let is_sound = |dart: usize| {
            let (fork, bends) = (self.forks[dart], &self.bends[dart / 2]);
            let payers = i64::from(fork == -1) + i64::from(self.forks[map.next(dart)] == 1);
            let is_border = matches!(map.strand(dart), Strand::Border(_));
            angle(dart) >= i64::from(!map.is_node(map.origin(dart)))
                && payers == i64::from(angle(dart) == 0)
                && (fork == 0 || fork == self.first_bend(dart))
                && fork.abs() + self.forks[twin(dart)].abs() <= bends.len() as i64
                && side_of(self.directions[dart] + turn(dart) + 2) == self.side(twin(dart))
                && !(is_border && bends.contains(&-1))
        };
        let rotation = |&start: &usize| map.face(start).map(|on| turn(on) + 2 - angle(on)).sum();
        let rotations: Vec<i64> = map.faces().1.iter().map(rotation).collect();
        map.darts().all(is_sound) && rotations.iter().all(|rotation| rotation.abs() == 4)
    }
}

/// Looks for the cheapest shape of a map.
pub(super) struct Shaper<'a> {
    pub map: &'a Map,
    pub winding: Winding,
    pub costs: Costs,
    /// The nodes that may have several ends on one side.
    pub crowdable: Vec<bool>,
    pub effort: f64,
}

impl Shaper<'_> {
    /// The best shape found from `start`, and its cost.
    pub(super) fn search(&self, start: &Shape, random: &mut Random) -> Option<(Shape, i64)> {
        let darts = self.map.dart_bound().max(1) as f64;
        let rounds = 2 + (self.effort * DARTS_FOR_ROUNDS / darts) as usize;
        let mut best = self.solve(&self.hands(start, None), start)?;
        let mut idle = 0;
        for _ in 1..rounds {
            if idle >= PATIENCE || !self.crowdable.contains(&true) {
                break;
            }
            let found = self.solve(&self.hands(&best.0, Some(random)), &best.0)?;
            idle = if found.1 < best.1 { 0 } else { idle + 1 };
            if found.1 < best.1 || found.1 == best.1 && best.0 != *start {
                best = found;
            }
        }
        Some(best)
    }

    pub(super) fn solve(&self, hands: &[Hand], near: &Shape) -> Option<(Shape, i64)> {
        let budget = self.effort * WORK_FOR_A_DART * self.map.dart_bound() as f64;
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
