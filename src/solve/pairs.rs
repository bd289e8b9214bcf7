//! Finds the boxes that lie close to each other, in time near-linear in boxes and pairs.

use crate::geometry::{Point, Rect, crossing_point};

/// Calls `visit` once with the indices, lesser first, of every two boxes that are at most `reach`
/// apart both ways.
///
/// The plane is cut into bands about as high as the boxes, and each band is swept from the left.
pub(crate) fn close_pairs(boxes: &[Rect], reach: f64, mut visit: impl FnMut(usize, usize)) {
    let count = boxes.len() as f64;
    let bottom = boxes.iter().map(|b| b.y0).fold(f64::INFINITY, f64::min);
    let top = boxes.iter().map(|b| b.y1 + reach).fold(bottom, f64::max);
    let mean_height = boxes.iter().map(|b| b.height() + reach).sum::<f64>() / count;
    let band_height = (2.0 * mean_height).max((top - bottom) / count).max(1e-9);
    let band_of = |y: f64| (((y - bottom) / band_height) as usize).min(boxes.len());

    let mut entries: Vec<(usize, usize)> = Vec::new();
    for (index, rect) in boxes.iter().enumerate() {
        entries.extend((band_of(rect.y0)..=band_of(rect.y1 + reach)).map(|band| (band, index)));
    }
    entries.sort_unstable_by(|a, b| {
        let by_left = || boxes[a.1].x0.total_cmp(&boxes[b.1].x0);
        a.0.cmp(&b.0).then_with(by_left).then(a.1.cmp(&b.1))
    });
    for (position, &(band, first)) in entries.iter().enumerate() {
        let a = boxes[first];
        for &(other_band, second) in &entries[position + 1..] {
            let b = boxes[second];
            if other_band != band || b.x0 > a.x1 + reach {
                break;
            }
            let low = a.y0.max(b.y0);
            if low <= a.y1.min(b.y1) + reach && band_of(low) == band {
                visit(first.min(second), first.max(second));
            }
        }
    }
}

/// How many pairs of edges without a common node cross when they are drawn straight.
pub(crate) fn straight_crossings(points: &[Point], edges: &[(usize, usize)]) -> usize {
    let bounds = |&(a, b): &(usize, usize)| Rect::from_points(points[a], points[b]);
    let boxes: Vec<Rect> = edges.iter().map(bounds).collect();
    let mut count = 0;
    close_pairs(&boxes, 0.0, |one, two| {
        let ((a, b), (c, d)) = (edges[one], edges[two]);
        if a != c && a != d && b != c && b != d {
            count +=
                usize::from(crossing_point(points[a], points[b], points[c], points[d]).is_some());
        }
    });
    count
}

/// The distance between two boxes; 0 if they meet.
pub(crate) fn box_gap(a: Rect, b: Rect) -> f64 {
    let across = (a.x0 - b.x1).max(b.x0 - a.x1).max(0.0);
    let up = (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0);
    (across * across + up * up).sqrt()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn finds_what_brute_force_finds() {
        for seed in 0..40 {
            let mut random = crate::random::seeded(seed, 0);
            let mut whole = |below: u32| f64::from(random.random_range(0..below));
            let boxes: Vec<Rect> = (0..seed * 3)
                .map(|_| Rect::from_origin_size((whole(99), whole(99)), (whole(30), whole(9))))
                .collect();
            let reach = whole(4);
            let close =
                |&(a, b): &(usize, usize)| boxes[a].inflate(reach, reach).overlaps(boxes[b]);
            let all = (0..boxes.len()).flat_map(|a| (a + 1..boxes.len()).map(move |b| (a, b)));
            let mut found = Vec::new();
            close_pairs(&boxes, reach, |a, b| found.push((a, b)));
            found.sort_unstable();
            assert_eq!(found, all.filter(close).collect::<Vec<_>>());
        }
    }
}
