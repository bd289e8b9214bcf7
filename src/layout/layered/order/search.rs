//! Spends a component's work budget on sweeps, sifting and fresh starts.

use super::count::Counter;
use super::problem::{Arrangement, CROSSING, DOWN, Problem, UP};
use super::sift::{Manner, Sifter};
use super::sort::Sorter;
use super::start::Starts;
use crate::diagram::options::Options;
use crate::random::seeded;

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name)
        .ok()
        .and_then(|v| v.parse().ok())
        .unwrap_or(default)
}

#[derive(Clone)]
struct Candidate {
    cost: i64,
    arrangement: Arrangement,
}

pub(super) fn best(problem: &Problem, options: &Options) -> Arrangement {
    let starts = Starts::new(problem);
    let mut searcher = Searcher::new(problem);
    let mut best = searcher.rate(starts.as_written(DOWN));
    if best.cost == 0 {
        return best.arrangement;
    }
    let budget = (options.effort * knob("B", 3000.0) * problem.size() as f64) as u64;
    best = searcher.improve(best, UP, budget);
    let written = best.arrangement.clone();
    let mut attempt = 0;
    while best.cost > 0 && searcher.sifter.work < budget {
        let start = match attempt {
            0 => starts.as_written(UP),
            _ => starts.shuffled(&mut seeded(options.seed, attempt)),
        };
        let start = searcher.rate(start);
        let candidate = searcher.improve(start, 1 - attempt as usize % 2, budget);
        if candidate.cost < best.cost {
            best = candidate;
        }
        attempt += 1;
    }
    if knob("V", 0.0) > 0.0 {
        eprintln!(
            "ORDER {} {} {} {}",
            best.cost / CROSSING,
            attempt,
            problem.size(),
            searcher.sifter.work
        );
    }
    searcher.face_like(best, &written)
}

struct Searcher<'a> {
    problem: &'a Problem,
    counter: Counter,
    sorter: Sorter<'a>,
    sifter: Sifter<'a>,
}

impl<'a> Searcher<'a> {
    fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            counter: Counter::default(),
            sorter: Sorter::new(problem),
            sifter: Sifter::new(problem),
        }
    }

    fn rate(&mut self, arrangement: Arrangement) -> Candidate {
        Candidate {
            cost: self.cost(&arrangement),
            arrangement,
        }
    }

    fn cost(&mut self, arrangement: &Arrangement) -> i64 {
        self.sifter.work += 3 * self.problem.size() as u64;
        self.counter.cost(self.problem, arrangement)
    }

    fn layers(&self, following: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.problem.layers();
        (0..count).map(move |step| {
            if following == UP {
                step
            } else {
                count - 1 - step
            }
        })
    }

    fn improve(&mut self, mut best: Candidate, mut following: usize, budget: u64) -> Candidate {
        let mut current = best.arrangement.clone();
        let (mut idle, mut round) = (0, 0);
        let (sweeps, sifts) = (knob("S", 2.0) as usize, knob("T", 2.0) as usize);
        let (strong, weak, reach, patience) = (
            knob("W1", 9.0) as i64,
            knob("W2", 7.0) as i64,
            knob("R", 30.0) as usize,
            knob("P", 4.0) as i64,
        );
        let median = knob("M", 0.0) as usize;
        while idle < sweeps && best.cost > 0 && (round < 2 || self.sifter.work < budget) {
            for layer in self.layers(following).skip(1) {
                self.sorter.follow(
                    &mut current,
                    layer,
                    following,
                    median == 1 || median == 2 && round % 4 < 2,
                );
            }
            self.sifter.work += 5 * self.problem.size() as u64;
            idle = if self.keep_if_better(&mut best, &current) {
                0
            } else {
                idle + 1
            };
            (following, round) = (1 - following, round + 1);
        }
        current.clone_from(&best.arrangement);
        (idle, round) = (0, 0);
        while idle < sifts && best.cost > 0 && (round < 2 || self.sifter.work < budget) {
            let mut weights = [weak; 2];
            weights[following] = strong;
            let manner = Manner {
                weights,
                reach,
                patience: patience * CROSSING * strong,
            };
            for layer in self.layers(following) {
                self.sifter.sift(&mut current, layer, manner);
            }
            idle = if self.keep_if_better(&mut best, &current) {
                0
            } else {
                idle + 1
            };
            (following, round) = (1 - following, round + 1);
        }
        best
    }

    fn keep_if_better(&mut self, best: &mut Candidate, current: &Arrangement) -> bool {
        let cost = self.cost(current);
        let better = cost < best.cost;
        if better {
            best.cost = cost;
            best.arrangement.clone_from(current);
        }
        better
    }

    /// Mirrors a candidate if that costs nothing and brings it closer to `model`.
    fn face_like(&mut self, candidate: Candidate, model: &Arrangement) -> Arrangement {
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
        if distance(&mirrored) < distance(&candidate.arrangement)
            && self.cost(&mirrored) <= candidate.cost
        {
            mirrored
        } else {
            candidate.arrangement
        }
    }
}
