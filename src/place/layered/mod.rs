//! The layered engine: nodes stand in layers, and edges run one way between them.
//!
//! The phases are those of Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed
//! Graphs" (1993).

pub(crate) mod aspect;
mod coordinates;
mod corridors;
mod depth_first;
mod exits;
mod flat;
mod frame;
mod hierarchy;
mod order;
mod ortho;
mod rank;
#[cfg(test)]
mod tests;
mod trespass;
mod x_coordinates;
mod y_coordinates;

use self::coordinates::Coordinates;
pub(crate) use self::frame::Frame;
use self::hierarchy::Hierarchy;
use self::order::Order;
pub(crate) use self::rank::rank;
use crate::diagram::loops::Loops;
use crate::model::options::{EdgeStyle, Engine, Options};
use crate::model::structure::Structure;
use crate::model::{EdgeId, Guide, Placement};
use crate::parallel;

/// Tuned on diagrams from documentation.
const OVERHANG: f64 = 28.0;

/// What may differ between two placements of one structure.
#[derive(Debug, Clone, Copy)]
struct Settings {
    /// A factor on the work budgets.
    effort: f64,
    edge_style: EdgeStyle,
    /// The width across the flow to keep within, as far as the order allows.
    breadth: Option<f64>,
    /// How far the drawing may grow on each side for the sake of gentler curves.
    overhang: f64,
    /// Gaps may grow where edges cross. `layered-aspect` has counted on their length as it is.
    may_lengthen: bool,
}

impl Settings {
    fn of(options: &Options) -> Self {
        Self {
            effort: options.effort,
            edge_style: options.edge_style,
            breadth: None,
            overhang: OVERHANG,
            may_lengthen: options.engine != Engine::LayeredAspect,
        }
    }
}

pub(super) fn place(structure: &Structure) -> Placement {
    let settings = Settings::of(&structure.options);
    let ranks = rank(structure);
    let hierarchy = Hierarchy::build(structure, &ranks);
    let order = order::order(structure, &hierarchy, settings);
    place_ordered(structure, hierarchy, &order, settings)
}

/// The last phases: coordinates, and the guides for edges of the style at hand.
fn place_ordered(
    structure: &Structure,
    mut hierarchy: Hierarchy,
    order: &Order,
    settings: Settings,
) -> Placement {
    let (reordered, stuck) = trespass::avoid(structure, &mut hierarchy, order);
    let mut trespassers = Vec::from_iter(stuck.iter().map(|trespasser| trespasser.edge));
    let order = reordered.as_ref().unwrap_or(order);
    let mut placement = match settings.edge_style {
        EdgeStyle::Ortho => {
            let unplanned = trespass::for_the_router(&stuck);
            ortho::place(structure, &mut hierarchy, order, settings, &unplanned)
        }
        _ => place_for_curves(structure, &mut hierarchy, order, settings, &mut trespassers),
    };
    placement.fallbacks.extend(trespass::fallback(structure, &hierarchy, &placement, trespassers));
    for &(twin, leader) in &hierarchy.twins {
        placement.guides[twin] = Guide::Along(leader);
    }
    placement
}

/// Adds to `trespassers` the flat edges that cross a foreign cluster.
fn place_for_curves(
    structure: &Structure,
    hierarchy: &mut Hierarchy,
    order: &Order,
    settings: Settings,
    trespassers: &mut Vec<EdgeId>,
) -> Placement {
    let frame = Frame::new(structure.options.flow);
    let leans = exits::choose_leans(structure, hierarchy, order, frame);
    let loop_sides = flat::loop_sides(structure, hierarchy, order, frame);
    let flats = flat::plan(structure, hierarchy, order, frame);
    let has_corridors = !matches!(settings.edge_style, EdgeStyle::Line | EdgeStyle::Curved);
    let (mut coordinates, neighbours) = parallel::join(
        hierarchy.is_large(),
        || Coordinates::new(structure, hierarchy, order, settings, 0.0),
        || has_corridors.then(|| corridors::Neighbours::new(hierarchy, order)),
    );
    if settings.may_lengthen {
        coordinates.ease_crossings();
    }
    coordinates.ease_labels();
    let mut placement = coordinates.unguided();
    let loops = Loops::of_all(structure, |node| loop_sides[node]);
    corridors::guide(&coordinates, neighbours, &flats, &leans, &loops, settings, &mut placement);
    trespassers.extend(flats.iter().filter(|flat| flat.trespasses(&placement)).map(|it| it.edge));
    placement.boxes.transform(frame.to_drawing());
    for (id, edge) in structure.edges.iter_enumerated().filter(|(_, edge)| edge.is_loop()) {
        placement.guides[id] = Guide::Loop(loop_sides[edge.tail.node]);
    }
    placement
}
