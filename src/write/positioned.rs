//! A layout as Graphviz's output attributes: `pos`, `bb`, `lp` and the rest.

use super::View;
use super::text::{Decimal, Joined, Put, put};
use super::xdot;
use crate::geometry::{Affine, POINTS_PER_INCH, Point, Rect};
use crate::graph::{Attributes, Graph, Value};
use crate::model::options::{Engine, Keep};
use crate::model::{Label, LabelRole, Route};
use crate::scene::Subject;

/// What a layout and xdot write on the graph and its clusters.
pub(crate) const ON_GRAPHS: [&str; 7] =
    ["bb", "lp", "lwidth", "lheight", "_draw_", "_ldraw_", "xdotversion"];

/// A copy of the graph that states its layout, and nothing of an earlier one.
pub(super) fn graph(view: &View) -> Graph {
    let View { layout, axes, .. } = view;
    let mut graph = view.graph.clone();
    let on = |attributes| Geometry::replacing(attributes, *axes);

    for subgraph in &mut graph.subgraphs {
        let attributes = &mut subgraph.attributes;
        ON_GRAPHS.iter().for_each(|name| attributes.remove(name));
        if attributes.text("layout").is_some_and(is_unknown_to_graphviz) {
            attributes.remove("layout");
        }
    }
    let mut frame = |subgraph: usize, rect, title| {
        let mut frame = Geometry::replacing(&mut graph.subgraphs[subgraph].attributes, *axes);
        frame.set("bb", Some(Corners(rect, *axes)));
        frame.point("lp", layout.labels.get(title));
        let size = view.diagram.structure.label_size(title);
        frame.set("lwidth", size.map(|size| inches(size.width)));
        frame.set("lheight", size.map(|size| inches(size.height)));
    };
    frame(0, layout.bounds, Label::Graph);
    for (cluster, look) in view.diagram.appearance.clusters.iter_enumerated() {
        frame(look.subgraph, layout.clusters[cluster], Label::Cluster(cluster));
    }
    let clusters = view.diagram.cluster_subgraphs().zip(&view.diagram.structure.clusters);
    for (subgraph, _) in clusters.filter(|(_, cluster)| cluster.stored_reach.is_none()) {
        // They are of the box that the cluster had.
        graph.subgraphs[subgraph].attributes.remove("labeloffset");
        graph.subgraphs[subgraph].attributes.remove("_marks");
    }
    for (node, (id, &rect)) in graph.nodes.iter_mut().zip(layout.nodes.iter_enumerated()) {
        let mut node = on(&mut node.attributes);
        if view.diagram.appearance.stand_ins.contains_key(&id) {
            node.point("pos", None);
            continue;
        }
        node.point("pos", Some(rect.center()));
        let size = rect.size() - view.diagram.appearance.nodes[id].overhang;
        node.set("width", Some(inches(size.width)));
        node.set("height", Some(inches(size.height)));
        node.point("xlp", layout.labels.get(Label::Node(id)));
        let fields = view.diagram.appearance.nodes[id].fields();
        let fields: Vec<_> =
            fields.map(|field| Corners(field + rect.center().to_vec2(), *axes)).collect();
        node.set("rects", (!fields.is_empty()).then_some(Joined(&fields, " ")));
    }
    for (edge, (id, route)) in graph.edges.iter_mut().zip(layout.routes.iter_enumerated()) {
        let mut edge = on(&mut edge.attributes);
        edge.set("pos", route.as_ref().map(|route| Spline(route, *axes)));
        for (name, role) in [
            ("lp", LabelRole::Middle),
            ("xlp", LabelRole::External),
            ("head_lp", LabelRole::Head),
            ("tail_lp", LabelRole::Tail),
        ] {
            edge.point(name, layout.labels.get(Label::Edge(id, role)));
        }
        if view.diagram.structure.options.keep != Keep::PositionsAndRoutes {
            for name in ["labeloffset", "xlabeloffset", "headlabeloffset", "taillabeloffset"] {
                edge.attributes.remove(name);
            }
        }
    }
    graph
}

/// The same, but a node that two clusters claim is only in the one in which it is drawn, and so
/// are its edges.
pub(super) fn as_drawn(view: &View) -> Graph {
    let (mut graph, claims) = (graph(view), &view.diagram.appearance.lost_claims);
    let mut lost = vec![Vec::new(); graph.subgraphs.len()];
    claims.iter().for_each(|&(subgraph, node)| lost[subgraph].push(node.index()));
    for (index, subgraph) in graph.subgraphs.iter_mut().enumerate() {
        let inherited = subgraph.parent.map_or(&[][..], |parent| &lost[parent]);
        let is_lost = |node: &mut usize| {
            [inherited, &lost[index]].iter().any(|nodes| nodes.binary_search(node).is_ok())
        };
        let gone: Vec<usize> = subgraph.nodes.extract_if(.., is_lost).collect();
        let stays = |node: usize| gone.binary_search(&node).is_err();
        subgraph
            .edges
            .retain(|&edge| stays(graph.edges[edge].tail) && stays(graph.edges[edge].head));
        lost[index] = gone;
    }
    graph
}

/// A graph of [`as_drawn`] or [`with_operations`] as DOT.
pub(super) fn dot(mut graph: Graph) -> String {
    inherit_geometry(&mut graph);
    super::dot::write(&graph)
}

fn is_unknown_to_graphviz(layout: &str) -> bool {
    use Engine::{Grid, LayeredAspect, Partition, SketchOrtho};
    matches!(Engine::from_name(layout), Some(Grid | LayeredAspect | Partition | SketchOrtho))
}

/// [`as_drawn`], with xdot's attributes too.
pub(super) fn with_operations(view: &View) -> Graph {
    let mut graph = as_drawn(view);
    let root = &mut graph.subgraphs[0].attributes;
    root.set("xdotversion", Value::plain(xdot::VERSION));
    for object in &view.scene().objects {
        let attributes = match object.subject {
            Subject::Graph => &mut graph.subgraphs[0].attributes,
            Subject::Cluster(index) => &mut graph.subgraphs[index].attributes,
            Subject::Node(id) => &mut graph.nodes[id.index()].attributes,
            Subject::Edge(id) => &mut graph.edges[id.index()].attributes,
        };
        for (name, part) in xdot::PARTS {
            let operations =
                xdot::operations(object, part, attributes.text("style").unwrap_or_default());
            if !operations.is_empty() {
                attributes.set(name, Value::plain(xdot::spell(&operations, view.axes)));
            }
        }
    }
    graph
}

/// Spares every subgraph that is no cluster a statement that blanks what its parent passes on.
fn inherit_geometry(graph: &mut Graph) {
    for index in 1..graph.subgraphs.len() {
        let (before, rest) = graph.subgraphs.split_at_mut(index);
        let subgraph = &mut rest[0];
        let named_cluster =
            (subgraph.name.as_ref()).is_some_and(|name| name.text.starts_with("cluster"));
        let is_cluster = named_cluster || subgraph.attributes.get("bb").is_some();
        let parent = &before[subgraph.parent.unwrap_or(0)].attributes;
        for name in ON_GRAPHS {
            if let Some(value) = parent.get(name).filter(|_| !is_cluster || name == "xdotversion") {
                subgraph.attributes.set(name, value.clone());
            }
        }
    }
}

pub(super) fn inches(points: f64) -> Decimal {
    Decimal(points / POINTS_PER_INCH, 4)
}

/// Sets the geometry of one object.
struct Geometry<'a> {
    attributes: &'a mut Attributes,
    axes: Affine,
}

impl<'a> Geometry<'a> {
    fn replacing(attributes: &'a mut Attributes, axes: Affine) -> Self {
        for (name, _) in xdot::PARTS {
            attributes.remove(name);
        }
        Self { attributes, axes }
    }

    fn set(&mut self, name: &str, value: Option<impl Put>) {
        match value {
            Some(value) => self.attributes.set(name, Value::plain(value.to_text())),
            None => self.attributes.remove(name),
        }
    }

    fn point(&mut self, name: &str, point: Option<Point>) {
        self.set(name, point.map(|point| self.axes * point));
    }
}

/// `x0,y0,x1,y1`.
struct Corners(Rect, Affine);

impl Put for Corners {
    fn put(&self, out: &mut String) {
        let Self(rect, axes) = *self;
        put!(out, axes * rect.origin(), ",", axes * Point::new(rect.x1, rect.y1));
    }
}

/// An edge's `pos`.
struct Spline<'a>(&'a Route, Affine);

impl Put for Spline<'_> {
    fn put(&self, out: &mut String) {
        let Self(route, axes) = *self;
        for (mark, tip) in [("s,", route.tail_tip), ("e,", route.head_tip)] {
            if let Some(tip) = tip {
                put!(out, mark, axes * tip, " ");
            }
        }
        put!(out, Joined(route.points.iter().map(|&point| axes * point), " "));
    }
}
