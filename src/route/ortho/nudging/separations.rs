//! The constraint graph: a gap between every two things that face each other.
//!
//! A sweep keeps what was seen last at each height, so there are only linearly many gaps.
//! The paper sweeps once. Here a second sweep, in which things have a padding, keeps corners apart,
//! and a third keeps nodes apart whatever runs between them.

use std::collections::BTreeMap;

use super::Stage;
use super::drawing::{Drawing, Var, vars_of};
use super::objective::node_gap;
use super::ports::SidePorts;
use super::problem::{Problem, Weight};
use crate::route::ortho::plane::{Coord, Dim, POINT, Span, fixed};
use crate::route::ortho::route::{HEAD, NodeSide, TAIL};

/// The cost of each unit of the drawing's width or height.
const EXTENT: Weight = 12;
/// Between a label and anything but its own edge.
const LABEL_GAP: Coord = 5 * POINT;
/// By how much the extents of two segments overlap if they only meet at a jog.
const AT_BEND: Coord = 2;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Node,
    /// Of a cluster with this margin.
    Border(Coord),
    Segment(Segments),
    LabelBox,
}

/// What the segments on one variable have in common.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Segments {
    /// The trunks that they all belong to, and the node sides at which their routes all end.
    trunks: [Option<usize>; 2],
    sides: [Option<NodeSide>; 2],
    /// The node sides at which the variable is a port, and how close other ports there may come.
    pitches: [Option<(NodeSide, Coord)>; 2],
}

#[derive(Debug, Clone, Copy)]
struct Item {
    kind: Kind,
    vars: [Var; 2],
    /// In the other dimension, without its high end.
    extent: Span,
    /// Whether the low and the high end have a padding. A segment's has none where it meets a node.
    padding: [bool; 2],
}

impl Item {
    /// Whether two variables' segments would overlap if they became one, and have no right to.
    fn clashes_with(&self, other: &Self) -> bool {
        let (Kind::Segment(these), Kind::Segment(those)) = (self.kind, other.kind) else {
            return false;
        };
        self.extent.overlap(other.extent).length() > AT_BEND
            && common(these.trunks, those.trunks) == [None; 2]
    }
}

fn common<T: Copy + PartialEq>(these: [Option<T>; 2], those: [Option<T>; 2]) -> [Option<T>; 2] {
    these.map(|this| this.filter(|_| those.contains(&this)))
}

pub(super) fn add(drawing: &Drawing, sides: &SidePorts, stage: Stage, problem: &mut Problem) {
    let on_var = segments(drawing, sides);
    let mut items: Vec<Item> = on_var.iter().flatten().copied().collect();
    add_boxes(drawing, sides.dim, &mut items);
    items.sort_by_cached_key(|item| (drawing.span(sides.dim, item.vars).middle(), item.vars[0]));
    let mut separate = |a: &Item, b: &Item| {
        let add = if a.clashes_with(b) { Problem::keep_apart } else { Problem::infer };
        add(problem, a.vars[1], b.vars[0], gap(drawing, sides, a, b));
    };
    // Between two trunks, a route's own jogs can hide them from each other and then go flat.
    for route in &drawing.routes {
        let [one, other] = [TAIL, HEAD].map(|end| {
            let mut nearest = [1, 2].into_iter().map(|steps| route.inward(end, steps));
            on_var[route.coords[nearest.find(|&index| route.dim(index) == sides.dim)?]]
        });
        if let Some((one, other)) = one.zip(other).filter(|(a, b)| a.clashes_with(b)) {
            // The gap that is against their present order is ignored.
            separate(&one, &other);
            separate(&other, &one);
        }
    }
    let outermost = sweep(&items, |item| Some(item.extent), &mut separate);
    if stage != Stage::First {
        let reach = (drawing.input.gap / 2).min(LABEL_GAP) - POINT / 16;
        let with_padding = |item: &Item| {
            let [below, above] = item.padding.map(|has| Coord::from(has) * reach);
            Some(Span::between(item.extent.low - below, item.extent.high + above))
        };
        sweep(&items, with_padding, &mut separate);
    }
    if drawing.boxes_move() {
        let reach = (node_gap(drawing) / 2 - POINT / 16).max(0);
        let nodes = |item: &Item| (item.kind == Kind::Node).then(|| item.extent.widened(reach));
        sweep(&items, nodes, &mut separate);
        squeeze(outermost, problem);
    }
}

/// Puts walls around the drawing, and pulls them together.
fn squeeze([first, last]: [Vec<Var>; 2], problem: &mut Problem) {
    let spans = problem.now.iter().map(|&at| Span::around(at, POINT));
    let Some(all) = spans.reduce(Span::union) else {
        return;
    };
    let [low, high] = [all.low, all.high].map(|at| problem.add_var(at));
    first.into_iter().for_each(|var| problem.keep_apart(low, var, 0));
    last.into_iter().for_each(|var| problem.keep_apart(var, high, 0));
    problem.pull(low, high, 0, EXTENT);
}

fn gap(drawing: &Drawing, sides: &SidePorts, a: &Item, b: &Item) -> Coord {
    let edge_gap = drawing.input.gap;
    match (a.kind, b.kind) {
        (Kind::LabelBox, _) | (_, Kind::LabelBox) => LABEL_GAP,
        (Kind::Node, Kind::Node) => node_gap(drawing),
        (Kind::Node, Kind::Segment(_)) => sides.clearances[a.vars[1]],
        (Kind::Segment(_), Kind::Node) => sides.clearances[b.vars[0]],
        (Kind::Segment(these), Kind::Segment(those)) => {
            let pitch = |load: Segments, node_side: NodeSide| {
                Some(load.pitches.into_iter().flatten().find(|pitch| pitch.0 == node_side)?.1)
            };
            let own = these.pitches.into_iter().flatten().map(|(node_side, _)| node_side);
            let shared = own.filter_map(|node_side| {
                Some(pitch(these, node_side)?.max(pitch(those, node_side)?))
            });
            shared.min().unwrap_or(edge_gap)
        }
        (Kind::Border(_), Kind::Segment(_)) => sides.clearances[a.vars[1]],
        (Kind::Segment(_), Kind::Border(_)) => sides.clearances[b.vars[0]],
        (Kind::Border(margin), _) | (_, Kind::Border(margin)) => margin.max(edge_gap),
    }
}

/// Nodes, the borders of clusters, and label boxes.
fn add_boxes(drawing: &Drawing, dim: Dim, items: &mut Vec<Item>) {
    let structure = drawing.input.structure;
    for body in 0..drawing.input.bodies.len() {
        let (vars, extent) = (vars_of(body), drawing.span(1 - dim, vars_of(body)));
        match drawing.input.cluster_of(body) {
            None => items.push(Item { kind: Kind::Node, vars, extent, padding: [true; 2] }),
            Some(cluster) => items.extend(vars.map(|var| Item {
                kind: Kind::Border(fixed(structure.clusters[cluster].margin)),
                vars: [var; 2],
                extent: extent.widened(1),
                padding: [false; 2],
            })),
        }
    }
    items.extend(drawing.label_boxes.iter().map(|label_box| Item {
        kind: Kind::LabelBox,
        vars: label_box.vars[dim],
        extent: drawing.span(1 - dim, label_box.vars[1 - dim]),
        padding: [false; 2],
    }));
}

/// For each variable, the item of its segments. It includes their bends, but not their borders.
fn segments(drawing: &Drawing, sides: &SidePorts) -> Vec<Option<Item>> {
    let dim = sides.dim;
    let borders = 2 * drawing.input.bodies.len();
    let mut on_var: Vec<Option<Item>> = vec![None; drawing.at[dim].len()];
    for route in &drawing.routes {
        let load = Segments {
            trunks: drawing.input.terminals[route.edge].each_ref().map(|end| end.trunk),
            sides: route.sides.map(Some),
            pitches: [None; 2],
        };
        for index in route.segments().filter(|&index| route.dim(index) == dim) {
            let (var, [low, high]) = (route.coords[index], drawing.ends(route, index));
            let bends = [low >= borders, high >= borders];
            let extent = Span {
                low: drawing.at[1 - dim][low] - Coord::from(bends[0]),
                high: drawing.at[1 - dim][high] + Coord::from(bends[1]),
            };
            let item = on_var[var].get_or_insert(Item {
                kind: Kind::Segment(load),
                vars: [var; 2],
                extent,
                padding: bends,
            });
            if let Kind::Segment(all) = &mut item.kind {
                (all.trunks, all.sides) =
                    (common(all.trunks, load.trunks), common(all.sides, load.sides));
            }
            item.padding = [item.padding[0] && bends[0], item.padding[1] && bends[1]];
            item.extent = item.extent.union(extent);
        }
    }
    for side in sides.iter() {
        let pitch = side[1..].iter().map(|port| port.room_below).min();
        for port in side {
            if let (Some(Item { kind: Kind::Segment(load), .. }), Some(pitch)) =
                (&mut on_var[port.var], pitch)
            {
                // A route that does not end here has no part in the crowd.
                let least = if load.sides.contains(&Some(port.node_side)) {
                    0
                } else {
                    drawing.input.gap / 3
                };
                load.pitches[usize::from(load.pitches[0].is_some())] =
                    Some((port.node_side, pitch.max(least)));
            }
        }
    }
    on_var
}

/// Calls `meet` for each item and those before it that it sees. Returns the low variables of the
/// items that see none before them, and the high variables of those that none sees.
fn sweep(
    items: &[Item],
    extent: impl Fn(&Item) -> Option<Span>,
    meet: &mut impl FnMut(&Item, &Item),
) -> [Vec<Var>; 2] {
    // From each key up to the next, the item seen last.
    let mut skyline: BTreeMap<Coord, Option<usize>> = BTreeMap::from([(Coord::MIN, None)]);
    let (mut first, mut is_last) = (Vec::new(), vec![true; items.len()]);
    let mut hidden = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let Some(Span { low, high }) = extent(item).filter(|span| span.length() > 0) else {
            continue;
        };
        let (mut beyond, mut sees_any) = (None, false);
        for (&start, &seen) in skyline.range(..=high).rev() {
            beyond.get_or_insert(seen);
            if let Some(seen) = seen.filter(|_| start < high) {
                meet(&items[seen], item);
                (is_last[seen], sees_any) = (false, true);
            }
            if start <= low {
                break;
            } else if start < high {
                hidden.push(start);
            }
        }
        for start in hidden.drain(..) {
            skyline.remove(&start);
        }
        skyline.insert(low, Some(index));
        skyline.insert(high, beyond.flatten());
        if !sees_any {
            first.push(item.vars[0]);
        }
    }
    let last = items.iter().zip(is_last).filter(|&(_, is_last)| is_last);
    [first, last.map(|(item, _)| item.vars[1]).collect()]
}
