//! The simplex basis: trees of tight arcs, each of which moves as one body.
//!
//! Arcs outside the forest press on their ends with their current slope. A tree under net pressure
//! slides until an arc stops it, and joins the tree beyond. A tree arc that would have to carry
//! more than its slopes allow breaks. When nothing slides or breaks, the cost is least.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hint::select_unpredictable;

use petgraph::unionfind::UnionFind;

use super::sieve::Sieve;
use super::{Arc, Incidence, WALL};

const NONE: u32 = u32::MAX;

/// How many overloaded arcs compete to be broken next: one for so many variables, within these bounds.
const VARIABLES_PER_CANDIDATE: u32 = 80;
const CANDIDATES: (u32, u32) = (12, 40);

#[derive(Clone, Copy)]
struct Vertex {
    parent: u32,
    parent_arc: u32,
    /// Of the subtree.
    size: u32,
    /// Whether it waits in `suspects`.
    suspected: bool,
    /// What raising the subtree by one would cost, over arcs outside the forest.
    pressure: i64,
    /// The least and the greatest pressure that the arc to the parent can hold.
    holds: (i64, i64),
}

impl Vertex {
    const LONE: Self = Self {
        parent: NONE,
        parent_arc: NONE,
        size: 1,
        suspected: false,
        pressure: 0,
        holds: (-WALL, WALL),
    };

    fn overload(&self) -> i64 {
        (self.pressure - self.holds.1).max(self.holds.0 - self.pressure).max(0)
    }
}

/// An arc outside the forest, its end in the moving tree, and its other end.
type Outlet = (u32, u32, u32);

/// An arc whose slope changes once the moving tree has gone some distance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    distance: i64,
    rise: Reverse<i64>,
    arc: u32,
    inside: u32,
    outside: u32,
    slope_beyond: i64,
}

pub(super) struct Forest<'a> {
    arcs: &'a [Arc],
    incidence: &'a Incidence,
    values: Vec<i64>,
    /// Zero for arcs in the forest.
    slopes: Vec<i64>,
    in_forest: Vec<bool>,
    vertices: Vec<Vertex>,
    /// Roots under pressure, smallest tree first. Entries may be stale.
    sliding: BinaryHeap<Reverse<(u32, u32)>>,
    /// Vertices whose arc to their parent may be overloaded.
    suspects: VecDeque<u32>,
    /// The tree that is moving, whose vertices carry the current stamp.
    members: Sieve<u32>,
    stamps: Vec<u32>,
    stamp: u32,
    outlets: Sieve<Outlet>,
    stops: Vec<Stop>,
    work: u64,
}

impl<'a> Forest<'a> {
    pub(super) fn of_tight_arcs(
        arcs: &'a [Arc],
        incidence: &'a Incidence,
        values: Vec<i64>,
    ) -> Self {
        let count = values.len();
        let slope = |arc: &Arc| match arc.excess(&values) {
            ..0 => arc.below,
            0 if arc.below != -WALL => 0,
            _ => arc.above,
        };
        let mut forest = Self {
            slopes: arcs.iter().map(slope).collect(),
            arcs,
            incidence,
            values,
            vertices: vec![Vertex::LONE; count],
            in_forest: Vec::new(),
            sliding: BinaryHeap::new(),
            suspects: VecDeque::new(),
            members: Sieve::new(0, count),
            stamps: vec![0; count],
            stamp: 0,
            outlets: Sieve::new((0, 0, 0), 2 * arcs.len()),
            stops: Vec::new(),
            work: 0,
        };
        forest.in_forest = forest.choose_tight_arcs();
        forest.plant();
        forest
    }

    /// A spanning forest of the tight arcs, heaviest first, since those are likeliest to stay.
    fn choose_tight_arcs(&self) -> Vec<bool> {
        let is_tight = |&index: &u32| self.arcs[index as usize].excess(&self.values) == 0;
        let mut tight: Vec<u32> = (0..self.arcs.len() as u32).filter(is_tight).collect();
        tight.sort_by_key(|&index| Reverse(self.arcs[index as usize].above));
        let mut trees = UnionFind::new(self.values.len());
        let mut chosen = vec![false; self.arcs.len()];
        for index in tight {
            let arc = &self.arcs[index as usize];
            chosen[index as usize] = trees.union(arc.from, arc.to);
        }
        chosen
    }

    fn plant(&mut self) {
        for ((arc, slope), &chosen) in self.arcs.iter().zip(&mut self.slopes).zip(&self.in_forest) {
            *slope = if chosen { 0 } else { *slope };
            self.vertices[arc.to as usize].pressure += *slope;
            self.vertices[arc.from as usize].pressure -= *slope;
        }
        let mut order = Vec::with_capacity(self.values.len());
        for root in 0..self.values.len() as u32 {
            let mut next = order.len();
            if self.vertices[root as usize].parent == NONE {
                order.push(root);
            }
            while let Some(&parent) = order.get(next) {
                next += 1;
                for &(child, arc) in self.incidence.at(parent) {
                    let is_upwards = arc == self.vertices[parent as usize].parent_arc;
                    if self.in_forest[arc as usize] && !is_upwards {
                        self.hang(child, parent, arc);
                        order.push(child);
                    }
                }
            }
        }
        for &child in order.iter().rev() {
            let Vertex { parent, size, pressure, .. } = self.vertices[child as usize];
            if parent == NONE {
                self.note_root(child);
            } else {
                self.vertices[parent as usize].size += size;
                self.vertices[parent as usize].pressure += pressure;
                self.suspect(child);
            }
        }
    }

    fn hang(&mut self, child: u32, parent: u32, parent_arc: u32) {
        let Arc { to, below, above, .. } = self.arcs[parent_arc as usize];
        let holds = if to == child { (-above, -below) } else { (below, above) };
        let vertex = &mut self.vertices[child as usize];
        *vertex = Vertex { parent, parent_arc, holds, ..*vertex };
    }

    pub(super) fn into_values(self) -> Vec<i64> {
        self.values
    }

    pub(super) fn optimise(&mut self, budget: u64) {
        while self.work < budget {
            if let Some(Reverse((size, root))) = self.sliding.pop() {
                let vertex = self.vertices[root as usize];
                if vertex.parent == NONE && vertex.size == size && vertex.pressure != 0 {
                    self.slide(root);
                }
            } else if let Some(child) = self.most_overloaded() {
                self.cut(child);
            } else {
                return;
            }
        }
    }

    /// Opens each weighted arc that can open for nothing, half as far as it can.
    pub(super) fn centre_ties(&mut self, budget: u64) {
        let limit = self.work.saturating_add(budget);
        for child in 0..self.vertices.len() as u32 {
            let index = self.vertices[child as usize].parent_arc;
            let Some(arc) = self.arcs.get(index as usize).filter(|arc| arc.above > 0) else {
                continue;
            };
            let opening = match self.load(child) {
                load if load == arc.above => 1,
                load if load == arc.below => -1,
                _ => continue,
            };
            let child_moves = if arc.to == child { opening } else { -opening };
            let rest = self.cut(child);
            let (root, direction) =
                if self.vertices[child as usize].size <= self.vertices[rest as usize].size {
                    (child, child_moves)
                } else {
                    (rest, -child_moves)
                };
            self.find_stops(root, direction, 0);
            let room = self.stops.iter().map(|stop| stop.distance).min();
            self.shift(direction * (room.unwrap_or(0) / 2));
            if self.work > limit {
                return;
            }
        }
    }

    /// The slope that the arc above `child` must have to hold its subtree still.
    fn load(&self, child: u32) -> i64 {
        let vertex = &self.vertices[child as usize];
        if self.arcs[vertex.parent_arc as usize].to == child {
            -vertex.pressure
        } else {
            vertex.pressure
        }
    }

    fn suspect(&mut self, child: u32) {
        let vertex = &mut self.vertices[child as usize];
        if vertex.overload() > 0 && !vertex.suspected {
            vertex.suspected = true;
            self.suspects.push_back(child);
        }
    }

    /// Among the next few overloaded arcs, the one that promises most for the work of moving it.
    fn most_overloaded(&mut self) -> Option<u32> {
        let total = self.vertices.len() as u32;
        let candidates = (total / VARIABLES_PER_CANDIDATE).clamp(CANDIDATES.0, CANDIDATES.1);
        let mut best: Option<(f64, u32)> = None;
        let (mut waiting, mut found) = (self.suspects.len(), 0);
        while waiting > 0 && found < candidates {
            let child = self.suspects.pop_front()?;
            waiting -= 1;
            self.work += 1;
            self.vertices[child as usize].suspected = false;
            let overload = self.vertices[child as usize].overload() as f64;
            if overload > 0.0 {
                found += 1;
                self.suspect(child);
                let size = self.vertices[child as usize].size;
                let promise = overload * overload / f64::from(size.min(total - size));
                if best.is_none_or(|(most, _)| promise > most) {
                    best = Some((promise, child));
                }
            }
        }
        best.map(|(_, child)| child)
    }

    /// Takes the arc above `child` out of the forest, and returns the root of the other part.
    fn cut(&mut self, child: u32) -> u32 {
        let Vertex { parent, parent_arc, size, pressure, .. } = self.vertices[child as usize];
        let arc = &self.arcs[parent_arc as usize];
        let slope = self.load(child).clamp(arc.below, arc.above);
        self.slopes[parent_arc as usize] = slope;
        let on_child = if arc.to == child { slope } else { -slope };
        let vertex = &mut self.vertices[child as usize];
        let suspected = vertex.suspected;
        *vertex = Vertex { size, suspected, pressure: pressure + on_child, ..Vertex::LONE };
        self.in_forest[parent_arc as usize] = false;
        self.note_root(child);
        let root = self.add_upwards(parent, -pressure - on_child, size.wrapping_neg());
        self.note_root(root);
        root
    }

    /// Moves a tree downhill until the cost would rise again, and joins it to what stopped it.
    fn slide(&mut self, root: u32) {
        let pressure = self.vertices[root as usize].pressure;
        let direction = -pressure.signum();
        let mut gain = pressure.abs();
        self.find_stops(root, direction, gain);
        let mut stops = std::mem::take(&mut self.stops);
        let is_final = |stop: &&Stop| stop.rise.0 >= gain;
        if let Some(&last) = stops.iter().filter(is_final).min() {
            stops.retain(|stop| *stop <= last);
        }
        stops.sort_unstable();
        for stop in &stops {
            if stop.rise.0 >= gain {
                self.shift(direction * stop.distance);
                self.join(root, stop);
                break;
            }
            gain -= stop.rise.0;
            self.set_slope(stop, stop.slope_beyond);
        }
        self.stops = stops;
    }

    /// Lists a tree in `members`, and in `outlets` the arcs that leave it.
    fn survey(&mut self, root: u32) {
        self.stamp += 1;
        self.members.clear();
        self.outlets.clear();
        self.members.push_if(true, root);
        let mut next = 0;
        while let Some(&inside) = self.members.get(next) {
            next += 1;
            self.stamps[inside as usize] = self.stamp;
            let (incident, up) =
                (self.incidence.at(inside), self.vertices[inside as usize].parent_arc);
            self.work += 2 + 2 * incident.len() as u64;
            for &(outside, arc) in incident {
                let in_forest = self.in_forest[arc as usize];
                self.members.push_if(in_forest & (arc != up), outside);
                self.outlets.push_if(!in_forest, (arc, inside, outside));
            }
        }
        self.outlets.retain(|&(_, _, outside)| self.stamps[outside as usize] != self.stamp);
    }

    /// Surveys a tree, and lists in `stops` the arcs ahead of it. It may leave out those beyond an
    /// arc that would cost all its `gain`.
    fn find_stops(&mut self, root: u32, direction: i64, gain: i64) {
        self.survey(root);
        self.stops.clear();
        let mut farthest = i64::MAX;
        for &(index, inside, outside) in self.outlets.iter() {
            let arc = &self.arcs[index as usize];
            let grows = (arc.to == inside) == (direction > 0);
            let (growth, slope_beyond) =
                select_unpredictable(grows, (1, arc.above), (-1, arc.below));
            let rise = growth * (slope_beyond - self.slopes[index as usize]);
            let distance = -growth * arc.excess(&self.values);
            if (rise > 0) & (distance <= farthest) {
                let stop = Stop {
                    distance,
                    rise: Reverse(rise),
                    arc: index,
                    inside,
                    outside,
                    slope_beyond,
                };
                self.stops.push(stop);
                farthest = if rise >= gain { distance } else { farthest };
            }
        }
    }

    fn shift(&mut self, by: i64) {
        if by != 0 {
            for &member in self.members.iter() {
                self.values[member as usize] += by;
            }
        }
    }

    fn set_slope(&mut self, stop: &Stop, slope: i64) {
        let change = slope - std::mem::replace(&mut self.slopes[stop.arc as usize], slope);
        let on_inside =
            if self.arcs[stop.arc as usize].to == stop.inside { change } else { -change };
        if change != 0 {
            self.add_upwards(stop.inside, on_inside, 0);
            let root = self.add_upwards(stop.outside, -on_inside, 0);
            self.note_root(root);
        }
    }

    /// Hangs the moving tree from the other end of the arc that stopped it.
    fn join(&mut self, root: u32, stop: &Stop) {
        self.set_slope(stop, 0);
        self.in_forest[stop.arc as usize] = true;
        let Vertex { size, pressure, .. } = self.vertices[root as usize];
        // Turn the path to the old root over: each vertex now holds all but what it held below.
        let (mut parent, mut parent_arc, mut below) = (stop.outside, stop.arc, (0, 0));
        let mut current = stop.inside;
        while current != NONE {
            let old = self.vertices[current as usize];
            self.vertices[current as usize] =
                Vertex { size: size - below.0, pressure: pressure - below.1, ..old };
            self.hang(current, parent, parent_arc);
            self.suspect(current);
            (parent, parent_arc, below) = (current, old.parent_arc, (old.size, old.pressure));
            current = old.parent;
        }
        let root = self.add_upwards(stop.outside, pressure, size);
        self.note_root(root);
    }

    /// Adds to the totals of a vertex and its ancestors, and returns their root.
    fn add_upwards(&mut self, mut current: u32, pressure: i64, size: u32) -> u32 {
        loop {
            self.work += 1;
            let vertex = &mut self.vertices[current as usize];
            vertex.pressure += pressure;
            vertex.size = vertex.size.wrapping_add(size);
            let parent = vertex.parent;
            if parent == NONE {
                return current;
            }
            self.suspect(current);
            current = parent;
        }
    }

    fn note_root(&mut self, root: u32) {
        let vertex = &self.vertices[root as usize];
        if vertex.pressure != 0 {
            self.sliding.push(Reverse((vertex.size, root)));
        }
    }
}
