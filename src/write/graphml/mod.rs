//! A drawing as GraphML, for three kinds of reader at once.
//!
//! networkx, Gephi and their like find typed data, labels and coordinates; yEd finds its graphics;
//! and our own reader finds the DOT graph, whole (see [`native`]).

mod keys;
mod label;
mod outline;
mod xml;
mod yed;

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::positioned;
use crate::graph::Graph;
use crate::graph::data::EdgeData;
use crate::model::structure::End;
use crate::model::{ClusterId, EdgeId, NodeId, PerCluster, PerNode};
use crate::read::graphml::native;
use crate::write::View;
use keys::{Entries, Entry, Keys};
use xml::Xml;

const NAMESPACES: [(&str, &str); 5] = [
    ("xmlns", "http://graphml.graphdrawing.org/xmlns"),
    ("xmlns:y", "http://www.yworks.com/xml/graphml"),
    ("xmlns:dot", "urn:orthodot:subgraphs"),
    ("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance"),
    (
        "xsi:schemaLocation",
        "http://graphml.graphdrawing.org/xmlns http://www.yworks.com/xml/schema/graphml/1.1/ygraphml.xsd",
    ),
];
const NODE_GRAPHICS: &str = "nodegraphics";
const EDGE_GRAPHICS: &str = "edgegraphics";

pub(super) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let graph = positioned_graph(view);
    let ids = Ids::new(view);
    let mut keys = Keys::new(&graph);
    let entries = keys.entries(view, &ids);

    let mut xml = Xml::new(out)?;
    xml.open("graphml", &NAMESPACES)?;
    for (id, domain) in [(NODE_GRAPHICS, "node"), (EDGE_GRAPHICS, "edge")] {
        xml.empty("key", &[("id", id), ("for", domain), ("yfiles.type", id)])?;
    }
    keys.declare(&mut xml)?;
    let mut body = Body { view, ids: &ids, keys: &keys, xml };
    body.open_graph(&ids.graph)?;
    body.data(&entries.graph)?;
    body.nodes(&entries)?;
    for (edge, entries) in entries.edges.iter_enumerated() {
        body.edge(edge, entries)?;
    }
    let mut xml = body.xml;
    xml.close()?;
    xml.open("data", &[("key", native::OUTLINE)])?;
    outline::write(&mut xml, &graph, view, &ids)?;
    xml.finish()
}

/// The graph with its layout, but with the author's sizes where the layout kept to them.
fn positioned_graph(view: &View) -> Graph {
    let mut graph = positioned::graph(view);
    for (node, id) in graph.nodes.iter_mut().zip(view.layout.nodes.keys()) {
        let growth = view.layout.nodes[id].size() - view.diagram.structure.nodes[id].size;
        if growth.max_side() < 0.01 {
            for name in ["width", "height"] {
                match view.graph.nodes[id.index()].attributes.get(name) {
                    Some(value) => node.attributes.set(name, value.clone()),
                    None => node.attributes.remove(name),
                }
            }
        }
    }
    graph
}

/// GraphML's ids: the names, unless XML cannot hold one or a node and a cluster share one.
struct Ids {
    graph: String,
    nodes: PerNode<String>,
    clusters: PerCluster<String>,
}

impl Ids {
    fn new(view: &View) -> Self {
        let graph = view.graph;
        let mut taken = FxHashSet::default();
        let mut claim = |name: &str| {
            let name = xml::legible(name);
            let mut id = name.to_string();
            let mut number = taken.len();
            while !taken.insert(id.clone()) {
                id = format!("{name}_{number}");
                number += 1;
            }
            id
        };
        let nodes = graph.nodes.iter().map(|node| claim(&node.name.text)).collect();
        let clusters = view.diagram.cluster_subgraphs().map(|index| {
            let given =
                (graph.data.as_ref()).and_then(|data| data.subgraphs.get(index)?.id.as_deref());
            let name = graph.subgraphs[index].name.as_ref().map(|name| &*name.text);
            claim(given.or(name).unwrap_or("cluster"))
        });
        Self {
            nodes,
            clusters: clusters.collect(),
            graph: graph.name().filter(|name| !name.is_empty()).unwrap_or("G").to_owned(),
        }
    }

    fn end(&self, end: &End) -> &str {
        end.cluster.map_or(&self.nodes[end.node], |cluster| &self.clusters[cluster])
    }
}

#[derive(Clone, Copy)]
enum Step {
    Node(NodeId),
    Open(ClusterId),
    Close,
}

struct Body<'a, 'w> {
    view: &'a View<'a>,
    ids: &'a Ids,
    keys: &'a Keys<'a>,
    xml: Xml<'w>,
}

impl<'a> Body<'a, '_> {
    fn open_graph(&mut self, id: &str) -> io::Result<()> {
        let direction = if self.view.graph.directed { "directed" } else { "undirected" };
        self.xml.open("graph", &[("id", id), ("edgedefault", direction)])
    }

    fn data(&mut self, entries: &[Entry]) -> io::Result<()> {
        (entries.iter())
            .try_for_each(|(key, text)| self.xml.text("data", &[("key", self.keys.id(*key))], text))
    }

    /// Clusters become nested graphs. Edges all stay in the outermost, which GraphML allows.
    fn nodes(&mut self, entries: &Entries) -> io::Result<()> {
        let structure = &self.view.diagram.structure;
        let slot = |cluster: Option<ClusterId>| cluster.map_or(0, |cluster| cluster.index() + 1);
        let mut contents = vec![Vec::new(); structure.clusters.len() + 1];
        for (id, cluster) in structure.clusters.iter_enumerated() {
            contents[slot(cluster.parent)].push(Step::Open(id));
        }
        for (id, node) in structure.nodes.iter_enumerated() {
            contents[slot(node.cluster)].push(Step::Node(id));
        }
        let ports = self.ports();
        let mut pending: Vec<_> = contents[0].iter().rev().copied().collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Node(node) => {
                    self.xml.open("node", &[("id", &self.ids.nodes[node])])?;
                    yed::node(&mut self.xml, self.view, node)?;
                    self.data(&entries.nodes[node])?;
                    let first = ports.partition_point(|port| port.0 < node);
                    for (_, name) in ports[first..].iter().take_while(|port| port.0 == node) {
                        self.xml.empty("port", &[("name", name)])?;
                    }
                    self.xml.close()?;
                }
                Step::Open(cluster) => {
                    let id = &self.ids.clusters[cluster];
                    self.xml.open("node", &[("id", id), ("yfiles.foldertype", "group")])?;
                    yed::group(&mut self.xml, self.view, cluster)?;
                    self.data(&entries.clusters[cluster])?;
                    self.open_graph(&format!("{id}:"))?;
                    pending.extend([Step::Close; 2]);
                    pending.extend(contents[slot(Some(cluster))].iter().rev());
                }
                Step::Close => self.xml.close()?,
            }
        }
        Ok(())
    }

    /// The ports that edges use, by node.
    fn ports(&self) -> Vec<(NodeId, &'a str)> {
        let edges = self.view.diagram.structure.edges.iter_enumerated();
        let ends = edges.flat_map(|(id, edge)| {
            [edge.tail.node, edge.head.node].into_iter().zip(self.ports_of(id))
        });
        let mut ports: Vec<_> = ends.filter_map(|(node, port)| Some((node, port?))).collect();
        ports.sort_unstable();
        ports.dedup();
        ports
    }

    fn given(&self, edge: EdgeId) -> Option<&'a EdgeData> {
        self.view.graph.data.as_ref()?.edges.get(edge.index())
    }

    fn ports_of(&self, id: EdgeId) -> [Option<&'a str>; 2] {
        let edge = &self.view.diagram.structure.edges[id];
        let attributes = &self.view.graph.edges[id.index()].attributes;
        [(0, "tailport", &edge.tail), (1, "headport", &edge.head)].map(|(side, name, end)| {
            let given = self.given(id).and_then(|given| given.ports[side].as_deref());
            given.or(attributes.text(name)).filter(|_| end.cluster.is_none())
        })
    }

    fn edge(&mut self, id: EdgeId, entries: &[Entry]) -> io::Result<()> {
        let edge = &self.view.diagram.structure.edges[id];
        let given = self.given(id);
        let [tail_port, head_port] = self.ports_of(id);
        let attributes = [
            ("id", given.and_then(|given| given.id.as_deref())),
            ("source", Some(self.ids.end(&edge.tail))),
            ("target", Some(self.ids.end(&edge.head))),
            ("sourceport", tail_port),
            ("targetport", head_port),
            ("directed", given.filter(|given| given.undirected).map(|_| "false")),
        ];
        self.xml.open("edge", &xml::present(attributes))?;
        yed::edge(&mut self.xml, self.view, id)?;
        self.data(entries)?;
        self.xml.close()
    }
}
