//! Sets aside the trees and chains of a graph, which never need a crossing of their own,
//! and puts them back into a map of what remains.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::links::{Link, unordered};
use super::map::{Map, Strand, twin};
use super::winding::outdoor_faces;
use crate::model::structure::Structure;

/// A node that was set aside because it hung from `parent` alone.
struct Leaf {
    node: usize,
    link: usize,
    parent: usize,
}

/// A node that was set aside from a chain. `kept` led to it from `from`, and stands in for `dropped`.
struct Bead {
    node: usize,
    from: usize,
    kept: usize,
    dropped: usize,
}

/// What remains. Only nodes whose neighbours are in their own cluster are set aside.
pub(super) struct Core {
    pub nodes: Vec<usize>,
    pub links: Vec<(usize, [usize; 2])>,
    leaves: Vec<Leaf>,
    beads: Vec<Bead>,
}

/// The graph while it is being reduced.
struct Remains<'a> {
    structure: &'a Structure,
    /// For each link that is left, the nodes that it now joins.
    ends: Vec<Option<[usize; 2]>>,
    incident: Vec<Vec<usize>>,
    /// 0 for a node that was set aside, and for the last node of a tree.
    degrees: Vec<usize>,
}

impl Remains<'_> {
    /// The links of a node and where they lead, if there are just `N` and none leaves its cluster.
    fn spokes<const N: usize>(&self, node: usize) -> Option<[(usize, usize); N]> {
        let far = |&link: &usize| self.ends[link].map(|[a, b]| (link, a + b - node));
        let links =
            (self.degrees[node] == N).then(|| self.incident[node].iter().filter_map(far))?;
        let cluster = |node: usize| self.structure.nodes.raw[node].cluster;
        let within = links.filter(|&(_, far)| cluster(far) == cluster(node));
        within.collect::<Vec<_>>().try_into().ok()
    }

    fn take_leaves(&mut self) -> Vec<Leaf> {
        let nodes = 0..self.degrees.len();
        let mut queue: VecDeque<usize> = nodes.filter(|&node| self.degrees[node] == 1).collect();
        let mut leaves = Vec::new();
        while let Some(node) = queue.pop_front() {
            if let Some([(link, parent)]) = self.spokes(node) {
                leaves.push(Leaf { node, link, parent });
                (self.ends[link], self.degrees[node]) = (None, 0);
                self.degrees[parent] -= 1;
                queue.extend((self.degrees[parent] == 1).then_some(parent));
            }
        }
        leaves
    }

    fn take_beads(&mut self) -> Vec<Bead> {
        let mut adjacent: FxHashSet<_> =
            self.ends.iter().flatten().copied().map(unordered).collect();
        let mut beads = Vec::new();
        for node in 0..self.degrees.len() {
            if let Some([(kept, from), (dropped, to)]) = self.spokes(node)
                && adjacent.insert(unordered([from, to]))
            {
                beads.push(Bead { node, from, kept, dropped });
                (self.ends[kept], self.ends[dropped]) = (Some([from, to]), None);
                self.degrees[node] = 0;
                self.incident[to].push(kept);
            }
        }
        beads
    }
}

impl Core {
    pub(super) fn of(structure: &Structure, links: &[Link]) -> Self {
        let mut incident = vec![Vec::new(); structure.nodes.len()];
        for (index, link) in links.iter().enumerate() {
            link.ends.iter().for_each(|&end| incident[end].push(index));
        }
        let mut remains = Remains {
            structure,
            ends: links.iter().map(|link| Some(link.ends)).collect(),
            degrees: incident.iter().map(Vec::len).collect(),
            incident,
        };
        let (leaves, beads) = (remains.take_leaves(), remains.take_beads());
        let mut stays = vec![true; structure.nodes.len()];
        leaves.iter().for_each(|leaf| stays[leaf.node] = false);
        beads.iter().for_each(|bead| stays[bead.node] = false);
        let links = remains.ends.into_iter().enumerate();
        Self {
            nodes: (0..stays.len()).filter(|&node| stays[node]).collect(),
            links: links.filter_map(|(link, ends)| Some((link, ends?))).collect(),
            leaves,
            beads,
        }
    }

    pub(super) fn restore_chains(&self, map: &mut Map) {
        for bead in self.beads.iter().rev() {
            let darts = map.trace(bead.kept, bead.from);
            let onward = map.split(darts[darts.len() / 2], bead.node);
            for dart in map.follow(onward).collect::<Vec<_>>() {
                map.relabel(dart, Strand::Link(bead.dropped));
            }
        }
    }

    /// A dart of each face that can be the outer one. Those come first that touch the most nodes
    /// and the largest trees, which then have all the room they need.
    pub(super) fn outsides(&self, structure: &Structure, map: &Map) -> Vec<usize> {
        let mut tree_sizes = vec![1; map.vertex_bound()];
        for leaf in &self.leaves {
            tree_sizes[leaf.parent] += tree_sizes[leaf.node];
        }
        let (_, starts) = map.faces();
        let faces = outdoor_faces(structure, map, &starts);
        let mut outsides: Vec<usize> = faces.map(|face| starts[face]).collect();
        outsides.sort_by_cached_key(|&start| {
            let sizes = map.face(start).map(|dart| tree_sizes[map.origin(dart)]);
            Reverse(sizes.sum::<usize>())
        });
        outsides
    }

    /// Puts each tree outside if it can, else into the longest face at its root. Branches go
    /// to the left and right in turn, which leaves the deepest in the middle.
    pub(super) fn restore_trees(&self, map: &mut Map, outside: Option<usize>) {
        let (face_of, starts) = map.faces();
        let mut room: Vec<usize> = starts.iter().map(|&at| map.face(at).count()).collect();
        if let Some(outside) = outside {
            room[face_of[outside]] = usize::MAX;
        }
        let roomiest = |vertex| map.around(vertex).max_by_key(|&dart| room[face_of[dart]]);
        let mut corners: Vec<_> = (0..map.vertex_bound()).map(roomiest).collect();
        let mut leftmost: Vec<Option<usize>> = vec![None; corners.len()];
        let mut branches = vec![0_usize; corners.len()];
        for &Leaf { node, link, parent } in self.leaves.iter().rev() {
            let dart = map.add_piece(Strand::Link(link), None);
            let goes_left = branches[parent] % 2 == 0;
            match leftmost[parent].filter(|_| goes_left).or(corners[parent]) {
                Some(corner) => map.attach_in(dart, corner),
                None => map.attach(dart, parent),
            }
            map.attach(twin(dart), node);
            corners[node] = Some(twin(dart));
            corners[parent].get_or_insert(dart);
            if goes_left {
                leftmost[parent] = Some(dart);
            }
            branches[parent] += 1;
        }
    }
}
