//! A planar embedding of a connected graph, whose vertices are the nodes and the dummy vertices
//! at which lines cross or meet.
//!
//! Edge `e` has the two *darts* (half-edges) `2e` and `2e + 1`, one leaving each end. A dart also
//! stands for the face on its left, and for the corner of that face between itself and the next
//! dart counterclockwise.

use std::iter::successors;

use crate::model::ClusterId;

/// What an edge is part of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Bundle(usize),
    /// The outline of a cluster, which lies to the left of the even dart.
    Border(ClusterId),
    /// An unseen line that holds unconnected parts together.
    Augmentation,
}

/// How an edge runs in the sketch.
#[derive(Debug, Clone, Default)]
pub(super) struct Stroke {
    /// The direction of each dart, in quarter turns from east. Around a vertex they rise from
    /// its first dart on.
    pub headings: [f64; 2],
    /// Along the even dart: 1 turns left and -1 right.
    pub bends: Vec<i64>,
}

#[derive(Debug, Clone)]
struct Edge {
    owner: Owner,
    stroke: Option<Stroke>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Dart {
    origin: usize,
    next: usize,
    previous: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Embedding {
    /// The vertices below this number are the nodes; the rest are dummy vertices.
    nodes: usize,
    first: Vec<Option<usize>>,
    darts: Vec<Dart>,
    edges: Vec<Option<Edge>>,
    spare_dummies: Vec<usize>,
    spare_edges: Vec<usize>,
}

pub(super) fn twin(dart: usize) -> usize {
    dart ^ 1
}

/// Bends along an even dart as they appear along `dart`, or the other way round.
pub(super) fn seen_from(dart: usize, bends: &[i64]) -> Vec<i64> {
    match dart % 2 {
        0 => bends.to_vec(),
        _ => bends.iter().rev().map(|bend| -bend).collect(),
    }
}

/// The least turn, in quarters, that has the same effect as `turn`.
pub(super) fn shortest(turn: f64) -> f64 {
    turn - 4.0 * (turn / 4.0).round()
}

impl Embedding {
    pub(super) fn new(nodes: usize) -> Self {
        Self { nodes, first: vec![None; nodes], ..Self::default() }
    }

    pub(super) fn is_node(&self, vertex: usize) -> bool {
        vertex < self.nodes
    }

    /// A bound on the numbers of the vertices. Some dummy vertices below it may be out of use.
    pub(super) fn vertex_bound(&self) -> usize {
        self.first.len()
    }

    pub(super) fn dart_bound(&self) -> usize {
        self.darts.len()
    }

    /// The even dart of every edge.
    pub(super) fn edges(&self) -> impl Iterator<Item = usize> + Clone {
        let darts = (0..self.darts.len()).step_by(2);
        darts.filter(|&dart| self.exists(dart))
    }

    pub(super) fn darts(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.darts.len()).filter(|&dart| self.exists(dart))
    }

    pub(super) fn exists(&self, dart: usize) -> bool {
        self.edges[dart / 2].is_some()
    }

    pub(super) fn origin(&self, dart: usize) -> usize {
        self.darts[dart].origin
    }

    pub(super) fn target(&self, dart: usize) -> usize {
        self.origin(twin(dart))
    }

    /// The next dart counterclockwise around the origin.
    pub(super) fn next(&self, dart: usize) -> usize {
        self.darts[dart].next
    }

    pub(super) fn previous(&self, dart: usize) -> usize {
        self.darts[dart].previous
    }

    pub(super) fn is_first(&self, dart: usize) -> bool {
        self.first[self.origin(dart)] == Some(dart)
    }

    /// The darts that leave a vertex, counterclockwise from its first.
    pub(super) fn around(&self, vertex: usize) -> impl Iterator<Item = usize> + Clone {
        let first = self.first[vertex];
        successors(first, move |&dart| Some(self.next(dart)).filter(|&next| Some(next) != first))
    }

    /// The darts that have the same face on their left, in order from `start`.
    pub(super) fn face(&self, start: usize) -> impl Iterator<Item = usize> + Clone {
        successors(Some(start), move |&dart| {
            Some(self.previous(twin(dart))).filter(|&next| next != start)
        })
    }

    /// The face of every dart, and a dart of every face.
    pub(super) fn faces(&self) -> (Vec<usize>, Vec<usize>) {
        let mut face_of = vec![usize::MAX; self.darts.len()];
        let mut starts = Vec::new();
        for start in self.darts() {
            if face_of[start] == usize::MAX {
                self.face(start).for_each(|on| face_of[on] = starts.len());
                starts.push(start);
            }
        }
        (face_of, starts)
    }

    /// Euler's formula: whether the embedding is connected and can be drawn in the plane.
    pub(super) fn is_plane(&self) -> bool {
        let (vertices, edges) = (self.first.iter().flatten().count(), self.edges().count());
        edges == 0 || vertices + self.faces().1.len() == edges + 2
    }

    pub(super) fn owner(&self, dart: usize) -> Owner {
        let edge = self.edges[dart / 2].as_ref();
        edge.map_or(Owner::Augmentation, |edge| edge.owner)
    }

    pub(super) fn stroke(&self, dart: usize) -> Option<&Stroke> {
        self.edges[dart / 2].as_ref()?.stroke.as_ref()
    }

    pub(super) fn heading(&self, dart: usize) -> Option<f64> {
        Some(self.stroke(dart)?.headings[dart % 2])
    }

    /// The darts of a bundle or border from `start` on, up to a node or back to `start`.
    pub(super) fn follow(&self, start: usize) -> impl Iterator<Item = usize> {
        successors(Some(start), move |&dart| {
            let dummy = Some(self.target(dart)).filter(|&vertex| !self.is_node(vertex))?;
            self.around(dummy)
                .find(|&on| on != twin(dart) && self.owner(on) == self.owner(start))
                .filter(|&on| on != start)
        })
    }

    /// The darts of a bundle, from one of its nodes to the other.
    pub(super) fn trace(&self, bundle: usize, from: usize) -> Vec<usize> {
        let mut darts = self.around(from);
        let start = darts.find(|&dart| self.owner(dart) == Owner::Bundle(bundle));
        start.map_or_else(Vec::new, |start| self.follow(start).collect())
    }

    /// Whether two bundles cross at a vertex.
    pub(super) fn is_crossing(&self, vertex: usize) -> bool {
        let is_bundle = |&dart: &usize| matches!(self.owner(dart), Owner::Bundle(_));
        !self.is_node(vertex) && self.around(vertex).filter(is_bundle).count() == 4
    }

    pub(super) fn crossings(&self) -> usize {
        let dummies = self.nodes..self.first.len();
        dummies.filter(|&vertex| self.is_crossing(vertex)).count()
    }

    pub(super) fn relabel(&mut self, dart: usize, owner: Owner) {
        if let Some(edge) = &mut self.edges[dart / 2] {
            edge.owner = owner;
        }
    }

    pub(super) fn add_dummy(&mut self) -> usize {
        self.spare_dummies.pop().unwrap_or_else(|| {
            self.first.push(None);
            self.first.len() - 1
        })
    }

    /// The even dart of a new edge, whose darts are yet to be attached.
    pub(super) fn add_edge(&mut self, owner: Owner, stroke: Option<Stroke>) -> usize {
        let edge = self.spare_edges.pop().unwrap_or_else(|| {
            self.edges.push(None);
            self.darts.extend([Dart::default(); 2]);
            self.edges.len() - 1
        });
        self.edges[edge] = Some(Edge { owner, stroke });
        2 * edge
    }

    /// Makes `dart` the last around a vertex.
    pub(super) fn attach(&mut self, dart: usize, vertex: usize) {
        if let Some(first) = self.first[vertex] {
            return self.attach_in(dart, self.previous(first));
        }
        self.first[vertex] = Some(dart);
        self.darts[dart] = Dart { origin: vertex, next: dart, previous: dart };
    }

    /// Makes `dart` leave through a corner.
    pub(super) fn attach_in(&mut self, dart: usize, corner: usize) {
        let Dart { origin, next, .. } = self.darts[corner];
        self.darts[dart] = Dart { origin, next, previous: corner };
        self.darts[corner].next = dart;
        self.darts[next].previous = dart;
    }

    pub(super) fn remove_edge(&mut self, dart: usize) {
        self.detach(dart);
        self.detach(twin(dart));
        self.discard(dart);
    }

    /// Makes `dart` end at an unattached vertex, and returns the dart that carries on from there.
    pub(super) fn split(&mut self, dart: usize, vertex: usize) -> usize {
        let stroke = self.stroke(dart).cloned();
        let onward = self.add_edge(self.owner(dart), stroke) + dart % 2;
        if let Some(stroke) = self.stroke_mut(dart).and_then(Option::as_mut) {
            stroke.headings[twin(dart) % 2] = stroke.headings[dart % 2] + 2.0;
            stroke.bends.clear();
        }
        self.replace(twin(dart), twin(onward));
        self.attach(onward, vertex);
        self.attach(twin(dart), vertex);
        onward
    }

    /// Removes a dummy vertex that just two darts leave, one of them `kept`, whose edge takes over.
    pub(super) fn dissolve(&mut self, kept: usize) {
        let other = self.next(kept);
        let joined = self.joined_stroke(kept, other);
        if let Some(stroke) = self.stroke_mut(kept) {
            *stroke = joined;
        }
        self.detach(kept);
        self.detach(other);
        self.replace(twin(other), kept);
        self.discard(other);
    }

    fn joined_stroke(&self, kept: usize, other: usize) -> Option<Stroke> {
        let (near, far) = (self.stroke(kept)?, self.stroke(other)?);
        let kink = shortest(self.heading(kept)? - self.heading(other)? + 2.0);
        let mut bends = seen_from(twin(other), &far.bends);
        bends.extend(seen_from(kept, &near.bends));
        let mut headings = near.headings;
        headings[kept % 2] = self.heading(twin(other))?;
        let bends = seen_from(kept, &bends);
        (kink.abs() < 1e-6).then_some(Stroke { headings, bends })
    }

    fn stroke_mut(&mut self, dart: usize) -> Option<&mut Option<Stroke>> {
        Some(&mut self.edges[dart / 2].as_mut()?.stroke)
    }

    fn replace(&mut self, old: usize, new: usize) {
        self.attach_in(new, old);
        self.detach(old);
    }

    fn detach(&mut self, dart: usize) {
        let Dart { origin, next, previous } = self.darts[dart];
        self.darts[previous].next = next;
        self.darts[next].previous = previous;
        if self.first[origin] == Some(dart) {
            self.first[origin] = (next != dart).then_some(next);
        }
        if next == dart && !self.is_node(origin) {
            self.spare_dummies.push(origin);
        }
    }

    fn discard(&mut self, dart: usize) {
        self.edges[dart / 2] = None;
        self.spare_edges.push(dart / 2);
    }
}
