//! Where wires meet nodes. A node's two faces look along the flow, and its flanks across it.

use rustc_hash::FxHashMap;

use super::program::rounded;
use super::wiring::{LOWER, UPPER, Wiring};
use crate::geometry::{Axis, Vec2};
use crate::model::structure::Outline;
use crate::model::{ClusterId, Net, PortCandidate};
use crate::sort::SortByNumber;

/// The share of its cell over which an end may slide, so that its edge is straight.
const CELL_SHARE: f64 = 0.5;

#[derive(Clone)]
pub(super) struct Port {
    pub node: usize,
    /// Which end of its links it is.
    pub end: usize,
    /// From left to right. None if it has been merged into another.
    pub links: Vec<usize>,
    pub net: Option<Net>,
    /// The author has named its place.
    pub is_named: bool,
    pub seat: Seat,
    /// It has been on a flank, and that saved no bend.
    pub has_left_flank: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Seat {
    /// On the face that looks towards the other end, at an offset from the node's centre.
    Face { ideal: f64, range: (f64, f64) },
    /// Anywhere on the border of the cluster at which the wire ends.
    Border(ClusterId),
    /// On the left flank or the right. Its variable is where the wire turns along the flow, which
    /// is just before the vertex of its layer that has the place `before`.
    Flank { hand: usize, before: usize, is_tip: bool },
}

impl Seat {
    pub(super) const MIDDLE: Self = Self::Face { ideal: 0.0, range: (0.0, 0.0) };
}

impl Port {
    pub(super) fn is_shared(&self) -> bool {
        self.links.len() > 1
    }

    pub(super) fn hand(&self) -> Option<usize> {
        match self.seat {
            Seat::Flank { hand, .. } => Some(hand),
            _ => None,
        }
    }
}

impl Wiring<'_> {
    /// Gives a port to each end at a node, and one to all ends of the author's nets.
    pub(super) fn add_ports(&mut self) {
        let mut of_net = FxHashMap::default();
        for (node, end) in (0..self.faces.len()).flat_map(|node| [(node, UPPER), (node, LOWER)]) {
            let fan = self.fans[end][node].to_vec();
            for link in fan {
                let wire = self.wire_of(link);
                let written = wire.ends[end];
                if !wire.is_planned {
                    continue;
                }
                let (next, net) =
                    (self.ports.len(), written.net.filter(|_| written.cluster.is_none()));
                let port = net.map_or(next, |net| *of_net.entry((net, end)).or_insert(next));
                if port == next {
                    let named = self.named(written, end);
                    let seat = named.map_or(Seat::MIDDLE, |named| self.seat_of(named));
                    self.ports.push(Port {
                        node,
                        end,
                        links: Vec::new(),
                        net,
                        is_named: named.is_some(),
                        seat: written.cluster.map_or(seat, Seat::Border),
                        has_left_flank: false,
                    });
                    self.faces[node][end].extend(written.cluster.is_none().then_some(port));
                    self.x.push(self.x[node]);
                }
                self.ports[port].links.push(link);
                self.links[link].ports[end] = Some(port);
            }
        }
    }

    fn seat_of(&self, named: PortCandidate) -> Seat {
        let across = |at: f64| self.frame.vector(Vec2::splat(at)).x;
        let at = named.point.get_coord(named.side.turned(1).axis());
        let ideal = rounded(across(at.max(named.range.0).min(named.range.1)));
        let room = (across(named.range.0) - ideal).abs().min((across(named.range.1) - ideal).abs());
        let reach = if named.is_firm { 0.0 } else { rounded(room * CELL_SHARE) };
        Seat::Face { ideal, range: (ideal - reach, ideal + reach) }
    }

    pub(super) fn is_diamond(&self, node: usize) -> bool {
        matches!(&self.structure.nodes.raw[node].outline, Outline::Polygon(corners)
            if corners.len() == 4 && corners.iter().all(|at| (at.x * at.y).abs() < 0.01))
    }

    /// How far from the middle of a node's faces its ports may lie.
    pub(super) fn face_reach(&self, node: usize) -> f64 {
        self.port_reach(node, self.structure.options.flow.turned(1).axis())
    }

    pub(super) fn flank_reach(&self, node: usize) -> f64 {
        self.port_reach(node, self.structure.options.flow.axis())
    }

    fn port_reach(&self, node: usize, along: Axis) -> f64 {
        let node = &self.structure.nodes.raw[node];
        let length = node.size.get_coord(along);
        match &node.outline {
            Outline::Box => length / 2.0 - (self.edge_gap() / 2.0).min(length / 4.0),
            outline => (0.8 * outline.reach(along)).min(0.3) * length,
        }
    }

    /// How many ports a face has room for.
    pub(super) fn capacity(&self, node: usize) -> usize {
        let span = 2.0 * self.face_reach(node);
        if self.is_diamond(node) { 1 } else { 1 + (span / self.edge_gap().max(1.0)) as usize }
    }

    /// The ports that are on a face, and not on a flank.
    pub(super) fn on_face(&self, node: usize, end: usize) -> impl Iterator<Item = usize> {
        self.faces[node][end].iter().copied().filter(|&port| self.ports[port].hand().is_none())
    }

    pub(super) fn ideal(&self, port: usize) -> f64 {
        match self.ports[port].seat {
            Seat::Face { ideal, .. } => ideal,
            _ => 0.0,
        }
    }
}

/// Spaces the free ports of every face evenly. A lone one stays in the middle, and others may slide.
pub(super) fn spread(wiring: &mut Wiring) {
    for (node, end) in (0..wiring.faces.len()).flat_map(|node| [(node, UPPER), (node, LOWER)]) {
        let ports: Vec<usize> = wiring.on_face(node, end).collect();
        let reach = (wiring.face_reach(node) * 4.0).floor() / 4.0;
        let ideals = match ports.iter().any(|&port| wiring.ports[port].is_named) {
            true => between_named(wiring, &ports, reach),
            false => about_middle(wiring, &ports, reach),
        };
        let slide = if ports.len() > 1 { reach } else { 0.0 };
        for (&port, ideal) in ports.iter().zip(ideals) {
            let ideal = rounded(ideal).clamp(-slide, slide);
            let seat = Seat::Face { ideal, range: (-slide, slide) };
            if !wiring.ports[port].is_named && wiring.ports[port].seat != seat {
                wiring.ports[port].seat = seat;
                let variable = wiring.port_variable(port);
                wiring.x[variable] = wiring.x[node] + ideal;
            }
        }
    }
}

/// The links to the vertex that is in line with the node take the middle, if the others still fit.
fn about_middle(wiring: &Wiring, ports: &[usize], reach: f64) -> Vec<f64> {
    let links = |port: usize| wiring.ports[port].links.iter().map(|&link| &wiring.links[link]);
    let in_line = ports.iter().flat_map(|&port| links(port)).find(|link| link.alignment.is_some());
    let leads_there = |&index: &usize| {
        links(ports[index]).any(|link| in_line.is_some_and(|to| to.vertices == link.vertices))
    };
    let last = ports.len().saturating_sub(1) as f64;
    let mut straight = (0..ports.len()).filter(leads_there);
    let middle =
        straight.next().map(|first| (first + straight.next_back().unwrap_or(first)) as f64 / 2.0);
    let pitch_about = |middle: f64| reach / middle.max(last - middle).max(0.5);
    let middle =
        middle.filter(|&middle| pitch_about(middle) >= wiring.edge_gap()).unwrap_or(last / 2.0);
    let pitch = (pitch_about(middle).min(2.0 * wiring.edge_gap()) * 2.0).floor() / 2.0;
    (0..ports.len()).map(|index| (index as f64 - middle) * pitch).collect()
}

/// A free port goes into the gap between named ones that its place in the order asks for.
fn between_named(wiring: &Wiring, ports: &[usize], reach: f64) -> Vec<f64> {
    let is_named = |port: &usize| wiring.ports[*port].is_named;
    let mut named: Vec<f64> =
        ports.iter().copied().filter(is_named).map(|port| wiring.ideal(port)).collect();
    named.sort_by_number(|&at| at);
    let bounds =
        [&[named[0].min(-reach)], &named[..], &[named[named.len() - 1].max(reach)]].concat();
    let mut ideals = Vec::new();
    for (run, bounds) in ports.split(is_named).zip(bounds.windows(2)) {
        let pitch = (bounds[1] - bounds[0]) / (run.len() + 1) as f64;
        ideals.extend((1..=run.len() + 1).map(|index| bounds[0] + pitch * index as f64));
    }
    ideals
}
