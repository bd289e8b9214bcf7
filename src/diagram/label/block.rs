//! A label or a record's field, read and measured but not yet set in its place.

use super::escapes::Names;
use super::{LabelLook, Paragraph, Piece, Ports, centred, html, plain};
use crate::diagram::Anchor;
use crate::diagram::font::TextStyle;
use crate::diagram::image::Images;
use crate::diagram::lookup::Lookup;
use crate::error::Error;
use crate::geometry::{Rect, Size};
use crate::graph::Value;
use crate::warnings::Warnings;

/// What reading one label attribute needs.
pub(in crate::diagram) struct Context<'a> {
    /// The object that has the label.
    pub owner: Lookup<'a>,
    pub value: &'a Value,
    pub names: Names<'a>,
    pub style: TextStyle,
    pub images: &'a mut Images,
    pub warnings: &'a mut Warnings,
}

impl Context<'_> {
    /// Points an error at a byte of the label.
    pub(super) fn locate(&self, error: Error, offset: usize) -> Error {
        error.at(self.owner.graph.place_of(self.value, offset))
    }
}

pub(in crate::diagram) enum Block {
    Text(Paragraph),
    Tables(html::Tables),
}

impl Block {
    pub(in crate::diagram) fn read(context: &mut Context) -> Result<Self, Error> {
        Self::read_part(&context.value.text, 0, context)
    }

    /// `text` stands at `offset` in the label.
    pub(super) fn read_part(
        text: &str,
        offset: usize,
        context: &mut Context,
    ) -> Result<Self, Error> {
        if context.value.html {
            return html::read(text, offset, context);
        }
        let text = context.names.substitute(text);
        Ok(Self::Text(plain::paragraph(&text, &context.style)))
    }

    pub(in crate::diagram) fn size(&self) -> Size {
        match self {
            Self::Text(paragraph) => paragraph.size(),
            Self::Tables(tables) => tables.size(),
        }
    }

    /// Text is justified between the sides of `room`; a table stands in its middle.
    pub(in crate::diagram) fn set(self, room: Rect, label: &mut LabelLook, ports: &mut Ports) {
        let rect = Rect::from_center_size(room.center(), self.size());
        match self {
            Self::Text(paragraph) => {
                let runs = paragraph.set(Rect { x0: room.x0, x1: room.x1, ..rect }, Anchor::Middle);
                if label.pieces.is_empty() {
                    label.pieces.reserve_exact(runs.len());
                }
                label.pieces.extend(runs.map(|run| (Piece::Text(run), None)));
            }
            Self::Tables(tables) => tables.set(rect, label, ports),
        }
    }

    /// At its natural size.
    pub(in crate::diagram) fn into_label(self) -> LabelLook {
        let mut label = LabelLook { size: self.size(), ..LabelLook::default() };
        self.set(centred(label.size), &mut label, &mut Ports::default());
        label
    }
}
