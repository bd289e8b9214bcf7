//! Where edges pass the heights that they all share: just above each layer, at its centre, and
//! just below it. A spine turns nowhere else, so two edges that are in order at these heights are
//! in order everywhere.

use super::PortalPair;
use super::neighbours::Beside;
use crate::model::PortalKind;
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::Hierarchy;

/// How far into the gaps between layers the outer heights lie, as a share of the gap.
pub(super) const INTO_GAP: f64 = 0.25;
/// What neighbouring edges keep from each other, where they began at least as far apart.
const SPACING: f64 = 8.0;
/// The share of the way to a neighbour that a curve may take, and of their first distance that a
/// spine must leave.
const NEIGHBOUR_SHARE: f64 = 0.7;

#[derive(Clone, Copy)]
pub(super) struct Waypoint {
    /// Where the edge passes now.
    pub x: f64,
    pub y: f64,
    /// Its x before straightening, which is the only one at which the edge may turn.
    pub refined: f64,
    /// How far from `refined` the edge may pass.
    pub slack: f64,
    /// This and the next two are as in [`PortalKind::Waypoint`].
    pub at_port: bool,
    pub at_trunk: bool,
    safe_reach: f64,
}

impl Waypoint {
    pub(super) fn kind(&self) -> PortalKind {
        PortalKind::Waypoint {
            safe_reach: self.safe_reach,
            at_port: self.at_port,
            at_trunk: self.at_trunk,
        }
    }
}

pub(super) struct Waypoints {
    /// Two for each segment, where it leaves its upper layer and where it arrives at the lower,
    /// and then one for each vertex.
    pub all: Vec<Waypoint>,
    pub neighbours: Vec<Beside>,
}

impl Waypoints {
    /// Each at its height. Only those of vertices have their x yet.
    pub(super) fn new(
        Coordinates { hierarchy, xs, ys, .. }: &Coordinates,
        neighbours: Vec<Beside>,
    ) -> Self {
        // A corner may safely reach halfway to the next height.
        let at = |x: f64, y: f64, next: f64| Waypoint {
            x,
            y,
            refined: x,
            slack: f64::INFINITY,
            at_port: false,
            at_trunk: false,
            safe_reach: (next - y).abs() / 2.0,
        };
        let margins: Vec<_> =
            (0..ys.bands.len()).map(|layer| ys.margins(layer, INTO_GAP)).collect();
        let mut all = Vec::with_capacity(2 * hierarchy.segments.len() + hierarchy.vertices.len());
        for segment in &hierarchy.segments {
            let layer = hierarchy.vertices[segment.upper].layer;
            let (leaves, arrives) = (margins[layer][1], margins[layer + 1][0]);
            all.extend([at(0.0, leaves, arrives), at(0.0, arrives, leaves)]);
        }
        for (vertex, &x) in hierarchy.vertices.iter().zip(&xs.anchors) {
            all.push(at(x, ys.bands[vertex.layer].centre, margins[vertex.layer][0]));
        }
        Self { all, neighbours }
    }

    /// Where a segment leaves, where it arrives, and where it passes its lower vertex.
    pub(super) fn along(hierarchy: &Hierarchy, segment: usize) -> [usize; 3] {
        let lower = hierarchy.segments[segment].lower;
        [2 * segment, 2 * segment + 1, 2 * hierarchy.segments.len() + lower]
    }

    /// Between the neighbours, and never so narrow that it shuts out the present position.
    pub(super) fn portal(&self, index: usize) -> PortalPair {
        let (Waypoint { x, y, refined, slack, .. }, neighbours) =
            (self.all[index], self.neighbours[index]);
        let [left, right] = [(neighbours[0], -1.0), (neighbours[1], 1.0)].map(|(other, sign)| {
            let (distance, spacing) = other.map_or((f64::INFINITY, 0.0), |other| {
                let other = &self.all[other as usize];
                (
                    sign * (other.x - x),
                    SPACING.min(NEIGHBOUR_SHARE * (other.refined - refined).abs()),
                )
            });
            let slack = sign * (refined - x) + slack;
            let spine = (distance - spacing).min(slack);
            let curve = (distance * NEIGHBOUR_SHARE).min(slack + SPACING);
            [spine, curve].map(|room| x + sign * room.max(0.0))
        });
        PortalPair {
            y,
            spine: (left[0], right[0]),
            curve: (left[1], right[1]),
            waypoint: Some(index),
        }
    }
}
