//! Areas filled with a colour, a gradient, stripes or wedges.

use std::f64::consts::TAU;

use super::canvas::Canvas;
use super::curves::{self, Path};
use super::{Figure, Fill};
use crate::diagram::style::{Filling, Gradient};
use crate::diagram::{Colour, Pen};
use crate::geometry::{Rect, Vec2, direction, union_of};

impl Canvas {
    pub(super) fn area(&mut self, figure: Figure, pen: Pen, filling: Option<&Filling>) {
        let fill = match (filling, &figure) {
            (None, _) => None,
            (Some(Filling::Solid(colour)), _) => Some(Fill::Solid(*colour)),
            (Some(Filling::Gradient(blend)), _) => Some(gradient(blend, bounds(&figure))),
            (Some(Filling::Wedges(shares)), &Figure::Ellipse(rect)) => {
                self.slices(shares, |from, to| wedge(rect, from, to));
                None
            }
            (Some(Filling::Stripes(shares)), Figure::Polygon(corners)) if corners.len() == 4 => {
                let rect = bounds(&figure);
                self.slices(shares, |from, to| stripe(rect, from, to));
                None
            }
            (Some(Filling::Stripes(shares) | Filling::Wedges(shares)), _) => {
                Some(hard_stops(shares, bounds(&figure)))
            }
        };
        self.shape(figure, pen, fill);
    }

    fn slices(&mut self, shares: &[(Colour, f64)], slice: impl Fn(f64, f64) -> Figure) {
        for (colour, from, to) in spans(shares) {
            self.shape(slice(from, to), Pen::NONE, Some(Fill::Solid(colour)));
        }
    }
}

/// Each colour with the shares at which it starts and ends.
pub(super) fn spans(shares: &[(Colour, f64)]) -> impl Iterator<Item = (Colour, f64, f64)> {
    shares.iter().scan(0.0, |end, &(colour, share)| {
        let start = std::mem::replace(end, *end + share);
        Some((colour, start, *end))
    })
}

fn wedge(rect: Rect, from: f64, to: f64) -> Figure {
    let mut path = Path::from(rect.center());
    path.arc(rect, from * TAU, to * TAU);
    path.line_to(rect.center());
    Figure::Bezier(path.0)
}

fn stripe(rect: Rect, from: f64, to: f64) -> Figure {
    let x = |share: f64| rect.x0 + share * rect.width();
    curves::boxed(Rect::new(x(from), rect.y0, x(to), rect.y1), false)
}

/// Stripes in a figure that cannot simply be cut into them.
fn hard_stops(shares: &[(Colour, f64)], rect: Rect) -> Fill {
    let half = Vec2::new(rect.width() / 2.0, 0.0);
    Fill::Linear {
        from: rect.center() - half,
        to: rect.center() + half,
        stops: spans(shares)
            .flat_map(|(colour, from, to)| [(from, colour), (to, colour)])
            .collect(),
    }
}

fn gradient(gradient: &Gradient, rect: Rect) -> Fill {
    let (start, end) = gradient.step.map_or((0.0, 1.0), |at| ((at - 1e-3).max(0.0), at));
    let stops = vec![(start, gradient.from), (end, gradient.to)];
    let (centre, unit) = (rect.center(), direction(gradient.angle));
    let half = Vec2::new(unit.x * rect.width(), unit.y * rect.height()) / 2.0;
    if !gradient.radial {
        return Fill::Linear { from: centre - half, to: centre + half, stops };
    }
    Fill::Radial {
        focus: if gradient.angle == 0.0 { centre } else { centre + half * 0.9 },
        centre,
        radius: rect.size().to_vec2().length() / 2.0,
        stops,
    }
}

fn bounds(figure: &Figure) -> Rect {
    match figure {
        Figure::Ellipse(rect) => *rect,
        Figure::Polygon(points) | Figure::Polyline(points) | Figure::Bezier(points) => {
            union_of(points.iter().map(|&point| Rect::from_points(point, point)))
                .unwrap_or_default()
        }
    }
}
