//! How each path starts and ends: at a node's centre, a port, or the point where its net meets.

use rustc_hash::FxHashMap;

use crate::diagram::ports::outline_towards;
use crate::geometry::{Point, Rect, Vec2};
use crate::model::NetKind;
use crate::model::structure::End;
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::exits::{Exit, Leans};

/// The start of a spine, at either end.
pub(super) struct Lead {
    /// From here on, the edge only goes along the flow.
    pub anchor: Point,
    /// The direction in which it must set out from there, as x for each unit of y away from the node.
    pub slope: Option<f64>,
    /// The port and the corners before the anchor.
    before: Vec<Point>,
}

/// An end, with the way along the flow that it goes and the way to its next vertex.
type Outset<'a> = (&'a End, f64, Vec2);

/// The upper end and the lower.
pub(super) struct Ends(pub [Lead; 2]);

impl Ends {
    pub(super) fn of_all(coordinates: &Coordinates, leans: &Leans) -> Vec<Self> {
        let Coordinates { structure, hierarchy, frame, .. } = coordinates;
        let centre = |end: &End| coordinates.anchor(end.node.index());
        let all = hierarchy.paths.iter().map(|path| {
            let [upper, lower] = path.ends(&structure.edges[path.edge]);
            let segments = hierarchy.segments_of(path);
            let [first, last] = [0, segments.len() - 1].map(|at| &hierarchy.segments[segments[at]]);
            [(upper, 1.0_f64, first.lower), (lower, -1.0, last.upper)]
                .map(|(end, ahead, next)| (end, ahead, coordinates.anchor(next) - centre(end)))
        });
        // The ends of a `samehead` or `sametail` that go the same way meet in their mean direction.
        let group = |end: &End, ahead: f64| {
            Some((end.net.filter(|net| net.kind == NetKind::Group)?, ahead > 0.0))
        };
        let mut ways = FxHashMap::<_, Vec2>::default();
        for (end, ahead, way) in all.clone().flatten() {
            if let Some(group) = group(end, ahead) {
                *ways.entry(group).or_default() += way.normalize();
            }
        }
        let lead = |(end, ahead, way): Outset, lean: Option<f64>| {
            let Some(group) = group(end, ahead) else {
                return Lead::new(coordinates, end, ahead, lean.unwrap_or(way.x));
            };
            let node = &structure.nodes[end.node];
            let far = (ways[&group].normalize() * node.size.to_vec2().hypot()).to_point();
            let rect = Rect::from_center_size(Point::ORIGIN, node.size);
            let meeting = outline_towards(node, rect, frame.to_drawing() * far).to_vec2();
            Lead { anchor: centre(end) + frame.vector(meeting), slope: None, before: Vec::new() }
        };
        let both = |(ends, leans): ([Outset; 2], &[Option<f64>; 2])| {
            let mut leads = [0, 1].map(|end| lead(ends[end], leans[end]));
            // Round two nodes that stand above each other, the edge is a C and not an S.
            let [upper, lower] = ends.map(|(end, ..)| coordinates.node(end.node));
            let are_stacked = upper.x0 < lower.x1 && lower.x0 < upper.x1;
            if are_stacked && leads.iter().all(|lead| !lead.before.is_empty()) {
                for end in [1, 0].into_iter().filter(|&end| leans[end].is_none()) {
                    let side = leads[1 - end].anchor.x - centre(ends[1 - end].0).x;
                    leads[end] = lead(ends[end], Some(side));
                }
            }
            Self(leads)
        };
        all.zip(leans).map(both).collect()
    }

    pub(super) fn anchors(&self) -> [Point; 2] {
        [self.0[0].anchor, self.0[1].anchor]
    }

    /// A polyline between the anchors, made to run from port to port.
    pub(super) fn around(&self, mut polyline: Vec<Point>) -> Vec<Point> {
        polyline.splice(..0, self.0[0].before.iter().copied());
        polyline.extend(self.0[1].before.iter().rev());
        polyline
    }
}

impl Lead {
    /// For an edge that goes on along y with the sign of `ahead`, and along x with that of `lean`.
    pub(super) fn new(coordinates: &Coordinates, end: &End, ahead: f64, lean: f64) -> Self {
        let exit = Exit::along_flow(coordinates.structure, end, coordinates.frame, ahead, lean);
        let centre = coordinates.anchor(end.node.index()).to_vec2();
        let (mut anchor, mut before) = (exit.point + centre, Vec::new());
        for corner in exit.detour(ahead, lean) {
            before.push(std::mem::replace(&mut anchor, corner + centre));
        }
        let slope = exit.heading.filter(|_| before.is_empty()).map(|heading| heading.x);
        Self { anchor, slope, before }
    }
}
