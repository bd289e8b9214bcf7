//! Plain graphs of any size, from a seed. The benchmark includes this file too.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

type Edges = Vec<(usize, usize)>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Chain,
    Star,
    Tree,
    /// A square grid without a tenth of its nodes, numbered at random. Undirected.
    Grid,
    /// A tree with a fifth more edges, between any two nodes. Undirected.
    Sparse,
    /// A connected dependency graph with 1.5 edges a node, most of them local.
    Dag,
    /// A `Dag` whose nodes stand in clusters, four to a parent.
    Clusters,
    /// Two labelled edges a node, between any two nodes.
    Labelled,
    /// Every edge from a node to a later one.
    Complete,
    /// A star whose hub is a table, with a row for each edge.
    Ports,
}

impl Family {
    /// Those whose drawings grow like their nodes, and that are nothing but boxes and edges.
    pub(crate) const ALL: [Self; 7] =
        [Self::Chain, Self::Star, Self::Tree, Self::Grid, Self::Sparse, Self::Dag, Self::Clusters];

    /// The edges of a simple graph on the nodes `0..nodes`.
    pub(crate) fn edges(self, nodes: usize, seed: u64) -> Edges {
        let random = &mut Pcg64Mcg::seed_from_u64(seed);
        let anywhere = |node, random: &mut Pcg64Mcg| random.random_range(0..node);
        let nearby = |node: usize, random: &mut Pcg64Mcg| {
            let back = -2.0 * (nodes as f64).sqrt() * libm::log(1.0 - random.random::<f64>());
            (node - 1).saturating_sub(back as usize)
        };
        match self {
            Self::Chain => (1..nodes).map(|node| (node - 1, node)).collect(),
            Self::Star | Self::Ports => (1..nodes).map(|node| (0, node)).collect(),
            Self::Tree => grow(nodes, 0, anywhere, random),
            Self::Grid => partial_grid(nodes, random),
            Self::Sparse => grow(nodes, nodes / 5, anywhere, random),
            Self::Dag | Self::Clusters => grow(nodes, nodes / 2, nearby, random),
            Self::Labelled => {
                let mut edges = grow(nodes, nodes, anywhere, random);
                edges.iter_mut().filter(|_| random.random()).for_each(|e| *e = (e.1, e.0));
                edges
            }
            Self::Complete => (0..nodes).flat_map(|b| (0..b).map(move |a| (a, b))).collect(),
        }
    }

    /// The graph as DOT text, with boxes named `n0`, `n1` and so on, in that order.
    pub(crate) fn dot(self, nodes: usize, seed: u64) -> String {
        let (keyword, arrow) = match self {
            Self::Grid | Self::Sparse => ("graph", "--"),
            _ => ("digraph", "->"),
        };
        let mut lines = vec![format!("{keyword} {{"), "node [shape=box]".into()];
        let names: Vec<String> = (0..nodes).map(|node| format!("n{node}")).collect();
        if self == Self::Clusters {
            let module_size = (nodes / 8).clamp(2, 25);
            for (package, members) in names.chunks(4 * module_size).enumerate() {
                lines.push(format!("subgraph cluster_{package} {{ label=package"));
                for (module, members) in members.chunks(module_size).enumerate() {
                    let (name, members) = (format!("{package}_{module}"), members.join(" "));
                    lines.push(format!("subgraph cluster_{name} {{ label=module {members} }}"));
                }
                lines.push("}".into());
            }
        } else {
            lines.extend(names);
        }
        if self == Self::Ports {
            let rows = (1..nodes).map(|row| format!("<tr><td port='p{row}'>field {row}</td></tr>"));
            let rows: String = rows.collect();
            lines.push(format!("n0 [shape=plain, label=<<table>{rows}</table>>]"));
        }
        lines.extend(self.edges(nodes, seed).into_iter().map(|(tail, head)| match self {
            Self::Labelled => format!("n{tail} -> n{head} [label=e{tail}]"),
            Self::Ports => format!("n{tail}:p{head} -> n{head}"),
            _ => format!("n{tail} {arrow} n{head}"),
        }));
        lines.join("\n") + "\n}\n"
    }
}

/// A tree and up to `extra` more edges, each from the node that `earlier` picks for its head.
fn grow(
    nodes: usize,
    extra: usize,
    earlier: impl Fn(usize, &mut Pcg64Mcg) -> usize,
    random: &mut Pcg64Mcg,
) -> Edges {
    let mut edges: Edges = (1..nodes).map(|n| (earlier(n, random), n)).collect();
    let mut known: BTreeSet<_> = edges.iter().copied().collect();
    let wanted = edges.len() + extra;
    for _ in 0..10 * extra {
        let head = random.random_range(1..nodes);
        let edge = (earlier(head, random), head);
        if edges.len() < wanted && known.insert(edge) {
            edges.push(edge);
        }
    }
    edges
}

fn partial_grid(nodes: usize, random: &mut Pcg64Mcg) -> Edges {
    let cell_count = nodes + nodes / 9;
    let side = cell_count.isqrt().max(1);
    let mut cells: Vec<usize> = (0..cell_count).collect();
    cells.shuffle(random);
    let across = (1..cell_count).filter(|c| c % side > 0).map(|c| (c - 1, c));
    let down = (side..cell_count).map(|cell| (cell - side, cell));
    let mut edges: Edges = (across.chain(down))
        .map(|(a, b)| (cells[a], cells[b]))
        .filter(|&(a, b)| a < nodes && b < nodes)
        .collect();
    edges.shuffle(random);
    edges
}
