//! One component's ordering problem, in compact arrays. Its vertices are numbered layer by layer.

use std::ops::Range;

use super::precedence::precedences;
use crate::model::structure::Structure;
use crate::place::layered::hierarchy::{Hierarchy, PLAIN_TOLL, Role, Segment};
use crate::solve::Buckets;
use crate::solve::connected_components;

/// Indices into arrays that hold one thing for each neighbouring layer.
pub(super) const UP: usize = 0;
pub(super) const DOWN: usize = 1;

/// What one crossing of two ordinary edges costs.
pub(super) const CROSSING: i64 = PLAIN_TOLL as i64 * PLAIN_TOLL as i64;

/// A segment, seen from one of its ends. A vertex's ports are numbered from the left.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Link {
    pub other: u32,
    pub toll: u16,
    pub own_port: u8,
    pub other_port: u8,
}

/// Something between two vertices of one layer, seen from one of them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Bond {
    /// A flat edge, with what each vertex between its ends costs.
    Flat(u16),
    /// This vertex must stand to the left of the other.
    #[default]
    Before,
    After,
}

#[derive(Default)]
pub(super) struct Problem {
    /// The hierarchy's index of each vertex.
    vertices: Vec<usize>,
    /// The first vertex of each layer, and then the number of vertices.
    starts: Vec<usize>,
    /// 1 for a left border, -1 for a right one, else 0.
    pub nesting: Vec<i8>,
    /// The left border of the innermost cluster that holds each vertex, or that it borders.
    pub opener: Vec<Option<u32>>,
    /// For each left border, that of the cluster around it.
    pub outer: Vec<Option<u32>>,
    /// Each vertex's links, in the order of its ports and then as written.
    pub links: [Buckets<Link>; 2],
    pub bonds: Buckets<(u32, Bond)>,
    /// Pairs of a left and a right vertex, in topological order.
    pub precedences: Vec<(u32, u32)>,
    /// The nodes, as written.
    pub nodes: Vec<u32>,
}

/// A left-to-right order of every layer.
#[derive(Debug, Clone, Default)]
pub(super) struct Arrangement {
    /// The layers one after another.
    pub vertices: Vec<u32>,
    /// The index of each vertex in its layer.
    pub place: Vec<u32>,
}

impl Arrangement {
    /// Brings `place` up to date with a layer's vertices.
    pub(super) fn renumber(&mut self, layer: Range<usize>) {
        for (place, &vertex) in (0..).zip(&self.vertices[layer]) {
            self.place[vertex as usize] = place;
        }
    }
}

impl Problem {
    /// In the order of their first nodes.
    pub(super) fn of_components(structure: &Structure, hierarchy: &Hierarchy) -> Vec<Self> {
        let all = &hierarchy.vertices;
        let opener_of = |cluster: Option<usize>, layer: usize| {
            Some(hierarchy.spans[cluster?].borders(layer)[0])
        };
        let opener = |vertex: usize| opener_of(all[vertex].cluster, all[vertex].layer);
        let outer = |vertex: usize| {
            opener_of(structure.clusters[all[vertex].cluster?].parent, all[vertex].layer)
        };
        let flats = hierarchy.flat_edges.iter().map(|&edge| &structure.edges[edge]);
        let flats: Vec<_> = flats
            .map(|edge| {
                (
                    edge.tail.node,
                    edge.head.node,
                    Bond::Flat(if edge.constraint { CROSSING as u16 } else { PLAIN_TOLL }),
                )
            })
            .collect();
        let precedences = precedences(structure, hierarchy)
            .into_iter()
            .map(|(left, right)| (left, right, Bond::Before));
        let bonds: Vec<_> = flats.into_iter().chain(precedences).collect();

        let nesting = (0..all.len()).flat_map(|vertex| {
            [opener(vertex), outer(vertex)]
                .into_iter()
                .flatten()
                .map(move |border| (vertex, border))
        });
        let segments = hierarchy.segments.iter().map(|segment| (segment.upper, segment.lower));
        let (component, count) = connected_components(
            all.len(),
            segments.chain(bonds.iter().map(|&(a, b, _)| (a, b))).chain(nesting),
        );
        let by_layer = Buckets::new(
            hierarchy.layers(),
            all.iter().enumerate().map(|(index, vertex)| (vertex.layer, index)),
        );
        let members =
            Buckets::new(count, by_layer.all().iter().map(|&vertex| (component[vertex], vertex)));
        let segments = Buckets::new(
            count,
            hierarchy
                .segments
                .iter()
                .enumerate()
                .map(|(index, segment)| (component[segment.upper], index)),
        );
        let bonds = Buckets::new(count, bonds.iter().map(|&bond| (component[bond.0], bond)));
        let mut local = vec![0; all.len()];
        for index in 0..count {
            (0..).zip(&members[index]).for_each(|(own, &vertex)| local[vertex] = own);
        }

        let problem = |index: usize| {
            let vertices = &members[index];
            let localise = |border: &dyn Fn(usize) -> Option<usize>| {
                vertices.iter().map(|&vertex| Some(local[border(vertex)?])).collect()
            };
            let mut nodes: Vec<usize> =
                vertices.iter().copied().filter(|&vertex| all[vertex].role == Role::Node).collect();
            nodes.sort_unstable();
            let mut problem = Self {
                vertices: vertices.to_vec(),
                starts: (0..=vertices.len())
                    .filter(|&at| {
                        at == 0
                            || vertices
                                .get(at)
                                .is_none_or(|&v| all[v].layer != all[vertices[at - 1]].layer)
                    })
                    .collect(),
                nesting: vertices
                    .iter()
                    .map(|&vertex| {
                        i8::from(all[vertex].role == Role::LeftBorder)
                            - i8::from(all[vertex].role == Role::RightBorder)
                    })
                    .collect(),
                opener: localise(&opener),
                outer: localise(&outer),
                nodes: nodes.into_iter().map(|node| local[node]).collect(),
                ..Self::default()
            };
            problem
                .link(segments[index].iter().map(|&segment| &hierarchy.segments[segment]), &local);
            problem.bind(bonds[index].iter().map(|&(a, b, bond)| (local[a], local[b], bond)));
            problem
        };
        (0..count).map(problem).collect()
    }

    fn link<'a>(&mut self, segments: impl Iterator<Item = &'a Segment> + Clone, local: &[u32]) {
        let ends = |segment: &Segment| {
            [
                (local[segment.upper], segment.upper_offset),
                (local[segment.lower], segment.lower_offset),
            ]
        };
        let has_ports = segments
            .clone()
            .any(|segment| segment.upper_offset != 0.0 || segment.lower_offset != 0.0);
        let ports = [0, 1].map(|end| {
            let mut ports: Vec<(u32, f64)> = segments
                .clone()
                .take_while(|_| has_ports)
                .map(|segment| ends(segment)[end])
                .collect();
            ports.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            ports.dedup();
            ports
        });
        let port = |end: usize, at: (u32, f64)| {
            let index = ports[end].partition_point(|&other| other < at)
                - ports[end].partition_point(|other| other.0 < at.0);
            u8::try_from(index).unwrap_or(u8::MAX)
        };
        self.links = [(1, 0), (0, 1)].map(|(own, other)| {
            let links = segments.clone().map(|segment| {
                let ends = ends(segment);
                let link = Link {
                    other: ends[other].0,
                    toll: segment.toll,
                    own_port: port(own, ends[own]),
                    other_port: port(other, ends[other]),
                };
                (ends[own].0 as usize, link)
            });
            let mut links = Buckets::new(self.len(), links);
            (0..self.len())
                .take_while(|_| has_ports)
                .for_each(|vertex| links[vertex].sort_by_key(|link| link.own_port));
            links
        });
    }

    fn bind(&mut self, bonds: impl Iterator<Item = (u32, u32, Bond)> + Clone) {
        let both_ways = bonds.clone().flat_map(|(a, b, bond)| {
            let back = if bond == Bond::Before { Bond::After } else { bond };
            [(a as usize, (b, bond)), (b as usize, (a, back))]
        });
        self.bonds = Buckets::new(self.len(), both_ways);
        self.precedences =
            bonds.filter(|bond| bond.2 == Bond::Before).map(|(a, b, _)| (a, b)).collect();
        // The sort is stable, and no pair spans two layers.
        let starts = &self.starts;
        self.precedences.sort_by_cached_key(|&(left, _)| {
            starts.partition_point(|&start| start <= left as usize)
        });
    }

    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    /// Vertices and segments together.
    pub(super) fn size(&self) -> usize {
        self.len() + self.links[DOWN].all().len()
    }

    pub(super) fn layers(&self) -> usize {
        self.starts.len() - 1
    }

    /// A layer's vertices, and equally where they stand in an [`Arrangement`].
    pub(super) fn layer(&self, layer: usize) -> Range<usize> {
        self.starts[layer]..self.starts[layer + 1]
    }

    /// The hierarchy's vertices, as arranged.
    pub(super) fn vertices_in(&self, arrangement: &Arrangement) -> Vec<usize> {
        arrangement.vertices.iter().map(|&vertex| self.vertices[vertex as usize]).collect()
    }
}
