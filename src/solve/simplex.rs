//! Network simplex.
