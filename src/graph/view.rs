//! Reading names and attributes back from a graph.

use std::fmt;

use super::{Attributes, Edge, Graph, Node, Subgraph};

impl Graph {
    /// The name after `graph` or `digraph`, or the GraphML id.
    pub fn name(&self) -> Option<&str> {
        self.root().name.as_ref().map(|name| &*name.text)
    }

    /// Whether this is a `digraph`.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// One of the graph's own attributes, as it was written.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        value(&self.root().attributes, name)
    }

    /// The names and values of the graph's own attributes.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        pairs(&self.root().attributes)
    }

    /// The node of this name.
    pub fn node(&self, name: &str) -> Option<NodeRef<'_>> {
        self.find_node(name).map(|node| NodeRef(&self.nodes[node]))
    }

    /// The nodes, in the order in which they were first named.
    ///
    /// ```
    /// let mut graph = orthodot::Graph::directed();
    /// graph.add_edge("b", "a").set("color", "red");
    /// let names: Vec<_> = graph.nodes().map(|node| node.name()).collect();
    /// assert_eq!(names, ["b", "a"]);
    /// let edge = graph.edges().next().unwrap();
    /// assert_eq!((edge.head().name(), edge.attribute("color")), ("a", Some("red")));
    /// ```
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeRef<'_>> {
        self.nodes.iter().map(NodeRef)
    }

    /// The edges, in the order in which they were written.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeRef<'_>> {
        self.edges.iter().map(|edge| EdgeRef { graph: self, edge })
    }

    /// The subgraphs at the top level.
    pub fn subgraphs(&self) -> impl ExactSizeIterator<Item = SubgraphRef<'_>> {
        SubgraphRef { graph: self, subgraph: self.root() }.subgraphs()
    }
}

/// A node of a [`Graph`].
#[derive(Debug, Clone, Copy)]
pub struct NodeRef<'a>(&'a Node);

impl<'a> NodeRef<'a> {
    /// The name, which no other node of the graph has.
    pub fn name(self) -> &'a str {
        &self.0.name.text
    }

    /// An attribute as it was written, on the node or as a default.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        value(&self.0.attributes, name)
    }

    /// The names and values of all its attributes.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        pairs(&self.0.attributes)
    }
}

/// An edge of a [`Graph`].
#[derive(Clone, Copy)]
pub struct EdgeRef<'a> {
    graph: &'a Graph,
    edge: &'a Edge,
}

impl<'a> EdgeRef<'a> {
    /// The node at which it starts.
    pub fn tail(self) -> NodeRef<'a> {
        NodeRef(&self.graph.nodes[self.edge.tail])
    }

    /// The node at which it ends.
    pub fn head(self) -> NodeRef<'a> {
        NodeRef(&self.graph.nodes[self.edge.head])
    }

    /// An attribute as it was written, on the edge or as a default. Ports are `tailport` and `headport`.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        value(&self.edge.attributes, name)
    }

    /// The names and values of all its attributes.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        pairs(&self.edge.attributes)
    }
}

impl fmt::Debug for EdgeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.edge.fmt(f)
    }
}

/// A subgraph of a [`Graph`].
#[derive(Clone, Copy)]
pub struct SubgraphRef<'a> {
    graph: &'a Graph,
    subgraph: &'a Subgraph,
}

impl<'a> SubgraphRef<'a> {
    /// The name, if it has one.
    pub fn name(self) -> Option<&'a str> {
        self.subgraph.name.as_ref().map(|name| &*name.text)
    }

    /// An attribute as it was written, on the subgraph or on one around it.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        value(&self.subgraph.attributes, name)
    }

    /// The names and values of all its attributes.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        pairs(&self.subgraph.attributes)
    }

    /// Its nodes, with those of the subgraphs inside it.
    pub fn nodes(self) -> impl ExactSizeIterator<Item = NodeRef<'a>> {
        let nodes = self.subgraph.nodes.iter();
        nodes.map(|&node| NodeRef(&self.graph.nodes[node]))
    }

    /// The subgraphs directly inside it.
    pub fn subgraphs(self) -> impl ExactSizeIterator<Item = SubgraphRef<'a>> {
        self.subgraph
            .children
            .iter()
            .map(move |&child| Self { subgraph: &self.graph.subgraphs[child], ..self })
    }
}

impl fmt::Debug for SubgraphRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.subgraph.fmt(f)
    }
}

fn value<'a>(attributes: &'a Attributes, name: &str) -> Option<&'a str> {
    attributes.get(name).map(|value| &*value.text)
}

fn pairs(attributes: &Attributes) -> impl Iterator<Item = (&str, &str)> {
    attributes.iter().map(|(name, value)| (name, &*value.text))
}
