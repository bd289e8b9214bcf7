//! `\N`, `\G` and the other escapes that stand for names.

use std::borrow::Cow;

use super::entities;
use crate::error::Error;
use crate::limits;

/// What the escapes mean on one object. One that has no meaning there is left as it is.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::diagram) struct Names<'a> {
    pub graph: &'a str,
    pub node: Option<&'a str>,
    /// The tail, `->` or `--`, and the head.
    pub edge: Option<[&'a str; 3]>,
    pub label: Option<&'a str>,
}

impl<'a> Names<'a> {
    pub(in crate::diagram) fn substitute(&self, text: &'a str) -> Result<Cow<'a, str>, Error> {
        match (text, self.node) {
            (r"\N", Some(name)) => return Ok(name.into()),
            _ if !text.contains('\\') => return Ok(text.into()),
            _ => {}
        }
        let mut result = String::with_capacity(text.len());
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            let escaped = (character == '\\').then(|| characters.next()).flatten();
            match (escaped, self.node, self.edge, self.label) {
                (Some('G'), ..) => result.push_str(self.graph),
                (Some('N'), Some(name), ..)
                | (Some('T'), _, Some([name, ..]), _)
                | (Some('H'), _, Some([.., name]), _)
                | (Some('L'), _, _, Some(name)) => result.push_str(name),
                (Some('E'), _, Some(parts), _) => result.extend(parts),
                (Some('E'), _, None, _) => {}
                _ => result.extend([character].into_iter().chain(escaped)),
            }
            limits::LABEL_TEXT.check(result.len())?;
        }
        Ok(result.into())
    }

    /// For a link, a target or an id.
    pub(in crate::diagram) fn expand(&self, text: &'a str) -> Result<String, Error> {
        Ok(entities::decode(
            self.substitute(text)?.replace(r"\\", r"\"),
        ))
    }

    /// For a tooltip, in which line ends are escaped as they are in a label.
    pub(in crate::diagram) fn expand_lines(&self, text: &'a str) -> Result<String, Error> {
        let text = self.substitute(text)?;
        let unescape = |part: &str| {
            part.replace(r"\n", "\n")
                .replace(r"\l", "\n")
                .replace(r"\r", "\n")
        };
        let parts: Vec<_> = text.split(r"\\").map(unescape).collect();
        Ok(entities::decode(parts.join(r"\")))
    }
}
