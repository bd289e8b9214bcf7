//! The lines of edges, their arrowheads and their labels.

use kurbo::ParamCurve;

use super::bridges::Bridges;
use super::canvas::Canvas;
use super::curves::{self, Path};
use super::{Figure, Fill, Part, Region, fills};
use crate::diagram::Pen;
use crate::diagram::appearance::EdgeLook;
use crate::diagram::style::shares;
use crate::geometry::{CubicBez, Point, Rect, nearest_on_segment, simplify};
use crate::model::{EdgeId, Junction, Label, LabelRole, Layout, Route};

/// Into how many steps a Bézier is cut to measure it or to taper it.
const STEPS: u32 = 12;
/// Less of a line than this is not worth painting.
const SLIVER: f64 = 0.25;

impl Canvas {
    pub(super) fn route(
        &mut self,
        look: &EdgeLook,
        route: &Route,
        junctions: &[Junction],
        bridges: Option<&Bridges>,
    ) {
        let (tail, head) = (route.points[0], route.points[route.points.len() - 1]);
        // These change along the edge, so no other edge paints a shared stretch alike.
        let junctions = if look.taper.is_some() || look.is_segmented() { &[] } else { junctions };
        let mut points =
            rounded(unshared(&route.points, junctions, look.corner_radius), look.corner_radius);
        if let Some(bridges) = bridges.filter(|_| !points.is_empty()) {
            points = bridges.hopping(&points);
        }
        let pen = |colour| Pen { colour, ..look.pen };
        let (mut tail_colour, mut head_colour) = (look.pen.colour, look.pen.colour);
        if points.is_empty() {
            // Another edge paints all of its line.
        } else if let Some(taper) = look.taper {
            let outline = tapered(&points, taper, look.pen.width);
            self.shape(Figure::Polygon(outline), Pen::NONE, Some(Fill::Solid(look.pen.colour)));
        } else if look.is_segmented() {
            let lengths = running_lengths(&samples(&points));
            for (colour, from, to) in fills::spans(&shares(&look.bands)) {
                self.stroke(Figure::Bezier(section(&points, &lengths, from, to)), pen(colour));
                head_colour = colour;
            }
        } else if let [_, (second, _), ..] = look.bands[..] {
            let middle = (look.bands.len() - 1) as f64 / 2.0;
            for (index, &(colour, _)) in look.bands.iter().enumerate() {
                let strand =
                    curves::beside(&points, |_| (index as f64 - middle) * look.strand_gap());
                self.stroke(Figure::Bezier(strand), pen(colour));
            }
            tail_colour = second;
        } else {
            self.stroke(Figure::Bezier(points), look.pen);
        }

        let ends = [
            (Part::TailArrow, look.tail_arrow, tail, route.tail_tip, tail_colour),
            (Part::HeadArrow, look.head_arrow, head, route.head_tip, head_colour),
        ];
        for (part, arrow, base, tip, colour) in ends {
            let is_shared =
                junctions.iter().any(|junction| junction.at_tail == (part == Part::TailArrow));
            if is_shared && colour.alpha < u8::MAX {
                continue;
            }
            let width = if look.taper.is_some() { 1.0 } else { look.pen.width };
            self.part = part;
            let fill = look.arrow_fill.filter(|_| look.bands.is_empty()).unwrap_or(colour);
            self.arrow(arrow, base, tip.unwrap_or(base), Pen { width, ..pen(colour) }, fill);
        }
    }

    pub(super) fn edge_labels(&mut self, look: &EdgeLook, layout: &Layout, edge: EdgeId) {
        for text in &look.labels {
            let (part, suffix) = match text.role {
                LabelRole::Middle => (Part::Label, "-label"),
                LabelRole::External => (Part::Label, "-xlabel"),
                LabelRole::Tail => (Part::TailLabel, "-taillabel"),
                LabelRole::Head => (Part::HeadLabel, "-headlabel"),
            };
            let Some(centre) = layout.labels.get(Label::Edge(edge, text.role)) else {
                continue;
            };
            let rect = Rect::from_center_size(centre, text.label.size);
            (self.part, self.link) = (part, None);
            if let Some(link) = &text.link {
                self.open_link(link, suffix, vec![Region::Rect(rect)]);
            }
            self.label(&text.label, centre);
            if let Some(route) =
                layout.routes[edge].as_ref().filter(|_| look.decorated && part == Part::Label)
            {
                let colour = text.label.runs().next().map_or(look.pen.colour, |run| run.colour);
                self.stroke(attachment(rect, route), Pen { colour, ..Pen::NONE });
            }
        }
    }
}

/// A line under a label, and on from its nearer end to the route.
fn attachment(label: Rect, route: &Route) -> Figure {
    let line = route.flatten();
    let (left, right) = (Point::new(label.x0, label.y0), Point::new(label.x1, label.y0));
    let ways = line.windows(2).flat_map(|leg| {
        [(left, right), (right, left)]
            .map(|(far, near)| [far, near, nearest_on_segment(near, leg[0], leg[1])])
    });
    let gap = |way: &[Point; 3]| way[1].distance_squared(way[2]);
    let shortest = ways.min_by(|a, b| gap(a).total_cmp(&gap(b)));
    Figure::Polyline(shortest.map_or(vec![left, right], Vec::from))
}

/// The part of a line that no other edge of its nets paints, so that dashes and translucent colours
/// stay right. It may be empty. It starts early enough for the corner at a junction to be rounded.
fn unshared(points: &[Point], junctions: &[Junction], radius: f64) -> Vec<Point> {
    if junctions.is_empty() {
        return points.to_vec();
    }
    let line = samples(points);
    let length: f64 = line.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let (mut from, mut to) = (0.0, 1.0);
    for junction in junctions {
        if junction.shared > length - SLIVER {
            return Vec::new();
        }
        let share = (junction.shared - 2.0 * radius).max(0.0) / length;
        if junction.at_tail { from = share } else { to = 1.0 - share }
    }
    // Short of the ends of a piece, or a piece of no length would be left over.
    if from < to {
        section(points, &running_lengths(&line), from + 1e-9, to - 1e-9)
    } else {
        Vec::new()
    }
}

/// An orthogonal route with quarter circles for corners, smaller where its legs are short.
fn rounded(points: Vec<Point>, radius: f64) -> Vec<Point> {
    let is_square =
        |leg: &[Point]| (leg[0].x - leg[1].x).abs().min((leg[0].y - leg[1].y).abs()) < 0.05;
    if radius <= 0.0 || !points.windows(2).all(is_square) {
        return points;
    }
    let corners = simplify(points.iter().copied());
    if corners.len() < 3 {
        return points;
    }
    let mut path = Path::from(corners[0]);
    for legs in corners.windows(3) {
        let (apex, before, after) = (legs[1], legs[1].distance(legs[0]), legs[1].distance(legs[2]));
        let cut = radius.min(before.min(after) / 2.0);
        path.line_to(apex.lerp(legs[0], cut / before));
        path.bend_to(apex, apex.lerp(legs[2], cut / after));
    }
    path.line_to(corners[corners.len() - 1]);
    path.0
}

fn beziers(points: &[Point]) -> impl Iterator<Item = CubicBez> {
    points.windows(4).step_by(3).map(|p| CubicBez::new(p[0], p[1], p[2], p[3]))
}

fn samples(points: &[Point]) -> Vec<Point> {
    let steps = |curve: CubicBez| {
        (1..=STEPS).map(move |step| curve.eval(f64::from(step) / f64::from(STEPS)))
    };
    [points[0]].into_iter().chain(beziers(points).flat_map(steps)).collect()
}

/// How far along a line each of its points lies, from 0 to 1.
fn running_lengths(line: &[Point]) -> Vec<f64> {
    let mut lengths = vec![0.0];
    let mut total = 0.0;
    for leg in line.windows(2) {
        total += leg[0].distance(leg[1]);
        lengths.push(total);
    }
    lengths.iter().map(|length| length / total.max(1e-9)).collect()
}

/// The part of a curve between two shares of its length.
fn section(points: &[Point], lengths: &[f64], from: f64, to: f64) -> Vec<Point> {
    let time = |share: f64| {
        let step = lengths.partition_point(|&length| length < share).clamp(1, lengths.len() - 1);
        let within = (share - lengths[step - 1]) / (lengths[step] - lengths[step - 1]).max(1e-12);
        ((step - 1) as f64 + within.clamp(0.0, 1.0)) / f64::from(STEPS)
    };
    let (start, end) = (time(from), time(to));
    let mut section = Vec::new();
    for (index, curve) in beziers(points).enumerate() {
        let (low, high) = (start - index as f64, end - index as f64);
        if low <= 1.0 && high >= 0.0 {
            let CubicBez { p0, p1, p2, p3 } = curve.subsegment(low.max(0.0)..high.min(1.0));
            section.pop();
            section.extend([p0, p1, p2, p3]);
        }
    }
    section
}

fn tapered(points: &[Point], taper: [f32; 3], width: f64) -> Vec<Point> {
    let [tail, middle, head] = taper.map(f64::from);
    let line = samples(points);
    let lengths = running_lengths(&line);
    curves::strip(&line, |index| {
        let off_middle = 2.0 * lengths[index] - 1.0;
        let end = if off_middle < 0.0 { tail } else { head };
        (middle + (end - middle) * off_middle.abs()) * width / 2.0
    })
}
