//! The force engine, whole.
