//! Tries the best sketches with a quick order and quick coordinates, and draws the winner.
//!
//! This is GLEE's B(w). Every price is relative to the ordinary drawing.

use super::balance::balance;
use super::knob;
use super::page::Page;
use super::profile::Profile;
use super::search::Sketch;
use super::wrap::{self, Columns};
use crate::diagram::structure::Structure;
use crate::geometry::Size;
use crate::layout::Layout;
use crate::layout::layered::draft_ordered;
use crate::layout::layered::frame::Frame;
use crate::layout::layered::hierarchy::Hierarchy;
use crate::layout::layered::order::{Order, order};
use crate::layout::layered::placement::Placement;
use crate::warnings::Warnings;

/// A finished draft.
pub(super) struct Drawn {
    pub layout: Layout,
    pub size: Size,
    /// For being harder to read than the ordinary drawing.
    pub price: f64,
    /// It is the ordinary drawing, and that suits the page.
    pub kept: bool,
}

impl Drawn {
    pub(super) fn or_better(self, other: Self, page: Page) -> Self {
        let cost = |drawn: &Self| page.cost(drawn.size) + drawn.price;
        if cost(&other) < cost(&self) {
            other
        } else {
            self
        }
    }
}

/// What is known of the ordinary drawing.
pub(super) struct Baseline<'a> {
    pub structure: &'a Structure,
    pub frame: Frame,
    pub ranks: Vec<usize>,
    crossings: f64,
    spans: Spans,
    /// How much more room than `ranksep` its edges took between two rows.
    room: f64,
}

/// What a ranking does to the edges.
struct Spans {
    /// The nodes, and the ranks that all edges span.
    size: f64,
    /// The edges that run against the flow.
    turned: f64,
}

impl Spans {
    fn of(structure: &Structure, ranks: &[usize]) -> Self {
        let ends = structure
            .edges
            .iter()
            .map(|edge| (ranks[edge.tail.node], ranks[edge.head.node]));
        let length: usize = ends.clone().map(|(tail, head)| tail.abs_diff(head)).sum();
        Self {
            size: (ranks.len() + length) as f64,
            turned: ends.filter(|(tail, head)| tail > head).count() as f64,
        }
    }
}

impl<'a> Baseline<'a> {
    pub(super) fn draw(
        structure: &'a Structure,
        ranks: Vec<usize>,
        warnings: &mut Warnings,
    ) -> (Self, Drawn) {
        let frame = Frame::new(structure.options.flow);
        let hierarchy = Hierarchy::build(structure, frame, &ranks);
        let order = order(structure, &hierarchy, frame);
        let estimate = Profile::estimated(structure, &hierarchy);
        let layout = draft_ordered(structure, hierarchy, &order, warnings);
        let size = frame.size(layout.extent(structure).size());
        let baseline = Self {
            structure,
            frame,
            crossings: order.crossings,
            spans: Spans::of(structure, &ranks),
            room: (size.height - estimate.size().height).max(0.0) / estimate.rows.len() as f64,
            ranks,
        };
        (
            baseline,
            Drawn {
                layout,
                size,
                price: 0.0,
                kept: false,
            },
        )
    }

    /// A profile with the room between rows that edges are likely to take.
    pub(super) fn corrected(&self, mut profile: Profile) -> Profile {
        for (index, row) in profile.rows.iter_mut().enumerate() {
            *row = *row + crate::geometry::Vec2::new(0.0, index as f64 * self.room);
        }
        profile
    }

    pub(super) fn affords(&self, ranks: &[usize]) -> bool {
        let most = knob("AFFORD", 2.0) * self.spans.size + 10_000.0;
        Spans::of(self.structure, ranks).size <= most * self.structure.options.effort.max(1.0)
    }

    /// For longer edges, and for those that turn.
    pub(super) fn price_of_ranks(&self, ranks: &[usize]) -> f64 {
        let spans = Spans::of(self.structure, ranks);
        let turned =
            (spans.turned - self.spans.turned).max(0.0) / self.structure.edges.len().max(1) as f64;
        knob("LEN", 0.08) * libm::log(spans.size / self.spans.size) + knob("AGAINST", 0.6) * turned
    }

    fn price(&self, ranks: &[usize], order: &Order) -> f64 {
        let unnoticed = 1.0 + knob("C0", 0.1) * self.structure.edges.len() as f64;
        let crossings = (order.crossings + unnoticed) / (self.crossings + unnoticed);
        0.02 + self.price_of_ranks(ranks) + knob("CROSS", 0.2) * libm::log(crossings)
    }

    /// By what share a drawing may be wider than it must be, so that long edges stay smooth.
    fn ease(&self, hierarchy: &Hierarchy) -> f64 {
        knob("EASE", 0.15) * (1.0 - self.ranks.len() as f64 / hierarchy.vertices.len() as f64)
    }

    /// The structure with a share of its effort, and a breadth to keep to.
    fn variant(&self, effort: f64, breadth: f64) -> Structure {
        let mut structure = self.structure.clone();
        structure.options.effort *= effort;
        structure.options.breadth = Some(breadth);
        structure
    }
}

pub(super) struct Trial<'a> {
    ranks: &'a [usize],
    hierarchy: Hierarchy,
    order: Order,
    /// With no room to spare in its widest layer, and wrapped.
    pub size: Size,
    /// The width to which it may spread without making the text smaller.
    breadth: f64,
    cost: f64,
}

pub(super) fn best<'a>(
    baseline: &Baseline,
    sketches: &'a [Sketch],
    page: Page,
) -> Option<Trial<'a>> {
    let count = (knob("TB", 6000.0) / baseline.spans.size).clamp(1.0, knob("TRIALS", 5.0)) as usize;
    let (quick, bare) = (
        baseline.variant(knob("QUICK", 0.1), 0.0),
        baseline.variant(0.0, 0.0),
    );
    let trials = sketches.iter().take(count).map(|sketch| {
        let hierarchy = Hierarchy::build(&quick, baseline.frame, &sketch.ranks);
        let order = order(&quick, &hierarchy, baseline.frame);
        let placement = Placement::new(&bare, baseline.frame, &hierarchy, &order, |_, _| 0.0);
        let profile = baseline.corrected(Profile::placed(&placement));
        let columns = Columns::best(&quick, &profile, page);
        let spare = page.breadth(columns.size, baseline.ease(&hierarchy)) - columns.size.width;
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                "trial h={} {:.0} cross {} / {} cols {} cost {:.3}",
                profile.rows.len(),
                profile.size(),
                order.crossings,
                baseline.crossings,
                columns.cuts.len() + 1,
                columns.cost(page) + baseline.price(&sketch.ranks, &order)
            );
        }
        Trial {
            ranks: &sketch.ranks,
            size: columns.size,
            breadth: profile.size().width
                + (spare / (columns.cuts.len() + 1) as f64 - 1.0).max(0.0),
            cost: columns.cost(page) + baseline.price(&sketch.ranks, &order),
            hierarchy,
            order,
        }
    });
    trials.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

impl Trial<'_> {
    pub(super) fn draw(self, baseline: &Baseline, page: Page, warnings: &mut Warnings) -> Drawn {
        let Self {
            ranks, hierarchy, ..
        } = self;
        let growth = Spans::of(baseline.structure, ranks).size / (baseline.spans.size + 1000.0);
        let structure = &baseline.variant(growth.recip().min(1.0), self.breadth);
        let thorough = order(structure, &hierarchy, baseline.frame);
        let mut order = if thorough.crossings <= self.order.crossings {
            thorough
        } else {
            self.order
        };
        if knob("BAL", 1.0) > 0.0 {
            balance(structure, &hierarchy, &mut order);
        }
        let mut layout = draft_ordered(structure, hierarchy, &order, warnings);

        let profile = Profile::drawn(structure, ranks, &layout);
        let columns = Columns::best(structure, &profile, page);
        wrap::fold(structure, &profile, &columns.cuts, &mut layout);
        Drawn {
            size: baseline.frame.size(layout.extent(structure).size()),
            layout,
            price: baseline.price(ranks, &order) + columns.price,
            kept: false,
        }
    }
}
