use rand::RngExt;

use super::estimate::Estimate;
use super::zones::Zones;
use super::*;
use crate::check::metrics::{Metrics, Segment, visible_lines};
use crate::check::promises::{Rules, faults};
use crate::geometry::{Rect, Size};
use crate::model::Label;
use crate::random::seeded;
use crate::testing::{Family, checked, laid_out, nasty, resolved};
use raster::Span;

const ENGINES: [&str; 2] = ["-Kgrid -Gmclimit=0.05", "-Kpartition"];

fn overlap(cells: &[Cell], spans: &[Span]) -> bool {
    let mut covered: Vec<Cell> = Patch::each(cells, spans).flat_map(Patch::cells).collect();
    covered.sort_unstable();
    covered.windows(2).any(|pair| pair[0] == pair[1])
}

/// Items of several sizes on a sparse graph, in unit cells row by row.
fn uneven_graph(seed: u64) -> (ItemGraph, Vec<Cell>) {
    let random = &mut seeded(seed, 0);
    let mut graph = ItemGraph::plain(30, &Family::Sparse.edges(30, seed));
    graph.spans.fill_with(|| per_axis(|_| random.random_range(1..4)));
    (graph, (0..30).map(|item| [item % 6, item / 6]).collect())
}

#[test]
fn every_family_keeps_the_gaps() {
    for flags in ENGINES {
        for family in Family::ALL {
            let (structure, layout) = laid_out(&family.dot(40, 1), flags);
            let rules =
                Rules { node_gap: Some(17.0), edge_gap: Some(8.0), ..Rules::of(&structure) };
            let found = faults(&structure, &layout, &rules);
            assert!(found.is_empty(), "{flags} {family:?}: {found:#?}");
        }
    }
}

#[test]
fn awkward_graphs_are_placed_without_a_fault() {
    for flags in ENGINES {
        for seed in 0..12 {
            checked(&nasty(seed), &format!("{flags} -Gsplines=line"));
        }
    }
}

#[test]
fn nodes_stand_in_rows_and_columns() {
    for flags in ENGINES {
        let (_, layout) = checked(&Family::Sparse.dot(49, 2), &format!("{flags} -Gsplines=line"));
        let lines = |coordinate: fn(&Rect) -> f64| {
            let mut places: Vec<i64> =
                layout.nodes.iter().map(|r| coordinate(r).round() as i64).collect();
            places.sort_unstable();
            places.dedup();
            places.len()
        };
        assert!(lines(|rect| rect.center().x) + lines(|rect| rect.center().y) <= 26, "{flags}");
    }
}

#[test]
fn start_picks_the_seed() {
    let dot = Family::Sparse.dot(25, 3);
    for flags in ENGINES {
        let drawn = |start: u32| laid_out(&dot, &format!("{flags} -Gstart={start}")).1;
        assert_eq!(drawn(1), drawn(1));
        assert_ne!(drawn(1), drawn(2));
    }
}

#[test]
fn a_heavy_edge_is_as_short_as_can_be() {
    for flags in ["-Kgrid", "-Kpartition"] {
        for heavy in 0..12 {
            let leaves = (0..12).map(|leaf| {
                format!("hub -- {leaf} [weight={}];", 1 + 20 * u8::from(leaf == heavy))
            });
            let dot = format!("graph {{ node [shape=box]; {} }}", leaves.collect::<String>());
            let (_, layout) = checked(&dot, &format!("{flags} -Gsplines=line"));
            let apart = layout.nodes.raw[heavy + 1].center() - layout.nodes.raw[0].center();
            assert!(apart.hypot() < 73.0, "{flags}: {apart:?}");
        }
    }
}

#[test]
fn a_port_faces_the_other_end() {
    for flags in ENGINES {
        let (_, layout) = checked("graph { a:w -- b; a:n -- c }", flags);
        let [a, b, c] = [0, 1, 2].map(|node| layout.nodes.raw[node]);
        assert!(b.x1 < a.x0 && c.y0 > a.y1, "{flags}");
    }
}

#[test]
fn only_boxes_far_above_the_usual_size_cover_several_cells() {
    let spans = |widths: &[f64]| {
        let sizes = widths.iter().map(|&width| Size::new(width - 10.0, 20.0));
        let spans = graph::measure(sizes, 10.0).0;
        spans.iter().map(|span| span[0]).collect::<Vec<_>>()
    };
    assert_eq!(spans(&[11.0, 100.0, 100.0, 290.0]), [1, 1, 1, 1]);
    assert_eq!(spans(&[100.0, 100.0, 440.0]), [1, 1, 3]);
    assert_eq!(spans(&[100.0, 100.0, 9000.0]), [1, 1, 10]);
}

#[test]
fn compaction_closes_a_gap_up_to_its_looseness() {
    let graph = ItemGraph::plain(4, &[(0, 1), (1, 3), (3, 2), (2, 0)]);
    for looseness in [1, 2] {
        let mut cells = [[0, 0], [0, 1], [7, 0], [7, 1]];
        compact(&graph, &graph.spans, &mut cells, 0, f64::from(looseness), 1.0);
        let left = cells[0][0];
        let right = left + looseness;
        assert_eq!(cells, [[left, 0], [left, 1], [right, 0], [right, 1]]);
    }
}

#[test]
fn expanding_and_refining_leave_no_overlap() {
    for seed in 0..10 {
        let (graph, mut cells) = uneven_graph(seed);
        expand(&graph, &mut cells, 1.0);
        assert!(!overlap(&cells, &graph.spans));
        let before = cost(&graph, &cells);
        let schedule = Schedule { temperature: 1.5, work: Budget::of(100_000) };
        let refined = refine(&graph, cells, schedule, &mut seeded(seed, 0));
        assert!(!overlap(&refined.cells, &graph.spans));
        assert!(cost(&graph, &refined.cells) < before * 2 / 3);
    }
}

#[test]
fn an_emptied_estimate_costs_nothing() {
    for seed in 0..10 {
        let (graph, mut cells) = uneven_graph(seed);
        expand(&graph, &mut cells, 1.0);
        let mut estimate = Estimate::new(&graph, &cells);
        (0..graph.len()).for_each(|item| estimate.lift(item * 7 % graph.len()));
        assert_eq!(estimate.cost, 0);
    }
}

#[test]
fn the_estimate_charges_for_crossings_and_bends() {
    let compass = [[0, 1], [2, 1], [1, 0], [1, 2]];
    let alone = |edge| {
        cost(&ItemGraph::plain(4, &[edge]), &compass) - cost(&ItemGraph::plain(4, &[]), &compass)
    };
    let together = |a, b| {
        cost(&ItemGraph::plain(4, &[a, b]), &compass) - cost(&ItemGraph::plain(4, &[]), &compass)
    };
    assert!(alone((0, 2)) > alone((0, 1)));
    assert!(together((0, 1), (2, 3)) > alone((0, 1)) + alone((2, 3)));
    assert_eq!(together((0, 2), (1, 3)), alone((0, 2)) + alone((1, 3)));
}

#[test]
fn frames_hold_no_stranger_and_their_cost_is_given_back() {
    for seed in 0..8 {
        let structure = resolved(&Family::Clusters.dot(30, seed), "-Kpartition");
        let (edges, spans) = (graph::Edge::all(&structure), vec![UNIT; structure.nodes.len()]);
        let method = Method { place: |graph, _, _| in_a_row(graph), rate: |_| 3000.0 };
        let patches = levels::place(&structure, structure.size(), method, &edges, &spans, 1.0);
        let frames = structure.cluster_bounds(|node| patches[node], Patch::union, |_, all| all);
        for (cluster, frame) in frames.iter_enumerated() {
            for (node, &patch) in patches.iter_enumerated() {
                assert_eq!(frame.holds(patch), structure.holds(cluster, node), "seed {seed}");
            }
        }

        let homes: Vec<_> = structure.nodes.iter().map(|node| node.cluster).collect();
        let zones = Some(Zones::new(&structure, None, &homes));
        let graph = ItemGraph { zones, ..ItemGraph::new(spans, edges, 1.0) };
        let cells: Vec<Cell> = patches.iter().map(|patch| patch.at).collect();
        let mut estimate = Estimate::new(&graph, &cells);
        (0..graph.len()).for_each(|item| estimate.lift(item * 7 % graph.len()));
        assert_eq!(estimate.cost, 0);
    }
}

fn in_a_row(graph: &ItemGraph) -> Vec<Cell> {
    let widest = graph.spans.iter().map(|span| span[0]).max().unwrap();
    (0..graph.len() as i32).map(|item| [item * widest, 0]).collect()
}

#[test]
fn edges_that_leave_a_cluster_arrange_its_members() {
    let dot = "graph { subgraph cluster_1 { a b c d e } subgraph cluster_2 { v w x y z }
        a -- x; b -- z; c -- v; d -- y; e -- w }";
    for flags in ["-Kgrid", "-Kpartition"] {
        let (structure, layout) = checked(dot, flags);
        let Metrics { crossings, bends, .. } = Metrics::of(&structure, &layout);
        assert_eq!((crossings, bends), (0, 0), "{flags}");
    }
}

#[test]
fn an_architecture_diagram_is_no_tangle() {
    let dot = include_str!("../../../tests/data/architecture.gv");
    for flags in ["-Kgrid", "-Kpartition"] {
        let (structure, layout) = checked(dot, flags);
        let Metrics { crossings, bends, .. } = Metrics::of(&structure, &layout);
        assert!(crossings <= 1 && bends <= 14, "{flags}: {crossings} crossings, {bends} bends");
        let segments = Segment::all(&visible_lines(&structure, &layout));
        for (label, rect) in layout.labels.rects(&structure) {
            let Label::Edge(edge, _) = label else { continue };
            let distance = |is_own: bool| {
                let such = segments.iter().filter(|segment| (segment.edge == edge) == is_own);
                such.map(|segment| segment.distance_to(rect)).fold(f64::INFINITY, f64::min)
            };
            assert!(distance(true) + 3.0 < distance(false), "{flags}: {label:?}");
        }
    }
}

#[test]
fn a_stated_rankdir_shows() {
    for flags in ["-Kgrid -Gmclimit=0.2", "-Kpartition"] {
        for (family, rankdir) in [(Family::Tree, "LR"), (Family::Tree, "TB"), (Family::Dag, "BT")] {
            let flags = format!("{flags} -Grankdir={rankdir} -Gsplines=line");
            let (structure, layout) = checked(&family.dot(24, 1), &flags);
            let advances = structure.edges.iter().map(|edge| {
                let [tail, head] = [&edge.tail, &edge.head].map(|end| layout.nodes[end.node]);
                (head.center() - tail.center()).dot(structure.options.flow.outward())
            });
            let onwards = advances.clone().filter(|&advance| advance > 1.0).count();
            let back = advances.filter(|&advance| advance < -1.0).count();
            let count = structure.edges.len();
            assert!(10 * onwards >= 7 * count && 10 * back <= count, "{flags}: {onwards}, {back}");
        }
    }
}

#[test]
fn what_nothing_else_decides_follows_the_reading_order() {
    let in_order = |dot: &str, flags: &str, nodes: std::ops::Range<usize>| {
        let (_, layout) = checked(dot, &format!("{flags} -Gsplines=line"));
        let places = layout.nodes.raw[nodes].iter().map(|rect| rect.center().round());
        assert!(places.map(|at| (-at.y, at.x)).is_sorted(), "{flags}: {dot}");
    };
    for flags in ENGINES {
        in_order("graph { a -- b }", flags, 0..2);
        in_order("digraph { hub -> {a b c d e f g} }", flags, 1..8);
        in_order("digraph { rankdir=LR; { rank=same; a -> b -> c } }", flags, 0..3);
        let table = r#"digraph { rankdir=LR; t [shape=record label="<1>|<2>|<3>"]
            t:3:e -> c; t:1:e -> a; t:2:e -> b }"#;
        let nodes = checked(table, flags).1.nodes.raw;
        let [c, a, b] = [1, 2, 3].map(|node| nodes[node].center().y);
        assert!(a > b && b > c, "{flags}");
    }
}

#[test]
fn the_members_of_a_fan_stand_on_one_side_of_its_hub() {
    for flags in ["-Kgrid", "-Kpartition"] {
        let nodes = checked("digraph { concentrate=true; hub -> {a b c d e} }", flags).1.nodes.raw;
        assert!(nodes[1..].iter().all(|member| member.y1 < nodes[0].y0), "{flags}");
    }
}

#[test]
fn arrows_across_the_flow_mostly_point_right() {
    let (mut right, mut left) = (0, 0);
    for seed in 0..6 {
        let (structure, layout) = checked(&Family::Dag.dot(14, seed), "-Kgrid -Gsplines=line");
        for edge in &structure.edges {
            let [tail, head] = [&edge.tail, &edge.head].map(|end| layout.nodes[end.node].center());
            right += usize::from(head.x > tail.x + 1.0);
            left += usize::from(head.x < tail.x - 1.0);
        }
    }
    assert!(2 * right >= 3 * left, "{right} against {left}");
}

#[test]
fn no_edge_costs_less_than_nothing() {
    for seed in 0..10 {
        let (mut graph, mut cells) = uneven_graph(seed);
        let random = &mut seeded(seed, 1);
        for edge in &mut graph.edges {
            edge.direction_costs = per_axis(|_| [0; 3].map(|_| random.random_range(0..40)));
        }
        expand(&graph, &mut cells, 1.0);
        let patches: Vec<Patch> = Patch::each(&cells, &graph.spans).collect();
        for edge in &graph.edges {
            let [from, to] = edge.ends.map(|end| tariff::twice_middle(patches[end]));
            let offset = per_axis(|axis| to[axis] - from[axis]);
            assert!(tariff::Tariff::of(&graph, edge).price(offset) >= 0.0, "seed {seed}");
        }
    }
}
