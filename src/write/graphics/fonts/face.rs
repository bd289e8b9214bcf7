//! One font file's glyphs. Lengths are ems.

use std::hash::{Hash, Hasher};

use kurbo::BezPath;
use skrifa::font::glyph::bitmap::Pixels;
use skrifa::font::glyph::outline::{DrawOptions, PathSink};
use skrifa::raw::TableProvider;
use skrifa::{DrawMemory, Font};

use crate::geometry::{Affine, Rect};

/// Each is loaded once and kept until the process ends, so its address is its identity.
pub(in crate::write::graphics) struct Face {
    pub font: Font,
    /// The file, and which of its faces this is.
    #[cfg(feature = "pdf")]
    pub source: (&'static [u8], u32),
    has_outlines: bool,
}

impl PartialEq for Face {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Face {}

impl Hash for Face {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

impl Face {
    pub(super) fn new(bytes: &'static [u8], index: u32) -> Option<Self> {
        let font = Font::new(bytes, index)?;
        let tables = font.tables();
        let is_emoji = tables.cbdt().is_ok() || tables.sbix().is_ok();
        Some(Self {
            has_outlines: !is_emoji,
            #[cfg(feature = "pdf")]
            source: (bytes, index),
            font,
        })
    }

    pub(super) fn has(&self, character: char) -> bool {
        self.font.charmap().map_unicode(character).is_some()
    }

    /// Otherwise its glyphs are pictures.
    pub fn has_outlines(&self) -> bool {
        self.has_outlines
    }

    pub fn is_italic(&self) -> bool {
        let post = self.font.tables().post();
        post.is_ok_and(|post| post.italic_angle().to_f64() != 0.0)
    }

    pub fn ems(&self, font_units: f64) -> f64 {
        font_units / f64::from(self.font.units_per_em().max(1))
    }

    pub fn outline(&self, glyph: u32) -> BezPath {
        let mut pen = Tracer(BezPath::new());
        if let Some(outline) = self.font.outline_glyphs().get(glyph.into()) {
            // A damaged glyph is drawn as far as it goes.
            outline.draw(&DrawOptions::default(), DrawMemory::Scratch, &mut pen).ok();
        }
        Affine::scale(self.ems(1.0)) * pen.0
    }

    /// A glyph's PNG, in a box as wide as its advance and centred on the line's capitals.
    pub(super) fn bitmap(&self, glyph: u32) -> Option<(Rect, Vec<u8>)> {
        let bitmap = self.font.bitmap_strikes().select_bitmap(glyph.into(), None)?;
        let Pixels::Png(png) = bitmap.pixels() else {
            return None;
        };
        let width = self.advance(glyph);
        let height = bitmap.height() as f64 / bitmap.width().max(1) as f64 * width.min(1.1);
        Some((Rect::from_center_size((width / 2.0, 0.35), (width, height)), png.to_vec()))
    }

    pub fn advance(&self, glyph: u32) -> f64 {
        self.ems(self.font.glyph_metrics().h_advance(glyph.into()).into())
    }
}

struct Tracer(BezPath);

impl PathSink for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
