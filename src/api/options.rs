//! The choices that are the caller's and not the graph's.

use crate::diagram::Settings;
use crate::model::options::{Engine, Keep};

/// How to draw a graph. Each choice is one of the command's flags.
///
/// ```
/// let options = orthodot::Options::new().engine(orthodot::Engine::Grid).safe(true);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub(super) settings: Settings,
    pub(super) y_downwards: bool,
}

impl Options {
    /// What `dot` does without flags.
    pub fn new() -> Self {
        Self::default()
    }

    /// What places the nodes: `-K`. A graph's own `layout` beats Graphviz's engines, and
    /// yields to those that Graphviz lacks.
    #[must_use]
    pub fn engine(mut self, engine: Engine) -> Self {
        self.settings.engine = engine;
        self
    }

    /// Keeps the positions that the graph already has: `-n`.
    #[must_use]
    pub fn keep(mut self, keep: Keep) -> Self {
        self.settings.keep = keep;
        self
    }

    /// Draws straight edges, even with an engine that is always orthogonal: `-Gsplines=line`.
    #[must_use]
    pub fn straight_edges(mut self, straight: bool) -> Self {
        self.settings.straight_edges = straight;
        self
    }

    /// For graphs from strangers: opens no image files, and drops script links and
    /// style sheets. The command's `--safe`.
    #[must_use]
    pub fn safe(mut self, safe: bool) -> Self {
        self.settings.safe = safe;
        self
    }

    /// Measures y from the top, in the positions read back and in DOT, JSON and plain text: `-y`.
    #[must_use]
    pub fn y_downwards(mut self, downwards: bool) -> Self {
        self.y_downwards = downwards;
        self
    }
}
