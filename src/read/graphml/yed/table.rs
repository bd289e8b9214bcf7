//! yEd's tables and BPMN pools: where their lanes lie, and the lines and colours that show them.

use super::property;
use crate::geometry::{Rect, Size};
use crate::read::graphml::lanes::{Lane, Table};
use crate::read::graphml::look::{NodeLook, colour};
use crate::read::graphml::marks::{Ink, SQUARE};
use crate::read::graphml::xml::Element;

/// Rows, and columns. The search for each member's lanes tries them all.
const MOST_LANES: usize = 500;

/// The words for the rows or for the columns.
struct Kind {
    list: &'static str,
    lane: &'static str,
    thickness: &'static str,
    /// The side of each lane that has its name.
    header: &'static str,
}

const ROWS: Kind = Kind { list: "Rows", lane: "Row", thickness: "height", header: "left" };
const COLUMNS: Kind = Kind { list: "Columns", lane: "Column", thickness: "width", header: "top" };

/// A lane, from the start of the first and from the outside of the outermost header.
struct Strip<'a> {
    id: &'a str,
    parent: Option<usize>,
    is_divided: bool,
    across: [f64; 2],
    header: [f64; 2],
}

/// Whether it could be read.
pub(super) fn dress(look: &mut NodeLook, realizer: Element, table: Element) -> bool {
    let (Some(rows), Some(columns)) = (strips(table, &ROWS), strips(table, &COLUMNS)) else {
        return false;
    };
    let Size { width, height } = look.size();
    let [left, top, right, bottom] =
        ["left", "top", "right", "bottom"].map(|side| inset(table, side));
    let body = Rect::new(left, top, width - right, height - bottom);
    // The lanes of one kind start after the headers of the other.
    let start = |own: &[Strip], others: &[Strip], room: f64| {
        let header = others.iter().map(|strip| strip.header[1]).fold(0.0, f64::max);
        let used = own.iter().map(|strip| strip.across[1]).fold(0.0, f64::max);
        if header > 0.0 { header } else { (room - used).max(0.0) }
    };
    let first_row = top + start(&rows, &columns, body.height());
    let first_column = left + start(&columns, &rows, body.width());

    let is_pool = realizer.attribute("configuration") == Some("com.yworks.bpmn.Pool");
    let mut lanes = Vec::new();
    let mut headers = Vec::new();
    for (strips, is_row, first) in [(&rows, true, first_row), (&columns, false, first_column)] {
        let before = lanes.len();
        let (near, far) = if is_row { (body.y0, body.y1) } else { (body.x0, body.x1) };
        let used = strips.iter().map(|strip| strip.across[1]).fold(0.0, f64::max);
        for strip in strips {
            // The last lane reaches the border. In a pool so does the first: no line parts off the headers.
            let from =
                if is_pool && strip.across[0] == 0.0 { near } else { first + strip.across[0] };
            let to = if strip.across[1] == used { far } else { first + strip.across[1] };
            let rect = |end: Option<f64>| match is_row {
                true => {
                    Rect::new(left + strip.header[0], from, end.map_or(body.x1, |x| left + x), to)
                }
                false => {
                    Rect::new(from, top + strip.header[0], to, end.map_or(body.y1, |y| top + y))
                }
            };
            headers.push(rect(Some(strip.header[1])));
            lanes.push(Lane {
                id: strip.id.into(),
                rect: rect(None),
                parent: strip.parent.map(|parent| before + parent),
                is_divided: strip.is_divided,
                is_row,
            });
        }
    }
    let line = look.stroke.colour.clone().or(Some("black".into()));
    let table = Table { lanes, line };
    paint(look, realizer, &table, &headers, body);
    for label in look.labels.iter_mut().filter(|label| label.frame.is_none()) {
        let lane = table.lanes.iter().position(|lane| label.lane.as_ref() == Some(&lane.id));
        label.frame = lane.map(|lane| headers[lane]);
    }
    look.table = Some(table);
    true
}

fn paint(look: &mut NodeLook, realizer: Element, table: &Table, headers: &[Rect], body: Rect) {
    let first = |names: &[&str]| names.iter().find_map(|name| property(realizer, name));
    let pair = |main, other| [main, other].map(|names| first(names).and_then(colour));
    let lane_colours = pair(
        &["yed.table.lane.color.main", "POOL_LANE_COLOR_MAIN"][..],
        &["yed.table.lane.color.alternating", "POOL_LANE_COLOR_ALTERNATING"],
    );
    let header_colours =
        pair(&["yed.table.header.color.main"], &["yed.table.header.color.alternating"]);
    let style = first(&["yed.table.lane.style", "POOL_LANE_STYLE"]).unwrap_or_default();
    let colours_rows = style.to_ascii_lowercase().ends_with("rows");
    // The second colour is that of a selection.
    look.fill.truncate(1);
    let coloured = table.lanes.iter().zip(headers).filter(|(lane, _)| lane.is_row == colours_rows);
    for (index, (lane, header)) in coloured.enumerate() {
        look.marks.draw(SQUARE, lane.rect, Ink::area(lane_colours[index % 2].as_deref()));
        look.marks.draw(SQUARE, *header, Ink::area(header_colours[index % 2].as_deref()));
    }
    for rect in table.lanes.iter().map(|lane| lane.rect).chain([body]) {
        look.marks.draw(SQUARE, rect, Ink::line(table.line.as_deref()));
    }
}

fn inset(owner: Element, side: &str) -> f64 {
    owner.child("Insets").and_then(|insets| insets.number(side)).unwrap_or(0.0)
}

fn strips<'a>(table: Element<'a>, kind: &Kind) -> Option<Vec<Strip<'a>>> {
    let mut strips: Vec<Strip> = Vec::new();
    let mut open =
        Vec::from_iter(table.child(kind.list).map(|list| (list.children(), None::<usize>)));
    let mut reached = 0.0;
    while let Some((children, parent)) = open.last_mut() {
        let parent = *parent;
        let Some(lane) = children.find(|child| child.name() == kind.lane) else {
            parent.into_iter().for_each(|parent| strips[parent].across[1] = reached);
            open.pop();
            continue;
        };
        let (from, outside) = (reached, parent.map_or(0.0, |parent| strips[parent].header[1]));
        let is_divided = lane.child(kind.lane).is_some();
        reached += lane.number(kind.thickness).filter(|_| !is_divided).unwrap_or(0.0);
        open.push((lane.children(), Some(strips.len())));
        strips.push(Strip {
            id: lane.attribute("id").unwrap_or_default(),
            parent,
            is_divided,
            across: [from; 2],
            header: [outside, outside + inset(lane, kind.header)],
        });
        if strips.len() > MOST_LANES {
            return None;
        }
    }
    Some(strips)
}
