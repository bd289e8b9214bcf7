//! The pages of PDF and PostScript: one that fits the drawing, or as many of size `page` as it takes.

use kurbo::Shape;

use super::{Player, Surface, path_of};
use crate::diagram::appearance::Paper;
use crate::geometry::{Axis, POINTS_PER_INCH, Rect, Side, Size, Vec2};
use crate::scene::{Link, Mark, Page, Scene};
use crate::warnings::Warnings;
use crate::write::canvas::Canvas;
use crate::write::map::link_boxes;

/// Graphviz's, in points.
const MARGIN: Size = Size::new(36.0, 36.0);
const MOST_SHEETS: f64 = 1_000.0;

pub(super) struct Sheet {
    pub canvas: Canvas,
    /// The part of the scene that shows on it.
    pub window: Rect,
    is_whole: bool,
}

impl Sheet {
    /// The whole drawing on a page of its own size. The graph's `margin` beats this one.
    pub(super) fn fitted(page: &Page, margin: Size) -> Self {
        Self { canvas: Canvas::paper(page, margin), window: page.view, is_whole: true }
    }

    /// In the order of `pagedir`.
    pub(super) fn all(page: &Page, warnings: &mut Warnings) -> Vec<Self> {
        let tiles = page.paper.and_then(|paper| {
            tiles(page, paper)
                .map_err(|cause| warnings.add(format!("page is ignored: {cause}")))
                .ok()
        });
        tiles.unwrap_or_else(|| vec![Self::fitted(page, MARGIN)])
    }

    pub(super) fn replay(&self, scene: &Scene, surface: &mut dyn Surface, warnings: &mut Warnings) {
        let mut player = Player::new(surface, warnings);
        let shows = |mark: &&Mark| self.is_whole || reach(mark).overlaps(self.window);
        for object in &scene.objects {
            let mut marks = object.items.iter().map(|item| &item.mark).filter(shows).peekable();
            if let Some(comment) = object.comment.as_ref().filter(|_| marks.peek().is_some()) {
                player.surface.comment(comment);
            }
            marks.for_each(|mark| player.mark(mark));
        }
    }

    /// Each link that has an address, with its box on the page.
    pub(super) fn links<'a>(
        &self,
        scene: &'a Scene,
    ) -> impl Iterator<Item = (&'a str, &'a Link, Rect)> {
        let shown = link_boxes(scene).filter(|(_, rect)| rect.overlaps(self.window));
        shown.filter_map(|(link, rect)| {
            let rect = self.canvas.transform.transform_rect_bbox(rect.intersect(self.window));
            Some((link.href.as_deref()?, link, rect))
        })
    }
}

/// As in Graphviz, a drawing of several pages is always in their middle.
fn tiles(page: &Page, paper: Paper) -> Result<Vec<Sheet>, String> {
    let margin = page.margin.unwrap_or(MARGIN);
    let (room, whole) = (paper.size - margin * 2.0, Canvas::unlimited_paper(page));
    if room.min_side() <= 0.0 {
        let inches = margin.max_side() / POINTS_PER_INCH;
        return Err(format!("margins of {inches} inches leave no room on it"));
    }
    let counts = Size::new(whole.size.width / room.width, whole.size.height / room.height).ceil();
    if counts.area() > MOST_SHEETS {
        return Err(format!("the drawing would take more than {MOST_SHEETS} pages"));
    }
    let spread = Size::new(counts.width * room.width, counts.height * room.height);
    let is_centred = paper.is_centred || counts.area() > 1.0;
    let start = if is_centred { (spread - whole.size).to_vec2() / 2.0 } else { Vec2::ZERO };

    // The offsets of the rows or columns, from this side on.
    let from = |side: Side| {
        let (count, step) = match side.axis() {
            Axis::Horizontal => (counts.width as u32, Vec2::new(room.width, 0.0)),
            Axis::Vertical => (counts.height as u32, Vec2::new(0.0, room.height)),
        };
        let is_falling = matches!(side, Side::North | Side::East);
        (0..count)
            .map(move |index| step * f64::from(if is_falling { count - 1 - index } else { index }))
    };
    let [major, minor] = paper.order;
    let offsets = from(major).flat_map(|first| from(minor).map(move |second| first + second));
    let sheet = |offset: Vec2| {
        let transform = whole.transform.then_translate(margin.to_vec2() + start - offset);
        let printed = Rect::from_origin_size(margin.to_vec2().to_point(), room);
        Sheet {
            canvas: Canvas {
                size: paper.size.round().max(Size::new(1.0, 1.0)),
                transform,
                ..whole
            },
            window: transform.inverse().transform_rect_bbox(printed).intersect(page.view),
            is_whole: false,
        }
    };
    Ok(offsets.map(sheet).collect())
}

/// A box that surely holds all of a mark's ink.
fn reach(mark: &Mark) -> Rect {
    match mark {
        Mark::Shape { figure, pen, .. } => {
            let miter = pen.width * f64::from(super::MITER_LIMIT);
            path_of(figure).bounding_box().inflate(miter, miter)
        }
        Mark::Text(text) => {
            // It may be turned.
            let radius = text.width + 2.0 * text.font.size;
            Rect::from_points(text.at, text.at)
                .inflate(radius, if text.angle == 0.0 { 2.0 * text.font.size } else { radius })
        }
        Mark::Image { rect, .. } => *rect,
    }
}
