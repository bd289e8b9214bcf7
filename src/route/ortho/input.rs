//! What the pipeline is given: boxes, and the places at which each edge may meet them.
//!
//! The paper assigns every port before routing (section 2, "Port Assignment"). Here only the
//! author's ports are settled first; all others follow from the routes and their order.

use rustc_hash::FxHashMap;

use super::candidates::{self, Candidate};
use super::plane::{
    self, Block, Coord, Dim, POINT, STEP, Span, X, Y, block, dim_of, fixed, sign_of,
};
use super::route::{HEAD, NodeSide, OrthoRoute, TAIL};
use crate::geometry::{Axis, Rect, Side, Vec2};
use crate::model::structure::{End, Outline, Port, Structure};
use crate::model::{Boxes, ClusterId, EdgeId, Freedom, Guide, Id, Label, NodeId, PerEdge, PerNode};

/// A given route that misses its port by no more is simply moved there.
const SLIGHT_MISS: Coord = 3 * POINT;
/// The part of a title's padding that edges may use.
pub(super) const TITLE_PADDING: f64 = 2.0;

#[derive(Debug, Clone)]
pub(super) struct Terminal {
    pub body: usize,
    /// None leaves the end free to take any place.
    pub candidates: Vec<Candidate>,
    /// Ends with the same number meet in one point if they take the same side.
    pub trunk: Option<usize>,
}

impl Terminal {
    pub(super) fn candidate_on(&self, side: Side) -> Option<Candidate> {
        self.candidates.iter().copied().find(|candidate| candidate.side == side)
    }
}

pub(super) struct Input<'a> {
    pub structure: &'a Structure,
    pub guides: &'a PerEdge<Guide>,
    pub freedom: Freedom,
    /// The nodes, and then the clusters.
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
    /// The dimension in which the nodes stand in ranks, if they do.
    pub ranked: Option<Dim>,
}

impl<'a> Input<'a> {
    pub(super) fn new(
        structure: &'a Structure,
        boxes: &Boxes,
        guides: &'a PerEdge<Guide>,
        freedom: Freedom,
    ) -> Self {
        let clusters = boxes.clusters.iter().copied();
        let rects = boxes.nodes.iter().copied().chain(clusters);
        let titled = structure.clusters.iter_enumerated().zip(&boxes.clusters);
        let titles = titled.filter_map(|((index, cluster), placed)| {
            let title = cluster.title.filter(|_| freedom == Freedom::Fixed)?;
            let centre =
                boxes.labels.get(Label::Cluster(index)).unwrap_or(title.centre_in(*placed));
            let padded = Rect::from_center_size(centre, title.size);
            Some((index, block(padded.inset(-TITLE_PADDING).abs())))
        });
        let options = &structure.options;
        let mut input = Self {
            ranked: match freedom {
                Freedom::Ranked(Axis::Horizontal) => Some(X),
                Freedom::Ranked(Axis::Vertical) => Some(Y),
                _ => None,
            },
            structure,
            guides,
            freedom,
            bodies: nested(structure, rects.map(block).collect()),
            titles: titles.collect(),
            terminals: PerEdge::new(),
            grows: may_grow(structure, freedom),
            has_ports: nodes_with(structure, |port| port != Port::default()),
            gap: fixed(options.edge_gap).max(POINT / 4),
        };
        input.terminals = input.find_terminals(boxes);

        input
    }

    /// Invisible edges take no room, and neither do those that have their route already.
    pub(super) fn is_routed(&self, edge: EdgeId) -> bool {
        self.structure.edges[edge].visible && self.guides[edge].is_open()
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
        let fills_box =
            [X, Y].into_iter().all(|dim| reach(&self.structure.nodes[node].outline, dim) > 0.49);
        self.grows[node] && fills_box && !self.is_regular(node) && !self.has_ports[node]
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
            Some(outline) => (length as f64 * (0.5 - 0.6 * reach(outline, dim))) as Coord,
        }
    }

    /// The part of a side that free ports may use.
    pub(super) fn port_range(&self, body: usize, side: Side) -> Span {
        let dim = 1 - dim_of(side);
        let span = self.bodies[body][dim];
        span.widened(-self.corner_room(body, dim, span.length()))
    }

    /// Where a fixed port lies along its side.
    pub(super) fn place_of(&self, body: usize, candidate: Candidate) -> Coord {
        self.bodies[body][1 - dim_of(candidate.side)].middle() + candidate.offset
    }

    /// A route that was routed elsewhere, with a jog along the box wherever it misses the author's
    /// port. None if it leaves through the wrong side.
    pub(super) fn fit_to_ports(&self, mut route: OrthoRoute) -> Option<OrthoRoute> {
        let mut is_held = false;
        for terminal in &self.terminals[route.edge] {
            let side = route.sides[TAIL].side;
            if !terminal.candidates.is_empty() {
                let place = self.place_of(terminal.body, terminal.candidate_on(side)?);
                let miss = (place - route.port(TAIL)).abs();
                let turns_back = route.coords.len() > 4 && (place - route.coords[3]).abs() <= miss;
                let NodeSide { body, side: far_side } = route.sides[HEAD];
                let falls_off =
                    route.is_straight() && !self.port_range(body, far_side).contains(place);
                if miss <= SLIGHT_MISS && !is_held && !turns_back && !falls_off {
                    route.coords[1] = place;
                } else if miss > 0 {
                    let room = (route.coords[2] - route.coords[0]).abs() / STEP / 3 * STEP;
                    let beside = route.coords[0] + sign_of(side) * room.clamp(STEP, self.gap);
                    route.coords.splice(1..1, [place, beside]);
                }
                is_held = route.is_straight();
            }
            route.reverse();
        }
        Some(route)
    }

    fn find_terminals(&self, boxes: &Boxes) -> PerEdge<[Terminal; 2]> {
        let mut trunks = FxHashMap::default();
        let mut terminal = |end: &End| {
            if let Some(cluster) = end.cluster {
                return Terminal {
                    body: self.body_of(cluster),
                    candidates: Vec::new(),
                    trunk: None,
                };
            }
            let candidates =
                candidates::of(&self.structure.nodes[end.node], boxes.nodes[end.node], end.port);
            let key = match candidates.is_empty() {
                false => Some((end.node, Ok(end.port.key()))),
                true => end.shared.map(|group| (end.node, Err(group))),
            };
            let next = trunks.len();
            Terminal {
                body: end.node.index(),
                candidates,
                trunk: key.map(|key| *trunks.entry(key).or_insert(next)),
            }
        };
        let edges = self.structure.edges.iter();
        edges.map(|edge| [terminal(&edge.tail), terminal(&edge.head)]).collect()
    }

    /// Fixed ports the ends of each `samehead` or `sametail` group to one side: that of a route which the
    /// group has already, else the side that faces the other ends. Groups divide a side evenly.
    pub(super) fn assign_net_ports(&mut self, given: &[OrthoRoute]) {
        let mut members: Vec<(usize, EdgeId, usize)> = Vec::new();
        for (edge, terminals) in self.terminals.iter_enumerated() {
            for (end, terminal) in terminals.iter().enumerate() {
                let trunk = terminal.trunk.filter(|_| terminal.candidates.is_empty());
                members.extend(trunk.map(|trunk| (trunk, edge, end)));
            }
        }
        members.sort_unstable();
        let centre = |body: usize| plane::rect(self.bodies[body]).center();
        let mut groups = Vec::new();
        for group in members.chunk_by(|a, b| a.0 == b.0) {
            let body = self.terminals[group[0].1][group[0].2].body;
            let ways = group
                .iter()
                .map(|&(_, edge, end)| centre(self.terminals[edge][1 - end].body) - centre(body));
            let way: Vec2 = ways.sum();
            let taken = group.iter().find_map(|&(_, edge, end)| {
                let found = given.binary_search_by_key(&edge, |route| route.edge).ok()?;
                Some(given[found].sides[end].side)
            });
            let side = taken.unwrap_or(Side::towards(way));
            let lean = fixed([way.y, way.x][dim_of(side)] / group.len() as f64);
            groups.push((body, side, lean, group));
        }
        groups.sort_unstable();
        for on_side in groups.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            for (place, &(body, side, _, group)) in (1..).zip(on_side) {
                let length = self.bodies[body][1 - dim_of(side)].length();
                let offset = length / (on_side.len() as Coord + 1) * place - length / 2;
                let (offset, port_range) =
                    (offset / STEP * STEP, self.port_range(body, side).length());
                let range = Span::around(0, port_range / 2).union(Span::around(offset, 0));
                let candidate = Candidate { side, offset, range, is_firm: false, depth: 0 };
                for &(_, edge, end) in group {
                    self.terminals[edge][end].candidates = vec![candidate];
                }
            }
        }
    }
}

/// How far an outline reaches both ways from the middle, as a share of its box. That of a
/// triangle, for one, falls short of a side.
fn reach(outline: &Outline, dim: Dim) -> f64 {
    let Outline::Polygon(corners) = outline else {
        return 0.5;
    };
    let along = corners.iter().map(|corner| [corner.x, corner.y][dim]);
    along.clone().fold(0.0, f64::max).min(-along.fold(0.0, f64::min))
}

/// Widens clusters where rounding has left a member sticking out.
fn nested(structure: &Structure, mut bodies: Vec<Block>) -> Vec<Block> {
    let first = structure.nodes.len();
    let nodes = structure.nodes.iter().map(|node| node.cluster).enumerate();
    let clusters = structure.clusters.iter().enumerate().rev();
    for (body, parent) in nodes.chain(clusters.map(|(index, inner)| (first + index, inner.parent)))
    {
        if let Some(outer) = parent.map(|parent| first + parent.index()) {
            bodies[outer] = [X, Y].map(|dim| bodies[outer][dim].union(bodies[body][dim]));
        }
    }
    bodies
}

/// Cells do not grow with their node, so a node stays as it is if an edge ends at one.
fn may_grow(structure: &Structure, freedom: Freedom) -> PerNode<bool> {
    let allowed = freedom == Freedom::Growable;
    let nodes = structure.nodes.iter().zip(nodes_with(structure, |port| port.cell.is_some()));
    nodes.map(|(node, has_cells)| allowed && !node.fixed_size && !has_cells).collect()
}

/// For each node, whether an edge ends there at such a port.
fn nodes_with(structure: &Structure, is_such: impl Fn(Port) -> bool) -> PerNode<bool> {
    let mut found: PerNode<bool> = vec![false; structure.nodes.len()].into();
    for end in structure.edges.iter().flat_map(|edge| [&edge.tail, &edge.head]) {
        found[end.node] |= is_such(end.port);
    }
    found
}
