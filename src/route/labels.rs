//! Places the labels and titles for which no engine reserved room.
//!
//! Each takes the best of a list of places near its owner, given what lies there already.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::diagram::structure::{EndLabelOffset, Structure, Title};
use crate::geometry::{
    Point, Rect, Size, Vec2, angle_of, direction, envelope, interiors_meet, segment_enters,
    stretch_inside,
};
use crate::layout::{Layout, Route};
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

/// Places every label of an edge or a node that has a size and no place yet.
pub(crate) fn place_labels(structure: &Structure, layout: &mut Layout) {
    let mut obstacles = None;
    let mut place = |layout: &Layout, size: Size, candidates: Vec<Candidate>| {
        obstacles.get_or_insert_with(|| Obstacles::of(structure, layout)).claim(size, &candidates)
    };
    for (index, edge) in structure.edges.iter().enumerate() {
        let placed = &layout.edges[index];
        let wanted = [
            (edge.tail.label, placed.tail_label),
            (edge.head.label, placed.head_label),
            (edge.label, placed.label),
            (edge.xlabel, placed.xlabel),
        ];
        for (kind, (size, centre)) in wanted.into_iter().enumerate() {
            let (Some(size), None) = (size, centre) else {
                continue;
            };
            let between_centres = || {
                [edge.tail.node, edge.head.node].map(|node| layout.nodes[node].center()).to_vec()
            };
            let mut line =
                layout.edges[index].route.as_ref().map_or_else(between_centres, Route::flatten);
            if kind == 1 {
                line.reverse();
            }
            let candidates = match [&edge.tail, &edge.head].get(kind) {
                Some(end) => {
                    let barred = end.cluster.map(|cluster| layout.clusters[cluster].rect);
                    near_start(&line, size, edge.end_label_offset, barred)
                }
                None => near_middle(&line, size),
            };
            let centre = place(layout, size, candidates);
            let placed = &mut layout.edges[index];
            *[
                &mut placed.tail_label,
                &mut placed.head_label,
                &mut placed.label,
                &mut placed.xlabel,
            ][kind] = centre;
        }
    }
    for (index, node) in structure.nodes.iter().enumerate() {
        if let (Some(size), None) = (node.xlabel, layout.node_xlabels[index]) {
            layout.node_xlabels[index] = place(layout, size, around(layout.nodes[index], size));
        }
    }
}

/// Places each cluster's title in its band: where `labeljust` says, or as near as edges allow.
pub(crate) fn place_titles(structure: &Structure, layout: &mut Layout) {
    let lacks_place = |index: &usize| layout.clusters[*index].title.is_none();
    let titled = (0..structure.clusters.len()).filter(lacks_place);
    let titles: Vec<(usize, Title)> =
        titled.filter_map(|index| Some((index, structure.clusters[index].title?))).collect();
    let band = |&(index, title): &(usize, Title)| {
        let rect = layout.clusters[index].rect;
        let band =
            Rect::from_center_size(title.centre_in(rect), title.size).inflate(0.0, -CLEARANCE);
        Rect::new(rect.x0, band.y0, rect.x1, band.y1).abs()
    };
    let bands: Vec<Rect> = titles.iter().map(band).collect();
    let struck = stretches_under_edges(structure, layout, &bands);
    for ((index, title), struck) in titles.into_iter().zip(struck) {
        let cluster = &mut layout.clusters[index];
        let wanted = title.centre_in(cluster.rect);
        let x =
            nearest_free((cluster.rect.x0, cluster.rect.x1), struck, title.size.width, wanted.x);
        cluster.title = Some(Point::new(x.unwrap_or(wanted.x), wanted.y));
    }
}

/// For each band, the ranges of x that edges pass through.
fn stretches_under_edges(
    structure: &Structure,
    layout: &Layout,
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
    for (a, b) in visible_lines(structure, layout) {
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
pub(crate) fn nearest_free(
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
    layout: &'a Layout,
) -> impl Iterator<Item = (Point, Point)> + 'a {
    let shown = layout.edges.iter().zip(&structure.edges).filter(|(_, edge)| edge.visible);
    shown.filter_map(|(placed, _)| placed.route.as_ref()).flat_map(|route| {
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
    fn of(structure: &Structure, layout: &Layout) -> Self {
        let nodes = layout.nodes.iter().zip(&structure.nodes).filter(|(_, node)| node.visible);
        let labels = (0..layout.edges.len()).flat_map(|edge| layout.edge_labels(structure, edge));
        let mut all: Vec<Obstacle> =
            nodes.map(|(&rect, _)| rect).chain(labels).map(Obstacle::Box).collect();
        for (a, b) in visible_lines(structure, layout) {
            let pieces = (a.distance(b) / PIECE_LENGTH).ceil().clamp(1.0, 16.0);
            let at = |piece: u32| a.lerp(b, f64::from(piece) / pieces);
            all.extend((0..pieces as u32).map(|piece| Obstacle::Edge(at(piece), at(piece + 1))));
        }
        for (placed, cluster) in layout.clusters.iter().zip(&structure.clusters) {
            if let (Some(centre), Some(title)) = (placed.title, cluster.title) {
                all.push(Obstacle::Box(
                    Rect::from_center_size(centre, title.size)
                        .inflate(-CLEARANCE, -CLEARANCE)
                        .abs(),
                ));
            }
            let Rect { x0, y0, x1, y1 } = placed.rect;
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
