//! Gathers the ends that may share a way into nets.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::{Point, Side};
use crate::model::options::{Engine, Options};
use crate::model::structure::{Edge, End, Node, Port, PortKey};
use crate::model::{Net, NetKind, PerEdge, PerNode};

/// What the ends of one net have in common, besides their node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Common {
    Port(PortKey),
    Group(usize),
    Fan { trunk: u32, is_tail: bool },
}

pub(super) fn assign(edges: &mut PerEdge<Edge>, nodes: &PerNode<Node>, options: &Options) {
    if options.concentrate {
        assign_trunks(edges);
    } else if options.engine == Engine::SketchOrtho {
        assign_sketched_trunks(edges, nodes);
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

/// Ends share a trunk where they look alike, and their given routes leave one point along one axis.
/// An edge without a route runs from centre to centre. It may join a trunk, but starts none.
fn assign_sketched_trunks(edges: &mut PerEdge<Edge>, nodes: &PerNode<Node>) {
    let (mut numbers, mut branches) = (FxHashMap::default(), FxHashSet::default());
    let mut edges: Vec<&mut Edge> = edges.iter_mut().filter(|edge| !edge.is_loop()).collect();
    edges.sort_by_key(|edge| edge.given.is_none());
    for edge in edges {
        let [tail, head] = [edge.tail.node, edge.head.node];
        let mut line = match &edge.given {
            Some(given) => given.route().flatten(),
            None => [tail, head].iter().filter_map(|&node| nodes[node].position).collect(),
        };
        let look = (edge.look, edge.tail.arrow_look, edge.head.arrow_look);
        for (end, far) in [(&mut edge.tail, head), (&mut edge.head, tail)] {
            let key = stem(&line).filter(|_| end.cluster.is_none()).map(|at| (end.node, at, look));
            if let Some(key) = key.filter(|key| edge.given.is_some() || numbers.contains_key(key)) {
                let trunk = number(&mut numbers, key);
                // Of edges that lie on each other all the way, only one would show.
                end.trunk = branches.insert((trunk, far)).then_some(trunk);
            }
            line.reverse();
        }
    }
}

/// The side by which a line leaves its node, and where along it to the point, unless it slants.
fn stem(line: &[Point]) -> Option<(Side, i64)> {
    let [tip, next, ..] = *line else { return None };
    let side = Side::towards(next - tip);
    let [from, to] = [tip, next].map(|point| point.get_coord(side.turned(1).axis()));
    ((to - from).abs() < 0.5).then_some((side, from.round() as i64))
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
