//! Arrowheads.

use super::canvas::Canvas;
use super::curves::Path;
use super::{Figure, Fill};
use crate::diagram::arrow::{Arrow, ArrowPart, ArrowShape, Half};
use crate::diagram::{Colour, Dash, Pen};
use crate::geometry::{Point, Rect, Size, Vec2};

impl Canvas {
    /// Fills the way from the end of the line, at `base`, to `tip`.
    pub(super) fn arrow(&mut self, arrow: Arrow, base: Point, tip: Point, pen: Pen, fill: Colour) {
        let (way, natural) = (base.distance(tip), arrow.length());
        if way < 1e-6 || natural == 0.0 {
            return;
        }
        let outward = (base - tip) / way;
        let overshoot = arrow.overshoot(pen.width).min(way / 2.0);
        let pen = Pen { dash: Dash::Solid, ..pen };
        let mut start = tip + outward * overshoot;
        for part in arrow.parts() {
            let along = outward * (way - overshoot) * part.shape.length() / natural;
            self.arrow_part(part, start, along, pen, fill);
            start += along;
        }
    }

    /// Points are given as shares of the part's length: back from its tip, and to its left.
    fn arrow_part(&mut self, part: ArrowPart, tip: Point, along: Vec2, pen: Pen, fill: Colour) {
        let at = |(back, left): (f64, f64)| {
            let left = match part.half {
                Some(Half::Left) => left.max(0.0),
                Some(Half::Right) => left.min(0.0),
                None => left,
            };
            tip + along * back - along.turn_90() * left
        };
        let polygon =
            |points: &[(f64, f64)]| Figure::Polygon(points.iter().copied().map(at).collect());
        let shaft = |from: f64| Figure::Polyline(vec![at((from, 0.0)), at((1.0, 0.0))]);
        // A triangle widens with a thick line, which would otherwise swallow it.
        let w = 0.35 * (pen.width / 4.0).max(1.0);
        // Corners come in Graphviz's order, from which PlantUML reads an arrow's direction.
        let (solid, line) = match part.shape {
            ArrowShape::Normal => (Some(polygon(&[(1.0, w), (0.0, 0.0), (1.0, -w)])), None),
            ArrowShape::Inv => (Some(polygon(&[(0.0, w), (1.0, 0.0), (0.0, -w)])), None),
            ArrowShape::Vee => (
                Some(polygon(&[(0.0, 0.0), (1.0, 0.45), (0.5, 0.0), (1.0, -0.45)])),
                Some(shaft(0.5)),
            ),
            ArrowShape::Crow => {
                let toes =
                    [(1.0, 0.0), (0.0, -0.45), (0.5, 0.0), (0.0, 0.0), (0.5, 0.0), (0.0, 0.45)];
                (Some(polygon(&toes)), None)
            }
            ArrowShape::Tee => (
                Some(polygon(&[(0.2, 1.0), (0.2, -1.0), (0.6, -1.0), (0.6, 1.0)])),
                Some(shaft(0.0)),
            ),
            ArrowShape::Box => (
                Some(polygon(&[(0.0, 0.4), (0.0, -0.4), (0.8, -0.4), (0.8, 0.4)])),
                Some(shaft(0.8)),
            ),
            ArrowShape::Diamond => {
                let w = 1.0 / 3.0;
                (Some(polygon(&[(1.0, 0.0), (0.5, -w), (0.0, 0.0), (0.5, w)])), None)
            }
            ArrowShape::Dot => {
                let size = Size::new(along.length(), along.length());
                (Some(Figure::Ellipse(Rect::from_center_size(at((0.5, 0.0)), size))), None)
            }
            ArrowShape::Curve | ArrowShape::InvCurve => {
                let (middle, ends) =
                    if part.shape == ArrowShape::Curve { (0.0, 0.5) } else { (0.5, 0.0) };
                let crown = at((middle, 0.0));
                for (half, left) in [(Half::Left, 0.5), (Half::Right, -0.5)] {
                    if part.half.is_none_or(|kept| kept == half) {
                        let mut path = Path::from(crown);
                        path.bend_to(at((middle, left)), at((ends, left)));
                        self.stroke(Figure::Bezier(path.0), pen);
                    }
                }
                (None, Some(shaft(0.0)))
            }
            ArrowShape::Gap => (None, Some(shaft(0.0))),
        };
        let can_open = !matches!(part.shape, ArrowShape::Vee | ArrowShape::Crow | ArrowShape::Tee);
        if let Some(figure) = solid {
            self.shape(figure, pen, (!(part.open && can_open)).then_some(Fill::Solid(fill)));
        }
        if let Some(figure) = line {
            self.stroke(figure, pen);
        }
    }
}
