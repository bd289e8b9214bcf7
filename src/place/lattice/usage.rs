//! What stands in one cell and passes through it, and what one more edge pays there.

use super::pattern::Visit;

pub(super) const VACANT: u32 = u32::MAX;
/// The unit of cost: an edge of weight 1 and the length of one square cell.
pub(super) const STEP: i64 = 128;
/// Tuned on the rome and zoo graphs.
const CROSSING: i64 = 7 * STEP;
/// Two legs that overlap head on cross about half the time, and do so over two cells or more.
const OVERLAP: i64 = CROSSING / 3;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct CellUse {
    pub occupant: u32,
    /// What an edge pays to get round the occupant.
    pub detour: i32,
    /// The edges that pass along each axis.
    passing: [i32; 2],
    /// The legs of L shapes that pass, by their heading away from their item.
    legs: [i32; 4],
    /// The legs that end in a corner here, likewise.
    corners: [i32; 4],
}

impl CellUse {
    pub(super) fn vacant() -> Self {
        Self { occupant: VACANT, ..Self::default() }
    }

    /// How many edges an item here would obstruct.
    #[inline]
    pub(super) fn traffic(&self) -> i64 {
        i64::from(self.passing[0] + self.passing[1] + self.corners[0] + self.corners[1])
    }

    /// What a visit pays for the occupant and for the edges that it meets.
    #[inline]
    pub(super) fn price(&self, visit: Visit) -> i64 {
        let Self { passing, legs, corners, .. } = self;
        let (crossings, overlaps) = match visit {
            Visit::Straight { axis } => (passing[1 - axis], 0),
            Visit::Leg { heading } => {
                (passing[1 - heading / 2], legs[heading ^ 1] + corners[heading ^ 1])
            }
            Visit::Corner { headings: [a, b] } => (0, legs[a ^ 1] + legs[b ^ 1]),
        };
        i64::from(self.detour) + CROSSING * i64::from(crossings) + OVERLAP * i64::from(overlaps)
    }

    /// Counts a visit by so many lines, or with a negative number takes it back.
    #[inline]
    pub(super) fn count(&mut self, visit: Visit, lines: i32) {
        match visit {
            Visit::Straight { axis } => self.passing[axis] += lines,
            Visit::Leg { heading } => {
                self.passing[heading / 2] += lines;
                self.legs[heading] += lines;
            }
            Visit::Corner { headings } => headings.iter().for_each(|&to| self.corners[to] += lines),
        }
    }
}
