//! The attributed graph: what the author wrote, uninterpreted.

mod attributes;
mod build;
mod contents;
pub(crate) mod data;
mod sketch;
mod view;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::{Error, Place, Source};
use crate::limits;
pub(crate) use attributes::{Attributes, Value};
pub use build::AttributesMut;
pub(crate) use contents::{Contents, Part};
pub use view::{EdgeRef, NodeRef, SubgraphRef};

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
    /// What a GraphML file held beside the drawing.
    pub(crate) data: Option<Arc<data::Data>>,
    node_by_name: FxHashMap<Arc<str>, usize>,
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
            data: None,
            node_by_name: FxHashMap::default(),
        }
    }

    /// Where byte `within` of a value stands in the input. Slow: meant for [`crate::error::Error::at`].
    pub(crate) fn place_of(&self, value: &Value, within: usize) -> Option<Place> {
        Some(self.source.as_ref()?.place(value.offset()? + within))
    }

    pub(crate) fn root(&self) -> &Subgraph {
        &self.subgraphs[0]
    }

    pub(crate) fn find_node(&self, name: &str) -> Option<usize> {
        self.node_by_name.get(name).copied()
    }

    /// The ends of an edge, in one fixed order if the graph is undirected.
    pub(crate) fn pair(&self, tail: usize, head: usize) -> (usize, usize) {
        if self.directed || tail < head { (tail, head) } else { (head, tail) }
    }

    /// What a subgraph must state to have its attributes: those that differ from its parent's,
    /// and an empty value, as Graphviz has it, for each that the parent set too late to pass on.
    pub(crate) fn declared_attributes(&self, subgraph: usize) -> Attributes {
        let Subgraph { parent, attributes, .. } = &self.subgraphs[subgraph];
        let Some(parent) = parent else {
            return attributes.clone();
        };
        let outer = &self.subgraphs[*parent].attributes;
        let mut declared = Attributes::default();
        for (name, value) in attributes.differing_from(outer) {
            declared.set(name, value.clone());
        }
        for (name, value) in outer.iter() {
            if attributes.get(name).is_none() && !value.text.is_empty() {
                declared.set(name, Value::plain(""));
            }
        }
        declared
    }

    /// Refuses a graph whose shared text would be too long once it is read or written for each object.
    pub(crate) fn check_text(&self) -> Result<(), Error> {
        // The graph's `id` starts that of every object.
        let id = self.attribute("id").map_or(0, str::len);
        let bytes = |attributes: &Attributes| {
            let entries = attributes.defaults().chain(attributes.own());
            id + entries.map(|(name, value)| name.len() + value.text.len()).sum::<usize>()
        };
        let name = |node: usize| self.nodes[node].name.text.len();
        let members =
            |subgraph: &Subgraph| subgraph.nodes.iter().map(|&node| name(node)).sum::<usize>();
        let subgraphs =
            (self.subgraphs.iter()).map(|subgraph| bytes(&subgraph.attributes) + members(subgraph));
        let nodes = self.nodes.iter().map(|node| bytes(&node.attributes));
        let edges = (self.edges.iter())
            .map(|edge| bytes(&edge.attributes) + name(edge.tail) + name(edge.head));
        let mut total = 0;
        subgraphs.chain(nodes).chain(edges).try_for_each(|bytes| {
            total += bytes;
            limits::ATTRIBUTE_TEXT.check(total)
        })
    }

    /// Adds a node whose name is new.
    pub(crate) fn push_node(&mut self, name: Value, attributes: Attributes) -> usize {
        let node = self.nodes.len();
        self.node_by_name.insert(name.text.clone(), node);
        self.nodes.push(Node { name, attributes });
        self.subgraphs[0].nodes.push(node);
        node
    }

    pub(crate) fn push_edge(&mut self, tail: usize, head: usize, attributes: Attributes) -> usize {
        let edge = self.edges.len();
        self.edges.push(Edge { tail, head, attributes });
        self.subgraphs[0].edges.push(edge);
        edge
    }

    /// Adds an empty subgraph with the attributes that its parent has at this moment.
    pub(crate) fn push_subgraph(&mut self, parent: usize, name: Option<Value>) -> usize {
        let subgraph = self.subgraphs.len();
        self.subgraphs[parent].children.push(subgraph);
        self.subgraphs.push(Subgraph {
            name,
            parent: Some(parent),
            attributes: self.subgraphs[parent].attributes.heir(),
            ..Subgraph::default()
        });
        subgraph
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
