//! The engine's promises, on generated graphs.

use super::balance::balance;
use super::ranking::{self, Tasks};
use super::{Baseline, Page};
use crate::check::metrics::{crossings, visible_lines};
use crate::check::promises::{Kind, Rules, faults};
use crate::geometry::{Rect, Size};
use crate::model::structure::Structure;
use crate::model::{Layout, NodeId, PerNode};
use crate::place::layered::hierarchy::{Hierarchy, Role};
use crate::place::layered::{Settings, order, place_ordered, rank};
use crate::solve::Budget;
use crate::testing::{Family, checked, finished, laid_out, nasty, resolved};

fn flags(aspect: f64) -> String {
    format!("-Klayered-aspect -Gaspect={aspect}")
}

/// The width of the smallest page of this shape that holds a drawing.
fn page_width(layout: &Layout, aspect: f64) -> f64 {
    layout.bounds.width().max(layout.bounds.height() * aspect)
}

fn miss(layout: &Layout, aspect: f64) -> f64 {
    let ratio = layout.bounds.width() / layout.bounds.height() / aspect;
    ratio.max(ratio.recip())
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// The edges whose head is not below their tail.
fn against_flow(structure: &Structure, layout: &Layout) -> usize {
    let y = |node: NodeId| layout.nodes[node].center().y;
    let edges = structure.edges.iter();
    edges.filter(|edge| y(edge.head.node) >= y(edge.tail.node)).count()
}

fn tasks(structure: &Structure) -> Tasks<'_> {
    let ranks = rank::rank(structure);
    let hierarchy = Hierarchy::build(structure, &ranks);
    Tasks::new(structure, &ranks, &hierarchy)
}

fn total_span(structure: &Structure, ranks: &PerNode<usize>) -> usize {
    let edges = structure.edges.iter();
    edges.map(|edge| ranks[edge.tail.node].abs_diff(ranks[edge.head.node])).sum()
}

#[test]
fn text_is_never_smaller_than_in_the_ordinary_drawing() {
    for (seed, family) in (0..).zip(Family::ALL) {
        let dot = family.dot(30, seed);
        let (_, ordinary) = laid_out(&dot, "-Kdot");
        for aspect in [0.5, 2.0] {
            let (structure, layout) = checked(&dot, &flags(aspect));
            assert!(page_width(&layout, aspect) <= page_width(&ordinary, aspect), "{family:?}");
            assert!(against_flow(&structure, &layout) * 3 < structure.edges.len(), "{family:?}");
        }
    }
}

#[test]
fn fans_trees_and_chains_take_the_shape_of_the_page_without_crossings() {
    for family in [Family::Star, Family::Tree, Family::Chain] {
        for aspect in [0.7, 1.78] {
            let (structure, layout) = checked(&family.dot(40, 3), &flags(aspect));
            assert!(miss(&layout, aspect) < 1.3, "{family:?} {:?}", layout.bounds);
            assert_eq!(crossings(&visible_lines(&structure, &layout)), 0, "{family:?}");
        }
    }
}

#[test]
fn a_drawing_that_has_the_shape_already_is_kept() {
    for family in [Family::Star, Family::Dag, Family::Grid, Family::Clusters] {
        let dot = family.dot(24, 1);
        let (_, ordinary) = laid_out(&dot, "-Kdot");
        let aspect = 1.05 * ordinary.bounds.width() / ordinary.bounds.height();
        assert_eq!(laid_out(&dot, &flags(aspect)).1, ordinary, "{family:?}");
    }
}

#[test]
fn every_ranking_obeys_the_author() {
    for seed in 0..25 {
        let structure = resolved(&nasty(seed), "-Kdot -Gmclimit=0.01 -Gsplines=none");
        let rank_faults = |ranks: &PerNode<usize>| {
            let settings = Settings::of(&structure.options);
            let hierarchy = Hierarchy::build(&structure, ranks);
            let order = order::order(&structure, &hierarchy, settings);
            let layout =
                finished(&structure, place_ordered(&structure, hierarchy, &order, settings));
            let mut found = faults(&structure, &layout, &Rules::of(&structure));
            found.retain(|fault| fault.kind == Kind::Rank);
            found
        };
        // Where the author's wishes conflict, the ordinary ranking has to drop one too.
        if structure.nodes.is_empty() || !rank_faults(&rank::rank(&structure)).is_empty() {
            continue;
        }
        let tasks = tasks(&structure);
        let scheduled = ranking::demote(&tasks, ranking::schedule(&tasks, 150.0), 150.0);
        let lower = (ranking::height(&scheduled) - 1).max(1);
        let annealed = ranking::anneal(&tasks, &scheduled, lower, 200.0, Budget::of(20_000));
        for ranks in annealed.into_iter().chain([scheduled]) {
            let found = rank_faults(&tasks.of_nodes(&ranks));
            assert!(found.is_empty(), "seed {seed}: {found:?}");
        }
    }
}

#[test]
fn layers_keep_to_the_bound_and_demotion_shortens_edges() {
    let bound = 500.0;
    let mut saved = 0;
    for seed in 0..10 {
        let structure = resolved(&Family::Sparse.dot(80, seed), "-Kdot");
        let tasks = tasks(&structure);
        let scheduled = ranking::schedule(&tasks, bound);
        let demoted = ranking::demote(&tasks, scheduled.clone(), bound);
        let [before, after] = [scheduled, demoted].map(|ranks| tasks.of_nodes(&ranks));
        for ranks in [&before, &after] {
            let mut widths = vec![0.0; ranks.len()];
            for (node, &rank) in structure.nodes.iter().zip(ranks) {
                widths[rank] += node.size.width + structure.options.node_gap;
            }
            assert!(widths.iter().all(|&width| width <= bound), "{widths:?}");
        }
        assert!(total_span(&structure, &after) <= total_span(&structure, &before));
        saved += total_span(&structure, &before) - total_span(&structure, &after);
    }
    assert!(saved > 0);
}

#[test]
fn balancing_spreads_nodes_among_passing_edges() {
    let dot =
        format!("digraph {{ r -> {{a b c}} {} }}", lines(8, |i| format!("r -> far{i} [minlen=2]")));
    let structure = resolved(&dot, "-Kdot");

    let hierarchy = Hierarchy::build(&structure, &rank::rank(&structure));
    let mut order = order::order(&structure, &hierarchy, Settings::of(&structure.options));
    let groups = |order: &order::Order| -> Vec<usize> {
        let between_nodes =
            order.layers[1].split(|&vertex| hierarchy.vertices[vertex].role == Role::Node);
        between_nodes.map(<[usize]>::len).collect()
    };
    assert_eq!(groups(&order), [0, 0, 0, 8]);
    balance(&structure, &hierarchy, &mut order);
    assert!(
        groups(&order).windows(2).all(|pair| pair[0].abs_diff(pair[1]) < 2),
        "{:?}",
        groups(&order)
    );
    for a in &hierarchy.segments {
        let place = |vertex: usize| (hierarchy.vertices[vertex].layer, order.place[vertex]);
        let mut others = hierarchy.segments.iter();
        assert!(
            others.all(|b| place(a.upper) >= place(b.upper) || place(a.lower) <= place(b.lower))
        );
    }
}

#[test]
fn only_edges_without_direction_turn_to_make_a_drawing_lower() {
    let undirected = Family::Sparse.dot(40, 2);
    let directed = undirected.replace("graph", "digraph").replace("--", "->");
    let [turned, kept] = [undirected, directed].map(|dot| {
        let structure = resolved(&dot, "-Kdot");
        let tasks = tasks(&structure);
        ranking::anneal(&tasks, &tasks.ordinary, 4, 1000.0, Budget::of(20_000))
    });
    assert_eq!(turned.map(|ranks| ranking::height(&ranks)), Some(4));
    assert_eq!(kept, None);
}

/// Stages of two steps each, in clusters, with a label, a port, a way back and a long edge.
fn pipeline() -> String {
    let stages = lines(12, |i| {
        let next = i + 1;
        format!("subgraph cluster{i} {{ label=stage a{i} -> b{i} }} b{i}:s -> a{next} [label=next]")
    });
    format!("digraph {{ node [shape=box] {stages} a0 -> a12; a9 -> b2 }}")
}

#[test]
fn a_long_flow_wraps_in_every_style_and_direction() {
    let styles = ["spline", "ortho", "polyline", "line", "curved", "none"];
    for (style, direction) in styles.into_iter().zip(["TB", "LR", "BT", "RL"].into_iter().cycle()) {
        let setup = format!("-Gsplines={style} -Grankdir={direction}");
        let (_, ordinary) = laid_out(&pipeline(), &setup);
        let (structure, layout) = checked(&pipeline(), &format!("{} {setup}", flags(1.0)));
        assert!(page_width(&layout, 1.0) < 0.6 * page_width(&ordinary, 1.0), "{setup}");
        // No cluster is cut: within each, the flow goes on.
        let flow = structure.options.flow.outward();
        for edge in structure.edges.iter().filter(|edge| {
            edge.head.node.index() == edge.tail.node.index() + 1 && edge.label.is_none()
        }) {
            let way = layout.nodes[edge.head.node].center() - layout.nodes[edge.tail.node].center();
            assert!(way.dot(flow) > 0.0, "{setup}");
        }
    }
}

#[test]
fn wrapping_cuts_where_few_edges_pass_and_adds_no_crossing() {
    let diamonds = lines(6, |i| format!("s{i} -> {{l{i} m{i} r{i}}} -> t{i} -> s{}", i + 1));
    let (structure, layout) = checked(&format!("digraph {{ {diamonds} }}"), &flags(1.5));
    let columns = 1 + against_flow(&structure, &layout);
    assert!((2..=3).contains(&columns) && miss(&layout, 1.5) < 1.6, "{:?}", layout.bounds);

    let rails = lines(20, |i| format!("a{i} -> a{0}; b{i} -> b{0}; c{i} -> c{0}", i + 1));
    for style in ["spline", "ortho"] {
        let dot = format!("digraph {{ splines={style}; top -> {{a0 b0 c0}} {rails} }}");
        let (structure, layout) = checked(&dot, &flags(1.5));
        assert!(against_flow(&structure, &layout) >= 3);
        assert_eq!(crossings(&visible_lines(&structure, &layout)), 0);
    }
}

#[test]
fn ranks_beat_the_shape() {
    let leaves = lines(20, |i| format!("leaf{i}"));
    let (_, layout) =
        checked(&format!("digraph {{ root -> {{ rank=same {leaves} }} }}"), &flags(1.0));
    assert!(layout.nodes.raw[1..].iter().all(|leaf| leaf.y0 == layout.nodes.raw[1].y0));

    let pairs = lines(12, |i| format!("a{i} -> b{i}"));
    let (_, layout) =
        checked(&format!("digraph {{ {pairs} {{ rank=same a0 b11 }} }}"), &flags(1.0));
    assert_eq!(layout.nodes.raw[0].y0, layout.nodes.raw[23].y0);

    let (_, layout) = checked("digraph { a -> b [minlen=20] }", &flags(1.0));
    assert!(layout.nodes.raw[0].y0 - layout.nodes.raw[1].y1 >= 20.0 * 36.0);

    let chain = lines(12, |i| format!("n{i} -> n{}", i + 1));
    let (structure, layout) =
        checked(&format!("digraph {{ {chain} {{ rank=sink n12 }} }}"), &flags(1.0));
    assert_eq!(against_flow(&structure, &layout), 0);
}

#[test]
fn parts_are_packed_towards_the_shape() {
    let dot = format!("digraph {{ {} }}", lines(24, |i| format!("a{i} -> {{b{i} c{i}}}")));
    for aspect in [0.5, 2.0] {
        let (_, layout) = checked(&dot, &flags(aspect));
        let covered: f64 = layout.nodes.iter().map(Rect::area).sum();
        assert!(miss(&layout, aspect) < 1.3 && covered > 0.25 * layout.bounds.area());
    }
}

#[test]
fn a_compressed_size_is_met_at_full_scale() {
    let loose = format!("digraph {{ {} }}", lines(40, |i| format!("n{i}")));
    let graphs = [Family::Tree.dot(30, 1), Family::Chain.dot(20, 1), loose];
    for (dot, direction) in graphs.iter().flat_map(|dot| [(dot, "TB"), (dot, "LR")]) {
        let setup = format!("-Klayered-aspect -Gsize=6,18 -Gratio=compress -Grankdir={direction}");
        let Size { width, height } = checked(dot, &setup).1.bounds.size();
        assert!(width <= 424.0 && height <= 1288.0, "{width} x {height} {direction}\n{dot}");
    }
}

#[test]
fn a_huge_drawing_that_is_far_too_wide_is_arranged_without_being_drawn_first() {
    let (dot, flags) = (Family::Complete.dot(52, 1), flags(0.7));
    let structure = resolved(&dot, &flags);
    let baseline = Baseline::new(&structure, rank::rank(&structure));
    assert!(!baseline.is_worth_drawing(Page::of(&structure.options)));
    let (ordinary, arranged) = (laid_out(&dot, "-Kdot").1, checked(&dot, &flags).1);
    assert!(page_width(&arranged, 0.7) <= page_width(&ordinary, 0.7));
}
