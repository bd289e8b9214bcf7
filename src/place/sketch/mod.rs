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
mod orthogonal;
mod planarise;
mod ports;
mod reduce;
mod shape;
mod shaper;
mod skeleton;
#[cfg(test)]
mod tests;
mod topology;
mod trunks;
mod winding;

use self::admissible::Sketch;
use self::bundles::{Bundle, bundles_of};
use self::coordinates::Compacted;
use self::drawing::Drawing;
use self::embedding::Embedding;
use self::insert::Inserter;
use self::orthogonal::AsDrawn;
use self::ports::Ports;
use self::shaper::Shaper;
use super::grid;
use crate::model::SketchFailure::{NoCompaction, NoShape};
use crate::model::structure::Structure;
use crate::model::{Fallback, Freedom, Guide, Placement, SketchFailure};
use crate::parallel;
use crate::random::{Random, seeded};

/// Threads pay for themselves from this many nodes and edges.
const PARALLEL_FROM: usize = 30;

/// A graph with its topology fixed: what the shape and the metrics are found for.
#[derive(Clone, Copy)]
struct Planarised<'a> {
    structure: &'a Structure,
    bundles: &'a [Bundle],
    embedding: &'a Embedding,
}

type Outcome = Result<Drawing, SketchFailure>;

pub(super) fn place(structure: &Structure, whole_size: usize) -> Placement {
    if let Some(sketch) = AsDrawn::of(structure).filter(AsDrawn::has_trunk) {
        return sketch.nudged();
    }
    let draw = if has_sketch(structure) { follow_sketch } else { draw_without_sketch };
    match draw(structure, &bundles_of(structure)) {
        Ok(Drawing { boxes, routes }) => {
            let guides = routes
                .into_iter()
                .map(|route| route.map_or(Guide::Free, Guide::Polyline))
                .collect();
            Placement { boxes, guides, freedom: Freedom::Growable, fallbacks: Vec::new() }
        }
        Err(cause) => Placement {
            fallbacks: vec![Fallback::SketchGaveUp(cause)],
            ..grid::place(structure, whole_size)
        },
    }
}

pub(super) fn orthogonal_sketch(structure: &Structure) -> Option<[Placement; 2]> {
    let sketch = AsDrawn::of(structure).filter(AsDrawn::is_orthogonal)?;
    Some([sketch.nudged(), sketch.kept()])
}

/// Whether two nodes have different positions.
pub(super) fn has_sketch(structure: &Structure) -> bool {
    let mut positions = structure.nodes.iter().filter_map(|node| node.position);
    let first = positions.next();
    positions.any(|other| Some(other) != first)
}

/// The paper's algorithm (section 3).
fn follow_sketch(structure: &Structure, bundles: &[Bundle]) -> Outcome {
    let random = &mut seeded(structure.options.seed, 0);
    // Topology. What the sketch does not show goes where it crosses least (section 5).
    let sketch = Sketch::given(structure, bundles, random);
    let mut embedding = planarise::planarise(structure, &sketch)?;
    Inserter::new(structure, &mut embedding).add_unsketched(bundles, random);
    let graph = Planarised { structure, bundles, embedding: &embedding };

    // Shape.
    let mut shaper = Shaper::following_sketch(graph);
    let shape = shaper.search(&shaper.rounded(), random).ok_or(NoShape)?;
    let shape = shaper.meet(&Ports::of(graph), shape, random).ok_or(NoShape)?;

    // Metrics.
    Ok(Compacted::new(graph, shape).ok_or(NoCompaction)?.draw())
}

/// Draws a few topologies of its own, and keeps the best.
fn draw_without_sketch(structure: &Structure, bundles: &[Bundle]) -> Outcome {
    let topologies = topology::topologies(structure, bundles)?;
    let draw = |(number, (embedding, outside)): (u64, &(Embedding, Option<usize>))| {
        let graph = Planarised { structure, bundles, embedding };
        draw_topology(graph, *outside, &mut seeded(structure.options.seed, number))
    };
    let drawings = parallel::map(structure.size() >= PARALLEL_FROM, (0..).zip(&topologies), draw);
    let drawings = drawings.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
    drawings.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, drawing)| drawing).ok_or(NoShape)
}

/// A drawing turned every way that its ports allow, and what each way costs.
fn draw_topology(
    graph: Planarised,
    outside: Option<usize>,
    random: &mut Random,
) -> Result<Vec<(f64, Drawing)>, SketchFailure> {
    let (mut shaper, ports) = (Shaper::for_fewest_bends(graph, outside), Ports::of(graph));
    let mut shape = shaper.search(&shaper.rounded(), random).ok_or(NoShape)?;
    ports.turn_to_suit(&mut shape);
    let shape = shaper.meet(&ports, shape, random).ok_or(NoShape)?;
    let mut compacted = Compacted::new(graph, shape).ok_or(NoCompaction)?;
    let turns = (0..if ports.is_empty() { 4 } else { 1 }).map(|_| {
        let drawing = compacted.draw();
        compacted.turn();
        (drawing.cost(graph.structure), drawing)
    });
    Ok(turns.collect())
}
