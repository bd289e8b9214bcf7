//! The edges between layers, as the phases of orthogonal placement shape them.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::flanks::{self, Reserved, Rows};
use super::ports::{Port, Seat};
use crate::geometry::{Size, Vec2};
use crate::model::structure::{Edge, End, Structure};
use crate::model::{EdgeId, PortCandidate};
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::frame::Frame;
use crate::place::layered::hierarchy::{Hierarchy, Path};
use crate::place::layered::order::Order;
use crate::solve::Buckets;

/// The two ends of a link or a wire.
pub(super) const UPPER: usize = 0;
pub(super) const LOWER: usize = 1;

/// An edge between two layers.
pub(super) struct Wire<'a> {
    pub id: EdgeId,
    pub edge: &'a Edge,
    pub path: &'a Path,
    pub ends: [&'a End; 2],
    pub links: Range<usize>,
    /// It is visible, and its ends may face each other.
    pub is_planned: bool,
    /// It carries on the main line of a flowchart from a diamond.
    pub is_main: bool,
    /// Its line also stands for an edge that runs the other way or has other arrowheads.
    pub has_unlike_twin: bool,
}

impl Wire<'_> {
    pub(super) fn is_tail(&self, end: usize) -> bool {
        self.path.reversed == (end == LOWER)
    }

    pub(super) fn link_at(&self, end: usize) -> usize {
        [self.links.start, self.links.end - 1][end]
    }

    pub(super) fn node(&self, end: usize) -> usize {
        self.ends[end].node.index()
    }
}

/// The piece of a wire from one layer to the next.
#[derive(Clone)]
pub(super) struct Link {
    pub wire: usize,
    pub vertices: [usize; 2],
    pub ports: [Option<usize>; 2],
    /// From each vertex's anchor to the link, where it has no port.
    offsets: [f64; 2],
    pub weight: f64,
    /// A visible link crosses it.
    pub is_crossed: bool,
    pub course: Course,
    /// If its vertices should stand in one column, how much that matters.
    pub alignment: Option<f64>,
    /// The end at which it belongs to a fork.
    pub fork: Option<usize>,
}

/// What a link should be like.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Course {
    Short,
    Straight,
    /// Straight, even if that pushes much aside.
    Held,
    /// It could not be straight, so its step aside should be long enough to look meant.
    Stepped,
}

/// An x that lies at an offset from a variable.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Spot {
    pub variable: usize,
    pub offset: f64,
}

impl From<usize> for Spot {
    fn from(variable: usize) -> Self {
        Self { variable, offset: 0.0 }
    }
}

pub(super) struct Wiring<'a> {
    pub structure: &'a Structure,
    pub hierarchy: &'a Hierarchy,
    pub order: &'a Order,
    pub frame: Frame,
    pub wires: Vec<Wire<'a>>,
    pub links: Vec<Link>,
    /// For each end and vertex, the links that have that end there, from left to right.
    pub fans: [Buckets<usize>; 2],
    pub ports: Vec<Port>,
    /// For each node and end, the ports of such ends, from left to right.
    pub faces: Vec<[Vec<usize>; 2]>,
    /// For each node, what the router needs of its left flank and its right.
    pub reserved: Vec<[Reserved; 2]>,
    pub rows: Rows,
    /// The variables: one for each vertex, and then one for each port.
    pub x: Vec<f64>,
}

impl<'a> Wiring<'a> {
    pub(super) fn new(coordinates: &Coordinates<'a>, unplanned: &[EdgeId]) -> Self {
        let Coordinates { structure, hierarchy, order, frame, .. } = *coordinates;
        let mut wiring = Self {
            structure,
            hierarchy,
            order,
            frame,
            wires: Vec::new(),
            links: Vec::new(),
            fans: Default::default(),
            ports: Vec::new(),
            faces: vec![Default::default(); structure.nodes.len()],
            reserved: Vec::new(),
            rows: Default::default(),
            x: coordinates.xs.anchors.clone(),
        };
        hierarchy
            .paths
            .iter()
            .for_each(|path| wiring.add_wire(path, !unplanned.contains(&path.edge)));
        wiring.fans = [UPPER, LOWER].map(|end| wiring.sorted_fans(end));
        wiring.mark_crossed();
        wiring.mark_twins();
        wiring.add_ports();
        wiring.rows = Rows::new(&wiring);
        wiring.reserved = flanks::reserved(&wiring);
        wiring
    }

    fn add_wire(&mut self, path: &'a Path, may_plan: bool) {
        let edge = &self.structure.edges[path.edge];
        let (ends, first) = (path.ends(edge), self.links.len());
        for segment in self.hierarchy.segments_of(path) {
            let segment = self.hierarchy.segments[*segment];
            self.links.push(Link {
                wire: self.wires.len(),
                vertices: [segment.upper, segment.lower],
                ports: [None; 2],
                offsets: [segment.upper_offset, segment.lower_offset],
                weight: segment.weight,
                is_crossed: false,
                course: Course::Short,
                alignment: None,
                fork: None,
            });
        }
        let faces_ahead =
            |end: usize| ends[end].candidates.is_empty() || self.named(ends[end], end).is_some();
        let is_planned = may_plan && edge.visible && faces_ahead(UPPER) && faces_ahead(LOWER);
        let links = first..self.links.len();
        self.wires.push(Wire {
            id: path.edge,
            edge,
            path,
            ends,
            links,
            is_planned,
            is_main: false,
            has_unlike_twin: false,
        });
    }

    /// The place that the author named for an upper or a lower end, if it faces the other end.
    pub(super) fn named(&self, named: &End, end: usize) -> Option<PortCandidate> {
        let ahead = Vec2::new(0.0, [1.0, -1.0][end]);
        named
            .candidates
            .iter()
            .copied()
            .find(|port| self.frame.vector(port.side.outward()) == ahead)
    }

    fn sorted_fans(&self, end: usize) -> Buckets<usize> {
        let count = self.hierarchy.vertices.len();
        let keyed = self.links.iter().enumerate().map(|(index, link)| (link.vertices[end], index));
        let mut fans = Buckets::new(count, keyed);
        for vertex in 0..count {
            fans[vertex].sort_by(|&a, &b| {
                let offset = |link: usize| self.links[link].offsets[1 - end];
                (self.far_place(a, end).cmp(&self.far_place(b, end)))
                    .then(offset(a).total_cmp(&offset(b)))
            });
        }
        fans
    }

    fn mark_twins(&mut self) {
        let edges = &self.structure.edges;
        let heads = |edge: &Edge| (edge.head.node, edge.tail.arrow_look, edge.head.arrow_look);
        let unlike = self.hierarchy.twins.iter().filter(|&&(twin, leader)| {
            edges[twin].visible && heads(&edges[twin]) != heads(&edges[leader])
        });
        let leaders: FxHashSet<EdgeId> = unlike.map(|&(_, leader)| leader).collect();
        self.wires.iter_mut().for_each(|wire| wire.has_unlike_twin = leaders.contains(&wire.id));
    }

    fn mark_crossed(&mut self) {
        for layer in 0..self.hierarchy.layers() {
            let links = self.order.layers[layer].iter().flat_map(|&it| &self.fans[UPPER][it]);
            let mut links: Vec<usize> =
                links.copied().filter(|&it| self.wire_of(it).edge.visible).collect();
            for sign in [1, -1] {
                let mut farthest = isize::MIN;
                for &link in &links {
                    let place = sign * self.far_place(link, UPPER) as isize;
                    self.links[link].is_crossed |= place < farthest;
                    farthest = farthest.max(place);
                }
                links.reverse();
            }
        }
    }

    /// The place in its layer of the vertex to which a link leads from `end`.
    pub(super) fn far_place(&self, link: usize, end: usize) -> usize {
        self.order.place[self.links[link].vertices[1 - end]]
    }

    pub(super) fn wire_of(&self, link: usize) -> &Wire<'a> {
        &self.wires[self.links[link].wire]
    }

    pub(super) fn size(&self, node: usize) -> Size {
        self.frame.size(self.structure.nodes.raw[node].size)
    }

    pub(super) fn edge_gap(&self) -> f64 {
        self.structure.options.edge_gap
    }

    pub(super) fn port_variable(&self, port: usize) -> usize {
        self.hierarchy.vertices.len() + port
    }

    pub(super) fn port_spot(&self, index: usize) -> Spot {
        let port = &self.ports[index];
        match port.seat {
            Seat::Face { ideal, range } if range.0 == range.1 => {
                Spot { variable: port.node, offset: ideal }
            }
            _ => self.port_variable(index).into(),
        }
    }

    /// Where a link runs along the flow at one of its ends.
    pub(super) fn spot(&self, link: usize, end: usize) -> Spot {
        let Link { vertices, ports, offsets, .. } = self.links[link];
        ports[end].map_or(Spot { variable: vertices[end], offset: offsets[end] }, |port| {
            self.port_spot(port)
        })
    }

    pub(super) fn at(&self, spot: Spot) -> f64 {
        self.x[spot.variable] + super::program::rounded(spot.offset)
    }

    pub(super) fn xs(&self, link: usize) -> [f64; 2] {
        [UPPER, LOWER].map(|end| self.at(self.spot(link, end)))
    }

    /// How far to the right a link steps on its way down.
    pub(super) fn step(&self, link: usize) -> f64 {
        let [upper, lower] = self.xs(link);
        lower - upper
    }

    /// Whether a wire shares its port at one end with others.
    pub(super) fn has_trunk(&self, wire: &Wire, end: usize) -> bool {
        self.links[wire.link_at(end)].ports[end].is_some_and(|port| self.ports[port].is_shared())
    }
}
