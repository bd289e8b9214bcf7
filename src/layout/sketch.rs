//! Tidying never adds a crossing or a bend to a sketch that was orthogonal already.

use crate::check::metrics::Metrics;
use crate::geometry::Rect;
use crate::model::structure::Structure;
use crate::model::{Layout, Routing};
use crate::{place, route};

/// The first that is no worse than such a sketch: its `tidied` drawing, its own shape evened out,
/// or the sketch itself.
pub(super) fn no_worse_than_sketch(structure: &Structure, tidied: Routing) -> Routing {
    let Some([nudged, kept]) = place::orthogonal_sketch(structure) else { return tidied };
    let measure = |routing: &Routing| {
        let finished = route::finish(structure, routing.clone());
        Metrics::of(structure, &Layout::new(finished, Rect::ZERO, Rect::ZERO))
    };
    let kept = route::route(structure, kept);
    let limit = measure(&kept);
    let is_no_worse = |routing: &Routing| {
        let Metrics { crossings, bends, .. } = measure(routing);
        crossings <= limit.crossings && bends <= limit.bends
    };
    let evened = || Some(route::route(structure, nudged)).filter(is_no_worse);
    Some(tidied).filter(is_no_worse).or_else(evened).unwrap_or(kept)
}
