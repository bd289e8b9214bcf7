//! From a drawing by forces to cells, one for each item.

use super::graph::ItemGraph;
use super::raster::{Cell, Patch};
use crate::geometry::{Point, extent_of};
use crate::place::force;
use crate::random::Random;
use crate::sort::SortByNumber;

/// The grid paper's lattice has this many cells a side for each of √n.
pub(crate) const ROOM: f64 = 5.0;

/// A drawing by forces. Unlike the grid paper's, it is turned so that its edges run along the axes.
pub(crate) struct ForceDrawing(Vec<Point>);

impl ForceDrawing {
    pub(crate) fn of(graph: &ItemGraph, random: &mut Random) -> Self {
        let edges: Vec<(usize, usize)> = graph.edges.iter().map(|edge| edge.ends.into()).collect();
        let mut points = force::place_points(graph.len(), &edges, random);
        force::align_with_axes(&mut points, edges.into_iter());
        Self(points)
    }

    /// Cells between which an edge is about `length` long, or less if the lattice lacks the room.
    pub(crate) fn cells(&self, length: f64) -> Vec<Cell> {
        let area = extent_of(self.0.iter().copied()).inflate(0.5, 0.5).area();
        let scale = length.min(ROOM * (self.0.len() as f64 / area).sqrt());
        snap(&self.0.iter().map(|point| (point.to_vec2() * scale).to_point()).collect::<Vec<_>>())
    }
}

/// Rounds points to distinct cells. The area is halved again and again, and where a half has more
/// points than cells, those nearest the border cross over.
pub(crate) fn snap(points: &[Point]) -> Vec<Cell> {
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
