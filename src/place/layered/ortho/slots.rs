//! Gives each step aside its slot between two layers (Sander 2003), and makes room for the slots.
//!
//! A bar is the step of one link, or of all links of a trunk. Bars start in an order in which those
//! that head the same way do not cross needlessly, and sifting improves on that. Where one link
//! comes down at the x at which another goes on, its bar must be the higher.

use std::collections::{BTreeMap, BTreeSet};

use super::STUB;
use super::wiring::{LOWER, Spot, UPPER, Wiring};
use crate::place::layered::y_coordinates::YCoordinates;
use crate::sort::SortByNumber;

/// Two legs on one line are worse than so many crossings.
const CLASH: i64 = 1000;
/// Sifting moves a bar by at most so many places.
const SIFTING_REACH: usize = 24;
/// The line that shows between a bend and an arrowhead.
const SHAFT: f64 = 6.0;

struct Bar {
    links: Vec<usize>,
    /// Where each link leads up from it, and down, from left to right.
    legs: [Vec<(f64, usize)>; 2],
    span: (f64, f64),
}

impl Bar {
    fn new(wiring: &Wiring, links: Vec<usize>) -> Self {
        let legs = [UPPER, LOWER].map(|end| {
            let mut legs: Vec<_> = links.iter().map(|&link| (wiring.xs(link)[end], link)).collect();
            legs.sort_by_number(|leg| leg.0);
            legs
        });
        let last = links.len() - 1;
        let span = (legs[0][0].0.min(legs[1][0].0), legs[0][last].0.max(legs[1][last].0));
        Self { links, legs, span }
    }

    fn legs_within(&self, end: usize, (low, high): (f64, f64)) -> i64 {
        let legs = &self.legs[end];
        let count = legs.partition_point(|it| it.0 < high) as i64;
        (count - legs.partition_point(|it| it.0 <= low) as i64).max(0)
    }

    /// What it costs to have this bar above another.
    fn cost_above(&self, lower: &Self, gap: f64) -> i64 {
        if self.span.1 + gap <= lower.span.0 || lower.span.1 + gap <= self.span.0 {
            return 0;
        }
        let (few, many, end) = match self.links.len() < lower.links.len() {
            true => (self, lower, LOWER),
            false => (lower, self, UPPER),
        };
        let near = |leg: &(f64, usize)| many.legs_within(1 - end, (leg.0 - gap, leg.0 + gap)) > 0;
        self.legs_within(LOWER, lower.span)
            + lower.legs_within(UPPER, self.span)
            + CLASH * i64::from(few.legs[end].iter().any(near))
    }
}

/// The bars below each layer, from the highest.
fn ordered_bars(wiring: &Wiring) -> Vec<Vec<Bar>> {
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (index, link) in wiring.links.iter().enumerate() {
        let (wire, layer) =
            (wiring.wire_of(index), wiring.hierarchy.vertices[link.vertices[UPPER]].layer);
        let shared = link.ports.into_iter().flatten().filter(|&it| wiring.ports[it].is_shared());
        let trunk = shared.max_by_key(|&port| wiring.ports[port].links.len());
        if wire.is_planned {
            let key = trunk.map(|port| (port, wire.edge.look)).ok_or(index);
            groups.entry((layer, key)).or_default().push(index);
        }
    }
    let mut gaps: Vec<Vec<Bar>> = (0..wiring.hierarchy.layers()).map(|_| Vec::new()).collect();
    for ((layer, _), links) in groups {
        gaps[layer].extend(Some(Bar::new(wiring, links)).filter(|bar| bar.span.0 < bar.span.1));
    }
    gaps.into_iter().map(|bars| order(bars, wiring.edge_gap())).collect()
}

fn order(mut bars: Vec<Bar>, gap: f64) -> Vec<Bar> {
    let heads_right = |bar: &Bar| bar.legs[UPPER][0].0 == bar.span.0;
    bars.sort_by_number(|bar| if heads_right(bar) { -bar.span.0 } else { bar.span.1 });
    bars.sort_by_key(heads_right);
    let sequence = by_precedence(&bars, gap);
    let mut bars: Vec<_> = bars.into_iter().map(Some).collect();
    let mut bars: Vec<Bar> = sequence.into_iter().filter_map(|index| bars[index].take()).collect();
    for _ in 0..2 {
        (0..bars.len()).for_each(|index| sift(&mut bars, index, gap));
    }
    bars
}

/// The pairs of a leg up and a leg down that are closer than `gap`, each as its bar and its link.
fn meetings(bars: &[Bar], gap: f64) -> Vec<[(usize, usize); 2]> {
    let [ups, downs] = [UPPER, LOWER].map(|end| {
        let numbered = bars.iter().enumerate();
        let legs =
            numbered.flat_map(|(index, bar)| bar.legs[end].iter().map(move |&it| (it, index)));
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

/// Moves a bar to the best place near its own.
fn sift(bars: &mut [Bar], index: usize, gap: f64) {
    let bar = &bars[index];
    let rise = |other: usize| bar.cost_above(&bars[other], gap) - bars[other].cost_above(bar, gap);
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
}

/// The legs that would run on one line, whichever bar is the higher.
pub(super) fn clashes(wiring: &Wiring) -> Vec<[Spot; 2]> {
    let gaps = ordered_bars(wiring);
    let meetings = gaps.iter().flat_map(|bars| meetings(bars, wiring.edge_gap()));
    let clashes = meetings.filter(|[up, down]| up.0 > down.0).map(|[(_, up), (_, down)]| {
        let spots = [wiring.spot(up, UPPER), wiring.spot(down, LOWER)];
        // If they coincide, the one that arrives gives way towards where it comes from.
        if wiring.step(down) > 0.0 { [spots[1], spots[0]] } else { spots }
    });
    clashes.collect()
}

/// For each bar, the first slot below all earlier bars that it overlaps, and how many slots there
/// are among the bars that it is linked to by overlaps.
fn stack(bars: &[Bar], gap: f64) -> Vec<(usize, usize)> {
    let range = |bar: &Bar| [bar.span.0, bar.span.1 + gap].map(|x| (x * 16.0) as i64);
    // From each x on, the first free slot.
    let mut skyline = BTreeMap::from([(i64::MIN, 0)]);
    let mut slots = Vec::with_capacity(bars.len());
    for [low, high] in bars.iter().map(range) {
        let at = |x: i64| skyline.range(..=x).next_back().map_or(0, |(_, &slot)| slot);
        let (mut slot, beyond) = (at(low), at(high));
        while let Some((&x, &taken)) = skyline.range(low..high).next() {
            slot = slot.max(taken);
            skyline.remove(&x);
        }
        skyline.extend([(low, slot + 1), (high, beyond)]);
        slots.push((slot, 0));
    }
    let mut by_start: Vec<usize> = (0..bars.len()).collect();
    by_start.sort_by_key(|&bar| range(&bars[bar])[0]);
    let (mut first, mut reach, mut count) = (0, i64::MIN, 0);
    for (place, &bar) in by_start.iter().enumerate() {
        (reach, count) = (reach.max(range(&bars[bar])[1]), count.max(slots[bar].0 + 1));
        if by_start.get(place + 1).is_none_or(|&next| range(&bars[next])[0] >= reach) {
            by_start[first..=place].iter().for_each(|&bar| slots[bar].1 = count);
            (first, count) = (place + 1, 0);
        }
    }
    slots
}

/// Moves the layers apart as far as their slots need, and returns the y at which each link steps.
pub(super) fn assign(wiring: &Wiring, ys: &mut YCoordinates) -> Vec<f64> {
    let (hierarchy, gap) = (wiring.hierarchy, wiring.edge_gap());
    let gaps = ordered_bars(wiring);
    let stacks: Vec<_> = gaps.iter().map(|bars| stack(bars, gap)).collect();
    let reaches = reaches(wiring, ys);
    let lack = |layer: usize| {
        let last = stacks[layer].iter().map(|&(slot, _)| slot).max()?;
        let needed = reaches[layer][UPPER] + gap * last as f64 + reaches[layer + 1][LOWER];
        Some(needed - (ys.bands[layer + 1].centre - ys.bands[layer].centre))
    };
    let mut lacks: Vec<f64> =
        (0..hierarchy.layers()).map(|layer| lack(layer).unwrap_or(0.0).max(0.0)).collect();
    if wiring.structure.options.equal_ranks {
        let halves = hierarchy.half_ranks.windows(2).map(|pair| (pair[1] - pair[0]) as f64);
        let most = lacks.iter().zip(halves.clone()).map(|(lack, halves)| lack / halves);
        let most = most.fold(0.0, f64::max);
        lacks = halves.map(|halves| most * halves).collect();
    }
    ys.widen_gaps(hierarchy, &lacks);

    let middle = |layer: usize| ys.bands[layer].bottom.midpoint(ys.bands[layer + 1].top);
    let layers = wiring.links.iter().map(|link| hierarchy.vertices[link.vertices[UPPER]].layer);
    let mut levels: Vec<f64> = layers.map(middle).collect();
    for (layer, (bars, slots)) in gaps.iter().zip(stacks).enumerate() {
        for (bar, (slot, count)) in bars.iter().zip(slots) {
            let top = ys.bands[layer].centre + reaches[layer][UPPER];
            let bottom = ys.bands[layer + 1].centre - reaches[layer + 1][LOWER];
            let pitch = ((bottom - top) / (count - 1).max(1) as f64).min(2.0 * gap);
            let y = top.midpoint(bottom) + pitch * (slot as f64 - (count - 1) as f64 / 2.0);
            bar.links.iter().for_each(|&link| levels[link] = y);
        }
    }
    levels
}

/// For each layer and end, how far from its centre the bars of links with such an end there stay.
fn reaches(wiring: &Wiring, ys: &YCoordinates) -> Vec<[f64; 2]> {
    let bands = ys.bands.iter().map(|band| [band.bottom - band.centre, band.centre - band.top]);
    let mut reaches: Vec<_> = bands.map(|band| band.map(|it| it + wiring.edge_gap())).collect();
    for wire in wiring.wires.iter().filter(|wire| wire.is_planned) {
        for end in [UPPER, LOWER] {
            let (node, stub) = (wire.node(end), STUB.max(wire.ends[end].arrow_length + SHAFT));
            let reach = &mut reaches[wiring.hierarchy.vertices[node].layer][end];
            *reach = reach.max(wiring.size(node).height / 2.0 + stub);
        }
    }
    reaches
}
