//! Moves the ends at one node apart, until arrowheads do not overlap and lines can be told apart.
//!
//! An end moves sideways and keeps its direction, so that it aims beside the centre. A straight
//! edge stays straight.

use super::Field;
use super::line::Line;
use super::strand::{Aim, Strand};
use crate::geometry::{Point, Vec2, angle_of, first_failure};
use crate::sort::SortByNumber;

/// Ends are compared this far from the outline, where an arrowhead is widest.
const BASE: f64 = 10.0;
/// The width that an end takes there: for each point of its arrowhead's length, or without one.
const ARROW_WIDTH: f64 = 0.8;
const LINE_WIDTH: f64 = 3.2;
/// Tips may be this much nearer to each other than bases.
const TIP_ALLOWANCE: f64 = 3.0;
/// An end aims within this share of its node.
const CORE: f64 = 0.9;
/// The length over which a curve returns to its course.
const FADE: f64 = 130.0;
const LEAST_SHIFT: f64 = 0.3;
/// How unwilling an end is to move, beside that of a curve.
const STRAIGHT: f64 = 2.0;
const UPRIGHT: f64 = 30.0;
const FIXED: f64 = 1e4;

/// Where a strand leaves its node.
struct Outlet {
    strand: usize,
    end: usize,
    tip: Point,
    base: Point,
    /// From the strand's end to `base`.
    run: f64,
    /// Counterclockwise round the node.
    aside: Vec2,
    width: f64,
    inertia: f64,
}

/// Arrowheads at one port cannot move apart, so they become one.
pub(super) fn join_arrowheads(field: &mut Field) {
    let mut ends = Vec::new();
    for (index, strand) in field.strands.iter().enumerate() {
        for (end, terminal) in strand.ends.iter().enumerate() {
            if let Some(Vec2 { x, y }) =
                terminal.heading().filter(|_| terminal.end.arrow_length > 0.0)
            {
                let heading = [x, y].map(|part| part.round() as i8);
                ends.push(((terminal.end.node, terminal.end.port.key().0, heading), index, end));
            }
        }
    }
    ends.sort_unstable();
    for &(_, strand, end) in
        ends.chunk_by(|a, b| a.0 == b.0).filter(|port| port.len() > 1).flatten()
    {
        field.strands[strand].cut_stub(end);
    }
}

pub(super) fn spread(field: &mut Field) {
    let place = |&(strand, end): &(usize, usize)| {
        let end = field.strands[strand].ends[end].end;
        (end.node, end.port.key().0, end.cluster)
    };
    let mut ends: Vec<_> = (0..field.strands.len()).flat_map(|at| [(at, 0), (at, 1)]).collect();
    ends.sort_by_key(place);
    let groups = ends.chunk_by(|a, b| place(a) == place(b)).filter(|group| group.len() > 1);
    let groups: Vec<&[(usize, usize)]> = groups.collect();
    for group in groups {
        let outlets = group.iter().filter_map(|&(strand, end)| Outlet::of(field, strand, end));
        let outlets = round_the_node(field, outlets.collect());
        for fan in
            outlets.chunk_by(|a, b| a.aside.dot(b.aside) > 0.3 && a.inertia.min(b.inertia) < FIXED)
        {
            spread_fan(field, fan);
        }
    }
}

/// A wall may hold one end back, so the moves are undone if they make neighbours cross.
fn spread_fan(field: &mut Field, fan: &[Outlet]) {
    let shifts = shifts(field, fan);
    let is_moved = |at: &usize| shifts[*at].abs() > LEAST_SHIFT && fan[*at].inertia < FIXED;
    let crossings = |field: &Field| -> usize {
        let pairs = (1..fan.len()).filter(|&at| is_moved(&(at - 1)) || is_moved(&at));
        pairs
            .map(|at| field.strands[fan[at - 1].strand].crossings(&field.strands[fan[at].strand]))
            .sum()
    };
    let before = crossings(field);
    for share in [1.0, 0.5] {
        let mut saved = Vec::new();
        for at in (0..fan.len()).filter(is_moved) {
            let strand = &field.strands[fan[at].strand];
            saved.push((fan[at].strand, strand.line.clone(), strand.has_moved));
            fan[at].shift(field, shifts[at] * share);
        }
        if crossings(field) <= before {
            return;
        }
        for (index, line, has_moved) in saved.into_iter().rev() {
            let strand = &mut field.strands[index];
            (strand.line, strand.has_moved) = (line, has_moved);
        }
    }
}

/// Sorts outlets counterclockwise, from the widest gap between two of them on.
fn round_the_node(field: &Field, mut outlets: Vec<Outlet>) -> Vec<Outlet> {
    let angle = |outlet: &Outlet| {
        angle_of(outlet.base - field.strands[outlet.strand].ends[outlet.end].area.center())
    };
    outlets.sort_by_number(angle);
    let (angles, count): (Vec<f64>, _) = (outlets.iter().map(angle).collect(), outlets.len());
    let gap_before = |at: usize| {
        (angles[at] - angles[(at + count - 1) % count]).rem_euclid(std::f64::consts::TAU)
    };
    outlets.rotate_left(
        (0..count).max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b))).unwrap_or(0),
    );
    outlets
}

/// The least moves that set neighbours apart, by pooling adjacent violators. Where the node is too
/// small for a pool, all of its moves shrink alike.
fn shifts(field: &Field, fan: &[Outlet]) -> Vec<f64> {
    // With these taken off, the shifts must only rise.
    let mut lacks = vec![0.0];
    for pair in fan.windows(2) {
        let (a, b) = (&pair[0], &pair[1]);
        let aside = (a.aside + b.aside).normalize();
        let gap = aside.dot(b.base - a.base).min(aside.dot(b.tip - a.tip) + TIP_ALLOWANCE);
        lacks.push(lacks[lacks.len() - 1] + a.width.midpoint(b.width) - gap);
    }
    // Each pool: its first outlet, its inertia and its mean.
    let mut pools: Vec<(usize, f64, f64)> = Vec::new();
    for (index, outlet) in fan.iter().enumerate() {
        let mut pool = (index, outlet.inertia, -lacks[index]);
        while let Some((first, inertia, mean)) = pools.pop_if(|before| before.2 > pool.2) {
            pool =
                (first, inertia + pool.1, (inertia * mean + pool.1 * pool.2) / (inertia + pool.1));
        }
        pools.push(pool);
    }
    let (mut shifts, mut end) = (lacks, fan.len());
    for (first, _, mean) in pools.into_iter().rev() {
        let members = &mut shifts[first..end];
        members.iter_mut().for_each(|shift| *shift += mean);
        let shares = fan[first..end].iter().zip(&*members).map(|(at, &by)| at.leeway(field, by));
        let share = shares.fold(1.0, f64::min);
        members.iter_mut().for_each(|shift| *shift *= share);
        end = first;
    }
    shifts
}

/// A strand's points from one end on, each with its distance along the strand.
fn from_end<'a>(strand: &'a Strand, end: usize) -> impl Iterator<Item = (usize, Point, f64)> + 'a {
    let points = strand.line.points();
    let index = move |count: usize| if end == 0 { count } else { points.len() - 1 - count };
    (0..points.len()).map(index).scan((points[index(0)], 0.0), |(last, run), index| {
        (*last, *run) = (points[index], *run + last.distance(points[index]));
        Some((index, *last, *run))
    })
}

/// The first place on a strand, from one end on, that is not `inside`, and the way to it.
fn exit(
    strand: &Strand,
    end: usize,
    inside: impl Fn(Point) -> bool,
    after: f64,
) -> Option<(Point, f64)> {
    let mut legs = from_end(strand, end).zip(from_end(strand, end).skip(1));
    let ((_, from, start), (_, to, stop)) =
        legs.find(|&(_, (_, to, run))| run > after && !inside(to))?;
    let holds = |share: f64| start + (stop - start) * share < after || inside(from.lerp(to, share));
    let share = first_failure(1, (stop - start) / 25.0, holds)?;
    Some((from.lerp(to, share), start + (stop - start) * share))
}

impl Outlet {
    fn of(field: &Field, index: usize, end: usize) -> Option<Self> {
        let strand = &field.strands[index];
        let terminal = &strand.ends[end];
        let (tip, hidden) = exit(strand, end, |point| terminal.hides(point), 0.0)?;
        let (base, run) = exit(strand, end, |_| false, hidden + BASE)?;
        let way = (base - tip) / BASE;
        let inertia = match terminal.aim {
            Aim::Inside if !strand.is_pliable => FIXED,
            Aim::Inside if !strand.is_straight() => 1.0,
            Aim::Inside if way.x.abs().min(way.y.abs()) < 1e-3 => UPRIGHT,
            Aim::Inside => STRAIGHT,
            Aim::Point | Aim::Port(_) => FIXED,
        };
        let width = LINE_WIDTH.max(ARROW_WIDTH * terminal.end.arrow_length.min(2.0 * BASE));
        Some(Self { strand: index, end, tip, base, run, aside: way.turn_90(), width, inertia })
    }

    /// How much of a shift of the base a point gets that lies so far along the strand.
    fn share_at(&self, strand: &Strand, length: f64, run: f64) -> f64 {
        if strand.is_straight() {
            return (length - run) / (length - self.run).max(length / 2.0);
        }
        let faded = ((run - self.run) / FADE.min(length - self.run).max(1e-9)).clamp(0.0, 1.0);
        1.0 - faded * faded * (3.0 - 2.0 * faded)
    }

    /// The share of a shift after which the end still aims well inside its node.
    fn leeway(&self, field: &Field, shift: f64) -> f64 {
        let strand = &field.strands[self.strand];
        let Some((_, aim, _)) = from_end(strand, self.end).next() else { return 1.0 };
        if self.inertia >= FIXED || shift.abs() < LEAST_SHIFT {
            return 1.0;
        }
        let (terminal, by) = (
            &strand.ends[self.end],
            self.aside * shift * self.share_at(strand, strand.length(), 0.0),
        );
        let centre = terminal.area.center();
        let holds = |share: f64| terminal.hides(centre + (aim + by * share - centre) / CORE);
        first_failure(1, shift.abs() / 25.0, holds).unwrap_or(1.0)
    }

    fn shift(&self, field: &mut Field, shift: f64) {
        field.survey(self.strand);
        let strand = &field.strands[self.strand];
        let length = strand.length();
        let shifted = |shift: f64| {
            let mut points = strand.line.points().to_vec();
            for (index, _, run) in from_end(strand, self.end) {
                points[index] += self.aside * (shift * self.share_at(strand, length, run));
            }
            Line::new(points)
        };
        let mut tries = [shift, shift / 2.0].into_iter().map(shifted);
        if let Some(line) = tries.find(|line| field.is_free(self.strand, line)) {
            field.strands[self.strand].move_to(line);
        }
    }
}
