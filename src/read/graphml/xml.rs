//! XML as a flat tree. Names lose their prefixes, because real files get their namespaces wrong.
//!
//! Nothing outside the text is ever opened: of a DOCTYPE, only the entities that it spells out count.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::errors::{IllFormedError, SyntaxError};
use quick_xml::escape::{EscapeError, escape, resolve_xml_entity, unescape_with};
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::error::{Error, ErrorKind, Source, abridged};
use crate::graph::Value;
use crate::limits;
use crate::read::entities;
use crate::warnings::Warnings;

/// Bytes of the source or, past its end, of the unescaped text.
#[derive(Debug, Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
}

#[derive(Debug)]
struct Record {
    name: Span,
    text: Span,
    /// With its tags.
    whole: Span,
    first_attribute: u32,
    /// The first record after this element's descendants.
    after: u32,
}

pub(super) struct Document<'a> {
    source: &'a Source,
    unescaped: String,
    /// In the order of their start tags.
    records: Vec<Record>,
    attributes: Vec<(Span, Span)>,
    entities: FxHashMap<String, String>,
    /// The prefixes that GraphML's own elements declare, each with its first meaning.
    pub namespaces: BTreeMap<String, String>,
}

impl<'a> Document<'a> {
    pub(super) fn parse(source: &'a Source, warnings: &mut Warnings) -> Result<Self, Error> {
        let mut parser = Parser {
            document: Self {
                source,
                unescaped: String::new(),
                records: Vec::new(),
                attributes: Vec::new(),
                entities: FxHashMap::default(),
                namespaces: BTreeMap::new(),
            },
            open: Vec::new(),
            expanded: 0,
            warnings,
        };
        parser.run()?;
        Ok(parser.document)
    }

    /// More than one where documents were joined end to end.
    pub(super) fn roots(&self) -> impl Iterator<Item = Element<'_>> + Clone {
        self.siblings(0, self.records.len())
    }

    fn siblings(&self, first: usize, end: usize) -> impl Iterator<Item = Element<'_>> + Clone {
        let within = move |index: usize| (index < end).then_some(index);
        let next = move |&index: &usize| within(self.records[index].after as usize);
        std::iter::successors(within(first), next).map(|index| self.element(index))
    }

    fn element(&self, index: usize) -> Element<'_> {
        let document = self;
        Element { document, index }
    }

    fn get(&self, Span { start, end }: Span) -> &str {
        let (start, end, length) = (start as usize, end as usize, self.source.text.len());
        match start.checked_sub(length) {
            None => &self.source.text[start..end],
            Some(start) => &self.unescaped[start..end - length],
        }
    }

    /// Where `text` starts in the source, if it is a part of it.
    fn offset_of(&self, text: &str) -> Option<usize> {
        let whole = &self.source.text;
        (text.as_ptr().addr().checked_sub(whole.as_ptr().addr())).filter(|&at| at < whole.len())
    }

    fn keep(&mut self, text: &str) -> Span {
        let start = self.offset_of(text).unwrap_or_else(|| {
            self.unescaped.push_str(text);
            self.source.text.len() + self.unescaped.len() - text.len()
        });
        let (start, end) = (start as u32, (start + text.len()) as u32);
        Span { start, end }
    }

    fn error(&self, offset: usize, cause: &str) -> Error {
        let line = self.source.line(offset);
        Error::new(ErrorKind::Syntax, format!("syntax error in line {line}: {cause}"))
            .at(self.source.place(offset))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl<'a> Element<'a> {
    fn record(self) -> &'a Record {
        &self.document.records[self.index]
    }

    pub(super) fn name(self) -> &'a str {
        self.document.get(self.record().name)
    }

    /// The text directly inside it.
    pub(super) fn text(self) -> &'a str {
        self.document.get(self.record().text)
    }

    /// The element as it is written, but with the DOCTYPE's entities spelt out.
    pub(super) fn written(self) -> Arc<str> {
        let (whole, entities) = (self.document.get(self.record().whole), &self.document.entities);
        if entities.is_empty() {
            return whole.into();
        }
        let mut parts = whole.split('&');
        let mut text = parts.next().unwrap_or_default().to_owned();
        let mut room = limits::ENTITY_BYTES.most;
        for part in parts {
            let declared = part.split_once(';').and_then(|(name, rest)| {
                let entity = entities.get(name)?;
                room = room.checked_sub(entity.len())?;
                Some((entity, rest))
            });
            match declared {
                Some((entity, rest)) => text.extend([&escape(entity), rest]),
                None => text.extend(["&", part]),
            }
        }
        text.into()
    }

    pub(super) fn attribute(self, name: &str) -> Option<&'a str> {
        let Document { records, attributes, .. } = self.document;
        let next = records.get(self.index + 1);
        let end = next.map_or(attributes.len(), |next| next.first_attribute as usize);
        let own = &attributes[self.record().first_attribute as usize..end];
        let found = own.iter().find(|(key, _)| self.document.get(*key) == name);
        found.map(|&(_, value)| self.document.get(value))
    }

    pub(super) fn required(self, name: &str) -> Result<&'a str, Error> {
        let missing = || self.error("", &format!("<{}> has no '{name}'", self.name()));
        self.attribute(name).ok_or_else(missing)
    }

    pub(super) fn number(self, name: &str) -> Option<f64> {
        super::number(self.attribute(name)?)
    }

    pub(super) fn flag(self, name: &str) -> Option<bool> {
        let text = self.attribute(name)?.trim();
        Some(text == "1" || text.eq_ignore_ascii_case("true"))
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> + Clone {
        (self.document).siblings(self.index + 1, self.record().after as usize)
    }

    pub(super) fn children_named(self, name: &str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.name() == name)
    }

    pub(super) fn child(self, name: &str) -> Option<Self> {
        self.children_named(name).next()
    }

    pub(super) fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.record().after as usize).map(|index| self.document.element(index))
    }

    /// `text`, which was taken from this element, as a value that knows its place.
    pub(super) fn value(self, text: &str) -> Value {
        Value::plain(text).written_at(self.offset(text))
    }

    /// An error at `text` if that was taken from this element, or else at its name.
    pub(super) fn error(self, text: &str, cause: &str) -> Error {
        self.document.error(self.offset(text), cause)
    }

    /// Makes an error point here.
    pub(super) fn blame(self, error: Error) -> Error {
        error.at(self.document.source.place(self.offset("")))
    }

    fn offset(self, text: &str) -> usize {
        (self.document.offset_of(text)).unwrap_or(self.record().name.start as usize)
    }
}

struct Parser<'a, 'w> {
    document: Document<'a>,
    /// The elements whose end tags are still to come, with their text so far.
    open: Vec<(usize, Cow<'a, str>)>,
    expanded: usize,
    warnings: &'w mut Warnings,
}

impl<'a> Parser<'a, '_> {
    fn run(&mut self) -> Result<(), Error> {
        let source = self.document.source;
        let mut reader = Reader::from_str(&source.text);
        loop {
            let offset = reader.buffer_position() as usize;
            let event = reader.read_event();
            let written = source.text.get(offset..reader.buffer_position() as usize);
            let written = written.unwrap_or_default();
            let step = match event.map_err(|error| self.malformed(&error, offset))? {
                Event::Start(tag) => self.start(&tag, offset),
                Event::Empty(tag) => {
                    self.start(&tag, offset).map(|()| self.end(offset + written.len()))
                }
                Event::End(_) => {
                    self.end(offset + written.len());
                    Ok(())
                }
                Event::Text(_) => self.text(written.into(), offset),
                Event::CData(text) => self.text(text.into_inner(), offset),
                Event::GeneralRef(_) => {
                    (self.unescape(written, offset)).and_then(|text| self.text(text, offset))
                }
                Event::DocType(doctype) => self.declare_entities(&doctype, offset),
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => Ok(()),
                Event::Eof if self.document.records.is_empty() => {
                    return Err(self.document.error(0, "the XML has no <graphml>"));
                }
                Event::Eof if self.open.is_empty() => return Ok(()),
                Event::Eof => return Err(self.left_open("the file ends")),
            };
            step.map_err(|error| error.at(source.place(offset)))?;
        }
    }

    fn start(&mut self, tag: &BytesStart, offset: usize) -> Result<(), Error> {
        let index = self.document.records.len();
        let first_attribute = self.document.attributes.len();
        limits::XML_DEPTH.check(self.open.len() + 1)?;
        limits::XML_ITEMS.check(index + first_attribute)?;
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| self.bad_attribute(&error, offset + 1))?;
            let at = self.document.offset_of(&attribute.value).unwrap_or(offset);
            let mut raw = attribute.value;
            if raw.bytes().any(|byte| byte == b'\n' || byte == b'\t') {
                raw = raw.replace(['\n', '\t'], " ").into();
            }
            let value = self.unescape(&raw, at)?;
            if let Some(prefix) = attribute.key.into_inner().strip_prefix("xmlns:")
                && matches!(
                    tag.local_name().into_inner(),
                    "graphml" | "graph" | "node" | "edge" | "data"
                )
            {
                self.document.namespaces.entry(prefix.into()).or_insert(value.to_string());
            }
            let name = self.document.keep(attribute.key.local_name().into_inner());
            let value = self.document.keep(&value);
            self.document.attributes.push((name, value));
            limits::ATTRIBUTES.check(self.document.attributes.len() - first_attribute)?;
        }
        let name = self.document.keep(tag.local_name().into_inner());
        self.document.records.push(Record {
            name,
            text: Span::default(),
            whole: Span { start: offset as u32, end: 0 },
            first_attribute: first_attribute as u32,
            after: 0,
        });
        self.open.push((index, Cow::default()));
        Ok(())
    }

    fn end(&mut self, offset: usize) {
        if let Some((index, text)) = self.open.pop() {
            self.document.records[index].after = self.document.records.len() as u32;
            self.document.records[index].whole.end = offset as u32;
            self.document.records[index].text = self.document.keep(&text);
        }
    }

    fn text(&mut self, more: Cow<'a, str>, offset: usize) -> Result<(), Error> {
        let blank = || more.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').is_empty();
        match self.open.last_mut() {
            Some((index, _)) if *index + 1 < self.document.records.len() && blank() => {}
            Some((_, text)) if text.is_empty() => *text = more,
            Some((_, text)) => text.to_mut().push_str(&more),
            None if blank() => {}
            None => {
                let offset = offset + more.len() - more.trim_start().len();
                return Err(self.document.error(offset, "text outside <graphml>"));
            }
        }
        Ok(())
    }

    fn unescape<'t>(&mut self, raw: &'t str, offset: usize) -> Result<Cow<'t, str>, Error> {
        if !raw.contains('&') {
            return Ok(raw.into());
        }
        let text = unescape_with(raw, |name| {
            resolve_xml_entity(name).or_else(|| {
                let text = self.document.entities.get(name)?;
                self.expanded += text.len();
                (self.expanded <= limits::ENTITY_BYTES.most).then_some(text.as_str())
            })
        });
        limits::ENTITY_BYTES.check(self.expanded)?;
        text.map_err(|error| match error {
            EscapeError::UnrecognizedEntity(range, name) => {
                let cause = format!("unknown entity '&{};'", abridged(&name, 30));
                (self.document.error(offset + range.start - 1, &cause))
                    .with_hint("XML knows &amp; &lt; &gt; &quot; &apos; and numbers such as &#160;")
            }
            EscapeError::UnterminatedEntity(range) => self.bare_ampersand(offset + range.start),
            other => self.document.error(offset, &other.to_string()),
        })
    }

    fn declare_entities(&mut self, doctype: &str, offset: usize) -> Result<(), Error> {
        for (name, text) in entities::declared(doctype) {
            let text = text.unwrap_or_else(|| {
                let file = &self.document.source.name;
                self.warnings.add(format!(
                    "{file}: entities that name other files are not read, and stand for nothing"
                ));
                ""
            });
            let text = self.unescape(text, self.document.offset_of(text).unwrap_or(offset))?;
            self.document.entities.entry(name.to_owned()).or_insert(text.into());
        }
        Ok(())
    }

    fn malformed(&self, error: &quick_xml::Error, offset: usize) -> Error {
        use quick_xml::Error::{IllFormed, Syntax};
        let cause = match error {
            IllFormed(IllFormedError::MismatchedEndTag { found, .. }) => {
                let line = self.document.source.line(offset);
                return self.left_open(&format!("</{}> comes in line {line}", abridged(found, 40)));
            }
            IllFormed(IllFormedError::UnclosedReference) => return self.bare_ampersand(offset),
            IllFormed(IllFormedError::UnmatchedEndTag(_)) => {
                "this end tag closes nothing".to_owned()
            }
            Syntax(SyntaxError::UnclosedComment) => {
                "this comment is never closed with -->".to_owned()
            }
            Syntax(error) => error.to_string(),
            other => other.to_string(),
        };
        self.document.error(offset, &cause)
    }

    fn left_open(&self, event: &str) -> Error {
        let element = self.document.element(self.open.last().map_or(0, |open| open.0));
        let name = abridged(element.name(), 40);
        (element.error("", &format!("<{name}> is still open when {event}")))
            .with_hint(format!("close it with </{name}>, or end its tag with '/>'"))
    }

    fn bare_ampersand(&self, offset: usize) -> Error {
        (self.document.error(offset, "'&' starts no entity")).with_hint("write '&' as &amp;")
    }

    fn bad_attribute(&self, error: &AttrError, tag: usize) -> Error {
        let (within, cause) = match *error {
            AttrError::ExpectedEq(at) => (at, "an attribute has no '='"),
            AttrError::ExpectedValue(at) => (at, "an attribute has no value"),
            AttrError::UnquotedValue(at) => (at, "a value is not in straight quotes"),
            AttrError::ExpectedQuote(at, _) => (at, "a quote is never closed"),
            AttrError::Duplicated(at, _) => (at, "an attribute is given twice"),
        };
        (self.document.error(tag + within, cause))
            .with_hint("attributes are written name=\"value\", and a '<' in text is &lt;")
    }
}
