//! What every engine's tests share: seeded graphs and the layout checker.

mod families;
mod nasty;
mod never_fails;

pub(crate) use families::Family;
pub(crate) use nasty::nasty;

use crate::check::promises as check;
use crate::diagram::{self, Diagram, Settings};
use crate::graph::Graph;
use crate::model::options::{Engine, Keep};
use crate::model::structure::Structure;
use crate::model::{Layout, Placement};
use crate::read::{self, Overrides};
use crate::warnings::Warnings;
use crate::{label, layout, route};

/// The structure of a DOT text under the command's `-K`, `-G`, `-n` and `-n2`, given as one string.
pub(crate) fn resolved(dot: &str, flags: &str) -> Structure {
    read_and_resolved(dot, flags).1.structure
}

fn read_and_resolved(dot: &str, flags: &str) -> (Graph, Diagram) {
    let (mut settings, mut overrides) = (Settings::default(), Overrides::default());
    for flag in flags.split_whitespace() {
        match (flag.split_at(2), flag[2..].split_once('=')) {
            (("-K", name), _) => settings.engine = Engine::from_name(name).expect(flag),
            (("-G", _), Some((name, value))) => {
                overrides.graph.push((name.into(), crate::graph::Value::plain(value)))
            }
            (("-n", ""), _) => settings.keep = Keep::Positions,
            (("-n", "2"), _) => settings.keep = Keep::PositionsAndRoutes,
            _ => panic!("unknown flag {flag}"),
        }
        settings.straight_edges |= flag == "-Gsplines=line";
    }
    let warnings = &mut Warnings::default();
    let graph = read::read(dot.as_bytes(), "test", &overrides, warnings).unwrap().swap_remove(0);
    let diagram = diagram::resolve(&graph, &settings, warnings).unwrap();
    (graph, diagram)
}

/// A finished layout, unchecked.
pub(crate) fn laid_out(dot: &str, flags: &str) -> (Structure, Layout) {
    let structure = resolved(dot, flags);
    let layout = layout::lay_out(&structure);
    (structure, layout)
}

/// The layout that the stages after the engine make of a placement.
pub(crate) fn finished(structure: &Structure, placement: Placement) -> Layout {
    label::label(structure, route::finish(structure, route::route(structure, placement)))
}

/// A finished layout. It panics if the checker finds a fault.
pub(crate) fn checked(dot: &str, flags: &str) -> (Structure, Layout) {
    let (structure, layout) = laid_out(dot, flags);
    let faults = check::faults(&structure, &layout, &check::Rules::of(&structure));
    assert!(faults.is_empty(), "{flags}: {faults:#?}\n{dot}");
    (structure, layout)
}
