//! `<edge>` elements as edges, and each `<hyperedge>` as a junction with an edge to every endpoint.

use super::keys::Content;
use super::look::{EDGE_LABELS, lightness, set};
use super::nodes::slot;
use super::survey::Link;
use super::trace::{Path, Site, coordinates};
use super::{Assembly, native};
use crate::error::Error;
use crate::geometry::{Point, Vec2};
use crate::graph::data::{Domain, EdgeData};
use crate::graph::{Attributes, Edge, Value};

const PORTS: [&str; 2] = ["tailport", "headport"];
const CLUSTERS: [&str; 2] = ["ltail", "lhead"];
const TAIL: usize = 0;
const HEAD: usize = 1;

impl<'a> Assembly<'a, '_> {
    pub(super) fn add_links(&mut self) -> Result<(), Error> {
        for link in &self.survey.links {
            let content = self.file.keys.content(link.element, Domain::Edge)?;
            let added = match link.element.name() {
                "edge" => self.add_edge(link, content),
                _ => self.add_hyperedge(link, &content),
            };
            added.map_err(|error| link.element.blame(error))?;
        }
        if self.file.outline.is_none() {
            self.suit_page();
        }
        Ok(())
    }

    fn add_edge(&mut self, link: &Link<'a>, content: Content<'a>) -> Result<(), Error> {
        let element = link.element;
        let members = [self.survey.end(element, "source")?, self.survey.end(element, "target")?];
        let ports = ["sourceport", "targetport"].map(|name| element.attribute(name));
        let mut attributes = self.file.attributes(element, &content, Domain::Edge);
        let undirected = self.survey.directed && !link.directed;
        if undirected && attributes.get("dir").is_none() {
            set(&mut attributes, "dir", "none");
        }
        let mut line = None;
        if self.file.outline.is_none() {
            line = self.draw(&content, members, ports, &mut attributes);
        }
        let mut ends = [0; 2];
        for end in [TAIL, HEAD] {
            let stated = content.markup(native::ENDS[end]);
            ends[end] = match stated.and_then(|id| self.builder.graph.find_node(id.text())) {
                Some(node) => node,
                None => {
                    let at = line.map(|line: [Point; 2]| line[end]);
                    self.attach(end, members[end], Some(members[1 - end]), at, &mut attributes)?
                }
            };
            // yEd Live gives every edge ports, which are no more than its geometry.
            if self.file.outline.is_none() && content.markup("EdgeStyle").is_none() {
                set_port(&mut attributes, end, ports[end]);
            }
        }
        let data = EdgeData {
            graphics: self.file.graphics(&content, "edgegraphics"),
            hidden_ends: ["source", "target"].map(|end| {
                element.attribute(end).filter(|id| self.survey.is_hidden(id)).map(Into::into)
            }),
            data: self.data_to_keep(content.data),
            id: element.attribute("id").map(Into::into),
            ports: ports.map(|port| port.map(Into::into)),
            undirected,
        };
        self.push_edge(link, ends, attributes, data)
    }

    fn add_hyperedge(&mut self, link: &Link<'a>, content: &Content<'a>) -> Result<(), Error> {
        let element = link.element;
        let mut shared = self.file.attributes(element, content, Domain::Edge);
        let name = element.attribute("id").unwrap_or("hyperedge");
        let subgraph = link.parent.map_or(0, |group| self.placed[group].subgraph);
        self.rewrite("hyperedges, written as a node with an edge to each end");
        let junction = self.add_point(name, subgraph)?;
        if let Some(label) = shared.get("label").cloned() {
            self.builder.graph.nodes[junction].attributes.set("xlabel", label);
            shared.remove("label");
        }
        for endpoint in element.children_named("endpoint") {
            // As in GraphML's specification, `in` and `out` are seen from the node.
            let kind = endpoint.attribute("type");
            let end = if kind == Some("out") { TAIL } else { HEAD };
            let undirected = self.survey.directed && !matches!(kind, Some("in" | "out"));
            let mut attributes = shared.clone();
            if undirected {
                set(&mut attributes, "dir", "none");
            }
            set_port(&mut attributes, end, endpoint.attribute("port"));
            let mut ends = [junction; 2];
            ends[end] = self.attach(
                end,
                self.survey.end(endpoint, "node")?,
                link.parent,
                None,
                &mut attributes,
            )?;
            let data = EdgeData {
                data: self.file.keys.content(endpoint, Domain::Edge)?.data,
                ..EdgeData::default()
            };
            self.push_edge(link, ends, attributes, data)?;
        }
        Ok(())
    }

    fn push_edge(
        &mut self,
        link: &Link,
        [tail, head]: [usize; 2],
        attributes: Attributes,
        data: EdgeData,
    ) -> Result<(), Error> {
        self.builder.budget.spend_edges(1)?;
        self.builder.budget.spend_copies(&attributes)?;
        let edge = self.builder.graph.push_edge(tail, head, attributes);
        self.data.edges.push(data);
        // In DOT, an edge in a subgraph would draw its ends in with it.
        let subgraph = link.parent.map_or(0, |group| self.placed[group].subgraph);
        if self.builder.holds(subgraph, tail) && self.builder.holds(subgraph, head) {
            self.builder.enrol_edge(edge, subgraph)?;
        }
        Ok(())
    }

    /// The node at one end of an edge. For a group, that is a node inside it, and the edge stops at
    /// the border. DOT has no such edge to something in the same group, so a dot stands for the group then.
    fn attach(
        &mut self,
        end: usize,
        member: usize,
        other: Option<usize>,
        at: Option<Point>,
        attributes: &mut Attributes,
    ) -> Result<usize, Error> {
        let members = &self.survey.members;
        let inside = members[member].inside.clone();
        let placed = &self.placed[member];
        if inside.is_empty()
            || other.is_some_and(|other| other == member || inside.contains(&other))
        {
            if let Some(node) = placed.node {
                return Ok(node);
            }
            let (subgraph, site) = (placed.subgraph, placed.site);
            let node = self.add_point(members[member].id, subgraph)?;
            if let Some(Site { rect, .. }) = site {
                // On the border it would stick out, and the cluster could not keep its box.
                let (at, room) = (at.unwrap_or(rect.center()), rect.inflate(-3.0, -3.0));
                let at = Point::new(at.x.max(room.x0).min(room.x1), at.y.max(room.y0).min(room.y1));
                set(&mut self.builder.graph.nodes[node].attributes, "pos", coordinates(at));
            }
            self.placed[member].node = Some(node);
            slot(&mut self.data.nodes, node).group = Some(members[member].id.into());
            return Ok(node);
        }
        // Edges enter near the top and leave near the bottom. A group's last member is never a group.
        let last = inside.end - 1;
        let first = inside.clone().find(|&inner| !members[inner].is_group());
        let leaf = if end == HEAD { first.unwrap_or(last) } else { last };
        let subgraphs = &mut self.builder.graph.subgraphs;
        if let Some(name) = subgraphs[placed.subgraph].name.clone() {
            attributes.set(CLUSTERS[end], name);
        }
        set(&mut subgraphs[0].attributes, "compound", "true");
        Ok(self.placed[leaf].node.unwrap_or_default())
    }

    /// Adds a small dot, named `name` or as near to that as is free.
    fn add_point(&mut self, name: &str, subgraph: usize) -> Result<usize, Error> {
        let graph = &self.builder.graph;
        let numbered = (graph.nodes.len()..).map(|number| format!("{name}_{number}"));
        let mut names = std::iter::once(name.to_owned()).chain(numbered);
        let name = names.find(|name| graph.find_node(name).is_none()).unwrap_or_default();
        let mut attributes = self.file.defaults[Domain::Node as usize].heir();
        for (name, value) in [("shape", "point"), ("width", "0.07"), ("label", "")] {
            set(&mut attributes, name, value);
        }
        let node = self.builder.add_node(Value::plain(name), attributes)?;
        self.builder.enrol_node(node, subgraph)?;
        Ok(node)
    }

    /// Sets how the edge looked and ran in the tool that wrote it, and gives the ends of its line.
    fn draw(
        &self,
        content: &Content<'a>,
        members: [usize; 2],
        ports: [Option<&str>; 2],
        attributes: &mut Attributes,
    ) -> Option<[Point; 2]> {
        let look = self
            .file
            .yed()
            .edge(content)
            .or_else(|| self.file.shared.edge(content, &self.file.losses));
        let facts = self.file.facts(content, Domain::Edge);
        let mut path = match &look {
            Some(look) => {
                look.dress(attributes, self.survey.directed);

                look.path.clone()
            }
            None => {
                facts.dress_edge(attributes);
                let project = |(projection, _): (super::Projection, _)| {
                    facts.bends().into_iter().map(move |bend| projection.apply(bend))
                };
                let bends = self.projection.into_iter().flat_map(project).collect();
                Path { bends, ..Path::default() }
            }
        };
        let placed = members.map(|member| &self.placed[member]);
        for end in [TAIL, HEAD] {
            if let (Some(Site { rect, .. }), Some(ratio)) =
                (placed[end].site, ports[end].and_then(|port| placed[end].ports.get(port)))
            {
                path.offsets[end] =
                    Vec2::new((ratio.x - 0.5) * rect.width(), (0.5 - ratio.y) * rect.height());
            }
        }
        let sites = placed[TAIL].site.zip(placed[HEAD].site);
        let line = sites.map(|sites| path.visible(sites.into()));
        let ends = line.as_ref().map(|line| [line[0], line[line.len() - 1]]);
        if let Some(look) = &look {
            look.set_labels(attributes, ends.map(Into::into), &self.file.losses);
        }
        // Left to itself, a straight edge meets the true outline, which is known better then than now.
        let is_plain = path.offsets == [Vec2::ZERO; 2]
            && EDGE_LABELS.iter().all(|(_, place)| attributes.get(place).is_none())
            && !members.iter().any(|&member| self.survey.members[member].is_group());
        let is_implied = path.bends.is_empty() && (is_plain || members[TAIL] == members[HEAD]);
        let may_be_covered =
            content.markup("edgegraphics").is_some() && members[TAIL] != members[HEAD];
        if let Some(sites) = sites.filter(|&sites| may_be_covered && path.is_covered(sites.into()))
        {
            // A route of no length hides it in the stored drawing alone.
            set(attributes, "pos", path.pos(vec![sites.1.rect.center()], [false; 2]));
        } else if let Some(line) = line.filter(|_| !is_implied) {
            let default = if self.survey.directed { "forward" } else { "none" };
            let dir = attributes.text("dir").unwrap_or(default);
            let arrows = ["back", "forward"].map(|towards| dir == towards || dir == "both");
            set(attributes, "pos", path.pos(line, arrows));
        }
        ends
    }

    /// A diagram whose lines are all white or pale was meant for a dark page, and one that is mostly
    /// loose boxes was not meant to be a single row. Drawing tools paint edges over nodes.
    fn suit_page(&mut self) {
        let graph = &mut self.builder.graph;
        let is_white = |edge: &Edge| edge.attributes.text("color") == Some("#ffffff");
        let all_white = !graph.edges.is_empty() && graph.edges.iter().all(is_white);
        let is_pale = |edge: &Edge| edge.attributes.text("color").and_then(lightness) > Some(0.85);
        let all_pale = !graph.edges.is_empty() && graph.edges.iter().all(is_pale);
        let was_drawn = self.placed.iter().any(|placed| placed.site.is_some());
        let is_loose = was_drawn && graph.nodes.len() > 2 * graph.edges.len() + 6;
        let root = &mut graph.subgraphs[0].attributes;
        for (wanted, name, value) in [
            (all_white, "bgcolor", "gray55"),
            (all_pale && self.data.is_drawing, "bgcolor", "gray20"),
            (is_loose, "pack", "true"),
            (self.data.is_drawing, "outputorder", "nodesfirst"),
        ] {
            if wanted && root.get(name).is_none() {
                set(root, name, value);
            }
        }
    }
}

/// A port named for a compass point is drawn there. DOT would warn of any other, so that is only kept.
fn set_port(attributes: &mut Attributes, end: usize, port: Option<&str>) {
    let Some(port) = port else { return };
    let compass = match port.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
        "n" | "north" | "top" => "n",
        "s" | "south" | "bottom" => "s",
        "e" | "east" | "right" => "e",
        "w" | "west" | "left" => "w",
        "ne" | "northeast" => "ne",
        "nw" | "northwest" => "nw",
        "se" | "southeast" => "se",
        "sw" | "southwest" => "sw",
        _ => return set(attributes, &format!("_{}", PORTS[end]), port),
    };
    set(attributes, PORTS[end], compass);
}
