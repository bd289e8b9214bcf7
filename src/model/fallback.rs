//! What a stage settled for when its method failed or its promise could not be kept.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fallback {
    /// `-n` found no `pos` on some nodes.
    MissingPositions { missing: usize, nodes: usize },
    /// `sketch-ortho` gave up, and `grid` placed the nodes.
    SketchGaveUp,
    /// Orthogonal edges between fixed boxes are closer than `edgesep`.
    NarrowGaps,
}

/// The warning for the user.
impl fmt::Display for Fallback {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MissingPositions { missing, nodes } => {
                write!(
                    f,
                    "{missing} of {nodes} nodes have no pos to keep; they are placed by forces"
                )
            }
            Self::SketchGaveUp => {
                f.write_str("the graph is too tangled for sketch-ortho; using grid")
            }
            Self::NarrowGaps => f.write_str(
                "the given positions leave too little room for edgesep; edges run closer",
            ),
        }
    }
}

impl Fallback {
    /// The name of its kind, for `-Tmetrics`.
    pub(crate) fn name(self) -> String {
        format!("{self:?}").chars().take_while(char::is_ascii_alphabetic).collect()
    }
}
