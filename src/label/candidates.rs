//! The places that a label may take. They are measured here, and priced in `cost`.

use super::cost::{distance, nearest_to};
use crate::geometry::{Axis, Point, Rect, Size, Vec2, angle_of, direction, stretch_inside};
use crate::model::LabelRole;
use crate::model::structure::{EndLabelOffset, Title};

/// Between an edge and the label at its middle.
const GAP: f64 = 3.0;
/// Between an end label or a node's `xlabel` and what it names.
const CLEARANCE: f64 = 2.0;
/// How much farther than that a label may stand from its edge, and from its node.
const OFF_EDGE: [f64; 3] = [0.0, 6.0, 16.0];
const OFF_NODE: [f64; 3] = [0.0, 8.0, 18.0];
/// The same in a search that spares no work, with its steps along an edge.
const FINE_OFFS: [f64; 6] = [0.0, 3.0, 6.0, 10.0, 15.0, 20.0];
const FINE_STEP: f64 = 3.0;
const MOST_STEPS: f64 = 80.0;
const FARTHEST_FROM_END: f64 = 90.0;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Candidate {
    pub centre: Point,
    /// For an edge's label, the point of the edge that it stands by.
    pub foot: Point,
    /// The segment that it stands by, or the crossing to the left of a title.
    pub index: usize,
    /// How far it is from the wanted place, along its edge or band. Negative for a title left of it.
    pub(super) slide: f64,
    /// How much farther it is from its owner than it should be.
    pub(super) off: f64,
    /// By how much its segment, or its stretch of the band, is too short for it.
    pub lack: f64,
    /// How many edges must bend round it.
    pub(super) bends: u8,
    /// Whether it lies in room that was kept for the label.
    pub(super) is_kept: bool,
}

impl Candidate {
    pub(crate) fn at(centre: Point) -> Self {
        Self { centre, foot: centre, ..Self::default() }
    }
}

/// A place in kept room, measured against the label's edge.
pub(super) fn by_line(line: &[Point], centre: Point, size: Size) -> Candidate {
    let rect = Rect::from_center_size(centre, size);
    let reach =
        0.01 + line.iter().map(|&point| distance(rect, point)).fold(f64::INFINITY, f64::min);
    let is_near =
        |leg: &&[Point]| Rect::from_points(leg[0], leg[1]).overlaps(rect.inflate(reach, reach));
    let feet = line.windows(2).filter(is_near).map(|leg| nearest_to(rect, leg[0], leg[1]));
    let foot = feet.min_by(|&a, &b| distance(rect, a).total_cmp(&distance(rect, b)));
    let foot = foot.unwrap_or(centre);
    Candidate {
        foot,
        is_kept: true,
        off: (distance(rect, foot) - GAP).max(0.0),
        ..Candidate::at(centre)
    }
}

/// A kept place, moved along `axis` up to a curve that has drawn away from it.
pub(super) fn drawn_up(
    line: &[Point],
    kept: Candidate,
    size: Size,
    axis: Axis,
) -> Option<Candidate> {
    const FAR: f64 = 1e9;
    let (mut row, mut centre) = (size, kept.centre);
    row.set_coord(axis, FAR);
    let row = Rect::from_center_size(centre, row);
    let offsets = line.windows(2).filter(|_| kept.off > 0.01).filter_map(|leg| {
        let (from, to) = stretch_inside(leg[0], leg[1], row)?;
        Some([from, to].map(|share| (leg[0].lerp(leg[1], share) - kept.centre).get_coord(axis)))
    });
    let nearest = offsets.flatten().min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    let slack = (nearest.abs() - size.get_coord(axis) / 2.0 - GAP).max(0.0);
    centre.set_coord(axis, centre.get_coord(axis) + slack.copysign(nearest));
    Some(by_line(line, centre, size))
}

/// Places on both sides of a line, from its middle outwards.
pub(super) fn near_middle(line: &[Point], size: Size) -> impl Iterator<Item = Candidate> {
    let stride = length_of(line) / 20.0;
    let steps = (0..=9).flat_map(|step| [step, -step]).skip(1).map(f64::from);
    steps.flat_map(move |step| {
        beside(along(line, stride * (10.0 + step)), size, GAP, stride * step.abs())
    })
}

/// Places on both sides of a line, from its start onwards.
pub(super) fn near_start(line: &[Point], size: Size) -> impl Iterator<Item = Candidate> {
    let heading = along(line, 0.0).1;
    let first = CLEARANCE + (size.width * heading.x.abs() + size.height * heading.y.abs()) / 4.0;
    let stride = (length_of(line) / 16.0).clamp(2.0, 8.0);
    let slides = (0..24).map(move |step| stride * f64::from(step));
    slides.flat_map(move |slide| beside(along(line, first + slide), size, CLEARANCE, slide))
}

/// Places close together on both sides of a line: all along it, or along the half of an end label.
pub(super) fn anywhere_by(
    line: &[Point],
    role: LabelRole,
    size: Size,
) -> impl Iterator<Item = Candidate> {
    let length = length_of(line);
    let near_end = (length / 2.0).min(FARTHEST_FROM_END);
    let (wanted, from, to) = match role {
        LabelRole::Tail => (0.0, 0.0, near_end),
        LabelRole::Head => (length, length - near_end, length),
        LabelRole::Middle | LabelRole::External => (length / 2.0, 0.0, length),
    };
    let steps = ((to - from) / FINE_STEP).clamp(1.0, MOST_STEPS) as u32;
    (0..=steps).flat_map(move |step| {
        let run = from + (to - from) * f64::from(step) / f64::from(steps);
        let (on, slide) = (along(line, run), run - wanted);
        let ring =
            move |off| sides(on, size, CLEARANCE + off).map(|it| Candidate { slide, off, ..it });
        FINE_OFFS.into_iter().flat_map(ring)
    })
}

/// Places close together all round a node.
pub(super) fn anywhere_around(node: Rect, size: Size) -> impl Iterator<Item = Candidate> {
    FINE_OFFS.into_iter().flat_map(move |off| {
        let half = (node.size() + size).to_vec2() / 2.0 + Vec2::new(off + CLEARANCE, off);
        let shares = (-6..=6).map(|sixths| f64::from(sixths) / 6.0);
        let ring = shares.flat_map(|it| [(it, 1.0), (it, -1.0), (-1.0, it), (1.0, it)]);
        ring.map(move |(x, y)| Candidate {
            off,
            ..Candidate::at(node.center() + (x * half.x, y * half.y))
        })
    })
}

/// The place that `labelangle` and `labeldistance` name.
pub(super) fn at_offset(line: &[Point], offset: EndLabelOffset) -> Candidate {
    let start = along(line, 0.0).0;
    let heading = angle_of(along(line, 10.0).0 - start);
    Candidate::at(start + direction(heading + offset.angle) * offset.distance)
}

/// The corners and sides of a node, upper left first.
pub(crate) fn around(node: Rect, size: Size) -> impl Iterator<Item = Candidate> {
    const COMPASS: [(i8, i8); 8] =
        [(-1, 1), (1, 1), (-1, -1), (1, -1), (-1, 0), (1, 0), (0, 1), (0, -1)];
    OFF_NODE.into_iter().flat_map(move |off| {
        let half = (node.size() + size).to_vec2() / 2.0 + Vec2::new(off + CLEARANCE, off);
        let centre = |(x, y)| node.center() + (f64::from(x) * half.x, f64::from(y) * half.y);
        COMPASS.map(|point| Candidate { off, ..Candidate::at(centre(point)) })
    })
}

/// A segment of an orthogonal route, which can still be stretched.
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
    /// Its direction, which it has even when its length is 0.
    pub heading: Vec2,
    /// How much of its length bends and arrowheads take.
    pub margins: f64,
}

impl Segment {
    fn length(&self) -> f64 {
        (self.to - self.from).dot(self.heading).abs()
    }

    /// The places on both sides, at `shift` from its middle towards `to`.
    fn sides(&self, index: usize, shift: f64, size: Size, slide: f64) -> [Candidate; 2] {
        let foot = self.from.midpoint(self.to) + self.heading * shift;
        let lack = (-self.spare(size)).max(0.0);
        sides((foot, self.heading), size, GAP).map(|place| Candidate {
            index,
            slide,
            lack,
            ..place
        })
    }

    fn spare(&self, size: Size) -> f64 {
        self.length() - self.margins - size.to_vec2().dot(self.heading).abs()
    }
}

/// Places beside every segment of a route: at its middle, and at up to four more if it is long.
pub(crate) fn by_segments(route: &[Segment], size: Size) -> Vec<Candidate> {
    let mut from_middle = -route.iter().map(Segment::length).sum::<f64>() / 2.0;
    let mut places = Vec::new();
    for (index, segment) in route.iter().enumerate() {
        let (spare, slide) = (segment.spare(size), (from_middle + segment.length() / 2.0).abs());
        let is_long = spare >= size.to_vec2().dot(segment.heading).abs() / 2.0;
        for quarters in [0.0, -1.0, 1.0, -2.0, 2.0].into_iter().take(if is_long { 5 } else { 1 }) {
            let shift = spare * quarters / 4.0 * (segment.heading.x + segment.heading.y);
            places.extend(segment.sides(index, shift, size, slide + shift.abs() / 2.0));
        }
        from_middle += segment.length();
    }
    places
}

/// The places for an end label beside the first or the last segment of a route.
pub(crate) fn by_end_segment(route: &[Segment], at_tail: bool, size: Size) -> [Candidate; 2] {
    let (index, sign) = if at_tail { (0, -1.0) } else { (route.len() - 1, 1.0) };
    let (segment, length) = (&route[index], route[index].length());
    let reach = (GAP + size.to_vec2().dot(segment.heading).abs() / 2.0).min(length / 4.0);
    segment.sides(index, sign * (length / 2.0 - reach), size, 0.0)
}

/// A range of x in a title's band that an edge or a border takes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Crossing {
    pub from: f64,
    pub to: f64,
    /// Whether an edge comes to it from the left, and from the right.
    pub leans: [bool; 2],
}

impl Crossing {
    pub(crate) fn at(x: f64) -> Self {
        Self { from: x, to: x, leans: [false; 2] }
    }
}

/// The place nearest to `labeljust` between each two crossings of a title's band. They run from
/// left to right, and the first and the last are the cluster's borders.
pub(super) fn in_band(
    title: Title,
    cluster: Rect,
    crossings: &[Crossing],
) -> impl Iterator<Item = Candidate> {
    let (wanted, half) = (title.centre_in(cluster), title.size.width / 2.0);
    let mut free_from = f64::NEG_INFINITY;
    crossings.windows(2).enumerate().map(move |(index, pair)| {
        free_from = free_from.max(pair[0].to);
        let (least, most) = (free_from + half, pair[1].from - half);
        let x = if least > most { least.midpoint(most) } else { wanted.x.max(least).min(most) };
        let x = x.max((cluster.x0 + half).min(wanted.x)).min((cluster.x1 - half).max(wanted.x));
        Candidate {
            index,
            slide: x - wanted.x,
            lack: (least - most).max(0.0),
            bends: u8::from(pair[0].leans[1]) + u8::from(pair[1].leans[0]),
            ..Candidate::at(Point::new(x, wanted.y))
        }
    })
}

/// The places on either side of a line, close by and then farther off.
fn beside(on: (Point, Vec2), size: Size, gap: f64, slide: f64) -> impl Iterator<Item = Candidate> {
    let ring = move |off| sides(on, size, gap + off).map(|place| Candidate { slide, off, ..place });
    OFF_EDGE.into_iter().flat_map(ring)
}

/// The two places at `gap` from a point of a line with this heading, right or above first.
fn sides((foot, heading): (Point, Vec2), size: Size, gap: f64) -> [Candidate; 2] {
    let normal = heading.turn_90();
    let normal = if normal.x + normal.y < 0.0 { -normal } else { normal };
    // Touching with the middle of a side or a corner keeps a long label close to a slanted line.
    let snap = |part: f64| (part * 4.0).clamp(-1.0, 1.0);
    let out = Vec2::new(snap(normal.x) * size.width, snap(normal.y) * size.height) / 2.0;
    [1.0, -1.0].map(|side| Candidate { foot, ..Candidate::at(foot + (out + normal * gap) * side) })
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
