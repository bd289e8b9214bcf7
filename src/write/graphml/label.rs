//! Labels for programs that know neither records nor HTML labels.

use crate::diagram::label::{LabelLook, Piece};
use crate::diagram::{Anchor, Text};

/// A label as lines of plain text. Fields and cells that stand side by side are parted by `|`.
pub(super) fn shown_text(label: &LabelLook) -> String {
    let left = |run: &Text| match run.anchor {
        Anchor::Start => run.at.x,
        Anchor::Middle => run.at.x - run.width / 2.0,
        Anchor::End => run.at.x - run.width,
    };
    let is_divided =
        |piece: &Piece| matches!(piece, Piece::Frame(_) | Piece::Divider(..) | Piece::Field(_));
    let is_plain = !label.pieces.iter().any(|(piece, _)| is_divided(piece));
    let mut text = String::new();
    let mut previous: Option<&Text> = None;
    for run in label.runs() {
        text.push_str(previous.map_or("", |previous| {
            let (gap, drop) =
                (left(run) - left(previous) - previous.width, previous.at.y - run.at.y);
            let size = run.font.size.max(previous.font.size);
            match (drop.abs() < 0.7 * size, gap.abs() < 0.5) {
                (true, true) => "",
                (true, false) => " | ",
                _ if is_plain && drop > 1.9 * size => "\n\n",
                _ => "\n",
            }
        }));
        text.push_str(&run.text);
        previous = Some(run);
    }
    text
}
