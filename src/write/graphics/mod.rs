//! The formats that carry their own glyphs and pixels: bitmaps, PDF and PostScript.
//!
//! Each is a [`Surface`], on which a [`Player`] draws a scene.

#[cfg(feature = "bitmap")]
pub(super) mod bitmap;
mod fonts;
#[cfg(feature = "pdf")]
pub(super) mod pdf;
mod picture;
#[cfg(feature = "pdf")]
pub(super) mod postscript;
#[cfg(feature = "pdf")]
mod sheets;

use kurbo::{BezPath, Ellipse, Shape};
use rustc_hash::FxHashMap;

use crate::diagram::{Colour, Image, Pen, Text};
use crate::error::abridged;
use crate::geometry::{Affine, Point, Rect, Size, rotation};
use crate::scene::{Figure, Fill, Mark};
use crate::warnings::Warnings;
use fonts::{Run, Typesetter};
use picture::Picture;

/// Sharper corners are cut off. This is SVG's default.
const MITER_LIMIT: f32 = 4.0;

/// What a format must be able to draw. Coordinates are the scene's.
trait Surface {
    /// How many pixels of a picture are worth having for each point.
    fn resolution(&self) -> f64;
    fn fill(&mut self, path: &BezPath, fill: &Fill);
    fn stroke(&mut self, path: &BezPath, pen: &Pen);
    fn glyphs(&mut self, run: &Run, colour: Colour);
    fn picture(&mut self, rect: Rect, picture: &Picture);

    #[cfg(feature = "pdf")]
    fn comment(&mut self, _: &str) {}

    /// Draws text in a font that every viewer has, if the format has such a font for it.
    fn built_in_text(&mut self, _: &Text) -> bool {
        false
    }
}

struct Player<'a> {
    surface: &'a mut dyn Surface,
    warnings: &'a mut Warnings,
    typesetter: Typesetter,
    /// By image and size in pixels.
    pictures: FxHashMap<(*const Image, [u32; 2]), Result<Picture, String>>,
}

impl<'a> Player<'a> {
    fn new(surface: &'a mut dyn Surface, warnings: &'a mut Warnings) -> Self {
        Self {
            surface,
            warnings,
            typesetter: Typesetter::default(),
            pictures: FxHashMap::default(),
        }
    }

    fn mark(&mut self, mark: &Mark) {
        match mark {
            Mark::Shape { figure, pen, fill } => self.shape(figure, pen, fill.as_ref()),
            Mark::Text(text) => self.text(text),
            Mark::Image { rect, image } => self.image(*rect, image),
        }
    }

    fn shape(&mut self, figure: &Figure, pen: &Pen, fill: Option<&Fill>) {
        let path = path_of(figure);
        if let Some(fill) =
            fill.filter(|fill| !matches!(fill, Fill::Solid(Colour { alpha: 0, .. })))
        {
            self.surface.fill(&path, fill);
        }
        if pen.colour.alpha > 0 && pen.width > 0.0 {
            self.surface.stroke(&path, pen);
        }
    }

    fn text(&mut self, text: &Text) {
        if text.colour.alpha == 0 {
            return;
        }
        let turn = match text.angle {
            0.0 => Affine::IDENTITY,
            angle => {
                rotation(angle).pre_translate(-text.at.to_vec2()).then_translate(text.at.to_vec2())
            }
        };
        if text.angle != 0.0 || !self.surface.built_in_text(text) {
            for mut run in self.typesetter.set(text, self.warnings) {
                run.transform = turn * run.transform;
                for (rect, picture) in run.pictures(self.surface.resolution()) {
                    self.surface.picture(rect, &picture);
                }
                if run.face.has_outlines() {
                    self.surface.glyphs(&run, text.colour);
                }
            }
        }
        let (font, left) = (&text.font, fonts::left_end(text, text.width));
        for (is_drawn, height) in
            [(font.underline, -0.14), (font.strike, 0.24), (font.overline, 0.82)]
        {
            if is_drawn {
                let corner = left + (0.0, height * font.size);
                let line = Rect::from_origin_size(corner, (text.width, 0.06 * font.size));
                self.surface.fill(&(turn * line.to_path(0.0)), &Fill::Solid(text.colour));
            }
        }
    }

    fn image(&mut self, rect: Rect, image: &Image) {
        let pixels: Size = (rect.size() * self.surface.resolution()).ceil();
        let key = (std::ptr::from_ref(image), [pixels.width as u32, pixels.height as u32]);
        let load = || match image.bytes() {
            Ok(bytes) => Picture::decode(bytes, pixels).ok_or_else(|| {
                format!("could not decode the image {:?}", abridged(&image.name, 200))
            }),
            Err(cause) => Err(format!("could not read the image {:?}: {cause}", image.name)),
        };
        match self.pictures.entry(key).or_insert_with(load) {
            Ok(picture) => self.surface.picture(rect, picture),
            Err(warning) => self.warnings.add(warning.clone()),
        }
    }
}

fn path_of(figure: &Figure) -> BezPath {
    let mut path = BezPath::new();
    match figure {
        Figure::Ellipse(rect) => path = Ellipse::from_rect(*rect).to_path(0.01),
        Figure::Polygon(points) | Figure::Polyline(points) => {
            points.iter().take(1).for_each(|&start| path.move_to(start));
            points.iter().skip(1).for_each(|&point| path.line_to(point));
        }
        Figure::Bezier(points) => {
            points.iter().take(1).for_each(|&start| path.move_to(start));
            for piece in points.windows(4).step_by(3) {
                path.curve_to(piece[1], piece[2], piece[3]);
            }
        }
    }
    if matches!(figure, Figure::Ellipse(_) | Figure::Polygon(_)) && !path.is_empty() {
        path.close_path();
    }
    path
}

/// In the precision of tiny-skia and of PDF.
fn narrow(point: Point) -> [f32; 2] {
    [point.x as f32, point.y as f32]
}

/// The stretches of a gradient, from 0 to 1 without gaps, as PDF and PostScript want them:
/// where each ends, and its first and last colour.
#[cfg(feature = "pdf")]
fn stretches(stops: &[(f64, Colour)]) -> Vec<(f64, Colour, Colour)> {
    let first = stops.first().map(|&(_, colour)| (0.0, colour));
    let last = stops.last().map(|&(_, colour)| (1.0, colour));
    let all: Vec<_> = first.iter().chain(stops).chain(&last).collect();
    let pairs = all.windows(2).filter(|pair| pair[1].0 > pair[0].0);
    pairs.map(|pair| (pair[1].0, pair[0].1, pair[1].1)).collect()
}
