//! `<node>` elements as nodes and, where they hold others, as clusters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Assembly;
use super::keys::Content;
use super::look::{NodeLook, set};
use super::naming;
use super::plain::{NODE_LABELS, Projection, Units};
use super::trace::{Site, coordinates};
use crate::error::Error;
use crate::geometry::{Point, Rect, Size};
use crate::graph::data::{Domain, GroupData, NodeData};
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
    /// Of a table: the subgraph of each lane, by the subgraph around it and the lane.
    pub lanes: FxHashMap<(usize, usize), usize>,
    /// The lanes that have a subgraph.
    pub named_lanes: FxHashSet<usize>,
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
        let members = survey.members.iter().zip(&contents);
        let is_drawn = |content: &Content| {
            content.markup("nodegraphics").or(content.markup("NodeGeometry")).is_some()
        };
        self.data.is_drawing = contents.len() > 1 && contents.iter().all(is_drawn);
        let looks: Vec<_> = members
            .clone()
            .map(|(member, content)| self.look(content, member.is_group()))
            .collect();
        let facts =
            members.map(|(member, content)| (member.id, self.file.facts(content, Domain::Node)));
        let mut names = naming::by_type(&facts.collect::<Vec<_>>());
        let mut used_lanes: FxHashMap<usize, FxHashSet<usize>> = FxHashMap::default();
        let lanes_around = |index: usize| {
            let group = survey.members[index].parent?;
            let table = looks[group].as_deref().filter(|look| look.table.is_some())?;
            Some((group, table, table.lanes_around(looks[index].as_deref())))
        };
        for (group, _, lanes) in (0..looks.len()).filter_map(lanes_around) {
            used_lanes.entry(group).or_default().extend(lanes);
        }
        for (index, content) in contents.into_iter().enumerate() {
            let member = &survey.members[index];
            let outer = member.parent.map(|parent| &self.placed[parent]);
            let mut placed = Placed {
                subgraph: outer.map_or(0, |outer| outer.subgraph),
                depth: outer.map_or(0, |outer| outer.depth + 1),
                ..Placed::default()
            };
            if let Some((group, table, lanes)) = lanes_around(index) {
                placed.depth += lanes.len();
                placed.subgraph = (limits::SUBGRAPH_DEPTH.check(placed.depth))
                    .and_then(|()| self.lane_subgraph(group, table, &lanes))
                    .map_err(|error| member.element.blame(error))?;
            }
            if content.markup("NodeStyle").is_some() {
                self.rewrite("yEd Live styles, written as the nearest of yEd's");
            }
            let look = looks[index].as_deref();
            placed.site = look.and_then(NodeLook::site);
            let added = if member.is_group() {
                let lanes = used_lanes.remove(&index).unwrap_or_default();
                self.add_group(
                    index,
                    content,
                    look.map(|look| (look, lanes)),
                    groups.get(member.id).copied(),
                    &mut placed,
                )
            } else {
                self.add_leaf(index, content, look, names[index].take(), &mut placed)
            };
            added.map_err(|error| member.element.blame(error))?;
            for port in member.element.children_named("port") {
                let content = self.file.keys.content(port, Domain::Node)?;
                if !content.data.is_empty() {
                    self.rewrite("ports written without their data");
                }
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
        let mut projection = Projection::fit(units, &nodes, &edges.collect::<Vec<_>>());
        if units.is_map() {
            let members = self.survey.members.iter().zip(contents).zip(&positions);
            let labels = members.filter_map(|((member, content), position)| {
                let label = self.file.facts(content, Domain::Node).first(&NODE_LABELS);
                Some((position.as_ref()?.0, label.unwrap_or(member.id)))
            });
            projection = projection.parting(labels);
        }
        self.projection = Some((projection, units));
    }

    fn look(&self, content: &Content<'a>, is_group: bool) -> Option<Box<NodeLook>> {
        let file = &*self.file;
        let live = || file.shared.node(content, &file.pictures, &file.losses);
        let drawn = || file.yed().node(content, is_group).or_else(live).map(Box::new);
        file.outline.is_none().then(drawn).flatten()
    }

    /// `name` is the label that its type implies.
    fn add_leaf(
        &mut self,
        index: usize,
        content: Content<'a>,
        look: Option<&NodeLook>,
        name: Option<String>,
        placed: &mut Placed,
    ) -> Result<(), Error> {
        let member = &self.survey.members[index];
        let mut attributes = self.file.attributes(member.element, &content, Domain::Node);
        let facts = self.file.facts(&content, Domain::Node);
        if let Some(look) = look {
            look.dress_node(&mut attributes);
        } else if self.file.outline.is_none() {
            facts.dress_node(&mut attributes);
            let name = name.as_deref().or(member.id.contains(['\\', '&']).then_some(member.id));
            if let (Some(name), None) = (name, attributes.get("label")) {
                attributes.set("label", Value::literal(name));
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
        *slot(&mut self.data.nodes, node) = NodeData {
            graphics: self.file.graphics(&content, "nodegraphics"),
            contents: (member.element.child("graph"))
                .filter(|_| content.markup("nodegraphics").is_some())
                .map(|graph| graph.written()),
            is_closed: member.is_closed,
            group: None,
            data: self.data_to_keep(content.data),
        };
        Ok(())
    }

    /// `known` is the subgraph that a file of ours has for this group. Its look comes with the lanes
    /// that have members.
    fn add_group(
        &mut self,
        index: usize,
        content: Content<'a>,
        look: Option<(&NodeLook, FxHashSet<usize>)>,
        known: Option<usize>,
        placed: &mut Placed,
    ) -> Result<(), Error> {
        limits::SUBGRAPH_DEPTH.check(placed.depth + 1)?;
        placed.subgraph = match known {
            Some(subgraph) => subgraph,
            None => {
                let member = &self.survey.members[index];
                let mut own = self.file.attributes(member.element, &content, Domain::Node);
                if let Some((look, lanes)) = look {
                    look.dress_group(&mut own, &look.labels_beside(&lanes));
                } else if own.get("label").is_none() {
                    own.set("label", Value::literal(member.id));
                }
                self.add_cluster(member.id, placed.subgraph, &own)?
            }
        };
        *slot(&mut self.data.subgraphs, placed.subgraph) = GroupData {
            id: Some(self.survey.members[index].id.into()),
            graphics: self.file.graphics(&content, "nodegraphics"),
            is_table: (content.markup("nodegraphics"))
                .is_some_and(|data| data.descendants().any(|part| part.name() == "Table")),
            is_closed: super::yed::is_closed(self.survey.members[index].element),
            data: content.data,
        };
        Ok(())
    }

    pub(super) fn add_cluster(
        &mut self,
        id: &str,
        parent: usize,
        own: &Attributes,
    ) -> Result<usize, Error> {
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

pub(super) fn slot<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
