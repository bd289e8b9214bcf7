//! Plain, record and HTML labels, all set into one flat list of pieces.

mod block;
mod compose;
pub(super) mod escapes;
mod html;
mod paragraph;
mod plain;
mod ports;
mod record;

use std::sync::Arc;

use super::appearance::Hyperlink;
use super::style::Filling;
use crate::diagram::{Colour, Font, Image, Pen};
use crate::geometry::{Point, Rect, Size, Vec2};
use crate::read::entities;
pub(super) use block::{Block, Context};
pub(super) use paragraph::Paragraph;
pub(super) use ports::Ports;
pub(super) use record::Record;

/// A label whose centre is the origin.
#[derive(Debug, Clone, Default)]
pub(crate) struct LabelLook {
    pub size: Size,
    /// In painting order, each with the index of its hot spot if it has one.
    pub pieces: Vec<(Piece, Option<usize>)>,
    pub hot_spots: Vec<HotSpot>,
}

impl LabelLook {
    pub(crate) fn runs(&self) -> impl Iterator<Item = &Text> {
        self.pieces.iter().filter_map(|(piece, _)| match piece {
            Piece::Text(run) => Some(run),
            _ => None,
        })
    }

    pub(super) fn push(&mut self, piece: Piece) {
        self.pieces.push((piece, None));
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Piece {
    Text(Text),
    Image(Rect, Arc<Image>),
    Frame(Box<Frame>),
    Drawn(Box<Drawn>),
    /// The Bézier points of what is painted in place of the node's shape, in its pen and filling.
    Outline(Vec<Point>),
    /// Between the fields of a record, in the node's pen.
    Divider(Point, Point),
    /// The box of a record's field, which is not painted.
    Field(Rect),
}

/// One run of text in one font, with entities and escapes resolved.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    pub text: String,
    /// On the baseline.
    pub at: Point,
    pub anchor: Anchor,
    /// Of the baseline, in radians counterclockwise about `at`.
    pub angle: f64,
    /// The width that the layout reserved.
    pub width: f64,
    pub font: Font,
    pub colour: Colour,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// The background and border of a table or a cell, or a rule between cells.
#[derive(Debug, Clone)]
pub(crate) struct Frame {
    /// The border lies inside it.
    pub rect: Rect,
    pub filling: Option<Filling>,
    pub border: Option<Pen>,
    /// Which sides have the border, indexed by [`crate::geometry::Side`].
    pub sides: [bool; 4],
    pub rounded: bool,
}

/// A line or an area of any form.
#[derive(Debug, Clone)]
pub(crate) struct Drawn {
    /// 3k + 1 Bézier points.
    pub points: Vec<Point>,
    pub pen: Pen,
    pub fill: Option<Colour>,
}

/// A table or a cell that has a link, a tooltip or an id.
#[derive(Debug, Clone)]
pub(crate) struct HotSpot {
    pub rect: Rect,
    pub id: Option<String>,
    pub link: Hyperlink,
    /// The hot spot around it, from which it takes what its own link leaves open.
    pub outer: Option<usize>,
}

/// Makes `lengths` sum to `total`: spare room is shared evenly, and a lack of it in proportion.
fn stretch(lengths: &mut [f64], total: f64) {
    let (sum, count) = (lengths.iter().sum::<f64>(), lengths.len() as f64);
    for length in lengths {
        *length += (total - sum) * if total < sum { *length / sum } else { 1.0 / count };
    }
}

/// A box of this size in `room`. `towards` runs from -1 to 1 each way, and 0 is the centre.
pub(super) fn aligned(size: Size, room: Rect, towards: Vec2) -> Rect {
    let spare = (room.size() - size) / 2.0;
    let offset = Vec2::new(spare.width * towards.x, spare.height * towards.y);
    Rect::from_center_size(room.center() + offset, size)
}

/// A box of this size around the origin.
pub(crate) fn centred(size: Size) -> Rect {
    Rect::from_center_size(Point::ZERO, size)
}
