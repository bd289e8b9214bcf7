//! Graphviz's `unflatten`: a filter that makes wide drawings narrower before they are laid out.

use std::collections::HashMap;
use std::ffi::OsString;

use anyhow::Result;
use clap::{Arg, value_parser};
use orthodot::Graph;

use super::{Filter, command, output_flag, switch};
use crate::cli::report::Report;

pub(super) fn run(arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    let count =
        |id, letter| Arg::new(id).short(letter).value_name("N").value_parser(value_parser!(usize));
    let about = "Spreads the leaves and lone nodes of DOT graphs over several ranks.";
    let command = command("unflatten", about).args([
        count("stagger", 'l').help("Stagger the edges to leaves over 1 to N ranks"),
        switch("fans", 'f', "With -l, also stagger nodes that have one edge in and one out"),
        count("chain", 'c').help("Join lone nodes with up to N invisible edges in a row"),
        output_flag(),
    ]);
    let filter = Filter::new(command, arguments)?;
    let count = |id| filter.given.get_one(id).copied().filter(|&count: &usize| count > 0);
    filter.rewrite(report, |mut graph, _| {
        if let Some(ranks) = count("stagger") {
            stagger(&mut graph, ranks, filter.is_on("fans"));
        }
        if let Some(length) = count("chain") {
            chain_lone_nodes(&mut graph, length);
        }
        Some(graph)
    })
}

#[derive(Default)]
struct Incident {
    /// Each edge's index, and the node at its other end.
    incoming: Vec<(usize, usize)>,
    outgoing: Vec<(usize, usize)>,
}

impl Incident {
    fn degree(&self) -> usize {
        self.incoming.len() + self.outgoing.len()
    }
}

/// The edges at each node, by the age of their other ends, as Graphviz takes them.
/// A loop counts once, as incoming.
fn incidence(graph: &Graph) -> Vec<Incident> {
    let index_of: HashMap<&str, usize> = graph.nodes().map(|node| node.name()).zip(0..).collect();
    let mut nodes: Vec<_> = graph.nodes().map(|_| Incident::default()).collect();
    for (index, edge) in graph.edges().enumerate() {
        let (tail, head) = (index_of[edge.tail().name()], index_of[edge.head().name()]);
        nodes[head].incoming.push((index, tail));
        if tail != head {
            nodes[tail].outgoing.push((index, head));
        }
    }
    for edges in nodes.iter_mut().flat_map(|node| [&mut node.incoming, &mut node.outgoing]) {
        edges.sort_by_key(|&(_, other)| other);
    }
    nodes
}

/// Gives the edges between a node and its leaves the lengths 1, 2, … `ranks`, 1, 2, … in turn.
fn stagger(graph: &mut Graph, ranks: usize, fans: bool) {
    let nodes = incidence(graph);
    let is_free: Vec<bool> =
        graph.edges().map(|edge| edge.attribute("minlen").is_none_or(str::is_empty)).collect();
    let is_leaf = |node: usize| nodes[node].degree() == 1;
    let is_link = |node: usize| nodes[node].incoming.len() == 1 && nodes[node].outgoing.len() == 1;
    for node in nodes.iter().filter(|node| node.degree() > 1) {
        let from_leaves = node.incoming.iter().filter(|&&(_, tail)| is_leaf(tail));
        let to_leaves =
            node.outgoing.iter().filter(|&&(_, head)| is_leaf(head) || fans && is_link(head));
        for (turn, &(edge, _)) in from_leaves.enumerate().chain(to_leaves.enumerate()) {
            if let Some(attributes) = graph.edge_mut(edge).filter(|_| is_free[edge]) {
                attributes.set("minlen", turn % ranks + 1);
            }
        }
    }
}

fn chain_lone_nodes(graph: &mut Graph, length: usize) {
    let nodes = graph.nodes().zip(incidence(graph));
    let lone = nodes.filter(|(_, edges)| edges.degree() == 0);
    let names: Vec<String> = lone.map(|(node, _)| node.name().to_owned()).collect();
    for pair in names.chunks(length.saturating_add(1)).flat_map(|chain| chain.windows(2)) {
        graph.add_edge(&pair[0], &pair[1]).set("style", "invis");
    }
}
