//! Keeps a drawing within a breadth, by pressing out the free room in its layers.

use crate::solve::simplex::Program;

/// What each step beyond the breadth costs: more than any pulls gain by it.
const OVERSTEP: i64 = 1 << 40;

/// Holds the two `walls` within `breadth` of each other, or as close as the order allows.
/// `values` become a start that does so already, since the simplex may have no budget.
pub(super) fn between(walls: [usize; 2], breadth: i64, program: &mut Program, values: &mut [i64]) {
    let ([left, right], count) = (walls, values.len());
    let feasible = "separations follow the order";
    let least = program.least_values(vec![0; count]).expect(feasible);
    let breadth = breadth.max(least[right]);
    program.prefer(left, right, breadth, 0, OVERSTEP);

    let (origin, natural) = (values[left], values[right] - values[left]);
    let scale = (breadth as f64 / natural.max(1) as f64).min(1.0);
    let most = program
        .greatest_values(vec![breadth; count])
        .expect(feasible);
    let scaled = |index: usize| ((values[index] - origin) as f64 * scale) as i64;
    let start: Vec<i64> = (0..count)
        .map(|index| scaled(index).clamp(least[index], most[index]))
        .collect();
    let raised = program.least_values(start.clone()).expect(feasible);
    let lowered = program.greatest_values(start).expect(feasible);
    for (value, (raised, lowered)) in values.iter_mut().zip(raised.into_iter().zip(lowered)) {
        *value = (raised + lowered).div_euclid(2);
    }
}
