//! How places, figures, colours and fonts are spelt in SVG's attributes.

use crate::diagram::{Colour, Family, Font};
use crate::geometry::Point;
use crate::scene::{Figure, Page};
use crate::write::canvas::Canvas;
use crate::write::style::named_families;
use crate::write::text::{Decimal, Joined, Put, Rgb, Xml, put};

/// Graphviz's three steps, which pan-and-zoom scripts take apart.
pub(super) struct PageTransform<'a>(pub &'a Page);

impl Put for PageTransform<'_> {
    fn put(&self, out: &mut String) {
        let canvas = Canvas::screen(self.0);
        let origin = canvas.transform.translation() / canvas.zoom;
        let (angle, x, y) =
            if self.0.landscape { ("-90", -origin.y, origin.x) } else { ("0", origin.x, origin.y) };
        let zoom = Decimal(canvas.zoom, 6);
        put!(out, "scale(", zoom, " ", zoom, ") rotate(", angle);
        put!(out, ") translate(", x, " ", y, ")");
    }
}

fn flipped(point: &Point) -> Point {
    Point::new(point.x, -point.y)
}

/// A figure's attributes, without the last quote.
pub(super) struct Geometry<'a>(pub &'a Figure);

impl Put for Geometry<'_> {
    fn put(&self, out: &mut String) {
        match self.0 {
            Figure::Ellipse(rect) => {
                put!(out, Place("cx", "cy", rect.center()));
                put!(out, " rx=\"", rect.width() / 2.0, "\" ry=\"", rect.height() / 2.0);
            }
            Figure::Polygon(corners) => {
                let closed = corners.iter().chain(corners.first());
                put!(out, " points=\"", Joined(closed.map(flipped), " "));
            }
            Figure::Polyline(points) => {
                put!(out, " points=\"", Joined(points.iter().map(flipped), " "));
            }
            Figure::Bezier(points) => {
                out.push_str(" d=\"");
                if let Some((start, rest)) = points.split_first() {
                    put!(out, "M", flipped(start), "C", Joined(rest.iter().map(flipped), " "));
                }
            }
        }
    }
}

/// A point as two attributes with these names.
pub(super) struct Place(pub &'static str, pub &'static str, pub Point);

impl Put for Place {
    fn put(&self, out: &mut String) {
        let Self(x, y, point) = *self;
        put!(out, " ", x, "=\"", point.x, "\" ", y, "=\"", -point.y, "\"");
    }
}

/// `fill` or `stroke`, and its opacity.
pub(super) struct Paint(pub &'static str, pub Colour);

impl Put for Paint {
    fn put(&self, out: &mut String) {
        let Self(property, colour) = *self;
        if colour.alpha == 0 {
            return put!(out, " ", property, "=\"none\"");
        }
        put!(out, " ", property, "=\"", Named(colour), "\"");
        if colour.alpha < u8::MAX {
            put!(out, " ", property, "-opacity=\"", opacity(colour), "\"");
        }
    }
}

/// The author's name for a colour, which style sheets select by, or else `#rrggbb`.
pub(super) struct Named(pub Colour);

impl Put for Named {
    fn put(&self, out: &mut String) {
        match self.0.svg_name {
            Some(name) if self.0.alpha > 0 => out.push_str(name),
            _ => Rgb(self.0).put(out),
        }
    }
}

pub(super) fn opacity(colour: Colour) -> Decimal {
    Decimal(f64::from(colour.alpha) / 255.0, 3)
}

/// The fonts that the author named, and then those whose widths measured the text.
pub(super) struct Families<'a>(pub &'a Font);

impl Put for Families<'_> {
    fn put(&self, out: &mut String) {
        for name in named_families(self.0) {
            let is_word = |word: &str| {
                word.starts_with(char::is_alphabetic)
                    && word.chars().all(|c| c.is_alphanumeric() || c == '-')
            };
            if name.split(' ').all(is_word) {
                put!(out, name, ",");
            } else {
                put!(out, "'", Xml(&name.replace(['\'', '\\', '\n', '\r'], "")), "',");
            }
        }
        out.push_str(match self.0.family {
            Family::Times => "Times,serif",
            Family::Helvetica => "Helvetica,Arial,sans-serif",
            Family::Courier => "Courier,monospace",
        });
    }
}
