//! The edges beside a strand, from which it keeps its distance and which it must not cross anew.

use super::Field;
use super::energy::Fence;
use super::line::Line;
use super::relax::STEP;
use super::strand::{Aim, Strand};
use crate::geometry::Point;

/// What a strand would keep from a neighbour and from a parallel edge, and what it must.
const SPACING: f64 = 8.0;
const PARALLEL_SPACING: f64 = 11.0;
const LEAST_SPACING: f64 = 2.0;
/// Edges gather at a common end, and want this share of their distance from it between them.
const GATHERING: f64 = 0.14;
/// Edges that cross do not repel each other this near to the crossing.
const AROUND_CROSSING: f64 = 40.0;
/// A leg that stays this far short of a neighbour's nearest point is taken not to cross it.
const WELL_SHORT: f64 = 3.0;

/// A point of the strand that is near a neighbour.
struct Approach<'a> {
    other: usize,
    point: usize,
    foot: Point,
    gap: f64,
    /// The part of the neighbour that the leg from this point can reach.
    in_reach: &'a [Point],
}

pub(super) struct Neighbours<'a> {
    strand: &'a Strand<'a>,
    /// The strand's course before it moves.
    line: &'a Line,
    /// Those to one neighbour follow each other.
    approaches: Vec<Approach<'a>>,
    crossings: usize,
    /// Those that it cannot reach without crossing others, in rising order.
    pub shielded: Vec<usize>,
}

impl<'a> Neighbours<'a> {
    pub(super) fn fenced(
        field: &'a Field,
        own: usize,
        line: &'a Line,
        fences: &mut Vec<Fence>,
    ) -> Self {
        let (strand, all, mut approaches, mut crossings) =
            (&field.strands[own], &field.strands, Vec::with_capacity(4 * line.points().len()), 0);
        for &other in &field.around(own).strands {
            line.approaches(
                &all[other].line,
                STEP + line.leg().max(SPACING),
                |point, foot, in_reach| {
                    approaches.push(Approach {
                        other,
                        point,
                        foot,
                        in_reach,
                        gap: foot.distance(line.points()[point]),
                    });
                },
            );
        }
        let shielded = shielded(line, &approaches);
        approaches.retain(|near| shielded.binary_search(&near.other).is_err());
        for to_one in approaches.chunk_by(|a, b| a.other == b.other) {
            crossings += fence_neighbour(strand, line, &all[to_one[0].other], to_one, fences);
        }
        Self { strand, line, approaches, crossings, shielded }
    }

    /// Whether the strand would cross them no more often if its points moved to those of `moved`.
    pub(super) fn allow(&self, moved: &Line) -> bool {
        let may_cross = |near: &&Approach| {
            let towards = near.foot - self.line.points()[near.point];
            let leg = &moved.points()[near.point..near.point + 2];
            leg.iter().any(|&at| (near.foot - at).dot(towards) <= WELL_SHORT * near.gap)
        };
        visible_crossings(self.strand, moved, self.approaches.iter().filter(may_cross)).len()
            <= self.crossings
    }
}

/// The neighbours that have two others before them at every point of the line. In a wide fan, that
/// is nearly all.
fn shielded(line: &Line, approaches: &[Approach]) -> Vec<usize> {
    let points = line.points();
    let side = |near: &Approach| {
        let (at, next) = (points[near.point], points[near.point + 1]);
        2 * near.point + usize::from((next - at).cross(near.foot - at) > 0.0)
    };
    let mut nearest = vec![[f64::INFINITY; 2]; 2 * points.len()];
    for near in approaches {
        let [first, second] = nearest[side(near)];
        nearest[side(near)] = [first.min(near.gap), second.min(first.max(near.gap))];
    }
    let is_behind = |near: &Approach| near.gap > nearest[side(near)][1];
    let to_each = approaches.chunk_by(|a, b| a.other == b.other);
    to_each.filter(|to_one| to_one.iter().all(is_behind)).map(|to_one| to_one[0].other).collect()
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
    let crossings = visible_crossings(strand, line, close);
    let is_parallel =
        strand.nodes() == other.nodes() && strand.ends.iter().all(|end| end.aim == Aim::Inside);
    for &Approach { point, foot, gap, .. } in approaches {
        let at = line.points()[point];
        let is_crossing = crossings.iter().any(|&crossing| at.distance(crossing) < AROUND_CROSSING);
        if point == 0 || is_crossing || !(1e-6..=STEP + SPACING).contains(&gap) {
            continue;
        }
        // Parallel edges were fanned out, and would all be drawn back to one line.
        let spacing = match (is_parallel, strand.hides(at) || other.hides(foot)) {
            (true, false) => PARALLEL_SPACING,
            (true, true) => gap.min(PARALLEL_SPACING),
            (false, false) => spacing_at(strand, other, at),
            (false, true) => continue,
        };
        let needed = gap - LEAST_SPACING.min(0.8 * gap);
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

/// Where neighbours cross the legs that begin at these approaches.
fn visible_crossings<'a>(
    strand: &Strand,
    line: &Line,
    approaches: impl Iterator<Item = &'a Approach<'a>>,
) -> Vec<Point> {
    let ends = [line.points()[0], line.points()[line.points().len() - 1]];
    let shows = |at: Point| !strand.hides(at) && ends.iter().all(|end| end.distance(at) > 2.0);
    let mut all = Vec::new();
    for near in approaches {
        line.crossings_of_leg(near.point, near.in_reach, |at| all.extend(shows(at).then_some(at)));
    }
    all
}
