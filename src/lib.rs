//! Draws DOT and GraphML graphs.

mod diagram;
mod error;
mod geometry;
mod graph;
mod layout;
mod limits;
mod random;
mod read;
mod route;
mod scene;
mod solve;
#[cfg(test)]
mod testing;
mod warnings;
mod write;
