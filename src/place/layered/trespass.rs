//! Leads long edges round the clusters in which they have no end.
//!
//! Ordering moves one vertex at a time, and keeps an edge's dummy nodes outside the clusters of its
//! ends. So an edge may be left crossing a cluster that it could pass above or below. Such an edge
//! takes the shortest path through the slots between the borders of each layer. As in Forster,
//! "Applying Crossing Reduction Strategies to Layered Compound Graphs" (2002), it may stay inside
//! the cluster of an end for a while.

use super::hierarchy::{Hierarchy, Path, Role, Span};
use super::order::Order;
use crate::model::options::EdgeStyle;
use crate::model::structure::{Edge, Structure};
use crate::model::{ClusterId, EdgeId, Fallback, Guide, Placement};
use crate::solve::{Buckets, Budget};

/// What a border of a foreign cluster costs, and any other. A place moved within a layer costs 1.
const FOREIGN_BORDER: i64 = 1 << 40;
const OTHER_BORDER: i64 = 1 << 20;
const BARRED: i64 = i64::MAX / 2;
/// The slots that may be looked at: a flat sum, and a figure for each segment.
const WORK: (f64, f64) = (1e6, 50.0);
const MOST_LED_ROUND: usize = 8;

/// The stretch of a layer between two borders.
struct Slot {
    cluster: Option<ClusterId>,
    /// The places of the borders, which lie outside the layer at its ends.
    between: [i64; 2],
    /// How many of the borders to its left go on to the layer above, and to that below.
    channels: [usize; 2],
}

struct Slots<'a> {
    structure: &'a Structure,
    hierarchy: &'a Hierarchy,
    order: &'a Order,
    /// For each layer, from left to right.
    layers: Vec<Vec<Slot>>,
    /// The clusters of the borders that run from each layer to the next, from left to right.
    borders: Vec<Vec<ClusterId>>,
    of_vertex: Vec<usize>,
}

/// An edge that crosses a foreign cluster.
pub(super) struct Trespasser {
    pub edge: EdgeId,
    /// A lane is a cluster that runs through the whole drawing.
    crosses_lane: bool,
}

/// Whether an edge would be seen to cross a cluster that is not its own.
pub(super) fn is_foreign(structure: &Structure, edge: &Edge, cluster: ClusterId) -> bool {
    let ends = [&edge.tail, &edge.head];
    let hides = |outer| ends.iter().any(|end| end.cluster == Some(outer));
    structure.clusters[cluster].visible
        && !ends.iter().any(|end| structure.holds(cluster, end.node))
        && !structure.enclosing(Some(cluster)).any(hides)
}

/// The new order, if any edge has moved, and the edges that still cross a foreign cluster.
pub(super) fn avoid(
    structure: &Structure,
    hierarchy: &mut Hierarchy,
    order: &Order,
) -> (Option<Order>, Vec<Trespasser>) {
    if structure.clusters.is_empty() {
        return (None, Vec::new());
    }
    let slots = Slots::new(structure, hierarchy, order);
    let mut budget = Budget::linear(WORK.0, WORK.1, hierarchy.segments.len());
    let is_lane = |span: &Span| span.first == 0 && span.last + 1 == hierarchy.layers();
    let (mut moves, mut stuck) = (Vec::new(), Vec::new());
    for path in hierarchy.paths.iter().filter(|path| structure.edges[path.edge].visible) {
        let (edge, vertices) = (&structure.edges[path.edge], slots.vertices(path));
        let mut crossed: Vec<ClusterId> =
            slots.crossed(edge, vertices.clone().map(|v| (v, slots.of_vertex[v]))).collect();
        if !crossed.is_empty() && !budget.is_spent() {
            let way = slots.best_way(edge, &vertices.collect::<Vec<_>>(), &mut budget);
            let fewer: Vec<ClusterId> = slots.crossed(edge, way.iter().copied()).collect();
            if fewer.len() < crossed.len() {
                crossed = fewer;
                moves.extend(way.into_iter().filter(|&(v, slot)| slot != slots.of_vertex[v]));
            }
        }
        let crosses_lane = crossed.iter().any(|&id| is_lane(&hierarchy.spans[id]));
        stuck.extend((!crossed.is_empty()).then_some(Trespasser { edge: path.edge, crosses_lane }));
    }
    let order = (!moves.is_empty()).then(|| slots.order_after(&moves));
    let homes: Vec<_> = moves.iter().map(|&(v, slot)| (v, slots.row(v)[slot].cluster)).collect();
    homes.into_iter().for_each(|(vertex, home)| hierarchy.vertices[vertex].cluster = home);
    (order, stuck)
}

/// The edges that the orthogonal router should lead round, against the flow if need be.
/// It is not asked where they are many, nor to go round a lane.
pub(super) fn for_the_router(trespassers: &[Trespasser]) -> Vec<EdgeId> {
    let are_few = trespassers.len() <= MOST_LED_ROUND;
    trespassers.iter().filter(|it| are_few && !it.crosses_lane).map(|it| it.edge).collect()
}

/// Tells of the `trespassers` that are drawn as the engine has guided them, and of their twins.
pub(super) fn fallback(
    structure: &Structure,
    hierarchy: &Hierarchy,
    placement: &Placement,
    mut trespassers: Vec<EdgeId>,
) -> Option<Fallback> {
    let is_routed = matches!(
        structure.options.edge_style,
        EdgeStyle::Spline | EdgeStyle::Polyline | EdgeStyle::Ortho
    );
    trespassers.retain(|&edge| is_routed && !matches!(placement.guides[edge], Guide::Free));
    trespassers.sort_unstable();
    let follows = |&&(twin, leader): &&(EdgeId, EdgeId)| {
        structure.edges[twin].visible && trespassers.binary_search(&leader).is_ok()
    };
    let edges = trespassers.len() + hierarchy.twins.iter().filter(follows).count();
    (edges > 0).then_some(Fallback::ThroughClusters { edges })
}

impl<'a> Slots<'a> {
    fn new(structure: &'a Structure, hierarchy: &'a Hierarchy, order: &'a Order) -> Self {
        let (mut layers, mut borders) = (Vec::new(), Vec::new());
        let mut of_vertex = vec![0; hierarchy.vertices.len()];
        for layer in 0..hierarchy.layers() {
            let (mut row, mut onward) = (Vec::new(), Vec::new());
            let end = order.layers[layer].len() as i64;
            let mut slot = Slot { cluster: None, between: [-1, end], channels: [0; 2] };
            for (place, &vertex) in (0..).zip(&order.layers[layer]) {
                of_vertex[vertex] = row.len();
                let own = &hierarchy.vertices[vertex];
                let Some(id) = own.cluster.filter(|_| hierarchy.is_border(vertex)) else {
                    continue;
                };
                let span = &hierarchy.spans[id];
                onward.extend((layer < span.last).then_some(id));
                let channels = [slot.channels[0] + usize::from(span.first < layer), onward.len()];
                let cluster = match own.role {
                    Role::LeftBorder => Some(id),
                    _ => structure.clusters[id].parent,
                };
                slot.between[1] = place;
                let next = Slot { cluster, between: [place, end], channels };
                row.push(std::mem::replace(&mut slot, next));
            }
            row.push(slot);
            layers.push(row);
            borders.push(onward);
        }
        Self { structure, hierarchy, order, layers, borders, of_vertex }
    }

    fn row(&self, vertex: usize) -> &[Slot] {
        &self.layers[self.hierarchy.vertices[vertex].layer]
    }

    /// From the upper node to the lower.
    fn vertices(&self, path: &Path) -> impl Iterator<Item = usize> + Clone {
        let (all, steps) = (&self.hierarchy.segments, self.hierarchy.segments_of(path));
        [all[steps[0]].upper].into_iter().chain(steps.iter().map(|&step| all[step].lower))
    }

    /// The foreign clusters whose borders lie on a way, which gives each vertex a slot.
    fn crossed(
        &self,
        edge: &Edge,
        way: impl Iterator<Item = (usize, usize)> + Clone,
    ) -> impl Iterator<Item = ClusterId> {
        let passed = way.clone().zip(way.skip(1)).flat_map(|((upper, from), (lower, to))| {
            let (from, to) = (self.row(upper)[from].channels[1], self.row(lower)[to].channels[0]);
            &self.borders[self.hierarchy.vertices[upper].layer][from.min(to)..from.max(to)]
        });
        passed.copied().filter(|&cluster| is_foreign(self.structure, edge, cluster))
    }

    /// What it costs a vertex to stand in a slot.
    fn price(&self, edge: &Edge, vertex: usize, index: usize) -> i64 {
        if index == self.of_vertex[vertex] {
            return 0;
        }
        let (own, slot) = (&self.hierarchy.vertices[vertex], &self.row(vertex)[index]);
        let may_enter = |&cluster: &ClusterId| {
            let is_open = [&edge.tail, &edge.head].iter().all(|end| end.cluster != Some(cluster));
            let holds = |node| self.structure.holds(cluster, node);
            holds(edge.tail.node) != holds(edge.head.node)
                && is_open
                && self.hierarchy.spans[cluster].title_layer() != Some(own.layer)
        };
        let beyond = self.structure.enclosing(slot.cluster).find(|cluster| !may_enter(cluster));
        let [tail, head] =
            [&edge.tail, &edge.head].map(|end| self.structure.nodes[end.node].cluster);
        let common = self.structure.around_both(tail, head);
        let is_allowed = match own.role {
            Role::Dummy => beyond == common,
            Role::Label => slot.cluster == common,
            _ => false,
        };
        let place = self.order.place[vertex] as i64;
        let distance = (slot.between[0] - place).max(place - slot.between[1]);
        if is_allowed { distance } else { BARRED }
    }

    /// Each of a path's vertices, with its slot on the cheapest way.
    fn best_way(
        &self,
        edge: &Edge,
        vertices: &[usize],
        budget: &mut Budget,
    ) -> Vec<(usize, usize)> {
        // For each slot of each layer: the cost of the way there, and the slot before it.
        let first =
            (0..self.row(vertices[0]).len()).map(|at| (self.price(edge, vertices[0], at), 0));
        let mut ways: Vec<Vec<(i64, usize)>> = vec![first.collect()];
        for pair in vertices.windows(2) {
            let borders = &self.borders[self.hierarchy.vertices[pair[0]].layer];
            let mut channels = vec![(BARRED, 0); borders.len() + 1];
            for (index, slot) in self.row(pair[0]).iter().enumerate() {
                let channel = &mut channels[slot.channels[1]];
                *channel = (ways[ways.len() - 1][index].0, index).min(*channel);
            }
            let rightwards = (0..borders.len()).map(|at| (at, at + 1));
            let leftwards = rightwards.clone().rev().map(|(left, right)| (right, left));
            for (from, to) in rightwards.chain(leftwards) {
                let is_foreign = is_foreign(self.structure, edge, borders[from.min(to)]);
                let cost = if is_foreign { FOREIGN_BORDER } else { OTHER_BORDER };
                channels[to] = channels[to].min((channels[from].0 + cost, channels[from].1));
            }
            let arrive = |(index, slot): (usize, &Slot)| {
                let (cost, before) = channels[slot.channels[0]];
                ((cost + self.price(edge, pair[1], index)).min(BARRED), before)
            };
            budget.spend(self.row(pair[1]).len() as u64);
            ways.push(self.row(pair[1]).iter().enumerate().map(arrive).collect());
        }
        let mut slot = self.of_vertex[vertices[vertices.len() - 1]];
        let back = vertices.iter().zip(&ways).rev().map(|(&vertex, ways)| {
            let before = ways[slot].1;
            (vertex, std::mem::replace(&mut slot, before))
        });
        let mut way: Vec<_> = back.collect();
        way.reverse();
        way
    }

    /// A vertex that moves takes the near end of its slot. Those that meet there keep their order.
    fn order_after(&self, moves: &[(usize, usize)]) -> Order {
        let mut place = self.order.place.clone();
        let mut keys: Vec<i64> = place.iter().map(|&place| 3 * place as i64).collect();
        for &(vertex, slot) in moves {
            let [left, right] = self.row(vertex)[slot].between;
            keys[vertex] = keys[vertex].clamp(3 * left + 1, 3 * right - 1);
        }
        let all = self.order.layers.all().iter();
        let mut layers =
            Buckets::new(self.layers.len(), all.map(|&v| (self.hierarchy.vertices[v].layer, v)));
        for layer in 0..self.layers.len() {
            layers[layer].sort_by_key(|&vertex| keys[vertex]);
            layers[layer].iter().enumerate().for_each(|(index, &vertex)| place[vertex] = index);
        }
        Order { layers, place, crossings: self.order.crossings }
    }
}
