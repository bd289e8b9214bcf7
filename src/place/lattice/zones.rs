//! The cluster tree, as the refinement sees it.

use std::collections::BTreeSet;

use crate::model::ClusterId;
use crate::model::structure::Structure;
use crate::solve::Buckets;

/// Zone 0 holds all items, and the clusters within it follow, parents first.
#[derive(Debug, Clone)]
pub(super) struct Zones {
    parents: Vec<usize>,
    of_item: Vec<usize>,
    /// The items that stand directly in each zone.
    pub items: Buckets<usize>,
    /// The zones that lie directly in each zone.
    pub inner: Buckets<usize>,
    /// How many items each zone holds, at any depth.
    pub sizes: Vec<usize>,
}

impl Zones {
    /// For items that stand in the clusters `homes`, which are `outer` or lie in it.
    pub(super) fn new(
        structure: &Structure,
        outer: Option<ClusterId>,
        homes: &[Option<ClusterId>],
    ) -> Self {
        let mut clusters = BTreeSet::from([outer]);
        for &(mut cluster) in homes {
            while clusters.insert(cluster) {
                cluster = cluster.and_then(|inner| structure.clusters[inner].parent);
            }
        }
        let clusters: Vec<_> = clusters.into_iter().collect();
        let zone = |cluster: Option<ClusterId>| clusters.partition_point(|&other| other < cluster);
        let parent = |cluster: &Option<ClusterId>| structure.clusters[(*cluster)?].parent;
        let parents: Vec<usize> = clusters.iter().map(|cluster| zone(parent(cluster))).collect();
        let of_item: Vec<usize> = homes.iter().map(|&home| zone(home)).collect();
        let mut sizes = vec![0; parents.len()];
        of_item.iter().for_each(|&zone| sizes[zone] += 1);
        (1..parents.len()).rev().for_each(|zone| sizes[parents[zone]] += sizes[zone]);
        Self {
            items: Buckets::new(parents.len(), of_item.iter().copied().zip(0_usize..)),
            inner: Buckets::new(parents.len(), parents.iter().copied().zip(0_usize..).skip(1)),
            sizes,
            parents,
            of_item,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.parents.len()
    }

    pub(super) fn parent(&self, zone: usize) -> usize {
        self.parents[zone]
    }

    /// The clusters around an item, innermost first.
    pub(super) fn around(&self, item: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.of_item[item]), |&zone| Some(self.parents[zone]))
            .take_while(|&zone| zone != 0)
    }

    /// Whether an item is in a zone, at any depth.
    #[inline]
    pub(super) fn holds(&self, zone: usize, item: usize) -> bool {
        let mut inner = self.of_item[item];
        while inner > zone {
            inner = self.parents[inner];
        }
        inner == zone
    }

    /// The items of a zone, at any depth.
    pub(super) fn members(&self, zone: usize) -> Vec<usize> {
        let (mut members, mut pending) = (Vec::new(), vec![zone]);
        while let Some(zone) = pending.pop() {
            members.extend(&self.items[zone]);
            pending.extend(&self.inner[zone]);
        }
        members
    }
}
