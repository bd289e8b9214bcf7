//! The engines that draw the tree of clusters, and give edges no say.

pub(super) mod rows;
#[cfg(test)]
mod tests;
pub(super) mod treemap;

use super::nesting::Item;
use crate::model::structure::Structure;
use crate::model::{ClusterId, PerCluster};

/// What stands directly in each cluster, and outside them all. Clusters come before nodes.
struct Tree {
    outermost: Vec<Item>,
    inside: PerCluster<Vec<Item>>,
}

impl Tree {
    fn of(structure: &Structure) -> Self {
        let inside = vec![Vec::new(); structure.clusters.len()].into();
        let mut tree = Self { outermost: Vec::new(), inside };
        let clusters = structure.clusters.iter_enumerated();
        let clusters = clusters.map(|(id, cluster)| (Item::Cluster(id), cluster.parent));
        let nodes = structure.nodes.iter_enumerated();
        for (item, owner) in clusters.chain(nodes.map(|(id, node)| (Item::Node(id), node.cluster)))
        {
            owner.map_or(&mut tree.outermost, |owner| &mut tree.inside[owner]).push(item);
        }
        tree
    }

    /// Each cluster with its items, parents first. `None` is the graph itself.
    fn levels(&self) -> impl DoubleEndedIterator<Item = (Option<ClusterId>, &[Item])> {
        let inner = self.inside.iter_enumerated().map(|(id, items)| (Some(id), &items[..]));
        [(None, &self.outermost[..])].into_iter().chain(inner)
    }
}
