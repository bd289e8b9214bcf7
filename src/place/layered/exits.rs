//! Where and which way an edge leaves its node. Points are relative to the node's centre.

use super::frame::Frame;
use crate::diagram::ports::port_point;
use crate::geometry::{Point, Rect, Vec2};
use crate::model::structure::{End, Structure};

// Both were tuned on the callers' files.
/// How far the innermost way round a node keeps from it.
const LANE: f64 = 10.0;
/// How much farther out the way from the node's far end lies, so that such ways nest.
const LANE_SPREAD: f64 = 10.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Exit {
    pub point: Point,
    /// The compass direction in which the edge sets out, if the port has one.
    pub heading: Option<Vec2>,
    node: Rect,
}

impl Exit {
    /// A cell with no compass point is left by the first of these ways that its port offers:
    /// `ahead`, towards `lean`, away from `lean`, or backwards.
    pub(super) fn of(
        structure: &Structure,
        end: &End,
        frame: Frame,
        ahead: Vec2,
        lean: Vec2,
    ) -> Self {
        let (node, port) = (&structure.nodes[end.node], end.port);
        let drawn = Rect::from_center_size(Point::ORIGIN, node.size);
        let offered = |way: Vec2| {
            end.candidates.iter().find(|candidate| frame.vector(candidate.side.outward()) == way)
        };
        let (point, heading) = match port.compass {
            Some(compass) => (port_point(node, drawn, port), Some(compass)),
            None => ([ahead, lean, -lean, -ahead].into_iter().find_map(offered))
                .map_or((Point::ORIGIN, None), |found| (found.point, Some(found.side.outward()))),
        };
        Self {
            point: frame.vector(point.to_vec2()).to_point(),
            heading: heading.map(|heading| frame.vector(heading)),
            node: frame.rect(drawn),
        }
    }

    /// The exit of an edge that goes on along y with the sign of `ahead`, and along x with that of `lean`.
    pub(super) fn along_flow(
        structure: &Structure,
        end: &End,
        frame: Frame,
        ahead: f64,
        lean: f64,
    ) -> Self {
        Self::of(
            structure,
            end,
            frame,
            Vec2::new(0.0, ahead),
            Vec2::new(1.0_f64.copysign(lean), 0.0),
        )
    }

    /// The corners by which the edge gets from the port to a lane beside the node, from where it
    /// can go `ahead`. There are none if it can do so at once.
    pub(super) fn detour(&self, ahead: f64, lean: f64) -> Vec<Point> {
        let Some(heading) = self.heading.filter(|heading| heading.y * ahead <= 0.0) else {
            return Vec::new();
        };
        let (half_width, half_height) = (self.node.x1, self.node.y1);
        let bias = if heading.x == 0.0 {
            self.point.x + lean.signum() * half_width / 2.0
        } else {
            heading.x
        };
        let to_go = (half_height - self.point.y * ahead) / (2.0 * half_height).max(1.0);
        let lane = (half_width + LANE + LANE_SPREAD * to_go).copysign(bias);
        if heading.y == 0.0 {
            return vec![Point::new(lane, self.point.y)];
        }
        let behind = -ahead * (half_height + LANE * 1.5);
        let first = self.point.x + heading.x * LANE;
        vec![Point::new(first, behind), Point::new(lane, behind)]
    }
}
