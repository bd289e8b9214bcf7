//! What a drawing tool attached to a node or a cluster: labels at offsets from its centre, and marks.
//!
//! `docs/graphml.md` describes the attributes.

use kurbo::{BezPath, PathEl, PathSeg};

use super::Resolver;
use super::labels::FONT;
use crate::diagram::label::escapes::Names;
use crate::diagram::label::{Drawn, LabelLook, Piece, centred};
use crate::diagram::lookup::Lookup;
use crate::diagram::shape::Fit;
use crate::diagram::{Dash, Pen, colour, values};
use crate::error::Error;
use crate::geometry::{Point, Rect, Size, Vec2};
use crate::limits;
use crate::model::options::Keep;

/// In a new layout, a caption is drawn up to within this distance of its node.
const CAPTION_GAP: f64 = 4.0;

/// So much of the text of marks counts as one thing to draw.
const BYTES_PER_PIECE: usize = 32;

/// The value of `labeloffset` and its kin: `x,y`, then maybe `,degrees` or a justification.
#[derive(Debug, Clone, Copy)]
pub(super) struct Offset {
    at: Point,
    /// Radians counterclockwise.
    pub angle: f64,
    /// `at` is the middle of the label's left side (-1), its centre (0), or that of its right side (1).
    side: f64,
}

impl Offset {
    pub(super) fn of(of: Lookup, name: &str) -> Result<Option<Self>, Error> {
        let (Some(text), Some(at)) = (of.text(name), of.point(name)?) else {
            return Ok(None);
        };
        let degrees = values::numbers(text).nth(2).unwrap_or(0.0);
        Ok(Some(Self {
            at,
            angle: of.within(name, degrees, limits::NUMBER)?.to_radians(),
            side: super::body::towards(text.chars().last(), 'l', 'r'),
        }))
    }

    fn centre(self, size: Size) -> Point {
        self.at - Vec2::new(self.side * size.width / 2.0, 0.0)
    }
}

/// Whether a label is attached, and so is not set in the usual way.
pub(super) fn has_offset(of: Lookup, name: &str) -> bool {
    matches!(of.point(name), Ok(Some(_)))
}

/// `label2`, `label3` and so on, as long as each has an offset.
fn further_labels(of: Lookup) -> impl Iterator<Item = String> {
    let numbers = (2..).take_while(move |&number| match number {
        2 => of.text("label2offset").is_some(),
        _ => of.text(&format!("label{number}offset")).is_some(),
    });
    numbers.map(|number| format!("label{number}"))
}

impl Resolver<'_> {
    /// Adds the marks and the labels that have offsets. The node's box grows around them, evenly,
    /// and this is by how much.
    pub(super) fn attach_to_node(
        &mut self,
        of: Lookup,
        names: Names,
        fit: &mut Fit,
        whole: &mut LabelLook,
    ) -> Result<Size, Error> {
        whole.pieces.splice(..0, self.marks(of)?.into_iter().map(|mark| (mark, None)));
        let is_new = self.options.keep == Keep::Nothing;
        let firsts = [("label", "labeloffset"), ("xlabel", "xlabeloffset")];
        let firsts = firsts.into_iter().filter(|(_, offset)| of.text(offset).is_some());
        let mut captions = Vec::new();
        for name in firsts.map(|(name, _)| name.to_owned()).chain(further_labels(of)) {
            let Some((label, mut centre)) = self.offset_label(of, &name, names)? else { continue };
            if is_new {
                let reach = (fit.size + label.size).to_vec2() / 2.0;
                let near = |at: f64, reach: f64| at.abs().min(reach + CAPTION_GAP).copysign(at);
                centre = Point::new(near(centre.x, reach.x), near(centre.y, reach.y));
            }
            captions.push(Rect::from_center_size(centre, label.size));
            whole.add(label, centre);
        }
        // Stored edges end on the shape. New ones keep off its captions.
        let growth = fit.grow_around(&captions, is_new);
        limits::LENGTH.check_number(growth.max_side()).map_err(|e| of.blame("labeloffset", e))?;
        Ok(growth)
    }

    /// A cluster's marks and labels as they were drawn, around its centre, and the box that they reach to.
    pub(super) fn stored_labels(
        &mut self,
        of: Lookup,
        names: Names,
        size: Size,
    ) -> Result<(LabelLook, Rect), Error> {
        let (mut whole, mut reach) = (LabelLook::default(), centred(size));
        self.marks(of)?.into_iter().for_each(|mark| whole.push(mark));
        for name in ["label".to_owned()].into_iter().chain(further_labels(of)) {
            if let Some((label, centre)) = self.offset_label(of, &name, names)? {
                reach = reach.union(Rect::from_center_size(centre, label.size));
                whole.size = whole.size.max(label.size);
                whole.add(label, centre);
            }
        }
        Ok((whole, reach))
    }

    /// A cluster's title, with its further labels below it.
    pub(super) fn stacked_labels(
        &mut self,
        of: Lookup,
        names: Names,
    ) -> Result<Option<LabelLook>, Error> {
        let title = self.label(of, "label", FONT, names)?;
        let mut labels = Vec::new();
        for name in further_labels(of) {
            labels.extend(self.label(of, &name, FONT, names)?);
        }
        if labels.is_empty() {
            return Ok(title);
        }
        labels.splice(..0, title);
        let width = labels.iter().map(|label| label.size.width).fold(0.0, f64::max);
        let height = labels.iter().map(|label| label.size.height).sum();
        let mut whole = LabelLook { size: Size::new(width, height), ..LabelLook::default() };
        let mut top = height / 2.0;
        for label in labels {
            let height = label.size.height;
            whole.add(label, Point::new(0.0, top - height / 2.0));
            top -= height;
        }
        Ok(Some(whole))
    }

    fn offset_label(
        &mut self,
        of: Lookup,
        name: &str,
        names: Names,
    ) -> Result<Option<(LabelLook, Point)>, Error> {
        let Some(offset) = Offset::of(of, &format!("{name}offset"))? else { return Ok(None) };
        let label = self.label(of, name, FONT, names)?.map(|label| label.turned(offset.angle));
        Ok(label.map(|label| (offset.centre(label.size), label)).map(|(at, label)| (label, at)))
    }

    /// `_marks`: `PEN FILL WIDTH PATH` for each, between semicolons. The first may be `shape PATH`.
    fn marks(&mut self, of: Lookup) -> Result<Vec<Piece>, Error> {
        let Some(text) = of.text("_marks") else { return Ok(Vec::new()) };
        self.usage.spend_pieces(text.len() / BYTES_PER_PIECE)?;
        let mut pieces = Vec::new();
        for mark in text.split(';').map(str::trim).filter(|mark| !mark.is_empty()) {
            let (words, path) = mark.split_at(mark.find(" M").unwrap_or(0));
            let parts = parts(path.trim());
            for coordinate in parts.iter().flatten().flat_map(|point| [point.x, point.y]) {
                of.within("_marks", coordinate, limits::COORDINATE)?;
            }
            match words.split_whitespace().collect::<Vec<_>>()[..] {
                ["shape"] if parts.len() == 1 && pieces.is_empty() => {
                    pieces.extend(parts.into_iter().map(Piece::Outline));
                }
                [pen, fill, width] if !parts.is_empty() => {
                    let [colour, fill] =
                        [pen, fill].map(|c| colour::single(c, None, self.warnings));
                    let width = values::number(width).unwrap_or(1.0).max(0.0);
                    let width = of.within("_marks", width, limits::LENGTH)?;
                    let pen = Pen { colour, width, dash: Dash::Solid };
                    let fill = (fill.alpha > 0).then_some(fill);
                    let drawn = |points| Piece::Drawn(Box::new(Drawn { points, pen, fill }));
                    pieces.extend(parts.into_iter().map(drawn));
                }
                _ => self.warnings.add("ignoring a mark that is not \"PEN FILL WIDTH PATH\""),
            }
        }
        Ok(pieces)
    }
}

/// The Bézier points of each part of an SVG path; none if it is malformed.
fn parts(path: &str) -> Vec<Vec<Point>> {
    // An arc is cut into more curves the larger it is, without bound.
    let is_usable = path.starts_with('M') && !path.contains(['A', 'a']);
    let path = is_usable.then(|| BezPath::from_svg(path).ok()).flatten().unwrap_or_default();
    let parts = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    parts.map(bezier_points).filter(|points| !points.is_empty()).collect()
}

fn bezier_points(part: &[PathEl]) -> Vec<Point> {
    let mut points = Vec::new();
    for segment in kurbo::segments(part.iter().copied()) {
        let curve = segment.to_cubic();
        points.pop();
        points.extend(match segment {
            PathSeg::Line(line) => [0.0, 1.0, 2.0, 3.0].map(|n| line.p0.lerp(line.p1, n / 3.0)),
            _ => [curve.p0, curve.p1, curve.p2, curve.p3],
        });
    }
    points
}
