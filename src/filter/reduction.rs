//! `tred`: the transitive reduction.
//!
//! For each node in turn, a depth-first search finds the heads of its edges that a longer path
//! reaches too. The search enters no node that comes, in topological order, after all the heads
//! that are still in question, nor one that lies deeper than all heads. So it stays near its root
//! where edges are short or soon found to be implied; within one large strongly connected component
//! it can take time quadratic in that.

use petgraph::algo::kosaraju_scc;

use super::{arcs, remove_edges, search_order};
use crate::graph::Graph;
use crate::solve::Buckets;

/// What [`reduce_transitively`] did. Edges are given by the names of their ends.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reduction {
    /// The edges that are gone.
    pub removed: Vec<[String; 2]>,
    /// An edge on a cycle, if there is one. Other reductions are then possible.
    pub on_cycle: Option<[String; 2]>,
}

/// Removes the edges that a longer path implies, and all but the first of parallel edges.
pub fn reduce_transitively(graph: &mut Graph) -> Reduction {
    let order = search_order(graph);
    let mut search = Search::new(graph, &order);
    for root in 0..graph.nodes.len() {
        search.reduce_edges_of(root);
    }
    let Search { ranks, is_removed, .. } = search;
    let ends = |edge: usize| [graph.edges[edge].tail, graph.edges[edge].head];
    let names = |edge: &usize| ends(*edge).map(|node| graph.nodes[node].name.text.to_string());
    let closes_cycle = |edge: &&usize| {
        let [tail, head] = ends(**edge);
        tail > head && ranks[tail] == ranks[head]
    };
    let reduction = Reduction {
        removed: order.iter().filter(|&&edge| is_removed[edge]).map(names).collect(),
        on_cycle: order.iter().find(closes_cycle).map(names),
    };
    remove_edges(graph, &is_removed);
    reduction
}

/// What the search from one root knows of a node.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// The root of that search. The marks of any other are stale.
    root: usize,
    is_entered: bool,
    is_on_path: bool,
    /// It is the head of an edge from the root, and no longer path to it is known.
    is_in_question: bool,
}

struct Search {
    /// Each node's edges, with their heads.
    outgoing: Buckets<(usize, usize)>,
    /// The place of each node's strongly connected component in a topological order.
    ranks: Vec<usize>,
    /// By rank, the longest path of components that leads there. In a mesh this bounds a search far better.
    depths: Vec<usize>,
    marks: Vec<Marks>,
    is_removed: Vec<bool>,
}

impl Search {
    fn new(graph: &Graph, order: &[usize]) -> Self {
        let count = graph.nodes.len();
        let mut ranks = vec![0; count];
        let components = kosaraju_scc(&arcs(graph, order));
        for (rank, component) in components.iter().rev().enumerate() {
            component.iter().for_each(|node| ranks[node.index()] = rank);
        }
        let by_tail = |&edge: &usize| (graph.edges[edge].tail, (edge, graph.edges[edge].head));
        let outgoing = Buckets::new(count, order.iter().map(by_tail));
        let mut depths = vec![0; components.len()];
        for tail in components.iter().rev().flatten().map(|node| node.index()) {
            for &(_, head) in outgoing[tail].iter().filter(|&&(_, head)| ranks[head] != ranks[tail])
            {
                depths[ranks[head]] = depths[ranks[head]].max(depths[ranks[tail]] + 1);
            }
        }
        let mut is_removed = vec![false; order.len()];
        for pair in (0..count).flat_map(|node| outgoing[node].windows(2)) {
            is_removed[pair[1].0] = pair[0].1 == pair[1].1;
        }
        Self { outgoing, ranks, depths, marks: vec![Marks::default(); count], is_removed }
    }

    fn reduce_edges_of(&mut self, root: usize) {
        let Self { outgoing, ranks, depths, marks, is_removed } = self;
        let heads = |node: usize| {
            let kept = outgoing[node].iter().filter(|&&(edge, _)| !is_removed[edge]);
            kept.map(|&(_, head)| head)
        };
        let mut by_rank: Vec<usize> = heads(root).filter(|&head| head != root).collect();
        by_rank.sort_by_cached_key(|&head| ranks[head]);
        for &head in &by_rank {
            marks[head] = Marks { root, is_in_question: true, ..Marks::default() };
        }
        marks[root] = Marks { root, is_entered: true, is_on_path: true, is_in_question: false };

        let deepest = by_rank.iter().map(|&head| depths[ranks[head]]).max().unwrap_or(0);
        let mut in_question = by_rank.len();
        let mut path = vec![(root, heads(root))];
        // The last head in question stays: the root must still reach the others.
        while in_question > 1
            && let Some((node, rest)) = path.last_mut()
        {
            while by_rank.pop_if(|head| !marks[*head].is_in_question).is_some() {}
            let last_rank = by_rank.last().map_or(0, |&head| ranks[head]);
            let is_new = |node: usize| marks[node].root != root || !marks[node].is_entered;
            let is_near = |node: usize| ranks[node] <= last_rank && depths[ranks[node]] <= deepest;
            let Some(next) = rest.find(|&head| is_near(head) && is_new(head)) else {
                marks[*node].is_on_path = false;
                path.pop();
                continue;
            };
            let is_in_question = marks[next].root == root && marks[next].is_in_question;
            marks[next] = Marks { root, is_entered: true, is_on_path: true, is_in_question };
            for head in heads(next) {
                let head = &mut marks[head];
                if head.root == root && head.is_in_question && !head.is_on_path {
                    head.is_in_question = false;
                    in_question -= 1;
                }
            }
            path.push((next, heads(next)));
        }
        for &(edge, head) in &outgoing[root] {
            is_removed[edge] |= head != root && !marks[head].is_in_question;
        }
    }
}
