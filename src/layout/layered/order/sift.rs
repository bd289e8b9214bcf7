//! Moves each vertex of a layer to its best place, while the neighbouring layers stand still.
//!
//! Matuszewski, Schönfeld and Molitor, "Using Sifting for k-Layer Straightline Crossing
//! Minimization" (1999). Passing one vertex is an adjacent swap, which sorted lists of neighbours
//! price in O(d(u) + d(v)), as in Nachmanson et al., "Drawing Graphs with GLEE" (2007), section 3.
//! A vertex stays in its cluster and passes other clusters whole.

use super::count::DISOBEDIENCE;
use super::problem::{Arrangement, Bond, Problem};

/// A vertex's segments to one neighbouring layer.
#[derive(Clone, Copy, Default)]
struct Fan {
    /// Where the leftmost and the rightmost end.
    least: u32,
    most: u32,
    toll: i32,
    /// Its range in `ends`.
    first: u32,
    count: u32,
}

#[derive(Clone, Copy)]
struct Entry {
    fans: [Fan; 2],
    vertex: u32,
    nesting: i8,
    bound: bool,
}

/// How a pass weighs crossings, and how far it looks.
#[derive(Debug, Clone, Copy)]
pub(super) struct Manner {
    /// For crossings above the layer, and below. Unequal weights push a crossing along long edges,
    /// to a node at which it may vanish.
    pub weights: [i64; 2],
    /// A vertex looks no farther than this many places beyond the best so far.
    pub reach: usize,
    /// Nor beyond a place that costs this much more.
    pub patience: i64,
}

pub(super) struct Sifter<'a> {
    problem: &'a Problem,
    row: Vec<Entry>,
    /// Where each segment ends, and the tolls of its fan up to and including it.
    ends: Vec<(u32, i32)>,
    turns: Vec<u32>,
    pub work: u64,
}

impl<'a> Sifter<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            row: Vec::new(),
            ends: Vec::new(),
            turns: Vec::new(),
            work: 0,
        }
    }

    /// Returns whether anything moved.
    pub(super) fn sift(
        &mut self,
        arrangement: &mut Arrangement,
        layer: usize,
        manner: Manner,
    ) -> bool {
        let range = self.problem.layer(layer);
        if range.len() < 2 {
            return false;
        }
        self.load(arrangement, layer);
        let (place, mut moved) = (&mut arrangement.place, false);
        for turn in 0..self.turns.len() {
            let from = place[self.turns[turn] as usize] as usize;
            let left = self.scan(from, (0..from).rev(), -1, place, manner);
            let right = self.scan(from, from + 1..self.row.len(), 1, place, manner);
            let (_, to) = left.min(right);
            let (low, high) = (from.min(to), from.max(to));
            if low < high {
                let passed = &mut self.row[low..=high];
                if to < from {
                    passed.rotate_right(1)
                } else {
                    passed.rotate_left(1)
                }
                (low as u32..)
                    .zip(passed)
                    .for_each(|(index, entry)| place[entry.vertex as usize] = index);
                moved = true;
            }
        }
        arrangement.vertices[range]
            .iter_mut()
            .zip(&self.row)
            .for_each(|(vertex, entry)| *vertex = entry.vertex);
        moved
    }

    fn load(&mut self, arrangement: &Arrangement, layer: usize) {
        let problem = self.problem;
        self.row.clear();
        self.ends.clear();
        self.turns.clear();
        for &vertex in &arrangement.vertices[problem.layer(layer)] {
            let fans = [0, 1].map(|side| {
                let (links, first) = (&problem.links[side][vertex as usize], self.ends.len());
                self.ends.extend(links.iter().map(|link| {
                    (
                        arrangement.place[link.other as usize] << 8 | u32::from(link.other_port),
                        i32::from(link.toll),
                    )
                }));
                let ends = &mut self.ends[first..];
                if ends.len() > 1 {
                    ends.sort_unstable();
                    (1..ends.len()).for_each(|index| ends[index].1 += ends[index - 1].1);
                }
                let (Some(&(least, _)), Some(&(most, toll))) = (ends.first(), ends.last()) else {
                    return Fan::default();
                };
                Fan {
                    least,
                    most,
                    toll,
                    first: first as u32,
                    count: ends.len() as u32,
                }
            });
            let nesting = problem.nesting[vertex as usize];
            self.row.push(Entry {
                fans,
                vertex,
                nesting,
                bound: !problem.bonds[vertex as usize].is_empty(),
            });
            self.turns.extend((nesting == 0).then_some(vertex));
        }
        self.work += 4 * self.ends.len() as u64;
    }

    /// The least change of cost over the `places` in one `direction`, and where it is.
    #[inline(always)]
    fn scan(
        &mut self,
        from: usize,
        places: impl Iterator<Item = usize>,
        direction: i64,
        place: &[u32],
        manner: Manner,
    ) -> (i64, usize) {
        let mover = self.row[from];
        let (mut change, mut depth, mut best, mut work) = (0, 0, (0, from), 0);
        for to in places {
            let other = &self.row[to];
            depth += i64::from(other.nesting) * direction;
            if depth < 0 {
                break;
            }
            work += 1;
            for side in [0, 1] {
                change += direction
                    * manner.weights[side]
                    * self.swap_cost(&mover.fans[side], &other.fans[side], &mut work);
            }
            if mover.bound || other.bound {
                change += (manner.weights[0] + manner.weights[1]) / 2
                    * self.bond_cost(&mover, other, direction, place, &mut work);
            }
            if change < best.0 && depth == 0 {
                best = (change, to);
            } else if change - best.0 > manner.patience || to.abs_diff(best.1) > manner.reach {
                break;
            }
        }
        self.work += work;
        best
    }

    /// How much more the crossings of two fans cost once `a` has gone from the left of `b` to its right.
    #[inline(always)]
    fn swap_cost(&self, a: &Fan, b: &Fan, work: &mut u64) -> i64 {
        let apart = i64::from(a.most < b.least) - i64::from(b.most < a.least);
        let tolls = i64::from(a.toll) * i64::from(b.toll);
        if apart != 0 || tolls == 0 {
            return apart * tolls;
        }
        let ends = |fan: &Fan| &self.ends[fan.first as usize..][..fan.count as usize];
        *work += 2 * u64::from(a.count.min(b.count)) + 1;
        if a.count <= b.count {
            merge(ends(a), ends(b))
        } else {
            -merge(ends(b), ends(a))
        }
    }

    /// What it costs in flat edges and precedences that `mover` passes `other`.
    fn bond_cost(
        &self,
        mover: &Entry,
        other: &Entry,
        direction: i64,
        place: &[u32],
        work: &mut u64,
    ) -> i64 {
        let here = i64::from(place[other.vertex as usize]);
        let ahead = |vertex: u32| (i64::from(place[vertex as usize]) - here).signum() * direction;
        let [own, others] = [mover, other].map(|entry| &self.problem.bonds[entry.vertex as usize]);
        *work += (own.len() + others.len()) as u64;
        let own = own.iter().map(|&(partner, bond)| match bond {
            Bond::Flat(toll) => -ahead(partner) * i64::from(toll),
            Bond::Before if partner == other.vertex => direction * DISOBEDIENCE,
            Bond::After if partner == other.vertex => -direction * DISOBEDIENCE,
            _ => 0,
        });
        let others = others.iter().map(|&(partner, bond)| match bond {
            Bond::Flat(toll) if partner != mover.vertex => ahead(partner) * i64::from(toll),
            _ => 0,
        });
        own.chain(others).sum()
    }
}

/// Over all pairs of segments: the product of their tolls, positive where `few`'s ends farther left.
fn merge(few: &[(u32, i32)], many: &[(u32, i32)]) -> i64 {
    let toll_before = |index: usize| {
        index
            .checked_sub(1)
            .map_or(0, |last| i64::from(many[last].1))
    };
    // A hub is searched, so that passing it costs no more than the other vertex's degree.
    let skip = |from: usize, end: u32| match &many[from..] {
        rest if rest.len() > 8 * few.len() => from + rest.partition_point(|other| other.0 < end),
        rest => from + rest.iter().take_while(|other| other.0 < end).count(),
    };
    let (mut cost, mut left, mut tolls) = (0, 0, 0);
    for &(end, running) in few {
        left = skip(left, end);
        let right = toll_before(many.len()) - toll_before(skip(left, end + 1));
        cost += i64::from(running - tolls) * (right - toll_before(left));
        tolls = running;
    }
    cost
}
