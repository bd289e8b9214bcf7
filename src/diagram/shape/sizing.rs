//! How large a shape must be to hold its label. The sizes are those that Graphviz gives.

use std::f64::consts::{PI, SQRT_2};
use std::sync::{Arc, LazyLock};

use super::{Body, CYLINDER_LID, Form, PERIPHERY_GAP, Shape, Trim, corners};
use crate::diagram::label::centred;
use crate::geometry::{Point, Rect, Size, Vec2, convex_hull};
use crate::model::structure::Outline;

/// A cylinder's height over that of its label.
const CYLINDER_HEIGHT: f64 = 1.375;
/// A star's height over its width.
const STAR_HEIGHT: f64 = 0.951_056;

/// Layout gets a box with some area even for a point of none.
const LEAST_SIZE: Size = Size::new(0.02, 0.02);

/// How far a size that was written in inches may be off.
const ROUNDING: f64 = 0.02;

static UNIT_BOX: LazyLock<Arc<[Point]>> =
    LazyLock::new(|| corners::of_box(centred(Size::new(1.0, 1.0))).into());

/// `fixedsize`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::diagram) enum Fixed {
    No,
    Yes,
    /// The shape keeps its size, and the node's box grows to hold the label.
    Shape,
}

#[derive(Debug, Clone, Copy)]
pub(in crate::diagram) struct Request {
    /// The label with its margins.
    pub label: Size,
    pub image: Size,
    /// `width` and `height`.
    pub least: Size,
    /// The size of the outermost periphery in an earlier drawing, to keep if the label fits in it.
    pub drawn: Option<Size>,
    pub fixed: Fixed,
    /// Whether the label is halfway up, where a round shape is widest.
    pub centred: bool,
    /// Orthogonal edges keep off corners, and have more room on a rounded box if it counts as a box.
    pub orthogonal: bool,
}

pub(in crate::diagram) struct Fit {
    pub size: Size,
    pub outline: Outline,
    pub body: Body,
    /// The box within which the label, with its margins, is justified.
    pub room: Size,
}

impl Fit {
    /// Grows evenly until it holds these boxes, and tells by how much. The shape stays as it is,
    /// and so does the outline unless it is to `enclose` them.
    pub(in crate::diagram) fn grow_around(&mut self, boxes: &[Rect], enclose: bool) -> Size {
        let corners = boxes.iter().flat_map(|&rect| corners::of_box(rect));
        let whole = corners.clone().fold(self.size, |size, corner| {
            size.max(Size::new(corner.x.abs(), corner.y.abs()) * 2.0)
        });
        let growth = whole - self.size;
        if growth != Size::ZERO {
            let mut points = outline_points(&self.outline, self.size);
            if enclose {
                points = convex_hull(points.into_iter().chain(corners).collect());
            }
            self.outline = Outline::Polygon(corners::in_unit_box(&points, whole).collect());
            (self.size, self.body.inset) = (whole, self.body.inset + growth);
        }
        growth
    }
}

impl Shape {
    pub(in crate::diagram) fn fit(self, request: Request) -> Fit {
        let fit = self.fit_anew(request);
        let drawn = request.drawn.filter(|&drawn| (fit.size - drawn).to_vec2().hypot() > ROUNDING);
        drawn.and_then(|drawn| self.fit_again(request, drawn)).unwrap_or(fit)
    }

    /// Seeks the innermost size that gave `drawn`. A polygon's rim depends on its proportions.
    fn fit_again(self, request: Request, drawn: Size) -> Option<Fit> {
        const MOST_ROUNDS: usize = 200;
        let shape = Self { regular: false, ..self };
        let fixed = if request.fixed == Fixed::No { Fixed::Yes } else { request.fixed };
        let with_inner = |least| Request { least, fixed, ..request };
        let mut inner = drawn.max(LEAST_SIZE);
        for _ in 0..MOST_ROUNDS {
            let outer = shape.fit_anew(with_inner(inner)).size;
            if (outer - drawn).to_vec2().hypot() < 1e-6 {
                break;
            }
            let (x, y) = (drawn.width / outer.width, drawn.height / outer.height);
            inner = Size::new(inner.width * x, inner.height * y).max(LEAST_SIZE);
        }
        let fit = shape.fit_anew(with_inner(inner));
        let roomy = fit.size - fit.body.inset + Size::new(ROUNDING, ROUNDING);
        let needed = self.around(request.label.max(request.image), with_inner(roomy));
        (request.fixed != Fixed::No || needed.max(roomy) == roomy).then_some(fit)
    }

    fn fit_anew(self, request: Request) -> Fit {
        let content = request.label.max(request.image);
        let needed = self.around(content, request);
        let mut size = match request.fixed {
            Fixed::No => needed.max(request.least),
            _ => request.least,
        };
        if self.regular {
            size = Size::new(size.max_side(), size.max_side());
        }
        let room = self.room(request.label, size, size.height - needed.height + content.height);

        let (corners, inner) = self.corners_in(size, request);
        let rim = PERIPHERY_GAP * f64::from(self.peripheries.saturating_sub(1));
        let (mut outline, mut size) = self.outermost(corners.as_ref(), inner, rim);
        if request.orthogonal && self.is_box() && self.trim == Trim::Rounded {
            outline = Outline::Box;
        }
        if request.fixed == Fixed::Shape && size.max(request.label) != size {
            let whole = size.max(request.label);
            (outline, size) = (shrunk(&outline, size, whole), whole);
        }
        size = size.max(LEAST_SIZE);
        let body =
            Body { corners, trim: self.trim, peripheries: self.peripheries, inset: size - inner };
        Fit { size, outline, body, room }
    }

    fn is_box(self) -> bool {
        matches!(self.form, Form::Polygon(polygon) if polygon.is_box())
    }

    fn around(self, content: Size, request: Request) -> Size {
        let Size { width, height } = content;
        let ellipse = || {
            let spare_height = request.least.height > height * SQRT_2 && request.centred;
            if !spare_height {
                return content * SQRT_2;
            }
            let share = height / request.least.height;
            Size::new(width / (1.0 - share * share).sqrt(), height)
        };
        match self.form {
            _ if self.trim == Trim::Cylinder => Size::new(width, height * CYLINDER_HEIGHT),
            _ if self.is_box() => content,
            Form::Ellipse => ellipse(),
            Form::Polygon(polygon) => ellipse() / libm::cos(PI / f64::from(polygon.sides)),
            Form::Star => Size::new(1.0, STAR_HEIGHT) * (2.618 * width).max(4.454 * height),
        }
    }

    fn room(self, label: Size, size: Size, height: f64) -> Size {
        let share = label.height / size.height;
        let width = if self.is_box() {
            size.width
        } else {
            size.width * (1.0 - share * share).max(0.0).sqrt()
        };
        Size::new(width, height).max(label)
    }

    /// The corners in a unit box, and the size of that box.
    fn corners_in(self, size: Size, request: Request) -> (Option<Arc<[Point]>>, Size) {
        match self.form {
            Form::Ellipse => (None, size),
            Form::Polygon(polygon) if polygon.is_box() => (Some(UNIT_BOX.clone()), size),
            Form::Polygon(polygon) => {
                let corners = polygon.corners();
                let reach = corners::reach(&corners);
                let grown = Size::new(size.width * reach.width, size.height * reach.height);
                let size = if request.fixed == Fixed::No { grown.max(size) } else { size };
                (Some(corners::in_unit_box(&corners, reach).collect()), size)
            }
            Form::Star => {
                let width = size.width.max(size.height / STAR_HEIGHT);
                (Some(corners::of_star().into()), Size::new(1.0, STAR_HEIGHT) * width)
            }
        }
    }

    fn trimmed_outline(self, unit: &Arc<[Point]>, size: Size) -> Outline {
        let rect = centred(size);
        let points: Vec<Point> = match self.trim {
            Trim::Symbol(symbol, mirror) if symbol.is_own_outline() => {
                symbol.picture(rect, mirror).areas.concat()
            }
            Trim::Cylinder => {
                let lid = Size::new(size.width, size.height * CYLINDER_LID);
                let ring = corners::of_ellipse(centred(lid), 16);
                let rise = Vec2::new(0.0, (size.height - lid.height) / 2.0);
                let base = ring[8..].iter().chain(&ring[..1]).map(|&point| point - rise);
                ring[..=8].iter().map(|&point| point + rise).chain(base).collect()
            }
            Trim::Rounded => {
                let sharp: Vec<_> =
                    unit.iter().map(|&corner| corners::stretched(corner, rect)).collect();
                let bend = |[from, apex, to]: [Point; 3]| {
                    [from, from.midpoint(to).lerp(apex, SQRT_2 - 1.0), to]
                };
                corners::cut(&sharp).flat_map(bend).collect()
            }
            _ if self.is_box() => return Outline::Box,
            _ => return Outline::Polygon(unit.clone()),
        };
        Outline::Polygon(corners::in_unit_box(&points, size).collect())
    }

    /// The outline and the size of the periphery that lies `rim` outside the innermost.
    fn outermost(self, corners: Option<&Arc<[Point]>>, inner: Size, rim: f64) -> (Outline, Size) {
        let grown = inner + Size::new(rim, rim) * 2.0;
        match corners {
            None => (Outline::Ellipse, grown),
            Some(unit) if rim == 0.0 && self.trim != Trim::None => {
                (self.trimmed_outline(unit, inner), inner)
            }
            Some(_) if self.is_box() => (Outline::Box, grown),
            Some(corners) if rim == 0.0 => (Outline::Polygon(corners.clone()), inner),
            Some(corners) => {
                let stretch = |&corner| corners::stretched(corner, centred(inner));
                let outer = corners::offset(&corners.iter().map(stretch).collect::<Vec<_>>(), rim);
                let size = corners::reach(&outer).max(inner);
                (Outline::Polygon(corners::in_unit_box(&outer, size).collect()), size)
            }
        }
    }
}

/// An outline of this `size` in the middle of a larger box.
fn shrunk(outline: &Outline, size: Size, whole: Size) -> Outline {
    Outline::Polygon(corners::in_unit_box(&outline_points(outline, size), whole).collect())
}

fn outline_points(outline: &Outline, size: Size) -> Vec<Point> {
    let rect = centred(size);
    match outline {
        Outline::Box => corners::of_box(rect).to_vec(),
        Outline::Ellipse => corners::of_ellipse(rect, 32),
        Outline::Polygon(unit) => {
            unit.iter().map(|&corner| corners::stretched(corner, rect)).collect()
        }
    }
}
