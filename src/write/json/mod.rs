//! Graphviz's JSON: the positioned graph, one object a line, with or without drawing operations.

mod operations;

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::text::{Joined, Json, put, spill};
use super::xdot;
use crate::graph::{Attributes, Graph, Subgraph};
use crate::model::NodeId;

/// Members that give the graph's structure. An attribute of the same name must not replace them.
const GRAPH_MEMBERS: &[&str] = &["name", "directed", "strict", "_subgraph_cnt", "objects", "edges"];
const SUBGRAPH_MEMBERS: &[&str] = &["name", "_gvid", "subgraphs", "nodes", "edges"];
const NODE_MEMBERS: &[&str] = &["name", "_gvid"];
const EDGE_MEMBERS: &[&str] = &["_gvid", "tail", "head"];

/// `with_operations` turns xdot's attributes into arrays. One that is not xdot stays a string.
/// `stand_ins` are not listed: their edges name those subgraphs.
pub(super) fn write(
    graph: &Graph,
    stand_ins: &BTreeMap<NodeId, usize>,
    with_operations: bool,
    sink: &mut dyn Write,
) -> io::Result<()> {
    let (mut listed, mut node_ids) = (Vec::new(), Vec::new());
    for node in 0..graph.nodes.len() {
        let subgraph = stand_ins.get(&node.into());
        node_ids.push(subgraph.map_or(graph.subgraphs.len() + listed.len(), |&index| index) - 1);
        listed.extend(subgraph.is_none().then_some(node));
    }
    Writer { out: String::new(), sink, graph, listed, node_ids, with_operations }.root()
}

struct Writer<'a> {
    out: String,
    sink: &'a mut dyn Write,
    graph: &'a Graph,
    /// The nodes that are objects.
    listed: Vec<usize>,
    /// The `_gvid` of each node, or of the subgraph that it stands for.
    node_ids: Vec<usize>,
    with_operations: bool,
}

impl Writer<'_> {
    fn root(&mut self) -> io::Result<()> {
        let graph = self.graph;
        let (directed, strict) = (graph.directed.to_string(), graph.strict.to_string());
        put!(&mut self.out, "{\"name\":", Json(&name(graph.root(), 0)));
        put!(&mut self.out, ",\"directed\":", directed, ",\"strict\":", strict);
        self.attributes(&graph.root().attributes, GRAPH_MEMBERS);
        let subgraphs = graph.subgraphs.len() - 1;
        put!(&mut self.out, ",\"_subgraph_cnt\":", subgraphs);
        self.list("objects", subgraphs + self.listed.len(), |writer, id| {
            match id.checked_sub(subgraphs) {
                Some(node) => writer.node(writer.listed[node]),
                None => writer.subgraph(id + 1),
            }
        })?;
        self.list("edges", graph.edges.len(), Self::edge)?;
        self.out.push_str("\n}\n");
        self.sink.write_all(self.out.as_bytes())
    }

    /// An array of objects, each numbered by its `_gvid`. Graphviz leaves out empty arrays.
    fn list(
        &mut self,
        key: &str,
        count: usize,
        members: impl Fn(&mut Self, usize),
    ) -> io::Result<()> {
        if count > 0 {
            put!(&mut self.out, ",\n\"", key, "\":[");
            for id in 0..count {
                put!(&mut self.out, if id == 0 { "\n" } else { ",\n" }, "{\"_gvid\":", id);
                members(self, id);
                self.out.push('}');
                spill(&mut self.out, self.sink)?;
            }
            self.out.push_str("\n]");
        }
        Ok(())
    }

    fn subgraph(&mut self, index: usize) {
        let subgraph = &self.graph.subgraphs[index];
        put!(&mut self.out, ",\"name\":", Json(&name(subgraph, index)));
        self.attributes(&subgraph.attributes, SUBGRAPH_MEMBERS);
        let children = subgraph.children.iter().map(|child| child - 1).collect();
        let ids = subgraph.nodes.iter().map(|&node| self.node_ids[node]);
        let nodes = ids.filter(|id| id + 1 >= self.graph.subgraphs.len()).collect();
        for (key, ids) in [("subgraphs", &children), ("nodes", &nodes), ("edges", &subgraph.edges)]
        {
            if !ids.is_empty() {
                put!(&mut self.out, ",\"", key, "\":[", Joined(ids, ","), "]");
            }
        }
    }

    fn node(&mut self, index: usize) {
        let node = &self.graph.nodes[index];
        put!(&mut self.out, ",\"name\":", Json(&node.name.text));
        if node.attributes.get("label").is_none() {
            self.out.push_str(r#","label":"\\N""#);
        }
        self.attributes(&node.attributes, NODE_MEMBERS);
    }

    fn edge(&mut self, index: usize) {
        let edge = &self.graph.edges[index];
        let (tail, head) = (self.node_ids[edge.tail], self.node_ids[edge.head]);
        put!(&mut self.out, ",\"tail\":", tail, ",\"head\":", head);
        self.attributes(&edge.attributes, EDGE_MEMBERS);
    }

    fn attributes(&mut self, attributes: &Attributes, taken: &[&str]) {
        for (name, value) in attributes.iter() {
            if taken.contains(&name) || name != "label" && value.text.is_empty() {
                continue;
            }
            put!(&mut self.out, ",", Json(name), ":");
            let draws = self.with_operations && xdot::PARTS.iter().any(|part| part.0 == name);
            match draws.then(|| operations::transcribe(&value.text)).flatten() {
                Some(operations) => put!(&mut self.out, operations),
                None => put!(&mut self.out, Json(&value.text)),
            }
        }
    }
}

fn name(subgraph: &Subgraph, index: usize) -> String {
    match &subgraph.name {
        Some(name) => name.text.to_string(),
        None => format!("%{index}"),
    }
}
