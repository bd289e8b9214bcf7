//! The conductor: places, routes and labels, component by component where the engine asks for that.

mod aspect;
mod components;

use crate::model::options::{Engine, Keep};
use crate::model::structure::Structure;
use crate::model::{Layout, Routing};
use crate::{label, place, route};

pub(crate) fn lay_out(structure: &Structure) -> Layout {
    let options = &structure.options;
    let draw = |part: &Structure| route::route(part, place::place(part, structure.size()));
    let routing = if structure.nodes.is_empty() {
        Routing::default()
    } else if options.engine == Engine::LayeredAspect && options.keep == Keep::Nothing {
        aspect::fit_to_page(structure)
    } else if place::takes_components_apart(structure) {
        components::draw_and_pack(structure, draw)
    } else {
        draw(structure)
    };
    label::label(structure, route::finish(structure, routing))
}
