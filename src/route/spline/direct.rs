//! Edges that go straight to their goal, whatever lies between.
//!
//! Parallel edges fan out as arcs with room for their labels. With `splines=curved` every edge is an arc.

use super::loops::Loops;
use crate::diagram::ports::port_point;
use crate::geometry::{Point, Rect, Side, Size, Vec2};
use crate::model::options::EdgeStyle;
use crate::model::structure::{Edge, End, Port, Structure};
use crate::model::{Boxes, Guide, PerEdge, Route, Routing};

/// Between the middles of neighbouring parallel edges, unless there are too many for that.
const FAN_STEP: f64 = 14.0;
const WIDEST_FAN: f64 = 140.0;
/// By how much the margins on a table's four sides may differ.
const MARGIN_SPREAD: f64 = 10.0;
/// How far a curved edge swings out, as a share of its length.
const CURVATURE: f64 = 0.12;

/// Routes every edge, loops included.
pub(crate) fn route(structure: &Structure, guides: &PerEdge<Guide>, routing: &mut Routing) {
    for course in courses(structure, guides, &routing.boxes) {
        routing.routes[course.edge] = Some(course.direct(structure.options.edge_style));
    }
    draw_loops(structure, guides, routing);
}

/// Where an edge that is no loop starts and ends, and its place among its parallels.
pub(super) struct Course {
    pub edge: usize,
    pub from: Terminal,
    pub to: Terminal,
    /// How far to the left of the straight line its middle lies.
    pub swing: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Terminal {
    pub point: Point,
    /// The direction in which a port is left.
    pub outward: Option<Vec2>,
}

impl Course {
    /// The unit vector to the left of the straight line.
    pub(super) fn left(&self) -> Vec2 {
        left_of(self.from.point, self.to.point)
    }

    pub(super) fn direct(&self, style: EdgeStyle) -> Route {
        let (from, to) = (self.from.point, self.to.point);
        let (first, second) = (from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0));
        let swing = match style {
            EdgeStyle::Curved if self.swing == 0.0 => CURVATURE * from.distance(to),
            _ => self.swing,
        };
        let aside = self.left() * swing;
        if style == EdgeStyle::Polyline && swing != 0.0 {
            return Route::from_polyline(&[from, from.midpoint(to) + aside, to]);
        }
        // A cubic reaches three quarters of the way to its control points.
        let aside = aside / 0.75;
        Route::from_beziers(vec![from, first + aside, second + aside, to])
    }
}

fn left_of(from: Point, to: Point) -> Vec2 {
    match to - from {
        way if way.hypot2() < 1e-12 => Vec2::new(0.0, 1.0),
        way => way.normalize().turn_90(),
    }
}

pub(super) fn courses(
    structure: &Structure,
    guides: &PerEdge<Guide>,
    boxes: &Boxes,
) -> Vec<Course> {
    let edges = structure.edges.iter().enumerate();
    let mut courses: Vec<Course> = (edges
        .filter(|&(index, edge)| !edge.is_loop() && guides[index].is_open()))
    .map(|(index, edge)| Course {
        edge: index,
        from: terminal(structure, boxes, &edge.tail, &edge.head),
        to: terminal(structure, boxes, &edge.head, &edge.tail),
        swing: 0.0,
    })
    .collect();
    let bundle = |course: &Course| {
        let edge = &structure.edges[course.edge];
        let key = |end: &End, at: Terminal| (end.node, at.point.x.to_bits(), at.point.y.to_bits());
        let (tail, head) = (key(&edge.tail, course.from), key(&edge.head, course.to));
        (tail.min(head), tail.max(head), edge.visible)
    };
    courses.sort_by_key(bundle);
    for parallels in courses.chunk_by_mut(|a, b| bundle(a) == bundle(b)) {
        if parallels.len() > 1 {
            fan_out(parallels, &structure.edges);
        }
    }
    courses
}

/// The outermost labels can stand outside the fan; the others need room within it.
fn fan_out(parallels: &mut [Course], edges: &PerEdge<Edge>) {
    let (left, count) = (parallels[0].left(), parallels.len());
    let step = FAN_STEP.min(WIDEST_FAN / count as f64);
    let mut width = 0.0;
    for (index, course) in parallels.iter_mut().enumerate() {
        course.swing = width;
        if index + 1 < count {
            let edge = &edges[course.edge];
            let label = edge.label.filter(|_| index > 0).unwrap_or(Size::ZERO);
            let across = label.width * left.x.abs() + label.height * left.y.abs();
            width += step.max(across + step / 2.0) + edge.width - 1.0;
        }
    }
    let first_tail = edges[parallels[0].edge].tail.node;
    for course in parallels {
        course.swing -= width / 2.0;
        if edges[course.edge].tail.node != first_tail {
            course.swing = -course.swing;
        }
    }
}

/// A field or cell without a compass point is left through that of its outer sides which best faces
/// the other end.
fn terminal(structure: &Structure, boxes: &Boxes, end: &End, other: &End) -> Terminal {
    let (node, rect) = (&structure.nodes[end.node], boxes.nodes[end.node]);
    let exit = |cell: Rect| {
        let cell = cell + rect.center().to_vec2();
        let way = boxes.nodes[other.node].center() - cell.center();
        let depth = |side: Side| (side.of(cell) - side.of(rect)).abs();
        let least = Side::ALL.map(depth).into_iter().fold(f64::MAX, f64::min);
        let is_outer = |&side: &Side| depth(side) < least + MARGIN_SPREAD;
        let outer = Side::ALL.into_iter().filter(is_outer).map(Side::outward);
        outer.max_by(|a, b| a.dot(way).total_cmp(&b.dot(way)))
    };
    let compass = (end.port.compass).or_else(|| exit(end.port.cell.filter(|_| end.clip)?));
    Terminal {
        point: port_point(node, rect, Port { compass, ..end.port }),
        outward: compass.map(Vec2::normalize),
    }
}

/// Loops stand above their node, or below if most of its edges go up.
pub(super) fn draw_loops(structure: &Structure, guides: &PerEdge<Guide>, routing: &mut Routing) {
    let Routing { boxes, routes, .. } = routing;
    let mut upwards = vec![0.0; boxes.nodes.len()];
    for edge in structure.edges.iter().filter(|edge| edge.visible) {
        let (tail, head) = (edge.tail.node, edge.head.node);
        let way = boxes.nodes[head].center() - boxes.nodes[tail].center();
        let rise = way.y / way.hypot().max(1e-9);
        upwards[tail] += rise * rise.abs();
        upwards[head] -= rise * rise.abs();
    }
    let side = |node: usize| match upwards[node] > 0.0 {
        true => Side::South,
        false => Side::North,
    };
    for mut loops in Loops::of_all(structure, side) {
        loops.retain(|edge| guides[edge].is_open());
        for (edge, route) in loops.draw(boxes) {
            routes[edge] = Some(route);
        }
    }
}

/// For each node, the size of the box around its centre that holds it and its loops.
pub(crate) fn sizes_with_loops(structure: &Structure) -> Vec<Size> {
    let mut sizes: Vec<Size> = structure.nodes.iter().map(|node| node.size).collect();
    for side in [Side::North, Side::South] {
        for Loops { node, extent, .. } in Loops::of_all(structure, |_| side) {
            let reach = Size::new(extent.x1.max(-extent.x0), extent.y1.max(-extent.y0));
            sizes[node] = sizes[node].max(reach * 2.0);
        }
    }
    sizes
}

#[cfg(test)]
mod tests {
    use kurbo::ParamCurve;

    use crate::testing::checked;

    #[test]
    fn a_row_is_left_by_its_side_and_not_across_other_rows() {
        let dot = r#"digraph {
            a [pos="0,0" shape=none margin=0.3 label=<<table>
                <tr><td>above</td></tr> <tr><td port="row">row</td></tr> <tr><td>below</td></tr>
            </table>>]
            b [pos="60,300"]; a:row -> b
        }"#;
        let (structure, layout) = checked(dot, "-n");
        let start = layout.routes[0].as_ref().unwrap().points[0] - layout.nodes[0].center();
        let row = structure.edges[0].tail.port.cell.unwrap();
        assert!((start.x - row.x1).abs() < 0.1 && start.y.abs() < 0.1);
    }

    #[test]
    fn parallel_edges_fan_out_whichever_way_they_point() {
        let dot = r#"digraph { a [pos="0,0"]; b [pos="200,0"]; a -> b; b -> a; a -> b }"#;
        let (_, layout) = checked(dot, "-n");
        let middles = layout.routes.iter().map(|route| {
            let curve = route.as_ref().unwrap().curves().next().unwrap();
            (curve.eval(0.5).y - layout.nodes[0].center().y).round()
        });
        assert_eq!(middles.collect::<Vec<_>>(), [-14.0, 0.0, 14.0]);
    }
}
