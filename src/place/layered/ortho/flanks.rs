//! Moves the outer ends of a face to the node's flanks.
//!
//! A wire that would step aside past its node's flank may as well set out from there, with one bend
//! for two. On its way along the layer it passes only what it would cross anyway. The branches of a
//! diamond use the flanks whatever that costs, since ends belong on its tips.

use super::STUB;
use super::alignment::worth;
use super::ports::Seat;
use super::wiring::{Course, LOWER, UPPER, Wiring};
use crate::geometry::{Point, Rect, Side};
use crate::model::structure::Outline;
use crate::place::layered::flat;
use crate::place::layered::hierarchy::Role;
use crate::solve::Buckets;

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

// These were tuned on the docs, north and rome graphs.
const MOST_ON_FLANK: usize = 8;
/// How far other vertices may be pushed, to make room for a wire's turn.
const MOST_PUSH: f64 = 8.0;

/// The layers without the dummy nodes of invisible edges, which are in no wire's way.
#[derive(Default)]
pub(super) struct Rows {
    pub layers: Buckets<usize>,
    /// The index of each node in its row.
    place: Vec<usize>,
}

impl Rows {
    pub(super) fn new(wiring: &Wiring) -> Self {
        let (vertices, count) = (&wiring.hierarchy.vertices, wiring.hierarchy.layers());
        let shows = |&&vertex: &&usize| {
            vertices[vertex].role != Role::Dummy
                || wiring.fans[UPPER][vertex].iter().any(|&it| wiring.wire_of(it).edge.visible)
        };
        let shown = wiring.order.layers.all().iter().filter(shows);
        let layers = Buckets::new(count, shown.map(|&vertex| (vertices[vertex].layer, vertex)));
        let mut place = vec![0; vertices.len()];
        for (index, &vertex) in (0..count).flat_map(|layer| layers[layer].iter().enumerate()) {
            place[vertex] = index;
        }
        Self { layers, place }
    }
}

/// How much of a flank the edges need that are left to the router.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Reserved {
    Nothing,
    /// One flat edge runs straight from there to the next node.
    Middle,
    All,
}

/// What loops, flat edges and named ports need of each node's left flank and its right.
pub(super) fn reserved(wiring: &Wiring) -> Vec<[Reserved; 2]> {
    let Wiring { hierarchy, order, frame, .. } = *wiring;
    let mut reserved = vec![[Reserved::Nothing; 2]; wiring.faces.len()];
    let across = |side: Side| frame.vector(side.outward()).x;
    for edge in wiring.structure.edges.iter().filter(|edge| edge.visible) {
        for (end, far) in [(&edge.tail, &edge.head), (&edge.head, &edge.tail)] {
            let [node, other] = [end, far].map(|end| end.node.index());
            if node == other {
                reserved[node][usize::from(across(frame.spare_side()) > 0.0)] = Reserved::All;
            } else if hierarchy.vertices[node].layer == hierarchy.vertices[other].layer {
                let hand = usize::from(order.place[other] > order.place[node]);
                let nodes = [[other, node], [node, other]][hand];
                let is_direct = far.candidates.is_empty()
                    && flat::boxes_between(hierarchy, order, nodes).next().is_none();
                let is_first = reserved[node][hand] == Reserved::Nothing;
                reserved[node][hand] =
                    if is_direct && is_first { Reserved::Middle } else { Reserved::All };
            }
            // An end that may use a face does so.
            if end.candidates.iter().all(|named| across(named.side) != 0.0) {
                for named in &end.candidates {
                    reserved[node][usize::from(across(named.side) > 0.0)] = Reserved::All;
                }
            }
        }
    }
    reserved
}

impl Wiring<'_> {
    /// The ports on a flank from top to bottom, in which order their wires do not cross.
    pub(super) fn on_flank(&self, node: usize, hand: usize) -> Vec<usize> {
        let mut ports = self.nested(node, LOWER, hand);
        ports.reverse();
        ports.extend(self.nested(node, UPPER, hand));
        ports
    }

    /// The ports of one end on a flank, from the one whose wire goes farthest out.
    pub(super) fn nested(&self, node: usize, end: usize, hand: usize) -> Vec<usize> {
        self.inwards(node, end, hand)
            .take_while(|&it| self.ports[it].hand() == Some(hand))
            .collect()
    }

    fn inwards(&self, node: usize, end: usize, hand: usize) -> impl Iterator<Item = usize> {
        let face = &self.faces[node][end];
        (0..face.len()).map(move |index| face[[index, face.len() - 1 - index][hand]])
    }

    fn flank_capacity(&self, node: usize, hand: usize) -> usize {
        let outline = &self.structure.nodes.raw[node].outline;
        let middle = self.frame.to_drawing() * Point::new([-0.45, 0.45][hand], 0.0);
        let fitting = 1 + (self.flank_reach(node) * 2.0 / self.edge_gap().max(1.0)) as usize;
        match outline {
            _ if self.reserved[node][hand] == Reserved::All => 0,
            _ if self.reserved[node][hand] == Reserved::Middle
                && (fitting < 3 || self.is_diamond(node)) =>
            {
                0
            }
            Outline::Box => fitting.min(MOST_ON_FLANK),
            _ if self.is_diamond(node) => 1,
            _ if outline.contains(Rect::new(-0.5, -0.5, 0.5, 0.5), middle) => {
                fitting.min(MOST_ON_FLANK)
            }
            _ => 0,
        }
    }

    fn has_room_on_flank(&self, node: usize, end: usize, hand: usize) -> bool {
        let capacity = self.flank_capacity(node, hand);
        match self.reserved[node][hand] {
            Reserved::Middle => 2 * self.nested(node, end, hand).len() + 3 <= capacity,
            _ => self.on_flank(node, hand).len() < capacity,
        }
    }

    /// The outermost port of a face, if it may move to the flank beside it.
    fn next_for_flank(&self, node: usize, end: usize, hand: usize) -> Option<usize> {
        let next = self.inwards(node, end, hand).nth(self.nested(node, end, hand).len());
        next.filter(|&port| may_move(self, port) && self.has_room_on_flank(node, end, hand))
    }

    /// How far below its node's centre a port on a flank lies.
    pub(super) fn flank_offset(&self, port: usize, hand: usize) -> f64 {
        let (node, end) = (self.ports[port].node, self.ports[port].end);
        let flank = self.on_flank(node, hand);
        let index = flank.iter().position(|&it| it == port).unwrap_or(0) as f64;
        let (index, middle) = match self.reserved[node][hand] {
            Reserved::Middle => {
                (index + [1.0, 0.0][end], self.nested(node, LOWER, hand).len() as f64)
            }
            _ => (index, (flank.len() - 1) as f64 / 2.0),
        };
        let last = flank.len() - usize::from(self.reserved[node][hand] != Reserved::Middle);
        let pitch = self.size(node).height / (2.0 * middle.max(last as f64 - middle) + 2.0);
        (index - middle) * pitch.clamp(self.edge_gap(), 2.0 * self.edge_gap())
    }

    /// How many more ends of a face can be expected to move: the other face may want some room.
    pub(super) fn room_on_flanks(&self, node: usize) -> usize {
        let free =
            |hand| self.flank_capacity(node, hand).saturating_sub(self.on_flank(node, hand).len());
        (free(LEFT) + free(RIGHT)) / 2
    }

    fn seat_on_flank(&mut self, port: usize, seat: Seat) {
        let (link, end) = (self.ports[port].links[0], self.ports[port].end);
        let variable = self.port_variable(port);
        self.x[variable] = self.xs(link)[1 - end];
        self.ports[port].seat = seat;
        self.links[link].course = Course::Straight;
    }
}

/// Gives each diamond's side tips to the ends that leave fewest on a tip together.
pub(super) fn use_tips(wiring: &mut Wiring) {
    for node in (0..wiring.faces.len()).filter(|&node| wiring.is_diamond(node)).collect::<Vec<_>>()
    {
        let choices = [LEFT, RIGHT].map(|hand| {
            let outer = [UPPER, LOWER].map(|end| wiring.inwards(node, end, hand).next());
            let movable = outer.into_iter().flatten().filter(|&port| {
                let port = &wiring.ports[port];
                let link = port.links[0];
                let is_steered = wiring.wire_of(link).is_main && wiring.links[link].weight > 1.0;
                !is_steered
                    && !port.is_named
                    && !port.is_shared()
                    && wiring.reserved[node][hand] == Reserved::Nothing
            });
            [None].into_iter().chain(movable.map(Some)).collect::<Vec<_>>()
        });
        let pairs = choices[LEFT].iter().flat_map(|&a| choices[RIGHT].iter().map(move |&b| [a, b]));
        let cost = |moved: &[Option<usize>; 2]| {
            let crowding = wiring.faces[node].iter().map(|face| {
                face.iter().filter(|&&port| !moved.contains(&Some(port))).count().saturating_sub(1)
            });
            let lost =
                moved.iter().flatten().map(|&port| worth(wiring, wiring.ports[port].links[0]));
            (crowding.sum::<usize>(), (100.0 * lost.sum::<f64>()) as u64)
        };
        let best =
            pairs.filter(|[a, b]| a.is_none() || a != b).min_by_key(cost).unwrap_or_default();
        for (hand, port) in best.into_iter().enumerate() {
            let Some(port) = port else { continue };
            let beside = wiring.rows.place[node] + hand;
            let before = turn(wiring, port, hand, f64::INFINITY).unwrap_or(beside);
            wiring.seat_on_flank(port, Seat::Flank { hand, before, is_tip: true });
        }
    }
}

/// Moves the ends that save a bend by it, first those that share a face. Returns whether any moved.
pub(super) fn take(wiring: &mut Wiring) -> bool {
    let mut changed = false;
    for (staying, end) in [(1, UPPER), (1, LOWER), (0, UPPER), (0, LOWER)] {
        for (node, hand) in (0..wiring.faces.len()).flat_map(|node| [(node, LEFT), (node, RIGHT)]) {
            while wiring.on_face(node, end).nth(staying).is_some() {
                let next = wiring.next_for_flank(node, end, hand);
                let Some(port) = next.filter(|&port| pays(wiring, port, hand)) else { break };
                let Some(before) = turn(wiring, port, hand, MOST_PUSH) else { break };
                wiring.seat_on_flank(port, Seat::Flank { hand, before, is_tip: false });
                changed = true;
            }
        }
    }
    changed
}

/// Moves one end of a link, whatever it pushes aside. Returns whether it can be moved.
pub(super) fn force(wiring: &mut Wiring, link: usize, end: usize) -> bool {
    let Some(port) = wiring.links[link].ports[end] else { return false };
    let hand = usize::from((wiring.step(link) > 0.0) == (end == UPPER));
    let is_next = wiring.next_for_flank(wiring.ports[port].node, end, hand) == Some(port);
    let before = is_next.then(|| turn(wiring, port, hand, f64::INFINITY)).flatten();
    before
        .inspect(|&before| wiring.seat_on_flank(port, Seat::Flank { hand, before, is_tip: false }));
    before.is_some()
}

fn may_move(wiring: &Wiring, port: usize) -> bool {
    let port = &wiring.ports[port];
    let (index, far) = (port.links[0], 1 - port.end);
    let (link, wire) = (&wiring.links[index], wiring.wire_of(index));
    let is_free = port.net.is_none() && port.hand().is_none();
    // Siblings are all met alike.
    let is_child = wiring.links[wire.link_at(far)].fork == Some(far);
    let far_end_suits = link.ports[far].is_none_or(|other| {
        wiring.ports[other].hand().is_none() && !wiring.ports[other].is_shared()
    });
    is_free && !is_child && far_end_suits
}

/// Whether a move is likely to save a bend, and to push little aside.
fn pays(wiring: &Wiring, port: usize, hand: usize) -> bool {
    let port = &wiring.ports[port];
    let (index, far) = (port.links[0], 1 - port.end);
    let link = &wiring.links[index];
    let out = [-1.0, 1.0][hand] * (wiring.xs(index)[far] - wiring.x[port.node]);
    let push = wiring.size(port.node).width / 2.0 + STUB - out;
    let most_push = if link.vertices[far] < wiring.faces.len() { 0.0 } else { STUB };
    let is_bent = link.alignment.is_none() && wiring.step(index) != 0.0;
    is_bent && push <= most_push && !port.has_left_flank
}

/// The place in the layer before which a port's wire can turn to run straight on, if it gets there.
fn turn(wiring: &Wiring, port: usize, hand: usize, most_push: f64) -> Option<usize> {
    let (hierarchy, sign) = (wiring.hierarchy, [-1.0, 1.0][hand]);
    let (node, end, link) =
        (wiring.ports[port].node, wiring.ports[port].end, wiring.ports[port].links[0]);
    let layer = &wiring.rows.layers[hierarchy.vertices[node].layer];
    let nearest = sign * wiring.x[node] + wiring.size(node).width / 2.0 + STUB;
    let goal = (sign * wiring.xs(link)[1 - end]).max(nearest);
    let next = |before: usize| layer.get((before + hand).checked_sub(1)?).copied();
    let mut before = wiring.rows.place[node] + hand;
    while next(before)
        .is_some_and(|it| sign * wiring.x[it] < goal && may_pass(wiring, port, hand, it))
    {
        before = before + 2 * hand - 1;
    }
    if let Some(vertex) = next(before) {
        let extent = hierarchy.vertices[vertex].extent;
        let near_side = sign * (wiring.x[vertex] + [extent.x1, extent.x0][hand]);
        if goal + wiring.edge_gap() - near_side > most_push {
            return None;
        }
    }
    // It goes no farther than a wire that is nested around it, or one that comes towards it.
    let onward = std::iter::successors(Some(before), |&at| (at + 2 * hand).checked_sub(1));
    let facing = onward.map_while(next).find(|&vertex| vertex < wiring.faces.len());
    let facing = facing.map_or_else(Vec::new, |other| wiring.on_flank(other, 1 - hand));
    let stops_short = |other: &usize| match wiring.ports[*other].seat {
        Seat::Flank { before: limit, .. } => [before >= limit, before <= limit][hand],
        _ => true,
    };
    facing.iter().chain(&wiring.nested(node, end, hand)).all(stops_short).then_some(before)
}

/// Whether the wire of a port has to cross the line through a vertex of its layer in any case.
fn may_pass(wiring: &Wiring, port: usize, hand: usize, index: usize) -> bool {
    let (port, hierarchy) = (&wiring.ports[port], wiring.hierarchy);
    let vertex = &hierarchy.vertices[index];
    let goal = wiring.far_place(port.links[0], port.end);
    let is_crossed = |place: usize| [place > goal, place < goal][hand];
    match (vertex.role, vertex.cluster) {
        (Role::Dummy, _) => is_crossed(wiring.far_place(wiring.fans[port.end][index][0], port.end)),
        (Role::LeftBorder | Role::RightBorder, Some(cluster)) => {
            let (span, layer) = (&hierarchy.spans[cluster], vertex.layer + 1 - 2 * port.end);
            if span.layers().contains(&layer) {
                let onward = span.borders(layer)[usize::from(vertex.role == Role::RightBorder)];
                is_crossed(wiring.order.place[onward])
            } else {
                wiring.structure.holds(cluster, port.node.into())
            }
        }
        _ => false,
    }
}

/// Takes back to their face the ends whose wires bend a second time, and those nested within them.
/// Returns whether there was any.
pub(super) fn give_up_bent(wiring: &mut Wiring) -> bool {
    let mut changed = false;
    for index in 0..wiring.ports.len() {
        let port = &wiring.ports[index];
        let Seat::Flank { hand, is_tip: false, .. } = port.seat else { continue };
        if wiring.step(port.links[0]) == 0.0 {
            continue;
        }
        for inner in
            wiring.nested(port.node, port.end, hand).into_iter().skip_while(|&it| it != index)
        {
            let port = &mut wiring.ports[inner];
            (port.seat, port.has_left_flank) = (Seat::MIDDLE, true);
            wiring.links[port.links[0]].course = Course::Short;
            changed = true;
        }
    }
    changed
}
