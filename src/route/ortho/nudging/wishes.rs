//! What a pass asks for: boxes at their sizes, ports in place, short edges, straight rows.

use super::Stage;
use super::docks::Docks;
use super::frame::{Frame, Rail, rail_of, rails_of};
use super::terms::{Terms, Weight};
use crate::route::ortho::plane::{Coord, POINT, STEP, Span, Y, fixed, sign_of};
use crate::route::ortho::wire::{Dock, HEAD, TAIL, Wire};

/// Prices for each unit of length.
pub(super) const RIGID: Weight = 1 << 24;

pub(super) const GROWTH: Weight = 200;
const JOG: Weight = 64;
const LONE_PORT: Weight = 18;
const PORT: Weight = 5;
const ROW: Weight = 6;
const LENGTH: Weight = 4;
const CLUSTER: Weight = 4;

/// Jogs up to this many gaps long are worth moving nodes for. Between ranks, all are.
const LONGEST_JOG: Coord = 10;

pub(super) fn add(frame: &Frame, docks: &Docks, stage: Stage, terms: &mut Terms) {
    if frame.is_full() {
        size_nodes(frame, terms);
        enclose(frame, terms);
        align_rows(frame, terms);
        separate_ranks(frame, terms);
        keep_stretch(frame, terms);
        follow_invisible_edges(frame, terms);
    } else {
        terms.fixed[..2 * frame.site.bodies.len()].fill(true);
    }
    place_ports(frame, docks, terms);
    for wire in &frame.wires {
        shorten(frame, docks, stage, wire, terms);
    }
    for tag in &frame.tags {
        tag.add_terms(frame, terms);
    }
}

fn size_nodes(frame: &Frame, terms: &mut Terms) {
    let dim = terms.dim;
    for (node, size) in frame.sizes.iter().enumerate() {
        let [low, high] = rails_of(node);
        let weight = if frame.site.stretches(node) { GROWTH } else { RIGID };
        terms.pull(low, high, size[dim], weight);
        terms.start[low] = frame.span(dim, [low, high]).middle() - size[dim] / 2;
        terms.start[high] = terms.start[low] + size[dim];
    }
}

/// Keeps clusters tight around their members, with their margins and the bands for their titles.
fn enclose(frame: &Frame, terms: &mut Terms) {
    let structure = frame.site.structure;
    let first = structure.nodes.len();
    let nodes = structure.nodes.iter().map(|node| node.cluster);
    let parents = nodes.chain(structure.clusters.iter().map(|cluster| cluster.parent));
    for (body, parent) in parents.enumerate() {
        let [low, high] = rails_of(body);
        if body >= first {
            terms.pull(low, high, 0, CLUSTER);
        }
        let Some(parent) = parent else {
            continue;
        };
        let cluster = &structure.clusters[parent];
        let [below, above] = [-1, 1].map(|sign| {
            let title = cluster.title.filter(|title| terms.dim == Y && sign_of(title.side) == sign);
            // Fans need a step of room beside their node.
            fixed(cluster.margin + title.map_or(0.0, |title| title.size.height)).max(STEP)
        });
        let [outer_low, outer_high] = rails_of(first + parent);
        terms.keep_apart(outer_low, low, below);
        terms.keep_apart(high, outer_high, above);
    }
}

fn align_centres(frame: &Frame, [a, b]: [usize; 2], weight: Weight, terms: &mut Terms) {
    let offset = (frame.sizes[a][terms.dim] - frame.sizes[b][terms.dim]) / 2;
    terms.wish(rails_of(a)[0], rails_of(b)[0], offset, [weight; 2]);
}

/// A node that is pulled off its rank stretches instead, and is cut back to it in the end.
fn align_rows(frame: &Frame, terms: &mut Terms) {
    let dim = terms.dim;
    if frame.site.ranked == Some(dim) {
        for (node, &centre) in frame.rank_lines.iter().enumerate() {
            let ([low, high], half) = (rails_of(node), frame.sizes[node][dim] / 2);
            terms.pull(low, centre, half, RIGID);
            terms.pull(centre, high, half, RIGID);
        }
    } else if frame.site.ranked.is_none() {
        for pair in frame.rows(dim).flat_map(|row| row.windows(2)) {
            align_centres(frame, [pair[0], pair[1]], ROW, terms);
        }
    }
}

/// Ranks come no closer than they were given.
fn separate_ranks(frame: &Frame, terms: &mut Terms) {
    let Some(dim) = frame.site.ranked.filter(|&dim| dim == terms.dim) else {
        return;
    };
    let given = |node: usize| frame.site.bodies[node][dim];
    let deepest =
        frame.rows(dim).filter_map(|row| row.iter().max_by_key(|&&node| given(node).length()));
    let deepest: Vec<usize> = deepest.copied().collect();
    for pair in deepest.windows(2) {
        let least = given(pair[1]).low - given(pair[0]).high;
        terms.pull(rails_of(pair[0])[1], rails_of(pair[1])[0], least, LENGTH);
    }
}

/// Nodes that `ratio` has spread along their ranks stay as far apart.
fn keep_stretch(frame: &Frame, terms: &mut Terms) {
    let (site, dim) = (frame.site, terms.dim);
    if site.structure.options.stretch.is_some() && site.ranked == Some(1 - dim) {
        for pair in frame.rows(1 - dim).flat_map(|row| row.windows(2)) {
            let least = site.bodies[pair[1]][dim].low - site.bodies[pair[0]][dim].high;
            terms.keep_apart(rails_of(pair[0])[1], rails_of(pair[1])[0], least);
        }
    }
}

/// An invisible edge has no wire, but was written to hold its ends together.
fn follow_invisible_edges(frame: &Frame, terms: &mut Terms) {
    for (_, edge) in
        frame.site.structure.edges.iter_enumerated().filter(|&(id, _)| !frame.site.is_routed(id))
    {
        align_centres(frame, [edge.tail.node, edge.head.node], weight_of(edge.weight), terms);
    }
}

fn weight_of(edge_weight: f64) -> Weight {
    (LENGTH as f64 * edge_weight.clamp(0.25, 10.0)) as Weight
}

fn place_ports(frame: &Frame, docks: &Docks, terms: &mut Terms) {
    for side in docks.sides() {
        let body = side[0].dock.body;
        let [low, high] = rails_of(body);
        let mut below = low;
        for port in side {
            terms.keep_apart(below, port.rail, port.room_below);
            below = port.rail;
            if frame.site.cluster_of(body).is_some() {
                continue;
            }
            let weight = match (port.is_pinned(), side.len()) {
                (true, _) => RIGID,
                (_, 1) => LONE_PORT,
                _ if port.straight => 2 * PORT,
                _ => PORT,
            };
            terms.wish(low, port.rail, port.ideal, [weight; 2]);
            if let Some(pin) = port.pin.filter(|_| !frame.is_full()) {
                let start = frame.at[terms.dim][low];
                terms.confine(port.rail, Span::between(start + pin.home, start + port.ideal));
            }
        }
        terms.keep_apart(below, high, side[side.len() - 1].room_to_corner);
    }
}

/// Every segment that runs in this dimension pulls its ends together.
fn shorten(frame: &Frame, docks: &Docks, stage: Stage, wire: &Wire<Rail>, terms: &mut Terms) {
    let (dim, gap) = (terms.dim, frame.site.gap);
    let weight = weight_of(frame.site.structure.edges[wire.edge].weight);
    let clearance = |dock: Dock| docks.clearances[rail_of(dock)];
    for index in wire.segments().filter(|&index| wire.dim(index) != dim) {
        let [low, high] = frame.ends(wire, index);
        if wire.is_straight() {
            let arrows = [TAIL, HEAD].map(|end| fixed(frame.site.end(wire.edge, end).arrow_length));
            let least = (arrows[TAIL] + arrows[HEAD] + 8 * POINT).max(node_gap(frame));
            let labels = [TAIL, HEAD].map(|end| end_label_reach(frame, wire, end));
            terms.pull(low, high, least.max(labels[TAIL] + labels[HEAD]), weight);
        } else if let Some(end) = [TAIL, HEAD].into_iter().find(|&end| wire.inward(end, 1) == index)
        {
            let least = clearance(wire.docks[end]).max(end_label_reach(frame, wire, end));
            terms.pull(low, high, least, weight);
        } else if !frame.is_jog(wire, index) {
            terms.pull(low, high, gap, weight);
        } else if stage == Stage::Final {
            terms.pull(low, high, 0, weight);
            // A jog that stays should be long enough to look meant.
            terms.wish(low, high, gap * 2 / 3, [2 * LONE_PORT, 0]);
        } else {
            let is_short = frame.span(dim, [low, high]).length() <= LONGEST_JOG * gap;
            let straightens = is_short || frame.site.ranked == Some(1 - dim);
            terms.pull(low, high, 0, weight + if straightens { JOG } else { 0 });
        }
    }
}

/// How far along its edge a label reaches that `labelangle` and `labeldistance` have placed.
fn end_label_reach(frame: &Frame, wire: &Wire<Rail>, end: usize) -> Coord {
    let offset = frame.site.structure.edges[wire.edge].end_label_offset;
    let label = frame.site.end(wire.edge, end).label;
    offset.zip(label).map_or(0, |(offset, size)| {
        let length = size.get_coord(wire.docks[end].side.axis());
        fixed(offset.distance * libm::cos(offset.angle) + length / 2.0).max(0)
    })
}

pub(super) fn node_gap(frame: &Frame) -> Coord {
    fixed(frame.site.structure.options.node_gap)
}
