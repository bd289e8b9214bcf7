//! Packs boxes in rows and columns: `packmode=array`.

use crate::geometry::{Point, Size};
use crate::model::options::{Array, ArrayOrder};
use crate::sort::SortByNumber;

/// The lower left corner of each box. Each comes with its `sortv`.
pub(crate) fn pack(boxes: &[(Size, u32)], gap: f64, array: Array) -> Vec<Point> {
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.sort_by_number(|&index| match (array.order, boxes[index]) {
        (ArrayOrder::LargestFirst, (size, _)) => -size.width - size.height,
        (ArrayOrder::BySortValue, (_, value)) => f64::from(value),
        (ArrayOrder::AsWritten, _) => 0.0,
    });
    let square = (boxes.len() as f64).sqrt().ceil() as usize;
    let per_line = array.per_line.unwrap_or(square).max(1);
    let cell = |place: usize| match array.by_columns {
        true => (place / per_line, place % per_line),
        false => (place % per_line, place / per_line),
    };
    let (mut widths, mut heights) = (vec![0.0_f64; boxes.len()], vec![0.0_f64; boxes.len()]);
    for (place, &index) in order.iter().enumerate() {
        let ((column, row), (size, _)) = (cell(place), boxes[index]);
        (widths[column], heights[row]) =
            (widths[column].max(size.width), heights[row].max(size.height));
    }
    let [lefts, tops] = [&widths, &heights].map(|lengths| {
        let start = |end: &mut f64, length: &f64| Some(std::mem::replace(end, *end + length + gap));
        lengths.iter().scan(0.0, start).collect::<Vec<f64>>()
    });
    let mut corners = vec![Point::ZERO; boxes.len()];
    for (place, &index) in order.iter().enumerate() {
        let ((column, row), (size, _)) = (cell(place), boxes[index]);
        corners[index] = Point::new(
            lefts[column] + (widths[column] - size.width) * (1.0 + array.align.x) / 2.0,
            -tops[row] - heights[row] + (heights[row] - size.height) * (1.0 + array.align.y) / 2.0,
        );
    }
    corners
}
