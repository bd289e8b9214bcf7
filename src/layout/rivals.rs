//! The best of several whole drawings, where an engine cannot foresee its crossings.
//!
//! `grid` and `partition` take every edge to run straight or as an L. That is far off for edges
//! that must go round clusters or reach a port, so only routing tells which placement is best.

use crate::check::metrics::Metrics;
use crate::geometry::Rect;
use crate::model::options::{EdgeStyle, Engine, Keep};
use crate::model::structure::Structure;
use crate::model::{Layout, Routing};
use crate::{parallel, place, route};

const MOST_RIVALS: usize = 4;
/// All rivals together may have this many nodes and edges, counted for the whole graph.
const TOTAL_SIZE: f64 = 2000.0;

/// The `first` drawing of a part, or one from another seed that has fewer crossings.
pub(super) fn least_crossed(part: &Structure, whole_size: usize, first: Routing) -> Routing {
    let options = &part.options;
    let count = ((TOTAL_SIZE * options.effort) as usize / whole_size).min(MOST_RIVALS);
    if count == 0 || !is_hard_to_foresee(part) {
        return first;
    }
    let scored = |routing: Routing| {
        let finished = route::finish(part, routing.clone());
        let metrics = Metrics::of(part, &Layout::new(finished, Rect::ZERO, Rect::ZERO));
        ((metrics.crossings, routing.fallbacks.len(), metrics.bends), routing)
    };
    let first = scored(first);
    if first.0.0 == 0 {
        return first.1;
    }
    let rivals = parallel::map(true, 1..=count as u64, |number| {
        let mut rival = part.clone();
        rival.options.seed = options.seed.wrapping_add(number << 32);
        let draw = || scored(route::route(&rival, place::place(&rival, whole_size)));
        (!options.progress.is_cancelled()).then(draw)
    });
    let better = |a, b| std::cmp::min_by_key(a, b, |(score, _): &(_, Routing)| *score);
    rivals.into_iter().flatten().fold(first, better).1
}

fn is_hard_to_foresee(part: &Structure) -> bool {
    let options = &part.options;
    let mut ends = part.edges.iter().flat_map(|edge| [&edge.tail, &edge.head]);
    matches!(options.engine, Engine::Grid | Engine::Partition)
        && options.keep == Keep::Nothing
        && options.edge_style == EdgeStyle::Ortho
        && (!part.clusters.is_empty() || ends.any(|end| !end.candidates.is_empty()))
}
