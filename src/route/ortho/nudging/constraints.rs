//! The constraints that do not come from visibility: sizes, clusters, rows, ports and lengths.

use super::Stage;
use super::drawing::{Drawing, Var, var_of, vars_of};
use super::objective::Term;
use super::ports::SidePorts;
use super::problem::Problem;
use crate::model::NodeId;
use crate::route::ortho::plane::{Coord, POINT, STEP, Span, Y, fixed, sign_of};
use crate::route::ortho::route::{HEAD, OrthoRoute, TAIL};

/// Jogs up to this many times `edgesep` are worth moving nodes for. Between ranks, all are.
const LONGEST_JOG: Coord = 10;
/// A shorter one looks like a slip of the pen.
const SHORTEST_JOG: Coord = 9 * POINT;

pub(super) fn add(drawing: &Drawing, sides: &SidePorts, stage: Stage, problem: &mut Problem) {
    if drawing.boxes_move() {
        size_nodes(drawing, problem);
        enclose(drawing, problem);
        match drawing.input.policy.has_ranks() {
            true => super::ranks::constrain(drawing, problem),
            false => align_rows(drawing, problem),
        }
    } else {
        problem.fixed[..2 * drawing.input.bodies.len()].fill(true);
    }
    place_ports(drawing, sides, problem);
    for route in &drawing.routes {
        shorten(drawing, sides, stage, route, problem);
    }
    for label_box in &drawing.label_boxes {
        label_box.constrain(drawing, problem);
    }
}

fn size_nodes(drawing: &Drawing, problem: &mut Problem) {
    let dim = problem.dim;
    for (node, size) in drawing.sizes.iter().enumerate() {
        let [low, high] = vars_of(node);
        let term =
            if drawing.input.stretches(NodeId::from(node)) { Term::Growth } else { Term::Rigid };
        problem.pull(low, high, size[dim], term);
        problem.start[low] = drawing.span(dim, [low, high]).middle() - size[dim] / 2;
        problem.start[high] = problem.start[low] + size[dim];
    }
}

/// Keeps clusters tight around their members, with their margins and the bands for their titles.
fn enclose(drawing: &Drawing, problem: &mut Problem) {
    let structure = drawing.input.structure;
    let first = structure.nodes.len();
    let nodes = structure.nodes.iter().map(|node| node.cluster);
    let parents = nodes.chain(structure.clusters.iter().map(|cluster| cluster.parent));
    for (body, parent) in parents.enumerate() {
        let [low, high] = vars_of(body);
        if body >= first {
            problem.pull(low, high, 0, Term::ClusterSize);
        }
        let Some(parent) = parent else {
            continue;
        };
        let cluster = &structure.clusters[parent];
        let [below, above] = [-1, 1].map(|sign| {
            let title =
                cluster.title.filter(|title| problem.dim == Y && sign_of(title.side) == sign);
            // Fans need a step of room beside their node.
            fixed(cluster.margin + title.map_or(0.0, |title| title.size.height)).max(STEP)
        });
        let [outer_low, outer_high] = vars_of(drawing.input.body_of(parent));
        problem.keep_apart(outer_low, low, below);
        problem.keep_apart(high, outer_high, above);
    }
}

fn align_centres(drawing: &Drawing, [a, b]: [usize; 2], term: Term, problem: &mut Problem) {
    let offset = (drawing.sizes[a][problem.dim] - drawing.sizes[b][problem.dim]) / 2;
    problem.prefer(vars_of(a)[0], vars_of(b)[0], offset, term);
}

/// Keeps neighbours that were given in one row there, and the ends of an invisible edge together:
/// it has no route, but was written for that.
fn align_rows(drawing: &Drawing, problem: &mut Problem) {
    for pair in drawing.rows(problem.dim).flat_map(|row| row.windows(2)) {
        align_centres(drawing, [pair[0], pair[1]], Term::Row, problem);
    }
    let edges = drawing.input.structure.edges.iter_enumerated();
    for (_, edge) in edges.filter(|&(id, _)| !drawing.input.is_routed(id)) {
        let ends = [edge.tail.node, edge.head.node].map(|node| node.index());
        align_centres(drawing, ends, Term::Length(edge.weight), problem);
    }
}

fn place_ports(drawing: &Drawing, sides: &SidePorts, problem: &mut Problem) {
    for side in sides.iter() {
        let body = side[0].node_side.body;
        let [low, high] = vars_of(body);
        let mut below = low;
        for port in side {
            problem.keep_apart(below, port.var, port.room_below);
            below = port.var;
            if drawing.input.cluster_of(body).is_some() {
                continue;
            }
            let term = match (port.is_fixed(), side.len()) {
                (true, _) => Term::Rigid,
                _ if port.is_tip => Term::Tip,
                (_, 1) if drawing.boxes_move() => Term::LonePort,
                (_, 1) => Term::LonePortOfFixedBox,
                _ if port.straight => Term::StraightPort,
                _ => Term::Port,
            };
            problem.prefer(low, port.var, port.ideal, term);
            if let Some(fixed) = port.fixed.filter(|_| !drawing.boxes_move()) {
                let start = drawing.at[problem.dim][low];
                problem
                    .confine(port.var, Span::between(start + fixed.preferred, start + port.ideal));
            }
        }
        problem.keep_apart(below, high, side[side.len() - 1].room_to_corner);
    }
}

/// Every segment that runs in this dimension pulls its ends together.
fn shorten(
    drawing: &Drawing,
    sides: &SidePorts,
    stage: Stage,
    route: &OrthoRoute<Var>,
    problem: &mut Problem,
) {
    let (dim, gap) = (problem.dim, drawing.input.gap);
    let weight = drawing.input.structure.edges[route.edge].weight;
    let length = Term::Length(weight);

    for index in route.segments().filter(|&index| route.dim(index) != dim) {
        let [low, high] = drawing.ends(route, index);
        if route.is_straight() {
            let arrows =
                [TAIL, HEAD].map(|end| fixed(drawing.input.end(route.edge, end).arrow_length));
            let least =
                (arrows[TAIL] + arrows[HEAD] + 8 * POINT).max(drawing.input.node_gap_in(dim));
            let labels = [TAIL, HEAD].map(|end| end_label_reach(drawing, route, end));
            problem.pull(low, high, least.max(labels[TAIL] + labels[HEAD]), length);
        } else if let Some(end) =
            [TAIL, HEAD].into_iter().find(|&end| route.inward(end, 1) == index)
        {
            let least = sides.clearances[var_of(route.sides[end])]
                .max(drawing.input.stub(route.is_loop()))
                .max(end_label_reach(drawing, route, end));
            problem.pull(low, high, least, length);
        } else if !drawing.is_jog(route, index) {
            problem.pull(low, high, gap, length);
        } else if stage == Stage::Final {
            problem.pull(low, high, 0, length);
            problem.prefer_at_least(low, high, SHORTEST_JOG, Term::ShortJog);
        } else {
            let is_short = drawing.span(dim, [low, high]).length() <= LONGEST_JOG * gap;
            let straightens = is_short || drawing.input.policy.ranks_follow(1 - dim);
            problem.pull(low, high, 0, if straightens { Term::Jog(weight) } else { length });
        }
    }
}

/// How far along its edge a label reaches that `labelangle` and `labeldistance` have placed.
fn end_label_reach(drawing: &Drawing, route: &OrthoRoute<Var>, end: usize) -> Coord {
    let offset = drawing.input.structure.edges[route.edge].end_label_offset;
    let label = drawing.input.end(route.edge, end).label;
    offset.zip(label).map_or(0, |(offset, size)| {
        let length = size.get_coord(route.sides[end].side.axis());
        fixed(offset.distance * libm::cos(offset.angle) + length / 2.0).max(0)
    })
}
