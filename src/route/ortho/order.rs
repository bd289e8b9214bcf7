//! Orders the segments that share a line (section 2, "Path Ordering").
//!
//! Two segments are compared by following both wires towards lower coordinates, until they part
//! or reach segments that are ordered already. So two wires cross at most once along a common
//! stretch, only if its two ends disagree, and never in the middle of a segment. Wires that end
//! together are followed the other way, which is how the order of ports follows the routes.
//! The paper orders each link of the routing graph; ordering whole segments needs no such graph.

use std::cmp::Ordering;

use super::plane::{Coord, HAIR, Span};
use super::wire::Wire;

/// A wire, and the index of a stop in it.
type Segment = (usize, usize);

/// Moves segments that overlap or touch a hair apart, in the order that crosses least.
pub(super) fn separate(wires: &mut [Wire]) {
    let mut segments = Vec::new();
    for (number, wire) in wires.iter().enumerate() {
        segments.extend(wire.segments().map(|index| {
            let span = Span::between(wire.stops[index - 1], wire.stops[index + 1]);
            ((wire.dim(index), wire.stops[index]), span, (number, index))
        }));
    }
    segments.sort_unstable();
    let mut lanes =
        Lanes { wires, of: wires.iter().map(|wire| vec![0; wire.stops.len()]).collect() };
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
    for (wire, lanes) in wires.iter_mut().zip(lanes) {
        for (stop, lane) in wire.stops.iter_mut().zip(lanes) {
            *stop += lane * HAIR;
        }
    }
}

struct Lanes<'a> {
    wires: &'a [Wire],
    /// For each stop of each wire; 0 until it is ordered.
    of: Vec<Vec<Coord>>,
}

/// A place on the walk along a wire.
#[derive(Clone, Copy)]
struct Walker<'a> {
    stops: &'a [Coord],
    index: usize,
    step: isize,
}

impl Walker<'_> {
    fn stop(self, ahead: isize) -> Option<Coord> {
        let index = self.index.checked_add_signed(ahead * self.step)?;
        self.stops.get(index).copied()
    }

    /// Which way the wire turns at the end of this segment, or 0 if it ends; and where.
    fn turn(self) -> (Coord, Coord) {
        let here = self.stops[self.index];
        let turn = self.stop(2).map_or(0, |next| (next - here).signum());
        (turn, self.stop(1).unwrap_or(here))
    }
}

impl Lanes<'_> {
    fn assign(&mut self, bundle: &mut Vec<Segment>) {
        bundle.sort_by(|&a, &b| {
            self.compare(a, b, -1).then_with(|| self.compare(a, b, 1)).then(a.cmp(&b))
        });
        for ((wire, index), lane) in bundle.drain(..).zip(1..) {
            self.of[wire][index] = lane;
        }
    }

    /// The order that two segments need for what lies towards `heading`, which is 1 or -1.
    fn compare(&self, a: Segment, b: Segment, mut heading: Coord) -> Ordering {
        let mut walkers = [a, b].map(|(wire, index)| {
            let stops = &self.wires[wire].stops[..];
            let rises = stops[index + 1] > stops[index - 1];
            let step = if rises == (heading > 0) { 1 } else { -1 };
            Walker { stops, index, step }
        });
        let mut mirrored = false;
        let order = loop {
            let [(turn, end), other] = walkers.map(Walker::turn);
            if turn == 0 || (turn, end) != other {
                // Of two wires that turn the same way, the first to turn lies on that side.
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
