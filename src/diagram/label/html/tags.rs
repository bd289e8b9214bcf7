//! The tags that a label may have.

use super::fault;
use crate::diagram::values;
use crate::error::{Error, abridged};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Table,
    Row,
    Cell,
    Font,
    Bold,
    Italic,
    Underline,
    Overline,
    Strike,
    Subscript,
    Superscript,
    Break,
    Image,
    RowRule,
    ColumnRule,
}

const TAGS: &[(&str, Tag)] = &[
    ("TABLE", Tag::Table),
    ("TR", Tag::Row),
    ("TH", Tag::Row),
    ("TD", Tag::Cell),
    ("FONT", Tag::Font),
    ("B", Tag::Bold),
    ("I", Tag::Italic),
    ("U", Tag::Underline),
    ("O", Tag::Overline),
    ("S", Tag::Strike),
    ("SUB", Tag::Subscript),
    ("SUP", Tag::Superscript),
    ("BR", Tag::Break),
    ("IMG", Tag::Image),
    ("HR", Tag::RowRule),
    ("VR", Tag::ColumnRule),
];

impl Tag {
    /// Whether it never holds anything, so that `<BR>` can pass for `<BR/>`.
    pub(super) fn is_void(self) -> bool {
        matches!(self, Self::Break | Self::Image | Self::RowRule | Self::ColumnRule)
    }
}

/// The tag of this name, in any case, with the name as messages spell it.
pub(super) fn identify(written: &str) -> Result<(&'static str, Tag), Error> {
    let known = TAGS.iter().find(|(name, _)| name.eq_ignore_ascii_case(written));
    known.copied().ok_or_else(|| {
        let alikes = [("strong", "B"), ("em", "I"), ("span", "FONT"), ("p", "BR/"), ("div", "BR/")];
        let hint = values::keyword(written, &alikes).map_or_else(
            || {
                let names: Vec<_> = TAGS.iter().map(|&(name, _)| name).collect();
                format!("write &lt; and &gt; to show < and >; the tags are {}", names.join(", "))
            },
            |alike| format!("use <{alike}>"),
        );
        fault(format!("unknown tag <{}>", abridged(written, 40)), hint)
    })
}
