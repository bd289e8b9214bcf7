//! A node's shape, sized around its label and its image.

use std::sync::LazyLock;

use super::Resolver;
use super::attached::has_offset;
use super::labels::{FONT, PADDING};
use crate::diagram::label::escapes::Names;
use crate::diagram::label::{Block, LabelLook, Piece, Ports, Record, aligned, centred};
use crate::diagram::lookup::Lookup;
use crate::diagram::shape::{self, Fit, Fixed, Form, Kind, Mirror, Polygon, Request, Shape, Trim};
use crate::diagram::style::Style;
use crate::diagram::values;
use crate::error::{Error, abridged};
use crate::geometry::{POINTS_PER_INCH, Size, Vec2};
use crate::graph::Value;
use crate::limits;
use crate::model::options::{EdgeStyle, Keep};

const DEFAULT_SIZE: Size = Size::new(54.0, 36.0);
const POINT_DIAMETER: f64 = 3.6;
const CORNERS_PER_PIECE: usize = 16;
const LEAST_LENGTH: f64 = 0.72;
/// What a node adds to the size of its image.
const IMAGE_PADDING: Size = Size::new(2.0, 2.0);

impl Resolver<'_> {
    pub(super) fn shape(&mut self, of: Lookup, style: Style) -> Result<Shape, Error> {
        let mut shape = match of.text("shape") {
            _ if self.is_treemap() || of.text("shapefile").is_some() => Shape::BOX,
            None => Shape::ELLIPSE,
            Some(name) => shape::named(name).unwrap_or_else(|| {
                let hint = shape::closest(name).map(|meant| format!("; did you mean {meant}?"));
                let (name, hint) = (abridged(name, 60), hint.unwrap_or_default());
                self.warnings.add(format!("using box for unknown shape {name}{hint}"));
                Shape::BOX
            }),
        };
        if shape.kind != Kind::Record {
            shape.regular |= of.is_on("regular");
            shape.peripheries =
                of.count("peripheries", limits::PERIPHERIES)?.unwrap_or(shape.peripheries);
            shape.form = adjusted_form(of, shape)?;
        }
        match shape.trim {
            Trim::Symbol(symbol, _) => {
                let degrees = of.signed("orientation", limits::NUMBER)?.unwrap_or(0.0);
                shape.trim = Trim::Symbol(symbol, Mirror::of_orientation(degrees));
            }
            Trim::None if style.diagonals => shape.trim = Trim::Diagonals,
            Trim::None if style.rounded => shape.trim = Trim::Rounded,
            _ => {}
        }
        Ok(shape)
    }

    /// Sizes the shape around what it holds, and sets that in it.
    pub(super) fn body(
        &mut self,
        of: Lookup,
        shape: Shape,
        names: Names,
        ports: &mut Ports,
    ) -> Result<(Fit, LabelLook), Error> {
        let request = Request {
            label: Size::ZERO,
            image: Size::ZERO,
            least: least_size(of, shape)?,
            drawn: self.drawn_size(of)?,
            fixed: fixed(of),
            centred: true,
            orthogonal: self.options.edge_style == EdgeStyle::Ortho,
        };
        let (fit, mut label) = match shape.kind {
            Kind::Point => (shape.fit(request), LabelLook::default()),
            Kind::Record => self.record(of, shape, request, names, ports)?,
            _ => self.label_and_image(of, shape, request, names, ports)?,
        };
        let corners = fit.body.corners.as_ref().map_or(0, |corners| corners.len());
        let rings = shape.peripheries as usize;
        self.usage
            .spend_pieces(rings.saturating_sub(1) + rings.max(1) * (corners / CORNERS_PER_PIECE))?;
        self.admit(&mut label).map_err(|error| of.blame("label", error))?;
        Ok((fit, label))
    }

    /// In DOT that a layout wrote, which its `bb` tells, `width` and `height` are those of the
    /// outermost periphery. An author's are those of the innermost, and so are GraphML's.
    fn drawn_size(&self, of: Lookup) -> Result<Option<Size>, Error> {
        let is_kept = self.options.keep != Keep::Nothing && of.text("pos").is_some();
        if !is_kept || self.root.text("bb").is_none() || self.graph.data.is_some() {
            return Ok(None);
        }
        Ok(of.inches("width")?.zip(of.inches("height")?).map(Size::from))
    }

    fn record(
        &mut self,
        of: Lookup,
        shape: Shape,
        request: Request,
        names: Names,
        ports: &mut Ports,
    ) -> Result<(Fit, LabelLook), Error> {
        let axis = self.options.flow.axis().cross();
        let mut context = self.context(of, label_of(of), FONT, names)?;
        let record = Record::read(&mut context, axis, padding(of)?)?;
        let fit = shape.fit(Request { label: record.size(), ..request });
        let label = record.set(fit.size, !of.is_on("nojustify"), ports);
        Ok((fit, label))
    }

    fn label_and_image(
        &mut self,
        of: Lookup,
        shape: Shape,
        request: Request,
        names: Names,
        ports: &mut Ports,
    ) -> Result<(Fit, LabelLook), Error> {
        let block = Block::read(&mut self.context(of, label_of(of), FONT, names)?)?;
        let image = of
            .first(&["shapefile", "image"])
            .and_then(|file| self.images.find(file, self.warnings));
        let size = block.size();
        let padding =
            if shape.kind == Kind::Plain || size == Size::ZERO { Size::ZERO } else { padding(of)? };
        let rise = towards(of.initial("labelloc"), 'b', 't');
        let fit = shape.fit(Request {
            label: size + padding,
            image: image.as_ref().map_or(Size::ZERO, |image| image.size + IMAGE_PADDING),
            centred: rise == 0.0,
            ..request
        });

        let mut label = LabelLook { size, ..LabelLook::default() };
        if let Some(image) = image {
            let mut place = of.text("imagepos").unwrap_or_default().chars();
            let (y, x) = (towards(place.next(), 'b', 't'), towards(place.next(), 'l', 'r'));
            let rect = image.fitted(
                centred(fit.size - fit.body.inset),
                of.text("imagescale"),
                Vec2::new(x, y),
            );
            label.push(Piece::Image(rect, image));
        }
        // Callers put a caption under an icon by a fixed size, and count on all of its height.
        let margins = match request.fixed {
            Fixed::No => padding,
            _ => Size::new(padding.width, 0.0),
        };
        let room = fit.room - margins;
        let width = if of.is_on("nojustify") { size.width } else { room.width };
        let rect = aligned(Size::new(width, size.height), centred(room), Vec2::new(0.0, rise));
        block.set(rect, &mut label, ports);
        Ok((fit, label))
    }
}

fn label_of(of: Lookup<'_>) -> &Value {
    static NODE_NAME: LazyLock<Value> = LazyLock::new(|| Value::plain(r"\N"));
    static NOTHING: LazyLock<Value> = LazyLock::new(|| Value::plain(""));
    match of.attributes.get("label") {
        Some(_) if has_offset(of, "labeloffset") => &NOTHING,
        label => label.unwrap_or(&NODE_NAME),
    }
}

/// -1 for the `low` letter, 1 for the `high` one, and else 0.
pub(super) fn towards(letter: Option<char>, low: char, high: char) -> f64 {
    f64::from(letter == Some(high)) - f64::from(letter == Some(low))
}

pub(super) fn fixed(of: Lookup) -> Fixed {
    match of.text("fixedsize") {
        Some(text) if text.eq_ignore_ascii_case("shape") => Fixed::Shape,
        Some(text) if values::boolean(text) == Some(true) => Fixed::Yes,
        _ => Fixed::No,
    }
}

/// Both sides' `margin` together.
fn padding(of: Lookup) -> Result<Size, Error> {
    Ok(of.size("margin", POINTS_PER_INCH)?.map_or(PADDING, |margin| margin * 2.0))
}

/// The form after `orientation`, and for `shape=polygon` after `sides`, `skew` and `distortion`.
fn adjusted_form(of: Lookup, shape: Shape) -> Result<Form, Error> {
    /// Enough sides to pass for a curve.
    const SMOOTH: u32 = 120;
    let (Form::Polygon(mut polygon), Trim::None | Trim::Diagonals) = (shape.form, shape.trim)
    else {
        return Ok(shape.form);
    };
    polygon.orientation += of.signed("orientation", limits::NUMBER)?.unwrap_or(0.0);
    if shape.kind == Kind::Polygon {
        polygon.sides = of.count("sides", limits::SIDES)?.unwrap_or(polygon.sides);
        polygon.skew = of.signed("skew", limits::FACTOR)?.unwrap_or(0.0);
        polygon.distortion = of.signed("distortion", limits::FACTOR)?.unwrap_or(0.0);
    }
    Ok(match polygon {
        Polygon { sides: 3.., .. } => Form::Polygon(polygon),
        Polygon { skew: 0.0, distortion: 0.0, .. } => Form::Ellipse,
        _ => Form::Polygon(Polygon { sides: SMOOTH, ..polygon }),
    })
}

fn least_size(of: Lookup, shape: Shape) -> Result<Size, Error> {
    let (width, height) = (of.inches("width")?, of.inches("height")?);
    let given = width.into_iter().chain(height);
    let square = |side: f64| Size::new(side, side);
    let size = match shape.kind {
        Kind::Plain => Size::ZERO,
        Kind::Point => {
            return Ok(square(given.reduce(f64::min).unwrap_or(POINT_DIAMETER)));
        }
        _ if shape.regular => square(given.reduce(f64::max).unwrap_or(DEFAULT_SIZE.height)),
        _ => Size::new(width.unwrap_or(DEFAULT_SIZE.width), height.unwrap_or(DEFAULT_SIZE.height)),
    };
    Ok(size.max(square(LEAST_LENGTH)))
}
