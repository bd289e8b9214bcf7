//! Finds where edges that share their way from a node part.
//!
//! The edges of a net are laid, the longest first, into a tree of straight stretches that grows
//! from their common end. An edge's junction is where it first leaves that tree.

use rustc_hash::FxHashMap;

use super::PARALLEL_FROM;
use crate::geometry::{Point, Vec2};
use crate::model::structure::Structure;
use crate::model::{EdgeId, Junction, PerEdge, Route};
use crate::parallel;
use crate::sort::SortByNumber;

/// Places and directions are compared in steps of these sizes.
const PLACE_STEP: f64 = 0.05;
const DIRECTION_STEP: f64 = 0.001;

/// A straight stretch, by its start and its direction.
type Ray = ([i64; 2], [i64; 2]);

pub(super) fn find(structure: &Structure, routes: &PerEdge<Option<Route>>) -> Vec<Junction> {
    let mut ends = Vec::new();
    for (id, edge) in structure.edges.iter_enumerated().filter(|(_, edge)| edge.visible) {
        let Some(points) = routes[id].as_ref().map(|route| &route.points) else { continue };
        for (at_tail, end, point) in
            [(true, &edge.tail, points.first()), (false, &edge.head, points.last())]
        {
            let place = point.map(|point| steps(point.to_vec2(), PLACE_STEP));
            ends.push(((end.node, place, edge.look, end.arrow_look), id, at_tail));
        }
    }
    ends.sort_unstable();
    let nets = ends.chunk_by(|a, b| a.0 == b.0).filter(|net| net.len() > 1);
    let of_net = |net: &[(_, EdgeId, bool)]| {
        let lines = net.iter().filter_map(|&(_, edge, at_tail)| {
            let mut line = Route::from_beziers(routes[edge].as_ref()?.points.clone()).flatten();
            let length = line.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
            if !at_tail {
                line.reverse();
            }
            Some((length, edge, at_tail, line))
        });
        partings(lines.collect())
    };
    let mut junctions =
        parallel::map(structure.edges.len() >= PARALLEL_FROM, nets, of_net).concat();
    junctions.sort_by_key(|junction| junction.edge);
    junctions
}

/// `lines` start in one point, and come with their lengths. All nets take edges in the same order,
/// so no two edges each count on the other for a stretch.
fn partings(mut lines: Vec<(f64, EdgeId, bool, Vec<Point>)>) -> Vec<Junction> {
    lines.sort_by_number(|(length, ..)| -length);
    let mut laid = FxHashMap::<Ray, f64>::default();
    let mut junctions = Vec::new();
    for (_, edge, at_tail, line) in lines {
        let (mut junction, mut shares) =
            (Junction { edge, at_tail, at: line[0], shared: 0.0 }, true);
        for leg in line.windows(2) {
            let (direction, length) = ((leg[1] - leg[0]).normalize(), leg[0].distance(leg[1]));
            let ray = (steps(leg[0].to_vec2(), PLACE_STEP), steps(direction, DIRECTION_STEP));
            let reach = laid.entry(ray).or_default();
            if shares {
                junction.at = leg[0] + direction * reach.min(length);
                junction.shared += reach.min(length);
                shares = *reach > length - PLACE_STEP;
            }
            *reach = reach.max(length);
        }
        junctions.extend((junction.shared > 0.0).then_some(junction));
    }
    junctions
}

fn steps(vector: Vec2, step: f64) -> [i64; 2] {
    [vector.x, vector.y].map(|value| (value / step).round() as i64)
}

#[cfg(test)]
mod tests {
    use crate::testing::checked;

    #[test]
    fn all_but_one_edge_of_a_net_branch_off() {
        let dot = "digraph { edge [sametail=t]; a -> {b c d e} }";
        let (_, layout) = checked(dot, "-Gsplines=ortho");
        assert_eq!(layout.junctions.len(), 3);
        for junction in &layout.junctions {
            let lines = layout.routes.iter().flatten().map(|route| route.flatten());
            let passes = |line: &Vec<_>| {
                let near =
                    |leg: &[_]| crate::geometry::nearest_on_segment(junction.at, leg[0], leg[1]);
                line.windows(2).any(|leg| near(leg).distance(junction.at) < 0.1)
            };
            assert!(junction.at_tail && lines.filter(passes).count() > 1, "{junction:?}");
        }
    }

    #[test]
    fn edges_that_differ_in_look_have_no_junction() {
        let dot = "digraph { a:s -> b [color=red]; a:s -> c }";
        assert_eq!(checked(dot, "-Gsplines=ortho").1.junctions, []);
    }
}
