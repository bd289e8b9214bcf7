//! The ends of a route: where it meets its node or cluster, and where its arrowheads begin.

use kurbo::ParamCurve;

use super::PARALLEL_FROM;
use crate::diagram::ports::first_point_inside;
use crate::geometry::{CubicBez, Point, Rect, first_failure, stretch_inside};
use crate::model::options::EdgeStyle;
use crate::model::structure::{End, Node, Structure};
use crate::model::{Boxes, Routing};
use crate::parallel;

/// How finely a curve is sampled in the search for a border, before bisection takes over.
const SAMPLES: u32 = 8;
/// A route that comes no deeper into a cluster only grazes it.
const GRAZE: f64 = 2.0;

/// Ends every route on its outlines or cluster borders, less its arrowheads.
/// An end that already has a tip is left as it is.
pub(crate) fn clip(structure: &Structure, mut routing: Routing) -> Routing {
    let Boxes { nodes, clusters, .. } = &routing.boxes;
    let edges = structure.edges.iter().zip(&mut routing.routes);
    parallel::map(structure.edges.len() >= PARALLEL_FROM, edges, |(edge, route)| {
        let Some(route) = route.as_mut().filter(|route| route.points.len() >= 4) else {
            return;
        };
        let points = &mut route.points;
        let is_kept = (edge.given.as_ref()).is_some_and(|given| given.points == *points);
        for (end, tip) in [(&edge.tail, route.tail_tip), (&edge.head, route.head_tip)] {
            let border = end.cluster.map(|cluster| clusters[cluster]);
            if tip.is_none() && !is_kept && !border.is_some_and(|rect| leave_cluster(points, rect))
            {
                meet_node(points, end, &structure.nodes[end.node], nodes[end.node]);
            }
            points.reverse();
        }
        for (end, tip) in [(&edge.tail, &mut route.tail_tip), (&edge.head, &mut route.head_tip)] {
            if tip.is_none() && end.arrow_length > 0.0 {
                let share = end.arrow_length / (edge.tail.arrow_length + edge.head.arrow_length);
                // An arrowhead never cuts an orthogonal corner.
                let straight = if structure.options.edge_style == EdgeStyle::Ortho {
                    0.9 * points[0].distance(points[3])
                } else {
                    f64::INFINITY
                };
                *tip = Some(make_room_for_arrow(points, end.arrow_length.min(straight), share));
            }
            points.reverse();
        }
    });
    routing
}

fn within(rect: Rect, point: Point) -> bool {
    rect.inflate(1e-6, 1e-6).contains(point)
}

/// Starts a route where it leaves a cluster for good, since it may pass through once more.
/// False if it never leaves.
fn leave_cluster(points: &mut Vec<Point>, rect: Rect) -> bool {
    let inside = |point: Point| within(rect, point);
    if !drop_start(points, inside) {
        return false;
    }
    let core = rect.inset(-GRAZE.min(rect.size().min_side() / 2.0));
    let mut rest = points.clone();
    while drop_start(&mut rest, |point| !core.contains(point)) && drop_start(&mut rest, inside) {
        points.clone_from(&rest);
    }
    true
}

fn meet_node(points: &mut Vec<Point>, end: &End, node: &Node, rect: Rect) {
    let cuts = end.clip && end.port.compass.is_none();
    if let Some(cell) = end.port.cell {
        let cell = cell + rect.center().to_vec2();
        if cuts && within(cell, points[0]) {
            drop_start(points, |point| within(cell, point));
        }
    } else if !node.outline.contains(rect, points[0]) {
        extend_to_outline(points, node, rect);
    } else if cuts {
        drop_start(points, |point| node.outline.contains(rect, point));
    }
}

/// Carries a route that stops on the node's box straight on, to a rounder outline within.
fn extend_to_outline(points: &mut [Point], node: &Node, rect: Rect) {
    let start = points[0];
    let Some(&next) = points.iter().find(|point| point.distance_squared(start) > 1e-9) else {
        return;
    };
    let beyond = start + (start - next).normalize() * (rect.width() + rect.height());
    let Some((_, through)) = stretch_inside(start, beyond, rect) else {
        return;
    };
    if let Some(met) = first_point_inside(node, rect, start, start.lerp(beyond, through)) {
        points[0] = met;
    }
}

/// Returns the arrow's tip. A route that is too short gives up only the arrow's `share` of itself.
fn make_room_for_arrow(points: &mut Vec<Point>, length: f64, share: f64) -> Point {
    let tip = points[0];
    let farthest = points.iter().map(|point| point.distance_squared(tip)).fold(0.0, f64::max);
    let length = length.min(0.9 * share * farthest.sqrt());
    if !drop_start(points, |point| point.distance_squared(tip) < length * length) {
        let first = CubicBez::new(points[0], points[1], points[2], points[3]);
        replace_first(points, first.subsegment(0.3..1.0));
    }
    tip
}

/// Drops the start of a route, up to where it first stops being `inside`. False if it never does.
fn drop_start(points: &mut Vec<Point>, inside: impl Fn(Point) -> bool) -> bool {
    let exit = points.windows(4).step_by(3).enumerate().find_map(|(index, p)| {
        let curve = CubicBez::new(p[0], p[1], p[2], p[3]);
        let length = p.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        let share = first_failure(SAMPLES, length, |share| inside(curve.eval(share)))?;
        Some((index, curve.subsegment(share..1.0)))
    });
    let Some((index, rest)) = exit else {
        return false;
    };
    points.drain(..3 * index);
    if points.len() > 4 && rest.p0.distance_squared(rest.p3) < 1e-3 {
        points.drain(..3);
    } else {
        replace_first(points, rest);
    }
    true
}

fn replace_first(points: &mut [Point], curve: CubicBez) {
    points[..4].copy_from_slice(&[curve.p0, curve.p1, curve.p2, curve.p3]);
}
