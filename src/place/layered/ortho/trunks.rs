//! Gathers ends into trunks: those of a fork, and those for which a face has no room.
//!
//! The wires of a trunk look alike and lead to different nodes, and no wire is in two. So one can
//! tell which tail leads to which head.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::forks::{Fork, sole_wires};
use super::wiring::{LOWER, UPPER, Wiring};
use crate::model::{Net, NetKind};

/// All that shows of a wire: its line, its direction and its arrowheads.
type Look = (usize, bool, [usize; 2]);

/// Also merges the edges out of a node of which most lead to children of its own.
pub(super) fn merge_forks(wiring: &mut Wiring, forks: &[Fork]) {
    let sole = sole_wires(wiring);
    let outwards = (0..wiring.faces.len()).filter(|&node| !wiring.is_diamond(node));
    let mut faces: Vec<_> = outwards.map(|node| (node, UPPER)).collect();
    faces.extend(forks.iter().map(|fork| (fork.node, fork.end)));
    for (node, end) in faces {
        for run in runs(wiring, node, end) {
            let wires = run.iter().map(|&port| wiring.links[wiring.ports[port].links[0]].wire);
            let own = wires.filter(|&wire| sole[wire][end] && !wiring.wires[wire].path.reversed);
            let own = own.count();
            if own > 1 && 2 * own > run.len() {
                merge(wiring, &run);
            }
        }
    }
}

/// Merges on each face that has more than `spare` ports too many. Returns whether it did.
pub(super) fn merge_crowded(wiring: &mut Wiring, spare: usize) -> bool {
    let excess = |wiring: &Wiring, (node, end): (usize, usize)| {
        let spare = if wiring.is_diamond(node) { 0 } else { spare };
        wiring.on_face(node, end).count().saturating_sub(wiring.capacity(node) + spare)
    };
    let faces = (0..wiring.faces.len()).flat_map(|node| [(node, UPPER), (node, LOWER)]);
    let mut faces: Vec<_> = faces.filter(|&face| excess(wiring, face) > 0).collect();
    faces.sort_by_cached_key(|&face| Reverse(excess(wiring, face)));
    let mut changed = false;
    for (node, end) in faces {
        // Neighbours merge without a crossing, so others do only if that is not enough.
        for run in runs(wiring, node, end) {
            changed |= merge(wiring, &run);
        }
        if excess(wiring, (node, end)) > 0 {
            let mut alike = BTreeMap::<Look, Vec<usize>>::new();
            for port in wiring.on_face(node, end) {
                look(wiring, port).inspect(|&look| alike.entry(look).or_default().push(port));
            }
            alike.values().for_each(|ports| changed |= merge(wiring, ports));
        }
    }
    changed
}

/// `None` if the port may not merge.
fn look(wiring: &Wiring, port: usize) -> Option<Look> {
    let port = &wiring.ports[port];
    let wire = wiring.wire_of(port.links[0]);
    let written = wire.ends[port.end];
    let is_free = written.net.is_none() && written.label.is_none();
    (wiring.structure.options.allows_trunks && is_free && !wiring.has_trunk(wire, 1 - port.end))
        .then(|| (wire.edge.look, wire.path.reversed, wire.ends.map(|end| end.arrow_look)))
}

/// The runs of neighbouring ports on a face that may merge.
fn runs(wiring: &Wiring, node: usize, end: usize) -> Vec<Vec<usize>> {
    let ports: Vec<usize> = wiring.on_face(node, end).collect();
    let alike =
        |&a: &usize, &b: &usize| look(wiring, a).is_some_and(|it| Some(it) == look(wiring, b));
    ports.chunk_by(alike).filter(|run| run.len() > 1).map(<[usize]>::to_vec).collect()
}

/// Parallel wires would become one line, so they keep their ports. Returns whether any merged.
fn merge(wiring: &mut Wiring, ports: &[usize]) -> bool {
    let (node, end) = (wiring.ports[ports[0]].node, wiring.ports[ports[0]].end);
    let mut reached = FxHashSet::default();
    let mut is_new = |&port: &usize| {
        let mut links = wiring.ports[port].links.iter();
        links.all(|&link| reached.insert(wiring.wire_of(link).node(1 - end)))
    };
    let ports: Vec<usize> = ports.iter().copied().filter(|port| is_new(port)).collect();
    if ports.len() < 2 {
        return false;
    }
    let trunk = ports[ports.len() / 2];
    let mut links = Vec::new();
    ports.iter().for_each(|&port| links.append(&mut wiring.ports[port].links));
    links.iter().for_each(|&link| wiring.links[link].ports[end] = Some(trunk));
    // The author's nets are numbered from 0, with at most one for each end.
    let number = (2 * wiring.structure.edges.len() + trunk) as u32;
    wiring.ports[trunk].net = Some(Net { number, kind: NetKind::Fan });
    wiring.ports[trunk].links = links;
    wiring.faces[node][end].retain(|&port| !wiring.ports[port].links.is_empty());
    true
}
