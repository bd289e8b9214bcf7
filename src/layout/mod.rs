//! The conductor: places, routes and labels, component by component where the engine asks for that.

mod aspect;
mod components;
mod label_room;
mod rivals;
mod sketch;

use crate::geometry::Rect;
use crate::model::options::{Engine, Keep};
use crate::model::structure::Structure;
use crate::model::{Layout, Routing, Stage};
use crate::{label, place, route};

/// Once the layout is cancelled, the stages that are left are skipped, and the result means nothing.
pub(crate) fn lay_out(structure: &Structure) -> Layout {
    label_room::widened_if_crowded(structure, in_stages)
}

fn in_stages(structure: &Structure) -> Layout {
    let (options, size) = (&structure.options, structure.size());
    let routing = if structure.nodes.is_empty() {
        Routing::default()
    } else if options.engine == Engine::LayeredAspect && options.keep == Keep::Nothing {
        // Its trials take turns at placing and routing.
        options.progress.run(Stage::Placing, 2 * size, || aspect::fit_to_page(structure))
    } else if place::takes_components_apart(structure) {
        components::draw_and_pack(structure, |part| place_and_route(part, size))
    } else {
        place_and_route(structure, size)
    };
    if options.progress.is_cancelled() {
        return Layout::new(routing, Rect::ZERO, Rect::ZERO);
    }
    options
        .progress
        .run(Stage::Labelling, size, || label::label(structure, route::finish(structure, routing)))
}

fn place_and_route(part: &Structure, whole_size: usize) -> Routing {
    let progress = &part.options.progress;
    if progress.is_cancelled() {
        return Routing::unplaced(part);
    }
    let placement = progress.run(Stage::Placing, part.size(), || place::place(part, whole_size));
    if progress.is_cancelled() {
        return Routing::unplaced(part);
    }
    progress.run(Stage::Routing, part.size(), || {
        let routing = rivals::least_crossed(part, whole_size, route::route(part, placement));
        sketch::no_worse_than_sketch(part, routing)
    })
}
