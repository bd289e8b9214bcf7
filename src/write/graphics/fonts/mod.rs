//! Text as glyphs, fitted to the width that the layout reserved.

mod face;
mod find;

use std::ops::Range;

use harfrust::{
    Buffer, Direction, Feature, ShapeOptions, ShapePlan, ShapePlanKey, ShaperFont, Tag,
};
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_segmentation::UnicodeSegmentation;

use super::picture::Picture;
use crate::diagram::{Anchor, Family, Text};
use crate::geometry::{Affine, Point, Rect};
use crate::warnings::Warnings;
pub(super) use face::Face;
use find::Finder;
pub(super) use find::installed;

/// Narrow glyphs are widened by no more than this.
const WIDEST_STRETCH: f64 = 1.2;
/// For italics from an upright face.
const SLANT: f64 = 0.2;

/// Glyphs of one face, from left to right.
pub(super) struct Run<'a> {
    pub face: &'static Face,
    /// From the line's own plane, whose unit is the em, to the scene.
    pub transform: Affine,
    pub glyphs: Vec<Glyph<'a>>,
}

pub(super) struct Glyph<'a> {
    pub id: u32,
    /// In the line's plane.
    pub at: Point,
    /// The characters that it stands for; none, for all but the first glyph of a cluster.
    #[cfg_attr(not(feature = "pdf"), expect(dead_code, reason = "only PDF keeps text"))]
    pub text: &'a str,
}

impl Run<'_> {
    /// The glyphs that are pictures, as in emoji fonts, and where they lie in the scene.
    pub(super) fn pictures(&self, resolution: f64) -> impl Iterator<Item = (Rect, Picture)> {
        let glyphs = self.glyphs.iter().filter(|_| !self.face.has_outlines());
        glyphs.filter_map(move |glyph| {
            let (rect, png) = self.face.bitmap(glyph.id)?;
            let rect = self.transform.transform_rect_bbox(rect + glyph.at.to_vec2());
            Some((rect, Picture::decode(png, rect.size() * resolution)?))
        })
    }
}

/// Where on its baseline a text starts, if it is this wide.
pub(super) fn left_end(text: &Text, width: f64) -> Point {
    let share = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => 0.5,
        Anchor::End => 1.0,
    };
    text.at - (share * width, 0.0)
}

#[derive(Default)]
pub(super) struct Typesetter {
    finder: Finder,
    /// Making a plan takes longer than shaping a label with it.
    plans: Vec<(&'static Face, ShapePlan)>,
}

impl Typesetter {
    pub(super) fn set<'a>(&mut self, text: &'a Text, warnings: &mut Warnings) -> Vec<Run<'a>> {
        let (mut runs, mut advance) = (Vec::new(), 0.0);
        for (range, direction) in in_visual_order(&text.text) {
            let mut pieces = self.split_by_face(text, range, warnings);
            if direction == Direction::RightToLeft {
                pieces.reverse();
            }
            for (range, face) in pieces {
                let glyphs = self.shape(&text.text[range], face, direction, &mut advance);
                runs.push((face, glyphs));
            }
        }
        let size = text.font.size;
        let em_width = (text.width / advance.max(1e-6)).min(WIDEST_STRETCH * size);
        let Point { x, y } = left_end(text, advance * em_width);
        let place = |(face, glyphs): (&'static Face, _)| {
            let is_slanted = text.font.italic && !face.is_italic() && face.has_outlines();
            let slant = if is_slanted { SLANT * size } else { 0.0 };
            let transform = Affine::new([em_width, 0.0, slant, size, x, y]);
            Run { face, transform, glyphs }
        };
        runs.into_iter().map(place).collect()
    }

    fn split_by_face(
        &mut self,
        text: &Text,
        range: Range<usize>,
        warnings: &mut Warnings,
    ) -> Vec<(Range<usize>, &'static Face)> {
        let primary = self.finder.primary(&text.font);
        let mut pieces: Vec<(Range<usize>, &Face)> = Vec::new();
        for (offset, cluster) in text.text[range.clone()].grapheme_indices(true) {
            let first = cluster.chars().next().unwrap_or(' ');
            let face = if primary.has(first) || first.is_whitespace() || first.is_control() {
                primary
            } else {
                self.finder.fallback(first, &text.font).unwrap_or_else(|| {
                    warnings
                        .add("no installed font has some of the characters; they show as boxes");
                    find::built_in(Family::Helvetica, false)
                })
            };
            let start = range.start + offset;
            match pieces.last_mut() {
                Some((piece, last)) if *last == face => piece.end += cluster.len(),
                _ => pieces.push((start..start + cluster.len(), face)),
            }
        }
        pieces
    }

    /// Sets `text` from `advance` onwards, and moves that to its end.
    fn shape<'a>(
        &mut self,
        text: &'a str,
        face: &'static Face,
        direction: Direction,
        advance: &mut f64,
    ) -> Vec<Glyph<'a>> {
        let mut buffer = Buffer::new();
        // Of the same length, so that clusters still index `text`.
        buffer.push_str(&text.replace(|character: char| character.is_ascii_control(), " "));
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        // The width tables know no kerning, and code must not get ligatures.
        let features = [b"kern", b"liga"].map(|tag| Feature::new(Tag::new(tag), 0, ..));
        let key = ShapePlanKey::new(&face.font, buffer.script(), direction).features(&features);
        let known = self.plans.iter().position(|(owner, plan)| *owner == face && key.matches(plan));
        let plan = known.unwrap_or_else(|| {
            let plan = ShapePlan::new(&face.font, direction, buffer.script(), None, &features);
            self.plans.push((face, plan));
            self.plans.len() - 1
        });
        let options = ShapeOptions::new().features(&features).plan(Some(&self.plans[plan].1));
        if harfrust::shape(&ShaperFont::new(&face.font), &mut buffer, options).is_err() {
            return Vec::new();
        }

        let infos = buffer.glyph_infos();
        let mut starts: Vec<usize> = infos.iter().map(|info| info.cluster as usize).collect();
        starts.sort_unstable();
        let mut previous = None;
        let glyph = |(info, position): (&harfrust::GlyphInfo, &harfrust::GlyphPosition)| {
            let ems = |units: i32| face.ems(units.into());
            let at = Point::new(*advance + ems(position.x_offset), ems(position.y_offset));
            *advance += ems(position.x_advance);
            let start = info.cluster as usize;
            let next = starts.get(starts.partition_point(|&other| other <= start));
            let is_first = previous.replace(start) != Some(start);
            let end = if is_first { *next.unwrap_or(&text.len()) } else { start };
            Glyph { id: info.glyph_id, at, text: &text[start..end] }
        };
        infos.iter().zip(buffer.glyph_positions()).map(glyph).collect()
    }
}

/// The stretches of one direction, from left to right.
fn in_visual_order(text: &str) -> Vec<(Range<usize>, Direction)> {
    if text.is_ascii() {
        return vec![(0..text.len(), Direction::LeftToRight)];
    }
    let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
    let direction = |level: Level| {
        if level.is_rtl() { Direction::RightToLeft } else { Direction::LeftToRight }
    };
    runs.into_iter().map(|run| (run.clone(), direction(levels[run.start]))).collect()
}
