//! The bodies of nodes, and the bands of clusters.

use std::f64::consts::{PI, TAU};

use super::canvas::Canvas;
use super::curves::{self, Path};
use super::{Figure, Fill, Region};
use crate::diagram::Pen;
use crate::diagram::appearance::{ClusterLook, NodeLook};
use crate::diagram::label::Piece;
use crate::diagram::shape::{CYLINDER_LID, PERIPHERY_GAP, Trim, corners};
use crate::diagram::style::Filling;
use crate::geometry::{Point, Rect};
use crate::model::structure::Outline;

impl Canvas {
    /// The peripheries from the inside out. Only the innermost is filled.
    pub(super) fn body(&mut self, look: &NodeLook, rect: Rect) {
        if let Some((Piece::Outline(points), _)) = look.label.pieces.first() {
            let points = points.iter().map(|&point| point + rect.center().to_vec2()).collect();
            return self.area(Figure::Bezier(points), look.pen, look.filling.as_ref());
        }
        let body = &look.body;
        let inner = Rect::from_center_size(rect.center(), rect.size() - body.inset);
        let mut filling = look.filling.as_ref();
        let (count, pen) = match body.peripheries {
            0 => (u32::from(filling.is_some()), Pen::NONE),
            count => (count, look.pen),
        };
        for ring in 0..count {
            let rim = PERIPHERY_GAP * f64::from(ring);
            let rect = inner.inflate(rim, rim);
            let Some(unit) = &body.corners else {
                self.ellipse(rect, body.trim, pen, filling.take());
                continue;
            };
            let mut points: Vec<_> =
                unit.iter().map(|&corner| corners::stretched(corner, inner)).collect();
            if ring > 0 {
                points = corners::offset(&points, rim);
            }
            self.polygon(points, rect, body.trim, pen, filling.take());
        }
    }

    /// The band behind a cluster's title, inside its border.
    pub(super) fn band(&mut self, look: &ClusterLook, rect: Rect) {
        let Some((colour, height)) = look.band else { return };
        let (outer, inwards) = if height > 0.0 { (rect.y1, -1.0) } else { (rect.y0, 1.0) };
        let inner = outer + inwards * height.abs().min(rect.height());
        // The cluster's own outline, pressed flat where it leaves the band, has its corners.
        let mut figure = curves::boxed(rect, look.rounded);
        if let Figure::Polygon(points) | Figure::Bezier(points) = &mut figure {
            points.iter_mut().for_each(|at| at.y = at.y.clamp(inner.min(outer), inner.max(outer)));
        }
        self.shape(figure, Pen::NONE, Some(Fill::Solid(colour)));
        self.stroke(curves::boxed(rect, look.rounded), look.pen);
    }

    fn ellipse(&mut self, rect: Rect, trim: Trim, pen: Pen, filling: Option<&Filling>) {
        self.area(Figure::Ellipse(rect), pen, filling);
        if trim == Trim::Diagonals {
            for y in [0.375, -0.375] {
                let x = f64::sqrt(0.25 - y * y);
                let chord = [x, -x].map(|x| corners::stretched(Point::new(x, y), rect));
                self.stroke(Figure::Polyline(chord.into()), pen);
            }
        }
    }

    fn polygon(
        &mut self,
        corners: Vec<Point>,
        rect: Rect,
        trim: Trim,
        pen: Pen,
        filling: Option<&Filling>,
    ) {
        match trim {
            Trim::Symbol(symbol, mirror) => {
                let picture = symbol.picture(rect, mirror);
                for area in picture.areas {
                    self.area(Figure::Polygon(area), pen, filling);
                }
                for line in picture.lines {
                    self.stroke(Figure::Polyline(line), pen);
                }
            }
            Trim::None => self.area(Figure::Polygon(corners), pen, filling),
            Trim::Rounded => self.area(curves::rounded(&corners), pen, filling),
            Trim::Diagonals => {
                self.area(Figure::Polygon(corners.clone()), pen, filling);
                for [from, _, to] in corners::cut(&corners) {
                    self.stroke(Figure::Polyline(vec![from, to]), pen);
                }
            }
            Trim::Underline => {
                let base = corners[2..].to_vec();
                self.area(Figure::Polygon(corners), Pen::NONE, filling);
                self.stroke(Figure::Polyline(base), pen);
            }
            Trim::Cylinder => self.cylinder(rect, pen, filling),
        }
    }

    fn cylinder(&mut self, rect: Rect, pen: Pen, filling: Option<&Filling>) {
        let depth = rect.height() * CYLINDER_LID;
        let lid = Rect { y0: rect.y1 - depth, ..rect };
        let base = Rect { y1: rect.y0 + depth, ..rect };
        let start = Point::new(rect.x1, lid.center().y);
        let (mut outline, mut rim) = (Path::from(start), Path::from(start));
        outline.arc(lid, 0.0, PI);
        outline.arc(base, PI, TAU);
        outline.line_to(start);
        rim.arc(lid, 0.0, -PI);
        self.area(Figure::Bezier(outline.0), pen, filling);
        self.stroke(Figure::Bezier(rim.0), pen);
    }
}

pub(super) fn region(outline: &Outline, rect: Rect) -> Region {
    match outline {
        Outline::Box => Region::Rect(rect),
        Outline::Ellipse => Region::Ellipse(rect),
        Outline::Polygon(unit) => {
            Region::Polygon(unit.iter().map(|&corner| corners::stretched(corner, rect)).collect())
        }
    }
}
