//! Takes away the scaffolding that a map does not need to stay connected.

use super::map::{Map, Strand, twin};

/// Removes what is needless among the `suspects`, and whatever that makes needless in turn.
/// A `loose` node may lose its last piece.
pub(super) fn clear(map: &mut Map, mut suspects: Vec<usize>, loose: Option<usize>) {
    let is_expendable = |map: &Map, vertex| !map.is_node(vertex) || Some(vertex) == loose;
    while let Some(dart) = suspects.pop() {
        if !map.exists(dart) || map.strand(dart) != Strand::Scaffold {
            continue;
        }
        let dangles = |end: usize| {
            map.next(end) == end
                && map.next(twin(end)) != twin(end)
                && is_expendable(map, map.origin(end))
        };
        if !dangles(dart) && !dangles(twin(dart)) && is_bridge(map, dart) {
            continue;
        }
        let ends = [map.origin(dart), map.target(dart)];
        map.remove_piece(dart);
        for vertex in ends {
            if is_expendable(map, vertex) {
                suspects.extend(smooth(map, vertex));
            }
        }
    }
}

/// Removes all needless scaffolding, and all junctions where nothing meets.
pub(super) fn clear_all(map: &mut Map) {
    for vertex in 0..map.vertex_bound() {
        smooth(map, vertex);
    }
    let is_scaffold = |&dart: &usize| map.strand(dart) == Strand::Scaffold;
    let suspects = map.pieces().filter(is_scaffold).collect();
    clear(map, suspects, None);
}

/// Dissolves a vertex if it is a junction of two pieces. Returns the piece that is left there,
/// if there is just one.
fn smooth(map: &mut Map, vertex: usize) -> Option<usize> {
    let dart = map.around(vertex).next()?;
    let other = map.next(dart);
    if other != dart {
        if map.is_node(vertex) || map.next(other) != dart || other == twin(dart) {
            return None;
        }
        map.dissolve(dart);
    }
    Some(dart)
}

/// Whether both sides of a piece are one face. Walking them in step stops with the shorter.
fn is_bridge(map: &Map, dart: usize) -> bool {
    let mut sides = map.face(dart).zip(map.face(twin(dart)));
    sides.any(|(left, right)| left == twin(dart) || right == dart)
}
