//! Spreads segments out, one dimension at a time (section 2, "Edge Nudging").
//!
//! In come wires that are a hair apart. A pass keeps the order of whatever stands side by side, so
//! no crossing is made or lost, and minimises length by network simplex. The paper's shared gap
//! variables would need a general linear program; instead, gaps that cannot be kept shrink evenly
//! beforehand, and slack is shared out afterwards. Beyond the paper: jogs are straightened, labels
//! and titles get room, and ports that their node cannot span fan in to it.

mod berths;
mod docks;
mod export;
mod fan;
mod frame;
mod gaps;
mod settle;
mod shrink;
mod start;
mod tags;
mod terms;
mod trunks;
mod wishes;

use docks::Docks;
use frame::Frame;
use terms::Terms;

use super::plane::{Dim, X};
use super::site::Site;
use super::wire::Wire;
use crate::model::{Fallback, Routing};

/// Fanning in one dimension calls for a pass in the other, which rarely fans again. Passes end
/// once they have moved this many rails, but not before their least number.
const MOST_FINAL_WORK: usize = 50_000;
const FINAL_PASSES: (usize, usize) = (8, 40);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The other dimension is still a matter of hairs, so nearness there means nothing.
    First,
    /// Jogs are pulled straight, and nodes may be left stretched.
    Rough,
    /// Nodes end at their sizes, and slack is shared out.
    Final,
}

pub(super) fn nudge(site: &Site, wires: Vec<Wire>, routing: &mut Routing) {
    let mut frame = Frame::new(site, wires);
    docks::grow_for_ports(&mut frame);
    let first = site.ranked.map_or(X, |dim| 1 - dim);
    let dims = [first, 1 - first];
    pass(&mut frame, dims[0], Stage::First);
    pass(&mut frame, dims[1], Stage::Rough);
    if berths::attach(&mut frame) {
        pass(&mut frame, dims[0], Stage::Rough);
        pass(&mut frame, dims[1], Stage::Rough);
    }
    let rails = frame.at.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let most = (MOST_FINAL_WORK / rails).clamp(FINAL_PASSES.0, FINAL_PASSES.1);
    let mut cramped = [false; 2];
    for (number, &dim) in dims.iter().cycle().take(most).enumerate() {
        let outcome = pass(&mut frame, dim, Stage::Final);
        cramped[dim] = outcome == Outcome::Cramped;
        if number > 0 && outcome != Outcome::Fanned {
            break;
        }
    }
    if cramped.contains(&true) {
        routing.fallbacks.push(Fallback::NarrowGaps);
    }
    export::export(&frame, routing);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Clean,
    /// Some gap is narrower than `edgesep`.
    Cramped,
    /// New segments wait for a pass in the other dimension.
    Fanned,
}

fn pass(frame: &mut Frame, dim: Dim, stage: Stage) -> Outcome {
    let docks = Docks::new(frame, dim);
    let mut terms = Terms::new(frame, dim);
    wishes::add(frame, &docks, stage, &mut terms);
    gaps::add(frame, &docks, stage, &mut terms);
    terms.merge_gaps();
    let cramped = !frame.is_full() && shrink::fit(&mut terms, frame.site.gap);
    let rails = frame.at[dim].len();
    frame.at[dim] = terms.solve(frame.site);
    if stage == Stage::Final {
        settle::share_slack(frame, &terms);
    }
    frame.at[dim].truncate(rails);
    let fanned = stage == Stage::Final && fan::restore_sizes(frame, &docks);
    frame.drop_flat_jogs(dim);
    match (fanned, cramped) {
        (true, _) => Outcome::Fanned,
        (_, true) => Outcome::Cramped,
        _ => Outcome::Clean,
    }
}
