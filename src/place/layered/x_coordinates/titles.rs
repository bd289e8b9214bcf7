//! Room for cluster titles between the edges that enter through the title's border.

use crate::model::structure::Structure;
use crate::place::layered::hierarchy::Hierarchy;
use crate::place::layered::order::Order;

/// Between an edge and a title's box, which has padding of its own.
const CLEARANCE: f64 = 1.0;
/// What it costs, as a width, that an edge must bend round the title.
const BEND: f64 = 15.0;

/// Where something passes the title's band: a vertex, and the range around its anchor.
#[derive(Clone, Copy)]
struct Post {
    vertex: usize,
    from: f64,
    to: f64,
    /// Whether any edge comes from the left, and from the right.
    leans: [bool; 2],
}

/// The stretch between two posts, and the best place for the title there.
struct Slot {
    left: Post,
    right: Post,
    /// By how much it is too narrow.
    lack: f64,
    centre: f64,
}

/// Pairs of vertices that must stand farther apart for a title to fit between them, and how far.
pub(super) fn cramped(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    x: &[f64],
) -> Vec<(usize, usize, f64)> {
    let slots = best_slots(structure, hierarchy, order, x)
        .into_iter()
        .flatten()
        .filter(|slot| slot.lack > 0.0);
    slots
        .map(|Slot { left, right, lack, .. }| {
            (left.vertex, right.vertex, x[right.vertex] - x[left.vertex] + lack)
        })
        .collect()
}

pub(super) fn place(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    x: &[f64],
) -> Vec<Option<f64>> {
    best_slots(structure, hierarchy, order, x).into_iter().map(|slot| Some(slot?.centre)).collect()
}

fn best_slots(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    x: &[f64],
) -> Vec<Option<Slot>> {
    if hierarchy.spans.is_empty() {
        return Vec::new();
    }
    let entered = entries(structure, hierarchy, x);
    let best_slot = |cluster: usize| {
        let span = &hierarchy.spans[cluster];
        let (size, side) = span.title.filter(|(_, side)| side.y != 0.0)?;
        let (layer, end) = if side.y < 0.0 { (span.first, 0) } else { (span.last, 1) };
        let [left, right] = span.borders(layer);
        let inside = order.layers[layer][order.place[left]..order.place[right]].iter();
        let inside = inside.filter_map(|&vertex| *entered.get(vertex)?.get(end)?);
        let border = |vertex: usize| Post { vertex, from: 0.0, to: 0.0, leans: [false; 2] };
        let posts: Vec<Post> =
            [border(left)].into_iter().chain(inside).chain([border(right)]).collect();
        let justify = structure.clusters[cluster].title?.justify;
        let wanted = x[left].midpoint(x[right]) + justify * (x[right] - x[left] - size.width) / 2.0;
        let slots = posts.windows(2).map(|pair| {
            let (least, most) = (
                x[pair[0].vertex] + pair[0].to + size.width / 2.0,
                x[pair[1].vertex] + pair[1].from - size.width / 2.0,
            );
            Slot {
                left: pair[0],
                right: pair[1],
                lack: (least - most).max(0.0),
                centre: wanted.max(least).min(most),
            }
        });
        slots.min_by_key(|slot| {
            let bends = f64::from(u8::from(slot.left.leans[1]) + u8::from(slot.right.leans[0]));
            let cost = slot.lack + BEND * bends + (slot.centre - wanted).abs() / 4.0;
            (slot.lack > 0.0, cost as i64)
        })
    };
    (0..hierarchy.spans.len()).map(best_slot).collect()
}

/// For each node, where visible edges meet it from above and from below.
fn entries(structure: &Structure, hierarchy: &Hierarchy, x: &[f64]) -> Vec<[Option<Post>; 2]> {
    let mut entered = vec![[None::<Post>; 2]; structure.nodes.len()];
    for path in hierarchy.paths.iter().filter(|path| structure.edges[path.edge].visible) {
        let (steps, [upper, lower]) =
            (hierarchy.segments_of(path), path.ends(&structure.edges[path.edge]));
        let (top, bottom) =
            (hierarchy.segments[steps[0]], hierarchy.segments[steps[steps.len() - 1]]);
        for (side, end, offset, next) in
            [(0, lower, bottom.lower_offset, bottom.upper), (1, upper, top.upper_offset, top.lower)]
        {
            if end.cluster.is_none() {
                let own = Post {
                    vertex: end.node,
                    from: offset - CLEARANCE,
                    to: offset + CLEARANCE,
                    leans: [false; 2],
                };
                let (post, lean) =
                    (entered[end.node][side].get_or_insert(own), x[next] - x[end.node]);
                (post.from, post.to) = (post.from.min(own.from), post.to.max(own.to));
                post.leans[usize::from(lean > 0.0)] |= lean.abs() > BEND;
            }
        }
    }
    entered
}
