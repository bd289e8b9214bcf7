//! Plain labels: lines ended by `\n`, `\l` or `\r`.

use super::{Paragraph, entities};
use crate::diagram::Anchor;
use crate::diagram::font::TextStyle;

/// `text` has had its names substituted.
pub(super) fn paragraph(text: &str, style: &TextStyle) -> Paragraph {
    let mut paragraph = Paragraph::default();
    let mut line = String::with_capacity(text.len().min(64));
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let escaped = (character == '\\').then(|| characters.next()).flatten();
        let anchor = match (character, escaped) {
            ('\n', _) | (_, Some('n')) => Anchor::Middle,
            (_, Some('l')) => Anchor::Start,
            (_, Some('r')) => Anchor::End,
            _ => {
                line.push(escaped.unwrap_or(character));
                continue;
            }
        };
        paragraph.push(printable(std::mem::take(&mut line)), style, 0.0);
        paragraph.break_line(Some(anchor), style);
    }
    paragraph.push(printable(line), style, 0.0);
    paragraph.finish(style);
    paragraph
}

/// Resolves entities, turns tabs into spaces, and drops other control characters.
fn printable(text: String) -> String {
    let text = entities::decode(text);
    if !text.contains(char::is_control) {
        return text;
    }
    text.replace('\t', "    ").replace(char::is_control, "")
}
