//! An edge as a polyline that can be bent.

use kurbo::ParamCurve;

use super::beziers;
use super::line::Line;
use crate::geometry::{Axis, Point, Rect, Vec2, extent_of, simplify};
use crate::model::structure::{End, Outline, Structure};
use crate::model::{Boxes, EdgeId, NetKind, NodeId, Route};

/// The length of a leg is this share of the tightest radius and within these bounds, unless the
/// strand would have too few legs or too many.
const LEG_SHARE: f64 = 0.3;
const LEG: (f64, f64) = (9.0, 20.0);
const LEGS: (f64, f64) = (6.0, 80.0);
/// Longer legs cannot follow a curve round a node.
const LONGEST_LEG: f64 = 36.0;

pub(super) struct Strand<'a> {
    pub edge: EdgeId,
    /// From tail to head. A straight edge has a single leg.
    pub line: Line,
    pub ends: [Terminal<'a>; 2],
    /// False for loops, and for edges that must stay on the trunk that they share.
    pub is_pliable: bool,
    pub has_moved: bool,
    /// It stays in the drawing, and between ranks it does not overshoot its ends.
    pub bounds: Rect,
}

pub(super) struct Terminal<'a> {
    pub end: &'a End,
    /// The node or cell within which the strand will be cut off.
    pub area: Rect,
    pub outline: &'a Outline,
    pub aim: Aim,
    /// Arrowheads at one port must coincide, so the edge runs straight from this point, the port,
    /// to where the strand begins.
    pub stub: Option<Point>,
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
        Self { end, area, outline, aim, stub: None }
    }

    pub(super) fn hides(&self, point: Point) -> bool {
        self.area.contains(point) && self.outline.contains(self.area, point)
    }

    /// Whether the strand must set out exactly in its heading.
    pub(super) fn is_firm(&self) -> bool {
        self.end.port.compass.is_some() || self.stub.is_some()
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
        may_move: bool,
        extent: Rect,
    ) -> Self {
        let (edge, points) = (&structure.edges[id], &route.points);
        let (first, last) = (points[0], points[points.len() - 1]);
        let is_straight = simplify(points.iter().copied()).len() <= 2;
        let line = Line::new(if is_straight {
            vec![first, last]
        } else {
            let fine = route.curves().flat_map(|curve| {
                let steps = (curve.p0.distance(curve.p3) / LEG.0).clamp(4.0, 24.0) as u32;
                (1..=steps).map(move |step| curve.eval(f64::from(step) / f64::from(steps)))
            });
            [first].into_iter().chain(fine).collect()
        });

        let is_pliable = may_move && (1.0..LONGEST_LEG * LEGS.1).contains(&line.length());
        let ends = [(&edge.tail, first), (&edge.head, last)]
            .map(|(end, at)| Terminal::new(structure, boxes, end, at));
        let axis = structure.options.flow.axis();
        let advances = (last - first).get_coord(axis).abs() > 1.0
            && ends.iter().all(|end| end.heading().is_none());
        let own = ends[0].area.union(ends[1].area).union(extent_of(line.points().iter().copied()));
        let bounds = match axis {
            _ if !advances => extent,
            Axis::Horizontal => Rect { x0: own.x0, x1: own.x1, ..extent },
            Axis::Vertical => Rect { y0: own.y0, y1: own.y1, ..extent },
        };
        let mut strand = Self { edge: id, line, ends, is_pliable, has_moved: false, bounds };
        if !is_straight {
            strand.line = strand.in_legs_of(LEG.0);
        }
        strand
    }

    /// Makes the strand begin one arrowhead's length before its port, if there is room for that.
    pub(super) fn cut_stub(&mut self, end: usize) {
        let (length, mut points) =
            (self.ends[end].end.arrow_length + 0.5, self.line.points().to_vec());
        let has_room = self.is_pliable && !self.is_straight() && self.length() > 3.0 * length;
        let Some(heading) = self.ends[end].heading().filter(|_| has_room) else { return };
        if end == 1 {
            points.reverse();
        }
        let port = points[0];
        let Some(beyond) = points.iter().position(|point| point.distance(port) > 1.5 * length)
        else {
            return;
        };
        points.splice(..beyond, [port + heading * length]);
        if end == 1 {
            points.reverse();
        }
        (self.line, self.ends[end].stub) = (Line::new(points), Some(port));
        self.line = self.in_legs_of(LEG.0);
    }

    pub(super) fn has_stub(&self) -> bool {
        self.ends.iter().any(|end| end.stub.is_some())
    }

    pub(super) fn length(&self) -> f64 {
        self.line.length()
    }

    pub(super) fn is_straight(&self) -> bool {
        self.line.points().len() == 2
    }

    /// Its course in legs of one length.
    pub(super) fn evened(&self) -> Line {
        self.in_legs_of((LEG_SHARE / self.sharpness()).clamp(LEG.0, LEG.1))
    }

    fn in_legs_of(&self, leg: f64) -> Line {
        self.line.resampled((self.length() / leg).clamp(LEGS.0, LEGS.1) as usize)
    }

    pub(super) fn hides(&self, point: Point) -> bool {
        self.ends.iter().any(|end| end.hides(point))
    }

    /// How often it crosses another strand where that shows.
    pub(super) fn crossings(&self, other: &Self) -> usize {
        let mut count = 0;
        self.line.crossings(&other.line, |at| count += usize::from(!self.hides(at)));
        count
    }

    /// In rising order.
    pub(super) fn nodes(&self) -> [NodeId; 2] {
        let [tail, head] = self.ends.each_ref().map(|terminal| terminal.end.node);
        [tail.min(head), tail.max(head)]
    }

    pub(super) fn terminal_at(&self, node: NodeId) -> Option<usize> {
        self.ends.iter().position(|terminal| terminal.end.node == node)
    }

    /// The greatest curvature that shows.
    pub(super) fn sharpness(&self) -> f64 {
        let sharper = |most: f64, three: &[Point]| match curvature(three) {
            own if own > most && !self.hides(three[1]) => own,
            _ => most,
        };
        self.line.points().windows(3).fold(0.0, sharper)
    }

    pub(super) fn move_to(&mut self, line: Line) {
        (self.line, self.has_moved) = (line, true);
    }

    pub(super) fn route(&self, tolerance: f64) -> Route {
        let points = self.line.points();
        if self.is_straight() {
            return Route::from_polyline(points);
        }
        let headings = self.ends.each_ref().map(|end| end.heading().filter(|_| end.is_firm()));
        let mut curves = beziers::along(points, headings, tolerance);
        for end in self.ends.iter().rev() {
            let last = curves[curves.len() - 1];
            curves.extend(
                end.stub
                    .iter()
                    .flat_map(|&port| [1.0, 2.0, 3.0].map(|thirds| last.lerp(port, thirds / 3.0))),
            );
            curves.reverse();
        }
        Route::from_beziers(curves)
    }
}

/// At the middle of three points that are evenly spaced.
pub(super) fn curvature(points: &[Point]) -> f64 {
    let (before, after) = (points[1] - points[0], points[2] - points[1]);
    (after - before).length() / before.hypot2().max(1e-9)
}
