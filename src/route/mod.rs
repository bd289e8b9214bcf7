//! Edges and their labels, between nodes that have been placed.

pub(crate) mod clip;
pub(crate) mod labels;
pub(crate) mod ortho;
pub(crate) mod spline;
