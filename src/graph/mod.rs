//! The attributed graph: what the author wrote, uninterpreted.

mod attributes;

use std::sync::Arc;

use crate::error::{Place, Source};
pub(crate) use attributes::{Attributes, Value};

/// Nodes, edges and subgraphs with their attributes, in the order in which they were written.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Graph {
    pub(crate) directed: bool,
    pub(crate) strict: bool,
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
    /// The graph itself comes first, and every parent before its children.
    pub(crate) subgraphs: Vec<Subgraph>,
    /// The text that the graph was read from, for messages.
    pub(crate) source: Option<Arc<Source>>,
}

impl Graph {
    pub(crate) fn empty(directed: bool) -> Self {
        Self {
            directed,
            strict: false,
            nodes: Vec::new(),
            edges: Vec::new(),
            subgraphs: vec![Subgraph::default()],
            source: None,
        }
    }

    /// Where byte `within` of a value stands in the input. Slow: meant for [`crate::error::Error::at`].
    pub(crate) fn place_of(&self, value: &Value, within: usize) -> Option<Place> {
        Some(self.source.as_ref()?.place(value.offset()? + within))
    }

    pub(crate) fn root(&self) -> &Subgraph {
        &self.subgraphs[0]
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub name: Value,
    pub attributes: Attributes,
}

/// Ports are the attributes `tailport` and `headport`, however they were written.
#[derive(Debug, Clone)]
pub(crate) struct Edge {
    pub tail: usize,
    pub head: usize,
    pub attributes: Attributes,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Subgraph {
    pub name: Option<Value>,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    /// Members, those of descendants included, each once and in ascending order.
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
    pub attributes: Attributes,
}
