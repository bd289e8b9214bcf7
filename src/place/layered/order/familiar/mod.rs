//! The order that an author knows from `dot`: that of the plain heuristic of Gansner et al. (1993),
//! section 3, on the graph as `dot` sees it.
//!
//! A cluster first takes part as one vertex on each rank. Clusters are then opened one by one and
//! ordered inside, and a last run orders all vertices within their clusters. The paper leaves ties
//! and starts open; here they are settled as `dot`'s drawings show.

mod graph;
mod median;

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use self::graph::{Graph, MOST_VERTICES};
use self::median::Heuristic;
use super::count::Counter;
use super::problem::{Arrangement, CROSSING, DOWN, Problem, UP};
use super::start::Starts;
use crate::model::ClusterId;
use crate::model::structure::Structure;
use crate::place::layered::depth_first::DepthFirst;
use crate::place::layered::frame::Frame;
use crate::place::layered::hierarchy::Hierarchy;
use crate::solve::Buckets;

/// The sweeps from each of the two starts, and those from the better one.
const FIRST_SWEEPS: usize = 4;
const SWEEPS: usize = 24;
/// With so many vertices, and so many crossings in the written order, no order looks familiar.
const TANGLE: (usize, i64) = (300, 2_000);

/// The vertices of each rank, from left to right.
type Rows = Vec<Vec<usize>>;

/// `None` for a component so large or tangled that nobody has arranged it.
pub(super) fn arrangement<'a>(
    structure: &Structure,
    hierarchy: &Hierarchy,
    problem: &Problem,
    starts: &Starts,
    written: impl Fn() -> &'a Arrangement,
) -> Option<Arrangement> {
    if is_tangle(problem, written) {
        return None;
    }
    let mut graph = Graph::new(structure, hierarchy, problem)?;
    let mirrored = Frame::new(structure.options.flow).is_sideways();
    let mut best: Option<Heuristic> = None;
    for towards in [DOWN, UP] {
        if best.as_ref().is_none_or(|best| best.crossings > 0) {
            let mut heuristic = Heuristic::new(&graph, &start(&graph, None, towards), mirrored);
            heuristic.begin();
            heuristic.improve(FIRST_SWEEPS);
            best = best.filter(|best| best.crossings < heuristic.crossings).or(Some(heuristic));
        }
    }
    let mut rows = best?.finish(SWEEPS);
    let clusters = graph.clusters();
    for &cluster in &clusters {
        graph.open(cluster);
        let inside = start(&graph, Some(cluster), DOWN);
        for (row, inside) in rows.iter_mut().zip(inside).filter(|(_, inside)| !inside.is_empty()) {
            let at = row.iter().position(|&vertex| graph.stands_for(vertex) == Some(cluster))?;
            row.splice(at..=at, inside);
        }
        let mut heuristic = Heuristic::new(&graph, &rows, mirrored).within(&graph, cluster);
        heuristic.begin();
        rows = heuristic.finish(SWEEPS);
    }
    if !clusters.is_empty() {
        rows = Heuristic::new(&graph, &rows, mirrored).finish(SWEEPS);
    }
    Some(starts.by_keys(graph.keys(problem, &rows)))
}

fn is_tangle<'a>(problem: &Problem, written: impl Fn() -> &'a Arrangement) -> bool {
    let crossings = || Counter::default().cost(problem, written()) / CROSSING;
    problem.len() > MOST_VERTICES || problem.len() > TANGLE.0 && crossings() > TANGLE.1
}

/// What lies directly in a cluster, or in none, as a breadth-first search `towards` one side finds it.
fn start(graph: &Graph, scope: Option<ClusterId>, towards: usize) -> Rows {
    let count = graph.vertices.len();
    let inside = |vertex: usize| graph.vertices[vertex].cluster == scope;
    let segments = graph.segments().map(|segment| (segment.upper, segment.lower));
    let down: Vec<_> = segments.filter(|&(upper, lower)| inside(upper) && inside(lower)).collect();
    let turned = |&(a, b): &(usize, usize)| (b, a);
    let next =
        [Buckets::new(count, down.iter().map(turned)), Buckets::new(count, down.iter().copied())];
    let flat: Vec<_> = graph.flat_edges().filter(|&(a, b)| inside(a) && inside(b)).collect();
    let links = [&down, &flat]
        .into_iter()
        .flat_map(|links| links.iter().copied().chain(links.iter().map(turned)));
    let members = (0..count).map(|vertex| graph.shown(vertex)).filter(|&vertex| inside(vertex));
    let roots = DepthFirst::from_roots(count, &Buckets::new(count, links), members).preorder;

    let (mut rows, mut seen) = (vec![Vec::new(); graph.ranks], FxHashSet::default());
    for root in roots.into_iter().filter(|&root| next[1 - towards][root].is_empty()) {
        let mut queue = VecDeque::from([root]);
        while let Some(first) = queue.pop_front() {
            // A cluster takes its place on all its ranks at once.
            for vertex in graph.whole(first).filter(|&vertex| seen.insert(vertex)) {
                rows[graph.vertices[vertex].rank].push(vertex);
                queue.extend(&next[towards][vertex]);
            }
        }
    }
    rows
}
