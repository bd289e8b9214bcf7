//! Optimisation, with no knowledge of drawings.

mod banded;
mod box_index;
mod buckets;
mod budget;
mod components;
mod pairs;
pub(crate) mod separation;
pub(crate) mod simplex;
mod visibility;

pub(crate) use banded::BandedLeastSquares;
pub(crate) use box_index::{BoxIndex, pieces};
pub(crate) use buckets::Buckets;
pub(crate) use budget::Budget;
pub(crate) use components::connected_components;
pub(crate) use pairs::{box_gap, close_pairs, straight_crossings};
pub(crate) use visibility::visible_pairs;
