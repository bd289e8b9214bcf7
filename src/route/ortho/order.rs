//! Orders the segments that share a line (section 2, "Path Ordering").
//!
//! Two segments are compared by following both routes towards lower coordinates, until they part
//! or reach segments that are ordered already. So two routes cross at most once along a common
//! stretch, only if its two ends disagree, and never in the middle of a segment. Routes that end
//! together are followed the other way, which is how the order of ports follows the routes.
//! The paper orders each link of the routing graph; ordering whole segments needs no such graph.

use std::cmp::Ordering;

use super::plane::{Coord, EPSILON, Span};
use super::route::OrthoRoute;

/// The index of a route, and that of a segment in it.
type Segment = (usize, usize);

/// Moves segments that overlap or touch an epsilon apart, in the order that crosses least.
pub(super) fn separate(routes: &mut [OrthoRoute]) {
    let mut segments = Vec::new();
    for (number, route) in routes.iter().enumerate() {
        segments.extend(route.segments().map(|index| {
            let span = Span::between(route.coords[index - 1], route.coords[index + 1]);
            ((route.dim(index), route.coords[index]), span, (number, index))
        }));
    }
    segments.sort_unstable();
    let mut lanes =
        Lanes { routes, of: routes.iter().map(|route| vec![0; route.coords.len()]).collect() };
    let mut bundle: Vec<Segment> = Vec::new();
    for line in segments.chunk_by(|a, b| a.0 == b.0) {
        let mut reach = Coord::MIN;
        for &(_, span, segment) in line {
            if span.low > reach {
                lanes.assign(&mut bundle);
            }
            bundle.push(segment);
            reach = reach.max(span.high);
        }
        lanes.assign(&mut bundle);
    }
    let lanes = lanes.of;
    for (route, lanes) in routes.iter_mut().zip(lanes) {
        for (coord, lane) in route.coords.iter_mut().zip(lanes) {
            *coord += lane * EPSILON;
        }
    }
}

struct Lanes<'a> {
    routes: &'a [OrthoRoute],
    /// For each coordinate of each route; 0 until it is ordered.
    of: Vec<Vec<Coord>>,
}

/// A place on the walk along a route.
#[derive(Clone, Copy)]
struct Walker<'a> {
    coords: &'a [Coord],
    index: usize,
    step: isize,
}

impl Walker<'_> {
    fn coord(self, ahead: isize) -> Option<Coord> {
        let index = self.index.checked_add_signed(ahead * self.step)?;
        self.coords.get(index).copied()
    }

    /// Which way the route turns at the end of this segment, or 0 if it ends; and where.
    fn turn(self) -> (Coord, Coord) {
        let here = self.coords[self.index];
        let turn = self.coord(2).map_or(0, |next| (next - here).signum());
        (turn, self.coord(1).unwrap_or(here))
    }
}

impl Lanes<'_> {
    fn assign(&mut self, bundle: &mut Vec<Segment>) {
        bundle.sort_by(|&a, &b| {
            self.compare(a, b, -1).then_with(|| self.compare(a, b, 1)).then(a.cmp(&b))
        });
        for ((route, index), lane) in bundle.drain(..).zip(1..) {
            self.of[route][index] = lane;
        }
    }

    /// The order that two segments need for what lies towards `heading`, which is 1 or -1.
    fn compare(&self, a: Segment, b: Segment, mut heading: Coord) -> Ordering {
        let mut walkers = [a, b].map(|(route, index)| {
            let coords = &self.routes[route].coords[..];
            let rises = coords[index + 1] > coords[index - 1];
            let step = if rises == (heading > 0) { 1 } else { -1 };
            Walker { coords, index, step }
        });
        let mut mirrored = false;
        let order = loop {
            let [(turn, end), other] = walkers.map(Walker::turn);
            if turn == 0 || (turn, end) != other {
                // Of two routes that turn the same way, the first to turn lies on that side.
                let key = |(turn, end): (Coord, Coord)| (turn, -turn * heading * end, end);
                break key((turn, end)).cmp(&key(other));
            }
            mirrored ^= turn == heading;
            heading = turn;
            for walker in &mut walkers {
                walker.index = walker.index.wrapping_add_signed(walker.step);
            }
            let lane = self.of[a.0][walkers[0].index];
            if lane != 0 {
                break lane.cmp(&self.of[b.0][walkers[1].index]);
            }
        };
        if mirrored { order.reverse() } else { order }
    }
}
