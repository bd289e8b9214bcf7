//! A graph as DOT, which reads back as the same graph here and in Graphviz.
//!
//! Nodes get their attributes at the top level, since networkx looks for them nowhere else. A node
//! without any that an edge names has no statement, unless one is needed to keep the nodes' order.
//! Edges keep their order too, except that a subgraph that was reopened is written in one piece.

use rustc_hash::FxHashSet;

use crate::graph::{Attributes, Contents, Graph, Part, Value};
use crate::read::is_bare;

/// Graphviz 2 cannot scan more than 16,384 bytes of a string at once.
const LONGEST_RUN: usize = 8_000;

/// Indentation stops growing here, so that output stays in proportion to input.
const DEEPEST_INDENT: usize = 16;

/// Attributes that mean something only on the statement of their own node or edge.
const NEVER_DEFAULTS: [&str; 4] = ["key", "pos", "tailport", "headport"];

pub(crate) fn write(graph: &Graph) -> String {
    let mut writer = Writer {
        graph,
        text: String::new(),
        depth: 0,
        node_defaults: shared_defaults(graph.nodes.iter().map(|node| &node.attributes)),
        named: 0,
        edge_defaults: shared_defaults(graph.edges.iter().map(|edge| &edge.attributes)),
        repeated_keys: repeated_keys(graph),
    };
    writer.open(0);
    writer.declaration("node", &writer.node_defaults.clone());
    writer.declaration("edge", &writer.edge_defaults.clone());
    let steps = writer.steps();
    let mut depth = 0;
    let ends_statement = |step: &Step| {
        depth += isize::from(matches!(step, Step::Open(_))) - isize::from(*step == Step::Close);
        depth == 0
    };
    steps.split_inclusive(ends_statement).for_each(|statement| writer.statement(statement));
    (writer.named..graph.nodes.len()).for_each(|node| writer.node(node));
    writer.close();
    writer.text
}

/// A line of the text, other than a node's own statement.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Open(usize),
    Member(usize),
    Edge(usize),
    Close,
}

/// The first object's defaults, as far as every object has a value for them: DOT cannot unset one.
fn shared_defaults<'a>(objects: impl Iterator<Item = &'a Attributes> + Clone) -> Attributes {
    let mut shared = Attributes::default();
    for (name, value) in objects.clone().take(1).flat_map(Attributes::defaults) {
        if !NEVER_DEFAULTS.contains(&name) && objects.clone().all(|each| each.get(name).is_some()) {
            shared.set(name, value.clone());
        }
    }
    shared
}

/// Edges that DOT would merge with an earlier one for their `key`, which in GraphML is mere data.
fn repeated_keys(graph: &Graph) -> FxHashSet<usize> {
    let mut seen = FxHashSet::default();
    let repeats = |&index: &usize| {
        let edge = &graph.edges[index];
        let key = edge.attributes.get("key");
        key.is_some_and(|key| !seen.insert((graph.pair(edge.tail, edge.head), &key.text)))
    };
    (0..graph.edges.len()).filter(repeats).collect()
}

struct Writer<'a> {
    graph: &'a Graph,
    text: String,
    depth: usize,
    node_defaults: Attributes,
    /// How many nodes have been named. They are the first ones.
    named: usize,
    edge_defaults: Attributes,
    repeated_keys: FxHashSet<usize>,
}

impl Writer<'_> {
    fn indent(&mut self) {
        let tabs = std::iter::repeat_n('\t', self.depth.min(DEEPEST_INDENT));
        self.text.extend(tabs);
    }

    fn open(&mut self, index: usize) {
        let graph = self.graph;
        let subgraph = &graph.subgraphs[index];
        self.indent();
        self.text.push_str(match (index, graph.strict, graph.directed) {
            (0, true, true) => "strict digraph ",
            (0, true, false) => "strict graph ",
            (0, false, true) => "digraph ",
            (0, false, false) => "graph ",
            _ if subgraph.name.is_some() => "subgraph ",
            _ => "",
        });
        if let Some(name) = &subgraph.name {
            push_name(&mut self.text, name);
            self.text.push(' ');
        }
        self.text.push_str("{\n");
        self.depth += 1;
        self.declaration("graph", &graph.declared_attributes(index));
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.indent();
        self.text.push_str("}\n");
    }

    fn declaration(&mut self, keyword: &str, attributes: &Attributes) {
        if attributes.iter().next().is_some() {
            self.indent();
            self.text.push_str(keyword);
            end_statement(&mut self.text, attributes.iter());
        }
    }

    fn has_attributes(&self, node: usize) -> bool {
        self.graph.nodes[node].attributes.differing_from(&self.node_defaults).next().is_some()
    }

    /// A subgraph lists its members before its edges, as far as they are older than those that
    /// the edges alone name, and the others at its end.
    fn steps(&self) -> Vec<Step> {
        let (graph, contents) = (self.graph, Contents::of(self.graph));
        let (mut steps, mut waiting) = (Vec::new(), Vec::new());
        for part in contents.walk() {
            match part {
                Part::Open(subgraph) => {
                    let edges = contents.edges[subgraph].iter().map(|&edge| &graph.edges[edge]);
                    let ends = edges.flat_map(|edge| [edge.tail, edge.head]);
                    let implied: FxHashSet<_> =
                        ends.filter(|&end| !self.has_attributes(end)).collect();
                    let members = &contents.nodes[subgraph];
                    let older = members.iter().take_while(|node| !implied.contains(node)).count();
                    steps.push(Step::Open(subgraph));
                    steps.extend(members[..older].iter().copied().map(Step::Member));
                    let rest = members[older..].iter().filter(|node| !implied.contains(node));
                    waiting.push(rest.copied().map(Step::Member).collect::<Vec<_>>());
                }
                Part::Edge(edge) => steps.push(Step::Edge(edge)),
                Part::Close => {
                    steps.extend(waiting.pop().into_iter().flatten().chain([Step::Close]))
                }
            }
        }
        steps
    }

    /// An edge or a subgraph at the top level, with the statements of the nodes that it brings in.
    fn statement(&mut self, steps: &[Step]) {
        let (graph, mut seen) = (self.graph, FxHashSet::default());
        while self.named < graph.nodes.len() && self.has_attributes(self.named) {
            self.node(self.named);
            self.named += 1;
        }
        let mentions = steps.iter().filter_map(|step| match *step {
            Step::Member(node) => Some([node; 2]),
            Step::Edge(edge) => Some([graph.edges[edge].tail, graph.edges[edge].head]),
            Step::Open(_) | Step::Close => None,
        });
        let new: Vec<_> =
            mentions.flatten().filter(|&node| node >= self.named && seen.insert(node)).collect();
        // The youngest nodes, as far as the steps name them in order, need no statement before.
        let end = new.iter().max().map_or(self.named, |last| last + 1);
        let start =
            new.iter().rfold(end, |start, &node| if node + 1 == start { node } else { start });
        (self.named..start).for_each(|node| self.node(node));
        for &step in steps {
            match step {
                Step::Open(subgraph) => self.open(subgraph),
                Step::Member(node) => self.member(node),
                Step::Edge(edge) => self.edge(edge),
                Step::Close => self.close(),
            }
        }
        for node in start..end {
            if self.has_attributes(node) {
                self.node(node);
            }
        }
        self.named = end;
    }

    fn node(&mut self, node: usize) {
        let node = &self.graph.nodes[node];
        self.indent();
        push_name(&mut self.text, &node.name);
        end_statement(&mut self.text, node.attributes.differing_from(&self.node_defaults));
    }

    fn member(&mut self, node: usize) {
        self.indent();
        push_name(&mut self.text, &self.graph.nodes[node].name);
        self.text.push_str(";\n");
    }

    fn edge(&mut self, index: usize) {
        let edge = &self.graph.edges[index];
        let port = |name| match name {
            "tailport" | "headport" => edge.attributes.text(name),
            _ => None,
        };
        self.indent();
        self.end(edge.tail, port("tailport"));
        self.text.push_str(if self.graph.directed { " -> " } else { " -- " });
        self.end(edge.head, port("headport"));
        let renames_key = self.repeated_keys.contains(&index);
        let attributes = (edge.attributes.differing_from(&self.edge_defaults))
            .filter(|(name, _)| port(name).is_none())
            .map(|(name, value)| match name {
                "key" if renames_key => ("_key", value),
                _ => (name, value),
            });
        end_statement(&mut self.text, attributes);
    }

    fn end(&mut self, node: usize, port: Option<&str>) {
        push_name(&mut self.text, &self.graph.nodes[node].name);
        for part in port.into_iter().flat_map(|port| port.splitn(2, ':')) {
            self.text.push(':');
            push_identifier(&mut self.text, part);
        }
    }
}

fn end_statement<'a>(text: &mut String, attributes: impl Iterator<Item = (&'a str, &'a Value)>) {
    let mut listed = false;
    for (name, value) in attributes {
        text.push_str(if listed { ", " } else { " [" });
        push_identifier(text, name);
        text.push('=');
        push_value(text, value);
        listed = true;
    }
    text.push_str(if listed { "];\n" } else { ";\n" });
}

/// networkx finds a node only under the spelling that pydot would give it,
/// which has quotes in a few cases where DOT needs none.
fn push_name(text: &mut String, name: &Value) {
    let plain = name.text.is_ascii() || name.text.chars().all(char::is_alphanumeric);
    if name.html || plain && !name.text.starts_with('-') {
        push_value(text, name);
    } else {
        push_quoted(text, &name.text);
    }
}

fn push_value(text: &mut String, value: &Value) {
    if value.html && has_paired_brackets(&value.text) {
        text.extend(["<", &value.text, ">"]);
    } else {
        push_identifier(text, &value.text);
    }
}

/// Text that fails this would end its HTML string early, or never.
fn has_paired_brackets(text: &str) -> bool {
    let depth = text.bytes().try_fold(0_usize, |depth, byte| match byte {
        b'<' => Some(depth + 1),
        b'>' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

fn push_identifier(text: &mut String, identifier: &str) {
    // Bare, an arrow or a curly quote would be taken for a slip of the author's.
    let has_no_symbol = identifier.chars().all(|c| c.is_ascii() || c.is_alphanumeric());
    if identifier.len() <= LONGEST_RUN && has_no_symbol && is_bare(identifier) {
        text.push_str(identifier);
    } else {
        push_quoted(text, identifier);
    }
}

fn push_quoted(text: &mut String, content: &str) {
    text.push('"');
    let mut run_start = text.len();
    let mut characters = content.chars().peekable();
    while let Some(character) = characters.next() {
        if text.len() - run_start > LONGEST_RUN {
            text.push_str("\\\n");
            run_start = text.len();
        }
        match character {
            '"' => text.push_str("\\\""),
            // DOT cannot spell a lone backslash before a quote, a line break or the end.
            // A label shows two as one.
            '\\' => {
                let escaped = characters.next_if(|next| !matches!(next, '"' | '\n' | '\r'));
                text.extend(['\\', escaped.unwrap_or('\\')]);
            }
            _ => text.push(character),
        }
    }
    text.push('"');
}
