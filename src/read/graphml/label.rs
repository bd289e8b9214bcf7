//! How a drawing tool showed a label, and the DOT label that shows the same.

use super::look::set;
use super::pictures::Picture;
use super::rich_text::RichText;
use super::trace::{coordinates, rounded};
use crate::geometry::{Point, Rect, Side, Size, rotation};
use crate::graph::{Attributes, Value};

/// Between a label's text and its box, in yEd.
const PADDING: f64 = 2.0;
/// An HTML label may ask for no more.
const LONGEST_SIDE: f64 = 60_000.0;

#[derive(Debug, Clone, Default)]
pub(super) struct Label {
    pub text: RichText,
    pub font: Font,
    pub underlined: bool,
    pub background: Option<String>,
    pub border: Option<String>,
    pub icon: Option<Icon>,
    /// `l` or `r`, as in DOT's line ends; centred otherwise.
    pub justify: Option<char>,
    /// Its box before it is turned about its centre: from the top left corner of its node, or
    /// from the start of its edge, with y downwards.
    pub frame: Option<Rect>,
    /// In degrees counterclockwise.
    pub angle: f64,
    /// It stands beside its node.
    pub outside: bool,
    /// `t` or `b`, as in `labelloc`.
    pub level: Option<&'static str>,
    /// The id of the row or column that it names.
    pub lane: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Font {
    pub family: Option<String>,
    pub size: Option<f64>,
    pub bold: bool,
    pub italic: bool,
    pub colour: Option<String>,
}

#[derive(Debug, Clone)]
pub(super) struct Icon {
    pub picture: Picture,
    pub size: Option<Size>,
    /// Where it stands beside the text.
    pub side: Side,
}

impl Font {
    /// The font for a node, group or edge. Its labels can add a weight or a slant, but not take one away.
    pub(super) fn shared<'a>(labels: impl Iterator<Item = &'a Label>) -> Option<Self> {
        let mut fonts = labels.filter(|label| label.has_text()).map(|label| &label.font);
        let first = fonts.next()?.clone();
        Some(fonts.fold(first, |all, font| Self {
            bold: all.bold && font.bold,
            italic: all.italic && font.italic,
            ..all
        }))
    }

    pub(super) fn size(&self) -> f64 {
        rounded(self.size.unwrap_or(12.0))
    }

    fn colour(&self) -> &str {
        self.colour.as_deref().unwrap_or("black")
    }

    /// Its family, and the word for a slant in that family's PostScript names.
    fn family(&self) -> (&str, &str) {
        let family = self.family.as_deref().unwrap_or("Dialog");
        // Java's logical fonts among them.
        match family.split(',').next().unwrap_or(family).trim_matches(['\'', '"', ' ']) {
            "Dialog" | "SansSerif" | "sans-serif" | "Arial" | "Helvetica" => {
                ("Helvetica", "Oblique")
            }
            "DialogInput" | "Monospaced" | "monospace" | "Courier New" => ("Courier", "Oblique"),
            "Serif" | "serif" | "Times New Roman" => ("Times", "Italic"),
            other => (other, "Italic"),
        }
    }

    pub(super) fn apply(&self, attributes: &mut Attributes) {
        let (family, slanted) = self.family();
        let name = match (self.bold, self.italic) {
            (false, false) => family.to_owned(),
            (true, false) => format!("{family}-Bold"),
            (false, true) => format!("{family}-{slanted}"),
            (true, true) => format!("{family}-Bold{slanted}"),
        };
        set(attributes, "fontname", name);
        set(attributes, "fontsize", self.size().to_string());
        set(attributes, "fontcolor", self.colour());
    }

    /// The attributes of the `<FONT>` that turns `outer` into this.
    fn changes_from(&self, outer: &Self) -> String {
        let parts = |font: &Self| {
            let face = quick_xml::escape::escape(font.family().0).into_owned();
            [
                ("FACE", face),
                ("POINT-SIZE", font.size().to_string()),
                ("COLOR", font.colour().into()),
            ]
        };
        let changed = parts(self).into_iter().zip(parts(outer)).filter(|(new, old)| new != old);
        changed.map(|((name, value), _)| format!(" {name}=\"{value}\"")).collect()
    }
}

impl Label {
    pub(super) fn has_text(&self) -> bool {
        !self.text.plain.is_empty()
    }

    /// Several as one, in the manner of the first.
    pub(super) fn joined<'a>(labels: impl IntoIterator<Item = &'a Self>) -> Option<Self> {
        let mut labels = labels.into_iter();
        let mut whole = labels.next()?.clone();
        labels.for_each(|label| whole.text.append(&label.text));
        Some(whole)
    }

    /// Its height in yEd.
    pub(super) fn natural_height(&self) -> f64 {
        1.2 * self.font.size() * self.text.line_count().max(1) as f64 + 2.0 * PADDING
    }

    /// The upright box around a label of this size that is turned by `angle`.
    pub(super) fn upright(size: Size, angle: f64) -> Size {
        rotation(angle.to_radians()).transform_rect_bbox(size.to_rect()).size()
    }

    fn is_boxed(&self) -> bool {
        self.background.is_some() || self.border.is_some() || self.icon.is_some()
    }

    /// The value of its offset from `origin`, which is measured as its frame is.
    pub(super) fn offset(&self, origin: Point) -> Option<String> {
        let frame = self.frame?;
        let at = |x: f64| coordinates(Point::new(x - origin.x, origin.y - frame.center().y));
        Some(match self.justify {
            _ if self.angle != 0.0 => format!("{},{}", at(frame.center().x), rounded(self.angle)),
            // Our text is not as wide as the tool's was.
            Some('l') if !self.is_boxed() => at(frame.x0 + PADDING) + "l",
            Some('r') if !self.is_boxed() => at(frame.x1 - PADDING) + "r",
            _ => at(frame.center().x),
        })
    }

    /// As the label of something whose font is `outer`.
    pub(super) fn value(&self, outer: &Font) -> Value {
        let is_plain =
            !self.underlined && !self.text.is_styled() && self.tagged(outer, "").is_empty();
        let text = &self.text.plain;
        match self.justify {
            _ if self.is_boxed() || !is_plain && self.justify.is_some() => {
                Value::html(self.table(outer))
            }
            _ if !is_plain => Value::html(self.markup(outer)),
            Some(side) if text.contains('\n') || self.level.is_some() => {
                let line = |line| format!("{}\\{side}", Value::literal(line).text);
                Value::plain(text.lines().map(line).collect::<String>())
            }
            _ => Value::literal(text),
        }
    }

    fn markup(&self, outer: &Font) -> String {
        if self.has_text() { self.tagged(outer, &self.text.markup()) } else { String::new() }
    }

    fn tagged(&self, outer: &Font, inner: &str) -> String {
        let (font, mut markup) = (&self.font, inner.to_owned());
        let (bold, italic) = (font.bold && !outer.bold, font.italic && !outer.italic);
        for (tag, wanted) in [("B", bold), ("I", italic), ("U", self.underlined)] {
            if wanted {
                markup = format!("<{tag}>{markup}</{tag}>");
            }
        }
        match font.changes_from(outer) {
            changes if changes.is_empty() => markup,
            changes => format!("<FONT{changes}>{markup}</FONT>"),
        }
    }

    /// Its text in a cell that has these attributes too.
    pub(super) fn cell(&self, outer: &Font, attributes: &str) -> String {
        let align = match self.justify {
            Some('l') => " ALIGN=\"LEFT\" BALIGN=\"LEFT\"",
            Some(_) => " ALIGN=\"RIGHT\" BALIGN=\"RIGHT\"",
            None => "",
        };
        let background = self.background.iter().map(|colour| format!(" BGCOLOR=\"{colour}\""));
        let background: String = background.collect();
        format!("<TD{align}{background}{attributes}>{}</TD>", self.markup(outer))
    }

    fn table(&self, outer: &Font) -> String {
        let text = self.cell(outer, "");
        let cells = match &self.icon {
            None => text,
            Some(icon) => {
                let fixed =
                    icon.size.map(|size| format!(" FIXEDSIZE=\"TRUE\"{}", size_attributes(size)));
                let (fixed, uri) = (fixed.unwrap_or_default(), &icon.picture.uri);
                let picture = format!(
                    "<TD{fixed} CELLPADDING=\"0\"><IMG SCALE=\"TRUE\" SRC=\"{uri}\"/></TD>"
                );
                match icon.side {
                    _ if !self.has_text() => picture,
                    Side::West => picture + &text,
                    Side::East => text + &picture,
                    Side::North => picture + "</TR><TR>" + &text,
                    Side::South => text + "</TR><TR>" + &picture,
                }
            }
        };
        let border = match &self.border {
            Some(colour) => format!("\"1\" CELLBORDER=\"0\" COLOR=\"{colour}\""),
            None => "\"0\"".into(),
        };
        let shows_box = self.background.is_some() || self.border.is_some();
        let size = self.frame.filter(|_| shows_box).map(|frame| size_attributes(frame.size()));
        let size = size.unwrap_or_default();
        format!(
            "<TABLE BORDER={border} CELLSPACING=\"0\" CELLPADDING=\"1\"{size}><TR>{cells}</TR></TABLE>"
        )
    }
}

pub(super) fn size_attributes(size: Size) -> String {
    let [width, height] = [size.width, size.height].map(|side| side.clamp(0.0, LONGEST_SIDE));
    format!(" WIDTH=\"{width:.0}\" HEIGHT=\"{height:.0}\"")
}
