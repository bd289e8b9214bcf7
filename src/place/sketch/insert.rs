//! Fits links and nodes into a map with the fewest crossings that its embedding allows.
//!
//! A link follows a shortest path through the faces (Batini, Talamo and Tamassia 1984). A node
//! moves, with all its links, to the face that is nearest to all its neighbours together
//! (the star insertion of Clancy, Haythorpe and Newcombe 2019). A link crosses the borders that
//! lie between its nodes once each, and no others.

use rand::RngExt;

use super::map::{Map, Strand, twin};
use super::scaffold;
use crate::model::structure::Structure;
use crate::model::{ClusterId, NodeId};
use crate::random::Random;

/// Moving a node takes a search from each neighbour, and seldom helps a hub.
const MAX_MOVED_DEGREE: usize = 16;
/// Improvement ends after this many rounds in a row that save no crossing,
const PATIENCE: usize = 3;
/// or after this many looks at a dart.
const WORK: f64 = 5e7;

/// A face that a search has reached.
#[derive(Debug, Clone, Copy)]
struct Visit {
    /// A corner of the search's node, or the dart across which the search came.
    entry: usize,
    /// The visit from which it came.
    from: Option<usize>,
    crossings: usize,
    cluster: Option<ClusterId>,
    size: usize,
}

pub(super) struct Inserter<'a> {
    structure: &'a Structure,
    map: &'a mut Map,
    visits: Vec<Visit>,
    /// For each dart, the number of the last search that reached its face, and the crossings to there.
    reached: Vec<(usize, usize)>,
    searches: usize,
    /// Scaffolding that the next insertion may make needless.
    suspects: Vec<usize>,
    /// Darts looked at so far.
    work: usize,
}

impl<'a> Inserter<'a> {
    pub(super) fn new(structure: &'a Structure, map: &'a mut Map) -> Self {
        Self {
            structure,
            map,
            visits: Vec::new(),
            reached: Vec::new(),
            searches: 0,
            suspects: Vec::new(),
            work: 0,
        }
    }

    /// Inserts those of the links that the map lacks, and returns them.
    pub(super) fn complete(&mut self, links: &[(usize, [usize; 2])]) -> Vec<(usize, [usize; 2])> {
        let mut present = vec![false; self.structure.edges.len()];
        for dart in self.map.pieces() {
            if let Strand::Link(link) = self.map.strand(dart) {
                present[link] = true;
            }
        }
        let missing = links.iter().filter(|&&(link, _)| !present[link]);
        let missing: Vec<_> = missing.copied().collect();
        for &(link, ends) in &missing {
            self.insert(link, ends);
        }
        scaffold::clear_all(self.map);
        missing
    }

    /// Reinserts the given links and nodes while that saves crossings. Returns the work done.
    pub(super) fn improve(
        &mut self,
        links: &[(usize, [usize; 2])],
        nodes: &[usize],
        random: &mut Random,
    ) -> usize {
        let budget = (WORK * self.structure.options.effort) as usize;
        let (mut least, mut idle) = (self.map.crossings(), 0);
        while least > 0 && idle < PATIENCE && self.work < budget {
            for &(link, ends) in links {
                if self.work < budget && self.crossings_of(link, ends[0]) > 0 {
                    self.release(link, ends[0], None);
                    self.insert(link, ends);
                    self.clear_suspects();
                }
            }
            for &node in nodes {
                if self.work < budget {
                    self.move_node(node, random);
                }
            }
            let crossings = self.map.crossings();
            idle = if crossings < least { 0 } else { idle + 1 };
            least = crossings;
        }
        scaffold::clear_all(self.map);
        self.work
    }

    fn crossings_of(&self, link: usize, from: usize) -> usize {
        let darts = self.map.trace(link, from).into_iter();
        let is_crossed = |&dart: &usize| self.map.is_crossing(self.map.target(dart));
        darts.filter(is_crossed).count()
    }

    fn move_node(&mut self, node: usize, random: &mut Random) {
        let map = &*self.map;
        let star: Vec<(usize, usize)> = (map.around(node))
            .filter_map(|dart| match map.strand(dart) {
                Strand::Link(link) => Some((link, map.target(map.follow(dart).last()?))),
                _ => None,
            })
            .collect();
        if star.len() > MAX_MOVED_DEGREE {
            return;
        }
        let crossings = star.iter().map(|&(link, _)| self.crossings_of(link, node));
        let crossings = crossings.sum();
        if crossings == 0 {
            return;
        }
        for &(link, _) in &star {
            self.release(link, node, Some(node));
        }
        // A node that holds the map together stays where it is.
        let is_free = self.map.around(node).next().is_none();
        let face = is_free.then(|| self.best_face(node, &star, crossings, random));
        let mut star = star.into_iter();
        if let Some(face) = face.flatten()
            && let Some((link, neighbour)) = star.next()
        {
            self.search([neighbour, node], usize::MAX, |_, dart| dart == face);
            let last = self.lay_path(link);
            self.map.attach(last, node);
        }
        star.for_each(|(link, neighbour)| self.insert(link, [node, neighbour]));
        self.clear_suspects();
    }

    /// A dart of a face in the node's cluster from which its links cross least, and at most `limit`.
    /// Among equals, chance decides, and favours the roomy.
    fn best_face(
        &mut self,
        node: usize,
        star: &[(usize, usize)],
        limit: usize,
        random: &mut Random,
    ) -> Option<usize> {
        let mut candidates: Option<Vec<Visit>> = None;
        for &(_, neighbour) in star {
            let least = candidates.iter().flatten().map(|face| face.crossings).min();
            self.search([neighbour, node], limit - least.unwrap_or(0), |_, _| false);
            let Some(candidates) = &mut candidates else {
                let home = self.structure.nodes.raw[node].cluster;
                let at_home = self.visits.iter().filter(|visit| visit.cluster == home);
                candidates = Some(at_home.copied().collect());
                continue;
            };
            candidates.retain_mut(|face| {
                let (search, crossings) = self.reached[face.entry];
                face.crossings += crossings;
                search == self.searches && face.crossings <= limit
            });
        }
        let scored = candidates?.into_iter().map(|face| {
            let luck = random.random_range(0..=face.size as u64);
            (face.crossings, std::cmp::Reverse(luck), face.entry)
        });
        scored.min().map(|(.., entry)| entry)
    }

    /// Takes a link out, leaving as scaffolding whatever of it holds the map together.
    fn release(&mut self, link: usize, from: usize, loose: Option<usize>) {
        let darts = self.map.trace(link, from);
        for &dart in &darts {
            self.map.relabel(dart, Strand::Scaffold);
        }
        self.suspects.extend(&darts);
        scaffold::clear(self.map, darts, loose);
    }

    fn clear_suspects(&mut self) {
        scaffold::clear(self.map, std::mem::take(&mut self.suspects), None);
    }

    fn insert(&mut self, link: usize, ends: [usize; 2]) {
        let arrives = |map: &Map, dart: usize| map.origin(dart) == ends[1];
        if let Some(corner) = self.search(ends, usize::MAX, arrives) {
            let last = self.lay_path(link);
            self.map.attach_in(last, corner);
        }
    }

    /// Visits the faces in the order of the crossings needed to reach them from the first of two
    /// nodes on the way to the second. Stops beyond `limit`, or at a dart that is the goal.
    fn search(
        &mut self,
        [start, end]: [usize; 2],
        limit: usize,
        is_goal: impl Fn(&Map, usize) -> bool,
    ) -> Option<usize> {
        let (map, structure) = (&*self.map, self.structure);
        self.searches += 1;
        self.visits.clear();
        self.reached.resize(map.dart_bound(), (0, 0));
        let mut level: Vec<Visit> = (map.around(start))
            .map(|entry| Visit {
                entry,
                from: None,
                crossings: 0,
                cluster: structure.nodes.raw[start].cluster,
                size: 0,
            })
            .collect();
        let (mut next_level, mut turn) = (Vec::new(), 0);
        loop {
            if turn == level.len() {
                std::mem::swap(&mut level, &mut next_level);
                next_level.clear();
                turn = 0;
            }
            let mut visit = *level.get(turn)?;
            turn += 1;
            if self.reached[visit.entry].0 == self.searches {
                continue;
            }
            let from = Some(self.visits.len());
            for dart in map.face(visit.entry) {
                if is_goal(map, dart) {
                    self.visits.push(visit);
                    return Some(dart);
                }
                self.reached[dart] = (self.searches, visit.crossings);
                self.work += 1;
                visit.size += 1;
                let entry = twin(dart);
                let mut beyond = Visit { entry, from, size: 0, ..visit };
                match map.strand(dart) {
                    _ if self.reached[entry].0 == self.searches => {}
                    Strand::Link(_) if visit.crossings >= limit => {}
                    Strand::Link(_) => {
                        beyond.crossings += 1;
                        next_level.push(beyond);
                    }
                    Strand::Scaffold => level.push(beyond),
                    Strand::Border(cluster) => {
                        let leaves = dart % 2 == 0;
                        let holds =
                            [start, end].map(|node| structure.holds(cluster, NodeId::from(node)));
                        if holds == [leaves, !leaves] {
                            let outside = structure.clusters[cluster].parent;
                            beyond.cluster = if leaves { outside } else { Some(cluster) };
                            level.push(beyond);
                        }
                    }
                }
            }
            self.visits.push(visit);
        }
    }

    /// Lays a link along the way to the last face visited. Returns its last dart, unattached.
    fn lay_path(&mut self, link: usize) -> usize {
        let way = std::iter::successors(self.visits.last(), |visit| self.visits.get(visit.from?));
        let mut entries: Vec<usize> = way.map(|visit| visit.entry).collect();
        let mut dart = self.map.add_piece(Strand::Link(link), None);
        if let Some(corner) = entries.pop() {
            self.map.attach_in(dart, corner);
        }
        while let Some(entry) = entries.pop() {
            let junction = self.map.add_junction();
            let onward = self.map.split(twin(entry), junction);
            self.suspects.extend([entry, onward]);
            self.map.attach_in(twin(dart), onward);
            dart = self.map.add_piece(Strand::Link(link), None);
            self.map.attach_in(dart, entry);
        }
        twin(dart)
    }
}
