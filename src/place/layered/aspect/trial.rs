//! Tries the best candidates with a quick order and quick coordinates, and places the winner.
//!
//! This is GLEE's B(w), with Brandes and Köpf's coordinates. They are pressed together first, so a
//! trial tells how narrow its drawing can be. The winner may then spread to the page's edge.

use super::balance::balance;
use super::baseline::Baseline;
use super::page::Page;
use super::profile::Profile;
use super::search::{Candidate, candidates};
use super::wrap::Columns;
use crate::geometry::Size;
use crate::model::options::EdgeStyle;
use crate::model::{PerNode, Placement};

use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::Hierarchy;
use crate::place::layered::order::{Order, order};
use crate::place::layered::{Settings, place_ordered};

/// Curves must not spoil the shape that was chosen for the page.
const OVERHANG_ON_PAGE: f64 = 4.0;

const TRIALS: usize = 5;
/// The share of the effort that a trial's order gets.
const QUICK: f64 = 0.1;
/// A large graph has one trial. Its order stands, and gets this share.
const WHEN_LARGE: f64 = 0.6;
/// By this share a drawing of nothing but long edges may be wider than it must be, to keep them smooth.
const EASE: f64 = 0.15;

struct Trial<'a> {
    ranks: &'a PerNode<usize>,
    hierarchy: Hierarchy,
    order: Order,
    /// With no room to spare in its widest layer, and wrapped.
    size: Size,
    /// The width to which each column may spread.
    breadth: f64,
    wraps: bool,
    cost: f64,
}

/// A placement that is ranked for a page.
pub(crate) struct Arrangement {
    pub ranks: PerNode<usize>,
    pub placement: Placement,
    /// What it promises to be when wrapped.
    pub size: Size,
    /// For being harder to read than the ordinary drawing.
    pub price: f64,
}

/// The most promising arrangement for a page.
pub(crate) fn arrange(baseline: &Baseline, page: Page) -> Option<Arrangement> {
    Some(best(baseline, &candidates(baseline, page), page)?.place(baseline))
}

fn best<'a>(baseline: &Baseline, candidates: &'a [Candidate], page: Page) -> Option<Trial<'a>> {
    let (count, effort) = match baseline.is_large() {
        true => (1, WHEN_LARGE * baseline.effort_for(&candidates.first()?.ranks)),
        false => (TRIALS, QUICK),
    };
    let structure = baseline.structure;
    let [quick, bare] = [effort, 0.0].map(|effort| settings(baseline, effort, 0.0));
    let trials = candidates.iter().take(count).map(|candidate| {
        let hierarchy = baseline.hierarchy_for(&candidate.ranks).into_owned();
        let order = order(structure, &hierarchy, quick);
        // Without clusters, layers that are pressed together are as wide as their estimate.
        let profile = baseline.corrected(if baseline.is_huge() && structure.clusters.is_empty() {
            Profile::estimated(structure, &hierarchy)
        } else {
            Profile::placed(&Coordinates::new(structure, &hierarchy, &order, bare, 0.0))
        });
        let columns = Columns::best(structure, &profile, page);
        let of_edges = 1.0 - candidate.ranks.len() as f64 / hierarchy.vertices.len() as f64;
        // A huge drawing may have no ordinary one to fall back on, so it must not be the wider.
        let ease = if baseline.is_huge() { 0.0 } else { EASE * of_edges };
        // One point is kept back for rounding.
        let spare = (page.breadth(columns.size, ease) - columns.size.width - 1.0).max(0.0);
        Trial {
            ranks: &candidate.ranks,
            size: columns.size,
            wraps: !columns.cuts.is_empty(),
            breadth: profile.size().width + spare / (columns.cuts.len() + 1) as f64,
            cost: columns.cost(page) + baseline.price(&candidate.ranks, &order),
            hierarchy,
            order,
        }
    });
    trials.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

impl Trial<'_> {
    fn place(mut self, baseline: &Baseline) -> Arrangement {
        let structure = baseline.structure;
        let mut settings = settings(baseline, baseline.effort_for(self.ranks), self.breadth);
        // An arc over a long flow would swing out wider than its columns.
        if self.wraps && settings.edge_style == EdgeStyle::Curved {
            settings.edge_style = EdgeStyle::Spline;
        }

        if !baseline.is_large() {
            let thorough = order(structure, &self.hierarchy, settings);
            if thorough.crossings <= self.order.crossings {
                self.order = thorough;
            }
        }
        balance(structure, &self.hierarchy, &mut self.order);
        Arrangement {
            placement: place_ordered(structure, self.hierarchy, &self.order, settings),
            ranks: self.ranks.clone(),
            size: self.size,
            price: baseline.price(self.ranks, &self.order),
        }
    }
}

/// With a share of the author's effort, and a breadth to keep to.
fn settings(baseline: &Baseline, share: f64, breadth: f64) -> Settings {
    let ordinary = Settings::of(&baseline.structure.options);
    Settings {
        effort: ordinary.effort * share,
        breadth: Some(breadth),
        overhang: OVERHANG_ON_PAGE,
        ..ordinary
    }
}
