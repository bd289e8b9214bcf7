//! The arcs of the constraint graph: a separation constraint between objects that see each other.
//!
//! The paper sweeps once. Here a second sweep, over padded objects, keeps corners apart, a third keeps
//! bends off the corners of labels, and a fourth keeps nodes `nodesep` apart whatever runs between them.

use std::vec::IntoIter;

use super::Stage;
use super::drawing::Drawing;
use super::label_boxes::{CAPTION_GAP, LABEL_LEAD};
use super::objective::Term;
use super::objects::{self, Kind, Object};
use super::ports::SidePorts;
use super::problem::Problem;
use crate::parallel;
use crate::route::ortho::plane::{Coord, POINT, Span, X};
use crate::route::ortho::route::{HEAD, TAIL};
use crate::solve::visible_pairs;

/// Between a label and a box or a border.
const LABEL_GAP: Coord = 5 * POINT;
/// Threads pay for themselves from this many objects.
const PARALLEL_FROM: usize = 2_000;

pub(super) fn add(drawing: &Drawing, sides: &SidePorts, stage: Stage, problem: &mut Problem) {
    let (input, dim) = (drawing.input, sides.dim);
    let on_var = objects::segments(drawing, sides);
    let mut all: Vec<Object> = on_var.iter().flatten().copied().collect();
    all.extend(objects::boxes(drawing, dim));
    all.sort_by_cached_key(|object| (drawing.span(dim, object.vars).middle(), object.vars[0]));
    let mut separate = |a: &Object, b: &Object| {
        let add = if a.clashes_with(b) { Problem::keep_apart } else { Problem::infer };
        add(problem, a.vars[1], b.vars[0], least_distance(drawing, sides, a, b));
    };
    // Between two trunks, a route's own jogs can hide them from each other and then go flat.
    for route in &drawing.routes {
        let [one, other] = [TAIL, HEAD].map(|end| {
            let mut nearest = [1, 2].into_iter().map(|steps| route.inward(end, steps));
            on_var[route.coords[nearest.find(|&index| route.dim(index) == dim)?]]
        });
        if let Some((one, other)) = one.zip(other).filter(|(a, b)| a.clashes_with(b)) {
            // The one that is against their present order is ignored.
            separate(&one, &other);
            separate(&other, &one);
        }
    }
    let mut is_outermost: Vec<[bool; 2]> =
        all.iter().map(|object| [object.extent.length() > 0, true]).collect();
    let (facing, at_corners) = parallel::join(
        all.len() >= PARALLEL_FROM,
        || sweep(&all, |object| object.extent),
        || {
            (stage != Stage::First)
                .then(|| sweep(&all, |object| padded_for_corners(object, input.gap)))
        },
    );
    for (a, b) in facing {
        (is_outermost[a][1], is_outermost[b][0]) = (false, false);
        separate(&all[a], &all[b]);
    }
    // Such a segment would hide its neighbour at one end from that at the other.
    if all.iter().any(|object| object.joins_crowded_sides(input.gap)) {
        let rest: Vec<Object> =
            all.iter().filter(|object| !object.joins_crowded_sides(input.gap)).copied().collect();
        sweep(&rest, |object| object.extent).for_each(|(a, b)| separate(&rest[a], &rest[b]));
    }
    at_corners.into_iter().flatten().for_each(|(a, b)| separate(&all[a], &all[b]));
    if all.iter().any(|object| matches!(object.kind, Kind::Label(_))) {
        let padded = |object: &Object| match object.kind {
            Kind::Segment(_) => object.padded_extent(LABEL_LEAD - POINT / 16),
            _ => object.extent,
        };
        for (a, b) in sweep(&all, padded).filter(|&(a, b)| all[a].misleads_with(&all[b])) {
            separate(&all[a], &all[b]);
        }
        // There one padded segment may hide another. A label that stayed so near to where ports
        // fan in would hold them apart for ever.
        let is_fanned = |object: &Object| {
            matches!(object.kind, Kind::Segment(_)) && drawing.is_fanned(dim, object.vars[0])
        };
        if all.iter().any(is_fanned) {
            let padded = |object: &Object| match object.kind {
                Kind::Label(_) => object.extent.widened(LABEL_LEAD - POINT / 16),
                _ => object.extent,
            };
            for (a, b) in sweep(&all, padded) {
                let [a, b] = [&all[a], &all[b]];
                if a.misleads_with(b) && (is_fanned(a) || is_fanned(b)) {
                    separate(a, b);
                }
            }
        }
    }
    if drawing.boxes_move() {
        let reach = (input.node_gap_in(1 - dim) / 2 - POINT / 16).max(0);
        let nodes: Vec<Object> = all.iter().filter(|it| it.kind == Kind::Node).copied().collect();
        sweep(&nodes, |node| node.extent.widened(reach))
            .for_each(|(a, b)| separate(&nodes[a], &nodes[b]));
        minimise_extent(&all, &is_outermost, problem);
    }
}

/// The pairs of objects that see each other, the lower one first.
fn sweep(objects: &[Object], extent: impl Fn(&Object) -> Span) -> IntoIter<(usize, usize)> {
    let mut pairs = Vec::with_capacity(2 * objects.len());
    let extents = objects.iter().map(extent).map(|span| span.low..span.high);
    visible_pairs(extents, |a, b| pairs.push((a, b)));
    pairs.into_iter()
}

fn padded_for_corners(object: &Object, gap: Coord) -> Span {
    let reach = (gap / 2).min(LABEL_GAP) - POINT / 16;
    match object.kind {
        // A segment draws back from its node, or it would hide the node's corner from a bend.
        Kind::Segment(_) => object.padded_extent(2 * reach).widened(-reach),
        _ => object.padded_extent(reach),
    }
}

/// Adds the paper's two dummy segments around the drawing, and pulls them together.
fn minimise_extent(objects: &[Object], is_outermost: &[[bool; 2]], problem: &mut Problem) {
    let spans = problem.now.iter().map(|&at| Span::around(at, POINT));
    let Some(all) = spans.reduce(Span::union) else { return };
    let [low, high] = [all.low, all.high].map(|at| problem.add_var(at));
    let outer = |end: usize| objects.iter().zip(is_outermost).filter(move |(_, is)| is[end]);
    outer(0).for_each(|(object, _)| problem.keep_apart(low, object.vars[0], 0));
    outer(1).for_each(|(object, _)| problem.keep_apart(object.vars[1], high, 0));
    problem.pull(low, high, 0, Term::Extent);
}

fn least_distance(drawing: &Drawing, sides: &SidePorts, a: &Object, b: &Object) -> Coord {
    let input = drawing.input;
    match (a.kind, b.kind) {
        (Kind::Label(_) | Kind::Caption, Kind::Label(_) | Kind::Caption) if sides.dim == X => {
            LABEL_LEAD
        }
        _ if a.misleads_with(b) => LABEL_LEAD,
        // A caption may reach over the neighbours in its node's row.
        (Kind::Caption, Kind::Node) | (Kind::Node, Kind::Caption) => {
            [LABEL_LEAD, CAPTION_GAP][sides.dim]
        }
        (Kind::Label(_) | Kind::Caption | Kind::Title, _)
        | (_, Kind::Label(_) | Kind::Caption | Kind::Title) => LABEL_GAP,
        (Kind::Node, Kind::Node) => input.node_gap_in(sides.dim),
        (Kind::Segment(these), Kind::Segment(those)) => these.pitch_to(those).unwrap_or(input.gap),
        (_, Kind::Segment(_)) => sides.clearances[a.vars[1]],
        (Kind::Segment(_), _) => sides.clearances[b.vars[0]],
        (Kind::Border(margin), _) | (_, Kind::Border(margin)) => margin.max(input.gap),
    }
}
