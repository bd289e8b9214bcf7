//! Finds what is nearly in line, and asks the next program to put it in line or clearly apart.

use super::bars;
use super::ports::Seat;
use super::program::Clearance;
use super::wiring::{Course, LOWER, Spot, UPPER, Wire, Wiring};

/// A shorter step aside looks like a slip.
const LEAST_STEP: f64 = 9.0;
/// A dummy node or a label is worth moving this far to save a step. Tuned on the docs.
const NEAR: f64 = 60.0;

pub(super) fn least_step(wiring: &Wiring) -> f64 {
    wiring.edge_gap().max(LEAST_STEP)
}

/// Returns whether it asks for anything new.
pub(super) fn mend(wiring: &mut Wiring, clearances: &mut Vec<Clearance>) -> bool {
    let (least, known) = (least_step(wiring), clearances.len());
    let mut changed = false;
    for index in 0..wiring.links.len() {
        let step = wiring.step(index).abs();
        let link = &wiring.links[index];
        let has_dummy = link.vertices.iter().any(|&vertex| vertex >= wiring.faces.len());
        let is_near = step < if has_dummy && link.fork.is_none() { NEAR } else { least };
        let course = match wiring.links[index].course {
            Course::Short if is_near || can_slide_straight(wiring, index) => Course::Straight,
            Course::Straight if step > 0.0 => Course::Stepped,
            course => course,
        };
        let link = &mut wiring.links[index];
        changed |= std::mem::replace(&mut link.course, course) != course && step > 0.0;
        if course == Course::Stepped && link.weight <= 1.0 {
            link.alignment = None;
        }
    }
    // Nodes are parted only once their links have had their say.
    for wire in wiring.wires.iter().filter(|wire| !changed && is_askew(wiring, wire)) {
        let nodes = [UPPER, LOWER].map(|end| Spot::from(wire.node(end)));
        Clearance::add(wiring, nodes, LEAST_STEP, clearances);
    }
    for legs in bars::clashes(wiring) {
        Clearance::add(wiring, legs, wiring.edge_gap(), clearances);
    }
    changed || clearances.len() > known
}

/// Whether a wire joins the middles of nodes that are nearly in line.
pub(super) fn is_askew(wiring: &Wiring, wire: &Wire) -> bool {
    let off = (wiring.x[wire.node(UPPER)] - wiring.x[wire.node(LOWER)]).abs();
    let is_free = wire.ends.iter().all(|end| end.candidates.is_empty());
    wire.edge.visible && is_free && off > 1.0 && off < LEAST_STEP
}

/// Whether a free port of the link can reach the x of its other end.
fn can_slide_straight(wiring: &Wiring, link: usize) -> bool {
    let ports = wiring.links[link].ports.map(|port| port.map(|port| &wiring.ports[port]));
    let xs = wiring.xs(link);
    let [upper, lower] = [UPPER, LOWER].map(|end| match ports[end] {
        Some(port) if !port.is_named && !port.is_shared() => match port.seat {
            Seat::Face { range, .. } => {
                (wiring.x[port.node] + range.0, wiring.x[port.node] + range.1)
            }
            _ => (xs[end], xs[end]),
        },
        _ => (xs[end], xs[end]),
    });
    upper.0 <= lower.1 && lower.0 <= upper.1
}
