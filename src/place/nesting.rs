//! Nested clusters for the engines that place nodes freely.
//!
//! The contents of each cluster are placed on their own, innermost first, and stand as one box in
//! the level around them. So a cluster holds exactly its members whatever places them. Then,
//! outermost first, each level is mirrored so that the edges that leave it are shortest.

use crate::geometry::{Point, Rect, Side, Size, Vec2, union_of};
use crate::model::structure::{Cluster, Structure};
use crate::model::{ClusterId, EdgeId, NodeId, PerCluster, PerNode};

/// What stands directly in a cluster, or outside all clusters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Item {
    Node(NodeId),
    Cluster(ClusterId),
}

/// An edge between two items of a level, by their indices there.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LevelEdge {
    pub tail: usize,
    pub head: usize,
    pub edge: EdgeId,
}

/// One flat problem of placement. It has at least one item, and need not be connected.
#[derive(Debug, Clone, Default)]
pub(crate) struct Level {
    pub items: Vec<Item>,
    pub sizes: Vec<Size>,
    /// No loops, but parallel edges.
    pub edges: Vec<LevelEdge>,
    /// The edges that leave the level: an item, and the node outside.
    pub exits: Vec<(usize, NodeId)>,
}

/// The box of every node. `place` gives the centres of a level's items so that they do not overlap,
/// and `wrap` the box of a cluster around its contents: [`frame`], when `sizes` are in points.
pub(crate) fn nest(
    structure: &Structure,
    sizes: &[Size],
    wrap: impl Fn(&Cluster, Rect) -> Rect,
    mut place: impl FnMut(&Level) -> Vec<Point>,
) -> Vec<Rect> {
    let mut levels = levels(structure);
    // For each level: its items' boxes, the box around those, and the box that the level takes up.
    let mut placed = vec![(Vec::new(), Rect::ZERO, Rect::ZERO); levels.len()];
    for (index, level) in levels.iter_mut().enumerate().rev() {
        let size = |item: &Item| match *item {
            Item::Node(node) => sizes[node.index()],
            Item::Cluster(cluster) => placed[level_of(Some(cluster))].2.size(),
        };
        level.sizes = level.items.iter().map(size).collect();
        let centres = match level.items.len() {
            0 | 1 => vec![Point::ZERO],
            _ => place(level),
        };
        let boxes: Vec<Rect> = (centres.into_iter().zip(&level.sizes))
            .map(|(centre, &size)| Rect::from_center_size(centre, size))
            .collect();
        let contents = union_of(boxes.iter().copied()).unwrap_or_default();
        let cluster = index.checked_sub(1).map(|c| &structure.clusters[ClusterId::from(c)]);
        let outer = cluster.map_or(contents, |cluster| wrap(cluster, contents));
        placed[index] = (boxes, contents, outer);
    }

    let mut nodes: PerNode<Option<Rect>> = vec![None; sizes.len()].into();
    let mut clusters: PerCluster<Option<Rect>> = vec![None; structure.clusters.len()].into();
    for (index, (level, (boxes, contents, outer))) in levels.iter().zip(placed).enumerate() {
        let home = index.checked_sub(1).and_then(|cluster| clusters[ClusterId::from(cluster)]);
        let middle = contents.center() + (home.unwrap_or(outer).origin() - outer.origin());
        let position = |item: usize, mirror: Vec2| {
            let offset = boxes[item].center() - contents.center();
            middle + Vec2::new(offset.x * mirror.x, offset.y * mirror.y)
        };
        // A node that has no place yet is taken to be in the middle of the nearest cluster that has.
        let estimate = |node: NodeId| {
            let mut around = structure.enclosing(structure.nodes[node].cluster);
            let known = nodes[node].or_else(|| around.find_map(|cluster| clusters[cluster]));
            known.map_or(middle, |rect| rect.center())
        };
        let exits = level.exits.iter();
        let exits: Vec<_> = exits.map(|&(item, far)| (item, estimate(far))).collect();
        let length = |&mirror: &Vec2| -> f64 {
            let ways = exits.iter().map(|&(item, far)| far - position(item, mirror));
            ways.map(|way| way.x.abs() + way.y.abs()).sum()
        };
        let mirrors = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)].map(Vec2::from);
        let mirror = (mirrors.into_iter())
            .min_by(|a, b| length(a).total_cmp(&length(b)))
            .unwrap_or(mirrors[0]);
        for (slot, item) in level.items.iter().enumerate() {
            let rect = Rect::from_center_size(position(slot, mirror), level.sizes[slot]);
            match *item {
                Item::Node(node) => nodes[node] = Some(rect),
                Item::Cluster(cluster) => clusters[cluster] = Some(rect),
            }
        }
    }
    nodes.into_iter().flatten().collect()
}

/// A cluster's box around its contents, with its margin and the band for its title.
pub(crate) fn frame(cluster: &Cluster, contents: Rect) -> Rect {
    let mut rect = contents.inflate(cluster.margin, cluster.margin);
    if let Some(title) = cluster.title {
        rect = rect.inflate((title.size.width - rect.width()).max(0.0) / 2.0, 0.0);
        match title.side {
            Side::South => rect.y0 -= title.size.height,
            _ => rect.y1 += title.size.height,
        }
    }
    rect
}

/// The outermost level comes first, so that parents precede children as clusters do.
pub(super) fn level_of(cluster: Option<ClusterId>) -> usize {
    cluster.map_or(0, |cluster| cluster.index() + 1)
}

/// All levels, without their sizes.
pub(super) fn levels(structure: &Structure) -> Vec<Level> {
    let mut levels = vec![Level::default(); structure.clusters.len() + 1];
    let mut enter = |item: Item, owner: Option<ClusterId>| {
        let items = &mut levels[level_of(owner)].items;
        items.push(item);
        (level_of(owner), items.len() - 1)
    };
    let nodes = structure.nodes.iter_enumerated();
    let node_slots: PerNode<_> =
        nodes.map(|(index, node)| enter(Item::Node(index), node.cluster)).collect();
    let clusters = structure.clusters.iter_enumerated();
    let cluster_slots: Vec<_> =
        clusters.map(|(index, cluster)| enter(Item::Cluster(index), cluster.parent)).collect();
    for (index, edge) in structure.edges.iter_enumerated() {
        let (mut tail, mut head) = (node_slots[edge.tail.node], node_slots[edge.head.node]);
        // Of two different levels, the later cannot enclose the earlier.
        while tail.0 != head.0 {
            let (inner, far) = if tail.0 > head.0 {
                (&mut tail, edge.head.node)
            } else {
                (&mut head, edge.tail.node)
            };
            levels[inner.0].exits.push((inner.1, far));
            *inner = cluster_slots[inner.0 - 1];
        }
        if tail.1 != head.1 {
            levels[tail.0].edges.push(LevelEdge { tail: tail.1, head: head.1, edge: index });
        }
    }
    levels
}
