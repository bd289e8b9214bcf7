//! What the pipeline is given, in fixed point: boxes, titles and the ends of edges.

use super::plane::{AXES, Block, Coord, Dim, POINT, Span, X, Y, block, dim_of, fixed};
use super::policy::Policy;
use super::terminals::Terminal;
use crate::geometry::{Rect, Side, Size};
use crate::model::structure::{End, Outline, Port, Structure};
use crate::model::{
    Boxes, ClusterId, EdgeId, Freedom, Guide, Label, LabelCentres, NodeId, PerEdge, PerNode,
};

/// The part of a title's padding that edges may use.
pub(super) const TITLE_PADDING: f64 = 2.0;
/// The straight stretch at a node on which callers such as PlantUML draw their own arrowheads.
/// Loops are as large in every engine.
pub(super) const STUB: Coord = 18 * POINT;
pub(super) const DOT: Size = Size::new(0.7, 0.7);

pub(super) struct Input<'a> {
    pub structure: &'a Structure,
    pub guides: &'a PerEdge<Guide>,
    pub policy: Policy,
    /// Where the engine has kept room for labels.
    pub labels: LabelCentres,
    /// The boxes at which an edge can end: the nodes, and then the clusters.
    pub bodies: Vec<Block>,
    /// The titles that stay where they are, each with its cluster.
    pub titles: Vec<(ClusterId, Block)>,
    /// For each edge, its tail and its head.
    pub terminals: PerEdge<[Terminal; 2]>,
    /// Whether each node may grow.
    pub grows: PerNode<bool>,
    /// Whether the author names a port on each node.
    has_ports: PerNode<bool>,
    /// `edgesep`.
    pub gap: Coord,
    /// `nodesep`.
    pub node_gap: Coord,
}

impl<'a> Input<'a> {
    pub(super) fn new(
        structure: &'a Structure,
        boxes: &Boxes,
        guides: &'a PerEdge<Guide>,
        freedom: Freedom,
    ) -> Self {
        let policy = Policy::of(freedom);
        let nodes: PerNode<Block> = boxes.nodes.iter().copied().map(block).collect();
        // Rounding may leave a member sticking out of its cluster.
        let union = |a: Block, b: Block| [X, Y].map(|dim| a[dim].union(b[dim]));
        let widen = |cluster: ClusterId, members| union(block(boxes.clusters[cluster]), members);
        let clusters = structure.cluster_bounds(|node| nodes[node], union, widen);
        let titled = structure.clusters.iter_enumerated().zip(&boxes.clusters);
        let titles = titled.filter_map(|((index, cluster), placed)| {
            let title = cluster.title.filter(|_| !policy.boxes_move)?;
            let centre =
                boxes.labels.get(Label::Cluster(index)).unwrap_or(title.centre_in(*placed));
            let padded = Rect::from_center_size(centre, title.size);
            Some((index, block(padded.inset(-TITLE_PADDING).abs())))
        });
        // Cells do not grow with their node, so a node stays as it is if an edge ends at one.
        let has_cells = nodes_with(structure, |port| port.cell.is_some());
        let rigid =
            structure.nodes.iter().zip(has_cells).map(|(node, cells)| node.fixed_size || cells);
        let mut input = Self {
            structure,
            guides,
            policy,
            labels: boxes.labels.clone(),
            bodies: nodes.into_iter().chain(clusters).collect(),
            titles: titles.collect(),
            terminals: PerEdge::new(),
            grows: rigid.map(|rigid| policy.nodes_grow && !rigid).collect(),
            has_ports: nodes_with(structure, |port| port != Port::default()),
            gap: fixed(structure.options.edge_gap).max(POINT / 4),
            node_gap: fixed(structure.options.node_gap),
        };
        for node in structure.nodes.keys() {
            if input.is_speck(node) {
                let dot = Rect::from_center_size(boxes.nodes[node].center(), DOT);
                input.bodies[node.index()] = block(dot);
            }
        }
        input.terminals = input.find_terminals(boxes);

        input
    }

    /// Invisible edges take no room, and neither do those that have their route already.
    pub(super) fn is_routed(&self, edge: EdgeId) -> bool {
        self.structure.edges[edge].visible && self.guides[edge].is_open()
    }

    /// The least distance between nodes. From rank to rank, `ranksep` may ask for less.
    pub(super) fn node_gap_in(&self, dim: Dim) -> Coord {
        match self.policy.ranks_follow(dim) {
            true => self.node_gap.min(fixed(self.structure.options.rank_gap)),
            false => self.node_gap,
        }
    }

    /// Whether a node is too small for its named ports to differ, and may grow. It starts as a `DOT`.
    pub(super) fn is_speck(&self, node: NodeId) -> bool {
        let is_tiny = self.structure.nodes[node].size.max_side() < DOT.width;
        is_tiny && self.grows[node] && self.has_ports[node]
    }

    pub(super) fn nodes(&self) -> &[Block] {
        &self.bodies[..self.structure.nodes.len()]
    }

    pub(super) fn cluster_of(&self, body: usize) -> Option<ClusterId> {
        body.checked_sub(self.structure.nodes.len()).map(ClusterId::from)
    }

    pub(super) fn body_of(&self, cluster: ClusterId) -> usize {
        self.structure.nodes.len() + cluster.index()
    }

    /// Whether a node is a circle or another shape that must stay as wide as it is high.
    pub(super) fn is_regular(&self, node: NodeId) -> bool {
        let [width, height] = self.bodies[node.index()].map(Span::length);
        width == height && !matches!(self.structure.nodes[node].outline, Outline::Box)
    }

    /// Whether nudging may make a node wider or higher than its ports need.
    pub(super) fn stretches(&self, node: NodeId) -> bool {
        let fills_box = [X, Y]
            .into_iter()
            .all(|dim| self.structure.nodes[node].outline.reach(AXES[dim]) > 0.49);
        let keeps_shape = self.is_regular(node) || self.is_diamond(node.index());
        self.grows[node] && fills_box && !keeps_shape && !self.has_ports[node]
    }

    /// Whether a body touches each side of its box with a corner in the middle, a tip.
    pub(super) fn is_diamond(&self, body: usize) -> bool {
        let outline = self.structure.nodes.raw.get(body).map(|node| &node.outline);
        matches!(outline, Some(Outline::Polygon(corners)) if corners.len() == 4
            && corners.iter().all(|corner| corner.x.abs().min(corner.y.abs()) < 0.01))
    }

    /// The least length from a node to a bend, beyond what the arrowhead needs.
    pub(super) fn stub(&self, is_loop: bool) -> Coord {
        let is_for_callers = self.policy.boxes_move && !self.policy.nodes_grow;
        if is_loop || is_for_callers { STUB } else { 0 }
    }

    pub(super) fn end(&self, edge: EdgeId, end: usize) -> &'a End {
        let edge = &self.structure.edges[edge];
        [&edge.tail, &edge.head][end]
    }

    pub(super) fn bodies_of(&self, edge: EdgeId) -> [usize; 2] {
        self.terminals[edge].each_ref().map(|end| end.body)
    }

    /// How far from the corners the ports of a side stay while there is room.
    pub(super) fn corner_room(&self, body: usize, dim: Dim, length: Coord) -> Coord {
        match self.structure.nodes.raw.get(body).map(|node| &node.outline) {
            Some(Outline::Box) => (self.gap * 2 / 3).min(length / 4),
            None => (2 * self.gap).min(length / 4),
            Some(Outline::Ellipse) => length / 5,
            Some(outline) => (length as f64 * (0.5 - 0.6 * outline.reach(AXES[dim]))) as Coord,
        }
    }

    /// The part of a side that free ports may use.
    pub(super) fn port_range(&self, body: usize, side: Side) -> Span {
        let dim = 1 - dim_of(side);
        let span = self.bodies[body][dim];
        span.widened(-self.corner_room(body, dim, span.length()))
    }
}

/// For each node, whether an edge ends there at such a port.
fn nodes_with(structure: &Structure, is_such: impl Fn(Port) -> bool) -> PerNode<bool> {
    let mut found: PerNode<bool> = vec![false; structure.nodes.len()].into();
    for end in structure.edges.iter().flat_map(|edge| [&edge.tail, &edge.head]) {
        found[end.node] |= is_such(end.port);
    }
    found
}
