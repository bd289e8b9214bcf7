//! Optimisation, with no knowledge of drawings.

pub(crate) mod flow;
pub(crate) mod separation;
pub(crate) mod simplex;
