//! Fits bundles and nodes into an embedding with the fewest crossings that its embedding allows.
//!
//! A bundle follows a shortest path through the faces (Batini, Talamo and Tamassia 1984). A node
//! moves, with all its bundles, to the face that is nearest to all its neighbours together
//! (the star insertion of Clancy, Haythorpe and Newcombe 2019). A bundle crosses the borders that
//! lie between its nodes once each, and no others.

use rand::RngExt;

use super::augmentation;
use super::bundles::Bundle;
use super::embedding::{Embedding, Owner, twin};
use crate::model::structure::Structure;
use crate::model::{ClusterId, NodeId};
use crate::random::Random;
use crate::solve::Budget;

/// Moving a node takes a search from each neighbour, and seldom helps a hub.
const MAX_MOVED_DEGREE: usize = 16;
/// Improvement ends after this many rounds in a row that save no crossing,
const PATIENCE: usize = 3;
/// or after this many looks at a dart.
const WORK: Budget = Budget::of(50_000_000);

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
    embedding: &'a mut Embedding,
    visits: Vec<Visit>,
    /// For each dart, the number of the last search that reached its face, and the crossings to there.
    reached: Vec<(usize, usize)>,
    searches: usize,
    /// The augmenting edges that the next insertion may make needless.
    suspects: Vec<usize>,
    budget: Budget,
}

impl<'a> Inserter<'a> {
    pub(super) fn new(structure: &'a Structure, embedding: &'a mut Embedding) -> Self {
        Self {
            structure,
            embedding,
            visits: Vec::new(),
            reached: Vec::new(),
            searches: 0,
            suspects: Vec::new(),
            budget: WORK.times(structure.options.effort),
        }
    }

    /// Inserts the bundles that a sketch lacks, and moves them and the nodes without a position.
    pub(super) fn add_unsketched(&mut self, bundles: &[Bundle], random: &mut Random) {
        let all: Vec<_> = bundles.iter().map(|bundle| bundle.ends).enumerate().collect();
        let (missing, nodes) = (self.complete(&all), &self.structure.nodes.raw);
        let new_nodes: Vec<_> =
            (0..nodes.len()).filter(|&at| nodes[at].position.is_none()).collect();
        self.improve(&missing, &new_nodes, random);
    }

    /// Inserts those of the bundles that the embedding lacks, and returns them.
    pub(super) fn complete(&mut self, bundles: &[(usize, [usize; 2])]) -> Vec<(usize, [usize; 2])> {
        let mut present = vec![false; self.structure.edges.len()];
        for dart in self.embedding.edges() {
            if let Owner::Bundle(bundle) = self.embedding.owner(dart) {
                present[bundle] = true;
            }
        }
        let missing = bundles.iter().filter(|&&(bundle, _)| !present[bundle]);
        let missing: Vec<_> = missing.copied().collect();
        for &(bundle, ends) in &missing {
            self.insert(bundle, ends);
        }
        augmentation::clear_all(self.embedding);
        missing
    }

    /// Reinserts the given bundles and nodes while that saves crossings. Returns the work done.
    pub(super) fn improve(
        &mut self,
        bundles: &[(usize, [usize; 2])],
        nodes: &[usize],
        random: &mut Random,
    ) -> u64 {
        let (mut least, mut idle) = (self.embedding.crossings(), 0);
        while least > 0 && idle < PATIENCE && !self.budget.is_spent() {
            for &(bundle, ends) in bundles {
                if !self.budget.is_spent() && self.crossings_of(bundle, ends[0]) > 0 {
                    self.release(bundle, ends[0], None);
                    self.insert(bundle, ends);
                    self.clear_suspects();
                }
            }
            for &node in nodes {
                if !self.budget.is_spent() {
                    self.move_node(node, random);
                }
            }
            let crossings = self.embedding.crossings();
            idle = if crossings < least { 0 } else { idle + 1 };
            least = crossings;
        }
        augmentation::clear_all(self.embedding);
        WORK.times(self.structure.options.effort).left() - self.budget.left()
    }

    fn crossings_of(&self, bundle: usize, from: usize) -> usize {
        let darts = self.embedding.trace(bundle, from).into_iter();
        let is_crossed = |&dart: &usize| self.embedding.is_crossing(self.embedding.target(dart));
        darts.filter(is_crossed).count()
    }

    fn move_node(&mut self, node: usize, random: &mut Random) {
        let embedding = &*self.embedding;
        let star: Vec<(usize, usize)> = (embedding.around(node))
            .filter_map(|dart| match embedding.owner(dart) {
                Owner::Bundle(bundle) => {
                    Some((bundle, embedding.target(embedding.follow(dart).last()?)))
                }
                _ => None,
            })
            .collect();
        if star.len() > MAX_MOVED_DEGREE {
            return;
        }
        let crossings = star.iter().map(|&(bundle, _)| self.crossings_of(bundle, node));
        let crossings = crossings.sum();
        if crossings == 0 {
            return;
        }
        for &(bundle, _) in &star {
            self.release(bundle, node, Some(node));
        }
        // A node that holds the embedding together stays where it is.
        let is_free = self.embedding.around(node).next().is_none();
        let face = is_free.then(|| self.best_face(node, &star, crossings, random));
        let mut star = star.into_iter();
        if let Some(face) = face.flatten()
            && let Some((bundle, neighbour)) = star.next()
        {
            self.search([neighbour, node], usize::MAX, |_, dart| dart == face);
            let last = self.lay_path(bundle);
            self.embedding.attach(last, node);
        }
        star.for_each(|(bundle, neighbour)| self.insert(bundle, [node, neighbour]));
        self.clear_suspects();
    }

    /// A dart of a face in the node's cluster from which its bundles cross least, and at most `limit`.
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
            let noise = random.random_range(0..=face.size as u64);
            (face.crossings, std::cmp::Reverse(noise), face.entry)
        });
        scored.min().map(|(.., entry)| entry)
    }

    /// Takes a bundle out, leaving as augmenting edges whatever of it holds the embedding together.
    fn release(&mut self, bundle: usize, from: usize, loose: Option<usize>) {
        let darts = self.embedding.trace(bundle, from);
        for &dart in &darts {
            self.embedding.relabel(dart, Owner::Augmentation);
        }
        self.suspects.extend(&darts);
        augmentation::clear(self.embedding, darts, loose);
    }

    fn clear_suspects(&mut self) {
        augmentation::clear(self.embedding, std::mem::take(&mut self.suspects), None);
    }

    fn insert(&mut self, bundle: usize, ends: [usize; 2]) {
        let arrives = |embedding: &Embedding, dart: usize| embedding.origin(dart) == ends[1];
        if let Some(corner) = self.search(ends, usize::MAX, arrives) {
            let last = self.lay_path(bundle);
            self.embedding.attach_in(last, corner);
        }
    }

    /// Visits the faces in the order of the crossings needed to reach them from the first of two
    /// nodes on the way to the second. Stops beyond `limit`, or at a dart that is the goal.
    fn search(
        &mut self,
        [start, end]: [usize; 2],
        limit: usize,
        is_goal: impl Fn(&Embedding, usize) -> bool,
    ) -> Option<usize> {
        let (embedding, structure) = (&*self.embedding, self.structure);
        self.searches += 1;
        self.visits.clear();
        self.reached.resize(embedding.dart_bound(), (0, 0));
        let mut level: Vec<Visit> = (embedding.around(start))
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
            for dart in embedding.face(visit.entry) {
                if is_goal(embedding, dart) {
                    self.visits.push(visit);
                    return Some(dart);
                }
                self.reached[dart] = (self.searches, visit.crossings);
                self.budget.spend(1);
                visit.size += 1;
                let entry = twin(dart);
                let mut beyond = Visit { entry, from, size: 0, ..visit };
                match embedding.owner(dart) {
                    _ if self.reached[entry].0 == self.searches => {}
                    Owner::Bundle(_) if visit.crossings >= limit => {}
                    Owner::Bundle(_) => {
                        beyond.crossings += 1;
                        next_level.push(beyond);
                    }
                    Owner::Augmentation => level.push(beyond),
                    Owner::Border(cluster) => {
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

    /// Lays a bundle along the way to the last face visited. Returns its last dart, unattached.
    fn lay_path(&mut self, bundle: usize) -> usize {
        let way = std::iter::successors(self.visits.last(), |visit| self.visits.get(visit.from?));
        let mut entries: Vec<usize> = way.map(|visit| visit.entry).collect();
        let mut dart = self.embedding.add_edge(Owner::Bundle(bundle), None);
        if let Some(corner) = entries.pop() {
            self.embedding.attach_in(dart, corner);
        }
        while let Some(entry) = entries.pop() {
            let dummy = self.embedding.add_dummy();
            let onward = self.embedding.split(twin(entry), dummy);
            self.suspects.extend([entry, onward]);
            self.embedding.attach_in(twin(dart), onward);
            dart = self.embedding.add_edge(Owner::Bundle(bundle), None);
            self.embedding.attach_in(dart, entry);
        }
        twin(dart)
    }
}
