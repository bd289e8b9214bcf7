//! Gathers the ends that may share a way into nets.

use rustc_hash::FxHashMap;

use crate::model::structure::{Edge, End, Port, PortKey};
use crate::model::{ClusterId, Net, NetKind, NodeId, PerEdge};

/// What the ends of one net have in common, besides their node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bond {
    Port(PortKey),
    Group(usize),
    Fan { is_tail: bool, cluster: Option<ClusterId>, line: usize, arrows: [usize; 2] },
}

pub(super) fn assign(edges: &mut PerEdge<Edge>, concentrate: bool) {
    let mut sharers = FxHashMap::<(NodeId, Bond), usize>::default();
    if concentrate {
        for key in edges.iter().flat_map(fan_keys).flatten() {
            *sharers.entry(key).or_default() += 1;
        }
    }
    let mut numbers = FxHashMap::default();
    for edge in edges {
        // An edge joins the fan at that end which more edges share.
        let fans = fan_keys(edge).into_iter().flatten();
        let fan = fans.filter_map(|key| Some((key, *sharers.get(&key).filter(|&&n| n > 1)?)));
        let fan = fan.max_by_key(|&(_, sharers)| sharers).map(|(key, _)| key);
        for end in [&mut edge.tail, &mut edge.head] {
            let own_fan = || fan.filter(|key| key.0 == end.node).map(|key| key.1);
            end.net = written_bond(end).or_else(own_fan).map(|bond| {
                let next = numbers.len() as u32;
                let kind = match bond {
                    Bond::Port(_) => NetKind::Port,
                    Bond::Group(_) => NetKind::Group,
                    Bond::Fan { .. } => NetKind::Fan,
                };
                Net { number: *numbers.entry((end.node, bond)).or_insert(next), kind }
            });
        }
    }
}

fn written_bond(end: &End) -> Option<Bond> {
    let port = (end.port != Port::default()).then(|| Bond::Port(end.port.key()));
    port.or(end.shared.map(Bond::Group)).filter(|_| end.cluster.is_none())
}

/// The fans that an edge could join at its tail and at its head. A label needs a line of its own.
fn fan_keys(edge: &Edge) -> [Option<(NodeId, Bond)>; 2] {
    let has_text = edge.label.or(edge.xlabel).or(edge.tail.label).or(edge.head.label).is_some();
    let merges = edge.visible && !edge.is_loop() && !has_text;
    [(&edge.tail, true), (&edge.head, false)].map(|(end, is_tail)| {
        let arrows = [edge.tail.arrow_look, edge.head.arrow_look];
        let bond = Bond::Fan { is_tail, cluster: end.cluster, line: edge.look, arrows };
        (merges && written_bond(end).is_none()).then_some((end.node, bond))
    })
}
