//! Finds the obstacles near a box or along a line.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::{Point, Rect};

/// Long lines are stored and looked up in pieces of about this length, so that their boxes stay tight.
const PIECE_LENGTH: f64 = 150.0;
const MOST_PIECES: f64 = 64.0;

/// Things of any kind, each filed under the box around it.
pub(crate) struct BoxIndex<T>(RTree<GeomWithData<Rectangle<[f64; 2]>, T>>);

impl<T> BoxIndex<T> {
    pub(crate) fn new(things: impl IntoIterator<Item = (Rect, T)>) -> Self {
        let entry = |(rect, thing)| GeomWithData::new(envelope(rect).into(), thing);
        Self(RTree::bulk_load(things.into_iter().map(entry).collect()))
    }

    pub(crate) fn insert(&mut self, rect: Rect, thing: T) {
        self.0.insert(GeomWithData::new(envelope(rect).into(), thing));
    }

    /// The things whose boxes overlap or touch `rect`.
    pub(crate) fn touching(&self, rect: Rect) -> impl Iterator<Item = &T> {
        self.0.locate_in_envelope_intersecting(envelope(rect)).map(|entry| &entry.data)
    }
}

/// A line, cut into the pieces by which it is best stored or looked up.
pub(crate) fn pieces(from: Point, to: Point) -> impl Iterator<Item = (Point, Point)> {
    let count = (from.distance(to) / PIECE_LENGTH).ceil().clamp(1.0, MOST_PIECES);
    let at = move |piece: u32| from.lerp(to, f64::from(piece) / count);
    (0..count as u32).map(move |piece| (at(piece), at(piece + 1)))
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1])
}
