//! The boxes that an edge must keep clear of as it passes a layer, as gates at their corners.

use super::Gate;
use crate::diagram::structure::{Edge, Outline};
use crate::geometry::{Point, Rect};
use crate::layout::layered::hierarchy::Role;
use crate::layout::layered::placement::Placement;

/// What a straightened edge keeps from a box, across the flow and along it.
const CLEARANCE: f64 = 8.0;
const HEADROOM: f64 = 3.0;
/// An edge may pass over this many low boxes. The next stands for a wall.
const MOST_PASSED: usize = 4;
/// How much of a label's height is empty at its corners, so that its own edge may pass there.
const LABEL_CORNER: f64 = 6.0;
/// The corners of an octagon around the unit circle lie at (1, tan 22.5°).
const OCTAGON: f64 = std::f64::consts::SQRT_2 - 1.0;

pub(super) struct Obstacles<'a> {
    placement: &'a Placement<'a>,
    /// For each vertex, the nearest that is a box or a border, to the left and to the right.
    nearest: Vec<[Option<u32>; 2]>,
}

impl<'a> Obstacles<'a> {
    pub(super) fn new(placement: &'a Placement<'a>) -> Self {
        let Placement {
            structure,
            hierarchy,
            order,
            ..
        } = placement;
        let is_solid = |vertex: usize| match hierarchy.vertices[vertex].role {
            Role::Node | Role::Label => true,
            Role::Open | Role::Close => hierarchy.vertices[vertex].cluster.is_some_and(|cluster| {
                structure.clusters[cluster].visible || structure.clusters[cluster].title.is_some()
            }),
            Role::Bend | Role::Trunk => false,
        };
        let mut nearest = vec![[None; 2]; hierarchy.vertices.len()];
        for layer in (0..hierarchy.layers()).map(|layer| &order.layers[layer]) {
            let mut link = |side: usize, from: usize, to: usize| {
                nearest[from][side] = if is_solid(to) {
                    Some(to as u32)
                } else {
                    nearest[to][side]
                }
            };
            layer.windows(2).for_each(|pair| link(0, pair[1], pair[0]));
            layer
                .windows(2)
                .rev()
                .for_each(|pair| link(1, pair[0], pair[1]));
        }
        Self { placement, nearest }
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
        let Placement {
            structure,
            hierarchy,
            along,
            ..
        } = self.placement;
        let own = &hierarchy.vertices[vertex];
        let band = along.bands[own.layer];
        let is_near = |rect: Rect| rect.x0 - CLEARANCE < reach.1 && reach.0 < rect.x1 + CLEARANCE;
        for side in [0, 1] {
            let solids = std::iter::successors(self.nearest[vertex][side], |&solid| {
                self.nearest[solid as usize][side]
            });
            let solids = solids
                .map(|solid| solid as usize)
                .take_while(|&solid| is_near(self.placement.extent(solid)));
            for (passed, solid) in solids
                .filter(|&solid| !self.may_cross(edge, vertex, solid))
                .enumerate()
            {
                let (mut rect, mut round) = self.shape(solid);
                if passed == MOST_PASSED {
                    (rect.y0, rect.y1, round) = (band.top, band.bottom, false);
                }
                corners(rect, round, at, &mut found);
                if rect.y0 <= band.top && band.bottom <= rect.y1 {
                    break;
                }
            }
        }
        match own.role {
            Role::Label => {
                let label = self.placement.label(vertex);
                corners(
                    label.inflate(0.0, -LABEL_CORNER.min(label.height() / 2.0)),
                    false,
                    at,
                    &mut found,
                );
            }
            Role::Node => {
                if at.x != self.placement.across.x[vertex] {
                    corners(
                        self.placement.node(vertex).inflate(0.5, 0.0),
                        false,
                        at,
                        &mut found,
                    );
                }
                let ends_here = |&cluster: &usize| {
                    [
                        hierarchy.spans[cluster].first,
                        hierarchy.spans[cluster].last,
                    ]
                    .contains(&own.layer)
                };
                let titles = structure
                    .enclosing(own.cluster)
                    .take_while(ends_here)
                    .filter_map(|cluster| self.placement.title(cluster));
                let in_band =
                    titles.filter(|title| (band.top..band.bottom).contains(&title.center().y));
                in_band.for_each(|title| {
                    corners(title.inflate(-CLEARANCE / 2.0, 0.0), false, at, &mut found)
                });
            }
            _ => {}
        }
    }

    /// Whether `solid` is the border of a cluster that the edge enters or leaves. From outside,
    /// it may not be crossed on the layer of the title.
    fn may_cross(&self, edge: &Edge, vertex: usize, solid: usize) -> bool {
        let Placement {
            structure,
            hierarchy,
            ..
        } = self.placement;
        let border = &hierarchy.vertices[solid];
        border
            .cluster
            .filter(|_| hierarchy.is_border(solid))
            .is_some_and(|cluster| {
                let inside = hierarchy.vertices[vertex].role == Role::Node
                    && structure.holds(cluster, vertex);
                let guarded =
                    hierarchy.spans[cluster].title_layer() == Some(border.layer) && !inside;
                !guarded
                    && structure.holds(cluster, edge.tail.node)
                        != structure.holds(cluster, edge.head.node)
            })
    }

    /// What a solid vertex covers, and whether that is an ellipse.
    fn shape(&self, solid: usize) -> (Rect, bool) {
        let Placement {
            structure,
            hierarchy,
            along,
            ..
        } = self.placement;
        let (vertex, rect) = (&hierarchy.vertices[solid], self.placement.extent(solid));
        match (vertex.role, vertex.cluster) {
            (Role::Node, _) => {
                let node = self.placement.node(solid);
                let bare = (rect.width() - node.width()).abs() < 0.01;
                (
                    if bare { node } else { rect },
                    bare && matches!(structure.nodes[solid].outline, Outline::Ellipse),
                )
            }
            (Role::Open | Role::Close, Some(cluster)) => {
                let ([top, bottom], band) = (along.clusters[cluster], along.bands[vertex.layer]);
                (
                    Rect {
                        y0: top.max(band.top),
                        y1: bottom.min(band.bottom),
                        ..rect
                    },
                    false,
                )
            }
            _ => (rect, false),
        }
    }
}

/// The gates at those corners of a box that face `at`. There are none if it lies above or below.
fn corners(rect: Rect, round: bool, at: Point, found: &mut impl FnMut(Gate)) {
    let (side, distance) = if at.x < rect.x0 {
        (1.0, rect.x0 - at.x)
    } else {
        (-1.0, at.x - rect.x1)
    };
    if distance <= 0.0 {
        return;
    }
    let clearance = CLEARANCE.min(distance * 0.6);
    let (centre, half) = (rect.center(), rect.size().to_vec2() / 2.0);
    let shares: &[(f64, f64)] = if round {
        &[(1.0, OCTAGON), (OCTAGON, 1.0)]
    } else {
        &[(1.0, 1.0)]
    };
    for &(wide, high) in shares {
        let [line, curve] = [clearance, clearance * 0.4].map(|clearance| {
            let x = centre.x - side * (wide * half.x + clearance);
            if side > 0.0 {
                (f64::NEG_INFINITY, x)
            } else {
                (x, f64::INFINITY)
            }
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
