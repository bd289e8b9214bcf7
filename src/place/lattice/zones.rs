//! The cells to which clusters confine their nodes.

use super::raster::Patch;
use crate::model::structure::Structure;
use crate::model::{ClusterId, PerCluster};

/// Zone 0 is outside all clusters, and the clusters follow in their order.
#[derive(Debug, Clone, Default)]
pub(crate) struct Zones {
    /// For each cluster, the zone around it and its cells.
    nested: Vec<(u32, Patch)>,
    /// Empty without clusters.
    of_item: Vec<u32>,
}

impl Zones {
    pub(super) fn new(structure: &Structure, nodes: &[Patch]) -> Self {
        let zone =
            |cluster: Option<ClusterId>| cluster.map_or(0, |cluster| cluster.index() as u32 + 1);
        let parents = structure.clusters.iter().map(|c| zone(c.parent));
        Self {
            nested: parents.zip(cluster_patches(structure, nodes)).collect(),
            of_item: structure.nodes.iter().map(|n| zone(n.cluster)).collect(),
        }
    }

    /// Of zones 1 and up.
    pub(super) fn patches(&self) -> impl Iterator<Item = Patch> {
        self.nested.iter().map(|zone| zone.1)
    }

    #[inline]
    pub(super) fn of(&self, item: usize) -> u32 {
        self.of_item.get(item).copied().unwrap_or(0)
    }

    /// Whether an item is in a zone, at any depth.
    pub(super) fn holds(&self, zone: u32, item: usize) -> bool {
        let mut inner = self.of(item);
        while inner > zone {
            inner = self.nested[inner as usize - 1].0;
        }
        inner == zone
    }
}

/// The cells around the members of each cluster.
pub(super) fn cluster_patches(structure: &Structure, nodes: &[Patch]) -> PerCluster<Patch> {
    structure.cluster_bounds(|node| nodes[node.index()], Patch::union, |_, patch| patch)
}
