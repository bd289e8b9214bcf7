//! Places nodes and routes edges.
//!
//! An engine returns a draft: node and cluster boxes, routes that start and end on or inside
//! their nodes, and the labels for which it reserved room. Finishing is shared: it cuts routes at
//! outlines and cluster borders, makes room for arrowheads, places the remaining labels and
//! titles, and moves the drawing to the origin.

mod circular;
pub(crate) mod components;
mod drawing;
mod finish;
mod force;
mod free;
mod given;
mod grid;
mod lattice;
mod layered;
pub(crate) mod metrics;
mod nesting;
pub(crate) mod overlap;
mod pack;
mod partition;
mod radial;
mod sketch;
mod stretch;

pub(crate) use drawing::{ClusterLayout, EdgeLayout, Layout, Route};

use crate::diagram::options::{Engine, Keep};
use crate::diagram::structure::Structure;
use crate::warnings::Warnings;

pub(crate) fn lay_out(structure: &Structure, warnings: &mut Warnings) -> Layout {
    let mut layout = draft(structure, warnings);
    finish::finish(structure, &mut layout);
    layout
}

fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    if structure.options.keep != Keep::Nothing {
        return given::draft(structure, warnings);
    }
    match structure.options.engine {
        Engine::Dot | Engine::LayeredAspect => layered::draft(structure, warnings),
        Engine::Grid => grid::draft(structure, warnings),
        Engine::Partition => partition::draft(structure, warnings),
        Engine::SketchOrtho => sketch::draft(structure, warnings),
        Engine::Force => force::draft(structure, warnings),
        Engine::Radial => radial::draft(structure, warnings),
        Engine::Circular => circular::draft(structure, warnings),
    }
}
