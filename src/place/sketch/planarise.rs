//! Planarisation: every crossing of the sketch becomes a vertex (Brandes et al., section 3).
//!
//! In: an admissible sketch. Out: a connected plane embedding that knows how each edge runs in the
//! sketch, with its bends rounded to quarter turns. Beyond the paper, cluster boxes become cycles
//! of the embedding, and augmenting edges join unconnected parts. A bundle that crosses itself, or a border
//! that it need not cross, is left out, to be inserted afterwards.

use std::f64::consts::FRAC_PI_2;

use petgraph::unionfind::UnionFind;
use spade::{DelaunayTriangulation, Point2, Triangulation};

use super::admissible::{Line, Sketch};
use super::augmentation;
use super::embedding::{Embedding, Owner, Stroke, shortest, twin};
use super::enclose::MARGIN;
use super::shape::Shape;
use crate::geometry::{Point, Rect, Vec2, angle_of, crossing_point};
use crate::model::structure::Structure;
use crate::model::{ClusterId, NodeId, PerCluster, SketchFailure};
use crate::sort::SortByNumber;

/// Shapes for more crossings than this take minutes, and nobody can read them.
const MAX_CROSSINGS: usize = 40_000;

struct Polyline {
    owner: Owner,
    /// Vertices of the embedding.
    ends: [usize; 2],
    points: Vec<Point>,
    /// Whether the first and last segments only lead from a node's centre to its outline.
    has_stubs: bool,
}

/// A place on a polyline.
#[derive(Debug, Clone, Copy)]
struct Spot {
    polyline: usize,
    segment: usize,
    /// Grows along the segment. The second number decides where the first is rounded to a tie.
    distance: [f64; 2],
}

pub(super) fn planarise(
    structure: &Structure,
    sketch: &Sketch,
) -> Result<Embedding, SketchFailure> {
    let mut embedding = Embedding::new(structure.nodes.len());
    let lines = sketch.lines.iter();
    let mut polylines: Vec<_> = lines.filter_map(|line| bundle_line(sketch, line)).collect();
    for (cluster, rect) in sketch.boxes.iter_enumerated() {
        polylines.push(border(
            cluster,
            rect.ok_or(SketchFailure::MingledClusters)?,
            embedding.add_dummy(),
        ));
    }
    if !sketch.boxes.is_empty() || polylines.iter().any(|polyline| polyline.has_stubs) {
        drop_strays(structure, &mut polylines)?;
    }
    polylines.extend(bridges(sketch, &polylines).ok_or(SketchFailure::TooFine)?);
    polylines.extend(cluster_connectors(structure, sketch, &mut embedding));

    let mut stops = vec![Vec::new(); polylines.len()];
    for crossing in crossings(&polylines)? {
        let dummy = embedding.add_dummy();
        for spot in crossing {
            stops[spot.polyline].push((spot, dummy));
        }
    }
    let mut departures = Vec::new();
    for (polyline, mut stops) in polylines.iter().zip(stops) {
        stops.sort_by(|(a, _), (b, _)| {
            let by = |part: usize| a.distance[part].total_cmp(&b.distance[part]);
            a.segment.cmp(&b.segment).then(by(0)).then(by(1))
        });
        polyline.cut_into_edges(&stops, &mut embedding, &mut departures);
    }
    departures.sort_by_number(|departure| departure.angle);
    for Departure { dart, vertex, .. } in departures {
        embedding.attach(dart, vertex);
    }
    if !embedding.is_plane() {
        return Err(SketchFailure::TooFine);
    }
    augmentation::clear_all(&mut embedding);
    Ok(embedding)
}

fn bundle_line(sketch: &Sketch, line: &Line) -> Option<Polyline> {
    let [tail, head] = line.ends.map(|node| sketch.points[node]);
    Some(Polyline {
        owner: Owner::Bundle(line.bundle),
        ends: line.ends,
        points: [&[tail?], &line.route[..], &[head?]].concat(),
        has_stubs: !line.route.is_empty(),
    })
}

/// Counterclockwise, from a spot on the bottom side that nothing else is likely to hit.
fn border(cluster: ClusterId, Rect { x0, y0, x1, y1 }: Rect, dummy: usize) -> Polyline {
    let start = (x0 + 0.371 * (x1 - x0), y0);
    let corners = [start, (x1, y0), (x1, y1), (x0, y1), (x0, y0), start];
    Polyline {
        owner: Owner::Border(cluster),
        ends: [dummy; 2],
        points: corners.map(Point::from).to_vec(),
        has_stubs: false,
    }
}

fn augmenting_line(ends: [usize; 2], points: [Point; 2]) -> Polyline {
    Polyline { owner: Owner::Augmentation, ends, points: points.to_vec(), has_stubs: false }
}

/// Drops the bundles that cross themselves, or more borders than lie between their nodes.
fn drop_strays(structure: &Structure, polylines: &mut Vec<Polyline>) -> Result<(), SketchFailure> {
    let mut offences = vec![0; polylines.len()];
    for [a, b] in crossings(polylines)? {
        for (one, other) in [(a.polyline, b.polyline), (b.polyline, a.polyline)] {
            let is_border = matches!(polylines[other].owner, Owner::Border(_));
            offences[one] += usize::from(is_border || one == other);
        }
    }
    let borders_between = |[a, b]: [NodeId; 2]| {
        let around = structure.enclosing(structure.nodes[a].cluster);
        around.filter(|&cluster| !structure.holds(cluster, b)).count()
    };
    let mut offences = offences.into_iter();
    polylines.retain(|&Polyline { owner, ends, .. }| {
        let (offences, [a, b]) = (offences.next(), ends.map(NodeId::from));
        matches!(owner, Owner::Border(_))
            || offences == Some(borders_between([a, b]) + borders_between([b, a]))
    });
    Ok(())
}

/// The shortest lines that connect all nodes of the sketch.
fn bridges(sketch: &Sketch, polylines: &[Polyline]) -> Option<Vec<Polyline>> {
    let placed: Vec<(usize, Point)> = (sketch.points.iter().enumerate())
        .filter_map(|(node, point)| Some((node, (*point)?)))
        .collect();
    let mut parts = UnionFind::new(sketch.points.len());
    let joins = (polylines.iter())
        .filter(|line| matches!(line.owner, Owner::Bundle(_)))
        .filter(|line| parts.union(line.ends[0], line.ends[1]))
        .count();
    if joins + 1 >= placed.len() {
        return Some(Vec::new());
    }
    let sites = placed.iter().map(|(_, at)| Point2::new(at.x, at.y));
    let mesh = DelaunayTriangulation::<Point2<f64>>::bulk_load_stable(sites.collect()).ok()?;
    if mesh.num_vertices() < placed.len() {
        return None;
    }
    let mut candidates: Vec<_> = (mesh.undirected_edges())
        .map(|edge| (edge.length_2(), edge.vertices().map(|end| placed[end.index()])))
        .collect();
    candidates.sort_by_number(|&(length, _)| length);
    let joining = (candidates.into_iter()).filter(|(_, [a, b])| parts.union(a.0, b.0));
    let lines = joining.map(|(_, [a, b])| augmenting_line([a.0, b.0], [a.1, b.1]));
    Some(lines.collect())
}

/// For each cluster, a line from its easternmost node across its border.
fn cluster_connectors(
    structure: &Structure,
    sketch: &Sketch,
    embedding: &mut Embedding,
) -> Vec<Polyline> {
    let mut easternmost: PerCluster<Option<(usize, Point)>> = vec![None; sketch.boxes.len()].into();
    for (index, (node, point)) in structure.nodes.iter().zip(&sketch.points).enumerate() {
        let Some(point) = *point else { continue };
        for cluster in structure.enclosing(node.cluster) {
            if easternmost[cluster].is_none_or(|(_, best)| best.x < point.x) {
                easternmost[cluster] = Some((index, point));
            }
        }
    }
    // One line from a node serves all the clusters around it, and the outermost comes first.
    let mut is_connected = vec![false; sketch.points.len()];
    let members = easternmost.into_iter().zip(&sketch.boxes);
    members
        .filter_map(|(member, rect)| {
            let (node, point) = member?;
            let beyond = Point::new((*rect)?.x1 + MARGIN / 2.0, point.y);
            let is_new = !std::mem::replace(&mut is_connected[node], true);
            is_new.then(|| augmenting_line([node, embedding.add_dummy()], [point, beyond]))
        })
        .collect()
}

/// Sweeps from west to east, trying each segment against those that start within its span.
fn crossings(polylines: &[Polyline]) -> Result<Vec<[Spot; 2]>, SketchFailure> {
    let mut segments = Vec::new();
    for (polyline, Polyline { points, .. }) in polylines.iter().enumerate() {
        for (segment, pair) in points.windows(2).enumerate() {
            let (from, to) = (pair[0], pair[1]);
            segments.push((Rect::from_points(from, to), from, to, (polyline, segment)));
        }
    }
    segments.sort_by_number(|(span, ..)| span.x0);
    let mut found = Vec::new();
    for (index, &(span, a, b, one)) in segments.iter().enumerate() {
        let later = segments[index + 1..].iter();
        for &(rect, c, d, other) in later.take_while(|(rect, ..)| rect.x0 <= span.x1) {
            if !rect.overlaps(span) || a == c || a == d || b == c || b == d {
                continue;
            }
            if let Some(point) = crossing_point(a, b, c, d) {
                let spot = |(polyline, segment), own, crossing| Spot {
                    polyline,
                    segment,
                    distance: distance_along(own, crossing, point),
                };
                found.push([spot(one, [a, b], [c, d]), spot(other, [c, d], [a, b])]);
            }
        }
        if found.len() > MAX_CROSSINGS {
            return Err(SketchFailure::TooManyCrossings);
        }
    }
    Ok(found)
}

/// How far along a segment another crosses it, near `point`. Lines that leave one node almost alike
/// cross the border round it closer together than points can tell, so it is reckoned from that end.
fn distance_along([from, to]: [Point; 2], [one, two]: [Point; 2], point: Point) -> [f64; 2] {
    let end = if one.distance_squared(point) < two.distance_squared(point) { one } else { two };
    let (along, way, offset) = (to - from, two - one, end - from);
    let beyond_end = -along.cross(offset) / along.cross(way) * along.dot(way);
    [along.dot(offset) + beyond_end, beyond_end]
}

/// A dart, and the angle at which it leaves its vertex.
struct Departure {
    dart: usize,
    vertex: usize,
    angle: f64,
}

fn quarters(way: Vec2) -> f64 {
    angle_of(way) / FRAC_PI_2
}

impl Polyline {
    fn way(&self, segment: usize) -> Vec2 {
        self.points[segment + 1] - self.points[segment]
    }

    /// The direction of each segment, without jumps by a full turn.
    /// A stub counts as part of the segment that it leads to.
    fn headings(&self) -> Vec<f64> {
        let (last, stubs) = (self.points.len() - 2, usize::from(self.has_stubs));
        let mut heading = 0.0;
        (0..=last)
            .map(|segment| {
                let way = self.way(segment.clamp(stubs, last - stubs));
                heading += shortest(quarters(way) - heading);
                heading
            })
            .collect()
    }

    fn cut_into_edges(
        &self,
        stops: &[(Spot, usize)],
        embedding: &mut Embedding,
        departures: &mut Vec<Departure>,
    ) {
        let headings = self.headings();
        let is_orthogonal = headings.iter().all(|at| (at - at.round()).abs() < 0.02);
        let stops = stops.iter().map(|&(spot, vertex)| (spot.segment, vertex));
        let (mut start, mut from) = (0, self.ends[0]);
        for (end, to) in stops.chain([(headings.len() - 1, self.ends[1])]) {
            let angles = [quarters(self.way(start)), quarters(-self.way(end))];
            let stroke = Stroke {
                headings: [
                    angles[0] + shortest(headings[start] - angles[0]),
                    angles[1] + shortest(headings[end] + 2.0 - angles[1]),
                ],
                // The wiggles of a curve are not bends that its author meant.
                bends: match is_orthogonal {
                    true => rounded_bends(&headings[start..=end]),
                    false => rounded_bends(&[headings[start], headings[end]]),
                },
            };
            let dart = embedding.add_edge(self.owner, Some(stroke));
            for ((dart, vertex), angle) in [(dart, from), (twin(dart), to)].into_iter().zip(angles)
            {
                departures.push(Departure { dart, vertex, angle });
            }
            (start, from) = (end, to);
        }
    }
}

fn rounded_bends(headings: &[f64]) -> Vec<i64> {
    let turns = headings.windows(2);
    let turns = turns.map(|pair| (pair[1].round() - pair[0].round()) as i64);
    turns.flat_map(Shape::bends_for).collect()
}
