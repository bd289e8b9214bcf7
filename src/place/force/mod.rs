//! The force engine: `neato`, `fdp` and `sfdp`.
//!
//! Edges are springs. A small graph takes the placement of least stress that a few tries find, and
//! is then untangled; a large one is placed by multilevel forces. Overlaps are removed, clusters
//! are moved apart from the inside out, and components are packed.
//! The constants were tuned on the rome and zoo graphs.

mod hierarchy;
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

pub(crate) use orient::align_with_axes;
pub(crate) use start::place as place_points;

use self::springs::Springs;
use self::stress::Stress;
use super::nesting::{Item, Level};
use super::{components, free, overlap};
use crate::geometry::{Affine, Point, Size, union_of};
use crate::model::options::Overlap;
use crate::model::structure::Structure;
use crate::model::{Boxes, Freedom, Placement};
use crate::random::{Random, seeded};
use crate::solve::straight_crossings;

/// Up to this many nodes, stress has a term for every pair.
const STRESS_UP_TO: usize = 500;
/// How many terms all tries at the least stress may have together.
const TERM_BUDGET: f64 = 20_000.0;
const MOST_TRIES: f64 = 8.0;

pub(super) fn place(structure: &Structure) -> Placement {
    let footprints = free::footprints(structure);
    if has_pins(structure) {
        let boxes = free::framed(structure, &place_among_pins(structure), &footprints);
        return Placement::unguided(structure, boxes, Freedom::Fixed);
    }
    let placed = free::framed(structure, &place_part(structure, &footprints), &footprints);
    free::place_by_levels(structure, &footprints, |level| separate_level(structure, level, &placed))
}

pub(super) fn has_pins(structure: &Structure) -> bool {
    structure.nodes.iter().any(|node| node.pinned)
}

/// Centres at which pinned nodes keep their positions. Parts without a pin stand to their right.
pub(super) fn place_among_pins(structure: &Structure) -> Vec<Point> {
    let placed = components::split(structure).into_iter().map(|part| {
        let footprints = free::footprints(&part.structure);
        let boxes =
            free::framed(&part.structure, &place_part(&part.structure, &footprints), &footprints);
        (boxes.extent(&part.structure), boxes, part)
    });
    let (held, mut loose): (Vec<_>, Vec<_>) =
        placed.partition(|(.., part)| has_pins(&part.structure));
    let taken = union_of(held.iter().map(|&(extent, ..)| extent)).unwrap_or_default();
    let beside = Affine::translate((taken.x1 + components::gap(&structure.options), taken.y1));
    let extents: Vec<_> = loose.iter().map(|(extent, _, part)| (part, *extent)).collect();
    let shifts = components::packing(&extents, &structure.options);
    for ((_, boxes, _), shift) in loose.iter_mut().zip(shifts) {
        boxes.transform(beside * Affine::translate(shift));
    }
    let mut centres = vec![Point::ZERO; structure.nodes.len()];
    for (_, boxes, part) in held.iter().chain(&loose) {
        for (&id, rect) in part.nodes.iter().zip(&boxes.nodes) {
            let node = &structure.nodes[id];
            centres[id.index()] = node.position.filter(|_| node.pinned).unwrap_or(rect.center());
        }
    }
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
    let room = free::padded(part, footprints);
    let has_levels = options.hierarchical && !is_sketched;
    if has_levels {
        hierarchy::level(part, &springs, &room, &mut centres, random);
    }
    centres.truncate(part.nodes.len());
    let is_adjusted =
        !has_pins(part) && free::normalize_and_scale(options, &mut centres, free::first_edge(part));
    let is_dictated = is_sketched
        || has_levels
        || is_adjusted
        || part.edges.iter().any(|edge| edge.ideal_length.is_some());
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
fn separate_level(part: &Structure, level: &Level, placed: &Boxes) -> Vec<Point> {
    let place = |item: &Item| match *item {
        Item::Node(node) => placed.nodes[node].center(),
        Item::Cluster(cluster) => placed.clusters[cluster].center(),
    };
    let mut places: Vec<Point> = level.items.iter().map(place).collect();
    if !part.clusters.is_empty() {
        overlap::remove(&mut places, &free::padded(part, &level.sizes));
    }
    places
}
