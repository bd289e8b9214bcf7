//! An orthogonal route, as one number for each segment.

use super::plane::{Block, Coord, Dim, STEP, X, Y, border, dim_of, fixed_point, pair, side_at};
use crate::geometry::{Point, Side};

pub(super) const TAIL: usize = 0;
pub(super) const HEAD: usize = 1;

/// A side of a node or of a cluster.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Dock {
    /// An index into [`super::site::Site::bodies`].
    pub body: usize,
    pub side: Side,
}

impl Dock {
    /// Its place in a list that has four entries for each body.
    pub(super) fn index(self) -> usize {
        4 * self.body + self.side as usize
    }
}

/// Stops alternate between the dimensions. The first and last are the borders at which the wire
/// ends. Every other one is a segment, which runs from the stop before it to the stop after it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Wire<T = Coord> {
    pub edge: usize,
    pub docks: [Dock; 2],
    pub stops: Vec<T>,
}

impl<T: Copy> Wire<T> {
    /// The dimension in which a stop is a coordinate.
    pub(super) fn dim(&self, index: usize) -> Dim {
        (dim_of(self.docks[TAIL].side) + index) % 2
    }

    pub(super) fn segments(&self) -> std::ops::Range<usize> {
        1..self.stops.len() - 1
    }

    /// The index of the stop that lies `depth` stops from an end; 1 is the port's segment.
    pub(super) fn inward(&self, end: usize, depth: usize) -> usize {
        match end {
            TAIL => depth,
            _ => self.stops.len() - 1 - depth,
        }
    }

    pub(super) fn port(&self, end: usize) -> T {
        self.stops[self.inward(end, 1)]
    }

    pub(super) fn is_straight(&self) -> bool {
        self.stops.len() == 3
    }

    pub(super) fn reverse(&mut self) {
        self.docks.reverse();
        self.stops.reverse();
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = [T; 2]> {
        let pairs = self.stops.windows(2).enumerate();
        pairs.map(|(index, stops)| pair(self.dim(index), stops[0], stops[1]))
    }
}

impl Wire {
    /// The part of a polyline between the two bodies, if it leads from the one to the other.
    pub(super) fn along(
        edge: usize,
        corners: impl Iterator<Item = [Coord; 2]>,
        bodies: [usize; 2],
        blocks: &[Block],
    ) -> Option<Self> {
        let mut corners = squared(corners);
        let mut docks = bodies.map(|body| Dock { body, side: Side::East });
        for dock in &mut docks {
            dock.side = cut_start(&mut corners, blocks[dock.body])?;
            corners.reverse();
        }
        let first = dim_of(docks[TAIL].side);
        let further = corners.iter().enumerate();
        let further = further.map(|(index, corner)| corner[(first + index + 1) % 2]);
        let stops = [corners[0][first]].into_iter().chain(further).collect();
        Some(Self { edge, docks, stops })
    }

    pub(super) fn from_points(
        edge: usize,
        corners: &[Point],
        bodies: [usize; 2],
        blocks: &[Block],
    ) -> Option<Self> {
        let corners = corners.iter().copied().map(fixed_point);
        Self::along(edge, corners, bodies, blocks)
    }
}

/// The same way with a turn at every corner. Slants become steps, and rounding errors vanish.
fn squared(corners: impl Iterator<Item = [Coord; 2]>) -> Vec<[Coord; 2]> {
    let mut kept: Vec<[Coord; 2]> = Vec::new();
    for corner in corners {
        let Some(mut next) = kept.last().copied() else {
            kept.push(corner);
            continue;
        };
        let slants = next[X] != corner[X] && next[Y] != corner[Y];
        for dim in [X, Y] {
            if slants && (next[dim] - corner[dim]).abs() <= 2 * STEP {
                continue;
            }
            next[dim] = corner[dim];
            if matches!(kept[..], [.., a, b] if a[1 - dim] == b[1 - dim]) {
                kept.pop();
            }
            if kept.last() != Some(&next) {
                kept.push(next);
            }
        }
    }
    kept
}

/// Makes a polyline start where it first leaves a box, and returns the side.
fn cut_start(corners: &mut Vec<[Coord; 2]>, block: Block) -> Option<Side> {
    let is_outside = |corner: &[Coord; 2]| {
        [X, Y].into_iter().any(|dim| !block[dim].widened(2 * STEP).contains(corner[dim]))
    };
    let outside = 1 + corners.iter().skip(1).position(is_outside)?;
    corners.drain(..outside - 1);
    let dim = usize::from(corners[0][X] == corners[1][X]);
    let side = side_at(dim, corners[1][dim] > corners[0][dim]);
    corners[0][dim] = border(block, side);
    let meets = block[1 - dim].widened(2 * STEP).contains(corners[0][1 - dim]);
    let leads_out = (corners[1][dim] > corners[0][dim]) == (side == side_at(dim, true));
    (meets && leads_out && corners[0] != corners[1]).then_some(side)
}
