//! The symbols of flowcharts, under the names of yEd and of yEd Live.

use super::look::NodeLook;
use super::losses::{Loss, Losses};
use super::marks::Ink;

/// The names, the nearest of Graphviz's shapes, the outline if that shape is not it, and inner lines.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str, &str, &str)] = &[
    ("process", "box", "", ""),
    ("start1 start2 onpagereference", "ellipse", "", ""),
    ("terminator", "rounded", "", ""),
    ("decision", "diamond", "", ""),
    ("data", "parallelogram", "", ""),
    ("database", "cylinder", "", ""),
    ("preparation", "hexagon", "", ""),
    ("manualoperation", "invtrapezium", "", ""),
    ("offpagereference", "invhouse", "M-10,-10H10V3L0,10L-10,3Z", ""),
    ("predefinedprocess", "box", "", "M-8,-10V10M8,-10V10"),
    ("internalstorage", "box", "", "M-7.5,-10V10M-10,-5H10"),
    ("usermessage", "box", "M-10,-10H10L7,0L10,10H-10Z", ""),
    ("networkmessage", "box", "M-10,-10H7L10,0L7,10H-10Z", ""),
    ("sequentialdata", "ellipse", "", "M0,10H10"),
    ("directdata", "cylinder", "M-8,-10H8C10.7,-10 10.7,10 8,10H-8C-10.7,10 -10.7,-10 -8,-10Z", "M8,-10C5.3,-10 5.3,10 8,10"),
    ("storeddata", "rounded", "M-8,-10H10C7.3,-10 7.3,10 10,10H-8C-10.7,10 -10.7,-10 -8,-10Z", ""),
    ("delay", "rounded", "M-10,-10H5C11.7,-10 11.7,10 5,10H-10Z", ""),
    ("display", "rounded", "M-10,0Q-8,-10 -3,-10H7C11,-10 11,10 7,10H-3Q-8,10 -10,0Z", ""),
    ("manualinput", "parallelogram", "M-10,-5L10,-10V10H-10Z", ""),
    ("document", "note", "M-10,-10H10V7.5C2,-1 -2,16 -10,7.5Z", ""),
    ("papertype", "note", "M-10,-7.5C-2,1 2,-16 10,-7.5V7.5C2,-1 -2,16 -10,7.5Z", ""),
    ("card", "note", "M-7.5,-10H10V10H-10V-5Z", ""),
    ("annotation", "note", "M-7,-10H-10V10H-7", ""),
    ("looplimit", "octagon", "M-7.5,-10H7.5L10,-5V10H-10V-5Z", ""),
    ("looplimitend", "octagon", "M-10,-10H10V5L7.5,10H-7.5L-10,5Z", ""),
    ("cloud", "ellipse", "M-7,-4C-8,-10 -2,-11 0,-7C2,-12 8,-10 7,-4C11,-4 11,4 7,4C8,10 2,12 0,7C-2,11 -8,10 -7,4C-11,4 -11,-4 -7,-4Z", ""),
];

pub(super) fn dress_flowchart(look: &mut NodeLook, symbol: &str, losses: &Losses) {
    let symbol = symbol.to_ascii_lowercase().replace('_', "");
    let row = SYMBOLS.iter().find(|row| row.0.split(' ').any(|name| name == symbol));
    let &(_, shape, outline, lines) = row.unwrap_or_else(|| {
        losses.add(Loss::Shape);
        &SYMBOLS[0]
    });
    look.shape = shape;
    if look.frame.is_some() && !outline.is_empty() {
        look.marks.set_outline(outline);
    }
    if look.frame.is_some() && !lines.is_empty() {
        look.marks.draw(lines, look.marks.whole(), Ink::line(look.stroke.colour.as_deref()));
    }
}
