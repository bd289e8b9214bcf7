//! One step of a strand towards the shape of least bending.
//!
//! Each wall and neighbour near a point becomes a fence: a half-plane that the point should stay
//! in. Walls are convex, so a leg whose ends respect their fences is free.

use super::Field;
use super::energy::{Fence, least_bending};
use super::labels::{fence_own_label, reseat_label};
use super::line::Line;
use super::neighbours::Neighbours;
use super::strand::{Strand, Terminal};
use super::walls::{Wall, WallKind};
use crate::geometry::{Rect, Side, Vec2, nearest_on_segment};
use crate::solve::Budget;

/// The farthest that a point moves in one step.
pub(super) const STEP: f64 = 14.0;
/// What a strand would keep from walls of each kind, and what it must.
const FROM_NODE: f64 = 8.0;
const FROM_LABEL: f64 = 9.0;
pub(super) const FROM_OWN_LABEL: f64 = 3.0;
const FROM_TITLE: f64 = 4.0;
const LEAST_GAP: f64 = 2.0;
/// How much of its wanted distances a strand gives up to be straight.
const FOR_STRAIGHTNESS: f64 = 2.5;
/// The cosine of the greatest angle at which a straight edge may leave a cell.
const SQUARE_ENOUGH: f64 = 0.97;

/// Returns how far the strand has moved, or 0 if it has nowhere left to go.
pub(super) fn relax(field: &mut Field, own: usize, budget: &mut Budget) -> f64 {
    field.survey(own);
    let (strand, around) = (&field.strands[own], field.around(own));
    let line = strand.evened();
    let points = line.points();
    budget.spend((points.len() * (10 + around.strands.len() + around.walls.len())) as u64);

    let (mut fences, mut label) = (Vec::with_capacity(8 * points.len()), None);
    for &index in &around.walls {
        let wall = &field.walls[index];
        if wall.kind == WallKind::Label(strand.edge) {
            label = Some(index);
            fence_own_label(field, own, index, &line, &mut fences);
        } else {
            fence_wall(strand, &line, wall, 0.0, &mut fences);
        }
    }
    let neighbours = Neighbours::fenced(field, own, &line, &mut fences);
    fence_bounds(strand.bounds, &line, &mut fences);

    let moved = |moves: &[Vec2], share: f64| {
        let moved =
            Line::new(points.iter().zip(moves).map(|(&point, &by)| point + by * share).collect());
        (field.is_free(own, &moved) && neighbours.allow(&moved)).then_some(moved)
    };
    let straight = straightening(strand, &line, &fences).and_then(|moves| moved(&moves, 1.0));
    let bent = || {
        let moves = least_bending(strand, &line, &fences);
        let farthest = moves
            .iter()
            .map(|by| by.length())
            .max_by(f64::total_cmp)
            .filter(|by| by.is_finite())?;
        let share = (STEP / farthest).min(1.0);
        Some((moved(&moves, share).or_else(|| moved(&moves, share / 2.0))?, farthest))
    };
    let step = straight.map(|line| (line.resampled(1), 0.0)).or_else(bent);
    let shielded = neighbours.shielded;
    field.overlook(own, &shielded);
    let Some((line, way)) = step else {
        return 0.0;
    };
    if let Some(label) = label {
        reseat_label(field, own, label, &line);
    }
    field.strands[own].move_to(line);
    way
}

/// The moves onto the line between the strand's ends, if one step reaches it and the fences allow
/// it. A curve that is nearly straight looks like a mistake.
fn straightening(strand: &Strand, line: &Line, fences: &[Fence]) -> Option<Vec<Vec2>> {
    let points = line.points();
    let (from, to) = (points[0], points[points.len() - 1]);
    let may_slant = |(end, way): (&Terminal, Vec2)| {
        end.heading()
            .is_none_or(|heading| !end.is_firm() && heading.dot(way.normalize()) > SQUARE_ENOUGH)
    };
    let onto_line = |&point| nearest_on_segment(point, from, to) - point;
    let moves: Vec<Vec2> = points.iter().map(onto_line).collect();
    let allows = |fence: &Fence| {
        moves[fence.point].dot(fence.towards) <= fence.needed.min(fence.wanted + FOR_STRAIGHTNESS)
    };
    let is_allowed = strand.ends.iter().zip([to - from, from - to]).all(may_slant)
        && moves.iter().all(|by| by.length() <= STEP)
        && fences.iter().all(allows);
    is_allowed.then_some(moves)
}

/// The wall may be pushed back by `give`.
pub(super) fn fence_wall(
    strand: &Strand,
    line: &Line,
    wall: &Wall,
    give: f64,
    fences: &mut Vec<Fence>,
) {
    let (points, leg, is_own) = (line.points(), line.leg(), wall.belongs_to(strand));
    let (clearance, port) = match wall.kind {
        WallKind::Node(node) => (FROM_NODE, strand.terminal_at(node)),
        WallKind::Border => (FROM_NODE, None),
        WallKind::Label(_) => (if is_own { FROM_OWN_LABEL } else { FROM_LABEL }, None),
        WallKind::Title => (FROM_TITLE, None),
    };
    let reach = STEP + clearance;
    for (first, from, to) in line.legs_near(wall.rect.inflate(reach, reach)) {
        let (towards, gap) = wall.separation(from, to);
        let from_port = port.map(|end| {
            let stub = strand.ends[end].stub.map_or(0.0, |_| strand.ends[end].end.arrow_length);
            stub + [first, points.len() - 2 - first][end] as f64 * leg
        });
        // The way from a port may begin inside the node, and gains its distance by degrees.
        if gap > reach || from_port.is_some_and(|way| way == 0.0 || gap < 0.0) {
            continue;
        }
        let clearance = from_port.map_or(clearance, |way| clearance.min(way / 3.0));
        let front = wall.front(towards) + give;
        for point in [first, first + 1] {
            let room = front - towards.dot(points[point].to_vec2());
            let needed = room - LEAST_GAP.min(clearance);
            fences.push(Fence { point, towards, wanted: room - clearance, needed });
        }
    }
}

fn fence_bounds(bounds: Rect, line: &Line, fences: &mut Vec<Fence>) {
    for side in Side::ALL {
        let towards = side.outward();
        let limit = side.of(bounds) * (towards.x + towards.y);
        for (point, at) in line.points().iter().enumerate() {
            let room = limit - towards.dot(at.to_vec2());
            if room < STEP {
                fences.push(Fence { point, towards, wanted: room - LEAST_GAP, needed: room });
            }
        }
    }
}
