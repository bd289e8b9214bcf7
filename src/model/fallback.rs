//! What a stage settled for when its method failed or its promise could not be kept.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fallback {
    /// `-n` found no `pos` on some nodes.
    MissingPositions { missing: usize, nodes: usize },
    /// The layers had no room for so many curved edges, which go beside the drawing.
    RoundTheDrawing { edges: usize },
    /// So many edges between ranks, or within one, cross a cluster that stands between their ends.
    ThroughClusters { edges: usize },
    /// Among curves between ranks, so many labels found no place that is free of nodes, labels and edges.
    CrowdedLabels { labels: usize },
    /// Boxes that touch or overlap leave so many curved edges no way, and they go straight.
    CurvesWalledIn { edges: usize },
    /// The search for so many curved edges reached its limit, and they go straight.
    CurveSearchSpent { edges: usize },
    /// `sketch-ortho` gave up, and `grid` placed the nodes.
    SketchGaveUp(SketchFailure),
    /// Tidying would have added crossings or bends to an orthogonal sketch, which stays as it was.
    SketchKept,
    /// Orthogonal edges between fixed boxes are closer than `edgesep`.
    NarrowGaps,
    /// The ports of a side are closer than `edgesep`, since their node or cell may not grow for them.
    CrowdedPorts,
    /// Nudging found no coordinates that keep all its separations, and left those that it had.
    NotNudged,
    /// The search found no orthogonal path for an edge, whose route ignores obstacles.
    NoOrthogonalPath { meets_node: bool },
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
            Self::ThroughClusters { edges } => write!(
                f,
                "other clusters stand between the ends of {edges} of the edges; those cross them"
            ),
            Self::CrowdedLabels { labels } => write!(
                f,
                "nodes and edges leave no free place for {labels} of the labels; those are covered or struck"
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
            Self::SketchKept => f.write_str("the sketch is orthogonal already, and stays as it is"),
            Self::CrowdedPorts => f.write_str("a node is too small for its edges to keep edgesep"),
            Self::NotNudged => {
                f.write_str("orthogonal edges could not be spread; some may coincide")
            }
            Self::NoOrthogonalPath { .. } => f.write_str(
                "overlapping or touching nodes leave an edge no way round; it runs through nodes",
            ),
            Self::NarrowGaps => f.write_str(
                "the given positions leave too little room for edgesep; edges run closer",
            ),
        }
    }
}

impl Fallback {
    /// Whether the user is warned. Crowded ports and kept sketches are as the manual states.
    pub(crate) fn is_warning(self) -> bool {
        !matches!(
            self,
            Self::CrowdedPorts | Self::SketchKept | Self::NoOrthogonalPath { meets_node: false }
        )
    }

    /// The name of its kind, for `-Tmetrics`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::MissingPositions { .. } => "missing_positions",
            Self::RoundTheDrawing { .. } => "round_the_drawing",
            Self::ThroughClusters { .. } => "through_clusters",
            Self::CrowdedLabels { .. } => "crowded_labels",
            Self::CurvesWalledIn { .. } => "curves_walled_in",
            Self::CurveSearchSpent { .. } => "curve_search_spent",
            Self::SketchGaveUp(_) => "sketch_gave_up",
            Self::SketchKept => "sketch_kept",
            Self::NarrowGaps => "narrow_gaps",
            Self::CrowdedPorts => "crowded_ports",
            Self::NotNudged => "not_nudged",
            Self::NoOrthogonalPath { .. } => "no_orthogonal_path",
        }
    }
}
