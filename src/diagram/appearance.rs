//! The half of a diagram that only painting sees: text, colours, shapes and links.

use std::collections::BTreeMap;

use super::arrow::Arrow;
use super::label::{LabelLook, Piece};
use super::shape::Body;
use super::style::{Band, Filling};
use crate::diagram::{Colour, Pen};
use crate::geometry::{Point, Rect, Side, Size};
use crate::model::{LabelRole, NodeId, PerCluster, PerEdge, PerNode};

#[derive(Debug, Clone)]
pub(crate) struct Appearance {
    pub graph: GraphLook,
    pub nodes: PerNode<NodeLook>,
    pub edges: PerEdge<EdgeLook>,
    pub clusters: PerCluster<ClusterLook>,
    /// Subgraphs, each with a node of theirs that is drawn in another cluster.
    pub lost_claims: Vec<(usize, NodeId)>,
    /// The nodes that are only the name of a cluster at the end of an edge, with its subgraph.
    pub stand_ins: BTreeMap<NodeId, usize>,
}

/// What names an object in the output and makes it react.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tags {
    pub id: Option<String>,
    pub class: Option<String>,
    pub comment: Option<String>,
    pub link: Option<Hyperlink>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Hyperlink {
    pub href: Option<String>,
    pub tooltip: Option<String>,
    pub target: Option<String>,
}

impl Hyperlink {
    /// In bytes.
    pub(super) fn length(&self) -> usize {
        let parts = [&self.href, &self.tooltip, &self.target];
        parts.into_iter().flatten().map(String::len).sum()
    }
}

/// Whether an object is drawn, and in which of the selected layers.
#[derive(Debug, Clone)]
pub(crate) enum Presence {
    Hidden,
    /// The graph has no layers.
    Shown,
    InLayers(Box<[usize]>),
}

#[derive(Debug, Clone)]
pub(crate) struct GraphLook {
    pub page: PageSetup,
    pub background: Option<Filling>,
    pub label: Option<LabelLook>,
    pub tags: Tags,
    pub order: OutputOrder,
    pub theme: Theme,
    /// Orthogonal edges hop where they cross.
    pub bridges: bool,
    pub layers: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct PageSetup {
    pub pad: Size,
    /// `size`: the drawing is scaled down to fit it.
    pub size: Option<Size>,
    /// `size="…!"`: and scaled up to reach it.
    pub fills_size: bool,
    pub viewport: Option<Viewport>,
    pub landscape: bool,
    pub dpi: Option<f64>,
    pub margin: Option<Size>,
    pub stylesheet: Option<String>,
    pub paper: Option<Paper>,
}

/// `page`, `pagedir` and `center`.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "pdf"), expect(dead_code))]
pub(crate) struct Paper {
    pub size: Size,
    /// The side on which the first row or column of pages lies, and the side on which it starts.
    pub order: [Side; 2],
    pub is_centred: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Viewport {
    pub size: Size,
    pub zoom: f64,
    pub focus: Focus,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Focus {
    Centre,
    Point(Point),
    Node(NodeId),
}

/// The page that the colours are for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Theme {
    Light,
    Dark,
    /// Whichever the reader has set, in the formats that can follow that.
    Auto,
}

/// `outputorder`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum OutputOrder {
    /// `breadthfirst`: an edge follows its ends.
    Interleaved,
    NodesFirst,
    EdgesFirst,
}

#[derive(Debug, Clone)]
pub(crate) struct NodeLook {
    pub presence: Presence,
    pub body: Body,
    /// What attached labels add to the size of the node.
    pub overhang: Size,
    pub pen: Pen,
    pub filling: Option<Filling>,
    /// With the node's image, and a record's dividing lines.
    pub label: LabelLook,
    pub xlabel: Option<Box<LabelLook>>,
    pub tags: Option<Box<Tags>>,
}

impl NodeLook {
    /// The boxes of a record's fields, around the node's centre.
    pub(crate) fn fields(&self) -> impl Iterator<Item = Rect> {
        self.label.pieces.iter().filter_map(|(piece, _)| match piece {
            Piece::Field(rect) => Some(*rect),
            _ => None,
        })
    }
}

#[derive(Debug, Clone)]
pub(crate) struct EdgeLook {
    pub presence: Presence,
    pub pen: Pen,
    /// Empty unless `color` is a list.
    pub bands: Vec<Band>,
    pub tail_arrow: Arrow,
    pub head_arrow: Arrow,
    pub arrow_fill: Option<Colour>,
    /// `style=tapered`: the shares of the pen's width at the tail, the middle and the head.
    pub taper: Option<[f32; 3]>,
    /// `radius`: how much the corners of an orthogonal route are rounded.
    pub corner_radius: f64,
    pub labels: Vec<EdgeLabel>,
    /// `decorate`: a line joins the label to its edge.
    pub decorated: bool,
    pub tags: Option<Box<Tags>>,
}

#[derive(Debug, Clone)]
pub(crate) struct EdgeLabel {
    pub role: LabelRole,
    pub label: LabelLook,
    pub link: Option<Box<Hyperlink>>,
}

#[derive(Debug, Clone)]
pub(crate) struct ClusterLook {
    /// Its index among the graph's subgraphs.
    pub subgraph: usize,
    pub presence: Presence,
    pub pen: Pen,
    pub filling: Option<Filling>,
    pub rounded: bool,
    /// `bandcolor`: the background of the title from side to side, and its height: from the
    /// top or, if that is negative, from the bottom.
    pub band: Option<(Colour, f64)>,
    /// The title or, around the centre of a cluster that is drawn as stored, all its labels and marks.
    pub label: Option<LabelLook>,
    pub tags: Option<Box<Tags>>,
}
