//! The shortest way through an edge's portals that turns only at its waypoints.

use super::PortalPair;
use super::waypoints::Waypoints;
use crate::geometry::{Point, simplify};

/// What a turn costs, as a length.
const TURN: f64 = 3.0;
/// A straight piece passes no more waypoints than this, unless it is the whole edge.
const MOST_PASSED: usize = 18;
const TOLERANCE: f64 = 1e-6;

/// A point of the graph in which the shortest path is sought: an end or a waypoint.
#[derive(Clone, Copy)]
struct Turn {
    at: Point,
    /// The portals before this index lie above it.
    portal: usize,
    /// It lies within its own portal.
    is_free: bool,
    cost: f64,
    previous: usize,
}

/// The slopes at which a line from `from` passes every portal so far.
struct Cone {
    from: Point,
    least: f64,
    most: f64,
}

impl Cone {
    fn new(from: Point) -> Self {
        Self { from, least: f64::NEG_INFINITY, most: f64::INFINITY }
    }

    fn narrow(&mut self, portals: &[PortalPair]) {
        for portal in portals.iter().filter(|portal| portal.y > self.from.y) {
            let per_y = 1.0 / (portal.y - self.from.y);
            self.least = self.least.max((portal.spine.0 - TOLERANCE - self.from.x) * per_y);
            self.most = self.most.min((portal.spine.1 + TOLERANCE - self.from.x) * per_y);
        }
    }

    fn sees(&self, to: Point) -> bool {
        (self.least..=self.most).contains(&((to.x - self.from.x) / (to.y - self.from.y)))
    }
}

/// Keeps its memory from edge to edge.
#[derive(Default)]
pub(super) struct Straightener {
    turns: Vec<Turn>,
}

impl Straightener {
    /// Updates `polyline` and the waypoints on it. If neighbours bar every way, both stay as they are.
    pub(super) fn straighten(
        &mut self,
        [start, end]: [Point; 2],
        portals: &[PortalPair],
        waypoints: &mut Waypoints,
        polyline: &mut Vec<Point>,
    ) {
        let mut cone = Cone::new(start);
        cone.narrow(portals);
        if cone.sees(end) {
            *polyline = vec![start, end];
        } else if let Some(way) =
            self.shortest([start, end], portals, waypoints, polyline.is_empty())
        {
            *polyline = way;
        }
        let mut legs = polyline.windows(2).peekable();
        for portal in portals {
            while legs.next_if(|leg| leg[1].y < portal.y).is_some() {}
            if let (Some(waypoint), Some(&&[a, b])) = (portal.waypoint, legs.peek()) {
                waypoints.all[waypoint].x = a.x + (b.x - a.x) * (portal.y - a.y) / (b.y - a.y);
            }
        }
    }

    /// In the first round, the refined polyline is allowed whatever the portals say, so that there
    /// always is a way.
    fn shortest(
        &mut self,
        [start, end]: [Point; 2],
        portals: &[PortalPair],
        waypoints: &Waypoints,
        is_first_round: bool,
    ) -> Option<Vec<Point>> {
        let turn =
            |at, portal, is_free| Turn { at, portal, is_free, cost: f64::INFINITY, previous: 0 };
        let turns = &mut self.turns;
        turns.clear();
        turns.push(Turn { cost: 0.0, ..turn(start, 0, true) });
        turns.extend(portals.iter().enumerate().filter_map(|(index, portal)| {
            let x = waypoints.all[portal.waypoint?].refined;
            let is_within = (portal.spine.0 - TOLERANCE..=portal.spine.1 + TOLERANCE).contains(&x);
            Some(turn(Point::new(x, portal.y), index, is_first_round || is_within))
        }));
        turns.push(turn(end, portals.len(), true));
        for from in 0..turns.len() {
            let Turn { at, mut portal, cost, .. } = turns[from];
            let mut cone = Cone::new(at);
            for (passed, to) in turns[from + 1..].iter_mut().take(MOST_PASSED).enumerate() {
                if cost.is_infinite() || cone.least > cone.most {
                    break;
                }
                cone.narrow(&portals[portal..to.portal]);
                portal = to.portal;
                if to.is_free && (cone.sees(to.at) || is_first_round && passed == 0) {
                    let cost = cost + TURN + at.distance(to.at);
                    if cost < to.cost {
                        (to.cost, to.previous) = (cost, from);
                    }
                }
            }
        }
        let last = Some(turns.len() - 1).filter(|&last| turns[last].cost.is_finite())?;
        let way =
            std::iter::successors(Some(last), |&index| (index > 0).then(|| turns[index].previous));
        let mut polyline = simplify(way.map(|index| turns[index].at));
        polyline.reverse();
        Some(polyline)
    }
}
