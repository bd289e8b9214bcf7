//! The choices that are the caller's and not the graph's.

use crate::diagram::Settings;
use crate::geometry::Size;
use crate::model::Progress;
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
        (self.settings.engine, self.settings.is_engine_chosen) = (engine, true);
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

    /// Declares an image's size in points, so that formats that only refer to it, such as SVG,
    /// need no file. `name` is as the graph writes it, and may be an address.
    ///
    /// ```
    /// use orthodot::{Drawing, Options};
    ///
    /// let options = Options::new().image_size("/icons/db.png", 300.0, 200.0);
    /// let drawing = Drawing::new(r#"graph { a [image="/icons/db.png"] }"#.parse()?, &options)?;
    /// assert!(drawing.to_svg().contains(r#"width="300" height="200""#));
    /// # Ok::<(), orthodot::Error>(())
    /// ```
    #[must_use]
    pub fn image_size(mut self, name: &str, width: f64, height: f64) -> Self {
        self.settings.image_sizes.insert(name.into(), Size::new(width, height));
        self
    }

    /// Lets another thread watch the layout, and cancel it.
    #[must_use]
    pub fn progress(mut self, progress: Progress) -> Self {
        self.settings.progress = progress;
        self
    }

    /// Measures y from the top, in the positions read back and in DOT, JSON and plain text: `-y`.
    #[must_use]
    pub fn y_downwards(mut self, downwards: bool) -> Self {
        self.y_downwards = downwards;
        self
    }
}
