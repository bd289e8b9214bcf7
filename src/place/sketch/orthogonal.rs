//! A sketch that is an orthogonal drawing already. Not in the paper.
//!
//! In the Kandinsky model a side has one straight edge at most and no two edges share a line, so a
//! bus, or a tall node with a straight edge to each of its neighbours, would gain bends. Such a
//! sketch can skip the shape step, and go to the router as it stands.

use rustc_hash::FxHashSet;

use super::admissible::given_route;
use crate::geometry::{Point, Rect, Side, interiors_meet, segment_enters, simplify};
use crate::model::structure::{End, Structure};
use crate::model::{
    Boxes, ClusterId, EdgeId, Fallback, Freedom, Guide, NetKind, PerEdge, Placement, Route,
};
use crate::place::{free, given};
use crate::solve::{BoxIndex, box_gap, close_pairs};

/// By how many points a line may miss an axis, or an end its box.
const TOLERANCE: f64 = 1.5;

/// Every node has a position, and there the boxes are clear of each other.
pub(super) struct AsDrawn<'a> {
    structure: &'a Structure,
    boxes: Boxes,
    /// The corners of each visible edge that is orthogonal, meets its ports and passes no node.
    routes: PerEdge<Option<Vec<Point>>>,
}

impl<'a> AsDrawn<'a> {
    pub(super) fn of(structure: &'a Structure) -> Option<Self> {
        let centres: Vec<Point> =
            structure.nodes.iter().map(|n| n.position).collect::<Option<_>>()?;
        let mut boxes = free::framed(structure, &centres, &free::footprints(structure));
        given::keep_clusters(structure, &mut boxes);
        if !are_apart(structure, &boxes) {
            return None;
        }
        let obstacles = BoxIndex::new(boxes.nodes.iter_enumerated().map(|(id, &rect)| (rect, id)));
        let mut joined = FxHashSet::default();
        let route = |id: EdgeId| {
            let edge = &structure.edges[id];
            let passes_node = |leg: &[Point]| {
                (obstacles.touching(Rect::from_points(leg[0], leg[1])))
                    .filter(|&&node| node != edge.tail.node && node != edge.head.node)
                    .any(|&node| segment_enters(leg[0], leg[1], boxes.nodes[node]))
            };
            // Between two nodes only one edge can run from centre to centre, and show.
            let straight = || {
                let ends = [edge.tail.node, edge.head.node];
                (edge.visible && joined.insert([ends[0].min(ends[1]), ends[0].max(ends[1])]))
                    .then(|| ends.map(|node| centres[node.index()]).into())
            };
            let corners = squared(given_route(structure, id).or_else(straight)?)?;
            let [first, second, ..] = corners[..] else { return None };
            let [.., last_but_one, last] = corners[..] else { return None };
            let is_sound = edge.visible
                && meets(&boxes, &edge.tail, first, second)
                && meets(&boxes, &edge.head, last, last_but_one)
                && !corners.windows(2).any(passes_node);
            is_sound.then_some(corners)
        };
        let routes = structure.edges.keys().map(route).collect();
        Some(Self { structure, boxes, routes })
    }

    /// Whether all its edges are orthogonal.
    pub(super) fn is_orthogonal(&self) -> bool {
        let mut edges = self.structure.edges.iter().zip(&self.routes);
        edges.all(|(edge, route)| route.is_some() || !edge.visible)
    }

    pub(super) fn has_trunk(&self) -> bool {
        let is_in_fan = |end: &End| end.net.is_some_and(|net| net.kind == NetKind::Fan);
        let mut edges = self.structure.edges.iter().zip(&self.routes);
        !self.structure.options.concentrate
            && edges.any(|(edge, route)| {
                route.is_some() && (is_in_fan(&edge.tail) || is_in_fan(&edge.head))
            })
    }

    /// For the router to even out. It finds new ways for the edges that are not orthogonal.
    pub(super) fn nudged(&self) -> Placement {
        // To give `nodesep` to nodes that the author set closer, the router would break their rows.
        let (nodes, mut is_tight) = (&self.boxes.nodes.raw, false);
        let gap = self.structure.options.node_gap - TOLERANCE;
        close_pairs(nodes, gap.max(0.0), |a, b| is_tight |= box_gap(nodes[a], nodes[b]) < gap);
        let stays = is_tight && self.is_orthogonal();
        self.placement(if stays { Freedom::Fixed } else { Freedom::Growable }, |corners| {
            Guide::Polyline(corners.to_vec())
        })
    }

    /// With nothing left to change.
    pub(super) fn kept(&self) -> Placement {
        let kept = |corners: &[Point]| Guide::Kept(Route::from_polyline(corners));
        Placement { fallbacks: vec![Fallback::SketchKept], ..self.placement(Freedom::Fixed, kept) }
    }

    fn placement(&self, freedom: Freedom, guide: impl Fn(&[Point]) -> Guide) -> Placement {
        let guides = self.routes.iter().map(|route| route.as_deref().map_or(Guide::Free, &guide));
        let (boxes, guides) = (self.boxes.clone(), guides.collect());
        Placement { boxes, guides, freedom, fallbacks: Vec::new() }
    }
}

/// Whether nodes and clusters overlap only the clusters that hold them.
fn are_apart(structure: &Structure, boxes: &Boxes) -> bool {
    let nodes = structure.nodes.iter().map(|node| node.cluster);
    let owners: Vec<Option<ClusterId>> =
        nodes.chain(structure.clusters.iter().map(|cluster| cluster.parent)).collect();
    let rects: Vec<Rect> = boxes.nodes.iter().chain(&boxes.clusters).copied().collect();
    // A sketch at a small scale has all its boxes on top of each other, and so all pairs close.
    let extent = rects.iter().fold(rects[0], |extent, &rect| extent.union(rect));
    let mut are_apart = boxes.nodes.iter().map(Rect::area).sum::<f64>() <= extent.area();
    if are_apart {
        close_pairs(&rects, 0.0, |a, b| {
            are_apart &= owners[a] != owners[b] || !interiors_meet(rects[a], rects[b]);
        });
    }
    are_apart
}

/// The same line with each piece exactly along an axis, if all nearly are.
fn squared(mut corners: Vec<Point>) -> Option<Vec<Point>> {
    for next in 1..corners.len() {
        let (from, to) = (corners[next - 1], &mut corners[next]);
        let across = Side::towards(*to - from).turned(1).axis();
        if (*to - from).get_coord(across).abs() > TOLERANCE {
            return None;
        }
        to.set_coord(across, from.get_coord(across));
    }
    Some(simplify(corners))
}

/// Whether a route that starts at `tip` and goes on to `next` starts at an end's box and port.
fn meets(boxes: &Boxes, end: &End, tip: Point, next: Point) -> bool {
    let rect = end.cluster.map_or(boxes.nodes[end.node], |cluster| boxes.clusters[cluster]);
    let side = Side::towards(next - tip);
    let along = (tip - rect.center()).get_coord(side.turned(1).axis());
    let mut ports = end.candidates.iter().filter(|port| port.side == side);
    let is_at_port = end.candidates.is_empty()
        || ports.any(|port| (port.range.0 - TOLERANCE..=port.range.1 + TOLERANCE).contains(&along));
    is_at_port && rect.inflate(TOLERANCE, TOLERANCE).contains(tip)
}
