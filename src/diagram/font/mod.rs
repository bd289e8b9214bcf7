//! Fonts by name, and the width of text in them. No installed font is ever consulted.

mod widths;

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::diagram::Colour;
use crate::error::abridged;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Font {
    /// `fontname`, as written.
    pub name: Arc<str>,
    /// The width table that measured it.
    pub family: Family,
    pub size: f64,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub overline: bool,
    pub strike: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Times,
    Helvetica,
    Courier,
}

/// Graphviz's default.
pub(super) const DEFAULT_NAME: &str = "Times-Roman";

/// How much wider than Helvetica or Times the likes of Verdana and Georgia are.
const WIDE: f64 = 1.14;
/// For a font that could turn out to be of either sort.
const UNKNOWN: f64 = 1.07;

/// What a word in a font's name says about its widths. The first match counts.
#[rustfmt::skip]
const KINDS: &[(&[&str], Family, f64)] = &[
    (&["mono", "cour", "consol", "menlo", "monaco", "code", "typewriter"], Family::Courier, 1.0),
    (&["narrow", "condensed"], Family::Helvetica, 0.85),
    (&["helvetica", "arial", "arimo", "liberation sans", "nimbus sans"], Family::Helvetica, 1.0),
    (&["times", "tinos", "liberation serif", "nimbus roman", "chancery"], Family::Times, 1.0),
    (&["verdana", "dejavu sans", "vera sans", "lucida"], Family::Helvetica, WIDE),
    (&["sans"], Family::Helvetica, UNKNOWN),
    (&["serif", "palatino", "georgia", "bookman", "century", "roman"], Family::Times, WIDE),
];

/// Everything that decides how a run of text looks.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct TextStyle {
    pub font: Font,
    pub colour: Colour,
    /// The factor on the widths of the font's family.
    widening: f64,
}

impl TextStyle {
    /// Black text at 14 points.
    pub(super) fn new(name: &str) -> Self {
        /// The name is written out for every run of text.
        const LONGEST_NAME: usize = 500;
        let name: Arc<str> = abridged(name, LONGEST_NAME).into();
        let lower = name.to_ascii_lowercase();
        let kind = |name: &str| {
            KINDS.iter().find(|(words, ..)| words.iter().any(|word| name.contains(word)))
        };
        let (family, widening) = lower
            .split(',')
            .find_map(kind)
            .map_or((Family::Helvetica, UNKNOWN), |&(_, family, widening)| (family, widening));
        let font = Font {
            name,
            family,
            size: 14.0,
            bold: ["bold", "demi", "black", "heavy"].iter().any(|word| lower.contains(word)),
            italic: lower.contains("italic") || lower.contains("oblique"),
            underline: false,
            overline: false,
            strike: false,
        };
        Self { font, colour: Colour::BLACK, widening }
    }

    /// The same style in another typeface.
    pub(super) fn with_face(&self, name: &str) -> Self {
        let face = Self::new(name);
        let font = Font {
            name: face.font.name,
            family: face.font.family,
            bold: face.font.bold || self.font.bold,
            italic: face.font.italic || self.font.italic,
            ..self.font
        };
        Self { font, colour: self.colour, widening: face.widening }
    }

    pub(super) fn width(&self, text: &str) -> f64 {
        let listed = |character| self.listed_width(character);
        let ems = text
            .chars()
            .map(listed)
            .sum::<Option<f64>>()
            .unwrap_or_else(|| text.graphemes(true).map(|glyph| self.glyph_width(glyph)).sum());
        ems * self.font.size
    }

    /// A full-width character counts as one em, and so does an emoji, however many it joins.
    fn glyph_width(&self, glyph: &str) -> f64 {
        let listed = glyph.chars().next().and_then(|base| self.listed_width(base));
        match (glyph.width(), listed) {
            (0, _) => 0.0,
            (1, Some(width)) => width,
            (1, None) if self.font.family == Family::Courier => 0.6,
            (1, None) if glyph.starts_with(char::is_alphabetic) => 0.6,
            (1, None) => 0.8,
            _ => 1.0,
        }
    }

    fn listed_width(&self, character: char) -> Option<f64> {
        let table = match (self.font.family, self.font.bold, self.font.italic) {
            (Family::Times, false, false) => &widths::TIMES,
            (Family::Times, true, false) => &widths::TIMES_BOLD,
            (Family::Times, false, true) => &widths::TIMES_ITALIC,
            (Family::Times, true, true) => &widths::TIMES_BOLD_ITALIC,
            (_, false, _) => &widths::HELVETICA,
            (_, true, _) => &widths::HELVETICA_BOLD,
        };
        match table[table_index(character)?] {
            0 => None,
            _ if self.font.family == Family::Courier => Some(0.6),
            width => Some(f64::from(width) / 1000.0 * self.widening),
        }
    }
}

fn table_index(character: char) -> Option<usize> {
    let code = u32::from(character);
    let mut before = 0;
    for block in &widths::BLOCKS {
        if block.contains(&code) {
            return Some((before + code - block.start()) as usize);
        }
        before += block.end() - block.start() + 1;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thousandths(name: &str, text: &str) -> f64 {
        (TextStyle::new(name).width(text) / 14.0 * 1000.0).round()
    }

    #[test]
    fn the_name_picks_the_table() {
        assert_eq!(thousandths("Times-Roman", "Wi"), 944.0 + 278.0);
        assert_eq!(thousandths("Arial", "Wi"), 944.0 + 222.0);
        assert_eq!(thousandths("Helvetica-bold", "Wi"), 944.0 + 278.0);
        assert_eq!(thousandths("Nothing Known, monospace", "Wi"), 1200.0);
        assert!(thousandths("Verdana", "Wi") > thousandths("Arial", "Wi"));
    }

    #[test]
    fn other_scripts_are_measured_by_the_glyph() {
        assert_eq!(thousandths("Times", "倉庫i"), 2278.0);
        assert_eq!(thousandths("Times", "👩\u{200d}🔧"), 1000.0);
        assert_eq!(thousandths("Times", "e\u{301}"), thousandths("Times", "é"));
    }
}
