//! Spends a component's work budget: on sweeps from several starts, then on annealing the best.
//!
//! A sweep visits the layers in turn, with the one before held fixed; `fixed_side` says whether
//! that lies above or below. The constants were tuned on the north, rome and zoo graphs.

use super::count::Counter;
use super::problem::{Arrangement, CROSSING, DOWN, Problem, UP};
use super::sift::{Sifter, Sweep};
use super::sort::{Key, Sorter};
use super::start::Starts;
use crate::model::options::EdgeStyle;
use crate::parallel;
use crate::place::layered::Settings;
use crate::random::seeded;
use crate::solve::Budget;

/// From this size on, two searches run side by side, and share the budget.
const TWO_SEARCHES_FROM: usize = 1_000;
/// The size that earns work, for each node and edge. Beyond, there is little but long edges.
const MOST_SIZE_EACH: usize = 15;
/// Between orthogonal edges a crossing costs bends too, and routing takes most of the time.
const ORTHO_EFFORT: f64 = 4.0;
/// A large `mclimit` is reached in steps of this factor, for as long as each step gains.
const EFFORT_STEP: f64 = 5.0;
/// The share of the budget within which new starts are made.
const STARTING_SHARE: f64 = 0.4;
/// Once this many starts have ended at the best cost so far, it is likely to be the least.
const ENOUGH_TIES: f64 = 3.0;
/// From this size on the pace is brisk, unless more than the usual effort is asked for.
const BRISK_FROM: usize = 1_500;
/// A problem of this size is not sifted unless its budget, for each vertex and segment, covers a sweep.
const HUGE_FROM: usize = 100_000;
const WORK_OF_SIFTING: Budget = Budget::of(40);
/// In crossings, at the start and at the end of annealing.
const TEMPERATURE: (f64, f64) = (1.6, 0.2);

/// How long a search keeps at it.
struct Pace {
    /// The most that it gets as a flat sum of work, and what each vertex and segment earns.
    work: (f64, f64),
    /// How many idle sweeps end the sorting, and the sifting.
    most_idle: [usize; 2],
    /// A sweep is idle unless it saves more than this share of the cost.
    least_gain: f64,
    /// Sweeps that look only one way may undo each other, and those that look both ways stay close
    /// to their start. If either may win, the starts take turns.
    looks_both_ways: bool,
    /// With more crossings than this for each node, nobody would know the written order again.
    tangled_from: f64,
}

const THOROUGH: Pace = Pace {
    work: (600_000.0, 300.0),
    most_idle: [3, 2],
    least_gain: 0.0,
    looks_both_ways: false,
    tangled_from: f64::INFINITY,
};
/// Among thousands of crossings every sweep saves a few, which nobody would miss.
const BRISK: Pace = Pace {
    work: (300_000.0, 100.0),
    most_idle: [2, 1],
    least_gain: 0.02,
    looks_both_ways: true,
    tangled_from: 1.0,
};

#[derive(Clone)]
pub(super) struct Candidate {
    pub cost: i64,
    pub arrangement: Arrangement,
}

/// The cheapest arrangement found. Among equals it is close to `start`.
pub(super) fn best(
    problem: &Problem,
    starts: &Starts,
    start: Arrangement,
    settings: Settings,
    seed: u64,
) -> Candidate {
    let factor = if settings.edge_style == EdgeStyle::Ortho { ORTHO_EFFORT } else { 1.0 };
    let steps = std::iter::successors(Some(settings.effort), |effort| {
        Some(effort / EFFORT_STEP).filter(|&less| less >= 1.0)
    });
    let mut efforts: Vec<f64> = steps.map(|effort| factor * effort).collect();
    let mut best = with_effort(problem, starts, start.clone(), efforts.pop().unwrap_or(1.0), seed);
    while let Some(effort) = efforts.pop().filter(|_| best.cost > 0) {
        let found = with_effort(problem, starts, start.clone(), effort, seed);
        if found.cost >= best.cost {
            break;
        }
        best = found;
    }
    best
}

fn with_effort(
    problem: &Problem,
    starts: &Starts,
    start: Arrangement,
    effort: f64,
    seed: u64,
) -> Candidate {
    let searches = if problem.size() < TWO_SEARCHES_FROM { 1 } else { 2 };
    let pace = if problem.size() < BRISK_FROM || effort > 1.0 { &THOROUGH } else { &BRISK };
    let searcher = || Searcher::new(problem, pace, effort / f64::from(searches));
    let mut first = searcher();
    let written = first.rate(start);
    if written.cost == 0 {
        return written;
    }
    let mut from_above = |attempt: u64| {
        let improved = first.improve(written.clone(), UP);
        (first.restart_and_anneal(improved.clone(), starts, seed, attempt), improved)
    };
    let from_below = || {
        let mut second = searcher();
        let start = second.rate(starts.as_written(UP));
        let improved = second.improve(start, DOWN);
        second.restart_and_anneal(improved, starts, seed, 1 << 32)
    };
    let (found, improved) = if searches == 1 {
        from_above(0)
    } else {
        let ((found, improved), other) = parallel::join(true, || from_above(1), from_below);
        (if other.cost < found.cost { other } else { found }, improved)
    };
    if (found.cost / CROSSING) as f64 > pace.tangled_from * problem.nodes.len() as f64 {
        return found;
    }
    let model = if found.cost < improved.cost { &improved } else { &written };
    Candidate { cost: found.cost, arrangement: searcher().resemble(found, &model.arrangement) }
}

/// A unit of work is about one vertex passing another. A tiny problem is soon solved, one with few
/// crossings has little to gain, and on a large one the first sweeps gain nearly all there is.
fn budget(problem: &Problem, pace: &Pace, cost: i64) -> Budget {
    let (size, nodes) = (problem.size() as f64, problem.nodes.len() as f64);
    let for_crossings = 200_000.0 + 2_000.0 * (cost / CROSSING) as f64;
    let for_small = size * (12.0 * size).min(60.0 * nodes).min(3_500.0);
    let earning = problem.size().min(MOST_SIZE_EACH * (problem.nodes.len() + problem.paths.len()));
    let (flat, each) = pace.work;
    Budget::of(for_small as u64).min(Budget::linear(for_crossings.min(flat), each, earning))
}

struct Searcher<'a> {
    problem: &'a Problem,
    pace: &'a Pace,
    effort: f64,
    /// All that it may spend. The sifter counts what has been spent.
    budget: Budget,
    counter: Counter,
    sorter: Sorter<'a>,
    sifter: Sifter<'a>,
}

impl<'a> Searcher<'a> {
    fn new(problem: &'a Problem, pace: &'a Pace, effort: f64) -> Self {
        Self {
            problem,
            pace,
            effort,
            budget: budget(problem, pace, i64::MAX).times(effort),
            counter: Counter::default(),
            sorter: Sorter::new(problem),
            sifter: Sifter::new(problem),
        }
    }

    /// Improves further starts, numbered from `attempt`, and anneals the best of all. Start 0 is
    /// the order of the input seen from below, and the others are random.
    fn restart_and_anneal(
        &mut self,
        mut best: Candidate,
        starts: &Starts,
        seed: u64,
        mut attempt: u64,
    ) -> Candidate {
        self.budget = budget(self.problem, self.pace, best.cost).times(self.effort);
        let mut ties = 0.0;
        while best.cost > 0 && self.spent() < STARTING_SHARE {
            if ties >= ENOUGH_TIES * self.effort {
                self.budget = Budget::of((self.sifter.work as f64 / STARTING_SHARE) as u64);
                break;
            }
            let start = match attempt {
                0 => starts.as_written(UP),
                _ => starts.shuffled(&mut seeded(seed, attempt)),
            };
            self.charge(8);
            let start = self.rate(start);
            let candidate = self.improve(start, [DOWN, UP][attempt as usize % 2]);
            ties += f64::from(candidate.cost == best.cost);
            if candidate.cost < best.cost {
                best = candidate;
                ties = 0.0;
            }
            attempt += 1;
        }
        self.sifter.reseed(seeded(seed, attempt));
        self.anneal(best)
    }

    /// Sweeps down and up, sorting each layer by the one before; then sweeps with sifting.
    fn improve(&mut self, mut best: Candidate, mut fixed_side: usize) -> Candidate {
        let pace = self.pace;
        let looks_both_ways = pace.looks_both_ways && fixed_side == DOWN;
        for (sorts, most_idle) in [true, false].into_iter().zip(pace.most_idle) {
            if !sorts && !self.affords_sifting() {
                break;
            }
            let mut current = best.arrangement.clone();
            let (mut idle, mut round) = (0, 0);
            // One sweep is always made, and the way back unless the budget is far overdrawn.
            let limit = |round| [f64::INFINITY, 2.0].get(round).copied().unwrap_or(1.0);
            while idle < most_idle && best.cost > 0 && self.spent() < limit(round) {
                if sorts {
                    let key = match round % 4 {
                        _ if round > 0 && looks_both_ways => Key::BarycentreOfBoth,
                        0 | 1 => Key::Median,
                        _ => Key::Barycentre,
                    };
                    for layer in self.layers(fixed_side).skip(1) {
                        self.sorter.follow(&mut current, layer, fixed_side, key);
                    }
                    self.charge(5);
                } else {
                    self.sift(&mut current, fixed_side, 0.0);
                }
                let to_beat = best.cost - (best.cost as f64 * pace.least_gain) as i64;
                self.keep_if_better(&mut best, &current);
                idle = if best.cost < to_beat { 0 } else { idle + 1 };
                (fixed_side, round) = (1 - fixed_side, round + 1);
            }
        }
        best
    }

    /// Simulated annealing: sifts with noise on the costs, cooling linearly until the budget is
    /// spent, and ends with two sweeps without noise.
    fn anneal(&mut self, mut best: Candidate) -> Candidate {
        let (start, mut fixed_side) = (self.spent(), UP);
        if start >= 1.0 || !self.affords_sifting() {
            return best;
        }
        let mut current = best.arrangement.clone();
        while best.cost > 0 && self.spent() < 1.0 {
            let progress = (self.spent() - start) / (1.0 - start);
            self.sift(
                &mut current,
                fixed_side,
                TEMPERATURE.0 + (TEMPERATURE.1 - TEMPERATURE.0) * progress,
            );
            self.charge(1);
            if progress > 0.75 {
                self.keep_if_better(&mut best, &current);
            }
            fixed_side = 1 - fixed_side;
        }
        if best.cost > 0 {
            [fixed_side, 1 - fixed_side]
                .into_iter()
                .for_each(|fixed_side| self.sift(&mut current, fixed_side, 0.0));
            self.keep_if_better(&mut best, &current);
        }
        best
    }

    /// Mirrors a candidate, and undoes its swaps, where that costs nothing and brings it closer to `model`.
    fn resemble(&mut self, candidate: Candidate, model: &Arrangement) -> Arrangement {
        let problem = self.problem;
        let mut mirrored = candidate.arrangement.clone();
        for layer in 0..problem.layers() {
            problem.layer(layer).for_each(|vertex| {
                self.sorter.keys[vertex] = -f64::from(candidate.arrangement.place[vertex])
            });
            self.sorter.sort(&mut mirrored, layer, UP);
        }
        let distance = |arrangement: &Arrangement| -> u64 {
            let moved =
                |&node: &u32| arrangement.place[node as usize].abs_diff(model.place[node as usize]);
            problem.nodes.iter().map(moved).map(u64::from).sum()
        };
        let mirror = distance(&mirrored) < distance(&candidate.arrangement)
            && self.cost(&mirrored) <= candidate.cost;
        let mut arrangement = if mirror { mirrored } else { candidate.arrangement };
        for layer in self.layers(UP).chain(self.layers(DOWN)) {
            self.sifter.restore(&mut arrangement, layer, model, self.budget.divided(2));
        }
        arrangement
    }

    fn sift(&mut self, arrangement: &mut Arrangement, fixed_side: usize, temperature: f64) {
        for layer in self.layers(fixed_side) {
            self.sifter.sift(arrangement, layer, Sweep::new(fixed_side, temperature));
        }
    }

    /// The layers in the order in which each comes after its neighbour on side `fixed_side`.
    fn layers(&self, fixed_side: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.problem.layers();
        (0..count).map(move |step| if fixed_side == UP { step } else { count - 1 - step })
    }

    fn keep_if_better(&mut self, best: &mut Candidate, current: &Arrangement) {
        let cost = self.cost(current);
        if cost < best.cost {
            best.cost = cost;
            best.arrangement.clone_from(current);
        }
    }

    fn rate(&mut self, arrangement: Arrangement) -> Candidate {
        Candidate { cost: self.cost(&arrangement), arrangement }
    }

    fn cost(&mut self, arrangement: &Arrangement) -> i64 {
        self.charge(3);
        self.counter.cost(self.problem, arrangement)
    }

    /// Counts this much work for each vertex and segment.
    fn charge(&mut self, work: u64) {
        self.sifter.work += work * self.problem.size() as u64;
    }

    fn affords_sifting(&self) -> bool {
        let size = self.problem.size();
        size < HUGE_FROM || self.budget.divided(size) >= WORK_OF_SIFTING
    }

    /// The share of the budget that is gone.
    fn spent(&self) -> f64 {
        self.sifter.work as f64 / self.budget.left().max(1) as f64
    }
}
