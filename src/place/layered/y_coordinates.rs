//! y coordinate assignment: gives each layer its y, and each cluster its top and bottom.

use super::hierarchy::Hierarchy;
use crate::geometry::Vec2;
use crate::model::PerCluster;
use crate::model::structure::Structure;

/// The least room for edges between a cluster and the next layer, where `ranksep` is no less.
const BEYOND_CLUSTER: f64 = 14.0;
/// As in `dot`, whatever `ranksep` says: arrowheads need it.
const LEAST_RANK_GAP: f64 = 8.0;

/// What a layer covers along the flow, the ends of clusters included.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Band {
    pub top: f64,
    /// Where the anchors of its vertices lie.
    pub centre: f64,
    pub bottom: f64,
}

pub(super) struct YCoordinates {
    pub bands: Vec<Band>,
    /// The top and the bottom of each cluster.
    pub clusters: PerCluster<[f64; 2]>,
}

impl YCoordinates {
    /// Adds `more` to the gap below each layer.
    pub(super) fn widen_gaps(&mut self, hierarchy: &Hierarchy, more: &[f64]) {
        let mut shifts = vec![0.0];
        more.iter().for_each(|more| shifts.push(shifts[shifts.len() - 1] + more));
        for (Band { top, centre, bottom }, shift) in self.bands.iter_mut().zip(&shifts) {
            [top, centre, bottom].into_iter().for_each(|y| *y += shift);
        }
        for ([top, bottom], span) in self.clusters.iter_mut().zip(&hierarchy.spans) {
            (*top, *bottom) = (*top + shifts[span.first], *bottom + shifts[span.last]);
        }
    }

    /// The heights that lie a `share` of the way into the gaps above and below a layer.
    pub(super) fn margins(&self, layer: usize, share: f64) -> [f64; 2] {
        let Band { top, bottom, .. } = self.bands[layer];
        let before = layer.checked_sub(1).map_or(0.0, |before| top - self.bands[before].bottom);
        let after = self.bands.get(layer + 1).map_or(0.0, |next| next.top - bottom);
        [top - before * share, bottom + after * share]
    }
}

/// How far something reaches above and below the centre of its first and last layer.
type Reach = [f64; 2];

/// `room` is the least free distance between the band of a layer and that of the next.
/// All distances between centres are then multiplied by `stretch`.
pub(super) fn place(
    structure: &Structure,
    hierarchy: &Hierarchy,
    stretch: f64,
    room: f64,
) -> YCoordinates {
    let mut layers = vec![[0.0; 2]; hierarchy.layers()];
    let mut contents: PerCluster<Reach> = vec![[0.0; 2]; hierarchy.spans.len()].into();
    for vertex in &hierarchy.vertices {
        let reach = [-vertex.extent.y0, vertex.extent.y1];
        extend(&mut layers[vertex.layer], reach, [true; 2]);
        if let Some(cluster) = vertex.cluster {
            let span = &hierarchy.spans[cluster];
            extend(
                &mut contents[cluster],
                reach,
                [vertex.layer == span.first, vertex.layer == span.last],
            );
        }
    }
    let stack = |centres: Option<&[Band]>| {
        let clusters = cluster_reaches(structure, hierarchy, contents.clone(), centres);
        (stack_bands(structure, hierarchy, &layers, &clusters, stretch, room), clusters)
    };
    // How much a title along the flow lengthens its cluster is known only once the layers stand.
    let (mut bands, mut reaches) = stack(None);
    if !hierarchy.spans.is_empty() {
        (bands, reaches) = stack(Some(&bands));
    }
    let clusters = hierarchy.spans.iter().zip(reaches);
    let clusters = clusters
        .map(|(span, reach)| {
            [bands[span.first].centre - reach[0], bands[span.last].centre + reach[1]]
        })
        .collect();
    YCoordinates { bands, clusters }
}

fn extend(reach: &mut Reach, by: Reach, sides: [bool; 2]) {
    for side in (0..2).filter(|&side| sides[side]) {
        reach[side] = reach[side].max(by[side]);
    }
}

fn cluster_reaches(
    structure: &Structure,
    hierarchy: &Hierarchy,
    mut reaches: PerCluster<Reach>,
    bands: Option<&[Band]>,
) -> PerCluster<Reach> {
    for (cluster, span) in hierarchy.spans.iter_enumerated().rev() {
        let mut reach = [(0, -1.0), (1, 1.0)]
            .map(|(side, y)| reaches[cluster][side] + span.padding(Vec2::new(0.0, y)));
        if let (Some(bands), Some((title, _))) = (bands, span.title) {
            let length = reach[0] + bands[span.last].centre - bands[span.first].centre + reach[1];
            reach = reach.map(|reach| reach + (title.height - length).max(0.0) / 2.0);
        }
        reaches[cluster] = reach;
        if let Some(parent) = structure.clusters[cluster].parent {
            let outer = &hierarchy.spans[parent];
            extend(
                &mut reaches[parent],
                reach,
                [span.first == outer.first, span.last == outer.last],
            );
        }
    }
    reaches
}

fn stack_bands(
    structure: &Structure,
    hierarchy: &Hierarchy,
    layers: &[Reach],
    clusters: &PerCluster<Reach>,
    stretch: f64,
    room: f64,
) -> Vec<Band> {
    let mut outer = layers.to_vec();
    for (span, &reach) in hierarchy.spans.iter().zip(clusters) {
        extend(&mut outer[span.first], reach, [true, false]);
        extend(&mut outer[span.last], reach, [false, true]);
    }
    let half_ranks = &hierarchy.half_ranks;
    let halves = |layer: usize| (half_ranks[layer + 1] - half_ranks[layer]) as f64;
    let distance = |layer: usize| {
        let ranks = halves(layer) / 2.0;
        let gap = (structure.options.rank_gap * ranks).max(LEAST_RANK_GAP * ranks.ceil());
        let free = room.max(gap.min(BEYOND_CLUSTER));
        (layers[layer][1] + gap + layers[layer + 1][0])
            .max(outer[layer][1] + free + outer[layer + 1][0])
    };
    let mut distances: Vec<f64> = (1..layers.len()).map(|layer| distance(layer - 1)).collect();
    if structure.options.equal_ranks {
        let pitch = distances
            .iter()
            .enumerate()
            .map(|(layer, distance)| distance / halves(layer))
            .fold(0.0, f64::max);
        distances
            .iter_mut()
            .enumerate()
            .for_each(|(layer, distance)| *distance = pitch * halves(layer));
    }
    let centres = [0.0].into_iter().chain(distances).scan(0.0, |y, distance| {
        *y += distance * stretch;
        Some(*y)
    });
    centres
        .zip(outer)
        .map(|(centre, [above, below])| Band {
            top: centre - above,
            centre,
            bottom: centre + below,
        })
        .collect()
}
