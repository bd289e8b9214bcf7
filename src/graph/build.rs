//! Building a graph in code.

use petgraph::visit::{
    EdgeRef as _, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef as _,
};

use super::{Attributes, Edge, Graph, Subgraph, Value};

impl Graph {
    /// An empty graph whose edges have arrowheads: DOT's `digraph`.
    ///
    /// ```
    /// let mut graph = orthodot::Graph::directed();
    /// graph.attributes_mut().set("rankdir", "LR");
    /// graph.add_node("parse").set("shape", "box");
    /// graph.add_edge("parse", "check").set("label", "syntax tree");
    /// graph.add_subgraph(&["cluster_front"], ["parse", "check"]).set("label", "Front end");
    /// assert_eq!(graph.nodes().len(), 2);
    /// ```
    pub fn directed() -> Self {
        Self::empty(true)
    }

    /// An empty graph whose edges have no direction: DOT's `graph`.
    pub fn undirected() -> Self {
        Self::empty(false)
    }

    /// Copies a graph of [`petgraph`] 0.8, keeping its order. Nodes are named by their indices;
    /// the two functions turn the weights of nodes and edges into attributes.
    ///
    /// ```
    /// let mut roads = petgraph::graph::UnGraph::new_undirected();
    /// let (york, leeds) = (roads.add_node("York"), roads.add_node("Leeds"));
    /// roads.add_edge(york, leeds, 40);
    ///
    /// let graph = orthodot::Graph::from_petgraph(
    ///     &roads,
    ///     |town, node| node.set_text("label", town),
    ///     |distance, edge| edge.set("label", format!("{distance} km")),
    /// );
    /// assert_eq!(graph.node("1").unwrap().attribute("label"), Some("Leeds"));
    /// ```
    pub fn from_petgraph<G>(
        source: G,
        mut node: impl for<'a> FnMut(&G::NodeWeight, AttributesMut<'a>) -> AttributesMut<'a>,
        mut edge: impl for<'a> FnMut(&G::EdgeWeight, AttributesMut<'a>) -> AttributesMut<'a>,
    ) -> Self
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let mut graph = Self::empty(source.is_directed());
        let name = |id| source.to_index(id).to_string();
        for each in source.node_references() {
            node(each.weight(), graph.add_node(&name(each.id())));
        }
        for each in source.edge_references() {
            let (tail, head) = (name(each.source()), name(each.target()));
            edge(each.weight(), graph.add_edge(&tail, &head));
        }
        graph
    }

    /// The graph's own attributes. Subgraphs that are added later inherit them.
    pub fn attributes_mut(&mut self) -> AttributesMut<'_> {
        AttributesMut(&mut self.subgraphs[0].attributes)
    }

    /// Adds a node, unless there is one of that name, and gives its attributes.
    pub fn add_node(&mut self, name: &str) -> AttributesMut<'_> {
        let node = self.find_or_push_node(name);
        AttributesMut(&mut self.nodes[node].attributes)
    }

    /// Adds an edge, and any of its ends that is new, and gives the edge's attributes.
    /// In a `strict` graph, an edge that is already there is used again.
    pub fn add_edge(&mut self, tail: &str, head: &str) -> AttributesMut<'_> {
        let (tail, head) = (self.find_or_push_node(tail), self.find_or_push_node(head));
        let same = |edge: &Edge| self.pair(edge.tail, edge.head) == self.pair(tail, head);
        let existing = self.strict.then(|| self.edges.iter().position(same));
        let edge = (existing.flatten())
            .unwrap_or_else(|| self.push_edge(tail, head, Attributes::default()));
        AttributesMut(&mut self.edges[edge].attributes)
    }

    /// Puts nodes in a subgraph and gives its attributes. Nodes and subgraphs that are new are added.
    ///
    /// `path` names the subgraph after those around it, outermost first.
    /// A subgraph whose name starts with `cluster` is drawn as a box.
    pub fn add_subgraph(
        &mut self,
        path: &[&str],
        nodes: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> AttributesMut<'_> {
        let nodes = nodes.into_iter();
        let nodes: Vec<_> = nodes.map(|name| self.find_or_push_node(name.as_ref())).collect();
        let mut index = 0;
        for &name in path {
            let name = Value::plain(name);
            let named = |child: &usize| self.subgraphs[*child].name.as_ref() == Some(&name);
            let existing = self.subgraphs[index].children.iter().copied().rfind(named);
            index = existing.unwrap_or_else(|| self.push_subgraph(index, Some(name)));
            let Subgraph { nodes: members, .. } = &mut self.subgraphs[index];
            members.extend(&nodes);
            members.sort();
            members.dedup();
        }
        AttributesMut(&mut self.subgraphs[index].attributes)
    }

    /// The attributes of the edge at this place in [`Graph::edges`].
    pub fn edge_mut(&mut self, index: usize) -> Option<AttributesMut<'_>> {
        Some(AttributesMut(&mut self.edges.get_mut(index)?.attributes))
    }

    fn find_or_push_node(&mut self, name: &str) -> usize {
        let existing = self.find_node(name);
        existing.unwrap_or_else(|| self.push_node(Value::plain(name), Attributes::default()))
    }
}

/// Sets the attributes of a graph, subgraph, node or edge. Names and values are Graphviz's.
///
/// ```
/// let mut graph = orthodot::Graph::directed();
/// graph.add_node("a").set("label", r"two\nlines").set("penwidth", 2);
/// graph.add_node("b").set_text("label", r"C:\new");
/// graph.add_node("c").set_html("label", "H<sub>2</sub>O");
/// ```
#[derive(Debug)]
pub struct AttributesMut<'a>(&'a mut Attributes);

impl AttributesMut<'_> {
    /// Sets a value as if it stood between quotes in DOT: in a label, `\n`, `\N` and `&amp;` are escapes.
    pub fn set(self, name: &str, value: impl ToString) -> Self {
        self.0.set(name, Value::plain(value.to_string()));
        self
    }

    /// Sets a label or tooltip that shows `text` exactly as it is.
    pub fn set_text(self, name: &str, text: impl ToString) -> Self {
        self.0.set(name, Value::literal(&text.to_string()));
        self
    }

    /// Sets an HTML label, without the outer `<` and `>`.
    pub fn set_html(self, name: &str, markup: impl ToString) -> Self {
        self.0.set(name, Value::html(markup.to_string()));
        self
    }
}
