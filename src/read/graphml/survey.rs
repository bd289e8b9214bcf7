//! The nodes and edges of one graph at every depth, found before any is built:
//! an edge may come before its nodes, and a node is a group only if it turns out to hold others.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::xml::Element;
use super::yed;
use crate::error::{Error, abridged};
use crate::limits;
use crate::warnings::Warnings;

/// A `<node>`.
pub(super) struct Member<'a> {
    pub element: Element<'a>,
    pub id: &'a str,
    pub parent: Option<usize>,
    /// The members inside it, which follow it directly.
    pub inside: Range<usize>,
    /// A closed folder, which stands for the nodes that it hides.
    pub is_closed: bool,
}

impl Member<'_> {
    pub(super) fn is_group(&self) -> bool {
        !self.inside.is_empty()
    }
}

/// An `<edge>` or a `<hyperedge>`.
pub(super) struct Link<'a> {
    pub element: Element<'a>,
    /// The group in which it is declared.
    pub parent: Option<usize>,
    pub directed: bool,
}

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// In the order of the file.
    pub members: Vec<Member<'a>>,
    pub links: Vec<Link<'a>>,
    /// Whether the graph or any of its edges is directed.
    pub directed: bool,
    /// How many nodes lie in closed folders, and the edges within one folder.
    pub hidden_nodes: usize,
    pub hidden_links: Vec<Element<'a>>,
    by_id: FxHashMap<&'a str, usize>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(graph: Element<'a>, warnings: &mut Warnings) -> Result<Self, Error> {
        let by_default = |graph: Element, outer| {
            graph.attribute("edgedefault").map_or(outer, |text| text != "undirected")
        };
        let mut survey = Self { directed: by_default(graph, true), ..Self::default() };
        // Its author worked inside it, as yEd allows, and did not mean one box.
        let is_alone = graph.children_named("node").nth(1).is_none();
        let is_whole =
            |folder: Element| is_alone && folder.descendants().any(|each| each.name() == "node");
        let mut open = vec![(graph.children(), None, survey.directed)];
        while let Some((children, parent, directed)) = open.last_mut() {
            let (parent, directed) = (*parent, *directed);
            let Some(element) = children.next() else {
                if let Some(parent) = parent {
                    let end = survey.members.len();
                    let group: &mut Member = &mut survey.members[parent];
                    group.inside.end = end;
                }
                open.pop();
                continue;
            };
            let inner = match element.name() {
                "node" if yed::is_closed(element) && !(parent.is_none() && is_whole(element)) => {
                    survey.add_folder(element, parent, directed)?;
                    continue;
                }
                "node" => (Some(survey.add_member(element, parent)?), directed),
                "graph" => (parent, by_default(element, directed)),
                "edge" | "hyperedge" => {
                    survey.add_link(element, parent, directed)?;
                    (parent, directed)
                }
                "locator" => {
                    warnings.add("a GraphML <locator> names another file, which is not read");
                    continue;
                }
                _ => continue,
            };
            open.push((element.children(), inner.0, inner.1));
        }
        for link in std::mem::take(&mut survey.links) {
            let ends =
                ["source", "target"].map(|end| link.element.attribute(end).unwrap_or_default());
            if ends.iter().any(|id| survey.is_hidden(id))
                && survey.find(ends[0]) == survey.find(ends[1])
            {
                survey.hidden_links.push(link.element);
            } else {
                survey.links.push(link);
            }
        }
        Ok(survey)
    }

    fn add_folder(
        &mut self,
        folder: Element<'a>,
        parent: Option<usize>,
        directed: bool,
    ) -> Result<(), Error> {
        let index = self.add_member(folder, parent)?;
        self.members[index].is_closed = true;
        let mut pending: Vec<_> = folder.children().collect();
        pending.reverse();
        while let Some(element) = pending.pop() {
            match element.name() {
                "node" => {
                    self.claim_id(element, index)?;
                    self.hidden_nodes += 1;
                }
                "edge" => self.add_link(element, parent, directed)?,
                "graph" => {}
                _ => continue,
            }
            let first = pending.len();
            pending.extend(element.children());
            pending[first..].reverse();
        }
        Ok(())
    }

    /// Whether this is the id of a node in a closed folder.
    pub(super) fn is_hidden(&self, id: &str) -> bool {
        self.find(id).is_some_and(|member| self.members[member].id != id)
    }

    fn add_member(&mut self, element: Element<'a>, parent: Option<usize>) -> Result<usize, Error> {
        let index = self.members.len();
        limits::NODES.check(index + 1).map_err(|error| element.blame(error))?;
        let (id, inside) = (self.claim_id(element, index)?, index + 1..index + 1);
        self.members.push(Member { element, id, parent, inside, is_closed: false });
        Ok(index)
    }

    fn claim_id(&mut self, element: Element<'a>, member: usize) -> Result<&'a str, Error> {
        let id = element.required("id")?;
        if self.by_id.insert(id, member).is_some() {
            let cause = format!("a second node has the id '{}'", abridged(id, 40));
            return Err(element
                .error(id, &cause)
                .with_hint("ids must differ throughout a graph, nested graphs included"));
        }
        Ok(id)
    }

    fn add_link(
        &mut self,
        element: Element<'a>,
        parent: Option<usize>,
        default: bool,
    ) -> Result<(), Error> {
        limits::EDGES.check(self.links.len() + 1).map_err(|error| element.blame(error))?;
        let directed = match element.name() {
            "edge" => element.flag("directed").unwrap_or(default),
            _ => {
                (element.children()).any(|end| matches!(end.attribute("type"), Some("in" | "out")))
            }
        };
        self.directed |= directed;
        self.links.push(Link { element, parent, directed });
        Ok(())
    }

    pub(super) fn find(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// The member that an attribute of an edge or endpoint names.
    pub(super) fn end(&self, element: Element<'a>, attribute: &str) -> Result<usize, Error> {
        let id = element.required(attribute)?;
        self.find(id).ok_or_else(|| {
            let shown = abridged(id, 40);
            let similar = (self.members.iter())
                .find(|member| member.id.trim().eq_ignore_ascii_case(id.trim()));
            let hint = match similar {
                Some(member) => format!("did you mean '{}'?", abridged(member.id, 40)),
                None => format!("declare it in this graph: <node id=\"{shown}\"/>"),
            };
            (element.error(id, &format!("an edge names the unknown node '{shown}'")))
                .with_hint(hint)
        })
    }
}
