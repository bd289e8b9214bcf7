//! Where a drawing lies on the page of a format.

use crate::geometry::{Affine, POINTS_PER_INCH, Size};
use crate::scene::Page;

/// In pixels. Browsers and most viewers open nothing longer.
const LONGEST_SIDE: f64 = 32_767.0;
/// 512 MB while it is painted.
const MOST_PIXELS: f64 = 128e6;

/// In points. PDF readers need not open a longer page, and vectors lose nothing by being scaled.
#[cfg(feature = "pdf")]
const LONGEST_PAPER: f64 = 14_400.0;

/// A page in the format's own units.
#[derive(Debug, Clone, Copy)]
pub(super) struct Canvas {
    /// Whole numbers, which callers demand.
    pub size: Size,
    /// From the scene's plane to the page.
    pub transform: Affine,
    /// Units of the page for each point of the scene.
    pub zoom: f64,
}

impl Canvas {
    /// For formats that a browser scales.
    pub(super) fn screen(page: &Page) -> Self {
        Self::new(page, page.dpi.unwrap_or(POINTS_PER_INCH), page.margin.unwrap_or_default())
    }

    /// For bitmaps and their maps. One that would be too large is scaled down.
    pub(super) fn bitmap(page: &Page) -> Self {
        let wanted = Self::unlimited_bitmap(page);
        let by_area = (MOST_PIXELS / wanted.size.area()).sqrt();
        wanted.shrunk(by_area.min(LONGEST_SIDE / wanted.size.max_side()))
    }

    pub(super) fn unlimited_bitmap(page: &Page) -> Self {
        Self::new(page, page.dpi.unwrap_or(96.0), page.margin.unwrap_or_default())
    }

    /// For PDF and PostScript, which measure in points from the bottom.
    #[cfg(feature = "pdf")]
    pub(super) fn paper(page: &Page, margin: Size) -> Self {
        let canvas = Self::new(page, POINTS_PER_INCH, page.margin.unwrap_or(margin));
        canvas.shrunk(LONGEST_PAPER / canvas.size.max_side()).upwards()
    }

    /// The drawing alone, to be cut into pages.
    #[cfg(feature = "pdf")]
    pub(super) fn unlimited_paper(page: &Page) -> Self {
        Self::new(page, POINTS_PER_INCH, Size::ZERO).upwards()
    }

    #[cfg(feature = "pdf")]
    fn upwards(self) -> Self {
        let upwards = Affine::FLIP_Y.then_translate((0.0, self.size.height).into());
        Self { transform: upwards * self.transform, ..self }
    }

    fn shrunk(self, factor: f64) -> Self {
        let factor = factor.min(1.0);
        Self {
            size: (self.size * factor).round().max(Size::new(1.0, 1.0)),
            transform: self.transform.then_scale(factor),
            zoom: self.zoom * factor,
        }
    }

    /// `margin` is in points.
    fn new(page: &Page, dpi: f64, margin: Size) -> Self {
        let view = page.view;
        let (upright, turned) = if page.landscape {
            let turned = [0.0, -1.0, -1.0, 0.0, view.y1, view.x1];
            (Size::new(view.height(), view.width()), turned)
        } else {
            (view.size(), [1.0, 0.0, 0.0, -1.0, -view.x0, view.y1])
        };
        let resolution = dpi / POINTS_PER_INCH;
        let margin = margin * resolution;
        let zoom = page.scale * resolution;
        let size = (upright * zoom + margin * 2.0).round();
        Self {
            size: size.max(Size::new(1.0, 1.0)),
            transform: Affine::new(turned).then_scale(zoom).then_translate(margin.to_vec2()),
            zoom,
        }
    }
}
