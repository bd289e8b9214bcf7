//! A graph's attributes, typed and measured once.

pub(crate) mod appearance;
pub(crate) mod arrow;
mod colour;
mod font;
mod image;
pub(crate) mod label;
mod lookup;
pub(crate) mod loops;
mod nets;
pub(crate) mod ports;
mod resolve;
pub(crate) mod shape;
mod spelling;
pub(crate) mod style;
mod values;

pub(crate) use colour::Colour;
pub(crate) use font::{Family, Font};
#[cfg(feature = "cli")]
pub(crate) use image::FileSystem;
pub(crate) use image::{Image, ImageSource};
pub(crate) use label::{Anchor, Text};
pub(crate) use resolve::resolve;
#[cfg(feature = "cli")]
pub(crate) use resolve::{is_cluster, parse_array};
pub(crate) use spelling::spelling_hints;
pub(crate) use style::{Dash, Pen};

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::model::options::{Engine, Keep};
use crate::model::structure::Structure;
use appearance::Appearance;

#[derive(Debug, Clone)]
pub(crate) struct Diagram {
    pub structure: Structure,
    pub appearance: Appearance,
}

impl Diagram {
    /// For each cluster, its index among the graph's subgraphs.
    pub(crate) fn cluster_subgraphs(&self) -> impl ExactSizeIterator<Item = usize> {
        self.appearance.clusters.iter().map(|cluster| cluster.subgraph)
    }
}

/// What the caller decides, as opposed to the graph's author.
#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {
    /// The graph's `layout` beats this, unless it is one of the engines that Graphviz lacks.
    pub engine: Engine,
    /// The caller named the engine, and so wants a new layout.
    pub is_engine_chosen: bool,
    pub keep: Keep,
    /// Straight edges even from an orthogonal engine.
    pub straight_edges: bool,
    /// `None` is the file system.
    pub images: Option<Arc<dyn ImageSource>>,
    /// Images whose sizes are taken on trust, by name.
    pub image_sizes: BTreeMap<String, crate::geometry::Size>,
    /// Read no image, and drop script links and stylesheets.
    pub safe: bool,
    pub progress: crate::model::Progress,
}
