//! An edge's label, which moves with its strand as far as there is room.

use super::Field;
use super::energy::Fence;
use super::line::Line;
use super::relax::{FROM_OWN_LABEL, STEP, fence_wall};
use super::walls::Wall;
use crate::geometry::{Rect, Vec2};

/// How far a strand may draw away from a label that cannot follow, and how far it may push one.
const LABEL_LEASH: f64 = 9.0;
const LABEL_PUSHES: [f64; 2] = [8.0, 4.0];
/// What a label that moves keeps from all else.
const LABEL_ROOM: f64 = 7.0;

/// The leg of a line that is nearest to a wall, with their separation.
fn nearest_leg(line: &Line, wall: &Wall) -> Option<(usize, Vec2, f64)> {
    let legs = line.legs_near(wall.rect.inflate(3.0 * STEP, 3.0 * STEP));
    let separated = legs.map(|(first, from, to)| {
        let (towards, gap) = wall.separation(from, to);
        (first, towards, gap)
    });
    separated.filter(|leg| leg.2.is_finite()).min_by(|a, b| a.2.total_cmp(&b.2))
}

/// A label gives way to its own edge as far as there is room behind it.
pub(super) fn fence_own_label(
    field: &Field,
    own: usize,
    label: usize,
    line: &Line,
    fences: &mut Vec<Fence>,
) {
    let wall = &field.walls[label];
    let Some((point, towards, gap)) = nearest_leg(line, wall) else { return };
    let has_room = |&push: &f64| label_fits(field, own, label, towards * push);
    let give = LABEL_PUSHES.into_iter().find(has_room).unwrap_or(0.0);
    fence_wall(&field.strands[own], line, wall, give, fences);
    let may_follow = label_fits(field, own, label, -towards * STEP);
    let wanted = if may_follow { STEP + FROM_OWN_LABEL - gap } else { LABEL_LEASH - gap }.max(0.0);
    fences.push(Fence { point, towards: -towards, wanted, needed: f64::INFINITY });
}

/// Whether a label can move by so much without crowding anything more than it does now.
fn label_fits(field: &Field, own: usize, label: usize, by: Vec2) -> bool {
    let (around, rect) = (field.around(own), field.walls[label].rect);
    let (before, after) =
        (rect.inflate(LABEL_ROOM, LABEL_ROOM), (rect + by).inflate(LABEL_ROOM, LABEL_ROOM));
    let shared = |area: Rect, other: Rect| area.intersect(other).area();
    let mut walls =
        around.walls.iter().filter(|&&wall| wall != label).map(|&wall| field.walls[wall].rect);
    let mut ends = field.strands[own].ends.iter().map(|end| end.area);
    let nears = |other: Rect| shared(after, other) > shared(before, other);
    let gap = |line: &Line, rect: Rect| {
        let wall = field.walls[label].moved_to(rect);
        let legs = line.legs_near(rect.inflate(LABEL_ROOM, LABEL_ROOM));
        legs.map(|(_, from, to)| wall.separation(from, to).1).fold(LABEL_ROOM, f64::min)
    };
    let mut lines = around.strands.iter().map(|&other| &field.strands[other].line);
    field.extent.contains_rect(rect + by)
        && !walls.any(nears)
        && !ends.any(nears)
        && lines.all(|line| gap(line, rect + by) >= gap(line, rect))
}

/// Puts a label back beside its edge, which has taken this course.
pub(super) fn reseat_label(field: &mut Field, own: usize, label: usize, line: &Line) {
    let Some((_, towards, gap)) = nearest_leg(line, &field.walls[label]) else { return };
    let wanted = towards * (FROM_OWN_LABEL - gap).min(LABEL_PUSHES[0]);
    if let Some(by) =
        [wanted, wanted / 2.0].into_iter().find(|&by| label_fits(field, own, label, by))
    {
        field.walls[label].rect = field.walls[label].rect + by;
    }
}
