//! What every picture format, xdot and the image maps are written from.
//!
//! Coordinates are the layout's: points, with y upwards.

use std::path::PathBuf;
use std::sync::Arc;

use crate::geometry::{Point, Rect, Size};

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
}

#[derive(Debug, Clone)]
pub(crate) struct Object {
    pub subject: Subject,
    /// The name of a graph, cluster or node; `tail->head` for an edge.
    pub title: String,
    /// The author's `id`, or Graphviz's: `graph0`, `clust1`, `node1`, `edge1`.
    pub id: String,
    /// The author's `class`.
    pub class: Option<String>,
    /// The layers that it is in, if the graph has any.
    pub layers: Vec<String>,
    /// In painting order.
    pub items: Vec<Item>,
    /// Items refer to these by index. Where regions overlap, the later link wins.
    pub links: Vec<Link>,
}

/// What an object shows, by its index in the graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Graph,
    /// The index of the subgraph.
    Cluster(usize),
    Node(usize),
    Edge(usize),
}

#[derive(Debug, Clone)]
pub(crate) struct Item {
    pub part: Part,
    pub link: Option<usize>,
    pub mark: Mark,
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

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Pen {
    /// Transparent where there is no stroke.
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Colour {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
    /// The name that the author used, if SVG knows it. As with Graphviz, SVG output has the name
    /// even for the few, such as `green` and `gray`, that mean another shade there.
    pub svg_name: Option<&'static str>,
}

#[derive(Debug, Clone)]
pub(crate) enum Fill {
    Solid(Colour),
    Linear { from: Point, to: Point, stops: Vec<(f64, Colour)> },
    Radial { focus: Point, centre: Point, radius: f64, stops: Vec<(f64, Colour)> },
}

/// One run of text in one font, with entities and escapes resolved.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    pub text: String,
    /// On the baseline.
    pub at: Point,
    pub anchor: Anchor,
    /// The width that the layout reserved.
    pub width: f64,
    pub font: Font,
    pub colour: Colour,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Font {
    /// `fontname`, as written.
    pub name: Arc<str>,
    /// The width table that measured it.
    pub family: Family,
    pub size: f64,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub overline: bool,
    pub strike: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Times,
    Helvetica,
    Courier,
}

#[derive(Debug)]
pub(crate) struct Image {
    /// As the author wrote it.
    pub name: String,
    /// Where it was found.
    #[cfg_attr(not(any(feature = "bitmap", feature = "pdf")), allow(dead_code))]
    pub path: PathBuf,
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
