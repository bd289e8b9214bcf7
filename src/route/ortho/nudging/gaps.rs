//! The constraint graph: a gap between every two things that face each other.
//!
//! A sweep keeps what was seen last at each height, so there are only linearly many gaps.
//! The paper sweeps once. Here a second sweep, in which things have a halo, keeps corners apart,
//! and a third keeps nodes apart whatever runs between them.

use std::collections::BTreeMap;

use super::Stage;
use super::docks::Docks;
use super::frame::{Frame, Rail, rails_of};
use super::terms::{Terms, Weight};
use super::wishes::node_gap;
use crate::route::ortho::plane::{Coord, Dim, POINT, Span, fixed};
use crate::route::ortho::wire::{Dock, HEAD, TAIL};

/// The price of each unit of the drawing's width or height.
const EXTENT: Weight = 12;
/// Between a label and anything but its own edge.
const LABEL_GAP: Coord = 5 * POINT;
/// By how much the extents of two segments overlap if they only meet at a jog.
const AT_BEND: Coord = 2;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Node,
    /// Of a cluster with this margin.
    Border(Coord),
    Segment(Load),
    Tag,
}

/// What the segments on one rail have in common.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Load {
    /// The trunks that they all belong to, and the docks at which their wires all end.
    trunks: [Option<usize>; 2],
    docks: [Option<Dock>; 2],
    /// The docks at which the rail is a port, and how close other ports there may come.
    pitches: [Option<(Dock, Coord)>; 2],
}

#[derive(Debug, Clone, Copy)]
struct Item {
    kind: Kind,
    rails: [Rail; 2],
    /// In the other dimension, without its high end.
    extent: Span,
    /// Whether the low and the high end have a halo. A segment's has none where it meets a node.
    halo: [bool; 2],
}

impl Item {
    /// Whether two rails' segments would overlap if they became one, and have no right to.
    fn clashes_with(&self, other: &Self) -> bool {
        let (Kind::Segment(these), Kind::Segment(those)) = (self.kind, other.kind) else {
            return false;
        };
        self.extent.overlap(other.extent).length() > AT_BEND
            && common(these.trunks, those.trunks) == [None; 2]
    }
}

fn common<T: Copy + PartialEq>(these: [Option<T>; 2], those: [Option<T>; 2]) -> [Option<T>; 2] {
    these.map(|this| this.filter(|_| those.contains(&this)))
}

pub(super) fn add(frame: &Frame, docks: &Docks, stage: Stage, terms: &mut Terms) {
    let on_rail = segments(frame, docks);
    let mut items: Vec<Item> = on_rail.iter().flatten().copied().collect();
    add_boxes(frame, docks.dim, &mut items);
    items.sort_by_cached_key(|item| (frame.span(docks.dim, item.rails).middle(), item.rails[0]));
    let mut separate = |a: &Item, b: &Item| {
        let add = if a.clashes_with(b) { Terms::keep_apart } else { Terms::infer };
        add(terms, a.rails[1], b.rails[0], gap(frame, docks, a, b));
    };
    // Between two trunks, a wire's own jogs can hide them from each other and then go flat.
    for wire in &frame.wires {
        let [one, other] = [TAIL, HEAD].map(|end| {
            let mut nearest = [1, 2].into_iter().map(|steps| wire.inward(end, steps));
            on_rail[wire.stops[nearest.find(|&index| wire.dim(index) == docks.dim)?]]
        });
        if let Some((one, other)) = one.zip(other).filter(|(a, b)| a.clashes_with(b)) {
            // The gap that is against their present order is ignored.
            separate(&one, &other);
            separate(&other, &one);
        }
    }
    let outermost = sweep(&items, |item| Some(item.extent), &mut separate);
    if stage != Stage::First {
        let reach = (frame.site.gap / 2).min(LABEL_GAP) - POINT / 16;
        let with_halo = |item: &Item| {
            let [below, above] = item.halo.map(|has| Coord::from(has) * reach);
            Some(Span::between(item.extent.low - below, item.extent.high + above))
        };
        sweep(&items, with_halo, &mut separate);
    }
    if frame.is_full() {
        let reach = (node_gap(frame) / 2 - POINT / 16).max(0);
        let nodes = |item: &Item| (item.kind == Kind::Node).then(|| item.extent.widened(reach));
        sweep(&items, nodes, &mut separate);
        squeeze(outermost, terms);
    }
}

/// Puts walls around the drawing, and pulls them together.
fn squeeze([first, last]: [Vec<Rail>; 2], terms: &mut Terms) {
    let spans = terms.now.iter().map(|&at| Span::around(at, POINT));
    let Some(all) = spans.reduce(Span::union) else {
        return;
    };
    let [low, high] = [all.low, all.high].map(|at| terms.add_rail(at));
    first.into_iter().for_each(|rail| terms.keep_apart(low, rail, 0));
    last.into_iter().for_each(|rail| terms.keep_apart(rail, high, 0));
    terms.pull(low, high, 0, EXTENT);
}

fn gap(frame: &Frame, docks: &Docks, a: &Item, b: &Item) -> Coord {
    let edge_gap = frame.site.gap;
    match (a.kind, b.kind) {
        (Kind::Tag, _) | (_, Kind::Tag) => LABEL_GAP,
        (Kind::Node, Kind::Node) => node_gap(frame),
        (Kind::Node, Kind::Segment(_)) => docks.clearances[a.rails[1]],
        (Kind::Segment(_), Kind::Node) => docks.clearances[b.rails[0]],
        (Kind::Segment(these), Kind::Segment(those)) => {
            let pitch = |load: Load, dock: Dock| {
                Some(load.pitches.into_iter().flatten().find(|pitch| pitch.0 == dock)?.1)
            };
            let docks = these.pitches.into_iter().flatten().map(|(dock, _)| dock);
            let shared =
                docks.filter_map(|dock| Some(pitch(these, dock)?.max(pitch(those, dock)?)));
            shared.min().unwrap_or(edge_gap)
        }
        (Kind::Border(_), Kind::Segment(_)) => docks.clearances[a.rails[1]],
        (Kind::Segment(_), Kind::Border(_)) => docks.clearances[b.rails[0]],
        (Kind::Border(margin), _) | (_, Kind::Border(margin)) => margin.max(edge_gap),
    }
}

/// Nodes, the borders of clusters, and tags.
fn add_boxes(frame: &Frame, dim: Dim, items: &mut Vec<Item>) {
    let structure = frame.site.structure;
    for body in 0..frame.site.bodies.len() {
        let (rails, extent) = (rails_of(body), frame.span(1 - dim, rails_of(body)));
        match frame.site.cluster_of(body) {
            None => items.push(Item { kind: Kind::Node, rails, extent, halo: [true; 2] }),
            Some(cluster) => items.extend(rails.map(|rail| Item {
                kind: Kind::Border(fixed(structure.clusters[cluster].margin)),
                rails: [rail; 2],
                extent: extent.widened(1),
                halo: [false; 2],
            })),
        }
    }
    items.extend(frame.tags.iter().map(|tag| Item {
        kind: Kind::Tag,
        rails: tag.rails[dim],
        extent: frame.span(1 - dim, tag.rails[1 - dim]),
        halo: [false; 2],
    }));
}

/// For each rail, the item of its segments. It includes their bends, but not their borders.
fn segments(frame: &Frame, docks: &Docks) -> Vec<Option<Item>> {
    let dim = docks.dim;
    let borders = 2 * frame.site.bodies.len();
    let mut on_rail: Vec<Option<Item>> = vec![None; frame.at[dim].len()];
    for wire in &frame.wires {
        let load = Load {
            trunks: frame.site.terminals[wire.edge].each_ref().map(|end| end.trunk),
            docks: wire.docks.map(Some),
            pitches: [None; 2],
        };
        for index in wire.segments().filter(|&index| wire.dim(index) == dim) {
            let (rail, [low, high]) = (wire.stops[index], frame.ends(wire, index));
            let bends = [low >= borders, high >= borders];
            let extent = Span {
                low: frame.at[1 - dim][low] - Coord::from(bends[0]),
                high: frame.at[1 - dim][high] + Coord::from(bends[1]),
            };
            let item = on_rail[rail].get_or_insert(Item {
                kind: Kind::Segment(load),
                rails: [rail; 2],
                extent,
                halo: bends,
            });
            if let Kind::Segment(all) = &mut item.kind {
                (all.trunks, all.docks) =
                    (common(all.trunks, load.trunks), common(all.docks, load.docks));
            }
            item.halo = [item.halo[0] && bends[0], item.halo[1] && bends[1]];
            item.extent = item.extent.union(extent);
        }
    }
    for side in docks.sides() {
        let pitch = side[1..].iter().map(|port| port.room_below).min();
        for port in side {
            if let (Some(Item { kind: Kind::Segment(load), .. }), Some(pitch)) =
                (&mut on_rail[port.rail], pitch)
            {
                // A wire that does not end here has no part in the crowd.
                let least =
                    if load.docks.contains(&Some(port.dock)) { 0 } else { frame.site.gap / 3 };
                load.pitches[usize::from(load.pitches[0].is_some())] =
                    Some((port.dock, pitch.max(least)));
            }
        }
    }
    on_rail
}

/// Calls `meet` for each item and those before it that it sees. Returns the low rails of the
/// items that see none before them, and the high rails of those that none sees.
fn sweep(
    items: &[Item],
    extent: impl Fn(&Item) -> Option<Span>,
    meet: &mut impl FnMut(&Item, &Item),
) -> [Vec<Rail>; 2] {
    // From each key up to the next, the item seen last.
    let mut skyline: BTreeMap<Coord, Option<usize>> = BTreeMap::from([(Coord::MIN, None)]);
    let (mut first, mut is_last) = (Vec::new(), vec![true; items.len()]);
    let mut hidden = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let Some(Span { low, high }) = extent(item).filter(|span| span.length() > 0) else {
            continue;
        };
        let (mut beyond, mut sees_any) = (None, false);
        for (&start, &seen) in skyline.range(..=high).rev() {
            beyond.get_or_insert(seen);
            if let Some(seen) = seen.filter(|_| start < high) {
                meet(&items[seen], item);
                (is_last[seen], sees_any) = (false, true);
            }
            if start <= low {
                break;
            } else if start < high {
                hidden.push(start);
            }
        }
        for start in hidden.drain(..) {
            skyline.remove(&start);
        }
        skyline.insert(low, Some(index));
        skyline.insert(high, beyond.flatten());
        if !sees_any {
            first.push(item.rails[0]);
        }
    }
    let last = items.iter().zip(is_last).filter(|&(_, is_last)| is_last);
    [first, last.map(|(item, _)| item.rails[1]).collect()]
}
