//! The labeller: edge labels, end labels, `xlabel`s and titles.
//!
//! A label asks for room ([`Structure::labels`]), is offered places ([`candidates`]) and takes the
//! cheapest ([`Request::cheapest`]). Engines and routers only keep room, and ask in the same way
//! where to keep it. The stage then visits each label once. One that has room leaves it only for a
//! clear gain and within the drawing, because callers such as PlantUML read its position.

pub(crate) mod candidates;
mod cost;
mod obstacles;
#[cfg(test)]
mod tests;

pub(crate) use cost::{Request, Room};
pub(crate) use obstacles::Obstacles;

use self::candidates::{Candidate, Crossing};
use self::cost::CLEAR_GAIN;
use self::obstacles::text_box;
use crate::geometry::{Affine, Point, Rect, Side, Size};
use crate::model::options::{EdgeStyle, Engine, Keep};
use crate::model::structure::{Structure, Title};
use crate::model::{Boxes, EdgeId, Fallback, Label, LabelRole, Layout, PerEdge, Route, Routing};
use crate::parallel;

/// So many of the labels that are covered or struck get a second, wider search.
const MOST_RESCUES: usize = 40;
/// Threads pay for themselves from this many edges.
const PARALLEL_FROM: usize = 300;

/// Gives every label its place, and moves the drawing to the origin.
pub(crate) fn label(structure: &Structure, mut routing: Routing) -> Layout {
    place_labels(structure, &mut routing);
    if structure.options.edge_style == EdgeStyle::None {
        routing.routes.fill(None);
    }
    let mut extent = routing.extent(structure);
    let mut bounds = extent;
    if let Some(title) = structure.title {
        bounds = with_room_for(title, extent, &routing.boxes);
        routing.boxes.labels.set(Label::Graph, title.centre_in(bounds));
    }
    // Given positions stay as they are if they were written with their drawing at the origin.
    let near_origin = [bounds.x0, bounds.y0].iter().all(|at| (-0.5..1.0).contains(at));
    if structure.options.stays_in_place {
        return Layout::new(routing, extent, bounds);
    }
    if structure.options.keep == Keep::Nothing || !near_origin {
        let shift = -bounds.origin().to_vec2();
        routing.transform(Affine::translate(shift));
        (extent, bounds) = (extent + shift, bounds + shift);
    }
    Layout::new(routing, extent, Rect { x0: 0.0, y0: 0.0, ..bounds })
}

fn with_room_for(title: Title, drawing: Rect, boxes: &Boxes) -> Rect {
    /// Keeps the graph's label from reading as that of a cluster.
    const FROM_CLUSTER: f64 = 8.0;
    let clear = boxes.clusters.iter().map(|cluster| cluster.inflate(0.0, FROM_CLUSTER));
    let clear = clear.fold(drawing, |all, cluster| all.union(cluster));
    let wider = drawing.inflate((title.size.width - drawing.width()).max(0.0) / 2.0, 0.0);
    match title.side {
        Side::North => Rect { y1: clear.y1 + title.size.height, ..wider },
        _ => Rect { y0: clear.y0 - title.size.height, ..wider },
    }
}

/// Where a title's room should be made: between two of the `crossings` of its band, which run
/// from the cluster's left border to its right.
pub(crate) fn room_for_title(
    label: Label,
    title: Title,
    cluster: Rect,
    crossings: &[Crossing],
) -> Option<Candidate> {
    let places = candidates::in_band(title, cluster, crossings);
    Some(Request::new(label, title.size).cheapest(places, Room::Unobstructed, f64::INFINITY)?.0)
}

/// Titles go first, since they have least choice, and labels without room last.
fn place_labels(structure: &Structure, routing: &mut Routing) {
    let mut labels: Vec<_> =
        structure.labels().filter(|&(label, _)| label != Label::Graph).collect();
    if labels.is_empty() {
        return;
    }
    let mut labeller = Labeller::new(structure, routing);
    let mut centres = routing.boxes.labels.clone();
    labels.sort_by_cached_key(|&(label, _)| (!label.is_title(), centres.get(label).is_none()));
    for &(label, size) in &labels {
        if let Some(centre) = labeller.place(label, size) {
            labeller.put(label, centre, size);
            centres.set(label, centre);
        }
    }
    if has_curves_between_ranks(structure) {
        labels.retain(|&(label, _)| labeller.is_spoilt(label));
        for &(label, size) in labels.iter().rev().take(MOST_RESCUES) {
            if let Some(centre) = labeller.rescue(label, size) {
                labeller.put(label, centre, size);
                centres.set(label, centre);
            }
        }
        labels.retain(|&(label, _)| labeller.is_spoilt(label));
        let labels = labels.len();
        routing.fallbacks.extend((labels > 0).then_some(Fallback::CrowdedLabels { labels }));
    }
    routing.boxes.labels = centres;
}

/// There, labels are promised a free place, and only the labeller can tell whether they have one.
/// Orthogonal edges make room for them all, and free layouts for none.
fn has_curves_between_ranks(Structure { options, .. }: &Structure) -> bool {
    options.keep == Keep::Nothing
        && matches!(options.engine, Engine::Dot | Engine::LayeredAspect)
        && matches!(options.edge_style, EdgeStyle::Spline | EdgeStyle::Polyline)
}

struct Labeller<'a> {
    structure: &'a Structure,
    /// As the router left them, with the room that was kept.
    boxes: &'a Boxes,
    extent: Rect,
    /// Each edge as a polyline.
    lines: PerEdge<Vec<Point>>,
    obstacles: Obstacles,
}

impl<'a> Labeller<'a> {
    fn new(structure: &'a Structure, routing: &'a Routing) -> Self {
        let (boxes, edges) = (&routing.boxes, &structure.edges);
        let routes = edges.iter().zip(&routing.routes);
        let lines = parallel::map(edges.len() >= PARALLEL_FROM, routes, |(edge, route)| {
            let ends = [edge.tail.node, edge.head.node].map(|node| boxes.nodes[node].center());
            route.as_ref().map_or_else(|| ends.to_vec(), Route::flatten)
        });
        let lines = PerEdge::from(lines);
        let nodes = structure.nodes.keys().filter(|&id| structure.nodes[id].visible);
        let clusters = structure.clusters.keys().filter(|&id| structure.clusters[id].visible);
        let shown = edges.keys().filter(|&id| edges[id].visible && routing.routes[id].is_some());
        let obstacles = Obstacles::new(
            nodes.map(|id| boxes.nodes[id]),
            clusters.map(|id| boxes.clusters[id]),
            shown.map(|id| (id, &lines[id][..])),
        );
        let extent = routing.extent(structure);
        let mut labeller = Self { structure, boxes, extent, lines, obstacles };
        for (label, rect) in boxes.labels.rects(structure) {
            labeller.put(label, rect.center(), rect.size());
        }
        labeller
    }

    /// Puts a label in the way of the others, if it shows.
    fn put(&mut self, label: Label, centre: Point, size: Size) {
        let shows = match label {
            Label::Edge(edge, _) => self.structure.edges[edge].visible,
            Label::Node(node) => self.structure.nodes[node].visible,
            Label::Cluster(_) | Label::Graph => true,
        };
        if shows {
            self.obstacles.put(label, centre, size);
        }
    }

    /// Whether a label is covered or struck, at a place that is not the author's choice.
    fn is_spoilt(&self, label: Label) -> bool {
        let is_dictated = matches!(label, Label::Edge(edge, LabelRole::Tail | LabelRole::Head)
            if self.structure.edges[edge].end_label_offset.is_some());
        !is_dictated && self.obstacles.spoil(label)
    }

    /// A free place for a spoilt label, among more places than at first and beyond the drawing too.
    fn rescue(&self, label: Label, size: Size) -> Option<Point> {
        let (request, room) = (self.request(label, size), Room::Fixed(&self.obstacles));
        let places: Vec<_> = match label {
            _ if !self.is_spoilt(label) => return None,
            Label::Edge(edge, role) => {
                candidates::anywhere_by(&self.lines[edge], role, size).collect()
            }
            Label::Node(node) => {
                candidates::anywhere_around(self.boxes.nodes[node], size).collect()
            }
            Label::Cluster(_) | Label::Graph => return None,
        };
        let free = places
            .into_iter()
            .filter(|place| !self.obstacles.spoil_at(label, text_box(label, place.centre, size)));
        Some(request.cheapest(free, room, f64::INFINITY)?.0.centre)
    }

    /// The label's final centre, unless that is the one it has.
    fn place(&self, label: Label, size: Size) -> Option<Point> {
        let (request, room) = (self.request(label, size), Room::Fixed(&self.obstacles));
        let Some(kept) = self.boxes.labels.get(label) else {
            return Some(
                request.cheapest(self.proposals(label, size), room, f64::INFINITY)?.0.centre,
            );
        };
        let in_room = match label {
            Label::Edge(edge, _) if self.is_given(edge) => return None,
            Label::Edge(edge, role) => self.in_room(edge, role, kept, size),
            _ if self.structure.options.keep == Keep::PositionsAndRoutes => return None,
            _ => [Some(Candidate::at(kept)), None],
        };
        let (kept, cost) = request.cheapest(in_room.into_iter().flatten(), room, f64::INFINITY)?;
        if cost <= CLEAR_GAIN {
            return Some(kept.centre);
        }
        // Among orthogonal edges the room is free, and no gain is worth giving that up.
        let stays_free = self.structure.options.edge_style == EdgeStyle::Ortho
            && !self.obstacles.spoil_at(label, text_box(label, kept.centre, size));
        let others = self.proposals(label, size).into_iter().filter(|place| {
            let text = text_box(label, place.centre, size);
            place.off == 0.0
                && self.extent.contains_rect(text)
                && !(stays_free && self.obstacles.spoil_at(label, text))
        });
        Some(request.cheapest(others, room, cost - CLEAR_GAIN).map_or(kept, |best| best.0).centre)
    }

    fn is_given(&self, edge: EdgeId) -> bool {
        self.structure.options.keep == Keep::PositionsAndRoutes
            && self.structure.edges[edge].given.is_some()
    }

    fn request(&self, label: Label, size: Size) -> Request {
        let (nodes, edges) = (&self.structure.nodes, &self.structure.edges);
        let (inside, outside) = match label {
            Label::Node(node) => (nodes[node].cluster, None),
            Label::Edge(edge, LabelRole::Tail) => (None, edges[edge].tail.cluster),
            Label::Edge(edge, LabelRole::Head) => (None, edges[edge].head.cluster),
            _ => (None, None),
        };
        let [inside, outside] = [inside, outside].map(|id| Some(self.boxes.clusters[id?]));
        Request { label, size, inside, outside }
    }

    /// The kept place, and the same drawn up to a curve that was fitted after the room was kept.
    fn in_room(
        &self,
        edge: EdgeId,
        role: LabelRole,
        at: Point,
        size: Size,
    ) -> [Option<Candidate>; 2] {
        let (line, options) = (&self.lines[edge], &self.structure.options);
        let kept = candidates::by_line(line, at, size);
        let may_stray = role == LabelRole::Middle
            && options.edge_style != EdgeStyle::Ortho
            && !self.structure.edges[edge].is_loop();
        let drawn_up = || candidates::drawn_up(line, kept, size, options.flow.turned(1).axis());
        [may_stray.then(drawn_up).flatten(), Some(kept)]
    }

    fn proposals(&self, label: Label, size: Size) -> Vec<Candidate> {
        match label {
            Label::Edge(edge, LabelRole::Middle | LabelRole::External) => {
                candidates::near_middle(&self.lines[edge], size).collect()
            }
            Label::Edge(edge, role) => {
                let mut line = self.lines[edge].clone();
                if role == LabelRole::Head {
                    line.reverse();
                }
                match self.structure.edges[edge].end_label_offset {
                    Some(offset) => vec![candidates::at_offset(&line, offset)],
                    None => candidates::near_start(&line, size).collect(),
                }
            }
            Label::Node(node) => candidates::around(self.boxes.nodes[node], size).collect(),
            Label::Cluster(id) => {
                let Some(title) = self.structure.clusters[id].title else { return Vec::new() };
                let cluster @ Rect { x0, x1, .. } = self.boxes.clusters[id];
                let band = Rect { x0, x1, ..text_box(label, title.centre_in(cluster), size) };
                let crossings = self.obstacles.crossings(band, 0.0);
                // Where no stretch holds even its text, the title stands where it was asked to.
                let lack = size.width - text_box(label, Point::ZERO, size).width();
                let wanted = Candidate { lack, ..Candidate::at(title.centre_in(cluster)) };
                candidates::in_band(title, cluster, &crossings).chain([wanted]).collect()
            }
            Label::Graph => Vec::new(),
        }
    }
}
