//! Splits the hierarchy into connected components, each an ordering problem of its own.

use super::precedence::precedences;
use super::problem::{Neighbour, Problem, Relation, UP};
use crate::model::structure::{Edge, Structure};
use crate::model::{ClusterId, EdgeId};
use crate::place::layered::hierarchy::{Hierarchy, ORDINARY_CROSSING_WEIGHT, Role, Segment};
use crate::solve::{Buckets, connected_components};

/// What it costs a flat edge to arc over a vertex, where it crosses nothing.
const LEAST_ARC_WEIGHT: u32 = 2;

/// Whose crossings count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weights {
    /// Those of invisible edges too, by which authors steer the order.
    Steering,
    /// Only those that a reader sees.
    Visible,
}

/// In the order of their first nodes. Segments, flat edges, precedences and clusters all connect.
pub(super) struct Components<'a> {
    structure: &'a Structure,
    hierarchy: &'a Hierarchy,
    pub count: usize,
    /// Layer by layer.
    members: Buckets<usize>,
    segments: Buckets<usize>,
    paths: Buckets<usize>,
    flat_edges: Buckets<EdgeId>,
    precedences: Buckets<(usize, usize)>,
    /// The number of each vertex within its component.
    local: Vec<u32>,
}

impl<'a> Components<'a> {
    pub(super) fn of(structure: &'a Structure, hierarchy: &'a Hierarchy) -> Self {
        let (vertices, pairs) = (&hierarchy.vertices, precedences(structure, hierarchy));
        let segments = hierarchy.segments.iter().map(|segment| (segment.upper, segment.lower));
        let flat_edges = hierarchy.flat_edges.iter().map(|&edge| ends(&structure.edges[edge]));
        let nesting = (0..vertices.len()).flat_map(|vertex| {
            let borders = left_borders(structure, hierarchy, vertex);
            borders.into_iter().flatten().map(move |border| (vertex, border))
        });
        let related = flat_edges.clone().chain(pairs.iter().copied());
        let (component, count) =
            connected_components(vertices.len(), segments.clone().chain(related).chain(nesting));

        let layers = vertices.iter().map(|vertex| vertex.layer);
        let by_layer = Buckets::new(hierarchy.layers(), layers.zip(0..));
        let members =
            Buckets::new(count, by_layer.all().iter().map(|&v: &usize| (component[v], v)));
        let mut local = vec![0; vertices.len()];
        for index in 0..count {
            (0..).zip(&members[index]).for_each(|(own, &vertex)| local[vertex] = own);
        }
        let owner = |(first, _): (usize, usize)| component[first];
        let paths = hierarchy.paths.iter().map(|path| ends(&structure.edges[path.edge]));
        Self {
            structure,
            hierarchy,
            count,
            members,
            segments: Buckets::new(count, segments.map(owner).zip(0..)),
            paths: Buckets::new(count, paths.map(owner).zip(0..)),
            flat_edges: Buckets::new(
                count,
                flat_edges.map(owner).zip(hierarchy.flat_edges.iter().copied()),
            ),
            precedences: Buckets::new(count, pairs.iter().map(|&pair| (owner(pair), pair))),
            local,
        }
    }

    pub(super) fn problem(&self, index: usize, weights: Weights) -> Problem {
        let Self { structure, hierarchy, local, .. } = self;
        let (all, members) = (&hierarchy.vertices, &self.members[index]);
        let mut starts = vec![0];
        for layer in members.chunk_by(|&a, &b| all[a].layer == all[b].layer) {
            starts.push(starts[starts.len() - 1] + layer.len());
        }
        let nesting = members.iter().map(|&vertex| match all[vertex].role {
            Role::LeftBorder => 1,
            Role::RightBorder => -1,
            _ => 0,
        });
        let (left_border, outer_border) = (members.iter())
            .map(|&vertex| left_borders(structure, hierarchy, vertex))
            .map(|[own, outer]| (own.map(|own| local[own]), outer.map(|outer| local[outer])))
            .unzip();
        let mut nodes = members.to_vec();
        nodes.retain(|&vertex| all[vertex].role == Role::Node);
        nodes.sort_unstable();

        let segments = self.segments[index].iter().map(|&segment| {
            let segment = hierarchy.segments[segment];
            match weights {
                Weights::Steering => segment,
                Weights::Visible => Segment { crossing_weight: segment.visible_weight, ..segment },
            }
        });
        let neighbours = neighbours(members.len(), segments, |vertex| local[vertex]);
        let numbered = |(a, b): (usize, usize)| (local[a], local[b]);
        let flat_edges = self.flat_edges[index].iter().map(|&edge| &structure.edges[edge]);
        let mut precedences: Vec<_> =
            self.precedences[index].iter().copied().map(numbered).collect();
        let flats = flat_edges.clone().map(|edge| {
            let relation = Relation::Flat(flat_weight(edge, weights));
            (numbered(ends(edge)), [relation; 2])
        });
        let ordered = precedences.iter().map(|&pair| (pair, [Relation::Before, Relation::After]));
        let relations = flats.chain(ordered).flat_map(|((a, b), [forth, back])| {
            [(a as usize, (b, forth)), (b as usize, (a, back))]
        });
        let relations = Buckets::new(members.len(), relations);
        // A stable sort, so that each layer's pairs stay in topological order.
        precedences.sort_by_key(|&(left, _)| all[members[left as usize]].layer);
        let arc_weight = |(own, &vertex): (usize, &usize)| {
            let above = neighbours[UP][own].iter().map(|neighbour| u32::from(neighbour.weight));
            match all[vertex].cluster.filter(|_| hierarchy.is_border(vertex)) {
                Some(cluster) => hierarchy.spans[cluster].visible_weight.into(),
                None if weights == Weights::Visible => above.sum(),
                None => above.sum::<u32>().max(LEAST_ARC_WEIGHT),
            }
        };
        Problem {
            vertices: members.to_vec(),
            starts,
            nesting: nesting.collect(),
            left_border,
            outer_border,
            arc_weights: members.iter().enumerate().map(arc_weight).collect(),
            neighbours,
            relations,
            precedences,
            nodes: nodes.into_iter().map(|node| local[node]).collect(),
            paths: self.paths[index].to_vec(),
            flat_edges: flat_edges.map(ends).map(numbered).collect(),
        }
    }
}

/// The vertices of the tail and the head.
fn ends(edge: &Edge) -> (usize, usize) {
    (edge.tail.node.index(), edge.head.node.index())
}

fn flat_weight(edge: &Edge, weights: Weights) -> u16 {
    match (edge.visible, weights) {
        (true, _) => ORDINARY_CROSSING_WEIGHT,
        (false, Weights::Steering) => 1,
        (false, Weights::Visible) => 0,
    }
}

/// On a vertex's layer, the left border of its cluster and that of the cluster around this.
fn left_borders(structure: &Structure, hierarchy: &Hierarchy, vertex: usize) -> [Option<usize>; 2] {
    let vertex = &hierarchy.vertices[vertex];
    let border = |cluster: ClusterId| hierarchy.spans[cluster].borders(vertex.layer)[0];
    let parent = vertex.cluster.and_then(|cluster| structure.clusters[cluster].parent);
    [vertex.cluster.map(border), parent.map(border)]
}

/// Those above each of `count` vertices, and those below. `local` numbers the segments' vertices.
pub(super) fn neighbours(
    count: usize,
    segments: impl Iterator<Item = Segment> + Clone,
    local: impl Fn(usize) -> u32,
) -> [Buckets<Neighbour>; 2] {
    let upper = |segment: Segment| (local(segment.upper), segment.upper_offset);
    let lower = |segment: Segment| (local(segment.lower), segment.lower_offset);
    let has_ports = segments.clone().any(|s| s.upper_offset != 0.0 || s.lower_offset != 0.0);
    let ported = segments.clone().take_while(|_| has_ports);
    let (bottoms, tops) = (Ports::new(ported.clone().map(upper)), Ports::new(ported.map(lower)));
    let ends = segments.map(|segment| {
        let (upper, lower) = (upper(segment), lower(segment));
        ([(upper.0, bottoms.number(upper)), (lower.0, tops.number(lower))], segment.crossing_weight)
    });
    [(1, 0), (0, 1)].map(|(own, other)| {
        let seen = ends.clone().map(|(ends, weight)| {
            let ((vertex, own_port), (other, other_port)) = (ends[own], ends[other]);
            (vertex as usize, Neighbour { other, weight, own_port, other_port })
        });
        let mut lists = Buckets::new(count, seen);
        if has_ports {
            (0..count).for_each(|vertex| lists[vertex].sort_by_key(|n| n.own_port));
        }
        lists
    })
}

/// The distinct points at which segments end on one side of their vertices, as a vertex and an
/// offset from its anchor, sorted.
struct Ports(Vec<(u32, f64)>);

impl Ports {
    fn new(ends: impl Iterator<Item = (u32, f64)>) -> Self {
        let mut ports: Vec<_> = ends.collect();
        ports.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        ports.dedup();
        Self(ports)
    }

    /// How many ports of the same vertex lie to the left of one. From the 256th on they count as one.
    fn number(&self, port: (u32, f64)) -> u8 {
        let first = self.0.partition_point(|other| other.0 < port.0);
        u8::try_from(self.0.partition_point(|&other| other < port) - first).unwrap_or(u8::MAX)
    }
}
