//! Sets aside the trees and chains of a graph, which never need a crossing of their own,
//! and puts them back into an embedding of what remains.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::bundles::{Bundle, unordered};
use super::embedding::{Embedding, Owner, twin};
use super::winding::outdoor_faces;
use crate::model::structure::Structure;

/// A node that was set aside because it hung from `parent` alone.
struct Leaf {
    node: usize,
    bundle: usize,
    parent: usize,
}

/// A node that was set aside from a chain. `kept` led to it from `from`, and stands in for `dropped`.
struct ChainNode {
    node: usize,
    from: usize,
    kept: usize,
    dropped: usize,
}

/// What remains. Only nodes whose neighbours are in their own cluster are set aside.
pub(super) struct Core {
    pub nodes: Vec<usize>,
    pub bundles: Vec<(usize, [usize; 2])>,
    leaves: Vec<Leaf>,
    chain_nodes: Vec<ChainNode>,
}

/// The graph while it is being reduced.
struct Remains<'a> {
    structure: &'a Structure,
    /// For each bundle that is left, the nodes that it now joins.
    ends: Vec<Option<[usize; 2]>>,
    incident: Vec<Vec<usize>>,
    /// 0 for a node that was set aside, and for the last node of a tree.
    degrees: Vec<usize>,
}

impl Remains<'_> {
    /// The bundles of a node and where they lead, if there are just `N` and none leaves its cluster.
    fn spokes<const N: usize>(&self, node: usize) -> Option<[(usize, usize); N]> {
        let far = |&bundle: &usize| self.ends[bundle].map(|[a, b]| (bundle, a + b - node));
        let bundles =
            (self.degrees[node] == N).then(|| self.incident[node].iter().filter_map(far))?;
        let cluster = |node: usize| self.structure.nodes.raw[node].cluster;
        let within = bundles.filter(|&(_, far)| cluster(far) == cluster(node));
        within.collect::<Vec<_>>().try_into().ok()
    }

    fn take_leaves(&mut self) -> Vec<Leaf> {
        let nodes = 0..self.degrees.len();
        let mut queue: VecDeque<usize> = nodes.filter(|&node| self.degrees[node] == 1).collect();
        let mut leaves = Vec::new();
        while let Some(node) = queue.pop_front() {
            if let Some([(bundle, parent)]) = self.spokes(node) {
                leaves.push(Leaf { node, bundle, parent });
                (self.ends[bundle], self.degrees[node]) = (None, 0);
                self.degrees[parent] -= 1;
                queue.extend((self.degrees[parent] == 1).then_some(parent));
            }
        }
        leaves
    }

    fn take_chain_nodes(&mut self) -> Vec<ChainNode> {
        let mut adjacent: FxHashSet<_> =
            self.ends.iter().flatten().copied().map(unordered).collect();
        let mut chain_nodes = Vec::new();
        for node in 0..self.degrees.len() {
            if let Some([(kept, from), (dropped, to)]) = self.spokes(node)
                && adjacent.insert(unordered([from, to]))
            {
                chain_nodes.push(ChainNode { node, from, kept, dropped });
                (self.ends[kept], self.ends[dropped]) = (Some([from, to]), None);
                self.degrees[node] = 0;
                self.incident[to].push(kept);
            }
        }
        chain_nodes
    }
}

impl Core {
    pub(super) fn of(structure: &Structure, bundles: &[Bundle]) -> Self {
        let mut incident = vec![Vec::new(); structure.nodes.len()];
        for (index, bundle) in bundles.iter().enumerate() {
            bundle.ends.iter().for_each(|&end| incident[end].push(index));
        }
        let mut remains = Remains {
            structure,
            ends: bundles.iter().map(|bundle| Some(bundle.ends)).collect(),
            degrees: incident.iter().map(Vec::len).collect(),
            incident,
        };
        let (leaves, chain_nodes) = (remains.take_leaves(), remains.take_chain_nodes());
        let mut stays = vec![true; structure.nodes.len()];
        leaves.iter().for_each(|leaf| stays[leaf.node] = false);
        chain_nodes.iter().for_each(|inner| stays[inner.node] = false);
        let bundles = remains.ends.into_iter().enumerate();
        Self {
            nodes: (0..stays.len()).filter(|&node| stays[node]).collect(),
            bundles: bundles.filter_map(|(bundle, ends)| Some((bundle, ends?))).collect(),
            leaves,
            chain_nodes,
        }
    }

    pub(super) fn restore_chains(&self, embedding: &mut Embedding) {
        for inner in self.chain_nodes.iter().rev() {
            let darts = embedding.trace(inner.kept, inner.from);
            let onward = embedding.split(darts[darts.len() / 2], inner.node);
            for dart in embedding.follow(onward).collect::<Vec<_>>() {
                embedding.relabel(dart, Owner::Bundle(inner.dropped));
            }
        }
    }

    /// A dart of each face that can be the outer one. Those come first that touch the most nodes
    /// and the largest trees, which then have all the room they need.
    pub(super) fn outsides(&self, structure: &Structure, embedding: &Embedding) -> Vec<usize> {
        let mut tree_sizes = vec![1; embedding.vertex_bound()];
        for leaf in &self.leaves {
            tree_sizes[leaf.parent] += tree_sizes[leaf.node];
        }
        let (_, starts) = embedding.faces();
        let faces = outdoor_faces(structure, embedding, &starts);
        let mut outsides: Vec<usize> = faces.map(|face| starts[face]).collect();
        outsides.sort_by_cached_key(|&start| {
            let sizes = embedding.face(start).map(|dart| tree_sizes[embedding.origin(dart)]);
            Reverse(sizes.sum::<usize>())
        });
        outsides
    }

    /// Puts each tree outside if it can, else into the longest face at its root. Branches go
    /// to the left and right in turn, which leaves the deepest in the middle.
    pub(super) fn restore_trees(&self, embedding: &mut Embedding, outside: Option<usize>) {
        let (face_of, starts) = embedding.faces();
        let mut room: Vec<usize> = starts.iter().map(|&at| embedding.face(at).count()).collect();
        if let Some(outside) = outside {
            room[face_of[outside]] = usize::MAX;
        }
        let roomiest = |vertex| embedding.around(vertex).max_by_key(|&dart| room[face_of[dart]]);
        let mut corners: Vec<_> = (0..embedding.vertex_bound()).map(roomiest).collect();
        let mut leftmost: Vec<Option<usize>> = vec![None; corners.len()];
        let mut branches = vec![0_usize; corners.len()];
        for &Leaf { node, bundle, parent } in self.leaves.iter().rev() {
            let dart = embedding.add_edge(Owner::Bundle(bundle), None);
            let goes_left = branches[parent] % 2 == 0;
            match leftmost[parent].filter(|_| goes_left).or(corners[parent]) {
                Some(corner) => embedding.attach_in(dart, corner),
                None => embedding.attach(dart, parent),
            }
            embedding.attach(twin(dart), node);
            corners[node] = Some(twin(dart));
            corners[parent].get_or_insert(dart);
            if goes_left {
                leftmost[parent] = Some(dart);
            }
            branches[parent] += 1;
        }
    }
}
