//! The graphics of yEd Live and other yFiles 3.0 markup: XAML objects, many of them shared by reference.

use rustc_hash::FxHashMap;

use super::keys::Content;
use super::label::Label;
use super::look::{EdgeLook, NodeLook, Stroke, colour};
use super::losses::{Loss, Losses};
use super::marks::Marks;
use super::pictures::Pictures;
use super::rich_text::RichText;
use super::symbols::dress_flowchart;
use super::trace::Path;
use super::xml::Element;
use crate::geometry::{Point, Rect};

/// Real objects have a dozen properties. Looking no further keeps the cost of a shared one constant.
const MOST_PROPERTIES: usize = 64;

const BOXES: [&str; 4] =
    ["ShapeNodeStyle", "RectangleNodeStyle", "PanelNodeStyle", "GroupNodeStyle"];

/// A property's value.
#[derive(Clone, Copy)]
enum Object<'a> {
    Text(&'a str),
    Element(Element<'a>),
}

/// The objects of `<SharedData>`, by their keys.
#[derive(Default)]
pub(super) struct Shared<'a>(FxHashMap<&'a str, Element<'a>>);

impl<'a> Shared<'a> {
    pub(super) fn of(document: &Content<'a>) -> Self {
        let objects = document.markup("SharedData").into_iter().flat_map(Element::descendants);
        Self(objects.filter_map(|object| Some((object.attribute("Key")?, object))).collect())
    }

    pub(super) fn node(
        &self,
        content: &Content<'a>,
        pictures: &Pictures,
        losses: &Losses,
    ) -> Option<NodeLook> {
        let geometry = self.datum(content, "NodeGeometry");
        let style = self.datum(content, "NodeStyle");
        geometry.or(style)?;
        // Decorators and collapsible groups wrap the style that draws.
        let style = style.map(|style| self.element(style, "wrapped").unwrap_or(style));
        let fill = style.and_then(|style| {
            let names = ["fill", "color", "contentAreaFill"];
            names.into_iter().find_map(|name| self.property(style, name))
        });
        let mut look = NodeLook {
            frame: geometry.and_then(|rect| {
                let origin = (rect.number("X").unwrap_or(0.0), rect.number("Y").unwrap_or(0.0));
                Some(Rect::from_origin_size(
                    origin,
                    (rect.number("Width")?, rect.number("Height")?),
                ))
            }),
            shape: "box",
            fill: fill.map(|fill| self.colours(fill)).unwrap_or_default(),
            stroke: self.stroke(style),
            labels: self.labels(content, "NodeLabels", losses),
            ..NodeLook::default()
        };
        look.marks = Marks::new(look.size());
        match style.map(|style| (style, style.name())) {
            Some((style, "FlowchartNodeStyle")) => {
                dress_flowchart(&mut look, &self.constant(style, "type"), losses);
            }
            Some((style, "ImageNodeStyle")) => {
                (look.shape, look.picture) =
                    ("rounded", pictures.get(self.text(style, "image"), losses));
            }
            Some((style, _)) => look.shape = self.shape(style, losses),
            None => {}
        }
        Some(look)
    }

    pub(super) fn edge(&self, content: &Content<'a>, losses: &Losses) -> Option<EdgeLook> {
        let style = self.datum(content, "EdgeStyle");
        let geometry = self.datum(content, "EdgeGeometry");
        let labels = self.labels(content, "EdgeLabels", losses);
        if style.or(geometry).is_none() && labels.is_empty() {
            return None;
        }
        let bends = (content.markup("EdgeGeometry").into_iter().flat_map(Element::descendants))
            .filter_map(|bend| point(bend.attribute("Location")?));
        Some(EdgeLook {
            stroke: self.stroke(style),
            arrows: style
                .map(|style| ["sourceArrow", "targetArrow"].map(|end| self.arrow(style, end))),
            labels,
            path: Path {
                bends: bends.map(|bend| Point::new(bend.x, -bend.y)).collect(),
                ..Path::default()
            },
        })
    }

    /// Where a port lies on its node: 0 to 1 from the left, and from the top.
    pub(super) fn port_ratio(&self, port: &Content<'a>) -> Option<Point> {
        point(self.text(self.datum(port, "PortLocationParameter")?, "Ratio")?)
    }

    fn datum(&self, content: &Content<'a>, name: &str) -> Option<Element<'a>> {
        self.referent(content.markup(name)?.children().next()?)
    }

    fn referent(&self, element: Element<'a>) -> Option<Element<'a>> {
        match element.name() {
            "GraphMLReference" => self.0.get(element.attribute("ResourceKey")?).copied(),
            _ => Some(element),
        }
    }

    /// A property is an XML attribute, or a child named `Owner.property`.
    fn property(&self, owner: Element<'a>, name: &str) -> Option<Object<'a>> {
        if let Some(text) = owner.attribute(name) {
            return match text
                .get(..60.min(text.len()))
                .and_then(|text| text.split_once("GraphMLReference "))
            {
                Some((_, key)) => {
                    self.0.get(key.trim_end_matches('}')).copied().map(Object::Element)
                }
                None => Some(Object::Text(text)),
            };
        }
        let named = |child: &Element| {
            child.name().strip_suffix(name).is_some_and(|rest| rest.ends_with('.'))
        };
        let holder = owner.children().take(MOST_PROPERTIES).find(named)?;
        match holder.children().next() {
            Some(value) => self.referent(value).map(Object::Element),
            None => Some(Object::Text(holder.text())),
        }
    }

    fn element(&self, owner: Element<'a>, name: &str) -> Option<Element<'a>> {
        match self.property(owner, name)? {
            Object::Element(element) => Some(element),
            Object::Text(_) => None,
        }
    }

    fn text(&self, owner: Element<'a>, name: &str) -> Option<&'a str> {
        match self.property(owner, name)? {
            Object::Element(element) => Some(element.attribute("Member").unwrap_or(element.text())),
            Object::Text(text) => Some(text),
        }
    }

    /// A property that names a constant, in lower case and without its class or underscores.
    fn constant(&self, owner: Element<'a>, name: &str) -> String {
        let text = self.text(owner, name).filter(|text| text.len() < 100).unwrap_or_default();
        text.trim_end_matches('}').replace('_', "").to_ascii_lowercase()
    }

    fn shape(&self, style: Element<'a>, losses: &Losses) -> &'static str {
        if matches!(style.name(), "EventNodeStyle" | "GatewayNodeStyle") {
            losses.add(Loss::Mark);
        }
        match (style.name(), self.constant(style, "shape").as_str()) {
            (_, "roundrectangle" | "pill") => "rounded",
            (_, "ellipse") | ("EventNodeStyle", _) => "ellipse",
            (_, "diamond") | ("GatewayNodeStyle", _) => "diamond",
            (_, "hexagon" | "hexagon2") => "hexagon",
            (_, "octagon") => "octagon",
            (_, "triangle") => "triangle",
            (_, "triangle2") => "invtriangle",
            (_, "shearedrectangle" | "shearedrectangle2") => "parallelogram",
            (_, "trapez") => "trapezium",
            (_, "trapez2") => "invtrapezium",
            (_, "star5" | "star6" | "star8") => "star",
            (_, "fatarrow") => "cds",
            ("BevelNodeStyle" | "ShinyPlateNodeStyle" | "ActivityNodeStyle", _) => "rounded",
            (name, "" | "rectangle") if BOXES.contains(&name) => "box",
            _ => {
                losses.add(Loss::Shape);
                "box"
            }
        }
    }

    /// The colour of a fill, or the first and last of a gradient.
    fn colours(&self, fill: Object<'a>) -> Vec<String> {
        let solid = |object: Object<'a>| match object {
            Object::Text(text) => argb(text),
            Object::Element(element) => argb(element.attribute("value")?),
        };
        let Object::Element(element) = fill else {
            return solid(fill).into_iter().collect();
        };
        let stops = (element.descendants().take(MOST_PROPERTIES))
            .filter(|each| each.name() == "GradientStop");
        let mut colours: Vec<_> = (std::iter::once(element).chain(stops))
            .filter_map(|part| solid(self.property(part, "color")?))
            .chain(solid(fill))
            .collect();
        if colours.len() > 2 {
            colours.drain(1..colours.len() - 1);
        }
        colours
    }

    fn colour(&self, owner: Element<'a>, name: &str) -> Option<String> {
        self.colours(self.property(owner, name)?).into_iter().next()
    }

    fn stroke(&self, style: Option<Element<'a>>) -> Stroke {
        let black = || Some("black".to_owned());
        let plain = |colour| Stroke { colour, ..Stroke::default() };
        match style.and_then(|style| self.property(style, "stroke")) {
            None => plain(black()),
            Some(Object::Text(text)) => plain(argb(text)),
            Some(Object::Element(stroke)) if stroke.name() == "Null" => plain(None),
            Some(Object::Element(stroke)) => Stroke {
                colour: self.colour(stroke, "fill").or_else(black),
                width: stroke.number("thickness"),
                dash: match self.constant(stroke, "dashStyle") {
                    name if name.ends_with("solid")
                        || self.property(stroke, "dashStyle").is_none() =>
                    {
                        None
                    }
                    name if name.ends_with("dot") && !name.ends_with("dashdot") => Some("dotted"),
                    _ => Some("dashed"),
                },
            },
        }
    }

    fn arrow(&self, style: Element<'a>, end: &str) -> &'static str {
        let (name, hollow) = match self.property(style, end) {
            None => return "none",
            Some(Object::Element(arrow)) if arrow.name().ends_with("Arrow") => {
                let fill = self.colour(arrow, "fill");
                (self.constant(arrow, "type"), matches!(fill.as_deref(), Some("white" | "#ffffff")))
            }
            Some(_) => (self.constant(style, end), false),
        };
        match (name.rsplit(['.', ':']).next().unwrap_or_default(), hollow) {
            ("none" | "null", _) => "none",
            ("simple" | "open", _) => "vee",
            ("cross", _) => "tee",
            ("diamond", false) => "diamond",
            ("diamond", true) => "odiamond",
            ("circle" | "ellipse", false) => "dot",
            ("circle" | "ellipse", true) => "odot",
            (_, false) => "normal",
            (_, true) => "onormal",
        }
    }

    fn labels(&self, content: &Content<'a>, name: &str, losses: &Losses) -> Vec<Label> {
        let labels = content.markup(name).into_iter().flat_map(Element::descendants);
        (labels.filter(|each| each.name() == "Label"))
            .filter_map(|label| self.label(label, losses))
            .collect()
    }

    fn label(&self, element: Element<'a>, losses: &Losses) -> Option<Label> {
        let written = element.child("Label.Text").map(Element::text);
        let text = RichText::read(written.or(element.attribute("Text"))?, losses);
        let model = self.constant(element, "LayoutParameter");
        let mut label = Label {
            text,
            outside: model.contains("exterior"),
            level: [("north", "t"), ("south", "b")]
                .into_iter()
                .find(|(side, _)| model.contains(side))
                .map(|row| row.1),
            ..Label::default()
        };
        if let Some(style) = self.element(element, "Style") {
            label.font.colour = self.colour(style, "textFill");
            label.background = self.colour(style, "backgroundFill");
            label.justify = match self.constant(style, "horizontalTextAlignment").as_str() {
                "center" => None,
                "right" => Some('r'),
                _ => label.text.plain.contains('\n').then_some('l'),
            };
            let font = self.element(style, "font");
            label.font.size =
                font.and_then(|font| font.number("fontSize")).or(style.number("textSize"));
            if let Some(font) = font {
                label.font.family =
                    font.attribute("fontFamily").filter(|name| name.len() < 200).map(str::to_owned);
                label.font.bold = self.constant(font, "fontWeight").starts_with("bold");
                label.font.italic =
                    matches!(self.constant(font, "fontStyle").as_str(), "italic" | "oblique");
            }
        }
        label.has_text().then_some(label)
    }
}

/// yFiles puts a colour's opacity first, and DOT last.
fn argb(text: &str) -> Option<String> {
    let colour = colour(text)?;
    Some(match (colour.len(), colour.get(..3)) {
        (9, Some("#ff")) => format!("#{}", &colour[3..]),
        (9, _) if colour.starts_with('#') => format!("#{}{}", &colour[3..], &colour[1..3]),
        _ => colour,
    })
}

fn point(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    Some(Point::new(super::number(x)?, super::number(y)?))
}
