//! `ccomps`: the connected components, as graphs or as subgraphs.

use rustc_hash::FxHashMap;

use crate::diagram::is_cluster;
use crate::graph::{Graph, Value};
use crate::solve::connected_components;

/// The connected components of a graph, numbered as Graphviz numbers them.
#[derive(Debug)]
pub struct Components<'a> {
    graph: &'a Graph,
    of_node: Vec<usize>,
    nodes: Vec<Vec<usize>>,
    edges: Vec<Vec<usize>>,
    /// What each component holds of the subgraphs, parents first.
    shares: Vec<Vec<Share>>,
}

/// The members of one subgraph in one component.
#[derive(Debug, Default)]
struct Share {
    subgraph: usize,
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

impl<'a> Components<'a> {
    /// With `whole_clusters`, a cluster connects all that is in it.
    pub fn of(graph: &'a Graph, whole_clusters: bool) -> Self {
        let (clusters, cluster_around) = outermost_clusters(graph, whole_clusters);
        // The clusters are the first vertices, and the nodes follow.
        let vertex = |node: usize| clusters.len() + node;
        let members = clusters.iter().enumerate().flat_map(|(cluster, &subgraph)| {
            graph.subgraphs[subgraph].nodes.iter().map(move |&node| (cluster, vertex(node)))
        });
        let edges = graph.edges.iter().map(|edge| (vertex(edge.tail), vertex(edge.head)));
        let (mut of_cluster, count) =
            connected_components(vertex(graph.nodes.len()), members.chain(edges));
        let of_node = of_cluster.split_off(clusters.len());
        let of_edge = |edge: usize| of_node[graph.edges[edge].tail];

        let (mut nodes, mut edges) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        (0..graph.nodes.len()).for_each(|node| nodes[of_node[node]].push(node));
        (0..graph.edges.len()).for_each(|edge| edges[of_edge(edge)].push(edge));
        let mut shares: Vec<Vec<Share>> = (0..count).map(|_| Vec::new()).collect();
        for (index, subgraph) in graph.subgraphs.iter().enumerate().skip(1) {
            if let Some(cluster) = cluster_around[index] {
                share_of(&mut shares[of_cluster[cluster]], index);
            }
            for &node in &subgraph.nodes {
                share_of(&mut shares[of_node[node]], index).nodes.push(node);
            }
            for &edge in &subgraph.edges {
                share_of(&mut shares[of_edge(edge)], index).edges.push(edge);
            }
        }
        Self { graph, of_node, nodes, edges, shares }
    }

    /// How many nodes and edges each has.
    pub fn sizes(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.nodes.iter().zip(&self.edges).map(|(nodes, edges)| (nodes.len(), edges.len()))
    }

    /// The one that has the node of this name.
    pub fn with_node(&self, name: &str) -> Option<usize> {
        Some(self.of_node[self.graph.find_node(name)?])
    }

    /// One of them as a graph, with the attributes of the whole.
    pub fn extract(&self, component: usize, with_edges: bool, with_subgraphs: bool) -> Graph {
        let (whole, nodes) = (self.graph, &self.nodes[component]);
        let edges = if with_edges { &self.edges[component][..] } else { &[] };
        let mut part = Graph::empty(whole.directed);
        part.strict = whole.strict;
        part.subgraphs[0].name = Some(self.name(component));
        part.subgraphs[0].attributes = whole.root().attributes.clone();
        for node in nodes.iter().map(|&node| &whole.nodes[node]) {
            part.push_node(node.name.clone(), node.attributes.clone());
        }
        for edge in edges.iter().map(|&edge| &whole.edges[edge]) {
            let [tail, head] =
                [edge.tail, edge.head].map(|end| nodes.partition_point(|&node| node < end));
            part.push_edge(tail, head, edge.attributes.clone());
        }
        let renumbered = |members: &[usize], kept: &[usize]| {
            members.iter().filter_map(|member| kept.binary_search(member).ok()).collect()
        };
        let mut copies = FxHashMap::default();
        for share in self.shares[component].iter().filter(|_| with_subgraphs) {
            let subgraph = &whole.subgraphs[share.subgraph];
            let parent = subgraph.parent.and_then(|parent| copies.get(&parent).copied());
            let index = part.push_subgraph(parent.unwrap_or(0), subgraph.name.clone());
            copies.insert(share.subgraph, index);
            let copy = &mut part.subgraphs[index];
            copy.attributes = subgraph.attributes.clone();
            copy.nodes = renumbered(&share.nodes, nodes);
            copy.edges = renumbered(&share.edges, edges);
        }
        part
    }

    /// The whole graph, with a further subgraph for each component.
    pub fn marked(&self, with_edges: bool) -> Graph {
        let mut graph = self.graph.clone();
        // DOT cannot put an edge without a key in two subgraphs.
        let mut is_free = vec![with_edges; graph.edges.len()];
        for &child in &graph.root().children {
            graph.subgraphs[child].edges.iter().for_each(|&edge| is_free[edge] = false);
        }
        for (component, (nodes, edges)) in self.nodes.iter().zip(&self.edges).enumerate() {
            let index = graph.push_subgraph(0, Some(self.name(component)));
            let subgraph = &mut graph.subgraphs[index];
            subgraph.nodes.clone_from(nodes);
            subgraph.edges = edges.iter().copied().filter(|&edge| is_free[edge]).collect();
        }
        graph
    }

    fn name(&self, component: usize) -> Value {
        Value::plain(format!("{}_cc_{component}", self.graph.name().unwrap_or_default()))
    }
}

/// The share of a subgraph that is the last in the list or comes after it.
fn share_of(shares: &mut Vec<Share>, subgraph: usize) -> &mut Share {
    if shares.last().is_none_or(|share| share.subgraph != subgraph) {
        shares.push(Share { subgraph, ..Share::default() });
    }
    let last = shares.len() - 1;
    &mut shares[last]
}

/// The clusters that lie in no other, and for each subgraph the place among them of the one that
/// holds it.
fn outermost_clusters(graph: &Graph, wanted: bool) -> (Vec<usize>, Vec<Option<usize>>) {
    let (mut clusters, mut around) = (Vec::new(), vec![None; graph.subgraphs.len()]);
    for (index, subgraph) in graph.subgraphs.iter().enumerate().skip(1).filter(|_| wanted) {
        around[index] = subgraph.parent.and_then(|parent| around[parent]);
        if around[index].is_none() && is_cluster(graph, subgraph) {
            around[index] = Some(clusters.len());
            clusters.push(index);
        }
    }
    (clusters, around)
}
