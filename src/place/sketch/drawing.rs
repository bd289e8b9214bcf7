//! A drawing before nudging, and how good it promises to be.

use crate::geometry::{Point, Size, union_of};
use crate::model::structure::Structure;
use crate::model::{Boxes, PerEdge};

/// How much a bend, and all arrows pointing the right way, weigh against a drawing's size.
const BEND_COST: f64 = 1.0;
const FLOW_REWARD: f64 = 0.6;
/// About how often an edge bends that the router has to lead to its port.
const MISSED_PORT_BENDS: usize = 4;

pub(super) struct Drawing {
    pub boxes: Boxes,
    /// `None` for loops, and for edges that missed a port.
    pub routes: PerEdge<Option<Vec<Point>>>,
}

impl Drawing {
    /// Ranks drawings of one graph by size, fit to the page, length, bends and flow.
    pub(super) fn cost(&self, structure: &Structure) -> f64 {
        let (nodes, options) = (&self.boxes.nodes, &structure.options);
        let Size { width, height } = union_of(nodes.iter().copied()).unwrap_or_default().size();
        let page = width.max(height * options.aspect);
        let (mut length, mut bends, mut flow) = (0.0, 0, 0.0);
        for (edge, route) in structure.edges.iter().zip(&self.routes) {
            let legs = route.iter().flat_map(|route| route.windows(2));
            length += legs.map(|leg| leg[0].distance(leg[1])).sum::<f64>();
            bends += route.as_ref().map_or(MISSED_PORT_BENDS, |route| route.len() - 2);
            let way = nodes[edge.head.node].center() - nodes[edge.tail.node].center();
            if edge.head.arrow_length + edge.tail.arrow_length > 0.0 {
                flow += way.dot(options.flow.outward()) / way.length().max(1.0);
            }
        }
        let size = libm::log1p(width * height) + libm::log1p(page) + libm::log1p(length);
        let edges = structure.edges.len().max(1) as f64;
        size / 2.0 + (BEND_COST * bends as f64 - FLOW_REWARD * flow) / edges
    }
}
