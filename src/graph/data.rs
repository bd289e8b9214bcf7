//! The typed data of a GraphML file, kept beside the attributes so that it can be written back.

use std::sync::Arc;

use super::{Attributes, Value};

/// Graphviz attributes whose names, in someone's data, hardly ever mean what Graphviz takes them for:
/// a person's `height` is not a node's, in inches. In ascending order.
const EVERYDAY_WORDS: [&str; 51] = [
    "area",
    "aspect",
    "bb",
    "center",
    "charset",
    "class",
    "cluster",
    "comment",
    "compound",
    "constraint",
    "dim",
    "distortion",
    "dpi",
    "group",
    "height",
    "id",
    "image",
    "key",
    "landscape",
    "layer",
    "layers",
    "layout",
    "len",
    "levels",
    "lp",
    "margin",
    "mode",
    "model",
    "ordering",
    "orientation",
    "pack",
    "pad",
    "page",
    "pin",
    "rank",
    "ratio",
    "regular",
    "resolution",
    "root",
    "rotate",
    "rotation",
    "scale",
    "sep",
    "sides",
    "size",
    "skew",
    "start",
    "stylesheet",
    "target",
    "viewport",
    "width",
];

/// Nodes, edges and subgraphs have the indices that they have in the graph; later ones have no data.
#[derive(Debug, Default)]
pub(crate) struct Data {
    /// By [`Domain`].
    pub defaults: Arc<[Vec<Datum>; 3]>,
    pub nodes: Vec<Vec<Datum>>,
    pub edges: Vec<EdgeData>,
    pub subgraphs: Vec<GroupData>,
}

#[derive(Debug, Default)]
pub(crate) struct GroupData {
    pub data: Vec<Datum>,
    pub id: Option<Box<str>>,
}

#[derive(Debug, Default)]
pub(crate) struct EdgeData {
    pub data: Vec<Datum>,
    pub id: Option<Box<str>>,
    /// At the source and at the target.
    pub ports: [Option<Box<str>>; 2],
    /// It has no direction, in a graph where others have one.
    pub undirected: bool,
}

/// What a key is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Domain {
    Graph,
    Node,
    Edge,
}

impl Domain {
    pub(crate) const ALL: [Self; 3] = [Self::Graph, Self::Node, Self::Edge];

    pub(crate) fn name(self) -> &'static str {
        ["graph", "node", "edge"][self as usize]
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub name: Arc<str>,
    /// `attr.type`.
    pub kind: Box<str>,
    /// Neo4j's `attr.list`.
    pub list: Option<Box<str>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Datum {
    pub key: Arc<Key>,
    pub value: Value,
}

/// Data as attributes of the same names. What Graphviz would misread gets `_` before its name.
pub(crate) fn as_attributes(data: &[Datum]) -> Attributes {
    let mut attributes = Attributes::default();
    for Datum { key, value } in data {
        let text = value.text.trim();
        let number = || text.parse::<f64>().ok();
        let applies = match &*key.name {
            "label" | "xlabel" | "headlabel" | "taillabel" | "tooltip" => {
                if !text.is_empty() {
                    attributes.set_shared(key.name.clone(), Value::literal(text));
                }
                continue;
            }
            "weight" => number().is_some_and(|weight| weight > 0.0 && weight <= 1000.0),
            "color" | "shape" | "style" => number().is_none(),
            "pos" => text.contains(',') && !text.starts_with(['(', '[']),
            name => EVERYDAY_WORDS.binary_search(&name).is_err(),
        };
        if applies {
            attributes.set_shared(key.name.clone(), value.clone());
        } else {
            attributes.set(&format!("_{}", key.name), value.clone());
        }
    }
    attributes
}
