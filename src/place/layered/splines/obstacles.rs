//! The boxes that an edge must keep clear of as it passes a layer, as gates at their corners.

use super::Gate;
use crate::geometry::{Point, Rect};
use crate::model::structure::{Edge, Outline};
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::Role;

/// What a straightened edge keeps from a box, across the flow and along it.
const CLEARANCE: f64 = 8.0;
const HEADROOM: f64 = 3.0;
/// An edge may pass over this many low boxes. The next stands for a wall.
const MOST_PASSED: usize = 4;
/// How much of a label's height is empty at its corners, so that its own edge may pass there.
const LABEL_CORNER: f64 = 6.0;
/// The corners of an octagon around the unit circle lie at (1, tan 22.5°).
const OCTAGON: f64 = std::f64::consts::SQRT_2 - 1.0;

/// A node, a label, or one layer's piece of a cluster's border.
struct Solid {
    rect: Rect,
    is_ellipse: bool,
    /// It covers the whole height of its layer.
    is_wall: bool,
    border_of: Option<usize>,
}

pub(super) struct Obstacles<'a> {
    coordinates: &'a Coordinates<'a>,
    /// Layer after layer, from left to right.
    solids: Vec<Solid>,
    /// Where each layer's solids start, and then how many there are.
    starts: Vec<usize>,
    /// For each vertex: where the solids to its left end, and where those to its right start.
    beside: Vec<[u32; 2]>,
}

impl<'a> Obstacles<'a> {
    pub(super) fn new(coordinates: &'a Coordinates<'a>) -> Self {
        let (mut solids, mut starts) = (Vec::new(), vec![0]);
        let mut beside = vec![[0; 2]; coordinates.hierarchy.vertices.len()];
        for layer in 0..coordinates.hierarchy.layers() {
            for &vertex in &coordinates.order.layers[layer] {
                let before = solids.len();
                solids.extend(Solid::of(coordinates, vertex));
                beside[vertex] = [before as u32, solids.len() as u32];
            }
            starts.push(solids.len());
        }
        Self { coordinates, solids, starts, beside }
    }

    /// The gates for an edge that passes `vertex` at `at`, and that stays in the range `reach` of x.
    pub(super) fn around(
        &self,
        edge: &Edge,
        vertex: usize,
        at: Point,
        reach: (f64, f64),
        mut found: impl FnMut(Gate),
    ) {
        let Coordinates { structure, hierarchy, ys, .. } = self.coordinates;
        let own = &hierarchy.vertices[vertex];
        let (band, [left, right]) =
            (ys.bands[own.layer], self.beside[vertex].map(|index| index as usize));
        // A corner beyond the layer's stations would bar no way that turns at them.
        let [top, bottom] = ys.margins(own.layer, 0.24);
        let mut found = |gate: Gate| found(Gate { y: gate.y.clamp(top, bottom), ..gate });
        let mut pass = |solids: &mut dyn Iterator<Item = &Solid>| {
            let near = solids.take_while(|solid| {
                solid.rect.x0 - CLEARANCE < reach.1 && reach.0 < solid.rect.x1 + CLEARANCE
            });
            let barring = near.filter(|solid| {
                solid.border_of.is_none_or(|cluster| !self.may_cross(edge, vertex, cluster))
            });
            for (passed, solid) in barring.enumerate() {
                if passed == MOST_PASSED {
                    return corners(
                        Rect { y0: band.top, y1: band.bottom, ..solid.rect },
                        false,
                        at,
                        &mut found,
                    );
                }
                corners(solid.rect, solid.is_ellipse, at, &mut found);
                if solid.is_wall {
                    return;
                }
            }
        };
        pass(&mut self.solids[self.starts[own.layer]..left].iter().rev());
        pass(&mut self.solids[right..self.starts[own.layer + 1]].iter());
        match own.role {
            Role::Label => {
                let label = self.coordinates.label(vertex);
                corners(
                    label.inflate(0.0, -LABEL_CORNER.min(label.height() / 2.0)),
                    false,
                    at,
                    &mut found,
                );
            }
            Role::Node => {
                if at.x != self.coordinates.xs.anchors[vertex] {
                    corners(self.coordinates.node(vertex).inflate(0.5, 0.0), false, at, &mut found);
                }
                let ends_here = |&cluster: &usize| {
                    [hierarchy.spans[cluster].first, hierarchy.spans[cluster].last]
                        .contains(&own.layer)
                };
                let titles = structure
                    .enclosing(own.cluster)
                    .take_while(ends_here)
                    .filter_map(|cluster| self.coordinates.title(cluster));
                let in_band =
                    titles.filter(|title| (band.top..band.bottom).contains(&title.center().y));
                in_band.for_each(|title| {
                    corners(title.inflate(-CLEARANCE / 2.0, 0.0), false, at, &mut found)
                });
            }
            _ => {}
        }
    }

    /// An edge may cross the border of a cluster that it enters or leaves; but from outside, not
    /// on the layer of the title, nor where it would end there before it has passed its label.
    fn may_cross(&self, edge: &Edge, vertex: usize, cluster: usize) -> bool {
        let Coordinates { structure, hierarchy, .. } = self.coordinates;
        let own = &hierarchy.vertices[vertex];
        let cuts_label =
            edge.label.is_some() && [edge.tail.cluster, edge.head.cluster].contains(&Some(cluster));
        let guarded = (cuts_label || hierarchy.spans[cluster].title_layer() == Some(own.layer))
            && !(own.role == Role::Node && structure.holds(cluster, vertex));
        !guarded
            && structure.holds(cluster, edge.tail.node) != structure.holds(cluster, edge.head.node)
    }
}

impl Solid {
    fn of(coordinates: &Coordinates, index: usize) -> Option<Self> {
        let Coordinates { structure, hierarchy, ys, .. } = coordinates;
        let (vertex, extent) = (&hierarchy.vertices[index], coordinates.extent(index));
        let band = ys.bands[vertex.layer];
        let (rect, is_ellipse, border_of) = match vertex.role {
            Role::Dummy | Role::Trunk => return None,
            // Room for flat edges above a node is no obstacle, but that for loops beside it is.
            Role::Node if extent.width() < coordinates.node(index).width() + 0.01 => (
                coordinates.node(index),
                matches!(structure.nodes[index].outline, Outline::Ellipse),
                None,
            ),
            Role::Node | Role::Label => (extent, false, None),
            Role::LeftBorder | Role::RightBorder => {
                let shows = |&cluster: &usize| {
                    structure.clusters[cluster].visible
                        || structure.clusters[cluster].title.is_some()
                };
                let [top, bottom] = ys.clusters[vertex.cluster.filter(shows)?];
                (
                    Rect { y0: top.max(band.top), y1: bottom.min(band.bottom), ..extent },
                    false,
                    vertex.cluster,
                )
            }
        };
        let is_wall = rect.y0 < band.top + HEADROOM && band.bottom - HEADROOM < rect.y1;
        Some(Self { rect, is_ellipse, is_wall, border_of })
    }
}

/// The gates at those corners of a box that face `at`. There are none if it lies above or below.
fn corners(rect: Rect, round: bool, at: Point, found: &mut impl FnMut(Gate)) {
    let (side, distance) =
        if at.x < rect.x0 { (1.0, rect.x0 - at.x) } else { (-1.0, at.x - rect.x1) };
    if distance <= 0.0 {
        return;
    }
    let clearance = CLEARANCE.min(distance * 0.6);
    let (centre, half) = (rect.center(), rect.size().to_vec2() / 2.0);
    let shares: &[(f64, f64)] =
        if round { &[(1.0, OCTAGON), (OCTAGON, 1.0)] } else { &[(1.0, 1.0)] };
    for &(wide, high) in shares {
        let [line, curve] = [clearance, clearance * 0.4].map(|clearance| {
            let x = centre.x - side * (wide * half.x + clearance);
            if side > 0.0 { (f64::NEG_INFINITY, x) } else { (x, f64::INFINITY) }
        });
        for up in [-1.0, 1.0] {
            found(Gate {
                y: centre.y + up * (high * half.y + HEADROOM),
                line,
                curve,
                station: None,
            });
        }
    }
}
