//! Cuts edges into segments, with a dummy node on each layer that they pass.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Hierarchy, LABEL_GAP, ORDINARY_CROSSING_WEIGHT, Path, Role, Segment};
use crate::geometry::{Rect, Size};
use crate::model::options::EdgeStyle;
use crate::model::structure::{Edge, End, Port, Structure};
use crate::model::{ClusterId, EdgeId, PerCluster, PerNode};
use crate::place::layered::exits::Exit;
use crate::place::layered::frame::Frame;

/// Edges within a `group` weigh this much more, and seldom cross.
const GROUP_WEIGHT: f64 = 100.0;
const GROUP_CROSSING_WEIGHT: u16 = 16 * ORDINARY_CROSSING_WEIGHT;
/// The layers may hold this many dummy nodes, and this many more for each edge.
const MOST_DUMMIES: usize = 400_000;
const MOST_DUMMIES_PER_EDGE: usize = 16;

/// The dummy nodes that long edges share from one of their ends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Trunk {
    /// [`End::trunk`] of that end.
    number: u32,
    from_top: bool,
    /// The cluster of the dummy nodes.
    cluster: Option<ClusterId>,
}

struct Builder<'a> {
    hierarchy: &'a mut Hierarchy,
    structure: &'a Structure,
    frame: Frame,
    /// The first layer of each cluster, and its last.
    spans: PerCluster<[usize; 2]>,
    trunk_vertices: FxHashMap<(Trunk, usize), usize>,
    trunk_segments: FxHashMap<(usize, usize), usize>,
    weights_of_twins: FxHashMap<EdgeId, f64>,
}

/// The ranks next to the ends at which long edges may merge. They need a layer even if empty.
pub(super) fn trunk_ranks(
    structure: &Structure,
    ranks: &PerNode<usize>,
) -> impl Iterator<Item = usize> {
    let long = structure.edges.iter().filter(|edge| edge.tail.trunk.is_some()).filter_map(|edge| {
        let (tail, head) = (ranks[edge.tail.node], ranks[edge.head.node]);
        (tail.abs_diff(head) > 1).then(|| [tail.min(head) + 1, tail.max(head) - 1])
    });
    long.flatten()
}

pub(super) fn add_edges(hierarchy: &mut Hierarchy, structure: &Structure, frame: Frame) {
    let mut edges: Vec<EdgeId> =
        structure.edges.keys().filter(|&edge| !structure.edges[edge].is_loop()).collect();
    edges.sort_by_cached_key(|&edge| {
        (structure.edges[edge].tail.node, structure.edges[edge].head.node)
    });
    let mut builder = Builder {
        spans: super::clusters::layers(hierarchy, structure),
        hierarchy,
        structure,
        frame,
        trunk_vertices: FxHashMap::default(),
        trunk_segments: FxHashMap::default(),
        weights_of_twins: FxHashMap::default(),
    };
    builder.merge_invisible_edges(&mut edges);
    if structure.options.concentrate {
        builder.merge_parallel_edges(&mut edges);
    }
    let longest = longest_affordable(edges.iter().map(|&edge| builder.span(edge)).collect());
    builder.hierarchy.flat_edges =
        edges.extract_if(.., |&mut edge| builder.span(edge) == 0).collect();
    let bypasses: Vec<_> = edges.extract_if(.., |&mut edge| builder.span(edge) > longest).collect();
    bypasses.into_iter().for_each(|edge| builder.add_bypass(edge));
    let mut sizes = FxHashMap::<Trunk, usize>::default();
    for trunk in edges.iter().flat_map(|&edge| builder.possible_trunks(edge)) {
        *sizes.entry(trunk).or_default() += 1;
    }
    for edge in edges {
        // Only long edges have dummy nodes to share, so the larger trunk need not be at the end that
        // is in a fan. With both, one could not tell which tail leads to which head.
        let shared = builder.possible_trunks(edge).filter(|trunk| sizes[trunk] > 1);
        builder.add_path(edge, shared.max_by_key(|trunk| sizes[trunk]));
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
        let [a, b] = self.ends(edge).map(|end| self.structure.nodes[end.node].cluster);
        self.structure.around_both(a, b)
    }

    /// An orthogonal edge runs inside the clusters of its ends for as long as it can (Forster 2002).
    /// This is the innermost of them that spans a layer, short of those around both ends.
    fn passed_cluster(&self, edge: EdgeId, layer: usize) -> Option<ClusterId> {
        let (structure, common) = (self.structure, self.cluster(edge));
        let is_orthogonal = structure.options.edge_style == EdgeStyle::Ortho;
        let ends = self.ends(edge).into_iter().rev();
        ends.filter(|end| is_orthogonal && end.cluster.is_none()).find_map(|end| {
            let around = structure.enclosing(structure.nodes[end.node].cluster);
            let mut own = around.take_while(|&it| Some(it) != common);
            own.find(|&it| (self.spans[it][0]..=self.spans[it][1]).contains(&layer))
        })
    }

    /// Edges that differ at most in where they have arrowheads are drawn as one line.
    fn merge_parallel_edges(&mut self, edges: &mut Vec<EdgeId>) {
        let mut drawn = FxHashMap::default();
        edges.retain(|&index| {
            let (edge, ends) = (&self.structure.edges[index], self.ends(index));
            if edge.has_text() {
                return true;
            }
            let own = ends.map(|end| end.arrow_look);
            let places = ends.map(|end| (end.node, end.cluster, end.port.key()));
            let line = edge.visible.then_some(edge.look);
            // On an orthogonal trunk, a twin's arrowhead would seem to belong to all of its edges.
            let is_orthogonal = self.structure.options.edge_style == EdgeStyle::Ortho;
            let nets = ends.map(|end| end.net.filter(|_| is_orthogonal));
            let (leader, arrows) = drawn.entry((places, line, nets)).or_insert((index, own));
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

    /// An invisible edge beside a visible one lends it its weight, and takes no room that would bend it.
    fn merge_invisible_edges(&mut self, edges: &mut Vec<EdgeId>) {
        let all = &self.structure.edges;
        if edges.iter().all(|&edge| all[edge].visible) {
            return;
        }
        let places = |own: &Self, edge: EdgeId| {
            own.ends(edge).map(|end| (end.node, end.cluster, end.port.key()))
        };
        let visible = edges.iter().rev().filter(|&&edge| all[edge].visible);
        let leaders: FxHashMap<_, _> = visible.map(|&edge| (places(self, edge), edge)).collect();
        edges.retain(|&index| {
            let edge = &all[index];
            // Within a layer, an edge may also say which node stands to the left, and how far.
            let says_more = |leader: &Edge| {
                let reach = |edge: &Edge| {
                    (edge.tail.node, edge.min_length, edge.constraint, edge.weight > 0.0)
                };
                self.span(index) == 0 && reach(edge) != reach(leader)
            };
            let leader = leaders
                .get(&places(self, index))
                .filter(|&&leader| !edge.visible && !edge.has_text() && !says_more(&all[leader]));
            if let Some(&leader) = leader {
                *self.weights_of_twins.entry(leader).or_default() += self.weights(edge).0;
                self.hierarchy.twins.push((index, leader));
            }
            leader.is_none()
        });
    }

    /// The trunks that an edge could join at its upper end and at its lower.
    fn possible_trunks(&self, edge: EdgeId) -> impl Iterator<Item = Trunk> {
        let ends = self.ends(edge).into_iter().zip([true, false]);
        ends.filter_map(move |(end, from_top)| {
            let number = end.trunk.filter(|_| self.span(edge) > 1)?;
            Some(Trunk { number, from_top, cluster: self.cluster(edge) })
        })
    }

    fn add_bypass(&mut self, edge: EdgeId) {
        let [upper, lower] = self.ends(edge);
        self.reserve_exit(upper, 1.0);
        self.reserve_exit(lower, -1.0);
        self.hierarchy.bypasses.push(edge);
    }

    fn add_path(&mut self, index: EdgeId, trunk: Option<Trunk>) {
        let (edge, [upper, lower]) = (&self.structure.edges[index], self.ends(index));
        let (first, last, cluster) = (self.layer(upper), self.layer(lower), self.cluster(index));
        let middle = (self.hierarchy.half_ranks[first] + self.hierarchy.half_ranks[last]) / 2;
        let label = super::layered_label(self.structure, edge)
            .map(|size| (self.hierarchy.layer_at(middle), size));
        let (weight, crossing_weight) = self.weights(edge);
        let weight = weight + self.weights_of_twins.get(&index).unwrap_or(&0.0);
        let offsets = [self.reserve_exit(upper, 1.0), self.reserve_exit(lower, -1.0)];
        let start = self.hierarchy.path_segments.len();
        let mut previous = upper.node.index();
        for layer in first + 1..=last {
            let cluster = self.passed_cluster(index, layer).filter(|_| trunk.is_none()).or(cluster);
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
                visible_weight: if edge.visible { ORDINARY_CROSSING_WEIGHT } else { 0 },
            };
            // The segment by which an edge leaves its trunk is its own.
            let shared =
                trunk.is_some_and(|trunk| layer != if trunk.from_top { last } else { first + 1 });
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

    fn trunk_vertex(&mut self, key: Trunk, layer: usize, cluster: Option<ClusterId>) -> usize {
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
        match edge.constraint {
            false => (0.0, 1),
            true if self.structure.is_within_group(edge) => {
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
