//! The layered engine: nodes stand in layers, and edges run one way between them.

pub(crate) mod aspect;
mod coordinates;
mod exits;
mod flat;
mod frame;
mod hierarchy;
mod order;
mod ortho;
mod rank;
mod splines;
#[cfg(test)]
mod tests;
mod traverse;
mod x_coordinates;
mod y_coordinates;

use self::coordinates::Coordinates;
pub(crate) use self::frame::Frame;
use self::hierarchy::Hierarchy;
use self::order::Order;
pub(crate) use self::rank::rank;
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{Guide, Placement};

pub(super) fn place(structure: &Structure) -> Placement {
    place_ranked(structure, &rank(structure))
}

fn place_ranked(structure: &Structure, ranks: &[usize]) -> Placement {
    let frame = Frame::new(structure.options.flow);
    let hierarchy = Hierarchy::build(structure, frame, ranks);
    let order = order::order(structure, &hierarchy, frame);
    place_ordered(structure, hierarchy, &order)
}

fn place_ordered(structure: &Structure, mut hierarchy: Hierarchy, order: &Order) -> Placement {
    let frame = Frame::new(structure.options.flow);
    let mut placement = match structure.options.edge_style {
        EdgeStyle::Ortho => ortho::place(structure, frame, &hierarchy, order),
        _ => place_for_curves(structure, frame, &mut hierarchy, order),
    };
    for &(twin, leader) in &hierarchy.twins {
        placement.guides[twin] = Guide::Along(leader);
    }
    placement
}

fn place_for_curves(
    structure: &Structure,
    frame: Frame,
    hierarchy: &mut Hierarchy,
    order: &Order,
) -> Placement {
    let flats = flat::plan(structure, hierarchy, order, frame);
    let mut coordinates = Coordinates::new(structure, frame, hierarchy, order, 0.0);
    coordinates.ease_labels();
    let mut placement = coordinates.unguided();
    // Straight edges do not pass the room kept for their labels, which are placed later.
    if !matches!(structure.options.edge_style, EdgeStyle::Line | EdgeStyle::Curved) {
        splines::guide(&coordinates, &mut placement);
    }
    flat::guide(&flats, &coordinates, &mut placement);
    placement.boxes.transform(frame.to_drawing());
    for guide in &mut placement.guides {
        if let Guide::Kept(route) = guide {
            route.transform(frame.to_drawing());
        }
    }
    for (id, _) in structure.edges.iter_enumerated().filter(|(_, edge)| edge.is_loop()) {
        placement.guides[id] = Guide::Loop(frame.spare_side());
    }
    placement
}
