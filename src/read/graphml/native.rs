//! What our own GraphML adds so that it reads back as the DOT graph that it came from.
//!
//! Keys are recognised by their ids. Other programs renumber these when they save, and the file is
//! then read like any of theirs, so that what was edited there shows.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::error::Error;
use crate::graph::{Attributes, Value};
use crate::read::builder::Builder;

/// Starts the id of a key that holds a DOT attribute, and its name too if the plain name is taken.
pub(crate) const ATTRIBUTE: &str = "dot.";
/// Starts the name of a key whose values are HTML strings.
pub(crate) const HTML: &str = "html.";
/// Starts the ids of the keys below, which are not the user's data.
pub(crate) const MARKUP: &str = "orthodot.";
/// Comes between such an id and its domain, since one id cannot serve two keys.
pub(crate) const QUALIFIER: char = '-';
/// A node's centre, for other programs.
pub(crate) const X: &str = "orthodot.x";
pub(crate) const Y: &str = "orthodot.y";
/// The text that a label shows.
pub(crate) const LABEL: &str = "orthodot.label";
/// The node at which an edge starts or ends, where GraphML has the group around it.
pub(crate) const ENDS: [&str; 2] = ["orthodot.tail", "orthodot.head"];
/// The subgraphs, which may overlap and so cannot all be nested graphs.
pub(crate) const OUTLINE: &str = "orthodot.subgraphs";

/// The `<subgraph>` elements of a file of ours. The first is the graph itself.
pub(super) struct Outline<'a> {
    root: Element<'a>,
    subgraphs: Vec<Element<'a>>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(data: Element<'a>) -> Option<Self> {
        let mut subgraphs = data.children_named("subgraph");
        let root = subgraphs.next()?;
        let subgraphs = subgraphs.collect();
        Some(Self { root, subgraphs })
    }

    pub(super) fn name(&self) -> Option<Value> {
        text(self.root, "name")
    }

    pub(super) fn is_strict(&self) -> bool {
        self.root.flag("strict") == Some(true)
    }

    /// Whether its graphics are an author's, which we wrote back, and not our own.
    pub(super) fn has_authors_graphics(&self) -> bool {
        self.root.flag("kept") == Some(true)
    }

    /// The ids and names of the nodes in the author's order, if the nesting or the ids hide them.
    pub(super) fn nodes(&self) -> impl Iterator<Item = (&'a str, Value)> {
        let members = self.root.children_named("member");
        members.filter_map(|member| Some((member.attribute("id")?, text(member, "id")?)))
    }

    /// Adds the subgraphs, and tells which one each group stands for.
    pub(super) fn add_subgraphs(
        &self,
        builder: &mut Builder,
    ) -> Result<FxHashMap<&'a str, usize>, Error> {
        let mut groups = FxHashMap::default();
        for (index, &element) in self.subgraphs.iter().enumerate() {
            let parent = element.required("parent")?.parse().ok();
            let parent = (parent.filter(|&parent| parent <= index))
                .ok_or_else(|| element.error("", "a subgraph must come after its parent"))?;
            if builder.subgraph(parent, text(element, "name"))? != index + 1 {
                return Err(element.error("", "a subgraph is declared twice"));
            }
            let mut attributes = Attributes::default();
            for setting in element.children_named("set") {
                let value = text(setting, "value").unwrap_or_else(|| Value::plain(""));
                attributes.set(setting.required("name")?, value);
                crate::limits::ATTRIBUTES.check(attributes.own_count())?;
            }
            builder.budget.spend_attributes(&attributes)?;
            builder.graph.subgraphs[index + 1].attributes.set_all(&attributes);
            groups.extend(element.attribute("group").map(|id| (id, index + 1)));
        }
        Ok(groups)
    }

    /// Puts the nodes and edges in their subgraphs. Those that were since deleted are passed over.
    pub(super) fn enrol(&self, builder: &mut Builder) -> Result<(), Error> {
        for (element, subgraph) in self.subgraphs.iter().zip(1..) {
            for member in element.children_named("member") {
                if let Some(node) = builder.graph.find_node(member.required("id")?) {
                    builder.enrol_node(node, subgraph)?;
                }
            }
        }
        for (element, subgraph) in self.subgraphs.iter().zip(1..) {
            for number in element.attribute("edges").unwrap_or_default().split(' ') {
                if let Ok(index) = number.parse::<usize>()
                    && let Some(edge) = builder.graph.edges.get(index)
                    && builder.holds(subgraph, edge.tail)
                    && builder.holds(subgraph, edge.head)
                {
                    builder.enrol_edge(index, subgraph)?;
                }
            }
        }
        Ok(())
    }
}

fn text(element: Element, attribute: &str) -> Option<Value> {
    let mut value = element.value(element.attribute(attribute)?);
    value.html = element.flag("html") == Some(true);
    Some(value)
}
