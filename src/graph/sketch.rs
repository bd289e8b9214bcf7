//! Takes the geometry of an earlier drawing as the sketch for a graph.

use rustc_hash::FxHashMap;

use super::{Attributes, Graph, Value};

impl Graph {
    /// Replaces this graph's positions with those of an earlier drawing, for the `sketch-ortho`
    /// engine to follow. Nodes and clusters are matched by name, and edges by their ends.
    ///
    /// Returns how many nodes got a position. If none would, the graph is left as it is.
    ///
    /// ```
    /// let mut before = orthodot::Graph::directed();
    /// before.add_node("a").set("pos", "27,90");
    /// let mut after = orthodot::Graph::directed();
    /// after.add_edge("a", "b");
    /// assert_eq!(after.use_sketch(&before), 1);
    /// assert_eq!(after.node("a").unwrap().attribute("pos"), Some("27,90"));
    /// ```
    pub fn use_sketch(&mut self, previous: &Self) -> usize {
        let is_placed = |&node: &usize| previous.nodes[node].attributes.text("pos").is_some();
        let namesakes: Vec<Option<usize>> = (self.nodes.iter())
            .map(|node| previous.find_node(&node.name.text).filter(is_placed))
            .collect();
        let shared = namesakes.iter().flatten().count();
        if shared == 0 {
            return 0;
        }
        for (node, namesake) in self.nodes.iter_mut().zip(&namesakes) {
            let old = namesake.map(|old| &previous.nodes[old].attributes);
            copy("pos", old, &mut node.attributes);
        }

        let mut routes: FxHashMap<_, Vec<&Attributes>> = FxHashMap::default();
        for edge in previous.edges.iter().rev() {
            let parallel = routes.entry((edge.tail, edge.head)).or_default();
            parallel.push(&edge.attributes);
        }
        for edge in &mut self.edges {
            let ends = namesakes[edge.tail].zip(namesakes[edge.head]);
            let mut take = |ends| routes.get_mut(&ends)?.pop();
            let old =
                ends.and_then(|(tail, head)| take((tail, head)).or_else(|| take((head, tail))));
            copy("pos", old, &mut edge.attributes);
        }

        let boxes: FxHashMap<_, _> = (previous.subgraphs[1..].iter())
            .filter_map(|subgraph| Some((subgraph.name.as_ref()?, &subgraph.attributes)))
            .collect();
        for subgraph in &mut self.subgraphs[1..] {
            let old = subgraph.name.as_ref().and_then(|name| boxes.get(name));
            copy("bb", old.copied(), &mut subgraph.attributes);
        }
        shared
    }
}

/// The copy is a new value, because the old one's place in its file means nothing in this one.
fn copy(name: &str, from: Option<&Attributes>, to: &mut Attributes) {
    match from.and_then(|from| from.text(name)) {
        Some(text) => to.set(name, Value::plain(text)),
        None => to.remove(name),
    }
}
