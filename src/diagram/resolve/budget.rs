//! Bounds on how much there is to draw.
//!
//! A default counts once for every object that it reaches, so a small file can ask for a great deal.

use crate::error::Error;
use crate::graph::Graph;
use crate::limits;

/// What has been spent so far.
#[derive(Debug, Default)]
pub(super) struct Budget {
    text_bytes: usize,
    pieces: usize,
}

impl Budget {
    /// Refuses, before any of them is read, attributes that would take too long to read.
    pub(super) fn for_graph(graph: &Graph) -> Result<Self, Error> {
        graph.check_text()?;
        Ok(Self::default())
    }

    pub(super) fn spend_text(&mut self, bytes: usize) -> Result<(), Error> {
        self.text_bytes = self.text_bytes.saturating_add(bytes);
        limits::LABEL_TEXT.check(self.text_bytes)
    }

    /// A piece is a line of text, a field, a cell, a colour of a list, a periphery or the like.
    pub(super) fn spend_pieces(&mut self, count: usize) -> Result<(), Error> {
        self.pieces += count;
        limits::PIECES.check(self.pieces)
    }
}
