//! The page, and the objects on it in painting order.

use super::bridges::Bridges;
use super::canvas::Canvas;
use super::{Figure, Object, Page, Part, Region, Scene, Subject, curves, shapes, theme};
use crate::diagram::appearance::{Focus, OutputOrder, PageSetup, Presence, Tags, Theme};
use crate::diagram::shape::corners;
use crate::diagram::style::Filling;
use crate::diagram::{Colour, Diagram, Pen};
use crate::geometry::{Point, Rect, Size};
use crate::graph::Graph;
use crate::model::structure::Structure;
use crate::model::{ClusterId, EdgeId, Label, Layout, NodeId, PerNode};
use crate::parallel;

/// Threads pay for themselves from this many nodes and edges.
const PARALLEL_FROM: usize = 800;

pub(crate) fn paint(graph: &Graph, diagram: &Diagram, layout: &Layout) -> Scene {
    let look = &diagram.appearance.graph;
    let bridges = look.bridges.then(|| Bridges::new(&diagram.structure, layout));
    let painter = Painter { graph, diagram, layout, bridges };
    let page = page(&diagram.appearance.graph.page, layout);
    let subjects = painter.order();
    let painted =
        parallel::map(subjects.len() >= PARALLEL_FROM, subjects, |subject| match subject {
            Subject::Node(node) => painter.node(node),
            Subject::Edge(edge) => painter.edge(edge),
            _ => None,
        });
    #[expect(clippy::filter_map_identity, reason = "unlike `flatten`, it reuses the memory")]
    let mut objects: Vec<Object> = painted.into_iter().filter_map(|object| object).collect();
    let clusters = layout.clusters.keys().filter_map(|cluster| painter.cluster(cluster));
    objects.splice(..0, painter.background(page.view).into_iter().chain(clusters));
    if look.theme != Theme::Light {
        theme::plan_for_dark(&mut objects, look.background.is_some());
    }
    if look.theme == Theme::Dark {
        theme::darken(&mut objects);
    }
    Scene { page, objects }
}

fn page(setup: &PageSetup, layout: &Layout) -> Page {
    let mut view = layout.bounds.inflate(setup.pad.width, setup.pad.height);
    let mut scale = setup.size.map_or(1.0, |size| {
        let drawn = view.size().max(Size::new(1.0, 1.0));
        let fitting = (size.width / drawn.width).min(size.height / drawn.height);
        if setup.fills_size { fitting } else { fitting.min(1.0) }
    });
    if let Some(viewport) = setup.viewport {
        let centre = match viewport.focus {
            Focus::Centre => view.center(),
            Focus::Point(point) => point,
            Focus::Node(node) => layout.nodes[node].center(),
        };
        scale = viewport.zoom;
        view = Rect::from_center_size(centre, viewport.size / scale);
    }
    Page {
        view,
        scale,
        landscape: setup.landscape,
        dpi: setup.dpi,
        margin: setup.margin,
        stylesheet: setup.stylesheet.clone(),
        paper: setup.paper,
    }
}

struct Painter<'a> {
    graph: &'a Graph,
    diagram: &'a Diagram,
    layout: &'a Layout,
    bridges: Option<Bridges>,
}

impl Painter<'_> {
    /// By default an edge comes as soon as its ends have been painted.
    fn order(&self) -> Vec<Subject> {
        let Structure { nodes, edges, .. } = &self.diagram.structure;
        let all_nodes = nodes.keys().map(Subject::Node);
        let mut by_tail: Vec<EdgeId> = edges.keys().collect();
        by_tail.sort_by_cached_key(|&edge| edges[edge].tail.node);
        let all_edges = by_tail.iter().copied().map(Subject::Edge);
        match self.diagram.appearance.graph.order {
            OutputOrder::NodesFirst => return all_nodes.chain(all_edges).collect(),
            OutputOrder::EdgesFirst => return all_edges.chain(all_nodes).collect(),
            OutputOrder::Interleaved => {}
        }
        let mut painted = PerNode::from(vec![false; nodes.len()]);
        let mut once = |node: NodeId| {
            (!std::mem::replace(&mut painted[node], true)).then_some(Subject::Node(node))
        };
        let mut order = Vec::new();
        let mut waiting = by_tail.into_iter().peekable();
        for node in nodes.keys() {
            order.extend(once(node));
            while let Some(edge) = waiting.next_if(|&edge| edges[edge].tail.node == node) {
                order.extend(once(edges[edge].head.node));
                order.push(Subject::Edge(edge));
            }
        }
        order
    }

    /// `None` if the object is not drawn. `regions` is asked only if it has a link.
    fn canvas(
        &self,
        subject: Subject,
        presence: &Presence,
        tags: Option<&Tags>,
        regions: impl FnOnce() -> Vec<Region>,
    ) -> Option<Canvas> {
        let look = &self.diagram.appearance.graph;
        let layers = match presence {
            Presence::Hidden => return None,
            Presence::Shown => Vec::new(),
            Presence::InLayers(layers) => {
                layers.iter().map(|&layer| look.layers[layer].clone()).collect()
            }
        };
        let object = Object {
            subject,
            title: self.title(subject),
            id: tags.and_then(|tags| tags.id.clone()).unwrap_or_else(|| self.default_id(subject)),
            class: tags.and_then(|tags| tags.class.clone()),
            // A cluster would repeat the graph's, which it inherits.
            comment: (tags.filter(|_| !matches!(subject, Subject::Cluster(_))))
                .and_then(|tags| tags.comment.clone()),
            layers,
            items: Vec::with_capacity(2),
            links: Vec::new(),
        };
        let mut canvas = Canvas { object, part: Part::Body, link: None };
        if let Some(link) = tags.and_then(|tags| tags.link.as_ref()) {
            canvas.open_link(link, "", regions());
        }
        Some(canvas)
    }

    fn title(&self, subject: Subject) -> String {
        let graph = self.graph;
        let name = |node: usize| &*graph.nodes[node].name.text;
        match subject {
            Subject::Graph => graph.name().unwrap_or_default().into(),
            Subject::Cluster(subgraph) => {
                graph.subgraphs[subgraph].name.as_ref().map_or("", |name| &name.text).into()
            }
            Subject::Node(node) => name(node.index()).into(),
            Subject::Edge(edge) => {
                let operator = if graph.directed { "->" } else { "--" };
                let edge = &graph.edges[edge.index()];
                // Of `port:compass`, Graphviz gives only the second.
                let [tail, head] = ["tailport", "headport"].map(|end| {
                    let port =
                        edge.attributes.text(end).and_then(|port| port.splitn(2, ':').last());
                    port.map_or(["", ""], |port| [":", port])
                });
                [name(edge.tail), tail[0], tail[1], operator, name(edge.head), head[0], head[1]]
                    .concat()
            }
        }
    }

    /// The graph's own id, if it has one, comes before those of its objects.
    fn default_id(&self, subject: Subject) -> String {
        let (kind, number) = match subject {
            Subject::Graph => ("graph", 0),
            Subject::Cluster(subgraph) => ("clust", subgraph),
            Subject::Node(node) => ("node", node.index() + 1),
            Subject::Edge(edge) => ("edge", edge.index() + 1),
        };
        match &self.diagram.appearance.graph.tags.id {
            Some(graph) => format!("{graph}_{kind}{number}"),
            None => format!("{kind}{number}"),
        }
    }

    fn background(&self, view: Rect) -> Option<Object> {
        let look = &self.diagram.appearance.graph;
        let mut canvas = self.canvas(Subject::Graph, &Presence::Shown, Some(&look.tags), || {
            vec![Region::Rect(view)]
        })?;
        match look.background.as_ref().unwrap_or(&Filling::Solid(Colour::WHITE)) {
            Filling::Solid(Colour { alpha: 0, .. }) => {}
            filling => {
                canvas.area(Figure::Polygon(corners::of_box(view).into()), Pen::NONE, Some(filling))
            }
        }
        canvas.optional_label(look.label.as_ref(), self.layout.labels.get(Label::Graph));
        Some(canvas.object)
    }

    fn cluster(&self, id: ClusterId) -> Option<Object> {
        let (look, rect) = (&self.diagram.appearance.clusters[id], self.layout.clusters[id]);
        let subject = Subject::Cluster(look.subgraph);
        let mut canvas = self
            .canvas(subject, &look.presence, look.tags.as_deref(), || vec![Region::Rect(rect)])?;
        canvas.area(curves::boxed(rect, look.rounded), look.pen, look.filling.as_ref());
        canvas.band(look, rect);
        let centre = self.layout.labels.get(Label::Cluster(id)).unwrap_or(rect.center());
        canvas.optional_label(look.label.as_ref(), Some(centre));
        Some(canvas.object)
    }

    fn node(&self, id: NodeId) -> Option<Object> {
        let (look, rect) = (&self.diagram.appearance.nodes[id], self.layout.nodes[id]);
        let node = &self.diagram.structure.nodes[id];
        let region = || vec![shapes::region(&node.outline, rect)];
        let mut canvas =
            self.canvas(Subject::Node(id), &look.presence, look.tags.as_deref(), region)?;
        canvas.body(look, rect);
        canvas.dividers(look, node.size, rect);
        canvas.part = Part::Label;
        canvas.label(&look.label, rect.center());
        canvas.optional_label(look.xlabel.as_deref(), self.layout.labels.get(Label::Node(id)));
        Some(canvas.object)
    }

    fn edge(&self, id: EdgeId) -> Option<Object> {
        let look = &self.diagram.appearance.edges[id];
        let route = self.layout.routes[id].as_ref().filter(|route| route.points.len() >= 4);
        let regions = || {
            let line: Vec<Point> = route.map(|route| route.flatten()).unwrap_or_default();
            let reach = (look.pen.width / 2.0).max(2.0);
            let strip = (line.len() > 1).then(|| Region::Polygon(curves::strip(&line, |_| reach)));
            strip.into_iter().collect()
        };
        let mut canvas =
            self.canvas(Subject::Edge(id), &look.presence, look.tags.as_deref(), regions)?;
        if let Some(route) = route {
            canvas.route(look, route, self.layout.junctions_of(id), self.bridges.as_ref());
        }
        canvas.edge_labels(look, self.layout, id);
        Some(canvas.object)
    }
}
