//! Crossing reduction: orders the vertices of each layer so that few segments cross.
//!
//! Gansner et al. (1993), section 3, gives the start and the sweeps. Sifting takes the place of
//! its adjacent swaps, and what is left of the work budget goes to other starts and to annealing.
//! A cluster's vertices stand together between its borders, clusters keep their order from layer
//! to layer, and flat edges and `ordering` are obeyed where they agree with that. The order that
//! follows the input stands unless another is strictly better.

mod components;
mod count;
mod precedence;
mod problem;
mod search;
mod sift;
mod sort;
mod start;

use self::problem::Problem;
use super::Settings;
use super::frame::Frame;
use super::hierarchy::Hierarchy;
use crate::model::structure::Structure;
use crate::parallel;
use crate::solve::Buckets;

/// Threads pay for themselves from this many vertices.
const PARALLEL_FROM: usize = 2_000;

pub(super) struct Order {
    /// The vertices of each layer, from left to right.
    pub layers: Buckets<usize>,
    /// The index of each vertex in its layer.
    pub place: Vec<usize>,
    /// What the order costs at most, in crossings of two ordinary edges.
    pub crossings: f64,
}

/// Components stand side by side, as `dot` puts them: from the left, or from the bottom.
pub(super) fn order(structure: &Structure, hierarchy: &Hierarchy, settings: Settings) -> Order {
    let problems = components::problems(structure, hierarchy);
    let solve = |problem: &Problem| {
        let best = search::best(problem, settings, structure.options.seed);
        (problem.vertices_in(&best.arrangement), best.cost)
    };
    let is_large = problems.len() > 1 && hierarchy.vertices.len() >= PARALLEL_FROM;
    let (mut components, costs): (Vec<Vec<usize>>, Vec<i64>) =
        parallel::map(is_large, &problems, solve).into_iter().unzip();
    if Frame::new(structure.options.flow).is_sideways() {
        components.reverse();
    }
    let by_layer =
        components.iter().flatten().map(|&vertex| (hierarchy.vertices[vertex].layer, vertex));
    let layers = Buckets::new(hierarchy.layers(), by_layer);
    let mut place = vec![0; hierarchy.vertices.len()];
    for layer in 0..hierarchy.layers() {
        layers[layer].iter().enumerate().for_each(|(index, &vertex)| place[vertex] = index);
    }
    Order { layers, place, crossings: costs.iter().sum::<i64>() as f64 / problem::CROSSING as f64 }
}
