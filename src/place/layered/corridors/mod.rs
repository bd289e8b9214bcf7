//! A corridor for each curved edge, from the coordinates of the hierarchy.
//!
//! After Nachmanson, Robertson and Lee, "Drawing Graphs with GLEE" (2007), section 4: each edge's
//! polyline is refined round the boxes in its way (step 1) and straightened (step 2). The router
//! then fits the curve (step 3). A spine touches no box, and keeps to its side of the edges that
//! it does not cross in the order.
//!
//! The first two steps have the paper's aims and not its methods. In the place of its spatial
//! trees, every edge has waypoints at the same three heights in each layer, where it is compared
//! with its neighbours. In the place of its inflection rule, an edge takes the shortest way through
//! its own waypoints.
//!
//! The constants of this directory were tuned on the north, rome and zoo graphs and the callers' files.

mod box_rows;
mod bypass;
mod ends;
mod flat;
mod neighbours;
mod refine;
mod straighten;
mod waypoints;

use self::box_rows::{BoxRows, FREE_BEYOND_REACH};
use self::ends::Ends;
pub(super) use self::neighbours::Neighbours;
use self::straighten::Straightener;
use self::waypoints::Waypoints;
use super::Settings;
use super::coordinates::Coordinates;
use super::exits::Leans;
use super::flat::FlatEdge;
use super::hierarchy::Role;
use crate::diagram::loops::Loops;
use crate::geometry::Point;
use crate::geometry::corners::{Corner, widest_corners};
use crate::model::options::EdgeStyle;
use crate::model::{Corridor, Fallback, Guide, Label, LabelRole, Placement, Portal, PortalKind};
use crate::parallel;

/// An edge that has straightened leaves room for its neighbours to do so.
const ROUNDS: usize = 3;
/// A large hierarchy gets one round less, and from this many segments on there is a single round.
const SINGLE_ROUND_FROM: usize = 2_000;
/// Room for so many spares most paths the growth of their list.
const USUAL_PORTALS: usize = 64;
/// The reach of the corners on the way from a port round its node.
const DETOUR_CORNER: f64 = 18.0;

/// Two portals at one height: one for the spine, and a wider one for the curve.
#[derive(Debug, Clone, Copy)]
struct PortalPair {
    y: f64,
    spine: (f64, f64),
    curve: (f64, f64),
    /// `None` at the corner of a box.
    waypoint: Option<usize>,
}

impl PortalPair {
    /// Whether it has a say in how wide a corner may be. Every rounding lies between the legs and
    /// the widest, so a portal that holds both has none.
    fn bounds(&self, widest: Corner) -> bool {
        let Corner { from, apex, to } = widest;
        let end = if self.y < apex.y { from } else { to };
        let on_leg = || apex.lerp(end, (self.y - apex.y) / (end.y - apex.y)).x;
        let holds = |x: f64| (self.curve.0..=self.curve.1).contains(&x);
        self.y == apex.y || self.y > from.y && !(holds(on_leg()) && holds(widest.x_at(self.y)))
    }
}

/// Gives edges their corridors, and their labels the room that was kept for them.
/// Without `neighbours`, only flat edges get them.
pub(super) fn guide(
    coordinates: &Coordinates,
    neighbours: Option<Neighbours>,
    flats: &[FlatEdge],
    leans: &Leans,
    loops: &[Loops],
    settings: Settings,
    placement: &mut Placement,
) {
    let Coordinates { structure, hierarchy, frame, .. } = coordinates;
    let Settings { edge_style: style, overhang, .. } = settings;
    let mut hand_over = |edge, mut corridor: Box<Corridor>, label: Option<Point>| {
        (corridor.to_drawing, corridor.overhang) = (frame.to_drawing(), overhang);
        placement.guides[edge] = Guide::Corridor(corridor);
        placement.boxes.labels.set(Label::Edge(edge, LabelRole::Middle), label);
    };
    for edge in flats {
        let (corridor, label) = flat::corridor(coordinates, edge);
        hand_over(edge.edge, Box::new(corridor), label);
    }
    // Straight edges do not pass the room kept for their labels, which are placed later.
    let Some(neighbours) = neighbours else { return };
    let corridors = Paths::refined(coordinates, neighbours, leans, loops).corridors();
    for (path, corridor) in hierarchy.paths.iter().zip(corridors) {
        let label = coordinates.label_vertex(path).map(|vertex| coordinates.label(vertex).center());
        hand_over(path.edge, corridor, label);
    }
    if !hierarchy.bypasses.is_empty() {
        for (edge, corridor) in bypass::corridors(coordinates) {
            hand_over(edge, Box::new(corridor), None);
        }
        let edges = hierarchy.bypasses.iter().filter(|&&id| structure.edges[id].visible).count();
        if edges > 0 && style != EdgeStyle::None {
            placement.fallbacks.push(Fallback::RoundTheDrawing { edges });
        }
    }
}

/// By insertion, since portals are out of order only within a layer.
fn sort_downwards(portals: &mut [PortalPair]) {
    for next in 1..portals.len() {
        let (portal, mut at) = (portals[next], next);
        while at > 0 && portals[at - 1].y > portal.y {
            portals[at] = portals[at - 1];
            at -= 1;
        }
        portals[at] = portal;
    }
}

/// The edges between layers, and what they must pass.
struct Paths<'a> {
    coordinates: &'a Coordinates<'a>,
    boxes: BoxRows<'a>,
    /// For each path.
    ends: Vec<Ends>,
    waypoints: Waypoints,
}

impl<'a> Paths<'a> {
    fn refined(
        coordinates: &'a Coordinates,
        neighbours: Neighbours,
        leans: &Leans,
        loops: &[Loops],
    ) -> Self {
        let (boxes, ends) = (BoxRows::new(coordinates, loops), Ends::of_all(coordinates, leans));
        let mut waypoints = Waypoints::new(coordinates, neighbours.of_waypoints);
        refine::refine(coordinates, &boxes, &ends, &neighbours.rows, &mut waypoints);
        Self { coordinates, boxes, ends, waypoints }
    }

    /// Straightens the paths, the shortest first and then back and forth.
    fn corridors(mut self) -> impl Iterator<Item = Box<Corridor>> {
        let hierarchy = self.coordinates.hierarchy;
        let (mut portals, mut straightener) = (Vec::new(), Straightener::default());
        let mut polylines = vec![Vec::new(); hierarchy.paths.len()];
        let mut bent: Vec<usize> = (0..polylines.len()).collect();
        bent.sort_by_cached_key(|&path| hierarchy.segments_of(&hierarchy.paths[path]).len());
        let is_large = hierarchy.is_large();
        let rounds = match hierarchy.segments.len() {
            SINGLE_ROUND_FROM.. => 1,
            _ => ROUNDS - usize::from(is_large),
        };
        for _ in 0..rounds {
            bent.retain(|&path| {
                self.list_portals(path, &mut portals);
                let (ends, polyline) = (self.ends[path].anchors(), &mut polylines[path]);
                straightener.straighten(ends, &portals, &mut self.waypoints, polyline);
                polyline.len() > 2
            });
            bent.reverse();
        }
        let corridor = |(path, polyline)| Box::new(self.corridor(path, polyline));
        parallel::map(is_large, polylines.into_iter().enumerate(), corridor).into_iter()
    }

    fn corridor(&self, path: usize, polyline: Vec<Point>) -> Corridor {
        let mut portals = Vec::new();
        if polyline.len() > 2 {
            let mut pairs = Vec::with_capacity(USUAL_PORTALS);
            let (least, most) = self.list_portals(path, &mut pairs);
            // Boxes farther out have no portals, so the corridor ends before them.
            let (least, most) = (least - FREE_BEYOND_REACH, most + FREE_BEYOND_REACH);
            for PortalPair { curve, .. } in &mut pairs {
                *curve = (curve.0.max(least), curve.1.min(most));
            }
            let mut corners = widest_corners(&polyline).peekable();
            pairs.retain(|pair| {
                while corners.next_if(|corner| corner.to.y <= pair.y).is_some() {}
                corners.peek().is_some_and(|&corner| pair.bounds(corner))
            });
            portals.extend(pairs.iter().map(|&PortalPair { y, curve, waypoint, .. }| Portal {
                y,
                range: curve,
                kind: waypoint.map_or(PortalKind::Box, |index| self.waypoints.all[index].kind()),
            }));
        }
        let hierarchy = self.coordinates.hierarchy;
        let is_trunk = |&segment: &usize| {
            hierarchy.vertices[hierarchy.segments[segment].lower].role == Role::Trunk
        };
        Corridor {
            is_shared: hierarchy.segments_of(&hierarchy.paths[path]).iter().any(is_trunk),
            spine: self.ends[path].around(polyline),
            reversed: hierarchy.paths[path].reversed,
            portals,
            corner_reach: Some(DETOUR_CORNER),
            ..Corridor::default()
        }
    }

    /// Lists a path's portals from the top down. Returns its reach: the range of x of its waypoints.
    fn list_portals(&self, index: usize, portals: &mut Vec<PortalPair>) -> (f64, f64) {
        let Self { coordinates, boxes, waypoints, .. } = self;
        let (hierarchy, [start, end]) = (coordinates.hierarchy, self.ends[index].anchors());
        let path = &hierarchy.paths[index];
        let (edge, segments) =
            (&coordinates.structure.edges[path.edge], hierarchy.segments_of(path));
        let all = segments.iter().flat_map(|&segment| Waypoints::along(hierarchy, segment));
        let reach = (all.map(|waypoint| waypoints.all[waypoint].refined).chain([end.x]))
            .fold((start.x, start.x), |(least, most), x| (least.min(x), most.max(x)));
        portals.clear();
        boxes.portals(edge, hierarchy.segments[segments[0]].upper, start, reach, |portal| {
            portals.extend((portal.y > start.y).then_some(portal))
        });
        for (count, &segment) in (1..).zip(segments) {
            let [leaves, arrives, passes] = Waypoints::along(hierarchy, segment);
            let lower = hierarchy.segments[segment].lower;
            portals.extend([leaves, arrives].map(|waypoint| waypoints.portal(waypoint)));
            if count < segments.len() {
                portals.push(waypoints.portal(passes));
                let at = coordinates.anchor(lower);
                boxes.portals(edge, lower, at, reach, |portal| portals.push(portal));
            } else {
                boxes.portals(edge, lower, end, reach, |portal| {
                    portals.extend((portal.y < end.y).then_some(portal))
                });
            }
        }
        sort_downwards(portals);
        reach
    }
}
