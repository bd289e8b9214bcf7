//! Chooses the side of its edge on which each label stands.

use crate::geometry::Rect;
use crate::model::structure::Structure;
use crate::place::layered::hierarchy::{Hierarchy, Role};
use crate::place::layered::order::Order;

/// A label between two edges of one node would part them farther than the node is wide, and bend
/// them. So it changes sides if there are fewer common nodes on the other.
pub(super) fn turn_outwards(structure: &Structure, hierarchy: &mut Hierarchy, order: &Order) {
    let mut ends = vec![None; hierarchy.vertices.len()];
    for path in hierarchy.paths.iter().filter(|path| structure.edges[path.edge].visible) {
        for pair in hierarchy.segments_of(path).windows(2) {
            let [above, below] = [pair[0], pair[1]].map(|step| hierarchy.segments[step]);
            ends[above.lower] = Some([above.upper, below.lower]);
        }
    }
    for (index, vertex) in hierarchy.vertices.iter_mut().enumerate() {
        let Some(own) = ends[index].filter(|_| vertex.role == Role::Label) else { continue };
        let common = |step: isize| {
            let place = order.place[index].checked_add_signed(step)?;
            let other = ends[*order.layers[vertex.layer].get(place)?]?;
            Some(own.iter().zip(other).filter(|&(&own, other)| own == other).count())
        };
        let side = vertex.extent.center().x.signum() as isize;
        if common(side).unwrap_or(0) > common(-side).unwrap_or(0) {
            vertex.extent = Rect { x0: -vertex.extent.x1, x1: -vertex.extent.x0, ..vertex.extent };
        }
    }
}
