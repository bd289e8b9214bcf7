//! How each path starts and ends: at a node's centre, a port, or a point shared with others.

use rustc_hash::FxHashMap;

use crate::diagram::ports::outline_towards;
use crate::geometry::{Point, Rect, Vec2};
use crate::model::structure::Port;
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::exits::Exit;

#[derive(Clone)]
pub(super) struct Lead {
    /// From here on, the edge only goes along the flow.
    pub anchor: Point,
    /// The direction in which it must set out from there, as x for each unit of y away from the node.
    pub slope: Option<f64>,
    /// The port and the corners before the anchor.
    before: Vec<Point>,
}

/// The upper end and the lower.
pub(super) struct Ends(pub [Lead; 2]);

impl Ends {
    pub(super) fn of_all(coordinates: &Coordinates) -> Vec<Self> {
        let Coordinates { structure, hierarchy, frame, .. } = coordinates;
        // Each end, with the way along the flow that it goes and the way to its next vertex.
        let all = hierarchy.paths.iter().map(|path| {
            let (steps, [upper, lower]) =
                (hierarchy.segments_of(path), path.ends(&structure.edges[path.edge]));
            let next = [
                hierarchy.segments[steps[0]].lower,
                hierarchy.segments[steps[steps.len() - 1]].upper,
            ];
            [(upper, 1.0_f64, next[0]), (lower, -1.0, next[1])].map(|(end, ahead, next)| {
                (end, ahead, coordinates.anchor(next) - coordinates.anchor(end.node))
            })
        });
        let mut shared = FxHashMap::<_, Vec2>::default();
        for (end, ahead, way) in all.clone().flatten().filter(|(end, ..)| end.shared.is_some()) {
            *shared.entry((end.node, end.shared, ahead > 0.0)).or_default() += way.normalize();
        }
        let ends = all.map(|ends| {
            Self(ends.map(|(end, ahead, way)| {
                let (node, centre) = (&structure.nodes[end.node], coordinates.anchor(end.node));
                if end.port == Port::default() {
                    let meeting = shared.get(&(end.node, end.shared, ahead > 0.0)).map_or(
                        Vec2::ZERO,
                        |&way| {
                            let far = way.normalize() * node.size.to_vec2().hypot();
                            let rect = Rect::from_center_size(Point::ORIGIN, node.size);
                            frame.vector(
                                outline_towards(node, rect, frame.to_drawing() * far.to_point())
                                    .to_vec2(),
                            )
                        },
                    );
                    return Lead { anchor: centre + meeting, slope: None, before: Vec::new() };
                }
                Lead::from_exit(
                    Exit::along_flow(node, end.port, *frame, ahead, way.x),
                    centre,
                    ahead,
                    way.x,
                )
            }))
        });
        ends.collect()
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
    pub(super) fn from_exit(exit: Exit, centre: Point, ahead: f64, lean: f64) -> Self {
        let corners = [exit.point].into_iter().chain(exit.detour(ahead, lean));
        let mut before: Vec<Point> = corners.map(|corner| corner + centre.to_vec2()).collect();
        let anchor = before.pop().unwrap_or(centre);
        Self {
            anchor,
            slope: exit.heading.filter(|_| before.is_empty()).map(|heading| heading.x),
            before,
        }
    }
}
