//! Tries the best sketches with a quick order and quick coordinates, and places the winner.
//!
//! This is GLEE's B(w), with Brandes and Köpf's coordinates. They are pressed together first, so a
//! trial tells how narrow its drawing can be. The winner may then spread to the page's edge.

use super::balance::balance;
use super::baseline::Baseline;
use super::page::Page;
use super::profile::Profile;
use super::search::{Sketch, sketches};
use super::wrap::Columns;
use crate::geometry::Size;
use crate::model::Placement;
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::Hierarchy;
use crate::place::layered::order::{Order, order};
use crate::place::layered::place_ordered;

const TRIALS: usize = 5;
/// The share of the effort that a trial's order gets.
const QUICK: f64 = 0.1;
/// A large graph has one trial. Its order stands, and gets this share.
const WHEN_LARGE: f64 = 0.6;
/// By this share a drawing of nothing but long edges may be wider than it must be, to keep them smooth.
const EASE: f64 = 0.15;

struct Trial<'a> {
    ranks: &'a [usize],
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
    /// With the edge style and the effort that suit it.
    pub structure: Structure,
    pub ranks: Vec<usize>,
    pub placement: Placement,
    /// What it promises to be when wrapped.
    pub size: Size,
    /// For being harder to read than the ordinary drawing.
    pub price: f64,
}

/// The most promising arrangement for a page.
pub(crate) fn arrange(baseline: &Baseline, page: Page) -> Option<Arrangement> {
    Some(best(baseline, &sketches(baseline, page), page)?.place(baseline))
}

fn best<'a>(baseline: &Baseline, sketches: &'a [Sketch], page: Page) -> Option<Trial<'a>> {
    let (count, effort) = match baseline.is_large() {
        true => (1, WHEN_LARGE * baseline.effort_for(&sketches.first()?.ranks)),
        false => (TRIALS, QUICK),
    };
    let [quick, bare] = [effort, 0.0].map(|effort| variant(baseline.structure, effort, 0.0));
    let trials = sketches.iter().take(count).map(|sketch| {
        let hierarchy = Hierarchy::build(&quick, baseline.frame, &sketch.ranks);
        let order = order(&quick, &hierarchy, baseline.frame);
        let coordinates = Coordinates::new(&bare, baseline.frame, &hierarchy, &order, 0.0);
        let profile = baseline.corrected(Profile::placed(&coordinates));
        let columns = Columns::best(&quick, &profile, page);
        let ease = EASE * (1.0 - sketch.ranks.len() as f64 / hierarchy.vertices.len() as f64);
        // One point is kept back for rounding.
        let spare = (page.breadth(columns.size, ease) - columns.size.width - 1.0).max(0.0);
        Trial {
            ranks: &sketch.ranks,
            size: columns.size,
            wraps: !columns.cuts.is_empty(),
            breadth: profile.size().width + spare / (columns.cuts.len() + 1) as f64,
            cost: columns.cost(page) + baseline.price(&sketch.ranks, &order),
            hierarchy,
            order,
        }
    });
    trials.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

impl Trial<'_> {
    fn place(mut self, baseline: &Baseline) -> Arrangement {
        let mut structure =
            variant(baseline.structure, baseline.effort_for(self.ranks), self.breadth);
        // An arc over a long flow would swing out wider than its columns.
        if self.wraps && structure.options.edge_style == EdgeStyle::Curved {
            structure.options.edge_style = EdgeStyle::Spline;
        }

        if !baseline.is_large() {
            let thorough = order(&structure, &self.hierarchy, baseline.frame);
            if thorough.crossings <= self.order.crossings {
                self.order = thorough;
            }
        }
        balance(&structure, &self.hierarchy, &mut self.order);
        Arrangement {
            placement: place_ordered(&structure, self.hierarchy, &self.order),
            structure,
            ranks: self.ranks.to_vec(),
            size: self.size,
            price: baseline.price(self.ranks, &self.order),
        }
    }
}

/// A structure with a share of its effort, and a breadth to keep to.
fn variant(structure: &Structure, effort: f64, breadth: f64) -> Structure {
    let mut structure = structure.clone();
    structure.options.effort *= effort;
    structure.options.breadth = Some(breadth);
    structure
}
