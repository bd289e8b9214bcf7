use minilp::{ComparisonOp, OptimizationDirection, Problem};
use rand::RngExt;

use super::*;

fn random_program(seed: u64) -> (Program, Vec<i64>) {
    let mut random = crate::random::seeded(seed, 0);
    let count = random.random_range(2..25_u32) as usize;
    let mut program = Program::new(count);
    for _ in 0..random.random_range(1..3 * count) {
        let (a, b) = (random.random_range(0..count), random.random_range(0..count));
        let (gap, weight) = (random.random_range(-3..8), random.random_range(0..5));
        match random.random_range(0..20) {
            _ if a == b => {}
            0 => {
                program.separate(a, b, gap);
                program.separate(b, a, -gap);
            }
            1 => program.separate(a, b, -gap - 10),
            2..5 => program.prefer(a, b, gap, weight, 2),
            5..12 => program.align(a, b, gap, weight),
            _ => program.pull(a.min(b), a.max(b), gap, weight),
        }
    }
    (program, (0..count).map(|_| random.random_range(0..6)).collect())
}

/// `None` if a constraint is broken.
fn cost(program: &Program, values: &[i64]) -> Option<i64> {
    let price = |arc: &Arc| match arc.excess(values) {
        0 => Some(0),
        excess @ ..0 => (arc.below != -WALL).then(|| excess * arc.below),
        excess => Some(excess * arc.above),
    };
    program.arcs.iter().map(price).sum()
}

fn least_cost_by_general_solver(program: &Program) -> Option<i64> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let x: Vec<_> = (0..program.variables).map(|_| problem.add_var(0.0, (0.0, 1e4))).collect();
    for arc in &program.arcs {
        let [short, long] = [-arc.below, arc.above].map(|slope| match slope {
            WALL => problem.add_var(0.0, (0.0, 0.0)),
            _ => problem.add_var(slope as f64, (0.0, f64::INFINITY)),
        });
        let terms =
            [(x[arc.to as usize], 1.0), (x[arc.from as usize], -1.0), (short, 1.0), (long, -1.0)];
        problem.add_constraint(terms, ComparisonOp::Eq, arc.gap as f64);
    }
    problem.solve().ok().map(|solution| solution.objective().round() as i64)
}

#[test]
fn reaches_the_optimum_of_a_general_solver() {
    for seed in 0..1000 {
        let (program, start) = random_program(seed);
        let least = least_cost_by_general_solver(&program);
        for ties in [Ties::Stay, Ties::Centre] {
            let solution = program.solve(start.clone(), Budget::of(10_000_000), ties).ok();
            assert_eq!(
                solution.map(|values| cost(&program, &values).unwrap()),
                least,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_spent_budget_leaves_feasible_values_that_are_no_worse() {
    for seed in 0..300 {
        let (program, start) = random_program(seed);
        if let Ok(start) = program.least_values(start) {
            let values = program.solve(start.clone(), Budget::of(seed), Ties::Centre).unwrap();
            assert!(cost(&program, &values).unwrap() <= cost(&program, &start).unwrap());
        }
    }
}

#[test]
fn a_tie_is_centred_only_on_request() {
    let mut program = Program::new(3);
    program.separate(0, 1, 10);
    program.align(2, 0, 0, 1);
    program.align(2, 1, 0, 1);
    assert_eq!(program.solve(vec![0, 10, 0], Budget::of(1000), Ties::Stay), Ok(vec![0, 10, 0]));
    let centred = program.solve(vec![0, 10, 0], Budget::of(1000), Ties::Centre).unwrap();
    assert_eq!([centred[2] - centred[0], centred[1] - centred[2]], [5, 5]);
}
