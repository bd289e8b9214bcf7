//! Graphviz's `plain` and `plain-ext`: a line for the graph and for each node and edge, in inches.

use std::io::{self, Write};

use super::View;
use super::positioned::inches;
use super::text::{Decimal, Put, put, spill};
use crate::geometry::Point;
use crate::graph::{Attributes, Value};
use crate::model::{EdgeId, Label, LabelRole, NodeId};
use crate::read::{entities, is_bare};

pub(super) fn write(view: &View, with_ports: bool, sink: &mut dyn Write) -> io::Result<()> {
    let (out, bounds) = (&mut String::new(), view.layout.bounds);
    put!(out, "graph ", Decimal(view.scene().page.scale, 5));
    put!(out, " ", inches(bounds.width()), " ", inches(bounds.height()), "\n");
    let stand_ins = &view.diagram.appearance.stand_ins;
    for node in view.layout.nodes.keys().filter(|node| !stand_ins.contains_key(node)) {
        node_line(view, node, out);
        spill(out, sink)?;
    }
    for edge in view.layout.routes.keys() {
        edge_line(view, edge, with_ports, out);
        spill(out, sink)?;
    }
    out.push_str("stop\n");
    sink.write_all(out.as_bytes())
}

fn node_line(view: &View, id: NodeId, out: &mut String) {
    let (node, rect) = (&view.graph.nodes[id.index()], view.layout.nodes[id]);
    let (name, attributes) = (&*node.name.text, &node.attributes);
    put!(out, "node ", Word(name), At(view.axes * rect.center()));
    put!(out, " ", inches(rect.width()), " ", inches(rect.height()), " ");
    let names = [('N', name), ('G', view.graph.name().unwrap_or_default())];
    let is_record = view.diagram.appearance.nodes[id].fields().next().is_some();
    let label = attributes.get("label").unwrap_or(&node.name);
    put!(out, Expanded { label, names: &names, is_record });
    let fill = attributes.text("color").unwrap_or("lightgrey");
    let looks = [("style", "solid"), ("shape", "ellipse"), ("color", "black"), ("fillcolor", fill)];
    end_line(attributes, &looks, out);
}

fn edge_line(view: &View, id: EdgeId, with_ports: bool, out: &mut String) {
    let (graph, layout) = (view.graph, view.layout);
    let edge = &graph.edges[id.index()];
    let [tail, head] = [edge.tail, edge.head].map(|node| &*graph.nodes[node].name.text);
    out.push_str("edge");
    for (name, port) in [(tail, "tailport"), (head, "headport")] {
        put!(out, " ", Word(name));
        if let Some(port) = edge.attributes.text(port).filter(|_| with_ports) {
            put!(out, ":", Word(port));
        }
    }
    let points = layout.routes[id].as_ref().map_or(&[][..], |route| &route.points);
    put!(out, " ", points.len());
    for &point in points {
        put!(out, At(view.axes * point));
    }
    if let (Some(label), Some(centre)) =
        (edge.attributes.get("label"), layout.labels.get(Label::Edge(id, LabelRole::Middle)))
    {
        let title = [tail, if graph.directed { "->" } else { "--" }, head].concat();
        let names =
            [('T', tail), ('H', head), ('E', &title), ('G', graph.name().unwrap_or_default())];
        put!(out, " ", Expanded { label, names: &names, is_record: false }, At(view.axes * centre));
    }
    end_line(&edge.attributes, &[("style", "solid"), ("color", "black")], out);
}

/// Adds each attribute, or its default.
fn end_line(attributes: &Attributes, defaults: &[(&str, &str)], out: &mut String) {
    for &(name, default) in defaults {
        let value = attributes.text(name).unwrap_or(default);
        // Readers expect `#ff0000` and `filled,bold` without quotes.
        if value.contains(|c: char| c.is_whitespace() || c == '"') {
            put!(out, " ", Word(value));
        } else {
            put!(out, " ", value);
        }
    }
    out.push('\n');
}

struct At(Point);

impl Put for At {
    fn put(&self, out: &mut String) {
        put!(out, " ", inches(self.0.x), " ", inches(self.0.y));
    }
}

/// One field: in quotes where DOT would need them, and on one line.
struct Word<'a>(&'a str);

impl Put for Word<'_> {
    fn put(&self, out: &mut String) {
        if is_bare(self.0) {
            return out.push_str(self.0);
        }
        out.push('"');
        let mut characters = self.0.chars().peekable();
        while let Some(character) = characters.next() {
            match character {
                '"' => out.push_str("\\\""),
                '\n' | '\r' => out.push_str("\\n"),
                '\\' => {
                    let escaped = characters.next_if(|next| !matches!(next, '"' | '\n' | '\r'));
                    out.extend(['\\', escaped.unwrap_or('\\')]);
                }
                _ => out.push(character),
            }
        }
        out.push('"');
    }
}

/// A label with the names that `\N` and its like stand for, and with its entities decoded.
struct Expanded<'a> {
    label: &'a Value,
    names: &'a [(char, &'a str)],
    /// Its entities stay, since `&lt;` is not the `<` of a port.
    is_record: bool,
}

impl Put for Expanded<'_> {
    fn put(&self, out: &mut String) {
        let Self { label, names, is_record } = *self;
        if label.html {
            return put!(out, "<", label.text.replace(['\n', '\r'], " "), ">");
        }
        let mut text = String::new();
        let mut characters = label.text.chars();
        while let Some(character) = characters.next() {
            let escaped = (character == '\\').then(|| characters.next()).flatten();
            match names.iter().find(|(letter, _)| Some(*letter) == escaped) {
                Some((_, name)) => text.push_str(name),
                None => text.extend([character].into_iter().chain(escaped)),
            }
        }
        Word(&if is_record { text } else { entities::decode(text) }).put(out);
    }
}
