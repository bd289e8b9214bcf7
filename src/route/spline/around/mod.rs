//! Splines and polylines that go round nodes and foreign clusters.
//!
//! An edge whose direct route is free keeps it. Any other takes a short way over the corners of
//! what stands between, and a spline is drawn through those corners. Where boxes overlap and leave
//! no way, the edge goes straight, and a fallback says so.

mod obstacles;
mod search;

use self::obstacles::{ConvexObstacles, View};
use self::search::Failure;
use super::PARALLEL_FROM;
use super::direct::{Chord, Terminal};
use crate::geometry::{Point, Vec2, simplify, stretch_inside};
use crate::model::options::EdgeStyle;
use crate::model::structure::{End, Structure};
use crate::model::{Boxes, Fallback, PASSAGE, Route, Routing};
use crate::parallel;

// The lengths were chosen by eye.
/// How far from a box an edge turns, where there is room.
const CLEARANCE: f64 = 9.0;
/// The longest Bézier handle, which keeps long pieces from bulging.
const LONGEST_HANDLE: f64 = 70.0;

pub(super) fn route(structure: &Structure, chords: &[Chord], routing: &mut Routing) {
    let boxes = &routing.boxes;
    let obstacles = ConvexObstacles::of(structure, boxes);
    let draw = |chord| route_one(structure, boxes, &obstacles, chord);
    let routes = parallel::map(chords.len() >= PARALLEL_FROM, chords, draw);
    let failed = |cause| {
        Some(routes.iter().filter(|(_, failure)| *failure == Some(cause)).count())
            .filter(|&edges| edges > 0)
    };
    routing
        .fallbacks
        .extend(failed(Failure::NoWay).map(|edges| Fallback::CurvesWalledIn { edges }));
    routing
        .fallbacks
        .extend(failed(Failure::BudgetSpent).map(|edges| Fallback::CurveSearchSpent { edges }));
    for (chord, (route, _)) in chords.iter().zip(routes) {
        routing.routes[chord.edge] = Some(route);
    }
}

/// Also returns why the route is not free, if it is not.
fn route_one(
    structure: &Structure,
    boxes: &Boxes,
    obstacles: &ConvexObstacles,
    chord: &Chord,
) -> (Route, Option<Failure>) {
    let (edge, style) = (&structure.edges[chord.edge], structure.options.edge_style);
    let [from, to] = [(&edge.tail, chord.from), (&edge.head, chord.to)]
        .map(|(end, terminal)| way_out(boxes, end, terminal));
    let view = obstacles.seen_from([from, to]);
    let direct = chord.direct(style);
    let has_ports = chord.from.outward.or(chord.to.outward).is_some();
    if !edge.visible || (!has_ports && view.is_free(&direct.flatten())) {
        return (direct, None);
    }
    // Parallel edges each keep a clearance of their own.
    let clearance = CLEARANCE + chord.bulge.abs() + 0.5 * chord.bulge;
    let way = search::short_way(&view, from, to, clearance);
    let failure = way.as_ref().err().copied();
    let corners = way.unwrap_or_else(|_| vec![from, to]);
    let mut corners = simplify([&[chord.from.point], &*corners, &[chord.to.point]].concat());
    if let [start, end] = corners[..] {
        let beside = |share: f64| start.midpoint(end) + chord.left() * (chord.bulge * share);
        let mut bent = [1.0, 0.6, 0.3].into_iter().map(|s| [start, beside(s), end]);
        corners = bent.find(|way| view.is_free(way)).map_or(corners, simplify);
    }
    let route = match (corners.len(), style) {
        (0 | 1, _) => direct,
        (2, _) | (_, EdgeStyle::Polyline) => Route::from_polyline(&corners),
        _ => spline_through(&corners, chord, &view),
    };
    (route, failure)
}

/// The point, clear of the node, at which an edge from a port is free to turn.
fn way_out(boxes: &Boxes, end: &End, terminal: Terminal) -> Point {
    let Some(outward) = terminal.outward else {
        return terminal.point;
    };
    let zone = boxes.nodes[end.node].inflate(PASSAGE / 2.0, PASSAGE / 2.0);
    let far = terminal.point + outward * (zone.width() + zone.height());
    let leaves = stretch_inside(terminal.point, far, zone).map_or(0.0, |(_, high)| high);
    terminal.point.lerp(far, leaves)
}

/// A smooth curve through the corners. Each piece is drawn tighter until it is free.
fn spline_through(corners: &[Point], chord: &Chord, view: &View) -> Route {
    let mut corners = corners.to_vec();
    // A port's way out becomes the curve's direction, and is no corner if the curve is free without it.
    for terminal in [chord.from, chord.to] {
        if let Some(outward) = terminal.outward {
            skip_way_out(&mut corners, outward, view);
        }
        corners.reverse();
    }
    let (first, last) = (chord.from.outward, chord.to.outward.map(|outward| -outward));
    let inner = corners.windows(3).map(|around| {
        let sum = (around[1] - around[0]).normalize() + (around[2] - around[1]).normalize();
        (sum.hypot2() > 1e-9).then(|| sum.normalize())
    });
    let headings: Vec<Option<Vec2>> = [first].into_iter().chain(inner).chain([last]).collect();
    let mut points = vec![corners[0]];
    for (ends, headings) in corners.windows(2).zip(headings.windows(2)) {
        let piece = |slack| piece(ends[0], headings[0], ends[1], headings[1], slack);
        let mut tries = [1.0, 0.5, 0.25, 0.1].into_iter().map(piece);
        let free = tries.find(|piece| view.is_free_curve(*piece));
        points.extend(&free.unwrap_or_else(|| piece(0.0))[1..]);
    }
    Route::from_beziers(points)
}

fn skip_way_out(corners: &mut Vec<Point>, outward: Vec2, view: &View) {
    if let [port, way_out, next, ..] = corners[..]
        && (next - way_out).dot(outward) > 0.0
        && view.is_free_curve(piece(port, Some(outward), next, None, 1.0))
        && view.is_free_curve(piece(port, None, next, None, 0.0))
    {
        corners.remove(1);
    }
}

/// A cubic with the given headings at its ends. An end without one bends as little as it can.
fn piece(from: Point, out: Option<Vec2>, to: Point, into: Option<Vec2>, slack: f64) -> [Point; 4] {
    let handle = slack * (from.distance(to) / 3.0).min(LONGEST_HANDLE);
    let first = out.map(|heading| from + heading * handle);
    let second = into.map(|heading| to - heading * handle);
    [
        from,
        first.unwrap_or_else(|| from.lerp(second.unwrap_or(to), 0.4)),
        second.unwrap_or_else(|| to.lerp(first.unwrap_or(from), 0.4)),
        to,
    ]
}

#[cfg(test)]
mod tests {
    use crate::geometry::segment_enters;
    use crate::model::Fallback;
    use crate::testing::{checked, laid_out};

    #[test]
    fn an_edge_that_is_walled_in_is_reported() {
        let dot = r#"digraph {
            node [shape=box]; a [pos="0,0"]; b [pos="400,0"]; a -> b
            node [width=3]; north [pos="0,100"]; south [pos="0,-100"]
            node [width=0.5 height=3]; east [pos="100,0"]; west [pos="-100,0"]
        }"#;
        let (_, layout) = laid_out(dot, "-n -Gsplines=true");
        assert_eq!(layout.fallbacks, [Fallback::CurvesWalledIn { edges: 1 }]);
    }

    #[test]
    fn an_edge_bends_only_if_it_must_and_keeps_out_of_foreign_clusters() {
        let dot = r#"digraph {
            a [pos="0,0"]; b [pos="400,0"]; c [pos="0,200"]
            subgraph cluster_wall { d [pos="200,-60"]; e [pos="200,60"] }
            a -> b; a -> c
        }"#;
        for style in ["spline", "polyline"] {
            let (_, layout) = checked(dot, &format!("-n -Gsplines={style}"));
            let line = |edge: usize| layout.routes.raw[edge].as_ref().unwrap().flatten();
            let (detour, wall) = (line(0), layout.clusters.raw[0]);
            assert!(!detour.windows(2).any(|l| segment_enters(l[0], l[1], wall)));
            assert!(detour.windows(2).map(|l| l[0].distance(l[1])).sum::<f64>() < 450.0);
            assert_eq!(line(1).len(), 2);
        }
    }
}
