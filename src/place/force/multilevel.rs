//! Multilevel spring-electrical placement (Hu, "Efficient and High Quality Force-Directed Graph
//! Drawing", 2005), in O(n log n).
//!
//! Takes a connected graph. It is halved until stress can place it, and each finer level starts from
//! the coarser and settles. Unlike the paper, springs resist being shortened, and the strength of
//! repulsion is set anew in each round to balance them, so `len` keeps its meaning.

use rand::seq::SliceRandom;

use super::repulsion::repulsion;
use super::springs::{Spring, Springs};
use super::stress::{Stress, jitter};
use crate::geometry::{Point, Vec2};
use crate::random::Random;
use crate::solve::connected_components;

const COARSEST: usize = 120;
const ROUNDS: usize = 50;
const FIRST_STEP: f64 = 0.8;
/// How hard repulsion draws springs beyond their length.
const TENSION: f64 = 0.8;
const COOLING: f64 = 0.94;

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
    let mut step = FIRST_STEP * springs.mean_length();
    for (point, _) in points.iter_mut().zip(pinned).filter(|(_, pinned)| !**pinned) {
        *point += jitter(random) * (1e-3 * step);
    }
    for _ in 0..ROUNDS {
        let pushes = repulsion(points);
        // The work that each kind of force would do if the drawing grew.
        let outwards = (points.iter().zip(&pushes)).map(|(&p, push)| (p - points[0]).dot(*push));
        let inwards = springs.all().map(|(_, s)| s.weight.sqrt() * s.length * TENSION);
        let strength = inwards.sum::<f64>() / outwards.sum::<f64>().max(1e-12);
        for node in (0..points.len()).filter(|&node| !pinned[node]) {
            let pull = |spring: &Spring| {
                let way = (points[spring.other] - points[node]) / spring.length;
                let slack = 1.0 / way.hypot2().max(0.01);
                way * ((way.hypot() - slack) * spring.weight.sqrt())
            };
            let force = springs.at(node).iter().map(pull).sum::<Vec2>() + pushes[node] * strength;
            points[node] += force * (step / force.hypot().max(1e-12));
        }
        step *= COOLING;
    }
}
