//! yEd's labels, with their icons.

use super::{Yed, frame};
use crate::geometry::{Rect, Side, Size};
use crate::limits;
use crate::read::graphml::label::{Font, Icon, Label};
use crate::read::graphml::look::colour;
use crate::read::graphml::losses::Loss;
use crate::read::graphml::rich_text::RichText;
use crate::read::graphml::xml::Element;

/// The mean width of a letter in ems, by which lines are wrapped.
const LETTER_WIDTH: f64 = 0.52;
/// An icon's resource has a handful of elements.
const MOST_PARTS: usize = 32;

impl Yed<'_, '_> {
    /// `node` is the size of the node that has it, if that is known.
    pub(super) fn label(&self, element: Element, node: Option<Size>) -> Option<Label> {
        if element.flag("visible") == Some(false) {
            return None;
        }
        let stated = |name| element.attribute(name).unwrap_or_default();
        let clockwise = element.number("rotationAngle").unwrap_or(0.0);
        let angle = (-clockwise).rem_euclid(360.0) + 0.0;
        // The corner is that of the upright box around the turned label.
        let frame = element.attribute("x").and(frame(element)).map(|frame| {
            let upright = frame.with_size(Label::upright(frame.size(), angle));
            Rect::from_center_size(upright.center(), frame.size())
        });
        let is_beside = match (frame, node) {
            (Some(frame), Some(node)) => !node.to_rect().inflate(1.0, 1.0).contains(frame.center()),
            _ => matches!(stated("modelName"), "sandwich" | "sides" | "corners" | "eight_pos"),
        };
        let position = if stated("modelName") == "internal" { stated("modelPosition") } else { "" };
        let parameters = || element.descendants().take(MOST_PARTS);
        let lane = parameters().find(|each| {
            matches!(each.name(), "RowNodeLabelModelParameter" | "ColumnNodeLabelModelParameter")
        });
        let mut label = Label {
            text: RichText::read(element.text(), self.losses),
            font: Font {
                family: element.attribute("fontFamily").map(str::to_owned),
                size: element.number("fontSize"),
                bold: stated("fontStyle").contains("bold"),
                italic: stated("fontStyle").contains("italic"),
                colour: colour(stated("textColor")),
            },
            underlined: element.flag("underlinedText") == Some(true),
            background: colour(stated("backgroundColor")),
            border: colour(stated("lineColor")),
            icon: None,
            justify: match (stated("alignment"), position) {
                ("left", _) => Some('l'),
                ("right", _) => Some('r'),
                (_, "tl" | "bl") if !element.text().trim().contains('\n') => Some('l'),
                (_, "tr" | "br") if !element.text().trim().contains('\n') => Some('r'),
                _ => None,
            },
            frame,
            angle,
            outside: is_beside,
            level: ["t", "b"].into_iter().find(|level| position.starts_with(level)),
            lane: lane.and_then(|lane| lane.attribute("id")).map(str::to_owned),
        };
        label.icon = self.icon(element, &label);
        if let Some(frame) = frame.filter(|_| stated("configuration") == "CroppingLabel") {
            label.text.wrap((frame.width() / (LETTER_WIDTH * label.font.size())) as usize);
        }
        let is_band = stated("autoSizePolicy") == "node_width" && label.background.is_some();
        if label.has_text()
            && parameters().any(|each| each.flag("autoRotationEnabled") == Some(true))
        {
            self.losses.add(Loss::SlopedLabel);
        }
        (label.has_text() || label.icon.is_some() || is_band && frame.is_some()).then_some(label)
    }

    fn icon(&self, element: Element, label: &Label) -> Option<Icon> {
        let resource = self.resources.get(element.attribute("iconData")?);
        let parts =
            || resource.into_iter().flat_map(|resource| resource.descendants().take(MOST_PARTS));
        let text = parts().find_map(|part| match part.name() {
            "SvgIcon" => Some(part.text()),
            _ => self.resource(part.attribute("refid").or(part.attribute("image"))?),
        });
        let picture = self.pictures.get(text, self.losses)?;
        if limits::LABEL_BYTES.check(2 * picture.uri.len()).is_err() {
            self.losses.add(Loss::Picture("they are too large for a label"));
            return None;
        }
        let scale = parts().find_map(|part| part.number("xScale")).unwrap_or(1.0);
        let stated = parts().find_map(frame).or(label.frame.filter(|_| !label.has_text()));
        let side = match element.attribute("horizontalTextPosition") {
            Some("left") => Side::East,
            Some("center") if element.attribute("verticalTextPosition") == Some("top") => {
                Side::South
            }
            Some("center") => Side::North,
            _ => Side::West,
        };
        let size = stated.map(|frame| frame.size()).or(picture.size.map(|size| size * scale));
        Some(Icon { picture, size, side })
    }
}
