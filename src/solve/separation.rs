//! Least squares under separation constraints.
