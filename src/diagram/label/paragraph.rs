//! Lines of styled text, measured and set.

use crate::diagram::font::TextStyle;
use crate::diagram::{Anchor, Text};
use crate::geometry::{Point, Rect, Size};

/// The height of a line, in ems.
const LINE_HEIGHT: f64 = 1.1;
/// From the top of a line to its baseline, in ems.
const ASCENT: f64 = 0.83;

#[derive(Debug, Clone, Default)]
pub(in crate::diagram) struct Paragraph {
    /// Until they are set, `at` is relative to the start of the run's baseline.
    runs: Vec<Text>,
    lines: Vec<Line>,
    size: Size,
    /// The line that is being filled.
    open: Line,
}

#[derive(Debug, Clone, Copy, Default)]
struct Line {
    runs: usize,
    width: f64,
    font_size: f64,
    /// `None` leaves it to the paragraph.
    anchor: Option<Anchor>,
}

impl Paragraph {
    /// Adds text to the open line, `rise` points above its baseline.
    pub(super) fn push(&mut self, text: String, style: &TextStyle, rise: f64) {
        if text.is_empty() {
            return;
        }
        let width = style.width(&text);
        if self.runs.is_empty() {
            // Most labels are one run, and a graph can have a million of them.
            self.runs.reserve_exact(1);
        }
        self.runs.push(Text {
            text,
            at: Point::new(self.open.width, rise),
            anchor: Anchor::Start,
            angle: 0.0,
            width,
            font: style.font.clone(),
            colour: style.colour,
        });
        self.open.runs += 1;
        self.open.width += width;
        self.open.font_size = self.open.font_size.max(style.font.size);
    }

    /// Ends the open line. If that is empty, it is as high as a line in `style`.
    pub(super) fn break_line(&mut self, anchor: Option<Anchor>, style: &TextStyle) {
        let mut line = std::mem::take(&mut self.open);
        line.anchor = anchor;
        if line.runs == 0 {
            line.font_size = style.font.size;
        }
        self.size.width = self.size.width.max(line.width);
        self.size.height += line.font_size * LINE_HEIGHT;
        self.lines.push(line);
    }

    /// Ends the open line, unless it is empty.
    pub(super) fn finish(&mut self, style: &TextStyle) {
        if self.open.runs > 0 {
            self.break_line(None, style);
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.runs.iter().all(|run| run.text.trim().is_empty())
    }

    pub(in crate::diagram) fn size(&self) -> Size {
        self.size
    }

    /// Sets the lines from the top of `room`, justified between its sides.
    pub(in crate::diagram) fn set(
        mut self,
        room: Rect,
        default: Anchor,
    ) -> impl ExactSizeIterator<Item = Text> {
        let mut top = room.y1;
        let mut runs = self.runs.iter_mut();
        for line in &self.lines {
            let anchor = line.anchor.unwrap_or(default);
            let (x, share) = match anchor {
                Anchor::Start => (room.x0, 0.0),
                Anchor::Middle => (room.center().x, 0.5),
                Anchor::End => (room.x1, 1.0),
            };
            for run in runs.by_ref().take(line.runs) {
                run.at.y += top - ASCENT * line.font_size;
                if line.runs == 1 {
                    (run.at.x, run.anchor) = (x, anchor);
                } else {
                    run.at.x += x - share * line.width;
                }
            }
            top -= LINE_HEIGHT * line.font_size;
        }
        self.runs.into_iter()
    }
}
