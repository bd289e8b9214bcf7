//! Splits DOT into tokens, exactly where Graphviz does.

use std::borrow::Cow;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Keyword(Keyword),
    Name,
    Number,
    Quoted,
    Html,
    /// `->`
    Arrow,
    /// `--`
    Line,
    /// Any other ASCII character.
    Mark(u8),
    /// A quoted string, an HTML string or a comment that runs to the end of the input.
    Unclosed,
    End,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
}

impl Keyword {
    fn of(word: &str) -> Option<Self> {
        let keywords = [
            ("strict", Self::Strict),
            ("graph", Self::Graph),
            ("digraph", Self::Digraph),
            ("subgraph", Self::Subgraph),
            ("node", Self::Node),
            ("edge", Self::Edge),
        ];
        let found = keywords.iter().find(|(text, _)| word.eq_ignore_ascii_case(text));
        found.map(|&(_, keyword)| keyword)
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// As written, with any delimiters.
    pub text: &'a str,
    pub start: usize,
}

impl<'a> Token<'a> {
    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn is_string(&self) -> bool {
        matches!(self.kind, Kind::Quoted | Kind::Html)
    }

    pub(super) fn is_identifier(&self) -> bool {
        self.is_string() || matches!(self.kind, Kind::Name | Kind::Number)
    }

    /// The text that an identifier stands for.
    pub(super) fn content(&self) -> Cow<'a, str> {
        match self.kind {
            Kind::Quoted => unescape(&self.text[1..self.text.len() - 1]),
            Kind::Html => self.text[1..self.text.len() - 1].into(),
            _ => self.text.into(),
        }
    }
}

/// Resolves `\"` and continued lines. All other escapes belong to the attribute that has them.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            plain.push(character);
            continue;
        }
        match characters.next() {
            Some('"') => plain.push('"'),
            Some('\n') => {}
            other => plain.extend(['\\'].into_iter().chain(other)),
        }
    }
    plain.into()
}

#[derive(Debug, Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    pub(super) fn next_token(&mut self) -> Token<'a> {
        self.skip_blanks_and_comments();
        let start = self.position;
        let rest = &self.text[start..];
        let (kind, length) = scan(rest).unwrap_or((Kind::Unclosed, rest.len()));
        self.position += length;
        let text = &rest[..length];
        Token { kind, text, start }
    }

    /// Goes on from the end of a token.
    pub(super) fn skip_to(&mut self, position: usize) {
        self.position = position;
    }

    fn skip_blanks_and_comments(&mut self) {
        loop {
            let rest = &self.text[self.position..];
            self.position += match rest.as_bytes() {
                [b' ' | b'\t' | b'\n' | b'\r' | b'\x0c', ..] => 1,
                // Files that were joined end to end have byte order marks between them.
                [0xef, 0xbb, 0xbf, ..] => 3,
                [b'#', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => match rest[2..].find("*/") {
                    Some(length) => length + 4,
                    None => return,
                },
                _ => return,
            };
        }
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        Some(self.next_token()).filter(|token| token.kind != Kind::End)
    }
}

/// Whether `text` is read as one name or number without quotes.
pub(crate) fn is_bare(text: &str) -> bool {
    !text.starts_with('\u{feff}')
        && matches!(scan(text), Some((Kind::Name | Kind::Number, length)) if length == text.len())
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

/// The kind and length of the token that starts `text`, or nothing if it is never closed.
fn scan(text: &str) -> Option<(Kind, usize)> {
    let bytes = text.as_bytes();
    Some(match bytes {
        [] => (Kind::End, 0),
        [b'"', ..] => (Kind::Quoted, quoted_length(bytes)?),
        [b'<', ..] => (Kind::Html, html_length(bytes)?),
        [b'/', b'*', ..] => return None,
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'-', b'-', ..] => (Kind::Line, 2),
        [first, ..] if is_letter(*first) => {
            let length = span(bytes, |byte| is_letter(byte) || byte.is_ascii_digit());
            let keyword = Keyword::of(&text[..length]);
            (keyword.map_or(Kind::Name, Kind::Keyword), length)
        }
        [first, ..] => match number_length(bytes) {
            Some(length) => (Kind::Number, length),
            None => (Kind::Mark(*first), 1),
        },
    })
}

fn span(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| belongs(byte)).count()
}

fn number_length(bytes: &[u8]) -> Option<usize> {
    let digits_from = |start: usize| span(&bytes[start..], |byte| byte.is_ascii_digit());
    let sign = usize::from(bytes[0] == b'-');
    let whole = digits_from(sign);
    let point = usize::from(bytes.get(sign + whole) == Some(&b'.'));
    let fraction = digits_from(sign + whole + point);
    (whole + fraction > 0).then_some(sign + whole + point + fraction)
}

fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut index = 1;
    loop {
        match bytes.get(index)? {
            b'"' => return Some(index + 1),
            b'\\' => index += 2,
            _ => index += 1,
        }
    }
}

fn html_length(bytes: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let last = bytes.iter().position(|&byte| {
        depth += usize::from(byte == b'<');
        depth -= usize::from(byte == b'>');
        depth == 0
    });
    last.map(|last| last + 1)
}
