//! FIG 3.2, the format of xfig and fig2dev.
//!
//! It has no Bézier curves, gradients or transparency: curves become polylines, a gradient its
//! first colour, and translucent colours are mixed with white.

use std::f64::consts::FRAC_PI_2;
use std::io::{self, Write};

use kurbo::{CubicBez, PathEl, Shape};

use super::canvas::Canvas;
use super::text::{Decimal, Joined, Put, Rgb, one_line, put};
use crate::diagram::{Anchor, Colour, Dash, Family, Pen, Text};
use crate::geometry::{POINTS_PER_INCH, Point, Rect};
use crate::scene::{Figure, Fill, Mark, Scene, Subject};
use crate::warnings::Warnings;

const UNITS_PER_POINT: f64 = 1200.0 / POINTS_PER_INCH;
/// Lines are measured in eightieths of an inch.
const THICKNESS_PER_POINT: f64 = 80.0 / POINTS_PER_INCH;
/// How far, in points, a polyline may stray from its curve.
const FLATNESS: f64 = 0.05;
const FIRST_OWN_COLOUR: usize = 32;
const MOST_OWN_COLOURS: usize = 512;

/// Readers paint by falling depth, and within one depth not in the order of the file.
const PAGE_DEPTH: usize = 999;
const NODE_DEPTH: usize = 60;
const EDGE_DEPTH: usize = 50;
const TEXT_DEPTH: usize = 40;

pub(super) fn write(
    scene: &Scene,
    sink: &mut dyn Write,
    warnings: &mut Warnings,
) -> io::Result<()> {
    let mut embedded = 0;
    let mut items = scene.objects.iter().flat_map(|object| &object.items);
    let is_wide = |text: &Text| text.text.chars().any(|character| character > 'ÿ');
    let mut writer = Writer {
        out: String::new(),
        canvas: Canvas::screen(&scene.page),
        angle: if scene.page.landscape { FRAC_PI_2 } else { 0.0 },
        is_unicode: items.any(|item| matches!(&item.mark, Mark::Text(text) if is_wide(text))),
        colours: Vec::new(),
    };
    for (index, object) in scene.objects.iter().enumerate() {
        let depth = match object.subject {
            Subject::Graph | Subject::Cluster(_) => {
                PAGE_DEPTH.saturating_sub(index).max(NODE_DEPTH + 1)
            }
            Subject::Node(_) => NODE_DEPTH,
            Subject::Edge(_) => EDGE_DEPTH,
        };
        if let Some(comment) = &object.comment {
            put!(&mut writer.out, "# ", one_line(comment), "\n");
        }
        for item in &object.items {
            match &item.mark {
                Mark::Shape { figure, pen, fill } => {
                    writer.shape(figure, pen, fill.as_ref(), depth)
                }
                Mark::Text(text) => writer.text(text),
                Mark::Image { image, .. } if image.is_embedded() => embedded += 1,
                Mark::Image { rect, image } => writer.image(*rect, &image.name, depth),
            }
        }
    }
    if embedded > 0 {
        warnings
            .add(format!("embedded pictures left out because FIG only names files: {embedded}"));
    }
    let head = &mut String::new();
    put!(head, "#FIG 3.2  Produced by orthodot ", crate::VERSION, "\n");
    put!(head, if writer.is_unicode { "#encoding: UTF-8\n" } else { "" });
    put!(head, "Portrait\nCenter\nInches\nLetter\n100.00\nSingle\n-2\n1200 2\n");
    for (index, &colour) in writer.colours.iter().enumerate() {
        put!(head, "0 ", FIRST_OWN_COLOUR + index, " ", Rgb(colour), "\n");
    }
    sink.write_all(head.as_bytes())?;
    sink.write_all(writer.out.as_bytes())
}

struct Writer {
    out: String,
    canvas: Canvas,
    angle: f64,
    /// Only readers since 3.2.9 know UTF-8, so Latin-1 serves where it can.
    is_unicode: bool,
    colours: Vec<Colour>,
}

impl Writer {
    fn at(&self, point: Point) -> Units {
        Units(self.canvas.transform * point)
    }

    /// Once the table is full, the nearest in it.
    fn colour(&mut self, colour: Colour) -> usize {
        let on_white = |channel: u8| {
            u8::MAX - (u16::from(u8::MAX - channel) * u16::from(colour.alpha) / 255) as u8
        };
        let [red, green, blue] = [colour.red, colour.green, colour.blue].map(on_white);
        let colour = Colour { red, green, blue, ..colour };
        let distance = |other: &Colour| {
            let pairs =
                [(colour.red, other.red), (colour.green, other.green), (colour.blue, other.blue)];
            pairs.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).iter().sum::<u32>()
        };
        match self.colours.iter().map(distance).zip(FIRST_OWN_COLOUR..).min() {
            Some((0, number)) => number,
            Some((_, number)) if self.colours.len() == MOST_OWN_COLOURS => number,
            _ => {
                self.colours.push(colour);
                FIRST_OWN_COLOUR + self.colours.len() - 1
            }
        }
    }

    /// The fields from `line_style` to `style_val`.
    fn look(&mut self, pen: &Pen, fill: Option<&Fill>, depth: usize) -> String {
        let fill = fill.and_then(|fill| match fill {
            Fill::Solid(colour) => Some(*colour),
            Fill::Linear { stops, .. } | Fill::Radial { stops, .. } => Some(stops.first()?.1),
        });
        let fill = fill.filter(|colour| colour.alpha > 0);
        let thickness = match pen.width * self.canvas.zoom * THICKNESS_PER_POINT {
            width if width > 0.0 && pen.colour.alpha > 0 => width.max(1.0),
            _ => 0.0,
        };
        let (style, dash_length) = match pen.dash {
            Dash::Solid => ("0 ", " 0"),
            Dash::Dashed => ("1 ", " 4"),
            Dash::Dotted => ("2 ", " 4"),
        };
        let mut look = String::new();
        put!(&mut look, style, Decimal(thickness, 0), " ", self.colour(pen.colour), " ");
        put!(&mut look, self.colour(fill.unwrap_or(pen.colour)), " ", depth);
        put!(&mut look, if fill.is_some() { " -1 20" } else { " -1 -1" }, dash_length);
        look
    }

    fn shape(&mut self, figure: &Figure, pen: &Pen, fill: Option<&Fill>, depth: usize) {
        let look = self.look(pen, fill, depth);
        let (points, is_closed) = match figure {
            Figure::Ellipse(rect) => {
                let rect = self.canvas.transform.transform_rect_bbox(*rect);
                let radii = (rect.size() / 2.0).to_vec2();
                let points =
                    [rect.center(), radii.to_point(), rect.center(), rect.center() + radii];
                return put!(
                    &mut self.out,
                    "1 1 ",
                    look,
                    " 1 0 ",
                    Joined(points.map(Units), " "),
                    "\n"
                );
            }
            Figure::Polygon(points) => {
                (points.iter().chain(points.first()).copied().collect(), true)
            }
            Figure::Polyline(points) => (points.clone(), false),
            Figure::Bezier(points) => (flattened(points), false),
        };
        put!(&mut self.out, if is_closed { "2 3 " } else { "2 1 " }, look);
        put!(&mut self.out, " 0 0 -1 0 0 ", points.len(), "\n");
        self.points(&points);
    }

    fn points(&mut self, points: &[Point]) {
        for line in points.chunks(6) {
            let line: Vec<_> = line.iter().map(|&point| self.at(point)).collect();
            put!(&mut self.out, "\t", Joined(&line, " "), "\n");
        }
    }

    fn image(&mut self, Rect { x0, y0, x1, y1 }: Rect, name: &str, depth: usize) {
        put!(&mut self.out, "2 5 0 0 0 -1 ", depth, " -1 -1 0 0 0 -1 0 0 5\n\t0 ");
        put!(&mut self.out, one_line(name), "\n");
        self.points(&[(x0, y1), (x1, y1), (x1, y0), (x0, y0), (x0, y1)].map(Point::from));
    }

    fn text(&mut self, text: &Text) {
        if text.colour.alpha == 0 {
            return;
        }
        let anchor = match text.anchor {
            Anchor::Start => "4 0 ",
            Anchor::Middle => "4 1 ",
            Anchor::End => "4 2 ",
        };
        let family = match text.font.family {
            Family::Times => 0,
            Family::Courier => 12,
            Family::Helvetica => 16,
        };
        let font = family + usize::from(text.font.italic) + 2 * usize::from(text.font.bold);
        let (colour, at, zoom) = (self.colour(text.colour), self.at(text.at), self.canvas.zoom);
        let out = &mut self.out;
        // Readers take a font's size to be in eightieths of an inch too.
        put!(out, anchor, colour, " ", TEXT_DEPTH, " -1 ", font, " ");
        put!(
            out,
            text.font.size * zoom * THICKNESS_PER_POINT,
            " ",
            Decimal(self.angle + text.angle, 4),
            " 4 "
        );
        put!(out, Units(Point::new(text.font.size * zoom, text.width * zoom)), " ", at, " ");
        for character in text.text.chars() {
            match character {
                '\\' => out.push_str(r"\\"),
                _ if character.is_control() => out.push(' '),
                _ if character.is_ascii() || self.is_unicode => out.push(character),
                _ => out.push_str(&format!("\\{:03o}", character as u8)),
            }
        }
        out.push_str("\\001\n");
    }
}

fn flattened(controls: &[Point]) -> Vec<Point> {
    let mut points: Vec<Point> = controls.iter().copied().take(1).collect();
    for piece in controls.windows(4).step_by(3) {
        let curve = CubicBez::new(piece[0], piece[1], piece[2], piece[3]);
        kurbo::flatten(curve.path_elements(FLATNESS), FLATNESS, |element| {
            if let PathEl::LineTo(end) = element {
                points.push(end);
            }
        });
    }
    points
}

/// A pair of lengths in points, as whole units.
#[derive(Clone, Copy)]
struct Units(Point);

impl Put for Units {
    fn put(&self, out: &mut String) {
        let [x, y] = [self.0.x, self.0.y].map(|length| Decimal(length * UNITS_PER_POINT, 0));
        put!(out, x, " ", y);
    }
}
