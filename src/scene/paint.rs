//! The page, and the objects on it in painting order.

use super::canvas::Canvas;
use super::{Colour, Figure, Object, Page, Part, Pen, Region, Scene, Subject, curves, shapes};
use crate::diagram::Diagram;
use crate::diagram::appearance::{Focus, OutputOrder, PageSetup, Presence, Tags};
use crate::diagram::shape::corners;
use crate::diagram::style::Filling;
use crate::geometry::{Point, Rect, Size};
use crate::graph::Graph;
use crate::model::Label;
use crate::model::Layout;

pub(crate) fn paint(graph: &Graph, diagram: &Diagram, layout: &Layout) -> Scene {
    let painter = Painter { graph, diagram, layout };
    let page = page(&diagram.appearance.graph.page, layout);
    let mut objects =
        Vec::with_capacity(1 + layout.clusters.len() + layout.nodes.len() + layout.routes.len());
    objects.extend(painter.background(page.view));
    objects.extend((0..layout.clusters.len()).filter_map(|cluster| painter.cluster(cluster)));
    objects.extend(painter.order().into_iter().filter_map(|subject| match subject {
        Subject::Node(node) => painter.node(node),
        Subject::Edge(edge) => painter.edge(edge),
        _ => None,
    }));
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
    }
}

struct Painter<'a> {
    graph: &'a Graph,
    diagram: &'a Diagram,
    layout: &'a Layout,
}

impl Painter<'_> {
    /// By default an edge comes as soon as its ends have been painted.
    fn order(&self) -> Vec<Subject> {
        let edges = &self.graph.edges;
        let all_nodes = (0..self.graph.nodes.len()).map(Subject::Node);
        let mut by_tail: Vec<usize> = (0..edges.len()).collect();
        by_tail.sort_by_cached_key(|&edge| edges[edge].tail);
        let all_edges = by_tail.iter().copied().map(Subject::Edge);
        match self.diagram.appearance.graph.order {
            OutputOrder::NodesFirst => return all_nodes.chain(all_edges).collect(),
            OutputOrder::EdgesFirst => return all_edges.chain(all_nodes).collect(),
            OutputOrder::Interleaved => {}
        }
        let mut painted = vec![false; self.graph.nodes.len()];
        let mut once = |node: usize| {
            (!std::mem::replace(&mut painted[node], true)).then_some(Subject::Node(node))
        };
        let mut order = Vec::new();
        let mut waiting = by_tail.into_iter().peekable();
        for node in 0..self.graph.nodes.len() {
            order.extend(once(node));
            while let Some(edge) = waiting.next_if(|&edge| edges[edge].tail == node) {
                order.extend(once(edges[edge].head));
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
            Subject::Node(node) => name(node).into(),
            Subject::Edge(edge) => {
                let operator = if graph.directed { "->" } else { "--" };
                [name(graph.edges[edge].tail), operator, name(graph.edges[edge].head)].concat()
            }
        }
    }

    /// The graph's own id, if it has one, comes before those of its objects.
    fn default_id(&self, subject: Subject) -> String {
        let (kind, number) = match subject {
            Subject::Graph => ("graph", 0),
            Subject::Cluster(subgraph) => ("clust", subgraph),
            Subject::Node(node) => ("node", node + 1),
            Subject::Edge(edge) => ("edge", edge + 1),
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

    fn cluster(&self, index: usize) -> Option<Object> {
        let (look, rect) = (&self.diagram.appearance.clusters[index], self.layout.clusters[index]);
        let subject = Subject::Cluster(look.subgraph);
        let mut canvas = self
            .canvas(subject, &look.presence, look.tags.as_deref(), || vec![Region::Rect(rect)])?;
        canvas.area(curves::boxed(rect, look.rounded), look.pen, look.filling.as_ref());
        canvas.optional_label(look.label.as_ref(), self.layout.labels.get(Label::Cluster(index)));
        Some(canvas.object)
    }

    fn node(&self, index: usize) -> Option<Object> {
        let (look, rect) = (&self.diagram.appearance.nodes[index], self.layout.nodes[index]);
        let node = &self.diagram.structure.nodes[index];
        let region = || vec![shapes::region(&node.outline, rect)];
        let mut canvas =
            self.canvas(Subject::Node(index), &look.presence, look.tags.as_deref(), region)?;
        canvas.body(look, rect);
        canvas.dividers(look, node.size, rect);
        canvas.part = Part::Label;
        canvas.label(&look.label, rect.center());
        canvas.optional_label(look.xlabel.as_deref(), self.layout.labels.get(Label::Node(index)));
        Some(canvas.object)
    }

    fn edge(&self, index: usize) -> Option<Object> {
        let look = &self.diagram.appearance.edges[index];
        let route = self.layout.routes[index].as_ref().filter(|route| route.points.len() >= 4);
        let regions = || {
            let line: Vec<Point> = route.map(|route| route.flatten()).unwrap_or_default();
            let reach = (look.pen.width / 2.0).max(2.0);
            let strip = (line.len() > 1).then(|| Region::Polygon(curves::strip(&line, |_| reach)));
            strip.into_iter().collect()
        };
        let mut canvas =
            self.canvas(Subject::Edge(index), &look.presence, look.tags.as_deref(), regions)?;
        if let Some(route) = route {
            canvas.route(look, route);
        }
        canvas.edge_labels(look, self.layout, index);
        Some(canvas.object)
    }
}
