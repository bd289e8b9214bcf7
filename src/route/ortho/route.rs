//! An orthogonal route, as one number for each segment.

use super::plane::{
    Block, Coord, Dim, STEP, Span, X, Y, border, dim_of, fixed_point, pair, side_at,
};
use crate::geometry::{Point, Side};
use crate::model::EdgeId;

pub(super) const TAIL: usize = 0;
pub(super) const HEAD: usize = 1;

/// A side of a node or of a cluster.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NodeSide {
    /// An index into [`super::input::Input::bodies`].
    pub body: usize,
    pub side: Side,
}

impl NodeSide {
    /// Its place in a list that has four entries for each body.
    pub(super) fn index(self) -> usize {
        4 * self.body + self.side as usize
    }
}

/// The coordinates alternate between the dimensions. The first and last are the borders at which
/// the route ends. Each other one is that of a segment, which runs between its two neighbours.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct OrthoRoute<T = Coord> {
    pub edge: EdgeId,
    pub sides: [NodeSide; 2],
    pub coords: Vec<T>,
}

impl<T: Copy> OrthoRoute<T> {
    /// The dimension of `coords[index]`.
    pub(super) fn dim(&self, index: usize) -> Dim {
        (dim_of(self.sides[TAIL].side) + index) % 2
    }

    pub(super) fn segments(&self) -> std::ops::Range<usize> {
        1..self.coords.len() - 1
    }

    /// The index that lies `depth` places from an end: 0 is the border, and 1 the port's segment.
    pub(super) fn inward(&self, end: usize, depth: usize) -> usize {
        match end {
            TAIL => depth,
            _ => self.coords.len() - 1 - depth,
        }
    }

    pub(super) fn port(&self, end: usize) -> T {
        self.coords[self.inward(end, 1)]
    }

    pub(super) fn is_straight(&self) -> bool {
        self.coords.len() == 3
    }

    pub(super) fn is_loop(&self) -> bool {
        self.sides[TAIL].body == self.sides[HEAD].body
    }

    pub(super) fn reverse(&mut self) {
        self.sides.reverse();
        self.coords.reverse();
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = [T; 2]> {
        let pairs = self.coords.windows(2).enumerate();
        pairs.map(|(index, coords)| pair(self.dim(index), coords[0], coords[1]))
    }
}

impl OrthoRoute {
    /// The part of a polyline between the two bodies, if it leads from the one to the other.
    pub(super) fn along(
        edge: EdgeId,
        corners: impl Iterator<Item = [Coord; 2]>,
        bodies: [usize; 2],
        blocks: &[Block],
    ) -> Option<Self> {
        let mut corners = squared(corners);
        let mut sides = bodies.map(|body| NodeSide { body, side: Side::East });
        for node_side in &mut sides {
            node_side.side = cut_start(&mut corners, blocks[node_side.body])?;
            corners.reverse();
        }
        let first = dim_of(sides[TAIL].side);
        let further = corners.iter().enumerate();
        let further = further.map(|(index, corner)| corner[(first + index + 1) % 2]);
        let coords = [corners[0][first]].into_iter().chain(further).collect();
        Some(Self { edge, sides, coords })
    }

    /// The box of each segment, which has no breadth.
    pub(super) fn segment_blocks(&self) -> impl Iterator<Item = Block> {
        self.segments().map(|index| {
            let [from, at, to] = [index - 1, index, index + 1].map(|index| self.coords[index]);
            pair(self.dim(index), Span::around(at, 0), Span::between(from, to))
        })
    }

    pub(super) fn enters(&self, block: Block) -> bool {
        let inside = block.map(|span| span.widened(-STEP));
        self.segment_blocks().any(|segment| {
            [X, Y].iter().all(|&dim| segment[dim].overlap(inside[dim]).length() >= 0)
        })
    }

    pub(super) fn from_points(
        edge: EdgeId,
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
