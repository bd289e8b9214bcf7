//! The outline of a layered drawing, rank by rank: estimated, placed or drawn.

use crate::geometry::{Rect, Size, union_of};
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{ClusterId, Label, PerCluster, PerNode, Routing};
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::frame::Frame;
use crate::place::layered::hierarchy::{Hierarchy, LABEL_GAP, Role};
use crate::place::layered::y_coordinates::{self, Band};

/// What has no extent yet.
const NOWHERE: Rect = Rect::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);
/// About what an edge adds to the width of a layer that it passes.
const PASSAGE: f64 = 12.0;

/// A row is a rank that holds a node, with the labels that follow it.
pub(crate) struct Profile {
    /// Around all that each row holds.
    pub rows: Vec<Rect>,
    pub row_of: PerNode<usize>,
    /// The first and the last row of each cluster.
    pub spans: PerCluster<[usize; 2]>,
}

/// The least widths that any order allows.
pub(super) struct Widths {
    pub layers: Vec<f64>,
    pub clusters: PerCluster<f64>,
}

pub(super) fn passage(structure: &Structure) -> f64 {
    PASSAGE.min(structure.options.node_gap + 1.0)
}

/// The size of a drawing with these ranks and no room to spare.
pub(crate) fn narrowest(structure: &Structure, ranks: &PerNode<usize>) -> Size {
    let hierarchy = Hierarchy::build(structure, ranks);
    Profile::estimated(structure, &hierarchy).size()
}

impl Widths {
    pub(super) fn of(structure: &Structure, hierarchy: &Hierarchy) -> Self {
        let (node_gap, passage) = (structure.options.node_gap, passage(structure));
        let spans = &hierarchy.spans;
        let mut layers = vec![-node_gap; hierarchy.layers()];
        let mut inside: PerCluster<Vec<f64>> =
            spans.iter().map(|span| vec![0.0; span.layers().count()]).collect();
        let mut add = |inside: &mut PerCluster<Vec<f64>>,
                       cluster: Option<ClusterId>,
                       layer: usize,
                       width: f64| match cluster {
            Some(cluster) => inside[cluster][layer - spans[cluster].first] += width,
            None => layers[layer] += width,
        };
        for vertex in &hierarchy.vertices {
            let gap = match vertex.role {
                Role::Node => node_gap,
                Role::LeftBorder | Role::RightBorder => continue,
                _ => passage - 1.0,
            };
            add(&mut inside, vertex.cluster, vertex.layer, vertex.extent.width() + gap);
        }
        let mut clusters: PerCluster<f64> = vec![0.0; spans.len()].into();
        for (index, span) in spans.iter_enumerated().rev() {
            let padding: f64 = [-1.0, 1.0].map(|x| span.padding((x, 0.0).into())).iter().sum();
            let title = span.title.map_or(0.0, |(size, _)| size.width);
            let contents = inside[index].iter().copied().fold(0.0, f64::max);
            clusters[index] = (contents + padding - node_gap / 2.0).max(title + node_gap / 2.0);
            for layer in span.layers() {
                add(&mut inside, structure.clusters[index].parent, layer, clusters[index]);
            }
        }
        Self { layers, clusters }
    }
}

impl Profile {
    /// Without an order: every layer is as narrow as it can be.
    pub(super) fn estimated(structure: &Structure, hierarchy: &Hierarchy) -> Self {
        let bands = y_coordinates::place(structure, hierarchy, 1.0, 0.0).bands;
        let widths = Widths::of(structure, hierarchy).layers;
        let ranges = widths.iter().map(|width| [0.0, width.max(0.0)]).enumerate();
        Self::of_layers(structure, hierarchy, &bands, ranges)
    }

    pub(super) fn placed(coordinates: &Coordinates) -> Self {
        let Coordinates { structure, hierarchy, ys, .. } = coordinates;
        let ranges = hierarchy.vertices.iter().enumerate().map(|(index, vertex)| {
            let extent = coordinates.extent(index);
            (vertex.layer, [extent.x0, extent.x1])
        });
        Self::of_layers(structure, hierarchy, &ys.bands, ranges)
    }

    fn of_layers(
        structure: &Structure,
        hierarchy: &Hierarchy,
        bands: &[Band],
        ranges: impl Iterator<Item = (usize, [f64; 2])>,
    ) -> Self {
        let layers: PerNode<usize> =
            hierarchy.vertices[..structure.nodes.len()].iter().map(|node| node.layer).collect();
        let (mut profile, row_at) = Self::empty(structure, &layers);
        for (layer, [left, right]) in ranges {
            profile.cover(
                row_at(layer),
                Rect::new(left, bands[layer].top, right, bands[layer].bottom),
            );
        }
        profile
    }

    pub(crate) fn drawn(structure: &Structure, ranks: &PerNode<usize>, routing: &Routing) -> Self {
        let frame = Frame::new(structure.options.flow);
        let (mut profile, _) = Self::empty(structure, ranks);
        let mut centres = vec![0.0; profile.rows.len()];
        for (node, &rect) in routing.boxes.nodes.iter_enumerated() {
            centres[profile.row_of[node]] = frame.rect(rect).center().y;
            let caption = routing.boxes.labels.rect(structure, Label::Node(node));
            profile.cover(profile.row_of[node], frame.rect(rect.union(caption.unwrap_or(rect))));
        }
        let row_at =
            |y: f64| centres.partition_point(|&centre| centre <= y + 1.0).saturating_sub(1);
        for (index, cluster) in routing.boxes.clusters.iter_enumerated() {
            let (rect, [first, last]) = (frame.rect(*cluster), profile.spans[index]);
            for (row, y) in [(first, rect.y0), (last, rect.y1)] {
                profile.cover(row, Rect::new(rect.x0, y, rect.x1, y));
            }
        }
        for (index, edge) in structure.edges.iter_enumerated() {
            let [tail, head] = [&edge.tail, &edge.head].map(|end| profile.row_of[end.node]);
            let row_at = |y: f64| row_at(y).clamp(tail.min(head), tail.max(head));
            for label in
                routing.boxes.labels.of_edge(structure, index).map(|label| frame.rect(label))
            {
                // With the piece of its edge that may run along it.
                profile.cover(row_at(label.center().y), label.inflate(0.0, LABEL_GAP + 1.0));
            }
            let points =
                routing.routes[index].iter().flat_map(|route| route.points.iter().step_by(3));
            for point in points.map(|point| frame.vector(point.to_vec2())) {
                let row = row_at(point.y);
                let y = if tail == head { point.y } else { centres[row] };
                profile.cover(row, Rect::new(point.x, y, point.x, y));
            }
        }
        if structure.options.edge_style == EdgeStyle::Ortho {
            profile.cover_crowded_ends(structure, routing, frame);
        }
        profile
    }

    /// Edges come closer than `edgesep` only on their last segments, so no cut may part those.
    fn cover_crowded_ends(&mut self, structure: &Structure, routing: &Routing, frame: Frame) {
        let mut ends = Vec::new();
        for (edge, route) in structure.edges.iter().zip(&routing.routes).filter(|it| it.0.visible) {
            let Some(points) = route.as_ref().map(|route| &route.points) else { continue };
            for (end, at) in [(&edge.tail, 0), (&edge.head, points.len().saturating_sub(4))] {
                let Some(&[from, _, _, to]) = points.get(at..at + 4) else { continue };
                let segment = frame.rect(Rect::from_points(from, to));
                let is_below = segment.center().y > frame.rect(routing.boxes.nodes[end.node]).y1;
                ends.extend((segment.width() == 0.0).then_some(((end.node, is_below), segment)));
            }
        }
        ends.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.x0.total_cmp(&b.1.x0)));
        for face in ends.chunk_by(|a, b| a.0 == b.0) {
            let crowd = 0.1..structure.options.edge_gap - 0.5;
            if face.windows(2).any(|pair| crowd.contains(&(pair[1].1.x0 - pair[0].1.x0))) {
                face.iter().for_each(|&((node, _), end)| self.cover(self.row_of[node], end));
            }
        }
    }

    /// Rows for nodes at these `levels`, and the row to which any level belongs.
    fn empty(
        structure: &Structure,
        levels: &PerNode<usize>,
    ) -> (Self, impl Fn(usize) -> usize + use<>) {
        let mut taken = levels.raw.clone();
        taken.sort_unstable();
        taken.dedup();
        let rows = vec![NOWHERE; taken.len()];
        let row_at =
            move |level: usize| taken.partition_point(|&other| other <= level).saturating_sub(1);
        let row_of: PerNode<usize> = levels.iter().map(|&level| row_at(level)).collect();
        let union = |a: [usize; 2], b: [usize; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let spans = structure.cluster_bounds(|node| [row_of[node]; 2], union, |_, rows| rows);
        (Self { rows, row_of, spans }, row_at)
    }

    fn cover(&mut self, row: usize, rect: Rect) {
        self.rows[row] = self.rows[row].union(rect);
    }

    pub(crate) fn size(&self) -> Size {
        union_of(self.rows.iter().copied()).unwrap_or_default().size()
    }
}
