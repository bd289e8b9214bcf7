//! The lines and areas that DOT's shapes lack, as the value of `_marks`.

use std::fmt::Write;

use kurbo::{BezPath, PathEl};

use super::trace::coordinates;
use crate::geometry::{Affine, Point, Rect, Size};

/// Paths are written in SVG's notation, in a square from -10 to 10 with y downwards.
pub(super) const SQUARE: &str = "M-10,-10H10V10H-10Z";
pub(super) const CIRCLE: &str =
    "M10,0C10,5.52 5.52,10 0,10S-10,5.52 -10,0S-5.52,-10 0,-10S10,-5.52 10,0Z";

#[derive(Debug, Clone, Default)]
pub(super) struct Marks {
    pub text: String,
    /// Of the node or group.
    size: Size,
}

/// The colour and width of a line, and the colour inside it.
#[derive(Clone, Copy)]
pub(super) struct Ink<'a> {
    pub line: Option<&'a str>,
    pub width: f64,
    pub fill: Option<&'a str>,
}

impl<'a> Ink<'a> {
    pub(super) fn line(line: Option<&'a str>) -> Self {
        Self { line, width: 1.0, fill: None }
    }

    pub(super) fn area(fill: Option<&'a str>) -> Self {
        Self { fill, ..Self::line(None) }
    }
}

impl Marks {
    pub(super) fn new(size: Size) -> Self {
        Self { text: String::new(), size }
    }

    pub(super) fn whole(&self) -> Rect {
        self.size.to_rect()
    }

    /// Gives the node this outline in place of its shape's. It must come first.
    pub(super) fn set_outline(&mut self, path: &str) {
        self.text = "shape".into();
        self.push_path(path, self.whole());
    }

    /// Stretches a path over `rect`, which is measured from the top left corner.
    pub(super) fn draw(&mut self, path: &str, rect: Rect, ink: Ink) {
        if ink.line.or(ink.fill).is_some() {
            let [line, fill] = [ink.line, ink.fill].map(|colour| colour.unwrap_or("transparent"));
            let _ = write!(self.text, "{line} {fill} {}", super::trace::rounded(ink.width));
            self.push_path(path, rect);
        }
    }

    fn push_path(&mut self, path: &str, rect: Rect) {
        let shift = rect.center() - self.whole().center();
        let scale = rect.size() / 20.0;
        let place = Affine::new([scale.width, 0.0, 0.0, -scale.height, shift.x, -shift.y]);
        for element in BezPath::from_svg(path).unwrap_or_default() {
            let (letter, points): (char, &[Point]) = match element {
                PathEl::MoveTo(end) => ('M', &[end]),
                PathEl::LineTo(end) => ('L', &[end]),
                PathEl::QuadTo(control, end) => ('Q', &[control, end]),
                PathEl::CurveTo(first, second, end) => ('C', &[first, second, end]),
                PathEl::ClosePath => ('Z', &[]),
            };
            let points: Vec<_> = points.iter().map(|&point| coordinates(place * point)).collect();
            let _ = write!(self.text, " {letter}{}", points.join(" "));
        }
        self.text.push(';');
    }
}
