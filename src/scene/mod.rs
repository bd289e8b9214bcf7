//! Drawing primitives, and painting a laid-out diagram into them.

mod arrows;
mod bridges;
mod canvas;
mod curves;
mod edges;
mod fills;
mod labels;
mod paint;
mod primitives;
mod shapes;

#[cfg(test)]
mod tests;

mod theme;

pub(crate) use paint::paint;
pub(crate) use primitives::*;
