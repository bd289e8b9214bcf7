//! Straight, bent and curved edges.

pub(crate) mod around;
pub(crate) mod direct;
pub(crate) mod loops;
pub(crate) mod smooth;
