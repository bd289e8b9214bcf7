//! The shortest way through an edge's gates that turns only at its stations.

use super::Gate;
use super::stations::Stations;
use crate::geometry::{Point, simplify};

/// What a turn costs, as a length.
const TURN: f64 = 3.0;
/// A straight piece passes no more stations than this, unless it is the whole edge.
const MOST_PASSED: usize = 18;
const TOLERANCE: f64 = 1e-6;

/// A place where the edge may turn.
#[derive(Clone, Copy)]
struct Stop {
    at: Point,
    /// The gates before this index lie above it.
    gate: usize,
    open: bool,
    cost: f64,
    previous: usize,
}

/// The slopes at which a line from `from` passes every gate so far.
struct Cone {
    from: Point,
    least: f64,
    most: f64,
}

impl Cone {
    fn new(from: Point) -> Self {
        Self { from, least: f64::NEG_INFINITY, most: f64::INFINITY }
    }

    fn narrow(&mut self, gates: &[Gate]) {
        for gate in gates.iter().filter(|gate| gate.y > self.from.y) {
            let per_y = 1.0 / (gate.y - self.from.y);
            self.least = self.least.max((gate.line.0 - TOLERANCE - self.from.x) * per_y);
            self.most = self.most.min((gate.line.1 + TOLERANCE - self.from.x) * per_y);
        }
    }

    fn sees(&self, to: Point) -> bool {
        (self.least..=self.most).contains(&((to.x - self.from.x) / (to.y - self.from.y)))
    }
}

#[derive(Default)]
pub(super) struct Straightener {
    stops: Vec<Stop>,
}

impl Straightener {
    /// Updates `polyline` and the stations on it. If neighbours bar every way, both stay as they are.
    pub(super) fn straighten(
        &mut self,
        [start, end]: [Point; 2],
        gates: &[Gate],
        stations: &mut Stations,
        polyline: &mut Vec<Point>,
    ) {
        let mut cone = Cone::new(start);
        cone.narrow(gates);
        if cone.sees(end) {
            *polyline = vec![start, end];
        } else if let Some(shorter) =
            self.shortest([start, end], gates, stations, polyline.is_empty())
        {
            *polyline = shorter;
        }
        let mut legs = polyline.windows(2).peekable();
        for gate in gates {
            while legs.next_if(|leg| leg[1].y < gate.y).is_some() {}
            if let (Some(station), Some(&&[a, b])) = (gate.station, legs.peek()) {
                stations.x[station] = a.x + (b.x - a.x) * (gate.y - a.y) / (b.y - a.y);
            }
        }
    }

    /// While an edge is `untouched`, it runs from each station to the next, whatever the gates say.
    fn shortest(
        &mut self,
        [start, end]: [Point; 2],
        gates: &[Gate],
        stations: &Stations,
        untouched: bool,
    ) -> Option<Vec<Point>> {
        let stop = |at: Point, gate: usize, open: bool| Stop {
            at,
            gate,
            open,
            cost: f64::INFINITY,
            previous: 0,
        };
        let stops = &mut self.stops;
        stops.clear();
        stops.push(Stop { cost: 0.0, ..stop(start, 0, true) });
        stops.extend(gates.iter().enumerate().filter_map(|(index, gate)| {
            let x = stations.refined[gate.station?];
            Some(stop(
                Point::new(x, gate.y),
                index,
                untouched || (gate.line.0 - TOLERANCE..=gate.line.1 + TOLERANCE).contains(&x),
            ))
        }));
        stops.push(stop(end, gates.len(), true));
        for from in 0..stops.len() {
            let Stop { at, mut gate, cost, .. } = stops[from];
            let mut cone = Cone::new(at);
            for (passed, to) in stops[from + 1..]
                .iter_mut()
                .take(MOST_PASSED)
                .take_while(|_| cost.is_finite())
                .enumerate()
            {
                cone.narrow(&gates[gate..to.gate]);
                gate = to.gate;
                if to.open
                    && (cone.sees(to.at) || untouched && passed == 0)
                    && cost + TURN + at.distance(to.at) < to.cost
                {
                    (to.cost, to.previous) = (cost + TURN + at.distance(to.at), from);
                }
                if cone.least > cone.most {
                    break;
                }
            }
        }
        let last = Some(stops.len() - 1).filter(|&last| stops[last].cost.is_finite())?;
        let way =
            std::iter::successors(Some(last), |&index| (index > 0).then(|| stops[index].previous));
        let mut polyline = simplify(way.map(|index| stops[index].at));
        polyline.reverse();
        Some(polyline)
    }
}
