//! The layered engine: nodes stand in layers, and edges run one way between them.

mod across;
mod along;
mod aspect;
mod exits;
mod flat;
mod frame;
mod hierarchy;
mod order;
mod ortho;
mod placement;
mod rank;
mod splines;
#[cfg(test)]
mod tests;
mod traverse;

use self::frame::Frame;
use self::hierarchy::Hierarchy;
use self::order::Order;
use self::placement::Placement;
use super::{EdgeLayout, Layout, components};
use crate::diagram::options::{EdgeStyle, Engine};
use crate::diagram::structure::Structure;
use crate::route::spline::direct;
use crate::warnings::Warnings;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    if structure.nodes.is_empty() {
        return Layout::default();
    }
    if structure.options.engine == Engine::LayeredAspect {
        return aspect::draft(structure, warnings);
    }
    let draft = |structure: &Structure, warnings: &mut Warnings| {
        draft_ranked(structure, &rank::rank(structure), warnings)
    };
    match structure.options.pack {
        Some(_) => components::lay_out_apart(structure, warnings, draft),
        None => draft(structure, warnings),
    }
}

fn draft_ranked(structure: &Structure, ranks: &[usize], warnings: &mut Warnings) -> Layout {
    let frame = Frame::new(structure.options.flow);
    let hierarchy = Hierarchy::build(structure, frame, ranks);
    let order = order::order(structure, &hierarchy, frame);
    draft_ordered(structure, hierarchy, &order, warnings)
}

fn draft_ordered(
    structure: &Structure,
    mut hierarchy: Hierarchy,
    order: &Order,
    warnings: &mut Warnings,
) -> Layout {
    let frame = Frame::new(structure.options.flow);
    match structure.options.edge_style {
        EdgeStyle::Ortho => ortho::draft(structure, frame, &hierarchy, order, warnings),
        _ => draft_curved(structure, frame, &mut hierarchy, order),
    }
}

fn draft_curved(
    structure: &Structure,
    frame: Frame,
    hierarchy: &mut Hierarchy,
    order: &Order,
) -> Layout {
    let flats = flat::plan(structure, hierarchy, order, frame);
    let mut placement = Placement::new(structure, frame, hierarchy, order, 0.0);
    placement.ease_labels();
    let mut layout = placement.boxes();
    if matches!(structure.options.edge_style, EdgeStyle::Line | EdgeStyle::Curved) {
        // Such edges do not pass the room reserved for their labels, which are placed later.
        layout.edges.fill(EdgeLayout::default());
        layout.transform(frame.to_drawing());
        direct::route(structure, &mut layout);
        layout.transform(frame.to_drawing().inverse());
    } else {
        splines::route(&placement, &mut layout);
    }
    flat::draw(&flats, &placement, &mut layout);
    placement.draw_twins(&mut layout);
    layout.transform(frame.to_drawing());
    hierarchy.loops.iter().for_each(|loops| loops.draw(&mut layout));
    layout
}
