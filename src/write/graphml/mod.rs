//! A drawing as GraphML, for three kinds of reader at once.
//!
//! networkx, Gephi and their like find typed data, labels and coordinates; yEd finds its graphics;
//! and our own reader finds the DOT graph, whole (see [`native`]).

mod kept;
mod keys;
mod label;
mod outline;
mod pictures;
mod xml;
mod yed;

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::positioned;
use crate::geometry::Rect;
use crate::graph::Graph;
use crate::graph::data::{Data, EdgeData};
use crate::model::options::Keep;
use crate::model::structure::End;
use crate::model::{ClusterId, EdgeId, NodeId, PerCluster, PerNode};
use crate::read::graphml::native;
use crate::warnings::Warnings;
use crate::write::View;
use keys::{Entries, Entry, Keys};
use pictures::Pictures;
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
const RESOURCES: &str = "resources";

pub(super) fn write(view: &View, out: &mut dyn Write, warnings: &mut Warnings) -> io::Result<()> {
    let graph = positioned_graph(view);
    let no_data = Data::default();
    let data = graph.data.as_deref().unwrap_or(&no_data);
    let is_as_stored = is_as_stored(view, data);
    let ids = Ids::new(view, is_as_stored);
    let mut keys = Keys::new(&graph);
    let entries = keys.entries(view, &ids, is_as_stored);

    let mut xml = Xml::new(out)?;
    let namespaces =
        data.file.namespaces.iter().map(|(prefix, uri)| (format!("xmlns:{prefix}"), uri));
    let namespaces: Vec<_> = namespaces.collect();
    let (clashing, further): (Vec<_>, Vec<_>) = (namespaces.iter())
        .map(|(name, uri)| (name.as_str(), uri.as_str()))
        .filter(|declaration| !NAMESPACES.contains(declaration))
        .partition(|(name, _)| NAMESPACES.iter().any(|ours| ours.0 == *name));
    xml.open("graphml", &[&NAMESPACES[..], &further].concat())?;
    for (id, domain) in [(NODE_GRAPHICS, "node"), (EDGE_GRAPHICS, "edge"), (RESOURCES, "graphml")] {
        xml.empty("key", &[("id", id), ("for", domain), ("yfiles.type", id)])?;
    }
    keys.declare(&mut xml)?;
    let mut body = Body {
        view,
        data,
        is_as_stored,
        clashing,
        ids: &ids,
        keys: &keys,
        pictures: Pictures::default(),
        xml,
    };
    body.open_graph(&ids.graph)?;
    body.data(&entries.graph)?;
    body.nodes(&entries)?;
    for (edge, entries) in entries.edges.iter_enumerated() {
        body.edge(edge, entries)?;
    }
    for edge in &data.hidden_edges {
        body.hidden(edge)?;
    }
    let Body { mut xml, pictures, .. } = body;
    xml.close()?;
    match &data.file.resources {
        Some(resources) => xml.around("data", &[("key", RESOURCES)], kept::inside(resources))?,
        None => pictures.write(&mut xml)?,
    }
    warn_of_changes(data, is_as_stored, warnings);
    if !is_as_stored {
        xml.open("data", &[("key", native::OUTLINE)])?;
        outline::write(&mut xml, &graph, view, &ids)?;
    }
    xml.finish()
}

fn warn_of_changes(data: &Data, is_as_stored: bool, warnings: &mut Warnings) {
    let tables = data.subgraphs.iter().filter(|group| group.is_table).count();
    let dots = data.nodes.iter().filter(|node| node.group.is_some()).count();
    let of_layout = [
        ("tables with a new layout, written as nested groups", tables),
        ("groups with edges to their own members, written with a dot for those ends", dots),
    ];
    let always = data.rewritten.iter().map(|(&kind, &count)| (kind, count));
    for (kind, count) in always.chain(of_layout.into_iter().filter(|_| !is_as_stored)) {
        if count > 0 {
            warnings.add(format!("{kind}: {count}"));
        }
    }
}

/// Whether the drawing is the one that yEd stored, so that its graphics need no change and say it all.
fn is_as_stored(view: &View, data: &Data) -> bool {
    let structure = &view.diagram.structure;
    structure.options.keep == Keep::PositionsAndRoutes
        && (data.nodes.len(), data.edges.len()) == (structure.nodes.len(), structure.edges.len())
        && !data.is_ours
        && structure.nodes.iter().all(|node| node.position.is_some())
        && data.nodes.iter().all(|node| node.graphics.is_some() || node.group.is_some())
        && data.subgraphs.iter().all(|group| group.id.is_none() || group.graphics.is_some())
        && !data.nodes.is_empty()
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
    /// The lanes of a table that is written as it was stored have none.
    clusters: PerCluster<Option<String>>,
}

impl Ids {
    fn new(view: &View, is_as_stored: bool) -> Self {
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
        let nodes = graph.nodes.iter().enumerate().map(|(index, node)| {
            let group = || graph.data.as_ref()?.nodes.get(index)?.group.as_deref();
            group().filter(|_| is_as_stored).map_or_else(|| claim(&node.name.text), Into::into)
        });
        let nodes = nodes.collect();
        let clusters = view.diagram.cluster_subgraphs().map(|index| {
            let given =
                (graph.data.as_ref()).and_then(|data| data.subgraphs.get(index)?.id.as_deref());
            let name = graph.subgraphs[index].name.as_ref().map(|name| &*name.text);
            (given.is_some() || !is_as_stored).then(|| claim(given.or(name).unwrap_or("cluster")))
        });
        Self {
            nodes,
            clusters: clusters.collect(),
            graph: graph.name().filter(|name| !name.is_empty()).unwrap_or("G").to_owned(),
        }
    }

    fn end(&self, end: &End) -> &str {
        end.cluster
            .and_then(|cluster| self.clusters[cluster].as_ref())
            .unwrap_or(&self.nodes[end.node])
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
    data: &'a Data,
    is_as_stored: bool,
    /// The input's declarations of prefixes to which we give another meaning.
    clashing: Vec<(&'a str, &'a str)>,
    pictures: Pictures,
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
        entries.iter().try_for_each(|Entry { key, text, is_xml }| {
            let key = [("key", self.keys.id(*key))];
            match is_xml {
                true => self.xml.around(
                    "data",
                    &[&key[..], &self.clashing].concat(),
                    kept::inside(text),
                ),
                false => self.xml.text("data", &key, text),
            }
        })
    }

    /// The author's graphics of a node or a group, which now has this box.
    fn kept_graphics(&mut self, graphics: &str, rect: Rect) -> io::Result<()> {
        let moved = || kept::node_graphics(graphics, &yed::geometry(self.view, rect));
        let xml = if self.is_as_stored { kept::inside(graphics).into() } else { moved()? };
        self.xml.around("data", &[("key", NODE_GRAPHICS)], &xml)
    }

    /// Something in a closed folder.
    fn hidden(&mut self, xml: &str) -> io::Result<()> {
        self.xml.verbatim(&kept::rekeyed(xml, |id, domain| self.keys.new_id(id, domain))?)
    }

    fn node(&mut self, id: NodeId, entries: &[Entry], ports: &[(NodeId, &str)]) -> io::Result<()> {
        let given = self.data.nodes.get(id.index());
        if self.is_as_stored && given.is_some_and(|given| given.group.is_some()) {
            return Ok(());
        }
        let contents = given.and_then(|given| given.contents.as_ref());
        let kind = match given {
            Some(given) if given.is_closed => Some("folder"),
            _ => contents.map(|_| "group"),
        };
        let name = Some(self.ids.nodes[id].as_str());
        self.xml.open("node", &xml::present([("id", name), ("yfiles.foldertype", kind)]))?;
        let size =
            self.view.layout.nodes[id].size() - self.view.diagram.appearance.nodes[id].overhang;
        let rect = Rect::from_center_size(self.view.layout.nodes[id].center(), size);
        match given.and_then(|given| given.graphics.as_ref()) {
            Some(graphics) => self.kept_graphics(graphics, rect)?,
            None => yed::node(&mut self.xml, self.view, id, rect, &mut self.pictures)?,
        }
        self.data(entries)?;
        let first = ports.partition_point(|port| port.0 < id);
        for (_, name) in ports[first..].iter().take_while(|port| port.0 == id) {
            self.xml.empty("port", &[("name", name)])?;
        }
        if let Some(contents) = contents {
            self.hidden(contents)?;
        }
        self.xml.close()
    }

    fn open_group(&mut self, cluster: ClusterId, id: &str, entries: &[Entry]) -> io::Result<()> {
        let given =
            self.data.subgraphs.get(self.view.diagram.appearance.clusters[cluster].subgraph);
        let given = given.filter(|given| self.is_as_stored || !given.is_table && !given.is_closed);
        let kind = if given.is_some_and(|given| given.is_closed) { "folder" } else { "group" };
        self.xml.open("node", &[("id", id), ("yfiles.foldertype", kind)])?;
        match given.and_then(|given| given.graphics.as_ref()) {
            Some(graphics) => self.kept_graphics(graphics, self.view.layout.clusters[cluster])?,
            None => yed::group(&mut self.xml, self.view, cluster)?,
        }
        self.data(entries)?;
        self.open_graph(&format!("{id}:"))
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
        if self.is_as_stored {
            // yEd paints in the order of the file.
            let firsts = structure.cluster_bounds(NodeId::index, usize::min, |_, first| first);
            for steps in &mut contents {
                steps.sort_by_key(|step| match *step {
                    Step::Node(node) => node.index(),
                    Step::Open(cluster) => firsts[cluster],
                    Step::Close => 0,
                });
            }
        }
        let ports = self.ports();
        let mut pending: Vec<_> = contents[0].iter().rev().copied().collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Node(node) => self.node(node, &entries.nodes[node], &ports)?,
                Step::Open(cluster) => {
                    if let Some(id) = &self.ids.clusters[cluster] {
                        self.open_group(cluster, id, &entries.clusters[cluster])?;
                        pending.extend([Step::Close; 2]);
                    }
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
        self.data.edges.get(edge.index())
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
        let hidden = |end: usize| given?.hidden_ends[end].as_deref();
        let attributes = [
            ("id", given.and_then(|given| given.id.as_deref())),
            ("source", hidden(0).or(Some(self.ids.end(&edge.tail)))),
            ("target", hidden(1).or(Some(self.ids.end(&edge.head)))),
            ("sourceport", tail_port),
            ("targetport", head_port),
            ("directed", given.filter(|given| given.undirected).map(|_| "false")),
        ];
        self.xml.open("edge", &xml::present(attributes))?;
        let key = [("key", EDGE_GRAPHICS)];
        match (given.and_then(|given| given.graphics.as_ref()), self.is_as_stored) {
            (Some(graphics), true) => self.xml.around("data", &key, kept::inside(graphics))?,
            (Some(graphics), false) => {
                let path = yed::Course::of(self.view, id).path(self.view);
                self.xml.around("data", &key, &kept::edge_graphics(graphics, &path)?)?;
            }
            (None, true) => {}
            (None, false) => yed::edge(&mut self.xml, self.view, id)?,
        }
        self.data(entries)?;
        self.xml.close()
    }
}
