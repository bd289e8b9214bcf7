//! Fits a curve into a corridor.
//!
//! Nachmanson, Robertson and Lee, "Drawing Graphs with GLEE" (2007), section 4, step 3: each corner
//! of the spine is rounded, and the rounding shrinks until it is free, which a small one always is.
//! The paper tests it against the boxes; we test it against the corridor's portals.

use crate::geometry::corners::{Corner, round_corners};
use crate::geometry::{Point, nearest_on_segment, segment_enters};
use crate::model::options::EdgeStyle;
use crate::model::{Corridor, Portal, PortalKind, Route};

// All were tuned on the north, rome and zoo graphs and the callers' files.
/// How much longer than the leg to a port the other leg of its corner may be.
const PORT_CORNER: f64 = 1.8;
/// The reach of the corners of edges that share a trunk, which should soon be one line.
const TRUNK_CORNER: f64 = 40.0;
/// What is left of a corner after each try.
const SHRINK: f64 = 0.7;

pub(super) fn fit(corridor: &Corridor, style: EdgeStyle) -> Route {
    let mut route = match style {
        EdgeStyle::Polyline => Route::from_polyline(&corridor.spine),
        _ => {
            Route::from_beziers(round_corners(&corridor.spine, |_, whole| widest(whole, corridor)))
        }
    };
    if corridor.reversed {
        route.points.reverse();
    }
    route.transform(corridor.to_drawing);
    route
}

/// The widest part of a corner that stays in the corridor.
fn widest(mut whole: Corner, corridor: &Corridor) -> Corner {
    let (portals, apex) = (&corridor.portals, whole.apex.y);
    let below = &portals[portals.partition_point(|portal| portal.y < apex)..];
    for portal in below.iter().take_while(|portal| portal.y == apex) {
        if let PortalKind::Waypoint { safe_reach, at_port, at_trunk } = portal.kind {
            // An arrowhead should point the way that its port faces, so the turn ends before it.
            if at_port {
                whole = whole.within(PORT_CORNER * whole.shorter_leg());
            }
            if at_trunk {
                whole = whole.within(TRUNK_CORNER);
            }
            return through_portals(whole, portals, safe_reach.max(0.5));
        }
    }
    let whole = corridor.corner_reach.map_or(whole, |reach| whole.within(reach));
    let whole = corridor.via.map_or(whole, |via| short_of(whole, via));
    let is_free = |corner: Corner, eighths: u8| {
        let [from, to] = [eighths, eighths + 1].map(|it| corner.at(f64::from(it) / 8.0));
        !corridor.boxes.iter().any(|&rect| segment_enters(from, to, rect))
    };
    whole.shrunk_until(|corner| (1..7).all(|eighths| is_free(corner, eighths)))
}

/// Shrinks a corner until it passes all portals. From `safe_reach` down, only those of boxes count.
fn through_portals(whole: Corner, portals: &[Portal], safe_reach: f64) -> Corner {
    let missed = |corner: Corner| {
        let first = portals.partition_point(|portal| portal.y <= corner.from.y);
        let passed = portals[first..].iter().take_while(move |portal| portal.y < corner.to.y);
        passed
            .filter(move |Portal { y, range, .. }| !(range.0..=range.1).contains(&corner.x_at(*y)))
    };
    let (before, after) = (whole.apex.y - whole.from.y, whole.to.y - whole.apex.y);
    let cut =
        |(up, down): (f64, f64)| whole.shrunk((up / before).min(1.0), (down / after).min(1.0));
    let reaches = std::iter::successors(Some((before, after)), |&(up, down)| {
        // The longer leg gives way first, since a lopsided corner looks like a kink.
        let most = up.max(down) * SHRINK;
        (most > safe_reach).then_some((up.min(most), down.min(most)))
    });
    reaches.map(cut).find(|&corner| missed(corner).next().is_none()).unwrap_or_else(|| {
        let clears_boxes = |corner| missed(corner).all(|portal| portal.kind != PortalKind::Box);
        cut((safe_reach, safe_reach)).shrunk_until(clears_boxes)
    })
}

/// Ends a corner at `via`, if that lies on one of its legs.
fn short_of(Corner { from, apex, to }: Corner, via: Point) -> Corner {
    let passes = |end: Point| nearest_on_segment(via, apex, end).distance_squared(via) < 1e-6;
    let [from, to] = [from, to].map(|end| if passes(end) { via } else { end });
    Corner { from, apex, to }
}

#[cfg(test)]
mod tests {
    use kurbo::ParamCurve;
    use rand::RngExt;

    use super::*;
    use crate::geometry::crossing_point;
    use crate::random::seeded;

    #[test]
    fn a_curve_is_smooth_and_passes_the_portals_of_boxes() {
        for seed in 0..50 {
            let mut random = seeded(seed, 0);
            let at = |row: u32| Point::new(random.random_range(0.0..200.0), f64::from(row) * 80.0);
            let spine: Vec<Point> = (0..6).map(at).collect();
            let mut portals = Vec::new();
            for leg in spine.windows(2) {
                let kind =
                    PortalKind::Waypoint { safe_reach: 20.0, at_port: false, at_trunk: false };
                portals.push(Portal { y: leg[0].y, range: (f64::MIN, f64::MAX), kind });
                let Point { x, y } = leg[0].lerp(leg[1], random.random_range(0.05..0.95));
                portals.push(Portal { y, range: (x - 2.0, x + 2.0), kind: PortalKind::Box });
            }
            let corridor = Corridor { spine, portals, ..Corridor::default() };
            let curves: Vec<_> = fit(&corridor, EdgeStyle::Spline).curves().collect();
            for pair in curves.windows(2) {
                let (arrives, leaves) = (pair[0].p3 - pair[0].p2, pair[1].p1 - pair[1].p0);
                assert!(arrives.normalize().dot(leaves.normalize()) > 0.9999, "seed {seed}");
            }
            let line: Vec<Point> = (curves.iter())
                .flat_map(|curve| (0..=64).map(|step| curve.eval(f64::from(step) / 64.0)))
                .collect();
            for Portal { y, range, .. } in corridor.portals.into_iter().skip(1).step_by(2) {
                let (left, right) = (Point::new(range.0 - 0.1, y), Point::new(range.1 + 0.1, y));
                let passes = |leg: &[Point]| crossing_point(leg[0], leg[1], left, right).is_some();
                assert!(line.windows(2).any(passes), "seed {seed}");
            }
        }
    }
}
