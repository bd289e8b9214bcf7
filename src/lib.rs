//! Draws DOT and GraphML graphs, without Graphviz.
//!
//! ```
//! let graph: orthodot::Graph = "digraph { read -> draw -> write }".parse()?;
//! let drawing = orthodot::Drawing::new(graph, &orthodot::Options::new())?;
//! let svg = drawing.to_svg();
//! # assert!(svg.contains("<title>draw</title>"));
//! # Ok::<(), orthodot::Error>(())
//! ```
//!
//! There are three steps:
//!
//! 1. Get a [`Graph`]: parse text, read a file with a [`Reader`], build one in code from
//!    [`Graph::directed`], or copy one with [`Graph::from_petgraph`].
//! 2. Lay it out as a [`Drawing`], with the [`Engine`] that the [`Options`] name.
//! 3. [Write](Drawing::write) it in a [`Format`], or read the [positions](Drawing::nodes) and
//!    [routes](Drawing::edges) back.
//!
//! Everything else is said with Graphviz's attributes. The same input always gives the same layout.
//!
//! # Features
//!
//! All are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` | The `orthodot` command |
//! | `bitmap` | PNG, JPEG, GIF, WebP, BMP and TIFF |
//! | `pdf` | PDF, PostScript and EPS |

mod api;
mod check;
mod diagram;
mod error;
#[cfg(feature = "cli")]
mod filter;
mod geometry;
mod graph;
mod label;
mod layout;
mod limits;
mod model;
mod parallel;
mod place;
mod random;
mod read;
mod route;
mod scene;
mod solve;
mod sort;
#[cfg(test)]
mod testing;
mod warnings;
mod write;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use api::unstable;
pub use api::{
    Bounds, Document, Drawing, Metrics, Options, PlacedCluster, PlacedEdge, PlacedNode, Position,
    Reader,
};
pub use error::{Error, ErrorKind};
pub use graph::{AttributesMut, EdgeRef, Graph, NodeRef, SubgraphRef};
pub use model::options::{Engine, Keep};
pub use model::{Progress, Stage};
pub use write::Format;

const VERSION: &str = env!("CARGO_PKG_VERSION");
