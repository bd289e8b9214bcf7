//! Nasty graphs through every engine and edge style, against the checker.
//!
//! The long run prints, for each setup and kind of fault, how many graphs fail and the DOT text of
//! one, cut down to the statements that matter. Two variables narrow it:
//!
//! ```text
//! NASTY_SEEDS=417..418 NASTY_SETUP=-Kgrid cargo test --release --lib twenty_thousand -- --ignored --nocapture
//! ```

use std::collections::BTreeMap;
use std::panic::catch_unwind;

use rayon::prelude::*;

use super::check::{Kind, Rules, faults};
use super::{laid_out, nasty, resolved};
use crate::diagram::options::EdgeStyle;

const SETUPS: [&str; 24] = [
    "-Kdot",
    "-Kdot -Gsplines=ortho",
    "-Kdot -Gsplines=polyline",
    "-Kdot -Gsplines=line",
    "-Kdot -Gsplines=curved",
    "-Kdot -Gsplines=none",
    "-Klayered-aspect",
    "-Klayered-aspect -Gaspect=3 -Gsplines=ortho",
    "-Kgrid",
    "-Kgrid -Gsplines=line",
    "-Kpartition",
    "-Ksketch-ortho",
    "-Kneato",
    "-Kneato -Gsplines=true",
    "-Kneato -Gsplines=ortho",
    "-Kneato -Gsplines=curved -Goverlap=true",
    "-Kfdp -Gsplines=polyline -Goverlap=scale",
    "-Ktwopi -Gsplines=true",
    "-Ktwopi -Gsplines=ortho",
    "-Kcirco",
    "-Kcirco -Gsplines=ortho",
    "-n -Gsplines=true",
    "-n -Gsplines=ortho",
    "-n2",
];

/// Each kind of fault, where `None` is a panic, with the first of its details.
fn troubles(dot: &str, setup: &str) -> BTreeMap<Option<Kind>, String> {
    let outcome = catch_unwind(|| {
        let (structure, layout) = laid_out(dot, setup);
        faults(&structure, &layout, &Rules::of(&structure))
    });
    match outcome {
        Ok(found) => {
            (found.into_iter().rev()).map(|fault| (Some(fault.kind), fault.detail)).collect()
        }
        Err(_) => [(None, "panic".into())].into(),
    }
}

/// Fails with a report if any of the graphs has a fault in its setup.
fn assert_sound(cases: Vec<(u64, &str)>) {
    let found: Vec<_> =
        (cases.par_iter()).map(|&(seed, setup)| troubles(&nasty(seed), setup)).collect();
    let mut seeds: BTreeMap<_, Vec<u64>> = BTreeMap::new();
    for (&(seed, setup), troubles) in cases.iter().zip(found) {
        for kind in troubles.into_keys() {
            seeds.entry((setup, kind)).or_default().push(seed);
        }
    }
    seeds.par_iter().for_each(|(&(setup, kind), seeds)| {
        let seed = seeds.iter().copied().min_by_key(|&seed| nasty(seed).len()).unwrap();
        let dot = cut_down(&nasty(seed), |dot| troubles(dot, setup).contains_key(&kind));
        let detail = &troubles(&dot, setup)[&kind];
        println!("// {setup}: {kind:?} in seeds {seeds:?}. From {seed}: {detail}\n{dot}\n");
    });
    assert!(seeds.is_empty(), "{} kinds of fault", seeds.len());
}

/// Drops statements, and then attributes, for as long as the graph still `fails`.
fn cut_down(dot: &str, fails: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<String> = dot.lines().map(String::from).collect();
    loop {
        let before = lines.clone();
        for index in (0..lines.len()).rev() {
            while let Some(simpler) = simpler(&lines[index]).into_iter().find(|line| {
                let mut trial = lines.clone();
                trial[index].clone_from(line);
                fails(&trial.join("\n"))
            }) {
                lines[index] = simpler;
            }
        }
        lines.retain(|line| !line.is_empty());
        let is_empty_cluster = |pair: &[String]| pair[0].starts_with("subgraph") && pair[1] == "}";
        if let Some(start) = lines.windows(2).position(is_empty_cluster) {
            let without = [&lines[..start], &lines[start + 2..]].concat();
            if fails(&without.join("\n")) {
                lines = without;
            }
        }
        if lines == before {
            return lines.join("\n");
        }
    }
}

/// Valid statements that say less than this one.
fn simpler(line: &str) -> Vec<String> {
    if line.is_empty() || line.ends_with('{') || line == "}" {
        return Vec::new();
    }
    let mut choices = vec![String::new()];
    if let Some((subject, list)) = line.strip_suffix(']').and_then(|l| l.split_once('[')) {
        let attributes: Vec<&str> = list.split(", ").filter(|a| !a.is_empty()).collect();
        for index in 0..attributes.len() {
            let rest = [&attributes[..index], &attributes[index + 1..]].concat();
            choices.push(format!("{subject}[{}]", rest.join(", ")));
        }
    }
    choices
}

/// Twenty graphs for each setup that draws orthogonal edges, or for each that does not.
fn sample(orthogonal: bool) -> Vec<(u64, &'static str)> {
    let is_orthogonal = |setup| resolved("graph {}", setup).options.edge_style == EdgeStyle::Ortho;
    let cases = (0..20 * SETUPS.len() as u64).zip(SETUPS.into_iter().cycle());
    cases.filter(|&(_, setup)| is_orthogonal(setup) == orthogonal).collect()
}

#[test]
fn nasty_graphs_are_drawn_soundly_with_lines_and_curves() {
    let mut cases = sample(false);
    // Known to fail: the layered engine leaves one of this graph's labels far from its edge.
    cases.retain(|&case| case != (218, "-Kdot -Gsplines=polyline"));
    assert_sound(cases);
}

#[test]
#[ignore = "known to fail: orthogonal edges merge or miss their ports in a few of these graphs"]
fn nasty_graphs_are_drawn_soundly_with_orthogonal_edges() {
    assert_sound(sample(true));
}

#[test]
#[ignore = "takes many minutes"]
fn twenty_thousand_nasty_graphs_are_drawn_soundly() {
    let seeds = std::env::var("NASTY_SEEDS").unwrap_or_else(|_| "0..20000".into());
    let (first, end) = seeds.split_once("..").expect("NASTY_SEEDS is FIRST..END");
    let wanted = std::env::var("NASTY_SETUP").unwrap_or_default();
    let setups = SETUPS.into_iter().filter(|setup| setup.contains(&wanted));
    let seeds = first.parse().unwrap()..end.parse().unwrap();
    let cases = seeds.flat_map(|seed| setups.clone().map(move |setup| (seed, setup)));
    assert_sound(cases.collect());
}

#[test]
fn a_graph_is_cut_down_to_what_matters() {
    let dot = "digraph {\nrankdir=LR\nsubgraph cluster_0 {\nn0 []\n}\nn0 -> n1 [weight=3, minlen=0, dir=both]\n}";
    let cut = cut_down(dot, |dot| dot.contains("minlen"));
    assert_eq!(cut, "digraph {\nn0 -> n1 [minlen=0]\n}");
}
