//! The graph attributes that steer layout. Lengths are points.

use super::{NodeId, Progress};
use crate::geometry::{Side, Size, Vec2};

/// What places the nodes: the command's `-K`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Engine {
    /// Layers, by the rules of Graphviz's `dot`.
    #[default]
    Dot,
    /// Layers, arranged to fit a page.
    LayeredAspect,
    /// Annealing on a grid, with orthogonal edges.
    Grid,
    /// Recursive bisection, with orthogonal edges.
    Partition,
    /// An orthogonal drawing that follows the given positions.
    SketchOrtho,
    /// Stress and forces: `neato`, `fdp` and `sfdp`.
    Force,
    /// Rings around a root: `twopi`.
    Radial,
    /// A circle for each block: `circo`.
    Circular,
    /// The contents of each cluster in rows and columns: `osage`.
    NestedRows,
    /// Nodes as tiles in proportion to their `area`: `patchwork`.
    Treemap,
}

impl Engine {
    const NAMES: &[(&str, Self)] = &[
        ("dot", Self::Dot),
        ("layered-aspect", Self::LayeredAspect),
        ("grid", Self::Grid),
        ("partition", Self::Partition),
        ("sketch-ortho", Self::SketchOrtho),
        ("neato", Self::Force),
        ("fdp", Self::Force),
        ("sfdp", Self::Force),
        ("twopi", Self::Radial),
        ("circo", Self::Circular),
        ("osage", Self::NestedRows),
        ("patchwork", Self::Treemap),
    ];

    /// The names that [`Self::from_name`] knows.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::NAMES.iter().map(|&(name, _)| name)
    }

    /// The engine that `-K` or `layout` means by this name, in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.trim();
        Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|found| found.1)
    }

    /// Whether its edges are orthogonal whatever the graph says.
    pub(crate) fn is_orthogonal(self) -> bool {
        matches!(self, Self::Grid | Self::Partition | Self::SketchOrtho)
    }
}

/// How much of the geometry in the input stands: the command's `-n`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Keep {
    /// The engine places everything.
    #[default]
    Nothing,
    /// Nodes stay where `pos` puts them, and edges are routed afresh.
    Positions,
    /// Edges that have a `pos` keep it too.
    PositionsAndRoutes,
}

/// `splines`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum EdgeStyle {
    None,
    Line,
    Polyline,
    Curved,
    Spline,
    Ortho,
}

/// `ordering`: the edges whose written order must show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum EdgeOrdering {
    Out,
    In,
}

/// `min` or `max`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RankEnd {
    First,
    Last,
}

/// `overlap`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overlap {
    Allow,
    Remove,
    /// Remove it by scaling the positions.
    Scale,
}

/// `gridstart`: the placement from which the grid engine anneals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum GridStart {
    Force,
    BreadthFirst,
    Random,
}

/// `ratio`, where it moves nodes apart after layout.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Stretch {
    /// Until height over width is this.
    Ratio(f64),
    /// Until the drawing has the shape of `size`.
    Fill(Size),
    /// Evenly, until the drawing reaches `size` one way.
    Expand(Size),
}

/// `packmode=array`: boxes stand in rows and columns.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Array {
    /// They fill one column after another, and not rows.
    pub by_columns: bool,
    /// How many stand in each of those. `None` makes the array about square.
    pub per_line: Option<usize>,
    /// Where a box stands in its cell, from -1 to 1 each way.
    pub align: Vec2,
    pub order: ArrayOrder,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum ArrayOrder {
    #[default]
    LargestFirst,
    AsWritten,
    BySortValue,
}

#[derive(Debug, Clone)]
pub(crate) struct Options {
    pub engine: Engine,
    pub keep: Keep,
    /// With the engine's default applied.
    pub edge_style: EdgeStyle,
    /// `rankdir`: the side towards which edges run.
    pub flow: Side,
    /// Whether the author wrote `rankdir`.
    pub flow_is_stated: bool,
    /// `nodesep`.
    pub node_gap: f64,
    /// `ranksep`.
    pub rank_gap: f64,
    /// `ranksep="… equally"`.
    pub equal_ranks: bool,
    /// `newrank`.
    pub ranks_across_clusters: bool,
    /// `TBbalance`: the end of the drawing to which nodes go if they may.
    pub loose_nodes: Option<RankEnd>,
    /// `edgesep`.
    pub edge_gap: f64,
    pub concentrate: bool,
    /// Whether forks and the edges of small nodes may share a trunk: all but `concentrate=false`.
    pub allows_trunks: bool,
    /// `mclimit`: a factor on every work budget.
    pub effort: f64,
    /// `start`.
    pub seed: u64,
    /// `None` leaves it to the engine.
    pub overlap: Option<Overlap>,
    /// `sep`: the room kept around each node when overlaps are removed.
    pub overlap_margin: Size,
    /// `pack` or `packmode`: the gap between components, if the author asks to pack them.
    pub pack: Option<f64>,
    /// The page's width over its height: from `aspect`, `ratio` or `size`, else 4:3.
    pub aspect: f64,
    /// `size` less `pad`, with `ratio=compress`.
    pub max_size: Option<Size>,
    /// Whether the graph is a `digraph`.
    pub directed: bool,
    pub stretch: Option<Stretch>,
    pub grid_start: GridStart,
    /// `root`: the centre of a radial drawing.
    pub root: Option<NodeId>,
    /// `mindist`: the least gap between nodes on a circle.
    pub circle_gap: f64,
    /// `ranksep` as a list: the distances between rings, of which the last repeats.
    pub ring_gaps: Option<std::sync::Arc<[f64]>>,
    pub array: Option<Array>,
    /// `mode=hier`.
    pub hierarchical: bool,
    /// `scale`: the factors on the distances between nodes.
    pub scale: Option<Vec2>,
    /// `normalize`: the angle of the first edge, in radians.
    pub first_edge_angle: Option<f64>,
    /// `notranslate`: the drawing is not moved to the origin.
    pub stays_in_place: bool,
    pub progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Dot,
            keep: Keep::Nothing,
            edge_style: EdgeStyle::Spline,
            flow: Side::South,
            flow_is_stated: false,
            node_gap: 18.0,
            rank_gap: 36.0,
            equal_ranks: false,
            ranks_across_clusters: false,
            loose_nodes: None,
            edge_gap: 9.0,
            concentrate: false,
            allows_trunks: true,
            effort: 1.0,
            seed: 1,
            overlap: None,
            overlap_margin: Size::new(4.0, 4.0),
            pack: None,
            aspect: 4.0 / 3.0,
            max_size: None,
            directed: true,
            stretch: None,
            grid_start: GridStart::Force,
            root: None,
            circle_gap: 72.0,
            ring_gaps: None,
            array: None,
            hierarchical: false,
            scale: None,
            first_edge_angle: None,
            stays_in_place: false,
            progress: Progress::default(),
        }
    }
}
