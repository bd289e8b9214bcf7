//! A node's shape, size, colours and place.

use super::Resolver;
use super::cluster::ORDERINGS;
use super::labels::{FONT, PADDING};
use crate::diagram::appearance::NodeLook;
use crate::diagram::label::escapes::Names;
use crate::diagram::label::{Label, Piece, aligned, centred, plain};
use crate::diagram::lookup::Lookup;
use crate::diagram::options::{Engine, Keep};
use crate::diagram::shape::{self, Fit, Fixed, Form, Kind, Polygon, Request, Shape, Trim};
use crate::diagram::structure::Node;
use crate::diagram::style::{Filling, Style};
use crate::error::{Error, abridged};
use crate::geometry::{POINTS_PER_INCH, Point, Size, Vec2};
use crate::graph::Value;
use crate::limits;
use crate::scene::{Anchor, Colour};

const DEFAULT_SIZE: Size = Size::new(54.0, 36.0);
const POINT_DIAMETER: f64 = 3.6;
const LEAST_LENGTH: f64 = 0.72;

impl Resolver<'_> {
    pub(super) fn node(&mut self, index: usize) -> Result<(Node, NodeLook), Error> {
        let written = &self.graph.nodes[index];
        let of = self.lookup(&written.attributes);
        let names = Names {
            node: Some(&written.name.text),
            ..self.names()
        };
        let style = self.style(of);
        let shape = self.shape(of, style)?;
        let fixed = match of.flag("fixedsize") {
            Some(true) => Fixed::Yes,
            _ => of
                .keyword("fixedsize", &[("shape", Fixed::Shape)])
                .unwrap_or(Fixed::No),
        };
        let (fit, label) = self.contents(index, of, shape, fixed, names)?;
        let xlabel = self.label(of, "xlabel", FONT, names)?;

        let node = Node {
            size: fit.size,
            outline: fit.outline,
            fixed_size: fixed != Fixed::No,
            visible: !style.invisible,
            cluster: self.nesting.homes[index],
            xlabel: xlabel.as_ref().map(|label| label.size),
            position: self.position(of)?,
            pinned: of.is_on("pin")
                || of
                    .text("pos")
                    .is_some_and(|pos| pos.trim_end().ends_with('!')),
            group: of
                .text("group")
                .map(|group| self.words.of(("group", group))),
            ordering: self.nesting.orderings[index].or(of.keyword("ordering", ORDERINGS)),
            angle_cost: of.number("anglecost", limits::NUMBER)?,
        };
        let look = NodeLook {
            presence: self
                .layers
                .presence(style.invisible, [of.text("layer").unwrap_or("all")]),
            body: fit.body,
            pen: self.pen(of, style, &["color"])?,
            filling: self.node_filling(of, style, shape)?,
            tags: self.tags(of, names, Some(&label))?,
            label,
            xlabel: xlabel.map(Box::new),
        };
        Ok((node, look))
    }

    fn shape(&mut self, of: Lookup, style: Style) -> Result<Shape, Error> {
        let mut shape = of.text("shape").map_or(Shape::ELLIPSE, |name| {
            shape::named(name).unwrap_or_else(|| {
                self.warnings.add(format!(
                    "using box for unknown shape {}",
                    abridged(name, 60)
                ));
                Shape::BOX
            })
        });
        if shape.kind != Kind::Record {
            shape.regular |= of.is_on("regular");
            shape.peripheries = of
                .count("peripheries", limits::PERIPHERIES)?
                .unwrap_or(shape.peripheries);
            shape.form = adjusted_form(of, shape)?;
        }
        match shape.trim {
            Trim::None if style.diagonals => shape.trim = Trim::Diagonals,
            Trim::None if style.rounded => shape.trim = Trim::Rounded,
            _ => {}
        }
        Ok(shape)
    }

    /// Sizes the shape around the label and the image, and sets them in it.
    fn contents(
        &mut self,
        _index: usize,
        of: Lookup,
        shape: Shape,
        fixed: Fixed,
        names: Names,
    ) -> Result<(Fit, Label), Error> {
        let least = least_size(of, shape)?;
        let mut request = Request {
            label: Size::ZERO,
            image: Size::ZERO,
            least,
            fixed,
            centred: true,
        };
        if shape.kind == Kind::Point {
            return Ok((shape.fit(request), Label::default()));
        }
        let default = Value::plain(r"\N");
        let value = of.attributes.get("label").unwrap_or(&default);
        let style = self.text_style(of, FONT)?;
        let paragraph = plain::paragraph(&self.substituted(value, &names)?, &style);
        let size = paragraph.size();
        let padding = match of.size("margin", 2.0 * POINTS_PER_INCH)? {
            _ if shape.kind == Kind::Plain || size == Size::ZERO => Size::ZERO,
            margins => margins.unwrap_or(PADDING),
        };
        let rise = match of.initial("labelloc") {
            Some('t') => 1.0,
            Some('b') => -1.0,
            _ => 0.0,
        };
        request.label = size + padding;
        request.centred = rise == 0.0;
        let fit = shape.fit(request);
        let room = fit.room - padding;
        let width = if of.is_on("nojustify") {
            size.width
        } else {
            room.width
        };
        let block = aligned(
            Size::new(width, size.height),
            centred(room),
            Vec2::new(0.0, rise),
        );
        let pieces = paragraph
            .set(block, Anchor::Middle)
            .map(|run| (Piece::Text(run), None))
            .collect();
        Ok((
            fit,
            Label {
                size,
                pieces,
                hot_spots: Vec::new(),
            },
        ))
    }

    fn node_filling(
        &mut self,
        of: Lookup,
        style: Style,
        shape: Shape,
    ) -> Result<Option<Filling>, Error> {
        let default = match shape.kind {
            Kind::Point => Colour::BLACK,
            _ if style.filled => Colour::LIGHT_GREY,
            _ => return Ok(None),
        };
        let filling = self.filling(of, style, &["fillcolor", "color"])?;
        Ok(filling.or(Some(Filling::Solid(default))))
    }

    /// As in Graphviz, `pos` is in inches where it only starts a force layout off.
    fn position(&self, of: Lookup) -> Result<Option<Point>, Error> {
        let Some(position) = of.point("pos")? else {
            return Ok(None);
        };
        if self.options.engine != Engine::Force || self.options.keep != Keep::Nothing {
            return Ok(Some(position));
        }
        let scale = match self.root.number("inputscale", limits::NUMBER)? {
            Some(0.0) => 1.0,
            units_per_inch => POINTS_PER_INCH / units_per_inch.unwrap_or(1.0),
        };
        let scaled = |coordinate: f64| of.within("pos", coordinate * scale, limits::COORDINATE);
        Ok(Some(Point::new(scaled(position.x)?, scaled(position.y)?)))
    }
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
        Polygon {
            skew: 0.0,
            distortion: 0.0,
            ..
        } => Form::Ellipse,
        _ => Form::Polygon(Polygon {
            sides: SMOOTH,
            ..polygon
        }),
    })
}

fn least_size(of: Lookup, shape: Shape) -> Result<Size, Error> {
    let (width, height) = (of.inches("width")?, of.inches("height")?);
    let given = width.into_iter().chain(height);
    let square = |side: f64| Size::new(side, side);
    let size = match shape.kind {
        Kind::Plain => Size::ZERO,
        Kind::Point => {
            return Ok(square(
                given.reduce(f64::min).unwrap_or(POINT_DIAMETER).max(0.02),
            ));
        }
        _ if shape.regular => square(given.reduce(f64::max).unwrap_or(DEFAULT_SIZE.height)),
        _ => Size::new(
            width.unwrap_or(DEFAULT_SIZE.width),
            height.unwrap_or(DEFAULT_SIZE.height),
        ),
    };
    Ok(size.max(square(LEAST_LENGTH)))
}
