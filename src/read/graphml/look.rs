//! How a drawing tool showed a node, group or edge, and the DOT attributes that show the same.

use super::label::{Font, Label, size_attributes};
use super::lanes::Table;
use super::losses::{Loss, Losses};
use super::marks::Marks;
use super::pictures::Picture;
use super::trace::{Path, Site, coordinates, rounded};
use crate::geometry::{Point, Rect, Size};
use crate::graph::{Attributes, Value};

/// On one node or group. Each takes two attributes, whose number has a limit.
const MOST_LABELS: usize = 300;
/// A label this near to the centre of its node is simply in it.
const CENTRED: f64 = 1.5;

/// The labels of an edge, each with the attribute for its place.
pub(super) const EDGE_LABELS: [(&str, &str); 4] =
    [("label", "lp"), ("xlabel", "xlp"), ("taillabel", "tail_lp"), ("headlabel", "head_lp")];

/// A file of ours that yEd has saved still has these as data, but the graphics say it all now.
const STALE: &str = "pos bb xlabel taillabel headlabel tailport headport labeloffset xlabeloffset \
    taillabeloffset headlabeloffset label2offset _marks _image bandcolor fixedsize peripheries";

#[derive(Debug, Clone, Default)]
pub(super) struct Stroke {
    /// `None` where there is no line.
    pub colour: Option<String>,
    pub width: Option<f64>,
    /// `dashed` or `dotted`.
    pub dash: Option<&'static str>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct NodeLook {
    /// With y downwards.
    pub frame: Option<Rect>,
    /// A shape of Graphviz's, or `rounded` for a rounded box.
    pub shape: &'static str,
    /// One colour, or two for a gradient.
    pub fill: Vec<String>,
    /// The gradient runs from the top left corner, and not from the left.
    pub is_diagonal: bool,
    pub stroke: Stroke,
    /// It stands in for the shape.
    pub picture: Option<Picture>,
    pub marks: Marks,
    pub labels: Vec<Label>,
    /// The name of a class or an entity, and then each compartment below it.
    pub compartments: Vec<Label>,
    /// The colour behind a group's title.
    pub band: Option<String>,
    pub table: Option<Table>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct EdgeLook {
    pub stroke: Stroke,
    /// Graphviz's arrows at the tail and the head, if the tool states them.
    pub arrows: Option<[&'static str; 2]>,
    pub labels: Vec<Label>,
    pub path: Path,
}

pub(super) fn set(attributes: &mut Attributes, name: &str, value: impl AsRef<str>) {
    attributes.set(name, Value::plain(value.as_ref()));
}

fn remove_stale(attributes: &mut Attributes) {
    STALE.split_whitespace().for_each(|name| attributes.remove(name));
}

/// The font that these labels share, which is set too.
fn set_font<'a>(attributes: &mut Attributes, labels: impl Iterator<Item = &'a Label>) -> Font {
    Font::shared(labels).inspect(|font| font.apply(attributes)).unwrap_or_default()
}

/// `label2`, `label3` and so on, each at its offset from `centre`.
fn set_further_labels(attributes: &mut Attributes, labels: &[&Label], font: &Font, centre: Point) {
    for (label, number) in labels.iter().zip(2..) {
        attributes.set(&format!("label{number}"), label.value(font));
        let offset = label.offset(centre).unwrap_or("0,0".into());
        set(attributes, &format!("label{number}offset"), offset);
    }
    attributes.remove(&format!("label{}offset", labels.len() + 2));
}

impl NodeLook {
    pub(super) fn site(&self) -> Option<Site> {
        let flip = |frame: Rect| Rect::new(frame.x0, -frame.y1, frame.x1, -frame.y0);
        let shape = self.shape;
        self.frame.map(flip).map(|rect| Site { rect, shape })
    }

    pub(super) fn size(&self) -> Size {
        self.frame.unwrap_or_default().size()
    }

    pub(super) fn join_surplus_labels(&mut self, losses: &Losses) {
        if self.labels.len() > MOST_LABELS {
            let surplus = self.labels.split_off(MOST_LABELS - 1);
            surplus.iter().skip(1).for_each(|_| losses.add(Loss::JoinedLabel));
            self.labels.extend(Label::joined(&surplus));
        }
    }

    pub(super) fn dress_node(&self, attributes: &mut Attributes) {
        let shape = if self.shape == "rounded" { "box" } else { self.shape };
        self.paint(attributes);
        set(attributes, "shape", shape);
        if let Some(frame) = self.frame {
            set(attributes, "width", inches(frame.width()));
            set(attributes, "height", inches(frame.height()));
            set(attributes, "margin", "0.03,0");
            if shape != "box" || self.picture.is_some() || !self.marks.text.is_empty() {
                // Graphviz would grow the shape until the label's corners fit; the tool did not.
                set(attributes, "fixedsize", "shape");
            }
        }
        if let Some(picture) = &self.picture {
            attributes.set("image", Value::plain(picture.uri.clone()));
            set(attributes, "imagescale", if picture.size.is_some() { "both" } else { "true" });
            set(attributes, "peripheries", "0");
        }
        let font = set_font(attributes, self.compartments.iter().chain(&self.labels));
        set(attributes, "label", "");
        let mut further = self.set_node_label(attributes, true, &font);
        if self.compartments.is_empty() {
            further.extend(self.set_node_label(attributes, false, &font));
        } else {
            self.set_compartments(attributes, &font);
            further.extend(self.labels.iter().filter(|label| !label.outside));
        }
        set_further_labels(attributes, &further, &font, self.size().to_rect().center());
    }

    /// Sets `xlabel` or `label`, and gives the other labels of that kind. Those with no place become one.
    fn set_node_label(
        &self,
        attributes: &mut Attributes,
        outside: bool,
        font: &Font,
    ) -> Vec<&Label> {
        let name = if outside { "xlabel" } else { "label" };
        let labels = self.labels.iter().filter(|label| label.outside == outside);
        let (mut placed, loose): (Vec<_>, Vec<_>) = labels.partition(|label| label.frame.is_some());
        let first_placed = || {
            let first = placed.iter().position(|label| label.has_text() && label.icon.is_none());
            first.map(|first| placed.remove(first).clone())
        };
        let Some(label) = Label::joined(loose).or_else(first_placed) else { return placed };
        attributes.set(name, label.value(font));
        if let Some(level) = label.level {
            set(attributes, "labelloc", level);
        }
        let whole = self.size().to_rect();
        let is_simply_inside = label.frame.is_some_and(|frame| {
            frame.center().distance(whole.center()) < CENTRED
                && whole.inflate(CENTRED, CENTRED).contains_rect(frame)
                && (label.angle, label.justify, label.level) == (0.0, None, None)
        });
        if let Some(offset) = label.offset(whole.center()).filter(|_| !is_simply_inside) {
            set(attributes, &format!("{name}offset"), offset);
        }
        placed
    }

    /// `labels` are those that its lanes have left to it.
    pub(super) fn dress_group(&self, attributes: &mut Attributes, labels: &[&Label]) {
        self.paint(attributes);
        attributes.remove("label");
        if let Some(colour) = &self.band {
            set(attributes, "bandcolor", colour);
        }
        let font = set_font(attributes, labels.iter().copied());
        let centre = self.size().to_rect().center();
        let mut offset = None;
        if let [title, further @ ..] = labels {
            attributes.set("label", title.value(&font));
            set(attributes, "labeljust", title.justify.unwrap_or('c').to_string());
            if title.level == Some("b") {
                set(attributes, "labelloc", "b");
            }
            offset = title.offset(centre);
            set_further_labels(attributes, further, &font, centre);
        }
        if let Some(Site { rect, .. }) = self.site() {
            let corners = [rect.origin(), Point::new(rect.x1, rect.y1)];
            set(attributes, "bb", corners.map(coordinates).join(","));
            set(attributes, "labeloffset", offset.unwrap_or("none".into()));
        }
    }

    fn paint(&self, attributes: &mut Attributes) {
        remove_stale(attributes);
        let filled = (!self.fill.is_empty() && self.picture.is_none()).then_some("filled");
        let rounded = (self.shape == "rounded" && self.picture.is_none()).then_some("rounded");
        self.stroke.apply(attributes, [filled, rounded]);
        if filled.is_some() {
            set(attributes, "fillcolor", self.fill.join(":"));
        }
        if self.is_diagonal && self.fill.len() > 1 {
            set(attributes, "gradientangle", "315");
        }
        if !self.marks.text.is_empty() {
            set(attributes, "_marks", &self.marks.text);
        }
    }

    /// A table as large as the node, with a rule between the name and each compartment.
    fn set_compartments(&self, attributes: &mut Attributes, font: &Font) {
        let size = self.size();
        let mut left = size.height;
        let row = |(index, label): (usize, &Label)| {
            let height = match label.frame {
                _ if index + 1 == self.compartments.len() => left,
                Some(frame) if index == 0 => frame.y1 + 4.0,
                _ if label.has_text() => label.natural_height() + 4.0,
                _ => 10.0,
            };
            let height = height.min(left).max(0.0).floor();
            left -= height;
            let level = if index == 0 { "" } else { " VALIGN=\"TOP\"" };
            let cell = size_attributes(Size::new(size.width.floor(), height)) + level;
            format!("<TR>{}</TR>", label.cell(font, &cell))
        };
        let rows: Vec<_> = self.compartments.iter().enumerate().map(row).collect();
        let table = "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"3\">";
        attributes.set("label", Value::html([table, &rows.join("<HR/>"), "</TABLE>"].concat()));
        set(attributes, "margin", "0");
    }
}

impl EdgeLook {
    /// Sets everything but the labels and the route, which depend on where the ends are.
    pub(super) fn dress(&self, attributes: &mut Attributes, directed: bool) {
        remove_stale(attributes);
        self.stroke.apply(attributes, [None; 2]);
        let Some(arrows) = self.arrows else { return };
        let dir = match arrows.map(|arrow| arrow != "none") {
            [false, false] => "none",
            [false, true] => "forward",
            [true, false] => "back",
            [true, true] => "both",
        };
        attributes.remove("dir");
        if dir != if directed { "forward" } else { "none" } {
            set(attributes, "dir", dir);
        }
        for (name, arrow) in ["arrowtail", "arrowhead"].into_iter().zip(arrows) {
            attributes.remove(name);
            if arrow != "none" && arrow != "normal" {
                set(attributes, name, arrow);
            }
        }
    }

    /// Of several labels, those near an end belong to it. `ends` are where the visible line starts and stops.
    pub(super) fn set_labels(
        &self,
        attributes: &mut Attributes,
        ends: Option<(Point, Point)>,
        losses: &Losses,
    ) {
        let centre = |label: &Label| {
            let (start, offset) = (ends?.0, label.frame?.center());
            Some(Point::new(start.x + offset.x, start.y - offset.y))
        };
        let mut roles: [Vec<&Label>; 4] = Default::default();
        for label in &self.labels {
            let [middle, external, tail, head] = [0, 1, 2, 3];
            let choices = match (ends, centre(label)) {
                (None, _) | (_, None) => [middle; 4],
                _ if self.labels.len() == 1 => [middle; 4],
                (Some((start, end)), Some(at)) => match (at.distance(start), at.distance(end)) {
                    (near, far) if 3.0 * near < far => [tail, external, middle, head],
                    (far, near) if 3.0 * near < far => [head, external, middle, tail],
                    _ => [middle, external, tail, head],
                },
            };
            let free = choices.into_iter().find(|&role| roles[role].is_empty());
            if free.is_none() && centre(label).is_some() {
                losses.add(Loss::JoinedLabel);
            }
            roles[free.unwrap_or(choices[0])].push(label);
        }
        let font = set_font(attributes, self.labels.iter());
        for ((name, position), labels) in EDGE_LABELS.into_iter().zip(roles) {
            attributes.remove(position);
            let Some(label) = Label::joined(labels) else { continue };
            attributes.set(name, label.value(&font));
            if let Some(at) = centre(&label) {
                set(attributes, position, coordinates(at));
            }
            if label.angle != 0.0 {
                set(attributes, &format!("{name}offset"), format!("0,0,{}", rounded(label.angle)));
            }
        }
    }
}

impl Stroke {
    fn apply(&self, attributes: &mut Attributes, styles: [Option<&str>; 2]) {
        set(attributes, "color", self.colour.as_deref().unwrap_or("transparent"));
        if let Some(width) = self.width.filter(|&width| width != 1.0) {
            set(attributes, "penwidth", rounded(width).to_string());
        }
        let styles: Vec<_> = styles.into_iter().flatten().chain(self.dash).collect();
        attributes.remove("style");
        if !styles.is_empty() {
            set(attributes, "style", styles.join(","));
        }
    }
}

pub(super) fn inches(points: f64) -> String {
    ((points / 72.0 * 1e4).round() / 1e4).to_string()
}

/// From 0 for black to 1 for white, if the colour is in hexadecimal.
pub(super) fn lightness(colour: &str) -> Option<f64> {
    let [_, red, green, blue] = u32::from_str_radix(colour.get(1..7)?, 16).ok()?.to_be_bytes();
    Some((0.3 * f64::from(red) + 0.6 * f64::from(green) + 0.1 * f64::from(blue)) / 255.0)
}

/// `#rrggbb`, `#rrggbbaa` or a name, in lower case. Anything else is no colour.
pub(super) fn colour(text: &str) -> Option<String> {
    let text = text.trim();
    let valid = match text.strip_prefix('#') {
        Some(digits) => {
            matches!(digits.len(), 6 | 8) && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
        }
        None => {
            (1..30).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphabetic())
        }
    };
    valid.then(|| text.to_ascii_lowercase())
}
