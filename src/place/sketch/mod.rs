//! The `sketch-ortho` engine: a tidy orthogonal drawing that follows a rough one.
//!
//! After Brandes, Eiglsperger, Kaufmann and Wagner, "Sketch-Driven Orthogonal Graph Drawing" (2002).
//! The topology comes from the sketch, the shape from a minimum-cost flow that weighs likeness
//! against bends, and the metrics from compaction and the shared nudging.

mod admissible;
mod compact;
mod costs;
mod enclose;
mod insert;
mod invent;
mod links;
mod map;
mod network;
mod planarise;
mod ports;
mod reduce;
mod rough;
mod scaffold;
mod shape;
mod shaper;
mod skeleton;
mod table;
#[cfg(test)]
mod tests;
mod winding;

use self::admissible::Sketch;
use self::insert::Inserter;
use self::links::{Link, links_of};
use self::map::Map;
use self::ports::Ports;
use self::rough::Rough;
use self::shaper::Shaper;
use self::table::Table;
use super::grid;
use crate::model::structure::Structure;
use crate::model::{Fallback, Freedom, Guide, Placement};
use crate::random::{Random, seeded};

pub(super) fn place(structure: &Structure, whole_size: usize) -> Placement {
    let rough =
        if has_sketch(structure) { follow_sketch(structure) } else { do_without_sketch(structure) };
    let Some(Rough { boxes, routes }) = rough else {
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

fn follow_sketch(structure: &Structure) -> Option<Rough> {
    let random = &mut seeded(structure.options.seed, 0);
    let links = &links_of(structure);
    let sketch = Sketch::given(structure, links, random);
    let mut map = planarise::planarise(structure, &sketch)?;
    fit_in_newcomers(structure, links, &mut map, random);
    let mut shaper = Shaper::following_sketch(structure, links, &map);
    let shape = shaper.search(&shaper.rounded(), random)?;
    let shape = shaper.meet(&Ports::of(structure, links, &map), shape, random)?;
    Some(Table::new(structure, links, &map, shape)?.draw())
}

/// The dynamic extension (section 5): what the sketch does not show goes where it crosses least.
fn fit_in_newcomers(structure: &Structure, links: &[Link], map: &mut Map, random: &mut Random) {
    let all: Vec<_> = links.iter().map(|link| link.ends).enumerate().collect();
    let is_new = |&node: &usize| structure.nodes.raw[node].position.is_none();
    let new_nodes: Vec<_> = (0..structure.nodes.len()).filter(is_new).collect();
    let mut inserter = Inserter::new(structure, map);
    let new_links = inserter.complete(&all);
    inserter.improve(&new_links, &new_nodes, random);
}

/// Draws a few topologies of its own, each turned every way that its ports allow, and keeps the best.
fn do_without_sketch(structure: &Structure) -> Option<Rough> {
    let random = &mut seeded(structure.options.seed, 0);
    let links = &links_of(structure);
    let mut drawings = Vec::new();
    for (map, outside) in &invent::topologies(structure, links, random) {
        let mut shaper = Shaper::for_fewest_bends(structure, links, map, *outside);
        let mut shape = shaper.search(&shaper.rounded(), random)?;
        let ports = Ports::of(structure, links, map);
        ports.turn_to_suit(&mut shape);
        let mut table = Table::new(structure, links, map, shaper.meet(&ports, shape, random)?)?;
        for _ in 0..if ports.is_empty() { 4 } else { 1 } {
            let drawing = table.draw();
            drawings.push((drawing.demerits(structure), drawing));
            table.turn();
        }
    }
    let best = drawings.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, drawing)| drawing)
}
