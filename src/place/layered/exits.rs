//! Where and which way an edge leaves its node. Points are relative to the node's centre.

use super::frame::Frame;
use super::hierarchy::Hierarchy;
use super::order::Order;
use crate::diagram::ports::port_point;
use crate::geometry::{Point, Rect, Vec2};
use crate::model::structure::{End, Port, Structure};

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
    /// `ahead`, towards `lean`, away from `lean`, or backwards. The edge aims at a centred one.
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
            None if port.is_centred => (port_point(node, drawn, port), None),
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

/// For the upper and the lower end of each path, the side by which it goes round its node, as the
/// sign of x. `None` leaves that to where the path's next vertex comes to lie.
pub(super) type Leans = Vec<[Option<f64>; 2]>;

/// Where a port may be left round either side of its node, takes the side on which the edge crosses
/// fewer of that node's edges, and makes its segment end there.
pub(super) fn choose_leans(
    structure: &Structure,
    hierarchy: &mut Hierarchy,
    order: &Order,
    frame: Frame,
) -> Leans {
    /// A node with more ends on one side is not worth comparing them all.
    const MOST_ENDS: usize = 200;
    let mut leans = vec![[None; 2]; hierarchy.paths.len()];
    if structure.edges.iter().all(|edge| [edge.tail.port, edge.head.port] == [Port::default(); 2]) {
        return leans;
    }
    let all = (0..leans.len()).flat_map(|path| [(path, 0), (path, 1)]);
    let mut ends: Vec<PathEnd> = all
        .map(|(path, end)| PathEnd::new(structure, hierarchy, order, frame, path, end))
        .collect();
    ends.sort_by_key(|end| (end.node, end.end));
    let mut open_ends = vec![0; leans.len()];
    for at_node in ends.chunk_by(|a, b| (a.node, a.end) == (b.node, b.end)) {
        for own in at_node.iter().filter(|own| own.lane.is_some() && at_node.len() <= MOST_ENDS) {
            // One that goes round the node from farther back passes outside.
            let inner =
                at_node.iter().filter(|other| other.lane.is_none() || other.to_go <= own.to_go);
            let balance: i32 = inner.map(|other| own.next.cmp(&other.next) as i32).sum();
            leans[own.path][own.end] = (balance != 0).then_some(f64::from(balance.signum()));
            open_ends[own.path] += 1;
        }
    }
    for own in &ends {
        // Between two such ports, dummy nodes and labels belong beside the nodes.
        let other = (open_ends[own.path] == 2).then(|| leans[own.path][1 - own.end].unwrap_or(1.0));
        let lean = leans[own.path][own.end].or(other);
        if let Some((lean, lane)) = lean.zip(own.lane) {
            let segment = &mut hierarchy.segments[own.segment];
            *[&mut segment.upper_offset, &mut segment.lower_offset][own.end] = lean * lane;
        }
    }
    leans
}

/// The upper end of a path, 0, or the lower.
struct PathEnd {
    path: usize,
    end: usize,
    node: usize,
    segment: usize,
    /// The place of the segment's other vertex in its layer.
    next: usize,
    /// From the node's centre to the innermost lane, if it may go round either side.
    lane: Option<f64>,
    /// From the port to the node's centre, along the edge's way.
    to_go: f64,
}

impl PathEnd {
    fn new(
        structure: &Structure,
        hierarchy: &Hierarchy,
        order: &Order,
        frame: Frame,
        path: usize,
        end: usize,
    ) -> Self {
        let (whole, ahead) = (&hierarchy.paths[path], [1.0, -1.0][end]);
        let (at, segments) =
            (whole.ends(&structure.edges[whole.edge])[end], hierarchy.segments_of(whole));
        let segment = segments[[0, segments.len() - 1][end]];
        let next = [hierarchy.segments[segment].lower, hierarchy.segments[segment].upper][end];
        let exits =
            [-1.0, 1.0].map(|lean| (Exit::along_flow(structure, at, frame, ahead, lean), lean));
        let lanes =
            exits.map(|(exit, lean)| exit.detour(ahead, lean).last().map_or(0.0, |lane| lane.x));
        Self {
            path,
            end,
            node: at.node.index(),
            segment,
            next: order.place[next],
            lane: (lanes[0] * lanes[1] < 0.0).then_some(exits[0].0.node.x1 + LANE),
            to_go: -exits[0].0.point.y * ahead,
        }
    }
}
