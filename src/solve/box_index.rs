//! Finds the obstacles near a box or along a line.
//!
//! Packed Hilbert R-trees are quick to build but cannot grow, so things that come later get trees
//! of their own, which merge as they grow alike: Bentley and Saxe's logarithmic method (1980).

use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use crate::geometry::{Point, Rect};

/// Slanted lines are stored and looked up in pieces whose boxes have about this area, so that those stay tight.
const PIECE_AREA: f64 = 100.0 * 100.0;
const MOST_PIECES: f64 = 64.0;
/// So many things are looked through faster than a tree is built for them.
const MOST_LOOSE: usize = 64;
const NODE_SIZE: usize = 8;

/// Things of any kind, each filed under the box around it.
pub(crate) struct BoxIndex<T> {
    entries: Vec<(Rect, T)>,
    /// Each over a run of entries, with the index of its first. The entries after them are loose.
    trees: Vec<(usize, StaticAABB2DIndex<f64>)>,
}

impl<T> BoxIndex<T> {
    pub(crate) fn new(things: impl IntoIterator<Item = (Rect, T)>) -> Self {
        let entries = things.into_iter().map(|(rect, thing)| (rect.abs(), thing)).collect();
        let mut index = Self { entries, trees: Vec::new() };
        index.pack();
        index
    }

    pub(crate) fn insert(&mut self, rect: Rect, thing: T) {
        self.entries.push((rect.abs(), thing));
        self.pack();
    }

    /// The things whose boxes overlap or touch `rect`.
    pub(crate) fn touching(&self, rect: Rect) -> impl Iterator<Item = &T> {
        let rect @ Rect { x0, y0, x1, y1 } = rect.abs();
        let packed = self.trees.iter().flat_map(move |(first, tree)| {
            tree.query_iter(x0, y0, x1, y1).map(move |index| &self.entries[first + index])
        });
        let loose = self.entries[self.packed()..].iter().filter(move |own| own.0.overlaps(rect));
        packed.chain(loose).map(|(_, thing)| thing)
    }

    fn packed(&self) -> usize {
        self.trees.last().map_or(0, |(first, tree)| first + tree.count())
    }

    fn pack(&mut self) {
        let (mut first, end) = (self.packed(), self.entries.len());
        if end - first <= MOST_LOOSE {
            return;
        }
        while let Some((start, _)) = self.trees.pop_if(|(_, tree)| tree.count() <= end - first) {
            first = start;
        }
        let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(end - first, NODE_SIZE);
        for &(Rect { x0, y0, x1, y1 }, _) in &self.entries[first..] {
            builder.add(x0, y0, x1, y1);
        }
        // If it fails, the entries stay loose, and are still found.
        self.trees.extend(builder.build().map(|tree| (first, tree)));
    }
}

/// A line, cut into the pieces by which it is best stored or looked up.
pub(crate) fn pieces(from: Point, to: Point) -> impl Iterator<Item = (Point, Point)> {
    let count =
        (Rect::from_points(from, to).area() / PIECE_AREA).sqrt().ceil().clamp(1.0, MOST_PIECES);
    let at = move |piece: u32| match f64::from(piece) / count {
        1.0 => to,
        share => from.lerp(to, share),
    };
    (0..count as u32).map(move |piece| (at(piece), at(piece + 1)))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::seeded;

    #[test]
    fn it_finds_what_brute_force_finds_as_it_grows() {
        let mut random = seeded(1, 0);
        let mut rect = || {
            let [x, y, width, height] =
                [99, 99, 9, 9].map(|n| f64::from(random.random_range(0..n)));
            Rect::new(x, y, x + width, y + height)
        };
        let mut all: Vec<Rect> = (0..100).map(|_| rect()).collect();
        let mut index = BoxIndex::new(all.iter().copied().zip(0..));
        for count in 100..700 {
            all.push(rect());
            index.insert(all[count], count);
            let area = rect();
            let mut found: Vec<usize> = index.touching(area).copied().collect();
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter((0..=count).filter(|&at| all[at].overlaps(area))));
        }
    }
}
