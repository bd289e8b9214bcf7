//! The typed data of a GraphML file, kept beside the attributes so that it can be written back.

use std::collections::BTreeMap;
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
    pub nodes: Vec<NodeData>,
    pub edges: Vec<EdgeData>,
    pub subgraphs: Vec<GroupData>,
    /// The file had a place and a look for every node.
    pub is_drawing: bool,
    /// We wrote the file, so its attributes and not its graphics say what is drawn.
    pub is_ours: bool,
    pub file: Arc<FileData>,
    /// The edges within closed folders, as they are written.
    pub hidden_edges: Vec<Arc<str>>,
    /// What is not written back as it was, by kind, and how many.
    pub rewritten: BTreeMap<&'static str, usize>,
}

/// What the XML that is kept as it is written refers to.
#[derive(Debug, Default)]
pub(crate) struct FileData {
    /// By prefix.
    pub namespaces: BTreeMap<String, String>,
    /// The `<data>` that holds yEd's pictures.
    pub resources: Option<Arc<str>>,
    /// By id, in order.
    pub keys: Vec<(Box<str>, Domain, Meaning)>,
}

/// What a key is for.
#[derive(Debug, Clone)]
pub(crate) enum Meaning {
    User(Arc<Key>),
    Graphics,
}

#[derive(Debug, Default)]
pub(crate) struct NodeData {
    pub data: Vec<Datum>,
    /// The `<data>` that holds its look in yEd, as it is written.
    pub graphics: Option<Arc<str>>,
    /// The `<graph>` of a closed folder, or of an empty group.
    pub contents: Option<Arc<str>>,
    pub is_closed: bool,
    /// The id of the group that it stands for, if it is only the end of an edge.
    pub group: Option<Box<str>>,
}

#[derive(Debug, Default)]
pub(crate) struct GroupData {
    pub data: Vec<Datum>,
    pub id: Option<Box<str>>,
    pub graphics: Option<Arc<str>>,
    /// The clusters inside it that have no id are its lanes.
    pub is_table: bool,
    /// A closed folder that is drawn open.
    pub is_closed: bool,
}

#[derive(Debug, Default)]
pub(crate) struct EdgeData {
    pub data: Vec<Datum>,
    pub id: Option<Box<str>>,
    /// At the source and at the target.
    pub ports: [Option<Box<str>>; 2],
    /// It has no direction, in a graph where others have one.
    pub undirected: bool,
    pub graphics: Option<Arc<str>>,
    /// The ids of its ends, where they lie in closed folders.
    pub hidden_ends: [Option<Box<str>>; 2],
}

/// What has the data of a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// Its `<data>` as it is written, if that holds XML. The value is then its text.
    pub xml: Option<Arc<str>>,
}

/// Data as attributes of the same names. What Graphviz would misread gets `_` before its name.
pub(crate) fn as_attributes(data: &[Datum]) -> Attributes {
    let mut attributes = Attributes::default();
    for Datum { key, value, xml } in data {
        if let Some(inner) = xml.as_ref().and_then(|xml| xml.split_once('>')?.1.rsplit_once('<')) {
            attributes.set(&format!("_{}_xml", key.name), Value::plain(inner.0.trim()));
        }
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
