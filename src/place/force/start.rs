//! A plain force placement, from which other engines start.

use super::springs::Springs;
use super::{pivots, stress::Stress};
use crate::geometry::{Point, Size};
use crate::place::components;
use crate::random::Random;

/// Up to this many nodes, every pair has a term of its own.
const FULL_STRESS_UP_TO: usize = 250;

/// Points whose distances follow those in the graph, with edges about 1 long and at no particular
/// rotation. Loops and parallel edges are ignored, and components lie apart.
pub(crate) fn place(
    node_count: usize,
    edges: &[(usize, usize)],
    random: &mut Random,
) -> Vec<Point> {
    let sizes = vec![Size::ZERO; node_count];
    components::place_apart(&sizes, edges, 1.0, 1.0, |members, edges| {
        place_connected(&Springs::unit(members.len(), edges), random)
    })
}

fn place_connected(springs: &Springs, random: &mut Random) -> Vec<Point> {
    if springs.node_count() <= FULL_STRESS_UP_TO {
        Stress::new(springs).rough().place(random)
    } else {
        pivots::place(springs, random)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::seeded;

    #[test]
    fn grids_unfold_without_a_twist() {
        for (columns, rows) in [(8, 8), (60, 25)] {
            let count = columns * rows;
            let across = (0..count).filter(|n| n % columns > 0).map(|n| (n - 1, n));
            let down = (columns..count).map(|n| (n - columns, n));
            let edges: Vec<_> = across.chain(down).collect();
            let at = place(count, &edges, &mut seeded(1, 0));
            let turns: Vec<f64> = (columns..count)
                .filter(|n| n % columns > 0)
                .map(|n| (at[n - 1] - at[n]).cross(at[n - columns] - at[n]))
                .collect();
            let cell_areas = turns.iter().map(|turn| turn * turns[0].signum());
            for area in cell_areas {
                assert!((0.5..2.5).contains(&area), "{area}");
            }
        }
    }

    #[test]
    fn paths_stars_and_lone_nodes_get_finite_places() {
        let path = (1..400).map(|n| (n - 1, n));
        let star = (401..800).map(|n| (400, n));
        let edges: Vec<_> = path.chain(star).chain([(800, 800)]).collect();
        let at = place(803, &edges, &mut seeded(1, 0));
        assert!(at.iter().all(|point| point.is_finite()));
        assert!(at[0].distance(at[399]) > 350.0);
        assert!(at[801].distance(at[802]) >= 0.99);
    }
}
