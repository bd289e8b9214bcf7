//! The `sketch-ortho` engine: a tidy orthogonal drawing that follows a rough one.
//!
//! After Brandes, Eiglsperger, Kaufmann and Wagner, "Sketch-Driven Orthogonal Graph Drawing" (2002).
//! The topology comes from the sketch, the shape from a minimum-cost flow that weighs likeness
//! against bends, and the metrics from compaction and the shared nudging.

mod admissible;
mod augmentation;
mod bundles;
mod compact;
mod coordinates;
mod costs;
mod drawing;
mod embedding;
mod enclose;
mod insert;
mod network;
mod planarise;
mod ports;
mod reduce;
mod shape;
mod shaper;
mod skeleton;
#[cfg(test)]
mod tests;
mod topology;
mod winding;

use self::admissible::Sketch;
use self::bundles::{Bundle, bundles_of};
use self::coordinates::Compacted;
use self::drawing::Drawing;
use self::embedding::Embedding;
use self::insert::Inserter;
use self::ports::Ports;
use self::shaper::Shaper;
use super::grid;
use crate::model::structure::Structure;
use crate::model::{Fallback, Freedom, Guide, Placement};
use crate::random::{Random, seeded};

pub(super) fn place(structure: &Structure, whole_size: usize) -> Placement {
    let drawing =
        if has_sketch(structure) { follow_sketch(structure) } else { do_without_sketch(structure) };
    let Some(Drawing { boxes, routes }) = drawing else {
        return Placement {
            fallbacks: vec![Fallback::SketchGaveUp],
            ..grid::place(structure, whole_size)
        };
    };
    let guides = routes.into_iter().map(|route| route.map_or(Guide::Free, Guide::Polyline));
    Placement { boxes, guides: guides.collect(), freedom: Freedom::Growable, fallbacks: Vec::new() }
}

/// Whether two nodes have different positions.
pub(super) fn has_sketch(structure: &Structure) -> bool {
    let mut positions = structure.nodes.iter().filter_map(|node| node.position);
    let first = positions.next();
    positions.any(|other| Some(other) != first)
}

fn follow_sketch(structure: &Structure) -> Option<Drawing> {
    let random = &mut seeded(structure.options.seed, 0);
    let bundles = &bundles_of(structure);
    let sketch = Sketch::given(structure, bundles, random);
    let mut embedding = planarise::planarise(structure, &sketch)?;
    fit_in_newcomers(structure, bundles, &mut embedding, random);
    let mut shaper = Shaper::following_sketch(structure, bundles, &embedding);
    let shape = shaper.search(&shaper.rounded(), random)?;
    let shape = shaper.meet(&Ports::of(structure, bundles, &embedding), shape, random)?;
    Some(Compacted::new(structure, bundles, &embedding, shape)?.draw())
}

/// The dynamic extension (section 5): what the sketch does not show goes where it crosses least.
fn fit_in_newcomers(
    structure: &Structure,
    bundles: &[Bundle],
    embedding: &mut Embedding,
    random: &mut Random,
) {
    let all: Vec<_> = bundles.iter().map(|bundle| bundle.ends).enumerate().collect();
    let is_new = |&node: &usize| structure.nodes.raw[node].position.is_none();
    let new_nodes: Vec<_> = (0..structure.nodes.len()).filter(is_new).collect();
    let mut inserter = Inserter::new(structure, embedding);
    let new_bundles = inserter.complete(&all);
    inserter.improve(&new_bundles, &new_nodes, random);
}

/// Draws a few topologies of its own, each turned every way that its ports allow, and keeps the best.
fn do_without_sketch(structure: &Structure) -> Option<Drawing> {
    let random = &mut seeded(structure.options.seed, 0);
    let bundles = &bundles_of(structure);
    let mut drawings = Vec::new();
    for (embedding, outside) in &topology::topologies(structure, bundles, random) {
        let mut shaper = Shaper::for_fewest_bends(structure, bundles, embedding, *outside);
        let mut shape = shaper.search(&shaper.rounded(), random)?;
        let ports = Ports::of(structure, bundles, embedding);
        ports.turn_to_suit(&mut shape);
        let mut compacted =
            Compacted::new(structure, bundles, embedding, shaper.meet(&ports, shape, random)?)?;
        for _ in 0..if ports.is_empty() { 4 } else { 1 } {
            let drawing = compacted.draw();
            drawings.push((drawing.cost(structure), drawing));
            compacted.turn();
        }
    }
    let best = drawings.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, drawing)| drawing)
}
