//! Moves single nodes to where fewer straight edges cross or run through nodes.
//!
//! Stress sees distances only, and leaves leaves and short paths on the wrong side of an edge. Each
//! node with such a conflict tries places nearby, as in Davidson and Harel's "Drawing Graphs Nicely
//! Using Simulated Annealing" (1996) but downhill only. Nodes without conflicts stay, so a regular
//! drawing stays regular, and no move makes a cluster grow. Overlaps are cheap at first, which lets
//! nodes slip past each other, and the result has none.

use rand::RngExt;

use super::stress::jitter;
use crate::geometry::{Point, Rect, Size, Vec2, crossing_point, extent_of, segment_enters};
use crate::model::NodeId;
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::random::Random;
use crate::solve::{Buckets, Budget};

const TRIES: usize = 24;
/// How many tests of an edge against an edge or a node may be made, before and after overlaps go.
const WORK: Budget = Budget::of(8_000_000);

// Costs are in crossings.
/// Of two nodes in one place, round by round.
const SOFT_OVERLAPS: [f64; 8] = [0.2, 0.3, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4];
const FORBIDDEN: f64 = 1e9;
/// Of an edge through a node, beyond its crossings with that node's edges.
const THROUGH_NODE: f64 = 0.33;
/// The same, where the edge will be routed round the node.
const DETOUR: f64 = 0.2;
/// Of an edge twice or half as long as it was.
const DISTORTION: f64 = 0.4;
/// A move must gain this much.
const LEAST_GAIN: f64 = 0.1;

/// `sizes` include the gap between nodes. `separate` removes overlaps.
pub(super) fn untangle(
    part: &Structure,
    sizes: &[Size],
    centres: &mut [Point],
    random: &mut Random,
    separate: impl Fn(&mut [Point]),
) {
    let mut drawing = Drawing::new(part, sizes, centres);
    drawing.sweep(SOFT_OVERLAPS, random);
    separate(drawing.centres);
    drawing.sweep([FORBIDDEN; 5], random);
}

struct Drawing<'a> {
    part: &'a Structure,
    sizes: &'a [Size],
    centres: &'a mut [Point],
    overlap_cost: f64,
    piercing_cost: f64,
    edges: Vec<(usize, usize)>,
    /// Each neighbour, with the length that the edge to it had at first.
    neighbours: Buckets<(usize, f64)>,
}

/// What a node and its edges can meet while it moves.
struct Surroundings {
    edges: Vec<(usize, usize)>,
    nodes: Vec<usize>,
}

impl<'a> Drawing<'a> {
    fn new(part: &'a Structure, sizes: &'a [Size], centres: &'a mut [Point]) -> Self {
        let ends = part.edges.iter().map(|e| (e.tail.node.index(), e.head.node.index()));
        let mut edges: Vec<_> = ends.map(|(a, b)| (a.min(b), a.max(b))).collect();
        edges.retain(|(a, b)| a != b);
        edges.sort_unstable();
        edges.dedup();
        let arcs = edges.iter().flat_map(|&(a, b)| {
            let length = centres[a].distance(centres[b]).max(1.0);
            [(a, (b, length)), (b, (a, length))]
        });
        Self {
            neighbours: Buckets::new(sizes.len(), arcs),
            overlap_cost: 0.0,
            piercing_cost: match part.options.edge_style {
                EdgeStyle::Line | EdgeStyle::Curved => THROUGH_NODE,
                _ => DETOUR,
            },
            part,
            sizes,
            centres,
            edges,
        }
    }

    /// Gives every node a turn for each of the costs of overlap.
    fn sweep(&mut self, overlap_costs: impl IntoIterator<Item = f64>, random: &mut Random) {
        let mut work = WORK.times(self.part.options.effort);
        for cost in overlap_costs {
            self.overlap_cost = cost;
            for node in 0..self.sizes.len() {
                self.improve(node, &mut work, random);
                if work.is_spent() {
                    return;
                }
            }
        }
    }

    fn improve(&mut self, node: usize, work: &mut Budget, random: &mut Random) {
        let (home, degree) = (self.centres[node], self.neighbours[node].len());
        work.spend((self.edges.len() + self.centres.len()) as u64);
        let conflicts = self.conflicts(node, home, &self.near(node, &[home]), f64::MAX);
        if degree == 0 || conflicts <= LEAST_GAIN {
            return;
        }
        let places = self.places(node, random);
        let near = self.near(node, &places);
        work.spend((TRIES * degree * (near.edges.len() + near.nodes.len())) as u64);
        let (mut best, mut least) = (home, self.distortion(node, home) + conflicts - LEAST_GAIN);
        for place in places {
            let distortion = self.distortion(node, place);
            if distortion < least {
                let cost = distortion + self.conflicts(node, place, &near, least - distortion);
                if cost < least {
                    (best, least) = (place, cost);
                }
            }
        }
        self.centres[node] = best;
    }

    /// Places close by, amid its neighbours and around one of them.
    fn places(&self, node: usize, random: &mut Random) -> Vec<Point> {
        let (home, around) = (self.centres[node], &self.neighbours[node]);
        let count = around.len() as f64;
        let length = around.iter().map(|&(_, length)| length).sum::<f64>() / count;
        let middle = around.iter().map(|&(n, _)| self.centres[n].to_vec2());
        let middle = (middle.sum::<Vec2>() / count).to_point();
        let tries = (0..TRIES).map(|attempt| {
            let (anchor, reach) = match attempt % 4 {
                0 => (home, 0.7),
                1 => (home, 2.0),
                2 => (middle, 2.0),
                _ => (self.centres[around[random.random_range(0..around.len())].0], 2.4),
            };
            anchor + jitter(random) * (reach * length)
        });
        let mut places: Vec<Point> = tries.collect();
        if let Some(cluster) = self.part.nodes.raw[node].cluster {
            let members =
                (0..self.centres.len()).filter(|&n| self.part.holds(cluster, NodeId::from(n)));
            let extent = extent_of(members.map(|member| self.centres[member]));
            places.retain(|&place| extent.inflate(1.0, 1.0).contains(place));
        }
        places
    }

    fn near(&self, node: usize, places: &[Point]) -> Surroundings {
        let ends = self.neighbours[node].iter().map(|&(n, _)| self.centres[n]);
        let half = self.sizes[node] / 2.0;
        let zone = extent_of(places.iter().copied().chain(ends)).inflate(half.width, half.height);
        let mut edges = self.edges.clone();
        edges.retain(|&(a, b)| {
            a != node
                && b != node
                && zone.overlaps(Rect::from_points(self.centres[a], self.centres[b]))
        });
        let nodes = (0..self.centres.len()).filter(|&other| {
            other != node
                && zone.overlaps(Rect::from_center_size(self.centres[other], self.sizes[other]))
        });
        Surroundings { edges, nodes: nodes.collect() }
    }

    fn distortion(&self, node: usize, place: Point) -> f64 {
        let cost = |&(other, length): &(usize, f64)| {
            let ratio = place.distance(self.centres[other]).max(1e-6) / length;
            2.0 * DISTORTION * (ratio + 1.0 / ratio - 2.0)
        };
        self.neighbours[node].iter().map(cost).sum()
    }

    /// The cost of the node's conflicts if it stood at `place`. Counting stops at `enough`.
    fn conflicts(&self, node: usize, place: Point, near: &Surroundings, enough: f64) -> f64 {
        let at = &*self.centres;
        let body = |node: usize, centre: Point| {
            Rect::from_center_size(centre, self.part.nodes.raw[node].size + Size::new(4.0, 4.0))
        };
        let depth = |&other: &usize| {
            let (apart, needed) = (at[other] - place, (self.sizes[node] + self.sizes[other]) / 2.0);
            (1.0 - (apart.x.abs() / needed.width).max(apart.y.abs() / needed.height)).max(0.0)
        };
        let mut cost = self.overlap_cost * near.nodes.iter().map(depth).sum::<f64>();
        if cost >= enough {
            return cost;
        }
        let own = body(node, place);
        let through = (near.edges.iter()).filter(|&&(a, b)| pierces(at[a], at[b], own));
        cost += self.piercing_cost * through.count() as f64;
        for &(end, _) in &self.neighbours[node] {
            if cost >= enough {
                break;
            }
            let crossed = near.edges.iter().filter(|&&(a, b)| {
                a != end && b != end && crossing_point(place, at[end], at[a], at[b]).is_some()
            });
            let pierced = (near.nodes.iter())
                .filter(|&&other| other != end && pierces(place, at[end], body(other, at[other])));
            cost += crossed.count() as f64 + self.piercing_cost * pierced.count() as f64;
        }
        cost
    }
}

fn pierces(from: Point, to: Point, rect: Rect) -> bool {
    rect.overlaps(Rect::from_points(from, to)) && segment_enters(from, to, rect)
}
