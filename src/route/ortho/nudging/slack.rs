//! Shares out the slack that the shortest drawing leaves: the middles of Zs divide their channel
//! evenly, a label goes to the middle of its segment, and a title to where `labeljust` wants it.

use super::drawing::{Drawing, Var};
use super::even_gaps::{self, Gap};
use super::problem::{Problem, Separation};
use crate::route::ortho::plane::{Coord, Span};
use crate::solve::Buckets;

pub(super) fn share_slack(drawing: &mut Drawing, problem: &Problem) {
    spread_segments(drawing, problem);
    slide_labels(drawing, problem);
}

fn spread_segments(drawing: &mut Drawing, problem: &Problem) {
    let slider_of = sliders(drawing, problem);
    let at = &mut drawing.at[problem.dim];
    let hard = problem.separations.iter().map(|it| (it.low as Var, it.high as Var, it.least));
    let soft = problem.soft.iter().filter(|soft| soft.weights[1] == 0);
    let mut gaps = Vec::new();
    for (from, to, least) in hard.chain(soft.map(|soft| (soft.from, soft.to, soft.offset))) {
        let (low, high, width) = (slider_of[from], slider_of[to], at[to] - at[from]);
        let gap = Gap { low, high, width, least: least.min(width) };
        match low.zip(high) {
            _ if low == high => {}
            // Labels can stand against the order of their segments, which then both stay.
            Some((below, above)) if below > above => {
                let tight = Gap { width: 0, least: 0, ..gap };
                gaps.extend([Gap { low: None, ..tight }, Gap { high: None, ..tight }]);
            }
            _ => gaps.push(gap),
        }
    }
    let count = slider_of.iter().flatten().max().map_or(0, |last| last + 1);
    let shifts = even_gaps::shifts(count, gaps);
    for (at, slider) in at.iter_mut().zip(slider_of) {
        *at += slider.map_or(0, |slider| shifts[slider]);
    }
}

fn slide_labels(drawing: &mut Drawing, problem: &Problem) {
    if drawing.label_boxes.is_empty() {
        return;
    }
    let dim = problem.dim;
    let ends =
        problem.separations.iter().flat_map(|gap| [gap.low, gap.high].map(|it| (it as Var, *gap)));
    let separations = Buckets::new(problem.now.len(), ends);
    for label_box in &drawing.label_boxes {
        let (vars, Some(wanted)) = (label_box.vars[dim], label_box.wanted_middle(drawing, dim))
        else {
            continue;
        };
        let room = room(&vars, &separations, &drawing.at[dim]);
        let shift = room.nearest(wanted - drawing.span(dim, vars).middle());
        vars.iter().for_each(|&var| drawing.at[dim][var] += shift);
    }
}

/// Numbers the segments whose moving changes no length, from low to high. The variables of their
/// labels have their numbers too.
fn sliders(drawing: &Drawing, problem: &Problem) -> Vec<Option<usize>> {
    let mut is_free: Vec<Option<bool>> = vec![None; problem.now.len()];
    for route in &drawing.routes {
        for index in route.segments().filter(|&index| route.dim(index) == problem.dim) {
            *is_free[route.coords[index]].get_or_insert(true) &=
                drawing.is_jog(route, index) && !drawing.input.is_planned(route.edge);
        }
    }
    let mut free: Vec<Var> = (0..is_free.len()).filter(|&var| is_free[var] == Some(true)).collect();
    free.sort_by_key(|&var| drawing.at[problem.dim][var]);
    let mut slider_of = vec![None; is_free.len()];
    for (number, var) in free.into_iter().enumerate() {
        slider_of[var] = Some(number);
    }
    for label_box in &drawing.label_boxes {
        let slider = label_box.beside(problem.dim).and_then(|var| slider_of[var]);
        label_box.vars[problem.dim].into_iter().for_each(|var| slider_of[var] = slider);
    }
    slider_of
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
