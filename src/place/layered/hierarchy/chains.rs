//! Cuts edges into segments, with a dummy node on each layer that they pass.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Hierarchy, LABEL_GAP, ORDINARY_CROSSING_WEIGHT, Path, Role, Segment};
use crate::geometry::{Rect, Size};
use crate::model::structure::{Edge, End, Port, PortKey, Structure};
use crate::model::{ClusterId, EdgeId, Id, NodeId};
use crate::place::layered::exits::Exit;
use crate::place::layered::frame::Frame;

/// Edges within a `group` weigh this much more, and seldom cross.
const GROUP_WEIGHT: f64 = 100.0;
const GROUP_CROSSING_WEIGHT: u16 = 16 * ORDINARY_CROSSING_WEIGHT;
/// The layers may hold this many dummy nodes, and this many more for each edge.
const MOST_DUMMIES: usize = 400_000;
const MOST_DUMMIES_PER_EDGE: usize = 16;

/// All that shows of an edge at one of its ends. Edges may merge where this is equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    node: NodeId,
    cluster: Option<ClusterId>,
    port: PortKey,
    line: Option<usize>,
}

impl Look {
    fn of(edge: &Edge, end: &End) -> Self {
        let port = end.port.key();
        Self { node: end.node, cluster: end.cluster, port, line: edge.visible.then_some(edge.look) }
    }
}

/// A trunk's end, the arrowheads of its edges from the top down, its cluster, and whether the
/// shared end is the upper one.
type TrunkKey = (Look, [usize; 2], Option<ClusterId>, bool);

struct Builder<'a> {
    hierarchy: &'a mut Hierarchy,
    structure: &'a Structure,
    frame: Frame,
    trunk_vertices: FxHashMap<(TrunkKey, usize), usize>,
    trunk_segments: FxHashMap<(usize, usize), usize>,
}

pub(super) fn add_edges(hierarchy: &mut Hierarchy, structure: &Structure, frame: Frame) {
    let mut edges: Vec<EdgeId> =
        structure.edges.keys().filter(|&edge| !structure.edges[edge].is_loop()).collect();
    edges.sort_by_cached_key(|&edge| {
        (structure.edges[edge].tail.node, structure.edges[edge].head.node)
    });
    let mut builder = Builder {
        hierarchy,
        structure,
        frame,
        trunk_vertices: FxHashMap::default(),
        trunk_segments: FxHashMap::default(),
    };
    if structure.options.concentrate {
        builder.merge_parallel_edges(&mut edges);
    }
    let longest = longest_affordable(edges.iter().map(|&edge| builder.span(edge)).collect());
    builder.hierarchy.flat_edges =
        edges.extract_if(.., |&mut edge| builder.span(edge) == 0).collect();
    let bypasses: Vec<_> = edges.extract_if(.., |&mut edge| builder.span(edge) > longest).collect();
    bypasses.into_iter().for_each(|edge| builder.add_bypass(edge));
    let trunks = builder.choose_trunks(&edges);
    for edge in edges {
        builder.add_path(edge, trunks.get(&edge).copied());
    }
}

/// The greatest span up to which all edges can have a vertex on each layer.
fn longest_affordable(mut spans: Vec<usize>) -> usize {
    let mut left = MOST_DUMMIES + MOST_DUMMIES_PER_EDGE * spans.len();
    spans.sort_unstable();
    let too_long =
        spans.into_iter().find(|&span| left.checked_sub(span).map(|rest| left = rest).is_none());
    too_long.map_or(usize::MAX, |span| span - 1)
}

fn has_text(edge: &Edge) -> bool {
    edge.label.or(edge.xlabel).or(edge.tail.label).or(edge.head.label).is_some()
}

impl<'a> Builder<'a> {
    fn layer(&self, end: &End) -> usize {
        self.hierarchy.vertices[end.node.index()].layer
    }

    fn span(&self, edge: EdgeId) -> usize {
        let [upper, lower] = self.ends(edge);
        self.layer(lower) - self.layer(upper)
    }

    /// The upper end and the lower; in one layer, that of the earlier node first.
    fn ends(&self, edge: EdgeId) -> [&'a End; 2] {
        let edge = &self.structure.edges[edge];
        let mut ends = [&edge.tail, &edge.head];
        ends.sort_by_key(|end| (self.layer(end), end.node));
        ends
    }

    /// The innermost cluster around both ends.
    fn cluster(&self, edge: EdgeId) -> Option<ClusterId> {
        let [mut a, mut b] = self.ends(edge).map(|end| self.structure.nodes[end.node].cluster);
        while a != b {
            // A parent has a lower index than its children.
            let inner = if a > b { &mut a } else { &mut b };
            *inner = self.structure.clusters[(*inner)?].parent;
        }
        a
    }

    /// Edges that differ at most in where they have arrowheads are drawn as one line.
    fn merge_parallel_edges(&mut self, edges: &mut Vec<EdgeId>) {
        let mut drawn = FxHashMap::<[Look; 2], (EdgeId, [usize; 2])>::default();
        edges.retain(|&index| {
            let (edge, ends) = (&self.structure.edges[index], self.ends(index));
            if has_text(edge) {
                return true;
            }
            let own = ends.map(|end| end.arrow_look);
            let (leader, arrows) =
                drawn.entry(ends.map(|end| Look::of(edge, end))).or_insert((index, own));
            let clashes =
                arrows.iter().zip(own).any(|(&theirs, own)| theirs != own && theirs.min(own) != 0);
            if *leader == index || clashes {
                return true;
            }
            *arrows = [0, 1].map(|end| arrows[end].max(own[end]));
            self.hierarchy.twins.push((index, *leader));
            false
        });
    }

    /// A long edge joins the trunk at that end which more edges share. It never joins two, since
    /// one could then not tell which tail leads to which head.
    fn choose_trunks(&self, edges: &[EdgeId]) -> FxHashMap<EdgeId, TrunkKey> {
        let merges = |&edge: &EdgeId| self.span(edge) > 1 && !has_text(&self.structure.edges[edge]);
        let long =
            edges.iter().copied().filter(|edge| self.structure.options.concentrate && merges(edge));
        let keys = |edge: EdgeId| -> [TrunkKey; 2] {
            let ends = self.ends(edge);
            let arrows = ends.map(|end| end.arrow_look);
            [0, 1].map(|end| {
                (
                    Look::of(&self.structure.edges[edge], ends[end]),
                    arrows,
                    self.cluster(edge),
                    end == 0,
                )
            })
        };
        let mut sharers = FxHashMap::<TrunkKey, usize>::default();
        long.clone().flat_map(keys).for_each(|key| *sharers.entry(key).or_default() += 1);
        let best = |edge: EdgeId| {
            Some((
                edge,
                keys(edge)
                    .into_iter()
                    .filter(|key| sharers[key] > 1)
                    .max_by_key(|key| sharers[key])?,
            ))
        };
        long.filter_map(best).collect()
    }

    fn add_bypass(&mut self, edge: EdgeId) {
        let [upper, lower] = self.ends(edge);
        self.reserve_exit(upper, 1.0);
        self.reserve_exit(lower, -1.0);
        self.hierarchy.bypasses.push(edge);
    }

    fn add_path(&mut self, index: EdgeId, trunk: Option<TrunkKey>) {
        let (edge, [upper, lower]) = (&self.structure.edges[index], self.ends(index));
        let (first, last, cluster) = (self.layer(upper), self.layer(lower), self.cluster(index));
        let middle = (self.hierarchy.half_ranks[first] + self.hierarchy.half_ranks[last]) / 2;
        let label = edge.label.map(|size| (self.hierarchy.layer_at(middle), size));
        let (weight, crossing_weight) = self.weights(edge);
        let offsets = [self.reserve_exit(upper, 1.0), self.reserve_exit(lower, -1.0)];
        let start = self.hierarchy.path_segments.len();
        let mut previous = upper.node.index();
        for layer in first + 1..=last {
            let vertex = match (label, trunk) {
                _ if layer == last => lower.node.index(),
                (Some((at, size)), _) if at == layer => {
                    self.hierarchy.add_vertex(Role::Label, layer, cluster, self.label_extent(size))
                }
                (_, Some(key)) => self.trunk_vertex(key, layer, cluster),
                _ => self.hierarchy.add_vertex(
                    Role::Dummy,
                    layer,
                    cluster,
                    Rect::new(-0.5, 0.0, 0.5, 0.0).scale_from_origin(edge.width),
                ),
            };
            let segment = Segment {
                upper: previous,
                lower: vertex,
                upper_offset: if layer == first + 1 { offsets[0] } else { 0.0 },
                lower_offset: if layer == last { offsets[1] } else { 0.0 },
                weight,
                crossing_weight,
            };
            // The segment by which an edge leaves its trunk is its own.
            let shared =
                trunk.is_some_and(|(.., at_top)| layer != if at_top { last } else { first + 1 });
            self.add_segment(segment, shared);
            previous = vertex;
        }
        let path_segments = start..self.hierarchy.path_segments.len();
        self.hierarchy.paths.push(Path {
            edge: index,
            reversed: upper.node != edge.tail.node,
            path_segments,
        });
    }

    fn add_segment(&mut self, segment: Segment, shared: bool) {
        let Hierarchy { segments, path_segments, .. } = self.hierarchy;
        let index = if shared {
            *self.trunk_segments.entry((segment.upper, segment.lower)).or_insert(segments.len())
        } else {
            segments.len()
        };
        match segments.get_mut(index) {
            Some(trunk) => trunk.weight += segment.weight,
            None => segments.push(segment),
        }
        path_segments.push(index);
    }

    fn trunk_vertex(&mut self, key: TrunkKey, layer: usize, cluster: Option<ClusterId>) -> usize {
        match self.trunk_vertices.entry((key, layer)) {
            Entry::Occupied(shared) => {
                self.hierarchy.vertices[*shared.get()].role = Role::Trunk;
                *shared.get()
            }
            Entry::Vacant(free) => {
                *free.insert(self.hierarchy.add_vertex(Role::Dummy, layer, cluster, Rect::ZERO))
            }
        }
    }

    fn label_extent(&self, size: Size) -> Rect {
        let Size { width, height } = self.frame.size(size);
        let side = self.frame.vector(self.frame.spare_side().outward()).x;
        Rect::new(0.0, -height / 2.0, side * (LABEL_GAP + width), height / 2.0).abs()
    }

    /// The edge weight and the crossing weight of an edge's segments.
    fn weights(&self, edge: &Edge) -> (f64, u16) {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| self.structure.nodes[end.node].group);
        match edge.constraint {
            false => (0.0, 1),
            true if tail.is_some() && tail == head => {
                (edge.weight * GROUP_WEIGHT, GROUP_CROSSING_WEIGHT)
            }
            true => (edge.weight, ORDINARY_CROSSING_WEIGHT),
        }
    }

    /// Reserves the way from a port round its node, and returns the offset at which it goes `ahead`.
    fn reserve_exit(&mut self, end: &End, ahead: f64) -> f64 {
        if end.port == Port::default() {
            return 0.0;
        }
        let offsets = [-1.0, 1.0].map(|lean| {
            let exit = Exit::along_flow(self.structure, end, self.frame, ahead, lean);
            let detour = exit.detour(ahead, lean);
            let extent = &mut self.hierarchy.vertices[end.node.index()].extent;
            *extent = detour.iter().fold(*extent, |extent, &corner| extent.union_pt(corner));
            detour.last().unwrap_or(&exit.point).x
        });
        offsets[0].midpoint(offsets[1])
    }
}
