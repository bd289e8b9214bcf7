//! `patchwork`: nodes tile a square, each in proportion to its `area`.
//!
//! Bruls, Huizing and van Wijk, "Squarified Treemaps" (2000). Tiles go, the largest first, into a
//! row along the shorter side of the free space, for as long as that makes the row's worst tile
//! more like a square. A cluster is a tile that is divided in the same way.

use super::Tree;
use crate::geometry::{Point, Rect};
use crate::model::structure::Structure;
use crate::model::{Boxes, Freedom, NodeId, Placement};
use crate::place::nesting::Item;
use crate::sort::SortByNumber;

/// Square points for `area=1`, as in Graphviz.
const UNIT_AREA: f64 = 1000.0;

pub(in crate::place) fn place(structure: &Structure) -> Placement {
    let of_node = |node: NodeId| UNIT_AREA * structure.nodes[node].area;
    let of_cluster = structure.cluster_bounds(of_node, |a, b| a + b, |_, sum| sum);
    let area = |item: &Item| match *item {
        Item::Node(node) => of_node(node),
        Item::Cluster(cluster) => of_cluster[cluster],
    };
    let side = structure.nodes.keys().map(of_node).sum::<f64>().sqrt();
    let mut boxes = Boxes::from_centres(structure, &vec![Point::ZERO; structure.nodes.len()]);
    for (cluster, items) in Tree::of(structure).levels() {
        let whole =
            cluster.map_or(Rect::new(0.0, 0.0, side, side), |cluster| boxes.clusters[cluster]);
        let mut items = items.to_vec();
        items.sort_by_number(|item| -area(item));
        let areas: Vec<f64> = items.iter().map(area).collect();
        for (item, tile) in items.into_iter().zip(squarify(&areas, whole)) {
            match item {
                Item::Node(node) => boxes.nodes[node] = tile,
                Item::Cluster(inner) => boxes.clusters[inner] = tile,
            }
        }
    }
    Placement::unguided(structure, boxes, Freedom::Fixed)
}

/// A tile for each of some falling `areas`, which add up to that of `free`.
fn squarify(mut areas: &[f64], mut free: Rect) -> Vec<Rect> {
    let mut tiles = Vec::with_capacity(areas.len());
    while !areas.is_empty() {
        let is_column = free.width() > free.height();
        let side = free.size().min_side().max(1e-9);
        let worst = |sum: f64, smallest: f64| {
            let square = sum * sum / (side * side);
            (areas[0] / square).max(square / smallest)
        };
        let (mut count, mut sum) = (1, areas[0]);
        while areas
            .get(count)
            .is_some_and(|&next| worst(sum + next, next) <= worst(sum, areas[count - 1]))
        {
            (sum, count) = (sum + areas[count], count + 1);
        }
        let (depth, mut start) = (sum / side, 0.0);
        for area in &areas[..count] {
            let end = start + area / depth;
            tiles.push(match is_column {
                true => Rect::new(free.x0, free.y1 - end, free.x0 + depth, free.y1 - start),
                false => Rect::new(free.x0 + start, free.y1 - depth, free.x0 + end, free.y1),
            });
            start = end;
        }
        if is_column {
            free.x0 += depth
        } else {
            free.y1 -= depth
        }
        areas = &areas[count..];
    }
    tiles
}
