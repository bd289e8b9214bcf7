//! Geometry only: where every node, route, label and cluster lies.

use kurbo::ParamCurveExtrema;

use crate::diagram::structure::Structure;
use crate::geometry::{Affine, CubicBez, Point, Rect, Size, union_of};

/// Nodes, edges and clusters have the indices that they have in the [`Structure`].
/// Labels are given by their centres.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Layout {
    pub nodes: Vec<Rect>,
    pub node_xlabels: Vec<Option<Point>>,
    pub edges: Vec<EdgeLayout>,
    pub clusters: Vec<ClusterLayout>,
    pub title: Option<Point>,
    /// Around everything; a finished layout's starts at the origin.
    pub bounds: Rect,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct EdgeLayout {
    /// `None` with `splines=none`.
    pub route: Option<Route>,
    pub label: Option<Point>,
    pub xlabel: Option<Point>,
    pub tail_label: Option<Point>,
    pub head_label: Option<Point>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct ClusterLayout {
    pub rect: Rect,
    pub title: Option<Point>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Route {
    /// 3k + 1 Bézier points from tail to head, for straight pieces too.
    pub points: Vec<Point>,
    /// The tip of the arrowhead, which the curve stops short of.
    pub tail_tip: Option<Point>,
    pub head_tip: Option<Point>,
}

impl Route {
    pub(crate) fn from_beziers(points: Vec<Point>) -> Self {
        Self { points, ..Self::default() }
    }

    pub(crate) fn from_polyline(corners: &[Point]) -> Self {
        let pieces = corners.windows(2).flat_map(|pair| {
            let (a, b) = (pair[0], pair[1]);
            [a.lerp(b, 1.0 / 3.0), a.lerp(b, 2.0 / 3.0), b]
        });
        Self::from_beziers(corners.first().copied().into_iter().chain(pieces).collect())
    }

    pub(crate) fn curves(&self) -> impl Iterator<Item = CubicBez> {
        let pieces = self.points.windows(4).step_by(3);
        pieces.map(|p| CubicBez::new(p[0], p[1], p[2], p[3]))
    }

    /// The route as a polyline from tip to tip. Straight pieces stay whole.
    pub(crate) fn flatten(&self) -> Vec<Point> {
        use kurbo::ParamCurve;
        const STEPS: u32 = 8;
        let start = self.tail_tip.into_iter().chain(self.points.first().copied());
        let middle = self.curves().flat_map(|curve| {
            (1..=STEPS).map(move |step| curve.eval(f64::from(step) / f64::from(STEPS)))
        });
        crate::geometry::simplify(start.chain(middle).chain(self.head_tip))
    }

    fn bounds(&self) -> Option<Rect> {
        let tips = self.tail_tip.into_iter().chain(self.head_tip);
        let curves = self.curves().map(|curve| curve.bounding_box());
        union_of(curves.chain(tips.map(|tip| Rect::from_points(tip, tip))))
    }
}

impl EdgeLayout {
    fn transform(&mut self, by: Affine) {
        let labels =
            [&mut self.label, &mut self.xlabel, &mut self.tail_label, &mut self.head_label];
        let route = self.route.iter_mut().flat_map(|route| {
            route.points.iter_mut().chain(&mut route.tail_tip).chain(&mut route.head_tip)
        });
        for point in labels.into_iter().flatten().chain(route) {
            *point = by * *point;
        }
    }
}

impl Layout {
    /// Nodes at their own sizes around the given centres, and nothing else placed.
    pub(crate) fn from_centres(structure: &Structure, centres: &[Point]) -> Self {
        let boxes = structure.nodes.iter().zip(centres);
        Self {
            nodes: boxes.map(|(node, &at)| Rect::from_center_size(at, node.size)).collect(),
            node_xlabels: vec![None; structure.nodes.len()],
            edges: vec![EdgeLayout::default(); structure.edges.len()],
            clusters: vec![ClusterLayout::default(); structure.clusters.len()],
            ..Self::default()
        }
    }

    /// Moves, mirrors or turns the whole drawing. Boxes turn with it.
    pub(crate) fn transform(&mut self, by: Affine) {
        let cluster_rects = self.clusters.iter_mut().map(|cluster| &mut cluster.rect);
        for rect in self.nodes.iter_mut().chain(cluster_rects).chain([&mut self.bounds]) {
            *rect = by.transform_rect_bbox(*rect);
        }
        let titles = self.clusters.iter_mut().map(|cluster| &mut cluster.title);
        for point in self.node_xlabels.iter_mut().chain(titles).chain([&mut self.title]).flatten() {
            *point = by * *point;
        }
        for edge in &mut self.edges {
            edge.transform(by);
        }
    }

    /// The boxes of those labels of an edge that have been placed.
    pub(crate) fn edge_labels(
        &self,
        structure: &Structure,
        edge: usize,
    ) -> impl Iterator<Item = Rect> + use<> {
        let (sizes, centres) = (&structure.edges[edge], &self.edges[edge]);
        let labels = [
            label_box(centres.label, sizes.label),
            label_box(centres.xlabel, sizes.xlabel),
            label_box(centres.tail_label, sizes.tail.label),
            label_box(centres.head_label, sizes.head.label),
        ];
        labels.into_iter().flatten()
    }

    /// The box around all nodes, clusters, routes and labels, as they lie now.
    pub(crate) fn extent(&self, structure: &Structure) -> Rect {
        let clusters = self.clusters.iter().map(|cluster| cluster.rect);
        let routes = self.edges.iter().filter_map(|edge| edge.route.as_ref()?.bounds());
        let labels = (0..self.edges.len()).flat_map(|edge| self.edge_labels(structure, edge));
        let xlabels = self.node_xlabels.iter().zip(&structure.nodes);
        let xlabels = xlabels.filter_map(|(&centre, node)| label_box(centre, node.xlabel));
        let nodes = self.nodes.iter().copied();
        union_of(nodes.chain(clusters).chain(routes).chain(labels).chain(xlabels))
            .unwrap_or_default()
    }
}

fn label_box(centre: Option<Point>, size: Option<Size>) -> Option<Rect> {
    Some(Rect::from_center_size(centre?, size?))
}
