//! Why a graph could not be read or drawn.

use std::fmt;

use unicode_width::UnicodeWidthStr;

/// A failure, with its cause and, where it has one, its place in the input.
///
/// It displays as a one-line summary, followed by the offending line and a hint if there are any.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<Box<Place>>,
    hint: Option<String>,
}

/// The broad cause of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not well-formed DOT or GraphML.
    Syntax,
    /// An attribute or an option has a value that cannot be used.
    Value,
    /// The input is past one of the documented limits.
    Limit,
    /// The drawing could not be written in the requested format.
    Output,
    /// The layout was [cancelled](crate::Progress::cancel).
    Cancelled,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), place: None, hint: None }
    }

    /// Points at `place`, unless the error already points somewhere.
    pub(crate) fn at(mut self, place: impl Into<Option<Place>>) -> Self {
        self.place = self.place.or(place.into().map(Box::new));
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Puts `subject: ` before the message.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of the input that is at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The place in that line, counted in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(place) = &self.place {
            write!(f, "\n{place}")?;
        }
        if let Some(hint) = &self.hint {
            write!(f, "\n  hint: {hint}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// Decoded input under the name by which messages call it.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// In a stream, the text starts after so many lines.
    pub lines_before: usize,
}

impl Source {
    /// The line of a byte offset, counted from 1. Takes time in proportion to the offset.
    pub(crate) fn line(&self, offset: usize) -> usize {
        let before = self.text.bytes().take(offset);
        1 + self.lines_before + before.filter(|&byte| byte == b'\n').count()
    }

    pub(crate) fn place(&self, offset: usize) -> Place {
        /// Generated files can be one very long line.
        const CONTEXT: usize = 70;

        let offset = (0..=offset.min(self.text.len()))
            .rfind(|&offset| self.text.is_char_boundary(offset))
            .unwrap_or(0);
        let (before, after) = self.text.split_at(offset);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let column = before.chars().count();
        let hidden = column.saturating_sub(CONTEXT);
        let mut shown = String::from(if hidden > 0 { "..." } else { "" });
        shown.extend(before.chars().skip(hidden).map(printable));
        Place {
            file: self.name.clone(),
            line: self.line(offset),
            column: column + 1,
            before: shown,
            after: abridged(after, CONTEXT),
        }
    }
}

/// A point in the input with the text around it.
#[derive(Debug, Clone)]
pub(crate) struct Place {
    file: String,
    line: usize,
    column: usize,
    before: String,
    after: String,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.line.to_string();
        let gutter = " ".repeat(number.len());
        let indent = " ".repeat(self.before.width());
        writeln!(f, " {gutter}--> {}:{number}:{}", self.file, self.column)?;
        writeln!(f, " {number} | {}{}", self.before, self.after)?;
        write!(f, " {gutter} | {indent}^")
    }
}

/// At most `length` characters of `text`, fit to quote on one line of a terminal.
pub(crate) fn abridged(text: &str, length: usize) -> String {
    let mut characters = text.chars();
    let mut shown: String = characters.by_ref().take(length).map(printable).collect();
    if characters.next().is_some() {
        shown.push_str("...");
    }
    shown
}

fn printable(character: char) -> char {
    match character {
        '\t' | '\n' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
