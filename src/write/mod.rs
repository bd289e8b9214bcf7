//! Drawings to bytes: one file a format.
