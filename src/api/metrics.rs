//! The figures of a drawing.

use super::Drawing;
use crate::check::metrics;

/// What `-Tmetrics` writes. Only what is visible counts, and lengths are points.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// How often two edges cross.
    pub crossings: usize,
    /// The sharp corners of all edges, and in an orthogonal drawing the rounded ones too.
    pub bends: usize,
    /// Of all edges together.
    pub length: f64,
    /// Of the edges' lengths.
    pub length_variance: f64,
    /// Of the box around nodes, edges, clusters and their labels.
    pub width: f64,
    /// Of that box.
    pub height: f64,
    /// The least distance between two nodes, a node and a foreign edge, or two horizontal or
    /// vertical pieces of edges that run side by side. `None` if there is no such pair.
    pub least_gap: Option<f64>,
    /// The names of the fallbacks that were taken, such as `narrow_gaps`.
    pub fallbacks: Vec<&'static str>,
}

impl Drawing {
    /// Measures the drawing.
    pub fn metrics(&self) -> Metrics {
        let (structure, layout) = (&self.diagram.structure, &self.layout);
        let metrics::Metrics { crossings, bends, length, length_variance, size } =
            metrics::Metrics::of(structure, layout);
        Metrics {
            crossings,
            bends,
            length,
            length_variance,
            width: size.width,
            height: size.height,
            least_gap: metrics::least_gap(structure, layout),
            fallbacks: layout.fallback_names(),
        }
    }
}
