//! From an engine's draft to a finished layout.

use super::Layout;
use crate::diagram::options::{EdgeStyle, Keep};
use crate::diagram::structure::{Structure, Title};
use crate::geometry::{Affine, Rect, Side};
use crate::route::{clip, labels};

pub(super) fn finish(structure: &Structure, layout: &mut Layout) {
    clip::clip_routes(structure, layout);
    labels::place_titles(structure, layout);
    labels::place_labels(structure, layout);
    if structure.options.edge_style == EdgeStyle::None {
        layout.edges.iter_mut().for_each(|edge| edge.route = None);
    }
    layout.bounds = layout.extent(structure);
    if let Some(title) = structure.title {
        layout.bounds = with_room_for(title, layout.bounds);
        layout.title = Some(title.centre_in(layout.bounds));
    }
    let Rect { x0, y0, .. } = layout.bounds;
    // Given positions stay as they are if they were written with their drawing at the origin.
    let near_origin = x0.abs().max(y0.abs()) < 1.0;
    if structure.options.keep == Keep::Nothing || !near_origin {
        layout.transform(Affine::translate((-x0, -y0)));
    }
    (layout.bounds.x0, layout.bounds.y0) = (0.0, 0.0);
}

fn with_room_for(title: Title, drawing: Rect) -> Rect {
    let wider = drawing.inflate((title.size.width - drawing.width()).max(0.0) / 2.0, 0.0);
    match title.side {
        Side::North => Rect { y1: wider.y1 + title.size.height, ..wider },
        _ => Rect { y0: wider.y0 - title.size.height, ..wider },
    }
}
