//! Optimisation, with no knowledge of drawings.

mod buckets;
pub(crate) mod separation;
pub(crate) mod simplex;

pub(crate) use buckets::Buckets;
