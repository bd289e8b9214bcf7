//! Moves each vertex of a layer to its best place, while the neighbouring layers stand still.
//!
//! Matuszewski, Schönfeld and Molitor, "Using Sifting for k-Layer Straightline Crossing
//! Minimization" (1999). Passing one vertex is an adjacent swap, which sorted lists of neighbours
//! price in O(d(u) + d(v)), as in Nachmanson et al., "Drawing Graphs with GLEE" (2007), section 3.
//! A vertex stays in its cluster and passes other clusters whole.

use std::sync::LazyLock;

use rand::RngExt;

use super::count::VIOLATION;
use super::problem::{Arrangement, CROSSING, Neighbour, Problem, Relation};
use crate::random::{Random, seeded};
use crate::solve::Budget;

/// A vertex's segments to one neighbouring layer.
#[derive(Clone, Copy, Default)]
struct Incident {
    /// Where the leftmost and the rightmost end.
    least: u32,
    most: u32,
    /// The sum of their crossing weights.
    weight: i32,
    /// Their range in `ends`.
    first: u32,
    count: u32,
}

#[derive(Clone, Copy)]
struct Entry {
    incident: [Incident; 2],
    vertex: u32,
    nesting: i8,
    has_relations: bool,
}

// These constants were tuned on the north, rome and zoo graphs.
/// Crossings on the side that a sweep comes from weigh more than those on the other. That pushes
/// a crossing along long edges, to a node at which it may vanish.
const WEIGHTS: [i64; 2] = [5, 3];
const MEAN_WEIGHT: i64 = 4;
/// A vertex looks no farther than this many places beyond the best so far,
const REACH: usize = 24;
const REACH_ACROSS_CLUSTERS: usize = 96;
/// nor beyond a place that costs this much more.
const MOST_UPHILL: i64 = 5 * CROSSING * MEAN_WEIGHT;

/// Noise for annealing: exponentially distributed with mean 1, in 256ths.
static NOISE: LazyLock<[u16; 1024]> = LazyLock::new(|| {
    let mut random = seeded(0, 0);
    std::array::from_fn(|_| (-256.0 * libm::log(1.0 - random.random::<f64>())) as u16)
});

/// How one pass over the layers prices the places.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sweep {
    /// For crossings above the layer, and below.
    weights: [i64; 2],
    temperature: i64,
}

impl Sweep {
    /// Each place looks better than it is by a random number of crossings, on average `temperature`.
    pub(super) fn new(fixed_side: usize, temperature: f64) -> Self {
        Self {
            weights: [WEIGHTS[fixed_side], WEIGHTS[1 - fixed_side]],
            temperature: (temperature * (CROSSING * MEAN_WEIGHT) as f64) as i64,
        }
    }
}

pub(super) struct Sifter<'a> {
    problem: &'a Problem,
    /// The layer at hand, in its present order.
    row: Vec<Entry>,
    /// Where each segment ends, as place × 256 + port, and the running sum of its vertex's
    /// crossing weights up to and including it.
    ends: Vec<(u32, i32)>,
    /// The vertices that are sifted: all but the borders.
    movers: Vec<u32>,
    random: Random,
    pub work: u64,
}

impl<'a> Sifter<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            row: Vec::new(),
            ends: Vec::new(),
            movers: Vec::new(),
            random: seeded(0, 0),
            work: 0,
        }
    }

    pub(super) fn reseed(&mut self, random: Random) {
        self.random = random;
    }

    pub(super) fn sift(&mut self, arrangement: &mut Arrangement, layer: usize, sweep: Sweep) {
        if self.problem.layer(layer).len() < 2 {
            return;
        }
        self.load(arrangement, layer);
        let (place, table) = (&mut arrangement.place, &*NOISE);
        for index in 0..self.movers.len() {
            let from = place[self.movers[index] as usize] as usize;
            let draw = self.random.random::<u32>() as usize;
            let noise = |to: usize| {
                (sweep.temperature * i64::from(table[draw.wrapping_add(to) % table.len()])) >> 8
            };
            let left = self.scan::<-1>(from, (0..from).rev(), place, sweep.weights, noise);
            let right = self.scan::<1>(from, from + 1..self.row.len(), place, sweep.weights, noise);
            self.shift(from, left.min(right).1, place);
        }
        self.store(arrangement, layer);
    }

    /// Swaps neighbours that `model` has the other way round, where that costs nothing, until
    /// the work done reaches `budget`.
    pub(super) fn restore(
        &mut self,
        arrangement: &mut Arrangement,
        layer: usize,
        model: &Arrangement,
        budget: Budget,
    ) {
        self.load(arrangement, layer);
        let mut work = self.work;
        for from in 1..self.row.len() {
            let mover = self.row[from];
            let (mut change, mut to) = (0, from);
            for (index, other) in self.row[..from].iter().enumerate().rev() {
                let inverted =
                    model.place[other.vertex as usize] > model.place[mover.vertex as usize];
                if !inverted
                    || mover.nesting != 0
                    || other.nesting != 0
                    || change > MOST_UPHILL
                    || work > budget.left()
                {
                    break;
                }
                change += self.passing_cost(
                    &mover,
                    other,
                    -1,
                    &arrangement.place,
                    [MEAN_WEIGHT; 2],
                    &mut work,
                );
                to = if change <= 0 { index } else { to };
            }
            self.shift(from, to, &mut arrangement.place);
        }
        self.work = work;
        self.store(arrangement, layer);
    }

    fn shift(&mut self, from: usize, to: usize, place: &mut [u32]) {
        if from == to {
            return;
        }
        let (low, high, mover) = (from.min(to), from.max(to), self.row[from]);
        if to < from {
            self.row.copy_within(to..from, to + 1);
        } else {
            self.row.copy_within(from + 1..=to, from);
        }
        self.row[to] = mover;
        (low as u32..)
            .zip(&self.row[low..=high])
            .for_each(|(index, entry)| place[entry.vertex as usize] = index);
    }

    fn store(&self, arrangement: &mut Arrangement, layer: usize) {
        let row = &mut arrangement.vertices[self.problem.layer(layer)];
        row.iter_mut().zip(&self.row).for_each(|(vertex, entry)| *vertex = entry.vertex);
    }

    fn load(&mut self, arrangement: &Arrangement, layer: usize) {
        let problem = self.problem;
        self.row.clear();
        self.ends.clear();
        self.movers.clear();
        for &vertex in &arrangement.vertices[problem.layer(layer)] {
            let incident = [
                self.incident(&problem.neighbours[0][vertex as usize], arrangement),
                self.incident(&problem.neighbours[1][vertex as usize], arrangement),
            ];
            let nesting = problem.nesting[vertex as usize];
            self.row.push(Entry {
                incident,
                vertex,
                nesting,
                has_relations: !problem.relations[vertex as usize].is_empty(),
            });
            self.movers.extend((nesting == 0).then_some(vertex));
        }
        self.work += 4 * self.ends.len() as u64;
    }

    #[inline(always)]
    fn incident(&mut self, neighbours: &[Neighbour], arrangement: &Arrangement) -> Incident {
        let first = self.ends.len();
        for neighbour in neighbours {
            let end =
                arrangement.place[neighbour.other as usize] << 8 | u32::from(neighbour.other_port);
            self.ends.push((end, i32::from(neighbour.weight)));
        }
        let ends = &mut self.ends[first..];
        if ends.len() > 1 {
            ends.sort_unstable();
            (1..ends.len()).for_each(|index| ends[index].1 += ends[index - 1].1);
        }
        let (Some(&(least, _)), Some(&(most, weight))) = (ends.first(), ends.last()) else {
            return Incident::default();
        };
        Incident { least, most, weight, first: first as u32, count: ends.len() as u32 }
    }

    /// Slides the vertex at `from` over `places`, to the left (-1) or right (1). Returns the least
    /// change of cost minus noise, and its place. `depth` counts the foreign clusters entered.
    #[inline(always)]
    fn scan<const DIRECTION: i64>(
        &mut self,
        from: usize,
        places: impl Iterator<Item = usize>,
        place: &[u32],
        weights: [i64; 2],
        noise: impl Fn(usize) -> i64,
    ) -> (i64, usize) {
        let mover = self.row[from];
        let (mut change, mut depth, mut work) = (0, 0, 0);
        let (mut best, mut least) = ((-noise(from), from), (0, from));
        for to in places {
            let other = &self.row[to];
            depth += i64::from(other.nesting) * DIRECTION;
            change += self.passing_cost(&mover, other, DIRECTION, place, weights, &mut work);
            // The way through a cluster is dear, but what counts is the place beyond it.
            let reach = if depth > 0 { REACH_ACROSS_CLUSTERS } else { REACH };
            let is_hopeless = depth == 0 && change - least.0 > MOST_UPHILL;
            if depth < 0 || is_hopeless || to.abs_diff(least.1) > reach {
                break;
            }
            if depth == 0 && change - noise(to) < best.0 {
                best = (change - noise(to), to);
            }
            if depth == 0 && change < least.0 {
                least = (change, to);
            }
        }
        self.work += work;
        best
    }

    /// The change of cost when `mover` swaps with its neighbour in a `direction`.
    #[inline(always)]
    fn passing_cost(
        &self,
        mover: &Entry,
        other: &Entry,
        direction: i64,
        place: &[u32],
        weights: [i64; 2],
        work: &mut u64,
    ) -> i64 {
        *work += 1;
        let above = weights[0] * self.swap_cost(&mover.incident[0], &other.incident[0], work);
        let below = weights[1] * self.swap_cost(&mover.incident[1], &other.incident[1], work);
        let relations = if mover.has_relations || other.has_relations {
            self.relation_cost(mover, other, direction, place, work)
        } else {
            0
        };
        direction * (above + below) + MEAN_WEIGHT * relations
    }

    /// The change in weighted crossings when `a` goes from the left of `b` to its right.
    #[inline(always)]
    fn swap_cost(&self, a: &Incident, b: &Incident, work: &mut u64) -> i64 {
        let apart = i64::from(a.most < b.least) - i64::from(b.most < a.least);
        let product = i64::from(a.weight) * i64::from(b.weight);
        if apart != 0 || product == 0 || a.count + b.count == 2 {
            return apart * product;
        }
        let ends =
            |incident: &Incident| &self.ends[incident.first as usize..][..incident.count as usize];
        *work += 2 * u64::from(a.count.min(b.count)) + 1;
        if a.count <= b.count { merge(ends(a), ends(b)) } else { -merge(ends(b), ends(a)) }
    }

    /// What it costs in flat edges and precedences that `mover` passes `other`.
    fn relation_cost(
        &self,
        mover: &Entry,
        other: &Entry,
        direction: i64,
        place: &[u32],
        work: &mut u64,
    ) -> i64 {
        let here = i64::from(place[other.vertex as usize]);
        let ahead = |vertex: u32| (i64::from(place[vertex as usize]) - here).signum() * direction;
        let [own, others] =
            [mover, other].map(|entry| &self.problem.relations[entry.vertex as usize]);
        *work += (own.len() + others.len()) as u64;
        let arc_weight = |entry: &Entry| i64::from(self.problem.arc_weights[entry.vertex as usize]);
        let own = own.iter().map(|&(partner, relation)| match relation {
            Relation::Flat(weight) => -ahead(partner) * i64::from(weight) * arc_weight(other),
            Relation::Before if partner == other.vertex => direction * VIOLATION,
            Relation::After if partner == other.vertex => -direction * VIOLATION,
            _ => 0,
        });
        let others = others.iter().map(|&(partner, relation)| match relation {
            Relation::Flat(weight) if partner != mover.vertex => {
                ahead(partner) * i64::from(weight) * arc_weight(mover)
            }
            _ => 0,
        });
        own.chain(others).sum()
    }
}

/// Over all pairs of segments: the product of their weights, positive where `few`'s ends farther left.
fn merge(few: &[(u32, i32)], many: &[(u32, i32)]) -> i64 {
    let weight_before =
        |index: usize| index.checked_sub(1).map_or(0, |last| i64::from(many[last].1));
    // A hub is searched, so that passing it costs no more than the other vertex's degree.
    let skip = |from: usize, end: u32| match &many[from..] {
        rest if rest.len() > 8 * few.len() => from + rest.partition_point(|other| other.0 < end),
        rest => from + rest.iter().take_while(|other| other.0 < end).count(),
    };
    let (mut cost, mut left, mut summed) = (0, 0, 0);
    for &(end, running) in few {
        left = skip(left, end);
        let right = weight_before(many.len()) - weight_before(skip(left, end + 1));
        cost += i64::from(running - summed) * (right - weight_before(left));
        summed = running;
    }
    cost
}
