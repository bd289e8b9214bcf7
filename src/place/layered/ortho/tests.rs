//! What a reader expects of orthogonal edges between ranks.

use rand::prelude::*;

use crate::check::metrics::{crossings, visible_lines};
use crate::geometry::{Point, Rect, nearest_on_segment};
use crate::model::structure::Structure;
use crate::model::{Label, LabelRole, Layout};
use crate::testing::checked;

/// A checked drawing. Nodes and edges are numbered as they are first written.
struct Drawn {
    structure: Structure,
    layout: Layout,
}

fn near(a: f64, b: f64) -> bool {
    (a - b).abs() < 0.3
}

impl Drawn {
    fn new(body: &str) -> Self {
        let dot = format!("digraph {{ node [shape=box]; {body} }}");
        let (structure, layout) = checked(&dot, "-Gsplines=ortho");
        Self { structure, layout }
    }

    fn node(&self, node: usize) -> Rect {
        self.layout.nodes.raw[node]
    }

    fn x(&self, node: usize) -> f64 {
        self.node(node).center().x
    }

    fn line(&self, edge: usize) -> Vec<Point> {
        self.layout.routes.raw[edge].as_ref().unwrap().flatten()
    }

    /// Each edge's tail, head and line.
    fn edges(&self) -> impl Iterator<Item = (usize, usize, Vec<Point>)> {
        let edges = self.structure.edges.iter().enumerate();
        edges
            .map(|(index, edge)| (edge.tail.node.index(), edge.head.node.index(), self.line(index)))
    }

    fn assert_labels_are_beside_their_own_edge_alone(&self) {
        for (id, _) in self.structure.edges.iter_enumerated().filter(|(_, edge)| edge.has_text()) {
            let roles = [LabelRole::Middle, LabelRole::External].into_iter();
            let mut rects = roles
                .filter_map(|role| self.layout.labels.rect(&self.structure, Label::Edge(id, role)));
            let label = rects.next().unwrap();
            let distance = |line: &[Point]| {
                let feet =
                    line.windows(2).map(|leg| nearest_on_segment(label.center(), leg[0], leg[1]));
                let off = |at: Point| {
                    (label.x0 - at.x).max(at.x - label.x1).max(label.y0 - at.y).max(at.y - label.y1)
                };
                feet.map(off).fold(f64::INFINITY, f64::min)
            };
            let own = distance(&self.line(id.index()));
            for (other, (.., line)) in self.edges().enumerate().filter(|(it, _)| *it != id.index())
            {
                assert!(distance(&line) > own + 3.0, "label {id} is by edge {other}");
            }
        }
    }

    /// One trunk leaves the middle of each parent, which stands over its middle child or between
    /// two, and each child is met in the middle of its top.
    fn assert_is_chart(&self) {
        for (tail, head, line) in self.edges() {
            let (start, end) = (line[0], line[line.len() - 1]);
            assert!(near(start.x, self.x(tail)) && start.y < self.node(tail).y0 + 1.5, "{line:?}");
            assert!(near(end.x, self.x(head)) && end.y > self.node(head).y1 - 1.5, "{line:?}");
            let mut siblings: Vec<f64> =
                self.edges().filter(|it| it.0 == tail).map(|it| self.x(it.1)).collect();
            siblings.sort_by(f64::total_cmp);
            let last = siblings.len() - 1;
            let middles = [[0, last], [last / 2, last.div_ceil(2)]]
                .map(|[a, b]| siblings[a].midpoint(siblings[b]));
            assert!(
                middles.iter().any(|middle| (middle - self.x(tail)).abs() < 1.0),
                "{tail} over {siblings:?}"
            );
        }
    }
}

const CHART: &str = "Board -> Director; Director -> {Sales Engineering Finance}; Sales -> {North South}
    Engineering -> {Web Mobile Data Platform}; Finance -> {Payroll Audit}; Platform -> {Build Cloud}";

fn random_tree(seed: u64, nodes: u32) -> String {
    let mut random = crate::random::seeded(seed, 0);
    (1..nodes).map(|child| format!("{} -> {child};", random.random_range(0..child))).collect()
}

#[test]
fn a_tree_is_drawn_as_an_organisation_chart() {
    Drawn::new(&format!("edge [arrowhead=none]; {CHART}")).assert_is_chart();
    (0..8).for_each(|seed| Drawn::new(&random_tree(seed, 16)).assert_is_chart());
}

#[test]
fn large_trees_and_stars_have_no_crossing() {
    let star: String = (1..400).map(|leaf| format!("0 -> {leaf};")).collect();
    for body in [star, random_tree(1, 1500)] {
        let drawn = Drawn::new(&body);
        assert_eq!(crossings(&visible_lines(&drawn.structure, &drawn.layout)), 0);
    }
}

#[test]
fn the_labels_of_a_fork_stand_on_its_branches() {
    for key in ["label", "xlabel"] {
        let body = "node [shape=circle, label=\"\"]; r -> a [K=left]; r -> b [K=straight]; r -> c [K=right]
            a -> a1 [K=up]; a -> a2 [K=down]; a1 -> x [K=in]; a1 -> y [K=out]; c -> c1 [K=on]; c -> c2 [K=off]";
        let drawn = Drawn::new(&body.replace('K', key));
        drawn.assert_is_chart();
        drawn.assert_labels_are_beside_their_own_edge_alone();
    }
}

#[test]
fn the_main_line_of_a_flowchart_runs_straight_through_its_diamonds() {
    let drawn = Drawn::new(
        "start [shape=ellipse]; read; {node [shape=diamond]; valid; stocked; paid} charge; ship
        start -> read -> valid; valid -> stocked [label=yes]; valid -> reject [label=no]
        stocked -> charge [label=yes]; stocked -> reorder [label=no]; reorder -> charge -> paid
        paid -> ship [label=yes]; paid -> remind [label=no]; remind -> charge; {ship reject} -> end",
    );
    assert!((1..7).all(|node| near(drawn.x(node), drawn.x(0))));
    for (tail, head, line) in drawn.edges() {
        for (node, end) in [(tail, line[0]), (head, line[line.len() - 1])] {
            let off = end - drawn.node(node).center();
            assert!(!(2..5).contains(&node) || near(off.x, 0.0) || near(off.y, 0.0), "{line:?}");
        }
    }
    drawn.assert_labels_are_beside_their_own_edge_alone();
}

#[test]
fn edges_stay_between_their_ranks() {
    let drawn = Drawn::new("lb -> {f1 f2 f3} -> {w1 w2 w3 w4 w5 w6}");
    for (tail, head, line) in drawn.edges() {
        assert!(line.iter().all(|at| (drawn.node(head).y0..drawn.node(tail).y1).contains(&at.y)));
        assert!(line.windows(2).all(|leg| leg[1].y <= leg[0].y + 0.01), "{line:?}");
    }
}

#[test]
fn the_authors_distances_and_columns_hold() {
    let drawn = Drawn::new("nodesep=1; ranksep=0.3; wash -> rinse -> spin -> dry");
    assert!((0..3).all(|node| near(drawn.node(node).y0 - drawn.node(node + 1).y1, 21.6)));
    let drawn = Drawn::new("{rank=same; a; b} a -> b [minlen=4]");
    assert!(drawn.node(1).x0 - drawn.node(0).x1 > 4.0 * 18.0 - 0.3);
    for steering in ["a -> b [weight=5]", "a, b [group=g]; a -> b"] {
        let drawn = Drawn::new(&format!("{steering}; a -> {{c d e}}"));
        assert!(near(drawn.x(0), drawn.x(1)), "{steering}");
    }
}

#[test]
fn an_edge_crosses_a_swimlane_with_one_bend() {
    let lane = |name: &str, nodes: &str| {
        format!(
            "subgraph cluster_{name} {{ label={name}; node [group={name}]; {name}0, {name}9 [shape=point, style=invis]
            {name}0 -> {nodes} -> {name}9 [style=invis] }}"
        )
    };
    let lanes = [
        lane("c", "order -> pay -> receive"),
        lane("s", "invoice -> confirm"),
        lane("w", "pick -> ship"),
    ];
    let drawn = Drawn::new(&format!(
        "newrank=true; {} {{rank=same; c0 -> s0 -> w0 [style=invis]}} {{rank=same; c9; s9; w9}}
        order -> invoice -> pay -> confirm -> pick -> ship -> receive",
        lanes.concat()
    ));
    for pair in drawn.layout.clusters.raw.windows(2) {
        assert!(
            pair[0].x1 < pair[1].x0 && near(pair[0].y0, pair[1].y0) && near(pair[0].y1, pair[1].y1)
        );
    }
    let (_, receive, line) = drawn.edges().last().unwrap();
    assert!(line.len() <= 3 && line.iter().all(|at| at.y > drawn.node(receive).y0), "{line:?}");
}

#[test]
fn a_small_node_gathers_its_edges_unless_concentrate_is_false() {
    let starts = |setting: &str| {
        let drawn =
            Drawn::new(&format!("{setting} hub [shape=point]; {{hub other}} -> {{a b c d e f}}"));
        let mut starts: Vec<Point> =
            drawn.edges().filter(|it| it.0 == 0).map(|it| it.2[0]).collect();
        starts.dedup_by(|a, b| a.distance(*b) < 0.05);
        starts.len()
    };
    assert!(starts("") <= 3);
    assert_eq!(starts("concentrate=false;"), 6);
    assert_eq!(Drawn::new(&format!("concentrate=false; {CHART}")).layout.junctions, []);
}

#[test]
fn a_concentrated_fan_has_one_bar_and_its_node_in_the_middle() {
    for (fan, hub) in [("{a b c d} -> hub", 4), ("hub -> {a b c d}", 0)] {
        let drawn = Drawn::new(&format!("concentrate=true; edge [minlen=2]; {fan}"));
        let level = drawn.line(0)[1].y;
        assert!(drawn.edges().all(|(.., line)| line.len() == 4 && near(line[1].y, level)), "{fan}");
        let others: f64 = (0..5).filter(|&node| node != hub).map(|node| drawn.x(node)).sum();
        assert!(near(others / 4.0, drawn.x(hub)), "{fan}");
    }
}

#[test]
fn two_colours_from_one_port_part_on_one_level() {
    let drawn = Drawn::new("a:s -> b [color=red]; a:s -> c [color=blue]");
    assert!(near(drawn.line(0)[1].y, drawn.line(1)[1].y));
}

#[test]
fn a_parent_that_spans_its_children_meets_them_straight() {
    let drawn = Drawn::new("a [width=4]; a -> {b c d}");
    assert!(drawn.edges().all(|(.., line)| line.len() == 2));
}

#[test]
fn an_edge_to_a_cluster_keeps_its_place_among_those_into_it() {
    let drawn = Drawn::new(
        "compound=true; a; b; c; subgraph cluster_d { d } a -> d [lhead=cluster_d]; b -> d; c -> d",
    );
    let ends: Vec<f64> = drawn.edges().map(|(.., line)| line[line.len() - 1].x).collect();
    assert!(ends[0] + 8.0 < ends[1], "{ends:?}");
    assert_eq!(crossings(&visible_lines(&drawn.structure, &drawn.layout)), 0);
}

#[test]
fn no_edge_shares_both_its_ends() {
    let drawn = Drawn::new("node [width=0.3]; {a b c d e f g h} -> {s t u v w x y z}");
    let lines: Vec<Vec<Point>> = drawn.edges().map(|it| it.2).collect();
    let sharers = |line: &[Point], end: usize| {
        let at = |line: &[Point]| line[end * (line.len() - 1)];
        lines.iter().filter(|other| at(other).distance(at(line)) < 0.05).count()
    };
    assert!(lines.iter().any(|line| sharers(line, 0) + sharers(line, 1) > 2));
    assert!(lines.iter().all(|line| sharers(line, 0) == 1 || sharers(line, 1) == 1));
}

#[test]
fn a_labelled_pair_of_edges_is_straight_whatever_nodesep_is() {
    for nodesep in [0.25, 0.5, 1.5] {
        let drawn = Drawn::new(&format!(
            "rankdir=LR; nodesep={nodesep}; edge [label=\"two\\nlines\"]; a -> b -> c -> b -> a"
        ));
        for (.., line) in drawn.edges() {
            assert!(line.iter().all(|at| near(at.y, line[0].y)), "{nodesep}: {line:?}");
        }
        drawn.assert_labels_are_beside_their_own_edge_alone();
    }
}
