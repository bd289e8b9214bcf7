//! Loops that name no two distinct ports.
//!
//! As in the paper, a loop takes neighbouring ports on the least used side. It starts a hair wide
//! and a hair high, beyond the other ports, so it crosses nothing; nudging gives it its size.
//! A loop that names one port twice leaves and returns along one stem.

use rustc_hash::FxHashMap;

use super::plane::{Coord, HAIR, STEP, border, dim_of, sign_of};
use super::site::Site;
use super::wire::{Dock, HEAD, TAIL, Wire};
use crate::geometry::Side;

/// Whether an edge is such a loop. Others are routed like any edge.
pub(super) fn is_plain(site: &Site, edge: usize) -> bool {
    let [tail, head] = &site.terminals[edge];
    let has_two_ports = !tail.pins.is_empty() && !head.pins.is_empty() && tail.pins != head.pins;
    tail.body == head.body && !has_two_ports
}

#[derive(Default)]
struct Berth {
    ports: usize,
    last_port: Option<Coord>,
    loops: usize,
}

/// Adds a wire for each of `edges`. Loops on one side nest.
pub(super) fn add(site: &Site, edges: &[usize], wires: &mut Vec<Wire>) {
    let mut berths: FxHashMap<usize, [Berth; 4]> = FxHashMap::default();
    for &edge in edges {
        berths.entry(site.terminals[edge][TAIL].body).or_default();
    }
    for wire in wires.iter() {
        for (end, dock) in wire.docks.into_iter().enumerate() {
            if let Some(sides) = berths.get_mut(&dock.body) {
                let berth = &mut sides[dock.side as usize];
                berth.ports += 1;
                let has_room = wire.port(end) + site.gap < site.frontage(dock.body, dock.side).high;
                berth.last_port = berth.last_port.max(has_room.then(|| wire.port(end)));
            }
        }
    }
    for &edge in edges {
        let body = site.terminals[edge][TAIL].body;
        let sides = berths.entry(body).or_default();
        let pins = site.terminals[edge].iter().flat_map(|end| &end.pins);
        let named: Vec<Side> = pins.map(|pin| pin.side).collect();
        let allowed = Side::ALL.into_iter().filter(|side| named.is_empty() || named.contains(side));
        let side = allowed.min_by_key(|&side| {
            let berth = &sides[side as usize];
            // The sides across the flow are those that other edges need least.
            let in_flow = side.axis() == site.structure.options.flow.axis();
            (berth.ports + 2 * berth.loops, in_flow, sign_of(side) < 0)
        });
        let side = side.unwrap_or(Side::East);
        let berth = &mut sides[side as usize];
        berth.loops += 1;
        wires.push(wire(site, edge, Dock { body, side }, berth));
    }
}

fn wire(site: &Site, edge: usize, dock: Dock, berth: &Berth) -> Wire {
    let block = site.bodies[dock.body];
    let (base, size) = (border(block, dock.side), berth.loops as Coord * HAIR);
    let far = base + sign_of(dock.side) * size;
    let pins = site.terminals[edge].each_ref().map(|end| end.pin_on(dock.side));
    let stops = if let Some(pin) = pins[TAIL].or(pins[HEAD]) {
        let at = site.place_of(dock.body, pin);
        let beside = if pin.offset > 0 { at - size } else { at + STEP / 4 + size };
        let near = far - sign_of(dock.side) * HAIR / 2;
        match pins.map(|pin| pin.is_some()) {
            [true, true] => vec![base, at, far, beside, near, at, base],
            [true, false] => vec![base, at, far, beside, base],
            _ => vec![base, beside, far, at, base],
        }
    } else {
        let middle = block[1 - dim_of(dock.side)].middle();
        let at = berth.last_port.unwrap_or(middle) + STEP / 2;
        vec![base, at + size, far, at - size, base]
    };
    Wire { edge, docks: [dock; 2], stops }
}
