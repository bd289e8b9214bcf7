//! The data of every element, and the typed keys that it needs.
//!
//! Names go first to the user's own data, then to the shown `label` and the coordinates `x` and
//! `y`, and last to DOT's attributes, which take a prefix if theirs is gone.

use std::io;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::label::shown_text;
use super::xml::{Xml, present};
use super::{EDGE_GRAPHICS, Ids, NODE_GRAPHICS};
use crate::diagram::label::LabelLook;
use crate::graph::data::{Datum, Domain, Key, Meaning, as_attributes};
use crate::graph::{Attributes, Graph, Value};
use crate::model::{LabelRole, PerCluster, PerEdge, PerNode};
use crate::read::graphml::native;
use crate::write::View;
use crate::write::text::Put;

pub(super) struct Entry {
    /// The index of its key.
    pub key: usize,
    pub text: Arc<str>,
    /// The text is a whole `<data>` from the input, which holds XML.
    pub is_xml: bool,
}

impl Entry {
    fn plain(key: usize, text: impl Into<Arc<str>>) -> Self {
        Self { key, text: text.into(), is_xml: false }
    }
}

pub(super) struct Entries {
    pub graph: Vec<Entry>,
    pub nodes: PerNode<Vec<Entry>>,
    pub clusters: PerCluster<Vec<Entry>>,
    pub edges: PerEdge<Vec<Entry>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Subject<'a> {
    User(&'a Key),
    /// One of our own keys, with its type.
    Ours(&'static str, &'static str),
    Attribute {
        name: &'a str,
        html: bool,
    },
}

/// What the values of a DOT attribute have all been so far.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Boolean,
    Int,
    Double,
    String,
}

impl Kind {
    fn of(text: &str) -> Self {
        let digits = text.trim_start_matches('-').as_bytes();
        let is_plain = digits.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.')
            && !matches!(digits, [b'0', b'0'..=b'9', ..]);
        match text {
            "true" | "false" => Self::Boolean,
            _ if is_plain && text.parse::<i32>().is_ok() => Self::Int,
            _ if is_plain && text.len() < 17 && text.parse::<f64>().is_ok() => Self::Double,
            _ => Self::String,
        }
    }

    fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Int, Self::Double) | (Self::Double, Self::Int) => Self::Double,
            _ => Self::String,
        }
    }

    fn name(self) -> &'static str {
        ["boolean", "int", "double", "string"][self as usize]
    }
}

struct Declaration<'a> {
    id: String,
    domain: Domain,
    subject: Subject<'a>,
    kind: Kind,
    default: Option<&'a str>,
}

pub(super) struct Keys<'a> {
    graph: &'a Graph,
    declarations: Vec<Declaration<'a>>,
    index: FxHashMap<(Domain, Subject<'a>), usize>,
    /// The names of the user's keys.
    taken: FxHashSet<(Domain, &'a str)>,
    /// By [`Domain`]: what the defaults of the user's keys are read as.
    defaults: [Attributes; 3],
}

impl<'a> Keys<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        let mut keys = Self {
            graph,
            declarations: Vec::new(),
            index: FxHashMap::default(),
            taken: FxHashSet::default(),
            defaults: Default::default(),
        };
        let Some(data) = &graph.data else { return keys };
        for (domain, defaults) in Domain::ALL.into_iter().zip(&*data.defaults) {
            keys.defaults[domain as usize] = as_attributes(defaults);
            for Datum { key, value, .. } in defaults {
                let key = keys.find(domain, Subject::User(key), "");
                keys.declarations[key].default = Some(&value.text);
            }
        }
        let groups = (data.subgraphs.iter().enumerate()).map(|(index, group)| {
            (if index == 0 { Domain::Graph } else { Domain::Node }, &group.data)
        });
        let nodes = data.nodes.iter().map(|node| (Domain::Node, &node.data));
        let edges = data.edges.iter().map(|edge| (Domain::Edge, &edge.data));
        for (domain, data) in groups.chain(nodes).chain(edges) {
            for datum in data {
                keys.find(domain, Subject::User(&datum.key), "");
            }
        }
        if data.nodes.iter().any(|node| node.contents.is_some()) {
            for (_, domain, meaning) in &data.file.keys {
                if let Meaning::User(key) = meaning {
                    keys.find(*domain, Subject::User(key), "");
                }
            }
        }
        keys
    }

    /// The id that a key of the input has now.
    pub(super) fn new_id(&self, id: &str, domain: Domain) -> Option<&str> {
        let keys = &self.graph.data.as_ref()?.file.keys;
        let found = keys.binary_search_by(|key| (&*key.0, key.1).cmp(&(id, domain))).ok()?;
        match &keys[found].2 {
            Meaning::User(key) => Some(self.id(*self.index.get(&(domain, Subject::User(key)))?)),
            Meaning::Graphics if domain == Domain::Edge => Some(EDGE_GRAPHICS),
            Meaning::Graphics => Some(NODE_GRAPHICS),
        }
    }

    pub(super) fn id(&self, key: usize) -> &str {
        &self.declarations[key].id
    }

    /// The key for a subject, whose type now admits `text`.
    fn find(&mut self, domain: Domain, subject: Subject<'a>, text: &str) -> usize {
        let next = self.declarations.len();
        let key = *self.index.entry((domain, subject)).or_insert(next);
        let kind = match subject {
            Subject::Attribute { name, html: false } if !is_wording(name) => Kind::of(text),
            _ => Kind::String,
        };
        if key == next {
            let id = match subject {
                Subject::User(user) => {
                    self.taken.insert((domain, &user.name));
                    format!("d{key}")
                }
                Subject::Ours(id, _) => format!("{id}{}{}", native::QUALIFIER, domain.name()),
                Subject::Attribute { .. } => format!("{}{key}", native::ATTRIBUTE),
            };
            let default = None;
            self.declarations.push(Declaration { id, domain, subject, kind, default });
        }
        self.declarations[key].kind = self.declarations[key].kind.join(kind);
        key
    }

    /// Graphics that are written as stored need no attributes beside them.
    pub(super) fn entries(&mut self, view: &View, ids: &Ids, is_as_stored: bool) -> Entries {
        let (graph, data) = (self.graph, self.graph.data.as_deref());
        let (appearance, structure) = (&view.diagram.appearance, &view.diagram.structure);
        let group_data =
            |index: usize| data.and_then(|data| data.subgraphs.get(index)).map(|group| &group.data);
        let title = appearance.graph.label.as_ref();
        let root =
            self.element(Domain::Graph, group_data(0), title, None, Some(&graph.root().attributes));

        let nodes = graph.nodes.iter().zip(structure.nodes.keys()).map(|(written, node)| {
            let own = data.and_then(|data| data.nodes.get(node.index())).map(|node| &node.data);
            let label = written.attributes.get("label").map(|_| &appearance.nodes[node].label);
            let id = Some(ids.nodes[node].as_str());
            let attributes = (!is_as_stored).then_some(&written.attributes);
            let mut entries = self.element(Domain::Node, own, label, id, attributes);
            let centre = view.layout.nodes[node].center();
            for (id, value) in [(native::X, centre.x), (native::Y, centre.y)] {
                entries.extend(self.ours(Domain::Node, id, "double", &value.to_text()));
            }
            entries
        });
        let nodes = nodes.collect();

        let clusters = (appearance.clusters.iter()).map(|look| {
            self.element(Domain::Node, group_data(look.subgraph), look.label.as_ref(), None, None)
        });
        let clusters = clusters.collect();

        let edges = graph.edges.iter().zip(structure.edges.keys()).map(|(written, edge)| {
            let own = data.and_then(|data| data.edges.get(edge.index())).map(|edge| &edge.data);
            let mut labels = appearance.edges[edge].labels.iter();
            let label =
                labels.find(|label| label.role == LabelRole::Middle).map(|label| &label.label);
            let attributes = (!is_as_stored).then_some(&written.attributes);
            let mut entries = self.element(Domain::Edge, own, label, None, attributes);
            let ends = [&structure.edges[edge].tail, &structure.edges[edge].head];
            for (id, end) in native::ENDS
                .into_iter()
                .zip(ends)
                .filter(|(_, end)| end.cluster.is_some() && !is_as_stored)
            {
                let key = self.find(Domain::Edge, Subject::Ours(id, "string"), "");
                entries.push(Entry::plain(key, ids.nodes[end.node].as_str()));
            }
            entries
        });
        Entries { graph: root, nodes, clusters, edges: edges.collect() }
    }

    /// The user's data, the shown label, and the attributes that the reader would not derive from these.
    fn element(
        &mut self,
        domain: Domain,
        data: Option<&'a Vec<Datum>>,
        label: Option<&LabelLook>,
        id: Option<&str>,
        attributes: Option<&'a Attributes>,
    ) -> Vec<Entry> {
        let data = data.map_or(&[][..], Vec::as_slice);
        let user = |datum: &'a Datum| Entry {
            key: self.find(domain, Subject::User(&datum.key), ""),
            text: datum.xml.as_ref().unwrap_or(&datum.value.text).clone(),
            is_xml: datum.xml.is_some(),
        };
        let mut entries: Vec<_> = data.iter().map(user).collect();
        let mut implied = self.defaults[domain as usize].heir();
        implied.set_all(&as_attributes(data));
        if let Some(text) = label.map(shown_text)
            && let Some(entry) = self.ours(domain, native::LABEL, "string", &text)
        {
            entries.push(entry);
            if id != Some(&text) {
                implied.set("label", Value::literal(&text));
            }
        }
        for (name, value) in attributes.into_iter().flat_map(Attributes::iter) {
            if implied.get(name) != Some(value) {
                let html = value.html;
                let key = self.find(domain, Subject::Attribute { name, html }, &value.text);
                entries.push(Entry::plain(key, value.text.clone()));
            }
        }
        entries
    }

    /// An entry under one of our plain names, unless the user has that name.
    fn ours(
        &mut self,
        domain: Domain,
        id: &'static str,
        kind: &'static str,
        text: &str,
    ) -> Option<Entry> {
        let is_free = !self.taken.contains(&(domain, plain_name(id)));
        is_free.then(|| Entry::plain(self.find(domain, Subject::Ours(id, kind), ""), text))
    }

    pub(super) fn declare(&self, xml: &mut Xml) -> io::Result<()> {
        for declaration in &self.declarations {
            let Declaration { id, domain, .. } = declaration;
            let (name, kind, list) = match declaration.subject {
                Subject::User(key) => (key.name.to_string(), &*key.kind, key.list.as_deref()),
                Subject::Ours(id, kind) => (plain_name(id).to_owned(), kind, None),
                Subject::Attribute { name, html } => {
                    (self.attribute_name(*domain, name, html), declaration.kind.name(), None)
                }
            };
            let attributes =
                [("id", &**id), ("for", domain.name()), ("attr.name", &name), ("attr.type", kind)];
            let attributes = [&attributes[..], &present([("attr.list", list)])].concat();
            match declaration.default {
                None => xml.empty("key", &attributes)?,
                Some(default) => {
                    xml.open("key", &attributes)?;
                    xml.text("default", &[], default)?;
                    xml.close()?;
                }
            }
        }
        let outline = native::OUTLINE;
        xml.empty(
            "key",
            &[("id", outline), ("for", "graphml"), ("attr.name", outline), ("attr.type", "string")],
        )
    }

    fn attribute_name(&self, domain: Domain, name: &str, html: bool) -> String {
        let is_taken = matches!(name, "label" | "x" | "y" | "")
            || self.taken.contains(&(domain, name))
            || [native::ATTRIBUTE, native::HTML].iter().any(|prefix| name.starts_with(prefix));
        match (html, is_taken) {
            (true, _) => [native::HTML, name].concat(),
            (false, true) => [native::ATTRIBUTE, name].concat(),
            (false, false) => name.to_owned(),
        }
    }
}

fn plain_name(id: &'static str) -> &'static str {
    let plain = id.strip_prefix(native::MARKUP).filter(|_| !native::ENDS.contains(&id));
    plain.unwrap_or(id)
}

/// Attributes that are text even where they look like numbers.
fn is_wording(name: &str) -> bool {
    name == "id" || name.ends_with("label") || name.ends_with("tooltip") || name.ends_with("port")
}
