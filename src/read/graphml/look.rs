//! How a drawing tool showed a node, group or edge, and the DOT attributes that show the same.

use quick_xml::escape::partial_escape;

use super::trace::{Path, Site, coordinates, rounded};
use crate::geometry::{Point, Rect};
use crate::graph::{Attributes, Value};

#[derive(Debug, Clone, Default)]
pub(super) struct Label {
    pub text: String,
    pub family: Option<String>,
    pub size: Option<f64>,
    pub bold: bool,
    pub italic: bool,
    pub colour: Option<String>,
    pub background: Option<String>,
    /// `l` or `r`, as in DOT's line ends; centred otherwise.
    pub justify: Option<char>,
    /// From the top left corner of its node, or from the start of its edge, with y downwards.
    pub centre: Option<Point>,
    /// It stands beside its node.
    pub outside: bool,
    /// `t` or `b`, as in `labelloc`.
    pub level: Option<&'static str>,
}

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
    pub stroke: Stroke,
    pub labels: Vec<Label>,
    /// The text of each compartment below the name of a class or an entity.
    pub compartments: Vec<String>,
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

impl NodeLook {
    pub(super) fn site(&self) -> Option<Site> {
        let flip = |frame: Rect| Rect::new(frame.x0, -frame.y1, frame.x1, -frame.y0);
        let shape = self.shape;
        self.frame.map(flip).map(|rect| Site { rect, shape })
    }

    pub(super) fn dress_node(&self, attributes: &mut Attributes) {
        let shape = if self.shape == "rounded" { "box" } else { self.shape };
        set(attributes, "shape", shape);
        self.paint(attributes);
        if let Some(frame) = self.frame {
            set(attributes, "width", inches(frame.width()));
            set(attributes, "height", inches(frame.height()));
            set(attributes, "margin", "0.03,0");
            if shape != "box" {
                // Graphviz would grow the shape until the label's corners fit; the tool did not.
                set(attributes, "fixedsize", "shape");
            }
        }
        let (outside, inside): (Vec<_>, Vec<_>) =
            self.labels.iter().partition(|label| label.outside);
        set_label(attributes, "xlabel", &outside);
        set(attributes, "label", "");
        set_label(attributes, "label", &inside);
        if let (Some(frame), Some(centre)) =
            (self.frame, outside.first().and_then(|label| label.centre))
        {
            let at = Point::new(frame.x0 + centre.x, -frame.y0 - centre.y);
            set(attributes, "xlp", coordinates(at));
        }
        if let Some(level) = inside.first().and_then(|label| label.level) {
            set(attributes, "labelloc", level);
        }
        if let Some(&label) = inside.first().or(outside.first()) {
            label.set_font(attributes);
        }
        if self.compartments.iter().any(|text| !text.is_empty()) {
            self.set_compartments(attributes);
        }
    }

    pub(super) fn dress_group(&self, attributes: &mut Attributes) {
        self.paint(attributes);
        let Some(title) = self.labels.first() else {
            return;
        };
        let unboxed = Label { background: None, ..title.clone() };
        title.set_font(attributes);
        set_label(attributes, "label", &[&unboxed]);
        set(attributes, "labeljust", title.justify.unwrap_or('c').to_string());
    }

    fn paint(&self, attributes: &mut Attributes) {
        let filled = (!self.fill.is_empty()).then_some("filled");
        let rounded = (self.shape == "rounded").then_some("rounded");
        self.stroke.apply(attributes, [filled, rounded]);
        if filled.is_some() {
            set(attributes, "fillcolor", self.fill.join(":"));
        }
    }

    /// A table as large as the node, with a rule between the name and each compartment.
    fn set_compartments(&self, attributes: &mut Attributes) {
        let name = self.labels.first().cloned().unwrap_or_default();
        let size = self.frame.unwrap_or_default().size();
        let mut table = format!(
            "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"4\" WIDTH=\"{:.0}\" HEIGHT=\"{:.0}\"><TR><TD>{}</TD></TR>",
            size.width.min(60_000.0),
            size.height.min(60_000.0),
            name.markup(),
        );
        for text in &self.compartments {
            table.push_str("<HR/><TR><TD ALIGN=\"LEFT\" BALIGN=\"LEFT\" VALIGN=\"TOP\">");
            table.extend([&lines_as_markup(text), "</TD></TR>"]);
        }
        attributes.set("label", Value::html(table + "</TABLE>"));
        let (bold, italic) = (false, false);
        Label { bold, italic, ..name }.set_font(attributes);
        set(attributes, "margin", "0");
    }
}

impl EdgeLook {
    /// Sets everything but the labels and the route, which depend on where the ends are.
    pub(super) fn dress(&self, attributes: &mut Attributes, directed: bool) {
        // A file of ours that yEd has saved still has these as data, but the graphics say it all now.
        for stale in ["pos", "xlabel", "taillabel", "headlabel", "tailport", "headport"] {
            attributes.remove(stale);
        }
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
    pub(super) fn set_labels(&self, attributes: &mut Attributes, ends: Option<(Point, Point)>) {
        let centre = |label: &Label| {
            let (start, offset) = (ends?.0, label.centre?);
            Some(Point::new(start.x + offset.x, start.y - offset.y))
        };
        let role = |label: &Label| match (ends, centre(label)) {
            _ if self.labels.len() == 1 => "label",
            (Some((start, end)), Some(at)) if 3.0 * at.distance(start) < at.distance(end) => {
                "taillabel"
            }
            (Some((start, end)), Some(at)) if 3.0 * at.distance(end) < at.distance(start) => {
                "headlabel"
            }
            _ => "label",
        };
        for (name, position) in
            [("label", "lp"), ("taillabel", "tail_lp"), ("headlabel", "head_lp")]
        {
            let labels: Vec<_> = self.labels.iter().filter(|label| role(label) == name).collect();
            set_label(attributes, name, &labels);
            attributes.remove(position);
            if let Some(at) = labels.first().and_then(|label| centre(label)) {
                set(attributes, position, coordinates(at));
            }
        }
        if let Some(label) = self.labels.first() {
            label.set_font(attributes);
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

impl Label {
    fn set_font(&self, attributes: &mut Attributes) {
        let family = self.family.as_deref().unwrap_or("Dialog");
        let family = family.split(',').next().unwrap_or(family).trim_matches(['\'', '"', ' ']);
        // Java's logical fonts, and the families that have PostScript names for their styles.
        let (family, slanted) = match family {
            "Dialog" | "SansSerif" | "sans-serif" | "Arial" | "Helvetica" => {
                ("Helvetica", "Oblique")
            }
            "DialogInput" | "Monospaced" | "monospace" | "Courier New" => ("Courier", "Oblique"),
            "Serif" | "serif" | "Times New Roman" => ("Times", "Italic"),
            other => (other, "Italic"),
        };
        let name = match (self.bold, self.italic) {
            (false, false) => family.to_owned(),
            (true, false) => format!("{family}-Bold"),
            (false, true) => format!("{family}-{slanted}"),
            (true, true) => format!("{family}-Bold{slanted}"),
        };
        set(attributes, "fontname", name);
        set(attributes, "fontsize", rounded(self.size.unwrap_or(12.0)).to_string());
        set(attributes, "fontcolor", self.colour.as_deref().unwrap_or("black"));
    }

    /// The text for a cell of an HTML label.
    fn markup(&self) -> String {
        let mut markup = lines_as_markup(&self.text);
        for (tag, wanted) in [("B", self.bold), ("I", self.italic)] {
            if wanted && !markup.is_empty() {
                markup = format!("<{tag}>{markup}</{tag}>");
            }
        }
        markup
    }
}

/// Joins labels into one, in the manner of the first.
fn set_label(attributes: &mut Attributes, name: &str, labels: &[&Label]) {
    let Some(first) = labels.first() else { return };
    let texts: Vec<_> = labels.iter().map(|label| label.text.as_str()).collect();
    let text = texts.join("\n");
    let value = match (&first.background, first.justify) {
        (Some(colour), justify) if colour != "#ffffff" => Value::html(format!(
            "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"1\" BGCOLOR=\"{colour}\"><TR><TD BALIGN=\"{}\">{}</TD></TR></TABLE>",
            justify.map_or("CENTER", |side| if side == 'l' { "LEFT" } else { "RIGHT" }),
            lines_as_markup(&text),
        )),
        (_, Some(side)) if text.contains('\n') || first.level.is_some() => {
            let line = |line| format!("{}\\{side}", Value::literal(line).text);
            Value::plain(text.lines().map(line).collect::<String>())
        }
        _ => Value::literal(&text),
    };
    attributes.set(name, value);
}

fn lines_as_markup(text: &str) -> String {
    partial_escape(text).replace('\n', "<BR/>")
}

pub(super) fn inches(points: f64) -> String {
    ((points / 72.0 * 1e4).round() / 1e4).to_string()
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

/// The shape nearest to a flowchart symbol, under the names of yEd and of yEd Live.
pub(super) fn flowchart_shape(symbol: &str) -> &'static str {
    match symbol.to_ascii_lowercase().replace('_', "").as_str() {
        "start1" | "start2" | "onpagereference" | "cloud" | "sequentialdata" => "ellipse",
        "terminator" | "delay" | "display" | "storeddata" => "rounded",
        "decision" => "diamond",
        "data" | "manualinput" => "parallelogram",
        "database" | "directdata" => "cylinder",
        "document" | "card" | "papertype" | "annotation" => "note",
        "preparation" => "hexagon",
        "manualoperation" => "invtrapezium",
        "offpagereference" => "invhouse",
        "looplimit" | "looplimitend" => "octagon",
        _ => "box",
    }
}

/// The text of a label, which both yEds let be HTML.
pub(super) fn shown_text(text: &str) -> String {
    let text = text.trim_end().trim_start_matches('\n');
    if !text.trim_start().get(..6).is_some_and(|start| start.eq_ignore_ascii_case("<html>")) {
        return text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    }
    let mut lines = vec![String::new()];
    for piece in text.split('<') {
        let (tag, content) = piece.split_once('>').unwrap_or(("", piece));
        let name = tag.split([' ', '\n']).next().unwrap_or(tag).trim_matches('/');
        match name.to_ascii_lowercase().as_str() {
            "br" | "p" | "div" | "li" | "tr" | "hr" | "h1" | "h2" | "h3" | "h4" => {
                lines.push(String::new())
            }
            "style" if !tag.starts_with('/') => continue,
            _ => {}
        }
        let content = content.replace("&nbsp;", " ");
        if let Some(line) = lines.last_mut() {
            line.push_str(if name.eq_ignore_ascii_case("td") { " " } else { "" });
            line.push_str(&quick_xml::escape::unescape(&content).unwrap_or((&content).into()));
        }
    }
    let lines = lines.iter().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}
