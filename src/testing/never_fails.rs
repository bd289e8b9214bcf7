//! Nasty graphs through every engine and edge style, against the checker.
//!
//! A run prints each fault as it is found. At the end it lists, for each setup and kind of fault,
//! the seeds that fail and the DOT text of one. Two variables narrow the long run, and `NASTY_CUT`
//! cuts that text down to the statements that matter, which takes hundreds of layouts:
//!
//! ```text
//! NASTY_SEEDS=417,900..950 NASTY_SETUP=-Kgrid NASTY_CUT=1 \
//!     cargo test --release --lib twenty_thousand -- --ignored --nocapture
//! ```

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::catch_unwind;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::{nasty, read_and_resolved};
use crate::check::promises::{Kind, Rules, faults};
use crate::geometry::Affine;
use crate::layout::lay_out;
use crate::write::{View, svg_text};

const SETUPS: [&str; 27] = [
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
    "-Ksfdp -Goverlap=false",
    "-Kosage",
    "-Kpatchwork",
    "-n -Gsplines=true",
    "-n -Gsplines=ortho",
    "-n2",
];

/// Each kind of fault, where `None` is a panic, with the first of its details.
fn troubles(dot: &str, setup: &str) -> BTreeMap<Option<Kind>, String> {
    let outcome = catch_unwind(|| {
        let (graph, diagram) = &read_and_resolved(dot, setup);
        let (layout, scene) = (&lay_out(&diagram.structure), &OnceLock::new());
        let svg = svg_text(&View { graph, diagram, layout, axes: Affine::IDENTITY, scene });
        assert!(!svg.contains("NaN"), "painting made a number that is none");
        faults(&diagram.structure, layout, &Rules::of(&diagram.structure))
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
    let check = |&(seed, setup): &(u64, &str)| {
        let found = troubles(&nasty(seed), setup);
        found.iter().for_each(|(kind, detail)| println!("# {seed} {setup}: {kind:?}: {detail}"));
        found
    };
    let found: Vec<_> = cases.par_iter().map(check).collect();
    let mut seeds: BTreeMap<_, Vec<u64>> = BTreeMap::new();
    for (&(seed, setup), troubles) in cases.iter().zip(found) {
        for kind in troubles.into_keys() {
            seeds.entry((setup, kind)).or_default().push(seed);
        }
    }
    seeds.par_iter().for_each(|(&(setup, kind), seeds)| {
        let seed = seeds.iter().copied().min_by_key(|&seed| nasty(seed).len()).unwrap();
        let fails = |dot: &str| troubles(dot, setup).contains_key(&kind);
        let cuts = std::env::var_os("NASTY_CUT").is_some();
        let dot = if cuts { cut_down(&nasty(seed), fails) } else { nasty(seed) };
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

#[test]
fn nasty_graphs_are_drawn_soundly() {
    assert_sound((0..30 * SETUPS.len() as u64).zip(SETUPS.into_iter().cycle()).collect());
}

#[test]
fn the_hardest_nasty_graphs_are_drawn_soundly_in_every_setup() {
    #[rustfmt::skip]
    let seeds = [
        27, 67, 1395, 2172, 2346,          // clusters without a margin
        152, 217, 10270,                   // nodes that nudging pulls apart
        124, 125, 305, 445, 3506, 8169,    // ports that fall on one spot or line
        153, 367, 2856, 3281, 7846, 18735, // ports on ellipses and triangles
        65, 6030, 8602, 9418,              // ports on dots
        58, 190, 207, 323, 5505, 10344,    // given positions that overlap
        169, 218, 1628, 2555, 3825, 4403, 7347, // labels that their edge may leave behind
        279, 929,                          // ranks that nearly touch
        109, 145, 160, 213, 633, 797,      // trunks, twins and gaps of planned edges
        80, 303, 344,                      // edges beside those that crowd a side
        2162, 16540,                       // edges wedged between pins, and trunks that meet
    ];
    assert_sound(in_each(seeds.into_iter(), ""));
}

#[test]
fn nasty_graphs_that_are_hard_in_one_setup_are_drawn_soundly() {
    let (ortho, wrapped) = ("-Kdot -Gsplines=ortho", "-Klayered-aspect -Gaspect=3 -Gsplines=ortho");
    let (free, circo) = ("-Kneato -Gsplines=ortho", "-Kcirco -Gsplines=ortho");
    let sketch = "-Ksketch-ortho";
    #[rustfmt::skip]
    assert_sound(vec![
        (836, ortho),                      // planned ports that must give way
        (7294, ortho), (7069, free),       // trunks at crowded sides
        (2711, ortho),                     // a label between ports that fan in
        (14703, ortho), (11945, ortho),    // planned ends on a triangle and on a tiny cluster
        (5716, ortho),                     // a long way round a cluster
        (7349, ortho), (5512, "-Kdot"),    // ways back through the cluster of an end
        (19935, "-Kdot"),                  // an arc over a lopsided cluster with a long title
        (30739, "-Kdot"),                  // an arc over a cluster that a port's lead has widened
        (19288, ortho),                    // a twin on a trunk
        (28077, free),                     // two labels that grow until they just touch
        (23123, ortho),                    // a trunk that goes on past a cluster's border, and bends
        (18238, ortho),                    // the label of a loop within loops
        (12691, "-Klayered-aspect"),       // loops that change sides at a port
        (16878, "-Klayered-aspect"),       // a diagonal port beside a cluster
        (16923, wrapped), (2349, wrapped), // captions and crowded ends at a cut
        (9890, circo),                     // a port that must not rejoin its trunk
        (11686, circo),                    // a port on the very corner
        (7635, "-n -Gsplines=ortho"),      // a drawing just below the origin
        (1031, sketch),                    // named ports on a node of no size
        (1363, sketch),                    // labels that start at a crossing
        (3815, sketch),                    // parallel edges in a sketch without routes
        (8188, sketch),                    // lines that cross a border almost in one point
        (33783, sketch),                   // a caption that end labels hold off its node
        (1976, "-Kpartition"),             // a label beside ports that fan in
        (13, "-Kpatchwork"),               // a title wider than its tile
    ]);
}

/// Each seed with each setup that has `flag` in it.
fn in_each(seeds: impl Iterator<Item = u64>, flag: &str) -> Vec<(u64, &'static str)> {
    let setups = SETUPS.into_iter().filter(|setup| setup.contains(flag));
    seeds.flat_map(|seed| setups.clone().map(move |setup| (seed, setup))).collect()
}

#[test]
#[ignore = "takes many minutes"]
fn twenty_thousand_nasty_graphs_are_drawn_soundly() {
    let seeds = std::env::var("NASTY_SEEDS").unwrap_or_else(|_| "0..20000".into());
    let wanted = std::env::var("NASTY_SETUP").unwrap_or_default();
    assert_sound(in_each(seeds.split(',').flat_map(seed_range), &wanted));
}

fn seed_range(text: &str) -> Range<u64> {
    let number = |text: &str| text.trim().parse().expect("NASTY_SEEDS lists SEED or FIRST..END");
    match text.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(text)..number(text) + 1,
    }
}

#[test]
fn a_graph_is_cut_down_to_what_matters() {
    let dot = "digraph {\nrankdir=LR\nsubgraph cluster_0 {\nn0 []\n}\nn0 -> n1 [weight=3, minlen=0, dir=both]\n}";
    let cut = cut_down(dot, |dot| dot.contains("minlen"));
    assert_eq!(cut, "digraph {\nn0 -> n1 [minlen=0]\n}");
}
