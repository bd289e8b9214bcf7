//! Gives each bar its slot between two layers (Sander 2003), and makes room for the slots.

use std::collections::BTreeMap;

use super::STUB;
use super::bars::{Bar, CLASH, with_ordered_bars};
use super::wiring::{LOWER, UPPER, Wiring};
use crate::place::layered::y_coordinates::{Band, YCoordinates};

/// The line that shows between a bend and an arrowhead.
const SHAFT: f64 = 6.0;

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
