//! What GraphML's nesting cannot say: subgraphs that overlap or are no clusters, and the order of nodes.

use std::io;

use super::Ids;
use super::xml::{Xml, present};
use crate::graph::data::Data;
use crate::graph::{Contents, Graph, Value};
use crate::model::NodeId;
use crate::write::View;
use crate::write::text::{Joined, Put};

pub(super) fn write(xml: &mut Xml, graph: &Graph, view: &View, ids: &Ids) -> io::Result<()> {
    let strict = ("strict", graph.strict.then_some("true"));
    let is_kept = |data: &Data| {
        data.nodes.iter().any(|node| node.graphics.is_some())
            || data.edges.iter().any(|edge| edge.graphics.is_some())
    };
    let kept = ("kept", graph.data.as_deref().is_some_and(is_kept).then_some("true"));
    let name = spelled("name", graph.root().name.as_ref());
    xml.open("dot:subgraph", &present(name.into_iter().chain([strict, kept])))?;
    if !ids.clusters.is_empty() || graph.nodes.iter().any(|node| node.name.html) {
        for (node, id) in graph.nodes.iter().zip(&ids.nodes) {
            let html = ("html", node.name.html.then_some("true"));
            xml.empty("dot:member", &present([("id", Some(id.as_str())), html]))?;
        }
    }
    xml.close()?;

    let mut groups = vec![None; graph.subgraphs.len()];
    for (subgraph, id) in view.diagram.cluster_subgraphs().zip(&ids.clusters) {
        groups[subgraph] = id.as_deref();
    }
    let contents = Contents::of(graph);
    for (index, subgraph) in graph.subgraphs.iter().enumerate().skip(1) {
        let parent = subgraph.parent.unwrap_or(0).to_text();
        let edges = Joined(&contents.edges[index], " ").to_text();
        let place = [
            ("parent", Some(parent.as_str())),
            ("group", groups[index]),
            ("edges", Some(edges.as_str()).filter(|edges| !edges.is_empty())),
        ];
        let name = spelled("name", subgraph.name.as_ref());
        xml.open("dot:subgraph", &present(name.into_iter().chain(place)))?;
        for (name, value) in graph.declared_attributes(index).iter() {
            let value = spelled("value", Some(value));
            xml.empty("dot:set", &present([("name", Some(name))].into_iter().chain(value)))?;
        }
        for &node in &contents.nodes[index] {
            xml.empty("dot:member", &[("id", &ids.nodes[NodeId::from(node)])])?;
        }
        xml.close()?;
    }
    Ok(())
}

fn spelled<'a>(attribute: &'a str, value: Option<&'a Value>) -> [(&'a str, Option<&'a str>); 2] {
    let html = value.filter(|value| value.html).map(|_| "true");
    [(attribute, value.map(|value| &*value.text)), ("html", html)]
}
