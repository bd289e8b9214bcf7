//! Optimisation, with no knowledge of drawings.

mod buckets;
mod components;
mod pairs;
pub(crate) mod separation;
pub(crate) mod simplex;

pub(crate) use buckets::Buckets;
pub(crate) use components::connected_components;
pub(crate) use pairs::{box_gap, close_pairs, straight_crossings};
