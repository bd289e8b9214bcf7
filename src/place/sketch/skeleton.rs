//! A shape as a plane graph of straight bars, with nodes as points.
//!
//! Every bend becomes a point. The ends that share a side of a node run as one trunk, from which
//! they fork at their vertex bends, the outermost first. So no point has two bars on one side.

use super::map::{Map, Strand, twin};
use super::shape::Shape;
use crate::geometry::Side;

#[derive(Debug, Clone, Copy)]
pub(super) struct Bar {
    pub to: usize,
    /// How much its length counts.
    pub weight: i64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Skeleton {
    /// For each point, the bar on each side. The vertices of the map are the first points.
    pub bars: Vec<[Option<Bar>; 4]>,
    /// For each piece, the points at its bends, along its even dart.
    pub corners: Vec<Vec<usize>>,
    /// For each dart, how many lanes to the left of its trunk's middle it runs.
    pub lanes: Vec<i64>,
}

impl Skeleton {
    pub(super) fn of(map: &Map, shape: &Shape) -> Self {
        let mut skeleton = Self {
            bars: vec![[None; 4]; map.vertex_bound()],
            corners: vec![Vec::new(); map.dart_bound() / 2],
            lanes: vec![0; map.dart_bound()],
        };
        // Where each dart leaves its trunk.
        let mut exits = vec![0; map.dart_bound()];
        for vertex in 0..map.vertex_bound() {
            for bundle in shape.bundles(map, vertex) {
                skeleton.add_trunk(vertex, &bundle, shape, &mut exits);
            }
        }
        for dart in map.pieces() {
            let weight = match map.strand(dart) {
                Strand::Link(_) => 2,
                _ => 1,
            };
            let bends = &shape.bends[dart / 2];
            let (mut at, mut side) = (exits[dart], shape.side(dart));
            for (index, &bend) in bends.iter().enumerate() {
                if index > 0 || shape.forks[dart] == 0 {
                    let is_fork = index + 1 == bends.len() && shape.forks[twin(dart)] != 0;
                    let corner = if is_fork { exits[twin(dart)] } else { skeleton.add_point() };
                    skeleton.join(at, side, corner, weight);
                    at = corner;
                }
                skeleton.corners[dart / 2].push(at);
                side = side.turned(bend as i32);
            }
            if shape.forks[twin(dart)] == 0 {
                skeleton.join(at, side, exits[twin(dart)], weight);
            }
        }
        skeleton
    }

    fn add_trunk(&mut self, vertex: usize, bundle: &[usize], shape: &Shape, exits: &mut [usize]) {
        let rights = bundle.iter().filter(|&&dart| shape.forks[dart] < 0).count();
        let lefts = bundle.len() - 1 - rights;
        let mut trunk = vec![vertex];
        for step in 0..rights.max(lefts) {
            let lanes = 1 + rights.saturating_sub(step) + lefts.saturating_sub(step);
            let point = self.add_point();
            self.join(trunk[step], shape.side(bundle[0]), point, 2 * lanes as i64);
            trunk.push(point);
        }
        for (index, &dart) in bundle.iter().enumerate() {
            self.lanes[dart] = index as i64 - rights as i64;
            exits[dart] = match shape.forks[dart] {
                0 => trunk[trunk.len() - 1],
                1 => trunk[bundle.len() - index],
                _ => trunk[index + 1],
            };
        }
    }

    fn add_point(&mut self) -> usize {
        self.bars.push([None; 4]);
        self.bars.len() - 1
    }

    fn join(&mut self, from: usize, side: Side, to: usize, weight: i64) {
        self.bars[from][side as usize] = Some(Bar { to, weight });
        self.bars[to][side.opposite() as usize] = Some(Bar { to: from, weight });
    }

    pub(super) fn bar(&self, point: usize, side: Side) -> Option<Bar> {
        self.bars[point][side as usize]
    }
}
