//! Random cells that may suit an item. The odds were tuned on the rome and zoo graphs.

use rand::Rng;

use super::estimate::Estimate;
use super::graph::Neighbour;
use super::raster::{Cell, per_axis};
use crate::random::Random;

/// A cell in line with one neighbour that has a place, or with two, or else near the item's own.
pub(super) fn draw(
    placed: &Estimate,
    item: usize,
    neighbours: &[Neighbour],
    random: &mut Random,
) -> Cell {
    // Each choice takes a byte of one random number.
    let [kind, first, second, side, gap, dx, dy, _] = random.next_u64().to_le_bytes();
    let jitter = |byte: u8| [-2, -1, -1, 0, 0, 1, 1, 2][usize::from(byte % 8)];
    let neighbour = |byte: u8| {
        let other = neighbours.get(usize::from(byte) * neighbours.len() / 256)?.item;
        placed.is_standing(other).then(|| placed.patch(other))
    };
    let (stays_near, joins_two, leaves_line) = (kind % 4 == 0, kind % 4 == 1, kind < 48);
    let own = placed.patch(item);
    let Some(anchor) = neighbour(first).or_else(|| neighbour(first ^ 128)).filter(|_| !stays_near)
    else {
        return [own.at[0] + jitter(dx), own.at[1] + jitter(dy)];
    };
    // Start within the rows and columns of the anchor, and leave it along one axis.
    let mut at = per_axis(|axis| {
        let spare = anchor.span[axis] - own.span[axis];
        anchor.at[axis] + spare.min(0) + i32::from([dx, dy][axis]) * (spare.abs() + 1) / 256
    });
    let (axis, gap) = (usize::from(side % 2), [0, 0, 0, 0, 1, 1, 2, 3][usize::from(gap % 8)]);
    at[axis] = match neighbour(second) {
        Some(other) if joins_two && other != anchor => other.at[axis],
        _ if side < 128 => anchor.end(axis) + gap,
        _ => anchor.at[axis] - own.span[axis] - gap,
    };
    if leaves_line {
        at[1 - axis] += jitter(second);
    }
    at
}
