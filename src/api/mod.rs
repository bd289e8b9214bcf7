//! The public face of the stages: reading, laying out and writing.

mod drawing;
mod options;
mod placed;
mod reader;

pub use drawing::Drawing;
pub use options::Options;
pub use placed::{Bounds, PlacedCluster, PlacedEdge, PlacedNode, Position};
pub use reader::{Document, Reader};
