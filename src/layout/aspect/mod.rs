//! Trials of a whole drawing, for `layered-aspect`.
//!
//! A bound on the width of layers can only make a drawing narrower, so long flows are also wrapped
//! into columns, and unconnected parts are packed. Of all arrangements, the one with the largest
//! text on the page wins, with a price on what makes it harder to read. Gaps are never widened to
//! reach a shape.

mod fold;
mod parts;

use crate::geometry::Size;
use crate::model::structure::Structure;
use crate::model::{PerNode, Routing};
use crate::place::layered::aspect::{
    Arrangement, Baseline, Columns, Page, Profile, arrange, narrowest,
};
use crate::place::layered::{Frame, rank};
use crate::route::route;

/// Up to this many nodes, a graph of several parts is arranged both as one and part by part.
const BOTH_WAYS_UP_TO: usize = 300;
/// How often a drawing that just overruns `size` is made again for a smaller page.
const RETRIES: usize = 2;

pub(super) fn fit_to_page(structure: &Structure) -> Routing {
    let mut structure = structure.clone();
    structure.options.stretch = None;
    let page = Page::of(&structure.options);
    let parts = parts::split(&structure);
    if parts.len() > 1 && structure.options.pack.is_some() {
        return parts::draw(&structure, &parts, page).routing;
    }
    let ranks = rank(&structure);
    let small = structure.nodes.len() <= BOTH_WAYS_UP_TO;
    if parts.len() > 1 && !small && page.is_too_wide(narrowest(&structure, &ranks)) {
        return parts::draw(&structure, &parts, page).routing;
    }
    let whole = fit(&structure, ranks, page);
    if parts.len() == 1 || !small || whole.kept {
        return whole.routing;
    }
    parts::draw(&structure, &parts, page).or_better(whole, page).routing
}

/// The best drawing of a graph as one. `ranks` are its ordinary ranks.
fn fit(structure: &Structure, ranks: PerNode<usize>, page: Page) -> Drawn {
    let ordinary =
        |baseline: &mut Baseline| Drawn::new(structure, route(structure, baseline.place()), 0.0);
    let (mut baseline, mut best) = (Baseline::new(structure, ranks), None::<Drawn>);
    if baseline.is_worth_drawing(page) {
        let drawn = ordinary(&mut baseline);
        if page.suits(drawn.size) || structure.options.progress.is_cancelled() {
            return Drawn { kept: true, ..drawn };
        }
        baseline.learn_height(drawn.size.height);
        best = Some(drawn);
    }
    let mut aim = page;
    for _ in 0..=RETRIES {
        let Some(arrangement) = arrange(&baseline, aim) else {
            break;
        };
        let promised = arrangement.size;
        let drawn = draw(structure, arrangement, aim);
        let tighter = aim.tightened(promised, drawn.size);
        let better = match best.take() {
            Some(best) => best.or_better(drawn, page),
            None => drawn,
        };
        let size = best.insert(better).size;
        match tighter {
            Some(tighter) if !page.holds(size) => aim = tighter,
            _ => break,
        }
    }
    best.unwrap_or_else(|| ordinary(&mut baseline))
}

/// Routes an arrangement, and wraps it into the columns that suit the page.
fn draw(structure: &Structure, arrangement: Arrangement, page: Page) -> Drawn {
    let mut routing = route(structure, arrangement.placement);
    let profile = Profile::drawn(structure, &arrangement.ranks, &routing);
    let columns = Columns::best(structure, &profile, page);
    fold::fold(structure, &profile, &columns.cuts, &mut routing);
    Drawn::new(structure, routing, arrangement.price + columns.price)
}

struct Drawn {
    routing: Routing,
    /// Across the flow and along it.
    size: Size,
    /// For being harder to read than the ordinary drawing.
    price: f64,
    /// It is the ordinary drawing, and that suits the page.
    kept: bool,
}

impl Drawn {
    fn new(structure: &Structure, routing: Routing, price: f64) -> Self {
        let size = Frame::new(structure.options.flow).size(routing.extent(structure).size());
        Self { routing, size, price, kept: false }
    }

    fn or_better(self, other: Self, page: Page) -> Self {
        let cost = |drawn: &Self| page.cost(drawn.size) + drawn.price;
        if cost(&other) < cost(&self) { other } else { self }
    }
}
