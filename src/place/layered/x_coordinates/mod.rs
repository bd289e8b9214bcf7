//! x coordinate assignment.
//!
//! The objective is that of Gansner et al. (1993), section 4: the weighted width of all segments,
//! with most weight on the middle of long edges. Brandes and Köpf's method gives the start, and
//! the simplex improves it as far as its budget allows. Vertices keep their order and their gaps,
//! each border of a cluster is one straight line, and a title finds room between the edges that
//! enter its cluster.

mod alignment;
mod squeeze;
mod symmetry;
mod tighten;
mod titles;

use self::symmetry::Symmetry;
use super::Settings;
use super::hierarchy::{Hierarchy, Role, Segment};
use super::order::Order;
use crate::geometry::Vec2;
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{ClusterId, PerCluster};
use crate::place::layered::flat;
use crate::solve::Budget;
use crate::solve::simplex::{Program, Ties};

/// The simplex counts in this many units to a point.
const UNITS_PER_POINT: f64 = 4.0;
// The weights and gaps were tuned on the north, rome and zoo graphs and the callers' files.
/// The paper's Ω: a factor on a segment's weight, by how many of its ends are nodes.
const OMEGA: [f64; 3] = [18.0, 6.0, 7.0];
const INVISIBLE_LEAD: f64 = 1.0;
const HEAVIEST_WEIGHT: f64 = 1e6;
/// The weight of a cluster's width, and of the drawing's.
const CLUSTER_WEIGHT: i64 = 256;
const WIDTH_WEIGHT: i64 = 2;

/// Gaps, where `nodesep` is no less.
const BETWEEN_EDGES: f64 = 11.0;
const FROM_EDGE_TO_BOX: f64 = 14.0;
const BESIDE_LABEL: f64 = 10.0;
const OUTSIDE_CLUSTER: f64 = 8.0;

/// The simplex's budget: a flat sum, and a figure for each term.
const WORK: (f64, f64) = (7e5, 70.0);
/// The terms that earn work, for each node and edge. Beyond, there is little but long edges.
const MOST_TERMS_EACH: usize = 30;
/// The flat sum with clusters, whose borders tie all layers together so that little can move alone.
const WORK_WITH_CLUSTERS: f64 = 2.5e6;
/// The share of the budget for each further solution, which starts from the last.
const ADJUSTING_SHARE: f64 = 0.25;
/// From this many variables on, the budget may run out, so the start matters.
const SQUEEZE_FROM: usize = 1_000;
/// Orthogonal edges are not squeezed if they have so many segments, and so many each. They would
/// step aside in most gaps, each time with two bends and a slot, and few could be straightened again.
const TOO_LONG_TO_SQUEEZE: (usize, usize) = (50_000, 16);
/// The program is solved again for symmetry at most so often, and for so many terms in all.
const MOST_ROUNDS: usize = 10;
const TERMS_IN_ROUNDS: usize = 12_000;
/// With more crossings than this for each node, a large drawing shows no symmetry.
const TANGLED_FROM: f64 = 2.0;
const FEASIBLE: &str = "separations follow the order";

pub(super) struct XCoordinates {
    /// Of each vertex's anchor.
    pub anchors: Vec<f64>,
    /// For each vertex, the least distance from the anchor of the one before it.
    pub gaps: Vec<f64>,
    /// For each cluster whose title lies across the flow, the x of its centre.
    pub titles: PerCluster<Option<f64>>,
}

fn units(points: f64) -> i64 {
    (points * UNITS_PER_POINT).round() as i64
}

pub(super) fn place(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    settings: Settings,
) -> XCoordinates {
    let gaps = gaps(structure, hierarchy, order);
    let (variable, mut values) =
        variables(hierarchy, &alignment::balanced(hierarchy, order, &gaps));
    let (mut program, sides) = program(structure, hierarchy, order, &gaps, &variable, &mut values);
    if let Some(breadth) = settings.breadth {
        squeeze::between(sides, units(breadth), &mut program, &mut values);
    } else if values.len() >= SQUEEZE_FROM {
        let (in_all, each) = TOO_LONG_TO_SQUEEZE;
        let are_long = hierarchy.segments.len() >= in_all.max(each * hierarchy.paths.len());
        if !are_long || settings.edge_style != EdgeStyle::Ortho {
            squeeze::while_it_pays(sides, &program, &mut values);
        }
        tighten::if_it_pays(hierarchy, order, &gaps, &variable, &program, &mut values);
    }
    let flat = if structure.clusters.is_empty() { WORK.0 } else { WORK_WITH_CLUSTERS };
    let budget =
        Budget::linear(flat, WORK.1, program.size().min(MOST_TERMS_EACH * structure.size()));
    let budget = budget.times(settings.effort.min(4.0));
    let solve = |program: &Program, start, share: f64| {
        program.solve(start, budget.times(share), Ties::Centre).expect(FEASIBLE)
    };
    let anchors = |values: &[i64]| -> Vec<f64> {
        variable.iter().map(|&index| values[index] as f64 / UNITS_PER_POINT).collect()
    };
    values = solve(&program, values, 1.0);
    let rounds = symmetry_rounds(structure, hierarchy, order, settings, &program);
    let mut symmetry = (rounds > 0).then(|| Symmetry::new(structure, hierarchy, order));
    for round in 0..=rounds {
        let cramped = titles::cramped(structure, hierarchy, order, &anchors(&values));
        for &(left, right, room) in &cramped {
            program.separate(variable[left], variable[right], units(room) + 1);
        }
        let is_lopsided = round < rounds && symmetry.as_mut().is_some_and(|s| s.review(&values));
        if cramped.is_empty() && !is_lopsided {
            break;
        }
        let with_symmetry = symmetry.as_ref().map(|symmetry| symmetry.added_to(&program));
        values = solve(with_symmetry.as_ref().unwrap_or(&program), values, ADJUSTING_SHARE);
    }
    let x = anchors(&values);
    XCoordinates {
        gaps: gaps.into_iter().map(|gap| gap as f64 / UNITS_PER_POINT).collect(),
        titles: titles::place(structure, hierarchy, order, &x).into(),
        anchors: x,
    }
}

/// How often the program may be solved again for symmetry. Orthogonal edges have one of their own.
fn symmetry_rounds(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    settings: Settings,
    program: &Program,
) -> usize {
    let is_tangle =
        hierarchy.is_large() && order.crossings > TANGLED_FROM * structure.nodes.len() as f64;
    if is_tangle || settings.edge_style == EdgeStyle::Ortho {
        return 0;
    }
    (TERMS_IN_ROUNDS / program.size()).min(MOST_ROUNDS)
}

/// The variable of each vertex, and the start of each variable. A cluster has one for each side.
fn variables(hierarchy: &Hierarchy, start: &[i64]) -> (Vec<usize>, Vec<i64>) {
    let (mut variable, mut values) = (Vec::with_capacity(start.len()), Vec::new());
    for (index, vertex) in hierarchy.vertices.iter().enumerate() {
        let span = vertex.cluster.map(|cluster| &hierarchy.spans[cluster]);
        if let Some(span) =
            span.filter(|span| hierarchy.is_border(index) && span.first < vertex.layer)
        {
            let top = span.borders(span.first)[usize::from(vertex.role == Role::RightBorder)];
            variable.push(variable[top]);
        } else {
            variable.push(values.len());
            values.push(start[index]);
        }
    }
    (variable, values)
}

/// The constraints and the objective, and two new variables for the sides of the drawing, whose
/// starts are added to `values`.
fn program(
    structure: &Structure,
    hierarchy: &Hierarchy,
    order: &Order,
    gaps: &[i64],
    variable: &[usize],
    values: &mut Vec<i64>,
) -> (Program, [usize; 2]) {
    let mut program = Program::new(values.len());
    let (left_side, right_side) = (program.add_variable(), program.add_variable());
    program.pull(left_side, right_side, 0, WIDTH_WEIGHT);
    let (mut leftmost, mut rightmost) = (i64::MAX, i64::MIN);
    for layer in (0..hierarchy.layers()).map(|layer| &order.layers[layer]) {
        let (Some(&first), Some(&last)) = (layer.first(), layer.last()) else {
            continue;
        };
        let (before, after) = (
            units(-hierarchy.vertices[first].extent.x0),
            units(hierarchy.vertices[last].extent.x1),
        );
        program.separate(left_side, variable[first], before);
        program.separate(variable[last], right_side, after);
        (leftmost, rightmost) = (
            leftmost.min(values[variable[first]] - before),
            rightmost.max(values[variable[last]] + after),
        );
        for pair in layer.windows(2) {
            program.separate(variable[pair[0]], variable[pair[1]], gaps[pair[1]]);
        }
    }
    values.extend([leftmost, rightmost]);

    for segment in &hierarchy.segments {
        program.align(
            variable[segment.upper],
            variable[segment.lower],
            offset(segment),
            weight(hierarchy, segment),
        );
    }
    for &index in &hierarchy.flat_edges {
        let edge = &structure.edges[index];
        let ends = flat::visible_ends(hierarchy, order, edge);
        let weight = if edge.constraint {
            // A little less than an edge between layers, which stays upright where they tie.
            (edge.weight * OMEGA[2] - 1.0).clamp(1.0, HEAVIEST_WEIGHT)
        } else {
            1.0
        };
        program.pull(
            variable[ends[0]],
            variable[ends[1]],
            units(flat::least_distance(structure, hierarchy, edge, ends)),
            weight as i64,
        );
    }
    for span in &hierarchy.spans {
        let [left, right] = span.borders(span.first).map(|border| variable[border]);
        program.pull(
            left,
            right,
            span.title.map_or(0, |(size, _)| units(size.width)),
            CLUSTER_WEIGHT,
        );
    }
    (program, [left_side, right_side])
}

/// How far the lower vertex lies to the right of the upper when a segment is upright.
fn offset(segment: &Segment) -> i64 {
    units(segment.upper_offset - segment.lower_offset)
}

fn weight(hierarchy: &Hierarchy, segment: &Segment) -> i64 {
    let nodes = [segment.upper, segment.lower]
        .into_iter()
        .filter(|&end| hierarchy.vertices[end].role == Role::Node);
    let least = if hierarchy.is_border(segment.upper) { 0.0 } else { 1.0 };
    // An invisible edge is there only to steer, so it wins a tie.
    let steers = f64::from(segment.visible_weight == 0 && segment.weight > 0.0) * INVISIBLE_LEAD;
    (segment.weight * OMEGA[nodes.count()] + steers).clamp(least, HEAVIEST_WEIGHT) as i64
}

/// For each vertex, the least distance from the anchor of the one before it.
fn gaps(structure: &Structure, hierarchy: &Hierarchy, order: &Order) -> Vec<i64> {
    let options = &structure.options;
    let line = if options.edge_style == EdgeStyle::Ortho { options.edge_gap } else { 0.0 };
    let within_node_gap = |gap: f64| gap.min(options.node_gap).max(line).max(2.0);
    let mut gaps = vec![0; hierarchy.vertices.len()];
    for pair in (0..hierarchy.layers()).flat_map(|layer| order.layers[layer].windows(2)) {
        let (left, right) = (&hierarchy.vertices[pair[0]], &hierarchy.vertices[pair[1]]);
        let padding = |cluster: Option<ClusterId>, x: f64| {
            cluster.map_or(0.0, |cluster| hierarchy.spans[cluster].padding(Vec2::new(x, 0.0)))
        };
        let outside = |inside: f64| (options.node_gap - inside).max(OUTSIDE_CLUSTER).max(line);
        let gap = match (left.role, right.role) {
            (Role::LeftBorder, Role::RightBorder) => {
                padding(left.cluster, -1.0) + padding(left.cluster, 1.0)
            }
            (Role::LeftBorder, _) => padding(left.cluster, -1.0),
            (_, Role::RightBorder) => padding(right.cluster, 1.0),
            (Role::RightBorder, _) | (_, Role::LeftBorder) => outside(
                padding(left.cluster.filter(|_| left.role == Role::RightBorder), 1.0)
                    + padding(right.cluster.filter(|_| right.role == Role::LeftBorder), -1.0),
            ),
            (Role::Node, Role::Node) => options.node_gap,
            (Role::Label, _) | (_, Role::Label) => {
                within_node_gap(BESIDE_LABEL).max(options.node_gap / 2.0)
            }
            (Role::Node, _) | (_, Role::Node) => {
                within_node_gap(FROM_EDGE_TO_BOX).max(options.node_gap / 2.0)
            }
            _ if line > 0.0 => within_node_gap(BETWEEN_EDGES),
            _ => within_node_gap(BETWEEN_EDGES).max(options.node_gap / 2.0),
        };
        gaps[pair[1]] = ((left.extent.x1 + gap - right.extent.x0) * UNITS_PER_POINT).ceil() as i64;
    }
    gaps
}
