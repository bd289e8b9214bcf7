//! Looks for rankings that suit the page, judging each by its layers alone.
//!
//! GLEE bisects on the width bound. The shape is not monotone in the bound, so every ranking met
//! on the way is kept. Annealing then tries the heights around the best of them.

use super::baseline::Baseline;
use super::page::Page;
use super::profile::Profile;
use super::ranking::{self, Ranks, Tasks};
use super::wrap::Columns;
use crate::geometry::Size;
use crate::model::PerNode;
use crate::solve::Budget;
use crate::sort::SortByNumber;

// The constants were tuned on the north, rome and zoo graphs.
/// For a small graph, and for a large one.
const BISECTIONS: [usize; 2] = [7, 4];
const MOST_HEIGHTS: [usize; 2] = [10, 3];
/// Each height differs from the last by one rank in this many.
const STRIDE: i64 = 12;
/// Lower heights are tried until one costs this much more than the best.
const SETBACK: f64 = 0.03;
/// Annealing a small graph gets the first figure for each node and edge; a large one gets a flat
/// sum and the second figure.
const WORK_WHEN_SMALL: f64 = 1_000.0;
const WORK_WHEN_LARGE: (f64, f64) = (2e5, 60.0);
/// Where `minlen` leaves more empty ranks than this for each node, the ranks stay as they are.
const MOST_RANKS_PER_NODE: usize = 20;

/// A ranking of the nodes, and what it is likely to cost.
pub(super) struct Candidate {
    pub ranks: PerNode<usize>,
    pub cost: f64,
    /// When it is not wrapped.
    size: Size,
}

/// The cheapest come first.
pub(super) fn candidates(baseline: &Baseline, page: Page) -> Vec<Candidate> {
    let structure = baseline.structure;
    let mut search = Search {
        baseline,
        page,
        tasks: Tasks::new(structure, &baseline.ranks, &baseline.hierarchy),
        candidates: Vec::new(),
    };
    let ordinary = search.consider(search.tasks.ordinary.clone());
    if let Some(ordinary) = ordinary
        && ranking::height(&ordinary.ranks) as usize <= MOST_RANKS_PER_NODE * structure.nodes.len()
    {
        let start = search.bisect(ordinary);
        search.vary_height(&start);
    }
    search.candidates.sort_by_number(|candidate| candidate.cost);
    search.candidates
}

struct Search<'a> {
    baseline: &'a Baseline<'a>,
    page: Page,
    tasks: Tasks<'a>,
    candidates: Vec<Candidate>,
}

/// A ranking of the tasks, with its size and cost when it is not wrapped.
struct Rated {
    ranks: Ranks,
    size: Size,
    cost: f64,
}

impl Search<'_> {
    /// Keeps a ranking as a candidate, unless its edges are too long to draw in time.
    fn consider(&mut self, mut ranks: Ranks) -> Option<Rated> {
        let (baseline, structure) = (self.baseline, self.baseline.structure);
        let of_nodes = if ranks == self.tasks.ordinary {
            baseline.ranks.clone()
        } else {
            self.tasks.stagger_leaves(&mut ranks);
            self.tasks.of_nodes(&ranks)
        };
        if !baseline.affords(&of_nodes) {
            return None;
        }
        let price = baseline.price_of_ranks(&of_nodes);
        let known = self.candidates.iter().find(|candidate| candidate.ranks == of_nodes);
        let size = known.map(|known| known.size).unwrap_or_else(|| {
            let profile = Profile::estimated(structure, &baseline.hierarchy_for(&of_nodes));
            let profile = baseline.corrected(profile);
            let cost = Columns::best(structure, &profile, self.page).cost(self.page) + price;
            self.candidates.push(Candidate { ranks: of_nodes, cost, size: profile.size() });
            profile.size()
        });
        Some(Rated { ranks, size, cost: self.page.cost(size) + price })
    }

    /// Returns the best ranking met.
    fn bisect(&mut self, ordinary: Rated) -> Rated {
        if !self.page.is_too_wide(ordinary.size) {
            return ordinary;
        }
        let (mut low, mut high) = (
            self.tasks.widest().max(self.page.width_for(ordinary.size.height) / 2.0),
            ordinary.size.width,
        );
        let mut best = ordinary;
        for _ in 0..BISECTIONS[usize::from(self.baseline.is_large())] {
            let bound = (low * high).sqrt();
            let ranks = ranking::schedule(&self.tasks, bound);
            let rated = self.consider(ranking::demote(&self.tasks, ranks, bound));
            match &rated {
                Some(rated) if self.page.is_too_wide(rated.size) => high = bound,
                _ => low = bound,
            }
            best = rated.filter(|rated| rated.cost < best.cost).unwrap_or(best);
        }
        best
    }

    /// Anneals at the height of `start`, one above, and lower ones for as long as that pays.
    fn vary_height(&mut self, start: &Rated) {
        let mut height = ranking::height(&start.ranks);
        let pitch = (start.size.height + self.baseline.structure.options.rank_gap) / height as f64;
        let stride = (height / STRIDE).max(1);
        self.anneal(&start.ranks, height + stride, pitch);
        let (mut ranks, mut least) = (start.ranks.clone(), f64::INFINITY);
        for _ in 0..MOST_HEIGHTS[usize::from(self.baseline.is_large())] {
            let Some(rated) = self.anneal(&ranks, height, pitch) else {
                break;
            };
            if rated.cost > least + SETBACK || height <= stride {
                break;
            }
            (ranks, least, height) = (rated.ranks, least.min(rated.cost), height - stride);
        }
    }

    fn anneal(&mut self, start: &[i64], height: i64, pitch: f64) -> Option<Rated> {
        let options = &self.baseline.structure.options;
        let bound =
            self.page.width_for(height as f64 * pitch - options.rank_gap) + options.node_gap;
        let terms = self.tasks.len() + self.baseline.structure.edges.len();
        let budget = Budget::linear(0.0, WORK_WHEN_SMALL, terms).min(Budget::linear(
            WORK_WHEN_LARGE.0,
            WORK_WHEN_LARGE.1,
            terms,
        ));
        let ranks =
            ranking::anneal(&self.tasks, start, height, bound, budget.times(options.effort))?;
        self.consider(ranks)
    }
}
