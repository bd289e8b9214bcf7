//! Labels that are turned, and labels that are made of others.

use super::{Drawn, Frame, HotSpot, LabelLook, Piece, centred};
use crate::diagram::Pen;
use crate::diagram::shape::corners;
use crate::diagram::style::Filling;
use crate::geometry::{Affine, Point, Rect, rotation};

impl LabelLook {
    /// Paints another label over this one.
    pub(in crate::diagram) fn add(&mut self, mut other: Self, centre: Point) {
        other.transform(Affine::translate(centre.to_vec2()), 0.0);
        let first = self.hot_spots.len();
        let renumbered = |spot: Option<usize>| spot.map(|spot| first + spot);
        self.pieces.extend(other.pieces.into_iter().map(|(piece, spot)| (piece, renumbered(spot))));
        let spots = other.hot_spots.into_iter();
        self.hot_spots.extend(spots.map(|spot| HotSpot { outer: renumbered(spot.outer), ..spot }));
    }

    /// Counterclockwise, in radians. Its size becomes that of the upright box around it.
    /// Images move along, but stay upright.
    pub(in crate::diagram) fn turned(mut self, angle: f64) -> Self {
        if angle != 0.0 {
            self.transform(rotation(angle), angle);
            self.size = rotation(angle).transform_rect_bbox(centred(self.size)).size();
        }
        self
    }

    /// `by` turns by `angle`.
    fn transform(&mut self, by: Affine, angle: f64) {
        for (piece, _) in &mut self.pieces {
            match piece {
                Piece::Text(text) => (text.at, text.angle) = (by * text.at, text.angle + angle),
                Piece::Image(rect, _) | Piece::Field(rect) => {
                    *rect = Rect::from_center_size(by * rect.center(), rect.size());
                }
                Piece::Frame(frame) if angle == 0.0 => frame.rect = frame.rect + by.translation(),
                Piece::Frame(frame) => *piece = Piece::Drawn(Box::new(slanted(frame, by))),
                Piece::Drawn(drawn) => drawn.points.iter_mut().for_each(|at| *at = by * *at),
                Piece::Outline(points) => points.iter_mut().for_each(|at| *at = by * *at),
                Piece::Divider(from, to) => (*from, *to) = (by * *from, by * *to),
            }
        }
        self.hot_spots.iter_mut().for_each(|spot| spot.rect = by.transform_rect_bbox(spot.rect));
    }
}

/// A frame that is not upright is a plain box in its first colour.
fn slanted(frame: &Frame, by: Affine) -> Drawn {
    let corners = corners::of_box(frame.rect).map(|corner| by * corner);
    let along = |third: usize| {
        corners[third / 3 % 4].lerp(corners[(third / 3 + 1) % 4], (third % 3) as f64 / 3.0)
    };
    let fill = frame.filling.as_ref().and_then(|filling| match filling {
        Filling::Solid(colour) => Some(*colour),
        Filling::Gradient(gradient) => Some(gradient.from),
        Filling::Stripes(parts) | Filling::Wedges(parts) => parts.first().map(|part| part.0),
    });
    Drawn { points: (0..=12).map(along).collect(), pen: frame.border.unwrap_or(Pen::NONE), fill }
}
