//! Rings around a root: `twopi`.
//!
//! Each node stands on the ring of its distance from the root, in the middle of a wedge that it
//! shares out among its children in a breadth-first tree (Eades, "Drawing Free Trees", 1992). We
//! share wedges by the room that nodes need and not by leaves, so nodes never overlap, and order
//! siblings by where their other edges lead.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::free::{self, Discs, angle_taken};
use crate::geometry::{POINTS_PER_INCH, Point, Vec2, angle_of, direction};
use crate::model::Placement;
use crate::model::options::Options;
use crate::model::structure::Structure;
use crate::sort::SortByNumber;

const ORDERING_ROUNDS: usize = 6;

pub(super) fn place(structure: &Structure) -> Placement {
    free::place_as_discs(structure, |discs| place_discs(discs, &structure.options))
}

fn place_discs(discs: &Discs, options: &Options) -> Vec<Point> {
    let mut tree = Tree::from(discs.root.unwrap_or_else(|| centre(discs)), discs);
    let (rings, needs) = fit_rings(&tree, discs, options);
    let points = |angles: &[f64], tree: &Tree| -> Vec<Point> {
        let polar = angles.iter().zip(&tree.depths);
        (polar.map(|(&angle, &depth)| (direction(angle) * rings[depth]).to_point())).collect()
    };
    let mut angles = share_wedges(&tree, &rings, &needs);
    let mut best = points(&angles, &tree);
    for _ in 0..ORDERING_ROUNDS {
        tree.order_siblings(discs, &angles);
        angles = share_wedges(&tree, &rings, &needs);
        let trial = points(&angles, &tree);
        if total_length(discs, &trial) < total_length(discs, &best) - 1.0 {
            best = trial;
        }
    }
    best
}

fn total_length(discs: &Discs, points: &[Point]) -> f64 {
    let ends = (0..points.len()).flat_map(|a| discs.neighbours[a].iter().map(move |&b| (a, b)));
    ends.map(|(a, b)| points[a].distance(points[b])).sum()
}

/// The best connected of the nodes that are nearest to both ends of a longest shortest path.
fn centre(discs: &Discs) -> usize {
    let from_farthest = |tree: &Tree| Tree::from(tree.order[tree.order.len() - 1], discs);
    let one = from_farthest(&Tree::from(0, discs));
    let two = from_farthest(&one);
    let remoteness = |&node: &usize| {
        let degree = discs.neighbours[node].len();
        (one.depths[node].max(two.depths[node]), usize::MAX - degree)
    };
    (0..discs.radii.len()).min_by_key(remoteness).unwrap_or(0)
}

struct Tree {
    /// Parents before children.
    order: Vec<usize>,
    depths: Vec<usize>,
    parents: Vec<usize>,
    children: Vec<Vec<usize>>,
}

impl Tree {
    fn from(root: usize, discs: &Discs) -> Self {
        let count = discs.radii.len();
        let mut tree = Self {
            order: vec![root],
            depths: vec![usize::MAX; count],
            parents: vec![root; count],
            children: vec![Vec::new(); count],
        };
        tree.depths[root] = 0;
        for index in 0..count {
            let node = tree.order[index];
            for &next in &discs.neighbours[node] {
                if tree.depths[next] == usize::MAX {
                    (tree.depths[next], tree.parents[next]) = (tree.depths[node] + 1, node);
                    tree.children[node].push(next);
                    tree.order.push(next);
                }
            }
        }
        tree
    }

    /// Turns each subtree towards the mean direction of the edges outside the tree that it has.
    fn order_siblings(&mut self, discs: &Discs, angles: &[f64]) {
        let mut pulls = vec![Vec2::ZERO; angles.len()];
        for &node in self.order[1..].iter().rev() {
            for &other in &discs.neighbours[node] {
                if self.parents[node] != other && self.parents[other] != node {
                    pulls[node] += direction(angles[other]);
                }
            }
            let pull = pulls[node];
            pulls[self.parents[node]] += pull;
        }
        for (parent, children) in self.children.iter_mut().enumerate() {
            let bearing = |&child: &usize| {
                let wanted = angle_of(pulls[child] + direction(angles[child]) / 2.0);
                libm::remainder(wanted - angles[parent], TAU)
            };
            children.sort_by_number(bearing);
        }
    }
}

/// The radius of each ring, and the angle that each subtree needs, which the root's keeps to a full turn.
fn fit_rings(tree: &Tree, discs: &Discs, options: &Options) -> (Vec<f64>, Vec<f64>) {
    let (mut rings, mut inner_reach) = (Vec::new(), 0.0);
    let listed = options.ring_gaps.as_deref().unwrap_or_default();
    for ring in tree.order.chunk_by(|&a, &b| tree.depths[a] == tree.depths[b]) {
        let radii = ring.iter().map(|&node| discs.radii[node]);
        let reach = radii.clone().fold(0.0, f64::max);
        let crowded = 2.0 * radii.sum::<f64>() / TAU;
        let step = listed.get(rings.len().saturating_sub(1)).or(listed.last());
        let step = step.copied().unwrap_or(options.rank_gap.max(POINTS_PER_INCH));
        let beyond = |inner: &f64| (inner + step.max(inner_reach + reach)).max(crowded);
        rings.push(rings.last().map_or(0.0, beyond));
        inner_reach = reach;
    }
    let needs = |rings: &[f64]| {
        let mut needs = vec![0.0_f64; tree.order.len()];
        for &node in tree.order[1..].iter().rev() {
            needs[node] = needs[node].max(angle_taken(discs.radii[node], rings[tree.depths[node]]));
            needs[tree.parents[node]] += needs[node];
        }
        needs
    };
    // Even rings read best, so an inner ring takes its share of the room that an outer one needs.
    for depth in (1..rings.len().saturating_sub(1)).rev().filter(|_| listed.is_empty()) {
        let even = rings[depth + 1] * depth as f64 / (depth + 1) as f64;
        let room = rings[depth + 1] - rings[depth];
        rings[depth] = rings[depth].max(even.min(rings[depth] + room / 2.0));
    }
    let excess = (needs(&rings)[tree.order[0]] / TAU).max(1.0);
    rings.iter_mut().for_each(|ring| *ring *= excess);
    let needs = needs(&rings);
    (rings, needs)
}

/// The angle of each node. Children stay within their parent's tangent where they can, so that
/// edges run outwards.
fn share_wedges(tree: &Tree, rings: &[f64], needs: &[f64]) -> Vec<f64> {
    let mut angles = vec![FRAC_PI_2; needs.len()];
    let mut wedges = vec![TAU; needs.len()];
    for &node in tree.order.iter().filter(|&&n| !tree.children[n].is_empty()) {
        let needed: f64 = tree.children[node].iter().map(|&child| needs[child]).sum();
        let wedge = match tree.depths[node] {
            0 => TAU,
            depth => {
                (2.0 * libm::acos(rings[depth] / rings[depth + 1])).max(needed).min(wedges[node])
            }
        };
        let mut start = angles[node] - wedge / 2.0;
        for &child in &tree.children[node] {
            wedges[child] = wedge * needs[child] / needed.max(1e-12);
            angles[child] = start + wedges[child] / 2.0;
            start += wedges[child];
        }
    }
    angles
}

#[cfg(test)]
mod tests {
    use crate::check::metrics::Metrics;
    use crate::testing::{Family, checked};

    #[test]
    fn nodes_stand_on_the_ring_of_their_distance_from_the_root() {
        let dot = "graph { root=b; ranksep=2; a -- b -- c -- d; c -- e; b -- f -- e }";
        let (_, layout) = checked(dot, "-Ktwopi");
        let radius =
            |node: usize| layout.nodes.raw[node].center().distance(layout.nodes.raw[1].center());
        for (node, ring) in [1.0, 0.0, 1.0, 2.0, 2.0, 1.0].into_iter().enumerate() {
            assert!((radius(node) - 144.0 * ring).abs() < 0.01, "node {node}");
        }
    }

    #[test]
    fn the_middle_of_a_path_is_the_default_root() {
        let (_, layout) = checked(&Family::Chain.dot(7, 1), "-Ktwopi");
        assert!(layout.nodes.raw[3].center().distance(layout.bounds.center()) < 0.01);
    }

    #[test]
    fn trees_have_no_crossings() {
        for seed in 0..10 {
            let (structure, layout) = checked(&Family::Tree.dot(80, seed), "-Ktwopi");
            assert_eq!(Metrics::of(&structure, &layout).crossings, 0, "seed {seed}");
        }
    }
}
