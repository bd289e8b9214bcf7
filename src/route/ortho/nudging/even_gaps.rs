//! Spaces the segments of a channel evenly (section 2, "Edge Nudging", the distance variables).
//!
//! In the paper, the gaps of one connected part of the constraint graph share a variable, which a
//! linear program maximises. That maximum is the least ratio of room to gaps over all chains, and
//! longest paths find it. We then hold the chains that are tight and go on with the rest, so that
//! one narrow place does not cramp all that is connected with it.

use petgraph::unionfind::UnionFind;

use crate::route::ortho::plane::Coord;

/// What is still loose after so many rounds stands in the middle of its room.
const ROUNDS: usize = 8;
const FAR: Coord = Coord::MAX / 4;

/// The room between two neighbours. Each is a segment that may slide, or `None` if it stays.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub low: Option<usize>,
    pub high: Option<usize>,
    pub width: Coord,
    /// No more than the width.
    pub least: Coord,
}

impl Gap {
    /// By how much it must widen for a shared width.
    fn lack(&self, shared: Coord) -> Coord {
        self.least.max(shared) - self.width
    }
}

/// How far each of `count` segments should slide. They are numbered from low to high, and each has
/// a gap on both sides.
pub(super) fn shifts(count: usize, mut gaps: Vec<Gap>) -> Vec<Coord> {
    let mut total = vec![0; count];
    let mut limits = Limits { earliest: vec![(0, 0); count], latest: vec![0; count] };
    for _ in 0..ROUNDS {
        let mut parts = UnionFind::new(count);
        for (low, high) in gaps.iter().filter_map(|gap| gap.low.zip(gap.high)) {
            parts.union(low, high);
        }
        let part = |gap: &Gap| gap.low.or(gap.high).map(|segment| parts.find(segment));
        gaps.sort_by_cached_key(|gap| (part(gap), gap.low));
        for channel in gaps.chunk_by_mut(|a, b| part(a) == part(b)) {
            let shared = limits.widest(channel);
            limits.find_latest(channel, shared);
            limits.settle(channel, &mut total);
        }
        gaps.retain(|gap| gap.low.or(gap.high).is_some());
    }
    total
}

/// The least and the greatest shift of each segment, at some shared width.
struct Limits {
    /// With the number of gaps before it that have the shared width.
    earliest: Vec<(Coord, Coord)>,
    latest: Vec<Coord>,
}

impl Limits {
    /// The greatest shared width that fits, by Newton's method from above. It leaves `earliest` set.
    fn widest(&mut self, channel: &[Gap]) -> Coord {
        let mut shared = channel.iter().map(|gap| gap.width).max().unwrap_or(0);
        loop {
            channel.iter().filter_map(|gap| gap.high).for_each(|it| self.earliest[it] = (-FAR, 0));
            let mut excess = 0;
            for gap in channel {
                let (shift, sharers) = gap.low.map_or((0, 0), |low| self.earliest[low]);
                let (shift, sharers) =
                    (shift + gap.lack(shared), sharers + Coord::from(shared > gap.least));
                match gap.high {
                    Some(high) => self.earliest[high] = self.earliest[high].max((shift, sharers)),
                    None if shift > 0 => excess = excess.max((shift - 1) / sharers + 1),
                    None => {}
                }
            }
            if excess == 0 {
                return shared;
            }
            shared -= excess;
        }
    }

    fn find_latest(&mut self, channel: &[Gap], shared: Coord) {
        channel.iter().filter_map(|gap| gap.low).for_each(|low| self.latest[low] = FAR);
        for gap in channel.iter().rev() {
            if let Some(low) = gap.low {
                let beyond = gap.high.map_or(0, |high| self.latest[high]);
                self.latest[low] = self.latest[low].min(beyond - gap.lack(shared));
            }
        }
    }

    /// Slides each segment to the middle of its limits, and holds those that have no play.
    fn settle(&self, channel: &mut [Gap], total: &mut [Coord]) {
        let shift = |segment: usize| (self.earliest[segment].0 + self.latest[segment]) >> 1;
        for gaps in channel.chunk_by(|a, b| a.low == b.low) {
            gaps[0].low.into_iter().for_each(|segment| total[segment] += shift(segment));
        }
        // Each gap of a tight chain may have been rounded by one unit.
        let rounding = channel.len() as Coord;
        let is_loose = |&it: &usize| self.latest[it] - self.earliest[it].0 > rounding;
        for gap in channel {
            gap.width += gap.high.map_or(0, shift) - gap.low.map_or(0, shift);
            (gap.low, gap.high) = (gap.low.filter(is_loose), gap.high.filter(is_loose));
        }
    }
}

#[cfg(test)]
mod tests {
    use minilp::{ComparisonOp, OptimizationDirection, Problem};
    use rand::RngExt;

    use super::*;
    use crate::route::ortho::plane::{POINT, points};

    /// Segments between walls, each of which sees a wall or an earlier segment, and a few more.
    fn random_channel(seed: u64, count: usize) -> Vec<Gap> {
        let mut random = crate::random::seeded(seed, 0);
        let mut at = vec![0];
        (0..=count).for_each(|index| at.push(at[index] + random.random_range(3..40) * POINT));
        let mut pairs: Vec<_> = (1..=count).map(|it| (random.random_range(0..it), it)).collect();
        pairs.extend((1..=count).map(|it| (it, random.random_range(it + 1..=count + 1))));
        let slider = |index: usize| (1..=count).contains(&index).then(|| index - 1);
        let gap = |(low, high): (usize, usize)| {
            let width = at[high] - at[low];
            let least = width.min(random.random_range(3..16) * POINT);
            Gap { low: slider(low), high: slider(high), width, least }
        };
        pairs.into_iter().map(gap).collect()
    }

    /// The paper's program: the greatest width that all gaps can share. Those that are already
    /// known to be narrower, at `held`, only keep their width.
    fn shared_by_program(count: usize, gaps: &[Gap], held: &[Option<f64>]) -> f64 {
        let mut program = Problem::new(OptimizationDirection::Maximize);
        let shared = program.add_var(1.0, (0.0, 1e4));
        let shifts: Vec<_> = (0..count).map(|_| program.add_var(0.0, (-1e4, 1e4))).collect();
        for (gap, held) in gaps.iter().zip(held) {
            let ends = [(gap.low, -1.0), (gap.high, 1.0)].into_iter();
            let mut terms: Vec<_> =
                ends.filter_map(|(it, sign)| Some((shifts[it?], sign))).collect();
            let (width, least) = (points(gap.width), held.unwrap_or(0.0).max(points(gap.least)));
            program.add_constraint(terms.clone(), ComparisonOp::Ge, least - width);
            if held.is_none() {
                terms.push((shared, -1.0));
                program.add_constraint(terms, ComparisonOp::Ge, -width);
            }
        }
        program.solve().unwrap().objective()
    }

    #[test]
    fn gaps_are_as_wide_as_the_papers_program_makes_them() {
        for seed in 0..200 {
            let count = 1 + seed as usize % 7;
            let gaps = random_channel(seed, count);
            let shifts = shifts(count, gaps.clone());
            let shift = |segment: Option<usize>| segment.map_or(0, |it| shifts[it]);
            let width = |gap: &Gap| gap.width + shift(gap.high) - shift(gap.low);
            assert!(gaps.iter().all(|gap| width(gap) >= gap.least), "seed {seed}");
            // No gap can widen but at the cost of one that is no wider.
            for floor in gaps.iter().map(|gap| points(width(gap))) {
                let narrower =
                    |gap| Some(points(width(gap)) - 1e-7).filter(|&it| it < floor - 1e-4);
                let held: Vec<_> = gaps.iter().map(narrower).collect();
                let best = shared_by_program(count, &gaps, &held);
                assert!((best - floor).abs() < 1e-3, "seed {seed}: {floor} against {best}");
            }
        }
    }
}
