//! Narrows a drawing by pressing out the free room in its layers.

use super::FEASIBLE;
use crate::solve::simplex::{Program, Region};

/// What each unit beyond the breadth costs: more than any edges gain by it.
const OVERSTEP: i64 = 1 << 40;

/// Holds the two `sides` within `breadth` of each other, or as close as the order allows.
/// `values` become a start that does so already, since the simplex may have no budget.
pub(super) fn between(sides: [usize; 2], breadth: i64, program: &mut Program, values: &mut [i64]) {
    let ([left, right], count) = (sides, values.len());
    let region = Region::of(program);
    let least = region.least(vec![0; count]).expect(FEASIBLE);
    let breadth = breadth.max(least[right]);
    program.prefer(left, right, breadth, 0, OVERSTEP);

    let (origin, natural) = (values[left], values[right] - values[left]);
    let scale = (breadth as f64 / natural.max(1) as f64).min(1.0);
    let most = region.greatest(vec![breadth; count]).expect(FEASIBLE);
    let scaled = |index: usize| ((values[index] - origin) as f64 * scale) as i64;
    let start: Vec<i64> =
        (0..count).map(|index| scaled(index).clamp(least[index], most[index])).collect();
    values.copy_from_slice(&region.nearest(start).expect(FEASIBLE));
}

/// Halves the start's breadth for as long as that lowers its cost. Where many long edges cross,
/// keeping them all upright makes a drawing many times wider than it need be.
pub(super) fn while_it_pays([left, right]: [usize; 2], program: &Program, values: &mut Vec<i64>) {
    let region = Region::of(program);
    let least = region.least(vec![0; values.len()]).expect(FEASIBLE)[right];
    let mut cost = program.cost(values);
    while 2 * (values[right] - values[left]) > 3 * least {
        let halved =
            region.nearest(values.iter().map(|value| value / 2).collect()).expect(FEASIBLE);
        let lower = program.cost(&halved);
        if lower > cost - cost / 8 - 1 {
            return;
        }
        (*values, cost) = (halved, lower);
    }
}
