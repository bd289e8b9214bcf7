//! Draws long edges back to their ends.
//!
//! Compaction can leave a bundle of them far beside the nodes. The simplex would fetch its edges
//! one by one, which in a large drawing takes more than its budget.

use crate::place::layered::hierarchy::{Hierarchy, Role};
use crate::place::layered::order::Order;
use crate::solve::simplex::Program;

/// The tightened start is taken if it costs less than this share of the first.
const CLEARLY_CHEAPER: f64 = 0.97;

/// `variable` gives each vertex its index in `values`.
pub(super) fn if_it_pays(
    hierarchy: &Hierarchy,
    order: &Order,
    gaps: &[i64],
    variable: &[usize],
    program: &Program,
    values: &mut Vec<i64>,
) {
    let x: Vec<i64> = variable.iter().map(|&index| values[index]).collect();
    let mut tight = values.clone();
    for (&index, x) in variable.iter().zip(tightened(hierarchy, order, gaps, &x)) {
        tight[index] = x;
    }
    if (program.cost(&tight) as f64) < CLEARLY_CHEAPER * program.cost(values) as f64 {
        *values = tight;
    }
}

/// Moves each dummy node and label in between the ends of its edge, as far as the other vertices
/// let it. Those stay where they are. `gaps` has each vertex's least distance from the one before it.
fn tightened(hierarchy: &Hierarchy, order: &Order, gaps: &[i64], x: &[i64]) -> Vec<i64> {
    let is_free =
        |&vertex: &usize| matches!(hierarchy.vertices[vertex].role, Role::Dummy | Role::Label);
    let mut wanted = x.to_vec();
    for path in &hierarchy.paths {
        let [top, bottom] = hierarchy.end_segments(path);
        let (from, to) = (x[top.upper], x[bottom.lower]);
        let passed = hierarchy.segments_of(path).iter().map(|&step| hierarchy.segments[step].lower);
        for vertex in passed.filter(is_free) {
            wanted[vertex] = x[vertex].clamp(from.min(to), from.max(to));
        }
    }
    let mut tight = x.to_vec();
    for layer in (0..hierarchy.layers()).map(|layer| &order.layers[layer]) {
        // First to the left and then to the right, each up to the neighbour that went before it.
        for (place, &vertex) in layer.iter().enumerate().filter(|&(_, &it)| wanted[it] < x[it]) {
            let least = place.checked_sub(1).map(|before| tight[layer[before]] + gaps[vertex]);
            tight[vertex] = wanted[vertex].max(least.unwrap_or(i64::MIN));
        }
        for (place, &vertex) in
            layer.iter().enumerate().rev().filter(|&(_, &it)| wanted[it] > x[it])
        {
            let most = layer.get(place + 1).map(|&after| tight[after] - gaps[after]);
            tight[vertex] = wanted[vertex].min(most.unwrap_or(i64::MAX));
        }
    }
    tight
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::place::layered::order::order;
    use crate::place::layered::{Settings, rank};
    use crate::testing::checked;

    #[test]
    fn a_stray_bundle_comes_back_to_the_nodes_and_keeps_its_gaps() {
        let (structure, _) = checked("digraph { a -> b -> c -> d; a -> d; a -> d; a -> d }", "");
        let hierarchy = Hierarchy::build(&structure, &rank(&structure));
        let order = order(&structure, &hierarchy, Settings::of(&structure.options));
        let spaced = |pitch: i64| -> Vec<i64> {
            let from_node = |vertex: usize| {
                let node = hierarchy.vertices[vertex].layer;
                pitch * (order.place[vertex] as i64 - order.place[node] as i64)
            };
            (0..hierarchy.vertices.len()).map(from_node).collect()
        };
        let gaps = vec![10; hierarchy.vertices.len()];
        assert_eq!(tightened(&hierarchy, &order, &gaps, &spaced(500)), spaced(10));
    }
}
