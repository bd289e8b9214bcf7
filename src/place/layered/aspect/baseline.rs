//! The ordinary drawing, and the prices that other arrangements pay for being harder to read.

use std::borrow::Cow;

use super::page::{AGAINST_FLOW, Page};
use super::profile::Profile;
use crate::geometry::{Size, Vec2};
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{PerNode, Placement};

use crate::place::layered::hierarchy::Hierarchy;
use crate::place::layered::order::{Order, order};
use crate::place::layered::{Settings, place_ordered};

// The prices were tuned on the north, rome and zoo graphs.
/// What it costs to differ from the ordinary drawing at all.
const CHANGE: f64 = 0.02;
/// Factors on the logarithm of the growth in length, and in crossings.
const LENGTH: f64 = 0.08;
const CROSSINGS: f64 = 0.2;
/// So many crossings for each edge are added to both counts, so that the first few weigh little.
const CROSSING_OFFSET: f64 = 0.1;
/// Sizes count nodes, and the ranks that edges span. From this one on, time matters.
const LARGE_FROM: f64 = 1_200.0;
/// From this one on, a drawing is made only if it is likely to be the one that is shown.
const HUGE_FROM: f64 = 20_000.0;
/// A ranking may have a flat size and a multiple of the ordinary one.
const MOST_SIZE: (f64, f64) = (10_000.0, 2.0);

/// What is known of the ordinary drawing.
pub(crate) struct Baseline<'a> {
    pub(super) structure: &'a Structure,
    pub(super) ranks: PerNode<usize>,
    pub(super) hierarchy: Hierarchy,
    /// 0 until it is placed.
    crossings: f64,
    spans: Spans,
    /// How much more room than `ranksep` its edges took, over the root of its number of rows.
    /// More rows share the same edges, so the room does not grow in proportion.
    room: f64,
    /// Of its layers alone, and how many rows it has.
    estimate: (Size, usize),
}

/// What a ranking does to the edges.
struct Spans {
    /// The nodes, and the ranks that all edges span.
    size: f64,
    /// The edges that run against the flow.
    turned: f64,
}

impl Spans {
    fn of(structure: &Structure, ranks: &PerNode<usize>) -> Self {
        let ends =
            structure.edges.iter().map(|edge| (ranks[edge.tail.node], ranks[edge.head.node]));
        let length: usize = ends.clone().map(|(tail, head)| tail.abs_diff(head)).sum();
        Self {
            size: (ranks.len() + length) as f64,
            turned: ends.filter(|(tail, head)| tail > head).count() as f64,
        }
    }
}

impl<'a> Baseline<'a> {
    pub(crate) fn new(structure: &'a Structure, ranks: PerNode<usize>) -> Self {
        let hierarchy = Hierarchy::build(structure, &ranks);
        let estimate = Profile::estimated(structure, &hierarchy);
        Self {
            structure,
            hierarchy,
            crossings: 0.0,
            spans: Spans::of(structure, &ranks),
            room: 0.0,
            estimate: (estimate.size(), estimate.rows.len()),
            ranks,
        }
    }

    /// The ordinary placement.
    pub(crate) fn place(&mut self) -> Placement {
        let settings = Settings::of(&self.structure.options);
        let order = order(self.structure, &self.hierarchy, settings);
        self.crossings = order.crossings;
        place_ordered(self.structure, self.hierarchy.clone(), &order, settings)
    }

    /// Builds it, unless these are the ordinary ranks.
    pub(super) fn hierarchy_for(&self, ranks: &PerNode<usize>) -> Cow<'_, Hierarchy> {
        match *ranks == self.ranks {
            true => Cow::Borrowed(&self.hierarchy),
            false => Cow::Owned(Hierarchy::build(self.structure, ranks)),
        }
    }

    /// False for a huge drawing whose layers alone are too wide. Only a drawing tells how much room
    /// orthogonal edges take, so with those it is always made.
    pub(crate) fn is_worth_drawing(&self, page: Page) -> bool {
        let (size, _) = self.estimate;
        let is_orthogonal = self.structure.options.edge_style == EdgeStyle::Ortho;
        !self.is_huge() || is_orthogonal || page.suits(size) || !page.is_too_wide(size)
    }

    pub(super) fn is_huge(&self) -> bool {
        self.spans.size >= HUGE_FROM
    }

    /// Notes the height that the ordinary drawing has with its edges routed.
    pub(crate) fn learn_height(&mut self, height: f64) {
        let (size, rows) = self.estimate;
        self.room = (height - size.height).max(0.0) / (rows as f64).sqrt();
    }

    /// A profile with the room between rows that edges are likely to take.
    pub(super) fn corrected(&self, mut profile: Profile) -> Profile {
        let room = self.room / (profile.rows.len() as f64).sqrt();
        for (index, row) in profile.rows.iter_mut().enumerate() {
            *row = *row + Vec2::new(0.0, index as f64 * room);
        }
        profile
    }

    pub(super) fn is_large(&self) -> bool {
        self.spans.size >= LARGE_FROM
    }

    /// The share of the effort with which these ranks take about as long as the ordinary ones.
    pub(super) fn effort_for(&self, ranks: &PerNode<usize>) -> f64 {
        (self.spans.size.max(LARGE_FROM) / Spans::of(self.structure, ranks).size).min(1.0)
    }

    pub(super) fn affords(&self, ranks: &PerNode<usize>) -> bool {
        let most = MOST_SIZE.0 + MOST_SIZE.1 * self.spans.size;
        Spans::of(self.structure, ranks).size <= most * self.structure.options.effort.max(1.0)
    }

    /// For longer edges, and for those that turn.
    pub(super) fn price_of_ranks(&self, ranks: &PerNode<usize>) -> f64 {
        let spans = Spans::of(self.structure, ranks);
        let turned =
            (spans.turned - self.spans.turned).max(0.0) / self.structure.edges.len().max(1) as f64;
        LENGTH * libm::log(spans.size / self.spans.size) + AGAINST_FLOW * turned
    }

    pub(super) fn price(&self, ranks: &PerNode<usize>, order: &Order) -> f64 {
        let offset = 1.0 + CROSSING_OFFSET * self.structure.edges.len() as f64;
        let crossings = (order.crossings + offset) / (self.crossings + offset);
        CHANGE + self.price_of_ranks(ranks) + CROSSINGS * libm::log(crossings)
    }
}
