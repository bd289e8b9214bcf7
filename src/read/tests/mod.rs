//! Tests of both readers, and of the writers that they must agree with.

mod bounds;
mod dialects;
mod encodings;
mod errors;
mod graphml;
mod language;
mod properties;

use crate::Reader;
use crate::graph::{Attributes, Graph};

const LANGUAGE: &str = include_str!("../../../tests/data/language.gv");
const TYPED: &str = include_str!("../../../tests/data/typed.graphml");
const YED: &str = include_str!("../../../tests/data/yed.graphml");
const YED_LIVE: &str = include_str!("../../../tests/data/yed-live.graphml");

#[track_caller]
fn parse(text: &str) -> Graph {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn error(input: impl AsRef<[u8]>) -> crate::Error {
    Reader::new().read("in", input.as_ref()).error.expect("an error")
}

fn warnings(input: impl AsRef<[u8]>) -> Vec<String> {
    Reader::new().read("in", input.as_ref()).warnings
}

/// A GraphML document. `keys` is `DOMAIN:NAME` for each key, between commas.
fn document(keys: &str, body: &str) -> String {
    let key = |(domain, name)| format!("<key id='{name}' for='{domain}' attr.name='{name}'/>");
    let keys: String = keys.split(',').filter_map(|key| key.split_once(':')).map(key).collect();
    format!("<graphml>{keys}<graph edgedefault='directed'>{body}</graph></graphml>")
}

/// `name=value` in alphabetical order, without the empty ones, which mean the same as none.
fn listed(attributes: &Attributes) -> String {
    let mut pairs: Vec<_> = (attributes.iter())
        .filter(|(_, value)| !value.text.is_empty())
        .map(|(name, value)| match value.html {
            true => format!("{name}=<{}>", value.text),
            false => format!("{name}={}", value.text),
        })
        .collect();
    pairs.sort();
    pairs.join(" ")
}

fn nodes(graph: &Graph) -> Vec<String> {
    let line =
        |node: &crate::graph::Node| format!("{} {}", node.name.text, listed(&node.attributes));
    graph.nodes.iter().map(|node| line(node).trim_end().to_owned()).collect()
}

fn edges(graph: &Graph) -> Vec<String> {
    let name = |node: usize| &graph.nodes[node].name.text;
    let line = |edge: &crate::graph::Edge| {
        format!("{}>{} {}", name(edge.tail), name(edge.head), listed(&edge.attributes))
    };
    graph.edges.iter().map(|edge| line(edge).trim_end().to_owned()).collect()
}

/// Each subgraph below the root: its path, its nodes, how many edges it has, and its attributes.
fn subgraphs(graph: &Graph) -> Vec<String> {
    let mut paths = vec![String::new()];
    let line = |subgraph: &crate::graph::Subgraph| {
        let name = subgraph.name.as_ref().map_or("", |name| &name.text);
        let path = format!("{}/{name}", paths[subgraph.parent.unwrap()]);
        let members: Vec<_> =
            subgraph.nodes.iter().map(|&node| &*graph.nodes[node].name.text).collect();
        let line = format!(
            "{path} [{}] {} {}",
            members.join(" "),
            subgraph.edges.len(),
            listed(&subgraph.attributes)
        );
        paths.push(path);
        line.trim_end().to_owned()
    };
    graph.subgraphs[1..].iter().map(line).collect()
}

/// All that a graph says, but for the order of its edges and subgraphs.
fn summary(graph: &Graph) -> Vec<String> {
    let mut unordered = [edges(graph), subgraphs(graph)].concat();
    unordered.sort();
    let header = format!("{} {} {:?}", graph.strict, graph.directed, graph.name());
    [vec![header, listed(&graph.root().attributes)], nodes(graph), unordered].concat()
}
