//! Forks: a parent with children that are its alone, over whose middle it stands.

use super::jogs::least_step;
use super::program::rounded;
use super::wiring::{LOWER, UPPER, Wiring};
use crate::place::layered::hierarchy::Role;

/// The outer children of an odd fork are set equally far out if they differ by less than this factor.
const NEARLY_EVEN: f64 = 1.4;

pub(super) struct Fork {
    /// The parent, or the vertex up to which its edges share a trunk.
    pub node: usize,
    /// The end of its links that is at the parent.
    pub end: usize,
    /// From left to right.
    pub links: Vec<usize>,
    /// The author gave some of them more weight, which then decides where the parent stands.
    pub is_steered: bool,
    /// Two vertices that should stand equally far to the left and the right, and how far.
    pub balance: Option<([usize; 2], f64)>,
}

impl Fork {
    pub(super) fn is_lopsided(&self, wiring: &Wiring) -> bool {
        let x = &wiring.x;
        self.balance.is_some_and(|([left, right], _)| {
            (x[left].midpoint(x[right]) - x[self.node]).abs() > 1.0
        })
    }

    /// The link that runs straight on.
    pub(super) fn middle(&self) -> Option<usize> {
        (self.links.len() % 2 == 1).then(|| self.links[self.links.len() / 2])
    }
}

/// For each wire and end, whether it is the only way to or from the node at its other end.
pub(super) fn sole_wires(wiring: &Wiring) -> Vec<[bool; 2]> {
    let mut degrees = vec![[0; 2]; wiring.faces.len()];
    for edge in wiring.structure.edges.iter().filter(|edge| !edge.is_loop()) {
        degrees[edge.head.node.index()][0] += 1;
        degrees[edge.tail.node.index()][1] += 1;
    }
    let sole = wiring.wires.iter().map(|wire| {
        [LOWER, UPPER].map(|far| degrees[wire.node(far)][usize::from(wire.is_tail(far))] == 1)
    });
    sole.collect()
}

/// Edges may fork on their way out or on their way in. Two that come in are a fork only if they
/// come equally far; otherwise one is a main line, and the other joins it.
pub(super) fn find(wiring: &mut Wiring) -> Vec<Fork> {
    let (sole, depths) = (sole_wires(wiring), super::alignment::chain_lengths(wiring, LOWER));
    let mut forks = Vec::new();
    for (node, end) in (0..wiring.faces.len()).flat_map(|node| [(node, UPPER), (node, LOWER)]) {
        let node = parting(wiring, node, end);
        let fan = wiring.fans[end][node].iter().copied();
        let links: Vec<usize> = fan.filter(|&link| !wiring.wire_of(link).path.reversed).collect();
        let depth = |link: usize| depths[wiring.wire_of(link).node(UPPER)].1;
        let is_fork = match links[..] {
            [] | [_] => false,
            [_, _] | [_, _, _] if end == UPPER => {
                node >= wiring.faces.len() || !wiring.is_diamond(node)
            }
            [one, other] => depth(one) == depth(other),
            _ => true,
        };
        if is_fork && links.iter().all(|&link| sole[wiring.links[link].wire][end]) {
            let weight = |link: usize| wiring.links[link].weight;
            let is_steered = links.iter().any(|&link| weight(link) != weight(links[0]));
            links.iter().for_each(|&link| wiring.links[link].fork = Some(end));
            forks.push(Fork { node, end, links, is_steered, balance: None });
        }
    }
    forks
}

/// The last vertex that all links of a node's face share: the node, or the end of their trunk.
fn parting(wiring: &Wiring, mut vertex: usize, end: usize) -> usize {
    let far = |&link: &usize| wiring.links[link].vertices[1 - end];
    loop {
        let fan = &wiring.fans[end][vertex];
        let is_shared = |&next: &usize| {
            wiring.hierarchy.vertices[next].role == Role::Trunk
                && fan.iter().all(|link| far(link) == next)
                && wiring.fans[end][next].len() == fan.len()
        };
        match fan.first().map(far).filter(is_shared) {
            Some(next) => vertex = next,
            None => return vertex,
        }
    }
}

/// A middle is no difference of two variables, so a program cannot ask for it. This aims each
/// parent at the middle that its children have now. Returns whether any aim is new.
pub(super) fn centre(wiring: &Wiring, forks: &mut [Fork]) -> bool {
    let mut changed = false;
    for fork in forks.iter_mut().filter(|fork| !fork.is_steered) {
        let child = |index: usize| wiring.links[fork.links[index]].vertices[1 - fork.end];
        let (last, x) = (fork.links.len() - 1, &wiring.x);
        let [outer, inner] = [[0, last], [last / 2, last.div_ceil(2)]].map(|pair| pair.map(child));
        let balance = if inner[0] == inner[1] {
            let [left, right] = [x[inner[0]] - x[outer[0]], x[outer[1]] - x[inner[0]]];
            let is_nearly_even = last == 2 && left.max(right) < NEARLY_EVEN * left.min(right);
            let kept = fork.balance.map(|(_, reach)| reach).filter(|_| is_nearly_even);
            kept.or(is_nearly_even.then_some(left.max(right))).map(|reach| (outer, reach))
        } else {
            let (middle, room) = (x[outer[0]].midpoint(x[outer[1]]), least_step(wiring));
            let is_clear = x[inner[0]] + room <= middle && middle <= x[inner[1]] - room;
            let [left, right] = if is_clear { outer } else { inner };
            Some(([left, right], rounded((x[right] - x[left]) / 2.0 + 0.01)))
        };
        changed |= std::mem::replace(&mut fork.balance, balance) != balance;
    }
    changed
}
