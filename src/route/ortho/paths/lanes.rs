//! The paths that run side by side on each link, from which the search counts crossings exactly.
//!
//! Around a vertex, the lanes of its four links form a ring, and every path through the vertex is
//! a chord of it. A new chord crosses those that have just one end on either side of it.
//! Paths whose order is not known count too, though only where they surely lie across the way.

use rustc_hash::FxHashMap;

use super::graph::{NONE, RoutingGraph};
use crate::geometry::Side;
use crate::model::{EdgeId, Net};
use crate::route::ortho::plane::sign_of;

/// A path that would make a link wider than this gets no lane, which keeps hubs linear.
const MOST_LANES: usize = 24;

/// One link of a path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Hop {
    pub from: u32,
    pub heading: Side,
    /// How many paths lie on its lower side.
    pub slot: u8,
}

/// The best way on through one side of a vertex.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Exit {
    pub slot: u8,
    pub crossings: u8,
}

pub(super) struct Lanes {
    /// For each link, how many paths use it.
    loads: Vec<u32>,
    /// For a link and a fan, how many of the fan's paths use it.
    fans: FxHashMap<(usize, Net), i32>,
    /// For each link, its list in `lists`, of edges from the lower side to the higher.
    list_of: Vec<u32>,
    lists: Vec<Vec<u32>>,
    /// The edges with one end on the arc walked so far carry the current stamp.
    open: Vec<u64>,
    stamp: u64,
}

impl Lanes {
    pub(super) fn new(graph: &RoutingGraph, edges: usize) -> Self {
        Self {
            loads: vec![0; 2 * graph.vertices.len()],
            fans: FxHashMap::default(),
            list_of: vec![0; 2 * graph.vertices.len()],
            lists: vec![Vec::new()],
            open: vec![0; edges],
            stamp: 0,
        }
    }

    pub(super) fn load(&self, link: usize) -> u32 {
        self.loads[link]
    }

    pub(super) fn carries(&self, link: usize, fan: Net) -> bool {
        self.fans.get(&(link, fan)).is_some_and(|&paths| paths > 0)
    }

    /// Notes that a path of a fan has come (1) or gone (-1).
    pub(super) fn count_fan(
        &mut self,
        graph: &RoutingGraph,
        fan: Option<Net>,
        path: &[Hop],
        change: i32,
    ) {
        let Some(fan) = fan else { return };
        links(graph, path)
            .for_each(|(link, _)| *self.fans.entry((link, fan)).or_default() += change);
    }

    pub(super) fn on(&self, link: usize) -> &[u32] {
        &self.lists[self.list_of[link] as usize]
    }

    /// Adds a path. Unless it is `ordered`, its slots mean nothing and it counts only as load.
    pub(super) fn add(&mut self, graph: &RoutingGraph, edge: EdgeId, path: &[Hop], ordered: bool) {
        let recorded =
            ordered && links(graph, path).all(|(link, _)| self.on(link).len() < MOST_LANES);
        for (link, slot) in links(graph, path) {
            self.loads[link] += 1;
            if recorded {
                if self.list_of[link] == 0 {
                    self.list_of[link] = self.lists.len() as u32;
                    self.lists.push(Vec::new());
                }
                let list = &mut self.lists[self.list_of[link] as usize];
                list.insert(slot.min(list.len()), edge.index() as u32);
            }
        }
    }

    /// Takes a path out, and notes in it the slots that it had by then.
    pub(super) fn remove(&mut self, graph: &RoutingGraph, edge: EdgeId, path: &mut [Hop]) {
        for hop in path {
            let Some(link) = graph.link(hop.from, hop.heading) else {
                continue;
            };
            self.loads[link] -= 1;
            let list = &mut self.lists[self.list_of[link] as usize];
            if let Some(slot) = list.iter().position(|&other| other as usize == edge.index()) {
                list.remove(slot);
                hop.slot = slot as u8;
            }
        }
    }

    /// For a path that has made `hop`, the slot with the fewest crossings on each further side.
    /// Only edges for which `counts` holds are worth avoiding.
    pub(super) fn exits(
        &mut self,
        graph: &RoutingGraph,
        hop: Hop,
        counts: impl Fn(EdgeId) -> bool,
    ) -> [Exit; 4] {
        let mut exits = [Exit::default(); 4];
        let vertex = graph.vertices[hop.from as usize].next[hop.heading as usize];
        debug_assert_ne!(vertex, NONE);
        let links = Side::ALL.map(|side| graph.link(vertex, side));
        let lists = links.map(|link| link.map_or(0, |link| self.list_of[link]));
        let [left, right] = [1, 3].map(|quarters| {
            let link = links[hop.heading.turned(quarters) as usize];
            link.map_or(0, |link| self.load(link) as usize - self.on(link).len())
        });
        exits[hop.heading as usize].crossings = left.min(right).min(MOST_LANES * 4) as u8;
        if lists == [0; 4] {
            return exits;
        }
        self.stamp += 1;
        let mut crossings = 0;
        let back = hop.heading.opposite();
        for side in (0..4).map(|quarters| back.turned(quarters)) {
            let list = &self.lists[lists[side as usize] as usize];
            // Counterclockwise is towards higher coordinates on the east and south sides.
            let rising = sign_of(side.turned(1)) > 0;
            let mut slot = match (side == back, rising) {
                (true, _) => usize::from(hop.slot).min(list.len()),
                (false, true) => 0,
                (false, false) => list.len(),
            };
            let mut best = (crossings, slot);
            while slot != if rising { list.len() } else { 0 } {
                let passed = list[if rising { slot } else { slot - 1 }];
                slot = if rising { slot + 1 } else { slot - 1 };
                if counts(EdgeId::from(passed as usize)) {
                    let mark = &mut self.open[passed as usize];
                    (*mark, crossings) = if *mark == self.stamp {
                        (0, crossings - 1)
                    } else {
                        (self.stamp, crossings + 1)
                    };
                }
                if crossings < best.0 {
                    best = (crossings, slot);
                }
            }
            let exit = &mut exits[side as usize];
            *exit = Exit { slot: best.1 as u8, crossings: exit.crossings + best.0 };
        }
        exits
    }
}

fn links(graph: &RoutingGraph, path: &[Hop]) -> impl Iterator<Item = (usize, usize)> {
    path.iter().filter_map(|hop| Some((graph.link(hop.from, hop.heading)?, usize::from(hop.slot))))
}
