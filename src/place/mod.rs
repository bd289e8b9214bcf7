//! The engines. Each places nodes and clusters, says how edges should be guided and what may
//! still move, and calls no router.

pub(crate) mod array;
mod circular;
pub(crate) mod components;
mod force;
mod free;
mod given;
mod grid;
mod lattice;
pub(crate) mod layered;
mod nested;
mod nesting;
mod overlap;
pub(crate) mod pack;
mod partition;
mod radial;
mod sketch;
mod stretch;

use crate::model::Placement;
use crate::model::options::{EdgeStyle, Engine, Keep};
use crate::model::structure::Structure;

/// Places a graph that has a node, or a part of one. `whole_size` counts the nodes and edges of
/// the whole graph, so that many small parts take no longer than one large one.
pub(crate) fn place(structure: &Structure, whole_size: usize) -> Placement {
    match structure.options.engine {
        _ if structure.options.keep != Keep::Nothing => given::place(structure),
        Engine::Dot | Engine::LayeredAspect => layered::place(structure),
        Engine::Grid => grid::place(structure, whole_size),
        Engine::Partition => partition::place(structure, whole_size),
        Engine::SketchOrtho => sketch::place(structure, whole_size),
        Engine::Force => force::place(structure),
        Engine::Radial => radial::place(structure),
        Engine::Circular => circular::place(structure),
        Engine::NestedRows => nested::rows::place(structure),
        Engine::Treemap => nested::treemap::place(structure),
    }
}

/// If the engine tidies a sketch that is an orthogonal drawing already: that drawing for the router
/// to even out, and exactly as it is.
pub(crate) fn orthogonal_sketch(structure: &Structure) -> Option<[Placement; 2]> {
    let options = &structure.options;
    let tidies = options.engine == Engine::SketchOrtho
        && options.keep == Keep::Nothing
        && options.edge_style == EdgeStyle::Ortho
        && sketch::has_sketch(structure);
    tidies.then(|| sketch::orthogonal_sketch(structure))?
}

/// Whether unconnected parts are placed one by one and then packed. Parts that the input has put
/// somewhere are not, and neither are those that share their ranks.
pub(crate) fn takes_components_apart(structure: &Structure) -> bool {
    match structure.options.engine {
        _ if structure.options.keep != Keep::Nothing => false,
        Engine::Dot | Engine::LayeredAspect => structure.options.pack.is_some(),
        Engine::SketchOrtho => !sketch::has_sketch(structure),
        Engine::NestedRows | Engine::Treemap => false,
        Engine::Force => !force::has_pins(structure),
        Engine::Grid | Engine::Partition | Engine::Radial | Engine::Circular => true,
    }
}
