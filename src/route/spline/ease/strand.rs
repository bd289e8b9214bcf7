//! An edge as a polyline that can be bent.

use kurbo::ParamCurve;

use super::beziers;
use super::line::Line;
use crate::geometry::{Point, Rect, Vec2, simplify};
use crate::model::structure::{End, Outline, Structure};
use crate::model::{Boxes, EdgeId, NetKind, NodeId, Route};

/// The length of a leg, unless the strand would have too few or too many.
const LEG: f64 = 9.0;
const LEGS: (f64, f64) = (6.0, 96.0);
/// Longer legs cannot follow a curve round a node.
const LONGEST_LEG: f64 = 30.0;

pub(super) struct Strand<'a> {
    pub edge: EdgeId,
    /// From tail to head. A straight edge has a single leg.
    pub line: Line,
    pub ends: [Terminal<'a>; 2],
    /// False for loops, and for edges that must stay on the trunk that they share.
    pub is_pliable: bool,
    pub has_moved: bool,
}

pub(super) struct Terminal<'a> {
    pub end: &'a End,
    /// The node or cell within which the strand will be cut off.
    pub area: Rect,
    pub outline: &'a Outline,
    pub aim: Aim,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// At any point well inside the area.
    Inside,
    /// At the point where it is, from any direction.
    Point,
    /// At a port, which is left in this direction.
    Port(Vec2),
}

impl<'a> Terminal<'a> {
    fn new(structure: &'a Structure, boxes: &Boxes, end: &'a End, at: Point) -> Self {
        let rect = boxes.nodes[end.node];
        let (area, outline) = match end.port.cell {
            Some(cell) => (cell + rect.center().to_vec2(), &Outline::Box),
            None => (rect, &structure.nodes[end.node].outline),
        };
        let mut sides = end.candidates.iter();
        let side = sides.find(|side| (rect.center() + side.point.to_vec2()).distance(at) < 0.01);
        let is_tied = end.net.is_some_and(|net| net.kind == NetKind::Group);
        let aim = match end.port.compass.or(side.map(|side| side.side.outward())) {
            Some(heading) => Aim::Port(heading.normalize()),
            None if is_tied || !end.clip || end.cluster.is_some() => Aim::Point,
            None => Aim::Inside,
        };
        Self { end, area, outline, aim }
    }

    pub(super) fn hides(&self, point: Point) -> bool {
        self.area.contains(point) && self.outline.contains(self.area, point)
    }

    pub(super) fn heading(&self) -> Option<Vec2> {
        if let Aim::Port(heading) = self.aim { Some(heading) } else { None }
    }
}

impl<'a> Strand<'a> {
    pub(super) fn new(
        structure: &'a Structure,
        boxes: &Boxes,
        id: EdgeId,
        route: &Route,
        is_fitted: bool,
    ) -> Self {
        let (edge, points) = (&structure.edges[id], &route.points);
        let (first, last) = (points[0], points[points.len() - 1]);
        let is_straight = simplify(points.iter().copied()).len() <= 2;
        let line = Line::new(if is_straight {
            vec![first, last]
        } else {
            let fine = route
                .curves()
                .flat_map(|curve| (1..=12).map(move |step| curve.eval(f64::from(step) / 12.0)));
            [first].into_iter().chain(fine).collect()
        });
        let on_trunk = edge.tail.trunk.or(edge.head.trunk).is_some() && !is_straight;
        let is_pliable =
            is_fitted && !on_trunk && (1.0..LONGEST_LEG * LEGS.1).contains(&line.length());
        let ends = [(&edge.tail, first), (&edge.head, last)]
            .map(|(end, at)| Terminal::new(structure, boxes, end, at));
        let mut strand = Self { edge: id, line, ends, is_pliable, has_moved: false };
        if !is_straight {
            strand.line = strand.evened();
        }
        strand
    }

    pub(super) fn length(&self) -> f64 {
        self.line.length()
    }

    pub(super) fn is_straight(&self) -> bool {
        self.line.points().len() == 2
    }

    /// Its course in legs of one length.
    pub(super) fn evened(&self) -> Line {
        self.line.resampled((self.length() / LEG).clamp(LEGS.0, LEGS.1) as usize)
    }

    pub(super) fn hides(&self, point: Point) -> bool {
        self.ends.iter().any(|end| end.hides(point))
    }

    pub(super) fn terminal_at(&self, node: NodeId) -> Option<usize> {
        self.ends.iter().position(|terminal| terminal.end.node == node)
    }

    /// The greatest curvature.
    pub(super) fn sharpness(&self) -> f64 {
        self.line.points().windows(3).map(curvature).fold(0.0, f64::max)
    }

    pub(super) fn move_to(&mut self, line: Line) {
        (self.line, self.has_moved) = (line, true);
    }

    pub(super) fn route(&self, tolerance: f64) -> Route {
        let points = self.line.points();
        if self.is_straight() {
            return Route::from_polyline(points);
        }
        let firm = |end: &Terminal| end.end.port.compass.and(end.heading());
        Route::from_beziers(beziers::along(points, self.ends.each_ref().map(firm), tolerance))
    }
}

/// At the middle of three points that are evenly spaced.
pub(super) fn curvature(points: &[Point]) -> f64 {
    let (before, after) = (points[1] - points[0], points[2] - points[1]);
    (after - before).length() / before.hypot2().max(1e-9)
}
