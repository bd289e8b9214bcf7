//! Places the contents of each cluster, innermost first, and then across the levels.
//!
//! A level's connected pieces are placed by the engine, with each inner cluster as one box, and
//! packed. That is blind to the edges that leave the level, so a piece with such edges stays loose.
//! At the first level that holds all their ends, they pull on its nodes: clusters are mirrored to
//! shorten them (terminal propagation), and all is refined together. Then the piece is final.

use rustc_hash::FxHashMap;

use super::graph::{Edge, ItemGraph};
use super::raster::{Cell, Patch, Span, per_axis};
use super::zones::Zones;
use super::{Method, joint};
use crate::geometry::Size;
use crate::model::structure::Structure;
use crate::model::{ClusterId, NodeId, PerEdge, PerNode};
use crate::place::nesting::{self, Item, Level};
use crate::place::pack::pack_in_order;
use crate::solve::{Buckets, Budget, connected_components};

/// Nodes that move as one: a single node, or a piece that is final.
struct Body {
    nodes: Vec<NodeId>,
    /// The cluster in which it stands.
    cluster: Option<ClusterId>,
}

/// The cells of every node. `edges` and `spans` are those of the diagram's edges and nodes.
pub(super) fn place(
    structure: &Structure,
    whole_size: usize,
    method: Method,
    edges: &PerEdge<Edge>,
    spans: &[Span],
    cell_aspect: f64,
) -> PerNode<Patch> {
    let ends = edges.iter().flat_map(|edge| edge.ends.map(|end| (end, *edge)));
    let mut placer = Placer {
        structure,
        method,
        edges,
        incident: Buckets::new(spans.len(), ends),
        top_rate: (method.rate)(whole_size as f64),
        cell_aspect,
        patches: spans.iter().map(|&span| Patch { at: [0, 0], span }).collect(),
    };
    let levels = nesting::levels(structure);
    let mut contents: Vec<Vec<Body>> = levels.iter().map(|_| Vec::new()).collect();
    for (index, level) in levels.iter().enumerate().rev() {
        let cluster = index.checked_sub(1).map(ClusterId::from);
        let items = level.items.iter().map(|item| match *item {
            Item::Node(node) => vec![Body { nodes: vec![node], cluster }],
            Item::Cluster(inner) => std::mem::take(&mut contents[nesting::level_of(Some(inner))]),
        });
        let items = items.collect();
        contents[index] = placer.place_level(level, cluster, items);
    }
    placer.patches
}

struct Placer<'a> {
    structure: &'a Structure,
    method: Method,
    edges: &'a PerEdge<Edge>,
    /// The edges at each node.
    incident: Buckets<Edge>,
    /// That of the whole graph, so that many small pieces take no longer than one large one.
    top_rate: f64,
    cell_aspect: f64,
    /// Relative to the other nodes of the last level that has placed each.
    patches: PerNode<Patch>,
}

impl Placer<'_> {
    /// `items` has the bodies of each of the level's items. Returns those of the level.
    fn place_level(
        &mut self,
        level: &Level,
        cluster: Option<ClusterId>,
        items: Vec<Vec<Body>>,
    ) -> Vec<Body> {
        let links = level.edges.iter().map(|edge| (edge.tail, edge.head));
        let (piece_of, count) = connected_components(items.len(), links);
        let mut pieces: Vec<Vec<Vec<Body>>> = (0..count).map(|_| Vec::new()).collect();
        let mut places = Vec::new();
        for (item, &piece) in items.into_iter().zip(&piece_of) {
            places.push(pieces[piece].len());
            pieces[piece].push(item);
        }
        let edges = level.edges.iter().map(|edge| {
            let ends = [edge.tail, edge.head].map(|item| places[item]);
            (piece_of[edge.tail], self.edges[edge.edge].between(ends))
        });
        let edges = Buckets::new(count, edges);
        let mut has_exit = vec![false; count];
        level.exits.iter().for_each(|&(item, _)| has_exit[piece_of[item]] = true);

        let mut placed = Vec::new();
        for (piece, items) in pieces.into_iter().enumerate() {
            self.place_items(&items, &edges[piece]);
            let is_flat = items.iter().all(|item| item.len() == 1);
            let bodies: Vec<Body> = items.into_iter().flatten().collect();
            if has_exit[piece] {
                placed.push(bodies);
                continue;
            }
            if !is_flat && !edges[piece].is_empty() {
                self.refine_together(&bodies, cluster);
            }
            let whole = Body { nodes: nodes_of(&bodies).collect(), cluster };
            self.turn_to_reading_order(&whole.nodes);
            placed.push(vec![whole]);
        }
        self.pack(&placed);
        placed.into_iter().flatten().collect()
    }

    /// Lets the engine place the items of a connected piece.
    fn place_items(&mut self, items: &[Vec<Body>], edges: &[Edge]) {
        if items.len() == 1 {
            return;
        }
        let spans = items.iter().map(|item| self.extent(item).span).collect();
        let graph = ItemGraph::new(spans, edges.iter().copied(), self.cell_aspect);
        let cells = (self.method.place)(&graph, self.work(&graph), &self.structure.options);
        items.iter().zip(cells).for_each(|(item, at)| self.move_to(item, at));
        if items.iter().any(|item| item.len() > 1) {
            self.face_neighbours(items);
        }
    }

    /// Mirrors each cluster of a piece where that suits its edges within the piece.
    fn face_neighbours(&mut self, items: &[Vec<Body>]) {
        let item_of = number_nodes(items.iter().map(Vec::as_slice));
        for item in items.iter().filter(|item| item.len() > 1) {
            let nodes: Vec<NodeId> = nodes_of(item).collect();
            let cost = |placer: &Self| -> i64 {
                let edges = nodes.iter().flat_map(|node| &placer.incident[node.index()]);
                let edges =
                    edges.filter(|edge| edge.ends.iter().all(|end| item_of.contains_key(end)));
                let costs = edges.map(|edge| (edge.weight, placer.offset(edge), edge));
                costs
                    .map(|(weight, [x, y], edge)| {
                        weight * i64::from(x.abs() + y.abs()) + edge.direction_cost([x, y])
                    })
                    .sum()
            };
            for axis in 0..2 {
                let before = cost(self);
                self.mirror(&nodes, axis);
                if cost(self) >= before {
                    self.mirror(&nodes, axis);
                }
            }
        }
    }

    /// Refines the bodies of a piece that stands in `cluster` and has no edge to anything else.
    fn refine_together(&mut self, bodies: &[Body], cluster: Option<ClusterId>) {
        let body_of = number_nodes(bodies.chunks(1));
        let edges = self.leaving(nodes_of(bodies));
        let edges = edges.map(|edge| edge.between(edge.ends.map(|node| body_of[&node])));
        let extents = bodies.chunks(1).map(|body| self.extent(body));
        let (cells, spans): (Vec<Cell>, _) = extents.map(|patch| (patch.at, patch.span)).unzip();
        let homes: Vec<_> = bodies.iter().map(|body| body.cluster).collect();
        let graph = ItemGraph {
            zones: Some(Zones::new(self.structure, cluster, &homes)),
            ..ItemGraph::new(spans, edges, self.cell_aspect)
        };
        let cells = joint::refine(&graph, &cells, self.work(&graph), self.structure.options.seed);
        bodies.chunks(1).zip(cells).for_each(|(body, at)| self.move_to(body, at));
    }

    /// Mirrors a piece if that suits its ports and flow, or else so that most edges run right, or down.
    fn turn_to_reading_order(&mut self, nodes: &[NodeId]) {
        for (axis, onwards) in [(0, 1), (1, -1)] {
            let (mut saving, mut votes) = (0, 0);
            for edge in self.leaving(nodes.iter().copied()) {
                let way = i64::from(self.offset(edge)[axis].signum());
                saving -= way * edge.bias(axis);
                votes -= way * onwards;
            }
            if (saving, votes) > (0, 0) {
                self.mirror(nodes, axis);
            }
        }
    }

    fn pack(&mut self, pieces: &[Vec<Body>]) {
        let spans = pieces.iter().map(|piece| self.extent(piece).span.map(f64::from));
        let sizes: Vec<Size> = spans.map(|[columns, rows]| Size::new(columns, rows)).collect();
        let corners = pack_in_order(&sizes, 0.0, self.structure.options.aspect / self.cell_aspect);
        for (piece, corner) in pieces.iter().zip(corners) {
            self.move_to(piece, [corner.x, corner.y].map(|at| at.round() as i32));
        }
    }

    fn work(&self, graph: &ItemGraph) -> Budget {
        let size = (graph.len() + graph.edges.len()) as f64;
        let rate = (self.method.rate)(size).min(self.top_rate);
        Budget::of((size * rate * self.structure.options.effort) as u64)
    }

    /// The edges that have their tails at some nodes, without loops.
    fn leaving(&self, nodes: impl Iterator<Item = NodeId>) -> impl Iterator<Item = &Edge> {
        nodes
            .map(NodeId::index)
            .flat_map(|node| self.incident[node].iter().filter(move |edge| edge.ends[1] != node))
    }

    /// From the tail of an edge to its head, in cells.
    fn offset(&self, edge: &Edge) -> [i32; 2] {
        let [tail, head] = edge.ends.map(|node| self.patches.raw[node]);
        let [from, to] = tail.facing(head);
        per_axis(|axis| to[axis] - from[axis])
    }

    fn extent(&self, bodies: &[Body]) -> Patch {
        Patch::around(nodes_of(bodies).map(|node| self.patches[node]))
    }

    fn move_to(&mut self, bodies: &[Body], to: Cell) {
        let from = self.extent(bodies).at;
        for node in nodes_of(bodies) {
            let at = &mut self.patches[node].at;
            *at = per_axis(|axis| at[axis] + to[axis] - from[axis]);
        }
    }

    fn mirror(&mut self, nodes: &[NodeId], axis: usize) {
        let extent = Patch::around(nodes.iter().map(|&node| self.patches[node]));
        for &node in nodes {
            self.patches[node] = self.patches[node].mirrored_in(extent, axis);
        }
    }
}

fn nodes_of(bodies: &[Body]) -> impl Iterator<Item = NodeId> {
    bodies.iter().flat_map(|body| &body.nodes).copied()
}

/// For the index of each node, which of these groups has it.
fn number_nodes<'a>(groups: impl Iterator<Item = &'a [Body]>) -> FxHashMap<usize, usize> {
    let numbered = groups.enumerate();
    numbered.flat_map(|(at, group)| nodes_of(group).map(move |node| (node.index(), at))).collect()
}
