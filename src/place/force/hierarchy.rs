//! `mode=hier`: edges point downwards.
//!
//! As in Dwyer and Koren, "DiG-CoLa" (2005), stress is least among the placements that keep some
//! levels apart. Unlike there, the levels are the layered engine's ranks, and each is one line.

use super::STRESS_UP_TO;
use super::springs::Springs;
use super::stress::Stress;
use crate::geometry::{Point, Size};
use crate::model::structure::Structure;
use crate::place::layered;
use crate::random::Random;
use crate::sort::SortByNumber;

/// The distance between levels, as a share of an edge's length.
const LEVEL_GAP: f64 = 0.8;

/// Moves a placement of least stress onto levels. `room` is what each node takes up.
pub(super) fn level(
    part: &Structure,
    springs: &Springs,
    room: &[Size],
    points: &mut [Point],
    random: &mut Random,
) {
    let ranks = layered::rank(part);
    let mut nodes: Vec<(usize, usize)> = ranks.into_iter().zip(0..).collect();
    nodes.sort_unstable();
    let (mut y, mut reach_above) = (0.0, 0.0);
    for level in nodes.chunk_by(|a, b| a.0 == b.0) {
        let reach = level.iter().map(|&(_, node)| room[node].height / 2.0).fold(0.0, f64::max);
        y -= (LEVEL_GAP * springs.mean_length())
            .max(reach_above + reach + part.options.rank_gap / 2.0);
        level.iter().for_each(|&(_, node)| points[node].y = y);
        reach_above = reach;
    }
    if points.len() <= STRESS_UP_TO {
        let (pinned, reach) = (vec![false; points.len()], 3.0 * springs.mean_length());
        Stress::new(springs).along_x().descend(points, &pinned, reach, random);
    }
    for level in nodes.chunk_by_mut(|a, b| a.0 == b.0) {
        level.sort_by_number(|&(_, node)| points[node].x);
        let gap = |next: usize| room[level[next - 1].1].width.midpoint(room[level[next].1].width);
        // Midway between pushing all to the right and pushing all to the left.
        let mut right: Vec<f64> = level.iter().map(|&(_, node)| points[node].x).collect();
        let mut left = right.clone();
        for (next, back) in (1..level.len()).zip((1..level.len()).rev()) {
            right[next] = right[next].max(right[next - 1] + gap(next));
            left[back - 1] = left[back - 1].min(left[back] - gap(back));
        }
        for (index, &(_, node)) in level.iter().enumerate() {
            points[node].x = left[index].midpoint(right[index]);
        }
    }
}
