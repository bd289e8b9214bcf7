//! The linear program for the x of vertices and ports.
//!
//! The order and its gaps are constraints. All that the other phases ask for is a cost, so the
//! program is always feasible, and they read from its solution what could not be had.

use super::STUB;
use super::flanks::{LEFT, RIGHT};
use super::forks::Fork;
use super::jogs::least_step;
use super::ports::Seat;
use super::wiring::{Course, LOWER, Spot, UPPER, Wiring};
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::Role;
use crate::place::layered::{Settings, flat};
use crate::solve::Budget;
use crate::solve::simplex::{Program, Ties};
use crate::sort::SortByNumber;

const UNITS_PER_POINT: f64 = 4.0;

/// The most that a line keeps from the next, on the side away from its label. With more, a pair of
/// edges would not fit the side of a small node.
const BEHIND_LABEL: f64 = 12.0;

// The cost of each unit of distance, tuned on the docs, the callers' files, north and rome.
pub(super) const LENGTH: f64 = 4.0;
/// For each node beyond those of a small drawing, since only a large one must shrink to fit its page.
const WIDTH: f64 = 6.0;
const SMALL: usize = 19;
const MOST_WIDTH: f64 = 250.0;
const CLUSTER_WIDTH: f64 = 16.0;
/// From a port to its evenly spaced place, for each of its links.
pub(super) const PORT: f64 = 7.0;
const STRAIGHT: f64 = 100.0;
const HELD: f64 = 600.0;
const IN_LINE: f64 = 30.0;
/// For a child too near to its parent's line, and too far.
const BALANCE: [f64; 2] = [240.0, 40.0];
const CLEARANCE: f64 = 300.0;
const PORT_ORDER: f64 = 1e5;

/// The simplex's budget: a flat sum, and a figure for each term.
const WORK: (f64, f64) = (1e6, 60.0);

/// From this many links on, what is straight of a long edge stays so, and is one variable.
const MANY_LINKS: usize = 2_000;

fn units(points: f64) -> i64 {
    (points * UNITS_PER_POINT).round() as i64
}

/// The nearest length that the program can express.
pub(super) fn rounded(points: f64) -> f64 {
    units(points) as f64 / UNITS_PER_POINT
}

pub(super) fn width_weight(wiring: &Wiring) -> f64 {
    (WIDTH * wiring.faces.len().saturating_sub(SMALL) as f64).clamp(LENGTH, MOST_WIDTH)
}

/// Two spots, from left to right, that should stay some way apart.
#[derive(PartialEq)]
pub(super) struct Clearance([Spot; 2], f64);

impl Clearance {
    /// Keeps them on the sides where they are.
    pub(super) fn add(wiring: &Wiring, mut spots: [Spot; 2], least: f64, all: &mut Vec<Self>) {
        spots.sort_by_number(|&spot| wiring.at(spot));
        all.push(Self(spots, least));
    }
}

pub(super) struct Solver {
    settings: Settings,
    /// For each vertex, the least distance from the one before it.
    gaps: Vec<f64>,
    /// The variable that stands for each. All pieces of a cluster's border have one.
    same_as: Vec<usize>,
    pub clearances: Vec<Clearance>,
}

/// A program over spots, in points.
struct Terms<'a> {
    program: Program,
    variables: &'a [usize],
}

impl Terms<'_> {
    fn resolve(&self, [from, to]: [Spot; 2], distance: f64) -> (usize, usize, i64) {
        let variable = |spot: Spot| self.variables[spot.variable];
        (variable(from), variable(to), units(distance) + units(from.offset) - units(to.offset))
    }

    /// Demands a least distance, and charges for more.
    fn pull(&mut self, spots: [impl Into<Spot>; 2], least: f64, weight: f64) {
        let (left, right, gap) = self.resolve(spots.map(Into::into), least);
        self.program.pull(left, right, gap, weight as i64);
    }

    /// Charges for less than a distance, and for more.
    fn prefer(&mut self, spots: [impl Into<Spot>; 2], distance: f64, [short, long]: [f64; 2]) {
        let (from, to, offset) = self.resolve(spots.map(Into::into), distance);
        self.program.prefer(from, to, offset, short as i64, long as i64);
    }
}

impl Solver {
    pub(super) fn new(coordinates: &Coordinates, settings: Settings) -> Self {
        let Coordinates { structure, hierarchy, order, .. } = *coordinates;
        let mut same_as: Vec<usize> = (0..hierarchy.vertices.len()).collect();
        for span in &hierarchy.spans {
            for borders in span.layers().map(|layer| span.borders(layer)) {
                same_as[borders[LEFT]..=borders[RIGHT]].copy_from_slice(&span.borders(span.first));
            }
        }
        let mut gaps = coordinates.xs.gaps.clone();
        for pair in (0..hierarchy.layers()).flat_map(|layer| order.layers[layer].windows(2)) {
            let [left, right] = [pair[0], pair[1]].map(|vertex| &hierarchy.vertices[vertex]);
            let is_line = |role: Role| matches!(role, Role::Dummy | Role::Trunk | Role::Label);
            let taken = left.extent.x1 - right.extent.x0;
            if is_line(left.role) || is_line(right.role) {
                let is_border = hierarchy.is_border(pair[0]) || hierarchy.is_border(pair[1]);
                let least = taken + structure.options.edge_gap;
                let is_label_between = left.role == Role::Label && left.extent.center().x > 0.0
                    || right.role == Role::Label && right.extent.center().x < 0.0;
                gaps[pair[1]] = if is_border || is_label_between {
                    gaps[pair[1]].max(least)
                } else if left.role == Role::Label || right.role == Role::Label {
                    gaps[pair[1]].min(taken + BEHIND_LABEL).max(least)
                } else {
                    least
                };
            }
            // What `ratio` has spread stays as far apart.
            if structure.options.stretch.is_some() {
                gaps[pair[1]] = coordinates.xs.anchors[pair[1]] - coordinates.xs.anchors[pair[0]];
            }
        }
        Self { settings, gaps, same_as, clearances: Vec::new() }
    }

    pub(super) fn solve(&self, wiring: &mut Wiring, forks: &[Fork]) {
        let count = wiring.x.len();
        let (variables, kept) = self.variables(wiring);
        let mut terms = Terms { program: Program::new(kept.len() + 2), variables: &variables };
        self.add_layers(wiring, [count, count + 1], &mut terms);
        add_clusters_and_flat_edges(wiring, &mut terms);
        (0..wiring.links.len()).for_each(|link| add_link(wiring, link, &mut terms));
        (0..wiring.faces.len()).for_each(|node| add_faces(wiring, node, &mut terms));
        add_flanks(wiring, &mut terms);
        for fork in forks {
            if let Some(([left, right], reach)) = fork.balance {
                terms.prefer([left, fork.node], reach, BALANCE);
                terms.prefer([fork.node, right], reach, BALANCE);
            }
        }
        for &Clearance(spots, least) in &self.clearances {
            terms.prefer(spots, least, [CLEARANCE, 0.0]);
        }

        let vertices = wiring.hierarchy.vertices.iter().zip(&wiring.x);
        let leftmost = vertices.map(|(vertex, x)| x + vertex.extent.x0).fold(0.0, f64::min);
        let start = kept.iter().map(|&it| wiring.x[it]).chain([leftmost; 2]).map(units).collect();
        let budget = Budget::linear(WORK.0, WORK.1, terms.program.size());
        let budget = budget.times(self.settings.effort.clamp(0.5, 4.0));
        let values = terms.program.solve(start, budget, Ties::Stay);
        let values = values.expect("separations follow the order");
        for (x, &variable) in wiring.x.iter_mut().zip(&variables) {
            *x = values[variable] as f64 / UNITS_PER_POINT;
        }
    }

    /// The program's variable for each of the wiring's and for the drawing's two sides, and the
    /// first of the wiring's for each of the program's.
    fn variables(&self, wiring: &Wiring) -> (Vec<usize>, Vec<usize>) {
        let mut same_as = self.same_as.clone();
        if wiring.links.len() >= MANY_LINKS {
            let is_own = |vertex: usize| {
                matches!(wiring.hierarchy.vertices[vertex].role, Role::Dummy | Role::Label)
            };
            for [upper, lower] in wiring.links.iter().map(|link| link.vertices) {
                if is_own(upper) && is_own(lower) && wiring.x[upper] == wiring.x[lower] {
                    same_as[lower] = same_as[upper];
                }
            }
        }
        let (mut variables, mut kept) = (Vec::with_capacity(wiring.x.len() + 2), Vec::new());
        for own in 0..wiring.x.len() {
            match same_as.get(own).filter(|&&first| first != own) {
                Some(&first) => variables.push(variables[first]),
                None => {
                    variables.push(kept.len());
                    kept.push(own);
                }
            }
        }
        variables.extend([kept.len(), kept.len() + 1]);
        (variables, kept)
    }

    /// Keeps the vertices of each layer in order, between the two `sides` of the drawing.
    fn add_layers(&self, wiring: &Wiring, sides: [usize; 2], terms: &mut Terms) {
        let hierarchy = wiring.hierarchy;
        terms.pull(sides, 0.0, width_weight(wiring));
        if let Some(breadth) = self.settings.breadth {
            terms.prefer(sides, breadth, [0.0, CLEARANCE]);
        }
        // Lines that run side by side through many layers need only one constraint.
        let mut latest = vec![None; terms.program.variables()];
        for layer in (0..hierarchy.layers()).map(|layer| &wiring.order.layers[layer]) {
            let (Some(&first), Some(&last)) = (layer.first(), layer.last()) else { continue };
            terms.pull([sides[LEFT], first], -hierarchy.vertices[first].extent.x0, 0.0);
            terms.pull([last, sides[RIGHT]], hierarchy.vertices[last].extent.x1, 0.0);
            // The lines between two nodes may need less room than `nodesep`.
            let nodes = layer.iter().copied().filter(|&vertex| vertex < wiring.faces.len());
            for (left, right) in nodes.clone().zip(nodes.skip(1)) {
                let (place, gap) = (&wiring.order.place, wiring.structure.options.node_gap);
                let lines = (place[right] - place[left]) as f64 * wiring.edge_gap();
                if place[left] + 1 < place[right] && lines < gap {
                    let widths = wiring.size(left).width + wiring.size(right).width;
                    terms.pull([left, right], widths / 2.0 + gap, 0.0);
                }
            }
            for pair in layer.windows(2) {
                let [left, right] = [pair[0], pair[1]].map(|vertex| terms.variables[vertex]);
                let demand = (right, self.gaps[pair[1]]);
                if latest[left].replace(demand) != Some(demand) {
                    terms.pull([pair[0], pair[1]], demand.1, 0.0);
                }
            }
        }
    }
}

fn add_clusters_and_flat_edges(wiring: &Wiring, terms: &mut Terms) {
    let Wiring { structure, hierarchy, order, .. } = *wiring;
    for span in &hierarchy.spans {
        let title = span.title.map_or(0.0, |(size, _)| size.width);
        terms.pull(span.borders(span.first), title, CLUSTER_WIDTH);
    }
    for (index, port) in wiring.ports.iter().enumerate() {
        let Seat::Border(cluster) = port.seat else { continue };
        let (span, variable) = (&hierarchy.spans[cluster], wiring.port_variable(index));
        let ([left, right], corner) =
            (span.borders(span.first), (wiring.size(port.node).width / 4.0).max(1.0));
        terms.pull([left, variable], corner, 0.0);
        terms.pull([variable, right], corner, 0.0);
        terms.prefer([port.node, variable], 0.0, [1.0; 2]);
    }
    for edge in hierarchy.flat_edges.iter().map(|&edge| &structure.edges[edge]) {
        let ends = flat::visible_ends(hierarchy, order, edge);
        let weight = if edge.constraint { edge.weight.clamp(0.25, 100.0) } else { 0.25 };
        let least = flat::least_distance(structure, hierarchy, edge, ends);
        terms.pull(ends, least, 2.0 * LENGTH * weight);
    }
}

fn add_link(wiring: &Wiring, index: usize, terms: &mut Terms) {
    let link = &wiring.links[index];
    let mut spots = [UPPER, LOWER].map(|end| wiring.spot(index, end));
    let (length, in_line) =
        (LENGTH * link.weight.clamp(0.25, 100.0), IN_LINE * link.alignment.unwrap_or(0.0));
    let ports = link.ports.iter().flatten().map(|&port| &wiring.ports[port]);
    let is_named = ports.clone().any(|port| port.is_named) || !wiring.wire_of(index).is_planned;
    let (of_spots, of_vertices) = if is_named { (in_line, 0.0) } else { (0.0, in_line) };
    terms.prefer(link.vertices, 0.0, [of_vertices; 2]);
    match link.course {
        Course::Short => terms.prefer(spots, 0.0, [length; 2]),
        Course::Straight => terms.prefer(spots, 0.0, [length + STRAIGHT + of_spots; 2]),
        Course::Held => terms.prefer(spots, 0.0, [HELD + of_spots; 2]),
        Course::Stepped => {
            spots.sort_by_number(|&spot| wiring.at(spot));
            let least = if wiring.wire_of(index).edge.visible { least_step(wiring) } else { 0.0 };
            let is_straight = wiring.step(index) == 0.0;
            let (least, long) = if is_straight { (0.0, CLEARANCE) } else { (least, length) };
            terms.prefer(spots, least, [CLEARANCE, long]);
        }
    }
}

/// Keeps the ports of a node's faces in their ranges, in order, and near their ideal places.
fn add_faces(wiring: &Wiring, node: usize, terms: &mut Terms) {
    for end in [UPPER, LOWER] {
        // A wire that stops at a cluster's border keeps its place among those that go on to the node.
        let stops = |link: usize| wiring.wire_of(link).ends[end].cluster.is_some();
        for pair in wiring.fans[end][node].windows(2) {
            let is_shown = pair.iter().all(|&link| wiring.links[link].ports[end].is_some());
            if is_shown && (stops(pair[0]) || stops(pair[1])) {
                let spots = [pair[0], pair[1]].map(|link| wiring.spot(link, end));
                terms.prefer(spots, wiring.edge_gap(), [CLEARANCE, 0.0]);
            }
        }
        let mut ports: Vec<usize> = wiring.on_face(node, end).collect();
        ports.sort_by_number(|&port| wiring.ideal(port));
        for &port in &ports {
            if let Seat::Face { ideal, range } = wiring.ports[port].seat
                && range.0 < range.1
            {
                let variable = wiring.port_variable(port);
                terms.pull([node, variable], range.0, 0.0);
                terms.pull([variable, node], -range.1, 0.0);
                let weight = PORT * wiring.ports[port].links.len() as f64;
                terms.prefer([node, variable], ideal, [weight; 2]);
            }
        }
        for pair in ports.windows(2) {
            let pitch = wiring.edge_gap().min(wiring.ideal(pair[1]) - wiring.ideal(pair[0]));
            let spots = [pair[0], pair[1]].map(|port| wiring.port_spot(port));
            terms.prefer(spots, pitch, [PORT_ORDER, 0.0]);
        }
    }
}

/// The turn of a wire from a flank stands in its layer like a dummy node.
fn add_flanks(wiring: &Wiring, terms: &mut Terms) {
    let (vertices, gap) = (&wiring.hierarchy.vertices, wiring.edge_gap());
    let mut turns = Vec::new();
    for (index, port) in wiring.ports.iter().enumerate() {
        let Seat::Flank { hand, before, .. } = port.seat else { continue };
        let (turn, layer) = (wiring.port_variable(index), vertices[port.node].layer);
        let outwards = |inner: usize, outer: usize| [[outer, inner], [inner, outer]][hand];
        terms.pull(outwards(port.node, turn), wiring.size(port.node).width / 2.0 + STUB, 0.0);
        let neighbours = &wiring.rows.layers[layer];
        if let Some(left) = before.checked_sub(1).map(|place| neighbours[place]) {
            terms.pull([left, turn], vertices[left].extent.x1 + gap, 0.0);
        }
        if let Some(&right) = neighbours.get(before) {
            terms.pull([turn, right], gap - vertices[right].extent.x0, 0.0);
        }
        let nested = wiring.nested(port.node, port.end, hand);
        if let Some(pair) = nested.windows(2).find(|pair| pair[1] == index) {
            terms.pull(outwards(turn, wiring.port_variable(pair[0])), gap, 0.0);
        }
        turns.push(((layer, before), hand, turn));
    }
    turns.sort_unstable();
    for together in turns.chunk_by(|a, b| a.0 == b.0) {
        let (leftwards, rightwards) =
            together.split_at(together.partition_point(|it| it.1 == LEFT));
        for &(.., first) in rightwards {
            leftwards.iter().for_each(|&(.., second)| terms.pull([first, second], gap, 0.0));
        }
    }
}
