//! A graph's attributes, typed and measured once.

pub(crate) mod options;
pub(crate) mod structure;
