//! The boxes of each layer, and the portals at their corners for an edge that passes them.

use super::PortalPair;
use super::waypoints::INTO_GAP;
use crate::diagram::loops::Loops;
use crate::geometry::{Point, Rect, extent_of};
use crate::model::ClusterId;
use crate::model::structure::{Edge, Outline};
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::Role;
use crate::place::layered::trespass::is_foreign;
use crate::solve::Buckets;

/// What a spine keeps from a box, across the flow and along it.
const CLEARANCE: f64 = 8.0;
const HEADROOM: f64 = 3.0;
/// The clearance is at most this share of what lies between the box and the edge's vertex.
const TIGHT_SHARE: f64 = 0.6;
/// The share of the clearance that a curve keeps.
const CURVE_SHARE: f64 = 0.4;
/// How far beyond the reach of its edge a curve is clear of the boxes that got no portals.
pub(super) const FREE_BEYOND_REACH: f64 = CLEARANCE * (1.0 - CURVE_SHARE);
/// An edge may pass over this many low boxes. The next counts as one of full height.
const MOST_PASSED: usize = 4;
/// How much of a label's height is empty at its corners, so that its own edge may pass there.
const LABEL_CORNER: f64 = 6.0;
/// The corners of an octagon around the unit circle lie at (1, tan 22.5°).
const OCTAGON: f64 = std::f64::consts::SQRT_2 - 1.0;

/// A node, a label, or one layer's piece of a cluster's border.
struct Obstacle {
    rect: Rect,
    is_ellipse: bool,
    border_of: Option<ClusterId>,
}

pub(super) struct BoxRows<'a> {
    coordinates: &'a Coordinates<'a>,
    /// For each layer, from left to right.
    rows: Vec<Vec<Obstacle>>,
    /// For each vertex: where in its row those to its left end, and where those to its right start.
    beside: Vec<[u32; 2]>,
    /// For each node, the labels of its loops and the outer halves of the loops themselves.
    loops: Buckets<Rect>,
}

impl<'a> BoxRows<'a> {
    pub(super) fn new(coordinates: &'a Coordinates<'a>, loops: &[Loops]) -> Self {
        let mut beside = vec![[0; 2]; coordinates.hierarchy.vertices.len()];
        let row = |layer: usize| {
            let mut row = Vec::new();
            for &vertex in &coordinates.order.layers[layer] {
                let before = row.len();
                row.extend(Obstacle::of(coordinates, vertex));
                beside[vertex] = [before as u32, row.len() as u32];
            }
            row
        };
        let rows = (0..coordinates.hierarchy.layers()).map(row).collect();
        let of_loops = loops.iter().flat_map(|all| loop_boxes(coordinates, all));
        let loops = Buckets::new(
            coordinates.structure.nodes.len(),
            of_loops.collect::<Vec<_>>().into_iter(),
        );
        Self { coordinates, rows, beside, loops }
    }

    /// The portals for an edge that passes `vertex` at `at`, and stays in the range `reach` of x.
    pub(super) fn portals(
        &self,
        edge: &Edge,
        vertex: usize,
        at: Point,
        reach: (f64, f64),
        mut found: impl FnMut(PortalPair),
    ) {
        let Coordinates { structure, hierarchy, ys, .. } = self.coordinates;
        let layer = hierarchy.vertices[vertex].layer;
        let (band, row) = (ys.bands[layer], &self.rows[layer]);
        // A corner beyond the layer's waypoints would bar no way that turns at them.
        let [top, bottom] = ys.margins(layer, INTO_GAP - 0.01);
        let mut keep_clear = |rect: Rect, is_ellipse: bool| {
            corners(rect, is_ellipse, at, |pair| {
                found(PortalPair { y: pair.y.clamp(top, bottom), ..pair })
            })
        };
        let is_near = |Obstacle { rect, .. }: &&Obstacle| {
            rect.x0 - CLEARANCE < reach.1 && reach.0 < rect.x1 + CLEARANCE
        };
        let blocks = |obstacle: &&Obstacle| {
            obstacle.border_of.is_none_or(|cluster| !self.may_cross(edge, vertex, cluster))
        };
        // Outwards from the vertex, up to the first box that fills the layer's height.
        let mut scan = |outwards: &mut dyn Iterator<Item = &Obstacle>| {
            let blocking = outwards.take_while(is_near).filter(blocks);
            for (passed, &Obstacle { mut rect, is_ellipse, border_of }) in blocking.enumerate() {
                // A foreign cluster is as much in the way just beyond the layer.
                if let Some(id) = border_of.filter(|&id| is_foreign(structure, edge, id)) {
                    [rect.y0, rect.y1] = ys.clusters[id];
                }
                if passed == MOST_PASSED {
                    return keep_clear(Rect { y0: band.top, y1: band.bottom, ..rect }, false);
                }
                keep_clear(rect, is_ellipse);
                if rect.y0 < band.top + HEADROOM && band.bottom - HEADROOM < rect.y1 {
                    return;
                }
            }
        };
        let [left, right] = self.beside[vertex].map(|index| index as usize);
        scan(&mut row[..left].iter().rev());
        scan(&mut row[right..].iter());
        self.own_boxes(vertex, at, |rect| keep_clear(rect, false));
    }

    /// What an edge must clear at its own vertex: its label; or its node, if it goes round that,
    /// the node's loops, and the titles of the clusters that begin or end with the node.
    fn own_boxes(&self, vertex: usize, at: Point, mut found: impl FnMut(Rect)) {
        let coordinates @ Coordinates { structure, hierarchy, ys, .. } = self.coordinates;
        let own = &hierarchy.vertices[vertex];
        if own.role == Role::Label {
            let label = coordinates.label(vertex);
            found(label.inflate(0.0, -LABEL_CORNER.min(label.height() / 2.0)));
        } else if own.role == Role::Node {
            if at.x != coordinates.anchor(vertex).x {
                found(coordinates.node(vertex.into()).inflate(0.5, 0.0));
            }
            self.loops[vertex].iter().copied().for_each(&mut found);
            let ends_here = |&cluster: &ClusterId| {
                [hierarchy.spans[cluster].first, hierarchy.spans[cluster].last].contains(&own.layer)
            };
            let clusters = structure.enclosing(own.cluster).take_while(ends_here);
            let band = ys.bands[own.layer];
            (clusters.filter_map(|cluster| coordinates.title(cluster)))
                .filter(|title| (band.top..band.bottom).contains(&title.center().y))
                .for_each(|title| found(title.inflate(-CLEARANCE / 2.0, 0.0)));
        }
    }

    /// An edge may cross the border of a cluster that it enters or leaves; but from outside, not
    /// on the layer of the title, nor where it would end there before it has passed its label.
    fn may_cross(&self, edge: &Edge, vertex: usize, cluster: ClusterId) -> bool {
        let Coordinates { structure, hierarchy, .. } = self.coordinates;
        let own = &hierarchy.vertices[vertex];
        let holds = |node| structure.holds(cluster, node);
        let cuts_label =
            edge.label.is_some() && [edge.tail.cluster, edge.head.cluster].contains(&Some(cluster));
        let is_guarded = cuts_label || hierarchy.spans[cluster].title_layer() == Some(own.layer);
        (!is_guarded || own.role == Role::Node && holds(vertex.into()))
            && holds(edge.tail.node) != holds(edge.head.node)
    }
}

/// The boxes of a node's loops that its other edges keep out of, each with the node's vertex.
fn loop_boxes(coordinates: &Coordinates, all: &Loops) -> impl Iterator<Item = (usize, Rect)> {
    let Coordinates { structure, frame, .. } = coordinates;
    let (vertex, half) = (all.node.index(), coordinates.node(all.node).width() / 2.0);
    let shown = all.loops.iter().filter(|own| structure.edges[own.edge].visible);
    let boxes = shown.flat_map(move |own| {
        let span = frame.rect(extent_of(own.route.flatten()));
        let right = (span.x1 > half).then(|| Rect { x0: span.x1.midpoint(half), ..span });
        let left = (span.x0 < -half).then(|| Rect { x1: span.x0.midpoint(-half), ..span });
        let label = own.label.zip(structure.edges[own.edge].label);
        [left, right, label.map(|(centre, size)| frame.rect(Rect::from_center_size(centre, size)))]
    });
    boxes.flatten().map(move |rect| (vertex, rect + coordinates.anchor(vertex).to_vec2()))
}

impl Obstacle {
    fn of(coordinates: &Coordinates, index: usize) -> Option<Self> {
        let Coordinates { structure, hierarchy, ys, .. } = coordinates;
        let (vertex, extent) = (&hierarchy.vertices[index], coordinates.extent(index));
        let whole = Self { rect: extent, is_ellipse: false, border_of: None };
        match vertex.role {
            Role::Dummy | Role::Trunk => None,
            // Room for flat edges above a node is no obstacle, but that for loops beside it is.
            Role::Node if extent.width() < coordinates.node(index.into()).width() + 0.01 => {
                let is_ellipse = matches!(structure.nodes.raw[index].outline, Outline::Ellipse);
                Some(Self { rect: coordinates.node(index.into()), is_ellipse, ..whole })
            }
            Role::Node | Role::Label => Some(whole),
            Role::LeftBorder | Role::RightBorder => {
                let (id, band) = (vertex.cluster?, ys.bands[vertex.layer]);
                let (cluster, [top, bottom]) = (&structure.clusters[id], ys.clusters[id]);
                let rect = Rect { y0: top.max(band.top), y1: bottom.min(band.bottom), ..extent };
                let shows = cluster.visible || cluster.title.is_some();
                shows.then_some(Self { rect, border_of: Some(id), ..whole })
            }
        }
    }
}

/// The portals at those corners of a box that face `at`. There are none if it lies above or below.
/// An ellipse counts as the octagon around it.
fn corners(rect: Rect, is_ellipse: bool, at: Point, mut found: impl FnMut(PortalPair)) {
    let (side, distance) =
        if at.x < rect.x0 { (1.0, rect.x0 - at.x) } else { (-1.0, at.x - rect.x1) };
    if distance <= 0.0 {
        return;
    }
    let clearance = CLEARANCE.min(distance * TIGHT_SHARE);
    let (centre, half) = (rect.center(), rect.size().to_vec2() / 2.0);
    let shares: &[(f64, f64)] =
        if is_ellipse { &[(1.0, OCTAGON), (OCTAGON, 1.0)] } else { &[(1.0, 1.0)] };
    for &(wide, high) in shares {
        let [spine, curve] = [clearance, clearance * CURVE_SHARE].map(|clearance| {
            let x = centre.x - side * (wide * half.x + clearance);
            if side > 0.0 { (f64::NEG_INFINITY, x) } else { (x, f64::INFINITY) }
        });
        for y in [-1.0, 1.0].map(|up| centre.y + up * (high * half.y + HEADROOM)) {
            found(PortalPair { y, spine, curve, waypoint: None });
        }
    }
}
