//! Where and which way an edge leaves its node. Points are relative to the node's centre.

use super::frame::Frame;
use crate::diagram::ports::port_point;
use crate::geometry::{Point, Rect, Vec2};
use crate::model::structure::{End, Structure};

/// How far the innermost way round a node keeps from it.
const LANE: f64 = 10.0;
/// How much farther out the way from the node's far end lies, so that such ways nest.
const LANE_SPREAD: f64 = 10.0;

/// A cell farther than this from its node's border has another in between.
const RIM: f64 = 15.0;
/// What crossing that other costs: more than going round the node.
const THROUGH_CELL: f64 = 100.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Exit {
    pub point: Point,
    /// The compass direction in which the edge sets out, if the port has one.
    pub heading: Option<Vec2>,
    node: Rect,
}

impl Exit {
    /// A cell with no compass point is left through a side near the node's border: `ahead` if it
    /// can be, else towards `lean`.
    pub(super) fn of(
        structure: &Structure,
        end: &End,
        frame: Frame,
        ahead: Vec2,
        lean: Vec2,
    ) -> Self {
        let (node, port) = (&structure.nodes[end.node], end.port);
        let drawn = Rect::from_center_size(Point::ORIGIN, node.size);
        let rect = frame.rect(drawn);
        let (point, heading) = match (port.cell, port.compass) {
            (None, None) => (Point::ORIGIN, None),
            (Some(cell), None) => {
                let cell = frame.rect(cell);
                let side = |rect: Rect, way: Vec2| {
                    rect.center() + Vec2::new(way.x * rect.width(), way.y * rect.height()) / 2.0
                };
                let cost = |&(way, price): &(Vec2, f64)| {
                    let depth = (side(rect, way) - side(cell, way)).dot(way);
                    price + depth + if depth > RIM { THROUGH_CELL } else { 0.0 }
                };
                let ways = [(ahead, 0.0), (lean, 10.0), (-lean, 20.0), (-ahead, 80.0)];
                let (way, _) =
                    ways.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(ways[0]);
                (side(cell, way), Some(way))
            }
            (_, Some(compass)) => {
                let point = port_point(node, drawn, port).to_vec2();
                (frame.vector(point).to_point(), Some(frame.vector(compass)))
            }
        };
        Self { point, heading, node: rect }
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
