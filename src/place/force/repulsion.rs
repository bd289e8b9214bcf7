//! The push of all points on each, by a quadtree (Barnes and Hut 1986).
//!
//! Points that lie together share one walk of the tree (Barnes 1990). It yields a flat list of
//! masses, whose pushes are summed several at a time.

use std::ops::Range;

use crate::geometry::{Point, Rect, Vec2, extent_of};
use crate::parallel;

const DEPTH: u32 = 16;
/// A cell pushes as one from this many times its side.
const FAR: f64 = 1.0;
/// The most points that share a walk.
const GROUP: usize = 32;
const LANES: usize = 4;
const PARALLEL_FROM: usize = 1_000;
/// How many groups make one job.
const BATCH: usize = 16;

/// Cells are listed parents first.
struct Cell {
    centre: Point,
    count: f32,
    /// The square of the distance from which it pushes as one.
    far: f64,
    /// The first cell after those inside it.
    next: usize,
}

struct Tree {
    /// In Morton order, as are their `codes`.
    points: Vec<Point>,
    codes: Vec<u32>,
    side: f64,
    cells: Vec<Cell>,
    groups: Vec<Range<usize>>,
}

/// The push falls with the square of the distance, which crowds a drawing's rim less than the usual
/// first power (Hu 2005, section 3).
pub(super) fn repulsion(points: &[Point]) -> Vec<Vec2> {
    let extent = extent_of(points.iter().copied());
    let side = extent.size().max_side().max(1e-9);
    let keys = (0_u64..).zip(points).map(|(index, &point)| {
        let share = (point - extent.origin()) * (f64::from((1 << DEPTH) - 1) / side);
        u64::from(spread_bits(share.x as u16) | spread_bits(share.y as u16) << 1) << 32 | index
    });
    let mut keys: Vec<u64> = keys.collect();
    keys.sort_unstable();
    let order = || keys.iter().map(|&key| key as u32 as usize);
    let mut tree = Tree {
        points: order().map(|index| points[index]).collect(),
        codes: keys.iter().map(|key| (key >> 32) as u32).collect(),
        side,
        cells: Vec::with_capacity(2 * points.len()),
        groups: Vec::new(),
    };
    tree.add_cell(0..points.len(), false);

    let batches = tree.groups.chunks(BATCH);
    let in_order = parallel::map(points.len() >= PARALLEL_FROM, batches, |all| tree.pushes(all));
    let mut pushes = vec![Vec2::ZERO; points.len()];
    for (index, push) in order().zip(in_order.into_iter().flatten()) {
        pushes[index] = push;
    }
    pushes
}

/// Puts a zero between every two bits, for Morton order.
fn spread_bits(bits: u16) -> u32 {
    let masks = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
    let spread = |bits: u32, (shift, mask): (u32, u32)| (bits | bits << shift) & mask;
    masks.into_iter().fold(bits.into(), spread)
}

impl Tree {
    /// Adds the smallest cell around some points, and those inside it. Returns the sum of the
    /// points. It recurses at most `DEPTH` deep.
    fn add_cell(&mut self, members: Range<usize>, is_in_group: bool) -> Vec2 {
        let differing = self.codes[members.start] ^ self.codes[members.end - 1];
        let levels = (u32::BITS - differing.leading_zeros()).div_ceil(2);
        let is_small = members.len() <= GROUP || levels == 0;
        if is_small && !is_in_group {
            self.groups.push(members.clone());
        }
        let (own, count) = (self.cells.len(), members.len());
        self.cells.push(Cell { centre: Point::ZERO, count: count as f32, far: -1.0, next: 0 });
        let mut sum = Vec2::ZERO;
        if let Some(below) = levels.checked_sub(1) {
            let far = FAR * self.side / f64::from(1 << (DEPTH - levels));
            self.cells[own].far = far * far;
            let mut start = members.start;
            while start < members.end {
                let codes = &self.codes[start..members.end];
                let is_in_quarter = |code: &u32| (code ^ codes[0]) >> (2 * below) == 0;
                let end = start + codes.partition_point(is_in_quarter);
                sum += self.add_cell(start..end, is_small);
                start = end;
            }
        } else {
            sum = self.points[members].iter().map(|point| point.to_vec2()).sum();
        }
        (self.cells[own].centre, self.cells[own].next) =
            ((sum / count as f64).to_point(), self.cells.len());
        sum
    }

    /// The push on each point of some groups.
    fn pushes(&self, groups: &[Range<usize>]) -> Vec<Vec2> {
        let (mut pushes, mut masses) = (Vec::new(), Masses::default());
        for group in groups {
            let points = &self.points[group.clone()];
            self.gather(extent_of(points.iter().copied()), &mut masses);
            pushes.extend(points.iter().map(|&point| masses.push_on(point)));
        }
        pushes
    }

    /// Lists the largest cells that are far from all of `extent`.
    fn gather(&self, extent: Rect, masses: &mut Masses) {
        let (middle, half) = (extent.center(), extent.size() / 2.0);
        masses.clear(middle);
        let mut index = 0;
        while let Some(cell) = self.cells.get(index) {
            let away = cell.centre - middle;
            let gap = Vec2::new(away.x.abs() - half.width, away.y.abs() - half.height);
            if Vec2::new(gap.x.max(0.0), gap.y.max(0.0)).hypot2() > cell.far {
                masses.add(cell.centre, cell.count);
                index = cell.next;
            } else {
                index += 1;
            }
        }
    }
}

/// What pushes on a group. Places count from an origin nearby, so single precision is enough.
#[derive(Default)]
struct Masses {
    origin: Point,
    blocks: Vec<Block>,
    len: usize,
}

#[derive(Default)]
struct Block {
    xs: [f32; LANES],
    ys: [f32; LANES],
    counts: [f32; LANES],
}

impl Masses {
    fn clear(&mut self, origin: Point) {
        (self.origin, self.len) = (origin, 0);
        self.blocks.clear();
    }

    #[inline]
    fn add(&mut self, at: Point, count: f32) {
        let (block, lane) = (self.len / LANES, self.len % LANES);
        if lane == 0 {
            self.blocks.push(Block::default());
        }
        let Block { xs, ys, counts } = &mut self.blocks[block];
        (xs[lane], ys[lane]) = ((at.x - self.origin.x) as f32, (at.y - self.origin.y) as f32);
        counts[lane] = count;
        self.len += 1;
    }

    fn push_on(&self, point: Point) -> Vec2 {
        let (x, y) = ((point.x - self.origin.x) as f32, (point.y - self.origin.y) as f32);
        let [across, up] = self.pushes_by_lane(x, y);
        Vec2::new(across.iter().sum::<f32>().into(), up.iter().sum::<f32>().into())
    }

    /// A function of its own, in which the compiler computes the lanes side by side.
    #[inline(never)]
    fn pushes_by_lane(&self, x: f32, y: f32) -> [[f32; LANES]; 2] {
        let (mut across, mut up) = ([0.0; LANES], [0.0; LANES]);
        for Block { xs, ys, counts } in &self.blocks {
            for lane in 0..LANES {
                let (dx, dy) = (x - xs[lane], y - ys[lane]);
                let square = dx * dx + dy * dy;
                // The added constant keeps two points that nearly coincide from outweighing all others.
                let strength = counts[lane] / (square * square.sqrt() + 100.0);
                across[lane] += dx * strength;
                up[lane] += dy * strength;
            }
        }
        [across, up]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::place::force::stress::jitter;
    use crate::random::seeded;

    #[test]
    fn pushes_are_close_to_the_sums_over_all_pairs() {
        for count in [1, 5, 40, 1500] {
            let random = &mut seeded(count, 0);
            let mut points: Vec<_> =
                (0..count).map(|_| (jitter(random) * 3000.0).to_point()).collect();
            points.extend([points[0]; 40]);
            let (mut error, mut total) = (0.0, 0.0);
            for (&point, push) in points.iter().zip(repulsion(&points)) {
                let ways = points.iter().map(|&other| point - other);
                let exact: Vec2 = ways.map(|way| way / (way.hypot().powi(3) + 100.0)).sum();
                error += (push - exact).hypot();
                total += exact.hypot();
            }
            assert!(error <= 0.1 * total + 1e-9, "{count}: {error} of {total}");
        }
    }
}
