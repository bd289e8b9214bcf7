//! A topology with few crossings for a graph that comes without a sketch. Not in the paper.
//!
//! Trees and chains never need a crossing of their own, so they are set aside. What remains is
//! placed by stress and planarised like any sketch, and its links and nodes are reinserted while
//! that saves crossings. The best of a few tries gets its chains and trees back.

use rustc_hash::FxHashSet;

use super::admissible::Sketch;
use super::insert::Inserter;
use super::links::{Link, unordered};
use super::map::{Map, Strand, twin};
use super::planarise::planarise;
use super::winding::outdoor_faces;
use crate::diagram::structure::Structure;
use crate::geometry::{Affine, Point, Vec2, angle_of, direction};
use crate::layout::force;
use crate::random::{Random, seeded};

const TRIES: u64 = 8;
/// Rounds of reinsertion without gain after which a try ends.
const PATIENCE: usize = 3;
/// No new try starts after this many looks at a dart.
const WORK_FOR_TRIES: f64 = 4e5;
/// A try is cut short after this many.
const WORK_FOR_ONE_TRY: f64 = 1e8;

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

struct Core {
    nodes: Vec<usize>,
    links: Vec<(usize, [usize; 2])>,
    leaves: Vec<Leaf>,
    beads: Vec<Bead>,
}

pub(super) fn invent(structure: &Structure, links: &[Link]) -> Option<Map> {
    let core = Core::of(structure, links);
    let effort = structure.options.effort;
    let mut best: Option<(usize, Map)> = None;
    let mut work = 0;
    for attempt in 0..TRIES {
        let random = &mut seeded(structure.options.seed, attempt);
        let points = core.place(structure, random);
        let sketch = Sketch::straight(structure, points, core.links.iter().copied(), random);
        let Some(mut map) = planarise(structure, &sketch) else {
            break;
        };
        let mut inserter = Inserter::new(structure, &mut map);
        inserter.complete(&core.links);
        let limits = (PATIENCE, (WORK_FOR_ONE_TRY * effort) as usize);
        work += inserter.improve(&core.links, &core.nodes, limits, random);
        work += 20 * core.nodes.len().pow(2);
        let crossings = map.crossings();
        if best.as_ref().is_none_or(|(least, _)| crossings < *least) {
            best = Some((crossings, map));
        }
        if crossings == 0 || work as f64 > WORK_FOR_TRIES * effort {
            break;
        }
    }
    let (_, mut map) = best?;
    core.restore(structure, &mut map);
    Some(map)
}

impl Core {
    fn of(structure: &Structure, links: &[Link]) -> Self {
        let mut ends: Vec<Option<[usize; 2]>> = links.iter().map(|link| Some(link.ends)).collect();
        let mut incident = vec![Vec::new(); structure.nodes.len()];
        for (index, link) in links.iter().enumerate() {
            link.ends.iter().for_each(|&end| incident[end].push(index));
        }
        let mut degrees: Vec<usize> = incident.iter().map(Vec::len).collect();
        let mut remains = vec![true; structure.nodes.len()];
        let spokes = |incident: &[usize], ends: &[Option<[usize; 2]>], node: usize| {
            let far = |&link: &usize| ends[link].map(|[a, b]| (link, a + b - node));
            incident.iter().filter_map(far).collect::<Vec<_>>()
        };
        let are_fellows =
            |a: usize, b: usize| structure.nodes[a].cluster == structure.nodes[b].cluster;

        let mut leaves = Vec::new();
        let mut queue: std::collections::VecDeque<usize> = (0..degrees.len()).collect();
        queue.retain(|&node| degrees[node] == 1);
        while let Some(node) = queue.pop_front() {
            if let [(link, parent)] = spokes(&incident[node], &ends, node)[..]
                && are_fellows(node, parent)
            {
                leaves.push(Leaf { node, link, parent });
                (ends[link], remains[node]) = (None, false);
                degrees[parent] -= 1;
                if degrees[parent] == 1 {
                    queue.push_back(parent);
                }
            }
        }

        let mut beads = Vec::new();
        let mut adjacent: FxHashSet<_> = ends.iter().flatten().copied().map(unordered).collect();
        for node in 0..degrees.len() {
            if let [(kept, from), (dropped, to)] = spokes(&incident[node], &ends, node)[..]
                && are_fellows(node, from)
                && are_fellows(node, to)
                && adjacent.insert(unordered([from, to]))
            {
                beads.push(Bead {
                    node,
                    from,
                    kept,
                    dropped,
                });
                (ends[kept], ends[dropped], remains[node]) = (Some([from, to]), None, false);
                incident[to].push(kept);
            }
        }
        Self {
            nodes: (0..remains.len()).filter(|&node| remains[node]).collect(),
            links: (0..)
                .zip(ends)
                .filter_map(|(link, ends)| Some((link, ends?)))
                .collect(),
            leaves,
            beads,
        }
    }

    /// Places the nodes by stress, with an unseen hub that holds each cluster together, and turns
    /// them so that links run along the axes as far as they can.
    fn place(&self, structure: &Structure, random: &mut Random) -> Vec<Option<Point>> {
        let mut slot_of = vec![0; structure.nodes.len()];
        (0..)
            .zip(&self.nodes)
            .for_each(|(slot, &node)| slot_of[node] = slot);
        let links = self
            .links
            .iter()
            .map(|&(_, [a, b])| (slot_of[a], slot_of[b]));
        let owners = self.nodes.iter().map(|&node| structure.nodes[node].cluster);
        let owners = owners.chain(structure.clusters.iter().map(|cluster| cluster.parent));
        let spokes = (0..).zip(owners);
        let spokes = spokes.filter_map(|(slot, owner)| Some((slot, self.nodes.len() + owner?)));
        let springs: Vec<_> = links.clone().chain(spokes).collect();
        let at = force::place(
            self.nodes.len() + structure.clusters.len(),
            &springs,
            random,
        );

        let fourfold = links.map(|(a, b)| direction(4.0 * angle_of(at[b] - at[a])));
        let Vec2 { x, y } = direction(-angle_of(fourfold.sum()) / 4.0);
        let turn = Affine::new([x, y, -y, x, 0.0, 0.0]);
        let mut points = vec![None; structure.nodes.len()];
        for (&node, point) in self.nodes.iter().zip(at) {
            points[node] = Some(turn * point);
        }
        points
    }

    /// Puts the chains back, and then each tree into the roomiest face at its root.
    fn restore(&self, structure: &Structure, map: &mut Map) {
        for &Bead {
            node,
            from,
            kept,
            dropped,
        } in self.beads.iter().rev()
        {
            let darts = map.trace(kept, from);
            let onward = map.split(darts[darts.len() / 2], node);
            for dart in map.follow(onward).collect::<Vec<_>>() {
                map.relabel(dart, Strand::Link(dropped));
            }
        }
        let (mut face_of, starts) = map.faces();
        let mut room: Vec<usize> = starts.iter().map(|&at| map.face(at).count()).collect();
        let outdoors = outdoor_faces(structure, map, &starts);
        if let Some(outer) = outdoors.max_by_key(|&face| room[face]) {
            room[outer] = usize::MAX;
        }
        // A graph that is a tree has no face yet.
        room.push(usize::MAX);
        let mut corners: Vec<Option<usize>> = vec![None; structure.nodes.len()];
        for &Leaf { node, link, parent } in self.leaves.iter().rev() {
            let roomiest = || map.around(parent).max_by_key(|&dart| room[face_of[dart]]);
            let corner = corners[parent].or_else(roomiest);
            let face = corner.map_or(0, |corner| face_of[corner]);
            let dart = map.add_piece(Strand::Link(link), None);
            match corner {
                Some(corner) => map.attach_in(dart, corner),
                None => map.attach(dart, parent),
            }
            map.attach(twin(dart), node);
            face_of.resize(map.dart_bound(), face);
            (face_of[dart], face_of[twin(dart)]) = (face, face);
            corners[parent] = corner.or(Some(dart));
        }
    }
}
