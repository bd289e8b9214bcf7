//! Gathers ends into trunks: those of a fork, and those for which a face has no room.
//!
//! The wires of a trunk look alike and part before their other ends, and no wire is in two. So one
//! can tell which tail leads to which head.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::forks::{Fork, sole_wires};
use super::ports::Port;
use super::wiring::{LOWER, Link, UPPER, Wiring};
use crate::geometry::Side;
use crate::model::{Net, NetKind};

/// A face and its flanks take so many edges with one on each.
const FEW: usize = 3;
/// A face with this many times the ports that it has room for is a heap.
const HEAP: usize = 2;

/// All that shows of a wire: its line, its direction and its arrowheads.
type Look = (usize, bool, [usize; 2]);

/// Merges the edges of forks, and runs of edges of which most lead to children of their tail alone.
pub(super) fn merge_forks(wiring: &mut Wiring, forks: &[Fork]) {
    let sole = sole_wires(wiring);
    // Flanks serve a few edges that come together better, unless the graph is a tree that way round.
    let is_inward_tree =
        wiring.structure.options.flow == Side::North || sole.iter().all(|sole| sole[LOWER]);
    for fork in forks.iter().filter(|fork| fork.node < wiring.faces.len()).collect::<Vec<_>>() {
        if fork.end == UPPER || fork.links.len() > FEW || is_inward_tree {
            for run in runs(wiring, (fork.node, fork.end), |_| true) {
                if !is_spanned(wiring, &run) {
                    merge(wiring, &run);
                }
            }
        }
    }
    for node in 0..wiring.faces.len() {
        for run in runs(wiring, (node, UPPER), |link| !link.is_crossed) {
            let wires = run.iter().map(|&port| wiring.links[wiring.ports[port].links[0]].wire);
            let own = wires.filter(|&wire| sole[wire][UPPER] && !wiring.wires[wire].path.reversed);
            let own = own.count();
            if own >= FEW
                && 2 * own > run.len()
                && !wiring.is_diamond(node)
                && !is_spanned(wiring, &run)
            {
                merge(wiring, &run);
            }
        }
    }
}

/// Whether a node is so wide that the links of a run can all be straight.
fn is_spanned(wiring: &Wiring, run: &[usize]) -> bool {
    let [first, last] = [0, run.len() - 1].map(|index| &wiring.ports[run[index]]);
    let far = |port: &Port| wiring.xs(port.links[0])[1 - port.end];
    far(last) - far(first) <= 2.0 * wiring.face_reach(first.node)
}

/// Merges on each face that has too many ports, if `counts_flanks` even with its flanks full.
/// Returns whether it did.
pub(super) fn merge_crowded(wiring: &mut Wiring, counts_flanks: bool) -> bool {
    let excess = |wiring: &Wiring, (node, end): (usize, usize)| {
        let spare = if counts_flanks { wiring.room_on_flanks(node) } else { 0 };
        wiring.on_face(node, end).count().saturating_sub(wiring.capacity(node) + spare)
    };
    let faces = (0..wiring.faces.len()).flat_map(|node| [(node, UPPER), (node, LOWER)]);
    let mut faces: Vec<_> = faces.filter(|&face| excess(wiring, face) > 0).collect();
    faces.sort_by_cached_key(|&face| Reverse(excess(wiring, face)));
    let mut changed = false;
    for face @ (node, end) in faces {
        // Trunks that cross each other do so more often than their edges would, so they come last.
        for takes_crossed in [false, true] {
            if excess(wiring, face) > 0 {
                for run in runs(wiring, face, |link| takes_crossed || !link.is_crossed) {
                    changed |= merge(wiring, &run);
                }
            }
        }
        // Edges that are no neighbours cross those between them, which only a heap is worth.
        if wiring.on_face(node, end).count() > HEAP * (wiring.capacity(node) + 2) {
            let mut alike = BTreeMap::<Look, Vec<usize>>::new();
            for port in wiring.on_face(node, end) {
                look(wiring, port).inspect(|&look| alike.entry(look).or_default().push(port));
            }
            for ports in alike.values() {
                for run in without_parallels(wiring, ports) {
                    changed |= merge(wiring, &run);
                }
            }
        }
    }
    changed
}

/// `None` if the port may not merge.
fn look(wiring: &Wiring, port: usize) -> Option<Look> {
    let port = &wiring.ports[port];
    let wire = wiring.wire_of(port.links[0]);
    let written = wire.ends[port.end];
    let is_free = written.net.is_none() && written.label.is_none() && !wire.has_unlike_twin;
    (wiring.structure.options.allows_trunks && is_free && !wiring.has_trunk(wire, 1 - port.end))
        .then(|| (wire.edge.look, wire.path.reversed, wire.ends.map(|end| end.arrow_look)))
}

/// The runs of neighbouring ports on a face that may merge, among those with `suitable` links.
fn runs(
    wiring: &Wiring,
    (node, end): (usize, usize),
    suitable: impl Fn(&Link) -> bool,
) -> Vec<Vec<usize>> {
    let ports: Vec<usize> = wiring.on_face(node, end).collect();
    let kind = |port: usize| {
        look(wiring, port).filter(|_| suitable(&wiring.links[wiring.ports[port].links[0]]))
    };
    let alike = ports.chunk_by(|&a, &b| kind(a).is_some() && kind(a) == kind(b));
    alike.filter(|run| run.len() > 1).flat_map(|run| without_parallels(wiring, run)).collect()
}

/// Cuts a run wherever a wire leads to the same node as one before it, since both would become one
/// line. A label keeps them apart.
fn without_parallels(wiring: &Wiring, ports: &[usize]) -> Vec<Vec<usize>> {
    let (mut runs, mut run, mut reached) = (Vec::new(), Vec::new(), FxHashSet::default());
    for &index in ports {
        let port = &wiring.ports[index];
        let wires = port.links.iter().map(|&link| wiring.wire_of(link));
        let goals =
            wires.filter(|wire| wire.edge.label.is_none()).map(|wire| wire.node(1 - port.end));
        if goals.clone().any(|goal| reached.contains(&goal)) {
            runs.push(std::mem::take(&mut run));
            reached.clear();
        }
        reached.extend(goals);
        run.push(index);
    }
    runs.push(run);
    runs
}

/// Returns whether there was more than one port.
fn merge(wiring: &mut Wiring, ports: &[usize]) -> bool {
    let (node, end) = (wiring.ports[ports[0]].node, wiring.ports[ports[0]].end);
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
