//! `osage`: the contents of each cluster are packed in rows and columns, innermost first.

use super::Tree;
use crate::geometry::{Point, Rect, Size, Vec2, union_of};
use crate::model::options::Array;
use crate::model::structure::Structure;
use crate::model::{Freedom, PerCluster, Placement};
use crate::place::nesting::{Item, frame};
use crate::place::{array, free};

pub(in crate::place) fn place(structure: &Structure) -> Placement {
    let (options, tree) = (&structure.options, Tree::of(structure));
    let footprints = free::footprints(structure);
    let passage = free::padded(structure, &[Size::ZERO])[0].max_side();
    let gap = options.pack.unwrap_or(0.0).max(passage);

    // At first every level has coordinates of its own.
    let mut centres = vec![Point::ZERO; structure.nodes.len()];
    let mut frames: PerCluster<Rect> = vec![Rect::ZERO; structure.clusters.len()].into();
    let mut shifts: PerCluster<Vec2> = vec![Vec2::ZERO; structure.clusters.len()].into();
    for (cluster, items) in tree.levels().rev() {
        let boxes = items.iter().map(|item| match *item {
            Item::Node(node) => (footprints[node.index()], structure.nodes[node].sort_value),
            Item::Cluster(inner) => (frames[inner].size(), structure.clusters[inner].sort_value),
        });
        let boxes: Vec<(Size, u32)> = boxes.collect();
        let own = cluster.and_then(|cluster| structure.clusters[cluster].array);
        let corners = array::pack(&boxes, gap, own.or(options.array).unwrap_or(Array::default()));
        let rects =
            corners.iter().zip(&boxes).map(|(&at, &(size, _))| Rect::from_origin_size(at, size));
        for (item, rect) in items.iter().zip(rects.clone()) {
            match *item {
                Item::Node(node) => centres[node.index()] = rect.center(),
                Item::Cluster(inner) => shifts[inner] = rect.origin() - frames[inner].origin(),
            }
        }
        if let Some(cluster) = cluster {
            frames[cluster] =
                frame(&structure.clusters[cluster], union_of(rects).unwrap_or_default());
        }
    }
    for (id, cluster) in structure.clusters.iter_enumerated() {
        shifts[id] = shifts[id] + cluster.parent.map_or(Vec2::ZERO, |parent| shifts[parent]);
    }
    for (centre, node) in centres.iter_mut().zip(&structure.nodes) {
        *centre += node.cluster.map_or(Vec2::ZERO, |cluster| shifts[cluster]);
    }
    Placement::unguided(structure, free::framed(structure, &centres, &footprints), Freedom::Movable)
}
