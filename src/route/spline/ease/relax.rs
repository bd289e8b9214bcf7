//! One step of a strand towards the shape of least bending.
//!
//! Each wall and neighbour near a point becomes a half-plane that the point should stay in. With
//! these, the energy is piecewise quadratic in the points' moves and its matrix is banded, so a
//! few steps of Newton's method find the minimum in linear time.

use super::Field;
use super::line::Line;
use super::strand::{Aim, Strand, curvature};
use super::walls::{Wall, WallKind};
use crate::geometry::{Point, Rect, Vec2};
use crate::solve::{BandedLeastSquares, Budget};

/// The farthest that a point moves in one step.
const STEP: f64 = 14.0;
/// What a strand would keep from walls of each kind, and what it must.
const FROM_NODE: f64 = 8.0;
const FROM_LABEL: f64 = 9.0;
const FROM_OWN_LABEL: f64 = 3.0;
const FROM_TITLE: f64 = 4.0;
const LEAST_GAP: f64 = 2.0;
/// The same from a neighbour. Towards its ends, where edges gather, it wants less.
const SPACING: f64 = 8.0;
const PARALLEL_SPACING: f64 = 11.0;
const LEAST_SPACING: f64 = 1.0;
const GATHERING: f64 = 0.14;
/// Edges that cross do not repel each other this near to the crossing.
const AROUND_CROSSING: f64 = 40.0;
/// How far a strand may draw away from a label that cannot follow, and how far it may push one.
const LABEL_LEASH: f64 = 9.0;
const LABEL_PUSHES: [f64; 2] = [8.0, 4.0];
/// What a label that moves keeps from all else.
const LABEL_ROOM: f64 = 7.0;

// Each weight is given as the length of strand over which it matters as much as bending does.
/// Being taut, as a share of the strand's length and at least this.
const TENSION: (f64, f64) = (0.2, 30.0);
const WANTED_GAP: f64 = 14.0;
const NEEDED_GAP: f64 = 3.0;
/// Points should stay evenly spaced, so they resist sliding along the strand.
const SLIDING: f64 = 40.0;
/// Bending costs double at this radius, and ever more below it.
const TIGHT_RADIUS: f64 = 30.0;
/// How much a bend counts at a port: one that is firm, a cell with an arrowhead, and any other cell.
const AT_FIRM_PORT: f64 = 6.0;
const AT_ARROWHEAD: f64 = 2.0;
const AT_CELL: f64 = 1.2;
const NEWTON_STEPS: usize = 8;
/// A point that is this near to a limit does not call for another step.
const SETTLED: f64 = 0.4;

/// A point has two unknowns, and bending joins three points.
type Energy = BandedLeastSquares<5>;

/// A limit on how far a point moves in one direction.
struct Fence {
    point: usize,
    towards: Vec2,
    wanted: f64,
    needed: f64,
}

/// Returns how far the strand has moved.
pub(super) fn relax(field: &mut Field, own: usize, budget: &mut Budget) -> f64 {
    field.survey(own);
    let (strand, around) = (&field.strands[own], field.around(own));
    let line = strand.evened();
    let points = line.points();
    budget.spend((points.len() * (10 + around.strands.len() + around.walls.len())) as u64);

    let (mut fences, mut label, mut crossings) = (Vec::new(), None, 0);
    for &index in &around.walls {
        let wall = &field.walls[index];
        if wall.kind == WallKind::Label(strand.edge) {
            label = Some(index);
            fence_own_label(field, own, index, &line, &mut fences);
        } else {
            fence_wall(strand, &line, wall, 0.0, &mut fences);
        }
    }
    let mut approaches = Vec::new();
    for &other in &around.strands {
        line.approaches(
            &field.strands[other].line,
            STEP + line.leg().max(SPACING),
            |point, foot| {
                approaches.push(Approach { other, point, foot, gap: foot.distance(points[point]) });
            },
        );
    }
    let neighbours = || {
        approaches
            .chunk_by(|a, b| a.other == b.other)
            .map(|all| (&field.strands[all[0].other], all))
    };
    for (other, all) in neighbours() {
        crossings += fence_neighbour(strand, &line, other, all, &mut fences);
    }
    fence_span(strand, &line, &mut fences);
    let moves = minimise(&energy(strand, &line), &fences, line.leg());
    let farthest = moves.iter().map(|by| by.length()).fold(0.0, f64::max);
    let share = (STEP / farthest).min(1.0);
    let moved = |share: f64| {
        Line::new(points.iter().zip(&moves).map(|(&point, &by)| point + by * share).collect())
    };
    let is_sound = |line: &Line| {
        let may_cross = |near: &&Approach| {
            let (from, to) = (line.points()[near.point], line.points()[near.point + 1]);
            // The neighbour is about straight here, so a leg that stays well short of it cannot cross.
            let short_of =
                |at: Point| (near.foot - at).dot(near.foot - points[near.point]) > 3.0 * near.gap;
            !short_of(from) || !short_of(to)
        };
        let crossed = |(other, all): (_, &[Approach])| {
            visible_crossings(strand, line, other, all.iter().filter(may_cross)).len()
        };
        field.is_free(own, line.points()) && neighbours().map(crossed).sum::<usize>() <= crossings
    };
    let tries = [share, share / 2.0].into_iter().filter(|_| farthest.is_finite());
    let Some(line) = tries.map(moved).find(is_sound) else { return 0.0 };
    if let Some(label) = label {
        reseat_label(field, own, label, &line);
    }
    field.strands[own].move_to(line);
    farthest
}

/// The weight, beside that of bending, of a term that matters over this length.
fn weight(leg: f64, length: f64) -> f64 {
    let ratio = leg / length;
    (ratio * ratio) * (ratio * ratio)
}

fn energy(strand: &Strand, line: &Line) -> Energy {
    const PINNED: f64 = 1e9;
    let (points, leg) = (line.points(), line.leg());
    let (last, mut energy) = (points.len() - 1, Energy::new(2 * points.len()));
    let taut = leg / (TENSION.0 * line.length()).max(TENSION.1);
    for (index, three) in points.windows(3).enumerate() {
        let bend = (three[2] - three[1]) - (three[1] - three[0]);
        let stiffness = 1.0 + (curvature(three) * TIGHT_RADIUS).min(3.0);
        energy.add(2 * index, [1.0, 0.0, -2.0, 0.0, 1.0], -bend.x, stiffness);
        energy.add(2 * index + 1, [1.0, 0.0, -2.0, 0.0, 1.0], -bend.y, stiffness);
        let along = (three[2] - three[0]) / (2.0 * leg);
        energy.add(2 * index + 2, [along.x, along.y], 0.0, weight(leg, SLIDING));
    }
    let mut stretch = |first: usize, wanted: Vec2, weight: f64| {
        let miss = wanted - (points[first + 1] - points[first]);
        energy.add(2 * first, [-1.0, 0.0, 1.0], miss.x, weight);
        energy.add(2 * first + 1, [-1.0, 0.0, 1.0], miss.y, weight);
    };
    (0..last).for_each(|first| stretch(first, Vec2::ZERO, taut * taut));
    for (terminal, first, sign) in [(&strand.ends[0], 0, 1.0), (&strand.ends[1], last - 1, -1.0)] {
        if let Some(heading) = terminal.heading() {
            let firmness = match terminal {
                _ if terminal.is_firm() => AT_FIRM_PORT,
                _ if terminal.end.arrow_length > 0.0 => AT_ARROWHEAD,
                _ => AT_CELL,
            };
            stretch(first, heading * (sign * leg), firmness);
        }
    }
    for unknown in [0, 1, 2 * last, 2 * last + 1] {
        energy.add(unknown, [1.0], 0.0, PINNED);
    }
    energy
}

/// The move of each point. The ends stay.
fn minimise(energy: &Energy, fences: &[Fence], leg: f64) -> Vec<Vec2> {
    let weights = [WANTED_GAP, NEEDED_GAP].map(|length| weight(leg, length));
    let mut pressed: Vec<[bool; 2]> =
        fences.iter().map(|fence| [fence.wanted < 0.0, fence.needed < 0.0]).collect();
    let mut moves: Vec<Vec2> = Vec::new();
    for step in 0..NEWTON_STEPS {
        let mut energy = energy.clone();
        for (fence, pressed) in fences.iter().zip(&pressed) {
            let Fence { point, towards, wanted, needed } = *fence;
            for limit in (0..2).filter(|&limit| pressed[limit]) {
                let most = [wanted, needed][limit];
                energy.add(2 * point, [towards.x, towards.y], most, weights[limit]);
            }
        }
        moves = energy.solve().chunks(2).map(|by| Vec2::new(by[0], by[1])).collect();
        // The method can cycle, so the last steps let go of no fence.
        let (holds_on, mut has_changed) = (step + 3 >= NEWTON_STEPS, false);
        for (fence, pressed) in fences.iter().zip(&mut pressed) {
            let by = moves[fence.point].dot(fence.towards);
            let presses = |limit: f64, pressed: bool| match pressed {
                true => holds_on || by > limit - SETTLED,
                false => by > limit + SETTLED,
            };
            // The soft limit is tried first, since it mostly keeps the point from the hard one.
            let now = [
                presses(fence.wanted, pressed[0]),
                (pressed[0] || pressed[1]) && presses(fence.needed, pressed[1]),
            ];
            has_changed |= std::mem::replace(pressed, now) != now;
        }
        if !has_changed {
            break;
        }
    }
    let last = moves.len() - 1;
    (moves[0], moves[last]) = (Vec2::ZERO, Vec2::ZERO);
    moves
}

/// The wall may be pushed back by `give`.
fn fence_wall(strand: &Strand, line: &Line, wall: &Wall, give: f64, fences: &mut Vec<Fence>) {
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

fn fence_span(strand: &Strand, line: &Line, fences: &mut Vec<Fence>) {
    let Some((axis, (low, high))) = strand.span else { return };
    for (point, at) in line.points().iter().map(|at| at.get_coord(axis)).enumerate() {
        for (sign, room) in [(-1.0, at - low), (1.0, high - at)] {
            if room < STEP {
                let mut towards = Vec2::ZERO;
                towards.set_coord(axis, sign);
                fences.push(Fence { point, towards, wanted: room - LEAST_GAP, needed: room });
            }
        }
    }
}

/// A point of the strand that is near a neighbour.
struct Approach {
    other: usize,
    point: usize,
    foot: Point,
    gap: f64,
}

/// `approaches` are those to one neighbour. Returns how often the two cross.
fn fence_neighbour(
    strand: &Strand,
    line: &Line,
    other: &Strand,
    approaches: &[Approach],
    fences: &mut Vec<Fence>,
) -> usize {
    let close = approaches.iter().filter(|near| near.gap < 1.1 * line.leg());
    let crossings = visible_crossings(strand, line, other, close);
    let is_parallel =
        strand.nodes() == other.nodes() && strand.ends.iter().all(|end| end.aim == Aim::Inside);
    for &Approach { point, foot, gap, .. } in approaches {
        let at = line.points()[point];
        let is_crossing = crossings.iter().any(|&crossing| at.distance(crossing) < AROUND_CROSSING);
        if point == 0 || is_crossing || gap < 1e-6 || gap > STEP + SPACING {
            continue;
        }
        // Parallel edges were fanned out, and would all be drawn back to one line.
        let spacing = match (is_parallel, strand.hides(at) || other.hides(foot)) {
            (true, false) => PARALLEL_SPACING,
            (true, true) => gap.min(PARALLEL_SPACING),
            (false, false) => spacing_at(strand, other, at),
            (false, true) => continue,
        };
        let needed = gap - LEAST_SPACING.min(gap / 2.0);
        fences.push(Fence { point, towards: (foot - at) / gap, wanted: gap - spacing, needed });
    }
    crossings.len()
}

fn spacing_at(strand: &Strand, other: &Strand, at: Point) -> f64 {
    let points = strand.line.points();
    let ends = strand.ends.iter().zip([points[0], points[points.len() - 1]]);
    let common = ends.filter(|(terminal, _)| other.terminal_at(terminal.end.node).is_some());
    let spacings = common.map(|(terminal, aim)| match terminal.aim {
        Aim::Inside if terminal.end.arrow_length > 0.0 => SPACING,
        Aim::Inside => SPACING / 2.0 + GATHERING / 2.0 * at.distance(aim),
        Aim::Point | Aim::Port(_) => GATHERING * at.distance(aim),
    });
    spacings.fold(SPACING, f64::min)
}

/// Where a neighbour crosses the legs that begin at these approaches.
fn visible_crossings<'a>(
    strand: &Strand,
    line: &Line,
    other: &Strand,
    approaches: impl Iterator<Item = &'a Approach>,
) -> Vec<Point> {
    let ends = [line.points()[0], line.points()[line.points().len() - 1]];
    let all = approaches.flat_map(|near| line.crossings_of_leg(near.point, &other.line));
    all.filter(|&at| !strand.hides(at) && ends.iter().all(|end| end.distance(at) > 2.0)).collect()
}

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
fn fence_own_label(field: &Field, own: usize, label: usize, line: &Line, fences: &mut Vec<Fence>) {
    let wall = &field.walls[label];
    let Some((point, towards, gap)) = nearest_leg(line, wall) else { return };
    let has_room = |&push: &f64| label_fits(field, own, label, towards * push);
    let give = LABEL_PUSHES.into_iter().find(has_room).unwrap_or(0.0);
    fence_wall(&field.strands[own], line, wall, give, fences);
    let may_follow = label_fits(field, own, label, -towards * STEP);
    let wanted = if may_follow { STEP + FROM_OWN_LABEL - gap } else { LABEL_LEASH - gap }.max(0.0);
    fences.push(Fence { point, towards: -towards, wanted, needed: f64::INFINITY });
}

/// Whether a label would come too near to nothing if it moved by so much.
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
    !walls.any(nears)
        && !ends.any(nears)
        && lines.all(|line| gap(line, rect + by) >= gap(line, rect))
}

/// Puts a label back beside its edge, which has taken this course.
fn reseat_label(field: &mut Field, own: usize, label: usize, line: &Line) {
    let Some((_, towards, gap)) = nearest_leg(line, &field.walls[label]) else { return };
    let wanted = towards * (FROM_OWN_LABEL - gap).min(LABEL_PUSHES[0]);
    if let Some(by) =
        [wanted, wanted / 2.0].into_iter().find(|&by| label_fits(field, own, label, by))
    {
        field.walls[label].rect = field.walls[label].rect + by;
    }
}
