//! All that depends on what the engine leaves free.

use super::plane::{Dim, X, Y};
use crate::geometry::Axis;
use crate::model::Freedom;

/// The numbers were tuned on the north, rome and zoo graphs and the callers' files.
#[derive(Debug, Clone, Copy)]
pub(super) struct Policy {
    /// The paper's full nudging, as opposed to its constrained nudging.
    pub boxes_move: bool,
    pub nodes_grow: bool,
    /// The dimension in which ranks follow each other, if the nodes stand in ranks.
    pub rank_dim: Option<Dim>,
    /// The length in points that a bend is worth.
    pub bend_length: i64,
    /// The factor on the budget of the path search.
    pub search_effort: f64,
    /// Units of simplex work for each variable or constraint of a nudging pass.
    pub work_per_term: f64,
}

impl Policy {
    pub(super) fn of(freedom: Freedom) -> Self {
        let unranked = Self {
            boxes_move: freedom != Freedom::Fixed,
            nodes_grow: freedom == Freedom::Growable,
            rank_dim: None,
            bend_length: 110,
            search_effort: 1.0,
            work_per_term: 70.0,
        };
        let Freedom::Ranked(axis) = freedom else { return unranked };
        // Ranks come with few crossings and good places, so what is left to gain is bends.
        let rank_dim = Some(if axis == Axis::Horizontal { X } else { Y });
        Self { rank_dim, bend_length: 200, search_effort: 0.5, work_per_term: 15.0, ..unranked }
    }

    pub(super) fn has_ranks(self) -> bool {
        self.rank_dim.is_some()
    }

    pub(super) fn ranks_follow(self, dim: Dim) -> bool {
        self.rank_dim == Some(dim)
    }
}
