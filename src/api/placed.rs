//! Positions and routes, read back from a drawing.

use super::Drawing;
use crate::geometry::{Point, Rect};
use crate::model::options::EdgeStyle;
use crate::model::{Label, LabelRole};

/// A place in a drawing, in points (1/72 inch) from the lower left corner.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Position {
    /// Rightwards.
    pub x: f64,
    /// Upwards, unless the [options](crate::Options::y_downwards) say otherwise.
    pub y: f64,
}

/// An upright box, in points.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The middle of the box.
    pub center: Position,
    /// From its left side to its right.
    pub width: f64,
    /// From its bottom to its top.
    pub height: f64,
}

/// Where a node lies.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlacedNode<'a> {
    /// The node's name.
    pub name: &'a str,
    /// The box around its outline.
    pub bounds: Bounds,
    /// The middle of its `xlabel`.
    pub xlabel: Option<Position>,
}

/// Where an edge runs.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlacedEdge<'a> {
    /// The name of the node at which it starts.
    pub tail: &'a str,
    /// The name of the node at which it ends.
    pub head: &'a str,
    /// Cubic Bézier curves from tail to head: the start, and then two controls and an end for
    /// each. Empty if the edge is not drawn, as with `splines=none`.
    pub curve: Vec<Position>,
    /// The tip of the arrowhead at the tail. The curve stops short of it.
    pub tail_tip: Option<Position>,
    /// The tip of the arrowhead at the head.
    pub head_tip: Option<Position>,
    /// The middle of its `label`.
    pub label: Option<Position>,
    /// The middle of its `xlabel`.
    pub xlabel: Option<Position>,
    /// The middle of its `taillabel`.
    pub tail_label: Option<Position>,
    /// The middle of its `headlabel`.
    pub head_label: Option<Position>,
    /// In an orthogonal drawing: its two ends, at the tips of any arrowheads, and its bends
    /// between. Otherwise empty.
    pub corners: Vec<Position>,
    /// Where it branches off a way that it shares with other edges. Of the edges that meet at a
    /// junction, the one that goes on as the trunk does not list it.
    pub junctions: Vec<Position>,
}

/// Where a cluster lies.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlacedCluster<'a> {
    /// The subgraph's name, if it has one.
    pub name: Option<&'a str>,
    /// Its border.
    pub bounds: Bounds,
    /// The middle of its `label`.
    pub title: Option<Position>,
}

impl Drawing {
    /// The box around everything.
    pub fn bounds(&self) -> Bounds {
        self.bounds_of(self.layout.bounds)
    }

    /// The nodes, in the order of [`Graph::nodes`](crate::Graph::nodes).
    ///
    /// ```
    /// use orthodot::{Drawing, Graph, Options};
    ///
    /// let mut graph = Graph::directed();
    /// graph.add_edge("above", "below");
    /// let drawing = Drawing::new(graph, &Options::new())?;
    ///
    /// let heights: Vec<f64> = drawing.nodes().map(|node| node.bounds.center.y).collect();
    /// assert!(heights[0] > heights[1]);
    /// let edge = drawing.edges().next().unwrap();
    /// assert!(edge.curve[0].y > edge.head_tip.unwrap().y);
    /// # Ok::<(), orthodot::Error>(())
    /// ```
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = PlacedNode<'_>> {
        let nodes = self.graph.nodes().zip(self.layout.nodes.iter_enumerated());
        nodes.map(|(node, (id, &rect))| PlacedNode {
            name: node.name(),
            bounds: self.bounds_of(rect),
            xlabel: self.label(Label::Node(id)),
        })
    }

    /// The edges, in the order of [`Graph::edges`](crate::Graph::edges).
    pub fn edges(&self) -> impl ExactSizeIterator<Item = PlacedEdge<'_>> {
        let at = |point| self.position_of(point);
        let is_orthogonal = self.diagram.structure.options.edge_style == EdgeStyle::Ortho;
        let edges = self.graph.edges().zip(self.layout.routes.iter_enumerated());
        edges.map(move |(edge, (id, route))| {
            let route = route.clone().unwrap_or_default();
            PlacedEdge {
                tail: edge.tail().name(),
                head: edge.head().name(),
                corners: if is_orthogonal {
                    route.flatten().into_iter().map(at).collect()
                } else {
                    Vec::new()
                },
                curve: route.points.into_iter().map(at).collect(),
                tail_tip: route.tail_tip.map(at),
                head_tip: route.head_tip.map(at),
                label: self.label(Label::Edge(id, LabelRole::Middle)),
                xlabel: self.label(Label::Edge(id, LabelRole::External)),
                tail_label: self.label(Label::Edge(id, LabelRole::Tail)),
                head_label: self.label(Label::Edge(id, LabelRole::Head)),
                junctions: self
                    .layout
                    .junctions_of(id)
                    .iter()
                    .map(|junction| at(junction.at))
                    .collect(),
            }
        })
    }

    /// The clusters that hold a node, each before those inside it.
    pub fn clusters(&self) -> impl ExactSizeIterator<Item = PlacedCluster<'_>> {
        let clusters = self.diagram.cluster_subgraphs().zip(self.layout.clusters.iter_enumerated());
        clusters.map(|(subgraph, (id, placed))| PlacedCluster {
            name: (self.graph.subgraphs[subgraph].name.as_ref()).map(|name| &*name.text),
            bounds: self.bounds_of(*placed),
            title: self.label(Label::Cluster(id)),
        })
    }

    /// The middle of the graph's own `label`.
    pub fn title(&self) -> Option<Position> {
        self.label(Label::Graph)
    }

    fn label(&self, label: Label) -> Option<Position> {
        self.layout.labels.get(label).map(|centre| self.position_of(centre))
    }

    fn position_of(&self, point: Point) -> Position {
        let Point { x, y } = self.axes * point;
        Position { x, y }
    }

    fn bounds_of(&self, rect: Rect) -> Bounds {
        Bounds {
            center: self.position_of(rect.center()),
            width: rect.width(),
            height: rect.height(),
        }
    }
}
