//! The marks of BPMN's events, gateways, activities and artifacts, after the BPMN 2.0 notation.

use super::property;
use crate::geometry::{Point, Rect};
use crate::read::graphml::look::{NodeLook, colour};
use crate::read::graphml::losses::{Loss, Losses};
use crate::read::graphml::marks::{CIRCLE, Ink, Marks};
use crate::read::graphml::xml::Element;

/// An area that is dark or light, and lines on it in the other colour.
type Glyph = [&'static str; 2];

const ENVELOPE: Glyph = ["M-10,-7H10V7H-10Z", "M-10,-7L0,1L10,-7"];
const CROSS: Glyph = ["M-8,-6L-6,-8L0,-2L6,-8L8,-6L2,0L8,6L6,8L0,2L-6,8L-8,6L-2,0Z", ""];
const PLUS: Glyph = ["M-1.5,-10H1.5V-1.5H10V1.5H1.5V10H-1.5V1.5H-10V-1.5H-1.5Z", ""];
const PENTAGON: Glyph = ["M0,-10L9.5,-3L6,8H-6L-9.5,-3Z", ""];
const REWIND: Glyph = ["M-10,0L-1,-7V0L8,-7V7L-1,0V7Z", ""];
const BOX: &str = "M-9,-9H9V9H-9Z";

#[rustfmt::skip]
const GLYPHS: &[(&str, Glyph)] = &[
    ("EVENT_TYPE_PLAIN", ["", ""]),
    ("EVENT_TYPE_MESSAGE", ENVELOPE),
    ("EVENT_TYPE_TIMER", [CIRCLE, "M2,-7L0,0H5M0,-10V-8M10,0H8M0,10V8M-10,0H-8"]),
    ("EVENT_TYPE_ESCALATION", ["M0,-10L7,8L0,1L-7,8Z", ""]),
    ("EVENT_TYPE_CONDITIONAL", ["M-7,-9H7V9H-7Z", "M-5,-6H5M-5,-2H5M-5,2H5M-5,6H5"]),
    ("EVENT_TYPE_LINK", ["M-8,-3H2V-8L10,0L2,8V3H-8Z", ""]),
    ("EVENT_TYPE_ERROR", ["M-8,9L-3,-8L3,1L8,-9L3,8L-3,-1Z", ""]),
    ("EVENT_TYPE_CANCEL", CROSS),
    ("EVENT_TYPE_COMPENSATION", REWIND),
    ("EVENT_TYPE_SIGNAL", ["M0,-10L9,6H-9Z", ""]),
    ("EVENT_TYPE_MULTIPLE", PENTAGON),
    ("EVENT_TYPE_PARALLEL_MULTIPLE", PLUS),
    ("EVENT_TYPE_TERMINATE", [CIRCLE, ""]),
    ("GATEWAY_TYPE_PLAIN", ["", ""]),
    ("GATEWAY_TYPE_DATA_BASED_EXCLUSIVE", CROSS),
    ("GATEWAY_TYPE_PARALLEL", PLUS),
    ("GATEWAY_TYPE_INCLUSIVE", [CIRCLE, ""]),
    ("GATEWAY_TYPE_COMPLEX", ["", "M-10,0H10M0,-10V10M-7,-7L7,7M-7,7L7,-7"]),
    ("GATEWAY_TYPE_EVENT_BASED_EXCLUSIVE", PENTAGON),
    ("GATEWAY_TYPE_EVENT_BASED_EXCLUSIVE_START_PROCESS", PENTAGON),
    ("GATEWAY_TYPE_PARALLEL_EVENT_BASED_EXCLUSIVE_START_PROCESS", PLUS),
    ("TASK_TYPE_ABSTRACT", ["", ""]),
    ("TASK_TYPE_SEND", ENVELOPE),
    ("TASK_TYPE_RECEIVE", ENVELOPE),
    ("TASK_TYPE_USER", ["M-9,10V6Q-9,1 -3,0C-9,-13 9,-13 3,0Q9,1 9,6V10Z", "M-3,0Q0,3 3,0"]),
    ("TASK_TYPE_MANUAL", ["M-10,-2L-5,-8H3V-5H10V-2H9V2H8V5H6V8H-10Z", "M-3,-5H3M1,-2H9M1,2H8M1,5H6"]),
    ("TASK_TYPE_BUSINESS_RULE", ["M-10,-7H10V7H-10Z", "M-10,-3H10M-10,2H10M-4,-3V7"]),
    ("TASK_TYPE_SERVICE", [
        "M-2,-10H2L3,-6L8,-7L10,-3L6,0L10,3L8,7L3,6L2,10H-2L-3,6L-8,7L-10,3L-6,0L-10,-3L-8,-7L-3,-6Z",
        "M3,0C3,4 -3,4 -3,0S3,-4 3,0",
    ]),
    ("TASK_TYPE_SCRIPT", ["M-4,-9H9C-2,-2 13,2 4,9H-9C0,2 -15,-2 -4,-9Z", "M-4,-4H2M-3,0H3M-2,4H4"]),
    ("BPMN_MARKER_NONE", ["", ""]),
    ("BPMN_MARKER_OPEN", [BOX, "M-6,0H6"]),
    ("BPMN_MARKER_CLOSED", [BOX, "M-6,0H6M0,-6V6"]),
    ("BPMN_MARKER_LOOP", ["", "M3,8C13,3 9,-9 0,-9S-12,2 -5,7M-10,8H-4V2"]),
    ("BPMN_MARKER_PARALLEL", ["", "M-6,-9V9M0,-9V9M6,-9V9"]),
    ("BPMN_MARKER_SEQUENTIAL", ["", "M-9,-6H9M-9,0H9M-9,6H9"]),
    ("BPMN_MARKER_AD_HOC", ["", "M-9,2C-4,-9 4,9 9,-2"]),
    ("BPMN_MARKER_COMPENSATION", REWIND),
];

/// Of the marks on an activity.
const MARKER_SIDE: f64 = 14.0;

struct Painter<'a> {
    marks: &'a mut Marks,
    ink: &'a str,
    losses: &'a Losses,
}

impl Painter<'_> {
    fn glyph(&mut self, name: &str, rect: Rect, is_dark: bool, width: f64) {
        let Some(&(_, [area, lines])) = GLYPHS.iter().find(|row| row.0 == name) else {
            return self.losses.add(Loss::Mark);
        };
        let (fill, on_it) = if is_dark { (self.ink, "white") } else { ("white", self.ink) };
        for (path, line, fill) in [(area, self.ink, Some(fill)), (lines, on_it, None)] {
            if !path.is_empty() {
                self.marks.draw(path, rect, Ink { line: Some(line), width, fill });
            }
        }
    }

    /// A square in the middle, of this share of the node.
    fn middle(&self, share: f64) -> Rect {
        let whole = self.marks.whole();
        square(whole.center(), share * whole.size().min_side())
    }

    fn ring(&mut self, share: f64, line: Option<&str>) {
        self.marks.draw(CIRCLE, self.middle(share), Ink::line(line));
    }
}

fn square(centre: Point, side: f64) -> Rect {
    Rect::from_center_size(centre, (side, side))
}

/// `kind` is the configuration after `com.yworks.bpmn.`.
pub(super) fn dress(look: &mut NodeLook, kind: &str, realizer: Element, losses: &Losses) {
    let stated = |name: &str| property(realizer, &format!("com.yworks.bpmn.{name}"));
    let ink = stated("icon.line.color").and_then(colour).unwrap_or("black".into());
    let (name, border) = (stated("type").unwrap_or_default(), look.stroke.colour.clone());
    let mut painter = Painter { marks: &mut look.marks, ink: &ink, losses };
    let (stroke, border, whole) = (&mut look.stroke, border.as_deref(), painter.marks.whole());
    look.shape = match (kind.split('.').next().unwrap_or(kind), name) {
        ("Event", _) => {
            let role = stated("characteristic").unwrap_or_default();
            if role.ends_with("_END") {
                stroke.width = Some(3.0);
            } else if role.contains("INTERMEDIATE") {
                painter.ring(0.82, border);
            }
            if role.contains("NON_INTERRUPTING") {
                stroke.dash = Some("dashed");
            }
            if !name.is_empty() {
                let throws = role.ends_with("_END") || role.ends_with("THROWING");
                painter.glyph(name, painter.middle(0.6), throws, 1.0);
            }
            "ellipse"
        }
        ("Gateway", "") => "diamond",
        ("Gateway", _) if name.contains("EVENT_BASED") => {
            painter.ring(0.58, Some(&ink));
            if !name.ends_with("START_PROCESS") {
                painter.ring(0.48, Some(&ink));
            }
            painter.glyph(name, painter.middle(0.34), false, 1.0);
            "diamond"
        }
        ("Gateway", _) => {
            let is_line = name.ends_with("INCLUSIVE") || name.ends_with("COMPLEX");
            painter.glyph(name, painter.middle(0.5), !is_line, if is_line { 2.5 } else { 0.5 });
            "diamond"
        }
        ("Activity", _) => {
            match stated("activityType").unwrap_or_default() {
                "ACTIVITY_TYPE_CALL_ACTIVITY" => stroke.width = Some(3.0),
                "ACTIVITY_TYPE_EVENT_SUB_PROCESS" => stroke.dash = Some("dotted"),
                "ACTIVITY_TYPE_TRANSACTION" => {
                    let inner =
                        "M-10,-7Q-10,-10 -8,-10H8Q10,-10 10,-7V7Q10,10 8,10H-8Q-10,10 -10,7Z";
                    painter.marks.draw(inner, whole.inflate(-3.0, -3.0), Ink::line(border));
                }
                _ => {}
            }
            if let Some(task) = stated("taskType") {
                painter.glyph(
                    task,
                    square(Point::new(13.0, 12.0), MARKER_SIDE),
                    task.ends_with("SEND"),
                    1.0,
                );
            }
            let markers =
                ["marker1", "marker2", "marker3", "marker4"].into_iter().filter_map(stated);
            let markers: Vec<_> = markers.filter(|marker| !marker.ends_with("NONE")).collect();
            for (index, marker) in markers.iter().enumerate() {
                let steps = index as f64 - (markers.len() - 1) as f64 / 2.0;
                let centre =
                    Point::new(whole.center().x + steps * (MARKER_SIDE + 3.0), whole.y1 - 10.0);
                painter.glyph(marker, square(centre, MARKER_SIDE), false, 1.0);
            }
            "rounded"
        }
        ("Conversation", _) => "hexagon",
        (_, "ARTIFACT_TYPE_DATA_OBJECT") => "note",
        (_, "ARTIFACT_TYPE_DATA_STORE") => {
            let rims = "M-10,-6.2C-10,-3.8 10,-3.8 10,-6.2M-10,-4.2C-10,-1.8 10,-1.8 10,-4.2";
            painter.marks.draw(rims, whole, Ink::line(border));
            "cylinder"
        }
        (_, "ARTIFACT_TYPE_GROUP") => "rounded",
        (_, "ARTIFACT_TYPE_ANNOTATION") => {
            let bracket = Rect { x1: whole.x1.min(10.0), ..whole };
            painter.marks.draw("M10,-10H-10V10H10", bracket, Ink::line(border));
            stroke.colour = None;
            "box"
        }
        (_, "ARTIFACT_TYPE_REQUEST_MESSAGE" | "ARTIFACT_TYPE_REPLY_MESSAGE") => {
            painter.marks.draw("M-10,-10L0,1L10,-10", whole, Ink::line(border));
            "box"
        }
        _ => {
            losses.add(Loss::Shape);
            "box"
        }
    };
}
