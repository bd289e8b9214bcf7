//! Orders the steps aside between two layers, from the highest to the lowest (Sander 2003).
//!
//! A bar is the step of one link, or of all links of a trunk. Bars start in an order in which those
//! that head the same way do not cross needlessly, and sifting improves on that. Where one link
//! comes down at the x at which another goes on, its bar must be the higher.

use std::collections::BTreeSet;

use super::ports::Port;
use super::wiring::{LOWER, Spot, UPPER, Wiring};
use crate::parallel;
use crate::place::layered::hierarchy::Role;
use crate::solve::Buckets;
use crate::sort::SortByNumber;

/// What a crossing costs, and two legs on one line: while they can still be moved apart, and in the end.
const CROSSING: i64 = 2;
const MENDABLE_CLASH: i64 = 1;
pub(super) const CLASH: i64 = 2000;
/// Sifting moves a bar by at most so many places.
const SIFTING_REACH: usize = 24;

/// The x at which a link leads up from its bar or down, and the link.
type Leg = (f64, usize);

pub(super) struct Bar {
    /// Those that lead up and then those that lead down, each from left to right.
    legs: Vec<Leg>,
    pub span: (f64, f64),
}

impl Bar {
    fn new(wiring: &Wiring, links: impl Iterator<Item = usize> + Clone) -> Self {
        let at = |end| links.clone().map(move |link| (wiring.at(wiring.spot(link, end)), link));
        let mut legs: Vec<Leg> = at(UPPER).chain(at(LOWER)).collect();
        let count = legs.len() / 2;
        legs.chunks_mut(count).for_each(|legs| legs.sort_by_number(|leg| leg.0));
        let span = (legs[0].0.min(legs[count].0), legs[count - 1].0.max(legs[2 * count - 1].0));
        Self { legs, span }
    }

    fn legs(&self, end: usize) -> &[Leg] {
        let count = self.legs.len() / 2;
        &self.legs[end * count..][..count]
    }

    pub(super) fn links(&self) -> impl Iterator<Item = usize> {
        self.legs(UPPER).iter().map(|&(_, link)| link)
    }

    /// Whether no leg at one end lies to the right of a leg at the other.
    fn lies_left(&self, end: usize) -> bool {
        self.legs(end).last().is_some_and(|last| last.0 <= self.legs(1 - end)[0].0)
    }

    fn legs_within(&self, end: usize, (low, high): (f64, f64)) -> i64 {
        let legs = self.legs(end);
        let count = legs.partition_point(|it| it.0 < high) as i64;
        (count - legs.partition_point(|it| it.0 <= low) as i64).max(0)
    }

    /// How many pairs of links cross if this bar's legs at one end pass the other's level.
    fn crossings_of_legs(&self, end: usize, other: &Self) -> i64 {
        if let [_] = other.legs(UPPER) {
            return self.legs_within(end, other.span);
        }
        let passing = |&(x, _): &(f64, usize)| {
            let [ups, downs] = [UPPER, LOWER].map(|end| other.legs_within(end, (f64::MIN, x)));
            (ups - downs).abs()
        };
        self.legs(end).iter().map(passing).sum()
    }

    /// What it costs to have this bar above another.
    #[inline]
    fn cost_above(&self, lower: &Self, gap: f64, clash: i64) -> i64 {
        // Most bars have a single link, and so two legs.
        let (&[_, (down, _)], &[(up, _), _]) = (&self.legs[..], &lower.legs[..]) else {
            return self.cost_of_trunks_above(lower, gap, clash);
        };
        let within = |x: f64, (low, high): (f64, f64)| i64::from((low < x) & (x < high));
        CROSSING * (within(down, lower.span) + within(up, self.span))
            + clash * within(down, (up - gap, up + gap))
    }

    /// The same for any number of links.
    fn cost_of_trunks_above(&self, lower: &Self, gap: f64, clash: i64) -> i64 {
        if self.span.1 + gap <= lower.span.0 || lower.span.1 + gap <= self.span.0 {
            return 0;
        }
        let (few, many, end) = match self.legs.len() < lower.legs.len() {
            true => (self, lower, LOWER),
            false => (lower, self, UPPER),
        };
        let near = |leg: &Leg| many.legs_within(1 - end, (leg.0 - gap, leg.0 + gap)) > 0;
        CROSSING * (self.crossings_of_legs(LOWER, lower) + lower.crossings_of_legs(UPPER, self))
            + clash * i64::from(few.legs(end).iter().any(near))
    }
}

/// Links that differ in look share a bar only if they take different arms of it.
fn has_one_bar(wiring: &Wiring, port: &Port) -> bool {
    [-1.0, 1.0].into_iter().all(|way| {
        let arm = port.links.iter().filter(|&&link| way * wiring.step(link) > 0.0);
        let mut looks = arm.map(|&link| wiring.wire_of(link).edge.look);
        looks.next().is_none_or(|first| looks.all(|look| look == first))
    })
}

/// What `read` makes of the bars below each layer, which it gets from the highest on.
pub(super) fn with_ordered_bars<R: Send>(
    wiring: &Wiring,
    clash: i64,
    read: impl Fn(Vec<Bar>) -> R + Sync + Send,
) -> Vec<R> {
    let hierarchy = wiring.hierarchy;
    let one_bar: Vec<bool> = wiring.ports.iter().map(|port| has_one_bar(wiring, port)).collect();
    let layers = wiring.links.iter().map(|link| hierarchy.vertices[link.vertices[UPPER]].layer);
    let links = Buckets::new(hierarchy.layers(), layers.zip(0..));
    parallel::map(hierarchy.is_large(), 0..hierarchy.layers(), |layer| {
        read(order(bars(wiring, &links[layer], &one_bar), wiring.edge_gap(), clash))
    })
}

/// The bars of the links below one layer. `one_bar` has [`has_one_bar`] for each port.
fn bars(wiring: &Wiring, links: &[usize], one_bar: &[bool]) -> Vec<Bar> {
    let keyed = links.iter().filter_map(|&index| {
        let (link, wire) = (&wiring.links[index], wiring.wire_of(index));
        let shared = link.ports.into_iter().flatten().filter(|&it| wiring.ports[it].is_shared());
        let trunk = shared.max_by_key(|&port| wiring.ports[port].links.len());
        let joint = [UPPER, LOWER].into_iter().find(|&end| {
            wire.ends[end].net.is_some()
                && wiring.hierarchy.vertices[link.vertices[end]].role == Role::Trunk
        });
        let key = match (trunk, joint) {
            _ if !wire.is_planned => return None,
            (Some(port), _) => {
                let look = (!one_bar[port]).then_some(wire.edge.look);
                Ok((wiring.port_variable(port), None, look))
            }
            (_, Some(end)) => Ok((link.vertices[end], wire.ends[end].net, None)),
            _ if wiring.step(index) == 0.0 => return None,
            _ => Err(index),
        };
        Some((key, index))
    });
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort();
    let bars =
        keyed.chunk_by(|a, b| a.0 == b.0).map(|bar| Bar::new(wiring, bar.iter().map(|it| it.1)));
    bars.filter(|bar| bar.span.0 < bar.span.1).collect()
}

fn order(mut bars: Vec<Bar>, gap: f64, clash: i64) -> Vec<Bar> {
    let heads_right = |bar: &Bar| bar.lies_left(UPPER);
    bars.sort_by_number(|bar| if heads_right(bar) { -bar.span.0 } else { bar.span.1 });
    // Others pass below a bar that gathers from both sides, and above one that spreads both ways.
    bars.sort_by_key(|bar| match (heads_right(bar), bar.lies_left(LOWER)) {
        (false, true) => 1,
        (true, _) => 2,
        _ if bar.legs(UPPER)[0].0 == bar.span.0 => 0,
        _ => 3,
    });
    let sequence = by_precedence(&bars, gap);
    let mut bars: Vec<_> = bars.into_iter().map(Some).collect();
    let mut bars: Vec<Bar> = sequence.into_iter().filter_map(|index| bars[index].take()).collect();
    for _ in 0..2 {
        let moved = (0..bars.len()).filter(|&index| sift(&mut bars, index, gap, clash));
        if moved.count() == 0 {
            break;
        }
    }
    bars
}

/// The pairs of a leg up and a leg down that are closer than `gap`, each as its bar and its link.
fn meetings(bars: &[Bar], gap: f64) -> Vec<[(usize, usize); 2]> {
    let [ups, downs] = [UPPER, LOWER].map(|end| {
        let numbered = bars.iter().enumerate();
        let legs =
            numbered.flat_map(|(index, bar)| bar.legs(end).iter().map(move |&it| (it, index)));
        let mut legs: Vec<_> = legs.collect();
        legs.dedup_by_key(|((x, _), bar)| (*x, *bar));
        legs.sort_by_number(|((x, _), _)| *x);
        legs
    });
    let near = ups.iter().flat_map(|&((x, link), bar)| {
        let first = downs.partition_point(|down| down.0.0 <= x - gap);
        let near = downs[first..].iter().take(SIFTING_REACH).take_while(move |it| it.0.0 < x + gap);
        near.filter(move |down| down.1 != bar).map(move |down| [(bar, link), (down.1, down.0.1)])
    });
    near.collect()
}

/// The given order, but that a bar waits for those that must be higher. Cycles break at their first.
fn by_precedence(bars: &[Bar], gap: f64) -> Vec<usize> {
    let (mut waits, mut lower) = (vec![0; bars.len()], vec![Vec::new(); bars.len()]);
    for [(first, _), (second, _)] in meetings(bars, gap) {
        lower[first].push(second);
        waits[second] += 1;
    }
    let mut left: BTreeSet<_> = (0..bars.len()).map(|bar| (waits[bar] > 0, bar)).collect();
    let mut sequence = Vec::new();
    while let Some((_, bar)) = left.pop_first() {
        sequence.push(bar);
        for &next in &lower[bar] {
            waits[next] -= 1;
            if waits[next] == 0 && left.remove(&(true, next)) {
                left.insert((false, next));
            }
        }
    }
    sequence
}

/// Moves a bar to the best place near its own. Returns whether that is another.
fn sift(bars: &mut [Bar], index: usize, gap: f64, clash: i64) -> bool {
    let bar = &bars[index];
    let rise = |other: usize| {
        bar.cost_above(&bars[other], gap, clash) - bars[other].cost_above(bar, gap, clash)
    };
    let (mut best, mut sums) = ((0, index), [0, 0]);
    for distance in 1..=SIFTING_REACH {
        let places =
            [index.checked_sub(distance), Some(index + distance).filter(|&it| it < bars.len())];
        for (way, place) in places.into_iter().enumerate() {
            let Some(place) = place else { continue };
            sums[way] += [1, -1][way] * rise(place);
            if sums[way] < best.0 {
                best = (sums[way], place);
            }
        }
    }
    match best.1 {
        place if place < index => bars[place..=index].rotate_right(1),
        place => bars[index..=place].rotate_left(1),
    }
    best.1 != index
}

/// The legs that would run on one line, unless their bars took an order with more crossings.
pub(super) fn clashes(wiring: &Wiring) -> Vec<[Spot; 2]> {
    let gaps = with_ordered_bars(wiring, MENDABLE_CLASH, |bars| meetings(&bars, wiring.edge_gap()));
    let meetings = gaps.into_iter().flatten();
    let clashes = meetings.filter(|[up, down]| up.0 > down.0).map(|[(_, up), (_, down)]| {
        let spots = [wiring.spot(up, UPPER), wiring.spot(down, LOWER)];
        // If they coincide, the one that arrives gives way towards where it comes from.
        if wiring.step(down) > 0.0 { [spots[1], spots[0]] } else { spots }
    });
    clashes.collect()
}
