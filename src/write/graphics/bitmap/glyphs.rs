//! Small glyphs as stamps: rasterised once by exact coverage, and copied wherever they recur.
//!
//! That is faster and smoother than filling each outline. Baselines fall on whole pixels, which
//! keeps small text sharp.

use ab_glyph_rasterizer::{Rasterizer, point};
use kurbo::{PathSeg, Shape};
use resvg::tiny_skia::Pixmap;
use rustc_hash::FxHashMap;

use crate::diagram::Colour;
use crate::geometry::{Affine, Point, Vec2};
use crate::write::graphics::fonts::{Face, Run};

/// In pixels to the em.
const LARGEST: f64 = 100.0;
/// Sizes and places are rounded to this part of a pixel, so that stamps recur.
const STEPS: f64 = 4.0;

#[derive(Default)]
pub(super) struct Stamps(FxHashMap<(&'static Face, u32, [i16; 6]), Stamp>);

impl Stamps {
    /// Prints a run, unless it is too large for stamps.
    pub(super) fn print(
        &mut self,
        run: &Run,
        to_pixels: Affine,
        colour: Colour,
        pixels: &mut Pixmap,
    ) -> bool {
        let [a, b, c, d, ..] = to_pixels.as_coeffs();
        if [a, b, c, d].iter().any(|scale| scale.abs() > LARGEST) {
            return false;
        }
        for glyph in &run.glyphs {
            let Point { x, y } = to_pixels * glyph.at;
            let is_level = a.abs() > b.abs();
            let origin = if is_level { Point::new(x, y.round()) } else { Point::new(x.round(), y) };
            let (pixel, within) = (origin.floor(), origin - origin.floor());
            let steps =
                [a, b, c, d, within.x, within.y].map(|value| (value * STEPS).round() as i16);
            let stamp = self.0.entry((run.face, glyph.id, steps)).or_insert_with(|| {
                Stamp::new(
                    run.face,
                    glyph.id,
                    Affine::new(steps.map(|step| f64::from(step) / STEPS)),
                )
            });
            stamp.print(pixel, colour, pixels);
        }
        true
    }
}

struct Stamp {
    /// From the glyph's origin to the first pixel.
    offset: Vec2,
    width: usize,
    coverage: Vec<u8>,
}

impl Stamp {
    fn new(face: &Face, glyph: u32, transform: Affine) -> Self {
        let outline = transform * face.outline(glyph);
        let frame = outline.bounding_box().inflate(0.01, 0.01).expand();
        let (offset, width) = (frame.origin().to_vec2(), frame.width() as usize);
        let mut rasterizer = Rasterizer::new(width, frame.height() as usize);
        let at = |place: Point| point((place.x - offset.x) as f32, (place.y - offset.y) as f32);
        for segment in outline.segments() {
            match segment {
                PathSeg::Line(line) => rasterizer.draw_line(at(line.p0), at(line.p1)),
                PathSeg::Quad(quad) => rasterizer.draw_quad(at(quad.p0), at(quad.p1), at(quad.p2)),
                PathSeg::Cubic(curve) => {
                    rasterizer.draw_cubic(at(curve.p0), at(curve.p1), at(curve.p2), at(curve.p3))
                }
            }
        }
        let mut coverage = Vec::with_capacity(frame.area() as usize);
        rasterizer.for_each_pixel(|_, share| coverage.push((share * 255.0 + 0.5) as u8));
        Self { offset, width: width.max(1), coverage }
    }

    fn print(&self, origin: Point, colour: Colour, pixels: &mut Pixmap) {
        let corner = origin + self.offset;
        let (width, height) = (i64::from(pixels.width()), i64::from(pixels.height()));
        let (ink, data) = ([colour.red, colour.green, colour.blue, u8::MAX], pixels.data_mut());
        for (y, row) in (corner.y as i64..).zip(self.coverage.chunks_exact(self.width)) {
            for (x, &covered) in (corner.x as i64..).zip(row) {
                if covered > 0 && (0..width).contains(&x) && (0..height).contains(&y) {
                    let share = u32::from(covered) * u32::from(colour.alpha) / 255;
                    let pixel = &mut data[4 * (y * width + x) as usize..][..4];
                    for (channel, ink) in pixel.iter_mut().zip(ink) {
                        *channel =
                            ((u32::from(ink) * share + u32::from(*channel) * (255 - share) + 127)
                                / 255) as u8;
                    }
                }
            }
        }
    }
}
