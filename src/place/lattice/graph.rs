//! A graph as the lattice sees it: items that cover cells, and the edges between them.

use super::raster::{Span, UNIT, per_axis};
use super::zones::Zones;
use crate::geometry::{Axis, Side, Size, Vec2};
use crate::model::structure::{self, End, Structure};
use crate::model::{NetKind, NodeId, PerEdge, PerNode};
use crate::solve::Buckets;

/// What `weight=1` counts.
pub(super) const UNIT_WEIGHT: i64 = 4;

// The quarters of a bend that an edge pays for running across a direction, and against it. Tuned on
// the docs and callers graphs.
/// For an edge with an arrow, where the author names no direction.
const DEFAULT_FLOW: [u8; 2] = [1, 6];
/// For running against the order of reading across the flow, and against the flow with `constraint=false`.
const BACKWARDS: [u8; 2] = [0, 3];
/// With `rankdir`. Running across costs more than the bend and the step that would avoid it.
const STATED_FLOW: [u8; 2] = [12, 28];
/// For an edge within a rank, which should run across the flow: to the right, or down.
const FLAT: [u8; 2] = [8, 12];
/// For an end that names a side, and for a fan of `concentrate`, whose trunk leaves by one side.
/// Going round the node also crosses the node's other edges.
const PORT: [u8; 2] = [20, 28];
/// The same with `constraint=false`, which marks the edges that are meant to go round.
const UNCONSTRAINED_PORT: [u8; 2] = [3, 4];

/// Stands for all of the diagram's edges between two items.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub ends: [usize; 2],
    /// How much its length matters.
    pub weight: i64,
    /// How many of its edges show.
    pub lines: i32,
    /// For each axis, the quarters of a bend that it costs if the second end lies before, level
    /// with or after the first.
    pub direction_costs: [[u8; 3]; 2],
}

impl Edge {
    pub(crate) fn plain(ends: [usize; 2]) -> Self {
        Self { ends, weight: UNIT_WEIGHT, lines: 1, direction_costs: [[0; 3]; 2] }
    }

    /// For each edge of the diagram, between its nodes.
    pub(super) fn all(structure: &Structure) -> PerEdge<Self> {
        let mut rank_set_of: PerNode<Option<usize>> = vec![None; structure.nodes.len()].into();
        for (index, set) in structure.rank_sets.iter().enumerate() {
            set.nodes.iter().for_each(|&node| rank_set_of[node] = Some(index));
        }
        let (options, usual_weight) = (&structure.options, usual_weight(structure));
        let convert = |given: &structure::Edge| {
            let ends = [given.tail.node, given.head.node];
            let mut edge = Self {
                weight: pull(given.weight / usual_weight),
                lines: i32::from(given.visible),
                ..Self::plain(ends.map(NodeId::index))
            };
            if given.visible {
                let costs = if given.constraint { PORT } else { UNCONSTRAINED_PORT };
                edge.add_port_costs(&given.tail, 1.0, costs);
                edge.add_port_costs(&given.head, -1.0, costs);
            }
            let [tail_set, head_set] = ends.map(|node| rank_set_of[node]);
            let is_flat = given.min_length == 0 || tail_set.is_some() && tail_set == head_set;
            let has_arrow = given.tail.arrow_length + given.head.arrow_length > 0.0;
            let mut nets = [given.tail.net, given.head.net].into_iter().flatten();
            let is_in_fan = nets.any(|net| net.kind == NetKind::Fan);
            let is_upright = options.flow.axis() == Axis::Vertical;
            let across = if is_upright { Side::East } else { Side::South }.outward();
            if given.constraint && is_flat {
                edge.prefer(across, FLAT);
            } else if given.constraint && is_in_fan {
                // Most of its length is shared.
                edge.weight = (edge.weight / 2).max(1);
                edge.prefer(options.flow.outward(), PORT);
            } else if given.constraint && options.flow_is_stated {
                edge.prefer(options.flow.outward(), STATED_FLOW);
            } else if has_arrow {
                edge.prefer(across, BACKWARDS);
                let costs = if given.constraint { DEFAULT_FLOW } else { BACKWARDS };
                edge.prefer(options.flow.outward(), costs);
            }
            edge
        };
        structure.edges.iter().map(convert).collect()
    }

    /// The same edge, from and to the items that hold its ends.
    pub(super) fn between(self, ends: [usize; 2]) -> Self {
        Self { ends, ..self }
    }

    /// How much less it costs if the second end lies after the first along an axis than before it.
    pub(super) fn bias(&self, axis: usize) -> i64 {
        let [before, _, after] = self.direction_costs[axis].map(i64::from);
        before - after
    }

    /// The quarters of a bend that ports and flow charge if the second end lies at this offset.
    #[inline]
    pub(super) fn direction_cost(&self, apart: [i32; 2]) -> i64 {
        let costs =
            per_axis(|axis| self.direction_costs[axis][(apart[axis].signum() + 1) as usize]);
        i64::from(costs[0]) + i64::from(costs[1])
    }

    /// `sign` is 1 for the first end and -1 for the second.
    fn add_port_costs(&mut self, end: &End, sign: f64, costs: [u8; 2]) {
        match *end.candidates {
            [only] => self.prefer(sign * only.side.outward(), costs),
            // A field amid others is reached across the stack, and not along it.
            [one, other] if one.side == other.side.opposite() => {
                self.direction_costs[usize::from(one.side.outward().y != 0.0)][1] += 6;
            }
            _ => {}
        }
    }

    /// Charges for a second end that lies level with the first, or against the direction `towards`.
    fn prefer(&mut self, towards: Vec2, [level, against]: [u8; 2]) {
        for (costs, step) in self.direction_costs.iter_mut().zip([towards.x, towards.y]) {
            if step != 0.0 {
                costs[1] += level;
                costs[if step > 0.0 { 0 } else { 2 }] += against;
            }
        }
    }

    fn ascending(mut self) -> Self {
        if self.ends[0] > self.ends[1] {
            self.ends.reverse();
            self.direction_costs.iter_mut().for_each(|costs| costs.reverse());
        }
        self
    }

    fn absorb(&mut self, other: &Self) {
        self.weight += other.weight;
        self.lines += other.lines;
        let costs = self.direction_costs.as_flattened_mut().iter_mut();
        for (cost, &more) in costs.zip(other.direction_costs.as_flattened()) {
            *cost = cost.saturating_add(more);
        }
    }
}

/// The lower quartile of the weights above 0. Only their ratios mean anything.
fn usual_weight(structure: &Structure) -> f64 {
    let weights = structure.edges.iter().map(|edge| edge.weight);
    let mut weights: Vec<f64> = weights.filter(|&weight| weight > 0.0).collect();
    weights.sort_unstable_by(f64::total_cmp);
    weights.get(weights.len() / 4).copied().unwrap_or(1.0)
}

/// How much the length of an edge matters. Authors write 100 or 1000 for "keep this short", which
/// taken at its word would be worth dozens of crossings.
fn pull(weight: f64) -> i64 {
    let damped = weight.min(weight.sqrt());
    (damped * UNIT_WEIGHT as f64).clamp(1.0, 400.0) as i64
}

/// The item at the far end of an edge.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Neighbour {
    pub edge: usize,
    pub item: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct ItemGraph {
    pub spans: Vec<Span>,
    /// No loops, and at most one between two items.
    pub edges: Vec<Edge>,
    pub neighbours: Buckets<Neighbour>,
    /// The width of a typical item over its height, gaps included.
    pub cell_aspect: f64,
    /// Only where the items stand in different clusters.
    pub(super) zones: Option<Zones>,
}

impl ItemGraph {
    pub(crate) fn new(
        spans: Vec<Span>,
        edges: impl IntoIterator<Item = Edge>,
        cell_aspect: f64,
    ) -> Self {
        let edges = edges.into_iter().filter(|w| w.ends[0] != w.ends[1]);
        let mut edges: Vec<Edge> = edges.map(Edge::ascending).collect();
        edges.sort_by_key(|edge| edge.ends);
        edges.dedup_by(|later, kept| {
            let parallel = later.ends == kept.ends;
            if parallel {
                kept.absorb(later);
            }
            parallel
        });
        let neighbours = edges.iter().enumerate().flat_map(|(edge, w)| {
            let [a, b] = w.ends;
            [(a, Neighbour { edge, item: b }), (b, Neighbour { edge, item: a })]
        });
        let neighbours = Buckets::new(spans.len(), neighbours);
        Self { neighbours, spans, edges, cell_aspect, zones: None }
    }

    /// Items of one square cell, joined by plain edges.
    #[cfg(test)]
    pub(crate) fn plain(count: usize, edges: &[(usize, usize)]) -> Self {
        let edges = edges.iter().map(|&(a, b)| Edge::plain([a, b]));
        Self::new(vec![UNIT; count], edges, 1.0)
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn is_uniform(&self) -> bool {
        self.spans.iter().all(|&span| span == UNIT)
    }

    /// The same graph with every item in one cell.
    pub(crate) fn shrunk(&self) -> Self {
        Self { spans: vec![UNIT; self.len()], ..self.clone() }
    }
}

/// The cells that each box covers with its gap, and the width of a typical box over its height.
///
/// Equation 1 of the grid paper, with three departures. Each axis has a cell length of its own, so
/// that long flat labels still take one cell. The median stands for the least length, so that one
/// dot does not make every other node large. The third case is a tenth of the greatest length,
/// which joins the second without a jump.
pub(super) fn measure(sizes: impl Iterator<Item = Size>, gap: f64) -> (Vec<Span>, f64) {
    let padded: Vec<[f64; 2]> =
        sizes.map(|size| [size.width, size.height].map(|length| (length + gap).max(1.0))).collect();
    let [(width, across), (height, down)] = per_axis(|axis| {
        let mut lengths: Vec<f64> = padded.iter().map(|size| size[axis]).collect();
        lengths.sort_unstable_by(f64::total_cmp);
        let (typical, greatest) = (lengths[lengths.len() / 2], lengths[lengths.len() - 1]);
        if greatest < 3.0 * typical {
            (typical, greatest)
        } else {
            (typical, (1.5 * typical).max(greatest / 10.0))
        }
    });
    let span =
        |size: &[f64; 2]| [size[0] / across, size[1] / down].map(|cells| cells.ceil() as i32);
    (padded.iter().map(span).collect(), (width / height).clamp(0.25, 4.0))
}
