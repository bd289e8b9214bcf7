//! `<node>` elements as nodes and, where they hold others, as clusters.

use rustc_hash::FxHashMap;

use super::Assembly;
use super::keys::Content;
use super::look::{NodeLook, set};
use super::plain::{Projection, Units};
use super::trace::{Site, coordinates};
use super::yed;
use crate::error::Error;
use crate::geometry::{Point, Rect, Size};
use crate::graph::data::{Domain, GroupData};
use crate::graph::{Attributes, Value};
use crate::limits;

/// What a member of the survey has become.
#[derive(Debug, Clone, Default)]
pub(super) struct Placed {
    /// A group has one only if an edge needs it.
    pub node: Option<usize>,
    /// Its own subgraph if it is a group, or else the one around it.
    pub subgraph: usize,
    pub depth: usize,
    pub site: Option<Site>,
    /// Those of its ports that have a place: 0 to 1 from the left, and from the top.
    pub ports: FxHashMap<Box<str>, Point>,
}

impl<'a> Assembly<'a, '_> {
    pub(super) fn add_members(&mut self, map: Option<Units>) -> Result<(), Error> {
        let survey = self.survey;
        let contents = (0..survey.members.len())
            .map(|index| self.content_of(index))
            .collect::<Result<Vec<_>, _>>()?;
        let mut groups = FxHashMap::default();
        if let Some(outline) = &self.file.outline {
            groups = outline.add_subgraphs(&mut self.builder)?;
            for (id, name) in outline.nodes() {
                let is_leaf =
                    survey.find(id).is_some_and(|index| !survey.members[index].is_group());
                if is_leaf && self.builder.graph.find_node(id).is_none() {
                    self.builder.add_node(name, Attributes::default())?;
                }
            }
        } else {
            self.fit_projection(&contents, map);
        }
        for (index, content) in contents.into_iter().enumerate() {
            let member = &survey.members[index];
            let outer = member.parent.map(|parent| &self.placed[parent]);
            let mut placed = Placed {
                subgraph: outer.map_or(0, |outer| outer.subgraph),
                depth: outer.map_or(0, |outer| outer.depth + 1),
                ..Placed::default()
            };
            let added = if member.is_group() {
                self.add_group(index, content, groups.get(member.id).copied(), &mut placed)
            } else {
                self.add_leaf(index, content, &mut placed)
            };
            added.map_err(|error| member.element.blame(error))?;
            for port in member.element.children_named("port") {
                let content = self.file.keys.content(port, Domain::Node)?;
                if let Some(ratio) = self.file.shared.port_ratio(&content) {
                    placed.ports.insert(port.required("name")?.into(), ratio);
                }
            }
            self.placed.push(placed);
        }
        Ok(())
    }

    /// A node's data, with that of the graph inside it.
    fn content_of(&mut self, index: usize) -> Result<Content<'a>, Error> {
        let element = self.survey.members[index].element;
        let mut content = self.file.keys.content(element, Domain::Node)?;
        for graph in element.children_named("graph") {
            content.absorb(self.file.keys.content(graph, Domain::Graph)?);
            limits::ATTRIBUTES.check(content.data.len())?;
        }
        Ok(content)
    }

    fn fit_projection(&mut self, contents: &[Content], map: Option<Units>) {
        let position = |content| self.file.facts(content, Domain::Node).position();
        let positions: Vec<_> = contents.iter().map(position).collect();
        let Some(&(_, units)) = positions.iter().flatten().next() else {
            return;
        };
        let units = map.filter(|_| !units.is_map()).unwrap_or(units);
        let nodes: Vec<_> = positions.iter().flatten().map(|position| position.0).collect();
        let edges = self.survey.links.iter().filter_map(|link| {
            let end = |name| Some(positions[self.survey.find(link.element.attribute(name)?)?]?.0);
            Some([end("source")?, end("target")?])
        });
        self.projection = Some((Projection::fit(units, &nodes, &edges.collect::<Vec<_>>()), units));
    }

    fn look(&self, content: &Content<'a>) -> Option<NodeLook> {
        let drawn = || yed::node(content).or_else(|| self.file.shared.node(content));
        self.file.outline.is_none().then(drawn).flatten()
    }

    fn add_leaf(
        &mut self,
        index: usize,
        content: Content<'a>,
        placed: &mut Placed,
    ) -> Result<(), Error> {
        let member = &self.survey.members[index];
        let mut attributes = self.file.attributes(member.element, &content, Domain::Node);
        let facts = self.file.facts(&content, Domain::Node);
        if let Some(look) = self.look(&content) {
            look.dress_node(&mut attributes);
            placed.site = look.site();
        } else if self.file.outline.is_none() {
            facts.dress_node(&mut attributes);
            if attributes.get("label").is_none() && member.id.contains(['\\', '&']) {
                attributes.set("label", Value::literal(member.id));
            }
            placed.site =
                self.projection.zip(facts.position()).map(|((projection, _), (at, _))| Site {
                    rect: Rect::from_center_size(
                        projection.apply(at),
                        facts.size().unwrap_or(Size::new(54.0, 36.0)),
                    ),
                    shape: if attributes.text("shape").is_none() { "ellipse" } else { "box" },
                });
        }
        if let Some(site) = placed.site {
            set(&mut attributes, "pos", coordinates(site.rect.center()));
        }
        self.builder.budget.spend_copies(&attributes)?;
        let node = match self.builder.graph.find_node(member.id) {
            Some(node) => node,
            None => {
                self.builder.add_node(member.element.value(member.id), Attributes::default())?
            }
        };
        self.builder.graph.nodes[node].attributes = attributes;
        self.builder.enrol_node(node, placed.subgraph)?;
        placed.node = Some(node);
        *slot(&mut self.data.nodes, node) = self.data_to_keep(content.data);
        Ok(())
    }

    /// `known` is the subgraph that a file of ours has for this group.
    fn add_group(
        &mut self,
        index: usize,
        content: Content<'a>,
        known: Option<usize>,
        placed: &mut Placed,
    ) -> Result<(), Error> {
        limits::SUBGRAPH_DEPTH.check(placed.depth + 1)?;
        placed.subgraph = match known {
            Some(subgraph) => subgraph,
            None => {
                let member = &self.survey.members[index];
                let mut own = self.file.attributes(member.element, &content, Domain::Node);
                if let Some(look) = self.look(&content) {
                    own.remove("label");
                    look.dress_group(&mut own);
                    placed.site = look.site();
                } else if own.get("label").is_none() {
                    own.set("label", Value::literal(member.id));
                }
                if let Some(Site { rect, .. }) = placed.site {
                    let corners = [rect.origin(), Point::new(rect.x1, rect.y1)];
                    set(&mut own, "bb", corners.map(coordinates).join(","));
                }
                self.add_cluster(member.id, placed.subgraph, &own)?
            }
        };
        *slot(&mut self.data.subgraphs, placed.subgraph) =
            GroupData { data: content.data, id: Some(self.survey.members[index].id.into()) };
        Ok(())
    }

    fn add_cluster(&mut self, id: &str, parent: usize, own: &Attributes) -> Result<usize, Error> {
        self.builder.budget.spend_copies(own)?;

        let mut name =
            if id.starts_with("cluster") { id.to_owned() } else { format!("cluster_{id}") };
        while self.builder.has_subgraph(parent, &name)
            || name != id && self.survey.find(&name).is_some()
        {
            name = format!("{name}_{}", self.builder.graph.subgraphs.len());
        }
        let subgraph = self.builder.subgraph(parent, Some(Value::plain(name)))?;
        let [root, outer] =
            [0, parent].map(|index| &self.builder.graph.subgraphs[index].attributes);
        // In DOT a cluster would take on the title and the looks of what is around it.
        let is_outers_own = |&(name, value): &(&str, &Value)| {
            !value.text.is_empty()
                && (root.get(name) != Some(value) || matches!(name, "label" | "URL" | "tooltip"))
        };
        let not_inherited: Vec<_> =
            outer.iter().filter(is_outers_own).map(|(name, _)| name.to_owned()).collect();
        let attributes = &mut self.builder.graph.subgraphs[subgraph].attributes;
        for name in not_inherited {
            set(attributes, &name, "");
        }
        // The defaults of nodes are not those of clusters.
        for (name, value) in own.own() {
            attributes.set(name, value.clone());
        }
        Ok(subgraph)
    }
}

fn slot<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
