//! The force engine: `neato`, `fdp` and `sfdp`.
//!
//! Edges are springs. A small graph takes the placement of least stress that a few tries find, and
//! is then untangled; a large one is placed by multilevel forces. Overlaps are removed, clusters
//! are moved apart from the inside out, and components are packed.

mod model;
mod multilevel;
mod orient;
mod pivots;
mod repulsion;
mod springs;
mod start;
mod stress;
#[cfg(test)]
mod tests;
mod untangle;

pub(crate) use start::place;

use self::springs::Springs;
use self::stress::Stress;
use super::metrics::straight_crossings;
use super::nesting::{Item, Level};
use super::{Layout, components, free, overlap};
use crate::diagram::options::Overlap;
use crate::diagram::structure::{Node, Structure};
use crate::geometry::{Affine, Point, Rect, Size, union_of};
use crate::random::{Random, seeded};
use crate::route::ortho::Nudging;
use crate::warnings::Warnings;

/// Up to this many nodes, stress has a term for every pair.
const STRESS_UP_TO: usize = 500;
/// How many terms all tries at the least stress may have together.
const TERM_BUDGET: f64 = 20_000.0;
const MOST_TRIES: f64 = 8.0;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    if structure.nodes.iter().any(|node| node.pinned) {
        let centres = place_among_pins(structure);
        let mut layout = free::framed(structure, &centres, &free::footprints(structure));
        free::route(structure, &mut layout, Nudging::Constrained, warnings);
        return layout;
    }
    components::lay_out_apart(structure, warnings, |part, warnings| {
        let footprints = free::footprints(part);
        let centres = place_part(part, &footprints);
        let placed = free::framed(part, &centres, &footprints);
        free::draft_by_levels(part, &footprints, warnings, |level| {
            separate_level(part, level, &placed)
        })
    })
}

/// Centres at which pinned nodes keep their positions. Parts without a pin stand to their right.
pub(super) fn place_among_pins(structure: &Structure) -> Vec<Point> {
    let parts = components::split(structure);
    let (held, loose): (Vec<_>, Vec<_>) =
        (parts.into_iter()).partition(|part| part.structure.nodes.iter().any(|node| node.pinned));
    let place_each = |parts: &[components::Part]| {
        components::draft_each(parts, &mut Warnings::default(), |part, _| {
            let footprints = free::footprints(part);
            free::framed(part, &place_part(part, &footprints), &footprints)
        })
    };
    let (held_layouts, mut loose_layouts) = (place_each(&held), place_each(&loose));
    components::arrange(&loose, &mut loose_layouts, &structure.options);
    let extents = (held.iter().zip(&held_layouts)).map(|(part, l)| l.extent(&part.structure));
    let taken = union_of(extents).unwrap_or_default();
    let beside = Affine::translate((taken.x1 + components::gap(&structure.options), taken.y1));
    loose_layouts.iter_mut().for_each(|l| l.transform(beside));

    let parts: Vec<_> = held.into_iter().chain(loose).collect();
    let layouts = held_layouts.into_iter().chain(loose_layouts).collect();
    let whole = components::merge(structure, &parts, layouts);
    let given = |(node, rect): (&Node, &Rect)| {
        (node.position.filter(|_| node.pinned)).unwrap_or_else(|| rect.center())
    };
    let mut centres: Vec<Point> = structure.nodes.iter().zip(&whole.nodes).map(given).collect();
    separate(structure, &mut centres, &free::footprints(structure));
    centres
}

/// Centres for the nodes of a connected part. Nodes are apart, but clusters may not be yet.
fn place_part(part: &Structure, footprints: &[Size]) -> Vec<Point> {
    let options = &part.options;
    let random = &mut seeded(options.seed, 0);
    let given: Vec<Option<Point>> = part.nodes.iter().map(|node| node.position).collect();
    if given.len() == 1 || part.nodes.iter().all(|node| node.pinned) {
        return given.into_iter().map(Option::unwrap_or_default).collect();
    }
    let springs = model::springs(part, footprints);
    let mut centres = match springs.node_count() <= STRESS_UP_TO {
        true => least_stress(part, &springs, random),
        false => multilevel::place(&springs, random),
    };
    let is_sketched = given.iter().any(Option::is_some);
    if is_sketched {
        follow_positions(part, &springs, &mut centres, random);
    } else {
        orient::upright(&springs, &mut centres, options.edge_style);
    }
    centres.truncate(part.nodes.len());

    let is_dictated = is_sketched || part.edges.iter().any(|edge| edge.ideal_length.is_some());
    let room = free::padded(part, footprints);
    let remove_overlaps = |centres: &mut [Point]| separate(part, centres, footprints);
    if !is_dictated && options.overlap != Some(Overlap::Allow) {
        overlap::loosen(&mut centres, &room);
    }
    if !is_dictated && centres.len() <= STRESS_UP_TO {
        untangle::untangle(part, &room, &mut centres, random, remove_overlaps);
    } else {
        remove_overlaps(&mut centres);
    }
    centres
}

/// Of several tries, the one with the least product of stress and crossings.
fn least_stress(part: &Structure, springs: &Springs, random: &mut Random) -> Vec<Point> {
    let count = springs.node_count();
    let affordable = TERM_BUDGET / (count * count / 2) as f64;
    let tries = (part.options.effort * affordable.min(MOST_TRIES)).clamp(1.0, 1e3) as usize;
    let real = springs.all().filter(|(_, s)| s.other < part.nodes.len());
    let edges: Vec<_> = real.map(|(node, spring)| (node, spring.other)).collect();
    let mut stress = Stress::new(springs);
    if tries == 1 {
        return stress.place(random);
    }
    let scored = (0..tries).map(|_| {
        let points = stress.place(random);
        let crossings = straight_crossings(&points, &edges) as f64;
        ((stress.of(&points) + 0.1) * (crossings + 3.0), points)
    });
    let best = scored.min_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or_else(Vec::new, |(_, points)| points)
}

/// Turns a placement towards the given positions, starts from those, and lets all but the pins settle.
fn follow_positions(
    part: &Structure,
    springs: &Springs,
    points: &mut [Point],
    random: &mut Random,
) {
    let nodes = part.nodes.iter().enumerate();
    let given: Vec<_> = nodes.filter_map(|(i, n)| Some((i, n.position?))).collect();
    orient::towards(&given, points);
    for &(node, position) in &given {
        points[node] = position;
    }
    let mut pinned: Vec<bool> = part.nodes.iter().map(|node| node.pinned).collect();
    pinned.resize(points.len(), false);
    if !pinned.contains(&true) {
        // Only the shape of a mere start counts, whatever its unit.
        springs.scale_to_fit(points);
    }
    match points.len() <= STRESS_UP_TO {
        true => Stress::new(springs).descend(points, &pinned, 3.0 * springs.mean_length(), random),
        false => multilevel::settle(springs, points, &pinned, random),
    }
}

fn separate(structure: &Structure, centres: &mut [Point], footprints: &[Size]) {
    let pinned: Vec<bool> = structure.nodes.iter().map(|node| node.pinned).collect();
    if !pinned.contains(&true) {
        free::separate(structure, centres, footprints);
    } else if structure.options.overlap != Some(Overlap::Allow) {
        overlap::evict(centres, &free::padded(structure, footprints), &pinned);
    }
}

/// The items of a level where the placement has them, and then apart.
fn separate_level(part: &Structure, level: &Level, placed: &Layout) -> Vec<Point> {
    let place = |item: &Item| match *item {
        Item::Node(node) => placed.nodes[node].center(),
        Item::Cluster(cluster) => placed.clusters[cluster].rect.center(),
    };
    let mut places: Vec<Point> = level.items.iter().map(place).collect();
    if !part.clusters.is_empty() {
        overlap::remove(&mut places, &free::padded(part, &level.sizes));
    }
    places
}
