//! Gives each step aside its slot between two layers (Sander 2003), and makes room for the slots.
//!
//! A bar is the step of one link, or of all links of a trunk. Bars start in an order in which those
//! that head the same way do not cross needlessly, and sifting improves on that. Where one link
//! comes down at the x at which another goes on, its bar must be the higher.

use std::collections::{BTreeMap, BTreeSet};

use super::STUB;
use super::ports::Port;
use super::wiring::{LOWER, Spot, UPPER, Wiring};
use crate::parallel;
use crate::place::layered::hierarchy::Role;
use crate::place::layered::y_coordinates::{Band, YCoordinates};
use crate::solve::Buckets;
use crate::sort::SortByNumber;

/// What a crossing costs, and two legs on one line: while they can still be moved apart, and in the end.
const CROSSING: i64 = 2;
const MENDABLE_CLASH: i64 = 1;
const CLASH: i64 = 2000;
/// Sifting moves a bar by at most so many places.
const SIFTING_REACH: usize = 24;
/// The line that shows between a bend and an arrowhead.
const SHAFT: f64 = 6.0;

/// The x at which a link leads up from its bar or down, and the link.
type Leg = (f64, usize);

struct Bar {
    /// Those that lead up and then those that lead down, each from left to right.
    legs: Vec<Leg>,
    span: (f64, f64),
    /// The x of its two legs, if it has a single link, as most have.
    lone: Option<[f64; 2]>,
}

impl Bar {
    fn new(wiring: &Wiring, links: impl Iterator<Item = usize> + Clone) -> Self {
        let at = |end| links.clone().map(move |link| (wiring.at(wiring.spot(link, end)), link));
        let mut legs: Vec<Leg> = at(UPPER).chain(at(LOWER)).collect();
        let count = legs.len() / 2;
        legs.chunks_mut(count).for_each(|legs| legs.sort_by_number(|leg| leg.0));
        let span = (legs[0].0.min(legs[count].0), legs[count - 1].0.max(legs[2 * count - 1].0));
        Self { lone: (count == 1).then(|| [legs[0].0, legs[1].0]), legs, span }
    }

    fn legs(&self, end: usize) -> &[Leg] {
        let count = self.legs.len() / 2;
        &self.legs[end * count..][..count]
    }

    fn links(&self) -> impl Iterator<Item = usize> {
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
        if other.lone.is_some() {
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
        let (Some([_, down]), Some([up, _])) = (self.lone, lower.lone) else {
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
fn with_ordered_bars<R: Send>(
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

/// Bars that are linked by overlaps, each with its slot.
#[derive(Default)]
struct Stack(Vec<(usize, usize)>);

impl Stack {
    fn last_slot(&self) -> usize {
        self.0.iter().map(|&(_, slot)| slot).max().unwrap_or(0)
    }

    /// The least distances from the first slot to the centres of the two `bands` around it.
    fn room(&self, wiring: &Wiring, bars: &[Bar], bands: &[Band]) -> [f64; 2] {
        let bands = [bands[0].bottom - bands[0].centre, bands[1].centre - bands[1].top];
        [UPPER, LOWER].map(|end| {
            let needs = self.0.iter().map(|&(bar, slot)| {
                let stubs = bars[bar].links().map(|link| stub(wiring, link, end));
                let own = stubs.fold(bands[end] + wiring.edge_gap(), f64::max);
                own + [-1.0, 1.0][end] * wiring.edge_gap() * slot as f64
            });
            needs.fold(0.0, f64::max)
        })
    }
}

/// Gives each bar the first slot below all earlier bars that it overlaps.
fn stack(bars: &[Bar], gap: f64) -> Vec<Stack> {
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
        slots.push(slot);
    }
    let mut by_start: Vec<usize> = (0..bars.len()).collect();
    by_start.sort_by_key(|&bar| range(&bars[bar])[0]);
    let (mut stacks, mut reach) = (Vec::new(), i64::MIN);
    for bar in by_start {
        let [low, high] = range(&bars[bar]);
        stacks.extend((low >= reach).then(Stack::default));
        stacks.last_mut().into_iter().for_each(|stack| stack.0.push((bar, slots[bar])));
        reach = reach.max(high);
    }
    stacks
}

/// Moves the layers apart as far as their slots need, and returns the y at which each link steps.
pub(super) fn assign(wiring: &Wiring, ys: &mut YCoordinates) -> Vec<f64> {
    let (hierarchy, gap) = (wiring.hierarchy, wiring.edge_gap());
    let (stacks, gaps): (Vec<_>, Vec<_>) =
        with_ordered_bars(wiring, CLASH, |bars| (stack(&bars, gap), bars)).into_iter().unzip();
    let reaches = reaches(wiring, ys);
    let lack = |layer: usize| {
        let needed =
            stacks[layer].iter().map(|stack| stack.room(wiring, &gaps[layer], &ys.bands[layer..]));
        let needed = needed.map(|[above, below]| above + below).reduce(f64::max)?;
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
    for (layer, (bars, stacks)) in gaps.iter().zip(stacks).enumerate() {
        for stack in stacks {
            let (bands, last) = (&ys.bands[layer..], stack.last_slot() as f64);
            // All stacks are centred alike, unless one needs the room that its own bars can spare.
            let top = bands[0].centre + reaches[layer][UPPER];
            let bottom = bands[1].centre - reaches[layer + 1][LOWER];
            let pitch = ((bottom - top) / last.max(1.0)).clamp(gap, 2.0 * gap);
            let [above, below] = stack.room(wiring, bars, bands);
            let first = top.midpoint(bottom) - pitch * last / 2.0;
            let first = first.max(bands[0].centre + above).min(bands[1].centre - below);
            for (bar, slot) in stack.0 {
                bars[bar].links().for_each(|link| levels[link] = first + pitch * slot as f64);
            }
        }
    }
    levels
}

/// For each layer and end, how far from its centre the bars of links with such an end there stay.
fn reaches(wiring: &Wiring, ys: &YCoordinates) -> Vec<[f64; 2]> {
    let bands = ys.bands.iter().map(|band| [band.bottom - band.centre, band.centre - band.top]);
    let mut reaches: Vec<_> = bands.map(|band| band.map(|it| it + wiring.edge_gap())).collect();
    for (index, link) in wiring.links.iter().enumerate() {
        for end in [UPPER, LOWER] {
            let reach = &mut reaches[wiring.hierarchy.vertices[link.vertices[end]].layer][end];
            *reach = reach.max(stub(wiring, index, end));
        }
    }
    reaches
}

/// From the centre of a node to the first bend of a link that ends on its face.
fn stub(wiring: &Wiring, link: usize, end: usize) -> f64 {
    let port = wiring.links[link].ports[end].map(|port| &wiring.ports[port]);
    port.filter(|port| port.hand().is_none()).map_or(0.0, |port| {
        let written = wiring.wire_of(link).ends[end];
        let label =
            written.label.map_or(0.0, |size| wiring.frame.size(size).height + SHAFT + SHAFT / 2.0);
        wiring.size(port.node).height / 2.0 + STUB.max(written.arrow_length + SHAFT).max(label)
    })
}
