//! Shares out the slack that the shortest drawing leaves: the middle of a Z goes to the middle of
//! its channel, a label to the middle of its segment, and a title to where `labeljust` wants it.

use super::frame::{Frame, Rail};
use super::terms::{Gap, Terms};
use crate::route::ortho::plane::{Coord, Span};
use crate::solve::Buckets;

/// Neighbours in a channel settle against each other, a little in each round.
const ROUNDS: usize = 12;

/// Rails that move together, and how far they would like to. None is the middle of their room.
struct Float {
    rails: Vec<Rail>,
    wanted: Option<Coord>,
}

pub(super) fn share_slack(frame: &mut Frame, terms: &Terms) {
    let dim = terms.dim;
    let mut floats = free_segments(frame, terms);
    let rounds = if floats.is_empty() { 0 } else { ROUNDS };
    let segments = floats.len();
    floats.extend(frame.tags.iter().filter_map(|tag| {
        let rails = tag.rails[dim];
        let wanted = tag.wanted_middle(frame, dim)? - frame.span(dim, rails).middle();
        Some(Float { rails: rails.to_vec(), wanted: Some(wanted) })
    }));
    if floats.is_empty() {
        return;
    }
    let ends =
        terms.gaps.iter().flat_map(|gap| [(gap.low as Rail, *gap), (gap.high as Rail, *gap)]);
    let gaps = Buckets::new(terms.now.len(), ends);
    let at = &mut frame.at[dim];
    let settling = floats[..segments].iter().cycle().take(rounds * segments);
    for float in settling.chain(&floats[segments..]) {
        let room = room(&float.rails, &gaps, at);
        let shift = room.nearest(float.wanted.unwrap_or(room.middle()));
        float.rails.iter().for_each(|&rail| at[rail] += shift);
    }
}

/// The segments whose moving changes no length, each with its labels.
fn free_segments(frame: &Frame, terms: &Terms) -> Vec<Float> {
    let mut is_free: Vec<Option<bool>> = vec![None; terms.now.len()];
    for wire in &frame.wires {
        for index in wire.segments().filter(|&index| wire.dim(index) == terms.dim) {
            *is_free[wire.stops[index]].get_or_insert(true) &= frame.is_jog(wire, index);
        }
    }
    let free = (0..is_free.len()).filter(|&rail| is_free[rail] == Some(true));
    let mut floats: Vec<Float> =
        free.map(|rail| Float { rails: vec![rail], wanted: None }).collect();
    for tag in &frame.tags {
        if let Some(rail) = tag.beside(terms.dim)
            && let Ok(found) = floats.binary_search_by_key(&rail, |float| float.rails[0])
        {
            floats[found].rails.extend(tag.rails[terms.dim]);
        }
    }
    floats.sort_by_cached_key(|float| frame.at[terms.dim][float.rails[0]]);
    floats
}

/// How far some rails can move together, down and up.
fn room(rails: &[Rail], gaps: &Buckets<Gap>, at: &[Coord]) -> Span {
    let (mut down, mut up): (Option<Coord>, Option<Coord>) = (None, None);
    for gap in rails.iter().flat_map(|&rail| &gaps[rail]) {
        let (low, high) = (gap.low as Rail, gap.high as Rail);
        let limit = match (rails.contains(&low), rails.contains(&high)) {
            (true, false) => &mut up,
            (false, true) => &mut down,
            _ => continue,
        };
        let slack = (at[high] - at[low] - gap.least).max(0);
        *limit = Some(limit.map_or(slack, |limit| limit.min(slack)));
    }
    Span { low: -down.unwrap_or(0), high: up.unwrap_or(0) }
}
