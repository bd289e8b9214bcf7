//! Room for cluster titles between the edges that enter through the title's border. The labeller
//! chooses between which two.

use crate::geometry::Rect;
use crate::label::{self, candidates::Crossing};
use crate::model::structure::Structure;
use crate::model::{ClusterId, Label};
use crate::place::layered::hierarchy::Hierarchy;
use crate::place::layered::order::Order;

/// Between an edge and a title's box, which has padding of its own.
const CLEARANCE: f64 = 1.0;
/// An edge that comes from farther aside than this would have to bend round a title on that side.
const UPRIGHT_WITHIN: f64 = 15.0;

/// A title's place between two vertices.
struct TitleRoom {
    x: f64,
    between: [usize; 2],
    /// How much farther apart they must stand.
    lack: f64,
}

/// Pairs of vertices that must stand farther apart for a title to fit between them, and how far.
pub(super) fn cramped(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    x: &[f64],
) -> Vec<(usize, usize, f64)> {
    let rooms = rooms(structure, hierarchy, order, x).into_iter().flatten();
    let apart =
        |TitleRoom { between: [left, right], lack, .. }| (left, right, x[right] - x[left] + lack);
    rooms.filter(|room| room.lack > 0.0).map(apart).collect()
}

/// The x of each title that lies across the flow.
pub(super) fn place(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    x: &[f64],
) -> Vec<Option<f64>> {
    rooms(structure, hierarchy, order, x).into_iter().map(|room| Some(room?.x)).collect()
}

fn rooms(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    x: &[f64],
) -> Vec<Option<TitleRoom>> {
    if structure.clusters.is_empty() {
        return Vec::new();
    }
    let entered = entries(structure, hierarchy, x);
    let room = |cluster: ClusterId| {
        let span = &hierarchy.spans[cluster];
        let (_, side) = span.title.filter(|(_, side)| side.y != 0.0)?;
        let (layer, end) = if side.y < 0.0 { (span.first, 0) } else { (span.last, 1) };
        let [left, right] = span.borders(layer);
        let inside = order.layers[layer][order.place[left]..order.place[right]].iter();
        let inside = inside.filter_map(|&vertex| Some((vertex, entered.get(vertex)?[end]?)));
        let border = |vertex: usize| [(vertex, Crossing::at(x[vertex]))];
        let (vertices, crossings): (Vec<_>, Vec<_>) =
            border(left).into_iter().chain(inside).chain(border(right)).unzip();
        let (title, band) =
            (structure.clusters[cluster].title?, Rect::new(x[left], 0.0, x[right], 0.0));
        let place = label::room_for_title(Label::Cluster(cluster), title, band, &crossings)?;
        let between = [vertices[place.index], vertices[place.index + 1]];
        Some(TitleRoom { x: place.centre.x, between, lack: place.lack })
    };
    structure.clusters.keys().map(room).collect()
}

/// For each node, where visible edges meet it from above and from below.
fn entries(structure: &Structure, hierarchy: &Hierarchy, x: &[f64]) -> Vec<[Option<Crossing>; 2]> {
    let mut entered = vec![[None::<Crossing>; 2]; structure.nodes.len()];
    for path in hierarchy.paths.iter().filter(|path| structure.edges[path.edge].visible) {
        let (steps, [upper, lower]) =
            (hierarchy.segments_of(path), path.ends(&structure.edges[path.edge]));
        let (top, bottom) =
            (hierarchy.segments[steps[0]], hierarchy.segments[steps[steps.len() - 1]]);
        for (side, end, offset, next) in
            [(0, lower, bottom.lower_offset, bottom.upper), (1, upper, top.upper_offset, top.lower)]
        {
            if end.cluster.is_none() {
                let node = end.node.index();
                let (at, lean) = (x[node] + offset, x[next] - x[node]);
                let all = entered[node][side].get_or_insert(Crossing::at(at));
                (all.from, all.to) = (all.from.min(at - CLEARANCE), all.to.max(at + CLEARANCE));
                all.leans[usize::from(lean > 0.0)] |= lean.abs() > UPRIGHT_WITHIN;
            }
        }
    }
    entered
}
