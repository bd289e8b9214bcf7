//! A graph with its layout.

use std::io;
use std::sync::OnceLock;

use super::Options;
use crate::diagram::{self, Diagram};
use crate::error::{Error, ErrorKind};
use crate::geometry::Affine;
use crate::graph::Graph;
use crate::layout;
use crate::model::{Layout, Stage};
use crate::scene::Scene;
use crate::warnings::Warnings;
use crate::write::{self, Format, View};

/// A graph that has been laid out, ready to be written in any number of formats.
#[derive(Debug)]
pub struct Drawing {
    pub(super) graph: Graph,
    pub(super) diagram: Diagram,
    pub(super) layout: Layout,
    pub(super) axes: Affine,
    scene: OnceLock<Scene>,
    warnings: Warnings,
}

impl Drawing {
    /// Measures the labels, places the nodes and routes the edges.
    ///
    /// It fails on a malformed label, on a value past one of the limits, and when it is cancelled.
    /// Lesser faults, such as an unknown colour, become [warnings](Self::warnings).
    pub fn new(graph: Graph, options: &Options) -> Result<Self, Error> {
        let mut warnings = Warnings::default();
        let (progress, size) = (&options.settings.progress, graph.nodes.len() + graph.edges.len());
        progress.begin(size);
        let diagram = progress.run(Stage::Measuring, size, || {
            diagram::resolve(&graph, &options.settings, &mut warnings)
        })?;
        let layout = layout::lay_out(&diagram.structure);
        if progress.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "the layout was cancelled"));
        }
        progress.enter(Stage::Done);
        layout
            .fallbacks
            .iter()
            .filter(|fallback| fallback.is_warning())
            .for_each(|fallback| warnings.add(fallback.to_string()));
        let axes = if options.y_downwards {
            Affine::FLIP_Y.then_translate((0.0, layout.bounds.y1).into())
        } else {
            Affine::IDENTITY
        };
        Ok(Self { graph, diagram, layout, axes, scene: OnceLock::new(), warnings })
    }

    /// The graph that was drawn.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// What could not be drawn as the graph asked.
    pub fn warnings(&self) -> &[String] {
        self.warnings.messages()
    }

    /// The drawing as an SVG file.
    pub fn to_svg(&self) -> String {
        write::svg_text(&self.view())
    }

    /// Writes the drawing, and gives the warnings that are peculiar to the format, such as a
    /// bitmap that had to be scaled down. `out` needs no buffer.
    ///
    /// ```
    /// use orthodot::{Drawing, Format, Options};
    ///
    /// let drawing = Drawing::new("graph { a -- b }".parse()?, &Options::new())?;
    /// let mut json = Vec::new();
    /// drawing.write(Format::Json, &mut json)?;
    /// # assert!(json.starts_with(b"{"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, format: Format, mut out: impl io::Write) -> io::Result<Vec<String>> {
        let mut warnings = Warnings::default();
        write::drawing(&self.view(), format, &mut out, &mut warnings)?;
        Ok(warnings.messages().to_vec())
    }

    fn view(&self) -> View<'_> {
        let Self { graph, diagram, layout, axes, scene, .. } = self;
        View { graph, diagram, layout, axes: *axes, scene }
    }
}
