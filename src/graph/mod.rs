//! The attributed graph: what the author wrote, uninterpreted.

use std::sync::Arc;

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
}

impl Graph {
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

/// A name or an attribute's value.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Value {
    /// As Graphviz stores it: `\"` is unescaped, and other backslashes stay.
    pub text: Arc<str>,
    /// Written between `<` and `>`, which are not part of the text.
    pub html: bool,
}

/// The attributes in force on one object, inherited defaults included.
#[derive(Debug, Clone, Default)]
pub(crate) struct Attributes {
    entries: Vec<(Arc<str>, Value)>,
}

impl Attributes {
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.iter()
            .find(|(key, _)| *key == name)
            .map(|(_, value)| value)
    }

    pub(crate) fn set(&mut self, name: &str, value: Value) {
        self.entries.retain(|(key, _)| **key != *name);
        self.entries.push((name.into(), value));
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.entries.iter().map(|(key, value)| (&**key, value))
    }
}
