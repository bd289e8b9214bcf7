//! `ratio`: moves nodes apart until the drawing has the shape or size that the author asks for.

use crate::geometry::{Size, Vec2};
use crate::model::options::Stretch;

/// Nodes that stand nearly in line are not torn further apart than this.
const MOST_STRETCH: f64 = 100.0;

/// By how much to multiply the distances between centres, which span `centres` in a drawing of this `size`.
pub(super) fn factors(stretch: Stretch, size: Size, centres: Size) -> Vec2 {
    let shaped = |shape: Size| shape * (size.width / shape.width).max(size.height / shape.height);
    let wanted = match stretch {
        Stretch::Ratio(ratio) => shaped(Size::new(1.0, ratio)),
        Stretch::Fill(page) => shaped(page).max(page),
        Stretch::Expand(page) => size * (page.width / size.width).min(page.height / size.height),
    };
    let factor = |more: f64, span: f64| match span > 1.0 && more > 0.0 {
        true => (1.0 + more / span).min(MOST_STRETCH),
        false => 1.0,
    };
    Vec2::new(
        factor(wanted.width - size.width, centres.width),
        factor(wanted.height - size.height, centres.height),
    )
}
