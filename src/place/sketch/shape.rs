//! An orthogonal shape: a side for every end and the bends of every edge (Brandes et al., section 2.1).

use super::embedding::{Embedding, Owner, twin};
use super::winding::angle;
use crate::geometry::Side;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Shape {
    /// For each dart, in quarter turns from east.
    pub directions: Vec<i64>,
    /// For each edge, along its even dart: 1 turns left and -1 right.
    pub bends: Vec<Vec<i64>>,
    /// For each dart: its first bend if that pays for a 0° angle (a vertex bend), else 0.
    pub vertex_bends: Vec<i64>,
}

pub(super) fn side_of(direction: i64) -> Side {
    Side::East.turned((direction % 4) as i32)
}

impl Shape {
    pub(super) fn bends_for(turn: i64) -> impl Iterator<Item = i64> {
        std::iter::repeat_n(turn.signum(), turn.unsigned_abs() as usize)
    }

    pub(super) fn side(&self, dart: usize) -> Side {
        side_of(self.directions[dart])
    }

    /// Turns the whole shape counterclockwise.
    pub(super) fn turn(&mut self, quarters: i64) {
        self.directions.iter_mut().for_each(|to| *to += quarters);
    }

    /// The way a dart turns first, or 0 if it runs straight.
    pub(super) fn first_bend(&self, dart: usize) -> i64 {
        let bends = &self.bends[dart / 2];
        match dart % 2 {
            0 => bends.first().copied().unwrap_or(0),
            _ => -bends.last().unwrap_or(&0),
        }
    }

    /// The darts of a vertex, side by side. Those of one side are in counterclockwise order.
    pub(super) fn darts_by_side(&self, embedding: &Embedding, vertex: usize) -> Vec<Vec<usize>> {
        let mut darts: Vec<usize> = embedding.around(vertex).collect();
        let is_apart = |dart: usize| angle(embedding, &self.directions, dart) > 0;
        let start = darts.iter().position(|&dart| is_apart(embedding.previous(dart)));
        darts.rotate_left(start.unwrap_or(0));
        let darts_by_side = darts.split_inclusive(|&dart| is_apart(dart));
        darts_by_side.map(<[usize]>::to_vec).collect()
    }

    /// Whether a drawing has this shape: faces close, each 0° angle has a bend of its own,
    /// lines go straight through dummy vertices, and borders are boxes.
    pub(super) fn is_valid(&self, embedding: &Embedding) -> bool {
        let angle = |dart: usize| angle(embedding, &self.directions, dart);
        let turn = |dart: usize| {
            let along_even: i64 = self.bends[dart / 2].iter().sum();
            if dart.is_multiple_of(2) { along_even } else { -along_even }
        };
        let is_sound = |dart: usize| {
            let (vertex_bend, bends) = (self.vertex_bends[dart], &self.bends[dart / 2]);
            let payers = i64::from(vertex_bend == -1)
                + i64::from(self.vertex_bends[embedding.next(dart)] == 1);
            let is_border = matches!(embedding.owner(dart), Owner::Border(_));
            angle(dart) >= i64::from(!embedding.is_node(embedding.origin(dart)))
                && payers == i64::from(angle(dart) == 0)
                && (vertex_bend == 0 || vertex_bend == self.first_bend(dart))
                && vertex_bend.abs() + self.vertex_bends[twin(dart)].abs() <= bends.len() as i64
                && side_of(self.directions[dart] + turn(dart) + 2) == self.side(twin(dart))
                && !(is_border && bends.contains(&-1))
        };
        let rotation =
            |&start: &usize| embedding.face(start).map(|on| turn(on) + 2 - angle(on)).sum();
        let rotations: Vec<i64> = embedding.faces().1.iter().map(rotation).collect();
        embedding.darts().all(is_sound) && rotations.iter().all(|rotation| rotation.abs() == 4)
    }
}
