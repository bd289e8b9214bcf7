//! Plane geometry shared by every stage. Units are points, and y grows upwards.
//!
//! Angles, roots other than the square root, powers and logarithms go through `libm`,
//! because the platform's versions differ in their last bits.

pub(crate) mod corners;

pub(crate) use kurbo::{Affine, Axis, CubicBez, Point, Rect, Size, Vec2};

pub(crate) const POINTS_PER_INCH: f64 = 72.0;

/// A side of a box, or the direction that leads out through it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    East,
    North,
    West,
    South,
}

impl Side {
    /// Counterclockwise, in the order of the discriminants.
    pub(crate) const ALL: [Self; 4] = [Self::East, Self::North, Self::West, Self::South];

    /// The side that a direction is closest to.
    pub(crate) fn towards(direction: Vec2) -> Self {
        match (direction.x.abs() > direction.y.abs(), direction) {
            (true, Vec2 { x, .. }) if x > 0.0 => Self::East,
            (true, _) => Self::West,
            (false, Vec2 { y, .. }) if y > 0.0 => Self::North,
            (false, _) => Self::South,
        }
    }

    /// The side that lies this many quarter turns counterclockwise.
    pub(crate) fn turned(self, quarters: i32) -> Self {
        Self::ALL[(self as i32 + quarters).rem_euclid(4) as usize]
    }

    pub(crate) fn opposite(self) -> Self {
        self.turned(2)
    }

    /// The axis along which one leaves through this side.
    pub(crate) fn axis(self) -> Axis {
        match self {
            Self::East | Self::West => Axis::Horizontal,
            Self::North | Self::South => Axis::Vertical,
        }
    }

    pub(crate) fn outward(self) -> Vec2 {
        match self {
            Self::East => Vec2::new(1.0, 0.0),
            Self::North => Vec2::new(0.0, 1.0),
            Self::West => Vec2::new(-1.0, 0.0),
            Self::South => Vec2::new(0.0, -1.0),
        }
    }

    /// Where this side of a box lies along [`Self::axis`].
    pub(crate) fn of(self, rect: Rect) -> f64 {
        match self {
            Self::East => rect.x1,
            Self::North => rect.y1,
            Self::West => rect.x0,
            Self::South => rect.y0,
        }
    }
}

/// The part of the segment from `a` to `b`, as shares of its length, that is strictly inside `rect`.
pub(crate) fn stretch_inside(a: Point, b: Point, rect: Rect) -> Option<(f64, f64)> {
    let (mut low, mut high) = (0.0_f64, 1.0_f64);
    for axis in [Axis::Horizontal, Axis::Vertical] {
        let (start, (min, max)) = (a.get_coord(axis), rect.get_coords(axis));
        let step = b.get_coord(axis) - start;
        if step.abs() < 1e-9 {
            if start <= min || start >= max {
                return None;
            }
        } else {
            let (t0, t1) = ((min - start) / step, (max - start) / step);
            low = low.max(t0.min(t1));
            high = high.min(t0.max(t1));
        }
    }
    (low < high).then_some((low, high))
}

pub(crate) fn segment_enters(a: Point, b: Point, rect: Rect) -> bool {
    stretch_inside(a, b, rect).is_some()
}

/// Whether two boxes share more than a border.
pub(crate) fn interiors_meet(a: Rect, b: Rect) -> bool {
    a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1
}

/// Where the segments `ab` and `cd` cross.
pub(crate) fn crossing_point(a: Point, b: Point, c: Point, d: Point) -> Option<Point> {
    let side = |p: Point, q: Point, r: Point| (q - p).cross(r - p);
    let (of_a, of_b) = (side(c, d, a), side(c, d, b));
    let crosses = (side(a, b, c) > 0.0) != (side(a, b, d) > 0.0) && (of_a > 0.0) != (of_b > 0.0);
    crosses.then(|| a.lerp(b, of_a / (of_a - of_b)))
}

/// The point of the segment `ab` that is nearest to `p`.
pub(crate) fn nearest_on_segment(p: Point, a: Point, b: Point) -> Point {
    let along = (p - a).dot(b - a) / (b - a).hypot2().max(1e-18);
    a.lerp(b, along.clamp(0.0, 1.0))
}

/// The same polyline without repeated points and points on the way between their neighbours.
pub(crate) fn simplify(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for point in points {
        match kept[..] {
            [.., last] if last.distance_squared(point) < 1e-6 => continue,
            [.., a, b] if nearest_on_segment(b, a, point).distance_squared(b) < 1e-6 => {
                kept.pop();
            }
            _ => {}
        }
        kept.push(point);
    }
    kept
}

/// The smallest box around some boxes.
pub(crate) fn union_of(rects: impl IntoIterator<Item = Rect>) -> Option<Rect> {
    rects.into_iter().reduce(|a, b| a.union(b))
}

/// The smallest box around some points.
pub(crate) fn extent_of(points: impl IntoIterator<Item = Point>) -> Rect {
    union_of(points.into_iter().map(|p| Rect::from_points(p, p))).unwrap_or_default()
}

/// The unit vector at an angle, in radians counterclockwise from east.
pub(crate) fn direction(angle: f64) -> Vec2 {
    Vec2::new(libm::cos(angle), libm::sin(angle))
}

/// A counterclockwise turn about the origin, the same on every machine.
pub(crate) fn rotation(angle: f64) -> Affine {
    let Vec2 { x, y } = direction(angle);
    Affine::new([x, y, -y, x, 0.0, 0.0])
}

/// The corners of the convex hull, counterclockwise, by Andrew's monotone chain.
pub(crate) fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull: Vec<Point> = Vec::new();
    for _ in ["lower", "upper"] {
        let start = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[start..]
                && Vec2::cross(b - a, point - a) <= 0.0
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

/// The angle of a vector, in radians counterclockwise from east.
pub(crate) fn angle_of(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x)
}

/// A vector turned by the angle of a unit vector.
pub(crate) fn rotated(vector: Vec2, by: Vec2) -> Vec2 {
    by * vector.x + by.turn_90() * vector.y
}

/// The first share of a way of this `length` at which `holds` stops being true.
/// So many `samples` find the place roughly, and bisection does the rest.
pub(crate) fn first_failure(samples: u32, length: f64, holds: impl Fn(f64) -> bool) -> Option<f64> {
    let step = 1.0 / f64::from(samples);
    let mut high = (1..=samples).map(|i| f64::from(i) * step).find(|&share| !holds(share))?;
    let mut low = high - step;
    while (high - low) * length > 0.004 && high - low > 1e-12 {
        let middle = low.midpoint(high);
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    Some(high)
}
