//! Drawings to bytes: one file a format.

pub(crate) mod dot;
pub(crate) mod metrics;
