//! The `sketch-ortho` engine: a tidy orthogonal drawing that follows a rough one.
//!
//! After Brandes, Eiglsperger, Kaufmann and Wagner, "Sketch-Driven Orthogonal Graph Drawing" (2002).
//! The topology comes from the sketch, the shape from a minimum-cost flow that weighs likeness
//! against bends, and the metrics from compaction and the shared nudging.

mod admissible;
mod compact;
mod costs;
mod insert;
mod invent;
mod links;
mod map;
mod network;
mod planarise;
mod ports;
mod scaffold;
mod shape;
mod skeleton;
mod table;
mod winding;

use self::admissible::Sketch;
use self::costs::Costs;
use self::insert::Inserter;
use self::links::{Link, links_of};
use self::map::Map;
use self::ports::Ports;
use self::shape::{Shape, Shaper};
use self::skeleton::Skeleton;
use self::table::Table;
use self::winding::{Outside, Winding, angle};
use super::{Layout, components, grid};
use crate::diagram::structure::Structure;
use crate::random::{Random, seeded};
use crate::route::ortho::{Nudging, nudge};
use crate::warnings::Warnings;

/// Rounds without gain, and looks at a dart, after which new links and nodes stay where they are.
const FITTING_LIMITS: (usize, usize) = (3, 100_000_000);

/// Where the topology comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Source {
    Sketch,
    Invention,
}

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    let mut positions = structure.nodes.iter().filter_map(|node| node.position);
    let first = positions.next();
    if positions.any(|other| Some(other) != first) {
        // The parts of a sketch keep their places, so they are not packed.
        return draft_from(Source::Sketch, structure, warnings);
    }
    components::lay_out_apart(structure, warnings, |part, warnings| {
        draft_from(Source::Invention, part, warnings)
    })
}

fn draft_from(source: Source, structure: &Structure, warnings: &mut Warnings) -> Layout {
    follow_phases(source, structure, warnings).unwrap_or_else(|| {
        warnings.add("the graph is too tangled for sketch-ortho; using grid");
        grid::draft(structure, warnings)
    })
}

fn follow_phases(source: Source, structure: &Structure, warnings: &mut Warnings) -> Option<Layout> {
    let random = &mut seeded(structure.options.seed, 0);
    let links = &links_of(structure);
    let map = &match source {
        Source::Sketch => topology_of_sketch(structure, links, random)?,
        Source::Invention => invent::invent(structure, links)?,
    };
    let shape = &find_shape(source, structure, links, map, random)?;
    let skeleton = &Skeleton::of(map, shape);
    let places = compact::compact(skeleton, structure.options.effort)?;
    let table = Table {
        structure,
        links,
        map,
        shape,
        skeleton,
    };
    let (mut layout, routes) = table.draw(&places);
    nudge(structure, &mut layout, routes, Nudging::Full, warnings);
    Some(layout)
}

/// The sketch's own topology, with whatever it does not show fitted in (section 5).
fn topology_of_sketch(structure: &Structure, links: &[Link], random: &mut Random) -> Option<Map> {
    let sketch = Sketch::given(structure, links, random);
    let mut map = planarise::planarise(structure, &sketch)?;
    let all: Vec<_> = links.iter().map(|link| link.ends).enumerate().collect();
    let nodes = 0..structure.nodes.len();
    let new_nodes: Vec<_> = nodes
        .filter(|&n| structure.nodes[n].position.is_none())
        .collect();
    let mut inserter = Inserter::new(structure, &mut map);
    let new_links = inserter.complete(&all);
    inserter.improve(&new_links, &new_nodes, FITTING_LIMITS, random);
    Some(map)
}

fn find_shape(
    source: Source,
    structure: &Structure,
    links: &[Link],
    map: &Map,
    random: &mut Random,
) -> Option<Shape> {
    let (outside, costs) = match source {
        Source::Sketch => (
            Outside::AsSketched,
            Costs::with_sketch(structure, links, map),
        ),
        Source::Invention => (
            Outside::Longest,
            Costs::without_sketch(structure, links, map),
        ),
    };
    let winding = Winding::of(structure, map, outside);
    let rounded = Shape::rounded(map, &winding, &costs);
    let is_crowdable = |node: usize| match source {
        Source::Sketch => {
            map.around(node).count() > 2
                || map
                    .around(node)
                    .any(|dart| angle(map, &winding.directions, dart) == 0)
        }
        Source::Invention => map.around(node).count() > 4,
    };
    let mut shaper = Shaper {
        map,
        crowdable: (0..structure.nodes.len()).map(is_crowdable).collect(),
        winding,
        costs,
        effort: structure.options.effort,
    };
    let (mut shape, _) = shaper.search(&rounded, random)?;
    let ports = Ports::of(structure, links, map);
    if ports.is_empty() {
        return Some(shape);
    }
    if source == Source::Invention {
        ports.turn_to_suit(&mut shape);
    }
    ports.aim(&shape, &mut shaper.costs);
    ports
        .darts()
        .for_each(|dart| shaper.crowdable[map.origin(dart)] = true);
    Some(shaper.search(&shape, random)?.0)
}
