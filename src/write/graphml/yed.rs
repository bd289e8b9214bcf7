//! The graphics that yEd shows, in its coordinates: from the top left, with y downwards.

use std::io;

use super::label::shown_text;
use super::pictures::Pictures;
use super::xml::Xml;
use super::{EDGE_GRAPHICS, NODE_GRAPHICS};
use crate::diagram::appearance::Presence;
use crate::diagram::arrow::Arrow;
use crate::diagram::label::{LabelLook, Piece};
use crate::diagram::style::Filling;
use crate::diagram::{Anchor, Colour, Dash, Family, Pen};
use crate::geometry::{Point, Rect, Vec2, nearest_on_segment};
use crate::graph::Attributes;
use crate::model::structure::{End, Outline};
use crate::model::{ClusterId, EdgeId, Label, NodeId};
use crate::read::graphml::YED_ARROWS;
use crate::write::View;
use crate::write::text::{Put, put};

pub(super) fn node(
    xml: &mut Xml,
    view: &View,
    id: NodeId,
    rect: Rect,
    pictures: &mut Pictures,
) -> io::Result<()> {
    let look = &view.diagram.appearance.nodes[id];
    let shown = !matches!(look.presence, Presence::Hidden);
    // A node that is a table has the table's border and background.
    let frame = look.label.pieces.iter().find_map(|(piece, _)| match piece {
        Piece::Frame(frame) if look.body.peripheries == 0 => Some(frame),
        _ => None,
    });
    let pen =
        frame.and_then(|frame| frame.border).or((look.body.peripheries > 0).then_some(look.pen));
    let filling = look.filling.as_ref().or(frame.and_then(|frame| frame.filling.as_ref()));
    xml.open("data", &[("key", NODE_GRAPHICS)])?;
    let picture = look.label.pieces.iter().find_map(|(piece, _)| match piece {
        Piece::Image(_, image) if look.body.peripheries == 0 && frame.is_none() => {
            pictures.add(image)
        }
        _ => None,
    });
    let realizer = |&(_, is_svg): &(_, bool)| if is_svg { "y:SVGNode" } else { "y:ImageNode" };
    xml.open(picture.as_ref().map_or("y:ShapeNode", realizer), &[])?;
    body(xml, view, rect, filling.filter(|_| shown), pen.filter(|_| shown))?;
    let corner = Point::new(rect.x0, rect.y1);
    let inside = [("modelName", "internal"), ("modelPosition", "c"), ("visible", flag(shown))];
    label(xml, "y:NodeLabel", &look.label, rect.center() - corner, &inside)?;
    if let (Some(xlabel), Some(centre), true) =
        (&look.xlabel, view.layout.labels.get(Label::Node(id)), shown)
    {
        label(xml, "y:NodeLabel", xlabel, centre - corner, &FREE)?;
    }
    let outline = &view.diagram.structure.nodes[id].outline;
    match picture {
        Some((id, true)) => {
            xml.open("y:SVGModel", &[("svgBoundsPolicy", "0")])?;
            xml.empty("y:SVGContent", &[("refid", &id)])?;
            xml.close()?;
        }
        Some((id, false)) => xml.empty("y:Image", &[("alphaImage", "true"), ("refid", &id)])?,
        None => xml.empty(
            "y:Shape",
            &[("type", shape(&view.graph.nodes[id.index()].attributes, outline))],
        )?,
    }
    xml.close()?;
    xml.close()
}

pub(super) fn group(xml: &mut Xml, view: &View, id: ClusterId) -> io::Result<()> {
    let look = &view.diagram.appearance.clusters[id];
    let rect = view.layout.clusters[id];
    let shown = view.diagram.structure.clusters[id].visible;
    xml.open("data", &[("key", NODE_GRAPHICS)])?;
    xml.open("y:ProxyAutoBoundsNode", &[])?;
    xml.open("y:Realizers", &[("active", "0")])?;
    xml.open("y:GroupNode", &[])?;
    body(xml, view, rect, look.filling.as_ref().filter(|_| shown), shown.then_some(look.pen))?;
    if let Some(title) = &look.label {
        let top = Point::new(rect.center().x, rect.y1 - title.size.height / 2.0);
        let centre = view.layout.labels.get(Label::Cluster(id)).unwrap_or(top);
        let position = if centre.y < rect.center().y { "b" } else { "t" };
        let model = [
            ("modelName", "internal"),
            ("modelPosition", position),
            ("autoSizePolicy", "node_width"),
        ];
        label(xml, "y:NodeLabel", title, centre - Point::new(rect.x0, rect.y1), &model)?;
    }
    xml.empty("y:Shape", &[("type", if look.rounded { "roundrectangle" } else { "rectangle" })])?;
    xml.empty("y:State", &[("closed", "false")])?;
    xml.empty("y:Insets", &["top", "left", "bottom", "right"].map(|side| (side, "8")))?;
    (0..4).try_for_each(|_| xml.close())
}

/// An edge as yEd has it: straight lines between bends.
pub(super) struct Course {
    centres: [Point; 2],
    line: Vec<Point>,
    is_coarsened: bool,
}

impl Course {
    pub(super) fn of(view: &View, id: EdgeId) -> Self {
        let (layout, edge) = (view.layout, &view.diagram.structure.edges[id]);
        let centre = |end: &End| {
            end.cluster.map_or(layout.nodes[end.node], |cluster| layout.clusters[cluster]).center()
        };
        let centres = [centre(&edge.tail), centre(&edge.head)];
        let exact =
            layout.routes[id].as_ref().map(|route| route.flatten()).filter(|line| line.len() > 1);
        let exact = exact.unwrap_or_else(|| centres.into());
        let line = coarsened(&exact);
        Self { centres, is_coarsened: line.len() < exact.len(), line }
    }

    /// Its `<y:Path>`.
    pub(super) fn path(&self, view: &View) -> String {
        let (Self { centres, line, .. }, mut out) = (self, String::new());
        let (start, end) = (line[0] - centres[0], line[line.len() - 1] - centres[1]);
        put!(&mut out, "<y:Path sx=\"", start.x, "\" sy=\"", -start.y);
        put!(&mut out, "\" tx=\"", end.x, "\" ty=\"", -end.y, "\">");
        for bend in &line[1..line.len() - 1] {
            put!(
                &mut out,
                "<y:Point x=\"",
                bend.x,
                "\" y=\"",
                view.layout.bounds.y1 - bend.y,
                "\"/>"
            );
        }
        out + "</y:Path>"
    }
}

/// The `<y:Geometry>` of a node or a group.
pub(super) fn geometry(view: &View, rect: Rect) -> String {
    let mut out = String::new();
    put!(&mut out, "<y:Geometry x=\"", rect.x0, "\" y=\"", view.layout.bounds.y1 - rect.y1);
    put!(&mut out, "\" width=\"", rect.width(), "\" height=\"", rect.height(), "\"/>");
    out
}

pub(super) fn edge(xml: &mut Xml, view: &View, id: EdgeId) -> io::Result<()> {
    let (layout, look) = (view.layout, &view.diagram.appearance.edges[id]);
    let course = Course::of(view, id);
    xml.open("data", &[("key", EDGE_GRAPHICS)])?;
    xml.open("y:PolyLineEdge", &[])?;
    xml.verbatim(&course.path(view))?;
    let Course { centres, line, is_coarsened } = course;
    let shown = !matches!(look.presence, Presence::Hidden);
    let colour = look.pen.colour;
    let colour = if shown { colour } else { Colour { alpha: 0, ..colour } };
    stroke(xml, "y:LineStyle", Pen { colour, ..look.pen })?;
    let attributes = &view.graph.edges[id.index()].attributes;
    let [source, target] =
        [(look.tail_arrow, "arrowtail"), (look.head_arrow, "arrowhead")].map(|(drawn, name)| {
            if drawn == Arrow::default() { "none" } else { arrow(attributes.text(name)) }
        });
    xml.empty("y:Arrows", &[("source", source), ("target", target)])?;
    for each in look.labels.iter().filter(|_| shown) {
        let centre = layout.labels.get(Label::Edge(id, each.role));
        let centre = centre.unwrap_or_else(|| centres[0].midpoint(centres[1]));
        label(xml, "y:EdgeLabel", &each.label, centre - line[0], &FREE)?;
    }
    xml.empty("y:BendStyle", &[("smoothed", flag(is_coarsened))])?;
    xml.close()?;
    xml.close()
}

const FREE: [(&str, &str); 2] = [("modelName", "free"), ("modelPosition", "anywhere")];

fn flag(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// Drops the points of a curve that would only be handles in the way.
fn coarsened(line: &[Point]) -> Vec<Point> {
    const TOLERANCE: f64 = 1.5;
    const LONGEST_RUN: usize = 32;
    let mut kept = vec![line[0]];
    let mut from = 0;
    for to in 2..line.len() {
        let strays = |&point: &Point| {
            nearest_on_segment(point, line[from], line[to]).distance(point) > TOLERANCE
        };
        let is_corner = line[to - 1].x == line[to].x && line[to - 1].y == line[to - 2].y
            || line[to - 1].y == line[to].y && line[to - 1].x == line[to - 2].x;
        if is_corner || to - from > LONGEST_RUN || line[from + 1..to].iter().any(strays) {
            from = to - 1;
            kept.push(line[from]);
        }
    }
    kept.push(line[line.len() - 1]);
    kept
}

fn body(
    xml: &mut Xml,
    view: &View,
    rect: Rect,
    filling: Option<&Filling>,
    pen: Option<Pen>,
) -> io::Result<()> {
    xml.verbatim(&geometry(view, rect))?;
    let colours = match filling {
        None => Vec::new(),
        Some(Filling::Solid(colour)) => vec![*colour],
        Some(Filling::Gradient(gradient)) => vec![gradient.from, gradient.to],
        Some(Filling::Stripes(parts) | Filling::Wedges(parts)) => {
            parts.iter().map(|part| part.0).collect()
        }
    };
    let colours: Vec<_> = colours.into_iter().map(hex).collect();
    let mut fill: Vec<_> =
        ["color", "color2"].into_iter().zip(colours.iter().map(String::as_str)).collect();
    fill.push(if fill.is_empty() { ("hasColor", "false") } else { ("transparent", "false") });
    xml.empty("y:Fill", &fill)?;
    match pen {
        Some(pen) => stroke(xml, "y:BorderStyle", pen),
        None => {
            xml.empty("y:BorderStyle", &[("hasColor", "false"), ("type", "line"), ("width", "1")])
        }
    }
}

fn stroke(xml: &mut Xml, element: &str, pen: Pen) -> io::Result<()> {
    let kind = match pen.dash {
        Dash::Solid => "line",
        Dash::Dashed => "dashed",
        Dash::Dotted => "dotted",
    };
    xml.empty(
        element,
        &[("color", &hex(pen.colour)), ("type", kind), ("width", &pen.width.to_text())],
    )
}

fn hex(colour: Colour) -> String {
    colour.to_text().to_ascii_uppercase()
}

/// `centre` is from the top left corner of the node, or from the start of the edge.
fn label(
    xml: &mut Xml,
    element: &'static str,
    label: &LabelLook,
    centre: Vec2,
    model: &[(&str, &str)],
) -> io::Result<()> {
    let Some(run) = label.runs().next() else {
        return Ok(());
    };
    let (size, font) = (label.size, &run.font);
    let numbers = [
        centre.x - size.width / 2.0,
        -centre.y - size.height / 2.0,
        size.width,
        size.height,
        font.size.round().max(1.0),
    ];
    let [x, y, width, height, font_size] = numbers.map(|number| number.to_text());
    let family = match font.family {
        Family::Times => "Serif",
        Family::Helvetica => "SansSerif",
        Family::Courier => "Monospaced",
    };
    let style = ["plain", "bold", "italic", "bolditalic"]
        [usize::from(font.bold) + 2 * usize::from(font.italic)];
    let alignment = match label.runs().last().map(|run| run.anchor) {
        Some(Anchor::Start) => "left",
        Some(Anchor::End) => "right",
        _ => "center",
    };
    let attributes = [
        ("x", x.as_str()),
        ("y", &y),
        ("width", &width),
        ("height", &height),
        ("alignment", alignment),
        ("fontFamily", family),
        ("fontSize", &font_size),
        ("fontStyle", style),
        ("textColor", &hex(run.colour)),
    ];
    xml.text(element, &[&attributes, model].concat(), &shown_text(label))
}

fn shape(attributes: &Attributes, outline: &Outline) -> &'static str {
    let name = attributes.text("shape").unwrap_or_default().to_ascii_lowercase();
    let rounded = attributes.text("style").is_some_and(|style| style.contains("rounded"));
    match name.as_str() {
        _ if matches!(outline, Outline::Ellipse) => "ellipse",
        "egg" => "ellipse",
        "diamond" | "mdiamond" => "diamond",
        "triangle" => "triangle",
        "invtriangle" => "triangle2",
        "parallelogram" => "parallelogram",
        "trapezium" | "house" => "trapezoid",
        "invtrapezium" | "invhouse" => "trapezoid2",
        "pentagon" | "hexagon" => "hexagon",
        "septagon" | "octagon" | "doubleoctagon" | "tripleoctagon" => "octagon",
        "star" => "star5",
        "box3d" => "rectangle3d",
        "mrecord" | "cylinder" => "roundrectangle",
        _ if rounded => "roundrectangle",
        _ => "rectangle",
    }
}

fn arrow(name: Option<&str>) -> &'static str {
    let name = match name.unwrap_or("normal") {
        "empty" => "onormal",
        "open" => "vee",
        "ediamond" => "odiamond",
        name => name,
    };
    YED_ARROWS.iter().find(|row| row.1 == name).map_or("standard", |row| row.0)
}
