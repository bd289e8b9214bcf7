//! Properties of finished drawings, on seeded graphs.

mod optimum;

use rand::RngExt;

use crate::check::metrics::{Metrics, visible_lines};
use crate::check::promises::{Rules, faults};
use crate::geometry::{Point, Side, angle_of};
use crate::layout::lay_out;
use crate::model::structure::Structure;
use crate::model::{Fallback, Layout};
use crate::place::force;
use crate::random::seeded;
use crate::solve::straight_crossings;
use crate::testing::{Family, nasty, resolved};

fn structure_of(dot: &str) -> Structure {
    resolved(dot, "-Ksketch-ortho")
}

/// A drawing that has no faults, and for which no other engine had to step in.
#[track_caller]
fn drawn(structure: &Structure, case: &str) -> Layout {
    let layout = lay_out(structure);
    let gave_up = layout.fallbacks.iter().find(|kind| matches!(kind, Fallback::SketchGaveUp(_)));
    assert_eq!(gave_up, None, "{case}");
    let faults = faults(structure, &layout, &Rules::of(structure));
    assert!(faults.is_empty(), "{case}: {faults:?}");
    layout
}

fn pairs(structure: &Structure) -> Vec<(usize, usize)> {
    let edges = structure.edges.iter();
    edges.map(|edge| (edge.tail.node.index(), edge.head.node.index())).collect()
}

/// A graph as a careless author would place it, and its positions.
fn sketched(family: Family, nodes: usize, seed: u64) -> (Structure, Vec<Point>) {
    let mut structure = structure_of(&family.dot(nodes, seed));
    let random = &mut seeded(seed, 0);
    let mut points = force::place_points(structure.nodes.len(), &pairs(&structure), random);
    for (node, point) in structure.nodes.iter_mut().zip(&mut points) {
        *point += (random.random_range(-0.3..0.3), random.random_range(-0.3..0.3));
        node.position = Some(*point);
    }
    (structure, points)
}

/// For each node its edges, counterclockwise from the lowest, given a point on each end of each.
fn rotations(structure: &Structure, centres: &[Point], ends: &[[Point; 2]]) -> Vec<Vec<usize>> {
    let mut spokes = vec![Vec::new(); centres.len()];
    for (edge, ((tail, head), points)) in pairs(structure).into_iter().zip(ends).enumerate() {
        for (node, &point) in [tail, head].into_iter().zip(points) {
            spokes[node].push((angle_of(point - centres[node]), edge));
        }
    }
    let in_order = |mut spokes: Vec<(f64, usize)>| {
        let lowest = spokes.first().map(|&(_, edge)| edge);
        spokes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut edges: Vec<usize> = spokes.into_iter().map(|(_, edge)| edge).collect();
        let start = edges.iter().position(|&edge| Some(edge) == lowest);
        edges.rotate_left(start.unwrap_or(0));
        edges
    };
    spokes.into_iter().map(in_order).collect()
}

fn centres(layout: &Layout) -> Vec<Point> {
    layout.nodes.iter().map(|rect| rect.center()).collect()
}

#[test]
fn every_family_is_drawn_without_a_sketch() {
    for family in Family::ALL {
        for (nodes, seed) in [(2, 1), (9, 2), (40, 3)] {
            let case = format!("{family:?} {nodes}");
            drawn(&structure_of(&family.dot(nodes, seed)), &case);
        }
    }
}

#[test]
fn known_crossing_numbers_are_reached() {
    let complete = |count: usize| {
        let edges = (0..count).flat_map(|a| (0..a).map(move |b| format!("{a} -- {b};")));
        edges.collect::<String>()
    };
    let petersen = "a--b--c--d--e--a; A--C--E--B--D--A; a--A; b--B; c--C; d--D; e--E";
    let cube = "a--b--c--d--a; A--B--C--D--A; a--A; b--B; c--C; d--D";
    let cases = [
        (cube.into(), 0),
        (complete(4), 0),
        (complete(5), 1),
        (complete(6), 3),
        ("{a b c} -- {d e f}".into(), 1),
        (petersen.into(), 2),
    ];
    for (edges, crossings) in cases {
        let structure = structure_of(&format!("graph {{ {edges} }}"));
        let metrics = Metrics::of(&structure, &drawn(&structure, &edges));
        assert_eq!(metrics.crossings, crossings, "{edges}");
    }
}

#[test]
fn the_topology_of_a_sketch_is_kept() {
    for family in [Family::Star, Family::Tree, Family::Sparse, Family::Dag] {
        for seed in 0..4 {
            let (structure, points) = sketched(family, 30, seed);
            let case = format!("{family:?} {seed}");
            let (layout, pairs) = (drawn(&structure, &case), pairs(&structure));
            let crossings = Metrics::of(&structure, &layout).crossings;
            assert_eq!(crossings, straight_crossings(&points, &pairs), "{case}");

            let lines = visible_lines(&structure, &layout);
            let ports: Vec<_> = lines.iter().map(|l| [l[0], l[l.len() - 1]]).collect();
            let far_ends: Vec<_> = pairs.iter().map(|&(a, b)| [points[b], points[a]]).collect();
            let before = rotations(&structure, &points, &far_ends);
            let after = rotations(&structure, &centres(&layout), &ports);
            assert_eq!(before, after, "{case}");
        }
    }
}

/// Every four of these nodes on a circle make a crossing: 46,376 in all.
#[test]
fn too_many_crossings_are_named_as_the_cause_of_giving_up() {
    let at = |n: u32| crate::geometry::direction(f64::from(n) * 0.18);
    let nodes = (0..34).map(|n| format!("{n} [pos=\"{},{}\"];", at(n).x, at(n).y));
    let edges = (0..34).flat_map(|a| (0..a).map(move |b| format!("{a} -- {b};")));
    let dot = format!("graph {{ mclimit=0.01; {} }}", nodes.chain(edges).collect::<String>());
    let structure = structure_of(&dot);
    let cause = crate::model::SketchFailure::TooManyCrossings;
    assert_eq!(
        super::place(&structure, structure.size()).fallbacks,
        [Fallback::SketchGaveUp(cause)]
    );
}

#[test]
fn the_scale_of_a_sketch_does_not_matter() {
    let (mut structure, points) = sketched(Family::Sparse, 25, 7);
    let layouts = [1e-6, 1.0, 1e8].map(|scale| {
        for (node, point) in structure.nodes.iter_mut().zip(&points) {
            node.position = Some((point.to_vec2() * scale).to_point());
        }
        drawn(&structure, "scaled")
    });
    assert!(layouts[0] == layouts[1] && layouts[1] == layouts[2]);
}

/// On so coarse a grid nodes coincide, lines overlap, three meet in a point, and clusters mingle.
#[test]
fn degenerate_and_partial_sketches_are_drawn() {
    for seed in 0..24 {
        let dot = match seed % 3 {
            0 => nasty(seed),
            1 => Family::Clusters.dot(18, seed),
            _ => Family::Dag.dot(14, seed),
        };
        let mut structure = structure_of(&dot);
        let random = &mut seeded(seed, 1);
        let (rows, share) = (1 + seed % 4, [1.0, 1.0, 0.8, 0.3, 0.0][seed as usize % 5]);
        for node in &mut structure.nodes {
            let (x, y) = (random.random_range(0..4), random.random_range(0..rows));
            let point = Point::new(f64::from(x), y as f64);
            node.position = random.random_bool(share).then_some(point);
        }
        drawn(&structure, &format!("seed {seed}"));
    }
}

#[test]
fn deeply_nested_clusters_that_all_mingle_are_told_apart() {
    let level = |n: usize| {
        let reach = 30 - n;
        let members = format!(r#"a{n} [pos="-{reach},-{reach}"] b{n} [pos="{reach},{reach}"]"#);
        format!(r#"subgraph cluster_{n} {{ {members} c{n} [pos="0,0"] a{n} -- b{n} "#)
    };
    let dot = format!("graph {{ {} {} }}", (0..14).map(level).collect::<String>(), "}".repeat(14));
    drawn(&structure_of(&dot), "nested");
}

#[test]
fn an_edge_along_a_row_of_nodes_passes_them_on_one_side() {
    let nodes: String = (0..7).map(|n| format!("{n} [pos=\"{n},0\"];")).collect();
    let dot = format!("graph {{ {nodes} 0--1--2--3--4--5--6--0 }}");
    let structure = structure_of(&dot);
    assert_eq!(Metrics::of(&structure, &drawn(&structure, &dot)).crossings, 0);
}

/// Each angle of this tail is nearly straight, and only the frame knows that it curls.
#[test]
fn a_tree_on_the_outside_keeps_its_direction() {
    let at = |n: u32| crate::geometry::direction(f64::from(n) * 0.3);
    let nodes = (0..12).map(|n| format!("{n} [pos=\"{},{}\"];", at(n).x, at(n).y));
    let edges = (1..12).map(|n| format!("{} -- {n};", n - 1));
    let dot = format!("graph {{ {} }}", nodes.chain(edges).collect::<String>());
    let centres = centres(&drawn(&structure_of(&dot), &dot));
    let sides = [0, 5, 10].map(|n| Side::towards(centres[n + 1] - centres[n]));
    assert_eq!(sides, [Side::North, Side::West, Side::South]);
}

#[test]
fn unconnected_parts_of_a_sketch_keep_their_places() {
    let dot = r#"graph { a [pos="9,0"] b [pos="9,1"] c [pos="0,0"] d [pos="0,1"] e [pos="9,8"]
        a -- b; c -- d }"#;
    let at = centres(&drawn(&structure_of(dot), dot));
    assert!(at[2].x < at[0].x && at[1].y < at[4].y, "{at:?}");
}

#[test]
fn dearer_bends_trade_likeness_for_fewer_bends() {
    let outcomes = [0.0, 2.0, 20.0].map(|cost| {
        let (mut bends, mut turn) = (0, 0.0);
        for seed in 0..4 {
            let (mut structure, points) = sketched(Family::Dag, 25, seed);
            structure.edges.iter_mut().for_each(|e| e.bend_cost = Some(cost));
            let layout = drawn(&structure, "priced");
            bends += Metrics::of(&structure, &layout).bends;
            let centres = centres(&layout);
            for (a, b) in pairs(&structure) {
                let (before, after) = (points[b] - points[a], centres[b] - centres[a]);
                turn += libm::atan2(before.cross(after), before.dot(after)).abs();
            }
        }
        (bends, turn)
    });
    let trades = |pair: &[(usize, f64)]| pair[1].0 < pair[0].0 && pair[1].1 > pair[0].1;
    assert!(outcomes.windows(2).all(trades), "{outcomes:?}");
}
