//! `gvpack`: several graphs as one, with their drawings side by side.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagram::{is_cluster, parse_array};
use crate::error::{Error, ErrorKind, abridged};
use crate::geometry::{POINTS_PER_INCH, Point, Rect, Size, Vec2, union_of};
use crate::graph::{Attributes, Graph, Node, Value};
use crate::place::{array, pack};
use crate::write::{ON_GRAPHS, PARTS};

/// The attributes whose values are lists of points.
const POINTS: [&str; 7] = ["pos", "bb", "rects", "lp", "xlp", "head_lp", "tail_lp"];

/// Moves laid-out graphs so that their boxes keep `gap` from each other. `mode` is a `packmode`.
pub fn pack_drawings(graphs: &mut [Graph], mode: &str, gap: f64) -> Result<(), Error> {
    let boxes = graphs.iter().map(bounds).collect::<Result<Vec<_>, _>>()?;
    let sizes: Vec<Size> = boxes.iter().map(Rect::size).collect();
    let corners = match parse_array(mode) {
        Some(array) => {
            let sort_value = |graph: &Graph| graph.attribute("sortv")?.trim().parse().ok();
            let values = graphs.iter().map(|graph| sort_value(graph).unwrap_or(0));
            array::pack(&sizes.iter().copied().zip(values).collect::<Vec<_>>(), gap, array)
        }
        None => pack::pack(&sizes, gap, 1.0),
    };
    let lowest = corners.iter().map(|corner| corner.y).fold(0.0, f64::min);
    let leftmost = corners.iter().map(|corner| corner.x).reduce(f64::min).unwrap_or(0.0);
    for ((graph, rect), corner) in graphs.iter_mut().zip(boxes).zip(corners) {
        let whole = format!("{},{},{},{}", rect.x0, rect.y0, rect.x1, rect.y1);
        graph.subgraphs[0].attributes.set("bb", Value::plain(whole));
        shift(graph, corner - rect.origin() - Vec2::new(leftmost, lowest));
    }
    Ok(())
}

/// The points of an attribute, such as `e,1,2 3,4` or `0,0,54,36`.
fn points(attributes: &Attributes, name: &str) -> Vec<Point> {
    let words = attributes.text(name).unwrap_or_default().split([' ', ';']);
    let points_of = |word: &str| -> Vec<Point> {
        let numbers = word.trim_end_matches('!').split(',').filter_map(|part| part.parse().ok());
        let numbers: Vec<f64> = numbers.collect();
        numbers.as_chunks().0.iter().map(|&[x, y]| Point::new(x, y)).collect()
    };
    words.flat_map(points_of).filter(|point| point.is_finite()).collect()
}

fn around(points: Vec<Point>) -> Option<Rect> {
    union_of(points.into_iter().map(|point| Rect::from_points(point, point)))
}

/// The graph's `bb`, or else the box around its nodes, edges and clusters.
fn bounds(graph: &Graph) -> Result<Rect, Error> {
    let mut parts = Vec::new();
    // `fdp` gives no position to the name of a cluster at the end of an edge.
    let names = graph.subgraphs[1..].iter().filter_map(|subgraph| subgraph.name.as_ref());
    let names: FxHashSet<_> = names.map(|name| &name.text).collect();
    let is_stand_in =
        |node: &Node| node.attributes.text("pos").is_none() && names.contains(&node.name.text);
    for node in graph.nodes.iter().filter(|node| !is_stand_in(node)) {
        let centre = points(&node.attributes, "pos").first().copied().ok_or_else(|| {
            let (node, graph) = (abridged(&node.name.text, 60), graph.name().unwrap_or("%1"));
            Error::new(ErrorKind::Value, format!("node {node} in graph {graph} has no position"))
                .with_hint("lay the graphs out first, as in: dot a.gv b.gv | gvpack")
        })?;
        let inches =
            |name| node.attributes.text(name)?.parse().ok().filter(|n: &f64| n.is_finite());
        let size = Size::new(inches("width").unwrap_or(0.75), inches("height").unwrap_or(0.5));
        parts.push(Rect::from_center_size(centre, size * POINTS_PER_INCH));
    }
    parts.extend(graph.edges.iter().filter_map(|edge| around(points(&edge.attributes, "pos"))));
    parts.extend(graph.subgraphs.iter().filter_map(|each| around(points(&each.attributes, "bb"))));
    Ok(around(points(&graph.root().attributes, "bb")).or(union_of(parts)).unwrap_or_default())
}

/// Drawing operations would be stale, so they go.
fn shift(graph: &mut Graph, offset: Vec2) {
    let subgraphs = graph.subgraphs.iter_mut().map(|subgraph| &mut subgraph.attributes);
    let nodes = graph.nodes.iter_mut().map(|node| &mut node.attributes);
    let edges = graph.edges.iter_mut().map(|edge| &mut edge.attributes);
    for attributes in subgraphs.chain(nodes).chain(edges) {
        PARTS.iter().for_each(|(name, _)| attributes.remove(name));
        for name in POINTS {
            if let Some(text) = attributes.text(name) {
                attributes.set(name, Value::plain(shifted(text, offset)));
            }
        }
    }
}

/// Moves the numbers of a list of points, which are x and y in turn, and keeps all between them.
fn shifted(text: &str, offset: Vec2) -> String {
    let mut moved = String::with_capacity(text.len());
    for word in text.split_inclusive([' ', ';']) {
        let mut offsets = [offset.x, offset.y].into_iter().cycle();
        for part in word.split_inclusive(',') {
            let digits = part.trim_end_matches([',', ' ', ';', '!']);
            match digits.parse::<f64>().ok().and_then(|number| Some(number + offsets.next()?)) {
                // Adding zero turns -0 into 0.
                Some(number) => moved += &((number * 100.0).round() / 100.0 + 0.0).to_string(),
                None => moved += digits,
            }
            moved += &part[digits.len()..];
        }
    }
    moved
}

/// One graph with a subgraph for each of `graphs`, and with the attributes on which they agree.
/// A name that is taken gets `_gv1`, `_gv2` or the like after it. Also tells whether a node's did.
pub fn unite(graphs: &[Graph]) -> Result<(Graph, bool), Error> {
    let mut whole = Graph::empty(graphs.iter().all(|graph| graph.directed));
    if graphs.iter().any(|graph| graph.directed != whole.directed) {
        return Err(Error::new(ErrorKind::Value, "all graphs must be directed or undirected"));
    }
    whole.strict = graphs.iter().all(|graph| graph.strict);
    whole.subgraphs[0].attributes = common_attributes(graphs);
    let mut union = Union { whole, nodes: Names::default(), subgraphs: Names::default() };
    graphs.iter().for_each(|graph| union.add(graph));
    Ok((union.whole, !union.nodes.repeats.is_empty()))
}

fn common_attributes(graphs: &[Graph]) -> Attributes {
    let mut common = Attributes::default();
    for (name, value) in graphs.iter().take(1).flat_map(|graph| graph.root().attributes.iter()) {
        let agrees = |graph: &Graph| graph.root().attributes.get(name) == Some(value);
        if !ON_GRAPHS.contains(&name) && graphs.iter().all(agrees) {
            common.set(name, value.clone());
        }
    }
    let corners = graphs.iter().flat_map(|graph| points(&graph.root().attributes, "bb"));
    if let Some(Rect { x0, y0, x1, y1 }) = around(corners.collect()) {
        common.set("bb", Value::plain(format!("{x0},{y0},{x1},{y1}")));
    }
    common
}

struct Union {
    whole: Graph,
    nodes: Names,
    subgraphs: Names,
}

impl Union {
    fn add(&mut self, graph: &Graph) {
        let whole = &mut self.whole;
        let (nodes, edges, subgraphs) =
            (whole.nodes.len(), whole.edges.len(), whole.subgraphs.len());
        for node in &graph.nodes {
            let (name, mut attributes) = (self.nodes.claim(&node.name), node.attributes.clone());
            // It was measured with its old name.
            let label = attributes.get("label").map_or(r"\N", |label| &label.text);
            if name != node.name && label == r"\N" {
                attributes.set("label", Value::plain(node.name.text.clone()));
            }
            whole.push_node(name, attributes);
        }
        let mut new_names = FxHashMap::default();
        for subgraph in &graph.subgraphs {
            // The graph itself must not turn into a cluster.
            let keeps_name = subgraph.parent.is_some() || !is_cluster(graph, subgraph);
            let old_name = subgraph.name.as_ref().filter(|_| keeps_name);
            let name = old_name.map(|name| self.subgraphs.claim(name));
            if let Some((old, new)) = old_name.zip(name.clone()) {
                new_names.entry(&*old.text).or_insert(new);
            }
            let index =
                whole.push_subgraph(subgraph.parent.map_or(0, |parent| subgraphs + parent), name);
            let copy = &mut whole.subgraphs[index];
            copy.attributes = subgraph.attributes.clone();
            copy.nodes = subgraph.nodes.iter().map(|node| nodes + node).collect();
            copy.edges = subgraph.edges.iter().map(|edge| edges + edge).collect();
        }
        for edge in &graph.edges {
            let mut attributes = edge.attributes.clone();
            for end in ["ltail", "lhead"] {
                if let Some(name) = edge.attributes.text(end).and_then(|old| new_names.get(old)) {
                    attributes.set(end, name.clone());
                }
            }
            whole.push_edge(nodes + edge.tail, nodes + edge.head, attributes);
        }
    }
}

#[derive(Default)]
struct Names {
    taken: FxHashSet<String>,
    /// The last number that each name got.
    repeats: FxHashMap<String, usize>,
}

impl Names {
    fn claim(&mut self, wanted: &Value) -> Value {
        let mut name = wanted.clone();
        while !self.taken.insert(name.text.to_string()) {
            let number = self.repeats.entry(wanted.text.to_string()).or_default();
            *number += 1;
            name = Value::plain(format!("{}_gv{number}", wanted.text));
        }
        name
    }
}
