//! Record labels: `<port> text | { above | below }`.

use super::{Block, Context, LabelLook, Piece, Ports, centred};
use crate::error::{Error, abridged};
use crate::geometry::{Axis, Point, Rect, Side, Size};
use crate::limits;

/// Parents come before their children, and the whole record first.
pub(in crate::diagram) struct Record {
    fields: Vec<Field>,
    padding: Size,
}

struct Field {
    /// The way in which its children follow one another.
    axis: Axis,
    children: Vec<usize>,
    port: Option<String>,
    /// `None` if it has children.
    content: Option<Block>,
    size: Size,
}

/// A field as it is written.
#[derive(Default)]
struct Draft {
    parent: usize,
    offset: usize,
    port: Option<String>,
    text: String,
    is_group: bool,
}

impl Record {
    /// A malformed record gets a warning, and is shown as the text that it is.
    pub(in crate::diagram) fn read(
        context: &mut Context,
        axis: Axis,
        padding: Size,
    ) -> Result<Self, Error> {
        let value = context.value;
        let drafts = split(&value.text, value.html, context)?.unwrap_or_else(|fault| {
            let name = abridged(context.names.node.unwrap_or_default(), 60);
            context
                .warnings
                .add(format!("the record label of node {name} has {fault}; showing it as text"));
            vec![Draft { text: value.text.to_string(), ..Draft::default() }]
        });
        let mut fields: Vec<Field> = Vec::with_capacity(drafts.len());
        for (index, draft) in drafts.into_iter().enumerate() {
            let axis = fields.get_mut(draft.parent).map_or(axis, |parent| {
                parent.children.push(index);
                parent.axis.cross()
            });
            let text = if draft.text.is_empty() { " " } else { &draft.text };
            let content = (!draft.is_group)
                .then(|| Block::read_part(text, draft.offset, context))
                .transpose()?;
            let size = content.as_ref().map_or(Size::ZERO, |content| content.size() + padding);
            fields.push(Field { axis, children: Vec::new(), port: draft.port, content, size });
        }
        for index in (0..fields.len()).rev() {
            let Field { axis, ref children, size, .. } = fields[index];
            fields[index].size =
                children.iter().map(|&child| fields[child].size).fold(size, |sum, size| {
                    let mut both = sum.max(size);
                    both.set_coord(axis, sum.get_coord(axis) + size.get_coord(axis));
                    both
                });
        }
        Ok(Self { fields, padding })
    }

    pub(in crate::diagram) fn size(&self) -> Size {
        self.fields[0].size
    }

    /// Siblings share spare room evenly, and a lack of it in proportion.
    pub(in crate::diagram) fn set(self, size: Size, justify: bool, ports: &mut Ports) -> LabelLook {
        let mut label = LabelLook { size, ..LabelLook::default() };
        let sizes: Vec<Size> = self.fields.iter().map(|field| field.size).collect();
        let mut rects = vec![centred(size); sizes.len()];
        for (index, field) in self.fields.into_iter().enumerate() {
            let (rect, axis) = (rects[index], field.axis);
            let mut lengths: Vec<f64> =
                field.children.iter().map(|&child| sizes[child].get_coord(axis)).collect();
            super::stretch(&mut lengths, rect.size().get_coord(axis));
            let mut done = 0.0;
            for (order, (&child, length)) in field.children.iter().zip(lengths).enumerate() {
                let (part, far_end) = match axis {
                    Axis::Horizontal => {
                        let x0 = rect.x0 + done;
                        (Rect { x0, x1: x0 + length, ..rect }, Point::new(x0, rect.y0))
                    }
                    Axis::Vertical => {
                        let y1 = rect.y1 - done;
                        (Rect { y1, y0: y1 - length, ..rect }, Point::new(rect.x1, y1))
                    }
                };
                if order > 0 {
                    label.push(Piece::Divider(Point::new(part.x0, part.y1), far_end));
                }
                rects[child] = part;
                done += length;
            }
            if let Some(port) = field.port {
                let rim = Side::ALL.map(|side| (side.of(rect) - side.of(rects[0])).abs() < 0.01);
                ports.add(port, rect, rim);
            }
            if let Some(content) = field.content {
                let room = if justify {
                    (rect.size() - self.padding).max(content.size())
                } else {
                    content.size()
                };
                label.push(Piece::Field(rect));
                content.set(Rect::from_center_size(rect.center(), room), &mut label, ports);
            }
        }
        label
    }
}

/// The fields of a label, or what is wrong with it. In an HTML label `<` starts a tag and not a port.
fn split(
    label: &str,
    html: bool,
    context: &Context,
) -> Result<Result<Vec<Draft>, &'static str>, Error> {
    let mut drafts = vec![Draft { is_group: true, ..Draft::default() }, Draft::default()];
    let (mut current, mut depth) = (1, 0);
    let (mut in_port, mut in_tag, mut space_is_due) = (false, false, false);
    let mut characters = label.char_indices().peekable();
    while let Some((offset, character)) = characters.next() {
        limits::RECORD_FIELDS.check(drafts.len()).map_err(|error| context.locate(error, offset))?;
        let draft = &mut drafts[current];
        let opened = |parent| Draft { parent, offset: offset + 1, ..Draft::default() };
        match character {
            '<' | '>' if html => {
                in_tag = character == '<';
                draft.text.push(character);
            }
            _ if in_tag => draft.text.push(character),
            '|' | '{' | '}' | '<' if in_port => return Ok(Err("a port without its >")),
            '<' if draft.port.is_some() || draft.is_group => {
                return Ok(Err("a misplaced <; write \\< to show one"));
            }
            '<' => (in_port, draft.port) = (true, Some(String::new())),
            '>' if !in_port => return Ok(Err("a stray >; write \\> to show one")),
            '>' => in_port = false,
            '{' if draft.is_group || !draft.text.trim().is_empty() => {
                return Ok(Err("a { in the middle of a field; write \\{ to show one"));
            }
            '{' => {
                depth += 1;
                limits::RECORD_DEPTH.check(depth).map_err(|error| context.locate(error, offset))?;
                draft.is_group = true;
                drafts.push(opened(current));
                current = drafts.len() - 1;
            }
            // Graphviz stops at a brace that closes nothing, and files rely on it.
            '}' if depth == 0 => break,
            '}' => (current, depth) = (draft.parent, depth - 1),
            '|' => {
                let sibling = opened(draft.parent);
                drafts.push(sibling);
                current = drafts.len() - 1;
            }
            ' ' | '\t' | '\n' | '\r' if !html => space_is_due |= character == ' ',
            _ if draft.is_group && !character.is_whitespace() => return Ok(Err("text after a }")),
            _ => {
                let text = draft.port.as_mut().filter(|_| in_port).unwrap_or(&mut draft.text);
                if std::mem::take(&mut space_is_due) && !text.is_empty() {
                    text.push(' ');
                }
                match characters.next_if(|_| character == '\\') {
                    Some((_, literal @ ('{' | '}' | '|' | '<' | '>' | ' '))) => text.push(literal),
                    Some((_, escape)) => text.extend([character, escape]),
                    None => text.push(character),
                }
            }
        }
    }
    Ok(match (depth, in_port) {
        (0, false) => Ok(drafts),
        (0, true) => Err("a port without its >"),
        _ => Err("a { without its }"),
    })
}
