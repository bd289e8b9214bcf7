//! The drawing as variables: coordinates that borders and segments lie on, and that nudging moves.
//!
//! Segments that merge into a trunk lie on one variable, and so cannot come apart.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::label_boxes::LabelBox;
use super::trunks;

use crate::route::ortho::candidates::Candidate;
use crate::route::ortho::input::Input;
use crate::route::ortho::plane::{Block, Coord, Dim, EPSILON, POINT, Span, X, Y, sign_of};
use crate::route::ortho::route::{HEAD, NodeSide, OrthoRoute, TAIL};

/// An index into the coordinates of one dimension.
pub(super) type Var = usize;

pub(super) struct Drawing<'a> {
    pub input: &'a Input<'a>,
    /// The coordinate of each variable. Body `b` lies between variables `2b` and `2b + 1`.
    pub at: [Vec<Coord>; 2],
    /// Where the variables of bodies and routes lay at the start.
    pub given: [Vec<Coord>; 2],
    /// What each node needs for its label and its ports.
    pub sizes: Vec<[Coord; 2]>,
    /// How much of each size is stretch that the node has kept.
    pub stretches: Vec<[Coord; 2]>,
    pub routes: Vec<OrthoRoute<Var>>,
    pub label_boxes: Vec<LabelBox>,
    /// For each dimension, the ports that have been parted from a trunk, and must not rejoin it.
    pub parted: [FxHashSet<Var>; 2],
    /// For each dimension, the nodes in the order of their given centres, row by row.
    by_centre: [Vec<usize>; 2],
    /// If the nodes stand in ranks: for each, the variable through the centres of its rank.
    pub rank_lines: Vec<Var>,
}

/// The low and the high variable of a body.
pub(super) fn vars_of(body: usize) -> [Var; 2] {
    [2 * body, 2 * body + 1]
}

pub(super) fn var_of(node_side: NodeSide) -> Var {
    vars_of(node_side.body)[usize::from(sign_of(node_side.side) > 0)]
}

impl<'a> Drawing<'a> {
    pub(super) fn new(input: &'a Input<'a>, mut routes: Vec<OrthoRoute>) -> Self {
        let by_centre = [X, Y].map(|dim| {
            let mut nodes: Vec<usize> = (0..input.nodes().len()).collect();
            nodes.sort_by_key(|&node| [dim, 1 - dim].map(|dim| input.bodies[node][dim].middle()));
            nodes
        });
        let mut drawing = Self {
            input,
            at: border_vars(input),
            given: Default::default(),
            sizes: input.nodes().iter().map(|node| node.map(Span::length)).collect(),
            stretches: vec![[0; 2]; input.nodes().len()],
            routes: Vec::new(),
            label_boxes: Vec::new(),
            parted: Default::default(),
            by_centre,
            rank_lines: Vec::new(),
        };
        if let Some(dim) = input.policy.rank_dim {
            drawing.add_rank_lines(dim);
        }
        trunks::part(input, &mut routes);
        drawing.routes = routes.into_iter().map(|route| drawing.with_vars(route)).collect();
        drawing.given = drawing.at.clone();
        drawing.label_boxes = super::label_boxes::fixed_titles(&mut drawing);
        trunks::merge(&mut drawing);
        drawing
    }

    pub(super) fn boxes_move(&self) -> bool {
        self.input.policy.boxes_move
    }

    /// The nodes that were given with one centre in `dim`, row after row.
    pub(super) fn rows(&self, dim: Dim) -> impl Iterator<Item = &[usize]> {
        let centre = move |node: usize| self.input.bodies[node][dim].middle();
        self.by_centre[dim].chunk_by(move |&a, &b| centre(a) == centre(b))
    }

    fn add_rank_lines(&mut self, dim: Dim) {
        let rows: Vec<Vec<usize>> = self.rows(dim).map(<[usize]>::to_vec).collect();
        self.rank_lines = vec![0; self.sizes.len()];
        for row in rows {
            let line = self.add_var(dim, self.input.bodies[row[0]][dim].middle());
            row.into_iter().for_each(|node| self.rank_lines[node] = line);
        }
    }

    pub(super) fn add_var(&mut self, dim: Dim, at: Coord) -> Var {
        self.at[dim].push(at);
        self.at[dim].len() - 1
    }

    pub(super) fn span(&self, dim: Dim, [low, high]: [Var; 2]) -> Span {
        Span::between(self.at[dim][low], self.at[dim][high])
    }

    pub(super) fn block(&self, body: usize) -> Block {
        [X, Y].map(|dim| self.span(dim, vars_of(body)))
    }

    pub(super) fn coord(&self, route: &OrthoRoute<Var>, index: usize) -> Coord {
        self.at[route.dim(index)][route.coords[index]]
    }

    /// The variables at which a segment begins and ends, the lower first.
    pub(super) fn ends(&self, route: &OrthoRoute<Var>, index: usize) -> [Var; 2] {
        let (before, after) = (route.coords[index - 1], route.coords[index + 1]);
        let at = &self.at[route.dim(index + 1)];
        if (at[before], before) < (at[after], after) { [before, after] } else { [after, before] }
    }

    /// Whether a segment is the middle of a Z: the route goes on the same way after it.
    pub(super) fn is_jog(&self, route: &OrthoRoute<Var>, index: usize) -> bool {
        let rises = |from: usize| self.coord(route, from + 2) > self.coord(route, from);
        index >= 2 && index + 2 < route.coords.len() && rises(index - 2) == rises(index)
    }

    /// Whether a variable of a route was added to fan a port in.
    pub(super) fn is_fanned(&self, dim: Dim, var: Var) -> bool {
        var >= self.given[dim].len()
    }

    pub(super) fn candidate(&self, route: &OrthoRoute<Var>, end: usize) -> Option<Candidate> {
        self.input.terminals[route.edge][end].candidate_on(route.sides[end].side)
    }

    fn with_vars(&mut self, route: OrthoRoute) -> OrthoRoute<Var> {
        let mut coords = vec![var_of(route.sides[TAIL])];
        coords.extend(
            route.segments().map(|index| self.add_var(route.dim(index), route.coords[index])),
        );
        coords.push(var_of(route.sides[HEAD]));
        OrthoRoute { edge: route.edge, sides: route.sides, coords }
    }

    /// Takes out the jogs that nudging in `dim` has made flat.
    pub(super) fn drop_flat_jogs(&mut self, dim: Dim) {
        // Two fixed ports that cannot move may miss each other by a rounding error.
        let tolerance = if self.boxes_move() { 0 } else { POINT / 8 };
        let mut same = UnionFind::new(self.at[dim].len());
        let mut found = false;
        for route in &self.routes {
            for index in route.segments().filter(|&index| route.dim(index) != dim) {
                let ends = self.ends(route, index);
                let is_flat = self.span(dim, ends).length() <= tolerance;
                let stays = || ends.iter().any(|end| self.parted[dim].contains(end));
                if is_flat && self.is_jog(route, index) && !stays() {
                    found |= same.union(ends[0], ends[1]);
                }
            }
        }
        if found {
            self.rename(dim, &mut same);
        }
    }

    /// Puts all that lies on variables of one set on one of them.
    pub(super) fn rename(&mut self, dim: Dim, same: &mut UnionFind<Var>) {
        for route in &mut self.routes {
            let mut kept = 0;
            for index in 0..route.coords.len() {
                let (var, renames) = (route.coords[index], route.dim(index) == dim);
                let var = if renames { same.find_mut(var) } else { var };
                if renames && kept > 2 && route.coords[kept - 2] == var {
                    kept -= 1;
                } else {
                    route.coords[kept] = var;
                    kept += 1;
                }
            }
            route.coords.truncate(kept);
        }
        for label_box in &mut self.label_boxes {
            label_box.rename(dim, |var| same.find_mut(var));
        }
    }
}

/// Borders that coincide are set less than an epsilon apart, so that nodes lie inside clusters
/// and inner clusters inside outer ones.
fn border_vars(input: &Input) -> [Vec<Coord>; 2] {
    let inset = |body: usize| match input.cluster_of(body) {
        Some(cluster) => input.structure.enclosing(Some(cluster)).take(32).count() as Coord,
        None => EPSILON - 1,
    };
    [X, Y].map(|dim| {
        let bodies = input.bodies.iter().enumerate();
        let spans = bodies.map(|(body, block)| block[dim].widened(-inset(body)));
        spans.flat_map(|span| [span.low, span.high]).collect()
    })
}
