//! Shares out the slack that the shortest drawing leaves: the middle of a Z goes to the middle of
//! its channel, a label to the middle of its segment, and a title to where `labeljust` wants it.

use super::drawing::{Drawing, Var};
use super::problem::{Problem, Separation};
use crate::route::ortho::plane::{Coord, Span};
use crate::solve::Buckets;

/// Neighbours in a channel settle against each other, a little in each round.
const ROUNDS: usize = 12;

/// Variables that move together, and how far they would like to. None is the middle of their room.
struct Slider {
    vars: Vec<Var>,
    wanted: Option<Coord>,
}

pub(super) fn share_slack(drawing: &mut Drawing, problem: &Problem) {
    let dim = problem.dim;
    let mut sliders = free_segments(drawing, problem);
    let rounds = if sliders.is_empty() { 0 } else { ROUNDS };
    let segments = sliders.len();
    sliders.extend(drawing.label_boxes.iter().filter_map(|label_box| {
        let vars = label_box.vars[dim];
        let wanted = label_box.wanted_middle(drawing, dim)? - drawing.span(dim, vars).middle();
        Some(Slider { vars: vars.to_vec(), wanted: Some(wanted) })
    }));
    if sliders.is_empty() {
        return;
    }
    let ends = problem
        .separations
        .iter()
        .flat_map(|gap| [(gap.low as Var, *gap), (gap.high as Var, *gap)]);
    let separations = Buckets::new(problem.now.len(), ends);
    let at = &mut drawing.at[dim];
    let settling = sliders[..segments].iter().cycle().take(rounds * segments);
    for slider in settling.chain(&sliders[segments..]) {
        let room = room(&slider.vars, &separations, at);
        let shift = room.nearest(slider.wanted.unwrap_or(room.middle()));
        slider.vars.iter().for_each(|&var| at[var] += shift);
    }
}

/// The segments whose moving changes no length, each with its labels.
fn free_segments(drawing: &Drawing, problem: &Problem) -> Vec<Slider> {
    let mut is_free: Vec<Option<bool>> = vec![None; problem.now.len()];
    for route in &drawing.routes {
        for index in route.segments().filter(|&index| route.dim(index) == problem.dim) {
            *is_free[route.coords[index]].get_or_insert(true) &=
                drawing.is_jog(route, index) && !drawing.input.is_planned(route.edge);
        }
    }
    let free = (0..is_free.len()).filter(|&var| is_free[var] == Some(true));
    let mut sliders: Vec<Slider> =
        free.map(|var| Slider { vars: vec![var], wanted: None }).collect();
    for label_box in &drawing.label_boxes {
        if let Some(var) = label_box.beside(problem.dim)
            && let Ok(found) = sliders.binary_search_by_key(&var, |slider| slider.vars[0])
        {
            sliders[found].vars.extend(label_box.vars[problem.dim]);
        }
    }
    sliders.sort_by_cached_key(|slider| drawing.at[problem.dim][slider.vars[0]]);
    sliders
}

/// How far some variables can move together, down and up.
fn room(vars: &[Var], separations: &Buckets<Separation>, at: &[Coord]) -> Span {
    let (mut down, mut up): (Option<Coord>, Option<Coord>) = (None, None);
    for gap in vars.iter().flat_map(|&var| &separations[var]) {
        let (low, high) = (gap.low as Var, gap.high as Var);
        let limit = match (vars.contains(&low), vars.contains(&high)) {
            (true, false) => &mut up,
            (false, true) => &mut down,
            _ => continue,
        };
        let slack = (at[high] - at[low] - gap.least).max(0);
        *limit = Some(limit.map_or(slack, |limit| limit.min(slack)));
    }
    Span { low: -down.unwrap_or(0), high: up.unwrap_or(0) }
}
