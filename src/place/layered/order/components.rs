//! Splits the hierarchy into connected components, each an ordering problem of its own.

use super::precedence::precedences;
use super::problem::{CROSSING, Neighbour, Problem, Relation};
use crate::model::ClusterId;
use crate::model::structure::Structure;
use crate::place::layered::hierarchy::{Hierarchy, ORDINARY_CROSSING_WEIGHT, Role, Segment};
use crate::solve::{Buckets, connected_components};

/// Two vertices of one layer, and their relation as the first sees it.
type Pair = (usize, usize, Relation);

/// In the order of their first nodes. Segments, relations and clusters all connect.
pub(super) fn problems(structure: &Structure, hierarchy: &Hierarchy) -> Vec<Problem> {
    let (vertices, pairs) = (&hierarchy.vertices, related_pairs(structure, hierarchy));
    let segments = hierarchy.segments.iter().map(|segment| (segment.upper, segment.lower));
    let nesting = (0..vertices.len()).flat_map(|vertex| {
        let borders = left_borders(structure, hierarchy, vertex);
        borders.into_iter().flatten().map(move |border| (vertex, border))
    });
    let connections = segments.chain(pairs.iter().map(|&(a, b, _)| (a, b))).chain(nesting);
    let (component, count) = connected_components(vertices.len(), connections);

    let layers = vertices.iter().map(|vertex| vertex.layer);
    let by_layer = Buckets::new(hierarchy.layers(), layers.zip(0..));
    let members = Buckets::new(count, by_layer.all().iter().map(|&v: &usize| (component[v], v)));
    let owners = hierarchy.segments.iter().map(|segment| component[segment.upper]);
    let segments = Buckets::<usize>::new(count, owners.zip(0..));
    let pairs = Buckets::new(count, pairs.iter().map(|&pair| (component[pair.0], pair)));
    let mut local = vec![0; vertices.len()];
    for index in 0..count {
        (0..).zip(&members[index]).for_each(|(own, &vertex)| local[vertex] = own);
    }
    let builder = Builder { structure, hierarchy, local };
    (0..count)
        .map(|index| builder.problem(&members[index], &segments[index], &pairs[index]))
        .collect()
}

fn related_pairs(structure: &Structure, hierarchy: &Hierarchy) -> Vec<Pair> {
    let flat = hierarchy.flat_edges.iter().map(|&edge| &structure.edges[edge]).map(|edge| {
        let cost = if edge.constraint { CROSSING as u16 } else { ORDINARY_CROSSING_WEIGHT };
        (edge.tail.node.index(), edge.head.node.index(), Relation::Flat(cost))
    });
    let ordered = precedences(structure, hierarchy).into_iter();
    flat.chain(ordered.map(|(left, right)| (left, right, Relation::Before))).collect()
}

/// On a vertex's layer, the left border of its cluster and that of the cluster around this.
fn left_borders(structure: &Structure, hierarchy: &Hierarchy, vertex: usize) -> [Option<usize>; 2] {
    let vertex = &hierarchy.vertices[vertex];
    let border = |cluster: ClusterId| hierarchy.spans[cluster].borders(vertex.layer)[0];
    let parent = vertex.cluster.and_then(|cluster| structure.clusters[cluster].parent);
    [vertex.cluster.map(border), parent.map(border)]
}

struct Builder<'a> {
    structure: &'a Structure,
    hierarchy: &'a Hierarchy,
    /// The number of each vertex within its component.
    local: Vec<u32>,
}

impl Builder<'_> {
    /// `members` come layer by layer.
    fn problem(&self, members: &[usize], segments: &[usize], pairs: &[Pair]) -> Problem {
        let Self { structure, hierarchy, local } = self;
        let all = &hierarchy.vertices;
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

        let pairs = pairs.iter().map(|&(a, b, relation)| (local[a], local[b], relation));
        let both_ways = pairs.clone().flat_map(|(a, b, relation)| {
            let back = if relation == Relation::Before { Relation::After } else { relation };
            [(a as usize, (b, relation)), (b as usize, (a, back))]
        });
        let mut precedences: Vec<_> =
            pairs.filter(|pair| pair.2 == Relation::Before).map(|(a, b, _)| (a, b)).collect();
        // A stable sort, so that each layer's pairs stay in topological order.
        precedences.sort_by_key(|&(left, _)| all[members[left as usize]].layer);
        Problem {
            vertices: members.to_vec(),
            starts,
            nesting: nesting.collect(),
            left_border,
            outer_border,
            neighbours: self.neighbours(members.len(), segments),
            relations: Buckets::new(members.len(), both_ways),
            precedences,
            nodes: nodes.into_iter().map(|node| local[node]).collect(),
        }
    }

    /// Those above each of `count` vertices, and those below.
    fn neighbours(&self, count: usize, segments: &[usize]) -> [Buckets<Neighbour>; 2] {
        let segments = segments.iter().map(|&segment| &self.hierarchy.segments[segment]);
        let upper = |segment: &Segment| (self.local[segment.upper], segment.upper_offset);
        let lower = |segment: &Segment| (self.local[segment.lower], segment.lower_offset);
        let has_ports = segments.clone().any(|s| s.upper_offset != 0.0 || s.lower_offset != 0.0);
        let ported = segments.clone().take_while(|_| has_ports);
        let (bottoms, tops) =
            (Ports::new(ported.clone().map(upper)), Ports::new(ported.map(lower)));
        let ends = segments.map(|segment| {
            let (upper, lower) = (upper(segment), lower(segment));
            ([(upper.0, bottoms.number(upper)), (lower.0, tops.number(lower))], segment)
        });
        [(1, 0), (0, 1)].map(|(own, other)| {
            let seen = ends.clone().map(|(ends, segment)| {
                let ((vertex, own_port), (other, other_port)) = (ends[own], ends[other]);
                let weight = segment.crossing_weight;
                (vertex as usize, Neighbour { other, weight, own_port, other_port })
            });
            let mut lists = Buckets::new(count, seen);
            if has_ports {
                (0..count).for_each(|vertex| lists[vertex].sort_by_key(|n| n.own_port));
            }
            lists
        })
    }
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
