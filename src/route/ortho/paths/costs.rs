//! What a search is asked for, and what it pays for the parts of a path.

use crate::geometry::Side;
use crate::model::{EdgeId, Net};
use crate::route::ortho::plane::{Block, Coord, POINT, Span, X, Y, border, dim_of, pair, sign_of};
use crate::route::ortho::terminals::Terminal;

/// Costs are lengths, in quarters of a point.
pub(super) type Cost = i64;
pub(super) const PER_POINT: Cost = 4;

// These were tuned on the north, rome and zoo graphs and the callers' files.
const QUICK_CROSSING: Cost = 110 * PER_POINT / 3;
const CROSSING: Cost = 320 * PER_POINT;
/// For heading back through the ranks.
const BACKWARD: Cost = 1000 * PER_POINT;
/// For crossing a cluster's border, and for entering a cluster in which the edge has no end.
pub(super) const BORDER: Cost = 60 * PER_POINT;
pub(super) const TRESPASS: Cost = 100_000 * PER_POINT;
/// For each port that a side has already, and for each that does not fit on it.
pub(super) const NEIGHBOUR_PORT: Cost = 3 * PER_POINT;
pub(super) const EXCESS_PORT: Cost = 45 * PER_POINT;
/// For an end that misses the tip of a diamond, while the diamond has a tip for each end.
pub(super) const OFF_TIP: Cost = 700 * PER_POINT;
/// For a port that leaves less than half a gap on a node that cannot grow.
pub(super) const CRAMMED_PORT: Cost = 190 * PER_POINT;
/// The factor, in eighths, on the length of a way that an edge does not share with its fan.
pub(super) const OFF_FAN_EIGHTHS: Cost = 15;

pub(super) fn cost_of(length: Coord) -> Cost {
    length / (POINT / PER_POINT)
}

/// How hard a search tries.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum SearchMode {
    /// Finds the cheapest path.
    Exact,
    /// Weighted A*, which avoids only the crossings that are cheap to avoid.
    Quick,
    /// Weighted A* that ignores crossings.
    Blind,
}

impl SearchMode {
    pub(super) fn crossing(self) -> Cost {
        match self {
            Self::Exact => CROSSING,
            Self::Quick => QUICK_CROSSING,
            Self::Blind => 0,
        }
    }

    pub(super) fn sees_lanes(self) -> bool {
        self != Self::Blind
    }

    /// The A* weight: the factor on the estimate of the remaining distance.
    pub(super) fn heuristic_weight(self) -> Cost {
        if self == Self::Exact { 1 } else { 2 }
    }
}

/// What one search is for.
pub(super) struct Request<'a> {
    pub from: &'a Terminal,
    pub to: &'a Terminal,
    pub edge: EdgeId,
    /// The fan whose links the edge should share.
    pub fan: Option<Net>,
    pub mode: SearchMode,
    /// The heading that leads back through the ranks.
    pub backward: Option<Side>,
    /// The cost of a bend.
    pub bend: Cost,
    /// Only a path that costs less is of use.
    pub upper_bound: Cost,
    /// The search gives up after this many steps.
    pub step_limit: u64,
}

impl Request<'_> {
    /// The cost of taking a heading after another, or at the start.
    pub(super) fn turn(&self, from: Option<Side>, to: Side) -> Cost {
        let bend = if from.is_some() { self.bend } else { 0 };
        match from == Some(to) {
            true => 0,
            false => bend + Cost::from(self.backward == Some(to)) * BACKWARD,
        }
    }
}

/// The least length and the fewest bends that lead to a box.
pub(super) fn least_way(at: [Coord; 2], heading: Side, goal: Block) -> (Cost, Cost) {
    let way = [X, Y].map(|dim| cost_of(goal[dim].nearest(at[dim])) - cost_of(at[dim]));
    let dim = dim_of(heading);
    let bends = match (way[dim] * sign_of(heading) >= 0, way[1 - dim] == 0) {
        (true, true) => 0,
        (true, false) => 1,
        (false, _) => 2,
    };
    (way[X].abs() + way[Y].abs(), bends)
}

/// The same to a port, which lies at `place` along a `side` of a node.
pub(super) fn least_way_to_port(
    at: [Coord; 2],
    heading: Side,
    node: Block,
    (side, place): (Side, Coord),
) -> (Cost, Cost) {
    let (dim, base) = (dim_of(side), border(node, side));
    let port = pair(dim, Span::around(base, 0), Span::around(place, 0));
    let (distance, bends) = least_way(at, heading, port);
    // From behind, the way leads round an end of the node.
    let passed = Span::between(at[1 - dim], place);
    let round = (passed.low - node[1 - dim].low).min(node[1 - dim].high - passed.high);
    let is_behind = (at[dim] - base) * sign_of(side) < 0;
    let detour = if is_behind { 2 * cost_of(round.max(0)) } else { 0 };
    let turns = Cost::from(dim_of(heading) != dim);
    (distance + detour, bends + (bends + turns) % 2)
}
