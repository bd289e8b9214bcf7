//! Measures tables from the inside out, and sets them from the outside in.

use super::{BoxLook, Content, Element, Tables};
use crate::diagram::Pen;
use crate::diagram::appearance::Hyperlink;
use crate::diagram::label::{Frame, HotSpot, LabelLook, Piece, Ports, aligned};
use crate::diagram::style::Filling;
use crate::geometry::{Rect, Size};

impl Tables {
    pub(super) fn measured(mut boxes: Vec<Element>) -> Self {
        for index in (0..boxes.len()).rev() {
            let (outer, inner) = boxes.split_at_mut(index + 1);
            let size_of = |other: usize| inner[other - index - 1].size;
            let Element { look, content, size } = &mut outer[index];
            let needed = match content {
                Content::Text(paragraph) => paragraph.size(),
                Content::Image(image, _) => image.as_ref().map_or(Size::ZERO, |image| image.size),
                Content::Table(table) => size_of(*table),
                Content::Cells(grid) => grid.measure(size_of),
            };
            let rims = Size::new(look.rim(), look.rim()) * 2.0;
            *size = if look.fixed { look.least } else { look.least.max(needed + rims) };
        }
        Self { boxes }
    }

    pub(in crate::diagram) fn size(&self) -> Size {
        self.boxes[0].size
    }

    pub(in crate::diagram::label) fn set(
        self,
        rect: Rect,
        label: &mut LabelLook,
        ports: &mut Ports,
    ) {
        // The room that each box is given, and the hot spot around it.
        let mut rooms = vec![(rect, None); self.boxes.len()];
        let mut rims = vec![[true; 4]; self.boxes.len()];
        // As in Graphviz, a table's rules and border come after its cells, whose fills would hide them.
        // Each waits here with the depth of its table.
        let (mut depths, mut lines) = (vec![0; self.boxes.len()], Vec::new());
        for (index, Element { mut look, content, size }) in self.boxes.into_iter().enumerate() {
            while let Some((_, line)) = lines.pop_if(|(depth, _)| *depth >= depths[index]) {
                label.pieces.push(line);
            }
            let (room, outer_spot) = rooms[index];
            let rect =
                if look.fixed { aligned(size.min(room.size()), room, look.towards) } else { room };
            let inside = Rect::from_center_size(
                rect.center(),
                (rect.size() - Size::new(look.rim(), look.rim()) * 2.0).max(Size::ZERO),
            );
            if let Some(port) = look.port.take() {
                ports.add(port, rect, rims[index]);
            }
            let spot = hot_spot(&mut look, rect, outer_spot, label).or(outer_spot);
            let mut pieces = Vec::from_iter(filling(&look, rect));
            if !matches!(content, Content::Cells(_)) {
                pieces.extend(border(&look, rect));
            }
            match content {
                Content::Text(paragraph) => {
                    let mut block = aligned(paragraph.size(), inside, look.towards);
                    if look.justifies_lines {
                        (block.x0, block.x1) = (inside.x0, inside.x1);
                    }
                    pieces.extend(paragraph.set(block, look.line_anchor).map(Piece::Text));
                }
                Content::Image(image, scale) => pieces.extend(image.map(|image| {
                    Piece::Image(image.fitted(inside, scale.as_deref(), look.towards), image)
                })),
                Content::Table(table) => {
                    (rooms[table], rims[table]) = ((inside, spot), rims[index]);
                    depths[table] = depths[index] + 1;
                }
                Content::Cells(grid) => {
                    let rules = grid.spread(inside, |cell, room, rim| {
                        (rooms[cell], depths[cell]) = ((room, spot), depths[index] + 1);
                        rims[cell] = std::array::from_fn(|side| rim[side] && rims[index][side]);
                    });
                    let rules = rules.into_iter().rev().map(|rect| rule(&look, rect));
                    let own = border(&look, rect).into_iter().chain(rules);
                    let shown = own.filter(|_| !look.invisible);
                    lines.extend(shown.map(|line| (depths[index], (line, spot))));
                }
            }
            if !look.invisible {
                label.pieces.extend(pieces.into_iter().map(|piece| (piece, spot)));
            }
        }
        label.pieces.extend(lines.into_iter().rev().map(|(_, line)| line));
    }
}

fn hot_spot(
    look: &mut BoxLook,
    rect: Rect,
    outer: Option<usize>,
    label: &mut LabelLook,
) -> Option<usize> {
    if look.invisible || look.id.is_none() && look.link == Hyperlink::default() {
        return None;
    }
    label.hot_spots.push(HotSpot {
        rect,
        id: look.id.take(),
        link: std::mem::take(&mut look.link),
        outer,
    });
    Some(label.hot_spots.len() - 1)
}

fn filling(look: &BoxLook, rect: Rect) -> Option<Piece> {
    // Round corners must not show outside the border's.
    let inset = if look.rounded { look.border / 2.0 } else { 0.0 };
    Some(Piece::Frame(Box::new(Frame {
        rect: rect.inflate(-inset, -inset),
        filling: Some(look.filling.clone()?),
        border: None,
        sides: [false; 4],
        rounded: look.rounded,
    })))
}

fn border(look: &BoxLook, rect: Rect) -> Option<Piece> {
    (look.border > 0.0).then(|| {
        Piece::Frame(Box::new(Frame {
            rect,
            filling: None,
            border: Some(Pen { colour: look.colour, width: look.border, dash: look.dash }),
            sides: look.sides,
            rounded: look.rounded,
        }))
    })
}

fn rule(table: &BoxLook, rect: Rect) -> Piece {
    Piece::Frame(Box::new(Frame {
        rect,
        filling: Some(Filling::Solid(table.colour)),
        border: None,
        sides: [false; 4],
        rounded: false,
    }))
}
