//! The layered engine, ranked to fit a page.
//!
//! Nachmanson, Robertson and Lee, "Drawing Graphs with GLEE" (2007), section 2. A bound on the
//! width of layers can only make a drawing narrower, so long flows are also wrapped into columns,
//! and unconnected parts are packed. Of all arrangements, the one with the largest text on the page
//! wins, with a price on what makes it harder to read. Gaps are never widened to reach a shape.
//!
//! Sizes are in the engine's coordinates: width lies across the flow, and height along it.

mod balance;
mod baseline;
mod page;
mod parts;
mod profile;
mod ranking;
mod search;
#[cfg(test)]
mod tests;
mod trial;
mod wrap;

use self::baseline::{Baseline, Drawn};
use self::page::Page;
use super::rank;
use crate::diagram::structure::Structure;
use crate::layout::Layout;
use crate::warnings::Warnings;

/// Up to this many nodes, a graph of several parts is arranged both as one and part by part.
const BOTH_WAYS_UP_TO: usize = 300;
/// How often a drawing that just overruns `size` is made again for a smaller page.
const RETRIES: usize = 2;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    let mut structure = structure.clone();
    structure.options.stretch = None;
    let page = Page::of(&structure.options);
    let parts = parts::split(&structure);
    if parts.len() > 1 && structure.options.pack.is_some() {
        return parts::draft(&structure, &parts, page, warnings).layout;
    }
    let ranks = rank::rank(&structure);
    let small = structure.nodes.len() <= BOTH_WAYS_UP_TO;
    if parts.len() > 1 && !small && page.is_too_wide(profile::narrowest(&structure, &ranks)) {
        return parts::draft(&structure, &parts, page, warnings).layout;
    }
    let whole = fit(&structure, ranks, page, warnings);
    if parts.len() == 1 || !small || whole.kept {
        return whole.layout;
    }
    let packed = parts::draft(&structure, &parts, page, warnings);
    packed.or_better(whole, page).layout
}

/// The best drawing of a graph as one. `ranks` are its ordinary ranks.
fn fit(structure: &Structure, ranks: Vec<usize>, page: Page, warnings: &mut Warnings) -> Drawn {
    let (baseline, mut best) = Baseline::draw(structure, ranks, warnings);
    if page.suits(best.size) {
        return Drawn { kept: true, ..best };
    }
    let mut aim = page;
    for _ in 0..=RETRIES {
        let sketches = search::sketches(&baseline, aim);
        let Some(trial) = trial::best(&baseline, &sketches, aim) else {
            break;
        };
        let promised = trial.size;
        let drawn = trial.draw(&baseline, aim, warnings);
        let tighter = aim.tightened(promised, drawn.size);
        best = best.or_better(drawn, page);
        match tighter {
            Some(tighter) if !page.holds(best.size) => aim = tighter,
            _ => break,
        }
    }
    best
}
