//! Topologies with few crossings for a graph that comes without a sketch. Not in the paper.
//!
//! The graph's core is placed by stress and planarised like any sketch, and its bundles and nodes
//! are reinserted while that saves crossings. The best of a few tries get their chains and trees
//! back, each with a choice of outer faces.

use super::PARALLEL_FROM;
use super::admissible::Sketch;
use super::bundles::Bundle;
use super::embedding::Embedding;
use super::insert::Inserter;
use super::planarise::planarise;
use super::reduce::Core;
use crate::geometry::Point;
use crate::model::SketchFailure;
use crate::model::structure::Structure;
use crate::parallel;
use crate::place::force;
use crate::random::{Random, seeded};
use crate::solve::Budget;

const MAX_TRIES: u64 = 12;
/// So many tries run side by side, on any number of threads.
const TRIES_AT_ONCE: u64 = 2;
/// No new try starts after this much work, counted in looks at a dart.
const WORK_FOR_TRIES: Budget = Budget::of(600_000);
/// The work that stress takes for a pair of nodes.
const WORK_FOR_A_PAIR: u64 = 20;
const MAX_TOPOLOGIES: usize = 6;
/// All topologies after the first may have this many darts together.
const DARTS_FOR_TOPOLOGIES: Budget = Budget::of(3000);

/// Embeddings with equally few crossings, each with a dart of its outer face unless it is a tree.
pub(super) fn topologies(
    structure: &Structure,
    bundles: &[Bundle],
) -> Result<Vec<(Embedding, Option<usize>)>, SketchFailure> {
    let core = Core::of(structure, bundles);
    let mut choices = Vec::new();
    for mut embedding in least_crossed(structure, &core)? {
        core.restore_chains(&mut embedding);
        choices.push((core.outsides(structure, &embedding), embedding));
    }
    let mut topologies = Vec::new();
    let mut allowance = DARTS_FOR_TOPOLOGIES.times(structure.options.effort);
    for rank in 0..MAX_TOPOLOGIES {
        for (outsides, embedding) in &choices {
            let outside = outsides.get(rank).copied();
            let is_wanted = topologies.len() < MAX_TOPOLOGIES && !allowance.is_spent();
            if topologies.is_empty() || is_wanted && outside.is_some() {
                let mut embedding = embedding.clone();
                core.restore_trees(&mut embedding, outside);
                allowance.spend(embedding.dart_bound() as u64);
                topologies.push((embedding, outside));
            }
        }
    }
    Ok(topologies)
}

fn least_crossed(structure: &Structure, core: &Core) -> Result<Vec<Embedding>, SketchFailure> {
    let (mut best, mut least) = (Vec::new(), usize::MAX);
    let mut budget = WORK_FOR_TRIES.times(structure.options.effort);
    for first in (0..MAX_TRIES).step_by(TRIES_AT_ONCE as usize) {
        let attempt = |number| embed(structure, core, &mut seeded(structure.options.seed, number));
        let is_large = structure.size() >= PARALLEL_FROM;
        let mut failure = None;
        for outcome in parallel::map(is_large, first..first + TRIES_AT_ONCE, attempt) {
            let Ok((embedding, work)) = outcome else {
                failure = outcome.err();
                continue;
            };
            budget.spend(work);
            let crossings = embedding.crossings();
            if crossings < least {
                (best, least) = (vec![embedding], crossings);
            } else if crossings == least {
                best.push(embedding);
            }
        }
        let has_enough = least == 0 && best.len() >= MAX_TOPOLOGIES;
        match failure {
            Some(cause) if best.is_empty() => return Err(cause),
            None if !has_enough && !budget.is_spent() => {}
            _ => break,
        }
    }
    Ok(best)
}

/// One try at an embedding of the core, and the work that it took.
fn embed(
    structure: &Structure,
    core: &Core,
    random: &mut Random,
) -> Result<(Embedding, u64), SketchFailure> {
    let points = place(core, structure, random);
    let sketch = Sketch::straight(structure, points, core.bundles.iter().copied(), random);
    let mut embedding = planarise(structure, &sketch)?;
    let mut inserter = Inserter::new(structure, &mut embedding);
    inserter.complete(&core.bundles);
    let work = inserter.improve(&core.bundles, &core.nodes, random);
    Ok((embedding, work + WORK_FOR_A_PAIR * (core.nodes.len() as u64).pow(2)))
}

/// Places the nodes by stress, with an unseen hub that holds each cluster together, and turns
/// them so that bundles run along the axes as far as they can.
fn place(core: &Core, structure: &Structure, random: &mut Random) -> Vec<Option<Point>> {
    let mut slot_of = vec![0; structure.nodes.len()];
    (0..).zip(&core.nodes).for_each(|(slot, &node)| slot_of[node] = slot);
    let bundles = core.bundles.iter().map(|&(_, [a, b])| (slot_of[a], slot_of[b]));
    let owners = core.nodes.iter().map(|&node| structure.nodes.raw[node].cluster);
    let owners = owners.chain(structure.clusters.iter().map(|cluster| cluster.parent));
    let spokes = (0..).zip(owners);
    let spokes = spokes.filter_map(|(slot, owner)| Some((slot, core.nodes.len() + owner?.index())));
    let springs: Vec<_> = bundles.clone().chain(spokes).collect();
    let mut at = force::place_points(core.nodes.len() + structure.clusters.len(), &springs, random);

    force::align_with_axes(&mut at, bundles);
    let mut points = vec![None; structure.nodes.len()];
    for (&node, point) in core.nodes.iter().zip(at) {
        points[node] = Some(point);
    }
    points
}
