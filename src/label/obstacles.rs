//! What a label may run into: boxes and lines, indexed by place.

use std::collections::BTreeMap;
use std::ops::Range;

use super::candidates::Crossing;
use crate::geometry::{Point, Rect, Size, segment_enters, stretch_inside};
use crate::model::{EdgeId, Label};
use crate::solve::{BoxIndex, pieces};
use crate::sort::SortByNumber;

/// Among more things than this a label is lost anyway, so a look-up ends there and stays cheap.
const MOST_NEAR: usize = 128;
/// The greatest width and height of a run of lines.
const RUN_SIZE: f64 = 200.0;
/// The part of a title's padding, on each side, that edges and other labels may use.
const SPARE_PADDING: Size = Size::new(6.0, 3.0);
/// The rim of that smaller box, or of a label's, that holds no ink.
const BLANK_RIM: f64 = 0.9;

/// A straight piece of an edge or of a cluster's border.
#[derive(Clone, Copy)]
pub(super) struct Line {
    /// `None` for a border.
    pub edge: Option<EdgeId>,
    pub from: Point,
    pub to: Point,
}

pub(crate) struct Obstacles {
    /// Nodes, and every place that a label has had.
    boxes: BoxIndex<(Rect, Option<Label>)>,
    lines: Vec<Line>,
    /// Short lines that follow each other share an entry, since a curve has very many.
    runs: BoxIndex<Range<u32>>,
    /// Where each label is now.
    labels: BTreeMap<Label, Rect>,
}

/// The box that a label needs to itself.
pub(super) fn text_box(label: Label, centre: Point, size: Size) -> Rect {
    let size = if label.is_title() { (size - SPARE_PADDING * 2.0).max(Size::ZERO) } else { size };
    Rect::from_center_size(centre, size)
}

impl Obstacles {
    pub(crate) fn new<'a>(
        nodes: impl Iterator<Item = Rect>,
        clusters: impl Iterator<Item = Rect>,
        edges: impl Iterator<Item = (EdgeId, &'a [Point])>,
    ) -> Self {
        let (mut lines, mut runs) = (Vec::new(), Vec::<(Rect, Range<u32>)>::new());
        let mut add = |edge, polyline: &[Point]| {
            let first_run = runs.len();
            let mut push = |(from, to)| {
                let (rect, index) = (Rect::from_points(from, to), lines.len() as u32);
                lines.push(Line { edge, from, to });
                match runs[first_run..].last_mut() {
                    Some((around, run)) if around.union(rect).size().max_side() <= RUN_SIZE => {
                        (*around, run.end) = (around.union(rect), index + 1);
                    }
                    _ => runs.push((rect, index..index + 1)),
                }
            };
            polyline.windows(2).for_each(|leg| pieces(leg[0], leg[1]).for_each(&mut push));
        };
        edges.for_each(|(edge, polyline)| add(Some(edge), polyline));
        for Rect { x0, y0, x1, y1 } in clusters {
            add(None, &[(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Point::from));
        }
        Self {
            boxes: BoxIndex::new(nodes.map(|node| (node, (node, None)))),
            lines,
            runs: BoxIndex::new(runs),
            labels: BTreeMap::new(),
        }
    }

    /// Puts a label in the way of the others, and frees the place that it had.
    pub(crate) fn put(&mut self, label: Label, centre: Point, size: Size) {
        let rect = text_box(label, centre, size);
        if self.labels.insert(label, rect) != Some(rect) {
            self.boxes.insert(rect, (rect, Some(label)));
        }
    }

    /// The nodes, and the labels but for `own`, that touch `area`.
    pub(super) fn boxes(&self, area: Rect, own: Label) -> impl Iterator<Item = Rect> {
        let stands = move |&&(rect, label): &&(Rect, Option<Label>)| {
            label.is_none_or(|label| label != own && self.labels[&label] == rect)
        };
        self.boxes.touching(area).take(MOST_NEAR).filter(stands).map(|&(rect, _)| rect)
    }

    /// Whether a node, another label or another edge lies on the letters of a label that was put.
    pub(super) fn spoil(&self, own: Label) -> bool {
        self.labels.get(&own).is_some_and(|&rect| self.spoil_at(own, rect))
    }

    /// The same, if the label took this box.
    pub(super) fn spoil_at(&self, own: Label, rect: Rect) -> bool {
        let letters = rect.inflate(-BLANK_RIM, -BLANK_RIM).abs();
        let covers = |other: Rect| other.intersect(letters).size().min_side() > BLANK_RIM / 2.0;
        let strikes = |&Line { edge, from, to }: &Line| {
            edge.is_some_and(|edge| !matches!(own, Label::Edge(id, _) if id == edge))
                && segment_enters(from, to, letters)
        };
        self.boxes(letters, own).any(covers) || self.all_lines(letters).any(strikes)
    }

    /// The lines whose boxes touch `area`.
    pub(super) fn lines(&self, area: Rect) -> impl Iterator<Item = Line> {
        self.all_lines(area).take(MOST_NEAR).copied()
    }

    fn all_lines(&self, area: Rect) -> impl Iterator<Item = &Line> {
        let near = self
            .runs
            .touching(area)
            .flat_map(|run| &self.lines[run.start as usize..run.end as usize]);
        near.filter(move |line| Rect::from_points(line.from, line.to).overlaps(area))
    }

    /// The two ends of `band`, and between them the edges that pass through it, each with `gap`
    /// on either side.
    pub(crate) fn crossings(&self, band: Rect, gap: f64) -> Vec<Crossing> {
        let edges = self.all_lines(band).filter(|line| line.edge.is_some());
        let edges = edges.filter_map(|&Line { from, to, .. }| {
            let (enters, leaves) = stretch_inside(from, to, band)?;
            let (a, b) = (from.lerp(to, enters).x, from.lerp(to, leaves).x);
            Some(Crossing { from: a.min(b) - gap, to: a.max(b) + gap, leans: [false; 2] })
        });
        let mut all: Vec<_> = [Crossing::at(band.x0)].into_iter().chain(edges).collect();
        all[1..].sort_by_number(|crossing| crossing.from);
        // Edges on one trunk cross as one.
        all.dedup_by(|a, b| (a.from, a.to) == (b.from, b.to));
        all.push(Crossing::at(band.x1));
        all
    }
}
