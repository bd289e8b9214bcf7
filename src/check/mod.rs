//! What is measured of a finished layout: its figures, and the promises of the manual.

pub(crate) mod metrics;
#[cfg(test)]
pub(crate) mod promises;
