//! The engine, whole.
