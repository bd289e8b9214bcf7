//! Edges that go straight to their goal, whatever lies between.
//!
//! Parallel edges fan out as arcs with room for their labels. With `splines=curved` every edge is an arc.

use crate::diagram::ports::port_point;
use crate::geometry::{Point, Size, Vec2};
use crate::model::options::EdgeStyle;
use crate::model::structure::{Edge, End, Port, Structure};
use crate::model::{Boxes, EdgeId, Guide, PerEdge, Route};

// The sizes were chosen by eye.
/// Between the middles of neighbouring parallel edges, unless there are too many for that.
const FAN_STEP: f64 = 14.0;
const WIDEST_FAN: f64 = 140.0;
/// How far a curved edge bulges out, as a share of its length.
const CURVATURE: f64 = 0.12;

/// The straight line between the ends of an edge that is no loop, and its place among its parallels.
pub(super) struct Chord {
    pub edge: EdgeId,
    pub from: Terminal,
    pub to: Terminal,
    /// How far to the left of the straight line its middle lies.
    pub bulge: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Terminal {
    pub point: Point,
    /// The direction in which a port is left.
    pub outward: Option<Vec2>,
}

impl Chord {
    /// The unit vector to the left of the straight line.
    pub(super) fn left(&self) -> Vec2 {
        match self.to.point - self.from.point {
            way if way.hypot2() < 1e-12 => Vec2::new(0.0, 1.0),
            way => way.normalize().turn_90(),
        }
    }

    pub(super) fn direct(&self, style: EdgeStyle) -> Route {
        let (from, to) = (self.from.point, self.to.point);
        let (first, second) = (from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0));
        let bulge = match style {
            EdgeStyle::Curved if self.bulge == 0.0 => CURVATURE * from.distance(to),
            _ => self.bulge,
        };
        let aside = self.left() * bulge;
        if style == EdgeStyle::Polyline && bulge != 0.0 {
            return Route::from_polyline(&[from, from.midpoint(to) + aside, to]);
        }
        // A cubic reaches three quarters of the way to its control points.
        let aside = aside / 0.75;
        Route::from_beziers(vec![from, first + aside, second + aside, to])
    }
}

/// The chords of the edges whose way is open.
pub(super) fn chords(structure: &Structure, guides: &PerEdge<Guide>, boxes: &Boxes) -> Vec<Chord> {
    let edges = structure.edges.iter_enumerated();
    let mut chords: Vec<Chord> = (edges
        .filter(|&(index, edge)| !edge.is_loop() && guides[index].is_open()))
    .map(|(index, edge)| Chord {
        edge: index,
        from: terminal(structure, boxes, &edge.tail, &edge.head),
        to: terminal(structure, boxes, &edge.head, &edge.tail),
        bulge: 0.0,
    })
    .collect();
    let bundle = |chord: &Chord| {
        let edge = &structure.edges[chord.edge];
        let key = |end: &End, at: Terminal| (end.node, at.point.x.to_bits(), at.point.y.to_bits());
        let (tail, head) = (key(&edge.tail, chord.from), key(&edge.head, chord.to));
        (tail.min(head), tail.max(head), edge.visible)
    };
    chords.sort_by_key(bundle);
    for parallels in chords.chunk_by_mut(|a, b| bundle(a) == bundle(b)) {
        if parallels.len() > 1 {
            fan_out(parallels, &structure.edges);
        }
    }
    chords
}

/// The outermost labels can stand outside the fan; the others need room within it.
fn fan_out(parallels: &mut [Chord], edges: &PerEdge<Edge>) {
    let (left, count) = (parallels[0].left(), parallels.len());
    let step = FAN_STEP.min(WIDEST_FAN / count as f64);
    let mut width = 0.0;
    for (index, chord) in parallels.iter_mut().enumerate() {
        chord.bulge = width;
        if index + 1 < count {
            let edge = &edges[chord.edge];
            let label = edge.label.filter(|_| index > 0).unwrap_or(Size::ZERO);
            let across = label.width * left.x.abs() + label.height * left.y.abs();
            width += step.max(across + step / 2.0) + edge.width - 1.0;
        }
    }
    let first_tail = edges[parallels[0].edge].tail.node;
    for chord in parallels {
        chord.bulge -= width / 2.0;
        if edges[chord.edge].tail.node != first_tail {
            chord.bulge = -chord.bulge;
        }
    }
}

/// A field or cell without a compass point is left by the candidate that best faces the other end.
fn terminal(structure: &Structure, boxes: &Boxes, end: &End, other: &End) -> Terminal {
    let (node, rect) = (&structure.nodes[end.node], boxes.nodes[end.node]);
    let compass = end.port.compass.or_else(|| {
        let cell =
            end.port.cell.filter(|_| end.clip && !end.port.is_centred)? + rect.center().to_vec2();
        let way = boxes.nodes[other.node].center() - cell.center();
        Some(end.candidate_facing(way)?.side.outward())
    });
    Terminal {
        point: port_point(node, rect, Port { compass, ..end.port }),
        outward: compass.map(Vec2::normalize),
    }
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
        let start = layout.routes.raw[0].as_ref().unwrap().points[0] - layout.nodes.raw[0].center();
        let row = structure.edges.raw[0].tail.port.cell.unwrap();
        assert!((start.x - row.x1).abs() < 0.1 && start.y.abs() < 0.1);
    }

    #[test]
    fn parallel_edges_fan_out_whichever_way_they_point() {
        let dot = r#"digraph { a [pos="0,0"]; b [pos="200,0"]; a -> b; b -> a; a -> b }"#;
        let (_, layout) = checked(dot, "-n");
        let middles = layout.routes.iter().map(|route| {
            let curve = route.as_ref().unwrap().curves().next().unwrap();
            (curve.eval(0.5).y - layout.nodes.raw[0].center().y).round()
        });
        assert_eq!(middles.collect::<Vec<_>>(), [-14.0, 0.0, 14.0]);
    }
}
