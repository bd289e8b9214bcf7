//! Crossing reduction: orders the vertices of each layer so that few segments cross.
//!
//! Gansner et al. (1993), section 3, gives the start and the sweeps. Sifting takes the place of
//! its adjacent swaps, and what is left of the work budget goes to other starts and to annealing.
//! A large problem gets fewer sweeps, some of which sort by the layers on both sides.
//! A cluster's vertices stand together between its borders, clusters keep their order from layer
//! to layer, and flat edges and `ordering` are obeyed where they agree with that. The order that
//! the author knows from `dot` stands unless another has fewer crossings that show.

mod components;
mod count;
mod familiar;
mod precedence;
mod problem;
mod search;
mod sift;
mod sort;
mod start;

use std::cell::LazyCell;

use self::components::{Components, Weights};
use self::count::Counter;
use self::problem::{Arrangement, Problem};
use self::search::Candidate;
use self::start::Starts;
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
    let parts = Components::of(structure, hierarchy);
    let solve = |&index: &usize| {
        let problem = parts.problem(index, Weights::Steering);
        let starts = Starts::new(&problem);
        let search =
            |start| search::best(&problem, &starts, start, settings, structure.options.seed);
        let written = LazyCell::new(|| starts.as_written(problem::DOWN));
        let best = match familiar::arrangement(structure, hierarchy, &problem, &starts, || &written)
        {
            Some(familiar) => {
                unless_beaten(familiar, &parts.problem(index, Weights::Visible), search)
            }
            None => search(written.clone()),
        };
        (problem.vertices_in(&best.arrangement), best.cost)
    };
    let is_large = parts.count > 1 && hierarchy.vertices.len() >= PARALLEL_FROM;
    let (mut components, costs): (Vec<Vec<usize>>, Vec<i64>) =
        parallel::map(is_large, &Vec::from_iter(0..parts.count), solve).into_iter().unzip();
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

/// The familiar arrangement, or what a search from it finds, if that saves a `visible` crossing.
fn unless_beaten(
    familiar: Arrangement,
    visible: &Problem,
    search: impl Fn(Arrangement) -> Candidate,
) -> Candidate {
    let mut counter = Counter::default();
    let mut rate =
        |arrangement| Candidate { cost: counter.cost(visible, &arrangement), arrangement };
    let familiar = rate(familiar);
    let found = (familiar.cost > 0).then(|| rate(search(familiar.arrangement.clone()).arrangement));
    found.filter(|found| found.cost < familiar.cost).unwrap_or(familiar)
}
