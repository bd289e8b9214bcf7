//! Curved edges between nodes of one layer: direct between neighbours, else arcs over the layer.

use super::coordinates::Coordinates;
use super::exits::Exit;
use super::frame::Frame;
use super::hierarchy::{Hierarchy, LABEL_GAP, Role};
use super::order::Order;
use super::splines::curve;
use crate::geometry::corners::Corner;
use crate::geometry::{Point, Size, Vec2, simplify};
use crate::model::structure::{Edge, End, Structure};
use crate::model::{Guide, Label, LabelRole, Placement};
use crate::sort::SortByNumber;

const BETWEEN_DIRECT: f64 = 12.0;
const OVER_NODES: f64 = 16.0;
const OVER_ARC: f64 = 7.0;
/// The least length of line besides arrowheads.
const SHAFT: f64 = 8.0;
const UP: Vec2 = Vec2::new(0.0, -1.0);

/// Heights are relative to the layer's centre.
pub(super) struct Flat {
    edge: usize,
    /// The left node and the right one.
    nodes: [usize; 2],
    /// From each node's centre: the port, and any corners by which the edge gets clear of the node.
    leads: [Vec<Point>; 2],
    label: Size,
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Shape {
    /// Its middle is moved this far along the flow, to keep clear of others between the same nodes.
    Direct { shift: f64 },
    /// It passes at `y`, and whatever it spans ends at `floor`.
    Arc { y: f64, floor: f64 },
}

/// The vertices between which a flat edge shows, the left and the right: its nodes, or the borders
/// of the clusters at which it ends.
pub(super) fn visible_ends(hierarchy: &Hierarchy, order: &Order, edge: &Edge) -> [usize; 2] {
    let mut ends = [&edge.tail, &edge.head];
    ends.sort_by_key(|end| order.place[end.node]);
    let layer = hierarchy.vertices[edge.tail.node].layer;
    [0, 1].map(|side| {
        let inner_border = |cluster: usize| hierarchy.spans[cluster].borders(layer)[1 - side];
        ends[side].cluster.map_or(ends[side].node, inner_border)
    })
}

/// How far apart the anchors of a flat edge's [`visible_ends`] must be.
pub(super) fn least_distance(
    structure: &Structure,
    hierarchy: &Hierarchy,
    edge: &Edge,
    [left, right]: [usize; 2],
) -> f64 {
    let options = &structure.options;
    let label = edge.label.map_or(0.0, |size| {
        Frame::new(options.flow).size(size).width + options.node_gap.max(SHAFT)
    });
    let line = (f64::from(edge.min_length) * options.node_gap)
        .max(edge.tail.arrow_length + edge.head.arrow_length + SHAFT);
    hierarchy.vertices[left].extent.x1 + label.max(line) - hierarchy.vertices[right].extent.x0
}

/// Chooses a shape for every flat edge, and adds the room that it needs to its nodes' extents.
pub(super) fn plan(
    structure: &Structure,
    hierarchy: &mut Hierarchy,
    order: &Order,
    frame: Frame,
) -> Vec<Flat> {
    let mut flats: Vec<Flat> = hierarchy
        .flat_edges
        .iter()
        .map(|&edge| Flat::new(structure, hierarchy, order, frame, edge))
        .collect();
    let is_arc = |flat: &Flat| matches!(flat.shape, Shape::Arc { .. });
    flats.sort_by_key(|flat| {
        (
            hierarchy.vertices[flat.nodes[0]].layer,
            is_arc(flat),
            order.place[flat.nodes[1]] - order.place[flat.nodes[0]],
            flat.nodes,
        )
    });
    let layer_of: Vec<usize> =
        hierarchy.vertices[..structure.nodes.len()].iter().map(|node| node.layer).collect();
    for in_layer in flats.chunk_by_mut(|a, b| layer_of[a.nodes[0]] == layer_of[b.nodes[0]]) {
        let (direct, arcs) = in_layer.split_at_mut(in_layer.partition_point(|flat| !is_arc(flat)));
        direct.chunk_by_mut(|a, b| a.nodes == b.nodes).for_each(spread);
        direct.iter().for_each(|flat| flat.reserve(hierarchy));
        nest(arcs, hierarchy, order);
        arcs.iter().for_each(|flat| flat.reserve(hierarchy));
    }
    flats
}

impl Flat {
    fn new(
        structure: &Structure,
        hierarchy: &Hierarchy,
        order: &Order,
        frame: Frame,
        index: usize,
    ) -> Self {
        let edge = &structure.edges[index];
        let mut ends = [&edge.tail, &edge.head];
        ends.sort_by_key(|end| order.place[end.node]);
        let nodes = ends.map(|end| end.node);
        let exit = |end: &End, ahead: Vec2, lean: Vec2| {
            Exit::of(&structure.nodes[end.node], end.port, frame, ahead, lean)
        };
        let inwards = [Vec2::new(1.0, 0.0), Vec2::new(-1.0, 0.0)];
        let facing = [0, 1].map(|end| exit(ends[end], inwards[end], UP));
        let faces =
            |end: usize| facing[end].heading.is_none_or(|heading| heading.dot(inwards[end]) > 0.0);
        let (leads, shape) = if faces(0) && faces(1) && first_box(hierarchy, order, nodes).is_none()
        {
            (facing.map(|exit| vec![exit.point]), Shape::Direct { shift: 0.0 })
        } else {
            let side = if facing
                .iter()
                .filter_map(|exit| exit.heading)
                .map(|heading| heading.y)
                .sum::<f64>()
                > 0.0
            {
                1.0
            } else {
                -1.0
            };
            let lead = |end: usize| {
                let exit = exit(ends[end], Vec2::new(0.0, side), inwards[end]);
                [vec![exit.point], exit.detour(side, inwards[end].x)].concat()
            };
            ([0, 1].map(lead), Shape::Arc { y: side, floor: 0.0 })
        };
        Self { edge: index, nodes, leads, label: frame.size(edge.label.unwrap_or_default()), shape }
    }

    /// The least and the greatest y of the middle part.
    fn middle(&self) -> (f64, f64) {
        let [left, right] = [0, 1].map(|end| self.leads[end][0].y);
        match self.shape {
            Shape::Direct { shift } => {
                let (mean, sway) = (
                    left.midpoint(right) + shift,
                    ((left - right).abs() / 2.0).min(BETWEEN_DIRECT),
                );
                (mean - sway, mean + sway)
            }
            Shape::Arc { y, .. } => (y, y),
        }
    }

    /// From the edge to the far side of its label.
    fn label_depth(&self) -> f64 {
        if self.label.height > 0.0 { self.label.height + LABEL_GAP } else { 0.0 }
    }

    /// The y of the label's centre, and of its far side.
    fn label_y(&self) -> (f64, f64) {
        let side = if matches!(self.shape, Shape::Arc { y, .. } if y > 0.0) { 1.0 } else { -1.0 };
        let far = self.middle().0 + side * self.label_depth();
        (far - side * self.label.height / 2.0, far)
    }

    fn reserve(&self, hierarchy: &mut Hierarchy) {
        let heights = [self.middle().1, self.label_y().1].map(|y| Point::new(0.0, y));
        for (&node, lead) in self.nodes.iter().zip(&self.leads) {
            let extent = &mut hierarchy.vertices[node].extent;
            *extent =
                lead.iter().chain(&heights).fold(*extent, |extent, &point| extent.union_pt(point));
        }
    }
}

/// The first node or label on the way from one node to another of its layer.
fn first_box(hierarchy: &Hierarchy, order: &Order, [from, to]: [usize; 2]) -> Option<usize> {
    let (layer, start, end) =
        (&order.layers[hierarchy.vertices[from].layer], order.place[from], order.place[to]);
    let mut between = layer[start.min(end) + 1..start.max(end)].iter().copied();
    let is_box =
        |&vertex: &usize| matches!(hierarchy.vertices[vertex].role, Role::Node | Role::Label);
    if start < end { between.find(is_box) } else { between.rfind(is_box) }
}

/// Moves the direct edges between two nodes apart, as evenly up as down.
fn spread(flats: &mut [Flat]) {
    flats.sort_by_number(|flat| flat.middle().0);
    let mut taken = f64::NEG_INFINITY;
    let push = |flat: &Flat| {
        let y = flat.middle().0;
        taken = y.max(taken + BETWEEN_DIRECT.max(flat.label_depth() + LABEL_GAP));
        taken - y
    };
    let shifts: Vec<f64> = flats.iter().map(push).collect();
    let most = shifts.iter().copied().fold(0.0, f64::max);
    for (flat, shift) in flats.iter_mut().zip(shifts) {
        flat.shape = Shape::Direct { shift: shift - most / 2.0 };
    }
}

/// Lifts each of a layer's arcs, the shortest first, over all that it spans.
fn nest(arcs: &mut [Flat], hierarchy: &Hierarchy, order: &Order) {
    let Some(first) = arcs.first() else { return };
    let layer = &order.layers[hierarchy.vertices[first.nodes[0]].layer];
    // Above and below each gap between vertices: what is taken, and where the next arc may pass.
    let mut skylines = [-1.0, 1.0].map(|side: f64| {
        let reach = |vertex: usize| {
            (side * hierarchy.vertices[vertex].extent.y0)
                .max(side * hierarchy.vertices[vertex].extent.y1)
        };
        let reaches = layer.windows(2).map(|pair| reach(pair[0]).max(reach(pair[1])));
        reaches.map(|reach| (reach, reach + OVER_NODES)).collect::<Vec<_>>()
    });
    for arc in arcs {
        let side = arc.middle().0;
        let spanned = &mut skylines[usize::from(side > 0.0)]
            [order.place[arc.nodes[0]]..order.place[arc.nodes[1]]];
        let (floor, free) = spanned
            .iter()
            .fold((0.0_f64, 0.0_f64), |most, gap| (most.0.max(gap.0), most.1.max(gap.1)));
        arc.shape = Shape::Arc { y: side * free, floor };
        spanned.fill((free + arc.label_depth(), free + arc.label_depth() + OVER_ARC));
    }
}

pub(super) fn guide(flats: &[Flat], coordinates: &Coordinates, placement: &mut Placement) {
    for flat in flats {
        let centres = flat.nodes.map(|node| coordinates.anchor(node));
        let edge = &coordinates.structure.edges[flat.edge];
        let [left, right] = visible_ends(coordinates.hierarchy, coordinates.order, edge)
            .map(|end| coordinates.extent(end));
        let [mut line, back] = [0, 1].map(|end| {
            flat.leads[end].iter().map(|&point| point + centres[end].to_vec2()).collect::<Vec<_>>()
        });
        let (from, to, centre) = (line[line.len() - 1], back[back.len() - 1], centres[0].y);
        // Corners may be cut as long as the curve stays out of this range of x, or beyond this height.
        let mut barred = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
        match flat.shape {
            Shape::Direct { shift } => {
                let third = ((right.x0 - left.x1 - flat.label.width) / 3.0).max(0.0);
                line.extend([
                    Point::new(left.x1 + third, from.y + shift),
                    Point::new(right.x0 - third, to.y + shift),
                ]);
            }
            Shape::Arc { y, floor } => {
                let slant = |end: usize, room: f64| {
                    if flat.leads[end] == [Point::ORIGIN] {
                        room.min(y.abs()).min((to.x - from.x) / 3.0)
                    } else {
                        0.0
                    }
                };
                line.extend([
                    Point::new(from.x + slant(0, left.x1 - from.x), centre + y),
                    Point::new(to.x - slant(1, to.x - right.x0), centre + y),
                ]);
                let [first, last] = [flat.nodes, [flat.nodes[1], flat.nodes[0]]]
                    .map(|way| first_box(coordinates.hierarchy, coordinates.order, way));
                if let (Some(first), Some(last)) = (first, last) {
                    barred = (
                        coordinates.extent(first).x0 - LABEL_GAP,
                        coordinates.extent(last).x1 + LABEL_GAP,
                        floor + LABEL_GAP,
                    );
                }
            }
        }
        line.extend(back.iter().rev());
        let has_detour = flat.leads.iter().any(|lead| lead.len() > 1);
        let is_clear = |point: Point| {
            let in_own = has_detour
                && flat
                    .nodes
                    .iter()
                    .any(|&node| coordinates.node(node).inflate(-1.0, -1.0).contains(point));
            !in_own
                && (point.x < barred.0 || point.x > barred.1 || (point.y - centre).abs() > barred.2)
        };
        let label = (flat.label != Size::ZERO)
            .then(|| Point::new(left.x1.midpoint(right.x0), centre + flat.label_y().0));
        let cut = |_, corner: Corner| {
            let corner = label.map_or(corner, |label| short_of(corner, label.x));
            corner.shrunk_until(|corner| {
                (1..8).all(|eighths| is_clear(corner.at(f64::from(eighths) / 8.0)))
            })
        };
        let reversed = edge.tail.node != flat.nodes[0];
        let route = curve(coordinates.structure, &simplify(line), reversed, cut);
        placement.guides[flat.edge] = Guide::Kept(route);
        placement.boxes.labels.set(Label::Edge(flat.edge, LabelRole::Middle), label);
    }
}

/// Ends a corner's level legs at `x`, so that the curve stays by the label there.
fn short_of(corner: Corner, x: f64) -> Corner {
    let Corner { from, apex, to } = corner;
    let [from, to] =
        [from, to].map(|end| match end.y == apex.y && (end.x - x) * (apex.x - x) < 0.0 {
            true => Point::new(x, end.y),
            false => end,
        });
    Corner { from, apex, to }
}
