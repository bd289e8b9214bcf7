//! Properties of layered drawings, on seeded graphs.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::hierarchy::{Hierarchy, Role};
use super::{Settings, order, rank};
use crate::check::metrics::Metrics;
use crate::check::promises::{Rules, faults};
use crate::geometry::{Rect, Side, Size, segment_enters};
use crate::layout::lay_out;
use crate::model::options::EdgeStyle;
use crate::model::structure::{Cluster, Edge, Node, RankKind, RankSet, Structure, Title};
use crate::model::{ClusterId, Fallback, Label, Layout};
use crate::random::seeded;
use crate::testing::{self, Family, laid_out, resolved};

fn graph(nodes: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Structure {
    Structure {
        nodes: vec![Node::new(Size::new(54.0, 36.0)); nodes].into(),
        edges: edges.into_iter().map(|(tail, head)| Edge::new(tail.into(), head.into())).collect(),
        ..Structure::default()
    }
}

fn cluster(parent: Option<usize>, title: Option<Title>) -> Cluster {
    Cluster {
        parent: parent.map(ClusterId::from),
        title,
        margin: 8.0,
        visible: true,
        ..Cluster::default()
    }
}

/// Any edges, cycles and parallels among them.
fn tangle(nodes: usize, edges: usize, seed: u64) -> Structure {
    let mut random = seeded(seed, 0);
    graph(nodes, (0..edges).map(|_| (random.random_range(0..nodes), random.random_range(0..nodes))))
}

fn checked(structure: &Structure) -> Layout {
    let layout = lay_out(structure);
    let rules = Rules { node_gap: Some(structure.options.node_gap), ..Rules::of(structure) };
    let found = faults(structure, &layout, &rules);
    assert!(found.is_empty(), "{found:?}");
    layout
}

/// Every list of `length` numbers below `base`.
fn all_lists(length: usize, base: usize) -> impl Iterator<Item = Vec<usize>> {
    let digits = move |number: usize| {
        (0..length).map(|place| number / base.pow(place as u32) % base).collect()
    };
    (0..base.pow(length as u32)).map(digits)
}

#[test]
fn ranks_are_as_short_as_brute_force_finds() {
    for seed in 0..20 {
        let mut structure = tangle(5, 7, seed);
        structure.edges.retain(|edge| edge.tail.node < edge.head.node);
        for (index, edge) in structure.edges.iter_mut().enumerate() {
            (edge.weight, edge.min_length) = ((index % 3) as f64, u32::from(index != 1));
        }
        let length = |ranks: &[usize]| {
            let length = |edge: &Edge| {
                let span =
                    ranks[edge.head.node.index()].checked_sub(ranks[edge.tail.node.index()])?;
                (span >= edge.min_length as usize).then_some(span * edge.weight as usize)
            };
            structure.edges.iter().map(length).sum::<Option<usize>>()
        };
        let least = all_lists(5, 5).filter_map(|ranks| length(&ranks)).min();
        assert_eq!(length(&rank::rank(&structure).raw), least, "seed {seed}");
    }
}

#[test]
fn a_cycle_is_broken_at_the_edge_that_returns_to_the_first_node() {
    assert_eq!(rank::rank(&graph(3, [(1, 2), (2, 0), (0, 1)])).raw, [0, 1, 2]);
}

#[test]
fn extreme_ranks_are_local_to_their_cluster() {
    let mut structure = graph(5, [(0, 1), (1, 2), (2, 3)]);
    structure.clusters.push(cluster(None, None));
    (1..5).for_each(|node| structure.nodes.raw[node].cluster = Some(0.into()));
    for (kind, rank) in [(RankKind::Min, 1), (RankKind::Max, 3), (RankKind::Sink, 4)] {
        structure.rank_sets =
            vec![RankSet { kind, nodes: vec![4.into()], cluster: Some(0.into()) }];
        assert_eq!(rank::rank(&structure).raw, [0, 1, 2, 3, rank]);
    }
}

#[test]
fn an_extreme_rank_beats_a_way_out_of_its_cluster_and_back() {
    let mut structure = graph(3, [(0, 1), (1, 2)]);
    structure.clusters.push(cluster(None, None));
    [0, 2].into_iter().for_each(|node| structure.nodes.raw[node].cluster = Some(0.into()));
    structure.rank_sets.push(RankSet {
        kind: RankKind::Min,
        nodes: vec![2.into()],
        cluster: Some(0.into()),
    });
    assert_eq!(rank::rank(&structure).raw, [0, 1, 0]);
}

#[test]
fn two_small_layers_get_the_fewest_crossings_possible() {
    let orders: Vec<Vec<usize>> =
        all_lists(4, 4).filter(|list| (0..4).all(|place| list.contains(&place))).collect();
    for seed in 0..20 {
        let mut random = seeded(seed, 1);
        let edges: Vec<(usize, usize)> =
            (0..9).map(|_| (random.random_range(0..4), random.random_range(0..4))).collect();
        let crossings = |upper: &[usize], lower: &[usize]| {
            let crossed = |&(a, b): &(usize, usize)| {
                edges.iter().filter(|&&(c, d)| upper[a] < upper[c] && lower[b] > lower[d]).count()
            };
            edges.iter().map(crossed).sum::<usize>()
        };
        let fewest = orders
            .iter()
            .flat_map(|upper| orders.iter().map(|lower| crossings(upper, lower)))
            .min();

        let structure = graph(8, edges.iter().map(|&(upper, lower)| (upper, 4 + lower)));
        let hierarchy = Hierarchy::build(&structure, &vec![0, 0, 0, 0, 1, 1, 1, 1].into());
        let order = order::order(&structure, &hierarchy, Settings::of(&structure.options));
        let found = crossings(&order.place[..4], &order.place[4..]);
        assert_eq!((Some(found), found as f64), (fewest, order.crossings), "seed {seed}");
    }
}

#[test]
fn a_tree_has_no_crossing_and_its_children_in_written_order() {
    let structure = graph(120, Family::Tree.edges(120, 3));
    let layout = checked(&structure);
    assert_eq!(Metrics::of(&structure, &layout).crossings, 0);
    for (index, edge) in structure.edges.iter().enumerate() {
        for later in structure.edges.raw[index + 1..]
            .iter()
            .filter(|later| later.tail.node == edge.tail.node)
        {
            assert!(layout.nodes[edge.head.node].x0 < layout.nodes[later.head.node].x0);
        }
    }
}

#[test]
fn a_parent_stands_midway_above_its_children() {
    for children in 1..6 {
        let layout = checked(&graph(children + 1, (1..=children).map(|child| (0, child))));
        let middle = layout.nodes.raw[1].union(layout.nodes.raw[children]).center().x;
        assert!((layout.nodes.raw[0].center().x - middle).abs() < 0.5, "{children} children");
    }
}

#[test]
fn tangles_with_labels_keep_the_rules_in_every_direction_and_style() {
    for seed in 0..24 {
        let mut structure = tangle(14, 24, seed);
        structure.options.flow = Side::ALL[seed as usize % 4];
        structure.options.edge_style =
            [EdgeStyle::Spline, EdgeStyle::Spline, EdgeStyle::Polyline][seed as usize % 3];
        structure.options.effort = 0.1;
        let mut random = seeded(seed, 2);
        for node in &mut structure.nodes {
            node.size =
                Size::new(random.random_range(10.0..120.0), random.random_range(10.0..80.0));
        }
        for edge in &mut structure.edges {
            edge.label =
                random.random_bool(0.3).then(|| Size::new(random.random_range(8.0..70.0), 16.0));
            edge.min_length = random.random_range(0..3);
        }
        checked(&structure);
    }
}

#[test]
fn no_edge_strikes_a_title_across_the_flow() {
    for seed in 0..12 {
        let mut structure = graph(18, Family::Dag.edges(18, seed));
        structure.options.flow = [Side::South, Side::North][seed as usize % 2];
        let title = Title {
            size: Size::new(120.0, 24.0),
            side: Side::North,
            justify: (seed % 3) as f64 - 1.0,
        };
        for parent in [None, Some(0), None] {
            structure.clusters.push(cluster(parent, Some(title)));
        }
        (3..15).for_each(|node: usize| {
            structure.nodes.raw[node].cluster = Some(((node - 3) / 4).into())
        });
        let layout = checked(&structure);
        let lines: Vec<_> =
            layout.routes.iter().map(|route| route.as_ref().unwrap().flatten()).collect();
        for cluster in layout.clusters.keys() {
            let text = Rect::from_center_size(
                layout.labels.get(Label::Cluster(cluster)).unwrap(),
                title.size - Size::new(16.0, 8.0),
            );
            let mut pieces = lines.iter().flat_map(|line| line.windows(2));
            assert!(!pieces.any(|piece| segment_enters(piece[0], piece[1], text)), "seed {seed}");
        }
    }
}

#[test]
fn the_longest_of_too_many_long_edges_take_no_room_in_the_layers() {
    let nodes = 1_500;
    let chain = (1..nodes).map(|node| (node - 1, node));
    let structure = graph(nodes, chain.chain((2..nodes).map(|node| (0, node))));
    let hierarchy = Hierarchy::build(&structure, &rank::rank(&structure));
    assert!(hierarchy.vertices.len() < nodes * nodes / 4);
    assert_eq!(hierarchy.paths.len() + hierarchy.bypasses.len(), structure.edges.len());
}

#[test]
fn edges_that_go_round_the_drawing_keep_clear_of_nodes() {
    let chain: String = (0..5_000).map(|node| format!("{node} -> ")).collect();
    let long = "a:e -> z z -> b [constraint=false] ".repeat(50);
    let dot = format!("digraph {{ nodesep=0.05 {{rank=same a b c}} b -> {chain} z {long} }}");
    for style in ["true", "polyline", "ortho"] {
        let (structure, mut layout) = laid_out(&dot, &format!("-Gsplines={style}"));
        if style != "ortho" {
            let expected = crate::model::Fallback::RoundTheDrawing { edges: 100 };
            assert_eq!(std::mem::take(&mut layout.fallbacks), [expected]);
        }
        let ranks = rank::rank(&structure);
        let hierarchy = Hierarchy::build(&structure, &ranks);
        assert_eq!(hierarchy.bypasses.len(), 100);
        let found = faults(&structure, &layout, &Rules::of(&structure));
        assert!(found.is_empty(), "{style}: {found:?}");
    }
}

#[test]
fn long_edges_that_look_alike_share_dummy_nodes_under_concentrate() {
    let trunk_vertices = |edges: &str, flags: &str| {
        let structure = resolved(&format!("digraph {{ edge [minlen=3] {edges} }}"), flags);
        let hierarchy = Hierarchy::build(&structure, &rank::rank(&structure));
        hierarchy.vertices.iter().filter(|vertex| vertex.role == Role::Trunk).count()
    };
    // Layers exist only for ranks that hold a node.
    let rungs = "edge [minlen=1] p -> q -> r -> s";
    for (edges, expected) in [
        ("a -> {y z}", 2),
        ("a:s -> {y z}", 2),
        ("a -> {y z} [sametail=t]", 2),
        ("{a b} -> z; a -> {c d e} [minlen=1]", 2),
        ("a -> y; a -> z [color=red]", 0),
        ("a -> y; a -> z [xlabel=text]", 0),
        ("a:e -> y; a:w -> z", 0),
        ("a -> y [sametail=t]; a -> z [sametail=u]", 0),
    ] {
        let edges = format!("{edges}; {rungs}");
        assert_eq!(trunk_vertices(&edges, "-Gconcentrate=true"), expected, "{edges}");
        assert_eq!(trunk_vertices(&edges, "-Kdot"), 0, "{edges}");
    }
}

/// A hundred chains of jobs with labels of several heights, which one job feeds and which feed two.
fn workflow(seed: u64) -> String {
    let mut random = seeded(seed, 0);
    let mut dot = String::from("digraph { node [shape=box];");
    for sample in 0..100 {
        let jobs = ["cut", "map", "sort", "call"].map(|job| format!("{job}{sample}"));
        for job in &jobs {
            let more = "\\nsample and unit".repeat(random.random_range(0..4));
            dot += &format!("{job} [label=\"job{more}\"];");
        }
        let [merged, reported] = [2, 0].map(|first| &jobs[random.random_range(first..4)]);
        dot += &format!("{}; index -> {};", jobs.join(" -> "), jobs[1]);
        dot += &format!("{merged} -> merge; {reported} -> report;");
    }
    dot + "}"
}

#[test]
fn a_large_fan_pushes_none_of_its_edges_through_a_node() {
    for seed in 0..3 {
        testing::checked(&workflow(seed), "-Gmclimit=0.05");
    }
    // All the edges pass one tall neighbour, and press each other towards the other.
    let fan: String = (0..100).map(|job| format!("index -> job{job};")).collect();
    let dot = format!(
        "digraph {{ node [shape=box]; {fan} right [height=1]
        {{ rank=same; left -> index -> right [style=invis] }} index -> job0 [weight=1000] }}"
    );
    testing::checked(&dot, "");
}

#[test]
fn edges_pass_above_and_below_the_clusters_between_their_ends() {
    for seed in 0..6 {
        let mut random = seeded(seed, 0);
        // A staircase of clusters, none of which spans both ends of an edge that skips it.
        let mut dot = String::from("digraph {");
        for step in 0..8 {
            dot +=
                &format!("subgraph cluster_{step} {{ a{step} -> b{step} -> c{step} -> d{step} }}");
            dot += &format!("b{step} -> a{} [weight=9];", step + 1);
        }
        for _ in 0..24 {
            let (step, ahead) = (random.random_range(0..5), random.random_range(2..4));
            let tail = ["a", "b"][random.random_range(0..2)];
            dot += &format!(
                "{tail}{step} -> {}{};",
                ["c", "d"][random.random_range(0..2)],
                step + ahead
            );
        }
        for style in ["spline", "ortho"] {
            let (_, layout) = testing::checked(&(dot.clone() + "}"), &format!("-Gsplines={style}"));
            assert!(!layout.fallback_names().contains(&"through_clusters"), "seed {seed}");
        }
    }
}

#[test]
fn an_edge_within_a_rank_arcs_over_a_cluster_or_is_said_to_cross_it() {
    let fallbacks = |inside: &str| {
        let dot = format!(
            "digraph {{ subgraph cluster_b {{ label=Between; {inside} }} {{ rank=same; a -> b -> c }} a -> c }}"
        );
        testing::checked(&dot, "").1.fallbacks
    };
    assert_eq!(fallbacks("b -> below"), []);
    assert_eq!(fallbacks("above -> b"), []);
    assert_eq!(fallbacks("above -> b -> below"), [Fallback::ThroughClusters { edges: 1 }]);
}

#[test]
fn a_long_arc_within_a_rank_cuts_no_corner_of_a_cluster() {
    let dot = r#"digraph { wide [label="a rather long piece of text"]; head [label="two\nlines"]
        subgraph cluster_all { subgraph cluster_wide { wide; subgraph cluster_a { subgraph cluster_b { deep } } }
        subgraph cluster_own { head } } { rank=same; head; x; y; tail } tail -> head }"#;
    assert_eq!(testing::checked(dot, "").1.fallbacks, []);
}

#[test]
fn edges_keep_out_of_the_labels_of_their_nodes_loops() {
    let dot = r#"digraph { {a b c d e f g} -> z; a -> z [weight=9]; z -> z [label="one\ntwo\nthree\nfour"] }"#;
    let (_, layout) = testing::checked(dot, "");
    assert_eq!(layout.fallbacks, []);
}

#[test]
fn parallel_edges_that_run_backwards_obey_ordering() {
    testing::checked("digraph { ordering=out; { rank=sink; a } a -> b; a -> b; b -> c }", "");
}

#[test]
fn a_large_tangle_of_cycles_gets_few_ranks_and_few_turned_edges() {
    let structure = resolved(&Family::Labelled.dot(1_500, 1), "");
    let ranks = rank(&structure);
    let turned =
        structure.edges.iter().filter(|edge| ranks[edge.tail.node] > ranks[edge.head.node]);
    assert!(turned.count() < structure.edges.len() / 10);
    assert!(ranks.iter().all(|&rank| rank < 150), "{:?}", ranks.iter().max());
}

#[test]
fn an_orthogonal_edge_goes_round_a_cluster_that_is_no_lane() {
    let dot = "digraph { newrank=true; splines=ortho; node [shape=box]
        subgraph cluster_l { a -> a2 } subgraph cluster_m { b -> b2 } subgraph cluster_r { c -> c2 }
        { rank=same; a -> b -> c [style=invis] } a -> c2; REST }";
    let fallbacks = |rest| testing::checked(&dot.replace("REST", rest), "").1.fallbacks;
    assert_eq!(fallbacks("c2 -> below"), []);
    assert_eq!(fallbacks(""), [Fallback::ThroughClusters { edges: 1 }]);
}

#[test]
fn a_large_mesh_that_is_written_in_disorder_is_untangled() {
    let (side, mut random) = (30, seeded(1, 0));
    let mut number: Vec<usize> = (0..side * side).collect();
    number.shuffle(&mut random);
    let onwards = |at: usize| [(at % side + 1 < side).then_some(at + 1), Some(at + side)];
    let edges = (0..side * side).flat_map(|at| onwards(at).map(|next| Some((at, next?))));
    let mut edges: Vec<_> =
        edges.flatten().filter_map(|(at, next)| Some((number[at], *number.get(next)?))).collect();
    edges.shuffle(&mut random);
    let structure = graph(side * side, edges);
    assert_eq!(Metrics::of(&structure, &checked(&structure)).crossings, 0);
}
