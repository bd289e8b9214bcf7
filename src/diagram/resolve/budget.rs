//! Bounds on how much there is to draw.
//!
//! A default counts once for every object that it reaches, so a small file can ask for a great deal.

use crate::error::Error;
use crate::graph::{Attributes, Graph};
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
        let id = graph.attribute("id").map_or(0, str::len);
        let bytes = |attributes: &Attributes| -> usize {
            id + attributes
                .iter()
                .map(|(name, value)| name.len() + value.text.len())
                .sum::<usize>()
        };
        let name = |node: usize| graph.nodes[node].name.text.len();
        let subgraphs = graph
            .subgraphs
            .iter()
            .map(|subgraph| bytes(&subgraph.attributes));
        let nodes = graph.nodes.iter().map(|node| bytes(&node.attributes));
        let edges = graph
            .edges
            .iter()
            .map(|edge| bytes(&edge.attributes) + name(edge.tail) + name(edge.head));
        let mut total = 0;
        for bytes in subgraphs.chain(nodes).chain(edges) {
            total += bytes;
            limits::ATTRIBUTE_TEXT.check(total)?;
        }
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
