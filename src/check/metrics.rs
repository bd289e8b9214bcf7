//! The figures by which drawings are compared (Hegemann and Wolff, section 3).
//!
//! Only what is visible counts. Unlike the paper's, they are defined for curves too.

use crate::geometry::segment_enters;
use crate::geometry::{Axis, Point, Rect, Size, Vec2, crossing_point, nearest_on_segment};
use crate::model::options::EdgeStyle;
use crate::model::options::Engine;
use crate::model::structure::{Edge, End, Structure};
use crate::model::{EdgeId, Layout, NodeId, Route};
use crate::solve::{box_gap, close_pairs};

/// Edges that meet this close to an end of either touch there, and do not cross.
const END_ZONE: f64 = 2.0;
const SAME_POINT: f64 = 0.5;
/// Parallel segments are neighbours if they run side by side for longer than this.
const LEAST_SHARED_RUN: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Metrics {
    pub crossings: usize,
    pub bends: usize,
    /// Of all edges together.
    pub length: f64,
    pub length_variance: f64,
    /// Of the box around nodes, edges, clusters and their labels.
    pub size: Size,
}

impl Metrics {
    /// Measures a finished layout.
    pub(crate) fn of(structure: &Structure, layout: &Layout) -> Self {
        let lines = visible_lines(structure, layout);
        let lengths: Vec<f64> = (lines.iter().filter(|line| !line.is_empty()))
            .map(|line| line.windows(2).map(|pair| pair[0].distance(pair[1])).sum())
            .collect();
        let length = lengths.iter().fold(0.0, |sum, length| sum + length);
        let count = lengths.len().max(1) as f64;
        let deviations = lengths.iter().map(|one| one - length / count);
        let style = structure.options.edge_style;
        Self {
            crossings: crossings(&lines),
            bends: (visible_routes(structure, layout).flatten())
                .map(|route| bends(route, style))
                .sum(),
            length,
            length_variance: deviations.fold(0.0, |sum, d| sum + d * d) / count,
            size: layout.extent.size(),
        }
    }

    pub(crate) fn area(&self) -> f64 {
        self.size.area()
    }

    /// The longer side over the shorter.
    pub(crate) fn aspect_ratio(&self) -> f64 {
        self.size.max_side().max(1.0) / self.size.min_side().max(1.0)
    }
}

/// A straight piece of an edge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Segment {
    pub edge: EdgeId,
    pub from: Point,
    pub to: Point,
}

impl Segment {
    /// The pieces of polylines that are listed by edge.
    pub(crate) fn all(lines: &[Vec<Point>]) -> Vec<Self> {
        let pieces = lines.iter().enumerate().flat_map(|(edge, line)| {
            line.windows(2).map(move |pair| Self { edge: edge.into(), from: pair[0], to: pair[1] })
        });
        pieces.collect()
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect::from_points(self.from, self.to)
    }

    /// `None` if it is slanted.
    pub(crate) fn axis(&self) -> Option<Axis> {
        let size = self.bounds().size();
        match (size.width < 0.05, size.height < 0.05) {
            (_, true) => Some(Axis::Horizontal),
            (true, _) => Some(Axis::Vertical),
            _ => None,
        }
    }

    /// The distance from a segment that runs alongside, parallel to the same axis.
    pub(crate) fn parallel_gap(&self, other: &Self) -> Option<f64> {
        let axis = self.axis().filter(|&axis| other.axis() == Some(axis))?;
        let (one, two) = (self.bounds(), other.bounds());
        let ((a0, a1), (b0, b1)) = (one.get_coords(axis), two.get_coords(axis));
        (a1.min(b1) - a0.max(b0) > LEAST_SHARED_RUN).then(|| box_gap(one, two))
    }

    pub(crate) fn distance_to(&self, rect: Rect) -> f64 {
        if segment_enters(self.from, self.to, rect) {
            return 0.0;
        }
        let Rect { x0, y0, x1, y1 } = rect;
        let corners = [(x0, y0), (x1, y0), (x0, y1), (x1, y1)].map(Point::from);
        let from_corners = corners.map(|c| c.distance(nearest_on_segment(c, self.from, self.to)));
        let from_ends = [self.from, self.to].map(|p| box_gap(Rect::from_points(p, p), rect));
        (from_corners.into_iter().chain(from_ends)).fold(f64::INFINITY, f64::min)
    }
}

fn visible_routes<'a>(
    structure: &'a Structure,
    layout: &'a Layout,
) -> impl Iterator<Item = Option<&'a Route>> {
    let edges = structure.edges.iter().zip(&layout.routes);
    edges.map(|(edge, route)| route.as_ref().filter(|_| edge.visible))
}

/// Each edge as a polyline from tip to tip, which is empty if the edge does not show.
pub(crate) fn visible_lines(structure: &Structure, layout: &Layout) -> Vec<Vec<Point>> {
    visible_routes(structure, layout)
        .map(|route| route.map_or_else(Vec::new, Route::flatten))
        .collect()
}

/// How often different polylines cross.
pub(crate) fn crossings(lines: &[Vec<Point>]) -> usize {
    let segments = Segment::all(lines);
    let boxes: Vec<Rect> = segments.iter().map(Segment::bounds).collect();
    let at_an_end = |point: Point, edge: EdgeId| {
        let line = &lines[edge.index()];
        let mut ends = line.first().into_iter().chain(line.last());
        ends.any(|end| end.distance(point) <= END_ZONE)
    };
    // The edges of a net run together, or branch, and cross in neither case.
    let only_part = |a: Segment, b: Segment, point: Point| {
        let ends = |segment: Segment| {
            let line = &lines[segment.edge.index()];
            [line[0], line[line.len() - 1]]
        };
        let is_near = |one: Point, two: Point| one.distance(two) < SAME_POINT;
        let sine = (a.to - a.from).normalize().cross((b.to - b.from).normalize());
        ends(a).into_iter().any(|end| ends(b).into_iter().any(|other| is_near(end, other)))
            && (sine.abs() < 0.1
                || [a.from, a.to, b.from, b.to].into_iter().any(|end| is_near(end, point)))
    };
    let mut count = 0;
    close_pairs(&boxes, 0.0, |a, b| {
        let (a, b) = (segments[a], segments[b]);
        if a.edge != b.edge
            && let Some(point) = crossing_point(a.from, a.to, b.from, b.to)
        {
            count += usize::from(
                !at_an_end(point, a.edge) && !at_an_end(point, b.edge) && !only_part(a, b, point),
            );
        }
    });
    count
}

/// Sharp corners, and in an orthogonal drawing rounded ones too.
fn bends(route: &Route, style: EdgeStyle) -> usize {
    let turns = |a: Vec2, b: Vec2| a.dot(b) < 0.999 * a.hypot() * b.hypot();
    let mut heading = None;
    let mut count = 0;
    for piece in route.points.windows(4).step_by(3) {
        let steps = piece.windows(2).map(|pair| pair[1] - pair[0]);
        let mut steps = steps.filter(|step| step.hypot2() > 1e-6);
        let Some(first) = steps.next() else { continue };
        let last = steps.next_back().unwrap_or(first);
        count += usize::from(heading.is_some_and(|heading| turns(heading, first)));
        count += usize::from(style == EdgeStyle::Ortho && turns(first, last));
        heading = Some(last);
    }
    count
}

/// Whether two edges may run together: they have a net in common, or `concentrate` draws them as one.
pub(crate) fn may_merge(structure: &Structure, one: &Edge, two: &Edge) -> bool {
    let meet = |a: &End, b: &End| a.net.is_some() && a.net == b.net;
    let nodes =
        |edge: &Edge| (edge.tail.node.min(edge.head.node), edge.tail.node.max(edge.head.node));
    let are_twins =
        structure.options.concentrate && nodes(one) == nodes(two) && one.look == two.look;
    // Between ranks the engine forms trunks of its own.
    let forks = |a: &End, b: &End| a.node == b.node && a.arrow_look == b.arrow_look;
    let may_fork = structure.options.allows_trunks
        && matches!(structure.options.engine, Engine::Dot | Engine::LayeredAspect)
        && one.look == two.look
        && match [forks(&one.tail, &two.tail), forks(&one.head, &two.head)] {
            // A label parts two edges between the same nodes.
            [true, true] => one.label.or(two.label).is_some(),
            [at_tail, at_head] => at_tail || at_head,
        };
    are_twins
        || may_fork
        || [&one.tail, &one.head].iter().any(|end| meet(end, &two.tail) || meet(end, &two.head))
}

/// The least distance between two nodes, a node and an edge that does not end in it, or horizontal
/// or vertical pieces of two edges that run side by side. `None` if there is no such pair.
pub(crate) fn least_gap(structure: &Structure, layout: &Layout) -> Option<f64> {
    let segments = Segment::all(&visible_lines(structure, layout));
    let nodes: Vec<NodeId> =
        layout.nodes.keys().filter(|&node| structure.nodes[node].visible).collect();
    let boxes: Vec<Rect> = (nodes.iter().map(|&node| layout.nodes[node]))
        .chain(segments.iter().map(Segment::bounds))
        .collect();
    let segment = |index: usize| Some(segments[index.checked_sub(nodes.len())?]);
    let edge = |segment: Segment| &structure.edges[segment.edge];
    let gap = |a: usize, b: usize| match (segment(a), segment(b)) {
        (Some(one), Some(two)) => one
            .parallel_gap(&two)
            .filter(|_| one.edge != two.edge && !may_merge(structure, edge(one), edge(two))),
        (None, Some(piece)) => {
            let ends = [edge(piece).tail.node, edge(piece).head.node];
            (!ends.contains(&nodes[a])).then(|| piece.distance_to(boxes[a]))
        }
        _ => Some(box_gap(boxes[a], boxes[b])),
    };

    let size = layout.extent.size();
    let mut reach = 16.0;
    loop {
        let mut least = f64::INFINITY;
        close_pairs(&boxes, reach, |a, b| {
            least = least.min(gap(a, b).unwrap_or(least));
        });
        if least <= reach || reach >= size.max_side() || !size.is_finite() {
            return least.is_finite().then_some(least);
        }
        reach *= 2.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::structure::Node;

    #[test]
    fn measures_a_drawing_made_by_hand() {
        let structure = Structure {
            nodes: vec![Node::new(Size::new(20.0, 20.0)); 4].into(),
            edges: vec![Edge::new(0.into(), 1.into()), Edge::new(2.into(), 3.into())].into(),
            ..Structure::default()
        };
        let centres = [(0., 0.), (200., 0.), (50., 60.), (150., -50.)].map(Point::from);
        let mut layout = Layout::from_centres(&structure, &centres);
        let straight = [(10., 0.), (190., 0.)].map(Point::from);
        let bent = [(50., 50.), (50., -50.), (140., -50.)].map(Point::from);
        layout.routes.raw[0] = Some(Route::from_polyline(&straight));
        layout.routes.raw[1] = Some(Route::from_polyline(&bent));

        let metrics = Metrics::of(&structure, &layout);
        assert_eq!((metrics.crossings, metrics.bends), (1, 1));
        assert_eq!((metrics.length, metrics.length_variance), (370.0, 25.0));
        assert_eq!(metrics.size, Size::new(220.0, 130.0));
        assert_eq!(least_gap(&structure, &layout), Some(40.0));
        assert_eq!(crate::solve::straight_crossings(&centres, &[(0, 1), (2, 3), (0, 2)]), 1);
    }
}
