//! The first polyline of each edge: from vertex to vertex, moved just enough to clear the boxes.

use super::box_rows::BoxRows;
use super::ends::{Ends, Lead};
use super::waypoints::{Waypoint, Waypoints};
use crate::geometry::Point;
use crate::model::structure::Edge;
use crate::parallel;
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::{Hierarchy, Role, Segment};

/// What neighbouring edges keep from each other where a box presses them together.
const SQUEEZED: f64 = 3.0;
/// How far aside that may push an edge. Those of a large fan keep less, to stay within it.
const MOST_PUSHED: f64 = 24.0;
/// Between parallel edges of a single segment.
const PARALLEL: f64 = 13.0;
/// How far aside an edge goes in the direction of a diagonal port.
const PORT_RUN: f64 = 13.0;
/// How far an edge may stray from the side of its label.
const LABEL_SLACK: f64 = 8.0;

/// One segment of one path. Pairs are for its upper end and its lower.
struct Step<'a> {
    edge: &'a Edge,
    segment: usize,
    /// The path's segment below.
    next: Option<&'a usize>,
    vertices: [usize; 2],
    /// `Some` at a node.
    leads: [Option<&'a Lead>; 2],
    anchors: [Point; 2],
}

fn steps<'a>(coordinates: &'a Coordinates, ends: &'a [Ends]) -> impl Iterator<Item = Step<'a>> {
    let Coordinates { structure, hierarchy, .. } = *coordinates;
    hierarchy.paths.iter().zip(ends).flat_map(move |(path, Ends([first, last]))| {
        let (edge, segments) = (&structure.edges[path.edge], hierarchy.segments_of(path));
        segments.iter().enumerate().map(move |(index, &segment)| {
            let next = segments.get(index + 1);
            let vertices = [hierarchy.segments[segment].upper, hierarchy.segments[segment].lower];
            let leads = [(index == 0).then_some(first), next.is_none().then_some(last)];
            let anchors = [0, 1].map(|end| {
                leads[end].map_or_else(|| coordinates.anchor(vertices[end]), |lead| lead.anchor)
            });
            Step { edge, segment, next, vertices, leads, anchors }
        })
    })
}

pub(super) fn refine(
    coordinates: &Coordinates,
    boxes: &BoxRows,
    ends: &[Ends],
    rows: &[Vec<usize>; 2],
    laid: &mut Waypoints,
) {
    let (waypoints, count) = (&mut laid.all, 2 * coordinates.hierarchy.segments.len());
    let mut on_line = vec![0.0; count];
    let mut is_taken = vec![false; count / 2];
    for step in steps(coordinates, ends) {
        for index in [2 * step.segment, 2 * step.segment + 1] {
            on_line[index] = x_at(step.anchors, waypoints[index].y);
        }
        set_out(coordinates, &step, waypoints);
        // The edges of a trunk must not part where they straighten, each in its own way.
        if std::mem::replace(&mut is_taken[step.segment], true) {
            waypoints[2 * step.segment..][..2].iter_mut().for_each(|waypoint| waypoint.slack = 0.0);
        }
    }
    spread_parallels(coordinates, &rows[0], waypoints);
    let limits = parallel::map(coordinates.hierarchy.is_large(), [0, 1], |end| {
        let mut limits = vec![(f64::NEG_INFINITY, f64::INFINITY); count / 2];
        for step in steps(coordinates, ends) {
            let waypoint = &waypoints[2 * step.segment + end];
            narrow_to_view(boxes, &step, end, waypoint, &mut limits[step.segment]);
        }
        limits
    });
    clear_boxes(coordinates.hierarchy, rows, &on_line, &limits, laid);
    laid.all.iter_mut().for_each(|waypoint| waypoint.refined = waypoint.x);
}

fn x_at([a, b]: [Point; 2], y: f64) -> f64 {
    a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)
}

/// Puts a segment's waypoints on the line between its ends, except that it leaves a port in the
/// port's direction. Ports, trunks and labels take away slack.
fn set_out(coordinates: &Coordinates, step: &Step, waypoints: &mut [Waypoint]) {
    let hierarchy = coordinates.hierarchy;
    let [leaves, arrives, passes] = Waypoints::along(hierarchy, step.segment);
    let mut line = step.anchors;
    for (end, waypoint) in waypoints[leaves..=arrives].iter_mut().enumerate() {
        if let Some(slope) = step.leads[end].and_then(|lead| lead.slope) {
            let run = (waypoint.y - line[end].y).abs().min(PORT_RUN);
            line[end] = Point::new(line[end].x + slope * run, waypoint.y);
            (waypoint.slack, waypoint.at_port) = (0.0, true);
        }
    }
    for waypoint in &mut waypoints[leaves..=arrives] {
        waypoint.x = x_at(line, waypoint.y);
    }
    match (hierarchy.vertices[step.vertices[1]].role, step.next) {
        (Role::Trunk, _) => (waypoints[passes].slack, waypoints[passes].at_trunk) = (0.0, true),
        (Role::Label, Some(&next)) => {
            let [above, below] = [step.segment, next].map(|segment| &hierarchy.segments[segment]);
            waypoints[passes].slack = LABEL_SLACK + coordinates.label_sway(above, below);
        }
        _ => {}
    }
}

/// Fans out the segments that have both ends in common, and pins them there.
fn spread_parallels(coordinates: &Coordinates, leaving: &[usize], waypoints: &mut [Waypoint]) {
    let ends = |waypoint: usize| {
        let Segment { upper, lower, upper_offset, lower_offset, .. } =
            coordinates.hierarchy.segments[waypoint / 2];
        (upper, lower, upper_offset, lower_offset)
    };
    for bundle in leaving.chunk_by(|&a, &b| ends(a) == ends(b)).filter(|bundle| bundle.len() > 1) {
        let ((upper, lower, ..), count) = (ends(bundle[0]), bundle.len() as f64);
        let way = coordinates.anchor(lower) - coordinates.anchor(upper);
        // Slanting edges need more room along x, and those of a large bundle get less.
        let spacing = PARALLEL * (way.hypot() / way.y).min(3.0) * (6.0 / count).min(1.0).sqrt();
        for (index, &leaves) in bundle.iter().enumerate() {
            for waypoint in &mut waypoints[leaves..leaves + 2] {
                waypoint.x += spacing * (index as f64 - (count - 1.0) / 2.0);
                waypoint.slack = 0.0;
            }
        }
    }
}

/// Narrows a waypoint's `limits` to what can be seen past the boxes from that end of its segment.
fn narrow_to_view(
    boxes: &BoxRows,
    step: &Step,
    end: usize,
    waypoint: &Waypoint,
    limits: &mut (f64, f64),
) {
    let from = step.anchors[end];
    let rise = waypoint.y - from.y;
    // Boxes beyond the reach are not looked at, so no push may carry the waypoint there.
    let reach = (waypoint.x.min(from.x) - MOST_PUSHED, waypoint.x.max(from.x) + MOST_PUSHED);
    *limits = (limits.0.max(reach.0), limits.1.min(reach.1));
    boxes.portals(step.edge, step.vertices[end], from, reach, |portal| {
        if (portal.y - from.y) * rise > 0.0 {
            let project = |x: f64| from.x + (x - from.x) * (rise / (portal.y - from.y)).max(1.0);
            *limits =
                (limits.0.max(project(portal.spine.0)), limits.1.min(project(portal.spine.1)));
        }
    });
}

/// Moves waypoints within their limits, which go by end and segment. One that has left its line pushes its neighbours along.
fn clear_boxes(
    hierarchy: &Hierarchy,
    rows: &[Vec<usize>; 2],
    on_line: &[f64],
    limits: &[Vec<(f64, f64)>],
    Waypoints { all: waypoints, neighbours }: &mut Waypoints,
) {
    let wanted: Vec<f64> = waypoints[..on_line.len()].iter().map(|waypoint| waypoint.x).collect();
    let limited = |index: usize, x: f64| {
        let (least, most) = limits[index % 2][index / 2];
        x.max(least).min(most)
    };
    rows.iter().flatten().for_each(|&index| waypoints[index].x = limited(index, wanted[index]));
    // The side of a vertex at which a waypoint's segment ends, and how many end at each.
    let face = |index: usize| {
        let Segment { upper, lower, .. } = hierarchy.segments[index / 2];
        [2 * upper, 2 * lower + 1][index % 2]
    };
    let mut fans = vec![0_u32; 2 * hierarchy.vertices.len()];
    rows.iter().flatten().for_each(|&index| fans[face(index)] += 1);
    let mut push = |index: usize, side: usize, sign: f64| {
        let Waypoint { x, slack, .. } = waypoints[index];
        let Some(other) = neighbours[index][side].map(|other| other as usize) else { return };
        let apart = |xs: &[f64]| sign * (xs[other] - xs[index]);
        let squeezed = SQUEEZED.min(2.0 * MOST_PUSHED / f64::from(fans[face(other)]));
        let bound = x + sign * apart(&wanted).max(apart(on_line)).clamp(0.0, squeezed);
        let presses =
            sign * (x - on_line[index]) > 0.0 && sign * (waypoints[other].x - bound) < 0.0;
        // A pinned waypoint yields only to another.
        if presses && (waypoints[other].slack > 0.0 || slack == 0.0) {
            waypoints[other].x = limited(other, bound);
        }
    };
    rows.iter().flatten().for_each(|&index| push(index, 1, 1.0));
    rows.iter().flatten().rev().for_each(|&index| push(index, 0, -1.0));
}
