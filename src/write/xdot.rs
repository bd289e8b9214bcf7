//! A scene as xdot's drawing operations, in Graphviz's order.

use super::text::{Decimal, Joined, Put, Spaced, put};
use crate::diagram::{Anchor, Colour, Dash, Font, Pen, Text};
use crate::geometry::{Affine, Point, Rect};
use crate::scene::{Figure, Fill, Mark, Object, Part, Scene};
use crate::warnings::Warnings;

pub(super) const VERSION: &str = "1.7";

/// The attribute that holds each part's operations.
pub(crate) const PARTS: [(&str, Part); 6] = [
    ("_draw_", Part::Body),
    ("_hdraw_", Part::HeadArrow),
    ("_hldraw_", Part::HeadLabel),
    ("_ldraw_", Part::Label),
    ("_tdraw_", Part::TailArrow),
    ("_tldraw_", Part::TailLabel),
];

pub(super) enum Operation<'a> {
    Dash(Dash),
    LineWidth(f64),
    PenColour(Colour),
    Fill(&'a Fill),
    Font(&'a Font),
    /// Bold, italic and the lines through text, as xdot's bits.
    FontFlags(usize),
    Figure {
        figure: &'a Figure,
        filled: bool,
    },
    Text(&'a Text),
    Image(Rect, &'a str),
}

/// The operations that draw one part of an object, whose `style` this is.
pub(super) fn operations<'a>(object: &'a Object, part: Part, style: &str) -> Vec<Operation<'a>> {
    // Graphviz takes `solid` for granted only on a body whose style does not say it.
    let states_solid = part != Part::Body || style.contains("solid");
    let mut operations = Vec::new();
    let (mut dash, mut width, mut flags) = (Dash::Solid, 1.0, 0);
    for item in object.items.iter().filter(|item| item.part == part) {
        match &item.mark {
            Mark::Shape { figure, pen, fill } => {
                let Pen { colour, .. } = *pen;
                if std::mem::replace(&mut width, pen.width) != pen.width {
                    operations.push(Operation::LineWidth(width));
                }
                let has_changed = std::mem::replace(&mut dash, pen.dash) != pen.dash;
                if has_changed || dash != Dash::Solid || states_solid {
                    operations.push(Operation::Dash(dash));
                }
                operations.push(Operation::PenColour(colour));
                operations.extend(fill.as_ref().map(Operation::Fill));
                let filled = fill.is_some();
                operations.push(Operation::Figure { figure, filled });
            }
            Mark::Text(text) => {
                operations.push(Operation::Font(&text.font));
                operations.push(Operation::PenColour(text.colour));
                if std::mem::replace(&mut flags, font_flags(&text.font)) != flags {
                    operations.push(Operation::FontFlags(flags));
                }
                operations.push(Operation::Text(text));
            }
            Mark::Image { rect, image } => operations.push(Operation::Image(*rect, &image.name)),
        }
    }
    operations
}

pub(super) fn warn_of_turned_text(scene: &Scene, warnings: &mut Warnings) {
    let items = scene.objects.iter().flat_map(|object| &object.items);
    let count =
        items.filter(|item| matches!(&item.mark, Mark::Text(text) if text.angle != 0.0)).count();
    if count > 0 {
        warnings.add(format!("lines of turned text, which xdot's operations draw level: {count}"));
    }
}

fn font_flags(font: &Font) -> usize {
    let bits = [
        (font.bold, 1),
        (font.italic, 2),
        (font.underline, 4),
        (font.strike, 32),
        (font.overline, 64),
    ];
    bits.iter().filter(|(set, _)| *set).map(|(_, bit)| bit).sum()
}

fn dash_name(dash: Dash) -> &'static str {
    match dash {
        Dash::Solid => "solid",
        Dash::Dashed => "dashed",
        Dash::Dotted => "dotted",
    }
}

/// The operations as the value of an xdot attribute, with their points moved by `axes`.
pub(super) fn spell(operations: &[Operation], axes: Affine) -> String {
    let mut text = String::new();
    for operation in operations {
        spell_one(operation, axes, &mut text);
        text.push(' ');
    }
    text
}

fn spell_one(operation: &Operation, axes: Affine, out: &mut String) {
    let at = |point: Point| Spaced(axes * point);
    match *operation {
        Operation::Dash(dash) => put!(out, "S ", Counted(dash_name(dash))),
        Operation::LineWidth(width) => {
            put!(out, "S ", Counted(&format!("setlinewidth({})", width.to_text())));
        }
        Operation::PenColour(colour) => put!(out, "c ", Counted(&colour.to_text())),
        Operation::Fill(fill) => put!(out, "C ", Counted(&spell_fill(fill, axes))),
        Operation::Font(font) => put!(out, "F ", font.size, " ", Counted(&font.name)),
        Operation::FontFlags(flags) => put!(out, "t ", flags),
        Operation::Figure { figure, filled } => {
            let (code, points) = match figure {
                Figure::Ellipse(rect) => {
                    let radii = Spaced((rect.size() / 2.0).to_vec2().to_point());
                    return put!(
                        out,
                        if filled { "E " } else { "e " },
                        at(rect.center()),
                        " ",
                        radii
                    );
                }
                Figure::Polygon(points) => (if filled { "P " } else { "p " }, points),
                Figure::Polyline(points) => ("L ", points),
                Figure::Bezier(points) => (if filled { "b " } else { "B " }, points),
            };
            put!(out, code, points.len(), " ", Joined(points.iter().copied().map(at), " "));
        }
        Operation::Text(text) => {
            let anchor = match text.anchor {
                Anchor::Start => " -1 ",
                Anchor::Middle => " 0 ",
                Anchor::End => " 1 ",
            };
            put!(out, "T ", at(text.at), anchor, text.width, " ", Counted(&text.text));
        }
        Operation::Image(rect, name) => {
            put!(out, "I ", at(rect.origin()), " ", rect.width(), " ", rect.height());
            put!(out, " ", Counted(name));
        }
    }
}

fn spell_fill(fill: &Fill, axes: Affine) -> String {
    let at = |point: &Point| Spaced(axes * *point);
    let mut text = String::new();
    let (stops, close) = match fill {
        Fill::Solid(colour) => return colour.to_text(),
        Fill::Linear { from, to, stops } => {
            put!(&mut text, "[", at(from), " ", at(to));
            (stops, "]")
        }
        Fill::Radial { focus, centre, radius, stops } => {
            put!(&mut text, "(", at(focus), " 0 ", at(centre), " ", radius);
            (stops, ")")
        }
    };
    put!(&mut text, " ", stops.len());
    for (offset, colour) in stops {
        put!(&mut text, " ", Decimal(*offset, 4), " ", Counted(&colour.to_text()));
    }
    text + close
}

/// A string after its length in bytes. Backslashes are doubled, as Graphviz has done since 2.46.
struct Counted<'a>(&'a str);

impl Put for Counted<'_> {
    fn put(&self, out: &mut String) {
        put!(out, self.0.len(), " -", Joined(self.0.split('\\'), "\\\\"));
    }
}
