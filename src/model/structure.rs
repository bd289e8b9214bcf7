//! The half of a diagram that layout sees: sizes, outlines, ports and constraints, and no text or colour.
//!
//! Nodes and edges have the indices that they have in the graph.

use std::sync::Arc;

use super::options::{Array, EdgeOrdering, Options};
use super::{ClusterId, Net, NodeId, PerCluster, PerEdge, PerNode, PortCandidate, Route};
use crate::geometry::{Axis, Point, Rect, Side, Size, Vec2};

#[derive(Debug, Clone, Default)]
pub(crate) struct Structure {
    pub nodes: PerNode<Node>,
    pub edges: PerEdge<Edge>,
    /// Parents come before their children. Every cluster has a node somewhere inside it.
    pub clusters: PerCluster<Cluster>,
    pub rank_sets: Vec<RankSet>,
    /// The graph's own label.
    pub title: Option<Title>,
    pub options: Options,
}

impl Structure {
    /// Its nodes and edges together.
    pub(crate) fn size(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }

    /// A cluster and those around it, innermost first.
    pub(crate) fn enclosing(&self, cluster: Option<ClusterId>) -> impl Iterator<Item = ClusterId> {
        std::iter::successors(cluster, |&inner| self.clusters[inner].parent)
    }

    /// A value for each cluster, such as its bounds, gathered from the innermost outwards: the
    /// `union` of those of its nodes and inner clusters, which `wrap` then completes.
    pub(crate) fn cluster_bounds<T: Copy + Default>(
        &self,
        of_node: impl Fn(NodeId) -> T,
        union: impl Fn(T, T) -> T,
        wrap: impl Fn(ClusterId, T) -> T,
    ) -> PerCluster<T> {
        let mut bounds: PerCluster<Option<T>> = vec![None; self.clusters.len()].into();
        let add = |slot: &mut Option<T>, value: T| {
            *slot = Some(slot.map_or(value, |held| union(held, value)))
        };
        for (id, node) in self.nodes.iter_enumerated() {
            if let Some(cluster) = node.cluster {
                add(&mut bounds[cluster], of_node(id));
            }
        }
        for (id, cluster) in self.clusters.iter_enumerated().rev() {
            let wrapped = wrap(id, bounds[id].unwrap_or_default());
            bounds[id] = Some(wrapped);
            if let Some(parent) = cluster.parent {
                add(&mut bounds[parent], wrapped);
            }
        }
        bounds.into_iter().flatten().collect()
    }

    /// The innermost cluster that is, or holds, both.
    pub(crate) fn around_both(
        &self,
        mut a: Option<ClusterId>,
        mut b: Option<ClusterId>,
    ) -> Option<ClusterId> {
        while a != b {
            // A parent has a lower index than its children.
            let inner = if a > b { &mut a } else { &mut b };
            *inner = self.clusters[(*inner)?].parent;
        }
        a
    }

    /// Whether both ends have the same `group`.
    pub(crate) fn is_within_group(&self, edge: &Edge) -> bool {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| self.nodes[end.node].group);
        tail.is_some() && tail == head
    }

    /// Whether a node is in a cluster, at any depth.
    pub(crate) fn holds(&self, cluster: ClusterId, node: NodeId) -> bool {
        self.enclosing(self.nodes[node].cluster).any(|outer| outer == cluster)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Node {
    /// The box around the outermost periphery.
    pub size: Size,
    pub outline: Outline,
    pub fixed_size: bool,
    pub visible: bool,
    /// The innermost cluster.
    pub cluster: Option<ClusterId>,
    pub xlabel: Option<Size>,
    /// `xlp` in the input.
    pub given_xlabel: Option<Point>,
    /// `pos`, in points.
    pub position: Option<Point>,
    pub pinned: bool,
    /// Nodes with the same `group` have the same number.
    pub group: Option<usize>,
    /// Its own `ordering`, or that of a graph or subgraph around it.
    pub ordering: Option<EdgeOrdering>,
    /// `anglecost`: the price of changing one of the sketch's angles here by a quarter turn.
    pub angle_cost: Option<f64>,
    /// `sortv`: its place in an array.
    pub sort_value: u32,
    /// Its share of a treemap.
    pub area: f64,
}

impl Node {
    /// A visible box with no other attributes.
    #[cfg(test)]
    pub(crate) fn new(size: Size) -> Self {
        Self {
            size,
            outline: Outline::Box,
            fixed_size: false,
            visible: true,
            cluster: None,
            xlabel: None,
            given_xlabel: None,
            position: None,
            pinned: false,
            group: None,
            ordering: None,
            angle_cost: None,
            sort_value: 0,
            area: 1.0,
        }
    }
}

/// Where edges end. It stretches with the node's box.
#[derive(Debug, Clone)]
pub(crate) enum Outline {
    Box,
    Ellipse,
    /// Corners, with the node's box running from -0.5 to 0.5 each way.
    Polygon(Arc<[Point]>),
}

impl Outline {
    /// How far it reaches both ways from the middle, as a share of its box. A triangle, for one,
    /// falls short of a side.
    pub(crate) fn reach(&self, axis: Axis) -> f64 {
        let Self::Polygon(corners) = self else {
            return 0.5;
        };
        let along = corners.iter().map(|corner| corner.get_coord(axis));
        along.clone().fold(0.0, f64::max).min(-along.fold(0.0, f64::min))
    }

    /// Whether a point is on or inside this outline when it fills `rect`.
    pub(crate) fn contains(&self, rect: Rect, point: Point) -> bool {
        let offset = point - rect.center();
        let x = offset.x / rect.width().max(1e-6);
        let y = offset.y / rect.height().max(1e-6);
        match self {
            Self::Box => x.abs() <= 0.5 && y.abs() <= 0.5,
            Self::Ellipse => x * x + y * y <= 0.25,
            Self::Polygon(corners) => {
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                let passes_right = |&(a, b): &(&Point, &Point)| {
                    (a.y > y) != (b.y > y) && x < a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x)
                };
                sides.filter(passes_right).count() % 2 == 1
            }
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Edge {
    pub tail: End,
    pub head: End,
    pub label: Option<Size>,
    pub xlabel: Option<Size>,
    /// `labelangle` and `labeldistance`, if the author gave either.
    pub end_label_offset: Option<EndLabelOffset>,
    pub visible: bool,
    /// The width of the stroke, or of all strokes of a colour list together.
    pub width: f64,
    pub weight: f64,
    /// `minlen`.
    pub min_length: u32,
    pub constraint: bool,
    /// `len`, in points.
    pub ideal_length: Option<f64>,
    /// Edges with the same number have the same line and colour, so they may merge unnoticed.
    pub look: usize,
    pub given: Option<Box<GivenRoute>>,
    /// `bendcost`: the price of a bend when a sketch is tidied.
    pub bend_cost: Option<f64>,
    /// `bendchangecost`: the price of adding a bend to the sketch, or taking one away.
    pub bend_change_cost: Option<f64>,
}

impl Edge {
    /// A visible edge with no arrowheads and no other attributes.
    pub(crate) fn new(tail: NodeId, head: NodeId) -> Self {
        Self {
            tail: End::new(tail),
            head: End::new(head),
            label: None,
            xlabel: None,
            end_label_offset: None,
            visible: true,
            width: 1.0,
            weight: 1.0,
            min_length: 1,
            constraint: true,
            ideal_length: None,
            look: 0,
            given: None,
            bend_cost: None,
            bend_change_cost: None,
        }
    }

    pub(crate) fn is_loop(&self) -> bool {
        self.tail.node == self.head.node
    }

    pub(crate) fn has_text(&self) -> bool {
        self.label.or(self.xlabel).or(self.tail.label).or(self.head.label).is_some()
    }
}

#[derive(Debug, Clone)]
pub(crate) struct End {
    pub node: NodeId,
    pub port: Port,
    /// The places that `port` offers. With none, the end may take any.
    pub candidates: Box<[PortCandidate]>,
    pub net: Option<Net>,
    /// Under `concentrate`, ends with the same number look alike at one node and may merge. Their
    /// nets say at which end an edge does, unless the engine knows better from the ranks.
    pub trunk: Option<u32>,
    /// `ltail` or `lhead`, if it applies: the cluster holds this end's node and not the other's.
    pub cluster: Option<ClusterId>,
    /// `sametail` or `samehead`: ends with the same node and number meet in one point.
    pub shared: Option<usize>,
    /// `tailclip` or `headclip`.
    pub clip: bool,
    /// How far short of the outline the line stops; 0 without an arrowhead.
    pub arrow_length: f64,
    /// Ends with the same number have the same arrowhead; 0 is none.
    pub arrow_look: usize,
    /// `taillabel` or `headlabel`.
    pub label: Option<Size>,
}

impl End {
    pub(crate) fn new(node: NodeId) -> Self {
        Self {
            node,
            port: Port::default(),
            candidates: Box::default(),
            net: None,
            trunk: None,
            cluster: None,
            shared: None,
            clip: true,
            arrow_length: 0.0,
            arrow_look: 0,
            label: None,
        }
    }
}

/// Where on its node an edge ends, as the finished drawing shows it.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Port {
    /// A record's field or a table's cell, relative to the node's centre.
    pub cell: Option<Rect>,
    /// A compass point of the cell or node: each coordinate is -1, 0 or 1, and not both are 0.
    pub compass: Option<Vec2>,
    /// For each of [`Side::ALL`], whether the cell lies on that side of its record or table.
    pub rim: [bool; 4],
    /// Curves aim at the cell's centre, as at a node's: the author wrote `c`, or it is an inner cell.
    pub is_centred: bool,
}

pub(crate) type PortKey = (Option<[u64; 2]>, Option<[u64; 2]>);

impl Port {
    /// Equal for equal ports, and fit for hashing.
    pub(crate) fn key(self) -> PortKey {
        let bits = |vector: Vec2| [vector.x, vector.y].map(f64::to_bits);
        (self.cell.map(|cell| bits(cell.center().to_vec2())), self.compass.map(bits))
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct EndLabelOffset {
    /// Radians counterclockwise from the edge as it leaves the node.
    pub angle: f64,
    pub distance: f64,
}

/// An edge's geometry as the input states it: `pos`, `lp`, `xlp`, `head_lp` and `tail_lp`.
#[derive(Debug, Clone, Default)]
pub(crate) struct GivenRoute {
    /// 3k + 1 Bézier points, from tail to head.
    pub points: Vec<Point>,
    pub tail_tip: Option<Point>,
    pub head_tip: Option<Point>,
    pub label: Option<Point>,
    pub xlabel: Option<Point>,
    pub tail_label: Option<Point>,
    pub head_label: Option<Point>,
}

impl GivenRoute {
    pub(crate) fn route(&self) -> Route {
        Route { points: self.points.clone(), tail_tip: self.tail_tip, head_tip: self.head_tip }
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Cluster {
    pub parent: Option<ClusterId>,
    pub title: Option<Title>,
    /// Between the border and what it holds.
    pub margin: f64,
    /// Whether a border or a fill shows.
    pub visible: bool,
    /// `bb` in the input.
    pub given: Option<Rect>,
    /// `sortv`: its place in an array.
    pub sort_value: u32,
    /// Its own `packmode`.
    pub array: Option<Array>,
    /// `lp` in the input.
    pub given_title: Option<Point>,
    /// If it is drawn as stored, in its `given` box: how far that and its labels reach from its centre.
    pub stored_reach: Option<Rect>,
}

/// The label of a cluster or of the graph. It has a band of its own along the top or the bottom.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Title {
    /// Padding included.
    pub size: Size,
    /// North or south.
    pub side: Side,
    /// `labeljust`: -1 is left, 0 the centre and 1 right.
    pub justify: f64,
}

impl Title {
    /// Where the title stands inside the box that it names.
    pub(crate) fn centre_in(&self, rect: Rect) -> Point {
        let spare = (rect.size() - self.size).to_vec2() / 2.0;
        rect.center() + Vec2::new(self.justify * spare.x, self.side.outward().y * spare.y)
    }
}

/// A subgraph with a `rank`.
#[derive(Debug, Clone)]
pub(crate) struct RankSet {
    pub kind: RankKind,
    pub nodes: Vec<NodeId>,
    /// The innermost cluster around the subgraph, to which the extreme ranks are local.
    pub cluster: Option<ClusterId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RankKind {
    Same,
    Min,
    Source,
    Max,
    Sink,
}
