//! A scene as pixels.

mod encode;
mod glyphs;

use kurbo::{BezPath, PathEl, Shape};
use resvg::tiny_skia::{
    self as skia, FillRule, FilterQuality, GradientStop, LinearGradient, Paint, PathBuilder,
    Pixmap, PixmapPaint, RadialGradient, Shader, SpreadMode, Stroke, StrokeDash, Transform,
};

use super::fonts::Run;
use super::picture::Picture;
use super::{MITER_LIMIT, Player, Surface, narrow};
use crate::diagram::{Colour, Pen};
use crate::geometry::{Affine, Point, Rect};
use crate::scene::{Figure, Fill, Mark, Scene};
use crate::warnings::Warnings;
use crate::write::canvas::Canvas;
use crate::write::style::dash_pattern;
use glyphs::Stamps;

pub(in crate::write) struct Bitmap {
    pixels: Pixmap,
    canvas: Canvas,
    stamps: Stamps,
}

impl Bitmap {
    pub(in crate::write) fn paint(scene: &Scene, warnings: &mut Warnings) -> Self {
        let (canvas, wanted) = (Canvas::bitmap(&scene.page), Canvas::unlimited_bitmap(&scene.page));
        if canvas.size != wanted.size {
            let (from, to) = (wanted.size, canvas.size);
            warnings.add(format!(
                "a bitmap of {} x {} pixels is too large; scaling it down to {} x {}",
                from.width, from.height, to.width, to.height
            ));
        }
        let pixels = Pixmap::new(canvas.size.width as u32, canvas.size.height as u32);
        let mut bitmap = Self {
            pixels: pixels.expect("a canvas is neither empty nor huge"),
            canvas,
            stamps: Stamps::default(),
        };
        let items = scene.objects.iter().flat_map(|object| &object.items);
        let mut marks = items.map(|item| &item.mark).peekable();
        if let Some(colour) = marks.peek().and_then(|first| as_background(first, scene.page.view)) {
            bitmap.pixels.fill(to_colour(colour));
            marks.next();
        }
        let mut player = Player::new(&mut bitmap, warnings);
        marks.for_each(|mark| player.mark(mark));
        bitmap
    }
}

/// The colour of a mark that covers the page. It must reach the margin and the last whole pixel too.
fn as_background(mark: &Mark, view: Rect) -> Option<Colour> {
    let Mark::Shape {
        figure: figure @ Figure::Polygon(_), fill: Some(Fill::Solid(colour)), ..
    } = mark
    else {
        return None;
    };
    let covered = super::path_of(figure).bounding_box().inflate(0.01, 0.01);
    covered.contains_rect(view).then_some(*colour)
}

impl Surface for Bitmap {
    fn resolution(&self) -> f64 {
        self.canvas.zoom
    }

    fn fill(&mut self, path: &BezPath, fill: &Fill) {
        if let (Some(path), Some(shader)) = (to_path(path), to_shader(fill)) {
            let paint = Paint { shader, ..Paint::default() };
            let transform = to_transform(self.canvas.transform);
            self.pixels.fill_path(&path, &paint, FillRule::Winding, transform, None);
        }
    }

    fn stroke(&mut self, path: &BezPath, pen: &Pen) {
        let Some(path) = to_path(path) else { return };
        let dash = dash_pattern(pen)
            .and_then(|lengths| StrokeDash::new(lengths.map(|length| length as f32).into(), 0.0));
        let stroke =
            Stroke { width: pen.width as f32, miter_limit: MITER_LIMIT, dash, ..Stroke::default() };
        let paint = Paint { shader: Shader::SolidColor(to_colour(pen.colour)), ..Paint::default() };
        let transform = to_transform(self.canvas.transform);
        self.pixels.stroke_path(&path, &paint, &stroke, transform, None);
    }

    fn glyphs(&mut self, run: &Run, colour: Colour) {
        let to_pixels = self.canvas.transform * run.transform;
        if !self.stamps.print(run, to_pixels, colour, &mut self.pixels) {
            for glyph in &run.glyphs {
                let place = run.transform.pre_translate(glyph.at.to_vec2());
                self.fill(&(place * run.face.outline(glyph.id)), &Fill::Solid(colour));
            }
        }
    }

    fn picture(&mut self, rect: Rect, Picture(picture): &Picture) {
        let (width, height) = (f64::from(picture.width()), f64::from(picture.height()));
        let place = Affine::new([
            rect.width() / width,
            0.0,
            0.0,
            -rect.height() / height,
            rect.x0,
            rect.y1,
        ]);
        let paint = PixmapPaint { quality: FilterQuality::Bicubic, ..PixmapPaint::default() };
        let transform = to_transform(self.canvas.transform * place);
        self.pixels.draw_pixmap(0, 0, Pixmap::as_ref(picture), &paint, transform, None);
    }
}

fn to_transform(affine: Affine) -> Transform {
    let [a, b, c, d, e, f] = affine.as_coeffs().map(|value| value as f32);
    Transform::from_row(a, b, c, d, e, f)
}

fn to_colour(colour: Colour) -> skia::Color {
    skia::Color::from_rgba8(colour.red, colour.green, colour.blue, colour.alpha)
}

fn to_point(point: Point) -> skia::Point {
    let [x, y] = narrow(point);
    skia::Point { x, y }
}

fn to_path(path: &BezPath) -> Option<skia::Path> {
    let mut builder = PathBuilder::new();
    for element in path {
        match element {
            PathEl::MoveTo(end) => builder.move_to(end.x as f32, end.y as f32),
            PathEl::LineTo(end) => builder.line_to(end.x as f32, end.y as f32),
            PathEl::QuadTo(control, end) => {
                let [a, b] = [control, end].map(to_point);
                builder.quad_to(a.x, a.y, b.x, b.y);
            }
            PathEl::CurveTo(first, second, end) => {
                let [a, b, c] = [first, second, end].map(to_point);
                builder.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

fn to_shader(fill: &Fill) -> Option<Shader<'static>> {
    let convert = |stops: &[(f64, Colour)]| {
        let stop =
            |&(offset, colour): &(f64, Colour)| GradientStop::new(offset as f32, to_colour(colour));
        stops.iter().map(stop).collect()
    };
    let (spread, unmoved) = (SpreadMode::Pad, Transform::identity());
    match fill {
        Fill::Solid(colour) => Some(Shader::SolidColor(to_colour(*colour))),
        Fill::Linear { from, to, stops } => {
            LinearGradient::new(to_point(*from), to_point(*to), convert(stops), spread, unmoved)
        }
        Fill::Radial { focus, centre, radius, stops } => {
            let (focus, centre) = (to_point(*focus), to_point(*centre));
            RadialGradient::new(focus, 0.0, centre, *radius as f32, convert(stops), spread, unmoved)
        }
    }
}
