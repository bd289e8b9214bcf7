//! How paths, matrices, colours and strings are spelt in PostScript.

use kurbo::{BezPath, PathEl, QuadBez};

use crate::diagram::Colour;
use crate::geometry::{Affine, Point};
use crate::write::text::{Decimal, Joined, Put, Spaced, put};

pub(super) struct Path<'a>(pub &'a BezPath);

impl Put for Path<'_> {
    fn put(&self, out: &mut String) {
        let mut current = Point::ZERO;
        for element in self.0 {
            match element {
                PathEl::MoveTo(end) => put!(out, Spaced(end), " m\n"),
                PathEl::LineTo(end) => put!(out, Spaced(end), " l\n"),
                PathEl::QuadTo(control, end) => {
                    let curve = QuadBez::new(current, control, end).raise();
                    put!(out, Spaced(curve.p1), " ", Spaced(curve.p2), " ", Spaced(end), " c\n");
                }
                PathEl::CurveTo(first, second, end) => {
                    put!(out, Spaced(first), " ", Spaced(second), " ", Spaced(end), " c\n")
                }
                PathEl::ClosePath => out.push_str("z\n"),
            }
            current = element.end_point().unwrap_or(current);
        }
    }
}

pub(super) struct Matrix(pub Affine);

impl Put for Matrix {
    fn put(&self, out: &mut String) {
        let numbers = self.0.as_coeffs().into_iter().map(|value| Decimal(value, 6));
        put!(out, "[", Joined(numbers, " "), "]");
    }
}

/// Red, green and blue, as they show on white paper.
pub(super) struct Ink(pub Colour);

impl Put for Ink {
    fn put(&self, out: &mut String) {
        let Colour { red, green, blue, alpha, .. } = self.0;
        let on_white = |channel: u8| {
            Decimal(1.0 - f64::from(u8::MAX - channel) * f64::from(alpha) / (255.0 * 255.0), 3)
        };
        put!(out, Joined([red, green, blue].into_iter().map(on_white), " "));
    }
}

/// Latin-1 text as a string.
pub(super) struct Literal<'a>(pub &'a str);

impl Put for Literal<'_> {
    fn put(&self, out: &mut String) {
        out.push('(');
        for character in self.0.chars() {
            match character {
                '(' | ')' | '\\' => out.extend(['\\', character]),
                ' '..='~' => out.push(character),
                _ => out.push_str(&format!("\\{:03o}", character as u8)),
            }
        }
        out.push(')');
    }
}
