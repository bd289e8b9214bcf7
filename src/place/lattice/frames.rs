//! The cells that clusters cover, kept up to date as their members come and go.
//!
//! A cluster's frame is the box around its standing members, so it follows them wherever their
//! edges pull. An item fits only where no frame would come to hold a stranger or meet another.
//! Frames cost by their size, and by the foreign edges that pass them.

use super::graph::ItemGraph;
use super::pattern::Pattern;
use super::raster::{Patch, Raster};
use super::usage::STEP;
use super::zones::Zones;

// Tuned on the docs and callers graphs.
/// For each column and row of a frame.
const GIRTH: i64 = STEP / 2;
/// For each cell of a cluster in which an edge has no end.
const TRESPASS: i64 = 4 * STEP;

#[derive(Debug, Clone, Default)]
struct Plot {
    /// The innermost zone whose frame covers the cell.
    zone: usize,
    is_taken: bool,
    /// The edges that pass.
    edges: Vec<usize>,
}

pub(super) struct Frames<'a> {
    graph: &'a ItemGraph,
    zones: &'a Zones,
    plots: Raster<Plot>,
    /// For each zone. `None` while no member stands.
    frames: Vec<Option<Patch>>,
    /// For each item that stands.
    patches: Vec<Option<Patch>>,
}

impl<'a> Frames<'a> {
    pub(super) fn new(graph: &'a ItemGraph, zones: &'a Zones, bounds: Patch) -> Self {
        let plots = Raster::new(bounds, Plot::default());
        let (frames, patches) = (vec![None; zones.len()], vec![None; graph.len()]);
        Self { graph, zones, plots, frames, patches }
    }

    /// What the frames would cost more with a lifted item on a vacant patch, if it may stand there.
    pub(super) fn price(&self, item: usize, patch: Patch, work: &mut u64) -> Option<i64> {
        let is_open = |plot: &Plot| !plot.is_taken && self.zones.holds(plot.zone, item);
        let mut price = self.plots.all(patch, is_open).then_some(0)?;
        for (zone, old, new) in self.growth(item, patch) {
            price += girth(Some(new)) - girth(old);
            for cell in new.without(old).flat_map(Patch::cells) {
                let plot = &self.plots[cell];
                *work += 1 + plot.edges.len() as u64;
                if !is_open(plot) {
                    return None;
                }
                price += self.trespass_cost(plot, zone)
                    - self.trespass_cost(plot, self.zones.parent(zone));
            }
        }
        Some(price)
    }

    /// Stands an item. Returns the change in cost.
    pub(super) fn put(&mut self, item: usize, patch: Patch, work: &mut u64) -> i64 {
        self.patches[item] = Some(patch);
        self.plots.update(patch, |plot| plot.is_taken = true);
        let growth: Vec<_> = self.growth(item, patch).collect();
        let mut change = 0;
        for (zone, old, new) in growth.into_iter().rev() {
            self.frames[zone] = Some(new);
            change += girth(Some(new)) - girth(old) + self.hand_over(new, old, zone, work);
        }
        change
    }

    /// Lifts an item. Returns the change in cost.
    pub(super) fn lift(&mut self, item: usize, work: &mut u64) -> i64 {
        let Some(patch) = self.patches[item].take() else { return 0 };
        self.plots.update(patch, |plot| plot.is_taken = false);
        let (zones, mut change) = (self.zones, 0);
        for zone in zones.around(item) {
            let Some(old) = self.frames[zone].filter(|old| !old.grown(-1).holds(patch)) else {
                break;
            };
            let items = zones.items[zone].iter().map(|&item| self.patches[item]);
            let inner = zones.inner[zone].iter().map(|&inner| self.frames[inner]);
            let new = items.chain(inner).flatten().reduce(Patch::union);
            *work += (zones.items[zone].len() + zones.inner[zone].len()) as u64;
            if new == Some(old) {
                break;
            }
            self.frames[zone] = new;
            change += girth(new) - girth(Some(old));
            change += self.hand_over(old, new, zones.parent(zone), work);
        }
        change
    }

    /// What an edge pays for the foreign clusters that a pattern passes.
    pub(super) fn trespass(&self, edge: usize, pattern: Pattern) -> i64 {
        let mut sum = 0;
        pattern.walk(|cell, _| sum += self.fine(edge, self.plots[cell].zone));
        sum
    }

    /// Notes that an edge passes, or with a `sign` of -1 no longer does. Returns the change in cost.
    pub(super) fn trace(&mut self, edge: usize, pattern: Pattern, sign: i32) -> i64 {
        pattern.walk(|cell, _| match sign {
            1 => self.plots[cell].edges.push(edge),
            _ => self.plots[cell].edges.retain(|&other| other != edge),
        });
        i64::from(sign) * self.trespass(edge, pattern)
    }

    /// The zones that must grow to hold an item, innermost first, with their frames before and after.
    fn growth(
        &self,
        item: usize,
        patch: Patch,
    ) -> impl Iterator<Item = (usize, Option<Patch>, Patch)> {
        self.zones.around(item).map_while(move |zone| {
            let old = self.frames[zone];
            let new = old.map_or(patch, |old| old.union(patch));
            (old != Some(new)).then_some((zone, old, new))
        })
    }

    /// Gives a zone the cells of `outer` that are not in `inner`. Returns the change in cost.
    fn hand_over(
        &mut self,
        outer: Patch,
        inner: Option<Patch>,
        zone: usize,
        work: &mut u64,
    ) -> i64 {
        let mut change = 0;
        for cell in outer.without(inner).flat_map(Patch::cells) {
            let plot = &self.plots[cell];
            *work += 1 + plot.edges.len() as u64;
            change += self.trespass_cost(plot, zone) - self.trespass_cost(plot, plot.zone);
            self.plots[cell].zone = zone;
        }
        change
    }

    /// What the edges that pass a cell would pay, were it in a zone.
    fn trespass_cost(&self, plot: &Plot, zone: usize) -> i64 {
        plot.edges.iter().map(|&edge| self.fine(edge, zone)).sum()
    }

    #[inline]
    fn fine(&self, edge: usize, zone: usize) -> i64 {
        let edge = &self.graph.edges[edge];
        let is_at_home =
            self.zones.holds(zone, edge.ends[0]) || self.zones.holds(zone, edge.ends[1]);
        if is_at_home { 0 } else { TRESPASS * i64::from(edge.lines) }
    }
}

fn girth(frame: Option<Patch>) -> i64 {
    frame.map_or(0, |frame| GIRTH * i64::from(frame.span[0] + frame.span[1]))
}
