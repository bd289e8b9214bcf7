//! The push of all points on each, by a quadtree (Barnes and Hut 1986).

use crate::geometry::{Point, Vec2, extent_of};
use crate::parallel;

const DEPTH: u32 = 24;
/// A cell pushes as one from this many times its side.
const FAR: f64 = 1.0;
const PARALLEL_FROM: usize = 4_000;

/// Cells are listed parents first.
struct Cell {
    centre: Point,
    count: f64,
    /// The square of the distance from which it pushes as one.
    far: f64,
    /// The first cell after those inside it.
    next: usize,
}

/// The push falls with the square of the distance, which crowds a drawing's rim less than the usual
/// first power (Hu 2005, section 3).
pub(super) fn repulsion(points: &[Point]) -> Vec<Vec2> {
    let extent = extent_of(points.iter().copied());
    let side = extent.size().max_side().max(1e-9);
    let code = |point: Point| {
        let share = (point - extent.origin()) / side * f64::from((1 << DEPTH) - 1);
        spread_bits(share.x as u32) | spread_bits(share.y as u32) << 1
    };
    let mut sorted: Vec<(u64, usize)> = points.iter().map(|&p| code(p)).zip(0..).collect();
    sorted.sort_unstable();
    let mut cells = Vec::with_capacity(2 * points.len());
    add_cell(&sorted, points, side, &mut cells);

    let push = |&(_, index): &(u64, usize)| push_on(points[index], &cells);
    let in_order = parallel::map(points.len() >= PARALLEL_FROM, &sorted, push);
    let mut pushes = vec![Vec2::ZERO; points.len()];
    for (&(_, index), push) in sorted.iter().zip(in_order) {
        pushes[index] = push;
    }
    pushes
}

/// Puts a zero between every two bits, for Morton order.
fn spread_bits(bits: u32) -> u64 {
    let masks = [
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    let spread = |bits: u64, (shift, mask): (u32, u64)| (bits | bits << shift) & mask;
    masks.into_iter().fold(bits.into(), spread)
}

/// Adds the smallest cell around some points, and those inside it. It recurses at most `DEPTH` deep.
fn add_cell(members: &[(u64, usize)], points: &[Point], whole_side: f64, cells: &mut Vec<Cell>) {
    let differing = members[0].0 ^ members[members.len() - 1].0;
    let levels = (u64::BITS - differing.leading_zeros()).div_ceil(2);
    let side = whole_side / f64::from(1 << (DEPTH - levels));
    let sum: Vec2 = members.iter().map(|&(_, i)| points[i].to_vec2()).sum();
    let own = cells.len();
    cells.push(Cell {
        centre: (sum / members.len() as f64).to_point(),
        count: members.len() as f64,
        far: FAR * FAR * side * side,
        next: 0,
    });
    if let Some(below) = levels.checked_sub(1) {
        for quarter in members.chunk_by(|a, b| a.0 >> (2 * below) == b.0 >> (2 * below)) {
            add_cell(quarter, points, whole_side, cells);
        }
    }
    cells[own].next = cells.len();
}

fn push_on(point: Point, cells: &[Cell]) -> Vec2 {
    let (mut push, mut index) = (Vec2::ZERO, 0);
    while let Some(cell) = cells.get(index) {
        let away = point - cell.centre;
        let square = away.hypot2();
        if square > cell.far {
            // The added constant keeps two points that nearly coincide from outweighing all others.
            push += away * (cell.count / (square * square.sqrt() + 100.0));
            index = cell.next;
        } else {
            index += 1;
        }
    }
    push
}
