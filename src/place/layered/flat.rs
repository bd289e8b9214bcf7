//! The shapes of flat edges, which join two nodes of one layer, and the room that they need.
//!
//! As in `dot`, an edge between neighbours runs directly and any other
//! arcs over the layer, nested by length. Shapes are chosen after ordering and before coordinates,
//! and all is relative to the nodes' centres.

use super::exits::Exit;
use super::frame::Frame;
use super::hierarchy::{Hierarchy, LABEL_GAP, Role};
use super::order::Order;
use super::trespass::is_foreign;
use crate::diagram::loops::Loops;
use crate::geometry::{Point, Side, Size, Vec2, segment_enters};
use crate::model::structure::{Edge, End, Port, Structure};
use crate::model::{ClusterId, EdgeId, Guide, PerNode, Placement};
use crate::sort::SortByNumber;

// All were tuned on the north, rome and zoo graphs and the callers' files.
/// Between direct edges that join the same nodes.
const BETWEEN_DIRECT: f64 = 12.0;
/// Between an arc and the nodes, or the arc, below it.
const OVER_NODES: f64 = 16.0;
const OVER_ARC: f64 = 7.0;
const OVER_CLUSTER: f64 = 10.0;
/// The least length of line besides arrowheads.
const SHAFT: f64 = 8.0;

pub(super) struct FlatEdge {
    pub edge: EdgeId,
    layer: usize,
    /// The vertices of the left node and the right one.
    pub nodes: [usize; 2],
    /// At each node: the port, and any corners by which the edge gets clear of the node.
    pub leads: [Vec<Point>; 2],
    pub label: Size,
    pub shape: Shape,
    /// The foreign clusters between its nodes, each before those that it holds.
    pub clusters: Vec<ClusterId>,
    /// Whether those all end with the layer on the side of its arc, which passes beyond them.
    pub clears_clusters: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// Its middle is moved this far along the flow, to keep clear of others between the same nodes.
    Direct { shift: f64 },
    /// It passes at `y`, and whatever it spans reaches `floor` from the centre.
    Arc { y: f64, floor: f64 },
}

/// The left end and the right.
fn ends<'a>(order: &Order, edge: &'a Edge) -> [&'a End; 2] {
    let mut ends = [&edge.tail, &edge.head];
    ends.sort_by_key(|end| order.place[end.node.index()]);
    ends
}

/// The vertices between which a flat edge shows, the left and the right: its nodes, or the borders
/// of the clusters at which it ends.
pub(super) fn visible_ends(hierarchy: &Hierarchy, order: &Order, edge: &Edge) -> [usize; 2] {
    let (ends, layer) = (ends(order, edge), hierarchy.vertices[edge.tail.node.index()].layer);
    [0, 1].map(|side| {
        let inner_border = |cluster: ClusterId| hierarchy.spans[cluster].borders(layer)[1 - side];
        ends[side].cluster.map_or(ends[side].node.index(), inner_border)
    })
}

/// How far apart the anchors of a flat edge's [`visible_ends`] must be.
pub(super) fn least_distance(
    structure: &Structure,
    hierarchy: &Hierarchy,
    edge: &Edge,
    [left, right]: [usize; 2],
) -> f64 {
    let options = &structure.options;
    let label = edge.label.map_or(0.0, |size| {
        Frame::new(options.flow).size(size).width + options.node_gap.max(SHAFT)
    });
    let line = (f64::from(edge.min_length) * options.node_gap)
        .max(edge.tail.arrow_length + edge.head.arrow_length + SHAFT);
    hierarchy.vertices[left].extent.x1 + label.max(line) - hierarchy.vertices[right].extent.x0
}

/// The side of each node for its loops. They change over, with their room, if a flat edge leaves
/// by the usual side and none by the other.
pub(super) fn loop_sides(
    structure: &Structure,
    hierarchy: &mut Hierarchy,
    order: &Order,
    frame: Frame,
) -> PerNode<Side> {
    let usual = frame.spare_side();
    // For each node, whether a flat edge leaves it to the right and to the left.
    let mut taken: PerNode<[bool; 2]> = vec![[false; 2]; structure.nodes.len()].into();
    for edge in
        hierarchy.flat_edges.iter().map(|&edge| &structure.edges[edge]).filter(|edge| edge.visible)
    {
        let [left, right] = ends(order, edge);
        (taken[left.node][0], taken[right.node][1]) = (true, true);
    }
    let is_right = frame.vector(usual.outward()).x > 0.0;
    let side =
        |taken: &[bool; 2]| if *taken == [is_right, !is_right] { usual.opposite() } else { usual };
    let sides: PerNode<Side> = taken.iter().map(side).collect();
    if !hierarchy.flat_edges.is_empty() {
        // The room for the way from a port may lie within that for the loops, and must stay.
        let mut has_ports: PerNode<bool> = vec![false; structure.nodes.len()].into();
        for edge in structure.edges.iter().filter(|edge| !edge.is_loop()) {
            for end in [&edge.tail, &edge.head] {
                has_ports[end.node] |= end.port != Port::default();
            }
        }
        for loops in Loops::of_all(structure, |node| sides[node]) {
            let (extent, room) =
                (&mut hierarchy.vertices[loops.node.index()].extent, frame.rect(loops.extent));
            *extent = if has_ports[loops.node] { extent.union(room) } else { room };
        }
    }
    sides
}

/// Chooses a shape for every flat edge, and adds the room that it needs to its nodes' extents.
pub(super) fn plan(
    structure: &Structure,
    hierarchy: &mut Hierarchy,
    order: &Order,
    frame: Frame,
) -> Vec<FlatEdge> {
    let shape = |&edge: &EdgeId| FlatEdge::new(structure, hierarchy, order, frame, edge);
    let mut flats: Vec<FlatEdge> = hierarchy.flat_edges.iter().map(shape).collect();
    let is_arc = |flat: &FlatEdge| matches!(flat.shape, Shape::Arc { .. });
    flats.sort_by_key(|flat| {
        let length = order.place[flat.nodes[1]] - order.place[flat.nodes[0]];
        (flat.layer, is_arc(flat), flat.clears_clusters, length, flat.nodes)
    });
    for in_layer in flats.chunk_by_mut(|a, b| a.layer == b.layer) {
        let (direct, arcs) = in_layer.split_at_mut(in_layer.partition_point(|flat| !is_arc(flat)));
        direct.chunk_by_mut(|a, b| a.nodes == b.nodes).for_each(spread);
        direct.iter().for_each(|flat| flat.reserve(hierarchy));
        nest(arcs, structure, hierarchy, order);
        arcs.iter().for_each(|flat| flat.reserve(hierarchy));
    }
    flats
}

impl FlatEdge {
    /// The edge is direct if its ports face each other and no box is in the way. An arc passes
    /// above the layer unless its ports face down or a cluster bars that side; its `y` is only that sign, until it is nested.
    fn new(
        structure: &Structure,
        hierarchy: &Hierarchy,
        order: &Order,
        frame: Frame,
        edge: EdgeId,
    ) -> Self {
        let ends = ends(order, &structure.edges[edge]);
        let nodes = ends.map(|end| end.node.index());
        let exit = |end: usize, ahead, lean| Exit::of(structure, ends[end], frame, ahead, lean);
        let inwards = [Vec2::new(1.0, 0.0), Vec2::new(-1.0, 0.0)];
        let direct = [0, 1].map(|end| exit(end, inwards[end], Vec2::new(0.0, -1.0)));
        let [left, right] = [0, 1].map(|end| direct[end].heading.unwrap_or(inwards[end]));
        let is_free = boxes_between(hierarchy, order, nodes).next().is_none();
        let layer = hierarchy.vertices[nodes[0]].layer;
        let between = &order.layers[layer][order.place[nodes[0]]..order.place[nodes[1]]];
        let clusters: Vec<ClusterId> = (between.iter().map(|&vertex| &hierarchy.vertices[vertex]))
            .filter_map(|vertex| vertex.cluster.filter(|_| vertex.role == Role::LeftBorder))
            .filter(|&id| {
                structure.edges[edge].visible && is_foreign(structure, &structure.edges[edge], id)
            })
            .collect();
        let usual = if left.y + right.y > 0.0 { 1.0 } else { -1.0 };
        let is_open = |&side: &f64| {
            let mut spans = clusters.iter().map(|&id| &hierarchy.spans[id]);
            spans.all(|span| layer == if side < 0.0 { span.first } else { span.last })
        };
        let open = [usual, -usual].into_iter().find(is_open).filter(|_| !clusters.is_empty());
        let (leads, shape) = if left.x > 0.0 && right.x < 0.0 && is_free && open.is_none() {
            (direct.map(|exit| vec![exit.point]), Shape::Direct { shift: 0.0 })
        } else {
            let side = open.unwrap_or(usual);
            let lead = |end: usize| {
                let exit = exit(end, Vec2::new(0.0, side), inwards[end]);
                [vec![exit.point], exit.detour(side, inwards[end].x)].concat()
            };
            ([0, 1].map(lead), Shape::Arc { y: side, floor: 0.0 })
        };
        let label = frame.size(structure.edges[edge].label.unwrap_or_default());
        Self { edge, layer, nodes, leads, label, shape, clusters, clears_clusters: open.is_some() }
    }

    /// Whether its corridor enters a foreign cluster. `placement` has the engine's coordinates.
    pub(super) fn trespasses(&self, placement: &Placement) -> bool {
        let Guide::Corridor(corridor) = &placement.guides[self.edge] else { return false };
        let mut boxes = self.clusters.iter().map(|&id| placement.boxes.clusters[id]);
        boxes.any(|rect| corridor.spine.windows(2).any(|leg| segment_enters(leg[0], leg[1], rect)))
    }

    /// How far from the layer's centre its clusters reach on a `side`, if their contents reach `floor`.
    fn cluster_reach(
        &self,
        structure: &Structure,
        hierarchy: &Hierarchy,
        order: &Order,
        side: f64,
        floor: f64,
    ) -> f64 {
        let of_cluster = |&innermost: &ClusterId| {
            let [left, right] = hierarchy.spans[innermost].borders(self.layer);
            let contents = &order.layers[self.layer][order.place[left]..order.place[right]];
            let contents = [(side, floor), (-side, 0.0)].map(|(side, least)| {
                contents.iter().map(|&vertex| reach(hierarchy, vertex, side)).fold(least, f64::max)
            });
            let around = structure.enclosing(Some(innermost));
            let passed =
                around.take_while(|id| !self.nodes.iter().any(|&n| structure.holds(*id, n.into())));
            // A title along the flow is centred on the cluster, and not on the layer.
            passed.map(|id| &hierarchy.spans[id]).fold(contents, |[ahead, behind], span| {
                let ahead = ahead + span.padding(Vec2::new(0.0, side));
                let behind = behind + span.padding(Vec2::new(0.0, -side));
                let lack = span.title.map_or(0.0, |(size, _)| size.height - ahead - behind);
                [ahead, behind].map(|reach| reach + lack.max(0.0) / 2.0)
            })[0]
        };
        self.clusters.iter().map(of_cluster).fold(floor, f64::max)
    }

    /// The least and the greatest y of the middle part.
    fn middle(&self) -> (f64, f64) {
        let [left, right] = [0, 1].map(|end| self.leads[end][0].y);
        match self.shape {
            Shape::Direct { shift } => {
                let mean = left.midpoint(right) + shift;
                let sway = ((left - right).abs() / 2.0).min(BETWEEN_DIRECT);
                (mean - sway, mean + sway)
            }
            Shape::Arc { y, .. } => (y, y),
        }
    }

    /// From the edge to the far side of its label.
    fn label_depth(&self) -> f64 {
        if self.label.height > 0.0 { self.label.height + LABEL_GAP } else { 0.0 }
    }

    /// The y of the label's centre, and of its far side.
    pub(super) fn label_y(&self) -> (f64, f64) {
        let side = if matches!(self.shape, Shape::Arc { y, .. } if y > 0.0) { 1.0 } else { -1.0 };
        let far = self.middle().0 + side * self.label_depth();
        (far - side * self.label.height / 2.0, far)
    }

    /// Widens the extents of its nodes to hold the edge and its label.
    fn reserve(&self, hierarchy: &mut Hierarchy) {
        self.widen(hierarchy, &[self.middle().1, self.label_y().1].map(|y| Point::new(0.0, y)));
    }

    /// Widens the extents of its nodes to hold their leads, and `points`.
    fn widen(&self, hierarchy: &mut Hierarchy, points: &[Point]) {
        for (&node, lead) in self.nodes.iter().zip(&self.leads) {
            let extent = &mut hierarchy.vertices[node].extent;
            *extent =
                lead.iter().chain(points).fold(*extent, |extent, &point| extent.union_pt(point));
        }
    }
}

/// The nodes and labels between two nodes of a layer, from left to right.
pub(super) fn boxes_between(
    hierarchy: &Hierarchy,
    order: &Order,
    [left, right]: [usize; 2],
) -> impl DoubleEndedIterator<Item = usize> {
    let layer = &order.layers[hierarchy.vertices[left].layer];
    let between = layer[order.place[left] + 1..order.place[right]].iter().copied();
    between.filter(|&vertex| matches!(hierarchy.vertices[vertex].role, Role::Node | Role::Label))
}

/// How far a vertex reaches from its layer's centre, on the `side` with this sign of y.
fn reach(hierarchy: &Hierarchy, vertex: usize, side: f64) -> f64 {
    let extent = hierarchy.vertices[vertex].extent;
    (side * extent.y0).max(side * extent.y1)
}

/// Moves the direct edges between two nodes apart, as evenly up as down.
fn spread(flats: &mut [FlatEdge]) {
    flats.sort_by_number(|flat| flat.middle().0);
    let mut taken = f64::NEG_INFINITY;
    let push = |flat: &FlatEdge| {
        let y = flat.middle().0;
        taken = y.max(taken + BETWEEN_DIRECT.max(flat.label_depth() + LABEL_GAP));
        taken - y
    };
    let shifts: Vec<f64> = flats.iter().map(push).collect();
    let most = shifts.iter().copied().fold(0.0, f64::max);
    for (flat, shift) in flats.iter_mut().zip(shifts) {
        flat.shape = Shape::Direct { shift: shift - most / 2.0 };
    }
}

/// Lifts each of a layer's arcs, the shortest first, over all that it spans.
fn nest(arcs: &mut [FlatEdge], structure: &Structure, hierarchy: &mut Hierarchy, order: &Order) {
    let Some(first) = arcs.first() else { return };
    let layer = &order.layers[first.layer];
    // Above and below each gap between vertices: what is taken, and where the next arc may pass.
    let mut skylines = [-1.0, 1.0].map(|side: f64| {
        let reach = |vertex: usize| reach(hierarchy, vertex, side);
        let reaches = layer.windows(2).map(|pair| reach(pair[0]).max(reach(pair[1])));
        reaches.map(|reach| (reach, reach + OVER_NODES)).collect::<Vec<_>>()
    });
    // A cluster holds the leads of its nodes, even where their arcs pass on the other side.
    arcs.iter().for_each(|arc| arc.widen(hierarchy, &[]));
    for arc in arcs {
        let side = arc.middle().0;
        let spanned = &mut skylines[usize::from(side > 0.0)]
            [order.place[arc.nodes[0]]..order.place[arc.nodes[1]]];
        let (floor, mut free) = spanned
            .iter()
            .fold((0.0_f64, 0.0_f64), |most, gap| (most.0.max(gap.0), most.1.max(gap.1)));
        if arc.clears_clusters {
            let clusters = arc.cluster_reach(structure, hierarchy, order, side, floor);
            free = free.max(clusters + OVER_CLUSTER);
        }
        arc.shape = Shape::Arc { y: side * free, floor };
        spanned.fill((free + arc.label_depth(), free + arc.label_depth() + OVER_ARC));
    }
}
