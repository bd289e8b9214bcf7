//! Curved edges between layers.
//!
//! Nachmanson, Robertson and Lee, "Drawing Graphs with GLEE" (2007), section 4: refine each edge's
//! polyline round the boxes in its way, straighten it, and fit Béziers into its corners. An edge
//! touches no box, and keeps to its side of the edges that it does not cross in the order.
//! In the place of the paper's spatial trees, every edge has stations at the same three heights in
//! each layer, where it is compared with its neighbours. In the place of its inflection rule, an
//! edge takes the shortest way through its own stations.

mod bypass;
mod ends;
mod fit;
mod obstacles;
mod stations;
mod straighten;

use rayon::prelude::*;

use self::ends::Ends;
use self::obstacles::Obstacles;
use self::stations::Stations;
use super::coordinates::Coordinates;
use super::hierarchy::LABEL_GAP;
use crate::geometry::corners::{Corner, round_corners};
use crate::geometry::{Point, extent_of, stretch_inside};
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{Guide, Label, LabelRole, Placement, Route};
use crate::sort::SortByNumber;

/// An edge that has straightened leaves room for its neighbours to do so.
const ROUNDS: usize = 3;
/// From this many segments on, there is one round less, and curves are fitted in parallel.
const LARGE_FROM: usize = 1_000;

/// The range of x in which an edge must pass a height.
#[derive(Debug, Clone, Copy)]
struct Gate {
    y: f64,
    /// For its polyline, and for its curve, which may come closer to things.
    line: (f64, f64),
    curve: (f64, f64),
    station: Option<usize>,
}

struct Router<'a> {
    coordinates: &'a Coordinates<'a>,
    obstacles: Obstacles<'a>,
    /// For each path.
    ends: Vec<Ends>,
    stations: Stations,
}

pub(super) fn guide(coordinates: &Coordinates, placement: &mut Placement) {
    let paths = &coordinates.hierarchy.paths;
    let (obstacles, ends) = (Obstacles::new(coordinates), Ends::of_all(coordinates));
    let stations = Stations::refined(coordinates, &obstacles, &ends);
    let mut router = Router { coordinates, obstacles, ends, stations };

    let mut gates = Vec::new();
    let mut straightener = straighten::Straightener::default();
    let mut polylines = vec![Vec::new(); paths.len()];
    let mut bent: Vec<usize> = (0..paths.len()).collect();
    bent.sort_by_cached_key(|&path| coordinates.hierarchy.segments_of(&paths[path]).len());
    let is_large = coordinates.hierarchy.segments.len() >= LARGE_FROM;
    for _ in 0..ROUNDS - usize::from(is_large) {
        bent.retain(|&path| {
            router.gates(path, &mut gates);
            let polyline = &mut polylines[path];
            straightener.straighten(
                router.ends[path].anchors(),
                &gates,
                &mut router.stations,
                polyline,
            );
            polyline.len() > 2
        });
        bent.reverse();
    }
    let fit = |gates: &mut Vec<Gate>, (path, polyline)| router.fit(path, polyline, gates);
    let routes: Vec<Route> = if is_large {
        polylines.into_par_iter().enumerate().map_init(Vec::new, fit).collect()
    } else {
        polylines.into_iter().enumerate().map(|path| fit(&mut gates, path)).collect()
    };
    for (path, route) in paths.iter().zip(routes) {
        let label =
            coordinates.label_vertex(path).map(|vertex| label_beside(coordinates, vertex, &route));
        placement.boxes.labels.set(Label::Edge(path.edge, LabelRole::Middle), label);
        placement.guides[path.edge] = Guide::Kept(route);
    }
    bypass::draw(coordinates, &router.stations, placement);
}

/// The centre of a vertex's label, moved up to a route that has drawn away from it. No box lies
/// between the two, since the route keeps to the label's side of them all.
fn label_beside(coordinates: &Coordinates, vertex: usize, route: &Route) -> Point {
    let label = coordinates.label(vertex);
    let towards = (coordinates.anchor(vertex).x - label.center().x).signum();
    let line = route.flatten();
    let row = label.inflate(extent_of(line.iter().copied()).union(label).width(), 0.0);
    let beside = line.windows(2).filter_map(|leg| {
        let (from, to) = stretch_inside(leg[0], leg[1], row)?;
        Some([from, to].map(|share| towards * (leg[0].lerp(leg[1], share).x - label.center().x)))
    });
    let nearest = beside.flatten().reduce(f64::min).unwrap_or(0.0);
    label.center() + (towards * (nearest - label.width() / 2.0 - LABEL_GAP).max(0.0), 0.0)
}

impl Router<'_> {
    fn fit(&self, path: usize, polyline: Vec<Point>, gates: &mut Vec<Gate>) -> Route {
        gates.clear();
        if polyline.len() > 2 {
            self.gates(path, gates);
        }
        let (line, reversed) =
            (self.ends[path].around(polyline), self.coordinates.hierarchy.paths[path].reversed);
        curve(self.coordinates.structure, &line, reversed, |_, corner| {
            fit::widest(corner, gates, &self.stations)
        })
    }

    /// Lists a path's gates from the top down.
    fn gates(&self, index: usize, gates: &mut Vec<Gate>) {
        let (hierarchy, stations) = (self.coordinates.hierarchy, &self.stations);
        let path = &hierarchy.paths[index];
        let ([start, end], steps) = (self.ends[index].anchors(), hierarchy.segments_of(path));
        let edge = &self.coordinates.structure.edges[path.edge];
        let reach = steps
            .iter()
            .flat_map(|&step| stations.of_segment(hierarchy, step))
            .map(|station| stations.refined[station]);
        let reach = reach.fold((start.x.min(end.x), start.x.max(end.x)), |(least, most), x| {
            (least.min(x), most.max(x))
        });
        gates.clear();
        self.obstacles.around(edge, hierarchy.segments[steps[0]].upper, start, reach, |gate| {
            gates.extend((gate.y > start.y).then_some(gate))
        });
        for (count, &step) in (1..).zip(steps) {
            let ([leaves, arrives, passes], lower) =
                (stations.of_segment(hierarchy, step), hierarchy.segments[step].lower);
            gates.extend([leaves, arrives].map(|station| stations.gate(station)));
            if count < steps.len() {
                gates.push(stations.gate(passes));
                self.obstacles.around(edge, lower, self.coordinates.anchor(lower), reach, |gate| {
                    gates.push(gate)
                });
            } else {
                self.obstacles.around(edge, lower, end, reach, |gate| {
                    gates.extend((gate.y < end.y).then_some(gate))
                });
            }
        }
        gates.sort_by_number(|gate| gate.y);
    }
}

/// A route along `line`, with the corners that `cut` chooses unless the style wants them sharp.
pub(super) fn curve(
    structure: &Structure,
    line: &[Point],
    reversed: bool,
    cut: impl FnMut(usize, Corner) -> Corner,
) -> Route {
    let mut route = match structure.options.edge_style {
        EdgeStyle::Polyline => Route::from_polyline(line),
        _ => Route::from_beziers(round_corners(line, cut)),
    };
    if reversed {
        route.points.reverse();
    }
    route
}
