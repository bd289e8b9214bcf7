//! Asks the labeller where each title and label has least to push aside, and starts its box there.

use rustc_hash::FxHashSet;

use super::drawing::Drawing;
use super::label_boxes::{LabelBox, LabelPosition, MARGIN, Owner, end_of, is_bracket, margin};
use crate::geometry::{Point, Size};
use crate::label::candidates::{self, Candidate, Crossing, Segment};
use crate::label::{self, Obstacles, Request, Room};
use crate::model::{ClusterId, Label, LabelRole, NodeId};
use crate::route::ortho::input::TITLE_PADDING;
use crate::route::ortho::plane::{
    self, Coord, POINT, Span, X, Y, fixed, pair, points, side_at, sign_of,
};
use crate::route::ortho::route::{NodeSide, TAIL};

/// Gives every title and label a label box, if boxes may move. Returns whether there was any.
pub(super) fn attach(drawing: &mut Drawing) -> bool {
    let structure = drawing.input.structure;
    let mut labels = Vec::new();
    for (number, route) in drawing.routes.iter().enumerate() {
        let is_free = |&role: &_| {
            end_of(role).is_none() || structure.edges[route.edge].end_label_offset.is_none()
        };
        let size = |role| structure.label_size(Label::Edge(route.edge, role));
        let roles = LabelRole::ALL.into_iter().filter(is_free);
        labels.extend(roles.filter_map(|role| Some((number, role, size(role)?))));
    }
    let has_titles = structure.clusters.iter().any(|cluster| cluster.title.is_some());
    let has_captions = structure.nodes.iter().any(|node| node.xlabel.is_some());
    if !drawing.boxes_move() || (labels.is_empty() && !has_titles && !has_captions) {
        return false;
    }
    let corner =
        |[x, y]: [usize; 2]| Point::new(points(drawing.at[X][x]), points(drawing.at[Y][y]));
    let lines: Vec<Vec<Point>> =
        drawing.routes.iter().map(|route| route.corners().map(corner).collect()).collect();
    let body = |body| plane::rect(drawing.block(body));
    let mut obstacles = Obstacles::new(
        (0..structure.nodes.len()).map(body),
        (structure.nodes.len()..drawing.input.bodies.len()).map(body),
        drawing.routes.iter().zip(&lines).map(|(route, line)| (route.edge, &line[..])),
    );
    for cluster in structure.clusters.keys() {
        let label_box = title(drawing, cluster, &mut obstacles);
        drawing.label_boxes.extend(label_box);
    }
    labels.sort_by_key(|&(_, role, _)| end_of(role).is_none());
    for (number, role, size) in labels {
        let route = &drawing.routes[number];
        let request = Request::new(Label::Edge(route.edge, role), size);
        let places = match super::ranks::planned_place(drawing, route, role) {
            Some(planned) => vec![planned],
            None => places(drawing, number, &lines[number], role, size),
        };
        let Some((place, _)) = request.cheapest(places, Room::Yielding(&obstacles), f64::INFINITY)
        else {
            continue;
        };
        obstacles.put(request.label, place.centre, size);
        let position = position(drawing, number, role, &place);
        let (dim, sign) = (position.dim, if position.high { 1 } else { -1 });
        let (at, along) =
            (drawing.at[dim][position.var], exact([place.foot.x, place.foot.y][1 - dim]));
        // No two tiny boxes may touch, not even one beside a segment that crosses at the foot.
        let along = Span::around(along + 4 * (2 + drawing.label_boxes.len() as Coord % 4096), 1);
        let start = pair(dim, Span::between(at + 2 * sign, at + 3 * sign), along);
        let label_box = LabelBox::new(drawing, start, fixed_size(size), Owner::Edge(position));
        drawing.label_boxes.push(label_box);
    }
    let used: FxHashSet<NodeSide> = drawing.routes.iter().flat_map(|route| route.sides).collect();
    for node in structure.nodes.keys().filter(|&node| structure.nodes[node].visible) {
        let label_box = caption(drawing, node, &used, &mut obstacles);
        drawing.label_boxes.extend(label_box);
    }
    true
}

/// A node's `xlabel` goes by a side that no edge uses, or else by a corner.
fn caption(
    drawing: &mut Drawing,
    node: NodeId,
    used: &FxHashSet<NodeSide>,
    obstacles: &mut Obstacles,
) -> Option<LabelBox> {
    let (size, body) = (drawing.input.structure.nodes[node].xlabel?, node.index());
    let block = drawing.block(body);
    let way_to = |place: &Candidate| {
        let offset = place.centre - plane::rect(block).center();
        [offset.x, offset.y].map(|part| fixed(part).signum())
    };
    let is_free = |place: &Candidate| match way_to(place) {
        [x, 0] => !used.contains(&NodeSide { body, side: side_at(X, x > 0) }),
        [0, y] => !used.contains(&NodeSide { body, side: side_at(Y, y > 0) }),
        _ => true,
    };
    let nearest = candidates::around(plane::rect(block), size).take(8);
    let mut places: Vec<Candidate> = nearest.filter(is_free).collect();
    // Under or over its node, a line of text takes least room.
    places.sort_by_key(|place| (way_to(place)[X].abs(), way_to(place)[Y].abs(), way_to(place)[Y]));
    let request = Request::new(Label::Node(node), size);
    let (place, _) = request.cheapest(places, Room::Yielding(obstacles), f64::INFINITY)?;
    obstacles.put(request.label, place.centre, size);
    let way = way_to(&place);
    let start = [X, Y].map(|dim| match way[dim] {
        0 => Span::around(block[dim].middle(), 1),
        sign => {
            let border = block[dim].end(side_at(dim, sign > 0));
            Span::between(border + 2 * sign, border + 3 * sign)
        }
    });
    Some(LabelBox::new(drawing, start, fixed_size(size), Owner::Node(node, way)))
}

/// A title goes between two of the edges that cross its border.
fn title(drawing: &mut Drawing, id: ClusterId, obstacles: &mut Obstacles) -> Option<LabelBox> {
    let (title, body) = (drawing.input.structure.clusters[id].title?, drawing.input.body_of(id));
    let (cluster, sign) = (drawing.block(body), sign_of(title.side));
    let border = cluster[Y].end(title.side);
    let band = [cluster[X], Span::between(border - sign * 2, border - sign * 3)];
    let gap = points(MARGIN) - TITLE_PADDING;
    let crossings = obstacles.crossings(plane::rect(band), gap);
    let place = label::room_for_title(Label::Cluster(id), title, plane::rect(cluster), &crossings)?;
    obstacles.put(Label::Cluster(id), place.centre, title.size);
    let [left, right]: [Crossing; 2] = [crossings[place.index], crossings[place.index + 1]];
    let middle = exact(left.from.midpoint(left.to).midpoint(right.from.midpoint(right.to)));
    let size = fixed_size(title.size - Size::new(2.0, 2.0) * TITLE_PADDING);
    Some(LabelBox::new(
        drawing,
        [Span::around(middle, 1), band[Y]],
        size,
        Owner::Cluster(body, title),
    ))
}

/// The labeller's places that a label box can be held in.
fn places(
    drawing: &Drawing,
    number: usize,
    line: &[Point],
    role: LabelRole,
    size: Size,
) -> Vec<Candidate> {
    let route = &drawing.routes[number];
    let segments = route.segments().zip(line.windows(2)).map(|(index, ends)| {
        let rises = drawing.coord(route, index + 1) > drawing.coord(route, index - 1);
        let along = 1 - route.dim(index);
        let margins =
            drawing.ends(route, index).map(|end| points(margin(drawing, route, along, end)));
        let heading = side_at(along, rises).outward();
        Segment { from: ends[0], to: ends[1], heading, margins: margins[0] + margins[1] }
    });
    let segments: Vec<Segment> = segments.collect();
    if let Some(end) = end_of(role) {
        return candidates::by_end_segment(&segments, end == TAIL, size).to_vec();
    }
    let mut places = candidates::by_segments(&segments, size);
    if is_bracket(route) {
        // Only beyond the loop.
        let high = sign_of(route.sides[TAIL].side) > 0;
        places.retain(|place| {
            place.index == 1 && position(drawing, number, role, place).high == high
        });
    }
    places
}

fn position(drawing: &Drawing, route: usize, role: LabelRole, place: &Candidate) -> LabelPosition {
    let (own, outward) = (&drawing.routes[route], place.centre - place.foot);
    let (dim, var) = (own.dim(place.index + 1), own.coords[place.index + 1]);
    LabelPosition { route, role, dim, var, high: outward.x + outward.y > 0.0 }
}

/// The inverse of `points`, with no rounding to steps.
fn exact(points: f64) -> Coord {
    (points * POINT as f64) as Coord
}

fn fixed_size(size: Size) -> [Coord; 2] {
    [size.width, size.height].map(|length| fixed(length).max(POINT))
}
