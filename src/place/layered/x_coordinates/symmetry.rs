//! What the eye wants beyond short edges: a parent stands over the middle of its children, and
//! joined nodes are either in line or plainly not.
//!
//! Neither is a cost on one difference, so both are read off a solution and added to the program.

use super::{offset, units};
use crate::model::structure::{Edge, Port, Structure};
use crate::place::layered::hierarchy::Hierarchy;
use crate::place::layered::order::Order;
use crate::solve::Buckets;
use crate::solve::simplex::Program;

// Tuned on the diagrams from documentation, where an ordinary edge weighs 7.
/// The weight that holds a parent between its middle children, and a child between its parents.
const CENTRING_WEIGHTS: [i64; 2] = [20, 6];
/// The same where those have other parents or children too. It only settles ties, which
/// show in small drawings alone.
const TIE_WEIGHT: i64 = 1;
const MOST_NODES_FOR_TIES: usize = 40;
/// Nodes less far out of line than this look like a mistake, which is worth a wider cluster.
const ASKEW: f64 = 9.0;
const ASKEW_WEIGHT: i64 = 2_000;

/// An edge, seen from one of its nodes.
#[derive(Clone, Copy, Default, PartialEq)]
struct Branch {
    /// At the other end.
    node: usize,
    is_steered: bool,
    shows: bool,
}

/// A node, and the middle two of the nodes that hang on it. They are one if the count is odd.
struct Fork {
    hub: usize,
    middle: [usize; 2],
    /// An invisible node between them, which stays in line with the hub.
    spacer: Option<usize>,
    weight: i64,
    /// How far apart the two stood last.
    spread: i64,
}

/// The ends of a visible edge.
struct Joined {
    nodes: [usize; 2],
    /// From the upper to the lower, when the edge is upright.
    offset: i64,
    alignment: Alignment,
}

#[derive(Clone, Copy, PartialEq)]
enum Alignment {
    None,
    InLine,
    /// They could not be lined up. The lower goes farther to the left (-1) or the right (1).
    Apart(i64),
}

/// The vertices of nodes are their variables too, since nodes come first.
pub(super) struct Symmetry {
    forks: Vec<Fork>,
    joined: Vec<Joined>,
}

impl Symmetry {
    pub(super) fn new(structure: &Structure, hierarchy: &Hierarchy, order: &Order) -> Self {
        let links = hierarchy.paths.iter().map(|path| {
            let [top, bottom] = hierarchy.end_segments(path);
            let whole = super::Segment { lower_offset: bottom.lower_offset, ..*top };
            ([top.upper, bottom.lower], offset(&whole), &structure.edges[path.edge])
        });
        let joined = (links.clone().filter(|link| link.2.visible))
            .map(|(nodes, offset, _)| Joined { nodes, offset, alignment: Alignment::None });
        let count = structure.nodes.len();
        let sides = [0, 1].map(|own| {
            let seen = |(nodes, _, edge): ([usize; 2], _, &Edge)| {
                let branch = Branch {
                    node: nodes[1 - own],
                    is_steered: is_steered(structure, edge),
                    shows: edge.visible,
                };
                (nodes[own], branch)
            };
            Buckets::new(count, links.clone().map(seen))
        });
        let fork = |hub: usize, side: usize| {
            let mut ends: Vec<Branch> = sides[side][hub].to_vec();
            ends.sort_by_key(|end| order.place[end.node]);
            ends.dedup();
            let layer = |end: &Branch| hierarchy.vertices[end.node].layer;
            if ends.len() < 2 || ends.iter().any(|end| layer(end) != layer(&ends[0])) {
                return None;
            }
            // Authors hang an invisible child between two others, to have their parent centred.
            if let [left, spacer, right] = ends[..]
                && !spacer.shows
            {
                let (middle, spacer) = ([left.node, right.node], Some(spacer.node));
                return Some(Fork {
                    hub,
                    middle,
                    spacer,
                    weight: CENTRING_WEIGHTS[side],
                    spread: 0,
                });
            }
            let hangs_alone =
                |end: &Branch| sides[1 - side][end.node].iter().all(|it| it.node == hub);
            let weight =
                if ends.iter().all(hangs_alone) { CENTRING_WEIGHTS[side] } else { TIE_WEIGHT };
            let middle = [(ends.len() - 1) / 2, ends.len() / 2].map(|index| ends[index].node);
            let is_worth_it = weight > TIE_WEIGHT || count <= MOST_NODES_FOR_TIES;
            (is_worth_it && ends.iter().all(|end| !end.is_steered)).then_some(Fork {
                hub,
                middle,
                spacer: None,
                weight,
                spread: 0,
            })
        };
        let forks = (0..count).flat_map(|hub| [fork(hub, 0), fork(hub, 1)]).flatten().collect();
        Self { forks, joined: joined.collect() }
    }

    /// Learns from a solution what to ask for. Returns whether that is anything new.
    pub(super) fn review(&mut self, x: &[i64]) -> bool {
        let mut is_new = false;
        for Fork { hub, middle: [left, right], spread, weight, .. } in &mut self.forks {
            let now = (x[*right] - x[*left]).max(1);
            // Ties are not worth more than the one round.
            let is_due = if *weight == TIE_WEIGHT { *spread == 0 } else { now != *spread };
            is_new |= is_due && (2 * x[*hub] - x[*left] - x[*right]).abs() > 2;
            *spread = now;
        }
        for Joined { nodes: [upper, lower], offset, alignment } in &mut self.joined {
            let aside = x[*lower] - x[*upper] - *offset;
            if (2..units(ASKEW)).contains(&aside.abs()) {
                let next = match *alignment {
                    Alignment::None => Alignment::InLine,
                    Alignment::InLine if *offset == 0 => Alignment::Apart(aside.signum()),
                    settled => settled,
                };
                is_new |= std::mem::replace(alignment, next) != next;
            }
        }
        is_new
    }

    pub(super) fn added_to(&self, program: &Program) -> Program {
        let mut program = program.clone();
        for &Fork { hub, middle: [left, right], spacer, weight, spread } in &self.forks {
            spacer.into_iter().for_each(|spacer| program.align(hub, spacer, 0, weight));
            program.align(left, hub, spread / 2, weight);
            program.align(hub, right, spread / 2, weight);
        }
        for &Joined { nodes: [upper, lower], offset, alignment } in &self.joined {
            match alignment {
                Alignment::None => {}
                Alignment::InLine => program.align(upper, lower, offset, ASKEW_WEIGHT),
                Alignment::Apart(1) => program.prefer(upper, lower, units(ASKEW), ASKEW_WEIGHT, 0),
                Alignment::Apart(_) => program.prefer(lower, upper, units(ASKEW), ASKEW_WEIGHT, 0),
            }
        }
        program
    }
}

/// Whether the author has said how an edge should run.
fn is_steered(structure: &Structure, edge: &Edge) -> bool {
    let has_port = [&edge.tail, &edge.head].iter().any(|end| end.port != Port::default());
    !edge.visible
        || edge.weight != 1.0
        || !edge.constraint
        || has_port
        || structure.is_within_group(edge)
}
