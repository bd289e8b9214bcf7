//! HTML-like labels: styled text, and tables of text, images and further tables.

mod attributes;
mod grid;
mod parse;
mod set;
mod tags;

use std::sync::Arc;

use super::Paragraph;
use crate::diagram::appearance::Hyperlink;
use crate::diagram::style::Filling;
use crate::diagram::{Anchor, Colour, Dash, Image};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Size, Vec2};
use grid::Grid;
pub(super) use parse::read;

/// Tables and cells, each after the one that holds it. The first is a bare cell around everything.
pub(in crate::diagram) struct Tables {
    boxes: Vec<Element>,
}

/// A table or a cell.
struct Element {
    look: BoxLook,
    content: Content,
    size: Size,
}

enum Content {
    Text(Paragraph),
    /// With its `SCALE`.
    Image(Option<Arc<Image>>, Option<String>),
    /// Of a cell: the index of its table.
    Table(usize),
    /// Of a table.
    Cells(Grid),
}

/// What the attributes of a table or a cell say.
#[derive(Debug, Clone)]
struct BoxLook {
    /// `ALIGN` and `VALIGN`, from -1 to 1.
    towards: Vec2,
    /// `ALIGN="TEXT"`: lines are justified in the whole cell, not among themselves.
    justifies_lines: bool,
    /// `BALIGN`.
    line_anchor: Anchor,
    border: f64,
    padding: f64,
    /// `WIDTH` and `HEIGHT`.
    least: Size,
    fixed: bool,
    colour: Colour,
    filling: Option<Filling>,
    dash: Dash,
    sides: [bool; 4],
    rounded: bool,
    invisible: bool,
    port: Option<String>,
    id: Option<String>,
    link: Hyperlink,
}

impl BoxLook {
    fn bare(colour: Colour) -> Self {
        Self {
            towards: Vec2::ZERO,
            justifies_lines: false,
            line_anchor: Anchor::Middle,
            border: 0.0,
            padding: 0.0,
            least: Size::ZERO,
            fixed: false,
            colour,
            filling: None,
            dash: Dash::Solid,
            sides: [true; 4],
            rounded: false,
            invisible: false,
            port: None,
            id: None,
            link: Hyperlink::default(),
        }
    }

    /// From the outside of the box to its content.
    fn rim(&self) -> f64 {
        self.border + self.padding
    }
}

fn fault(message: impl Into<String>, hint: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message).with_hint(hint)
}
