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
use crate::api::Drawing;
use crate::graph::Graph;
use crate::graph::data::EdgeData;
use crate::model::structure::End;
use crate::read::graphml::native;
use keys::{Entry, Keys};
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

pub(super) fn write(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let graph = positioned_graph(drawing);
    let ids = Ids::new(drawing);
    let mut keys = Keys::new(&graph);
    let entries = keys.entries(drawing, &ids);

    let mut xml = Xml::new(out)?;
    xml.open("graphml", &NAMESPACES)?;
    for (id, domain) in [(NODE_GRAPHICS, "node"), (EDGE_GRAPHICS, "edge")] {
        xml.empty("key", &[("id", id), ("for", domain), ("yfiles.type", id)])?;
    }
    keys.declare(&mut xml)?;
    let mut body = Body { drawing, ids: &ids, keys: &keys, xml };
    body.open_graph(&ids.graph)?;
    body.data(&entries.graph)?;
    body.nodes(&entries.nodes, &entries.clusters)?;
    for (index, entries) in entries.edges.iter().enumerate() {
        body.edge(index, entries)?;
    }
    let mut xml = body.xml;
    xml.close()?;
    xml.open("data", &[("key", native::OUTLINE)])?;
    outline::write(&mut xml, &graph, drawing, &ids)?;
    xml.finish()
}

/// The graph with its layout, but with the author's sizes where the layout kept to them.
fn positioned_graph(drawing: &Drawing) -> Graph {
    let mut graph = positioned::graph(drawing);
    for (index, node) in graph.nodes.iter_mut().enumerate() {
        let growth =
            drawing.layout.nodes[index].size() - drawing.diagram.structure.nodes[index].size;
        if growth.max_side() < 0.01 {
            for name in ["width", "height"] {
                match drawing.graph.nodes[index].attributes.get(name) {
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
    nodes: Vec<String>,
    clusters: Vec<String>,
}

impl Ids {
    fn new(drawing: &Drawing) -> Self {
        let graph = &drawing.graph;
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
        let clusters = drawing.cluster_subgraphs().map(|index| {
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
    Node(usize),
    Open(usize),
    Close,
}

struct Body<'a, 'w> {
    drawing: &'a Drawing,
    ids: &'a Ids,
    keys: &'a Keys<'a>,
    xml: Xml<'w>,
}

impl<'a> Body<'a, '_> {
    fn open_graph(&mut self, id: &str) -> io::Result<()> {
        let direction = if self.drawing.graph.directed { "directed" } else { "undirected" };
        self.xml.open("graph", &[("id", id), ("edgedefault", direction)])
    }

    fn data(&mut self, entries: &[Entry]) -> io::Result<()> {
        (entries.iter())
            .try_for_each(|(key, text)| self.xml.text("data", &[("key", self.keys.id(*key))], text))
    }

    /// Clusters become nested graphs. Edges all stay in the outermost, which GraphML allows.
    fn nodes(&mut self, nodes: &[Vec<Entry>], clusters: &[Vec<Entry>]) -> io::Result<()> {
        let structure = &self.drawing.diagram.structure;
        let slot = |cluster: Option<usize>| cluster.map_or(0, |cluster| cluster + 1);
        let mut contents = vec![Vec::new(); clusters.len() + 1];
        for (index, cluster) in structure.clusters.iter().enumerate() {
            contents[slot(cluster.parent)].push(Step::Open(index));
        }
        for (index, node) in structure.nodes.iter().enumerate() {
            contents[slot(node.cluster)].push(Step::Node(index));
        }
        let ports = self.ports();
        let mut pending: Vec<_> = contents[0].iter().rev().copied().collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Node(index) => {
                    self.xml.open("node", &[("id", &self.ids.nodes[index])])?;
                    yed::node(&mut self.xml, self.drawing, index)?;
                    self.data(&nodes[index])?;
                    let first = ports.partition_point(|port| port.0 < index);
                    for (_, name) in ports[first..].iter().take_while(|port| port.0 == index) {
                        self.xml.empty("port", &[("name", name)])?;
                    }
                    self.xml.close()?;
                }
                Step::Open(index) => {
                    let id = &self.ids.clusters[index];
                    self.xml.open("node", &[("id", id), ("yfiles.foldertype", "group")])?;
                    yed::group(&mut self.xml, self.drawing, index)?;
                    self.data(&clusters[index])?;
                    self.open_graph(&format!("{id}:"))?;
                    pending.extend([Step::Close; 2]);
                    pending.extend(contents[index + 1].iter().rev());
                }
                Step::Close => self.xml.close()?,
            }
        }
        Ok(())
    }

    /// The ports that edges use, by node.
    fn ports(&self) -> Vec<(usize, &'a str)> {
        let edges = self.drawing.graph.edges.iter().enumerate();
        let ends = edges
            .flat_map(|(index, edge)| [edge.tail, edge.head].into_iter().zip(self.ports_of(index)));
        let mut ports: Vec<_> = ends.filter_map(|(node, port)| Some((node, port?))).collect();
        ports.sort_unstable();
        ports.dedup();
        ports
    }

    fn given(&self, edge: usize) -> Option<&'a EdgeData> {
        self.drawing.graph.data.as_ref()?.edges.get(edge)
    }

    fn ports_of(&self, index: usize) -> [Option<&'a str>; 2] {
        let edge = &self.drawing.diagram.structure.edges[index];
        let attributes = &self.drawing.graph.edges[index].attributes;
        [(0, "tailport", &edge.tail), (1, "headport", &edge.head)].map(|(side, name, end)| {
            let given = self.given(index).and_then(|given| given.ports[side].as_deref());
            given.or(attributes.text(name)).filter(|_| end.cluster.is_none())
        })
    }

    fn edge(&mut self, index: usize, entries: &[Entry]) -> io::Result<()> {
        let edge = &self.drawing.diagram.structure.edges[index];
        let given = self.given(index);
        let [tail_port, head_port] = self.ports_of(index);
        let attributes = [
            ("id", given.and_then(|given| given.id.as_deref())),
            ("source", Some(self.ids.end(&edge.tail))),
            ("target", Some(self.ids.end(&edge.head))),
            ("sourceport", tail_port),
            ("targetport", head_port),
            ("directed", given.filter(|given| given.undirected).map(|_| "false")),
        ];
        self.xml.open("edge", &xml::present(attributes))?;
        yed::edge(&mut self.xml, self.drawing, index)?;
        self.data(entries)?;
        self.xml.close()
    }
}
