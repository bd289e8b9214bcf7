//! Makes a sketch admissible (Brandes et al., section 3, which only says that this can be done).
//!
//! In: positions at any scale, and routes where the input has them. Out: a drawing about one unit
//! wide in which every node has a point of its own, no line touches a third node, no three lines
//! meet, and every cluster is a box around its own members alone.

use rand::RngExt;

use super::bundles::Bundle;
use super::trunks;
use crate::geometry::{Affine, Point, Rect, Vec2, direction, union_of};
use crate::model::structure::{End, Structure};
use crate::model::{EdgeId, PerCluster};
use crate::random::Random;

/// Nodes this close count as sharing a point.
const SAME_POINT: f64 = 1e-7;
/// How far apart nodes that share a point are set.
const SPREAD: f64 = 1e-4;
/// The plane is bowed this much, so that a line passes a row of nodes all on one side.
const BOW: f64 = 1e-6;
/// Every point is then shaken this much, for the ties that survive bowing.
const SHAKE: f64 = 1e-11;
/// A route that stops further than this from its node, in points, was drawn for another place.
const ROUTE_REACH: f64 = 24.0;

#[derive(Debug, Clone)]
pub(super) struct Sketch {
    /// `None` for a node that is left out.
    pub points: Vec<Option<Point>>,
    pub lines: Vec<Line>,
    pub boxes: PerCluster<Option<Rect>>,
}

/// A bundle that the sketch shows.
#[derive(Debug, Clone)]
pub(super) struct Line {
    pub bundle: usize,
    pub ends: [usize; 2],
    /// From outline to outline; empty for a straight line between the nodes.
    pub route: Vec<Point>,
}

impl Sketch {
    /// What the input states, with a point near its neighbours for every node that has none.
    pub(super) fn given(structure: &Structure, bundles: &[Bundle], random: &mut Random) -> Self {
        let points: Vec<_> = structure.nodes.iter().map(|node| node.position).collect();
        let is_placed =
            |(_, bundle): &(usize, &Bundle)| bundle.ends.iter().all(|&n| points[n].is_some());
        let mut lines: Vec<Line> = (bundles.iter().enumerate().filter(is_placed))
            .map(|(index, bundle)| Line {
                bundle: index,
                ends: bundle.ends,
                route: given_route(structure, bundle.edges[0]).unwrap_or_default(),
            })
            .collect();
        // Among routes, a bundle without one is new, and can do better than a straight line.
        let routed = lines.iter().filter(|line| !line.route.is_empty()).count();
        if 2 * routed > lines.len() {
            lines.retain(|line| !line.route.is_empty());
        }
        for at_tail in [true, false] {
            trunks::part(lines.iter_mut().filter_map(|line| {
                let edge = &structure.edges[bundles[line.bundle].edges[0]];
                Some((if at_tail { edge.tail.net } else { edge.head.net }?, &mut line.route))
            }));
            lines.iter_mut().for_each(|line| line.route.reverse());
        }
        let boxes = structure.clusters.iter().map(|c| c.given).collect();
        let mut sketch = Self { points, lines, boxes };
        sketch.normalise();
        sketch.place_newcomers(structure, bundles);
        sketch.make_admissible(structure, random);
        sketch
    }

    /// Straight lines between the given points.
    pub(super) fn straight(
        structure: &Structure,
        points: Vec<Option<Point>>,
        bundles: impl Iterator<Item = (usize, [usize; 2])>,
        random: &mut Random,
    ) -> Self {
        let line = |(bundle, ends)| Line { bundle, ends, route: Vec::new() };
        let mut sketch = Self {
            points,
            lines: bundles.map(line).collect(),
            boxes: vec![None; structure.clusters.len()].into(),
        };
        sketch.normalise();
        sketch.make_admissible(structure, random);
        sketch
    }

    fn all_points(&mut self) -> impl Iterator<Item = &mut Point> {
        let routes = self.lines.iter_mut().flat_map(|line| &mut line.route);
        self.points.iter_mut().flatten().chain(routes)
    }

    fn normalise(&mut self) {
        let extent = union_of(self.points.iter().flatten().map(|&p| dot(p))).unwrap_or_default();
        let scale = Some(extent.size().max_side().recip()).filter(|scale| scale.is_normal());
        let fit = Affine::translate(-extent.origin().to_vec2()).then_scale(scale.unwrap_or(1.0));
        self.all_points().for_each(|point| *point = fit * *point);
        for rect in self.boxes.iter_mut().flatten() {
            *rect = fit.transform_rect_bbox(*rect);
        }
    }

    /// Puts each node without a point on a fellow member of its cluster, else on a neighbour,
    /// else beside the drawing.
    fn place_newcomers(&mut self, structure: &Structure, bundles: &[Bundle]) {
        let mut neighbours = vec![Vec::new(); self.points.len()];
        for &Bundle { ends: [a, b], .. } in bundles {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let mut homes: PerCluster<_> = vec![None; structure.clusters.len()].into();
        let mut settled: Vec<(usize, Point)> = (self.points.iter().enumerate())
            .filter_map(|(node, point)| Some((node, (*point)?)))
            .collect();
        for &(node, point) in &settled {
            if let Some(cluster) = structure.nodes.raw[node].cluster {
                homes[cluster].get_or_insert(point);
            }
        }
        let mut strangers = 0..self.points.len();
        for turn in 0.. {
            let (arrivals, near) = match settled.get(turn) {
                Some(&(node, point)) => (std::mem::take(&mut neighbours[node]), point),
                None => match strangers.find(|&node| self.points[node].is_none()) {
                    Some(node) => ([&[node], &neighbours[node][..]].concat(), Point::new(1.1, 0.0)),
                    None => return,
                },
            };
            for node in arrivals {
                if self.points[node].is_none() {
                    let cluster = structure.nodes.raw[node].cluster;
                    let point = cluster.map_or(near, |cluster| *homes[cluster].get_or_insert(near));
                    self.points[node] = Some(point);
                    settled.push((node, point));
                }
            }
        }
    }

    fn make_admissible(&mut self, structure: &Structure, random: &mut Random) {
        self.spread_coincident(structure);
        self.break_ties(random);
        self.separate_clusters(structure, random);
    }

    pub(super) fn break_ties(&mut self, random: &mut Random) {
        for point in self.all_points() {
            let shake = Vec2::new(random.random(), random.random());
            *point += BOW * point.to_vec2().hypot2() * Vec2::new(0.38, 0.92) + SHAKE * shake;
        }
    }

    /// Of the nodes on one point the first that the input puts there stays, and the others
    /// form a sunflower around it.
    fn spread_coincident(&mut self, structure: &Structure) {
        const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
        let mut placed: Vec<_> = (self.points.iter_mut().zip(&structure.nodes))
            .filter_map(|(point, node)| Some((point.as_mut()?, node.position.is_none())))
            .collect();
        let cell = |point: &Point| [point.x, point.y].map(|at| (at / SAME_POINT) as i64);
        placed.sort_by_key(|(point, is_new)| (cell(point), *is_new));
        for crowd in placed.chunk_by_mut(|a, b| cell(a.0) == cell(b.0)) {
            let size = crowd.len() as f64;
            for (rank, (point, _)) in (0..).map(f64::from).zip(crowd) {
                **point += SPREAD * (rank / size).sqrt() * direction(GOLDEN_ANGLE * rank);
            }
        }
    }
}

pub(super) fn dot(point: Point) -> Rect {
    Rect::from_points(point, point)
}

/// An edge's `pos` as a polyline, if it still leads from one of its nodes to the other.
pub(super) fn given_route(structure: &Structure, edge: EdgeId) -> Option<Vec<Point>> {
    let edge = &structure.edges[edge];
    let mut route = edge.given.as_ref()?.route().flatten();
    let reaches = |end: &End, point: Point| {
        let node = &structure.nodes[end.node];
        let rect = node.position.map(|at| Rect::from_center_size(at, node.size));
        let border = end.cluster.and_then(|at| structure.clusters[at].given);
        // Nodes that grew for their ports were larger than they are now.
        let reach = ROUTE_REACH.max(node.size.max_side());
        (border.or(rect)).is_some_and(|rect| rect.inflate(reach, reach).contains(point))
    };
    let [first, .., last] = route[..] else {
        return None;
    };
    let runs_from = |from, to| reaches(&edge.tail, from) && reaches(&edge.head, to);
    // The edge may have been written the other way round when it was drawn.
    let (tail, head) = (&structure.nodes[edge.tail.node], &structure.nodes[edge.head.node]);
    let (tail, head) = (tail.position?, head.position?);
    if runs_from(last, first) && (last - first).dot(head - tail) < 0.0 {
        route.reverse();
        return Some(route);
    }
    runs_from(first, last).then_some(route)
}
