//! The graphics of yEd for the desktop: one "realizer" element for each node and edge.

use super::keys::Content;
use super::look::{EdgeLook, Label, NodeLook, Stroke, colour, flowchart_shape, shown_text};
use super::trace::{Curve, Path};
use super::xml::Element;
use crate::geometry::{Point, Rect, Vec2};

pub(super) fn node(content: &Content) -> Option<NodeLook> {
    let realizer = realizer(content.markup("nodegraphics")?.children().next()?)?;
    let frame = realizer.child("Geometry").and_then(frame);
    let labels = (realizer.children_named("NodeLabel")).filter_map(|element| label(element, frame));
    let mut look = NodeLook {
        frame,
        shape: shape(realizer),
        fill: realizer.child("Fill").map(fill).unwrap_or_default(),
        stroke: stroke(realizer.child("BorderStyle")),
        labels: labels.collect(),
        compartments: Vec::new(),
    };
    if let Some(uml) = realizer.child("UML") {
        add_class_details(&mut look, uml);
    } else if configuration(realizer).ends_with("big_entity") && look.labels.len() > 1 {
        look.compartments = look.labels.drain(1..).map(|label| label.text).collect();
    }
    Some(look)
}

pub(super) fn edge(content: &Content) -> Option<EdgeLook> {
    let realizer = content.markup("edgegraphics")?.children().next()?;
    let labels = (realizer.children_named("EdgeLabel")).filter_map(|element| label(element, None));
    let arrows = |arrows: Element| ["source", "target"].map(|end| arrow(arrows.attribute(end)));
    let curve = match realizer.name() {
        "ArcEdge" | "SplineEdge" => Curve::ThroughBends,
        "BezierEdge" | "QuadCurveEdge" => Curve::NearBends,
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

/// A group has one realizer for each state. We always draw it open.
fn realizer(outer: Element) -> Option<Element> {
    let Some(realizers) = outer.child("Realizers") else {
        return Some(outer);
    };
    let is_open =
        |each: &Element| each.child("State").and_then(|state| state.flag("closed")) != Some(true);
    let active = realizers.children().nth(realizers.number("active").unwrap_or(0.0) as usize);
    (active.filter(is_open)).or_else(|| realizers.children().find(is_open)).or(active)
}

fn configuration(realizer: Element<'_>) -> &str {
    realizer.attribute("configuration").unwrap_or_default()
}

fn frame(element: Element) -> Option<Rect> {
    let origin = (element.number("x").unwrap_or(0.0), element.number("y").unwrap_or(0.0));
    Some(Rect::from_origin_size(origin, (element.number("width")?, element.number("height")?)))
}

fn shape(realizer: Element) -> &'static str {
    let configuration = configuration(realizer);
    if let Some(symbol) = configuration.strip_prefix("com.yworks.flowchart.") {
        return flowchart_shape(symbol);
    }
    let stated = realizer.child("Shape").and_then(|shape| shape.attribute("type"));
    match stated.unwrap_or(configuration) {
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
        "fatarrow" => "cds",
        name if name.starts_with("BevelNode") || name.starts_with("ShinyPlate") => "rounded",
        name if name.contains("bpmn.Activity") => "rounded",
        name if name.contains("bpmn.Event") || name.ends_with(".attribute") => "ellipse",
        name if name.contains("bpmn.Gateway") || name.ends_with(".relationship") => "diamond",
        _ => match realizer.name() {
            "UMLNoteNode" => "note",
            "SVGNode" | "ImageNode" => "rounded",
            _ => "box",
        },
    }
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

fn label(element: Element, node: Option<Rect>) -> Option<Label> {
    let text = shown_text(element.text());
    if text.is_empty() || element.flag("visible") == Some(false) {
        return None;
    }
    let style = element.attribute("fontStyle").unwrap_or_default();
    let centre = element.attribute("x").and(frame(element)).map(|frame| frame.center());
    let model = element.attribute("modelName").unwrap_or_default();
    let inside = |centre: Point| {
        node.is_none_or(|node| node.size().to_rect().inflate(1.0, 1.0).contains(centre))
    };
    let beside = matches!(model, "sandwich" | "sides" | "corners" | "eight_pos");
    Some(Label {
        text,
        family: element.attribute("fontFamily").map(str::to_owned),
        size: element.number("fontSize"),
        bold: style.contains("bold"),
        italic: style.contains("italic"),
        colour: element.attribute("textColor").and_then(colour),
        background: element.attribute("backgroundColor").and_then(colour),
        justify: match element.attribute("alignment") {
            Some("left") => Some('l'),
            Some("right") => Some('r'),
            _ => None,
        },
        centre,
        outside: centre.map_or(beside, |centre| !inside(centre)),
        level: match (model, element.attribute("modelPosition")) {
            ("internal", Some("t" | "tl" | "tr")) => Some("t"),
            ("internal", Some("b" | "bl" | "br")) => Some("b"),
            _ => None,
        },
    })
}

fn add_class_details(look: &mut NodeLook, uml: Element) {
    let stated = |name| uml.attribute(name).filter(|text| !text.is_empty());
    if let Some(name) = look.labels.first_mut() {
        if let Some(stereotype) = stated("stereotype") {
            name.text = format!("«{stereotype}»\n{}", name.text);
        }
        if let Some(constraint) = stated("constraint") {
            name.text = format!("{}\n{{{constraint}}}", name.text);
        }
    }
    if uml.flag("omitDetails") != Some(true) {
        let text = |name| uml.child(name).map(|part| shown_text(part.text()));
        look.compartments =
            ["AttributeLabel", "MethodLabel"].into_iter().filter_map(text).collect();
    }
}

/// yEd's arrows and Graphviz's. The writer takes the first row that has Graphviz's.
pub(crate) const ARROWS: [(&str, &str); 23] = [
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
