//! The subgraph tree as a writer meets it: each member only where it is nested deepest.

use super::{Graph, Subgraph};

/// For each subgraph, the members that none of its children have.
pub(crate) struct Contents<'a> {
    graph: &'a Graph,
    pub nodes: Vec<Vec<usize>>,
    pub edges: Vec<Vec<usize>>,
}

/// One step through the subgraphs and edges below the root.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Part {
    Open(usize),
    Edge(usize),
    Close,
}

impl<'a> Contents<'a> {
    pub(crate) fn of(graph: &'a Graph) -> Self {
        Self {
            graph,
            nodes: direct_members(graph, graph.nodes.len(), |subgraph| &subgraph.nodes),
            edges: direct_members(graph, graph.edges.len(), |subgraph| &subgraph.edges),
        }
    }

    /// Depth first, with edges in their own order as far as the nesting allows.
    pub(crate) fn walk(&self) -> Vec<Part> {
        let subgraphs = &self.graph.subgraphs;
        let start = |index: usize| {
            let children = subgraphs[index].children.iter().copied().peekable();
            (index, children, self.edges[index].iter().copied().peekable())
        };
        let mut parts = Vec::new();
        let mut open = vec![start(0)];
        while let Some((index, children, edges)) = open.last_mut() {
            let child_is_due = |&child: &usize| match (subgraphs[child].edges.first(), edges.peek())
            {
                (Some(inner), Some(own)) => inner < own,
                _ => true,
            };
            if let Some(child) = children.next_if(child_is_due) {
                parts.push(Part::Open(child));
                open.push(start(child));
            } else if let Some(edge) = edges.next() {
                parts.push(Part::Edge(edge));
            } else {
                parts.extend((*index != 0).then_some(Part::Close));
                open.pop();
            }
        }
        parts
    }
}

fn direct_members(
    graph: &Graph,
    count: usize,
    members: impl Fn(&Subgraph) -> &Vec<usize>,
) -> Vec<Vec<usize>> {
    let mut below = vec![usize::MAX; count];
    let direct = |(index, subgraph): (usize, &Subgraph)| {
        for &child in &subgraph.children {
            for &member in members(&graph.subgraphs[child]) {
                below[member] = index;
            }
        }
        let all = members(subgraph).iter().copied();
        all.filter(|&member| below[member] != index).collect()
    };
    graph.subgraphs.iter().enumerate().map(direct).collect()
}
