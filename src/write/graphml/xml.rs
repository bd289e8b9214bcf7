//! Indented XML in which any text is safe.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use quick_xml::Writer;
use quick_xml::escape::partial_escape;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};

type Attributes<'a> = [(&'a str, &'a str)];

pub(super) struct Xml<'w> {
    writer: Writer<BufWriter<&'w mut dyn Write>>,
    open: Vec<&'static str>,
}

impl<'w> Xml<'w> {
    pub(super) fn new(out: &'w mut dyn Write) -> io::Result<Self> {
        let mut writer = Writer::new_with_indent(BufWriter::with_capacity(1 << 16, out), b' ', 1);
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        let open = Vec::new();
        Ok(Self { writer, open })
    }

    pub(super) fn open(&mut self, name: &'static str, attributes: &Attributes) -> io::Result<()> {
        self.open.push(name);
        self.writer.write_event(Event::Start(tag(name, attributes)))
    }

    /// Closes the innermost open element.
    pub(super) fn close(&mut self) -> io::Result<()> {
        let name = self.open.pop().unwrap_or_default();
        self.writer.write_event(Event::End(BytesEnd::new(name)))
    }

    pub(super) fn empty(&mut self, name: &str, attributes: &Attributes) -> io::Result<()> {
        self.writer.write_event(Event::Empty(tag(name, attributes)))
    }

    pub(super) fn text(
        &mut self,
        name: &'static str,
        attributes: &Attributes,
        text: &str,
    ) -> io::Result<()> {
        self.open(name, attributes)?;
        let text = BytesText::from_escaped(partial_escape(legible(text)));
        self.writer.write_event(Event::Text(text))?;
        self.close()
    }

    /// An element around XML that is written as it is.
    pub(super) fn around(
        &mut self,
        name: &'static str,
        attributes: &Attributes,
        xml: &str,
    ) -> io::Result<()> {
        self.open(name, attributes)?;
        self.writer.write_event(Event::Text(BytesText::from_escaped(legible(xml))))?;
        self.close()
    }

    /// XML as it is, on a line of its own.
    pub(super) fn verbatim(&mut self, xml: &str) -> io::Result<()> {
        self.writer.write_indent()?;
        self.writer.get_mut().write_all(legible(xml).as_bytes())
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        while !self.open.is_empty() {
            self.close()?;
        }
        let mut out = self.writer.into_inner();
        out.write_all(b"\n")?;
        out.flush()
    }
}

fn tag<'a>(name: &'a str, attributes: &Attributes) -> BytesStart<'a> {
    BytesStart::new(name)
        .with_attributes(attributes.iter().map(|&(key, value)| (key, legible(value))))
}

/// The attributes that have a value.
pub(super) fn present<'a>(
    attributes: impl IntoIterator<Item = (&'a str, Option<&'a str>)>,
) -> Vec<(&'a str, &'a str)> {
    let attributes = attributes.into_iter();
    attributes.filter_map(|(name, value)| Some((name, value?))).collect()
}

/// Replaces the characters that XML cannot hold, even as references.
pub(super) fn legible(text: &str) -> Cow<'_, str> {
    let is_forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    if text.contains(is_forbidden) {
        text.replace(is_forbidden, "\u{fffd}").into()
    } else {
        text.into()
    }
}
