//! Places the labels and titles for which no engine reserved room.
//!
//! Each takes the best of a list of places near its owner, given what lies there already.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::geometry::{Affine, Side};
use crate::geometry::{
    Point, Rect, Size, Vec2, angle_of, direction, envelope, interiors_meet, segment_enters,
    stretch_inside,
};
use crate::model::options::{EdgeStyle, Keep};
use crate::model::structure::{EndLabelOffset, Structure, Title};
use crate::model::{Label, LabelRole, Layout, Route, Routing};
use crate::sort::SortByNumber;

/// Between a label and the line or node that it names.
const CLEARANCE: f64 = 2.0;
const COVERS_BOX: f64 = 1000.0;
const COVERS_EDGE: f64 = 40.0;
const COVERS_BORDER: f64 = 15.0;
/// Long lines are indexed in pieces, so that their boxes stay tight.
const PIECE_LENGTH: f64 = 200.0;

#[derive(Clone, Copy)]
enum Obstacle {
    Box(Rect),
    Edge(Point, Point),
    Border(Point, Point),
}

type Entry = GeomWithData<Rectangle<[f64; 2]>, Obstacle>;

/// A centre for a label, and what it costs to be there rather than at the first choice.
type Candidate = (Point, f64);

struct Obstacles(RTree<Entry>);

/// Gives every label its place, and moves the drawing to the origin.
pub(crate) fn label(structure: &Structure, mut routing: Routing) -> Layout {
    place_titles(structure, &mut routing);
    place_labels(structure, &mut routing);
    if structure.options.edge_style == EdgeStyle::None {
        routing.routes.fill(None);
    }
    let mut extent = routing.extent(structure);
    let mut bounds = extent;
    if let Some(title) = structure.title {
        bounds = with_room_for(title, extent);
        routing.boxes.labels.set(Label::Graph, title.centre_in(bounds));
    }
    // Given positions stay as they are if they were written with their drawing at the origin.
    let near_origin = bounds.x0.abs().max(bounds.y0.abs()) < 1.0;
    if structure.options.keep == Keep::Nothing || !near_origin {
        let shift = -bounds.origin().to_vec2();
        routing.transform(Affine::translate(shift));
        (extent, bounds) = (extent + shift, bounds + shift);
    }
    Layout::new(routing, extent, Rect { x0: 0.0, y0: 0.0, ..bounds })
}

fn with_room_for(title: Title, drawing: Rect) -> Rect {
    let wider = drawing.inflate((title.size.width - drawing.width()).max(0.0) / 2.0, 0.0);
    match title.side {
        Side::North => Rect { y1: wider.y1 + title.size.height, ..wider },
        _ => Rect { y0: wider.y0 - title.size.height, ..wider },
    }
}

/// Places every label of an edge or a node that has no place yet.
fn place_labels(structure: &Structure, routing: &mut Routing) {
    let mut obstacles = None;
    for (label, size) in structure.labels() {
        let candidates = match label {
            _ if routing.boxes.labels.get(label).is_some() => continue,
            Label::Edge(id, role) => {
                let edge = &structure.edges[id];
                let between_centres = || {
                    [edge.tail.node, edge.head.node]
                        .map(|node| routing.boxes.nodes[node].center())
                        .to_vec()
                };
                let mut line =
                    routing.routes[id].as_ref().map_or_else(between_centres, Route::flatten);
                let end = match role {
                    LabelRole::Tail => Some(&edge.tail),
                    LabelRole::Head => {
                        line.reverse();
                        Some(&edge.head)
                    }
                    LabelRole::Middle | LabelRole::External => None,
                };
                match end {
                    Some(end) => {
                        let barred = end.cluster.map(|cluster| routing.boxes.clusters[cluster]);
                        near_start(&line, size, edge.end_label_offset, barred)
                    }
                    None => near_middle(&line, size),
                }
            }
            Label::Node(node) => around(routing.boxes.nodes[node], size),
            Label::Cluster(_) | Label::Graph => continue,
        };
        let obstacles = obstacles.get_or_insert_with(|| Obstacles::of(structure, routing));
        routing.boxes.labels.set(label, obstacles.claim(size, &candidates));
    }
}

/// Places each cluster's title in its band: where `labeljust` says, or as near as edges allow.
fn place_titles(structure: &Structure, routing: &mut Routing) {
    let lacks_place = |index: &usize| routing.boxes.labels.get(Label::Cluster(*index)).is_none();
    let titled = (0..structure.clusters.len()).filter(lacks_place);
    let titles: Vec<(usize, Title)> =
        titled.filter_map(|index| Some((index, structure.clusters[index].title?))).collect();
    let band = |&(index, title): &(usize, Title)| {
        let rect = routing.boxes.clusters[index];
        let band =
            Rect::from_center_size(title.centre_in(rect), title.size).inflate(0.0, -CLEARANCE);
        Rect::new(rect.x0, band.y0, rect.x1, band.y1).abs()
    };
    let bands: Vec<Rect> = titles.iter().map(band).collect();
    let struck = stretches_under_edges(structure, routing, &bands);
    for ((index, title), struck) in titles.into_iter().zip(struck) {
        let cluster = routing.boxes.clusters[index];
        let wanted = title.centre_in(cluster);
        let x = nearest_free((cluster.x0, cluster.x1), struck, title.size.width, wanted.x);
        routing
            .boxes
            .labels
            .set(Label::Cluster(index), Point::new(x.unwrap_or(wanted.x), wanted.y));
    }
}

/// For each band, the ranges of x that edges pass through.
fn stretches_under_edges(
    structure: &Structure,
    routing: &Routing,
    bands: &[Rect],
) -> Vec<Vec<(f64, f64)>> {
    let mut struck = vec![Vec::new(); bands.len()];
    if bands.is_empty() {
        return struck;
    }
    let entries = bands
        .iter()
        .enumerate()
        .map(|(index, &band)| GeomWithData::new(Rectangle::from_aabb(envelope(band)), index));
    let index = RTree::bulk_load(entries.collect());
    for (a, b) in visible_lines(structure, routing) {
        for band in index.locate_in_envelope_intersecting(envelope(Rect::from_points(a, b))) {
            if let Some((from, to)) = stretch_inside(a, b, bands[band.data]) {
                let (from, to) = (a.lerp(b, from).x, a.lerp(b, to).x);
                struck[band.data].push((from.min(to), from.max(to)));
            }
        }
    }
    struck
}

/// The centre nearest to `wanted` for something of this `width` within `range`, clear of `taken`.
fn nearest_free(
    range: (f64, f64),
    mut taken: Vec<(f64, f64)>,
    width: f64,
    wanted: f64,
) -> Option<f64> {
    taken.sort_by_number(|span| span.0);
    taken.push((range.1, range.1));
    let mut free_from = range.0;
    let centres = taken.into_iter().filter_map(|(from, to)| {
        let (low, high) = (free_from + width / 2.0, from - width / 2.0);
        free_from = free_from.max(to);
        (low <= high + 0.01).then(|| wanted.max(low).min(high))
    });
    centres.min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs()))
}

fn visible_lines<'a>(
    structure: &'a Structure,
    routing: &'a Routing,
) -> impl Iterator<Item = (Point, Point)> + 'a {
    let shown = routing.routes.iter().zip(&structure.edges).filter(|(_, edge)| edge.visible);
    shown.filter_map(|(route, _)| route.as_ref()).flat_map(|route| {
        let line = route.flatten();
        (1..line.len()).map(move |index| (line[index - 1], line[index]))
    })
}

impl Obstacle {
    fn entry(self) -> Entry {
        let rect = match self {
            Self::Box(rect) => rect,
            Self::Edge(a, b) | Self::Border(a, b) => Rect::from_points(a, b),
        };
        GeomWithData::new(Rectangle::from_aabb(envelope(rect)), self)
    }

    fn cost_under(self, label: Rect) -> f64 {
        match self {
            Self::Box(rect) if interiors_meet(rect, label) => {
                COVERS_BOX + rect.intersect(label).area().round()
            }
            Self::Edge(a, b) if segment_enters(a, b, label) => COVERS_EDGE,
            Self::Border(a, b) if segment_enters(a, b, label) => COVERS_BORDER,
            _ => 0.0,
        }
    }
}

impl Obstacles {
    fn of(structure: &Structure, routing: &Routing) -> Self {
        let nodes =
            routing.boxes.nodes.iter().zip(&structure.nodes).filter(|(_, node)| node.visible);
        let labels =
            structure.edges.keys().flat_map(|edge| routing.boxes.labels.of_edge(structure, edge));
        let mut all: Vec<Obstacle> =
            nodes.map(|(&rect, _)| rect).chain(labels).map(Obstacle::Box).collect();
        for (a, b) in visible_lines(structure, routing) {
            let pieces = (a.distance(b) / PIECE_LENGTH).ceil().clamp(1.0, 16.0);
            let at = |piece: u32| a.lerp(b, f64::from(piece) / pieces);
            all.extend((0..pieces as u32).map(|piece| Obstacle::Edge(at(piece), at(piece + 1))));
        }
        for (id, cluster) in structure.clusters.iter_enumerated() {
            if let (Some(centre), Some(title)) =
                (routing.boxes.labels.get(Label::Cluster(id)), cluster.title)
            {
                all.push(Obstacle::Box(
                    Rect::from_center_size(centre, title.size)
                        .inflate(-CLEARANCE, -CLEARANCE)
                        .abs(),
                ));
            }
            let Rect { x0, y0, x1, y1 } = routing.boxes.clusters[id];
            let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Point::from);
            let sides = corners.windows(2).filter(|_| cluster.visible);
            all.extend(sides.map(|side| Obstacle::Border(side[0], side[1])));
        }
        Self(RTree::bulk_load(all.into_iter().map(Obstacle::entry).collect()))
    }

    /// Takes the cheapest place for a label, which then stands in the way of later ones.
    fn claim(&mut self, size: Size, candidates: &[Candidate]) -> Option<Point> {
        let (mut best, mut least) = (None, f64::INFINITY);
        for &(centre, mut cost) in candidates {
            let rect = Rect::from_center_size(centre, size);
            let mut near = self.0.locate_in_envelope_intersecting(envelope(rect)).take(200);
            while let Some(entry) = near.next().filter(|_| cost < least) {
                cost += entry.data.cost_under(rect);
            }
            if cost < least {
                (best, least) = (Some(centre), cost);
            }
        }
        self.0.insert(Obstacle::Box(Rect::from_center_size(best?, size)).entry());
        best
    }
}

fn length_of(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The point at a distance along a line, and the line's direction there.
fn along(line: &[Point], mut distance: f64) -> (Point, Vec2) {
    let mut last = (line.first().copied().unwrap_or_default(), Vec2::new(0.0, -1.0));
    for pair in line.windows(2).filter(|pair| pair[0] != pair[1]) {
        let length = pair[0].distance(pair[1]);
        last = (pair[0].lerp(pair[1], (distance / length).min(1.0)), (pair[1] - pair[0]) / length);
        distance -= length;
        if distance <= 0.0 {
            break;
        }
    }
    last
}

/// How far a label reaches from its centre in a direction.
fn reach(size: Size, towards: Vec2) -> f64 {
    (size.width * towards.x.abs() + size.height * towards.y.abs()) / 2.0
}

/// The places on either side of a line, right or above first, close by and then farther off.
fn beside((at, heading): (Point, Vec2), size: Size, cost: f64) -> impl Iterator<Item = Candidate> {
    let normal = heading.turn_90();
    let normal = if normal.x + normal.y < 0.0 { -normal } else { normal };
    let places = [
        (1.0, 0.0, 0.0),
        (-1.0, 0.0, 1.0),
        (1.0, 6.0, 8.0),
        (-1.0, 6.0, 9.0),
        (1.0, 16.0, 90.0),
        (-1.0, 16.0, 90.0),
    ];
    places.into_iter().map(move |(side, off, price): (f64, f64, f64)| {
        // Touching with the middle of a side or a corner keeps a long label close to a slanted line.
        let snap = |part: f64| (part * 4.0).clamp(-1.0, 1.0);
        let to_centre = Vec2::new(snap(normal.x) * size.width, snap(normal.y) * size.height) / 2.0;
        (at + (to_centre + normal * (CLEARANCE + off)) * side, cost + price)
    })
}

fn near_middle(line: &[Point], size: Size) -> Vec<Candidate> {
    let length = length_of(line);
    let steps = (0..=9).flat_map(|step| [step, -step]).skip(1).map(f64::from);
    steps
        .flat_map(|step| beside(along(line, length * (0.5 + step / 20.0)), size, 2.0 * step.abs()))
        .collect()
}

fn near_start(
    line: &[Point],
    size: Size,
    offset: Option<EndLabelOffset>,
    barred: Option<Rect>,
) -> Vec<Candidate> {
    let (start, _) = along(line, 0.0);
    if let Some(EndLabelOffset { angle, distance }) = offset {
        let heading = along(line, 10.0).0 - start;
        return vec![(start + direction(angle_of(heading) + angle) * distance, 0.0)];
    }
    let first = CLEARANCE + reach(size, along(line, 0.0).1) / 2.0;
    let stride = (length_of(line) / 16.0).clamp(2.0, 8.0);
    let steps = (0..24).map(f64::from);
    let candidates =
        steps.flat_map(|step| beside(along(line, first + stride * step), size, stride * step));
    let is_barred = |centre: Point| {
        barred.is_some_and(|rect| interiors_meet(rect, Rect::from_center_size(centre, size)))
    };
    candidates
        .map(|(centre, cost)| (centre, if is_barred(centre) { cost + COVERS_BOX } else { cost }))
        .collect()
}

/// The corners and sides of a node, upper left first.
fn around(node: Rect, size: Size) -> Vec<Candidate> {
    const COMPASS: [(f64, f64); 8] = [
        (-1.0, 1.0),
        (1.0, 1.0),
        (-1.0, -1.0),
        (1.0, -1.0),
        (-1.0, 0.0),
        (1.0, 0.0),
        (0.0, 1.0),
        (0.0, -1.0),
    ];
    let rings = [0.0, 8.0, 18.0].into_iter().flat_map(|off: f64| {
        let half = (node.size() + size).to_vec2() / 2.0 + Vec2::new(off + CLEARANCE, off);
        COMPASS.map(|(x, y)| (node.center() + Vec2::new(x * half.x, y * half.y), 4.0 * off))
    });
    rings.collect()
}
