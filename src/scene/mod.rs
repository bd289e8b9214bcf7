//! Drawing primitives, and painting a laid-out diagram into them.

mod primitives;

pub(crate) use primitives::*;
