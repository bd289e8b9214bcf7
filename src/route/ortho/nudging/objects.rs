//! The vertices of the constraint graph: segments, nodes, cluster borders and label boxes, as one
//! pass sees them.

use super::drawing::{Drawing, Var, vars_of};
use super::label_boxes::{LabelBox, Owner};
use super::ports::SidePorts;
use crate::model::Net;
use crate::route::ortho::plane::{Coord, Dim, Span, fixed};
use crate::route::ortho::route::{HEAD, NodeSide, TAIL};

/// By how much the extents of two segments overlap if they only meet at a jog.
const AT_BEND: Coord = 2;

#[derive(Debug, Clone, Copy)]
pub(super) struct Object {
    pub kind: Kind,
    /// Its low and high variable, which are the same for a segment or a border.
    pub vars: [Var; 2],
    /// In the other dimension, without its high end.
    pub extent: Span,
    /// Whether each end of the extent is a corner that others should keep clear of diagonally.
    pub padded: [bool; 2],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Node,
    /// Of a cluster with this margin.
    Border(Coord),
    Segment(Shared),
    /// Of the route with this number.
    Label(usize),
    /// A node's `xlabel`.
    Caption,
    Title,
}

/// What all segments on one variable have in common.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Shared {
    /// The number of their route.
    pub route: Option<usize>,
    nets: [Option<Net>; 2],
    /// The node sides at which they end.
    sides: [Option<NodeSide>; 2],
    /// The node sides at which the variable is a port, and how close other ports there may come.
    pitches: [Option<(NodeSide, Coord)>; 2],
}

impl Shared {
    /// The distance that two segments keep if they are ports of one side.
    pub(super) fn pitch_to(self, other: Self) -> Option<Coord> {
        let common = self.pitches.into_iter().flatten().filter_map(|(side, own)| {
            let (_, theirs) = other.pitches.into_iter().flatten().find(|pitch| pitch.0 == side)?;
            Some(own.max(theirs))
        });
        common.min()
    }
}

impl Object {
    /// Its extent, with `reach` more at each corner.
    pub(super) fn padded_extent(&self, reach: Coord) -> Span {
        let [below, above] = self.padded.map(|is| Coord::from(is) * reach);
        Span::between(self.extent.low - below, self.extent.high + above)
    }

    /// Whether it consists of segments that all end at this side.
    pub(super) fn belongs_to(&self, side: NodeSide) -> bool {
        matches!(self.kind, Kind::Segment(all) if all.sides.contains(&Some(side)))
    }

    /// Whether it is a segment that has neighbours nearer than `gap` at each of its two ends.
    pub(super) fn joins_crowded_sides(&self, gap: Coord) -> bool {
        let is_crowded = |pitch: &Option<(NodeSide, Coord)>| pitch.is_some_and(|it| it.1 < gap);
        matches!(self.kind, Kind::Segment(all) if all.pitches.iter().all(is_crowded))
    }

    /// Whether one is a label, and the other a segment that it must not seem to name.
    pub(super) fn misleads_with(&self, other: &Self) -> bool {
        match (self.kind, other.kind) {
            (Kind::Label(own), Kind::Segment(these)) | (Kind::Segment(these), Kind::Label(own)) => {
                these.route != Some(own)
            }
            _ => false,
        }
    }

    /// Whether both are segments that would overlap on one line, and share no net.
    pub(super) fn clashes_with(&self, other: &Self) -> bool {
        let (Kind::Segment(these), Kind::Segment(those)) = (self.kind, other.kind) else {
            return false;
        };
        self.extent.overlap(other.extent).length() > AT_BEND
            && common(these.nets, those.nets) == [None; 2]
    }
}

fn common<T: Copy + PartialEq>(these: [Option<T>; 2], those: [Option<T>; 2]) -> [Option<T>; 2] {
    these.map(|this| this.filter(|_| those.contains(&this)))
}

/// Nodes, the borders of clusters, and label boxes.
pub(super) fn boxes(drawing: &Drawing, dim: Dim) -> Vec<Object> {
    let object =
        |kind, vars, extent| Object { kind, vars, extent, padded: [kind == Kind::Node; 2] };
    let mut objects = Vec::new();
    for body in 0..drawing.input.bodies.len() {
        let (vars, extent) = (vars_of(body), drawing.span(1 - dim, vars_of(body)));
        if let Some(cluster) = drawing.input.cluster_of(body) {
            let kind = Kind::Border(fixed(drawing.input.structure.clusters[cluster].margin));
            objects.extend(vars.map(|var| object(kind, [var; 2], extent.widened(1))));
        } else {
            objects.push(object(Kind::Node, vars, extent));
        }
    }
    for LabelBox { vars, owner, .. } in &drawing.label_boxes {
        let kind = match owner {
            Owner::Edge(position) => Kind::Label(position.route),
            Owner::Node(..) => Kind::Caption,
            Owner::Cluster(..) => Kind::Title,
        };
        // What touches a label must part from it here: the other dimension cannot tell their order.
        objects.push(object(kind, vars[dim], drawing.span(1 - dim, vars[1 - dim]).widened(1)));
    }
    objects
}

/// For each variable, the segments on it as one object, which includes bends but not node borders.
pub(super) fn segments(drawing: &Drawing, sides: &SidePorts) -> Vec<Option<Object>> {
    let (input, dim) = (drawing.input, sides.dim);
    let mut on_var: Vec<Option<Object>> = vec![None; drawing.at[dim].len()];
    for (number, route) in drawing.routes.iter().enumerate() {
        let nets = input.terminals[route.edge].each_ref().map(|end| end.net);
        for index in route.segments().filter(|&index| route.dim(index) == dim) {
            let sides =
                [TAIL, HEAD].map(|end| (route.inward(end, 1) == index).then_some(route.sides[end]));
            let own = Shared { route: Some(number), nets, sides, pitches: [None; 2] };
            let (var, ends) = (route.coords[index], drawing.ends(route, index));
            let bends = ends.map(|end| end >= 2 * input.bodies.len());
            let [low, high] = ends.map(|end| drawing.at[1 - dim][end]);
            let extent =
                Span { low: low - Coord::from(bends[0]), high: high + Coord::from(bends[1]) };
            let new = Object { kind: Kind::Segment(own), vars: [var; 2], extent, padded: bends };
            let object = on_var[var].get_or_insert(new);
            if let Kind::Segment(all) = &mut object.kind {
                all.route = all.route.filter(|&first| first == number);
                (all.nets, all.sides) = (common(all.nets, nets), common(all.sides, own.sides));
            }
            // The segment that reaches farthest says whether there is a corner.
            let is_farther = [extent.low < object.extent.low, extent.high > object.extent.high];
            object.padded =
                [0, 1].map(|end| if is_farther[end] { bends[end] } else { object.padded[end] });
            object.extent = object.extent.union(extent);
        }
    }
    for side in sides.iter() {
        let Some(pitch) = side[1..].iter().map(|port| port.room_below).min() else { continue };
        for port in side {
            if let Some(Object { kind: Kind::Segment(all), .. }) = &mut on_var[port.var] {
                // A segment that shares the variable but ends elsewhere keeps its usual distance.
                let least = if all.sides.contains(&Some(port.node_side)) { 0 } else { input.gap };
                let free = usize::from(all.pitches[0].is_some());
                all.pitches[free] = Some((port.node_side, pitch.max(least)));
            }
        }
    }
    on_var
}
