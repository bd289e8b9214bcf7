//! Colours for a dark page. Only what would be lost against it changes.
//!
//! Each mark is compared with what lies behind it. On an author's fill it stays as it is. On the
//! page it is lightened if it lacks contrast, and keeps its hue. A line that runs over both gets a
//! middle tone. Luminance and contrast are those of WCAG 2.

use kurbo::{BezPath, Shape};

use super::{Figure, Fill, Item, Mark, Object, Part, Recolouring, Subject};
use crate::diagram::{Anchor, Colour, Text};
use crate::geometry::{Point, Rect, extent_of};
use crate::model::Route;
use crate::solve::BoxIndex;

const PAGE: Colour = Colour { red: 0x1e, green: 0x1e, blue: 0x1e, alpha: u8::MAX, svg_name: None };
/// The least contrast with the page, for lines and for text.
const LINE_CONTRAST: f64 = 3.0;
const TEXT_CONTRAST: f64 = 4.5;
/// The luminance that black gets, that any colour gets at least, and that shows on light fills too.
const BRIGHTEST: f64 = 0.78;
const DIMMEST: f64 = 0.35;
const MIDDLE_TONE: f64 = 0.18;
/// At how many points of a line its backdrop is looked up.
const SAMPLES: u32 = 12;

/// Notes on each item how it changes on a dark page. `has_own_page` says that the author set `bgcolor`.
pub(super) fn plan_for_dark(objects: &mut [Object], has_own_page: bool) {
    let mut fills = Fills(BoxIndex::new([]));
    for object in objects {
        let texts: Vec<Point> = object.items.iter().filter_map(text_centre).collect();
        let is_edge = matches!(object.subject, Subject::Edge(_));
        // An edge's arrowheads change as its line does.
        let mut line_backdrop = None;
        for item in &mut object.items {
            let is_line =
                is_edge && matches!(item.part, Part::Body | Part::TailArrow | Part::HeadArrow);
            item.dark = match &item.mark {
                Mark::Shape { .. }
                    if object.subject == Subject::Graph
                        && item.part == Part::Body
                        && !has_own_page =>
                {
                    Recolouring { stroke: None, fill: Some(PAGE) }
                }
                Mark::Shape { figure, pen, fill } => {
                    let outline = outline(figure);
                    let behind = || fills.behind(&samples(&outline));
                    let backdrop =
                        if is_line { *line_backdrop.get_or_insert_with(behind) } else { behind() };
                    let bounds = extent_of(outline.iter().copied());
                    let is_sign = is_line
                        || matches!(object.subject, Subject::Node(_))
                            && !texts.iter().any(|&at| bounds.contains(at));
                    let solid = match fill {
                        Some(Fill::Solid(colour)) => Some(*colour),
                        _ => None,
                    };
                    let lightened_fill =
                        solid.and_then(|colour| backdrop.lightened(colour, LINE_CONTRAST));
                    let covers = fill.is_some() && solid.is_none_or(|colour| colour.alpha >= 128);
                    // A fill that shows on the page marks its own border.
                    let needs_border = is_line || !covers || lightened_fill.is_some();
                    if covers && !is_line && !(is_sign && lightened_fill.is_some()) {
                        fills.add(bounds, &outline);
                    }
                    Recolouring {
                        stroke: backdrop
                            .lightened(pen.colour, LINE_CONTRAST)
                            .filter(|_| needs_border),
                        fill: lightened_fill.filter(|_| is_sign),
                    }
                }
                Mark::Text(text) => {
                    let backdrop = fills.behind(&[middle_of(text)]);
                    Recolouring {
                        stroke: None,
                        fill: backdrop.lightened(text.colour, TEXT_CONTRAST),
                    }
                }
                Mark::Image { .. } => Recolouring::default(),
            };
        }
    }
}

/// Gives every item its colours for a dark page.
pub(super) fn darken(objects: &mut [Object]) {
    for item in objects.iter_mut().flat_map(|object| &mut object.items) {
        let dark = std::mem::take(&mut item.dark);
        match &mut item.mark {
            Mark::Shape { pen, fill, .. } => {
                pen.colour = dark.stroke.unwrap_or(pen.colour);
                *fill = dark.fill.map(Fill::Solid).or(fill.take());
            }
            Mark::Text(text) => text.colour = dark.fill.unwrap_or(text.colour),
            Mark::Image { .. } => {}
        }
    }
}

/// The areas that the author has filled so far.
struct Fills(BoxIndex<BezPath>);

impl Fills {
    fn add(&mut self, bounds: Rect, outline: &[Point]) {
        let mut path = BezPath::new();
        for (index, &point) in outline.iter().enumerate() {
            if index == 0 { path.move_to(point) } else { path.line_to(point) }
        }
        if !outline.is_empty() {
            path.close_path();
            self.0.insert(bounds, path);
        }
    }

    fn behind(&self, points: &[Point]) -> Backdrop {
        let is_filled = |&&at: &&Point| {
            self.0.touching(Rect::from_points(at, at)).any(|area| area.contains(at))
        };
        match points.iter().filter(is_filled).count() {
            0 => Backdrop::Page,
            filled if filled == points.len() => Backdrop::Fill,
            _ => Backdrop::Both,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Backdrop {
    Page,
    Fill,
    Both,
}

impl Backdrop {
    /// A lighter tint of a colour, if it has less than this `contrast` with the page that shows.
    fn lightened(self, colour: Colour, contrast: f64) -> Option<Colour> {
        let own = luminance(colour);
        if self == Self::Fill
            || colour.alpha == 0
            || (own + 0.05) / (luminance(PAGE) + 0.05) >= contrast
        {
            return None;
        }
        let channels = [colour.red, colour.green, colour.blue].map(f64::from);
        let chroma = (channels.into_iter().fold(0.0, f64::max)
            - channels.into_iter().fold(255.0, f64::min))
            / 255.0;
        // What stood out most on white stands out most again, but a strong colour is not bleached.
        let wanted = match self {
            Self::Both => MIDDLE_TONE,
            _ => (BRIGHTEST - 3.0 * own - 1.5 * chroma).max(DIMMEST),
        };
        let tint = |white: u8| {
            let [red, green, blue] =
                channels.map(|own| (own + (255.0 - own) * f64::from(white) / 255.0) as u8);
            Colour { red, green, blue, svg_name: None, ..colour }
        };
        let shares: [u8; 256] = std::array::from_fn(|share| share as u8);
        Some(tint(shares.partition_point(|&white| luminance(tint(white)) < wanted) as u8))
    }
}

fn luminance(colour: Colour) -> f64 {
    let linear = |channel: u8| match f64::from(channel) / 255.0 {
        dark if dark <= 0.04045 => dark / 12.92,
        value => libm::pow((value + 0.055) / 1.055, 2.4),
    };
    0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) + 0.0722 * linear(colour.blue)
}

fn outline(figure: &Figure) -> Vec<Point> {
    match figure {
        Figure::Polygon(corners) => corners.iter().chain(corners.first()).copied().collect(),
        Figure::Polyline(points) => points.clone(),
        Figure::Bezier(points) => Route::from_beziers(points.clone()).flatten(),
        Figure::Ellipse(rect) => {
            let ways = (0..=24).map(|step| {
                crate::geometry::direction(std::f64::consts::TAU * f64::from(step) / 24.0)
            });
            ways.map(|way| {
                rect.center() + (way.x * rect.width() / 2.0, way.y * rect.height() / 2.0)
            })
            .collect()
        }
    }
}

/// Points that are evenly spread along a line, short of its ends, which touch their nodes.
fn samples(line: &[Point]) -> Vec<Point> {
    let step = line.windows(2).map(|leg| leg[0].distance(leg[1])).sum::<f64>() / f64::from(SAMPLES);
    let (mut points, mut ahead) = (Vec::new(), step / 2.0);
    for leg in line.windows(2) {
        let length = leg[0].distance(leg[1]);
        while ahead < length && points.len() < SAMPLES as usize {
            points.push(leg[0].lerp(leg[1], ahead / length));
            ahead += step;
        }
        ahead -= length;
    }
    points
}

fn text_centre(item: &Item) -> Option<Point> {
    match &item.mark {
        Mark::Text(text) => Some(middle_of(text)),
        _ => None,
    }
}

fn middle_of(text: &Text) -> Point {
    let to_middle = match text.anchor {
        Anchor::Start => 0.5,
        Anchor::Middle => 0.0,
        Anchor::End => -0.5,
    };
    text.at + (to_middle * text.width, 0.3 * text.font.size)
}
