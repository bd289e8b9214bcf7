//! Few cubic Béziers that follow a smooth polyline.
//!
//! Schneider, "An Algorithm for Automatically Fitting Digitized Curves" (1990): the tangents at the
//! ends are given, least squares find the lengths of the handles, and a curve that misses is split
//! where it misses most.

use kurbo::{ParamCurve, ParamCurveDeriv};

use crate::geometry::{CubicBez, Point, Vec2};

/// By how much a curve may miss a point, as a rule and where that would touch something.
pub(super) const LOOSE: f64 = 0.6;
pub(super) const CLOSE: f64 = 0.1;
/// How often the points' parameters are corrected before a curve is split.
const CORRECTIONS: usize = 4;

/// The 3k + 1 points of the curves. `headings` lead from each end into the polyline, which has
/// at least two legs of about one length.
pub(super) fn along(points: &[Point], headings: [Option<Vec2>; 2], tolerance: f64) -> Vec<Point> {
    let last = points.len() - 1;
    let onwards = |[a, b, c]: [usize; 3]| (points[b] - points[a]) * 4.0 - (points[c] - points[a]);
    let tangent = |index: usize| {
        let way = match index {
            0 => headings[0].unwrap_or_else(|| onwards([0, 1, 2])),
            _ if index == last => {
                -headings[1].unwrap_or_else(|| onwards([last, last - 1, last - 2]))
            }
            _ => points[index + 1] - points[index - 1],
        };
        way / way.length().max(1e-9)
    };
    let (mut curves, mut from, mut pending) = (vec![points[0]], 0, vec![last]);
    while let Some(&to) = pending.last() {
        match fit(&points[from..=to], [tangent(from), -tangent(to)], tolerance) {
            Ok(curve) => {
                curves.extend([curve.p1, curve.p2, curve.p3]);
                from = to;
                pending.pop();
            }
            Err(worst) => pending.push(from + worst),
        }
    }
    curves
}

/// The error is the index of the inner point at which to split.
fn fit(points: &[Point], tangents: [Vec2; 2], tolerance: f64) -> Result<CubicBez, usize> {
    let legs = points.len() - 1;
    let mut shares: Vec<f64> = (0..=legs).map(|index| index as f64 / legs as f64).collect();
    let mut worst = (0, 0.0);
    for _ in 0..=CORRECTIONS {
        let curve = with_best_handles(points, &shares, tangents);
        let speeds = curve.deriv();
        worst = (0, 0.0);
        for index in 1..legs {
            let (share, point) = (&mut shares[index], points[index]);
            let speed = speeds.eval(*share).to_vec2();
            let correction = (point - curve.eval(*share)).dot(speed) / speed.hypot2().max(1e-9);
            *share = (*share + correction).clamp(0.0, 1.0);
            let miss = curve.eval(*share).distance(point);
            if miss > worst.1 {
                worst = (index, miss);
            }
        }
        if worst.1 <= tolerance {
            return Ok(curve);
        } else if worst.1 > 10.0 * tolerance {
            break;
        }
    }
    Err(worst.0)
}

fn with_best_handles(points: &[Point], shares: &[f64], [out, back]: [Vec2; 2]) -> CubicBez {
    let (from, to) = (points[0], points[points.len() - 1]);
    let (mut aa, mut ab, mut bb, mut ar, mut br) = (0.0, 0.0, 0.0, 0.0, 0.0);
    for (&point, &t) in points.iter().zip(shares) {
        let (a, b) = (out * (3.0 * t * (1.0 - t) * (1.0 - t)), back * (3.0 * t * t * (1.0 - t)));
        let rest = point - from.lerp(to, t * t * (3.0 - 2.0 * t));
        (aa, ab, bb) = (aa + a.dot(a), ab + a.dot(b), bb + b.dot(b));
        (ar, br) = (ar + a.dot(rest), br + b.dot(rest));
    }
    let (determinant, chord) = (aa * bb - ab * ab, from.distance(to));
    let handles = [ar * bb - br * ab, br * aa - ar * ab].map(|handle| handle / determinant);
    // A very short handle makes a kink between the points, and a very long one a loop.
    let is_sound = points.len() > 3
        && handles.iter().all(|handle| (0.1 * chord..1.2 * chord).contains(handle));
    let [first, second] = if is_sound { handles } else { [chord / 3.0; 2] };
    CubicBez::new(from, from + out * first, to + back * second, to)
}
