//! Syntax errors that say what the author probably meant.

use super::lexer::Token;
use crate::error::{Error, ErrorKind, Source, abridged};

pub(super) fn syntax_error(source: &Source, found: Token, expected: &str) -> Error {
    let line = source.line(found.start);
    let near = abridged(found.text, 40);
    Error::new(
        ErrorKind::Syntax,
        format!("syntax error in line {line} near '{near}'"),
    )
    .at(source.place(found.start))
    .with_hint(format!("expected {expected}"))
}
