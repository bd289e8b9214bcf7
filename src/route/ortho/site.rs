//! What the pipeline is given: boxes, and the places at which each edge may meet them.
//!
//! The paper assigns every port before routing (section 2, "Port Assignment"). Here only the
//! author's ports are settled first; all others follow from the routes and their order.

use rustc_hash::FxHashMap;

use super::Nudging;
use super::plane::{
    self, Block, Coord, Dim, POINT, STEP, Span, X, Y, block, border, dim_of, fixed, fixed_point,
    side_at, sign_of,
};
use super::wire::{TAIL, Wire};
use crate::diagram::options::{Engine, Keep};
use crate::diagram::structure::{End, Outline, Port, Structure};
use crate::geometry::{Rect, Side, Vec2};
use crate::layout::Layout;
use crate::route::clip::port_point;

/// A cell counts as lying on every side that is at most this much farther than the nearest.
const CELL_TOLERANCE: Coord = 8 * POINT;
/// A given route that misses its port by no more is simply moved there.
const SLIGHT_MISS: Coord = 3 * POINT;
/// The part of a title's padding that edges may use.
pub(super) const TITLE_PADDING: f64 = 2.0;

/// A place at which an end may meet its node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Pin {
    pub side: Side,
    /// Along the side, from its middle.
    pub offset: Coord,
    /// The offsets to which it may give way, where other ports need its place.
    pub play: Span,
    /// It is the middle of a side, and gives way only if nothing else will do.
    pub is_firm: bool,
    /// How far the edge goes on into the node's box.
    pub depth: Coord,
}

#[derive(Debug, Clone)]
pub(super) struct Terminal {
    pub body: usize,
    /// None leaves the end free to take any place.
    pub pins: Vec<Pin>,
    /// Ends with the same number meet in one point if they take the same side.
    pub trunk: Option<usize>,
}

impl Terminal {
    pub(super) fn pin_on(&self, side: Side) -> Option<Pin> {
        self.pins.iter().copied().find(|pin| pin.side == side)
    }
}

pub(super) struct Site<'a> {
    pub structure: &'a Structure,
    pub nudging: Nudging,
    /// The nodes, and then the clusters.
    pub bodies: Vec<Block>,
    /// The titles that stay where they are, each with its cluster.
    pub titles: Vec<(usize, Block)>,
    /// For each edge, its tail and its head.
    pub terminals: Vec<[Terminal; 2]>,
    /// Whether each node may grow.
    pub grows: Vec<bool>,
    /// Whether the author names a port on each node.
    has_ports: Vec<bool>,
    /// `edgesep`.
    pub gap: Coord,
    /// The dimension in which the nodes stand in ranks, if they do.
    pub ranked: Option<Dim>,
}

impl<'a> Site<'a> {
    pub(super) fn new(structure: &'a Structure, layout: &Layout, nudging: Nudging) -> Self {
        let clusters = layout.clusters.iter().map(|cluster| cluster.rect);
        let rects = layout.nodes.iter().copied().chain(clusters);
        let titled = structure.clusters.iter().zip(&layout.clusters).enumerate();
        let titles = titled.filter_map(|(index, (cluster, placed))| {
            let title = cluster.title.filter(|_| nudging == Nudging::Constrained)?;
            let centre = placed.title.unwrap_or(title.centre_in(placed.rect));
            let padded = Rect::from_center_size(centre, title.size);
            Some((index, block(padded.inset(-TITLE_PADDING).abs())))
        });
        let options = &structure.options;
        let is_layered = matches!(options.engine, Engine::Dot | Engine::LayeredAspect);
        let mut site = Self {
            ranked: (is_layered && options.keep == Keep::Nothing).then(|| dim_of(options.flow)),
            structure,
            nudging,
            bodies: nested(structure, rects.map(block).collect()),
            titles: titles.collect(),
            terminals: Vec::new(),
            grows: may_grow(structure, nudging),
            has_ports: nodes_with(structure, |port| port != Port::default()),
            gap: fixed(options.edge_gap).max(POINT / 4),
        };
        site.terminals = site.find_terminals(layout);

        site
    }

    pub(super) fn nodes(&self) -> &[Block] {
        &self.bodies[..self.structure.nodes.len()]
    }

    pub(super) fn cluster_of(&self, body: usize) -> Option<usize> {
        body.checked_sub(self.structure.nodes.len())
    }

    /// Whether a node is a circle or another shape that must stay as wide as it is high.
    pub(super) fn is_regular(&self, node: usize) -> bool {
        let [width, height] = self.bodies[node].map(Span::length);
        width == height && !matches!(self.structure.nodes[node].outline, Outline::Box)
    }

    /// Whether nudging may make a node wider or higher than its ports need.
    pub(super) fn stretches(&self, node: usize) -> bool {
        self.grows[node] && !self.is_regular(node) && !self.has_ports[node]
    }

    pub(super) fn end(&self, edge: usize, end: usize) -> &'a End {
        let edge = &self.structure.edges[edge];
        [&edge.tail, &edge.head][end]
    }

    pub(super) fn bodies_of(&self, edge: usize) -> [usize; 2] {
        self.terminals[edge].each_ref().map(|end| end.body)
    }

    /// How far from the corners the ports of a side stay while there is room.
    pub(super) fn corner_room(&self, body: usize, dim: Dim, length: Coord) -> Coord {
        match self.structure.nodes.get(body).map(|node| &node.outline) {
            Some(Outline::Box) => (self.gap * 2 / 3).min(length / 4),
            None => (2 * self.gap).min(length / 4),
            Some(Outline::Ellipse) => length / 5,
            Some(Outline::Polygon(corners)) => {
                // A triangle, for one, does not reach every side of its box.
                let along = corners.iter().map(|corner| [corner.x, corner.y][dim]);
                let reach = along.clone().fold(0.0, f64::max).min(-along.fold(0.0, f64::min));
                (length as f64 * (0.5 - 0.6 * reach)) as Coord
            }
        }
    }

    /// The part of a side that free ports may use.
    pub(super) fn frontage(&self, body: usize, side: Side) -> Span {
        let dim = 1 - dim_of(side);
        let span = self.bodies[body][dim];
        span.widened(-self.corner_room(body, dim, span.length()))
    }

    /// Where a pin lies along its side.
    pub(super) fn place_of(&self, body: usize, pin: Pin) -> Coord {
        self.bodies[body][1 - dim_of(pin.side)].middle() + pin.offset
    }

    /// A wire that was routed elsewhere, with a jog along the box wherever it misses the author's
    /// port. None if it leaves through the wrong side.
    pub(super) fn fit_to_pins(&self, mut wire: Wire) -> Option<Wire> {
        let mut is_held = false;
        for terminal in &self.terminals[wire.edge] {
            let side = wire.docks[TAIL].side;
            if !terminal.pins.is_empty() {
                let place = self.place_of(terminal.body, terminal.pin_on(side)?);
                let miss = (place - wire.port(TAIL)).abs();
                let turns_back = wire.stops.len() > 4 && (place - wire.stops[3]).abs() <= miss;
                if miss <= SLIGHT_MISS && !is_held && !turns_back {
                    wire.stops[1] = place;
                } else if miss > 0 {
                    let room = (wire.stops[2] - wire.stops[0]).abs() / STEP / 3 * STEP;
                    let beside = wire.stops[0] + sign_of(side) * room.clamp(STEP, self.gap);
                    wire.stops.splice(1..1, [place, beside]);
                }
                is_held = wire.is_straight();
            }
            wire.reverse();
        }
        Some(wire)
    }

    fn find_terminals(&self, layout: &Layout) -> Vec<[Terminal; 2]> {
        let mut trunks = FxHashMap::default();
        let mut terminal = |end: &End| {
            if let Some(cluster) = end.cluster {
                return Terminal {
                    body: self.structure.nodes.len() + cluster,
                    pins: Vec::new(),
                    trunk: None,
                };
            }
            let pins = self.pins(end, layout.nodes[end.node]);
            let key = match pins.is_empty() {
                false => Some((end.node, Ok(end.port.key()))),
                true => end.shared.map(|group| (end.node, Err(group))),
            };
            let next = trunks.len();
            Terminal {
                body: end.node,
                pins,
                trunk: key.map(|key| *trunks.entry(key).or_insert(next)),
            }
        };
        let edges = self.structure.edges.iter();
        edges.map(|edge| [terminal(&edge.tail), terminal(&edge.head)]).collect()
    }

    fn pins(&self, end: &End, rect: Rect) -> Vec<Pin> {
        let (port, node) = (end.port, self.bodies[end.node]);
        if port.cell.is_none() && port.compass.is_none() {
            return Vec::new();
        }
        let shape = &self.structure.nodes[end.node];
        let target = fixed_point(port_point(shape, rect, port));
        let cell = port.cell.map(|cell| block(cell + rect.center().to_vec2()));
        let faces = |side: &Side| port.compass.is_none_or(|way| way.dot(side.outward()) > 0.0);
        let pin = |side: Side| {
            let (dim, along) = (dim_of(side), node[1 - dim_of(side)]);
            let inner = cell.map_or(target[dim], |cell| border(cell, side));
            let own = cell.map_or(along, |cell| cell[1 - dim]);
            let off_corner = own.widened(-(2 * POINT).min(own.length() / STEP / 4 * STEP));
            let lean = port.compass.map(|way| [way.y, way.x][dim]);
            let play = match lean {
                None => own,
                Some(0.0) if cell.is_some() => Span::around(own.middle(), own.length() / 5),
                Some(0.0) => Span::around(own.middle(), near_middle(&shape.outline, node, dim)),
                Some(lean) => Span::between(own.middle(), own.end(side_at(1 - dim, lean > 0.0))),
            };
            let offset = |at: Coord| along.nearest(off_corner.nearest(at)) - along.middle();
            let at = offset(target[1 - dim]);
            Pin {
                side,
                offset: at,
                play: Span::between(offset(play.low).min(at), offset(play.high).max(at)),
                is_firm: lean == Some(0.0),
                depth: (sign_of(side) * (border(node, side) - inner)).max(0),
            }
        };
        let mut pins: Vec<Pin> = Side::ALL.into_iter().filter(faces).map(pin).collect();
        if cell.is_some() {
            let least = pins.iter().map(|pin| pin.depth).min().unwrap_or(0);
            pins.retain(|pin| pin.depth <= least + CELL_TOLERANCE);
        }
        pins
    }

    /// Pins the ends of each `samehead` or `sametail` group to one side: that of a wire which the
    /// group has already, else the side that faces the other ends. Groups divide a side evenly.
    pub(super) fn pin_shared_ends(&mut self, given: &[Wire]) {
        let mut members: Vec<(usize, usize, usize)> = Vec::new();
        for (edge, terminals) in self.terminals.iter().enumerate() {
            for (end, terminal) in terminals.iter().enumerate() {
                let trunk = terminal.trunk.filter(|_| terminal.pins.is_empty());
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
                let found = given.binary_search_by_key(&edge, |wire| wire.edge).ok()?;
                Some(given[found].docks[end].side)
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
                let (offset, frontage) = (offset / STEP * STEP, self.frontage(body, side).length());
                let play = Span::around(0, frontage / 2).union(Span::around(offset, 0));
                let pin = Pin { side, offset, play, is_firm: false, depth: 0 };
                for &(_, edge, end) in group {
                    self.terminals[edge][end].pins = vec![pin];
                }
            }
        }
    }
}

/// How far from the middle of a side that faces along `dim` an edge still seems to end there.
fn near_middle(outline: &Outline, node: Block, dim: Dim) -> Coord {
    // An ellipse has fallen back by half of this from its box.
    const FALL: f64 = 5.0;
    let share = match outline {
        Outline::Box => 1.0,
        _ => (FALL / plane::points(node[dim].length() / 2)).sqrt(),
    };
    (node[1 - dim].length() as f64 / 2.0 * share.min(0.4)) as Coord
}

/// Widens clusters where rounding has left a member sticking out.
fn nested(structure: &Structure, mut bodies: Vec<Block>) -> Vec<Block> {
    let first = structure.nodes.len();
    let nodes = structure.nodes.iter().map(|node| node.cluster).enumerate();
    let clusters = structure.clusters.iter().enumerate().rev();
    for (body, parent) in nodes.chain(clusters.map(|(index, inner)| (first + index, inner.parent)))
    {
        if let Some(outer) = parent.map(|parent| first + parent) {
            bodies[outer] = [X, Y].map(|dim| bodies[outer][dim].union(bodies[body][dim]));
        }
    }
    bodies
}

/// Cells do not grow with their node, so a node stays as it is if an edge ends at one.
fn may_grow(structure: &Structure, nudging: Nudging) -> Vec<bool> {
    let engine = structure.options.engine;
    let allowed = nudging == Nudging::Full
        && matches!(engine, Engine::Grid | Engine::Partition | Engine::SketchOrtho);
    let nodes = structure.nodes.iter().zip(nodes_with(structure, |port| port.cell.is_some()));
    nodes.map(|(node, has_cells)| allowed && !node.fixed_size && !has_cells).collect()
}

/// For each node, whether an edge ends there at such a port.
fn nodes_with(structure: &Structure, is_such: impl Fn(Port) -> bool) -> Vec<bool> {
    let mut found = vec![false; structure.nodes.len()];
    for end in structure.edges.iter().flat_map(|edge| [&edge.tail, &edge.head]) {
        found[end.node] |= is_such(end.port);
    }
    found
}
