//! Labels, moved to where the layout put them.

use super::canvas::Canvas;
use super::{Figure, Fill, Link, Mark, Part, Region, curves};
use crate::diagram::appearance::{Hyperlink, NodeLook};
use crate::diagram::label::{Frame, LabelLook, Piece};
use crate::diagram::shape::corners;
use crate::diagram::{Pen, Text};
use crate::geometry::{Point, Rect, Side, Size, Vec2};

impl Canvas {
    pub(super) fn optional_label(&mut self, label: Option<&LabelLook>, centre: Option<Point>) {
        if let (Some(label), Some(centre)) = (label, centre) {
            self.part = Part::Label;
            self.label(label, centre);
        }
    }

    pub(super) fn label(&mut self, label: &LabelLook, centre: Point) {
        let shift = centre.to_vec2();
        let (outer_link, first_link) = (self.link, self.object.links.len());
        for (number, spot) in (first_link..).zip(&label.hot_spots) {
            let outer = spot.outer.map(|outer| first_link + outer).or(outer_link);
            let outer = outer.map(|outer| &self.object.links[outer]);
            let Hyperlink { href, tooltip, target } = spot.link.clone();
            let link = Link {
                id: spot.id.clone().unwrap_or_else(|| format!("{}_{number}", self.object.id)),
                href: href.or_else(|| outer?.href.clone()),
                tooltip: tooltip.or_else(|| outer?.tooltip.clone()),
                target: target.or_else(|| outer?.target.clone()),
                regions: vec![Region::Rect(spot.rect + shift)],
            };
            self.object.links.push(link);
        }
        for (piece, spot) in &label.pieces {
            self.link = spot.map(|spot| first_link + spot).or(outer_link);
            match piece {
                Piece::Text(text) => {
                    self.add(Mark::Text(Text { at: text.at + shift, ..text.clone() }))
                }
                Piece::Image(rect, image) => {
                    self.add(Mark::Image { rect: *rect + shift, image: image.clone() })
                }
                Piece::Frame(frame) => self.frame(frame, frame.rect + shift),
                Piece::Drawn(drawn) => {
                    let points = drawn.points.iter().map(|&point| point + shift).collect();
                    self.shape(Figure::Bezier(points), drawn.pen, drawn.fill.map(Fill::Solid));
                }
                Piece::Outline(_) | Piece::Divider(..) | Piece::Field(_) => {}
            }
        }
        self.link = outer_link;
    }

    /// The lines of a record. In a node that has outgrown its `size` they reach on to the border.
    pub(super) fn dividers(&mut self, look: &NodeLook, size: Size, rect: Rect) {
        let reach = |at: f64, old: f64, new: f64| {
            if at.abs() > old / 2.0 - 1e-6 { at.signum() * new / 2.0 } else { at }
        };
        let placed = |end: &Point| {
            rect.center()
                + Vec2::new(
                    reach(end.x, size.width, rect.width()),
                    reach(end.y, size.height, rect.height()),
                )
        };
        for (piece, _) in &look.label.pieces {
            if let Piece::Divider(from, to) = piece {
                self.stroke(Figure::Polyline(vec![placed(from), placed(to)]), look.pen);
            }
        }
    }

    fn frame(&mut self, frame: &Frame, rect: Rect) {
        if let Some(filling) = &frame.filling {
            self.area(curves::boxed(rect, frame.rounded), Pen::NONE, Some(filling));
        }
        let Some(pen) = frame.border else {
            return;
        };
        let inset = pen.width / 2.0;
        let line = rect.inflate(-inset, -inset);
        if frame.rounded || frame.sides == [true; 4] {
            return self.stroke(curves::boxed(line, frame.rounded), pen);
        }
        for side in Side::ALL.into_iter().filter(|&side| frame.sides[side as usize]) {
            // Each side runs the whole length of the frame, so that corners close.
            let lengthened = match side {
                Side::East | Side::West => line.inflate(0.0, inset),
                Side::North | Side::South => line.inflate(inset, 0.0),
            };
            let corners = corners::of_box(lengthened);
            let ends = [side.turned(-1), side].map(|end| corners[end as usize]);
            self.stroke(Figure::Polyline(ends.into()), pen);
        }
    }
}
