//! Gathers the ends that may share a way into nets.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::model::structure::{Edge, End, Port, PortKey};
use crate::model::{Net, NetKind, PerEdge};

/// What the ends of one net have in common, besides their node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Common {
    Port(PortKey),
    Group(usize),
    Fan { trunk: u32, is_tail: bool },
}

pub(super) fn assign(edges: &mut PerEdge<Edge>, concentrate: bool) {
    if concentrate {
        assign_trunks(edges);
    }
    let mut sizes = FxHashMap::<Common, usize>::default();
    for fan in edges.iter().flat_map(fans).flatten() {
        *sizes.entry(fan).or_default() += 1;
    }
    let mut numbers = FxHashMap::default();
    for edge in edges {
        // An edge joins the larger of its two fans.
        let fans = fans(edge);
        let larger =
            fans.into_iter().flatten().filter(|fan| sizes[fan] > 1).max_by_key(|fan| sizes[fan]);
        for (end, fan) in [&mut edge.tail, &mut edge.head].into_iter().zip(fans) {
            end.net = written(end).or(fan.filter(|_| fan == larger)).map(|common| {
                let kind = match common {
                    Common::Port(_) => NetKind::Port,
                    Common::Group(_) => NetKind::Group,
                    Common::Fan { .. } => NetKind::Fan,
                };
                Net { number: number(&mut numbers, (end.node, common)), kind }
            });
        }
    }
}

/// Ends may merge where all that shows of them is equal. A label needs a line of its own.
fn assign_trunks(edges: &mut PerEdge<Edge>) {
    let mut numbers = FxHashMap::default();
    for edge in edges.iter_mut().filter(|edge| !edge.is_loop() && !edge.has_text()) {
        let line = edge.visible.then_some(edge.look);
        let (tail, head) = (edge.tail.arrow_look, edge.head.arrow_look);
        for (end, arrows) in [(&mut edge.tail, [tail, head]), (&mut edge.head, [head, tail])] {
            let key = (end.node, end.cluster, written(end), line, arrows);
            end.trunk = Some(number(&mut numbers, key));
        }
    }
}

/// The port or the group that the author gave an end, unless it stops at a cluster.
fn written(end: &End) -> Option<Common> {
    let port = (end.port != Port::default()).then(|| Common::Port(end.port.key()));
    port.or(end.shared.map(Common::Group)).filter(|_| end.cluster.is_none())
}

/// The fans that an edge could join at its tail and at its head.
fn fans(edge: &Edge) -> [Option<Common>; 2] {
    [(&edge.tail, true), (&edge.head, false)].map(|(end, is_tail)| {
        let trunk = end.trunk.filter(|_| edge.visible && written(end).is_none())?;
        Some(Common::Fan { trunk, is_tail })
    })
}

/// Numbers keys in the order in which they first come.
fn number<K: Hash + Eq>(numbers: &mut FxHashMap<K, u32>, key: K) -> u32 {
    let next = numbers.len() as u32;
    *numbers.entry(key).or_insert(next)
}
