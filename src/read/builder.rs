//! Assembles one graph by Graphviz's rules of identity and membership, within the limits.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Source};
use crate::graph::{Attributes, Graph, Value};
use crate::limits;

/// What all the graphs of one file have used of the limits.
#[derive(Debug, Default)]
pub(super) struct Budget {
    nodes: usize,
    edges: usize,
    subgraphs: usize,
    memberships: usize,
    attributes: usize,
    text_bytes: usize,
}

impl Budget {
    /// Counts edges before they are made, so that a huge product is refused at once.
    pub(super) fn spend_edges(&mut self, count: usize) -> Result<(), Error> {
        self.edges = self.edges.saturating_add(count);
        limits::EDGES.check(self.edges)
    }

    /// Sets `new` on `target`, counting the values that this may have to store.
    pub(super) fn assign(
        &mut self,
        target: &mut Attributes,
        new: &Attributes,
    ) -> Result<(), Error> {
        if new.own_count() == 0 {
            return Ok(());
        }
        let shares = target.own_count() == 0;
        target.set_all(new);
        if shares { Ok(()) } else { self.spend_attributes(target) }
    }

    pub(super) fn spend_attributes(&mut self, attributes: &Attributes) -> Result<(), Error> {
        limits::ATTRIBUTES.check(attributes.own_count())?;
        self.attributes += attributes.own_count();
        limits::STORED_ATTRIBUTES.check(self.attributes)
    }

    /// Also counts the text, for a reader that copies one default or shared value to many objects.
    pub(super) fn spend_copies(&mut self, attributes: &Attributes) -> Result<(), Error> {
        self.spend_text(attributes.own().map(|(_, value)| value.text.len()).sum())?;
        self.spend_attributes(attributes)
    }

    pub(super) fn spend_text(&mut self, bytes: usize) -> Result<(), Error> {
        self.text_bytes += bytes;
        limits::ATTRIBUTE_TEXT.check(self.text_bytes)
    }

    fn spend_membership(&mut self) -> Result<(), Error> {
        self.memberships += 1;
        limits::MEMBERSHIPS.check(self.memberships)
    }
}

/// Two statements name the same edge if they agree in ends and `key`; in a strict graph, in ends.
type EdgeIdentity = ((usize, usize), Option<Arc<str>>);

pub(super) struct Builder<'a> {
    pub graph: Graph,
    pub budget: &'a mut Budget,
    edges: FxHashMap<EdgeIdentity, usize>,
    /// By parent and name: the same name under another parent is another subgraph.
    subgraphs: FxHashMap<(usize, Arc<str>), usize>,
    /// Pairs of a subgraph and a node in it.
    members: FxHashSet<(u32, u32)>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(mut graph: Graph, source: &Arc<Source>, budget: &'a mut Budget) -> Self {
        graph.source = Some(source.clone());
        Self {
            graph,
            budget,
            edges: FxHashMap::default(),
            subgraphs: FxHashMap::default(),
            members: FxHashSet::default(),
        }
    }

    /// Adds a node whose name is new.
    pub(super) fn add_node(&mut self, name: Value, attributes: Attributes) -> Result<usize, Error> {
        self.budget.nodes += 1;
        limits::NODES.check(self.budget.nodes)?;
        Ok(self.graph.push_node(name, attributes))
    }

    pub(super) fn holds(&self, subgraph: usize, node: usize) -> bool {
        subgraph == 0 || self.members.contains(&(subgraph as u32, node as u32))
    }

    /// Makes a node a member of `subgraph` and of all that contain it.
    pub(super) fn enrol_node(&mut self, node: usize, mut subgraph: usize) -> Result<(), Error> {
        while let Some(parent) = self.graph.subgraphs[subgraph].parent
            && self.members.insert((subgraph as u32, node as u32))
        {
            self.budget.spend_membership()?;
            self.graph.subgraphs[subgraph].nodes.push(node);
            subgraph = parent;
        }
        Ok(())
    }

    /// The edge that the ends and `key` identify, made with `defaults` if it is new.
    /// In an undirected graph, an edge that is found may run from `head` to `tail`.
    pub(super) fn edge(
        &mut self,
        (tail, head): (usize, usize),
        key: Option<&Value>,
        defaults: &Attributes,
    ) -> usize {
        let next = self.graph.edges.len();
        if self.graph.strict || key.is_some() {
            let key = key.filter(|_| !self.graph.strict).map(|key| key.text.clone());
            let identity = (self.graph.pair(tail, head), key);
            let edge = *self.edges.entry(identity).or_insert(next);
            if edge != next {
                return edge;
            }
        }
        self.graph.push_edge(tail, head, defaults.heir())
    }

    /// Makes an edge a member of `subgraph` and of all that contain it, as its ends already are.
    pub(super) fn enrol_edge(&mut self, edge: usize, mut subgraph: usize) -> Result<(), Error> {
        while let Some(parent) = self.graph.subgraphs[subgraph].parent {
            self.budget.spend_membership()?;
            self.graph.subgraphs[subgraph].edges.push(edge);
            subgraph = parent;
        }
        Ok(())
    }

    pub(super) fn has_subgraph(&self, parent: usize, name: &str) -> bool {
        self.subgraphs.contains_key(&(parent, name.into()))
    }

    /// Finds the subgraph or makes it, with the attributes that its parent has at this moment.
    pub(super) fn subgraph(&mut self, parent: usize, name: Option<Value>) -> Result<usize, Error> {
        let next = self.graph.subgraphs.len();
        if let Some(name) = &name {
            let identity = (parent, name.text.clone());
            let subgraph = *self.subgraphs.entry(identity).or_insert(next);
            if subgraph != next {
                return Ok(subgraph);
            }
        }
        self.budget.subgraphs += 1;
        limits::SUBGRAPHS.check(self.budget.subgraphs)?;
        let outer = &self.graph.subgraphs[parent];
        if outer.parent.is_some() && outer.attributes.own_count() > 0 {
            // What the parent inherited and what it set are about to be copied into one list.
            self.budget.attributes += outer.attributes.defaults().count();
            self.budget.spend_attributes(&outer.attributes)?;
        }
        Ok(self.graph.push_subgraph(parent, name))
    }

    pub(super) fn finish(self) -> Result<Graph, Error> {
        let mut graph = self.graph;
        for subgraph in &mut graph.subgraphs {
            subgraph.nodes.sort_unstable();
            subgraph.edges.sort_unstable();
            subgraph.edges.dedup();
        }
        graph.check_text()?;
        Ok(graph)
    }
}
