//! What a place costs a label. Every choice of a place, by any stage, is made here.
//!
//! A cost of 1 is as bad as making the drawing one point larger. Those for making room were tuned on
//! the callers' files. The others rank the blemishes, and were only checked on real diagrams.

use super::candidates::Candidate;
use super::obstacles::{Line, Obstacles, text_box};
use crate::geometry::{Point, Rect, Size, interiors_meet, nearest_on_segment, segment_enters};
use crate::model::{Label, LabelRole};

// In a finished drawing.
/// For each node, label or title under the label, plus the area covered.
const COVERS: f64 = 1000.0;
/// For each edge through the label.
const STRUCK: f64 = 60.0;
/// For a node's `xlabel` that leaves the node's cluster.
const LEAVES_CLUSTER: f64 = 50.0;
const ON_BORDER: f64 = 30.0;
/// If another edge is less than `CLEAR_LEAD` farther from the label than its own.
const AMBIGUOUS: f64 = 28.0;
const CLEAR_LEAD: f64 = 3.5;
/// For each box within `WORD_SPACE` of a new place for an edge's `label`: texts side by side read
/// as one.
const CROWDED: f64 = 24.0;
const WORD_SPACE: Size = Size::new(7.0, 1.0);
/// What a label must gain to leave the room that was kept for it.
pub(super) const CLEAR_GAIN: f64 = 14.0;
/// The blank between a label's box and its letters, above and below.
const LEADING: f64 = 2.5;

// While room can still be made.
/// For each thing within `PUSH_MARGIN` of the label, plus how far it must give way.
const PUSHES: f64 = 12.0;
const PUSH_MARGIN: f64 = 4.75;
/// The same for a segment beside the label's own, which may take two more bends.
const PUSHES_SEGMENT: f64 = 30.0;
/// For each other edge on the label's own segment: no pushing makes clear which is meant.
const ON_TRUNK: f64 = 300.0;
/// For a title that makes its cluster wider.
const WIDENS_CLUSTER: f64 = 100.0;
/// More if it does so to the left, so that clusters above each other widen to the same side.
const WIDENS_LEFT: f64 = 8.0;

// In both.
/// For each point along the edge or band from the wanted place. An end label must stay at its end.
const SLIDE: f64 = 0.1;
const END_SLIDE: f64 = 1.0;
/// For each edge that must bend round the label. It outweighs `WIDENS_LEFT`.
const BEND: f64 = 18.0;

/// A label that looks for a place.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub label: Label,
    pub size: Size,
    /// The cluster that it should not leave.
    pub inside: Option<Rect>,
    /// The cluster that it must stay out of.
    pub outside: Option<Rect>,
}

/// Whether what is in a label's way can still be moved.
#[derive(Clone, Copy)]
pub(crate) enum Room<'a> {
    Fixed(&'a Obstacles),
    Yielding(&'a Obstacles),
    /// The caller's candidates already say what must give way.
    Unobstructed,
}

impl Request {
    pub(crate) fn new(label: Label, size: Size) -> Self {
        Self { label, size, inside: None, outside: None }
    }

    /// The first of the cheapest candidates, with its cost, if that is below `limit`.
    pub(crate) fn cheapest(
        &self,
        candidates: impl IntoIterator<Item = Candidate>,
        room: Room,
        mut limit: f64,
    ) -> Option<(Candidate, f64)> {
        let mut best = None;
        for candidate in candidates {
            let cost = self.cost(&candidate, room, limit);
            if cost < limit {
                (best, limit) = (Some((candidate, cost)), cost);
            }
        }
        best
    }

    /// Counting may stop once the cost has reached `limit`.
    fn cost(&self, place: &Candidate, room: Room, limit: f64) -> f64 {
        let slide = match self.label {
            Label::Edge(_, LabelRole::Tail | LabelRole::Head) => END_SLIDE,
            _ => SLIDE,
        };
        let cost = slide * place.slide.abs() + place.off * place.off / 2.0;
        let cost = cost + place.lack + BEND * f64::from(place.bends);
        let rect = text_box(self.label, place.centre, self.size);
        match room {
            _ if cost >= limit => cost,
            Room::Fixed(obstacles) => cost + self.harm(rect, place, obstacles, limit - cost),
            Room::Yielding(obstacles) => cost + self.pushing(rect, place.foot, obstacles),
            Room::Unobstructed if place.lack > 0.0 => {
                cost + WIDENS_CLUSTER + when(place.slide < 0.0, WIDENS_LEFT)
            }
            Room::Unobstructed => cost,
        }
    }

    /// What the reader loses if the label lies on `rect` and nothing gives way.
    fn harm(&self, rect: Rect, place: &Candidate, obstacles: &Obstacles, limit: f64) -> f64 {
        let mut cost =
            when(self.inside.is_some_and(|own| !own.contains_rect(rect)), LEAVES_CLUSTER)
                + when(self.outside.is_some_and(|barred| interiors_meet(barred, rect)), COVERS);
        let needs_space = !place.is_kept && matches!(self.label, Label::Edge(_, LabelRole::Middle));
        let around =
            if needs_space { rect.inflate(WORD_SPACE.width, WORD_SPACE.height) } else { rect };
        for other in obstacles.boxes(around, self.label) {
            cost += match interiors_meet(other, rect) {
                true => COVERS + other.intersect(rect).area().round(),
                false => when(interiors_meet(other, around), CROWDED),
            };
            if cost >= limit {
                return cost;
            }
        }

        // Readers tell whose an end label is by its node, and the others by the nearest edge.
        let letters = rect.inflate(0.0, -LEADING.min(rect.height() / 2.0));
        let (own, reach) = match self.label {
            Label::Edge(edge, LabelRole::Middle | LabelRole::External) => {
                (Some(edge), distance(letters, place.foot) + CLEAR_LEAD)
            }
            _ => (None, 0.0),
        };
        let (mut striking, mut beside) = (Vec::new(), Vec::new());
        for Line { edge, from, to } in obstacles.lines(rect.inflate(reach, reach)) {
            if segment_enters(from, to, rect) {
                cost += edge.map_or(ON_BORDER, |edge| when(!striking.contains(&edge), STRUCK));
                striking.extend(edge);
            } else if own.is_some() && edge.is_some() && edge != own {
                beside.push((from, to));
            }
            if cost >= limit {
                return cost;
            }
        }
        let is_near = |&(from, to): &_| {
            segment_enters(from, to, letters.inflate(reach, reach))
                && distance(letters, nearest_to(letters, from, to)) < reach
        };
        cost + when(beside.iter().any(is_near), AMBIGUOUS)
    }

    /// What it takes to clear `rect`, beside a segment through `foot`, in an orthogonal drawing.
    fn pushing(&self, rect: Rect, foot: Point, obstacles: &Obstacles) -> f64 {
        let (padded, outward) = (rect.inflate(PUSH_MARGIN, PUSH_MARGIN), rect.center() - foot);
        let depths = |other: Rect| {
            let x = (padded.x1 - other.x0).min(other.x1 - padded.x0);
            (x, (padded.y1 - other.y0).min(other.y1 - padded.y0))
        };
        let aside = |other: Rect| PUSHES + depths(other).0.min(depths(other).1);
        let is_upright = outward.x.abs() > outward.y.abs();
        let lines = obstacles.lines(padded).map(|Line { edge, from, to }| {
            let line = Rect::from_points(from, to);
            let (thickness, offset, depth) = match is_upright {
                true => (line.width(), from.x - foot.x, depths(line).0),
                false => (line.height(), from.y - foot.y, depths(line).1),
            };
            match (edge, self.label) {
                (Some(edge), Label::Edge(own, _)) if thickness == 0.0 && offset == 0.0 => {
                    if edge == own { 0.0 } else { ON_TRUNK }
                }
                (Some(_), _) if thickness == 0.0 => PUSHES_SEGMENT + depth,
                _ => aside(line),
            }
        });
        lines.chain(obstacles.boxes(padded, self.label).map(aside)).sum()
    }
}

fn when(holds: bool, cost: f64) -> f64 {
    if holds { cost } else { 0.0 }
}

pub(super) fn distance(rect: Rect, point: Point) -> f64 {
    let nearest = Point::new(point.x.max(rect.x0).min(rect.x1), point.y.max(rect.y0).min(rect.y1));
    nearest.distance_squared(point).sqrt()
}

/// The point of a segment that is nearest to a box which it does not enter.
pub(super) fn nearest_to(rect: Rect, from: Point, to: Point) -> Point {
    let Rect { x0, y0, x1, y1 } = rect;
    let feet = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        .map(|corner| nearest_on_segment(corner.into(), from, to));
    let nearer = |a, b| if distance(rect, b) < distance(rect, a) { b } else { a };
    feet.into_iter().fold(nearer(from, to), nearer)
}
