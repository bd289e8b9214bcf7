//! Room for labels and titles, which the paper lacks.
//!
//! A label box starts next to no size, beside its segment or just inside its cluster's border, where
//! it overlaps nothing. Nudging then grows it to its size like any box, and keeps it there.

use super::drawing::{Drawing, Var, var_of, vars_of};
use super::objective::Term;
use super::problem::Problem;
use crate::model::structure::Title;
use crate::model::{LabelRole, NodeId};
use crate::route::ortho::input::TITLE_PADDING;
use crate::route::ortho::plane::{self, Block, Coord, Dim, POINT, Span, X, Y, fixed, sign_of};
use crate::route::ortho::route::{HEAD, NodeSide, OrthoRoute, TAIL};

/// Between a label and its own segment; more at an end, to pass the arrowhead.
pub(super) const CLEARANCE: Coord = 3 * POINT;
const END_CLEARANCE: Coord = 4 * POINT;
/// Between a label and an edge that it must not seem to name, and between texts side by side.
pub(super) const LABEL_LEAD: Coord = 9 * POINT;
/// Between a node and its `xlabel`.
pub(super) const CAPTION_GAP: Coord = 2 * POINT;
/// Between a label and the bends or nodes at which its segment ends.
pub(super) const MARGIN: Coord = 5 * POINT;

/// The end of its edge at which a label stands, if it is an end label.
pub(super) fn end_of(role: LabelRole) -> Option<usize> {
    match role {
        LabelRole::Tail => Some(TAIL),
        LabelRole::Head => Some(HEAD),
        LabelRole::Middle | LabelRole::External => None,
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Owner {
    Cluster(usize, Title),
    Edge(LabelPosition),
    /// In each dimension, whether the label is below the node (-1), level with it (0) or above (1).
    Node(NodeId, [Coord; 2]),
}

/// Where on its route a label stands.
#[derive(Debug, Clone, Copy)]
pub(super) struct LabelPosition {
    pub route: usize,
    pub role: LabelRole,
    /// The segment, and whether the label is on its high side.
    pub dim: Dim,
    pub var: Var,
    pub high: bool,
}

pub(super) struct LabelBox {
    /// The low and the high variable in each dimension.
    pub vars: [[Var; 2]; 2],
    size: [Coord; 2],
    pub owner: Owner,
}

impl LabelBox {
    pub(super) fn new(drawing: &mut Drawing, block: Block, size: [Coord; 2], owner: Owner) -> Self {
        let vars =
            [X, Y].map(|dim| [block[dim].low, block[dim].high].map(|at| drawing.add_var(dim, at)));
        Self { vars, size, owner }
    }

    pub(super) fn block(&self, drawing: &Drawing) -> Block {
        [X, Y].map(|dim| drawing.span(dim, self.vars[dim]))
    }

    /// The segment that it moves with in this dimension.
    pub(super) fn beside(&self, dim: Dim) -> Option<Var> {
        match self.owner {
            Owner::Edge(position) if position.dim == dim => Some(position.var),
            _ => None,
        }
    }

    pub(super) fn rename(&mut self, dim: Dim, name: impl FnOnce(Var) -> Var) {
        if let Owner::Edge(position) = &mut self.owner
            && position.dim == dim
        {
            position.var = name(position.var);
        }
    }

    /// Where its middle should be, in a dimension in which it is free to slide.
    pub(super) fn wanted_middle(&self, drawing: &Drawing, dim: Dim) -> Option<Coord> {
        match self.owner {
            Owner::Cluster(body, title) if dim == X && drawing.boxes_move() => {
                Some(fixed(title.centre_in(plane::rect(drawing.block(body))).x))
            }
            Owner::Edge(position) if position.dim != dim && end_of(position.role).is_none() => {
                let edge = drawing.routes[position.route].edge;
                drawing.input.planned_label(edge, position.role).is_none().then_some(())?;
                Some(drawing.span(dim, position.ends(drawing)?).middle())
            }
            _ => None,
        }
    }

    pub(super) fn constrain(&self, drawing: &Drawing, problem: &mut Problem) {
        let [low, high] = self.vars[problem.dim];
        if !drawing.boxes_move() {
            (problem.fixed[low], problem.fixed[high]) = (true, true);
            return;
        }
        let dim = problem.dim;
        problem.pull(low, high, self.size[dim], Term::Rigid);
        let (var, is_above, gap) = match self.owner {
            Owner::Cluster(body, _) if dim == X => {
                problem.keep_apart(vars_of(body)[0], low, fixed(TITLE_PADDING));
                return problem.keep_apart(high, vars_of(body)[1], fixed(TITLE_PADDING));
            }
            Owner::Cluster(body, Title { side, .. }) => {
                (var_of(NodeSide { body, side }), sign_of(side) < 0, fixed(TITLE_PADDING))
            }
            Owner::Node(node, way) if way[dim] == 0 => {
                let jut = (self.size[dim] - drawing.sizes[node.index()][dim]) / 2;
                return problem.prefer(low, vars_of(node.index())[0], jut, Term::Rigid);
            }
            // It hangs on the far side, or the node would stretch to reach one that is held off.
            Owner::Node(node, way) => {
                let ([bottom, top], is_above) = (vars_of(node.index()), way[dim] > 0);
                let ([from, to], far) =
                    if is_above { ([top, low], bottom) } else { ([high, bottom], top) };
                problem.keep_apart(from, to, CAPTION_GAP);
                (far, is_above, drawing.sizes[node.index()][dim] + CAPTION_GAP)
            }
            // A label that juts out past its loop must clear the loop's corners.
            Owner::Edge(position)
                if position.dim == dim && is_bracket(&drawing.routes[position.route]) =>
            {
                (position.var, position.high, MARGIN)
            }
            Owner::Edge(position) if position.dim == dim => {
                (position.var, position.high, position.clearance())
            }
            Owner::Edge(position) => return self.keep_along(drawing, position, problem),
        };
        if is_above {
            problem.pull(var, low, gap, Term::Rigid);
        } else {
            problem.pull(high, var, gap, Term::Rigid);
        }
    }

    /// Keeps a label between the ends of its segment. That of a loop may jut out.
    fn keep_along(&self, drawing: &Drawing, position: LabelPosition, problem: &mut Problem) {
        let ([low, high], route) = (self.vars[problem.dim], &drawing.routes[position.route]);
        let Some([first, last]) = position.ends(drawing) else {
            return;
        };
        if is_bracket(route) && end_of(position.role).is_none() {
            let jut =
                (self.size[problem.dim] - drawing.span(problem.dim, [first, last]).length()) / 2;
            problem.prefer(low, first, jut, Term::LabelOffset);
            problem.keep_apart(first, high, MARGIN);
            return problem.keep_apart(low, last, MARGIN);
        }
        for (var, [from, to]) in [(first, [first, low]), (last, [high, last])] {
            if end_of(position.role).is_some_and(|end| var == route.coords[route.inward(end, 0)]) {
                problem.pull(from, to, CLEARANCE, Term::LabelOffset);
            } else {
                problem.keep_apart(from, to, margin(drawing, route, problem.dim, var));
            }
        }
    }
}

impl LabelPosition {
    pub(super) fn clearance(self) -> Coord {
        match end_of(self.role) {
            Some(_) => END_CLEARANCE,
            _ => CLEARANCE,
        }
    }

    fn ends(self, drawing: &Drawing) -> Option<[Var; 2]> {
        let route = &drawing.routes[self.route];
        let is_mine =
            |&index: &usize| (route.dim(index), route.coords[index]) == (self.dim, self.var);
        Some(drawing.ends(route, route.segments().find(is_mine)?))
    }
}

/// Whether a route is a loop that leaves and enters through one side.
pub(super) fn is_bracket(route: &OrthoRoute<Var>) -> bool {
    route.sides[TAIL] == route.sides[HEAD]
}

/// How far a label stays from an end of its segment, arrowhead included.
pub(super) fn margin(drawing: &Drawing, route: &OrthoRoute<Var>, dim: Dim, var: Var) -> Coord {
    // Any nearer to where ports fan in, and it would hold them apart again.
    if drawing.is_fanned(dim, var) {
        return LABEL_LEAD;
    }
    let end = [TAIL, HEAD].into_iter().find(|&end| var == route.coords[route.inward(end, 0)]);
    MARGIN.max(end.map_or(0, |end| fixed(drawing.input.end(route.edge, end).arrow_length)))
}

/// The titles that edges were routed around.
pub(super) fn fixed_titles(drawing: &mut Drawing) -> Vec<LabelBox> {
    let input = drawing.input;
    let titles = input.titles.iter().filter_map(|&(cluster, block)| {
        let owner =
            Owner::Cluster(input.body_of(cluster), input.structure.clusters[cluster].title?);
        Some(LabelBox::new(drawing, block, block.map(Span::length), owner))
    });
    titles.collect()
}
