//! Bounds on how much there is to draw.
//!
//! A default counts once for every object that it reaches, so a small file can ask for a great deal.

use crate::error::Error;
use crate::graph::{Graph, Value};
use crate::limits;

/// What has been spent so far.
#[derive(Debug, Default)]
pub(super) struct Usage {
    text_bytes: usize,
    pieces: usize,
}

impl Usage {
    /// Refuses, before any of them is read, attributes that would take too long to read.
    pub(super) fn for_graph(graph: &Graph) -> Result<Self, Error> {
        graph.check_text()?;
        let subgraphs = graph.subgraphs.iter().map(|subgraph| &subgraph.attributes);
        let nodes = graph.nodes.iter().map(|node| &node.attributes);
        let edges = graph.edges.iter().map(|edge| &edge.attributes);
        let all = subgraphs.chain(nodes).chain(edges).flat_map(|attributes| attributes.iter());
        let mut usage = Self::default();
        for (_, label) in all.filter(|(name, _)| name.ends_with("label")) {
            let spent = usage.spend_pieces(breaks(label));
            spent.map_err(|error| error.at(graph.place_of(label, 0)))?;
        }
        Ok(usage)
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

/// How many lines, fields and tags a label has beyond its first piece of text.
fn breaks(label: &Value) -> usize {
    let is_break = |pair: &&[u8]| match pair {
        [b'|' | b'{', _] => true,
        [b'<', next] => label.html && *next != b'/',
        [b'\n', _] | [b'\\', b'n' | b'l' | b'r'] => !label.html,
        _ => false,
    };
    label.text.as_bytes().windows(2).filter(is_break).count()
}
