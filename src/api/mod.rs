//! The public face of the stages: reading, laying out and writing.

mod drawing;
mod metrics;
mod names;
mod options;
mod placed;
mod reader;
#[cfg(feature = "cli")]
pub mod unstable;

pub use drawing::Drawing;
pub use metrics::Metrics;
pub use options::Options;
pub use placed::{Bounds, PlacedCluster, PlacedEdge, PlacedNode, Position};
pub use reader::{Document, Reader};
