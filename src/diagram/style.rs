//! The `style` attribute, and what an area is filled with.

pub(crate) use super::colour::{Band, shares};
use super::values;
use crate::diagram::Colour;
use crate::error::abridged;
use crate::warnings::Warnings;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Pen {
    /// Transparent where there is no stroke.
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
}

impl Pen {
    pub(crate) const NONE: Self =
        Self { colour: Colour::TRANSPARENT, width: 1.0, dash: Dash::Solid };
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Style {
    pub dash: Option<Dash>,
    /// From `bold` or `setlinewidth`.
    pub width: Option<f64>,
    pub invisible: bool,
    pub filled: bool,
    pub radial: bool,
    pub striped: bool,
    pub wedged: bool,
    pub rounded: bool,
    pub diagonals: bool,
    pub tapered: bool,
}

impl Style {
    pub(super) fn parse(text: &str, warnings: &mut Warnings) -> Self {
        let mut style = Self::default();
        let mut words =
            text.split([',', ' ', '\t', '\n', '(', ')']).filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            match word.to_ascii_lowercase().as_str() {
                "solid" => style.dash = Some(Dash::Solid),
                "dashed" => style.dash = Some(Dash::Dashed),
                "dotted" => style.dash = Some(Dash::Dotted),
                "bold" => style.width = Some(2.0),
                "setlinewidth" => style.width = words.next().and_then(values::number),
                "invis" | "invisible" => style.invisible = true,
                "filled" => style.filled = true,
                "unfilled" => style.filled = false,
                "radial" => (style.filled, style.radial) = (true, true),
                "striped" => (style.filled, style.striped) = (true, true),
                "wedged" => (style.filled, style.wedged) = (true, true),
                "rounded" => style.rounded = true,
                "diagonals" => style.diagonals = true,
                "tapered" => style.tapered = true,
                _ => warnings.add(format!("unknown style {}; ignoring it", abridged(word, 60))),
            }
        }
        style
    }

    /// The filling that a list of colours means in this style. `angle` is in degrees.
    pub(super) fn filling(self, bands: &[Band], angle: f64) -> Option<Filling> {
        Some(match *bands {
            [] => return None,
            [(colour, _)] => Filling::Solid(colour),
            _ if self.striped => Filling::Stripes(shares(bands)),
            _ if self.wedged => Filling::Wedges(shares(bands)),
            [(from, first), (to, second), ..] => Filling::Gradient(Box::new(Gradient {
                from,
                to,
                step: first.or(second.map(|share| 1.0 - share)).map(|at| at.clamp(0.0, 1.0)),
                angle: angle.to_radians(),
                radial: self.radial,
            })),
        })
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Filling {
    Solid(Colour),
    Gradient(Box<Gradient>),
    /// Shares of the width, from the left.
    Stripes(Vec<(Colour, f64)>),
    /// Shares of a turn, counterclockwise from the east.
    Wedges(Vec<(Colour, f64)>),
}

#[derive(Debug, Clone)]
pub(crate) struct Gradient {
    pub from: Colour,
    pub to: Colour,
    /// Where one colour gives way to the other, if they do not blend.
    pub step: Option<f64>,
    /// Radians counterclockwise from east.
    pub angle: f64,
    pub radial: bool,
}
