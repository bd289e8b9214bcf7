//! The graphics of yEd for the desktop: one "realizer" element for each node and edge.

mod bpmn;
mod labels;
mod table;

use rustc_hash::FxHashMap;

use super::keys::Content;
use super::label::{Font, Label};
use super::look::{EdgeLook, NodeLook, Stroke, colour};
use super::losses::{Loss, Losses};
use super::marks::{CIRCLE, Ink, Marks, SQUARE};
use super::pictures::Pictures;
use super::rich_text::RichText;
use super::symbols::dress_flowchart;
use super::trace::{Curve, Path};
use super::xml::Element;
use crate::geometry::{Rect, Vec2};

/// Of a title band that has no title.
const BAND_HEIGHT: f64 = 19.0;

/// The `<Resource>` elements of a file, by their ids.
pub(super) type Resources<'a> = FxHashMap<&'a str, Element<'a>>;

pub(super) fn resources<'a>(document: &Content<'a>) -> Resources<'a> {
    let all = document.markup("resources").into_iter().flat_map(Element::descendants);
    let resources = all.filter(|each| each.name() == "Resource");
    resources.filter_map(|resource| Some((resource.attribute("id")?, resource))).collect()
}

/// Whether a `<node>` is a folder that the author left closed.
pub(super) fn is_closed(node: Element) -> bool {
    let mut realizers = node.children_named("data").filter_map(active_realizer);
    realizers.any(is_closed_realizer)
}

fn is_closed_realizer(realizer: Element) -> bool {
    realizer.child("State").and_then(|state| state.flag("closed")) == Some(true)
}

/// A group has one realizer for each state.
fn active_realizer(data: Element) -> Option<Element> {
    let outer = data.children().next()?;
    let Some(realizers) = outer.child("Realizers") else {
        return Some(outer);
    };
    let active = realizers.children().nth(realizers.number("active").unwrap_or(0.0) as usize);
    active.or(realizers.children().next())
}

pub(super) struct Yed<'a, 'b> {
    pub resources: &'b Resources<'a>,
    pub pictures: &'b Pictures,
    pub losses: &'b Losses,
}

impl<'a> Yed<'a, '_> {
    pub(super) fn node(&self, content: &Content, is_group: bool) -> Option<NodeLook> {
        let data = content.markup("nodegraphics")?;
        let states = || data.children().next()?.child("Realizers");
        let open = || states()?.children().find(|&each| !is_closed_realizer(each));
        let realizer = match active_realizer(data)? {
            active if is_group && is_closed_realizer(active) => open().unwrap_or(active),
            active => active,
        };
        let frame = realizer.child("Geometry").and_then(frame);
        let size = frame.map(|frame| frame.size());
        let labels = realizer.children_named("NodeLabel").filter_map(|each| self.label(each, size));
        let mut look = NodeLook {
            frame,
            shape: "box",
            fill: realizer.child("Fill").map(fill).unwrap_or_default(),
            is_diagonal: realizer.name().starts_with("Generic"),
            stroke: stroke(realizer.child("BorderStyle")),
            marks: Marks::new(size.unwrap_or_default()),
            labels: labels.collect(),
            ..NodeLook::default()
        };
        look.join_surplus_labels(self.losses);
        self.set_shape(&mut look, realizer);
        if is_group {
            place_titles(&mut look);
        } else if let Some(band) = look.band.take() {
            let title = look.labels.first().and_then(|title| title.frame).filter(is_at_top);
            let height = title.map_or(BAND_HEIGHT, |title| title.height());
            look.marks.draw(
                SQUARE,
                Rect { y1: height, ..look.marks.whole() },
                Ink::area(Some(&band)),
            );
        }
        Some(look)
    }

    fn resource(&self, id: &str) -> Option<&'a str> {
        self.resources.get(id).map(|resource| resource.text())
    }

    fn set_shape(&self, look: &mut NodeLook, realizer: Element) {
        let configuration = realizer.attribute("configuration").unwrap_or_default();
        let family =
            configuration.strip_prefix("com.yworks.").and_then(|rest| rest.split_once('.'));
        if let Some(table) = realizer.child("Table") {
            if !table::dress(look, realizer, table) {
                self.losses.add(Loss::Shape);
            }
            return;
        }
        match (realizer.name(), family) {
            (_, Some(("flowchart", symbol))) => dress_flowchart(look, symbol, self.losses),
            (_, Some(("bpmn", kind))) => bpmn::dress(look, kind, realizer, self.losses),
            (_, Some(("entityRelationship", kind))) => dress_entity(look, kind, realizer),
            (_, Some(("sbgn", "Macromolecule"))) => dress_macromolecule(look, realizer),
            ("SVGNode" | "ImageNode", _) => {
                let id = realizer.descendants().find_map(|part| part.attribute("refid"));
                look.picture = self.pictures.get(id.and_then(|id| self.resource(id)), self.losses);
                look.shape = "rounded";
            }
            ("UMLNoteNode", _) => look.shape = "note",
            ("UMLClassNode", _) => {
                realizer.child("UML").into_iter().for_each(|uml| self.dress_class(look, uml))
            }
            _ if matches!(configuration, "DemoGroup" | "PanelNode") => dress_panel(look, realizer),
            _ => {
                let stated = realizer.child("Shape").and_then(|shape| shape.attribute("type"));
                let shape = shape(stated.unwrap_or(configuration));
                if shape.is_none() {
                    self.losses.add(Loss::Shape);
                }
                look.shape = shape.unwrap_or("box");
                if let Some((_, outline)) = OUTLINES.iter().find(|row| Some(row.0) == stated) {
                    look.frame.inspect(|_| look.marks.set_outline(outline));
                }
            }
        }
    }

    fn dress_class(&self, look: &mut NodeLook, uml: Element) {
        let stated = |name| uml.attribute(name).filter(|text| !text.is_empty());
        let mut name =
            if look.labels.is_empty() { Label::default() } else { look.labels.remove(0) };
        let line = name.natural_height();
        if let Some(stereotype) = stated("stereotype") {
            let below = std::mem::replace(&mut name.text, RichText::of(format!("«{stereotype}»")));
            name.text.append(&below);
            name.frame.iter_mut().for_each(|frame| frame.y0 -= line);
        }
        if let Some(constraint) = stated("constraint") {
            name.text.append(&RichText::of(format!("{{{constraint}}}")));
            name.frame.iter_mut().for_each(|frame| frame.y1 += line);
        }
        let font = Font {
            bold: false,
            italic: false,
            size: Some(name.font.size().min(12.0)),
            ..name.font.clone()
        };
        let compartment = |part: Element| Label {
            text: RichText::read(part.text(), self.losses),
            font: font.clone(),
            justify: Some('l'),
            ..Label::default()
        };
        let parts =
            ["AttributeLabel", "MethodLabel"].into_iter().filter_map(|name| uml.child(name));
        let mut details: Vec<_> = parts.map(compartment).collect();
        while details.pop_if(|last| !last.has_text()).is_some() {}
        if uml.flag("omitDetails") != Some(true) && !details.is_empty() {
            look.compartments = [vec![name], details].concat();
        } else {
            look.labels.insert(0, name);
        }
    }

    pub(super) fn edge(&self, content: &Content) -> Option<EdgeLook> {
        let realizer = content.markup("edgegraphics")?.children().next()?;
        let labels = realizer.children_named("EdgeLabel").filter_map(|each| self.label(each, None));
        let arrows = |arrows: Element| ["source", "target"].map(|end| arrow(arrows.attribute(end)));
        let is_smoothed = realizer.child("BendStyle").and_then(|style| style.flag("smoothed"));
        let is_bpmn = realizer.attribute("configuration") == Some("com.yworks.bpmn.Connection");
        let curve = match realizer.name() {
            "ArcEdge" | "SplineEdge" => Curve::ThroughBends,
            "BezierEdge" | "QuadCurveEdge" => Curve::NearBends,
            _ if is_smoothed.unwrap_or(is_bpmn) => Curve::Smoothed,
            _ => Curve::Straight,
        };
        let path = realizer.child("Path").map(|path| {
            let flipped =
                |element: Element, x, y| Some(Vec2::new(element.number(x)?, -element.number(y)?));
            let bends = path.children().filter_map(|point| flipped(point, "x", "y"));
            Path {
                bends: bends.map(Vec2::to_point).collect(),
                offsets: [("sx", "sy"), ("tx", "ty")]
                    .map(|(x, y)| flipped(path, x, y).unwrap_or_default()),
                curve,
            }
        });
        Some(EdgeLook {
            stroke: stroke(realizer.child("LineStyle")),
            arrows: realizer.child("Arrows").map(arrows),
            labels: labels.collect(),
            path: path.unwrap_or_default(),
        })
    }
}

/// Gives each label of a group a place, and makes a band of a title's background that is one.
fn place_titles(look: &mut NodeLook) {
    let (whole, mut top) = (look.marks.whole(), 0.0);
    if look.band.is_some()
        && look
            .labels
            .first()
            .is_none_or(|title| title.frame.is_some_and(|frame| !is_at_top(&frame)))
    {
        let frame = Some(Rect { y1: BAND_HEIGHT, ..whole });
        look.labels.insert(0, Label { frame, ..Label::default() });
    }
    for label in look.labels.iter_mut().filter(|label| label.frame.is_none()) {
        let height = label.natural_height();
        label.frame = Some(Rect { y0: top, y1: top + height, ..whole });
        top += height;
    }
    if let Some(title) = look.labels.first_mut()
        && title.frame.is_some_and(|frame| frame.width() > whole.width() - 2.0 && is_at_top(&frame))
    {
        title.border = None;
        look.band = title.background.take().or(look.band.take());
    }
}

fn is_at_top(label: &Rect) -> bool {
    label.y0.abs() <= 4.0
}

/// yEd's group styles in which the colour is that of the title band, or of a folder.
fn dress_panel(look: &mut NodeLook, realizer: Element) {
    let (first, second) = (look.fill.first().cloned(), look.fill.last().cloned());
    let is_panel = realizer.attribute("configuration") == Some("PanelNode");
    look.fill.clear();
    if is_panel {
        look.band = property(realizer, "headerBackground").and_then(colour).or(first.clone());
        look.fill.extend(
            first.filter(|fill| fill.len() == 7 && fill.starts_with('#')).map(|fill| fill + "60"),
        );
    } else if is_closed_realizer(realizer) {
        look.stroke.colour = None;
        look.fill.extend(first);
        let tab = Rect { y1: look.size().height.min(50.0) / 3.0, ..look.marks.whole() };
        look.marks.draw("M-10,-10H3L-1,10H-10Z", tab, Ink::area(second.as_deref()));
    } else {
        (look.stroke.colour, look.band) = (first.clone(), first);
    }
}

fn dress_entity(look: &mut NodeLook, kind: &str, realizer: Element) {
    let (shape, path) = match kind {
        "attribute" => ("ellipse", CIRCLE),
        "relationship" => ("diamond", "M0,-10L10,0L0,10L-10,0Z"),
        _ => ("box", SQUARE),
    };
    look.shape = shape;
    if property(realizer, "doubleBorder") == Some("true") {
        let inner = look.marks.whole().inflate(-4.0, -3.0);
        look.marks.draw(path, inner, Ink::line(look.stroke.colour.as_deref()));
    }
    if kind == "big_entity" && look.labels.len() > 1 {
        look.compartments = look.labels.drain(..2).collect();
        let name = &mut look.compartments[0];
        let is_white = name.font.colour.as_deref() == Some("#ffffff");
        if is_white && name.background.is_none() && look.fill.is_empty() {
            name.background = Some("gray40".into());
        }
    }
}

/// Several of them are a stack of two boxes.
fn dress_macromolecule(look: &mut NodeLook, realizer: Element) {
    const STEP: f64 = 5.0;
    if property(realizer, "com.yworks.sbgn.style.radius") != Some("0") {
        look.shape = "rounded";
    }
    if property(realizer, "com.yworks.sbgn.style.mcount").is_some_and(|count| count != "1") {
        let [fill, line] = [look.fill.first().cloned(), look.stroke.colour.clone()];
        let ink = Ink { fill: fill.as_deref(), ..Ink::line(line.as_deref()) };
        let front = look.marks.whole().with_size(look.size() - (STEP, STEP).into());
        let (x, y) =
            (20.0 * STEP / front.width().max(STEP), 20.0 * STEP / front.height().max(STEP));
        let behind = format!("M10,{}h{x}v20h-20V10H10Z", y - 10.0);
        look.marks.draw(SQUARE, front, ink);
        look.marks.draw(&behind, front, ink);
        (look.fill, look.stroke.colour) = (Vec::new(), None);
    }
}

/// One of a realizer's `<StyleProperties>`.
fn property<'a>(realizer: Element<'a>, name: &str) -> Option<&'a str> {
    let mut properties = realizer.child("StyleProperties")?.children();
    properties.find(|each| each.attribute("name") == Some(name))?.attribute("value")
}

fn frame(element: Element) -> Option<Rect> {
    let origin = (element.number("x").unwrap_or(0.0), element.number("y").unwrap_or(0.0));
    Some(Rect::from_origin_size(origin, (element.number("width")?, element.number("height")?)))
}

/// Of the shapes that Graphviz has nothing quite like.
#[rustfmt::skip]
const OUTLINES: [(&str, &str); 6] = [
    ("parallelogram2", "M-10,-10H8L10,10H-8Z"),
    ("fatarrow", "M-10,-10H8L10,0L8,10H-10L-8,0Z"),
    ("fatarrow2", "M10,-10H-8L-10,0L-8,10H10L8,0Z"),
    ("star5", "M0,-10L2.4,-2.4H10L3.8,2.4L6.2,10L0,5.3L-6.2,10L-3.8,2.4L-10,-2.4H-2.4Z"),
    ("star6", "M0,-10L3.3,-5H10L6.7,0L10,5H3.3L0,10L-3.3,5H-10L-6.7,0L-10,-5H-3.3Z"),
    ("star8", "M0,-10L2,-5L7,-7L5,-2L10,0L5,2L7,7L2,5L0,10L-2,5L-7,7L-5,2L-10,0L-5,-2L-7,-7L-2,-5Z"),
];

fn shape(name: &str) -> Option<&'static str> {
    Some(match name {
        "" | "rectangle" => "box",
        "roundrectangle" => "rounded",
        "ellipse" => "ellipse",
        "diamond" => "diamond",
        "hexagon" => "hexagon",
        "octagon" => "octagon",
        "triangle" => "triangle",
        "triangle2" => "invtriangle",
        "parallelogram" | "parallelogram2" => "parallelogram",
        "trapezoid" => "trapezium",
        "trapezoid2" => "invtrapezium",
        "rectangle3d" => "box3d",
        "star5" | "star6" | "star8" => "star",
        "fatarrow" | "fatarrow2" => "cds",
        _ if name.starts_with("BevelNode") || name.starts_with("ShinyPlate") => "rounded",
        _ => return None,
    })
}

fn fill(element: Element) -> Vec<String> {
    let shows =
        element.flag("transparent") != Some(true) && element.flag("hasColor") != Some(false);
    let colours = ["color", "color2"].into_iter().filter(|_| shows);
    colours.filter_map(|name| colour(element.attribute(name)?)).collect()
}

fn stroke(element: Option<Element>) -> Stroke {
    let attribute = |name| element?.attribute(name);
    let shows = attribute("hasColor") != Some("false");
    Stroke {
        colour: colour(attribute("color").unwrap_or("black")).filter(|_| shows),
        width: element.and_then(|element| element.number("width")),
        dash: match attribute("type") {
            Some("dashed" | "dashed_dotted") => Some("dashed"),
            Some("dotted") => Some("dotted"),
            _ => None,
        },
    }
}

/// yEd's arrows and Graphviz's. Reader and writer each take the first row that fits.
pub(crate) const ARROWS: [(&str, &str); 24] = [
    ("none", "none"),
    ("standard", "normal"),
    ("delta", "normal"),
    ("short", "normal"),
    ("white_delta", "onormal"),
    ("white_delta_bar", "onormaltee"),
    ("plain", "vee"),
    ("diamond", "diamond"),
    ("white_diamond", "odiamond"),
    ("circle", "dot"),
    ("transparent_circle", "odot"),
    ("t_shape", "tee"),
    ("dash", "nonetee"),
    ("skewed_dash", "nonetee"),
    ("concave", "vee"),
    ("concave", "icurve"),
    ("convex", "curve"),
    ("crows_foot_one", "nonetee"),
    ("crows_foot_many", "crow"),
    ("crows_foot_one_mandatory", "teetee"),
    ("crows_foot_many_mandatory", "crowtee"),
    ("crows_foot_many_optional", "crowodot"),
    ("crows_foot_one_optional", "teeodot"),
    ("crows_foot_optional", "noneodot"),
];

fn arrow(name: Option<&str>) -> &'static str {
    let row = ARROWS.iter().find(|row| row.0 == name.unwrap_or("none"));
    row.map_or("normal", |row| row.1)
}
