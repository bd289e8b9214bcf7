//! An ordered hierarchy with coordinates, ready for its edges to be routed.

use super::Settings;
use super::frame::Frame;
use super::hierarchy::{Hierarchy, LABEL_GAP, Path, Role, Segment};
use super::order::Order;
use super::x_coordinates::{self, XCoordinates};
use super::y_coordinates::{self, YCoordinates};
use crate::geometry::{Point, Rect, Size, Vec2, extent_of, union_of};
use crate::model::options::Stretch;
use crate::model::structure::Structure;
use crate::model::{Boxes, ClusterId, Freedom, Label, NodeId, Placement};
use crate::place::stretch;

// Tuned on diagrams from documentation.
/// The gap that crossing edges want, for each unit of width that they cover, and at most.
const CROSSING_SLOPE: f64 = 0.45;
const WIDEST_CROSSING: f64 = 40.0;
/// Among more segments than this, edges cross in nearly every gap.
const MOST_EASED: usize = 200;

pub(super) struct Coordinates<'a> {
    pub structure: &'a Structure,
    pub frame: Frame,
    pub hierarchy: &'a Hierarchy,
    pub order: &'a Order,
    pub xs: XCoordinates,
    pub ys: YCoordinates,
}

impl<'a> Coordinates<'a> {
    /// `room` is the free room that edges need between two layers.
    pub(super) fn new(
        structure: &'a Structure,
        hierarchy: &'a Hierarchy,
        order: &'a Order,
        settings: Settings,
        room: f64,
    ) -> Self {
        let frame = Frame::new(structure.options.flow);
        let xs = x_coordinates::place(structure, hierarchy, order, settings);
        let ys = y_coordinates::place(structure, hierarchy, 1.0, room);
        let mut coordinates = Self { structure, frame, hierarchy, order, xs, ys };
        if let Some(stretch) = structure.options.stretch {
            let by = coordinates.factors(stretch);
            let xs = &mut coordinates.xs;
            xs.anchors.iter_mut().chain(xs.titles.iter_mut().flatten()).for_each(|x| *x *= by.x);
            coordinates.ys = y_coordinates::place(structure, hierarchy, by.y, room);
        }
        coordinates
    }

    /// By how much to multiply the distances between anchors.
    fn factors(&self, stretch: Stretch) -> Vec2 {
        let anchors =
            extent_of((0..self.hierarchy.vertices.len()).map(|vertex| self.anchor(vertex)));
        // Turning a size twice gives it back.
        let turned = |size: Size| self.frame.size(size);
        let factors = stretch::factors(stretch, turned(self.size()), turned(anchors.size()));
        turned(factors.to_size()).to_vec2()
    }

    /// The straight line between the far ends of two segments that meet at a vertex.
    fn chord(&self, above: &Segment, below: &Segment) -> [Point; 2] {
        [
            self.anchor(above.upper) + (above.upper_offset, 0.0),
            self.anchor(below.lower) + (below.lower_offset, 0.0),
        ]
    }

    /// How far from the side of the label between two segments their chord is, where it just
    /// passes the label's corner.
    pub(super) fn label_sway(&self, above: &Segment, below: &Segment) -> f64 {
        let [from, to] = self.chord(above, below);
        ((to.x - from.x) / (to.y - from.y)).abs() * self.hierarchy.vertices[above.lower].extent.y1
    }

    /// Moves each label, as far as its neighbours allow, to where a straight edge just passes it.
    pub(super) fn ease_labels(&mut self) {
        let (hierarchy, order) = (self.hierarchy, self.order);
        for pair in hierarchy.paths.iter().flat_map(|path| hierarchy.segments_of(path).windows(2)) {
            let [above, below] = [pair[0], pair[1]].map(|step| hierarchy.segments[step]);
            let (label, vertex) = (above.lower, &hierarchy.vertices[above.lower]);
            if vertex.role != Role::Label {
                continue;
            }
            let ([from, to], at) = (self.chord(&above, &below), self.anchor(label));
            let on_line = from.lerp(to, (at.y - from.y) / (to.y - from.y)).x;
            let wanted =
                on_line + self.label_sway(&above, &below).copysign(vertex.extent.center().x);
            let (layer, place) = (&order.layers[vertex.layer], order.place[label]);
            let least = place
                .checked_sub(1)
                .map_or(f64::MIN, |left| self.xs.anchors[layer[left]] + self.xs.gaps[label]);
            let most = layer
                .get(place + 1)
                .map_or(f64::MAX, |&right| self.xs.anchors[right] - self.xs.gaps[right]);
            self.xs.anchors[label] = wanted.max(least).min(most);
        }
    }

    /// A layer of labels halves the gaps beside it, and edges that cross there would have to
    /// swerve. Such a gap grows with the width that they cover.
    pub(super) fn ease_crossings(&mut self) {
        let (hierarchy, options) = (self.hierarchy, &self.structure.options);
        let is_free = !options.equal_ranks && options.stretch.is_none();
        if !is_free || !hierarchy.has_labels || hierarchy.segments.len() > MOST_EASED {
            return;
        }
        let shown =
            |segment: &&Segment| segment.visible_weight > 0 && !hierarchy.is_border(segment.upper);
        let ends = |segment: &Segment| {
            let [upper, lower] = [segment.upper, segment.lower].map(|end| self.xs.anchors[end]);
            (hierarchy.vertices[segment.upper].layer, upper, lower)
        };
        let mut all: Vec<_> = hierarchy.segments.iter().filter(shown).map(ends).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.total_cmp(&b.2)));
        let mut more = vec![0.0_f64; hierarchy.layers()];
        for pair in all.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[0].2 > pair[1].2) {
            let layer = pair[0].0;
            if hierarchy.half_ranks[layer + 1] - hierarchy.half_ranks[layer] == 1 {
                let width = (pair[0].2 - pair[0].1).max(pair[1].1 - pair[1].2);
                let gap = self.ys.bands[layer + 1].top - self.ys.bands[layer].bottom;
                more[layer] = more[layer].max((CROSSING_SLOPE * width).min(WIDEST_CROSSING) - gap);
            }
        }
        self.ys.widen_gaps(hierarchy, &more);
    }

    /// Of the box around all vertices and clusters.
    pub(super) fn size(&self) -> Size {
        let vertices = (0..self.hierarchy.vertices.len()).map(|vertex| self.extent(vertex));
        let clusters = self.hierarchy.spans.keys().map(|cluster| self.cluster(cluster));
        union_of(vertices.chain(clusters)).unwrap_or_default().size()
    }

    pub(super) fn anchor(&self, vertex: usize) -> Point {
        Point::new(
            self.xs.anchors[vertex],
            self.ys.bands[self.hierarchy.vertices[vertex].layer].centre,
        )
    }

    pub(super) fn extent(&self, vertex: usize) -> Rect {
        self.hierarchy.vertices[vertex].extent + self.anchor(vertex).to_vec2()
    }

    pub(super) fn node(&self, node: NodeId) -> Rect {
        Rect::from_center_size(
            self.anchor(node.index()),
            self.frame.size(self.structure.nodes[node].size),
        )
    }

    /// The vertex that carries a path's label.
    pub(super) fn label_vertex(&self, path: &Path) -> Option<usize> {
        let Hierarchy { vertices, segments, .. } = self.hierarchy;
        let mut passed = self.hierarchy.segments_of(path).iter().map(|&step| segments[step].lower);
        passed.find(|&vertex| vertices[vertex].role == Role::Label)
    }

    /// The box of the label that a vertex carries.
    pub(super) fn label(&self, vertex: usize) -> Rect {
        let (rect, x) = (self.extent(vertex), self.xs.anchors[vertex]);
        if rect.center().x > x {
            Rect { x0: x + LABEL_GAP, ..rect }
        } else {
            Rect { x1: x - LABEL_GAP, ..rect }
        }
    }

    pub(super) fn cluster(&self, cluster: ClusterId) -> Rect {
        let span = &self.hierarchy.spans[cluster];
        let ([left, right], [top, bottom]) = (span.borders(span.first), self.ys.clusters[cluster]);
        Rect::new(self.xs.anchors[left], top, self.xs.anchors[right], bottom)
    }

    /// The box of a cluster's title, if that lies across the flow.
    pub(super) fn title(&self, cluster: ClusterId) -> Option<Rect> {
        let ((size, side), [top, bottom]) =
            (self.hierarchy.spans[cluster].title?, self.ys.clusters[cluster]);
        let y = if side.y < 0.0 { top + size.height / 2.0 } else { bottom - size.height / 2.0 };
        Some(Rect::from_center_size((self.xs.titles[cluster]?, y), size))
    }

    /// Nodes, clusters and titles, still in the engine's coordinates.
    pub(super) fn unguided(&self) -> Placement {
        let mut boxes = Boxes {
            nodes: self.structure.nodes.keys().map(|node| self.node(node)).collect(),
            ..Boxes::default()
        };
        for cluster in self.structure.clusters.keys() {
            boxes.clusters.push(self.cluster(cluster));
            boxes
                .labels
                .set(Label::Cluster(cluster), self.title(cluster).map(|title| title.center()));
        }
        Placement::unguided(
            self.structure,
            boxes,
            Freedom::Ranked(self.structure.options.flow.axis()),
        )
    }
}
