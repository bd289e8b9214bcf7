use rand::RngExt;
use rand::seq::SliceRandom;

use super::*;
use crate::random::{Random, seeded};

fn random_constraints(count: usize, wanted: usize, random: &mut Random) -> Vec<Separation> {
    let mut order: Vec<usize> = (0..count).collect();
    order.shuffle(random);
    let mut draw = || {
        let right = random.random_range(1..count);
        Separation {
            left: order[random.random_range(0..right)],
            right: order[right],
            gap: f64::from(random.random_range(0..5)),
        }
    };
    (0..wanted).map(|_| draw()).collect()
}

fn holds(constraints: &[Separation], x: &[f64]) -> bool {
    (constraints.iter()).all(|c| x[c.right] - x[c.left] >= c.gap - 1e-6)
}

fn displacement(desired: &[f64], weights: &[f64], x: &[f64]) -> f64 {
    let terms = desired.iter().zip(weights).zip(x);
    terms.map(|((d, w), x)| w * (x - d) * (x - d)).sum()
}

/// Tries every set of tight constraints.
fn least_displacement(desired: &[f64], weights: &[f64], constraints: &[Separation]) -> f64 {
    let count = desired.len();
    let with_tight = |set: u32| {
        let mut group: Vec<usize> = (0..count).collect();
        let mut x = vec![0.0; count];
        for (_, c) in (constraints.iter().enumerate()).filter(|(bit, _)| set >> bit & 1 == 1) {
            let (joined, shift) = (group[c.right], x[c.left] + c.gap - x[c.right]);
            for v in (0..count).filter(|&v| group[v] == joined).collect::<Vec<_>>() {
                x[v] += shift;
                group[v] = group[c.left];
            }
        }
        let place = |v: usize| {
            let mates = || (0..count).filter(|&u| group[u] == group[v]);
            let moment: f64 = mates().map(|u| weights[u] * (desired[u] - x[u])).sum();
            x[v] + moment / mates().map(|u| weights[u]).sum::<f64>()
        };
        (0..count).map(place).collect::<Vec<f64>>()
    };
    let feasible = (0..1 << constraints.len()).map(with_tight).filter(|x| holds(constraints, x));
    feasible.map(|x| displacement(desired, weights, &x)).fold(f64::INFINITY, f64::min)
}

#[test]
fn projection_matches_brute_force() {
    for seed in 0..400 {
        let random = &mut seeded(seed, 0);
        let count = random.random_range(2..8);
        let constraints = random_constraints(count, random.random_range(0..10), random);
        let desired: Vec<f64> = (0..count).map(|_| random.random_range(0.0..6.0)).collect();
        let weights: Vec<f64> = (0..count).map(|_| random.random_range(0.2..5.0)).collect();
        let x = project(&desired, &weights, &constraints);
        assert!(holds(&constraints, &x), "seed {seed}");
        let least = least_displacement(&desired, &weights, &constraints);
        let found = displacement(&desired, &weights, &x);
        assert!(found < least + 1e-5, "seed {seed}: {found} for {least}");
    }
}

#[test]
fn a_large_tangle_is_feasible() {
    let random = &mut seeded(1, 0);
    let constraints = random_constraints(2000, 8000, random);
    let x = project(&[0.0; 2000], &[1.0; 2000], &constraints);
    assert!(holds(&constraints, &x));
}

#[test]
fn contraction_matches_a_search_of_all_half_steps() {
    for seed in 0..60 {
        let random = &mut seeded(seed, 1);
        let constraints = random_constraints(4, 3, random);
        let as_spring = |pair: &Separation| Spring {
            from: pair.left,
            to: pair.right,
            rest: pair.gap / 4.0,
            weight: 1.0 + pair.gap,
        };
        let pairs = random_constraints(4, 5, random);
        let springs: Vec<Spring> = pairs.iter().map(as_spring).collect();
        let cost = |x: &[f64]| -> f64 {
            let term = |s: &Spring| s.weight * (x[s.to] - x[s.from] - s.rest).powi(2);
            springs.iter().map(term).sum()
        };
        let digit = |code: i32| f64::from(code % 49 - 24) / 2.0;
        let least = (0..49 * 49 * 49)
            .map(|code| [0.0, digit(code), digit(code / 49), digit(code / 49 / 49)])
            .filter(|x| holds(&constraints, x))
            .map(|x| cost(&x))
            .fold(f64::INFINITY, f64::min);
        let x = contract(&[9.0, -7.0, 3.0, 0.0], &springs, &constraints, 500);
        assert!(holds(&constraints, &x), "seed {seed}");
        assert!(cost(&x) < least + 1e-3, "seed {seed}");
    }
}
