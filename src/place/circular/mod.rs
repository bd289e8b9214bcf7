//! A circle for each block: `circo`.
//!
//! After Six and Tollis, "A Framework for Circular Drawings of Networks" (1999): the graph is split
//! into its biconnected blocks, each block is ordered round a circle, and the circles that hang
//! from another stand around it, each facing the node from which it hangs.

mod blocks;
mod order;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};

use self::blocks::Block;
use super::free::{self, Discs, angle_taken};
use crate::geometry::{Point, Vec2, angle_of, direction, rotated};
use crate::model::Placement;
use crate::model::structure::Structure;
use crate::solve::separation::{Separation, project};
use crate::sort::SortByNumber;

/// The angle over which the children of a block may fan out; the rest is the way to its parent.
const FAN: f64 = 1.2 * PI;
const SILHOUETTE_DIRECTIONS: u32 = 24;

pub(super) fn place(structure: &Structure) -> Placement {
    // A disc is wider than its node nearly everywhere, which makes up the rest of `mindist`.
    let gap = structure.options.circle_gap / 3.0;
    free::place_as_discs(structure, |discs| place_discs(discs, gap))
}

/// A block with all that hangs from it. Its centre is the origin, and its parent lies to the west.
#[derive(Clone, Default)]
struct Branch {
    /// The outermost discs, by centre and radius.
    silhouette: Vec<(Vec2, f64)>,
    /// Each child block, with the angle and the distance at which it stands.
    children: Vec<(usize, f64, f64)>,
}

fn place_discs(discs: &Discs, gap: f64) -> Vec<Point> {
    let blocks = blocks::of(discs);
    let radii: Vec<f64> = discs.radii.iter().map(|r| r + gap / 2.0).collect();
    let mut offsets = vec![Vec2::ZERO; radii.len()];
    let mut branches = vec![Branch::default(); blocks.len()];
    for (index, block) in blocks.iter().enumerate().rev() {
        let ring = order::round_the_circle(block, &discs.neighbours);
        stand_in_circle(&ring, block, &radii, &mut offsets);
        branches[index] = branch(block, &blocks, &branches, &offsets, &radii);
    }

    let mut points = vec![Point::ZERO; radii.len()];
    let mut frames = vec![(Point::ZERO, 0.0); blocks.len()];
    for (index, block) in blocks.iter().enumerate() {
        let (centre, heading) = frames[index];
        for &node in &block.nodes {
            points[node] = centre + rotated(offsets[node], direction(heading));
        }
        for &(child, angle, distance) in &branches[index].children {
            let heading = heading + angle;
            frames[child] = (centre + direction(heading) * distance, heading);
        }
    }
    points
}

/// Sets each node's offset from the centre of its circle. The ring starts in the west, where the
/// node that the block hangs from leaves its place empty.
fn stand_in_circle(ring: &[usize], block: &Block, radii: &[f64], offsets: &mut [Vec2]) {
    if block.nodes.len() == 1 {
        return;
    }
    let own = |node: usize| Some(node) != block.hangs_from;
    let room = |&node: &usize| if own(node) { radii[node] } else { 0.0 };
    let turn = |radius: f64| -> f64 { ring.iter().map(|n| angle_taken(room(n), radius)).sum() };
    let least =
        (ring.iter().map(room).sum::<f64>() / PI).max(ring.iter().map(room).fold(1.0, f64::max));
    let radius = least * (turn(least) / TAU).max(1.0);
    let spare = (TAU - turn(radius)) / ring.len() as f64;
    let slot = |node: &usize| angle_taken(room(node), radius) + spare;
    let mut start = PI + slot(&ring[0]) / 2.0;
    for node in ring {
        if own(*node) {
            offsets[*node] = direction(start - slot(node) / 2.0) * radius;
        }
        start -= slot(node);
    }
}

/// Stands the children around a block, as near as lets each have a wedge of its own.
fn branch(
    block: &Block,
    blocks: &[Block],
    branches: &[Branch],
    offsets: &[Vec2],
    radii: &[f64],
) -> Branch {
    let mut discs: Vec<_> = block.nodes.iter().map(|&n| (offsets[n], radii[n])).collect();
    let reach = (discs.iter().map(|(at, radius)| at.hypot() + radius)).fold(1.0, f64::max);
    let bearing = |&child: &usize| blocks[child].hangs_from.map_or(0.0, |n| angle_of(offsets[n]));
    let mut children = block.children.clone();
    children.sort_by_number(bearing);
    let silhouettes = children.iter().map(|&child| &branches[child].silhouette);

    let available = if block.hangs_from.is_some() { FAN } else { TAU };
    let mut clear = reach;
    let wedges = loop {
        let wedges: Vec<Wedge> = silhouettes.clone().map(|s| Wedge::of(s, clear)).collect();
        let needed: f64 = wedges.iter().map(|wedge| wedge.high - wedge.low).sum();
        if needed <= available || !clear.is_finite() {
            break wedges;
        }
        clear *= (needed / available).max(1.05);
    };
    let wanted: Vec<f64> = match block.nodes.len() {
        1 => fanned(&wedges, block.hangs_from.is_none()),
        _ => children.iter().map(bearing).collect(),
    };
    let angles = spread(&wedges, &wanted, available);

    let mut placed = Vec::new();
    for ((child, wedge), angle) in children.into_iter().zip(wedges).zip(angles) {
        let (shift, heading) = (Vec2::new(wedge.distance, 0.0), direction(angle));
        let moved = |&(at, radius): &(Vec2, f64)| (rotated(at + shift, heading), radius);
        discs.extend(branches[child].silhouette.iter().map(moved));
        placed.push((child, angle, wedge.distance));
    }
    Branch { silhouette: outermost(discs), children: placed }
}

/// The angles, seen from its parent's centre, between which a branch lies.
struct Wedge {
    distance: f64,
    low: f64,
    high: f64,
}

impl Wedge {
    /// For a branch that keeps the distance `clear` from that centre.
    fn of(silhouette: &[(Vec2, f64)], clear: f64) -> Self {
        let behind = silhouette.iter().map(|(at, radius)| radius - at.x);
        let distance = clear + behind.fold(0.0, f64::max);
        let (mut low, mut high) = (0.0_f64, 0.0_f64);
        for &(at, radius) in silhouette {
            let at = at + Vec2::new(distance, 0.0);
            let (middle, half) = (angle_of(at), angle_taken(radius, at.hypot()) / 2.0);
            (low, high) = (low.min(middle - half), high.max(middle + half));
        }
        Self { distance, low, high }
    }
}

/// Around a lone node, branches share the full turn, or else all want to go straight on.
fn fanned(wedges: &[Wedge], all_round: bool) -> Vec<f64> {
    if !all_round {
        return vec![0.0; wedges.len()];
    }
    let needed: f64 = wedges.iter().map(|wedge| wedge.high - wedge.low).sum();
    let spare = (TAU - needed) / wedges.len() as f64;
    let angles = wedges.iter().scan(-PI, |start, wedge| {
        let angle = *start + spare / 2.0 - wedge.low;
        *start = angle + wedge.high + spare / 2.0;
        Some(angle)
    });
    angles.collect()
}

/// The angles nearest to those `wanted` at which the wedges lie apart, within the `available` angle.
fn spread(wedges: &[Wedge], wanted: &[f64], available: f64) -> Vec<f64> {
    let (Some(first), Some(last)) = (wedges.first(), wedges.last()) else {
        return Vec::new();
    };
    let count = wedges.len();
    let separation = |left: usize, right: usize, gap: f64| Separation { left, right, gap };
    let mut constraints: Vec<Separation> = (1..count)
        .map(|next| separation(next - 1, next, wedges[next - 1].high - wedges[next].low))
        .collect();
    let mut angles = project(wanted, &vec![1.0; count], &constraints);
    if angles[count - 1] + last.high - angles[0] - first.low > available {
        // Two heavy variables stand for the ends of the fan.
        constraints.push(separation(count, 0, -first.low));
        constraints.push(separation(count - 1, count + 1, last.high));
        let desired = [wanted, &[-available / 2.0, available / 2.0]].concat();
        let weights = [vec![1.0; count], vec![1e9; 2]].concat();
        angles = project(&desired, &weights, &constraints);
    }
    angles.truncate(count);
    angles
}

/// The discs that reach farthest in some direction.
fn outermost(discs: Vec<(Vec2, f64)>) -> Vec<(Vec2, f64)> {
    if discs.len() <= SILHOUETTE_DIRECTIONS as usize {
        return discs;
    }
    let farthest = |step: u32| {
        let way = direction(TAU * f64::from(step) / f64::from(SILHOUETTE_DIRECTIONS));
        let reach = |(at, radius): &(Vec2, f64)| at.dot(way) + radius;
        discs.iter().copied().max_by(|a, b| reach(a).total_cmp(&reach(b)))
    };
    let mut kept: Vec<_> = (0..SILHOUETTE_DIRECTIONS).filter_map(farthest).collect();
    kept.dedup();
    kept
}
