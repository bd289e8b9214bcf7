//! `\N`, `\G` and the other escapes that stand for names.

use std::borrow::Cow;

use super::entities;
use crate::diagram::appearance::Hyperlink;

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
    /// What the escape of this letter stands for, in parts.
    fn meaning(&self, letter: char) -> Option<[&'a str; 3]> {
        let name = match letter {
            'G' => self.graph,
            'N' => self.node?,
            'T' => self.edge?[0],
            'H' => self.edge?[2],
            'L' => self.label?,
            'E' => return Some(self.edge.unwrap_or_default()),
            _ => return None,
        };
        Some([name, "", ""])
    }

    /// At least the length that `text` has once the names are in it.
    pub(in crate::diagram) fn expanded_length(&self, text: &str) -> usize {
        let escapes = text.split('\\').skip(1);
        let names = escapes.filter_map(|after| self.meaning(after.chars().next()?));
        names.flatten().map(str::len).fold(text.len(), usize::saturating_add)
    }

    pub(super) fn substitute(&self, text: &'a str) -> Cow<'a, str> {
        match (text, self.node) {
            (r"\N", Some(name)) => return name.into(),
            _ if !text.contains('\\') => return text.into(),
            _ => {}
        }
        let mut result = String::with_capacity(text.len());
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            let escaped = (character == '\\').then(|| characters.next()).flatten();
            match escaped.and_then(|letter| self.meaning(letter)) {
                Some(parts) => result.extend(parts),
                None => result.extend([character].into_iter().chain(escaped)),
            }
        }
        result.into()
    }

    /// For a link, a target, an id, or the text of an HTML label.
    pub(in crate::diagram) fn expand(&self, text: &'a str) -> String {
        entities::decode(self.substitute(text).replace(r"\\", r"\"))
    }

    /// A tooltip's line ends are escaped as those of a label are.
    pub(in crate::diagram) fn link(
        &self,
        [href, tooltip, target]: [Option<&'a str>; 3],
    ) -> Hyperlink {
        let unescape =
            |part: &str| part.replace(r"\n", "\n").replace(r"\l", "\n").replace(r"\r", "\n");
        let lines = |text| {
            let parts: Vec<_> = self.substitute(text).split(r"\\").map(unescape).collect();
            entities::decode(parts.join(r"\"))
        };
        Hyperlink {
            href: href.map(|href| self.expand(href)),
            tooltip: tooltip.map(lines),
            target: target.map(|target| self.expand(target)),
        }
    }
}
