//! Random cells that may suit an item. The odds were tuned on the rome and zoo graphs.
//!
//! A cell lies in line with one neighbour that has a place, or with two, or else near the item's own.
//! The choices are looked up in tables, since a branch on chance is mispredicted half the time.

use rand::Rng;

use super::estimate::Estimate;
use super::graph::Neighbour;
use super::raster::{Cell, per_axis};
use crate::random::Random;

/// For each axis, where the item stands if it is level with some patch, and the last places
/// before and after that which share a line with it, as `[before, level, after]`.
type Anchor = [[i32; 3]; 2];

/// For each axis: which anchor to start from, of the item's own and two neighbours', and how far to go.
type Recipe = [(u8, i8); 2];

const NEAR: usize = 0;
const BESIDE: usize = 1;
const BETWEEN: usize = 2;
/// The kinds of recipe, for an item with no, one or more neighbours in place.
const KINDS: [[usize; 4]; 3] =
    [[NEAR; 4], [NEAR, BESIDE, BESIDE, BESIDE], [NEAR, BETWEEN, BESIDE, BESIDE]];

static RECIPES: [[Recipe; 256]; 3] = {
    const JITTER: [i8; 8] = [-2, -1, -1, 0, 0, 1, 1, 2];
    const ALONG: [i8; 8] = [1, 1, 1, 1, 2, 2, 3, 4];
    const ASIDE: [i8; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, 1];
    let mut recipes = [[[(0, 0); 2]; 256]; 3];
    let mut bits = 0;
    while bits < 256 {
        let (axis, sign, aside) = (bits % 2, (bits & 2) as i8 - 1, (1, ASIDE[bits / 16]));
        recipes[NEAR][bits] = [(0, JITTER[bits % 8]), (0, JITTER[bits / 32])];
        recipes[BESIDE][bits] = [aside; 2];
        recipes[BESIDE][bits][axis] = (1, sign * ALONG[bits / 4 % 8]);
        recipes[BETWEEN][bits] = [aside; 2];
        recipes[BETWEEN][bits][axis] = (2, 0);
        bits += 1;
    }
    recipes
};

#[derive(Default)]
pub(super) struct Candidates {
    /// The item's own, and then those of its neighbours that have a place.
    anchors: Vec<Anchor>,
}

impl Candidates {
    #[inline]
    pub(super) fn draw<const COUNT: usize>(
        &mut self,
        placed: &Estimate,
        item: usize,
        neighbours: &[Neighbour],
        random: &mut Random,
    ) -> [Cell; COUNT] {
        let (own, shares) = (placed.patch(item), random.next_u32().to_le_bytes());
        self.anchors.clear();
        self.anchors.push(per_axis(|axis| [own.at[axis]; 3]));
        for neighbour in neighbours.iter().filter(|other| placed.is_standing(other.item)) {
            let other = placed.patch(neighbour.item);
            self.anchors.push(per_axis(|axis| {
                let spare = other.span[axis] - own.span[axis];
                let shift = spare.min(0) + ((i32::from(shares[axis]) * (spare.abs() + 1)) >> 8);
                [other.at[axis] - own.span[axis] + 1, other.at[axis] + shift, other.end(axis) - 1]
            }));
        }
        let count = self.anchors.len() - 1;
        let mut cells = [[0; 2]; COUNT];
        for cell in &mut cells {
            // Each choice takes a byte of one random number.
            let bytes = random.next_u32().to_le_bytes();
            let byte = |index: usize| usize::from(bytes[index]);
            let first = byte(0) * count / 256;
            let second = byte(1) * count.saturating_sub(1) / 256;
            let sources = [0, 1 + first, 1 + second + usize::from(second >= first)];
            let recipe = RECIPES[KINDS[count.min(2)][byte(2) % 4]][byte(3)];
            *cell = per_axis(|axis| {
                let (source, steps) = recipe[axis];
                let anchor = &self.anchors[sources[usize::from(source)]];
                anchor[axis][(steps.signum() + 1) as usize] + i32::from(steps)
            });
        }
        cells
    }
}
