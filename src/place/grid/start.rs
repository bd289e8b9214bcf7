//! The three placements from which annealing starts (section 3.3).
//!
//! Each takes a connected graph whose items cover one cell, and gives every item a cell of its own.

use std::collections::VecDeque;

use rand::RngExt;

use super::anneal::LOOSE;
use super::occupancy::Occupancy;
use crate::geometry::Point;
use crate::model::options::GridStart;
use crate::place::lattice::{Cell, ForceDrawing, ItemGraph, Patch, ROOM, snap};
use crate::random::Random;

pub(super) fn place(graph: &ItemGraph, start: GridStart, random: &mut Random) -> Vec<Cell> {
    let side = (ROOM * (graph.len() as f64).sqrt()).ceil();
    match start {
        GridStart::Force => ForceDrawing::of(graph, random).cells(LOOSE),
        GridStart::BreadthFirst => breadth_first(graph, side as i32, random),
        GridStart::Random => {
            let mut coordinate = || random.random_range(0.0..side);
            let points = (0..graph.len()).map(|_| Point::new(coordinate(), coordinate()));
            snap(&points.collect::<Vec<_>>())
        }
    }
}

fn breadth_first(graph: &ItemGraph, side: i32, random: &mut Random) -> Vec<Cell> {
    let bounds = Patch { at: [-side / 2; 2], span: [side; 2] };
    let mut occupancy = Occupancy::empty(graph, bounds);
    let root = random.random_range(0..graph.len());
    occupancy.put(root, [0, 0]);
    let mut queue = VecDeque::from([(root, [0, 0])]);
    while let Some((item, at)) = queue.pop_front() {
        for neighbour in &graph.neighbours[item] {
            if occupancy.patch(neighbour.item).is_none()
                && let Some(free) = occupancy.best_near(neighbour.item, at, 2 * side)
            {
                occupancy.put(neighbour.item, free);
                queue.push_back((neighbour.item, free));
            }
        }
    }
    occupancy.cells()
}
