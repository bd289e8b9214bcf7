//! Graphviz's JSON: the positioned graph, one object a line, with or without drawing operations.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::View;
use super::text::{Decimal, Joined, Json, Put, put, spill};
use super::xdot::{self, Operation};
use crate::diagram::Anchor;
use crate::geometry::{Affine, Point};
use crate::graph::{Attributes, Graph, Subgraph};
use crate::model::{EdgeId, NodeId};
use crate::scene::{Figure, Fill, Object, Subject};

/// Members that give the graph's structure. An attribute of the same name must not replace them.
const GRAPH_MEMBERS: &[&str] = &["name", "directed", "strict", "_subgraph_cnt", "objects", "edges"];
const SUBGRAPH_MEMBERS: &[&str] = &["name", "_gvid", "subgraphs", "nodes", "edges"];
const NODE_MEMBERS: &[&str] = &["name", "_gvid"];
const EDGE_MEMBERS: &[&str] = &["_gvid", "tail", "head"];

/// With a view of the drawing, each object has its operations too.
pub(super) fn write(graph: &Graph, view: Option<&View>, sink: &mut dyn Write) -> io::Result<()> {
    let objects = view.iter().flat_map(|view| &view.scene().objects);
    let mut writer = Writer {
        out: String::new(),
        sink,
        graph,
        drawn: objects.map(|object| (object.subject, object)).collect(),
        axes: view.map_or(Affine::IDENTITY, |view| view.axes),
    };
    writer.root()
}

struct Writer<'a> {
    out: String,
    sink: &'a mut dyn Write,
    graph: &'a Graph,
    drawn: FxHashMap<Subject, &'a Object>,
    axes: Affine,
}

impl Writer<'_> {
    fn root(&mut self) -> io::Result<()> {
        let graph = self.graph;
        let (directed, strict) = (graph.directed.to_string(), graph.strict.to_string());
        put!(&mut self.out, "{\"name\":", Json(&name(graph.root(), 0)));
        put!(&mut self.out, ",\"directed\":", directed, ",\"strict\":", strict);
        self.attributes(&graph.root().attributes, GRAPH_MEMBERS, Subject::Graph);
        let subgraphs = graph.subgraphs.len() - 1;
        put!(&mut self.out, ",\"_subgraph_cnt\":", subgraphs);
        self.list("objects", subgraphs + graph.nodes.len(), |writer, id| {
            match id.checked_sub(subgraphs) {
                Some(node) => writer.node(node),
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

    fn node_id(&self, node: usize) -> usize {
        self.graph.subgraphs.len() - 1 + node
    }

    fn subgraph(&mut self, index: usize) {
        let subgraph = &self.graph.subgraphs[index];
        put!(&mut self.out, ",\"name\":", Json(&name(subgraph, index)));
        self.attributes(&subgraph.attributes, SUBGRAPH_MEMBERS, Subject::Cluster(index));
        let children = subgraph.children.iter().map(|child| child - 1).collect();
        let nodes = subgraph.nodes.iter().map(|&node| self.node_id(node)).collect();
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
        self.attributes(&node.attributes, NODE_MEMBERS, Subject::Node(NodeId::from(index)));
    }

    fn edge(&mut self, index: usize) {
        let edge = &self.graph.edges[index];
        let (tail, head) = (self.node_id(edge.tail), self.node_id(edge.head));
        put!(&mut self.out, ",\"tail\":", tail, ",\"head\":", head);
        self.attributes(&edge.attributes, EDGE_MEMBERS, Subject::Edge(EdgeId::from(index)));
    }

    fn attributes(&mut self, attributes: &Attributes, taken: &[&str], subject: Subject) {
        for (name, value) in attributes.iter() {
            if !taken.contains(&name) && (name == "label" || !value.text.is_empty()) {
                put!(&mut self.out, ",", Json(name), ":", Json(&value.text));
            }
        }
        let Some(object) = self.drawn.get(&subject) else {
            return;
        };
        for (name, part) in xdot::PARTS {
            let (operations, axes) = (xdot::operations(object, part), self.axes);
            if !operations.is_empty() {
                let spelt = operations.iter().map(|operation| Spelt(operation, axes));
                put!(&mut self.out, ",\"", name, "\":[", Joined(spelt, ","), "]");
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

/// `[x,y]`.
struct Pair(Point);

impl Put for Pair {
    fn put(&self, out: &mut String) {
        put!(out, "[", self.0, "]");
    }
}

/// An operation as a JSON object.
struct Spelt<'a>(&'a Operation<'a>, Affine);

impl Put for Spelt<'_> {
    fn put(&self, out: &mut String) {
        let Self(operation, axes) = *self;
        out.push_str(r#"{"op":"#);
        match *operation {
            Operation::Dash(dash) => put!(out, r#""S","style":"#, Json(xdot::dash_name(dash))),
            Operation::LineWidth(width) => put!(out, r#""S","style":"setlinewidth("#, width, ")\""),
            Operation::PenColour(colour) => {
                put!(out, r#""c","grad":"none","color":""#, colour, "\"")
            }
            Operation::Fill(fill) => spell_fill(fill, axes, out),
            Operation::Font(font) => {
                put!(out, r#""F","size":"#, font.size, r#","face":"#, Json(&font.name))
            }
            Operation::FontFlags(flags) => put!(out, r#""t","fontchar":"#, flags),
            Operation::Figure { figure, filled } => spell_figure(figure, filled, axes, out),
            Operation::Text(text) => {
                let align = match text.anchor {
                    Anchor::Start => "l",
                    Anchor::Middle => "c",
                    Anchor::End => "r",
                };
                put!(out, r#""T","pt":"#, Pair(axes * text.at), r#","align":"#, Json(align));
                put!(out, r#","width":"#, text.width, r#","text":"#, Json(&text.text));
            }
            Operation::Image(rect, name) => {
                put!(out, r#""I","pos":["#, axes * rect.origin(), ",", rect.width(), ",");
                put!(out, rect.height(), r#"],"name":"#, Json(name));
            }
        }
        out.push('}');
    }
}

fn spell_figure(figure: &Figure, filled: bool, axes: Affine, out: &mut String) {
    let (code, points) = match figure {
        Figure::Ellipse(rect) => {
            put!(out, Json(if filled { "E" } else { "e" }), r#","rect":["#, axes * rect.center());
            return put!(out, ",", rect.width() / 2.0, ",", rect.height() / 2.0, "]");
        }
        Figure::Polygon(points) => (if filled { "P" } else { "p" }, points),
        Figure::Polyline(points) => ("L", points),
        // The opposite of xdot's letters, as in Graphviz.
        Figure::Bezier(points) => (if filled { "B" } else { "b" }, points),
    };
    let pairs = points.iter().map(|&point| Pair(axes * point));
    put!(out, "\"", code, r#"","points":["#, Joined(pairs, ","), "]");
}

fn spell_fill(fill: &Fill, axes: Affine, out: &mut String) {
    out.push_str(r#""C","grad":"#);
    let stops = match fill {
        Fill::Solid(colour) => return put!(out, r#""none","color":""#, colour, "\""),
        Fill::Linear { from, to, stops } => {
            put!(out, r#""linear","p0":"#, Pair(axes * *from), r#","p1":"#, Pair(axes * *to));
            stops
        }
        Fill::Radial { focus, centre, radius, stops } => {
            put!(out, r#""radial","p0":["#, axes * *focus, r#",0],"p1":["#);
            put!(out, axes * *centre, ",", radius, "]");
            stops
        }
    };
    out.push_str(r#","stops":["#);
    for (index, (offset, colour)) in stops.iter().enumerate() {
        put!(out, if index == 0 { "" } else { "," }, r#"{"frac":"#, Decimal(*offset, 4));
        put!(out, r#","color":""#, colour, "\"}");
    }
    out.push(']');
}
