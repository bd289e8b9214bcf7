//! The three placements from which annealing starts (section 3.3).
//!
//! Each takes a connected graph whose items cover one cell, and gives every item a cell of its own.

use std::collections::VecDeque;

use rand::RngExt;

use super::anneal::LOOSE;
use super::occupancy::Occupancy;
use crate::geometry::{Point, extent_of};
use crate::model::options::GridStart;
use crate::place::force;
use crate::place::lattice::{Cell, ItemGraph, Patch};
use crate::random::Random;
use crate::sort::SortByNumber;

/// The paper's grid has this many cells a side for each of √n.
const ROOM: f64 = 5.0;

pub(super) fn place(graph: &ItemGraph, start: GridStart, random: &mut Random) -> Vec<Cell> {
    let side = (ROOM * (graph.len() as f64).sqrt()).ceil();
    match start {
        GridStart::Force => by_forces(graph, side, random),
        GridStart::BreadthFirst => breadth_first(graph, side as i32, random),
        GridStart::Random => {
            let mut coordinate = || random.random_range(0.0..side);
            let points = (0..graph.len()).map(|_| Point::new(coordinate(), coordinate()));
            snap(&points.collect::<Vec<_>>())
        }
    }
}

/// Unlike the paper, this first turns the drawing so that its edges run along the axes.
fn by_forces(graph: &ItemGraph, side: f64, random: &mut Random) -> Vec<Cell> {
    let edges: Vec<(usize, usize)> = graph.edges.iter().map(|edge| edge.ends.into()).collect();
    let mut points = force::place_points(graph.len(), &edges, random);
    force::align_with_axes(&mut points, edges.into_iter());
    let area = extent_of(points.iter().copied()).inflate(0.5, 0.5).area();
    let scale = LOOSE.min(side / area.sqrt());
    points.iter_mut().for_each(|point| *point = (point.to_vec2() * scale).to_point());
    snap(&points)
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

/// Rounds points to distinct cells. The area is halved again and again, and where a half has more
/// points than cells, those nearest the border cross over.
fn snap(points: &[Point]) -> Vec<Cell> {
    let rect = extent_of(points.iter().copied()).expand();
    let mut region = Patch {
        at: [rect.x0 as i32, rect.y0 as i32],
        span: [rect.width() as i32 + 1, rect.height() as i32 + 1],
    };
    while region.area() < 2 * points.len() {
        region = region.grown(1);
    }
    let mut cells = vec![[0, 0]; points.len()];
    let mut order: Vec<usize> = (0..points.len()).collect();
    let mut pending = vec![(region, &mut order[..])];
    while let Some((region, items)) = pending.pop() {
        match *items {
            [] => {}
            [item] => {
                let Point { x, y } = points[item].round();
                cells[item] = region.nearest([x as i32, y as i32]);
            }
            _ => {
                let axis = usize::from(region.span[1] > region.span[0]);
                let coordinate = |&item: &usize| [points[item].x, points[item].y][axis];
                let [low, high] = region.split(axis, region.span[axis] / 2);
                items.sort_by_number(coordinate);
                let border = f64::from(high.at[axis]) - 0.5;
                let count = items.partition_point(|item| coordinate(item) < border);
                let count = count.clamp(items.len().saturating_sub(high.area()), low.area());
                let (before, after) = items.split_at_mut(count);
                pending.extend([(low, before), (high, after)]);
            }
        }
    }
    cells
}
