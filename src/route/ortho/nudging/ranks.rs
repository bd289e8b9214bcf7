//! What nudging keeps of a placement in ranks.
//!
//! The engine has made room for the routes that it planned, so nudging only adds room for the
//! others. Nothing comes closer than it was given, and planned distances change only if they must.

use super::drawing::{Drawing, Var, vars_of};
use super::label_boxes::Owner;
use super::objective::Term;
use super::problem::Problem;
use crate::geometry::Point;
use crate::label::candidates::Candidate;
use crate::model::{Label, LabelRole};
use crate::route::ortho::plane::{POINT, Span, X, Y, fixed, pair, points};
use crate::route::ortho::route::{OrthoRoute, TAIL};

pub(super) fn constrain(drawing: &Drawing, problem: &mut Problem) {
    if drawing.input.policy.ranks_follow(problem.dim) {
        keep_level(drawing, problem);
        separate_ranks(drawing, problem);
        keep_labels(drawing, problem);
    } else {
        separate_neighbours(drawing, problem);
        keep_invisible_edges(drawing, problem);
    }
    for route in drawing.routes.iter().filter(|route| drawing.input.is_planned(route.edge)) {
        let dim = problem.dim;
        for index in route.segments().filter(|&index| route.dim(index) != dim) {
            keep_distance(drawing, drawing.ends(route, index), problem);
        }
    }
}

fn keep_distance(drawing: &Drawing, [from, to]: [Var; 2], problem: &mut Problem) {
    let given = &drawing.given[problem.dim];
    if let Some((start, end)) = given.get(from).zip(given.get(to)) {
        problem.prefer(from, to, end - start, Term::Planned);
    }
}

/// A node that is pulled off its rank stretches instead, and is cut back to it in the end.
fn keep_level(drawing: &Drawing, problem: &mut Problem) {
    for (node, &centre) in drawing.rank_lines.iter().enumerate() {
        let ([low, high], half) = (vars_of(node), drawing.sizes[node][problem.dim] / 2);
        problem.pull(low, centre, half, Term::Rigid);
        problem.pull(centre, high, half, Term::Rigid);
    }
}

fn separate_ranks(drawing: &Drawing, problem: &mut Problem) {
    let dim = problem.dim;
    let given = |node: usize| drawing.input.bodies[node][dim];
    let deepest =
        drawing.rows(dim).filter_map(|row| row.iter().max_by_key(|&&node| given(node).length()));
    let deepest: Vec<usize> = deepest.copied().collect();
    for pair in deepest.windows(2) {
        let least = given(pair[1]).low - given(pair[0]).high;
        problem.pull(vars_of(pair[0])[1], vars_of(pair[1])[0], least, Term::RankGap);
    }
}

fn separate_neighbours(drawing: &Drawing, problem: &mut Problem) {
    let (bodies, dim) = (&drawing.input.bodies, problem.dim);
    for pair in drawing.rows(1 - dim).flat_map(|row| row.windows(2)) {
        let least = bodies[pair[1]][dim].low - bodies[pair[0]][dim].high;
        problem.keep_apart(vars_of(pair[0])[1], vars_of(pair[1])[0], least);
    }
}

/// An invisible edge has no route, but was written to hold its ends where they are.
fn keep_invisible_edges(drawing: &Drawing, problem: &mut Problem) {
    let (input, dim) = (drawing.input, problem.dim);
    for (_, edge) in input.structure.edges.iter_enumerated().filter(|&(id, _)| !input.is_routed(id))
    {
        let [tail, head] = [edge.tail.node, edge.head.node].map(|node| node.index());
        let offset = input.bodies[head][dim].low - input.bodies[tail][dim].low;
        problem.prefer(vars_of(tail)[0], vars_of(head)[0], offset, Term::Planned);
    }
}

/// The place that was planned for a label, beside a segment along the flow as that lies now.
pub(super) fn planned_place(
    drawing: &Drawing,
    route: &OrthoRoute<Var>,
    role: LabelRole,
) -> Option<Candidate> {
    let (centre, along) =
        (drawing.input.planned_label(route.edge, role)?, drawing.input.policy.rank_dim?);
    let given = |index: usize| drawing.given[route.dim(index)][route.coords[index]];
    let passes = |&index: &usize| {
        route.dim(index) != along
            && Span::between(given(index - 1), given(index + 1)).contains(centre[along])
    };
    let index = route.segments().find(passes)?;
    let moved = drawing.coord(route, index - 1) - given(index - 1);
    let inside = drawing.span(along, drawing.ends(route, index)).widened(-POINT);
    let point = |aside| {
        let at =
            pair(along, inside.nearest(centre[along] + moved), drawing.coord(route, index) + aside);
        Point::new(points(at[X]), points(at[Y]))
    };
    let centre = point(centre[1 - along] - given(index));
    let mut place = Candidate::at(centre);
    (place.index, place.foot) = (index - 1, point(0));
    Some(place)
}

/// Planned labels stay on their layer, and so level with each other.
fn keep_labels(drawing: &Drawing, problem: &mut Problem) {
    let (input, dim) = (drawing.input, problem.dim);
    for label_box in &drawing.label_boxes {
        let Owner::Edge(position) = label_box.owner else { continue };
        let route = &drawing.routes[position.route];
        let size = input.structure.label_size(Label::Edge(route.edge, position.role));
        if let Some((centre, size)) = input.planned_label(route.edge, position.role).zip(size) {
            let low = centre[dim] - fixed([size.width, size.height][dim] / 2.0);
            let node = vars_of(route.sides[TAIL].body)[0];
            let offset = low - drawing.given[dim][node];
            problem.prefer(node, label_box.vars[dim][0], offset, Term::LabelOffset);
        }
    }
}
