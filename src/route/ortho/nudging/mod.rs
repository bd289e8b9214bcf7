//! Spreads segments out, one dimension at a time (section 2, "Edge Nudging").
//!
//! In come ordered routes, whose segments are an epsilon apart. A pass keeps the order of whatever
//! stands side by side, so no crossing is made or lost, and minimises the `objective` by network
//! simplex. The paper's shared distance variables would need a general linear program; instead,
//! separations that cannot be kept shrink evenly beforehand, and `even_gaps` shares out the slack.
//! Beyond the paper: jogs are straightened, labels and titles get room, and ports that their node
//! cannot span fan in to it.

mod constraints;
mod drawing;
mod even_gaps;
mod export;
mod fan;
mod label_boxes;
mod label_positions;
mod objective;
mod objects;
mod port_spacing;
mod ports;
mod problem;
mod ranks;
mod separations;
mod shrink;
mod slack;
mod start;
mod trunks;

use std::collections::BTreeSet;

use drawing::Drawing;
use ports::SidePorts;
use problem::Problem;

use super::input::Input;
use super::plane::{Dim, X};
use super::route::OrthoRoute;
use crate::model::{Fallback, Routing};

/// Fanning in one dimension calls for a pass in the other, which rarely fans again. Passes end
/// once they have moved this many variables, but not before their least number.
const MOST_FINAL_WORK: usize = 50_000;
const FINAL_PASSES: (usize, usize) = (8, 40);
/// From this pass on jogs stay, so that straightening and fanning do not take turns for ever.
const LAST_STRAIGHTENING: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Segments are still an epsilon apart in the other dimension, so nearness there means nothing.
    First,
    /// Jogs are pulled straight, and nodes may be left stretched.
    Rough,
    /// Nodes end at their sizes, and slack is shared out.
    Final,
}

pub(super) fn nudge(input: &Input, routes: Vec<OrthoRoute>, routing: &mut Routing) {
    let mut drawing = Drawing::new(input, routes);
    ports::grow_for_ports(&mut drawing);
    let first = input.policy.rank_dim.map_or(X, |dim| 1 - dim);
    let dims = [first, 1 - first];
    // Planned routes come spread out and straightened.
    if !drawing.routes.iter().all(|route| input.is_planned(route.edge)) {
        pass(&mut drawing, dims[0], Stage::First);
        pass(&mut drawing, dims[1], Stage::Rough);
    }
    if label_positions::attach(&mut drawing) {
        pass(&mut drawing, dims[0], Stage::Rough);
        pass(&mut drawing, dims[1], Stage::Rough);
    }
    let vars = drawing.at.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let most = (MOST_FINAL_WORK / vars).clamp(FINAL_PASSES.0, FINAL_PASSES.1);
    // Only what the last pass in each dimension settles for is in the drawing.
    let mut fallbacks = [Vec::new(), Vec::new()];
    let mut settled = [false; 2];
    let mut has_new_jogs = [false; 2];
    for (number, &dim) in dims.iter().cycle().take(most).enumerate() {
        // A port that has fanned in may undo a jog further on.
        if has_new_jogs[dim] && number < LAST_STRAIGHTENING {
            pass(&mut drawing, dim, Stage::Rough);
        }
        let outcome = pass(&mut drawing, dim, Stage::Final);
        fallbacks[dim] = outcome.fallbacks;
        (settled[dim], has_new_jogs[dim]) = (true, outcome.fanned);
        if outcome.fanned {
            settled = [false; 2];
        } else if settled == [true; 2] {
            break;
        }
    }
    routing.fallbacks.extend(fallbacks.into_iter().flatten().collect::<BTreeSet<_>>());
    export::export(&drawing, routing);
}

struct Outcome {
    /// New segments or sizes wait for a pass in each dimension.
    fanned: bool,
    fallbacks: Vec<Fallback>,
}

fn pass(drawing: &mut Drawing, dim: Dim, stage: Stage) -> Outcome {
    let sides = SidePorts::new(drawing, dim);
    let mut problem = Problem::new(drawing, dim);
    constraints::add(drawing, &sides, stage, &mut problem);
    separations::add(drawing, &sides, stage, &mut problem);
    problem.merge_separations();
    let mut fallbacks = Vec::new();
    if !drawing.boxes_move() && shrink::fit(&mut problem, drawing.input.gap) {
        fallbacks.push(Fallback::NarrowGaps);
    }
    if sides.are_crowded(drawing.input.gap) {
        fallbacks.push(Fallback::CrowdedPorts);
    }
    let vars = drawing.at[dim].len();
    drawing.at[dim] = problem.solve(drawing.input).unwrap_or_else(|| {
        fallbacks.push(Fallback::NotNudged);
        problem.now.clone()
    });
    if stage == Stage::Final {
        slack::share_slack(drawing, &problem);
    }
    drawing.at[dim].truncate(vars);
    let fanned = stage == Stage::Final && fan::restore_sizes(drawing, &sides);
    drawing.drop_flat_jogs(dim);
    Outcome { fanned, fallbacks }
}
