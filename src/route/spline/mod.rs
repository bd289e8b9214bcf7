//! Straight, bent and curved edges.

pub(crate) mod loops;
pub(crate) mod smooth;
