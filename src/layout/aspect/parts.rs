//! Fits the unconnected parts of a graph one by one, and packs them towards the page's shape.

use super::Drawn;
use crate::geometry::{Size, union_of};
use crate::layout::components::{draw_each, merge, pack};
use crate::model::structure::{Edge, RankKind, RankSet, Structure};
use crate::place::components::{self, Part};
use crate::place::layered::aspect::Page;
use crate::place::layered::{Frame, rank};

/// A part with this share of the nodes' area gets a strip of the page to itself.
const STRIP_FROM: f64 = 0.15;
/// How many times the area of its nodes, with their gaps, a dense drawing covers.
const LOOSENESS: f64 = 1.3;
/// Under a cap, packings are tried from the widest down, each this much narrower than the last.
const NARROWER: f64 = 0.8;
const PACKINGS: usize = 12;

/// The parts that may move freely: `rank` ties nodes together as an edge does.
pub(super) fn split(structure: &Structure) -> Vec<Part> {
    if structure.rank_sets.is_empty() || structure.options.pack.is_some() {
        return components::split(structure);
    }
    let sets = structure.rank_sets.iter();
    let same = sets.flat_map(|set| set.nodes.windows(2).map(|pair| (pair[0], pair[1])));
    let all = structure.nodes.keys().zip(structure.nodes.keys().skip(1));
    let binds_all = |set: &RankSet| set.kind != RankKind::Same && set.cluster.is_none();
    let ties: Vec<_> = match structure.rank_sets.iter().any(binds_all) {
        true => all.collect(),
        false => same.collect(),
    };
    let mut tied = structure.clone();
    tied.edges.extend(ties.into_iter().map(|(a, b)| Edge::new(a, b)));
    let mut parts = components::split(&tied);
    for part in &mut parts {
        part.edges.retain(|&edge| edge.index() < structure.edges.len());
        part.structure.edges.truncate(part.edges.len());
    }
    parts
}

pub(super) fn draw(structure: &Structure, parts: &[Part], page: Page) -> Drawn {
    let whole = area(structure);
    let shared = page.shared(whole * LOOSENESS);
    let mut drawn = draw_each(parts, |part| {
        let share = area(part) / whole;
        let page = if share >= STRIP_FROM { shared.strip(share) } else { shared };
        super::fit(part, rank(part), page).routing
    });

    let frame = Frame::new(structure.options.flow);
    let mut options = structure.options.clone();
    if let Some(cap) = options.max_size {
        options.aspect = options.aspect.max(cap.width * cap.width / whole);
    }
    let mut size = Size::ZERO;
    for tries in (0..PACKINGS).rev() {
        pack(parts, &mut drawn, &options);
        let extents = parts.iter().zip(&drawn).map(|(part, drawn)| drawn.extent(&part.structure));
        size = frame.size(union_of(extents).unwrap_or_default().size());
        if page.holds(size) || options.aspect == structure.options.aspect {
            break;
        }
        let narrower = if tries > 1 { options.aspect * NARROWER } else { 0.0 };
        options.aspect = narrower.max(structure.options.aspect);
    }
    Drawn { routing: merge(structure, parts, drawn), size, price: 0.0, kept: false }
}

/// Of the nodes with their gaps.
fn area(structure: &Structure) -> f64 {
    let options = &structure.options;
    let gaps = Frame::new(options.flow).size(Size::new(options.node_gap, options.rank_gap));
    structure.nodes.iter().map(|node| (node.size + gaps).area()).sum()
}
