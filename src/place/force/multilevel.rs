//! Multilevel spring-electrical placement (Hu, "Efficient and High Quality Force-Directed Graph
//! Drawing", 2005), in O(n log n).
//!
//! Takes a connected graph. It is halved until stress can place it, and each finer level starts from
//! the coarser and settles. Unlike the paper, springs resist being shortened, and the strength of
//! repulsion is set anew each time to balance them, so `len` keeps its meaning.

use rand::seq::SliceRandom;

use super::repulsion::repulsion;
use super::springs::{Spring, Springs};
use super::stress::{Stress, jitter};
use crate::geometry::{Point, Vec2};
use crate::random::Random;
use crate::solve::connected_components;

const COARSEST: usize = 120;
/// A graph of [`LARGE`] nodes or more gets the least number of rounds. A smaller one gets more: they
/// cost little, and the coarse levels decide the overall shape.
const ROUNDS: (f64, f64) = (36.0, 150.0);
const LARGE: f64 = 10_000.0;
/// In lengths of a spring.
const STEPS: (f64, f64) = (0.4, 0.03);
/// The share of its last move that a node repeats.
const MOMENTUM: f64 = 0.5;
/// Repulsion costs most and changes slowly, so it is reckoned once in this many rounds.
const ROUNDS_PER_REPULSION: usize = 2;
/// How hard repulsion draws springs beyond their length.
const TENSION: f64 = 1.3;

pub(super) fn place(springs: &Springs, random: &mut Random) -> Vec<Point> {
    let mut levels: Vec<(Vec<usize>, Springs)> = Vec::new();
    loop {
        let finest = levels.last().map_or(springs, |(_, coarse)| coarse);
        if finest.node_count() <= COARSEST {
            break;
        }
        levels.push(coarsen(finest, random));
    }
    let coarsest = levels.last().map_or(springs, |(_, coarse)| coarse);
    let mut points = Stress::new(coarsest).place(random);
    while let Some((groups, _)) = levels.pop() {
        let finer = levels.last().map_or(springs, |(_, coarse)| coarse);
        let spread = finer.mean_length() / 2.0;
        let near = |&group: &usize| points[group] + jitter(random) * spread;
        points = groups.iter().map(near).collect();
        finer.scale_to_fit(&mut points);
        settle(finer, &mut points, &vec![false; groups.len()], random);
    }
    points
}

/// The group of each node, and the graph of the groups. Nodes pair up with a neighbour, or failing
/// that with another neighbour of a neighbour, so that stars shrink as fast as meshes.
fn coarsen(springs: &Springs, random: &mut Random) -> (Vec<usize>, Springs) {
    let count = springs.node_count();
    let mut order: Vec<usize> = (0..count).collect();
    order.shuffle(random);
    let mut partners: Vec<usize> = (0..count).collect();
    for &node in &order {
        let single = |other: &usize| partners[*other] == *other;
        let free = springs.at(node).iter().map(|s| s.other).filter(single);
        if single(&node)
            && let Some(other) = free.min_by_key(|&other| springs.at(other).len())
        {
            (partners[node], partners[other]) = (other, node);
        }
    }
    for &hub in &order {
        let others = springs.at(hub).iter().map(|spring| spring.other);
        let singles: Vec<usize> = others.filter(|&other| partners[other] == other).collect();
        for pair in singles.chunks_exact(2) {
            (partners[pair[0]], partners[pair[1]]) = (pair[1], pair[0]);
        }
    }
    let (groups, group_count) = connected_components(count, partners.into_iter().enumerate());
    let coarse = springs.all().map(|(node, spring)| {
        let coarse = Spring {
            other: groups[spring.other],
            length: spring.length * std::f64::consts::SQRT_2,
            weight: spring.weight,
        };
        (groups[node], coarse)
    });
    let coarse = Springs::new(group_count, coarse);
    (groups, coarse)
}

/// Moves every node that is not pinned along its force, by a step that shrinks.
pub(super) fn settle(
    springs: &Springs,
    points: &mut [Point],
    pinned: &[bool],
    random: &mut Random,
) {
    let mut step = STEPS.0 * springs.mean_length();
    for (point, _) in points.iter_mut().zip(pinned).filter(|(_, pinned)| !**pinned) {
        *point += jitter(random) * (1e-3 * step);
    }
    let rounds = (ROUNDS.0 * libm::pow(LARGE / points.len() as f64, 0.4)).clamp(ROUNDS.0, ROUNDS.1);
    let cooling = libm::pow(STEPS.1 / STEPS.0, 1.0 / rounds);
    // The work that each kind of force would do if the drawing grew is made equal.
    let inwards: f64 = springs.all().map(|(_, s)| s.weight.sqrt() * s.length * TENSION).sum();
    let (mut pushes, mut strength) = (Vec::new(), 0.0);
    let mut speeds = vec![Vec2::ZERO; points.len()];
    for round in 0..rounds as usize {
        if round % ROUNDS_PER_REPULSION == 0 {
            pushes = repulsion(points);
            let outwards =
                (points.iter().zip(&pushes)).map(|(&p, push)| (p - points[0]).dot(*push));
            strength = inwards / outwards.sum::<f64>().max(1e-12);
        }
        for node in (0..points.len()).filter(|&node| !pinned[node]) {
            let pull = |spring: &Spring| {
                let way = (points[spring.other] - points[node]) / spring.length;
                let slack = 1.0 / way.hypot2().max(0.01);
                way * ((way.hypot() - slack) * spring.weight.sqrt())
            };
            let force = springs.at(node).iter().map(pull).sum::<Vec2>() + pushes[node] * strength;
            speeds[node] = speeds[node] * MOMENTUM + force * (step / force.hypot().max(1e-12));
            points[node] += speeds[node];
        }
        step *= cooling;
    }
}
