//! Rounds the sketch to a first shape, which closes but need not be valid (Brandes et al., section 3).
//!
//! Every dart gets a *direction*: a whole number of quarter turns from east, not reduced modulo
//! four. An angle is then the difference of two directions around a vertex, and the net turn of a
//! edge the difference of the directions at its ends, plus a constant, its *winding*. Windings
//! are chosen here so that the turns around every face add up, whatever the directions are.

use std::collections::VecDeque;

use super::embedding::{Embedding, Owner, twin};
use crate::model::structure::Structure;

#[derive(Debug, Clone)]
pub(super) struct Winding {
    /// For each dart. Those at a dummy vertex are a quarter turn apart, but for the flat side of a T.
    pub directions: Vec<i64>,
    /// For each dart: its edge turns by `direction(twin) - direction(dart) + winding`.
    pub windings: Vec<i64>,
}

/// The quarter turns from a dart to the next around its vertex.
pub(super) fn angle(embedding: &Embedding, directions: &[i64], dart: usize) -> i64 {
    directions[embedding.next(dart)] - directions[dart] + wrap(embedding, dart)
}

/// The full turn that lies between the last dart of a vertex and its first.
pub(super) fn wrap(embedding: &Embedding, dart: usize) -> i64 {
    4 * i64::from(embedding.is_first(embedding.next(dart)))
}

/// Those of the faces, given by a dart each, that are known to lie outside all clusters.
pub(super) fn outdoor_faces(
    structure: &Structure,
    embedding: &Embedding,
    starts: &[usize],
) -> impl Iterator<Item = usize> {
    let cluster_at = |dart: usize| match embedding.owner(dart) {
        Owner::Border(cluster) if dart.is_multiple_of(2) => Some(Some(cluster)),
        Owner::Border(cluster) => Some(structure.clusters[cluster].parent),
        _ => Some(structure.nodes.raw.get(embedding.origin(dart))?.cluster),
    };
    (0..starts.len())
        .filter(move |&face| embedding.face(starts[face]).find_map(cluster_at) == Some(None))
}

impl Winding {
    /// `outside` is a dart of the outer face, unless that is to be the sketch's.
    pub(super) fn of(structure: &Structure, embedding: &Embedding, outside: Option<usize>) -> Self {
        let directions = first_directions(embedding);
        let mut windings = vec![0; embedding.dart_bound()];
        for dart in embedding.edges() {
            let wanted = match embedding.stroke(dart) {
                Some(stroke) => {
                    let [from, to] = stroke.headings.map(|heading| heading.round() as i64);
                    stroke.bends.iter().sum::<i64>() + from - to
                }
                None => directions[dart] - directions[twin(dart)],
            };
            // The two darts of a straight edge are a half turn apart.
            windings[dart] = wanted.div_euclid(4) * 4 + 2;
            windings[twin(dart)] = -windings[dart];
        }
        let mut winding = Self { directions, windings };
        winding.close_faces(structure, embedding, outside);
        winding
    }

    /// The net turn to the left along a dart.
    pub(super) fn turn(&self, directions: &[i64], dart: usize) -> i64 {
        directions[twin(dart)] - directions[dart] + self.windings[dart]
    }

    /// Hands each face's surplus of turns towards the outer face along a spanning tree, which
    /// crosses as few sketched edges as it can.
    fn close_faces(
        &mut self,
        structure: &Structure,
        embedding: &Embedding,
        outside: Option<usize>,
    ) {
        let (face_of, starts) = embedding.faces();
        let turns =
            |dart| self.turn(&self.directions, dart) + 2 - angle(embedding, &self.directions, dart);
        let mut surplus: Vec<i64> = (starts.iter())
            .map(|&start| embedding.face(start).map(turns).sum::<i64>() - 4)
            .collect();
        // Of all faces only the outer one is walked clockwise.
        let rank = |&face: &usize| (-surplus[face], embedding.face(starts[face]).count());
        let sketched = || outdoor_faces(structure, embedding, &starts).max_by_key(rank);
        let Some(outer) = outside.map(|dart| face_of[dart]).or_else(sketched) else {
            return;
        };

        let mut seen = vec![false; starts.len()];
        let mut queue = VecDeque::from([starts[outer]]);
        let mut entries = Vec::new();
        while let Some(entry) = queue.pop_front() {
            if std::mem::replace(&mut seen[face_of[entry]], true) {
                continue;
            }
            entries.push(entry);
            for dart in embedding.face(entry) {
                match embedding.stroke(dart) {
                    Some(_) => queue.push_back(twin(dart)),
                    None => queue.push_front(twin(dart)),
                }
            }
        }
        for &entry in entries[1..].iter().rev() {
            let handed = surplus[face_of[entry]];
            self.windings[entry] -= handed;
            self.windings[twin(entry)] += handed;
            surplus[face_of[twin(entry)]] += handed;
        }
    }
}

/// The nearest axis for what is sketched. The rest carries straight on from there, breadth first.
fn first_directions(embedding: &Embedding) -> Vec<i64> {
    let mut directions = vec![0; embedding.dart_bound()];
    let mut seen = vec![false; embedding.vertex_bound()];
    let rounded = |dart: usize| Some((dart, embedding.heading(dart)?.round() as i64));
    let mut queue: VecDeque<(usize, i64)> = embedding.darts().filter_map(rounded).collect();
    if queue.is_empty() {
        queue.extend(embedding.darts().next().map(|dart| (dart, 0)));
    }
    while let Some((anchor, direction)) = queue.pop_front() {
        let vertex = embedding.origin(anchor);
        if std::mem::replace(&mut seen[vertex], true) {
            continue;
        }
        let darts: Vec<usize> = embedding.around(vertex).collect();
        if embedding.is_node(vertex) && embedding.stroke(anchor).is_some() {
            round_headings(embedding, &darts, &mut directions);
        } else {
            spread(embedding, &darts, &mut directions);
            let shift = direction - directions[anchor];
            darts.iter().for_each(|&dart| directions[dart] += shift);
        }
        queue.extend(darts.iter().map(|&dart| (twin(dart), directions[dart] + 2)));
    }
    directions
}

/// Rounds the headings around a node so that they still rise, by a full turn at most.
/// A dart without a heading joins the one before it.
fn round_headings(embedding: &Embedding, darts: &[usize], directions: &mut [i64]) {
    let rounded = |dart: usize| Some(embedding.heading(dart)?.round() as i64);
    let first = darts.iter().find_map(|&dart| rounded(dart)).unwrap_or(0);
    let mut direction = first;
    for &dart in darts {
        direction = rounded(dart).map_or(direction, |own| own.clamp(direction, first + 4));
        directions[dart] = direction;
    }
}

/// Spreads darts evenly, so that a bundle or border runs straight through a dummy vertex.
fn spread(embedding: &Embedding, darts: &[usize], directions: &mut [i64]) {
    let degree = darts.len();
    let is_flat = |&index: &usize| {
        embedding.owner(darts[index]) == embedding.owner(embedding.next(darts[index]))
    };
    let flat = (0..degree).find(is_flat).filter(|_| degree == 3);
    for (index, &dart) in darts.iter().enumerate() {
        directions[dart] = match flat {
            Some(flat) => index + usize::from(index > flat),
            None => 4 * index / degree,
        } as i64;
    }
}
