//! What a stage settled for when its method failed or its promise could not be kept.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fallback {
    /// `-n` found no `pos` on some nodes.
    MissingPositions { missing: usize, nodes: usize },
    /// The layers had no room for so many curved edges, which go beside the drawing.
    RoundTheDrawing { edges: usize },
    /// Boxes that touch or overlap leave so many curved edges no way, and they go straight.
    CurvesWalledIn { edges: usize },
    /// The search for so many curved edges reached its limit, and they go straight.
    CurveSearchSpent { edges: usize },
    /// `sketch-ortho` gave up, and `grid` placed the nodes.
    SketchGaveUp(SketchFailure),
    /// Orthogonal edges between fixed boxes are closer than `edgesep`.
    NarrowGaps,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SketchFailure {
    TooManyCrossings,
    TooFine,
    MingledClusters,
    NoShape,
    NoCompaction,
}

impl SketchFailure {
    fn reason(self) -> &'static str {
        match self {
            Self::TooManyCrossings => "found too many crossings",
            Self::TooFine => "cannot tell the sketch's points and lines apart",
            Self::MingledClusters => "cannot give each cluster a box of its own",
            Self::NoShape => "found no orthogonal shape",
            Self::NoCompaction => "found no lengths for the edges of its shape",
        }
    }
}

/// The warning for the user.
impl fmt::Display for Fallback {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::RoundTheDrawing { edges } => write!(
                f,
                "too many edges span too many ranks; the longest {edges} go round the drawing"
            ),
            Self::CurvesWalledIn { edges } => write!(
                f,
                "nodes or clusters stand too close to let {edges} of the edges pass; those go straight"
            ),
            Self::CurveSearchSpent { edges } => write!(
                f,
                "too many nodes are in the way of {edges} of the edges; those go straight"
            ),
            Self::MissingPositions { missing, nodes } => {
                write!(
                    f,
                    "{missing} of {nodes} nodes have no pos to keep; they are placed by forces"
                )
            }
            Self::SketchGaveUp(cause) => write!(f, "sketch-ortho {}; using grid", cause.reason()),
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
