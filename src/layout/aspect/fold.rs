//! Cuts a routed drawing into columns, and joins the severed edges up again.
//!
//! It works on routes and boxes alone, so every style of edge wraps alike. The gap at a cut is
//! dropped. Edges keep their order at the foot of a column all the way up the gutter, and those
//! that crossed in the gap cross once, over the head of the next.

use kurbo::{ParamCurve, ParamCurveExtrema};

use crate::geometry::corners::round_corners;
use crate::geometry::{CubicBez, Point, Rect, Vec2, simplify, union_of};
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{ClusterId, Label, Route, Routing};
use crate::place::layered::Frame;
use crate::place::layered::aspect::{Lanes, Profile};

/// How far a severed edge keeps its direction before it turns along the flow.
const RUN_OUT: f64 = 5.0;
const CORNER: f64 = 18.0;

/// The part of a route within one column, from the top down. It may be a single point.
type Piece = Vec<Point>;

/// An edge's route, cut up.
struct Severed {
    first_column: usize,
    pieces: Vec<Piece>,
    /// It runs against the flow.
    reversed: bool,
}

/// The edges that pass from one column to the next.
#[derive(Default)]
struct Gutter {
    /// The x at which each leaves and enters; then the same the other way round. Both are sorted.
    leaving: Vec<[f64; 2]>,
    entering: Vec<[f64; 2]>,
    /// The longest arrowhead at the foot of the first column, and at the head of the second.
    arrows: [f64; 2],
}

pub(super) fn fold(
    structure: &Structure,
    profile: &Profile,
    cuts: &[usize],
    routing: &mut Routing,
) {
    if cuts.is_empty() {
        return;
    }
    let to_drawing = Frame::new(structure.options.flow).to_drawing();
    routing.transform(to_drawing.inverse());
    let starts = [&[0], cuts, &[profile.rows.len()]].concat();
    let around = |range: &[usize]| union_of(profile.rows[range[0]..range[1]].iter().copied());
    let bodies: Vec<Rect> = starts.windows(2).filter_map(around).collect();
    let column_of_row = |row: usize| cuts.partition_point(|&cut| cut <= row);
    let severed: Vec<Severed> = (structure.edges.iter().zip(&mut routing.routes))
        .map(|(edge, route)| {
            let ends = [&edge.tail, &edge.head].map(|end| column_of_row(profile.row_of[end.node]));
            Severed::new(route.take().unwrap_or_default(), ends, &bodies)
        })
        .collect();
    let sheet = Sheet::new(structure, &bodies, &severed);

    for (rect, &row) in routing.boxes.nodes.iter_mut().zip(&profile.row_of) {
        *rect = *rect + sheet.shifts[column_of_row(row)];
    }
    let shift_of = |cluster: ClusterId| sheet.shifts[column_of_row(profile.spans[cluster][0])];
    for (cluster, rect) in routing.boxes.clusters.iter_mut_enumerated() {
        *rect = *rect + shift_of(cluster);
    }
    for (label, centre) in routing.boxes.labels.iter_mut() {
        *centre += match label {
            Label::Cluster(cluster) => shift_of(cluster),
            Label::Node(node) => sheet.shifts[column_of_row(profile.row_of[node])],
            _ => sheet.shifts[bodies.partition_point(|body| body.y1 < centre.y).min(cuts.len())],
        };
    }
    for (route, severed) in routing.routes.iter_mut().zip(severed) {
        *route = sheet.join(severed, structure.options.edge_style);
    }
    routing.transform(to_drawing);
}

impl Severed {
    /// `bodies` are the boxes of the columns, before they move.
    fn new(route: Route, [tail, head]: [usize; 2], bodies: &[Rect]) -> Self {
        let (mut rest, reversed) = (route.points, tail > head);
        if reversed {
            rest.reverse();
        }
        let mut pieces = Vec::new();
        if !rest.is_empty() {
            for pair in bodies[tail.min(head)..=tail.max(head)].windows(2) {
                pieces.push(take_above(&mut rest, pair[0].y1));
                take_above(&mut rest, pair[1].y0);
            }
            pieces.push(rest);
        }
        Self { first_column: tail.min(head), pieces, reversed }
    }

    /// For each gutter that it passes: its index, and the points from which the edge goes along
    /// the flow, below one piece and above the next.
    fn gaps(&self) -> impl Iterator<Item = (usize, [Point; 2])> {
        let ends =
            |pair: &[Piece]| [run_out(pair[0].iter().rev(), 1.0), run_out(pair[1].iter(), -1.0)];
        (self.first_column..).zip(self.pieces.windows(2).map(ends))
    }
}

/// Removes and returns the start of a route, up to where it first reaches `y`.
fn take_above(points: &mut Vec<Point>, y: f64) -> Piece {
    let reached = (0..points.len()).step_by(3).find(|&index| points[index].y >= y - 1e-6);
    let index = reached.unwrap_or(points.len() - 1);
    if index > 0 && points[index].y > y + 1e-3 {
        let curve =
            CubicBez::new(points[index - 3], points[index - 2], points[index - 1], points[index]);
        let (mut low, mut high) = (0.0_f64, 1.0);
        for _ in 0..40 {
            let middle = low.midpoint(high);
            *(if curve.eval(middle).y < y { &mut low } else { &mut high }) = middle;
        }
        let (above, below) = (curve.subsegment(0.0..high), curve.subsegment(high..1.0));
        points.splice(index - 2..index, [above.p1, above.p2, above.p3, below.p1, below.p2]);
    }
    let mut above: Piece = points.drain(..index).collect();
    above.push(points[0]);
    above
}

/// A little beyond the first of a piece's `points`, in the direction in which it ends.
fn run_out<'a>(mut points: impl Iterator<Item = &'a Point>, ahead: f64) -> Point {
    let end = points.next().copied().unwrap_or_default();
    let way =
        points.find(|point| point.distance(end) > 1e-3).map(|&point| (end - point).normalize());
    end + way.filter(|way| way.y * ahead > 0.0).unwrap_or(Vec2::new(0.0, ahead)) * RUN_OUT
}

/// The columns side by side.
struct Sheet {
    /// How far each column has moved, and its box then, with its pieces of routes.
    shifts: Vec<Vec2>,
    columns: Vec<Rect>,
    gutters: Vec<Gutter>,
    lanes: Lanes,
}

impl Sheet {
    fn new(structure: &Structure, bodies: &[Rect], severed: &[Severed]) -> Self {
        let mut columns = bodies.to_vec();
        let mut gutters: Vec<Gutter> = bodies.iter().map(|_| Gutter::default()).collect();
        for (edge, severed) in structure.edges.iter().zip(severed).filter(|(edge, _)| edge.visible)
        {
            for (column, piece) in columns[severed.first_column..].iter_mut().zip(&severed.pieces) {
                let route = Route::from_beziers(piece.clone());
                *column = route
                    .curves()
                    .fold(*column, |column, curve| column.union(curve.bounding_box()));
            }
            let mut arrows = [edge.tail.arrow_length, edge.head.arrow_length];
            arrows.rotate_left(usize::from(severed.reversed));
            for (index, [leaves, enters]) in severed.gaps() {
                let gutter = &mut gutters[index];
                gutter.leaving.push([leaves.x, enters.x]);
                gutter.entering.push([enters.x, leaves.x]);
                gutter.arrows = [0, 1].map(|end| gutter.arrows[end].max(arrows[end]));
            }
        }
        let lanes = Lanes::of(&structure.options);
        let (mut shifts, mut left) = (Vec::new(), 0.0);
        for ((column, body), gutter) in columns.iter_mut().zip(bodies).zip(&mut gutters) {
            for keys in [&mut gutter.leaving, &mut gutter.entering] {
                keys.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
                // Edges that `concentrate` has merged share a lane.
                keys.dedup();
            }
            let shift = Vec2::new(left - column.x0, -body.y0);
            *column = *column + shift;
            left = column.x1 + lanes.gutter(gutter.leaving.len());
            shifts.push(shift);
        }
        Self { shifts, columns, gutters, lanes }
    }

    /// The corners by which an edge gets from one column to the next.
    fn detour(&self, index: usize, [leaves, enters]: [Point; 2]) -> [Point; 6] {
        let (gutter, [from, to]) =
            (&self.gutters[index], [index, index + 1].map(|column| self.columns[column]));
        let lane = |keys: &[[f64; 2]], key: [f64; 2]| {
            keys.partition_point(|other| *other < key).min(keys.len().saturating_sub(1))
        };
        let inner =
            gutter.leaving.len().saturating_sub(1) - lane(&gutter.leaving, [leaves.x, enters.x]);
        let foot = from.y1 + gutter.arrows[0] + self.lanes.offset(inner);
        let side = from.x1 + self.lanes.offset(inner);
        let head = to.y0
            - gutter.arrows[1]
            - self.lanes.offset(lane(&gutter.entering, [enters.x, leaves.x]));
        let (leaves, enters) = (leaves + self.shifts[index], enters + self.shifts[index + 1]);
        [
            leaves.into(),
            (leaves.x, foot),
            (side, foot),
            (side, head),
            (enters.x, head),
            enters.into(),
        ]
        .map(Point::from)
    }

    fn join(&self, severed: Severed, style: EdgeStyle) -> Option<Route> {
        let moved = |column: usize| {
            let piece = severed.pieces[column - severed.first_column].iter();
            piece.map(move |&point| point + self.shifts[column])
        };
        severed.pieces.first()?;
        let mut points: Vec<Point> = moved(severed.first_column).collect();
        for (index, ends) in severed.gaps() {
            let (start, end) = (points.pop(), moved(index + 1).next());
            let corners = start.into_iter().chain(self.detour(index, ends)).chain(end);
            let line = simplify(corners);
            points.extend(match style {
                EdgeStyle::Line | EdgeStyle::Polyline | EdgeStyle::Ortho => {
                    Route::from_polyline(&line).points
                }
                _ => round_corners(&line, |_, corner| corner.within(CORNER)),
            });
            points.extend(moved(index + 1).skip(1));
        }
        if style == EdgeStyle::Ortho && severed.pieces.len() > 1 {
            // A segment that was cut is one again.
            points = Route::from_polyline(&simplify(points.into_iter().step_by(3))).points;
        }
        if severed.reversed {
            points.reverse();
        }
        Some(Route::from_beziers(points))
    }
}
