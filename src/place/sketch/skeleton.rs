//! A shape as a plane graph of straight segments, with nodes as points.
//!
//! Every bend becomes a point. The ends that share a side of a node run as one trunk, from which
//! they branch at their vertex bends, the outermost first. So no point has two segments on one side.

use super::embedding::{Embedding, Owner, twin};
use super::shape::Shape;
use crate::geometry::Side;

#[derive(Debug, Clone, Copy)]
pub(super) struct Segment {
    pub to: usize,
    /// How much its length counts.
    pub weight: i64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Skeleton {
    /// For each point, the segment on each side. The vertices of the embedding are the first points.
    pub segments: Vec<[Option<Segment>; 4]>,
    /// For each edge, the points at its bends, along its even dart.
    pub corners: Vec<Vec<usize>>,
    /// For each dart, how many lanes to the left of its trunk's middle it runs.
    pub lanes: Vec<i64>,
}

impl Skeleton {
    pub(super) fn of(embedding: &Embedding, shape: &Shape) -> Self {
        let mut skeleton = Self {
            segments: vec![[None; 4]; embedding.vertex_bound()],
            corners: vec![Vec::new(); embedding.dart_bound() / 2],
            lanes: vec![0; embedding.dart_bound()],
        };
        // Where each dart leaves its trunk.
        let mut exits = vec![0; embedding.dart_bound()];
        for vertex in 0..embedding.vertex_bound() {
            for darts in shape.darts_by_side(embedding, vertex) {
                skeleton.add_trunk(vertex, &darts, shape, &mut exits);
            }
        }
        for dart in embedding.edges() {
            let weight = match embedding.owner(dart) {
                Owner::Bundle(_) => 2,
                _ => 1,
            };
            let bends = &shape.bends[dart / 2];
            let (mut at, mut side) = (exits[dart], shape.side(dart));
            for (index, &bend) in bends.iter().enumerate() {
                if index > 0 || shape.vertex_bends[dart] == 0 {
                    let is_vertex_bend =
                        index + 1 == bends.len() && shape.vertex_bends[twin(dart)] != 0;
                    let corner =
                        if is_vertex_bend { exits[twin(dart)] } else { skeleton.add_point() };
                    skeleton.join(at, side, corner, weight);
                    at = corner;
                }
                skeleton.corners[dart / 2].push(at);
                side = side.turned(bend as i32);
            }
            if shape.vertex_bends[twin(dart)] == 0 {
                skeleton.join(at, side, exits[twin(dart)], weight);
            }
        }
        skeleton
    }

    fn add_trunk(&mut self, vertex: usize, darts: &[usize], shape: &Shape, exits: &mut [usize]) {
        let rights = darts.iter().filter(|&&dart| shape.vertex_bends[dart] < 0).count();
        let lefts = darts.len() - 1 - rights;
        let mut trunk = vec![vertex];
        for step in 0..rights.max(lefts) {
            let lanes = 1 + rights.saturating_sub(step) + lefts.saturating_sub(step);
            let point = self.add_point();
            self.join(trunk[step], shape.side(darts[0]), point, 2 * lanes as i64);
            trunk.push(point);
        }
        for (index, &dart) in darts.iter().enumerate() {
            self.lanes[dart] = index as i64 - rights as i64;
            exits[dart] = match shape.vertex_bends[dart] {
                0 => trunk[trunk.len() - 1],
                1 => trunk[darts.len() - index],
                _ => trunk[index + 1],
            };
        }
    }

    fn add_point(&mut self) -> usize {
        self.segments.push([None; 4]);
        self.segments.len() - 1
    }

    fn join(&mut self, from: usize, side: Side, to: usize, weight: i64) {
        self.segments[from][side as usize] = Some(Segment { to, weight });
        self.segments[to][side.opposite() as usize] = Some(Segment { to: from, weight });
    }

    pub(super) fn segment(&self, point: usize, side: Side) -> Option<Segment> {
        self.segments[point][side as usize]
    }
}
