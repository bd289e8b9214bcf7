//! Ports, which the paper does not have: an end that names a side is drawn towards it.

use super::Planarised;
use super::embedding::Owner;
use super::shape::{Shape, side_of};
use crate::geometry::Side;

/// The darts that may not take every side, with the sides that they may.
pub(super) struct Ports(Vec<(usize, [bool; 4])>);

impl Ports {
    pub(super) fn of(Planarised { structure, bundles, embedding }: Planarised) -> Self {
        let choices = |dart: usize| {
            let Owner::Bundle(bundle) = embedding.owner(dart) else {
                return None;
            };
            (bundles[bundle].ends_at(structure, embedding.origin(dart)))
                .map(|end| Side::ALL.map(|side| end.may_leave_by(side)))
                .find(|sides| sides.contains(&false))
        };
        let darts = embedding.darts().filter_map(|dart| Some((dart, choices(dart)?)));
        Self(darts.collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Turns a shape as a whole so that its ends are as near to their ports as can be.
    pub(super) fn turn_to_suit(&self, shape: &mut Shape) {
        let misfit = |&turn: &i64| -> i64 {
            let ports = self.0.iter();
            ports.map(|&(dart, sides)| detour(shape.directions[dart] + turn, sides).abs()).sum()
        };
        shape.turn((0..4).min_by_key(misfit).unwrap_or(0));
    }

    /// For each dart, the permitted direction that is nearest to the one it has.
    pub(super) fn nearest_directions(&self, shape: &Shape) -> impl Iterator<Item = (usize, i64)> {
        self.0.iter().map(|&(dart, sides)| {
            let direction = shape.directions[dart];
            (dart, direction + detour(direction, sides))
        })
    }
}

/// The least turn from a direction to one of some sides.
fn detour(direction: i64, sides: [bool; 4]) -> i64 {
    let fits = |turn: &i64| sides[side_of(direction + turn) as usize];
    [0, 1, -1, 2].into_iter().find(fits).unwrap_or(0)
}
