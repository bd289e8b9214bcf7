//! Straight, bent and curved edges.
