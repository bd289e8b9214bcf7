//! Takes away the augmenting edges that an embedding does not need to stay connected.

use super::embedding::{Embedding, Owner, twin};

/// Removes what is needless among the `suspects`, and whatever that makes needless in turn.
/// A `loose` node may lose its last edge.
pub(super) fn clear(embedding: &mut Embedding, mut suspects: Vec<usize>, loose: Option<usize>) {
    let is_expendable =
        |embedding: &Embedding, vertex| !embedding.is_node(vertex) || Some(vertex) == loose;
    while let Some(dart) = suspects.pop() {
        if !embedding.exists(dart) || embedding.owner(dart) != Owner::Augmentation {
            continue;
        }
        let dangles = |end: usize| {
            embedding.next(end) == end
                && embedding.next(twin(end)) != twin(end)
                && is_expendable(embedding, embedding.origin(end))
        };
        if !dangles(dart) && !dangles(twin(dart)) && is_bridge(embedding, dart) {
            continue;
        }
        let ends = [embedding.origin(dart), embedding.target(dart)];
        embedding.remove_edge(dart);
        for vertex in ends {
            if is_expendable(embedding, vertex) {
                suspects.extend(smooth(embedding, vertex));
            }
        }
    }
}

/// Removes all needless augmenting edges, and all dummy vertices where nothing meets.
pub(super) fn clear_all(embedding: &mut Embedding) {
    for vertex in 0..embedding.vertex_bound() {
        smooth(embedding, vertex);
    }
    let is_augmentation = |&dart: &usize| embedding.owner(dart) == Owner::Augmentation;
    let suspects = embedding.edges().filter(is_augmentation).collect();
    clear(embedding, suspects, None);
}

/// Dissolves a vertex if it is a dummy vertex of two edges. Returns the edge that is left there,
/// if there is just one.
fn smooth(embedding: &mut Embedding, vertex: usize) -> Option<usize> {
    let dart = embedding.around(vertex).next()?;
    let other = embedding.next(dart);
    if other != dart {
        if embedding.is_node(vertex) || embedding.next(other) != dart || other == twin(dart) {
            return None;
        }
        embedding.dissolve(dart);
    }
    Some(dart)
}

/// Whether both sides of an edge are one face. Walking them in step stops with the shorter.
fn is_bridge(embedding: &Embedding, dart: usize) -> bool {
    let mut sides = embedding.face(dart).zip(embedding.face(twin(dart)));
    sides.any(|(left, right)| left == twin(dart) || right == dart)
}
