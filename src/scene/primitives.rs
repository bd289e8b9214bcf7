//! What every picture format, xdot and the image maps are written from.
//!
//! Coordinates are the layout's: points, with y upwards.

use std::sync::Arc;

use crate::diagram::appearance::Paper;
use crate::diagram::{Colour, Image, Pen, Text};
use crate::geometry::{Point, Rect, Size};
use crate::model::{EdgeId, NodeId};

#[derive(Debug, Clone)]
pub(crate) struct Scene {
    pub page: Page,
    /// The graph itself (its background and label), then the rest in painting order.
    /// Invisible objects and those outside the selected layers are left out.
    pub objects: Vec<Object>,
}

/// How the drawing sits on its page.
#[derive(Debug, Clone)]
pub(crate) struct Page {
    /// The part of the plane that shows: the drawing and its `pad`, or the `viewport`.
    pub view: Rect,
    /// The zoom that `size` or `viewport` asks for.
    pub scale: f64,
    /// `rotate=90`: turned a quarter counterclockwise.
    pub landscape: bool,
    /// `None` leaves these to the format.
    pub dpi: Option<f64>,
    pub margin: Option<Size>,
    pub stylesheet: Option<String>,
    #[cfg_attr(not(feature = "pdf"), expect(dead_code))]
    pub paper: Option<Paper>,
}

#[derive(Debug, Clone)]
pub(crate) struct Object {
    pub subject: Subject,
    /// The name of a graph, cluster or node; `tail->head`, with any ports, for an edge.
    pub title: String,
    /// The author's `id`, or Graphviz's: `graph0`, `clust1`, `node1`, `edge1`.
    pub id: String,
    /// The author's `class`.
    pub class: Option<String>,
    pub comment: Option<String>,
    /// The layers that it is in, if the graph has any.
    pub layers: Vec<String>,
    /// In painting order.
    pub items: Vec<Item>,
    /// Items refer to these by index. Where regions overlap, the later link wins.
    pub links: Vec<Link>,
}

/// What an object shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Graph,
    /// The index of the subgraph.
    Cluster(usize),
    Node(NodeId),
    Edge(EdgeId),
}

#[derive(Debug, Clone)]
pub(crate) struct Item {
    pub part: Part,
    pub link: Option<usize>,
    pub mark: Mark,
    /// With `theme=auto`, how it changes for a reader who prefers dark pages.
    pub dark: Recolouring,
}

/// Other colours for an item's pen, and for its solid fill or its text.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Recolouring {
    pub stroke: Option<Colour>,
    pub fill: Option<Colour>,
}

/// The parts of an object that xdot keeps apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Body,
    TailArrow,
    HeadArrow,
    Label,
    TailLabel,
    HeadLabel,
}

#[derive(Debug, Clone)]
pub(crate) enum Mark {
    Shape { figure: Figure, pen: Pen, fill: Option<Fill> },
    Text(Text),
    Image { rect: Rect, image: Arc<Image> },
}

#[derive(Debug, Clone)]
pub(crate) enum Figure {
    Ellipse(Rect),
    Polygon(Vec<Point>),
    Polyline(Vec<Point>),
    /// 3k + 1 points.
    Bezier(Vec<Point>),
}

#[derive(Debug, Clone)]
pub(crate) enum Fill {
    Solid(Colour),
    Linear { from: Point, to: Point, stops: Vec<(f64, Colour)> },
    Radial { focus: Point, centre: Point, radius: f64, stops: Vec<(f64, Colour)> },
}

#[derive(Debug, Clone)]
pub(crate) struct Link {
    pub id: String,
    pub href: Option<String>,
    pub tooltip: Option<String>,
    pub target: Option<String>,
    /// What reacts in an image map or a PDF.
    pub regions: Vec<Region>,
}

#[derive(Debug, Clone)]
pub(crate) enum Region {
    Rect(Rect),
    Ellipse(Rect),
    Polygon(Vec<Point>),
}
