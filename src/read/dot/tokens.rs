//! The token stream, and the parts of the grammar that do not nest.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::hints;
use super::lexer::{Kind, Lexer, Token};
use crate::error::{Error, Source};
use crate::graph::{Attributes, Value};
use crate::limits;
use crate::warnings::Warnings;

/// A name or value that has not been copied out of the source yet.
pub(super) struct Identifier<'a> {
    pub text: Cow<'a, str>,
    html: bool,
    offset: usize,
}

impl Identifier<'_> {
    pub(super) fn into_value(self) -> Value {
        let make = if self.html { Value::html } else { Value::plain };
        make(self.text).written_at(self.offset)
    }
}

pub(super) struct Tokens<'a> {
    pub next: Token<'a>,
    source: &'a Source,
    lexer: Lexer<'a>,
    warnings: &'a mut Warnings,
    attribute_names: FxHashSet<Arc<str>>,
    doubts: usize,
    /// The last list of an edge statement, as it is written and as it was read.
    last_of_edge: Option<(&'a str, Attributes)>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(source: &'a Source, warnings: &'a mut Warnings) -> Self {
        let mut lexer = Lexer::new(&source.text);
        Self {
            next: lexer.next_token(),
            source,
            lexer,
            warnings,
            attribute_names: FxHashSet::default(),
            doubts: 0,
            last_of_edge: None,
        }
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = std::mem::replace(&mut self.next, self.lexer.next_token());
        if matches!(token.kind, Kind::Name | Kind::Number) {
            self.warn_if_doubtful(token);
        }
        token
    }

    /// Takes the next token if it is of this kind.
    pub(super) fn take(&mut self, kind: Kind) -> bool {
        let found = self.next.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn take_mark(&mut self, mark: u8) -> bool {
        self.take(Kind::Mark(mark))
    }

    pub(super) fn expect_mark(&mut self, mark: u8, expected: &str) -> Result<(), Error> {
        if self.take_mark(mark) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// The error for a next token that is not what the grammar needs.
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        hints::syntax_error(self.source, self.next, expected)
    }

    /// A name, a number, or strings joined by `+`.
    pub(super) fn identifier(&mut self, expected: &str) -> Result<Identifier<'a>, Error> {
        if !self.next.is_identifier() {
            return Err(self.unexpected(expected));
        }
        let first = self.advance();
        let mut identifier = Identifier {
            text: first.content(),
            html: first.kind == Kind::Html,
            offset: first.start + usize::from(first.is_string()),
        };
        while first.is_string() && self.take_mark(b'+') {
            if !self.next.is_string() {
                return Err(self.unexpected("a quoted string after '+'"));
            }
            identifier.text.to_mut().push_str(&self.advance().content());
            identifier.html = false;
        }
        Ok(identifier)
    }

    /// A name, if one comes next.
    pub(super) fn optional_name(&mut self) -> Result<Option<Value>, Error> {
        if !self.next.is_identifier() {
            return Ok(None);
        }
        Ok(Some(self.identifier("a name")?.into_value()))
    }

    /// `:port`, `:port:compass` or nothing.
    pub(super) fn port(&mut self) -> Result<Option<Value>, Error> {
        if !self.take_mark(b':') {
            return Ok(None);
        }
        let mut port = self.identifier("a port after ':'")?;
        if self.take_mark(b':') {
            let compass = self.identifier("a compass point after ':'")?;
            port.text = format!("{}:{}", port.text, compass.text).into();
        }
        port.html = false;
        Ok(Some(port.into_value()))
    }

    /// The `m =` of `node m = [shape=box]`, which Graphviz reads and ignores.
    pub(super) fn skip_macro_name(&mut self) {
        let following = self.lexer.clone().take(2).map(|token| token.kind);
        if self.next.is_identifier() && following.eq([Kind::Mark(b'='), Kind::Mark(b'[')]) {
            let name = self.advance();
            self.advance();
            self.warn(name, "attribute macros are not implemented; these are plain defaults");
        }
    }

    /// Any number of `[name=value, …]`.
    pub(super) fn attribute_lists(&mut self) -> Result<Attributes, Error> {
        self.further_lists(Attributes::default())
    }

    /// The same, after an edge. Programs write one list again and again, so edges share what repeats.
    pub(super) fn attribute_lists_of_edge(&mut self) -> Result<Attributes, Error> {
        let (start, doubts) = (self.next.start, self.doubts);
        let rest = &self.source.text[start..];
        let mut attributes = Attributes::default();
        if let Some((text, known)) =
            self.last_of_edge.as_ref().filter(|last| rest.starts_with(last.0))
        {
            attributes = known.clone();
            self.lexer.skip_to(start + text.len());
            self.next = self.lexer.next_token();
        } else if self.take_mark(b'[') {
            let end = self.list_into(&mut attributes)?;
            self.last_of_edge =
                (self.doubts == doubts).then(|| (&rest[..end - start], attributes.clone()));
        }
        self.further_lists(attributes)
    }

    fn further_lists(&mut self, mut attributes: Attributes) -> Result<Attributes, Error> {
        while self.take_mark(b'[') {
            self.list_into(&mut attributes)?;
        }
        Ok(attributes)
    }

    /// Reads what follows `[`, and returns where the list ends.
    fn list_into(&mut self, attributes: &mut Attributes) -> Result<usize, Error> {
        while self.next.kind != Kind::Mark(b']') {
            let name = self.identifier("an attribute's name or ']'")?;
            self.expect_mark(b'=', "'=' after the attribute's name")?;
            self.value_into(attributes, &name.text)?;
            if matches!(self.next.kind, Kind::Mark(b',' | b';')) {
                self.advance();
            }
        }
        Ok(self.advance().end())
    }

    /// Reads what follows `name=`.
    pub(super) fn value_into(
        &mut self,
        attributes: &mut Attributes,
        name: &str,
    ) -> Result<(), Error> {
        let value = self.identifier("a value after '='")?.into_value();
        let name = self.attribute_names.get(name).cloned().unwrap_or_else(|| {
            let name = Arc::<str>::from(name);
            self.attribute_names.insert(name.clone());
            name
        });
        attributes.set_shared(name, value);
        limits::ATTRIBUTES.check(attributes.own_count())
    }

    fn warn_if_doubtful(&mut self, token: Token) {
        if let Some(doubt) = hints::doubt(token, self.next) {
            self.warn(token, &doubt);
        }
    }

    fn warn(&mut self, token: Token, doubt: &str) {
        /// Finding a line takes a pass over the file, and more warnings would teach nothing new.
        const MOST_WARNINGS: usize = 5;

        if self.doubts < MOST_WARNINGS {
            self.doubts += 1;
            let (line, file) = (self.source.line(token.start), &self.source.name);
            self.warnings.add(format!("{file}: line {line}: {doubt}"));
        }
    }
}
