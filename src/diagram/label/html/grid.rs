//! The rows and columns of one table.

use std::ops::Range;

use crate::diagram::label::stretch;
use crate::error::Error;
use crate::geometry::{Rect, Size};
use crate::limits;

/// The thickness of `<HR/>` and `<VR/>`.
const RULE: f64 = 1.0;

#[derive(Default)]
pub(super) struct Grid {
    pub spacing: f64,
    /// The defaults for its cells.
    pub cell_border: f64,
    pub cell_padding: f64,
    /// `ROWS="*"` and `COLUMNS="*"`.
    pub rules_all_rows: bool,
    pub rules_all_columns: bool,
    slots: Vec<Slot>,
    /// For each row, whether `<HR/>` follows it.
    ruled_rows: Vec<bool>,
    /// For each column, the first row that no cell from above reaches.
    free_from: Vec<usize>,
    next_column: usize,
    widths: Vec<f64>,
    heights: Vec<f64>,
}

struct Slot {
    cell: usize,
    rows: Range<usize>,
    columns: Range<usize>,
    /// Whether `<VR/>` follows it.
    ruled: bool,
}

impl Grid {
    pub(super) fn start_row(&mut self) {
        self.ruled_rows.push(self.rules_all_rows);
        self.next_column = 0;
    }

    pub(super) fn rule_below(&mut self) {
        if let Some(ruled) = self.ruled_rows.last_mut() {
            *ruled = true;
        }
    }

    pub(super) fn rule_beside(&mut self) {
        if let Some(slot) = self.slots.last_mut() {
            slot.ruled = true;
        }
    }

    /// Puts a cell into the first gap of the last row that is wide enough.
    pub(super) fn add(&mut self, cell: usize, rows: usize, columns: usize) -> Result<(), Error> {
        let row = self.ruled_rows.len() - 1;
        let mut first = self.next_column;
        let mut end = first;
        while end < first + columns {
            end += 1;
            if self.free_from.get(end - 1).is_some_and(|&free| free > row) {
                first = end;
            }
        }
        self.free_from.resize(self.free_from.len().max(end), 0);
        limits::TABLE_SLOTS.check((row + 1) * self.free_from.len())?;
        self.free_from[first..end].fill(row + rows);
        self.next_column = end;
        let ruled = self.rules_all_columns;
        self.slots.push(Slot { cell, rows: row..row + rows, columns: first..end, ruled });
        Ok(())
    }

    /// The size of the cells with the spacing around them.
    pub(super) fn measure(&mut self, size_of: impl Fn(usize) -> Size) -> Size {
        let rows = self.ruled_rows.len();
        for slot in &mut self.slots {
            slot.rows.end = slot.rows.end.min(rows);
        }
        let across = self.slots.iter().map(|slot| (slot.columns.clone(), size_of(slot.cell).width));
        let down = self.slots.iter().map(|slot| (slot.rows.clone(), size_of(slot.cell).height));
        self.widths = tracks(self.free_from.len(), across.collect(), self.spacing);
        self.heights = tracks(rows, down.collect(), self.spacing);
        let total = |tracks: &[f64]| {
            tracks.iter().map(|track| track + self.spacing).sum::<f64>() + self.spacing
        };
        Size::new(total(&self.widths), total(&self.heights))
    }

    /// Spreads the cells over `room`, tells `place` of each and of the sides of the table on which
    /// it lies, and returns the rules between them.
    pub(super) fn spread(
        mut self,
        room: Rect,
        mut place: impl FnMut(usize, Rect, [bool; 4]),
    ) -> Vec<Rect> {
        let spacing = self.spacing;
        let xs = starts(&mut self.widths, room.width(), spacing);
        let ys = starts(&mut self.heights, room.height(), spacing);
        let rule = |at: f64| (at - RULE / 2.0, at + RULE / 2.0);
        let spans_rows = self.slots.iter().any(|slot| slot.rows.len() > 1);
        let mut rules = Vec::new();
        for Slot { cell, rows, columns, ruled } in self.slots {
            let (left, right) = (room.x0 + xs[columns.start], room.x0 + xs[columns.end] - spacing);
            let (top, bottom) = (room.y1 - ys[rows.start], room.y1 - ys[rows.end] + spacing);
            let rect = Rect::new(left, bottom, right, top);
            let (is_right, is_bottom) =
                (columns.end == self.widths.len(), rows.end == self.heights.len());
            place(cell, rect, [is_right, rows.start == 0, columns.start == 0, is_bottom]);

            // Rules meet halfway between cells, and run on to the border.
            let half = |is_outer: bool| if is_outer { spacing } else { spacing / 2.0 };

            if ruled && !is_right {
                let (x0, x1) = rule(right + spacing / 2.0);
                rules.push(Rect::new(
                    x0,
                    bottom - half(is_bottom),
                    x1,
                    top + half(rows.start == 0),
                ));
            }
            if self.ruled_rows[rows.end - 1] && !is_bottom && (spans_rows || columns.start == 0) {
                let (y0, y1) = rule(bottom - spacing / 2.0);
                let x1 = if spans_rows { right + half(is_right) } else { room.x1 };
                rules.push(Rect::new(left - half(columns.start == 0), y0, x1, y1));
            }
        }
        rules
    }
}

/// The lengths of rows or columns that hold what `needs` lists. Narrow spans are served first.
fn tracks(count: usize, mut needs: Vec<(Range<usize>, f64)>, spacing: f64) -> Vec<f64> {
    let mut tracks = vec![0.0; count];
    needs.sort_by_cached_key(|(span, _)| span.len());
    for (span, length) in needs {
        let needed = length - spacing * (span.len() - 1) as f64;
        if tracks[span.clone()].iter().sum::<f64>() < needed {
            stretch(&mut tracks[span], needed);
        }
    }
    tracks
}

/// Where each track starts when they fill `length`, and where one more would.
fn starts(tracks: &mut [f64], length: f64, spacing: f64) -> Vec<f64> {
    stretch(tracks, (length - spacing * (tracks.len() + 1) as f64).max(0.0));
    let mut starts = vec![spacing];
    for track in tracks {
        starts.push(starts[starts.len() - 1] + *track + spacing);
    }
    starts
}
